//! The intrinsic functions, under their COBOL names.
//!
//! A function whose argument is out of its range gives zero, or spaces. Those that are not exact,
//! such as [`sqrt`], give 96 significant digits. Those that take any number of arguments take an
//! array or an iterator. The ones that need the clock or a seed are methods of [`System`](crate::System).
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! assert_eq!(function::modulo(-17, 5), 3);
//! assert_eq!(function::max([num!(1.5), num!(2.25)]), num!(2.25));
//! assert_eq!(function::numval_c("$1,234.50 CR"), num!(-1234.5));
//! assert_eq!(function::upper_case(function::trim("  abc ")), "ABC");
//! assert_eq!(function::date_of_integer(function::integer_of_date(20240228) + 2), 20240301);
//! ```

mod arithmetic;
mod clock;
mod date;
mod iso8601;
mod numval;
mod random;
mod result;
mod statistics;
#[cfg(test)]
mod tests;
mod text;
mod transcendental;

pub use arithmetic::*;
pub use date::*;
pub use iso8601::*;
pub use numval::*;
pub use result::*;
pub use statistics::*;
pub use text::*;
pub use transcendental::*;
