//! Each board's console, what a board or the back end refuses, and how a run can stop.

use cobol2rs_m6800::emulator::{self, Stop};
use cobol2rs_m6800::{Bare, Board};
use cobol2rs_syntax::Dialect;

use crate::support::{Bench, compile, program, try_compile, with_data};

const MOVED: Bare = Bare {
    rom: 0xF000,
    ram: (0x4000, 0x4FFF),
    acia: 0x2000,
};
const BOARDS: [Board; 3] = [Board::Exorciser, Board::Swtpc, Board::Bare(MOVED)];

fn refusal(source: &str, board: Board) -> String {
    try_compile(source, Dialect::Gnu, board)
        .err()
        .expect("the program is refused")
}

#[test]
fn every_board_has_a_console_and_asks_for_the_date() {
    let source = with_data(
        "77 WHO PIC X(5). 77 TODAY PIC 9(6).",
        "ACCEPT WHO. ACCEPT TODAY FROM DATE. DISPLAY 'HELLO ' WHO TODAY. ACCEPT WHO. DISPLAY WHO '.'",
    );
    for board in BOARDS {
        let mut bench = Bench {
            typed: ["ADX\x08A", "780320"].into(),
            ..Bench::default()
        };
        assert_eq!(
            bench.output(&compile(&source, board)),
            "DATE (YYMMDD)? HELLO ADA  780320\n     .\n"
        );
    }
}

#[test]
fn every_board_sees_the_break_key_once() {
    let source = program(
        "",
        "AGAIN. DISPLAY 'X'. IF BREAK-KEY EQUALS 'N' GO TO AGAIN.\nDISPLAY BREAK-KEY. STOP RUN.",
    );
    for board in BOARDS {
        let compiled = try_compile(&source, Dialect::M6800, board).unwrap();
        assert_eq!(
            Bench {
                break_after: Some(6),
                ..Bench::default()
            }
            .output(&compiled),
            "X\nX\nX\nN\n"
        );
    }
}

#[test]
fn a_bare_image_lies_in_its_rom_and_starts_from_the_reset_vector() {
    let compiled = compile(
        &with_data("77 N PIC 9 VALUE 4.", "ADD 1 TO N. DISPLAY N."),
        Board::Bare(MOVED),
    );
    let segments = compiled.image.object().segments();
    assert_eq!(segments[0].0, 0xF000);
    assert_eq!(segments[1..], [(0xFFF8, [0xF0, 0x00].repeat(4))]);
    assert_eq!(Bench::default().output(&compiled), "5\n");
}

#[test]
fn only_the_routines_in_use_are_linked() {
    let hello = compile(&program("", "DISPLAY 'HELLO'."), Board::Swtpc).image;
    assert!(hello.size() < 200, "{}", hello.size());
    assert_eq!(hello.object().symbol("Multiply"), None);
    assert!(hello.object().source().contains("4  DISPLAY 'HELLO'\n"));
}

#[test]
fn a_program_that_does_not_fit_is_told_by_how_much() {
    let source = |size| {
        with_data(
            &format!("77 BIG PIC X({size}). 77 MORE PIC X(30000)."),
            "DISPLAY BIG MORE.",
        )
    };
    let message = refusal(&source(30000), Board::Exorciser);
    let excess = message
        .split("exorciser board by ")
        .nth(1)
        .and_then(|rest| rest.split(' ').next());
    let excess: usize = excess
        .unwrap_or_else(|| panic!("{message}"))
        .parse()
        .unwrap();
    assert!(refusal(&source(30001 - excess), Board::Exorciser).contains("by 1 bytes"));
    assert_eq!(
        Bench::default()
            .output(&compile(&source(30000 - excess), Board::Exorciser))
            .len(),
        60001 - excess
    );

    let tiny = Board::Bare(Bare {
        rom: 0xFFC0,
        ..MOVED
    });
    assert!(
        refusal(&program("", "DISPLAY 'HELLO'."), tiny).contains("bytes of ROM, and there are 64")
    );
    assert!(refusal(&source(1), Board::Bare(MOVED)).contains("bytes of RAM, and there are 4096"));
}

