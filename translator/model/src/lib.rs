//! A COBOL syntax tree to a checked, typed [`Program`].
//!
//! Every language rule is decided here. What [`lower`] accepts, a back end can translate.

pub mod analysis;
mod dialect;
mod lower;
pub mod program;

pub use cobol2rs_syntax::{Diagnostic, Dialect, Location, Severity, SourceMap};
pub use lower::{Lowered, Options, lower, lower_copybook};
pub use program::*;
