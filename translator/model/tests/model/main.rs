//! Tests of lowering, from source text to a program or its diagnostics.

mod diagnostics;
mod layout;
mod refinement;

use cobol2rs_model::{Dialect, Lowered, Options, SourceMap, lower};
use cobol2rs_syntax::{Format, NoCopybooks, parse};

/// Lowers free-format source, which must parse without a word.
fn lowered(dialect: Dialect, source: &str) -> (Lowered, SourceMap) {
    let mut sources = SourceMap::new();
    let options = cobol2rs_syntax::Options {
        dialect,
        format: Format::Free,
        ..Default::default()
    };
    let parsed = parse(
        &mut sources,
        "test.cbl",
        source.as_bytes(),
        &options,
        &mut NoCopybooks,
    );
    assert_eq!(parsed.diagnostics, []);
    (
        lower(
            vec![parsed.unit],
            &sources,
            &Options {
                dialect,
                ..Options::default()
            },
        ),
        sources,
    )
}

fn program(data: &str, procedure: &str) -> String {
    format!(
        "PROGRAM-ID. SAMPLE. DATA DIVISION. WORKING-STORAGE SECTION.{data}\nPROCEDURE DIVISION.{procedure}"
    )
}
