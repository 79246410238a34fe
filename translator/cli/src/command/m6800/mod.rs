//! `--target m6800`: its options, compiling for a board, and running on the emulator.

mod files;
mod host;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use cobol2rs_m6800::emulator::{self, Stop};
use cobol2rs_m6800::{Bare, Board, Image};

use super::build::refuse_input;
use super::messages;
use super::options::main_program;
use crate::front_end::Compilation;
use crate::project::{Files, write_file};

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
enum BoardName {
    /// An MDOS command, with files and a printer
    Exorciser,
    /// The SWTPC 6800, under MIKBUG or SWTBUG
    Swtpc,
    /// A ROM, RAM and an ACIA
    Bare,
}

fn address(text: &str) -> Result<u16, String> {
    let digits = text
        .strip_prefix('$')
        .or(text.strip_prefix("0x"))
        .unwrap_or(text);
    u16::from_str_radix(digits, 16)
        .map_err(|_| "an address is up to four hexadecimal digits".to_owned())
}

fn addresses(text: &str) -> Result<(u16, u16), String> {
    let (first, last) = text
        .split_once('-')
        .ok_or("give two addresses, as in 0100-7FFF")?;
    Ok((address(first)?, address(last)?))
}

/// The machine to compile for, and to emulate.
#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Motorola 6800")]
pub struct Machine {
    /// The machine [default: exorciser]
    #[arg(long, value_enum)]
    board: Option<BoardName>,
    /// Where a bare board's ROM starts [default: C000]
    #[arg(long, value_name = "HEX", value_parser = address)]
    rom: Option<u16>,
    /// A bare board's RAM, besides page zero [default: 0100-7FFF]
    #[arg(long, value_name = "HEX-HEX", value_parser = addresses)]
    ram: Option<(u16, u16)>,
    /// Where a bare board's ACIA is [default: 8004]
    #[arg(long, value_name = "HEX", value_parser = address)]
    acia: Option<u16>,
    /// Stop the emulator after this many cycles
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// Write the assembler's listing
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Write the memory map
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// After a run, write the image's bytes and the cycles
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
}

impl Machine {
    /// Fails if any of these options is given for another target.
    pub fn refuse(&self) -> Result<()> {
        ensure!(
            *self == Self::default(),
            "the options of the Motorola 6800 need --target m6800"
        );
        Ok(())
    }

    /// The options as `run` takes them, for a run in another folder that writes its own statistics.
    pub fn arguments(&self) -> Result<Vec<OsString>> {
        let board = self.board()?;
        let mut arguments = vec![format!("--board={board}").into()];
        if let Board::Bare(Bare {
            rom,
            ram: (first, last),
            acia,
        }) = board
        {
            let options = [
                format!("--rom={rom:X}"),
                format!("--ram={first:X}-{last:X}"),
                format!("--acia={acia:X}"),
            ];
            arguments.extend(options.map(OsString::from));
        }
        arguments.extend(
            self.max_cycles
                .map(|most| format!("--max-cycles={most}").into()),
        );
        for (option, path) in [("--listing", &self.listing), ("--map", &self.map)] {
            if let Some(path) = path {
                arguments.extend([option.into(), std::path::absolute(path)?.into()]);
            }
        }
        Ok(arguments)
    }

    fn board(&self) -> Result<Board> {
        let usual = Bare::default();
        Ok(match self.board {
            Some(BoardName::Bare) => {
                let (rom, ram, acia) = (
                    self.rom.unwrap_or(usual.rom),
                    self.ram.unwrap_or(usual.ram),
                    self.acia.unwrap_or(usual.acia),
                );
                let bare = Bare { rom, ram, acia };
                bare.check().map_err(anyhow::Error::msg)?;
                Board::Bare(bare)
            }
            _ if self.rom.or(self.acia).is_some() || self.ram.is_some() => {
                bail!("--rom, --ram and --acia need --board bare")
            }
            Some(BoardName::Swtpc) => Board::Swtpc,
            Some(BoardName::Exorciser) | None => Board::Exorciser,
        })
    }

    /// Compiles, and writes the listing and the map if they are asked for.
    pub fn image(&self, unit: &Compilation) -> Result<Image> {
        let compiled = cobol2rs_m6800::compile(
            &unit.program,
            main_program(unit)?,
            &unit.sources,
            self.board()?,
        );
        let image = compiled.or_else(|errors| {
            messages::diagnose(&errors, &unit.sources, false)?;
            bail!("the program cannot be compiled for the 6800")
        })?;
        write_report(unit, &self.listing, || image.object().listing())?;
        write_report(unit, &self.map, || image.map())?;
        Ok(image)
    }

    /// What `translate` writes: the assembly source.
    pub fn translate(&self, unit: &Compilation, name: &str) -> Result<Files> {
        Ok([(
            format!("{name}.asm"),
            self.image(unit)?.object().source().to_owned(),
        )]
        .into())
    }

    /// Runs the program on the emulator, with its files in the current folder.
    pub fn run(&self, unit: &Compilation, arguments: &[OsString]) -> Result<ExitCode> {
        ensure!(
            arguments.is_empty(),
            "a program on the 6800 takes no arguments"
        );
        let image = self.image(unit)?;
        let system = cobol_rt::System::in_memory("");
        let mut drive = files::Drive::load(&image, &system)?;
        let mut host = host::Terminal::new(&system, unit.program.rules.motorola_console);
        let mut run = None;
        // A clock that is pinned to nonsense is a fault of the native runtime's.
        let ran = system.run(|| {
            run = Some(emulator::run(
                &image,
                &mut host,
                &mut drive.disk,
                self.max_cycles,
            ));
            Ok(())
        });
        let (finished, saved) = (host.finish(), drive.save());
        let Some(run) = run else {
            bail!(
                "{}",
                ran.err()
                    .map_or(String::new(), |fault| fault.message().to_owned())
            )
        };
        saved?;
        write_report(unit, &self.stats, || {
            format!("{} {}\n", image.size(), run.cycles)
        })?;
        Ok(ExitCode::from(
            match run
                .ending
                .and_then(|status| finished.map(|()| status).map_err(Stop::Host))
            {
                Ok(status) => status,
                // The statuses of a process that SIGINT or SIGPIPE ends.
                Err(Stop::Host(error)) if error.kind() == io::ErrorKind::Interrupted => 130,
                Err(Stop::Host(error)) if error.kind() == io::ErrorKind::BrokenPipe => 141,
                Err(stop) => {
                    let place = run.statement.map(|span| unit.sources.locate(span));
                    let place = place.map_or(String::new(), |place| {
                        format!("{}:{}: ", place.file, place.line)
                    });
                    let _ = writeln!(
                        io::stderr(),
                        "{}",
                        messages::printable(&format!("{place}error: {stop}"))
                    );
                    1
                }
            },
        ))
    }
}

fn write_report(
    unit: &Compilation,
    path: &Option<PathBuf>,
    text: impl FnOnce() -> String,
) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    refuse_input(path, unit.sources.files().map(|file| Path::new(&file.name)))?;
    write_file(path, text().as_bytes())
}
