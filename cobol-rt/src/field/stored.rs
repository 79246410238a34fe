//! Numeric fields that hold exactly COBOL's bytes, valid or not.
//!
//! `D` is the number of digits and `S` how many of them follow the decimal point, so
//! `PIC S9(5)V99 COMP-3` is `SignedPacked<7, 2>`.

use std::cmp::Ordering;

use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use super::width::binary_size;
use super::{Digits, Numeric, Width, field_traits};
use crate::format::{Encoding, Format, Sign};
use crate::number::operators::wide_operators;
use crate::number::{Num, Operand, Rounding, SizeError, Value, Wide, arithmetic_operators};
use crate::system::Show;
use crate::text::TextBuf;

/// The traits of a field that wraps its bytes. `$decode` gives its `$value`.
macro_rules! stored_traits {
    ($format:expr, $value:ident by $decode:ident, [$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        #[cfg(feature = "serde")]
        $crate::serde::number_as_text!([$($generics)*] $type $(where $($bounds)*)?);

        impl<$($generics)*> $type $(where $($bounds)*)? {
            /// `IS NUMERIC`: whether the bytes are valid for this usage.
            pub fn is_numeric(&self) -> bool {
                Self::FORMAT.is_valid(self.0.as_ref())
            }
        }

        impl<$($generics)*> Numeric for $type $(where $($bounds)*)? {
            const FORMAT: Format = $format;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn put(&mut self, value: impl Value, rounding: Rounding, checked: bool) -> Result<(), SizeError> {
                Self::FORMAT.store(self.0.as_mut(), value, rounding, checked)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn set(&mut self, value: impl Operand) {
                value.move_to(self.0.as_mut(), Self::FORMAT);
            }
        }

        impl<$($generics)*> Operand for $type $(where $($bounds)*)? {
            type Value = $value;
            const IS_FLOAT: bool = Self::FORMAT.is_float();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn value(self) -> $value {
                Self::FORMAT.$decode(self.0.as_ref())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn digits(self) -> TextBuf {
                Self::FORMAT.digits(self.0.as_ref())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn move_to(self, bytes: &mut [u8], format: Format) {
                format.move_from(bytes, self.0.as_ref(), Self::FORMAT);
            }
        }

        /// Zero.
        impl<$($generics)*> Default for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn default() -> Self {
                let mut field = Self::new_zeroed();
                Self::FORMAT.move_literal(field.0.as_mut(), Num::ZERO);
                field
            }
        }

        impl<$($generics)*> From<$type> for Num $(where $($bounds)*)? {
            fn from(field: $type) -> Self {
                <$type>::FORMAT.decode(field.0.as_ref())
            }
        }

        impl<$($generics)*> Show for $type $(where $($bounds)*)? {
            fn show(&self, point: u8, out: &mut Vec<u8>) {
                Self::FORMAT.show(self.0.as_ref(), point, out);
            }
        }

        field_traits!([$($generics)*] $type $(where $($bounds)*)?);
    };
}

macro_rules! stored {
    ($($(#[$doc:meta])* $name:ident($bytes:ident, $signed:literal, $encoding:expr);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
        #[repr(transparent)]
        pub struct $name<const D: usize, const S: i8 = 0>(<Digits<D> as Width>::$bytes) where Digits<D>: Width;

        stored_traits!(
            Format { digits: D as u8, scale: S, signed: $signed, encoding: $encoding }, Num by decode,
            [const D: usize, const S: i8] $name<D, S> where Digits<D>: Width
        );
        arithmetic_operators!([const D: usize, const S: i8] $name<D, S> where Digits<D>: Width);
    )*};
}

const fn binary(digits: usize, native: bool) -> Encoding {
    Encoding::Binary {
        size: binary_size(digits) as u8,
        little_endian: native,
        truncate: !native,
    }
}

stored! {
    /// `PIC 9`: a byte for each digit.
    Zoned(Zoned, false, Encoding::Zoned(Sign::Trailing));
    /// `PIC S9`: a negative last digit is `p` to `y`.
    SignedZoned(Zoned, true, Encoding::Zoned(Sign::Trailing));
    /// `PIC S9 SIGN LEADING`: a negative first digit is `p` to `y`.
    LeadingZoned(Zoned, true, Encoding::Zoned(Sign::Leading));
    /// `PIC S9 SIGN LEADING SEPARATE`.
    LeadingSeparate(Separate, true, Encoding::Zoned(Sign::LeadingSeparate));
    /// `PIC S9 SIGN TRAILING SEPARATE`.
    TrailingSeparate(Separate, true, Encoding::Zoned(Sign::TrailingSeparate));
    /// `PIC S9` as IBM and VSI store it: the last digit is `{` to `I`, or `}` to `R` if negative.
    Overpunched(Zoned, true, Encoding::Zoned(Sign::TrailingOverpunch));
    /// `PIC S9 SIGN LEADING` as IBM and VSI store it.
    LeadingOverpunched(Zoned, true, Encoding::Zoned(Sign::LeadingOverpunch));
    /// `PIC S9` as Motorola stores it: a negative first digit has bit 7 set.
    MotorolaZoned(Zoned, true, Encoding::Zoned(Sign::Motorola));
    /// `PIC 9 COMP-3`.
    Packed(Packed, false, Encoding::Packed);
    /// `PIC S9 COMP-3`.
    SignedPacked(Packed, true, Encoding::Packed);
    /// `PIC 9 COMP-6`: packed without a sign.
    BarePacked(BarePacked, false, Encoding::BarePacked);
    /// `PIC S9 COMP` as Motorola stores it: packed after a sign nibble of 0 or F.
    MotorolaPacked(Packed, true, Encoding::BarePacked);
    /// `PIC 9 COMP`: big-endian in 1, 2, 4 or 8 bytes, and limited by its digits.
    Binary(Binary, false, binary(D, false));
    /// `PIC S9 COMP`: big-endian in 1, 2, 4 or 8 bytes, and limited by its digits.
    SignedBinary(Binary, true, binary(D, false));
    /// `PIC 9 COMP-5`: little-endian in 1, 2, 4 or 8 bytes, and limited only by its size.
    NativeBinary(Binary, false, binary(D, true));
    /// `PIC S9 COMP-5`: little-endian in 1, 2, 4 or 8 bytes, and limited only by its size.
    SignedNativeBinary(Binary, true, binary(D, true));
}

/// Any other binary usage, in `SIZE` bytes. `FLAGS` is a sum of the constants in [`flags`].
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct SizedBinary<const D: usize, const S: i8, const SIZE: usize, const FLAGS: u8>([u8; SIZE]);

/// The options of a [`SizedBinary`].
pub mod flags {
    /// Unsigned, big-endian and limited only by its size, as `COMP-X` is.
    pub const PLAIN: u8 = 0;
    /// Two's complement.
    pub const SIGNED: u8 = 1;
    /// The least significant byte comes first.
    pub const LITTLE_ENDIAN: u8 = 2;
    /// The digits limit the value.
    pub const TRUNCATED: u8 = 4;
}

stored_traits!(
    Format {
        digits: D as u8,
        scale: S,
        signed: FLAGS & flags::SIGNED != 0,
        encoding: Encoding::Binary {
            size: SIZE as u8,
            little_endian: FLAGS & flags::LITTLE_ENDIAN != 0,
            truncate: FLAGS & flags::TRUNCATED != 0,
        },
    },
    Num by decode,
    [const D: usize, const S: i8, const SIZE: usize, const FLAGS: u8] SizedBinary<D, S, SIZE, FLAGS>
);
arithmetic_operators!([const D: usize, const S: i8, const SIZE: usize, const FLAGS: u8] SizedBinary<D, S, SIZE, FLAGS>);

/// An index name or `USAGE INDEX` item: an occurrence number, counted from 1.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct TableIndex([u8; 4]);

stored_traits!(Format::INDEX, Num by decode, [] TableIndex);
arithmetic_operators!([] TableIndex);

/// `RETURN-CODE`, which is stored and shown as an index is.
pub type ReturnCode = TableIndex;

impl TableIndex {
    /// SEARCH ALL over the first `length` occurrences. `probe` tells how an occurrence compares
    /// with the one wanted. The index is left at the last one tried.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search(&mut self, length: impl Operand, mut probe: impl FnMut(i64) -> Ordering) -> bool {
        let (mut below, mut above) = (0, length.to_i64().clamp(0, i32::MAX as i64) + 1);
        let (mut middle, mut found) = (self.to_i64(), false);
        while !found && above - below > 1 {
            middle = (below + above) >> 1;
            let order = probe(middle);
            found = order.is_eq();
            // Which half comes next is a coin toss that a branch would lose half the time.
            below = std::hint::select_unpredictable(order.is_lt(), middle, below);
            above = std::hint::select_unpredictable(order.is_lt(), above, middle);
        }
        self.set(middle);
        found
    }
}

/// `COMP-1`. Arithmetic takes its exact value; comparison allows one part in ten million.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Float32([u8; 4]);

/// `COMP-2`. Arithmetic takes its exact value; comparison allows one part in ten million.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Float64([u8; 8]);

stored_traits!(Format { digits: 15, scale: 8, signed: true, encoding: Encoding::Float32 }, Wide by decode_wide, [] Float32);
stored_traits!(Format { digits: 34, scale: 17, signed: true, encoding: Encoding::Float64 }, Wide by decode_wide, [] Float64);
wide_operators!([] Float32);
wide_operators!([] Float64);
