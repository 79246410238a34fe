//! Sequential, line sequential and relative files. The expected bytes are those GnuCOBOL writes.

use std::fs;
use std::path::PathBuf;

use cobol_rt::System;
use cobol_rt::file::Advance::{Lines, Page};
use cobol_rt::file::{Completion, File, IoResult, LengthPrefix, Linage, OpenMode, Start};

struct Bench {
    system: System,
    path: PathBuf,
    _folder: tempfile::TempDir,
}

impl Bench {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            system: System::in_memory(""),
            path: folder.path().join("data"),
            _folder: folder,
        }
    }

    fn holding(bytes: &[u8]) -> Self {
        let bench = Self::new();
        fs::write(&bench.path, bytes).unwrap();
        bench
    }

    fn sequential(&self) -> File {
        File::sequential(&self.system, "F", "")
            .at_path(&self.path)
            .record_size(4)
    }

    fn lines(&self) -> File {
        File::line_sequential(&self.system, "F", "")
            .at_path(&self.path)
            .record_size(4)
    }

    fn relative(&self) -> File {
        File::relative(&self.system, "F", "")
            .at_path(&self.path)
            .record_size(4)
    }

    fn contents(&self) -> String {
        String::from_utf8(fs::read(&self.path).unwrap()).unwrap()
    }
}

fn code(result: IoResult) -> u8 {
    result.unwrap_or_else(|error| error.status()) as u8
}

/// Each READ's status and record area, up to the first failure.
fn read_all(file: &File) -> Vec<String> {
    let mut reads = Vec::new();
    loop {
        let mut area = *b"####";
        let status = code(file.read(&mut area));
        reads.push(format!("{status:02}{}", String::from_utf8_lossy(&area)));
        if status >= 10 {
            return reads;
        }
    }
}

fn write_with_every_spacing(file: &File) -> IoResult {
    file.open(OpenMode::Output)?;
    file.write("a   ")?;
    file.write_after(Lines(1), "b   ")?;
    file.write_after(Lines(2), "c   ")?;
    file.write_before(Lines(1), "d   ")?;
    file.write_after(Page, "e   ")?;
    file.write_before(Page, "f   ")?;
    file.write_after(Lines(0), "g   ")?;
    file.write_before(Lines(0), "h   ")?;
    file.write_after(Lines(1), "i   ")?;
    file.write("j   ")?;
    file.close()
}

#[test]
fn advancing() {
    let bench = Bench::new();
    write_with_every_spacing(&bench.sequential()).unwrap();
    assert_eq!(
        bench.contents(),
        "a   \nb   \n\nc   d   \n\x0ce   f   \x0c\rg   h   \r\ni   j   \n"
    );
    write_with_every_spacing(&bench.lines()).unwrap();
    assert_eq!(bench.contents(), "a\n\nb\n\ncd\n\x0cef\x0c\rgh\r\nij\n");
}

#[test]
fn linage() {
    let bench = Bench::new();
    let file = bench
        .sequential()
        .linage(Linage::lines(4).footing(3).top(2).bottom(1));
    file.open(OpenMode::Output).unwrap();
    let mut trail = String::new();
    let mut note = |result: IoResult| {
        result.unwrap();
        trail += &format!(
            "{}{}",
            file.linage_counter(),
            if file.is_at_end_of_page() { "! " } else { " " }
        );
    };
    (0..6).for_each(|_| note(file.write("a   ")));
    note(file.write_after(Lines(2), "b"));
    note(file.write_after(Lines(3), "c"));
    note(file.write_before(Lines(3), "d"));
    note(file.write_after(Page, "e"));
    note(file.write_before(Page, "f"));
    note(file.write_after(Lines(1), "g"));
    note(file.write_after(Lines(0), "h"));
    file.close().unwrap();
    assert_eq!(trail, "2 3! 4! 1! 2 3! 1! 4! 1! 1 1 2 2 ");
    assert_eq!(
        bench.contents(),
        "\n\na\na\na\na\n\n\n\na\na\n\n\n\n\nb\n\n\nc\nd\n\n\n\n\n\n\n\n\n\ne\nf\n\n\n\n\n\n\ng\nh\n"
    );
    assert_eq!(
        code(file.with_linage(Linage::lines(0)).open(OpenMode::Output)),
        57
    );
}

