//! Powers, and the logarithm and exponential that a fractional power needs.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::wide::ten_to;
use super::{Num, Rounding, Value, Wide};

/// Decimal places of the fixed-point series.
const WORKING: i32 = 110;
/// Significant digits kept of a result, few enough that an exact one comes out exact.
const KEPT: i32 = 96;
/// The size in bits past which an integer power goes by logarithms too.
const EXACT_POWER_BITS: usize = 1 << 18;

/// 2 atanh(`z`), which is ln((1 + z) / (1 - z)), in fixed point.
fn twice_atanh(z: IBig) -> IBig {
    let one = ten_to(WORKING);
    let square = &z * &z / &one;
    let (mut term, mut sum, mut divisor) = (z, IBig::ZERO, 1);
    while !term.is_zero() {
        sum += &term / divisor;
        term = term * &square / &one;
        divisor += 2;
    }
    sum * 2
}

fn ln_two() -> IBig {
    twice_atanh(ten_to(WORKING) / 3)
}

/// ln of a positive integer, in fixed point.
fn ln_integer(value: IBig) -> IBig {
    let twos = (&value).unsigned_abs().bit_len() - 1;
    let power = IBig::ONE << twos;
    twice_atanh((&value - &power) * ten_to(WORKING) / (value + power)) + ln_two() * twos
}

impl Wide {
    /// The natural logarithm; undefined unless the value is positive.
    pub(crate) fn ln(&self) -> Self {
        if !self.is_defined() || *self.units() <= IBig::ZERO {
            return Self::UNDEFINED;
        }
        Self::new(
            ln_integer(self.units().clone()) - ln_integer(10.into()) * self.scale(),
            WORKING,
        )
    }

    /// e to this power; undefined where that has thousands of digits.
    pub(crate) fn exp(&self) -> Self {
        if !self.is_defined() || *self > 10_000 {
            return Self::UNDEFINED;
        }
        if *self < -10_000 {
            return Num::ZERO.into();
        }
        let (one, ln_ten) = (ten_to(WORKING), ln_integer(10.into()));
        let exponent = self
            .clone()
            .rescaled(WORKING, Rounding::Truncation)
            .units()
            .clone();
        let tens = i32::try_from(&exponent / &ln_ten).unwrap_or(0);
        let rest = exponent - ln_ten * tens;
        let (mut term, mut sum, mut divisor) = (one.clone(), IBig::ZERO, 1);
        while !term.is_zero() {
            sum += &term;
            term = term * &rest / &one / divisor;
            divisor += 1;
        }
        Self::new(sum, WORKING - tens)
            .rescaled(KEPT - tens, Rounding::NearestAwayFromZero)
            .trimmed()
    }

    pub(super) fn raised(self, exponent: Self) -> Self {
        if !self.is_defined() || !exponent.is_defined() {
            return Self::UNDEFINED;
        }
        let (base, exponent) = (self.trimmed(), exponent.trimmed());
        if base == 0 {
            let result = Self::from(Num::new((exponent == 0) as i128, 0));
            return if exponent > 0 {
                result
            } else {
                result.doubtful()
            };
        }
        if exponent.scale() > 0 {
            return (base.ln() * exponent).exp();
        }
        let count = exponent.units() * ten_to(-exponent.scale());
        let bits = base.units().unsigned_abs().bit_len() + 4 * base.scale().unsigned_abs() as usize;
        match usize::try_from((&count).unsigned_abs()) {
            Ok(times) if times.saturating_mul(bits) <= EXACT_POWER_BITS => {
                let power = Self::new(base.units().pow(times), base.scale() * times as i32);
                if count < IBig::ZERO { 1 / power } else { power }
            }
            _ if base > 0 => (base.ln() * exponent).exp(),
            _ => (base.negated().ln() * exponent).exp() * if count.bit(0) { -1 } else { 1 },
        }
    }
}
