//! COBOL programs through the library: boards, limits, faults, files and costs.

mod assembler;
mod boards;
mod costs;
mod files;
#[path = "../../benches/cycles/measure.rs"]
mod measure;
#[path = "../support/mod.rs"]
mod support;
