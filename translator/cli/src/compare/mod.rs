//! Runs a program twice, each time in its own copy of a folder, and finds what differs.

pub mod cobc;
mod difference;
mod verdict;
mod workspace;

pub use verdict::{Known, KnownFiles, Results, judge};
pub use workspace::{Workspace, listing};
