//! Decimals of any size: for long products, chains of divisions, powers and floats.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Num, Operand, Quotient, Rounding, Scaled, Value, power_of_ten};
use crate::text::TextBuf;

/// The places that a quotient keeps beyond those its operands imply.
const DIVISION_PLACES: i32 = 38;

/// An exact decimal without a limit on its digits.
#[derive(Clone)]
pub struct Wide {
    units: IBig,
    scale: i32,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Exact,
    /// A size error where one is checked for, and an ordinary value elsewhere: `0 ** 0`.
    Doubtful,
    Undefined,
}

pub(crate) fn ten_to(exponent: i32) -> IBig {
    match exponent {
        ..=38 => power_of_ten(exponent.max(0) as u32).into(),
        _ => IBig::from(10).pow(exponent as usize),
    }
}

impl Wide {
    pub(crate) const UNDEFINED: Self = Self {
        units: IBig::ZERO,
        scale: 0,
        state: State::Undefined,
    };

    pub(crate) fn new(units: IBig, scale: i32) -> Self {
        Self {
            units,
            scale,
            state: State::Exact,
        }
    }

    pub(crate) fn units(&self) -> &IBig {
        &self.units
    }

    pub(crate) fn scale(&self) -> i32 {
        self.scale
    }

    /// False after a division by zero, or a power that has no real value.
    pub fn is_defined(&self) -> bool {
        self.state != State::Undefined
    }

    pub(super) fn doubtful(self) -> Self {
        Self {
            state: State::Doubtful,
            ..self
        }
    }

    /// The exact value of a float; undefined unless it is finite.
    pub fn from_f64(value: f64) -> Self {
        if !value.is_finite() {
            return Self::UNDEFINED;
        }
        let biased = (value.to_bits() >> 52 & 0x7FF) as i32;
        let mantissa = value.to_bits() & ((1 << 52) - 1) | ((biased != 0) as u64) << 52;
        if mantissa == 0 {
            return Num::ZERO.into();
        }
        let exponent = biased.max(1) - 1075 + mantissa.trailing_zeros() as i32;
        let units =
            IBig::from(mantissa >> mantissa.trailing_zeros()) * if value < 0.0 { -1 } else { 1 };
        if exponent >= 0 {
            Self::new(units << exponent as usize, 0)
        } else {
            Self::new(units * IBig::from(5).pow(-exponent as usize), -exponent)
        }
    }

    /// The next float towards zero; NaN if the value is undefined.
    pub fn to_f64(&self) -> f64 {
        if !self.is_defined() {
            return f64::NAN;
        }
        let numerator = (&self.units * ten_to(-self.scale)).unsigned_abs();
        let denominator = ten_to(self.scale).unsigned_abs();
        let shift = 60 + denominator.bit_len() as i32 - numerator.bit_len() as i32;
        let quotient: UBig =
            (numerator << shift.max(0) as usize) / (denominator << (-shift).max(0) as usize);
        let bits = u64::try_from(quotient).unwrap_or(0);
        let spare = 11u32.saturating_sub(bits.leading_zeros());
        let magnitude =
            (bits >> spare << spare) as f64 * 2f64.powi(-shift / 2) * 2f64.powi(shift / 2 - shift);
        if self.units < IBig::ZERO {
            -magnitude
        } else {
            magnitude
        }
    }

    /// The value with exactly `scale` decimal places.
    pub(crate) fn rescaled(self, scale: i32, rounding: Rounding) -> Self {
        if scale >= self.scale {
            return Self {
                units: self.units * ten_to(scale - self.scale),
                scale,
                state: self.state,
            };
        }
        let negative = self.units < IBig::ZERO;
        let divisor = ten_to(self.scale - scale);
        let (mut units, remainder) = self.units.div_rem(&divisor);
        if !remainder.is_zero() && rounding != Rounding::Truncation {
            let half = (remainder.unsigned_abs() << 1).cmp(&divisor.unsigned_abs());
            match rounding.goes_away(half, units.bit(0), negative) {
                Some(true) => units += if negative { -1 } else { 1 },
                Some(false) => {}
                None => return Self::UNDEFINED,
            }
        }
        Self {
            units,
            scale,
            state: self.state,
        }
    }

    /// The same value without trailing zeros after the point.
    pub(crate) fn trimmed(mut self) -> Self {
        for step in [16, 4, 1] {
            let divisor = 10i64.pow(step as u32);
            while self.scale >= step && &self.units % divisor == 0 {
                self.units /= divisor;
                self.scale -= step;
            }
        }
        self
    }

