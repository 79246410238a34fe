//! Encodings, reference formats, continuation and directives.

use cobol2rs_syntax::{Dialect, NoCopybooks};

use crate::{clean, outline, program, read, statements};

const LINES: [&str; 9] = [
    " IDENTIFICATION DIVISION.",
    " PROGRAM-ID. SAVED.",
    "*a comment",
    " DATA DIVISION.",
    " WORKING-STORAGE SECTION.",
    " 01  A PIC X(9) VALUE 'a *> b'.",
    " PROCEDURE DIVISION.",
    " MAIN.",
    "     DISPLAY A.",
];

fn laid_out(line: impl Fn(usize, &str) -> String) -> String {
    LINES
        .iter()
        .enumerate()
        .map(|(number, text)| line(number + 1, text) + "\n")
        .collect()
}

fn ebcdic(text: &str) -> Vec<u8> {
    let runs = [
        ("ABCDEFGHI", 0xc1),
        ("JKLMNOPQR", 0xd1),
        ("STUVWXYZ", 0xe2),
        ("abcdefghi", 0x81),
        ("jklmnopqr", 0x91),
        ("stuvwxyz", 0xa2),
        ("0123456789", 0xf0),
        (" ", 0x40),
        (".<(", 0x4b),
        ("*)", 0x5c),
        ("-", 0x60),
        (">", 0x6e),
        ("'", 0x7d),
        ("\n", 0x15),
    ];
    let code = |c| {
        runs.iter()
            .find_map(|(run, first)| Some(first + run.find(c)? as u8))
            .unwrap()
    };
    text.chars().map(code).collect()
}

