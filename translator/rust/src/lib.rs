//! A typed COBOL program to the source files of a Rust crate.

mod breaks;
mod code;
mod comment;
mod data;
mod emit;
mod facts;
mod fit;
mod literal;
mod module;
mod names;
mod print;
mod procedures;
mod project;
mod reflow;
mod render;
mod routine;
mod simplify;
mod source;
mod tokens;
mod typeset;

use std::collections::BTreeMap;

use cobol2rs_model::SourceMap;
use cobol2rs_model::program::{ModuleId, Program};
pub use names::crate_name;

use emit::Needs;
use facts::Facts;
use project::Project;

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

/// Translates a whole run unit. The same input always gives the same bytes.
pub fn translate(program: &Program, sources: &SourceMap, options: &Options) -> Crate {
    Project::new(&Facts::new(program, sources, options), Needs::default()).programs()
}

/// A library of the program's records alone, which hold exactly COBOL's bytes.
pub fn record_types(program: &Program, sources: &SourceMap, serde: bool) -> Crate {
    let options = Options {
        crate_name: String::new(),
        mains: Vec::new(),
        optimise: false,
    };
    let needs = Needs {
        all_methods: true,
        serde,
        ..Needs::default()
    };
    Project::new(&Facts::new(program, sources, &options), needs).types()
}
