//! What a user reads when a source is wrong.

use cobol2rs_syntax::{Dialect, NoCopybooks};
use insta::assert_snapshot;

use crate::{messages, program, read, statements};

#[test]
fn one_run_reports_every_error() {
    assert_snapshot!(messages(program(
        "01 A PIC X VALU 1.\n01 B PIC.\n55 C PIC X.\n01 D VALUE X'ABC'.\n01 E PIC X SOURCE A.\n01 TO PIC X.",
        "\
MOVE A B.
DISPLAY A
MOEV A TO B.
IF A = THEN EXIT END-IF.
COMPUTE A = (B + 1.
MOVE T (1 +) TO A.
ADD 1 TO 2.
DISPLAY 'open.
.
IF A EXIT. END-IF.
PERFORM 2 TIMES EXIT.
COMPUTE A ROUNDED MODE UPWARD = 1.
DISPLAY A ? B.
END PROGRAM Q."
    )));
}

#[test]
fn clear_intent_gets_a_warning() {
    assert_snapshot!(messages(
        "       PROGRAM-ID. P
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 A PIC X
       01 B PIC X.
      * comment
       PROCEDURE DIVISION.
       FIRST-STEP
           MOVE A TO B
       SECOND-STEP.
           GOBACK"
    ));
}

#[test]
fn an_unsupported_feature_is_named_once_and_the_rest_is_read() {
    let source = program(
        "EXEC SQL INCLUDE SQLCA END-EXEC.\nEXEC SQL INCLUDE ROW END-EXEC.\n01 N PIC N(5).\n01 O USAGE OBJECT REFERENCE.",
        "\
EXEC SQL SELECT A -- it's a comment
  FROM T END-EXEC
IF A EXEC CICS RETURN END-EXEC END-IF
JSON GENERATE A FROM B ON EXCEPTION EXIT END-JSON
XML PARSE A PROCESSING PROCEDURE P END-XML
INVOKE O 'new'
FETCH FIRST R AT END EXIT.
SEND C FROM A
GOBACK.",
    );
    let (unit, messages) = read(source, Dialect::Gnu, &mut [("ROW", "01 ROW PIC X.")]);
    assert_eq!(
        (
            unit.programs[0].data.working_storage.len(),
            statements(&unit).len()
        ),
        (3, 8)
    );
    assert!(unit.names_may_be_missing);
    assert_snapshot!(messages);
}

#[test]
fn the_database_entries_of_openvms_need_the_dbms() {
    let source = "PROGRAM-ID. P.\nDATA DIVISION.\nSUB-SCHEMA SECTION.\nDB S WITHIN T FOR 'D'.\nLD K LIMIT IS 5.\nWORKING-STORAGE SECTION.\nCOPY 'R' FROM DICTIONARY.";
    assert_snapshot!(read(source, Dialect::Vsi, &mut NoCopybooks).1);
}

#[test]
fn a_dialect_that_would_help_is_named() {
    let source = program(
        "01 F LINE IS NEXT PAGE.\n01 H PIC X VALUE $FF.",
        "ADD A, B.\nMOVE A TO B ON SIZE ERROR EXIT.\nDISPLAY @(1,2).\nMOVE DATE TO A.",
    );
    assert_eq!(read(&source, Dialect::M6800, &mut NoCopybooks).1, "");
    assert_snapshot!(messages(source));
}

#[test]
fn copybooks() {
    let mut books = [
        ("OUTER", "COPY INNER."),
        ("INNER", "01 A PIC X OCCURS.\nCOPY OUTER."),
    ];
    assert_snapshot!(
        read(
            program("COPY ABSENT.\nCOPY OUTER.\nCOPY INNER REPLACING A.", ""),
            Dialect::Gnu,
            &mut books
        )
        .1
    );
}

#[test]
fn a_file_that_is_no_program() {
    assert_snapshot!(
        [&b""[..], b"01 A PIC X.", b"\x1b[2J\xff"]
            .map(messages)
            .concat()
    );
}
