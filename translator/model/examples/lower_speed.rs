//! Times lowering alone: `cargo run --release -p cobol2rs-model --example lower_speed -- FILE...`.
//!
//! Each file is a run unit of its own. Those that the parser rejects, as for a copybook, are skipped.

use std::time::{Duration, Instant};

use cobol2rs_model::{Diagnostic, Options, SourceMap, lower};
use cobol2rs_syntax::{NoCopybooks, parse};

fn main() -> std::io::Result<()> {
    let (mut lines, mut time) = (0, Duration::ZERO);
    for path in std::env::args().skip(1) {
        let mut sources = SourceMap::new();
        let parsed = parse(
            &mut sources,
            &path,
            &std::fs::read(&path)?,
            &Default::default(),
            &mut NoCopybooks,
        );
        if !parsed.diagnostics.iter().any(Diagnostic::is_error) {
            let units = vec![parsed.unit];
            let start = Instant::now();
            drop(lower(units, &sources, &Options::default()));
            time += start.elapsed();
            lines += sources.files().map(|file| file.line_count()).sum::<usize>();
        }
    }
    println!(
        "{lines} lines in {time:.2?}: {:.0} lines a second",
        lines as f64 / time.as_secs_f64()
    );
    Ok(())
}
