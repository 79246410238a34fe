//! Full-screen input and output: the Screen Section, and Motorola's CRT forms.
//!
//! Both draw on a [`Grid`] and edit its fields with one form editor. On a terminal the grid is
//! painted and keys are read. When input or output is piped, each screen is printed as text, and
//! each line of input is one reply: the values of the fields, separated by tabs.
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! let (system, mut name) = (System::in_memory("Ada\n"), Text::<10>::default());
//! system.show([screen::text("Name:").at(1, 1).highlight(), screen::input(&name).at(1, 7)]);
//! name.set(system.accept_screen().text(0));
//! assert_eq!(name, "Ada");
//! assert_eq!(system.screen().unwrap().line(0), "Name: Ada");
//! ```

mod answers;
mod crt;
mod device;
mod exorterm;
mod form;
mod grid;
mod item;
mod section;
mod session;
mod terminal;
#[cfg(test)]
mod tests;

pub use answers::Answers;
pub use crt::{Crt, Reply};
pub use device::Mode;
pub use grid::{Color, Grid, Position, Style};
pub use item::{Item, control, input, number, origin, text};
pub use session::Accept;
pub(crate) use session::{Session, Streams};
