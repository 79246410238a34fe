//! Compiled programs: their assembly by dasm, their S-records by srecord, and their output on MAME.

use cobol2rs_m6800::Board;

use crate::assembler::{check_against_dasm, check_against_srecord};
use crate::support::{Bench, compile, with_data};

const DATA: &str = "
    77 BALANCE PIC S9(9)V99 COMP-3 VALUE 25000. 77 INTEREST PIC S9(9)V99 COMP-3.
    77 PAYMENT PIC S9(9)V99 COMP-3 VALUE 7345.67. 77 RATE PIC V9(4) VALUE .0725.
    77 YEAR PIC S9(4) COMP. 77 SHOWN PIC $$$,$$9.99CR. 77 NOTE PIC X(24). 77 SEEN PIC 99 VALUE 0.
    01 HISTORY. 05 OWED PIC S9(5)V99 OCCURS 5.";

const PROCEDURES: &str = "
    PERFORM VARYING YEAR FROM 1 BY 1 UNTIL YEAR > 5
        COMPUTE INTEREST ROUNDED = BALANCE * ((1 + RATE / 4) ** 2 - 1) * 2
        ADD INTEREST TO BALANCE
        SUBTRACT PAYMENT FROM BALANCE
        MOVE BALANCE TO OWED (YEAR) SHOWN
        MOVE SPACES TO NOTE
        STRING 'OWED ' SHOWN DELIMITED SIZE INTO NOTE
        INSPECT NOTE TALLYING SEEN FOR ALL '0' REPLACING ALL ',' BY ' '
        DISPLAY YEAR ' ' NOTE SEEN
    END-PERFORM.
    DIVIDE OWED (1) BY OWED (2) GIVING RATE ON SIZE ERROR DISPLAY HISTORY.";

#[test]
fn a_compiled_program_prints_the_same_on_mame() {
    let compiled = compile(&with_data(DATA, PROCEDURES), Board::Swtpc);
    let ours = Bench::default().output(&compiled);
    assert_eq!(ours.lines().count(), 6, "{ours}");
    let Some(trace) = crate::mame::run(compiled.image.object(), 0) else {
        return;
    };
    assert_eq!(
        String::from_utf8_lossy(&trace.serial).replace("\r\n\0", "\n"),
        ours
    );
}

#[test]
fn compiled_programs_assemble_the_same_in_dasm() {
    let stockroom = std::fs::read_to_string("../examples/stockroom/stockroom.cbl").unwrap();
    let stockroom = crate::support::try_compile(
        &stockroom,
        cobol2rs_syntax::Dialect::M6800,
        Board::Exorciser,
    )
    .unwrap();
    for compiled in [
        stockroom,
        compile(&with_data(DATA, PROCEDURES), Board::Swtpc),
    ] {
        check_against_dasm(compiled.image.object());
        check_against_srecord(compiled.image.object());
    }
}
