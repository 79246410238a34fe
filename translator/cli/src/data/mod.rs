//! Data files, read and written field by field as a record description lays them out.

mod cells;
mod convert;
mod dump;
mod encoding;
mod field;
mod layout;
mod load;
mod number;
mod records;
mod rows;

pub use cells::TextFormat;
pub use convert::Converter;
pub use dump::dump;
pub use encoding::Encoding;
pub use field::BadFields;
pub use layout::{Choice, Layout, find};
pub use load::load;
pub use records::{Organization, Reader, Record, Shape, Writer, is_indexed, key};
