//! Numeric fields: the types that a PICTURE and a USAGE become.

mod machine;
mod stored;
mod width;

use std::ops::{Add, Sub};

pub use machine::{Signed, Unsigned};
pub use stored::*;
pub use width::{Digits, Width};

use crate::format::Format;
use crate::number::{Num, Operand, Rounding, SizeError, Value};
use crate::text::TextSource;

/// A field that receives numbers.
///
/// Without `try_`, a value that is too large loses its high-order digits, as it does in COBOL
/// without ON SIZE ERROR. An unsigned field takes the absolute value.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut price = SignedPacked::<5, 2>::new(num!(19.99));
/// price.set_rounded(price * num!(0.875));
/// assert_eq!(price, num!(17.49));
/// assert!(price.try_set(price * 100).is_err());
/// assert!(price.try_add(990).is_err() && price.try_sub(990).is_ok());
/// price.set(price % 7);
/// assert_eq!(price, -num!(6.51));
/// ```
pub trait Numeric: Sized {
    /// The field's digits, scale and sign, and for a stored field its usage.
    const FORMAT: Format;

    #[doc(hidden)]
    fn put(
        &mut self,
        value: impl Value,
        rounding: Rounding,
        checked: bool,
    ) -> Result<(), SizeError>;

    /// A field that holds `value`, as [`Self::set`] stores it.
    fn new(value: impl Operand) -> Self
    where
        Self: Default,
    {
        let mut field = Self::default();
        field.set(value);
        field
    }

    /// MOVE or COMPUTE: drops the decimal places that the field lacks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, value: impl Operand) {
        let _ = self.put(value.value(), Rounding::Truncation, false);
    }

    /// COMPUTE ROUNDED: halves go away from zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_rounded(&mut self, value: impl Operand) {
        let _ = self.put(value.value(), Rounding::NearestAwayFromZero, false);
    }

    /// COMPUTE ROUNDED MODE.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_rounded_as(&mut self, value: impl Operand, rounding: Rounding) {
        let _ = self.put(value.value(), rounding, false);
    }

    /// [`Self::set`], but a value that is too large leaves the field unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_set(&mut self, value: impl Operand) -> Result<(), SizeError> {
        self.put(value.value(), Rounding::Truncation, true)
    }

    /// ADD TO, but a sum that is too large leaves the field unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_add<R>(&mut self, other: R) -> Result<(), SizeError>
    where
        Self: Copy + Add<R, Output: Operand>,
    {
        self.try_set(*self + other)
    }

    /// SUBTRACT FROM, but a difference that is too large leaves the field unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_sub<R>(&mut self, other: R) -> Result<(), SizeError>
    where
        Self: Copy + Sub<R, Output: Operand>,
    {
        self.try_set(*self - other)
    }

    /// [`Self::set_rounded`], but a value that is too large leaves the field unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_set_rounded(&mut self, value: impl Operand) -> Result<(), SizeError> {
        self.put(value.value(), Rounding::NearestAwayFromZero, true)
    }

    /// [`Self::set_rounded_as`], but a value that is too large leaves the field unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_set_rounded_as(
        &mut self,
        value: impl Operand,
        rounding: Rounding,
    ) -> Result<(), SizeError> {
        self.put(value.value(), rounding, true)
    }

    /// MOVE from an alphanumeric item: see [`Format::read_text`].
    fn parse(&mut self, text: impl TextSource) {
        self.set(Self::FORMAT.read_text(text.bytes(), b'.'));
    }

    /// [`Self::parse`] under DECIMAL-POINT IS COMMA.
    fn parse_with_comma(&mut self, text: impl TextSource) {
        self.set(Self::FORMAT.read_text(text.bytes(), b','));
    }

    /// `first..=self`, as PERFORM VARYING counts with an integer of as many digits as this one.
    /// If this holds all nines, the counter wraps around to zero and never passes it.
    ///
    /// ```
    /// # use cobol_rt::prelude::*;
    /// assert!(Zoned::<1>::new(8).count_from(7).eq([7, 8]));
    /// assert!(Zoned::<1>::new(9).count_from(8).take(4).eq([8, 9, 0, 1]));
    /// ```
    #[inline]
    fn count_from(self, first: i64) -> impl Iterator<Item = i64>
    where
        Self: Operand,
    {
        let (last, wraps_at) = (
            self.to_i64(),
            10_i64.saturating_pow(Self::FORMAT.digits.into()),
        );
        let next = move |&count: &i64| Some(if count + 1 == wraps_at { 0 } else { count + 1 });
        std::iter::successors(Some(first), next).take_while(move |&count| count <= last)
    }

    /// The REMAINDER of a DIVIDE that has this field as its quotient: what is left once the
    /// quotient, cut to this field's decimal places, has been taken away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn remainder_of(
        &self,
        dividend: impl Operand<Value = Num>,
        divisor: impl Operand<Value = Num>,
    ) -> crate::Quotient {
        crate::Quotient::remainder(dividend.value(), divisor.value(), Self::FORMAT.scale as i32)
    }
}

