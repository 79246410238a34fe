//! One program and its copybook, saved in every format and encoding, print the same with no flags.

use cobol2rs_tests::Sandbox;

/// Each line starts with its indicator.
const PROGRAM: &str = "\
*Totals an order.
 IDENTIFICATION DIVISION.
 PROGRAM-ID. SAVED.
 DATA DIVISION.
 WORKING-STORAGE SECTION.
 COPY ORDERS.
 PROCEDURE DIVISION.
 MAIN.
     COMPUTE TOTAL = 3 * 4.25
     DISPLAY 'Total *>' TOTAL.";

const COPYBOOK: &str = "\
*The order.
 01  ORDER-LINE.
     05  TOTAL PIC ZZ9.99.";

fn lines(text: &str, line: impl Fn(usize, &str) -> String) -> String {
    text.lines()
        .enumerate()
        .map(|(index, text)| line(index + 1, text) + "\n")
        .collect()
}

fn fixed(text: &str) -> String {
    lines(text, |_, line| format!("      {line}"))
}

fn cards(text: &str) -> String {
    lines(text, |number, line| {
        format!("{number:06}{line:66}SAVED{number:03}")
    })
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{}", fixed(text))
        .replace('\n', "\r\n")
        .encode_utf16()
        .flat_map(unit)
        .collect()
}

fn ebcdic_deck(text: &str) -> Vec<u8> {
    let runs = [
        ("ABCDEFGHI", 0xc1),
        ("JKLMNOPQR", 0xd1),
        ("STUVWXYZ", 0xe2),
        ("abcdefghi", 0x81),
        ("jklmnopqr", 0x91),
        ("stuvwxyz", 0xa2),
        ("0123456789", 0xf0),
        (" ", 0x40),
        (".", 0x4b),
        ("*", 0x5c),
        ("-", 0x60),
        (">", 0x6e),
        ("'=", 0x7d),
    ];
    let code = |c| {
        runs.iter()
            .find_map(|(run, first)| Some(first + run.find(c)? as u8))
            .unwrap()
    };
    cards(text).replace('\n', "").chars().map(code).collect()
}

#[test]
fn every_form_prints_the_same() {
    type Save = fn(&str) -> Vec<u8>;
    let forms: [(&str, Save); 13] = [
        ("fixed", |text| fixed(text).into()),
        ("cards", |text| cards(text).into()),
        ("free", |text| {
            lines(text, |_, line| {
                line.strip_prefix('*')
                    .map_or(line.trim().into(), |rest| format!("*>{rest}"))
            })
            .into()
        }),
        ("terminal", |text| {
            lines(text, |_, line| {
                line.replace("     ", "\t").trim_start_matches(' ').into()
            })
            .into()
        }),
        ("compact", |text| {
            lines(text, |number, line| {
                format!("{number:04} {}", line.strip_prefix(' ').unwrap_or(line))
            })
            .into()
        }),
        ("tabs", |text| fixed(text).replace("        ", "\t").into()),
        ("CRLF", |text| fixed(text).replace('\n', "\r\n").into()),
        ("byte-order mark", |text| {
            format!("\u{feff}{}", fixed(text)).into()
        }),
        ("UTF-16LE", |text| utf16(text, u16::to_le_bytes)),
        ("UTF-16BE", |text| utf16(text, u16::to_be_bytes)),
        ("Latin-1", |text| {
            [fixed(text).as_bytes(), b"      *D\xe9j\xe0 vu\n"].concat()
        }),
        ("Ctrl-Z", |text| format!("{}\x1a", fixed(text)).into()),
        ("EBCDIC", ebcdic_deck),
    ];
    let sandbox = Sandbox::new();
    for (form, save) in forms {
        sandbox.write("saved program.CBL", save(PROGRAM));
        sandbox.write("orders.cpy", save(COPYBOOK));
        assert_eq!(
            sandbox.cobol2rs("run 'saved program.CBL'").succeeds(),
            "Total *> 12.75\n",
            "{form}"
        );
    }
}
