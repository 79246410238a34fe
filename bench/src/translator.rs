//! The translator's own speed, and the build time of what it writes, on a generated program.

use std::fmt::Write;

use crate::Result;
use crate::measure::{Tools, median, timed};

const ROUNDS: usize = 7;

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

/// Rounds of `translate` on each text in turn, so that all see the machine at one speed.
pub fn seconds_to_translate(tools: &Tools, texts: &[String]) -> Result<Vec<Vec<f64>>> {
    let translate = |text: &String| {
        let folder = tempfile::tempdir()?;
        let source = folder.path().join("large.cbl");
        std::fs::write(&source, text)?;
        let mut command = tools.cobol2rs();
        command.args(["translate", "-q"]).arg(&source).arg("-o");
        Ok(timed(command.arg(folder.path().join("large")))?.seconds)
    };
    (0..ROUNDS)
        .map(|_| texts.iter().map(translate).collect())
        .collect()
}

pub fn run(tools: &Tools) -> Result<()> {
    let texts = [program(20_000)?, program(100_000)?, program(400_000)?];
    let rounds = seconds_to_translate(tools, &texts)?;
    for (place, text) in texts.iter().enumerate() {
        let lines = text.lines().count();
        let rates = rounds.iter().map(|round| lines as f64 / round[place]);
        println!(
            "translate {lines:6} lines: {:.0} lines a second, and {:.0} at the slowest",
            median(rates.clone()),
            rates.fold(f64::MAX, f64::min)
        );
    }
    let folder = tempfile::tempdir()?;
    let source = folder.path().join("large.cbl");
    // A new comment each time keeps the build cache from answering.
    let stamp = format!("      * {:?}\n", std::time::UNIX_EPOCH.elapsed()?);
    std::fs::write(&source, stamp + &texts[0])?;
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
        println!("build the first in {profile}: {:.1} s", cost.seconds);
    }
    Ok(())
}
