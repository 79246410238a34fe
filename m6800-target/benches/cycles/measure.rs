//! The cycles and bytes of one statement.

use cobol2rs_m6800::Board;

use crate::support::{Bench, compile, program};

/// Runs a program twice, once with a switch that skips the statement, and takes the difference.
/// The bytes are the statement's own code, without the constants and routines that it shares.
pub fn measure(data: &str, statement: &str) -> (u64, u16) {
    let declarations = format!(
        "ENVIRONMENT DIVISION. CONFIGURATION SECTION. SPECIAL-NAMES. SWITCH-1 ON STATUS IS SKIPPING.
         DATA DIVISION. WORKING-STORAGE SECTION. {data}"
    );
    let procedures = format!(
        "IF SKIPPING GO TO BEYOND.\nMEASURED. {statement}.\nBEYOND. STOP RUN.\nIDLE. EXIT."
    );
    let compiled = compile(&program(&declarations, &procedures), Board::Exorciser);
    let [with, without] = [false, true].map(|switches_on| {
        let run = Bench {
            switches_on,
            ..Bench::default()
        }
        .run(&compiled);
        assert!(run.ending.is_ok(), "{}", compiled.describe(&run));
        run.cycles
    });
    let at = |label| compiled.image.object().symbol(label).unwrap();
    (with - without, at("BEYOND") - at("MEASURED"))
}
