//! Full-screen input and output: the Screen Section, and Motorola's CRT forms.
//!
//! Both draw on a [`Grid`] and edit its fields with one form editor. On a terminal the grid is
//! painted and keys are read. When input or output is piped, each screen is printed as text, and
//! each line of input is one reply: the values of the fields, separated by tabs.

mod crt;
mod device;
mod exorterm;
mod form;
mod grid;
mod terminal;

pub use crt::{Crt, Reply};
pub use device::Mode;
pub use grid::{Color, Grid, Position, Style};
