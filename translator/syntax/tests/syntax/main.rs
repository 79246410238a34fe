//! Tests from source bytes to the tree and its diagnostics.

mod copying;
mod diagnostics;
mod formats;
mod limits;
mod outline;
mod tree;

use cobol2rs_syntax::ast::{CompilationUnit, Statement};
use cobol2rs_syntax::{Dialect, Loader, NoCopybooks, Options, SourceMap, parse};

use outline::outline;

/// The tree, and the diagnostics as they are shown.
fn read(
    source: impl AsRef<[u8]>,
    dialect: Dialect,
    loader: &mut dyn Loader,
) -> (CompilationUnit, String) {
    let mut sources = SourceMap::new();
    let parsed = parse(
        &mut sources,
        "main.cbl",
        source.as_ref(),
        &Options {
            dialect,
            ..Options::default()
        },
        loader,
    );
    let messages = parsed
        .diagnostics
        .iter()
        .map(|it| it.render(&sources, false) + "\n")
        .collect();
    (parsed.unit, messages)
}

/// The tree of a source that deserves no diagnostic.
#[track_caller]
fn clean_with(source: impl AsRef<[u8]>, loader: &mut dyn Loader) -> CompilationUnit {
    let (unit, messages) = read(source, Dialect::Gnu, loader);
    assert_eq!(messages, "");
    unit
}

#[track_caller]
fn clean(source: impl AsRef<[u8]>) -> CompilationUnit {
    clean_with(source, &mut NoCopybooks)
}

fn messages(source: impl AsRef<[u8]>) -> String {
    read(source, Dialect::Gnu, &mut NoCopybooks).1
}

/// A free-format program with these entries and statements.
fn program(data: &str, procedure: &str) -> String {
    format!(
        "PROGRAM-ID. P.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n{data}\nPROCEDURE DIVISION.\n{procedure}\n"
    )
}

fn statements(unit: &CompilationUnit) -> Vec<&Statement> {
    let sections = unit
        .programs
        .iter()
        .flat_map(|program| &program.procedure)
        .flat_map(|it| &it.sections);
    sections
        .flat_map(|it| &it.paragraphs)
        .flat_map(|it| &it.sentences)
        .flat_map(|it| &it.statements)
        .collect()
}