#[test]
fn odd_lines_and_short_records() {
    let bench = Bench::holding(b"ab\r\nabcdefg\n\nx\ry\nzz");
    let file = bench.lines();
    file.open(OpenMode::Input).unwrap();
    assert_eq!(
        read_all(&file),
        ["00ab  ", "00abcd", "00    ", "00xy  ", "00zz  ", "10####"]
    );
    assert_eq!(read_all(&file), ["46####"]);

    let bench = Bench::holding(b"abcdef");
    let file = bench.sequential();
    file.open(OpenMode::Input).unwrap();
    assert_eq!(read_all(&file), ["00abcd", "04ef##", "10####"]);
}

#[test]
fn variable_records() {
    for (prefix, stored) in [
        (LengthPrefix::Gnu, "\0\x03\0\0abc\0\x02\0\0xy"),
        (LengthPrefix::DescriptorWord, "\0\x07\0\0abc\0\x06\0\0xy"),
        (LengthPrefix::BigEndian32, "\0\0\0\x03abc\0\0\0\x02xy"),
        (LengthPrefix::BigEndian16, "\0\x03abc\0\x02xy"),
    ] {
        let bench = Bench::new();
        let file = bench
            .sequential()
            .record_varying(2, 4)
            .length_prefix(prefix);
        file.open(OpenMode::Output).unwrap();
        assert_eq!(
            [3, 1, 5, -1].map(|length| code(file.with_length(length).write("abcd"))),
            [0, 44, 44, 44]
        );
        file.write("xy").unwrap();
        file.close().unwrap();
        assert_eq!(bench.contents(), stored);
        file.open(OpenMode::Input).unwrap();
        assert_eq!(read_all(&file), ["00abc#", "00xy##", "10####"]);
        assert_eq!(file.record_length(), 2);
    }
    let bench = Bench::holding(b"\0\x06\0\0abcdef\0\x01\0\0g\0");
    let file = bench.sequential().record_varying(2, 4);
    file.open(OpenMode::Input).unwrap();
    assert_eq!(read_all(&file), ["04abcd", "04g###", "30####"]);
}

#[test]
fn statements_out_of_turn() {
    let bench = Bench::new();
    let file = bench.sequential();
    let mut area = [0; 4];
    assert_eq!(
        [
            file.close(),
            file.read(&mut area),
            file.write("x"),
            file.rewrite("x")
        ]
        .map(code),
        [42, 47, 48, 49]
    );
    assert_eq!(
        [OpenMode::Input, OpenMode::InputOutput, OpenMode::Extend]
            .map(|mode| code(file.open(mode))),
        [35; 3]
    );
    let file = file.optional();
    assert_eq!(
        [
            file.open(OpenMode::Input),
            file.read(&mut area),
            file.read(&mut area),
            file.close()
        ]
        .map(code),
        [5, 10, 46, 0]
    );
    assert_eq!(
        [
            file.open(OpenMode::Extend),
            file.open(OpenMode::Input),
            file.close_reel(),
            file.write("x"),
            file.close()
        ]
        .map(code),
        [5, 41, 7, 0, 0]
    );
    assert_eq!(
        [
            file.open(OpenMode::InputOutput),
            file.rewrite("y"),
            file.write("y"),
            file.close_with_lock()
        ]
        .map(code),
        [0, 43, 48, 0]
    );
    assert_eq!(code(file.open(OpenMode::Input)), 38);
    assert_eq!(bench.contents(), "x   ");
    assert_eq!(
        code(bench.sequential().assigned_to("  ").open(OpenMode::Input)),
        31
    );
    assert_eq!(
        code(
            bench
                .sequential()
                .at_path(bench.path.parent().unwrap())
                .open(OpenMode::Input)
        ),
        37
    );
    assert_eq!(
        code(
            bench
                .sequential()
                .at_path(bench.path.with_file_name("no/folder"))
                .open(OpenMode::Output)
        ),
        30
    );
    assert_eq!(
        [bench.sequential().remove(), bench.sequential().remove()].map(code),
        [0, 35]
    );
}