#[test]
fn what_is_missing_is_named() {
    let file = |clauses: &str| {
        let declarations = format!(
            "ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN {clauses}.
             DATA DIVISION. FILE SECTION. FD F. 01 R. 05 K PIC X. 05 L PIC X."
        );
        program(&declarations, "OPEN OUTPUT F.")
    };
    assert!(refusal(&file("'DATA'"), Board::Swtpc).contains("the swtpc board has no disk"));
    assert!(
        refusal(&file("PRINTER"), Board::Bare(MOVED)).contains("the bare board has no printer")
    );
    let numbers = |statement| {
        with_data(
            "77 N PIC 9(9)V9. 77 M PIC 999. 77 F COMP-2. 77 P POINTER.",
            statement,
        )
    };
    for (source, feature) in [
        (file("'DATA' RELATIVE"), "a relative file"),
        (
            file("'DATA' INDEXED RECORD KEY K ALTERNATE KEY L"),
            "an alternate key",
        ),
        (numbers("COMPUTE N = FUNCTION SQRT (N)."), "FUNCTION SQRT"),
        (
            numbers("COMPUTE N = N ** N."),
            "an exponent that may not be an integer",
        ),
        (
            numbers("COMPUTE N = N ** M."),
            "more than 150 digits or 120 decimal places",
        ),
        (numbers("ADD 1 TO F."), "floating point"),
        (numbers("SET P TO NULL."), "a pointer"),
    ] {
        let message = refusal(&source, Board::Exorciser);
        assert!(
            message.contains(&format!("{feature} on the 6800 is not supported")),
            "{message}"
        );
    }
}

#[test]
fn a_run_that_goes_wrong_stops_at_its_line() {
    let data = "01 T. 05 E PIC X OCCURS 3. 77 N PIC 9 VALUE 4.";
    for (procedures, expected) in [
        (
            "DISPLAY 1.\nDISPLAY E (N).",
            "5: a subscript is out of range for E",
        ),
        (
            "IF N > 0\nDISPLAY T (2:N).",
            "5: reference modification is outside T",
        ),
        (
            "P.\nDISPLAY 1.\nPERFORM Q.\nQ. PERFORM P.",
            "the stack outgrew",
        ),
        ("MOVE 3 TO RETURN-CODE. STOP RUN.", "4: status 3"),
    ] {
        for board in BOARDS {
            let compiled = compile(&with_data(data, procedures), board);
            let ending = compiled.describe(&Bench::default().run(&compiled));
            assert!(
                ending.contains(expected) && !ending.starts_with('0'),
                "{ending}"
            );
        }
    }
}

#[test]
fn a_cycle_limit_ends_an_endless_loop() {
    let compiled = compile(&program("", "DISPLAY 1.\nP. GO TO P."), Board::Exorciser);
    let run = emulator::run(
        &compiled.image,
        &mut Bench::default(),
        &mut Default::default(),
        Some(50_000),
    );
    assert!(matches!(run.ending, Err(Stop::CycleLimit(50_000))) && run.cycles < 50_013);
    assert!(compiled.describe(&run).starts_with("5: "));
}

#[test]
fn an_illegal_opcode_stops_at_its_line() {
    let mut compiled = compile(&program("", "CONTINUE.\nDISPLAY 'A'."), Board::Exorciser);
    let at = compiled.image.object().symbol("Display").unwrap();
    compiled.image.patch(at, &[0x9D]);
    let ending = compiled.describe(&Bench::default().run(&compiled));
    assert_eq!(ending, format!("5: illegal opcode $9D at ${at:04X}"));
}

#[test]
fn more_ranges_than_a_byte_can_number() {
    let performs: String = (0..300)
        .map(|number| format!("PERFORM P{number}.\n"))
        .collect();
    let paragraphs: String = (0..300)
        .map(|number| format!("P{number}. ADD 1 TO N.\n"))
        .collect();
    let source = with_data(
        "77 N PIC 999 VALUE 0.",
        &format!("{performs}{paragraphs}LAST-ONE. DISPLAY N."),
    );
    assert_eq!(
        Bench::default().output(&compile(&source, Board::Exorciser)),
        "600\n"
    );
}
