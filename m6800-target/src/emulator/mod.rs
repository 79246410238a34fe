//! Runs an image on its board, counting cycles.
//!
//! The emulator supplies the processor, memory, the ACIA, and the documented calls of the ROMs
//! and MDOS, which take no cycles. Like a debugger it also knows a few of the image's symbols, by
//! which it tells DISPLAY from errors and echoes, and finds the exit status and the COBOL line.

mod machine;
mod mdos;

use std::{fmt, io};

use cobol2rs_syntax::Span;

use crate::cpu::{CARRY, Cpu, Halt};
use crate::disk::Disk;
use crate::{Board, Image, Setting};
use machine::Machine;
use mdos::Mdos;

/// Where a byte of output goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// DISPLAY.
    Output,
    /// DISPLAY UPON SYSERR.
    Error,
    /// The line printer.
    Printer,
}

/// What the terminal sends when the program waits for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A typed line, without its end.
    Line(Vec<u8>),
    /// The open fields of a form, joined.
    Form(Vec<u8>),
    /// There is no reply for a form, so the program ends.
    End,
}

/// The world outside the machine. An error from it stops the run.
pub trait Host {
    /// Takes a byte of output. A line ends in a line feed alone.
    fn write(&mut self, stream: Stream, byte: u8) -> io::Result<()>;
    /// Readies the printer, before anything is printed.
    fn start_printer(&mut self) -> io::Result<()>;
    /// Gives the terminal's next input.
    fn read(&mut self) -> io::Result<Input>;
    /// Whether the break key has been pressed since the last call.
    fn break_pressed(&mut self) -> io::Result<bool>;
    /// The bytes to store in the image for a setting; none leaves it unset.
    fn setting(&mut self, setting: Setting) -> Vec<u8>;
}

/// How a run ended.
#[derive(Debug)]
pub struct Run {
    /// The processor's cycles.
    pub cycles: u64,
    /// The exit status, or why there is none.
    pub ending: Result<u8, Stop>,
    /// The statement last entered.
    pub statement: Option<Span>,
}

/// An end other than the program's own.
#[derive(Debug)]
pub enum Stop {
    /// The runtime reported this, and closed the files.
    Fault(String),
    /// The byte at this address is no 6800 opcode.
    IllegalOpcode(u8, u16),
    /// The stack outgrew this many bytes.
    StackOverflow(u16),
    /// The program wrote to this address, where the board has no RAM for it.
    NoRam(u16),
    /// The program made an MDOS call that is not emulated.
    UnknownCall(u8),
    /// This many cycles were used up.
    CycleLimit(u64),
    /// The host failed.
    Host(io::Error),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(message) => f.write_str(message),
            Self::IllegalOpcode(code, at) => write!(f, "illegal opcode ${code:02X} at ${at:04X}"),
            Self::StackOverflow(size) => write!(
                f,
                "the stack outgrew its {size} bytes: a PERFORM is entered again and again without reaching its end"
            ),
            Self::NoRam(at) => write!(f, "a write to ${at:04X}, which is not the program's RAM"),
            Self::UnknownCall(call) => write!(f, "MDOS call ${call:02X} is not emulated"),
            Self::CycleLimit(cycles) => write!(f, "stopped after {cycles} cycles"),
            Self::Host(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Stop {}

/// Loads and runs `image`. A file on `disk` changes when the program closes it.
pub fn run(image: &Image, host: &mut dyn Host, disk: &mut Disk, max_cycles: Option<u64>) -> Run {
    let mut machine = Machine::new(image, host);
    let mut cpu = Cpu::new(image.object().entry());
    let mut last = cpu.pc;
    let ended = execute(
        image,
        &mut cpu,
        &mut machine,
        &mut Mdos::new(disk),
        max_cycles,
        &mut last,
    );
    Run {
        cycles: cpu.cycles,
        ending: ended.and_then(|()| machine.ending()),
        statement: image.statement_at(last),
    }
}

/// Runs to the end, keeping in `last` the latest address that belongs to a statement.
fn execute(
    image: &Image,
    cpu: &mut Cpu,
    machine: &mut Machine,
    mdos: &mut Mdos,
    max_cycles: Option<u64>,
    last: &mut u16,
) -> Result<(), Stop> {
    let (first, beyond) = (image.address("Procedures"), image.address("Finish"));
    let limit = max_cycles.unwrap_or(u64::MAX);
    loop {
        let pc = cpu.pc;
        if pc >= first && pc < beyond {
            *last = pc;
        }
        machine.now = cpu.cycles;
        match (image.board, pc) {
            (Board::Exorciser, 0xF018) | (Board::Swtpc, 0xE1D1) => {
                machine.send(cpu.a);
                cpu.return_from_call(machine);
            }
            (Board::Swtpc, 0xE1AC) => {
                cpu.a = machine.receive() & 0x7F;
                machine.send(cpu.a);
                cpu.return_from_call(machine);
            }
            (Board::Exorciser, 0xEBC0 | 0xEBCC) => {
                machine.print((pc == 0xEBCC).then_some(cpu.a));
                cpu.set(CARRY, false);
                cpu.return_from_call(machine);
            }
            (Board::Swtpc, 0xE0E3) => return Ok(()),
            (Board::Exorciser, mdos::ENTRY) => {
                if mdos.call(cpu, machine)?.is_break() {
                    return Ok(());
                }
            }
            _ => match cpu.step(machine) {
                Ok(()) => {}
                Err(Halt::Waiting) => return Ok(()),
                Err(Halt::Illegal(code)) => return Err(Stop::IllegalOpcode(code, pc)),
            },
        }
        if let Some(stop) = machine.stop.take() {
            return Err(stop);
        }
        if cpu.cycles > limit {
            return Err(Stop::CycleLimit(limit));
        }
    }
}
