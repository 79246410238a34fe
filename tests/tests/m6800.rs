//! Motorola's dialect on both targets, and the commands with `--target m6800`.

use cobol2rs_tests::{Sandbox, example, run, shared};

const TARGETS: [&str; 2] = ["native", "m6800"];
const PART: &str = "P100\nWIDGET\t12\t1.50\t2.50\t2\t10\t0\t031878\t5\t20\t1\t7\t14\tN\tNEW\n";

/// A folder with the sample program of the manual's Appendix B.
fn appendix_b() -> Option<Sandbox> {
    Some(Sandbox::copy_of(&shared("manuals/appendix-b")?))
}

fn with_input(sandbox: &Sandbox, arguments: &str, input: &str) -> String {
    let mut command = sandbox.translator(&format!("{arguments} --dialect m6800 -q"));
    run(&mut command, input.as_bytes()).succeeds()
}

#[test]
fn the_manuals_sample_fits_in_16_kb() {
    let Some(sandbox) = appendix_b() else { return };
    with_input(&sandbox, "build ADD.cbl --target m6800 --map map", "");
    let map = sandbox.text("map");
    let top = map
        .lines()
        .find_map(|line| line.strip_suffix("  StackTop"))
        .unwrap();
    assert!(
        usize::from_str_radix(&top[1..], 16).unwrap() < 0x2000 + 16 * 1024,
        "{top}"
    );
    assert!(
        sandbox
            .text("ADD.s19")
            .lines()
            .last()
            .unwrap()
            .starts_with("S9032000")
    );
}

#[test]
fn the_manuals_sample_marks_a_field_adds_a_part_and_finds_it_again() {
    for (first, second) in [("native", "m6800"), ("m6800", "native")] {
        let Some(sandbox) = appendix_b() else { return };
        let on = |target, input: &str| {
            with_input(&sandbox, &format!("run ADD.cbl --target {target}"), input)
        };
        let bad = PART.replace("P100", "P099").replace("1.50", "1.X");
        for input in [&bad, PART] {
            with_input(&sandbox, "compare ADD.cbl", input);
        }
        let screens = on(first, &bad);
        assert!(
            screens.contains("DATE ORDERED (MMDDYY) 031878") && screens.contains("reverse 8:17-23"),
            "{screens}"
        );
        let screens = on(first, PART);
        assert!(
            screens.contains("SUCCESSFUL") && !screens.contains("reverse"),
            "{screens}"
        );
        // Each target reads the file that the other wrote.
        for target in [first, second] {
            assert!(on(target, "P100\n").contains("ITEM ALREADY EXISTS"));
        }
        assert!(with_input(&sandbox, "compare ADD.cbl", "P100\n").contains("cycles"));
    }
}

#[test]
fn the_stockroom_is_the_same_on_both_targets_with_stock_on_file() {
    let sandbox = example("stockroom");
    with_input(
        &sandbox,
        "run stockroom.cbl --target m6800",
        &sandbox.text("stdin"),
    );
    let report = with_input(
        &sandbox,
        "compare stockroom.cbl",
        "NUT-M8\t-25\nAXLE\t2\tREAR AXLE\t310\n\n",
    );
    assert!(report.contains("The 6800 image takes"), "{report}");
}

#[test]
fn translate_writes_assembly_with_the_cobol_in_comments() {
    let sandbox = example("stockroom");
    with_input(
        &sandbox,
        "translate stockroom.cbl --target m6800 -o out --listing list",
        "",
    );
    let assembly = sandbox.text("out/stockroom.asm");
    assert!(
        assembly.contains("*   116  ADD WORTH TO TOTAL-WORTH\n"),
        "{assembly}"
    );
    assert!(
        sandbox
            .text("list")
            .contains("2000 0F            2                  SEI")
    );
}

