//! How a number is laid out in bytes, for code that learns the layout at run time.
//!
//! The field types are thin wrappers over these functions with a constant [`Format`].

mod binary;
mod float;
mod packed;
mod show;
mod transfer;
mod zoned;

use crate::number::{Num, Rounding, Scaled, SizeError, Value, Wide, power_of_ten};

/// The picture and usage of a numeric item.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Format {
    /// The number of `9`s in the picture, from 1 to 38.
    pub digits: u8,
    /// Decimal places. `P`s make it negative, or larger than `digits`.
    pub scale: i8,
    /// The picture has an `S`.
    pub signed: bool,
    /// The usage.
    pub encoding: Encoding,
}

/// The usage of a numeric item.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// `DISPLAY`: a byte for each digit. An unsigned item has `Sign::Trailing`.
    Zoned(Sign),
    /// `COMP-3`: two digits a byte, then a sign of C, D or (unsigned) F.
    Packed,
    /// `COMP-6` and Motorola's `COMP`: no sign if unsigned, else a first nibble of 0 or F.
    BarePacked,
    /// Two's complement.
    Binary {
        /// Bytes, from 1 to 8, or 16.
        size: u8,
        /// The least significant byte comes first.
        little_endian: bool,
        /// The picture limits the value; otherwise only the size does.
        truncate: bool,
    },
    /// An index: four bytes, little-endian, shown as nine digits.
    Index,
    /// `COMP-1`.
    Float32,
    /// `COMP-2`.
    Float64,
}

/// Where and how a `DISPLAY` item keeps its sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sign {
    /// A negative last digit is `p` to `y`.
    Trailing,
    /// A negative first digit is `p` to `y`.
    Leading,
    /// `+` or `-` follows the digits.
    TrailingSeparate,
    /// `+` or `-` precedes the digits.
    LeadingSeparate,
    /// The last digit is `{`, `A` to `I` if positive and `}`, `J` to `R` if negative.
    TrailingOverpunch,
    /// The same in the first digit.
    LeadingOverpunch,
    /// A negative first digit has bit 7 set.
    Motorola,
}

/// A value cut to what an item can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fitted {
    /// In units of the item's last digit.
    pub units: i128,
    /// The sign to store, which a zero can have too.
    pub negative: bool,
}

impl Format {
    /// An index name or index data item.
    pub const INDEX: Self = Self {
        digits: 9,
        scale: 0,
        signed: true,
        encoding: Encoding::Index,
    };

    /// The item's size in bytes.
    pub const fn size(self) -> usize {
        let digits = self.digits as usize;
        match self.encoding {
            Encoding::Zoned(Sign::TrailingSeparate | Sign::LeadingSeparate) if self.signed => {
                digits + 1
            }
            Encoding::Zoned(_) => digits,
            Encoding::Packed => digits / 2 + 1,
            Encoding::BarePacked => (digits + self.signed as usize).div_ceil(2),
            Encoding::Binary { size, .. } => size as usize,
            Encoding::Index | Encoding::Float32 => 4,
            Encoding::Float64 => 8,
        }
    }

    /// Whether the item is `COMP-1` or `COMP-2`.
    pub const fn is_float(self) -> bool {
        matches!(self.encoding, Encoding::Float32 | Encoding::Float64)
    }

    /// Whether the picture limits the value, and not just the size.
    pub const fn truncates(self) -> bool {
        !matches!(
            self.encoding,
            Encoding::Binary {
                truncate: false,
                ..
            } | Encoding::Index
        )
    }