    pub(crate) fn sum(self, other: Self) -> Self {
        let (scale, state) = (self.scale.max(other.scale), self.state.max(other.state));
        let aligned = |value: Self| {
            if value.scale == scale {
                value.units
            } else {
                value.units * ten_to(scale - value.scale)
            }
        };
        Self {
            units: aligned(self) + aligned(other),
            scale,
            state,
        }
    }

    pub(crate) fn difference(self, other: Self) -> Self {
        self.sum(other.negated())
    }

    pub(crate) fn product(self, other: Self) -> Self {
        Self {
            units: self.units * other.units,
            scale: self.scale + other.scale,
            state: self.state.max(other.state),
        }
    }

    pub(crate) fn quotient(self, other: Self) -> Self {
        if other.units.is_zero() {
            return Self::UNDEFINED;
        }
        let (scale, state) = (self.scale - other.scale, self.state.max(other.state));
        // Dividing by a power of ten only moves the point.
        if let Ok(divisor @ 1..) = u64::try_from(&other.units)
            && 10u64.pow(divisor.ilog10()) == divisor
        {
            return Self {
                units: self.units,
                scale: scale + divisor.ilog10() as i32,
                state,
            };
        }
        let places = DIVISION_PLACES + (-scale).max(0);
        Self {
            units: self.units * ten_to(places) / other.units,
            scale: scale + places,
            state,
        }
    }

    pub(super) fn unsigned_digits(self) -> TextBuf {
        let value = self.trimmed();
        (value.units * ten_to(-value.scale))
            .unsigned_abs()
            .to_string()
            .as_bytes()
            .into()
    }
}

/// An undefined value is greater than any other.
pub(super) fn compare(left: Wide, right: Wide) -> Ordering {
    match (left.is_defined(), right.is_defined()) {
        (true, true) => left.difference(right).units.cmp(&IBig::ZERO),
        (left, right) => right.cmp(&left),
    }
}

/// Floats are equal when they differ by less than one part in ten million.
pub(super) fn compare_floats(left: Wide, right: Wide) -> Ordering {
    let (left, right) = (left.to_f64(), right.to_f64());
    if ((left - right) / left).abs() < 1e-7 {
        Ordering::Equal
    } else {
        left.partial_cmp(&right).unwrap_or(Ordering::Greater)
    }
}

impl From<Num> for Wide {
    fn from(value: Num) -> Self {
        Self::new(value.units().into(), value.scale())
    }
}

impl Operand for Wide {
    type Value = Self;

    fn value(self) -> Self {
        self
    }
}

impl Operand for &Wide {
    type Value = Wide;

    fn value(self) -> Wide {
        self.clone()
    }
}

impl Value for Wide {
    type WithQuotient = Self;

    fn at_scale(self, scale: i32, rounding: Rounding) -> Scaled {
        let Self { units, state, .. } = self.rescaled(scale, rounding);
        match (state, i128::try_from(&units)) {
            (State::Undefined, _) => Scaled::Undefined,
            (State::Exact, Ok(units)) => Scaled::Units(units),
            _ => Scaled::LowDigits(units % power_of_ten(38)),
        }
    }

    fn as_num(&self) -> Option<Num> {
        let units = i128::try_from(&self.units).ok()?;
        (self.state == State::Exact).then_some(Num::new(units, self.scale))
    }

    fn negated(self) -> Self {
        Self {
            units: -self.units,
            ..self
        }
    }

    fn plus(self, other: Num) -> Self {
        self.sum(other.into())
    }

    fn times(self, other: Num) -> Self {
        self.product(other.into())
    }

    fn dividing(self, dividend: Num) -> Self {
        Self::from(dividend).quotient(self)
    }

    fn plus_quotient(self, other: Quotient) -> Self {
        self.sum(other.into())
    }

    fn times_quotient(self, other: Quotient) -> Self {
        self.product(other.into())
    }
}

super::operators::wide_operators!([] Wide);
super::operators::wide_operators!(['a] &'a Wide);
super::numeric_comparisons!([] Wide);

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_defined() {
            return f.pad("undefined");
        }
        let places = self.scale.max(0) as usize;
        let magnitude = (&self.units * ten_to(-self.scale))
            .unsigned_abs()
            .to_string();
        let mut text = format!("{magnitude:0>width$}", width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(self.units >= IBig::ZERO, "", &text)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
