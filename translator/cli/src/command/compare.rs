//! `compare`.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use cobol2rs_model::Program;
use cobol2rs_model::program::{self, Assign, OpenMode, Operation, SortEnd, StatementKind, Text};
use cobol2rs_syntax::{Dialect, Format};

use super::description::Description;
use super::m6800::Machine;
use super::messages::printable;
use super::options::{Language, Native};
use crate::compare::{Known, KnownFiles, Results, Workspace, cobc, judge, listing};
use crate::data::{self, Encoding, Organization};
use crate::front_end::Compilation;

/// The clock, unless the user sets it.
const DATE: &str = "2024/01/15 12:00:00.000000000+00:00";

/// Run a program natively and another way, and show the first difference
#[derive(clap::Args)]
#[command(after_help = "\
Each run gets its own copy of the input folder, the same input and the same clock. Standard
output, the exit status and every file are compared. The exit status is 1 on any difference.

Examples:
  cobol2rs compare payroll.cbl --with cobc
  cobol2rs compare payroll.cbl --with recorded --encoding 037 --date '2025/06/30 18:00:00'
  cobol2rs compare stock.cbl --dialect m6800 --stdin replies.txt")]
pub struct Compare {
    /// The sources; the first holds the main program
    #[arg(required = true, value_name = "SRC")]
    sources: Vec<PathBuf>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
    /// The 6800, GnuCOBOL, or a folder recorded on the original system: the files that the
    /// program left, and optionally `stdout` and `status`
    #[arg(long, value_name = "m6800|cobc|DIR", default_value = "m6800")]
    with: PathBuf,
    /// Run this in place of a fresh translation, as when the Rust has been edited
    #[arg(long, value_name = "FILE")]
    executable: Option<PathBuf>,
    /// The folder of input files
    #[arg(long, value_name = "DIR", default_value = ".")]
    files: PathBuf,
    /// The program's input [default: standard input, unless that is a terminal]
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// The clock [default: COB_CURRENT_DATE, or else noon on 15 January 2024]
    #[arg(long, value_name = "YYYY/MM/DD HH:MM:SS")]
    date: Option<OsString>,
    /// The character set of the recorded data files; text files are always ASCII
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    encoding: Encoding,
    /// An argument for cobc
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    cobc_flag: Vec<OsString>,
    /// Give up on a run that takes longer
    #[arg(long, value_name = "SECONDS", default_value_t = 3600)]
    timeout: u64,
    /// Keep both runs' files, and say where
    #[arg(long)]
    keep: bool,
    #[command(flatten)]
    native: Native,
    #[command(flatten)]
    language: Language,
    #[command(flatten)]
    machine: Machine,
}

impl Compare {
    pub fn execute(self) -> Result<ExitCode> {
        let unit = self.language.compile(&self.sources)?;
        let known = self.known_files(&unit.program)?;
        let mut scratch = tempfile::Builder::new()
            .prefix(".cobol2rs-compare-")
            .tempdir()?;
        scratch.disable_cleanup(self.keep);
        let input = scratch.path().join("stdin");
        let mut copy = fs::File::create(&input)?;
        if let Some(path) = &self.stdin {
            let file = fs::File::open(path);
            io::copy(
                &mut file.with_context(|| format!("cannot read {}", path.display()))?,
                &mut copy,
            )?;
        } else if !io::stdin().is_terminal() {
            io::copy(&mut io::stdin(), &mut copy)?;
        }

        let workspace = |name| Workspace::new(scratch.path().join(name), &self.files);
        let theirs = match self.with.to_str() {
            Some("cobc") => self.with_cobc(&unit, &known, &workspace("cobc")?, &input)?,
            Some("m6800") => self.with_m6800(&workspace("m6800")?, &input)?,
            _ => self.recorded(&known)?,
        };
        let program = Command::new(match &self.executable {
            Some(path) => path
                .canonicalize()
                .with_context(|| format!("cannot run {}", path.display()))?,
            None => self.native.executable(&unit)?,
        });
        let ours = self.run("native", program, &workspace("native")?, &input)?;

        let (mut report, same) = judge(&known, [&ours, &theirs])?;
        if self.keep {
            report += &format!("Both runs are kept in {}\n", scratch.path().display());
        }
        io::stdout().write_all(printable(&report).as_bytes())?;
        Ok(u8::from(!same).into())
    }

