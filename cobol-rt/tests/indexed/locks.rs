//! A file is free whenever no writer has it open.

use std::process::Command;

use cobol_rt::System;
use cobol_rt::file::OpenMode;

use super::{code, keyed};

/// A process that another thread is starting holds a copy of each descriptor for a moment, and with
/// it any lock that was not given up in so many words.
#[cfg(unix)]
#[test]
fn a_closed_file_is_free_while_another_thread_starts_processes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, foreign) = (folder.path().join("f"), folder.path().join("foreign"));
    std::fs::write(&foreign, [b'x'; 9000]).unwrap();
    std::thread::scope(|scope| {
        let opener = scope.spawn(|| {
            let system = System::in_memory("");
            let (file, stranger) = (keyed(&system, &path), keyed(&system, &foreign));
            for _ in 0..150 {
                for mode in [OpenMode::Output, OpenMode::Input, OpenMode::InputOutput] {
                    assert_eq!([file.open(mode), file.close()].map(code), [0, 0]);
                }
                for mode in [OpenMode::Input, OpenMode::InputOutput] {
                    assert_eq!(code(stranger.open(mode)), 39);
                }
            }
        });
        while !opener.is_finished() {
            assert!(Command::new("true").status().unwrap().success());
        }
    });
}

#[test]
fn readers_never_shut_each_other_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let open_and_close = |mode, times| {
        let file = keyed(&System::in_memory(""), &path);
        for _ in 0..times {
            assert_eq!([file.open(mode), file.close()].map(code), [0, 0]);
        }
    };
    open_and_close(OpenMode::Output, 1);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| open_and_close(OpenMode::Input, 300));
        }
    });
}
