//! The tree that each construct makes.

use cobol2rs_syntax::{Dialect, NoCopybooks};
use insta::assert_snapshot;

use crate::{clean, outline, program, read, statements};

/// Each line as a sentence, with its statements.
fn sentences(dialect: Dialect, data: &str, lines: &str) -> String {
    let show = |line: &str| {
        let (unit, messages) = read(
            program(data, &format!("{line}.")),
            dialect,
            &mut NoCopybooks,
        );
        let trees: String = statements(&unit)
            .iter()
            .map(|it| format!("    {}\n", outline(it)))
            .collect();
        format!("{line}\n{trees}{messages}")
    };
    lines.trim().lines().map(str::trim).map(show).collect()
}

#[test]
fn operands_and_conditions() {
    assert_snapshot!(sentences(
        Dialect::Gnu,
        "",
        r#"
        COMPUTE A ROUNDED MODE NEAREST-EVEN B = - C ** 2 ** 3 + D / (E - 1) * .5
        COMPUTE A=B*(C+1) -1.5E+3
        MOVE T OF G (I + 1, J -1) (2:N - 1) TO U (I+1,2) V (3:)
        MOVE FUNCTION MAX (A, -B, (C + 1) 2 T (ALL)) TO X
        MOVE FUNCTION TRIM (A TRAILING) (1:2) TO X
        DISPLAY 'it''s' "a" & X"0A" Z"z" H"FF" ALL "-" LENGTH OF A
        IF A = 1 OR 2 AND NOT < 3 OR NOT B CONTINUE
        IF NOT (A + 1) * 2 IS GREATER THAN OR EQUAL TO B AND (C OR D NOT NUMERIC) CONTINUE
        IF A NOT = (1 AND 2) OR B IS NOT ZERO OR C IS HEX-DIGIT OR D <> ZERO CONTINUE
        EVALUATE A ALSO TRUE WHEN NOT 1 THRU 5 ALSO B WHEN > 9 ALSO ANY EXIT WHEN OTHER GOBACK
    "#
    ));
}

#[test]
fn nesting() {
    assert_snapshot!(sentences(
        Dialect::Gnu,
        "",
        r#"
        IF A IF B EXIT ELSE GOBACK ELSE NEXT SENTENCE
        IF A THEN READ F AT END EXIT NOT AT END GOBACK ELSE CONTINUE END-IF STOP RUN
        ADD 1 TO A ON SIZE ERROR ADD 1 TO B END-ADD NOT SIZE ERROR EXIT END-ADD GOBACK
        CALL "X" ON EXCEPTION DISPLAY "no" NOT ON EXCEPTION DISPLAY "yes" END-CALL
        EVALUATE A WHEN 1 SEARCH T AT END EXIT WHEN B GOBACK END-SEARCH WHEN 2 CONTINUE
        PERFORM UNTIL EXIT EXIT PERFORM CYCLE END-PERFORM PERFORM 10 THRU 20 OF S 3 TIMES
        PERFORM N TIMES PERFORM P END-PERFORM
        PERFORM P WITH TEST AFTER VARYING I FROM 1 BY -1 UNTIL I < 0 AFTER J FROM 1 UNTIL J > 2
    "#
    ));
}

#[test]
fn a_not_phrase_pairs_with_the_open_phrase_by_the_standard() {
    let source = program(
        "",
        "COMPUTE A = 1 SIZE ERROR ADD 1 TO B NOT SIZE ERROR EXIT END-COMPUTE.",
    );
    let handlers = |dialect| {
        statements(&read(&source, dialect, &mut NoCopybooks).0)[0]
            .handlers
            .len()
    };
    assert_eq!((handlers(Dialect::Ibm), handlers(Dialect::Gnu)), (2, 1));
}

