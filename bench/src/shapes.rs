//! How translation time grows, on programs that each have a great many of one thing.

use crate::Result;
use crate::measure::{Tools, median};
use crate::translator::seconds_to_translate;

const DATA: &str = "IDENTIFICATION DIVISION.\nPROGRAM-ID. LARGE.\nDATA DIVISION.
WORKING-STORAGE SECTION.\n01 X PIC 9(4).\n01 I PIC 9(4).\n01 T PIC X(8).\n";
const CODE: &str = "PROCEDURE DIVISION.\n";

/// Each shape's name and text. A part that holds `#` is repeated, with `#` counting up and `@`
/// one ahead of it.
const SHAPES: &[(&str, &[&str])] = &[
    (
        "items",
        &[DATA, "77 A# PIC 9(4) VALUE 1.\n", CODE, "ADD A# TO X.\n"],
    ),
    (
        "fillers",
        &[
            DATA,
            "01 G.\n",
            "05 FILLER PIC X(6) VALUE '#'.\n",
            CODE,
            "DISPLAY G.\n",
        ],
    ),
    (
        "like names",
        &[
            DATA,
            "01 G#.\n05 A PIC 9(4).\n05 B PIC X.\n",
            CODE,
            "ADD A OF G# TO X.\n",
        ],
    ),
    (
        "conditions",
        &[DATA, "88 C# VALUE '#'.\n", CODE, "IF C#\nADD 1 TO X.\n"],
    ),
    (
        "moves",
        &[
            DATA,
            "77 A# PIC S9(4).\n",
            "77 A@ PIC S9(4) SIGN LEADING SEPARATE.\n",
            CODE,
            "MOVE A# TO A@.\n",
            "IF A@ NUMERIC DISPLAY X.\n",
        ],
    ),
    (
        "cases",
        &[
            DATA,
            CODE,
            "EVALUATE X\n",
            "WHEN #\nMOVE '#' TO T\n",
            "END-EVALUATE.\n",
        ],
    ),
    (
        "sections",
        &[
            DATA,
            CODE,
            "S# SECTION.\nB.\nPERFORM S@\nIF X = 1 GO TO E.\nADD 1 TO X.\nE.\nEXIT.\n",
            "S@ SECTION.\n",
        ],
    ),
    (
        "exits",
        &[
            DATA,
            CODE,
            "P#.\nADD 1 TO X.\nIF X > 5\nGO TO DONE.\n",
            "P@.\nDISPLAY X.\nDONE.\nDISPLAY T.\n",
        ],
    ),
    (
        "retries",
        &[DATA, CODE, "P#.\nADD 1 TO X.\nQ#.\nIF X < 5\nGO TO P#.\n"],
    ),
    (
        "loops",
        &[
            DATA,
            CODE,
            "PERFORM P# VARYING I FROM 1 BY 1\nUNTIL I > 5.\n",
            "STOP RUN.\n",
            "P#.\nADD I TO X.\nPERFORM P@.\n",
            "P@.\n",
        ],
    ),
    (
        "files",
        &[
            "IDENTIFICATION DIVISION.\nPROGRAM-ID. LARGE.\nENVIRONMENT DIVISION.\n",
            "INPUT-OUTPUT SECTION.\nFILE-CONTROL.\n",
            "SELECT F#\nASSIGN TO 'f#'.\n",
            "DATA DIVISION.\nFILE SECTION.\n",
            "FD F#.\n01 R# PIC X(9).\n",
            CODE,
            "OPEN OUTPUT F#.\nWRITE R#.\nCLOSE F#.\n",
        ],
    ),
    (
        "programs",
        &[
            "IDENTIFICATION DIVISION.\nPROGRAM-ID. P#.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n01 X PIC 9(4).\n01 T PIC X(8).\nPROCEDURE DIVISION.\nADD 1 TO X.\nMOVE X TO T.\nDISPLAY T.\nCALL 'P@'.\nGOBACK.\nEND PROGRAM P#.\n",
        ],
    ),
];

fn program(parts: &[&str], lines: usize) -> String {
    let repeated = parts.iter().filter(|part| part.contains('#'));
    let count = lines / repeated.map(|part| part.lines().count()).sum::<usize>();
    let numbered = |part: &str, number: usize| {
        part.replace('#', &number.to_string())
            .replace('@', &(number + 1).to_string())
    };
    let copies = |part: &&str| {
        let first = if part.contains('#') { 1 } else { count };
        (first..=count)
            .map(|number| numbered(part, number))
            .collect::<String>()
    };
    parts.iter().map(copies).collect()
}

pub fn run(tools: &Tools) -> Result<()> {
    println!(
        "{:12} {:>14} {:>11}",
        "shape", "lines a second", "time at 4x"
    );
    for (name, parts) in SHAPES {
        let texts = [program(parts, 25_000), program(parts, 100_000)];
        let rounds = seconds_to_translate(tools, &texts)?;
        println!(
            "{name:12} {:14.0} {:10.1}x",
            median(rounds.iter().map(|round| 100_000.0 / round[1])),
            median(rounds.iter().map(|round| round[1] / round[0]))
        );
    }
    Ok(())
}
