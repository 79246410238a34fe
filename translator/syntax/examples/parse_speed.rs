//! Parses the given sources, prints their diagnostics, and reports lines a second.
//!
//! `cargo run --release -p cobol2rs-syntax --example parse_speed -- [-I DIR] [--dialect NAME] SOURCE...`

use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, fs};

use cobol2rs_syntax::{CopyRequest, Copybook, Loader, NotFound, Options, SourceMap, parse};

struct Folder(PathBuf);

impl Loader for Folder {
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        let path = self
            .0
            .join(request.library.unwrap_or(""))
            .join(request.name)
            .with_extension("cpy");
        let name = path.display().to_string();
        match fs::read(&path) {
            Ok(bytes) => Ok(Copybook { name, bytes }),
            Err(_) => Err(NotFound { tried: vec![name] }),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut folder, mut options) = (Folder(PathBuf::from(".")), Options::default());
    let (mut lines, mut time) = (0, Duration::ZERO);
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "-I" => folder.0 = arguments.next().unwrap_or_default().into(),
            "--dialect" => options.dialect = arguments.next().unwrap_or_default().parse()?,
            path => {
                let (bytes, mut sources) = (fs::read(path)?, SourceMap::new());
                let start = Instant::now();
                let diagnostics =
                    parse(&mut sources, path, &bytes, &options, &mut folder).diagnostics;
                time += start.elapsed();
                lines += sources.files().map(|file| file.line_count()).sum::<usize>();
                for diagnostic in diagnostics {
                    writeln!(io::stdout(), "{}", diagnostic.render(&sources, false))?;
                }
            }
        }
    }
    let speed = lines as f64 / time.as_secs_f64();
    writeln!(
        io::stdout(),
        "{lines} lines in {time:.2?}: {speed:.0} lines a second"
    )?;
    Ok(())
}
