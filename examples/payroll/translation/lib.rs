//! Translated from COBOL by cobol2rs: one module for each program.

pub mod payroll;

use cobol_rt::Program;

/// Runs `PAYROLL` on this process's arguments and standard streams.
pub fn main() -> std::process::ExitCode {
    let lines = cobol_rt::source_map!["payroll.rs"];
    cobol_rt::main(lines, |system| payroll::Payroll::new(system).run())
}
