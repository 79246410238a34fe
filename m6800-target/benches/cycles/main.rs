//! Prints the cycles and bytes of common statements, as a table for `docs/m6800.md`.

mod measure;
#[path = "../../tests/support/mod.rs"]
mod support;

const DATA: &str = "
    77 X4 PIC X(4). 77 Y4 PIC X(4). 77 X20 PIC X(20). 77 Y20 PIC X(20). 77 X80 PIC X(80). 77 Y80 PIC X(80).
    77 P5 PIC S9(5) COMP-3 VALUE 12345. 77 Q5 PIC S9(5) COMP-3 VALUE 23456.
    77 P17 PIC S9(17) COMP-3 VALUE 12345678901234567. 77 Q17 PIC S9(17) COMP-3 VALUE 23456789012345678.
    77 Z7 PIC S9(5)V99 VALUE 1234.56. 77 W7 PIC S9(5)V99 VALUE 345.67. 77 R9 PIC S9(7)V99.
    77 N3 PIC 999 VALUE 7. 77 B4 PIC S9(4) COMP VALUE 1234. 77 SHOWN PIC $$$,$$9.99-.
    01 ROWS. 05 ROW-ITEM PIC X(20) OCCURS 10.";

const STATEMENTS: [(&str, &str); 22] = [
    ("MOVE X4 TO Y4", "4 bytes"),
    ("MOVE X20 TO Y20", "20 bytes"),
    ("MOVE X80 TO Y80", "80 bytes"),
    ("MOVE X20 TO Y80", "20 bytes into 80"),
    ("MOVE SPACES TO Y80", "80 bytes"),
    ("MOVE ROW-ITEM (N3) TO Y20", "20 bytes, subscripted"),
    ("MOVE Z7 TO R9", "DISPLAY, 7 digits into 9"),
    ("MOVE Z7 TO SHOWN", "into `$$$,$$9.99-`"),
    ("ADD P5 TO Q5", "packed, 3 bytes"),
    ("SUBTRACT Q5 FROM P5", "the same, changing the sign"),
    ("ADD P17 TO Q17", "packed, 9 bytes"),
    ("SUBTRACT Q17 FROM P17", "the same, changing the sign"),
    ("ADD P5 TO Q5 ON SIZE ERROR CONTINUE", "packed, 3 bytes"),
    ("ADD 1 TO N3", "unsigned DISPLAY, 3 digits"),
    ("ADD Z7 TO W7", "signed DISPLAY, 7 digits"),
    ("ADD N3 TO B4", "binary, 2 bytes"),
    ("MULTIPLY Z7 BY W7 GIVING R9 ROUNDED", "7 digits by 7"),
    ("DIVIDE Z7 BY W7 GIVING R9 ROUNDED", "7 digits by 7"),
    ("IF X20 NOT = Y20 GO TO IDLE", "20 equal bytes"),
    ("IF N3 > 10 GO TO IDLE", "3 digits"),
    ("IF Z7 < W7 GO TO IDLE", "7 digits"),
    ("PERFORM IDLE", "an empty paragraph"),
];

fn main() {
    println!("| Statement | Operands | Cycles | Bytes |\n|---|---|--:|--:|");
    for (statement, operands) in STATEMENTS {
        let (cycles, bytes) = measure::measure(DATA, statement);
        println!("| `{statement}` | {operands} | {cycles} | {bytes} |");
    }
}
