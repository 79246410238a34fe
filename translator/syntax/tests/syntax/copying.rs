//! COPY and REPLACE.

use cobol2rs_syntax::{NoCopybooks, Options, SourceMap, parse, parse_copybook};

use crate::{clean, clean_with, outline, program};

/// Checks that a source with the copybook BOOK means what `plain` does.
#[track_caller]
fn assert_means(source: &str, book: &str, plain: &str) {
    assert_eq!(
        outline(&clean_with(
            source,
            &mut [("BOOK", book), ("INNER", "05 IN-A PIC X.")]
        )),
        outline(&clean(plain))
    );
}

#[track_caller]
fn assert_data(source: &str, book: &str, plain: &str) {
    assert_means(&program(source, ""), book, &program(plain, ""));
}

#[test]
fn replacing_whole_words() {
    assert_data(
        "COPY BOOK REPLACING a BY B, ==PIC X(3)== BY ==PIC 9== 'a' BY 1.",
        "01 A PIC X(3) VALUE \"a\". 01 A-1 PIC X VALUE 'A'.",
        "01 B PIC 9 VALUE 1. 01 A-1 PIC X VALUE 'A'.",
    );
    assert_means(
        &program("", "COPY 'BOOK' REPLACING A OF B (1) BY C ==+1== BY ====."),
        "DISPLAY A OF B (1) A +1 1.",
        &program("", "DISPLAY C A 1."),
    );
}

#[test]
fn replacing_parts_of_words() {
    assert_data(
        "COPY BOOK REPLACING ==:T:== BY ==WS== ==(N)== BY ==(4)==.",
        "01 :T:-A-:T: PIC X(N).",
        "01 WS-A-WS PIC X(4).",
    );
    assert_data(
        "COPY BOOK REPLACING ==:T:== BY ====.",
        "01 :T:A PIC X.",
        "01 A PIC X.",
    );
    assert_data(
        "COPY BOOK REPLACING LEADING ==IN== BY ==OUT== TRAILING ==-R== BY ====.",
        "01 A-R. COPY INNER.",
        "01 A. 05 OUT-A PIC X.",
    );
}

#[test]
fn replace_lasts_until_the_next() {
    let source = "REPLACE ==A== BY ==B==. DISPLAY A. COPY BOOK. REPLACE ALSO ==C== BY ==A==. DISPLAY A C.\nREPLACE LAST OFF. DISPLAY A C. REPLACE OFF. DISPLAY A.";
    assert_means(
        &program("", source),
        "DISPLAY A.",
        &program(
            "",
            "DISPLAY B. DISPLAY B. DISPLAY B A. DISPLAY B C. DISPLAY A.",
        ),
    );
}

#[test]
fn copy_after_the_start_of_an_entry() {
    assert_data("01 MINE COPY BOOK.", "02 A PIC X.", "01 MINE. 02 A PIC X.");
    assert_data(
        "01 MINE REDEFINES B COPY BOOK.",
        "01 ITS. 02 A PIC X.",
        "01 MINE REDEFINES B. 02 A PIC X.",
    );
    assert_means(
        "PROGRAM-ID. P.\nFD MINE COPY BOOK.",
        "FD ITS RECORD 5.",
        "PROGRAM-ID. P.\nFD MINE RECORD 5.",
    );
    assert_means(
        &program("", "MINE SECTION COPY BOOK."),
        "ITS SECTION. P. EXIT.",
        &program("", "MINE SECTION. P. EXIT."),
    );
}

#[test]
fn a_copybook_has_its_own_format_and_is_known_as_the_origin() {
    let mut sources = SourceMap::new();
    let source = program("01 A.\nCOPY book.", "");
    let mut books = [("BOOK", "000100* fixed\n000200     05 B PIC X.")];
    let parsed = parse(
        &mut sources,
        "main.cbl",
        source.as_bytes(),
        &Options::default(),
        &mut books,
    );
    let [own, copied] = &parsed.unit.programs[0].data.working_storage[..] else {
        panic!("{parsed:?}")
    };
    assert!(sources.copybook(own.span).is_none());
    let inclusion = sources
        .copybook(copied.span)
        .unwrap()
        .inclusion
        .as_ref()
        .unwrap();
    assert_eq!(
        (
            inclusion.text_name.as_str(),
            sources.locate(inclusion.at).line
        ),
        ("book", 5)
    );
    let place = sources.locate(copied.span);
    assert_eq!((place.file, place.line, place.column), ("BOOK", 2, 12));
}

#[test]
fn a_copybook_parses_by_itself() {
    let parsed = parse_copybook(
        &mut SourceMap::new(),
        "a.cpy",
        b"05 A.\n 10 B PIC X.",
        &Options::default(),
        &mut NoCopybooks,
    );
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(
        parsed
            .entries
            .iter()
            .map(|entry| entry.level)
            .collect::<Vec<_>>(),
        [5, 10]
    );
}