#[test]
fn rewriting_crosses_buffers_and_dropping_flushes() {
    let records = |change: fn(u32) -> u32| {
        (0..100_000)
            .map(change)
            .flat_map(u32::to_be_bytes)
            .collect::<Vec<_>>()
    };
    let bench = Bench::holding(&records(|number| number));
    let file = bench.sequential();
    file.open(OpenMode::InputOutput).unwrap();
    let mut area = [0; 4];
    while !file.read(&mut area).at_end().unwrap() {
        let number = u32::from_be_bytes(area);
        if number % 3 == 0 {
            file.rewrite(&(!number).to_be_bytes()).unwrap();
        }
    }
    drop(file);
    assert!(
        fs::read(&bench.path).unwrap()
            == records(|number| if number % 3 == 0 { !number } else { number })
    );
}

#[test]
fn a_line_is_rewritten_where_it_fits() {
    let bench = Bench::holding(b"abc\r\nd\n");
    let file = bench.lines();
    let mut area = [0; 4];
    file.open(OpenMode::InputOutput).unwrap();
    assert_eq!(
        [
            file.read(&mut area),
            file.rewrite("xy  "),
            file.read(&mut area),
            file.rewrite("xy  "),
            file.close()
        ]
        .map(code),
        [0, 0, 0, 44, 0]
    );
    assert_eq!(bench.contents(), "xy \r\nd\n");
}

#[test]
fn relative_records() {
    let bench = Bench::new();
    let file = bench.relative().random_access();
    let mut area = [0; 4];
    file.open(OpenMode::Output).unwrap();
    assert_eq!(
        [12, 2, 2, 0, 50_000]
            .map(|number| code(file.at(number).write(&*format!("{:4}", number % 999)))),
        [0, 0, 22, 24, 0]
    );
    file.close().unwrap();
    assert!(
        bench
            .contents()
            .starts_with("\0\0\0\0\0\0\0\0\0\0\0\0\x04\0\0\0\0\0\0\0   2")
    );

    file.open(OpenMode::InputOutput).unwrap();
    assert_eq!(
        [
            file.at(3).delete(),
            file.at(3).rewrite("none"),
            file.at(3).read_random(&mut area),
            file.read(&mut area)
        ]
        .map(code),
        [23, 23, 23, 46]
    );
    assert_eq!(
        [
            file.at(50_000).delete(),
            file.at(12).rewrite("new "),
            file.at(2).start(Start::NotLess)
        ]
        .map(code),
        [0; 3]
    );
    assert_eq!(read_all(&file), ["00   2", "00new ", "10####"]);
    file.read_previous(&mut area).unwrap();
    assert_eq!(file.record_number(), 12);
    assert_eq!(
        [Start::Less, Start::Greater, Start::Equal].map(|start| code(file.at(2).start(start))),
        [23, 0, 0]
    );
    file.close().unwrap();

    let file = bench.relative();
    file.open(OpenMode::Extend).unwrap();
    file.write("more").unwrap();
    assert_eq!(file.record_number(), 13);
    file.close().unwrap();
    let file = file.relative_key_digits(1);
    file.open(OpenMode::Input).unwrap();
    assert_eq!(read_all(&file), ["00   2", "14####"]);
}

#[cfg(unix)]
#[test]
fn another_run_unit_is_kept_out_of_a_file_being_written() {
    let bench = Bench::holding(b"kept");
    let other = File::sequential(&System::in_memory(""), "G", "").at_path(&bench.path);
    let (writer, reader) = (bench.sequential(), bench.sequential());
    writer.open(OpenMode::Extend).unwrap();
    assert_eq!(
        [
            other.open(OpenMode::Input),
            other.open(OpenMode::Output),
            other.remove(),
            reader.open(OpenMode::Input)
        ]
        .map(code),
        [61, 61, 61, 0]
    );
    drop((writer, reader));
    assert_eq!(code(other.open(OpenMode::Input)), 0);
    assert_eq!(bench.contents(), "kept");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_reported() {
    let bench = Bench::new();
    for file in [bench.sequential(), bench.lines()] {
        let file = file.at_path("/dev/full");
        assert_eq!(
            [
                file.open(OpenMode::Output),
                file.write("data"),
                file.close(),
                file.close()
            ]
            .map(code),
            [0, 34, 34, 42]
        );
    }
    let file = bench.relative().at_path("/dev/full");
    assert_eq!(
        [
            file.open(OpenMode::Output),
            file.write("data"),
            file.close()
        ]
        .map(code),
        [0, 0, 34]
    );
}
