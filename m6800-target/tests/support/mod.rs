//! Compiles COBOL text and runs it in memory.
#![allow(dead_code, reason = "each test program uses a part")]

use std::collections::VecDeque;
use std::io;

use cobol2rs_m6800::disk::Disk;
use cobol2rs_m6800::emulator::{self, Host, Input, Run, Stream};
use cobol2rs_m6800::{Board, Image, Setting};
use cobol2rs_model::program::ModuleId;
use cobol2rs_syntax::{Dialect, NoCopybooks, SourceMap};

/// A free-format program from its parts: the Environment and Data Divisions, and the procedures.
pub fn program(declarations: &str, procedures: &str) -> String {
    format!(
        "IDENTIFICATION DIVISION. PROGRAM-ID. TRIAL.\n{declarations}\nPROCEDURE DIVISION.\n{procedures}\n"
    )
}

/// The same, with only WORKING-STORAGE.
pub fn with_data(data: &str, procedures: &str) -> String {
    program(
        &format!("DATA DIVISION. WORKING-STORAGE SECTION. {data}"),
        procedures,
    )
}

pub struct Compiled {
    pub image: Image,
    sources: SourceMap,
}

/// The image, or the back end's rendered errors.
pub fn try_compile(source: &str, dialect: Dialect, board: Board) -> Result<Compiled, String> {
    let mut sources = SourceMap::new();
    let options = cobol2rs_syntax::Options {
        dialect,
        ..Default::default()
    };
    let parsed = cobol2rs_syntax::parse(
        &mut sources,
        "trial.cbl",
        source.as_bytes(),
        &options,
        &mut NoCopybooks,
    );
    let options = cobol2rs_model::Options {
        dialect,
        ..Default::default()
    };
    let lowered = cobol2rs_model::lower(vec![parsed.unit], &sources, &options);
    if let Some(error) = parsed
        .diagnostics
        .iter()
        .chain(&lowered.diagnostics)
        .find(|it| it.is_error())
    {
        panic!("{}", error.render(&sources, false));
    }
    match cobol2rs_m6800::compile(&lowered.program, ModuleId(0), &sources, board) {
        Ok(image) => Ok(Compiled { image, sources }),
        Err(errors) => Err(errors
            .iter()
            .map(|error| error.render(&sources, false))
            .collect()),
    }
}

pub fn compile(source: &str, board: Board) -> Compiled {
    try_compile(source, Dialect::Gnu, board).unwrap_or_else(|errors| panic!("{errors}"))
}

/// A terminal, printer and diskette in memory.
#[derive(Default)]
pub struct Bench {
    pub typed: VecDeque<&'static str>,
    pub switches_on: bool,
    /// The break key is pressed once this much has been shown.
    pub break_after: Option<usize>,
    pub shown: Vec<u8>,
    pub printed: Vec<u8>,
    pub disk: Disk,
}

impl Host for Bench {
    fn write(&mut self, stream: Stream, byte: u8) -> io::Result<()> {
        if stream == Stream::Printer {
            &mut self.printed
        } else {
            &mut self.shown
        }
        .push(byte);
        Ok(())
    }

    fn start_printer(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn read(&mut self) -> io::Result<Input> {
        Ok(Input::Line(
            self.typed.pop_front().unwrap_or_default().into(),
        ))
    }

    fn break_pressed(&mut self) -> io::Result<bool> {
        Ok(self
            .break_after
            .take_if(|after| self.shown.len() >= *after)
            .is_some())
    }

    fn setting(&mut self, setting: Setting) -> Vec<u8> {
        match setting {
            Setting::Clock(_) => Vec::new(),
            _ => vec![self.switches_on.into()],
        }
    }
}

impl Bench {
    pub fn run(&mut self, compiled: &Compiled) -> Run {
        let mut disk = std::mem::take(&mut self.disk);
        let run = emulator::run(&compiled.image, self, &mut disk, Some(1_000_000_000));
        self.disk = disk;
        run
    }

    /// What a run that must succeed shows.
    pub fn output(&mut self, compiled: &Compiled) -> String {
        let run = self.run(compiled);
        let shown = String::from_utf8_lossy(&std::mem::take(&mut self.shown)).into_owned();
        assert!(
            matches!(run.ending, Ok(0)),
            "{}\n{shown}",
            compiled.describe(&run)
        );
        shown
    }
}

impl Compiled {
    /// The line of the last statement, and how the run ended.
    pub fn describe(&self, run: &Run) -> String {
        let line = run
            .statement
            .map_or(0, |span| self.sources.locate(span).line);
        match &run.ending {
            Ok(status) => format!("{line}: status {status}"),
            Err(stop) => format!("{line}: {stop}"),
        }
    }
}
