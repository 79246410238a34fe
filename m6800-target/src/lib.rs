//! A typed COBOL program to Motorola 6800 code, with an assembler and an emulator.
//!
//! [`compile`] gives an [`Image`] for a [`Board`], and [`emulator::run`] runs it. Nothing here
//! touches the disk or the terminal: the caller supplies a [`emulator::Host`] and a [`disk::Disk`].

pub mod assembler;
mod board;
pub mod cpu;
pub mod disk;
pub mod emulator;
mod image;
mod link;
mod lower;
pub mod opcodes;

pub use board::{Bare, Board};
pub use image::{Clock, Image, Setting};

use cobol2rs_model::program::{ModuleId, Program};
use cobol2rs_syntax::{Diagnostic, SourceMap};

/// Compiles the run unit whose main program is `main`.
///
/// # Errors
/// Everything in the program that the 6800 or the board cannot do, or by how much it does not fit.
pub fn compile(
    program: &Program,
    main: ModuleId,
    sources: &SourceMap,
    board: Board,
) -> Result<Image, Vec<Diagnostic>> {
    let lowered = lower::lower(program, main, sources, board)?;
    Image::new(lowered, board)
        .map_err(|message| vec![Diagnostic::error(program[main].span, message)])
}
