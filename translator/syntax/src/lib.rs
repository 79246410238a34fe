//! COBOL source text to a syntax tree.
//!
//! The crate does no I/O: the caller passes bytes, and a [`Loader`] for copybooks.

pub mod ast;
mod diagnostic;
mod loader;
mod options;
mod source_map;

pub use diagnostic::{Diagnostic, Severity};
pub use loader::{CopyRequest, Copybook, Loader, NoCopybooks, NotFound};
pub use options::{Dialect, Format, Options};
pub use source_map::{FileId, Inclusion, Location, SourceFile, SourceMap, Span};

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
