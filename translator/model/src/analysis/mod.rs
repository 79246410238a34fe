//! Whole-program facts that decide the shape of a translation but never its behaviour.

mod calls;
mod counters;
mod effects;
mod flow;
mod graph;
mod machine;
mod storage;
mod structure;
#[cfg(test)]
mod tests;
mod transfers;

pub use calls::{CallSite, Calls};
pub use counters::{CountedLoop, Counters};
pub use flow::{Exit, Flow, Routine};
pub use machine::MachineIntegers;
pub use storage::{Home, Homes};
pub use structure::{Label, Step, each_step};
pub use transfers::falls_through;