#[test]
fn verbs() {
    assert_snapshot!(sentences(
        Dialect::Gnu,
        "",
        r#"
        DIVIDE 2 INTO A GIVING B ROUNDED REMAINDER C ADD A TO 1 GIVING B
        INSPECT A TALLYING N FOR ALL "a" "b" BEFORE INITIAL "." M FOR CHARACTERS REPLACING FIRST B BY C
        STRING A B DELIMITED BY SPACE C INTO D WITH POINTER P
        UNSTRING A DELIMITED BY ALL SPACE OR "," INTO B DELIMITER IN C COUNT IN D E TALLYING IN N
        INITIALIZE A WITH FILLER ALL TO VALUE THEN REPLACING NUMERIC DATA BY 1 THEN TO DEFAULT
        CALL P USING A BY CONTENT "b" C BY VALUE 1 BY REFERENCE OMITTED GIVING R
        SET ADDRESS OF A TO NULL SET S T TO ON U TO OFF SET P TO ENTRY "X" SET C TO FALSE
        SET ENVIRONMENT "A" TO "B" ALLOCATE 2 * N CHARACTERS INITIALIZED RETURNING P FREE P
        OPEN INPUT A B WITH NO REWIND I-O SHARING WITH READ ONLY C CLOSE A REEL FOR REMOVAL B WITH LOCK
        READ F PREVIOUS RECORD INTO A WITH NO LOCK START F KEY IS NOT < K WRITE R BEFORE 2 LINES AT EOP EXIT
        SORT S ON DESCENDING KEY A B ASCENDING C WITH DUPLICATES INPUT PROCEDURE P THRU Q GIVING F SORT T ASCENDING
        ACCEPT A FROM DATE YYYYMMDD ACCEPT B FROM ESCAPE KEY ACCEPT C FROM ENVIRONMENT "X" ON EXCEPTION EXIT
        DISPLAY A AT 0101 WITH BLINK B LINE 2 COL PLUS 3 ERASE TO END OF LINE FOREGROUND-COLOR IS 2
        DISPLAY A WITH CONVERSION UPON SYSERR WITH NO ADVANCING STOP RUN WITH ERROR STATUS
        DISPLAY (1, C) A MODE IS BLOCK ACCEPT (2, 3) B SET C TO TRUE D TO TRUE
        EXAMINE A TALLYING UNTIL FIRST "." REPLACING BY "0" READY TRACE EXHIBIT NAMED A
    "#
    ));
}

#[test]
fn motorola() {
    assert_snapshot!(sentences(
        Dialect::M6800,
        "",
        "
        ADD 500, A ROUNDED; MOVE DATE TO B; ON SIZE ERROR STOP RUN
        IF A EQUALS $FF THEN DISPLAY @(R(X),2) $8085, B THEN ACCEPT A, B
        CLOSE F WITH DELETE
    "
    ));
}

#[test]
fn a_word_is_reserved_only_where_it_must_be() {
    let data =
        "01 STATUS. 05 COL PIC 9. 05 LENGTH PIC 9. 05 DATE PIC 9(6). 05 FREE PIC 9. 05 SIZE PIC 9.";
    assert_snapshot!(sentences(
        Dialect::Gnu,
        data,
        "
        DISPLAY COL LENGTH OF STATUS ACCEPT DATE FROM DATE
        ADD SIZE TO FREE ON SIZE ERROR MOVE FUNCTION LENGTH (COL) TO SIZE
        PERFORM START THRU COMMIT. START. GO TO MENU TEST DEPENDING COL. MENU. TEST. COMMIT. EXIT
        PERFORM INITIALIZE THRU END-READ. INITIALIZE. INITIALIZE COL READ F END-READ. END-READ. CONTINUE
    "
    ));
}

