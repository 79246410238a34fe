//! Translates COBOL into readable, exact and fast Rust.
//!
//! This package is the `cobol2rs` command, and [`Build`], with which a Cargo build script
//! compiles COBOL sources into the crate that it builds.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod build_script;
mod copybooks;
mod front_end;

#[cfg(feature = "cli")]
mod assess;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod compare;
#[cfg(feature = "cli")]
mod data;
#[cfg(feature = "cli")]
mod native;
#[cfg(feature = "cli")]
mod project;

pub use build_script::{Build, Error};
pub use cobol2rs_syntax::{Dialect, Format};

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::main;
