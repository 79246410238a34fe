//! From files on disk to the typed program.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{panic, thread};

use cobol2rs_model::Program;
#[cfg(feature = "cli")]
use cobol2rs_syntax::ast;
use cobol2rs_syntax::{Diagnostic, Dialect, Format, SourceMap};

use crate::copybooks::{Copybooks, SearchPath};

/// The largest source or copybook, in MiB.
const SOURCE_LIMIT: u64 = 64;

/// How sources are read.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub dialect: Dialect,
    pub format: Format,
    pub defines: Vec<(String, String)>,
    pub trace: bool,
    pub ebcdic_collating: bool,
}

impl Settings {
    pub fn syntax(&self) -> cobol2rs_syntax::Options {
        cobol2rs_syntax::Options {
            dialect: self.dialect,
            format: self.format,
            defines: self.defines.clone(),
        }
    }

    pub fn model(&self) -> cobol2rs_model::Options {
        cobol2rs_model::Options {
            dialect: self.dialect,
            trace: self.trace,
            defines: self.defines.clone(),
            ebcdic_collating: self.ebcdic_collating,
        }
    }
}

/// A run unit, and all that was said about it. Only one without errors is fit for a back end.
pub struct Compilation {
    pub program: Program,
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// Reads sources as one run unit. The first holds the main program.
    pub fn of(paths: &[PathBuf], settings: &Settings, search: &SearchPath) -> io::Result<Self> {
        let mut sources = SourceMap::new();
        let mut copybooks = Copybooks::new(search);
        let (mut units, mut diagnostics) = (Vec::new(), Vec::new());
        let options = settings.syntax();
        for path in paths {
            let (name, bytes) = (path.display().to_string(), read_source(path)?);
            copybooks.source.clone_from(path);
            let parsed =
                cobol2rs_syntax::parse(&mut sources, &name, &bytes, &options, &mut copybooks);
            units.push(parsed.unit);
            diagnostics.extend(parsed.diagnostics);
        }
        let lowered = cobol2rs_model::lower(units, &sources, &settings.model());
        diagnostics.extend(lowered.diagnostics);
        Ok(Self {
            program: lowered.program,
            sources,
            diagnostics,
        })
    }

    /// Reads copybooks of data descriptions as one module without code.
    #[cfg(feature = "cli")]
    pub fn of_copybooks(
        paths: &[PathBuf],
        settings: &Settings,
        search: &SearchPath,
    ) -> io::Result<Self> {
        let mut sources = SourceMap::new();
        let mut copybooks = Copybooks::new(search);
        let (mut entries, mut diagnostics) = (Vec::new(), Vec::new());
        let options = settings.syntax();
        for path in paths {
            let (name, bytes) = (path.display().to_string(), read_source(path)?);
            copybooks.source.clone_from(path);
            let parsed = cobol2rs_syntax::parse_copybook(
                &mut sources,
                &name,
                &bytes,
                &options,
                &mut copybooks,
            );
            // A copybook that starts below level 01 is a record by itself, named after its file.
            let mut own = parsed.entries;
            if let Some(first) = own
                .iter()
                .position(|it| it.level < 50)
                .filter(|&it| own[it].level > 1)
            {
                own.insert(first, record_named_after(path, &own[first]));
            }
            entries.extend(own);
            diagnostics.extend(parsed.diagnostics);
        }
        let mut lowered = cobol2rs_model::lower_copybook(&entries, &sources, &settings.model());
        // As if a program had copied them, so that they get the modules that they would there.
        for item in &mut lowered.program.items {
            let file = Path::new(&sources.file(item.span.file).name);
            item.copybook.get_or_insert_with(|| stem(file));
        }
        diagnostics.extend(lowered.diagnostics);
        Ok(Self {
            program: lowered.program,
            sources,
            diagnostics,
        })
    }

    pub fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }
}

/// A source's bytes. The error names the file.
pub fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    let read = || {
        let (file, limit) = (File::open(path)?, SOURCE_LIMIT << 20);
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize);
        file.take(limit + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit {
            let reason = format!("it is larger than the limit of {SOURCE_LIMIT} MiB");
            return Err(io::Error::other(reason));
        }
        Ok(bytes)
    };
    read().map_err(|error| {
        let message = format!("cannot read {}: {error}", path.display());
        io::Error::new(error.kind(), message)
    })
}

/// A thread with room for the deepest nesting that the parser lets through.
pub fn large_stack() -> thread::Builder {
    thread::Builder::new().stack_size(256 << 20)
}

/// Runs `work` on a [`large_stack`].
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = large_stack().spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|it| panic::resume_unwind(it)))
    })
}

/// The level 01 entry that a copybook leaves to the programs that copy it.
#[cfg(feature = "cli")]
fn record_named_after(path: &Path, first: &ast::DataEntry) -> ast::DataEntry {
    let name = ast::Name {
        text: stem(path)
            .to_uppercase()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "-"),
        span: first.span,
    };
    ast::DataEntry {
        level: 1,
        name: Some(name),
        clauses: Vec::new(),
        is_damaged: false,
        comments: Default::default(),
        span: first.span,
    }
}

#[cfg(feature = "cli")]
fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().display().to_string()
}
