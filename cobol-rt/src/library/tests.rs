//! The routines, against the codes and bytes that GnuCOBOL gives.

use super::*;
use crate::{System, Text};

#[test]
fn bytes_are_combined_and_justified() {
    let mut field = Text::<8>::new(" abc");
    justify(&mut field, "C");
    assert_eq!(field, "  abc");
    justify(&mut field, "");
    xor("   \0\0 ", &mut field, 99);
    printable(&mut field, "");
    assert_eq!(field, "...  Abc");
}

#[test]
fn a_stream_is_written_read_and_removed() {
    let folder = tempfile::tempdir().unwrap();
    let system = System::in_memory("");
    system.set_variable("COB_FILE_PATH", folder.path().to_str().unwrap());
    let (mut handle, mut offset, mut buffer) =
        ([0u8; 4], 3u64.to_be_bytes(), Text::<5>::new("-----"));
    assert_eq!(open_file(&system, "data", &[3u8], &mut handle), 35);
    assert_eq!(create_file(&system, "data  ", &[3u8], &mut handle), 0);
    assert_eq!(write_file(&system, &handle, &[0u8], &[5u8], "hello!"), 0);
    assert_eq!(
        read_file(&system, &handle, &mut offset, &[5u8], &[128u8], &mut buffer),
        0
    );
    assert_eq!(
        (buffer.to_string().as_str(), u64::from_be_bytes(offset)),
        ("lo---", 5)
    );
    assert_eq!(
        read_file(&system, &handle, &mut offset, &[5u8], &[0u8], &mut buffer),
        10
    );
    assert_eq!(
        read_file(&system, &handle, &mut offset, &[6u8], &[0u8], &mut buffer),
        -1
    );
    assert_eq!(
        [close_file(&system, &handle), close_file(&system, &handle)],
        [0, -1]
    );

    assert_eq!(
        [
            copy_file(&system, "data", "data"),
            copy_file(&system, "data", "\"a b\"")
        ],
        [-1, 0]
    );
    let mut details = [0u8; 16];
    assert_eq!(
        (check_file_exist(&system, "a b", &mut details), details[7]),
        (0, 5)
    );
    assert_eq!(
        [delete_file(&system, "data"), delete_file(&system, "data")],
        [0, 128]
    );
}

#[cfg(unix)]
#[test]
fn a_command_sees_the_run_units_variables() {
    let system = System::in_memory("");
    system.set_variable("WANTED", "3");
    assert_eq!(
        [shell(&system, "exit $WANTED  "), shell(&system, " ")],
        [768, 1]
    );
}

#[test]
fn an_abend_is_a_fault() {
    let fault = System::in_memory("").run(|| Ok(abend(999))).unwrap_err();
    assert!(fault.message().ends_with("U0999"));
}
