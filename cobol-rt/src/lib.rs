//! COBOL's fields, arithmetic, editing and files as Rust types.
//!
//! This is the run-time library of programs that cobol2rs translates, and it stands by itself
//! wherever Rust has to read, write or compute with COBOL data. A field holds exactly COBOL's
//! bytes and has an alignment of 1, so a `#[repr(C)]` struct of fields is a COBOL record.
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! #[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable)]
//! #[repr(C)]
//! struct Order {
//!     customer: Text<6>,         // PIC X(6)
//!     quantity: Zoned<3>,        // PIC 9(3)
//!     price: SignedZoned<5, 2>,  // PIC S9(3)V99
//! }
//!
//! let order = Order::from_text("ACME  01201999");
//! let mut total = SignedPacked::<9, 2>::default();
//! total.set_rounded(order.quantity * order.price * num!(0.875));
//! assert_eq!(total.to_string(), "209.90");
//! assert_eq!(Decimal::try_from(total), Ok(Decimal::new(20990, 2)));
//! ```
//!
//! | To | See |
//! |---|---|
//! | Hold and store numbers | [`Numeric`], [`Zoned`], [`Packed`], [`Binary`], [`Signed`] and their kin |
//! | Compute exactly | [`Operand`], [`Num`], [`num!`] |
//! | Hold text, move groups, redefine | [`Text`], [`Bytes`], [`Record`] |
//! | Index from 1 | [`Table`] |
//! | Read, write and sort files | [`file`], [`sort`] |
//! | Run a translated program | [`System`] |

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod edit;
mod field;
pub mod file;
pub mod format;
pub mod function;
pub mod library;
mod number;
pub mod picture;
#[cfg(feature = "screen")]
pub mod screen;
#[cfg(feature = "serde")]
mod serde;
pub mod sort;
mod source_map;
mod stop;
mod system;
mod table;
mod text;
pub mod verbs;

pub use field::*;
pub use number::{Num, Operand, Quotient, Rounding, Scaled, SizeError, Value, Wide};
pub use rust_decimal::Decimal;
#[doc(hidden)]
pub use source_map::CodeDigest;
pub use source_map::SourceMap;
pub use stop::{Fault, Result, Stop};
pub use system::{Durable, ExitStatus, Pointer, Program, Shared, Show, Subprogram, System, main};
pub use table::Table;
pub use text::{
    Bytes, Chars, Collation, Comparand, Fill, HIGH_VALUES, LOW_VALUES, QUOTES, Record, SPACES,
    Text, TextBuf, TextSource, ZEROS, all,
};

/// What a translated program imports.
pub mod prelude {
    pub use zerocopy::{FromBytes, Immutable, IntoBytes};

    pub use crate::field::*;
    pub use crate::file::{
        Advance, By, Completion as _, File, Key, LengthPrefix, Linage, OpenMode, Outcome, Sharing,
        Start, print_line,
    };
    #[cfg(feature = "screen")]
    pub use crate::screen;
    pub use crate::sort::{SortFile, sort_table};
    pub use crate::verbs::{Delimiter, Inspect, Rewrite as _, Scan as _, ZonedText as _};
    pub use crate::{
        Bytes, Chars, Collation, Decimal, Fault, HIGH_VALUES, LOW_VALUES, Num, Operand, Pointer,
        Program, QUOTES, Record, Result, Rounding, SPACES, Shared, Stop, Subprogram, System, Table,
        Text, ZEROS, all, num,
    };
    pub use crate::{conversion, function, library, picture};
}
