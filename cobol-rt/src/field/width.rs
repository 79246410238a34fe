//! The bytes that each count of digits takes, as types.

use zerocopy::{FromBytes, Immutable, IntoBytes};

/// A count of digits, as a type.
pub struct Digits<const N: usize>;

/// A byte array.
pub trait Bytes: Copy + FromBytes + IntoBytes + Immutable + AsRef<[u8]> + AsMut<[u8]> {}

impl<const N: usize> Bytes for [u8; N] {}

/// Implemented for [`Digits`] from 1 to 38.
#[diagnostic::on_unimplemented(message = "a numeric field has from 1 to 38 digits")]
pub trait Width {
    #[doc(hidden)]
    type Zoned: Bytes;
    #[doc(hidden)]
    type Separate: Bytes;
    #[doc(hidden)]
    type Packed: Bytes;
    #[doc(hidden)]
    type BarePacked: Bytes;
    #[doc(hidden)]
    type Binary: Bytes;
}

pub(super) const fn binary_size(digits: usize) -> usize {
    match digits {
        0..=2 => 1,
        3..=4 => 2,
        5..=9 => 4,
        10..=18 => 8,
        _ => 16,
    }
}

macro_rules! widths {
    ($($digits:literal)*) => {$(
        impl Width for Digits<$digits> {
            type Zoned = [u8; $digits];
            type Separate = [u8; $digits + 1];
            type Packed = [u8; $digits / 2 + 1];
            type BarePacked = [u8; usize::div_ceil($digits, 2)];
            type Binary = [u8; binary_size($digits)];
        }
    )*};
}

widths!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38);
