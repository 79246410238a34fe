//! The translator's own speed, and the build time of what it writes, on a generated program.

use std::fmt::Write;

use crate::Result;
use crate::measure::{Tools, median, timed};

const RECORD: &str = "
       01  ACCOUNT-#.
           05  A#-NUMBER         PIC 9(8).
           05  A#-NAME           PIC X(24).
           05  A#-KIND           PIC X VALUE \"S\".
               88  A#-SAVINGS    VALUE \"S\".
           05  A#-BALANCE        PIC S9(9)V99 COMP-3 VALUE #.
           05  A#-RATE           PIC S9V9(4) VALUE 0.0#.
           05  A#-MONTH          PIC S9(7)V99 COMP-3 OCCURS 12.
       01  W#-CHARGE             PIC S9(7)V99.
       01  W#-SHOWN              PIC -(8)9.99.";

const PARAGRAPHS: &str = "
      * Prices account #.
       P#-PRICE.
           IF A#-BALANCE < 0
               ADD 1 TO REJECTED
               GO TO P#-EXIT.
           MOVE # TO A#-NUMBER
           MOVE \"HOLDER #\" TO A#-NAME
           PERFORM VARYING M FROM 1 BY 1 UNTIL M > 12
               COMPUTE W#-CHARGE ROUNDED =
                   A#-BALANCE * A#-RATE / 12
               ADD W#-CHARGE TO A#-MONTH (M) TOTAL
           END-PERFORM
           EVALUATE TRUE
               WHEN A#-SAVINGS AND A#-BALANCE > 1000
                   SUBTRACT 2.50 FROM A#-BALANCE
               WHEN A#-KIND = \"C\"
                   MULTIPLY 1.02 BY A#-BALANCE ROUNDED
               WHEN OTHER
                   MOVE SPACE TO A#-KIND
           END-EVALUATE.
      * Reports it.
       P#-REPORT.
           MOVE ACCOUNT-# TO LAST-ACCOUNT
           MOVE A#-BALANCE TO W#-SHOWN
           IF W#-CHARGE > 100
               DISPLAY A#-NAME \" \" W#-SHOWN
           END-IF.
       P#-EXIT.
           EXIT.";

/// A program of about this many lines: a quarter data, a twentieth comments, the rest statements.
fn program(lines: usize) -> Result<String> {
    let count = lines / (RECORD.lines().count() + PARAGRAPHS.lines().count() - 1);
    let repeated = |text: &str| {
        (1..=count)
            .map(|number| {
                text.replace("0.0#", &format!("0.0{}", number % 999))
                    .replace('#', &number.to_string())
            })
            .collect::<String>()
    };
    let mut text = String::from(
        "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. LARGE.\n       DATA DIVISION.\n",
    );
    text +=
        "       WORKING-STORAGE SECTION.\n       01  M PIC 99.\n       01  REJECTED PIC 9(9).\n";
    text += "       01  TOTAL PIC S9(13)V99.\n       01  LAST-ACCOUNT PIC X(104).";
    write!(text, "{}\n       PROCEDURE DIVISION.", repeated(RECORD))?;
    text += &repeated("\n           PERFORM P#-PRICE THRU P#-EXIT");
    writeln!(
        text,
        "\n           DISPLAY TOTAL STOP RUN.{}",
        repeated(PARAGRAPHS)
    )?;
    Ok(text)
}

/// The median time of five runs of `translate`.
pub fn seconds_to_translate(tools: &Tools, text: &str) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("large.cbl");
    std::fs::write(&source, text)?;
    let runs = (0..5).map(|run| {
        let mut command = tools.cobol2rs();
        command.args(["translate", "-q"]).arg(&source).arg("-o");
        Ok(timed(command.arg(folder.path().join(format!("large{run}"))))?.seconds)
    });
    Ok(median(runs.collect::<Result<Vec<_>>>()?))
}

pub fn run(tools: &Tools) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("large.cbl");
    for size in [400_000, 100_000, 20_000] {
        let text = program(size)?;
        let (lines, seconds) = (text.lines().count(), seconds_to_translate(tools, &text)?);
        println!(
            "translate {lines:6} lines: {seconds:6.3} s, {:.0} lines a second",
            lines as f64 / seconds
        );
    }
    // A new comment each time keeps the build cache from answering.
    let stamp = format!("      * {:?}\n", std::time::UNIX_EPOCH.elapsed()?);
    std::fs::write(&source, stamp + &program(20_000)?)?;
    for (profile, flag) in [("debug", None), ("release", Some("--release"))] {
        let cost = timed(
            tools
                .cobol2rs()
                .arg("build")
                .arg(&source)
                .args(flag)
                .arg("-o")
                .arg(folder.path().join("large")),
        )?;
        println!("build the last in {profile}: {:.1} s", cost.seconds);
    }
    Ok(())
}