#[test]
fn mistakes_in_the_options_and_runs_that_stop_are_explained() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "spin.cbl",
        "IDENTIFICATION DIVISION. PROGRAM-ID. SPIN.\nPROCEDURE DIVISION.\nP.\n    GO TO P.\n",
    );
    for (options, message) in [
        ("--board swtpc", "need --target m6800"),
        ("--target m6800 --rom E000", "need --board bare"),
        (
            "--target m6800 --board bare --rom 4000",
            "RAM ends at $7FFF, inside the ROM at $4000",
        ),
        (
            "--target m6800 --board bare --acia 200",
            "the ACIA at $0200 lies in",
        ),
        ("--target m6800 --map spin.cbl", "spin.cbl is an input"),
        ("--target m6800 -- argument", "takes no arguments"),
        (
            "--target m6800 --max-cycles 9000",
            "spin.cbl:4: error: stopped after 9000 cycles",
        ),
    ] {
        sandbox
            .cobol2rs(&format!("run spin.cbl {options}"))
            .fails_with(message);
    }
}

#[cfg(unix)]
mod on_a_terminal {
    use cobol2rs_tests::terminal::Terminal;

    use super::*;

    fn start(sandbox: &Sandbox, source: &str, target: &str) -> Terminal {
        // Building first keeps the wait for the compiler out of the terminal's time limit.
        with_input(
            sandbox,
            &format!("build {source} --target {target} -o built"),
            "",
        );
        let mut shell = sandbox.command("sh");
        shell.env("TRANSLATOR", cobol2rs_tests::translator());
        let script = format!(
            "\"$TRANSLATOR\" run {source} -q --dialect m6800 --target {target}; echo \"status $?\""
        );
        Terminal::start(&shell, &script)
    }

    #[test]
    fn the_manuals_sample_is_typed_in() {
        for target in TARGETS {
            let Some(sandbox) = appendix_b() else { return };
            let mut terminal = start(&sandbox, "ADD.cbl", target);
            terminal.wait_until(|screen| {
                screen.contents().contains("ITEM NUMBER") && screen.cursor_position() == (1, 14)
            });
            terminal.press("P100\r");
            terminal.wait_until(|screen| {
                screen.contents().contains("COMMENT") && screen.cursor_position() == (5, 17)
            });
            terminal.press("WIDGET\t12\t1.X\r");
            let screen = terminal.wait_for("status 0");
            let row = screen
                .rows(0, 80)
                .position(|row| row.starts_with(" COST"))
                .unwrap() as u16;
            assert!(
                screen.cell(row, 16).unwrap().inverse() && !screen.cell(row, 25).unwrap().inverse()
            );

            let mut terminal = start(&sandbox, "ADD.cbl", target);
            terminal.wait_until(|screen| {
                screen.contents().contains("ITEM NUMBER") && screen.cursor_position() == (1, 14)
            });
            terminal.press("P100\r");
            terminal.wait_until(|screen| {
                screen.contents().contains("ITEM ALREADY EXISTS")
                    && screen.cursor_position() == (1, 14)
            });
            terminal.press("\x03");
            terminal.wait_for("status 130");
        }
    }

    #[test]
    fn a_booking_is_typed_marked_and_corrected() {
        for target in TARGETS {
            let sandbox = example("stockroom");
            let mut terminal = start(&sandbox, "stockroom.cbl", target);
            let shows = |text: &'static str| {
                move |screen: &vt100::Screen| {
                    screen.contents().contains(text) && screen.cursor_position() == (4, 14)
                }
            };
            terminal.wait_until(shows("UNIT PRICE"));
            terminal.press("NUT\t1O\tHEX NUT\t.04\r");
            assert!(
                terminal
                    .wait_until(shows("NOT A QUANTITY"))
                    .cell(6, 14)
                    .unwrap()
                    .inverse()
            );
            terminal.press("\t10\r");
            terminal.wait_until(shows("NOW IN STOCK:       10"));
            terminal.press("\r");
            terminal.wait_for("status 0");
            assert!(sandbox.text("PRINTER").contains("$0.40"));
        }
    }
}
