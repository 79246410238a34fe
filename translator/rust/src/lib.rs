//! A typed COBOL program to the source files of a Rust crate.

use std::collections::BTreeMap;

use cobol2rs_model::program::ModuleId;

/// Choices that do not change what the program does.
#[derive(Debug, Clone)]
pub struct Options {
    /// The library's name, as Rust spells it.
    pub crate_name: String,
    /// The programs that get a binary.
    pub mains: Vec<ModuleId>,
    /// Use machine integers and counted loops where nothing can tell.
    pub optimise: bool,
}

/// A library and its thin binaries.
///
/// With one main program, `src/lib.rs` has a `pub fn main` and so also compiles as a binary.
/// Modules refer to each other through `super`, so the library can be mounted inside another.
/// It depends on `cobol-rt` and `zerocopy`, and is written for edition 2024.
#[derive(Debug, Clone, Default)]
pub struct Crate {
    /// Text by path, such as `src/lib.rs`.
    pub files: BTreeMap<String, String>,
    /// The features of `cobol-rt` that it needs.
    pub features: Vec<&'static str>,
    /// Each binary's name and path.
    pub binaries: Vec<(String, String)>,
}
