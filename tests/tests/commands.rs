//! `run`, `build`, `translate` and `check`, as a user meets them.

use std::io::Read;
use std::process::Stdio;

use cobol2rs_tests::{Sandbox, example, program, repository, run};

fn hello() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hello.cbl", program("HELLO", "", "DISPLAY 'hello'."));
    sandbox
}

#[test]
fn run_passes_on_arguments_input_and_status() {
    let sandbox = Sandbox::new();
    let code = "ACCEPT A FROM COMMAND-LINE DISPLAY A ACCEPT A DISPLAY A MOVE 7 TO RETURN-CODE.";
    sandbox.write("echo.cbl", program("ECHO", "01 A PIC X(12).", code));
    let outcome = run(
        &mut sandbox.translator("run echo.cbl -- --release x"),
        b"typed\n",
    )
    .exits(7);
    assert_eq!(outcome.text(), "--release x \ntyped       \n");
    assert_eq!(outcome.stderr, "");
    assert_eq!(sandbox.tree("").len(), 1, "run leaves nothing behind");
}

#[test]
fn builds_can_run_at_once() {
    let sandbox = hello();
    let nonce = fastrand::u64(..);
    sandbox.write(
        "new.cbl",
        program("NEW-ONE", "", &format!("DISPLAY '{nonce}'.")),
    );
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                assert_eq!(
                    sandbox.cobol2rs("run new.cbl").succeeds(),
                    format!("{nonce}\n")
                )
            });
        }
    });
}

#[test]
fn build_writes_an_executable_but_never_over_a_source() {
    let sandbox = hello();
    sandbox
        .cobol2rs("build hello.cbl -o 'new folder/hi'")
        .succeeds();
    let outcome = run(&mut sandbox.command(sandbox.path("new folder/hi")), b"");
    assert_eq!(outcome.succeeds(), "hello\n");

    let source = sandbox.read("hello.cbl");
    sandbox
        .cobol2rs("build hello.cbl -o ./hello.cbl")
        .fails_with("is an input");
    assert_eq!(sandbox.read("hello.cbl"), source);
}

#[test]
fn errors_point_into_the_source_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "bad.cbl",
        program("BAD", "01 TOTAL PIC 9.", "DISPLAY TOTLA."),
    );
    for command in ["check", "run", "build -o out", "translate -o out"] {
        let outcome = sandbox.cobol2rs(&format!("{command} bad.cbl"));
        let outcome = outcome
            .fails_with("bad.cbl:7:9")
            .fails_with("did you mean `TOTAL`?");
        assert_eq!(outcome.text(), "");
        assert!(!sandbox.path("out").exists());
    }
    sandbox
        .cobol2rs("run absent.cbl")
        .fails_with("cannot read absent.cbl");
}

#[test]
fn a_fault_names_the_line_and_item_and_flushes_files() {
    let sandbox = Sandbox::new();
    let source = "\
IDENTIFICATION DIVISION.
PROGRAM-ID. FAULTY.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
SELECT LOG ASSIGN TO 'log.txt' ORGANIZATION LINE SEQUENTIAL.
DATA DIVISION.
FILE SECTION.
FD LOG.
01 LOG-LINE PIC X(10).
WORKING-STORAGE SECTION.
01 RATES. 05 RATE PIC 9 OCCURS 3.
01 N PIC 9 VALUE 4.
PROCEDURE DIVISION.
    OPEN OUTPUT LOG
    WRITE LOG-LINE FROM 'kept'
    DISPLAY 'before'
    DISPLAY RATE (N).
";
    sandbox.write("faulty.cbl", source);
    let outcome = sandbox.cobol2rs("run faulty.cbl");
    let outcome = outcome
        .fails_with("faulty.cbl:18: error:")
        .fails_with("RATE");
    assert!(!outcome.stderr.contains("panicked"));
    assert_eq!(outcome.text(), "before\n");
    assert_eq!(sandbox.text("log.txt"), "kept\n");

    sandbox.write(
        "faulty.cbl",
        source
            .replace("OPEN OUTPUT", "OPEN INPUT")
            .replace("log.txt", "absent"),
    );
    sandbox
        .cobol2rs("run faulty.cbl")
        .fails_with("faulty.cbl:15: error: file LOG")
        .fails_with("35");
}

#[test]
fn a_closed_pipe_ends_a_program_or_a_dump_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "yes.cbl",
        program(
            "YES",
            "",
            "PERFORM 9000000 TIMES DISPLAY 'y' END-PERFORM DISPLAY 'went on' UPON SYSERR.",
        ),
    );
    sandbox.write("R.cpy", "01 R PIC X(10).\n");
    sandbox.write("r.dat", vec![b'y'; 2_000_000]);
    for arguments in ["run yes.cbl", "data dump r.dat -c R.cpy"] {
        let mut command = sandbox.translator(arguments);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 4])
            .unwrap();
        let stderr = child.wait_with_output().unwrap().stderr;
        assert_eq!(String::from_utf8_lossy(&stderr), "", "{arguments}");
    }
}

#[test]
fn copybooks_are_found_whatever_their_case_or_extension() {
    let sandbox = Sandbox::new();
    let data =
        "COPY BESIDE. COPY included. COPY 'Listed.cpy'. COPY MEMBER OF LIB. COPY USUAL. COPY MAIN.";
    sandbox.write(
        "src/main.cbl",
        program("MAIN", data, "DISPLAY A B C D E F."),
    );
    let books = [
        "src/beside.CPY",
        "inc/INCLUDED",
        "env/LISTED.CPY",
        "inc/lib/member.cob",
        "Copybooks/usual.cpy",
        "inc/main.cpy",
    ];
    for (path, name) in books.into_iter().zip('A'..) {
        sandbox.write(path, format!("01 {name} PIC X VALUE '{name}'.\n"));
    }
    let mut command = sandbox.translator("run src/main.cbl -I inc");
    assert_eq!(
        run(command.env("COBCPY", "nowhere:env"), b"").succeeds(),
        "ABCDEF\n"
    );

    let outcome = sandbox.cobol2rs("check src/main.cbl -I inc");
    outcome
        .fails_with("src/Listed.cpy")
        .fails_with("inc/Listed.cpy");
}

