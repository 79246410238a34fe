//! The interface for Cargo build scripts.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io};

use cobol2rs_syntax::{Dialect, Format};

use crate::copybooks::{self, SearchPath};
use crate::front_end::{Compilation, Settings, on_large_stack};

/// Translates COBOL sources into a module of the crate that is being built.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), cobol2rs::Error> {
///     cobol2rs::Build::new()
///         .file("cobol/premium.cbl")
///         .include("cobol/copy")
///         .compile("cobol")
/// }
/// ```
///
/// The crate then declares the module `cobol` with
/// `include!(concat!(env!("OUT_DIR"), "/cobol.rs"));`. It must use edition 2024 and depend on
/// `cobol-rt` and `zerocopy`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Build {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    settings: Settings,
}

impl Build {
    /// No sources yet, in the default dialect.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a source. The sources' programs can call each other.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Adds a folder to search for copybooks.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folders.push(folder.into());
        self
    }

    /// Chooses the dialect.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.settings.dialect = dialect;
        self
    }

    /// Chooses the source format, which is otherwise detected.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = format;
        self
    }

    /// Gives a name a value, for `>>IF`, `$IF` and `VALUE EXTERNAL`.
    pub fn define(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.defines.push((name.into(), value.into()));
        self
    }

    /// Writes `$OUT_DIR/{module}.rs`, which declares `pub mod {module}`.
    ///
    /// Cargo is told to run the script again when a source or a copybook changes, and is given
    /// the warnings.
    pub fn compile(&self, module: &str) -> Result<(), Error> {
        let out = env::var_os("OUT_DIR").map(PathBuf::from);
        let out = out.ok_or_else(|| Error("OUT_DIR is not set: call this from build.rs".into()))?;
        let word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if !module.starts_with(|c: char| c.is_ascii_alphabetic()) || !module.chars().all(word) {
            return Err(Error(format!("`{module}` cannot name a Rust module")));
        }
        if self.files.is_empty() {
            return Err(Error("there is no source: call `file` first".into()));
        }
        let mut instructions = Vec::new();
        let written = on_large_stack(|| self.write(module, &out, &mut instructions));
        for instruction in instructions {
            println!("cargo::{}", instruction.replace(char::is_control, " "));
        }
        written
            .and_then(|result| result)
            .map_err(|error| Error(error.to_string()))
    }

    fn write(&self, module: &str, out: &Path, cargo: &mut Vec<String>) -> io::Result<()> {
        let search = SearchPath::new(&self.folders);
        let unit = Compilation::of(&self.files, &self.settings, &search)?;
        self.instruct_cargo(&unit, cargo);
        if unit.error_count() > 0 {
            let errors = unit.diagnostics.iter().filter(|it| it.is_error());
            let errors = errors.map(|error| format!("\n{}\n", error.render(&unit.sources, false)));
            let errors: String = errors.collect();
            return Err(io::Error::other(format!("cannot translate:\n{errors}")));
        }

        let options = cobol2rs_rust::Options {
            crate_name: module.to_owned(),
            mains: Vec::new(),
            optimise: true,
        };
        let root = out.join(module);
        for (path, text) in cobol2rs_rust::translate(&unit.program, &unit.sources, &options).files {
            let path = root.join(path);
            fs::create_dir_all(path.parent().unwrap_or(&root))?;
            fs::write(path, text)?;
        }
        let library = root.join("src/lib.rs").display().to_string();
        let declaration = format!("#[path = {library:?}]\npub mod r#{module};\n");
        fs::write(out.join(format!("{module}.rs")), declaration)
    }

    fn instruct_cargo(&self, unit: &Compilation, cargo: &mut Vec<String>) {
        let mut watched: BTreeSet<_> = unit.sources.files().map(|it| it.name.clone()).collect();
        let folders = self.folders.iter().filter(|folder| folder.is_dir());
        watched.extend(folders.map(|folder| folder.display().to_string()));
        for path in watched {
            cargo.push(format!("rerun-if-changed={path}"));
        }
        for variable in copybooks::VARIABLES {
            cargo.push(format!("rerun-if-env-changed={variable}"));
        }
        for warning in unit.diagnostics.iter().filter(|it| !it.is_error()) {
            let at = unit.sources.locate(warning.span);
            cargo.push(format!(
                "warning={}:{}: {}",
                at.file, at.line, warning.message
            ));
        }
    }
}

/// Why a [`Build`] failed. `Debug` shows the message too, so `main` can return it.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;

    #[test]
    fn cargo_watches_copybooks_even_when_the_build_fails() {
        let folder = tempfile::tempdir().unwrap();
        let (source, copybook) = (folder.path().join("a.cbl"), folder.path().join("BOOK.cpy"));
        let program = "IDENTIFICATION DIVISION. PROGRAM-ID. A.\nPROCEDURE DIVISION. COPY BOOK.\n";
        fs::write(&source, program).unwrap();
        fs::write(&copybook, "DISPLAY UNKNOWN-ITEM.\n").unwrap();

        let mut cargo = Vec::new();
        let failure = Build::new()
            .file(&source)
            .write("a", folder.path(), &mut cargo);
        assert!(failure.unwrap_err().to_string().contains("BOOK.cpy:1:9"));
        for path in [source, copybook] {
            assert!(cargo.contains(&format!("rerun-if-changed={}", path.display())));
        }
    }
}
