//! `check`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use super::options::Language;

/// Report errors and warnings
#[derive(clap::Args)]
pub struct Check {
    /// Sources
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    language: Language,
}

impl Check {
    pub fn execute(self) -> Result<ExitCode> {
        self.language.compile(&self.paths)?;
        Ok(ExitCode::SUCCESS)
    }
}
