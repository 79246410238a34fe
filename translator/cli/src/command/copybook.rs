//! `copybook`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use super::options::Language;
use super::translate::Destination;
use crate::project;

/// Write a Cargo project with the Rust types of copybooks' records
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cobol2rs copybook CUSTOMER.cpy ORDER.cpy --serde -o records")]
pub struct Copybook {
    /// Copybooks of data descriptions
    #[arg(required = true, value_name = "CPY")]
    copybooks: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Derive Serialize and Deserialize
    #[arg(long)]
    serde: bool,
    #[command(flatten)]
    language: Language,
}

impl Copybook {
    pub fn execute(self) -> Result<ExitCode> {
        let unit = self.language.compile_copybooks(&self.copybooks)?;
        let types = cobol2rs_rust::record_types(&unit.program, &unit.sources, self.serde);
        let name = self.destination.package(&self.destination.folder_name());
        self.destination.write(&project::files(&name, types))
    }
}
