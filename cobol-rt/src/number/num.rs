//! A scaled 128-bit integer: the value of a field, and of sums and products of fields.

use std::cmp::Ordering;
use std::fmt;

use rust_decimal::Decimal;

use super::{
    Operand, Quotient, Rounding, Scaled, SizeError, Value, Wide, power_of_ten, product, shifted,
    wide,
};

/// An exact decimal of up to 38 digits. Write one with [`num!`](crate::num).
///
/// A sum or product of more digits is a [`Fault`](crate::Fault): start such an expression with
/// [`Operand::wide`], as the translator does wherever the pictures allow that many.
#[derive(Clone, Copy)]
pub struct Num {
    units: i128,
    scale: i32,
}

/// An exact decimal constant.
///
/// ```
/// use cobol_rt::num;
/// assert_eq!(num!(0.1) + num!(0.2), num!(0.3));
/// ```
#[macro_export]
macro_rules! num {
    ($value:literal) => {
        const { $crate::Num::literal(stringify!($value)) }
    };
}

impl Num {
    /// Zero.
    pub const ZERO: Self = Self::new(0, 0);

    /// The value `units` × 10^-`scale`.
    #[inline(always)]
    pub const fn new(units: i128, scale: i32) -> Self {
        Self { units, scale }
    }

    /// The value in units of its last decimal place.
    #[inline(always)]
    pub const fn units(self) -> i128 {
        self.units
    }

    /// The number of decimal places.
    #[inline(always)]
    pub const fn scale(self) -> i32 {
        self.scale
    }

    /// Evaluated at compile time by `num!`, where its panic is a compile error.
    #[doc(hidden)]
    pub const fn literal(text: &str) -> Self {
        let mut rest = text.as_bytes();
        let (mut units, mut scale, mut step, mut sign) = (0, 0, 0, 1);
        while let [byte, tail @ ..] = rest {
            match *byte {
                b'0'..=b'9' => (units, scale) = (units * 10 + (*byte - b'0') as i128, scale + step),
                b'.' => step = 1,
                b'-' => sign = -1,
                b'_' | b' ' => {}
                _ => panic!("num! takes a plain decimal number"),
            }
            rest = tail;
        }
        Self::new(sign * units, scale)
    }

    /// Both values' units at the larger scale.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn aligned(self, other: Self) -> Option<(i128, i128, i32)> {
        let scale = self.scale.max(other.scale);
        Some((
            shifted(self.units, scale - self.scale)?,
            shifted(other.units, scale - other.scale)?,
            scale,
        ))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn checked_plus(self, other: Self) -> Option<Self> {
        let (left, right, scale) = self.aligned(other)?;
        Some(Self::new(left.checked_add(right)?, scale))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn checked_times(self, other: Self) -> Option<Self> {
        Some(Self::new(
            product(self.units, other.units)?,
            self.scale + other.scale,
        ))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn order(left: Option<Num>, right: Option<Num>) -> Ordering {
    let (left, right) = (left.unwrap_or(Num::ZERO), right.unwrap_or(Num::ZERO));
    match left.aligned(right) {
        Some((left, right, _)) => left.cmp(&right),
        None => order_far_apart(left.units, left.scale, right.units, right.scale),
    }
}

#[cold]
#[inline(never)]
fn order_far_apart(left: i128, left_scale: i32, right: i128, right_scale: i32) -> Ordering {
    wide::compare(
        Num::new(left, left_scale).into(),
        Num::new(right, right_scale).into(),
    )
}

#[cold]
#[inline(never)]
fn rescale_far(units: i128, from: i32, to: i32, rounding: Rounding) -> Scaled {
    Wide::from(Num::new(units, from)).at_scale(to, rounding)
}

#[cold]
#[inline(never)]
fn overflow() -> ! {
    crate::Fault::new("an intermediate result has more than 38 digits").raise()
}

impl Operand for Num {
    type Value = Self;

    #[inline(always)]
    fn value(self) -> Self {
        self
    }
}

impl Value for Num {
    type WithQuotient = Quotient;
    const IS_NUM: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_scale(self, scale: i32, rounding: Rounding) -> Scaled {
        let excess = self.scale - scale;
        if (1..=38).contains(&excess) {
            return rounding.divide(self.units, power_of_ten(excess as u32));
        }
        match shifted(self.units, -excess) {
            Some(units) => Scaled::Units(units),
            None => rescale_far(self.units, self.scale, scale, rounding),
        }
    }

    #[inline(always)]
    fn as_num(&self) -> Option<Num> {
        Some(*self)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Self::new(self.units.wrapping_neg(), self.scale)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plus(self, other: Num) -> Self {
        let Some(sum) = self.checked_plus(other) else {
            overflow()
        };
        sum
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn times(self, other: Num) -> Self {
        let Some(product) = other.checked_times(self) else {
            overflow()
        };
        product
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dividing(self, dividend: Num) -> Quotient {
        Quotient::new(dividend, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plus_quotient(self, other: Quotient) -> Quotient {
        other.plus(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn times_quotient(self, other: Quotient) -> Quotient {
        other.times(self)
    }
}

super::arithmetic_operators!([] Num);
super::numeric_comparisons!([] Num);

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Wide::from(*self).fmt(f)
    }
}

impl fmt::Debug for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<Decimal> for Num {
    fn from(value: Decimal) -> Self {
        Self::new(value.mantissa(), value.scale() as i32)
    }
}

/// Fails where `Decimal`'s 28 digits cannot hold the value exactly.
impl TryFrom<Num> for Decimal {
    type Error = SizeError;

    fn try_from(value: Num) -> Result<Self, SizeError> {
        let Num {
            mut units,
            mut scale,
        } = value;
        if scale < 0 {
            (units, scale) = (shifted(units, -scale).ok_or(SizeError)?, 0);
        }
        loop {
            match Decimal::try_from_i128_with_scale(units, scale as u32) {
                Ok(decimal) => return Ok(decimal),
                Err(_) if scale > 0 && units % 10 == 0 => (units, scale) = (units / 10, scale - 1),
                Err(_) => return Err(SizeError),
            }
        }
    }
}

impl Operand for Decimal {
    type Value = Num;

    fn value(self) -> Num {
        self.into()
    }
}

macro_rules! integer_conversions {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Num {
            #[inline]
            fn from(value: $integer) -> Self {
                Self::new(value as i128, 0)
            }
        }

        /// Fails where the value has a fraction or is out of range.
        impl TryFrom<Num> for $integer {
            type Error = SizeError;

            fn try_from(value: Num) -> Result<Self, SizeError> {
                match value.at_scale(0, Rounding::Prohibited) {
                    Scaled::Units(units) => Self::try_from(units).map_err(|_| SizeError),
                    _ => Err(SizeError),
                }
            }
        }
    )*};
}

integer_conversions!(i8 i16 i32 i64 i128 u8 u16 u32 u64 usize);
