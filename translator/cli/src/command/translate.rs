//! `translate`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use cobol2rs_model::program::{CallTarget, ModuleId, Program, StatementKind, each_statement};

use super::messages;
use super::options::{Target, Translation, main_program};
use crate::assess::{Assessment, assess, compile_whole};
use crate::front_end::Compilation;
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
    /// Give this program a binary [default: the first; in folders, each that has no parameters
    /// and that nothing calls]
    #[arg(long, value_name = "PROGRAM")]
    main: Vec<String>,
    /// Give no program a binary
    #[arg(long, conflicts_with = "main")]
    library: bool,
    /// In folders, leave out the sources that cannot be translated
    #[arg(long)]
    skip_blocked: bool,
    #[command(flatten)]
    how: Translation,
}

impl Translate {
    pub fn execute(self) -> Result<ExitCode> {
        if self.how.target == Target::Native {
            self.how.machine.refuse()?;
        }
        if self.sources.iter().any(|it| it.is_dir()) {
            return self.code_base();
        }
        let unit = self.how.language.compile(&self.sources)?;
        let main = main_program(&unit)?;
        let name = self.destination.package(&unit.program[main].name);
        let files = match self.how.target {
            Target::Native => project::files(
                &name,
                self.how
                    .native
                    .translate(&unit, &name, self.mains(&unit, vec![main])?),
            ),
            Target::M6800 => self.how.machine.translate(&unit, &name)?,
        };
        self.destination.write(&files)
    }

    /// One project for all the sources in some folders.
    fn code_base(&self) -> Result<ExitCode> {
        ensure!(
            self.how.target == Target::Native,
            "only the native target takes a folder"
        );
        let whole = compile_whole(
            &self.sources,
            &self.how.language.include,
            &self.how.language.settings(),
        );
        let unit = self.how.language.accept(match whole {
            Some(unit) => unit,
            None => self.translatable_part()?,
        })?;
        let name = self.destination.package(&self.destination.folder_name());
        let mains = self.mains(&unit, uncalled_programs(&unit.program))?;
        let translated = self.how.native.translate(&unit, &name, mains);
        self.destination.write(&project::files(&name, translated))
    }

    /// Checks each source by itself, and reads those that have no errors.
    fn translatable_part(&self) -> Result<Compilation> {
        let settings = self.how.language.settings();
        let Assessment { report, search } =
            assess(&self.sources, &self.how.language.include, &settings)?;
        let (fit, blocked): (Vec<_>, Vec<_>) =
            report.sources.iter().partition(|it| it.translatable);
        for source in &blocked {
            let error = source.diagnostics.iter().find(|it| it.is_error());
            let why = error.map(|it| it.line()).unwrap_or_default();
            messages::warning(&format!(
                "cannot translate {}\n  {why}",
                source.path.display()
            ));
        }
        ensure!(
            blocked.is_empty() || (self.skip_blocked && !fit.is_empty()),
            "{} cannot be translated, so nothing was written\n\
             help: `cobol2rs check` gives the reasons; --skip-blocked translates the rest",
            messages::counted(blocked.len(), "source")
        );

        let paths: Vec<_> = fit.iter().map(|it| it.path.clone()).collect();
        Ok(Compilation::of(&paths, &settings, &search)?)
    }

    /// The programs that get a binary.
    fn mains(&self, unit: &Compilation, default: Vec<ModuleId>) -> Result<Vec<ModuleId>> {
        if self.main.is_empty() && !self.library {
            return Ok(default);
        }
        let mains = self.main.iter().map(|name| program_named(unit, name));
        Ok(Vec::from_iter(mains.collect::<Result<BTreeSet<_>>>()?))
    }
}

/// The outermost programs that have no parameters, and that no other program calls by name.
fn uncalled_programs(program: &Program) -> Vec<ModuleId> {
    let mut called = BTreeSet::new();
    for paragraph in &program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| {
            if let StatementKind::Call(call) = &statement.kind
                && let CallTarget::Static(callee) = call.target
                && callee.module != paragraph.module
            {
                called.insert(callee.module);
            }
        });
    }
    let is_main = |id: &ModuleId| {
        let module = &program[*id];
        module.parent.is_none()
            && !module.is_function
            && module.entries[0].parameters.is_empty()
            && !called.contains(id)
    };
    (0..program.modules.len() as u32)
        .map(ModuleId)
        .filter(is_main)
        .collect()
}

fn program_named(unit: &Compilation, name: &str) -> Result<ModuleId> {
    let place = unit.program.modules.iter().position(|module| {
        module.parent.is_none() && !module.is_function && module.name.eq_ignore_ascii_case(name)
    });
    let place = place.with_context(|| format!("the sources hold no program {name}"))?;
    Ok(ModuleId(place as u32))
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

    pub fn folder_name(&self) -> String {
        let folder = std::path::absolute(&self.output).unwrap_or_default();
        folder.file_name().unwrap_or_default().display().to_string()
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
