//! The checked-in translation compiles without a warning, and runs on files and streams of ours.
#![deny(warnings)]

#[path = "../../../examples/payroll/translation/lib.rs"]
pub mod translation;

use cobol_rt::prelude::*;
use translation::payroll::Payroll;

fn main() {
    let example = std::path::Path::new(file!()).ancestors().nth(4).unwrap().join("examples/payroll");
    std::env::set_current_dir(example).unwrap();
    let system = System::in_memory("");
    assert_eq!(system.run(|| Payroll::new(&system).run()).unwrap(), 0);
    assert_eq!(system.output(), std::fs::read("expected").unwrap());
}
