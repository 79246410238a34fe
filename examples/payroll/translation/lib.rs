//! Translated from COBOL by cobol2rs: one module for each program.

pub mod payroll;

use cobol_rt::SourceMap;
use cobol_rt::prelude::*;
use std::process::ExitCode;

/// Lets a fault name its COBOL line, for as long as the Rust file is unedited.
static LINES: SourceMap = SourceMap::new(
    include_str!("cobol.lines"),
    &[("payroll.rs", include_str!("payroll.rs"))],
);

/// Runs `PAYROLL` on this process's arguments and standard streams.
pub fn main() -> ExitCode {
    cobol_rt::main(&LINES, |system| payroll::Payroll::new(system).run())
}