    /// The value that `bytes` hold; for a float, to 18 significant digits. A byte that is no
    /// digit counts as its low four bits, so a space is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode(self, bytes: &[u8]) -> Num {
        let units = match self.encoding {
            Encoding::Zoned(sign) => zoned::decode(bytes, self, sign),
            Encoding::Packed | Encoding::BarePacked => packed::decode(bytes, self),
            Encoding::Binary { little_endian, .. } => {
                binary::decode(bytes, self.signed, little_endian)
            }
            Encoding::Index => binary::decode(bytes, true, true),
            Encoding::Float32 | Encoding::Float64 => return float::approximate(bytes),
        };
        Num::new(units, self.scale as i32)
    }

    /// The exact value that `bytes` hold, floats included.
    pub fn decode_wide(self, bytes: &[u8]) -> Wide {
        if self.is_float() {
            float::decode(bytes)
        } else {
            self.decode(bytes).into()
        }
    }

    /// Stores the result of arithmetic. One that is too large is a [`SizeError`]: if `checked`
    /// the bytes stay as they are, and otherwise its low-order digits are stored without error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn store(
        self,
        bytes: &mut [u8],
        value: impl Value,
        rounding: Rounding,
        checked: bool,
    ) -> Result<(), SizeError> {
        if self.is_float() {
            return float::encode(bytes, &value.into());
        }
        self.store_scaled(bytes, value.at_scale(self.scale as i32, rounding), checked)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn store_scaled(
        self,
        bytes: &mut [u8],
        value: Scaled,
        checked: bool,
    ) -> Result<(), SizeError> {
        self.encode(bytes, self.fit(value, checked)?);
        Ok(())
    }

    /// Cuts a value that is already at the item's scale, by the rules of [`Self::store`].
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fit(self, value: Scaled, checked: bool) -> Result<Fitted, SizeError> {
        let (units, too_large) = match value {
            Scaled::Units(units) => (units, false),
            Scaled::LowDigits(units) => (units, true),
            Scaled::Undefined => return Err(SizeError),
        };
        let (low, high) = self.range();
        if (low..=high).contains(&units) && !too_large {
            return Ok(Fitted {
                units,
                negative: units < 0,
            });
        }
        let units = if self.signed {
            units
        } else {
            units.wrapping_abs()
        };
        if checked && (too_large || !(low..=high).contains(&units)) {
            return Err(SizeError);
        }
        // An untruncated binary item wraps as it is encoded.
        let kept = if self.truncates() {
            low_digits(units, self.digits)
        } else {
            units
        };
        // Telling the optimiser the result's range keeps later work in 64 bits.
        let kept = if self.truncates() && self.digits <= 18 {
            kept as i64 as i128
        } else {
            kept
        };
        Ok(Fitted {
            units: kept,
            negative: units < 0,
        })
    }

    /// The least and the greatest value, in units.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn range(self) -> (i128, i128) {
        if self.truncates() || self.size() > 8 {
            let high = power_of_ten(self.digits as u32) - 1;
            return (if self.signed { -high } else { 0 }, high);
        }
        let values = 1i128 << (8 * self.size());
        if self.signed {
            (-values / 2, values / 2 - 1)
        } else {
            (0, values - 1)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn encode(self, bytes: &mut [u8], value: Fitted) {
        match self.encoding {
            Encoding::Zoned(sign) => zoned::encode(bytes, self, sign, value),
            Encoding::Packed | Encoding::BarePacked => packed::encode(bytes, self, value),
            Encoding::Binary { little_endian, .. } => {
                binary::encode(bytes, value.units, little_endian)
            }
            Encoding::Index => binary::encode(bytes, value.units, true),
            Encoding::Float32 | Encoding::Float64 => {
                let _ = float::encode(bytes, &Num::new(value.units, self.scale as i32).into());
            }
        }
    }

    /// `IS NUMERIC`: whether `bytes` hold only digits and a sign that this format allows.
    pub fn is_valid(self, bytes: &[u8]) -> bool {
        match self.encoding {
            Encoding::Zoned(sign) => zoned::is_valid(bytes, self, sign),
            Encoding::Packed | Encoding::BarePacked => packed::is_valid(bytes, self),
            Encoding::Binary { .. } | Encoding::Index => true,
            Encoding::Float32 | Encoding::Float64 => float::read(bytes).is_finite(),
        }
    }
}

#[cold]
#[inline(never)]
fn low_digits(units: i128, digits: u8) -> i128 {
    let modulus = power_of_ten(digits as u32);
    match (i64::try_from(units), i64::try_from(modulus)) {
        (Ok(units), Ok(modulus)) => (units % modulus) as i128,
        _ => units % modulus,
    }
}

/// Writes the low-order decimal digits of `magnitude` as ASCII, filling `out`.
#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_digits(out: &mut [u8], magnitude: u128) {
    zoned::write_digits(out, magnitude);
}
