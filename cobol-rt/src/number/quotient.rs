//! A division that waits for its receiver, so that it is done once and in machine integers.

use super::{Num, Operand, Rounding, Scaled, Value, Wide, product, shifted};

/// The value of an expression with one division: `dividend / divisor * factor + addend`.
///
/// The quotient keeps 38 more places than its operands imply and is cut there, so `2 / 3 * 300`
/// is just short of 200. After a division by zero the value is undefined: a size error that
/// leaves any receiver unchanged.
#[derive(Debug, Clone, Copy)]
pub struct Quotient {
    dividend: Num,
    divisor: Num,
    factor: Num,
    addend: Num,
}

impl Quotient {
    #[inline(always)]
    pub(super) fn new(dividend: Num, divisor: Num) -> Self {
        Self {
            dividend,
            divisor,
            factor: Num::new(1, 0),
            addend: Num::ZERO,
        }
    }

    /// `dividend` less `divisor` times their quotient cut to `scale`; undefined for a zero divisor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn remainder(dividend: Num, divisor: Num, scale: i32) -> Self {
        let step = Num::new(divisor.units(), divisor.scale() + scale);
        let rest = match dividend.aligned(step) {
            _ if divisor.units() == 0 => return Self::new(dividend, divisor),
            Some((left, right, scale)) => match (u64::try_from(left), u64::try_from(right)) {
                (Ok(left), Ok(right)) => Num::new((left % right) as i128, scale),
                _ => Num::new(left.wrapping_rem(right), scale),
            },
            None => remainder_far_apart(dividend, step),
        };
        Self::new(rest, Num::new(1, 0))
    }

    /// The result by way of the exact fraction, where that provably rounds as the cut quotient
    /// does: a factor and a divisor below 10^18 keep the cut too small to cross a rounding
    /// boundary, unless the fraction lies exactly on one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_fraction(self, scale: i32, rounding: Rounding) -> Option<Scaled> {
        const LIMIT: u128 = 10u128.pow(18);
        let Self {
            dividend,
            divisor,
            factor,
            addend,
        } = self;
        let own_scale = dividend.scale() + factor.scale() - divisor.scale();
        let common = own_scale.max(addend.scale()).max(scale);
        let multiplier = shifted(factor.units(), common - own_scale)?;
        if divisor.units() == 0
            || divisor.units().unsigned_abs() >= LIMIT
            || multiplier.unsigned_abs() >= LIMIT
        {
            return None;
        }
        let mut numerator = product(dividend.units(), multiplier)?;
        if addend.units() != 0 {
            numerator = numerator.checked_add(product(
                shifted(addend.units(), common - addend.scale())?,
                divisor.units(),
            )?)?;
        }
        if divisor.units() < 0 {
            numerator = numerator.checked_neg()?;
        }
        let denominator = shifted(divisor.units().abs(), common - scale)?;
        if denominator == 1 {
            return Some(Scaled::Units(numerator));
        }
        if factor.units().unsigned_abs() != 1
            && !self.terminates()
            && on_boundary(numerator, denominator)
        {
            return None;
        }
        Some(rounding.divide(numerator, denominator))
    }

    /// Whether the quotient ends within its 38 extra places. The divisor fits in 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn terminates(self) -> bool {
        let divisor = self.divisor.units().unsigned_abs() as u64;
        let mut rest = divisor >> divisor.trailing_zeros().min(38);
        while rest.is_multiple_of(5) {
            rest /= 5;
        }
        rest == 1
            || i64::try_from(self.dividend.units())
                .is_ok_and(|units| units.unsigned_abs().is_multiple_of(rest))
    }
}

/// The remainder is no larger than either operand, so it fits at one of their scales.
#[cold]
#[inline(never)]
fn remainder_far_apart(dividend: Num, step: Num) -> Num {
    let scale = dividend.scale().max(step.scale());
    let units = |value: Num| {
        value
            .wide()
            .rescaled(scale, Rounding::Truncation)
            .units()
            .clone()
    };
    Num::new(
        i128::try_from(units(dividend) % units(step)).unwrap_or(0),
        scale,
    )
}

/// Whether the fraction may be a whole number of halves.
#[cfg_attr(not(debug_assertions), inline(always))]
fn on_boundary(numerator: i128, denominator: i128) -> bool {
    match (i64::try_from(numerator), u64::try_from(denominator)) {
        (Ok(numerator), Ok(denominator)) => {
            numerator
                .unsigned_abs()
                .saturating_mul(2)
                .is_multiple_of(denominator)
                || numerator == i64::MIN
        }
        _ => numerator
            .checked_mul(2)
            .is_none_or(|twice| twice % denominator == 0),
    }
}

#[cold]
#[inline(never)]
fn at_scale_slowly(value: Quotient, scale: i32, rounding: Rounding) -> Scaled {
    Wide::from(value).at_scale(scale, rounding)
}

impl From<Quotient> for Wide {
    fn from(value: Quotient) -> Self {
        Wide::from(value.dividend) / value.divisor * value.factor + value.addend
    }
}

impl Operand for Quotient {
    type Value = Self;

    #[inline(always)]
    fn value(self) -> Self {
        self
    }
}

impl Value for Quotient {
    type WithQuotient = Wide;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_scale(self, scale: i32, rounding: Rounding) -> Scaled {
        match self.as_fraction(scale, rounding) {
            Some(scaled) => scaled,
            None => at_scale_slowly(self, scale, rounding),
        }
    }

    #[inline(always)]
    fn as_num(&self) -> Option<Num> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn negated(self) -> Self {
        Self {
            factor: self.factor.negated(),
            addend: self.addend.negated(),
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plus(self, other: Num) -> Self {
        Self {
            addend: self.addend.plus(other),
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn times(self, other: Num) -> Self {
        Self {
            factor: self.factor.times(other),
            addend: self.addend.times(other),
            ..self
        }
    }

    fn dividing(self, dividend: Num) -> Wide {
        Wide::from(dividend) / self
    }

    fn plus_quotient(self, other: Quotient) -> Wide {
        Wide::from(self) + other
    }

    fn times_quotient(self, other: Quotient) -> Wide {
        Wide::from(self) * other
    }
}

impl<R: Operand> std::ops::Add<R> for Quotient {
    type Output = <R::Value as Value>::WithQuotient;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: R) -> Self::Output {
        other.value().plus_quotient(self)
    }
}

impl<R: Operand> std::ops::Sub<R> for Quotient {
    type Output = <R::Value as Value>::WithQuotient;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub(self, other: R) -> Self::Output {
        other.value().negated().plus_quotient(self)
    }
}

impl<R: Operand> std::ops::Mul<R> for Quotient {
    type Output = <R::Value as Value>::WithQuotient;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, other: R) -> Self::Output {
        other.value().times_quotient(self)
    }
}

impl<R: Operand> std::ops::Div<R> for Quotient {
    type Output = Wide;

    fn div(self, other: R) -> Wide {
        Wide::from(self) / other
    }
}

super::operators::integer_on_the_left!([] Quotient);
super::numeric_comparisons!([] Quotient);
