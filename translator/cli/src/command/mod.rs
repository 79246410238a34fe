//! The command line: one file for each command.

mod build;
mod check;
mod compare;
mod copybook;
mod data;
mod description;
mod m6800;
mod messages;
mod options;
mod translate;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

pub use description::Description;
pub use messages::{counted, note};

use crate::front_end::on_large_stack;

const EXAMPLES: &str = "\
Examples:
  cobol2rs run payroll.cbl                       build and run a program
  cobol2rs translate payroll.cbl -o payroll      write its Cargo project
  cobol2rs check src --html report.html          assess a whole code base
  cobol2rs data dump CUST.DAT -c CUST.cpy        show a data file as JSON Lines
  cobol2rs compare payroll.cbl --with cobc       prove that nothing changed";

/// Translates COBOL into readable, exact and fast Rust, or into Motorola 6800 code.
#[derive(Parser)]
#[command(name = "cobol2rs", bin_name = "cobol2rs", version, after_help = EXAMPLES)]
enum Command {
    Run(build::Run),
    Build(build::Build),
    Translate(translate::Translate),
    Check(check::Check),
    Compare(compare::Compare),
    Copybook(copybook::Copybook),
    Data(data::Data),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(cobol2rs completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn execute(self) -> Result<ExitCode> {
        match self {
            Self::Run(command) => command.execute(),
            Self::Build(command) => command.execute(),
            Self::Translate(command) => command.execute(),
            Self::Check(command) => command.execute(),
            Self::Compare(command) => command.execute(),
            Self::Copybook(command) => command.execute(),
            Self::Data(command) => command.execute(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "cobol2rs", &mut script);
                io::stdout().write_all(&script)?;
                Ok(ExitCode::SUCCESS)
            }
        }
    }
}

/// The whole of the `cobol2rs` command.
pub fn main() -> ExitCode {
    let command = Command::parse();
    let result = on_large_stack(|| command.execute());
    match result.unwrap_or_else(|error| Err(error.into())) {
        Ok(status) => status,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            messages::error(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error
        .chain()
        .filter_map(|it| it.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
