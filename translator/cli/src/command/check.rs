//! `check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use super::build::refuse_input;
use super::messages::printable;
use super::options::Language;
use crate::{assess, project};

/// Report errors and warnings; for folders, assess the whole code base
#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 1 if anything cannot be translated.

Examples:
  cobol2rs check payroll.cbl tax.cbl
  cobol2rs check src --html report.html")]
pub struct Check {
    /// Sources, which are checked together; or folders, whose sources are checked one by one
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the assessment as JSON
    #[arg(long)]
    json: bool,
    /// Also write the assessment as a page, with the call graph
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    language: Language,
}

impl Check {
    pub fn execute(self) -> Result<ExitCode> {
        if !self.json && self.html.is_none() && !self.paths.iter().any(|it| it.is_dir()) {
            self.language.compile(&self.paths)?;
            return Ok(ExitCode::SUCCESS);
        }
        let settings = self.language.settings();
        let report = assess::assess(&self.paths, &self.language.include, &settings)?.report;
        if let Some(path) = &self.html {
            refuse_input(path, report.sources.iter().map(|it| &*it.path))?;
            // `check --html a.cbl b.cbl` is an easy slip.
            let is_page = |it: Vec<u8>| it.is_empty() || it.starts_with(b"<!DOCTYPE html>");
            let replaceable = std::fs::read(path).map_or(true, is_page);
            anyhow::ensure!(replaceable, "{} exists, and is no report", path.display());
            project::write_file(path, assess::html::render(&report).as_bytes())?;
        }
        let text = if self.json {
            serde_json::to_string_pretty(&report)? + "\n"
        } else {
            printable(&assess::text::render(&report))
        };
        io::stdout().write_all(text.as_bytes())?;
        Ok(u8::from(report.summary.blocked > 0).into())
    }
}
