//! Snapshots of the diagnostics: every error of a program, in one run.

use cobol2rs_model::Dialect;

use crate::{lowered, program};

fn rendered(dialect: Dialect, source: &str) -> String {
    let (lowered, sources) = lowered(dialect, source);
    let messages: Vec<_> = lowered
        .diagnostics
        .iter()
        .map(|it| it.render(&sources, false))
        .collect();
    messages.join("\n\n")
}

#[test]
fn names() {
    let data = "
01 CUSTOMER.
   05 BALANCE PIC 9(5).
      88 IN-CREDIT VALUE 1 THRU 99999.
01 SUPPLIER.
   05 BALANCE PIC 9(5).";
    let procedure = "
FIRST-STEP.
    DISPLAY CUSTOMRE
    DISPLAY BALANCE
    DISPLAY CUSTOMER OF SUPPLIER
    DISPLAY IN-CREDIT
    DISPLAY CURRENT-DATE
    DISPLAY FUNCTION UPPERCASE (CUSTOMER)
    SET IN-CREDIT TO FALSE
    PERFORM FRIST-STEP
    ALTER FIRST-STEP TO FIRST-STEP
    CALL 'SAMPLES'
    CALL 'LIB$SIGNAL'.
PROGRAM-ID. INNER. PROCEDURE DIVISION.
    DISPLAY SUPPLIER.
END PROGRAM INNER.
END PROGRAM SAMPLE.";
    insta::assert_snapshot!(rendered(Dialect::Gnu, &program(data, procedure)));
}

#[test]
fn data_descriptions() {
    let data = "
01 BAD-PICTURE PIC 9S9.
01 NO-PICTURE.
01 NOT-NUMERIC PIC X COMP-3.
01 UNSIGNED-ITEM PIC 9 VALUE -1.
01 PARENT PIC X.
   05 CHILD PIC X.
01 HUGE.
   05 ROW OCCURS 100000.
      10 CELL PIC X OCCURS 100000.
01 VIEWS.
   05 ONE PIC X.
   05 TWO PIC X.
   05 THREE REDEFINES ONE PIC X.
   05 LIST PIC X OCCURS 1 TO 5 DEPENDING ON TWO.
66 BACKWARDS RENAMES TWO THRU ONE.
01 UNTYPED USAGE NO-SUCH-TYPE.";
    let uses = " MOVE BAD-PICTURE TO NO-PICTURE UNTYPED BACKWARDS.";
    insta::assert_snapshot!(rendered(Dialect::Gnu, &program(data, uses)));
}

#[test]
fn oddities_are_warnings() {
    let data = "
01 UNEVEN.
   10 DEEP PIC X.
   05 SHALLOW PIC X.
   05 WIDER REDEFINES SHALLOW PIC XX.
   05 CHAINED REDEFINES WIDER PIC X VALUE 'v'.
   05 RANGED PIC X OCCURS 1 TO 3.
01 CUT-TEXT PIC X VALUE 'long'.
01 CUT-NUMBER PIC 9 VALUE 12.";
    insta::assert_snapshot!(rendered(
        Dialect::Gnu,
        &program(data, " MOVE SPACES TO CUT-NUMBER.")
    ));
}

#[test]
fn operands() {
    let data = "
01 NAME-TEXT PIC X(8).
01 PRICE PIC 9V99.
01 SHOWN PIC Z9.
01 LIST.
   05 CELL PIC X OCCURS 3.";
    let procedure = "
    ADD NAME-TEXT TO SHOWN
    MOVE PRICE TO NAME-TEXT
    DISPLAY CELL CELL (4) CELL (PRICE)
    DISPLAY NAME-TEXT (9:1) NAME-TEXT (5:5)
    DISPLAY FUNCTION MOD (1)
    INSPECT NAME-TEXT REPLACING ALL 'ab' BY 'c'
    IF PRICE CONTINUE END-IF
    EVALUATE PRICE WHEN 1 ALSO 2 CONTINUE END-EVALUATE
    SEARCH CELL WHEN PRICE = 1 CONTINUE END-SEARCH
    EXIT PERFORM.";
    insta::assert_snapshot!(rendered(Dialect::Gnu, &program(data, procedure)));
}

#[test]
fn files() {
    let source = "PROGRAM-ID. SAMPLE. ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
    SELECT UNDESCRIBED ASSIGN 'a'.
    SELECT KEYLESS ASSIGN 'b' INDEXED.
    SELECT PLAIN ASSIGN 'c'.
    SELECT KEYED ASSIGN 'd' INDEXED RECORD KEY CODE-A.
DATA DIVISION. FILE SECTION.
FD KEYLESS. 01 KEYLESS-RECORD PIC X.
FD PLAIN. 01 PLAIN-RECORD PIC X.
FD KEYED. 01 KEYED-RECORD. 05 CODE-A PIC X. 05 CODE-B PIC X.
PROCEDURE DIVISION.
    OPEN INPUT UNDESCRIBED KEYLESS
    DELETE PLAIN
    WRITE CODE-A
    WRITE PLAIN-RECORD AT END-OF-PAGE CONTINUE END-WRITE
    RELEASE PLAIN-RECORD
    START KEYED KEY > CODE-B.";
    insta::assert_snapshot!(rendered(Dialect::Gnu, source));
}

#[test]
fn dialects() {
    let sliding = "
01 N PIC 9.
01 R.
   05 CELL PIC X OCCURS 1 TO 5 DEPENDING ON N.
   05 TAIL PIC X.";
    let form = "
01 FORM.
   02 FILLER PIC X LINE 25 VALUE 'A'.
   02 FILLER PIC X COLUMN 1 VALUE 'B'.";
    let messages = [
        rendered(Dialect::Gnu, &program(sliding, "")),
        rendered(Dialect::Ibm, &program(sliding, "")),
        rendered(
            Dialect::Vsi,
            &program("\n01 N PIC 9 VALUE EXTERNAL SS$_NORMAL.", ""),
        ),
        rendered(Dialect::M6800, &program(form, "\nMOVE 'Y' TO BREAK-KEY.")),
    ];
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn types_that_multiply_meet_a_limit() {
    let mut data = "\n01 T0 TYPEDEF PIC X.".to_owned();
    for level in 1..=200 {
        data += &format!("\n01 T{level} TYPEDEF. 05 USAGE T{}.", level - 1);
    }
    let message = rendered(Dialect::Mf, &program(&(data + "\n01 DEEP USAGE T200."), ""));
    assert!(
        message.contains("data is limited to 100 levels"),
        "{message}"
    );
}
