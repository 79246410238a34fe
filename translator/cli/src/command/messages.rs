//! What the commands say on standard error.

use std::io::{self, IsTerminal, Write};

use anyhow::{Result, bail};
use cobol2rs_syntax::{Diagnostic, SourceMap};

/// More errors, or more warnings, than anyone reads.
const SHOWN: usize = 200;

fn in_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}

/// Keeps control characters in a user's text away from the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

fn say(label: &str, colour: u8, message: &str) {
    let message = printable(message.trim_end());
    let _ = if in_colour() {
        writeln!(io::stderr(), "\x1b[1;{colour}m{label}\x1b[0m: {message}")
    } else {
        writeln!(io::stderr(), "{label}: {message}")
    };
}

pub fn error(message: &str) {
    say("error", 91, message);
}

pub fn warning(message: &str) {
    say("warning", 93, message);
}

/// Progress, for a person at a terminal only.
pub fn note(message: &str) {
    if io::stderr().is_terminal() {
        say("note", 92, message);
    }
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Prints diagnostics, and fails if one is an error. `quiet` leaves warnings out.
pub fn diagnose(diagnostics: &[Diagnostic], sources: &SourceMap, quiet: bool) -> Result<()> {
    let (mut errors, mut warnings) = (0, 0);
    for diagnostic in diagnostics.iter().filter(|it| it.is_error() || !quiet) {
        let count = if diagnostic.is_error() {
            &mut errors
        } else {
            &mut warnings
        };
        *count += 1;
        if *count <= SHOWN {
            let text = diagnostic.render(sources, in_colour());
            let _ = writeln!(io::stderr(), "{text}\n");
        }
    }
    if warnings > SHOWN {
        warning(&format!("{} more warnings are not shown", warnings - SHOWN));
    }
    match errors {
        0 => Ok(()),
        1..=SHOWN => bail!("stopped by {}", counted(errors, "error")),
        _ => bail!("stopped by {errors} errors, of which the first {SHOWN} are shown"),
    }
}
