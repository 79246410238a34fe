//! A COBOL syntax tree to a checked, typed program.

pub mod analysis;
pub mod program;

pub use cobol2rs_syntax::SourceMap;
