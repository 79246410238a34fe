//! The options that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cobol2rs_model::program::ModuleId;
use cobol2rs_rust::Crate;
use cobol2rs_syntax::{Dialect, Format};

use super::m6800::Machine;
use super::messages;
use crate::copybooks::SearchPath;
use crate::front_end::{Compilation, Settings};
use crate::native::{self, Profile};
use crate::project;

/// How to read COBOL.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Language")]
pub struct Language {
    /// Search this folder for copybooks, before those in COBCPY
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Whose COBOL the sources are written in
    #[arg(long, default_value_t, ignore_case = true, value_parser =
        PossibleValuesParser::new(Dialect::ALL.map(Dialect::name)).try_map(|it| it.parse::<Dialect>()))]
    pub dialect: Dialect,
    /// How the sources' lines are laid out
    #[arg(long, default_value_t, ignore_case = true, value_parser =
        PossibleValuesParser::new(Format::ALL.map(Format::name)).try_map(|it| it.parse::<Format>()))]
    pub format: Format,
    /// Give a name a value, for >>IF, $IF and VALUE EXTERNAL
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    pub define: Vec<String>,
    /// Compare and sort text in EBCDIC order
    #[arg(long)]
    pub ebcdic_collating: bool,
    /// Make the program print each paragraph's name as it starts
    #[arg(long)]
    pub trace: bool,
    /// Leave out warnings
    #[arg(short, long)]
    pub quiet: bool,
}

impl Language {
    pub fn settings(&self) -> Settings {
        let pair = |define: &String| {
            let (name, value) = define.split_once('=').unwrap_or((define, "1"));
            (name.to_owned(), value.to_owned())
        };
        Settings {
            dialect: self.dialect,
            format: self.format,
            defines: self.define.iter().map(pair).collect(),
            trace: self.trace,
            ebcdic_collating: self.ebcdic_collating,
        }
    }

    /// The same options for a quiet process that starts in another folder.
    pub fn arguments(&self) -> Result<Vec<OsString>> {
        let mut words = vec![
            format!("--dialect={}", self.dialect),
            format!("--format={}", self.format),
        ];
        words.extend(self.define.iter().map(|it| format!("--define={it}")));
        let flags = [
            ("--quiet", true),
            ("--trace", self.trace),
            ("--ebcdic-collating", self.ebcdic_collating),
        ];
        words.extend(flags.iter().filter(|it| it.1).map(|it| it.0.to_owned()));
        let mut words: Vec<_> = words.into_iter().map(OsString::from).collect();
        for folder in SearchPath::new(&self.include)
            .folders()
            .iter()
            .chain([&".".into()])
        {
            words.extend([
                "-I".into(),
                std::path::absolute(Path::new(".").join(folder))?.into(),
            ]);
        }
        Ok(words)
    }

    /// Reads one run unit and prints its diagnostics. Fails if it has errors.
    pub fn compile(&self, sources: &[PathBuf]) -> Result<Compilation> {
        let search = SearchPath::new(&self.include);
        self.accept(Compilation::of(sources, &self.settings(), &search)?)
    }

    /// The same for copybooks of data descriptions.
    pub fn compile_copybooks(&self, copybooks: &[PathBuf]) -> Result<Compilation> {
        let search = SearchPath::new(&self.include);
        self.accept(Compilation::of_copybooks(
            copybooks,
            &self.settings(),
            &search,
        )?)
    }

    /// Prints the diagnostics. Fails if one is an error.
    pub fn accept(&self, unit: Compilation) -> Result<Compilation> {
        messages::diagnose(&unit.diagnostics, &unit.sources, self.quiet)?;
        Ok(unit)
    }
}

/// The first program of a run unit.
pub fn main_program(unit: &Compilation) -> Result<ModuleId> {
    let place = unit.program.modules.iter().position(|it| !it.is_function);
    let place = place.context("the sources hold no program")?;
    Ok(ModuleId(place as u32))
}

/// The options of a command that turns sources into a program.
#[derive(clap::Args)]
pub struct Translation {
    /// What the program is to run on
    #[arg(long, value_enum, default_value_t)]
    pub target: Target,
    #[command(flatten)]
    pub native: Native,
    #[command(flatten)]
    pub language: Language,
    #[command(flatten)]
    pub machine: Machine,
}

/// How to write and compile Rust.
#[derive(clap::Args, Clone, Debug)]
pub struct Native {
    /// Optimise the program: slower to build, faster to run
    #[arg(long)]
    pub release: bool,
    /// Keep every number in its COBOL storage
    #[arg(long, hide = true)]
    pub no_optimise: bool,
}

impl Native {
    /// The crate of the package `name`.
    pub fn translate(&self, unit: &Compilation, name: &str, mains: Vec<ModuleId>) -> Crate {
        let options = cobol2rs_rust::Options {
            crate_name: name.replace('-', "_"),
            mains,
            optimise: !self.no_optimise,
        };
        cobol2rs_rust::translate(&unit.program, &unit.sources, &options)
    }

    /// The path, in the cache, of the main program's executable.
    pub fn executable(&self, unit: &Compilation) -> Result<PathBuf> {
        let main = main_program(unit)?;
        let name = project::package_name(&unit.program[main].name);
        let profile = if self.release {
            Profile::Release
        } else {
            Profile::Debug
        };
        native::executable(&name, self.translate(unit, &name, vec![main]), profile)
    }
}

/// What the program is to run on.
#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// This machine, through Rust
    #[default]
    Native,
    /// A Motorola 6800; `run` emulates it
    M6800,
}