#[test]
fn entries() {
    let unit = clean(
        r#"
PROGRAM-ID. "Mixed" AS "other" IS INITIAL.
ENVIRONMENT DIVISION.
CONFIGURATION SECTION.
OBJECT-COMPUTER. X PROGRAM COLLATING SEQUENCE IS A.
SPECIAL-NAMES. SYMBOLIC CHARACTERS BEL NL ARE 8 11 SYSERR IS ERRORS. SWITCH 1 ON STATUS IS LIT
    ALPHABET A IS "A" THRU "Z" 1 ALSO 2 CRT STATUS IS K DECIMAL-POINT IS COMMA.
REPOSITORY. FUNCTION ALL INTRINSIC FUNCTION MINE.
FILE-CONTROL. SELECT OPTIONAL F ASSIGN TO DISK "f" RESERVE 2 ALTERNATE AREAS INDEXED
    RECORD KEY IS K = A B WITH DUPLICATES DESCENDING FILE STATUS IS STATUS.
DATA DIVISION.
FILE SECTION.
FD F BLOCK CONTAINS 0 RECORDS RECORD IS VARYING IN SIZE FROM 1 TO 9 DEPENDING ON N
    LINAGE IS 60 LINES WITH FOOTING AT 50 LINES AT TOP 2 VALUE OF ID IS "x".
01 R PIC $$.$$9,99-.
WORKING-STORAGE SECTION.
78 N VALUE 2 * (3 + 1,5).
01 T EXTERNAL.
   05 OCCURS 1 TO N TIMES DEPENDING ON D ASCENDING KEY IS K INDEXED BY I BINARY-LONG UNSIGNED.
   05 COMP-3 PIC S9(N)V9 SIGN IS LEADING SEPARATE CHARACTER VALUE EXTERNAL SS$_NORMAL.
      88 C VALUES ARE 1 THRU 3, 5 WHEN SET TO FALSE IS 0.
REPORT SECTION.
RD REP CONTROLS ARE FINAL K PAGE LIMIT IS 60 LINES FIRST DETAIL 5.
01 TYPE CF K LINE 3 ON NEXT PAGE NEXT GROUP PLUS 1.
   05 COLUMN 2 PIC 9 SUM A B UPON D RESET ON FINAL.
SCREEN SECTION.
01 S BLANK SCREEN.
   05 LINE + 1 COL 2 "Name" HIGHLIGHT.
   05 COLUMN PLUS PIC X TO A AUTO PROMPT.
"#,
    );
    let program = &unit.programs[0];
    assert_eq!(
        (program.external_name.as_str(), program.is_initial),
        ("other", true)
    );
    let (environment, data) = (&program.environment, &program.data);
    let lines = (environment.special_names.iter().map(outline))
        .chain([
            outline(&environment.collating_sequence),
            outline(&environment.repository),
            outline(&environment.selects),
        ])
        .chain([outline(&data.files), outline(&data.reports)])
        .chain(
            data.working_storage
                .iter()
                .chain(&data.screens)
                .map(outline),
        );
    assert_snapshot!(lines.collect::<Vec<_>>().join("\n"));
}

#[test]
fn comments_go_to_what_follows_or_to_their_own_line() {
    let unit = clean(
        "\
*> header
PROGRAM-ID. P.
AUTHOR. O'Brien, who did not
   COPY any of this.
DATA DIVISION.
WORKING-STORAGE SECTION.
*> before A
01 A PIC X. *> beside A
01 B PIC X.
PROCEDURE DIVISION.
*> before MAIN
MAIN.
    IF A = B *> beside IF
        *> before EXIT
        EXIT
    END-IF
    GOBACK. *> beside GOBACK
*> last
",
    );
    assert_snapshot!(outline(&unit));
}

#[test]
fn programs_nest_or_follow_each_other() {
    let unit = clean(
        "PROGRAM-ID. A.\nPROGRAM-ID. B COMMON.\nEND PROGRAM B.\nEND PROGRAM A.\nID DIVISION.\nFUNCTION-ID. C.\n",
    );
    let shape: Vec<_> = unit
        .programs
        .iter()
        .map(|it| (it.name.text.as_str(), it.nested.len(), it.is_function))
        .collect();
    assert_eq!(shape, [("A", 1, false), ("C", 0, true)]);
}