#[test]
fn every_way_of_saving_a_program_gives_one_tree() {
    let fixed = laid_out(|_, text| format!("      {text}"));
    let cards = laid_out(|number, text| format!("{number:06}{text:66}SAVED{number:03}"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let forms: [(&str, Vec<u8>); 19] = [
        ("cards", cards.clone().into()),
        (
            "change marks",
            laid_out(|_, text| format!("ADD   {text}")).into(),
        ),
        (
            "free",
            laid_out(|_, text| text.replace("*a", "*>a").trim_start().into()).into(),
        ),
        (
            "terminal",
            laid_out(|_, text| text.replace("     ", "\t").trim_start_matches(' ').into()).into(),
        ),
        (
            "compact",
            laid_out(|number, text| {
                format!("{number:04} {}", text.strip_prefix(' ').unwrap_or(text))
            })
            .into(),
        ),
        ("tabs", fixed.replace("           ", "\t   ").into()),
        ("CRLF", fixed.replace('\n', "\r\n").into()),
        ("CR", fixed.replace('\n', "\r").into()),
        ("no last newline", fixed.trim_end().into()),
        ("byte-order mark", format!("\u{feff}{fixed}").into()),
        ("Ctrl-Z", format!("{fixed}\x1aleft over").into()),
        (
            "form feed",
            fixed.replace("       DATA", "\x0c       DATA").into(),
        ),
        (
            "no-break spaces",
            fixed.replace("   ", "\u{a0}\u{a0} ").into(),
        ),
        (
            "UTF-16LE",
            utf16(&format!("\u{feff}{fixed}"), u16::to_le_bytes),
        ),
        (
            "UTF-16BE",
            utf16(&format!("\u{feff}{fixed}"), u16::to_be_bytes),
        ),
        ("UTF-16 with no mark", utf16(&fixed, u16::to_le_bytes)),
        ("ASCII deck", cards.replace('\n', "").into()),
        ("EBCDIC deck", ebcdic(&cards.replace('\n', ""))),
        ("EBCDIC lines", ebcdic(&fixed)),
    ];
    let expected = outline(&clean(&fixed));
    assert!(
        expected.contains("a comment") && expected.contains("'a *> b'"),
        "{expected}"
    );
    for (form, bytes) in forms {
        let (unit, messages) = read(bytes, Dialect::Gnu, &mut NoCopybooks);
        assert_eq!(
            (outline(&unit), messages),
            (expected.clone(), String::new()),
            "{form}"
        );
    }
}

/// The operands of each DISPLAY, and the diagnostics.
fn displayed(source: impl AsRef<[u8]>) -> (String, String) {
    let (unit, messages) = read(source, Dialect::Gnu, &mut NoCopybooks);
    let each = statements(&unit).into_iter().map(|it| outline(&it.kind));
    let text = each
        .collect::<Vec<_>>()
        .join(" ")
        .replace("Display(groups: [DisplayGroup(items: [", "")
        .replace("])])", "");
    (text.replace("Value", ""), messages)
}

fn fixed(lines: &[&str]) -> String {
    [" PROGRAM-ID. P.", " PROCEDURE DIVISION."]
        .iter()
        .chain(lines)
        .map(|line| format!("      {line}\n"))
        .collect()
}

#[track_caller]
fn assert_displays(source: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(displayed(source), (expected.to_owned(), String::new()));
}

#[test]
fn a_literal_keeps_its_bytes() {
    assert_displays(program("", "DISPLAY 'é\u{a0}'."), r"('\xc3\xa9\xc2\xa0')");
    assert_displays(
        b"PROGRAM-ID. P.\nPROCEDURE DIVISION.\nDISPLAY\xa0'\xe9\xa0\x0c'.",
        r"('\xe9\xa0\x0c')",
    );
}

#[test]
fn continuation() {
    let padded = format!("('ab{}cd')", " ".repeat(50));
    assert_displays(
        fixed(&["     DISPLAY 'ab", "*between", "", "-    'cd'."]),
        &padded,
    );
    assert_displays(
        fixed(&[
            "     DISP",
            "-    LAY LONG-   ",
            "-      NAME 12",
            "-    34.",
        ]),
        "(LONG-NAME), (1234)",
    );
    let long = "x".repeat(51);
    assert_displays(
        fixed(&[&format!("     DISPLAY '{long}'"), "-    ''y'."]),
        &format!(r"('{long}\'y')"),
    );
    assert_displays(program("", "DISPLAY 'ab'-\n  'cd'."), "('abcd')");
    assert_displays(
        "* terminal\nPROGRAM-ID. P.\nPROCEDURE DIVISION.\n\tDISPLAY 'ab\n-\t'cd'.",
        "('abcd')",
    );
}

#[test]
fn debugging_lines_need_debugging_mode() {
    let source = fixed(&["D    DISPLAY 1", "     >>D DISPLAY 2", "     DISPLAY 3."]);
    assert_displays(&source, "(3)");
    assert_displays(
        source.replace(
            "P.\n",
            "P.\n       SOURCE-COMPUTER. X WITH DEBUGGING MODE.\n",
        ),
        "(1) (2) (3)",
    );
}

#[test]
fn text_past_column_72() {
    let line = |code: &str, beyond: &str| format!("{code:>66}{beyond}");
    let reads = |lines: &[&str], operands: &str, warning: &str| {
        let (shown, messages) = displayed(fixed(lines));
        assert_eq!(shown, operands);
        assert!(
            messages.contains(warning) && !messages.contains("error"),
            "{messages}"
        );
    };
    assert_displays(fixed(&[&line("DISPLAY A", "PROG0010"), "     ."]), "(A)");
    reads(
        &[&line("DISPLAY LONG-NA", "ME.")],
        "(LONG-NAME)",
        "read as code",
    );
    reads(
        &["*", &line("DISPLAY A. ", "a remark")],
        "(A)",
        "is ignored",
    );
    reads(
        &["*", &line("DISPLAY ", "'late one'"), "     ."],
        "('late one')",
        "read as code",
    );
    assert_displays(
        fixed(&[&(line("DISPLAY 'ééé'.", "") + "PROG0010")]),
        r"('\xc3\xa9\xc3\xa9\xc3\xa9')",
    );
}

#[test]
fn a_comment_may_run_past_column_72() {
    let remark = "a remark that goes on and on, well beyond the margin of a card";
    assert!(outline(&clean(fixed(&[&format!("     GOBACK. *> {remark}")]))).contains(remark));
}

#[test]
fn a_directive_changes_the_format() {
    assert_displays(
        fixed(&[
            "*fixed",
            " >>SOURCE FORMAT IS FREE\nDISPLAY 1\n>>SOURCE FIXED\n000100     DISPLAY 2.",
        ]),
        "(1) (2)",
    );
    assert_displays(fixed(&["$SET SOURCEFORMAT\"FREE\"\nDISPLAY 1."]), "(1)");
}

#[test]
fn conditional_compilation() {
    let source = program(
        "78 LEVEL VALUE 3.",
        "\
>>DEFINE MODE-A AS 'x'
>>DEFINE CONSTANT SEVEN 7
>>IF MODE-A IS NOT DEFINED
  it's not even COBOL
  >>IF LEVEL = 3
  DISPLAY 0
  >>END-IF
>>ELIF MODE-A = 'x' AND LEVEL >= 2
  DISPLAY SEVEN
>>ELSE
  DISPLAY 2
>>END-IF
$IF P64 SET
  DISPLAY 3
$END
.",
    );
    assert_displays(source, "(7) (3)");
}

#[test]
fn options_are_passed_on() {
    let unit = clean(format!(
        " CBL TRUNC(BIN),NOSEQ\n       PROCESS ARITH(EXTEND)\n      $SET IBMCOMP SIGN\"EBCDIC\"\n{}",
        fixed(&[" EJECT"])
    ));
    let settings: Vec<_> = unit
        .settings
        .iter()
        .map(|it| (it.name.text.as_str(), it.value.as_deref()))
        .collect();
    assert_eq!(
        settings,
        [
            ("TRUNC", Some("BIN")),
            ("NOSEQ", None),
            ("ARITH", Some("EXTEND")),
            ("IBMCOMP", None),
            ("SIGN", Some("EBCDIC"))
        ]
    );
}