/// What every numeric field has beyond [`Numeric`] and [`Operand`].
macro_rules! field_traits {
    ([$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        $crate::number::numeric_comparisons!([$($generics)*] $type $(where $($bounds)*)?);

        /// ADD TO.
        impl<R: Operand, $($generics)*> std::ops::AddAssign<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn add_assign(&mut self, other: R) {
                $crate::field::update(self, *self + other);
            }
        }

        /// SUBTRACT FROM.
        impl<R: Operand, $($generics)*> std::ops::SubAssign<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn sub_assign(&mut self, other: R) {
                $crate::field::update(self, *self - other);
            }
        }

        /// MULTIPLY BY.
        impl<R: Operand, $($generics)*> std::ops::MulAssign<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn mul_assign(&mut self, other: R) {
                self.set(*self * other);
            }
        }

        /// DIVIDE INTO.
        impl<R: Operand, $($generics)*> std::ops::DivAssign<R> for $type $(where $($bounds)*)? {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn div_assign(&mut self, other: R) {
                self.set(*self / other);
            }
        }

        /// The plain value, such as `-12.50`.
        impl<$($generics)*> std::fmt::Display for $type $(where $($bounds)*)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&Num::from(*self), f)
            }
        }

        impl<$($generics)*> std::fmt::Debug for $type $(where $($bounds)*)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }

        $crate::field::field_traits!(@convert rust_decimal::Decimal, [$($generics)*] $type $(where $($bounds)*)?);
        $crate::field::field_traits!(@convert i32, [$($generics)*] $type $(where $($bounds)*)?);
        $crate::field::field_traits!(@convert i64, [$($generics)*] $type $(where $($bounds)*)?);
        $crate::field::field_traits!(@convert u64, [$($generics)*] $type $(where $($bounds)*)?);
        $crate::field::field_traits!(@convert i128, [$($generics)*] $type $(where $($bounds)*)?);
    };
    (@convert $other:ty, [$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        /// Fails unless the field holds the value exactly.
        impl<$($generics)*> TryFrom<$other> for $type $(where $($bounds)*)? {
            type Error = SizeError;

            fn try_from(value: $other) -> Result<Self, SizeError> {
                $crate::field::exactly(value.into())
            }
        }

        /// Fails unless the result holds the value exactly.
        impl<$($generics)*> TryFrom<$type> for $other $(where $($bounds)*)? {
            type Error = SizeError;

            fn try_from(field: $type) -> Result<Self, SizeError> {
                Num::from(field).try_into()
            }
        }
    };
}
use field_traits;

fn exactly<F: Numeric + Default>(value: Num) -> Result<F, SizeError> {
    let mut field = F::default();
    if value.units() < 0 && !F::FORMAT.signed {
        return Err(SizeError);
    }
    field.try_set_rounded_as(value, Rounding::Prohibited)?;
    Ok(field)
}

/// Stores a sum. Below zero, an unsigned binary field without truncation wraps around.
#[cfg_attr(not(debug_assertions), inline(always))]
fn update<F: Numeric>(field: &mut F, mut sum: impl Value) {
    if const {
        !F::FORMAT.truncates() && !F::FORMAT.signed && F::FORMAT.scale == 0 && F::FORMAT.size() <= 8
    } && sum
        .as_num()
        .is_some_and(|sum| sum.units() < 0 && sum.scale() == 0)
    {
        sum = sum.plus(Num::new(1 << 64, 0));
    }
    let _ = field.put(sum, Rounding::Truncation, false);
}
