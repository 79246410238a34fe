//! `build` and `run`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, bail};

use super::options::{Target, Translation};
use crate::front_end::Compilation;
use crate::project::{Replacement, write_file};

/// Build a program and run it in the current folder
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cobol2rs run payroll.cbl
  cobol2rs run main.cbl tax.cbl -I copy --release -- 2026-01
  cobol2rs run stock.cbl --dialect m6800 --target m6800")]
pub struct Run {
    /// The sources; the first holds the main program
    #[arg(required = true, value_name = "SRC")]
    sources: Vec<PathBuf>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
    #[command(flatten)]
    how: Translation,
}

impl Run {
    pub fn execute(self) -> Result<ExitCode> {
        let unit = self.how.language.compile(&self.sources)?;
        match self.how.target {
            Target::Native => {
                self.how.machine.refuse()?;
                let mut program = Command::new(self.how.native.executable(&unit)?);
                program.args(&self.arguments);
                hand_over(program, &self.sources[0]).context("cannot start the program")
            }
            Target::M6800 => self.how.machine.run(&unit, &self.arguments),
        }
    }
}

/// Becomes the program, so that signals and the exit status are its own.
#[cfg(unix)]
fn hand_over(mut program: Command, source: &Path) -> std::io::Result<ExitCode> {
    use std::os::unix::process::CommandExt;
    Err(program.arg0(source.with_extension("")).exec())
}

#[cfg(not(unix))]
fn hand_over(mut program: Command, _: &Path) -> std::io::Result<ExitCode> {
    std::process::exit(program.status()?.code().unwrap_or(1))
}

/// Build an executable, or S-records for the 6800
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cobol2rs build payroll.cbl --release -o payroll
  cobol2rs build hello.cbl --target m6800 --board swtpc -o hello.s19")]
pub struct Build {
    /// The sources; the first holds the main program
    #[arg(required = true, value_name = "SRC")]
    sources: Vec<PathBuf>,
    /// The file to write [default: named after the first source]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    how: Translation,
}

impl Build {
    pub fn execute(self) -> Result<ExitCode> {
        let unit = self.how.language.compile(&self.sources)?;
        match self.how.target {
            Target::Native => {
                self.how.machine.refuse()?;
                let output = self.output(&unit, env::consts::EXE_EXTENSION)?;
                let executable = self.how.native.executable(&unit)?;
                let new = Replacement::of(&output)?;
                fs::copy(executable, new.file.path())
                    .with_context(|| format!("cannot write {}", output.display()))?;
                new.finish()?;
            }
            Target::M6800 => {
                let output = self.output(&unit, "s19")?;
                let image = self.how.machine.image(&unit)?;
                write_file(&output, image.object().s_records().as_bytes())?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }

    /// The file to write, which is none of the files that were read.
    fn output(&self, unit: &Compilation, extension: &str) -> Result<PathBuf> {
        let source = Path::new(self.sources[0].file_name().unwrap_or_default());
        let output = self.output.clone();
        let output = output.unwrap_or_else(|| source.with_extension(extension));
        refuse_input(&output, unit.sources.files().map(|it| Path::new(&it.name)))?;
        Ok(output)
    }
}

/// Fails if writing `output` would destroy one of `inputs`.
pub fn refuse_input<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if let Ok(target) = output.canonicalize() {
        let mut inputs = inputs.into_iter().flat_map(Path::canonicalize);
        if inputs.any(|input| input == target) {
            bail!("{} is an input; choose another output", output.display());
        }
    }
    Ok(())
}
