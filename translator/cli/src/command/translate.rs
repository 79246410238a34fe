//! `translate`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use super::messages;
use super::options::{Language, Native, Target, main_program};
use crate::project::{self, Edits, Files};

/// Write a Cargo project, or assembly for the 6800
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cobol2rs translate payroll.cbl tax.cbl -o payroll
  cobol2rs translate src -o application      one binary for each main program")]
pub struct Translate {
    /// Sources, of which the first holds the main program; or folders of them
    #[arg(required = true, value_name = "SRC")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// What the program is to run on
    #[arg(long, value_enum, default_value_t)]
    target: Target,
    #[command(flatten)]
    native: Native,
    #[command(flatten)]
    language: Language,
}

impl Translate {
    pub fn execute(self) -> Result<ExitCode> {
        let unit = self.language.compile(&self.sources)?;
        let main = main_program(&unit)?;
        let name = self.destination.package(&unit.program[main].name);
        let files = match self.target {
            Target::Native => {
                project::files(&name, self.native.translate(&unit, &name, vec![main]))
            }
        };
        self.destination.write(&files)
    }
}

/// Where a project goes.
#[derive(clap::Args)]
pub struct Destination {
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The Cargo package's name
    #[arg(long)]
    name: Option<String>,
    /// Overwrite files that have been edited since they were written
    #[arg(long)]
    force: bool,
    /// Leave edited files as they are, and update the others
    #[arg(long, conflicts_with = "force")]
    keep_edits: bool,
}

impl Destination {
    /// The package's name.
    pub fn package(&self, default: &str) -> String {
        project::package_name(self.name.as_deref().unwrap_or(default))
    }

    pub fn write(&self, files: &Files) -> Result<ExitCode> {
        let edits = match (self.force, self.keep_edits) {
            (true, _) => Edits::Overwrite,
            (_, true) => Edits::Keep,
            _ => Edits::Refuse,
        };
        for path in project::write_folder(&self.output, files, edits)? {
            messages::warning(&format!("kept your edited {}", path.display()));
        }
        messages::note(&format!("wrote {}", self.output.display()));
        Ok(ExitCode::SUCCESS)
    }
}
