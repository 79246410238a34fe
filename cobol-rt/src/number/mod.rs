//! Exact decimal arithmetic.
//!
//! An expression has one of three types. [`Num`] is a scaled 128-bit integer. [`Quotient`] holds
//! back one division until the receiver's scale is known. [`Wide`] has no limit. Scales are
//! ordinary values that the optimiser folds away once a field's methods are inlined.

mod num;
pub(crate) mod operators;
mod quotient;
mod rounding;
mod transcendental;
pub(crate) mod wide;

use std::cmp::Ordering;

pub use num::Num;
pub(crate) use operators::{arithmetic_operators, numeric_comparisons};
pub use quotient::Quotient;
pub use rounding::Rounding;
pub use wide::Wide;

use crate::format::Format;
use crate::text::TextBuf;

/// A result that its receiver cannot hold, or a division by zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SizeError;

impl std::fmt::Display for SizeError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("size error: the value does not fit")
    }
}

impl std::error::Error for SizeError {}

/// Anything with a numeric value: a numeric field, an `i64`, or the result of arithmetic.
pub trait Operand: Sized {
    /// [`Num`], [`Quotient`] or [`Wide`].
    type Value: Value;

    #[doc(hidden)]
    const IS_FLOAT: bool = false;

    /// The value, apart from any field that holds it.
    fn value(self) -> Self::Value;

    /// The value in a type whose results never overflow.
    #[inline]
    fn wide(self) -> Wide {
        self.value().into()
    }

    /// The integer part, or the nearest `i64` to it. An undefined value gives zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_i64(self) -> i64 {
        self.value().at_scale(0, Rounding::Truncation).saturated()
    }

    /// `self ** exponent`.
    fn pow(self, exponent: impl Operand) -> Wide {
        self.wide().raised(exponent.wide())
    }

    /// The value without any decimal places past `places`.
    fn truncated(self, places: i32) -> Wide {
        self.wide().rescaled(places, Rounding::Truncation)
    }

    /// Compares numerically.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare<R: Operand>(self, other: R) -> Ordering {
        // Constant conditions leave only one branch in a debug build too.
        if const { Self::IS_FLOAT || R::IS_FLOAT } {
            wide::compare_floats(self.wide(), other.wide())
        } else if const { Self::Value::IS_NUM && R::Value::IS_NUM } {
            num::order(self.value().as_num(), other.value().as_num())
        } else {
            wide::compare(self.wide(), other.wide())
        }
    }

    /// The digits that MOVE gives an alphanumeric item: no sign and no point.
    fn digits(self) -> TextBuf {
        self.wide().unsigned_digits()
    }

    /// MOVE into the bytes of a numeric item.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(self, bytes: &mut [u8], format: Format) {
        let _ = format.store(bytes, self.value(), Rounding::Truncation, false);
    }
}

impl Operand for i64 {
    type Value = Num;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(self) -> Num {
        Num::new(self as i128, 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn to_i64(self) -> i64 {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(self, bytes: &mut [u8], format: Format) {
        format.move_literal(bytes, self.value());
    }
}

/// The type of an arithmetic result. Its methods give the operators their result types.
pub trait Value: Operand<Value = Self> + Into<Wide> + Clone {
    /// The type of a quotient combined with this.
    #[doc(hidden)]
    type WithQuotient: Value;
    #[doc(hidden)]
    const IS_NUM: bool = false;

    #[doc(hidden)]
    fn at_scale(self, scale: i32, rounding: Rounding) -> Scaled;
    #[doc(hidden)]
    fn as_num(&self) -> Option<Num>;
    #[doc(hidden)]
    fn negated(self) -> Self;
    #[doc(hidden)]
    fn plus(self, other: Num) -> Self;
    #[doc(hidden)]
    fn times(self, other: Num) -> Self;
    #[doc(hidden)]
    fn dividing(self, dividend: Num) -> Self::WithQuotient;
    #[doc(hidden)]
    fn plus_quotient(self, other: Quotient) -> Self::WithQuotient;
    #[doc(hidden)]
    fn times_quotient(self, other: Quotient) -> Self::WithQuotient;
}

/// A value in units of a receiver's last digit.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scaled {
    Units(i128),
    /// A size error for any receiver, with the low-order digits that an unchecked one keeps.
    LowDigits(i128),
    /// A size error that leaves any receiver unchanged.
    Undefined,
}

impl Scaled {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn saturated(self) -> i64 {
        match self {
            Self::Units(units) => match i64::try_from(units) {
                Ok(units) => units,
                Err(_) if units < 0 => i64::MIN,
                Err(_) => i64::MAX,
            },
            Self::LowDigits(units) if units < 0 => i64::MIN,
            Self::LowDigits(_) => i64::MAX,
            Self::Undefined => 0,
        }
    }
}

const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// For an exponent up to 38.
#[inline(always)]
pub(crate) const fn power_of_ten(exponent: u32) -> i128 {
    POWERS_OF_TEN[exponent as usize]
}

/// A product, by one machine multiplication where both factors fit in 64 bits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn product(left: i128, right: i128) -> Option<i128> {
    match (i64::try_from(left), i64::try_from(right)) {
        _ if right == 1 => Some(left),
        (Ok(left), Ok(right)) => Some(left as i128 * right as i128),
        _ => long_product(left, right),
    }
}

#[cold]
#[inline(never)]
fn long_product(left: i128, right: i128) -> Option<i128> {
    left.checked_mul(right)
}

/// `units` × 10^`places`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn shifted(units: i128, places: i32) -> Option<i128> {
    match places {
        0 => Some(units),
        1..=38 => product(units, power_of_ten(places as u32)),
        _ => None,
    }
}
