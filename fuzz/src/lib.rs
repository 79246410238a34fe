//! What the targets for COBOL source share.

use cobol2rs_syntax::{Dialect, Format, Loader, Options, SourceMap, parse};

/// Parses a source, and renders its first diagnostics. Its length picks the dialect and the format.
pub fn parse_and_render(source: &[u8], loader: &mut dyn Loader) {
    let options = Options {
        dialect: Dialect::ALL[source.len() % Dialect::ALL.len()],
        format: Format::ALL
            .get(source.len() % 16)
            .copied()
            .unwrap_or_default(),
        defines: vec![("GIVEN".to_owned(), "1".to_owned())],
    };
    let mut sources = SourceMap::new();
    let parsed = parse(&mut sources, "main.cbl", source, &options, loader);
    let has_error = parsed.diagnostics.iter().any(|it| it.is_error());
    assert!(has_error || !(parsed.unit.programs.is_empty() || parsed.unit.names_may_be_missing));
    for diagnostic in &parsed.diagnostics {
        assert!(diagnostic.span.start <= diagnostic.span.end);
        sources.locate(diagnostic.span);
    }
    for diagnostic in parsed.diagnostics.iter().take(3) {
        diagnostic.render(&sources, false);
    }
}
