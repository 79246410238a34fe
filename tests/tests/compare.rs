//! `compare`, with GnuCOBOL and with recorded output.

use cobol2rs_tests::{Sandbox, example, program, run, tool};

const MONTH_END: &str = "compare src/MONTHEND.cbl src/INTEREST.cbl --files data";

fn bank() -> Sandbox {
    let sandbox = example("bank");
    let load = "data convert data/ACCOUNTS.EBC -p src/DAILY.cbl -f ACCOUNTS --encoding 037";
    sandbox
        .cobol2rs(&format!("{load} -o data/ACCOUNTS"))
        .succeeds();
    sandbox
}

#[test]
fn gnucobol_agrees_and_the_inputs_are_untouched() {
    if tool("cobc").is_none() {
        return;
    }
    let sandbox = bank();
    let before = sandbox.tree("");
    let report = sandbox
        .cobol2rs(&format!("{MONTH_END} --with cobc"))
        .succeeds();
    assert_eq!(
        report,
        "No difference between native and cobc: standard output, exit status 0, 4 files.\n"
    );
    assert!(sandbox.tree("") == before);
}

#[test]
fn a_difference_from_gnucobol_is_placed() {
    if tool("cobc").is_none() {
        return;
    }
    let sandbox = Sandbox::new();
    let code = "ACCEPT A DISPLAY A\n>>IF OTHER-WAY IS DEFINED\nMOVE 'abd' TO A MOVE 3 TO RETURN-CODE\n>>END-IF\nDISPLAY A.";
    sandbox.write("p.cbl", program("P", "01 A PIC XXX.", code));
    let arguments = "compare p.cbl --format free --with cobc --cobc-flag -DOTHER-WAY";
    let report = run(&mut sandbox.translator(arguments), b"abc\n")
        .exits(1)
        .text();
    let expected = "\
standard output: line 2, column 3
    native  \"abc\\n\"
    cobc    \"abd\\n\"
exit status: native 0, cobc 3
2 differences between native and cobc.
";
    assert_eq!(report, expected);
}

#[test]
fn a_difference_from_a_recording_names_the_record_and_field() {
    let sandbox = bank();
    let compare = |date: &str| {
        sandbox.cobol2rs(&format!(
            "{MONTH_END} --with recorded --encoding 037 --date '{date} 18:00:00'"
        ))
    };
    sandbox.write(
        "recorded/LEDGER",
        sandbox.text("recorded/LEDGER").replace('\n', "  \r\n"),
    );
    compare("2025/06/30").succeeds();

    let mut accounts = sandbox.read("recorded/ACCOUNTS");
    accounts[60 + 37] += 1;
    accounts.truncate(5 * 60);
    sandbox.write("recorded/ACCOUNTS", accounts);
    sandbox.write("recorded/status", "4\n");
    sandbox.write("recorded/EXTRA", "");
    insta::assert_snapshot!(compare("2025/07/31").exits(1).text());
}

#[test]
fn a_file_outside_the_copy_is_not_written() {
    let sandbox = bank();
    let mut command = sandbox.translator(&format!("{MONTH_END} --with recorded"));
    run(command.env("DD_LEDGER", sandbox.path("LEDGER")), b"").fails_with("outside the folder");
    assert!(!sandbox.path("LEDGER").exists());
}
