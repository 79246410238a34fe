//! The syntax tree: what a program says, with no name resolved.
//!
//! Words are in upper case. Optional words are gone, and synonyms are one variant. What is not
//! supported has been reported by the parser, and leaves an `Unsupported` node or nothing.

// Nodes that a program has few of are left unboxed, which reads better.
#![allow(clippy::large_enum_variant)]

mod data;
mod environment;
mod expression;
mod file;
mod file_statement;
mod program;
mod report;
mod screen;
mod statement;
mod terminal_statement;
mod text_statement;

pub use data::*;
pub use environment::*;
pub use expression::*;
pub use file::*;
pub use file_statement::*;
pub use program::*;
pub use report::*;
pub use screen::*;
pub use statement::*;
pub use terminal_statement::*;
pub use text_statement::*;
