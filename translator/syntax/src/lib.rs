//! COBOL source text to a syntax tree.
//!
//! The crate does no I/O: the caller passes bytes, and a [`Loader`] for copybooks.

pub mod ast;
mod diagnostic;
mod findings;
mod lexer;
mod limits;
mod loader;
mod options;
mod parser;
mod preprocess;
mod source;
mod source_map;

pub use diagnostic::{Diagnostic, Severity};
pub use loader::{CopyRequest, Copybook, Loader, NoCopybooks, NotFound};
pub use options::{Dialect, Format, Options};
pub use source_map::{FileId, Inclusion, Location, SourceFile, SourceMap, Span};

use findings::Findings;
use lexer::Symbols;
use parser::Parser;
use preprocess::Preprocessor;

/// What [`parse`] made of one source file.
#[derive(Debug)]
pub struct Parsed {
    /// The tree. After errors it holds everything that could be understood.
    pub unit: ast::CompilationUnit,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// What [`parse_copybook`] made of a copybook of data descriptions.
#[derive(Debug)]
pub struct ParsedCopybook {
    /// The entries, in source order.
    pub entries: Vec<ast::DataEntry>,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses a source file, and adds it and its copybooks to `sources`.
///
/// The deepest nesting that is allowed takes a few megabytes of stack in a debug build.
///
/// ```
/// use cobol2rs_syntax::{NoCopybooks, Options, SourceMap, parse};
///
/// let text = b"PROGRAM-ID. HELLO.\nPROCEDURE DIVISION.\nDISPLAY 'Hello'.";
/// let parsed = parse(&mut SourceMap::new(), "hello.cbl", text, &Options::default(), &mut NoCopybooks);
/// assert!(parsed.diagnostics.is_empty());
/// assert_eq!(parsed.unit.programs[0].name.text, "HELLO");
/// ```
pub fn parse(
    sources: &mut SourceMap,
    name: &str,
    bytes: &[u8],
    options: &Options,
    loader: &mut dyn Loader,
) -> Parsed {
    let Reading {
        tree,
        settings,
        findings,
        ..
    } = Job {
        sources,
        name,
        bytes,
        options,
        loader,
    }
    .read(|parser| parser.programs());
    let unit = ast::CompilationUnit {
        programs: tree,
        settings,
        names_may_be_missing: findings.names_may_be_missing,
    };
    Parsed {
        unit,
        diagnostics: findings.into_sorted(),
    }
}

/// Parses a copybook of data descriptions by itself.
pub fn parse_copybook(
    sources: &mut SourceMap,
    name: &str,
    bytes: &[u8],
    options: &Options,
    loader: &mut dyn Loader,
) -> ParsedCopybook {
    let reading = Job {
        sources,
        name,
        bytes,
        options,
        loader,
    }
    .read(|parser| parser.copybook());
    ParsedCopybook {
        entries: reading.tree,
        diagnostics: reading.findings.into_sorted(),
    }
}

struct Job<'a> {
    sources: &'a mut SourceMap,
    name: &'a str,
    bytes: &'a [u8],
    options: &'a Options,
    loader: &'a mut dyn Loader,
}

struct Reading<T> {
    tree: T,
    settings: Vec<ast::Setting>,
    findings: Findings,
    margin_is_doubtful: bool,
}

impl Job<'_> {
    /// If text past column 72 may be to blame for errors, reads it the other way too.
    fn read<T>(mut self, parse: fn(&mut Parser<'_>) -> T) -> Reading<T> {
        let first = self.attempt(false, parse);
        if !first.margin_is_doubtful
            || first.findings.error_count() == 0
            || first.findings.is_stopped()
        {
            return first;
        }
        let second = self.attempt(true, parse);
        if second.findings.error_count() < first.findings.error_count() {
            second
        } else {
            first
        }
    }

    fn attempt<T>(&mut self, second_guess: bool, parse: fn(&mut Parser<'_>) -> T) -> Reading<T> {
        let (mut symbols, mut findings) = (Symbols::default(), Findings::default());
        let dialect = self.options.dialect;
        let text = Preprocessor::new(
            self.sources,
            &mut symbols,
            &mut findings,
            self.loader,
            self.options,
            second_guess,
        )
        .run(self.name, self.bytes);
        let (tokens, comments) = lexer::lex(&text.words, dialect, &mut symbols, &mut findings);
        drop(text.words);
        let tree = parse(&mut Parser::new(
            tokens,
            &comments,
            text.start,
            dialect,
            &symbols,
            &mut findings,
        ));
        Reading {
            tree,
            settings: text.settings,
            findings,
            margin_is_doubtful: text.margin_is_doubtful,
        }
    }
}
