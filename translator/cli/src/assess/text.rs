//! The assessment for a terminal.

use std::fmt::Write;

use super::Report;
use crate::command::counted;

/// How many errors of one source are listed.
const ERRORS: usize = 3;

pub fn render(report: &Report) -> String {
    let mut text = String::from("status    lines  statements  source\n");
    for source in &report.sources {
        let status = if source.translatable { "ok" } else { "blocked" };
        let (lines, statements) = (source.lines, source.statements());
        let _ = write!(
            text,
            "{status:7} {lines:7} {statements:11}  {}",
            source.path.display()
        );
        if !source.programs.is_empty() {
            let _ = write!(text, " ({})", source.names());
        }
        text.push('\n');

        let (errors, warnings): (Vec<_>, Vec<_>) =
            source.diagnostics.iter().partition(|it| it.is_error());
        let mut details: Vec<_> = errors.iter().take(ERRORS).map(|it| it.line()).collect();
        if errors.len() > ERRORS {
            details.push(counted(errors.len() - ERRORS, "more error"));
        }
        details.extend((!warnings.is_empty()).then(|| counted(warnings.len(), "warning")));
        for detail in details.into_iter().chain(source.findings()) {
            let _ = writeln!(text, "{:8}{detail}", "");
        }
    }
    if !report.blockers.is_empty() {
        text += "\nstops  alone  blocker\n";
    }
    for blocker in &report.blockers {
        let (stops, alone) = (blocker.sources.len(), blocker.only_cause_in);
        let _ = writeln!(text, "{stops:5} {alone:6}  {}", blocker.cause);
    }
    text + "\n" + &report.headline() + "\n"
}
