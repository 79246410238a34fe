//! `check` and `translate` on a whole code base.

use cobol2rs_tests::{Sandbox, difference, program, repository, run, tool, updating};

const TANGLE: &str = "\
A. IF N = 1 GO TO C.
B. ADD 1 TO N IF N > 5 STOP RUN.
C. ADD 2 TO N IF N < 9 GO TO B. STOP RUN.
DEAD. DISPLAY 'never'.";

fn code_base() -> Sandbox {
    let sandbox = Sandbox::new();
    let sql = "EXEC SQL COMMIT END-EXEC.";
    let main = "CALL 'TANGLE' CALL 'ORDERS' CALL 'LOST' DISPLAY FUNCTION TWO.";
    let main = program("MAIN", "COPY SHARED. COPY FIELDS.", main).replace(
        "DATA DIVISION.",
        "ENVIRONMENT DIVISION. CONFIGURATION SECTION. REPOSITORY. FUNCTION TWO.\nDATA DIVISION.",
    );
    sandbox.write("app/batch/main.cbl", main);
    sandbox.write(
        "app/batch/TANGLE",
        program("TANGLE", "01 N PIC 99.", TANGLE),
    );
    sandbox.write(
        "app/batch/two.cob",
        "IDENTIFICATION DIVISION. FUNCTION-ID. TWO.\nDATA DIVISION. LINKAGE SECTION. 01 R PIC 9.\n\
         PROCEDURE DIVISION RETURNING R. MOVE 2 TO R.\nEND FUNCTION TWO.\n",
    );
    sandbox.write("app/books/shared.cpy", "01 SHARED-ITEM PIC X.\n");
    sandbox.write("app/books/fields.cbl", "01 FIELD-ITEM PIC X.\n");
    sandbox.write("app/online/orders.cbl", program("ORDERS", "", sql));
    sandbox.write(
        "app/online/stock.CBL",
        program("STOCK", "COPY ABSENT.", sql),
    );
    sandbox.write("app/README", "Nothing to see.\n");
    sandbox
}

#[test]
fn the_text_report_ranks_blockers() {
    insta::assert_snapshot!(code_base().cobol2rs("check app").exits(1).text());
}

#[test]
fn the_json_report_is_version_1() {
    let json = code_base().cobol2rs("check app --json").exits(1).stdout;
    let fixture = repository().join("tests/fixtures/check-1.json");
    if updating() {
        std::fs::write(&fixture, &json).unwrap();
    }
    if let Some(difference) = difference(&std::fs::read(fixture).unwrap(), &json) {
        panic!("{difference}");
    }
}

#[cfg(unix)]
#[test]
fn a_bad_file_stops_nothing() {
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(2);
    sandbox.write(
        "a-noise.cbl",
        Vec::from_iter((0..20_000).map(|_| random.u8(..))),
    );
    sandbox.write("b-empty.cbl", "");
    std::os::unix::fs::symlink("nowhere", sandbox.path("c-broken.cbl")).unwrap();
    std::os::unix::fs::symlink(".", sandbox.path("d-loop")).unwrap();
    sandbox.write("e-good.cbl", program("GOOD", "", "GOBACK."));
    let report = sandbox.cobol2rs("check .").exits(1).text();
    assert!(
        report.contains("1 of 4 sources can be translated"),
        "{report}"
    );
}

#[test]
fn translate_stops_at_blocked_sources_unless_told_to_skip_them() {
    let sandbox = code_base();
    sandbox
        .cobol2rs("translate app -o out")
        .fails_with("orders.cbl")
        .fails_with("--skip-blocked");
    assert!(!sandbox.path("out").exists());
    sandbox
        .cobol2rs("translate app -o out --skip-blocked")
        .succeeds();
    let manifest = sandbox.text("out/Cargo.toml");
    assert_eq!(manifest.matches("[[bin]]").count(), 1, "{manifest}");
    assert!(sandbox.path("out/src/tangle.rs").exists());
}

#[cfg(unix)]
#[test]
fn markup_in_names_and_messages_stays_text_in_a_browser() {
    let sandbox = code_base();
    let markup = "</td></svg><b id=x>&amp;";
    let calls = format!("CALL '{markup}' CALL 'MAIN'.");
    sandbox.write(
        "app/<b id=x>\".cbl",
        program("'<b id=x>'", &format!("COPY '{markup}'."), &calls),
    );
    sandbox.cobol2rs("check app --html report.html").exits(1);
    assert!(!sandbox.text("report.html").contains("<b id"));

    let Some(chromium) = tool("chromium") else {
        return;
    };
    let mut browser = sandbox.command(chromium);
    browser
        .args("--headless --disable-gpu --disable-quic --no-first-run --disable-sync".split(' '));
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--dump-dom",
    ]);
    if std::os::unix::fs::MetadataExt::uid(&sandbox.path("").metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!(
        "--user-data-dir={}",
        sandbox.path("profile").display()
    ));
    let dom = run(browser.arg(sandbox.path("report.html")), b"").succeeds();
    assert!(!dom.contains("<b id"));
    assert!(
        dom.contains("missing callee: &lt;/td&gt;&lt;/svg&gt;&lt;b id=x&gt;&amp;amp;"),
        "{dom}"
    );
    assert_eq!(dom.matches("<tr id=\"source-").count(), 6);
    assert_eq!(dom.matches("<rect ").count(), 6);
}
