//! Screens on a pseudo-terminal, driven by keystrokes.
#![cfg(unix)]

use cobol2rs_tests::terminal::Terminal;
use cobol2rs_tests::{Sandbox, example, program};

const F3: &str = "\x1bOR";
const LEFT: &str = "\x1b[D";
const BACK_TAB: &str = "\x1b[Z";

/// Builds a program and starts it, followed by a report of its status and the terminal's modes.
fn start(sandbox: &Sandbox, arguments: &str) -> Terminal {
    sandbox
        .cobol2rs(&format!("build {arguments} -o program"))
        .succeeds();
    let script = "trap : INT; ./program; echo \"status $?\" $(stty -a | grep -oE -- '-?(icanon|echo) ') done";
    Terminal::start(&sandbox.command("sh"), script)
}

fn lines(screen: &vt100::Screen) -> Vec<String> {
    screen
        .rows(0, 80)
        .map(|row| row.trim_end().to_owned())
        .collect()
}

#[test]
fn a_booking_is_typed_corrected_and_taken() {
    let sandbox = example("bookings");
    let mut terminal = start(&sandbox, "bookings.cbl");
    let screen = terminal.wait_until(|screen| {
        screen.contents().contains("Door code    ____") && screen.cursor_position() == (2, 13)
    });
    assert!(screen.cell(0, 1).unwrap().inverse());
    assert_eq!(screen.cell(10, 0).unwrap().fgcolor(), vt100::Color::Idx(6));

    // Neither Enter nor Tab leaves the required name, and a number takes no letters.
    terminal.press(&format!(
        "\r\tAdx\x7fa Lvelace{}\x1b[2~o\x1b[2~\tdx2{BACK_TAB}3\t50.5\t18",
        LEFT.repeat(6)
    ));
    let typed = [
        "Guest        Ada Lovelace________",
        "Room (S/D)   D",
        "Nights       3_",
        "Deposit      50.5___",
        "Door code    **__",
    ];
    terminal.wait_until(|screen| lines(screen)[2..7] == typed);

    terminal.press("15\r");
    let screen = terminal.wait_until(|screen| {
        lines(screen)[8] == "Ada Lovelace owes $303.50" && lines(screen)[6] == "Door code    ____"
    });
    assert_eq!(lines(screen)[0], " HARBOUR HOTEL           Booked   1");
    assert!(screen.cell(8, 0).unwrap().bold());

    terminal.press(F3);
    let screen = terminal.wait_for("done");
    assert_eq!(
        lines(screen)[2..5],
        ["The desk is closed.", "status 0 icanon echo done", ""]
    );
}

#[test]
fn control_c_restores_the_terminal() {
    let sandbox = example("bookings");
    let mut terminal = start(&sandbox, "bookings.cbl");
    terminal.wait_for("Door code    ____");
    terminal.press("Ada\x03");
    let screen = terminal.wait_for("done");
    assert_eq!(lines(screen)[11], "status 130 icanon echo done");
    assert!(!screen.hide_cursor() && !screen.bold() && !screen.inverse());
}

#[test]
fn a_fault_restores_the_terminal_and_is_shown_under_the_screen() {
    let sandbox = Sandbox::new();
    let data = "01 place PIC 9.\n01 grid.\n  05 cell PIC X OCCURS 3.";
    let code = "ACCEPT place AT 0201 WITH AUTO REVERSE-VIDEO\nDISPLAY cell (place) AT 0301.";
    sandbox.write("fault.cbl", program("fault", data, code));
    let mut terminal = start(&sandbox, "fault.cbl");
    terminal.wait_for("_");
    terminal.press("7");
    let screen = terminal.wait_for("status 1 icanon echo done");
    assert!(
        lines(screen)[2].contains("fault.cbl"),
        "{}",
        screen.contents()
    );
    assert!(!screen.cell(2, 0).unwrap().inverse());
}

const MOTOROLA_FORM: &str = "\
0010 IDENTIFICATION DIVISION.
0020 PROGRAM-ID. FORM.
0030 DATA DIVISION.
0040 WORKING-STORAGE SECTION.
0050 01 QUESTIONS LINE IS NEXT PAGE.
0060   02 FILLER PIC X(4) LINE 2 VALUE 'PART'.
0070   02 FILLER PIC X(3) VALUE SPACES.
0080   02 FILLER PIC X(3) LINE 3 VALUE 'QTY'.
0090   02 FILLER PIC X(4) VALUE SPACES.
0100 77 PART PIC X(3).
0110 77 QTY PIC 9(4).
0120 PROCEDURE DIVISION.
0130 BEGIN.
0140     DISPLAY QUESTIONS.
0150     ACCEPT PART QTY.
0160     DISPLAY @(5,1) $E2C4 PART ' ' QTY ' ' BREAK-KEY.
0170 IDLE.
0180     IF BREAK-KEY EQUALS 'N' GO TO IDLE.
0190     STOP RUN.
";

#[test]
fn a_motorola_form_is_edited_and_control_c_is_its_break_key() {
    let sandbox = Sandbox::new();
    sandbox.write("form.cbl", MOTOROLA_FORM);
    let mut terminal = start(&sandbox, "--dialect m6800 form.cbl");
    terminal.wait_until(|screen| {
        screen.contents().contains("QTY") && screen.cursor_position() == (1, 6)
    });
    terminal.press("ABC12\r");
    let screen = terminal.wait_for("ABC 0012 N");
    assert_eq!(lines(screen)[1..3], [" PART ABC", " QTY 12"]);
    assert!(screen.cell(1, 6).unwrap().underline() && screen.cell(4, 1).unwrap().inverse());
    terminal.press("\x03");
    terminal.wait_for("status 0 icanon echo done");
}