    /// The files by their paths. Fails if the program would write outside its copy of the folder.
    fn known_files<'a>(&self, program: &'a Program) -> Result<KnownFiles<'a>> {
        let (system, written) = (cobol_rt::System::in_memory(""), written_files(program));
        let mut known = KnownFiles::new();
        for (place, file) in program.files.iter().enumerate() {
            let (Assign::Name(Text::Literal(name)), false) = (
                &file.assign,
                file.organization == program::Organization::Sort,
            ) else {
                continue;
            };
            let Some(path) = cobol_rt::file::path_of(name, &system) else {
                continue;
            };
            let path: PathBuf = path
                .components()
                .filter(|it| *it != Component::CurDir)
                .collect();
            if !path
                .components()
                .all(|it| matches!(it, Component::Normal(_)))
            {
                let is_device = path.starts_with("/dev");
                ensure!(
                    is_device || (path.is_absolute() && !written.contains(&place)),
                    "{} is {}, outside the folder that each run gets a copy of\n\
                     help: map it to a relative path with a DD_ variable, and see --files",
                    file.name,
                    path.display()
                );
                continue;
            }
            let description = Description::of_file(program, file, &[], self.language.dialect)?;
            let organization = description.organization.unwrap_or(Organization::Fixed);
            let shape = description.shape(organization, Encoding::Ascii);
            known.entry(path).or_insert(Known {
                file,
                description,
                shape,
            });
        }
        Ok(known)
    }

    fn run(
        &self,
        label: &'static str,
        mut program: Command,
        workspace: &Workspace,
        input: &Path,
    ) -> Result<Results> {
        let date = self.date.clone().or(env::var_os("COB_CURRENT_DATE"));
        program
            .args(&self.arguments)
            .env("COB_CURRENT_DATE", date.unwrap_or(DATE.into()));
        let status = workspace.run(&mut program, input, Duration::from_secs(self.timeout));
        Ok(Results {
            label,
            status: Some(status.with_context(|| format!("the {label} run"))?),
            files: workspace.files(),
            names: listing(&workspace.files())?,
            stdout: Some(workspace.beside("stdout")),
            shapes: BTreeMap::new(),
            complaints: workspace.complaints(),
            remark: String::new(),
            exact: true,
        })
    }

    fn with_m6800(&self, workspace: &Workspace, input: &Path) -> Result<Results> {
        let (mut run, stats) = (Command::new(env::current_exe()?), workspace.beside("stats"));
        run.args(["run", "--target=m6800", "--stats"]).arg(&stats);
        for source in &self.sources {
            run.arg(std::path::absolute(source)?);
        }
        run.args(self.machine.arguments()?);
        run.args(self.language.arguments()?).arg("--");
        let mut results = self.run("m6800", run, workspace, input)?;
        let stats = fs::read_to_string(stats).unwrap_or_default();
        let Some((bytes, cycles)) = stats.trim().split_once(' ') else {
            bail!(
                "the program cannot run on the 6800:\n{}",
                results.complaints
            );
        };
        results.remark =
            format!("The 6800 image takes {bytes} bytes, and ran for {cycles} cycles.\n");
        Ok(results)
    }

    fn with_cobc(
        &self,
        unit: &Compilation,
        known: &KnownFiles<'_>,
        workspace: &Workspace,
        input: &Path,
    ) -> Result<Results> {
        let executable = workspace.beside("program");
        cobc::compile(&executable, |cobc| self.cobc_arguments(unit, cobc))?;
        let mut ferries = Vec::new();
        for (name, known) in known {
            if known.shape.organization == Organization::Indexed {
                let place = workspace.beside(&format!("ferry-{}", ferries.len()));
                let ferry = cobc::Ferry::build(&unit.program, known.file, &place)?;
                let path = workspace.files().join(name);
                if data::is_indexed(&path) {
                    ferry.load(&path, &known.shape)?;
                }
                ferries.push((name, path, ferry));
            }
        }
        let mut results = self.run("cobc", Command::new(executable), workspace, input)?;
        for (name, path, ferry) in ferries.into_iter().filter(|it| it.1.exists()) {
            ferry.unload(&path)?;
            results.shapes.insert(name.clone(), ferry.flat_shape);
        }
        results.names = listing(&results.files)?;
        Ok(results)
    }

    fn cobc_arguments(&self, unit: &Compilation, cobc: &mut Command) {
        let language = &self.language;
        cobc.args(match language.dialect {
            Dialect::Ibm => &["-std=ibm", "-fsign=EBCDIC"][..],
            Dialect::Mf => &["-std=mf"],
            _ => &[],
        });
        cobc.args((language.format == Format::Free).then_some("-free"));
        cobc.args(language.define.iter().map(|it| format!("-D{it}")));
        let copybooks = unit.sources.files().filter(|it| it.inclusion.is_some());
        let folders = copybooks.filter_map(|it| Path::new(&it.name).parent());
        let folders: BTreeSet<_> = folders
            .chain(language.include.iter().map(|it| &**it))
            .collect();
        for folder in folders {
            cobc.arg("-I").arg(Path::new(".").join(folder));
        }
        cobc.args(&self.cobc_flag);
        cobc.args(self.sources.iter().map(|it| Path::new(".").join(it)));
    }

    fn recorded(&self, known: &KnownFiles<'_>) -> Result<Results> {
        let folder = &self.with;
        ensure!(
            folder.is_dir(),
            "--with takes m6800, cobc or a folder, and {} is none",
            folder.display()
        );
        let mut names = listing(folder)?;
        ensure!(
            !names.is_empty(),
            "{} holds nothing to compare with",
            folder.display()
        );
        let mut special = |name: &str| names.take(Path::new(name)).map(|it| folder.join(it));
        let (stdout, status) = (special("stdout"), special("status"));
        let mut shapes = BTreeMap::new();
        for (
            name,
            Known {
                description, shape, ..
            },
        ) in known
        {
            if !shape.organization.is_lines() && !data::is_indexed(&folder.join(name)) {
                shapes.insert(
                    name.clone(),
                    description.shape(description.unloaded(), self.encoding),
                );
            }
        }
        Ok(Results {
            label: "recorded",
            files: folder.clone(),
            names,
            stdout,
            status: status
                .map(fs::read_to_string)
                .transpose()?
                .map(|it| it.trim().to_owned()),
            shapes,
            complaints: String::new(),
            remark: String::new(),
            exact: false,
        })
    }
}

/// The places of the files that some statement changes.
fn written_files(program: &Program) -> BTreeSet<usize> {
    let mut written = BTreeSet::new();
    for paragraph in &program.paragraphs {
        program::each_statement(&paragraph.body, &mut |statement| match &statement.kind {
            StatementKind::File(statement) => match statement.operation {
                Operation::Open(OpenMode::Input) => {}
                Operation::Open(_)
                | Operation::Remove
                | Operation::Close(program::CloseMode::Delete) => {
                    written.insert(statement.file.index());
                }
                _ => {}
            },
            StatementKind::Sort(sort) => {
                if let SortEnd::Files(files) = &sort.output {
                    written.extend(files.iter().map(|(file, _)| file.index()));
                }
            }
            _ => {}
        });
    }
    written
}