#[test]
fn translate_writes_the_same_bytes_from_anywhere() {
    let (one, other) = (example("bank"), example("bank"));
    one.cobol2rs("translate src -o bank").succeeds();
    let mut command = other.translator("translate --name bank -o ../elsewhere");
    run(
        command
            .current_dir(other.path("data"))
            .arg(other.path("src")),
        b"",
    )
    .succeeds();
    assert!(one.tree("bank") == other.tree("elsewhere"));
}

#[test]
fn translate_never_loses_an_edit() {
    let sandbox = hello();
    let translate = |flags: &str| sandbox.cobol2rs(&format!("translate hello.cbl -o out {flags}"));
    translate("").succeeds();
    sandbox.write("out/notes.txt", "mine");
    sandbox.write("hello.cbl", program("HELLO", "", "DISPLAY 'second'."));
    translate("").succeeds();
    assert!(sandbox.text("out/src/hello.rs").contains("second"));

    let edited = sandbox.text("out/Cargo.toml") + "# mine\n";
    sandbox.write("out/Cargo.toml", &edited);
    sandbox.write("hello.cbl", program("RENAMED", "", "DISPLAY 'third'."));
    let before = sandbox.tree("out");
    translate("")
        .fails_with("out/Cargo.toml")
        .fails_with("--force");
    assert!(sandbox.tree("out") == before);

    translate("--keep-edits").succeeds();
    assert_eq!(sandbox.text("out/Cargo.toml"), edited);
    assert!(sandbox.text("out/src/renamed.rs").contains("third"));
    assert!(!sandbox.path("out/src/hello.rs").exists());
    translate("").fails_with("out/Cargo.toml");

    translate("--force").succeeds();
    assert!(!sandbox.text("out/Cargo.toml").contains("# mine"));
    assert_eq!(sandbox.text("out/notes.txt"), "mine");
}

#[test]
fn translate_leaves_another_project_alone() {
    let sandbox = hello();
    sandbox.write("Cargo.toml", "[package]\n");
    sandbox
        .cobol2rs("translate hello.cbl -o .")
        .fails_with("Cargo.toml");
    assert_eq!(sandbox.tree("").len(), 2);
}

#[test]
fn version_1_of_the_list_of_written_files_is_read() {
    let sandbox = hello();
    sandbox.copy(&repository().join("tests/fixtures/output-1"), "out");
    sandbox.cobol2rs("translate hello.cbl -o out").succeeds();
    assert!(sandbox.text("out/src/lib.rs").contains("mod hello"));

    sandbox.write("out/.cobol2rs", "cobol2rs-output 2\n");
    sandbox
        .cobol2rs("translate hello.cbl -o out")
        .fails_with("later cobol2rs");
}

#[test]
fn missing_tools_are_explained() {
    let sandbox = hello();
    let without_tools = |arguments| {
        let mut command = sandbox.translator(arguments);
        run(command.env("PATH", "").env_remove("RUSTC"), b"")
    };
    without_tools("run hello.cbl")
        .fails_with("cargo")
        .fails_with("https://rustup.rs");
    without_tools("compare hello.cbl --with cobc").fails_with("install GnuCOBOL");
    without_tools("translate hello.cbl -o out").succeeds();
}

#[cfg(unix)]
#[test]
fn a_rejected_translation_is_owned_up_to_and_kept() {
    let sandbox = hello();
    sandbox.cobol2rs("run hello.cbl").succeeds();
    let rejecting = "#!/bin/sh\n[ \"$1\" = -vV ] && exec rustc -vV\n\
                     printf 'error[E0308]: mismatched types\\n --> src/lib.rs:1:1\\n' >&2\nexit 1\n";
    sandbox.write("script", rejecting);
    // A file that this process wrote is "busy" while any child being started holds its descriptor.
    let mut install = std::process::Command::new("install");
    install.args(["script", "rejecting"].map(|name| sandbox.path(name)));
    run(&mut install, b"").succeeds();
    sandbox.write("new.cbl", program("NEVER-BUILT", "", "GOBACK."));
    let mut command = sandbox.translator("run new.cbl");
    command
        .env("RUSTC", sandbox.path("rejecting"))
        .env("TMPDIR", sandbox.path(""));
    let outcome = run(&mut command, b"")
        .fails_with("a bug in cobol2rs")
        .fails_with("E0308");
    let (_, kept) = outcome.stderr.trim_end().split_once("kept in ").unwrap();
    assert!(sandbox.path(kept).join("Cargo.toml").exists());
}

#[test]
fn version_help_and_completions() {
    let sandbox = Sandbox::new();
    let version = format!("cobol2rs {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(sandbox.cobol2rs("--version").succeeds(), version);
    for command in [
        "",
        "run",
        "build",
        "translate",
        "check",
        "compare",
        "copybook",
        "data",
    ] {
        let help = sandbox.cobol2rs(&format!("{command} --help")).succeeds();
        assert!(help.contains("Example"), "{help}");
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = sandbox.cobol2rs(&format!("completions {shell}")).succeeds();
        assert!(script.contains("keep-edits"));
    }
}
