//! The exact functions of one or two numbers.

use dashu_int::IBig;

use crate::{Num, Operand, Rounding, Scaled, Value, Wide};

/// ABS.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn abs<T: Operand>(number: T) -> T::Value {
    let value = number.value();
    if sign(value.clone()) < 0 {
        value.negated()
    } else {
        value
    }
}

/// SIGN: -1, 0 or 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sign(number: impl Operand) -> i64 {
    number.value().compare(0) as i64
}

/// INTEGER: the greatest integer that is not above the number.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer(number: impl Operand) -> Num {
    whole(number.value().at_scale(0, Rounding::TowardLesser))
}

/// INTEGER-PART: the number without its fraction.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer_part(number: impl Operand) -> Num {
    whole(number.value().at_scale(0, Rounding::Truncation))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn whole(value: Scaled) -> Num {
    match value {
        Scaled::Units(units) | Scaled::LowDigits(units) => Num::new(units, 0),
        Scaled::Undefined => Num::ZERO,
    }
}

/// FRACTION-PART, with the number's sign.
pub fn fraction_part(number: impl Operand) -> Wide {
    let number = number.wide();
    &number - (&number).truncated(0)
}

/// MOD: the remainder that has the divisor's sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn modulo(dividend: impl Operand, divisor: impl Operand) -> Num {
    remainder(dividend.value(), divisor.value(), Rounding::TowardLesser)
}

/// REM: the remainder that has the dividend's sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rem(dividend: impl Operand, divisor: impl Operand) -> Num {
    remainder(dividend.value(), divisor.value(), Rounding::Truncation)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn remainder(dividend: impl Value, divisor: impl Value, rounding: Rounding) -> Num {
    match (dividend.as_num(), divisor.as_num()) {
        (Some(dividend), Some(divisor)) => short_remainder(dividend, divisor, rounding),
        _ => long_remainder(dividend.into(), divisor.into(), rounding),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn short_remainder(dividend: Num, divisor: Num, rounding: Rounding) -> Num {
    let Some((left, right, scale)) = dividend.aligned(divisor) else {
        return long_remainder(dividend.into(), divisor.into(), rounding);
    };
    if let (Ok(left), Ok(right)) = (u64::try_from(left), u64::try_from(right)) {
        return Num::new(left.checked_rem(right).unwrap_or(0).into(), scale);
    }
    let rest = match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => left.checked_rem(right).unwrap_or(0).into(),
        _ => left.checked_rem(right).unwrap_or(0),
    };
    let wraps = rounding == Rounding::TowardLesser && rest != 0 && (rest < 0) != (right < 0);
    Num::new(if wraps { rest + right } else { rest }, scale)
}

#[cold]
fn long_remainder(dividend: Wide, divisor: Wide, rounding: Rounding) -> Num {
    let times = (&dividend / &divisor).rescaled(0, rounding);
    narrowed(dividend - times * divisor)
}

/// The value with as many of its decimal places as fit in 38 digits.
pub(super) fn narrowed(value: Wide) -> Num {
    let mut value = value.trimmed();
    while value.is_defined() && value.scale() > 0 {
        match value.as_num() {
            Some(number) if number.units().unsigned_abs() < 10u128.pow(38) => return number,
            _ => value = (&value).truncated(value.scale() - 1),
        }
    }
    integer_part(value)
}

/// FACTORIAL, of 0 to 34.
pub fn factorial(number: impl Operand) -> Wide {
    match number.to_i64() {
        number @ 0..=34 => Wide::new((1..=number).map(IBig::from).product(), 0),
        _ => Num::ZERO.into(),
    }
}

/// ANNUITY: the payment for each of `periods` that repays 1 at the interest `rate`.
pub fn annuity(rate: impl Operand, periods: impl Operand) -> Wide {
    let (rate, periods) = (rate.wide(), periods.to_i64());
    if rate < 0 || periods <= 0 {
        Num::ZERO.into()
    } else if rate == 0 {
        1 / periods.wide()
    } else {
        let growth = (&rate + 1).pow(periods);
        (rate * &growth / (growth - 1)).truncated(38)
    }
}

/// PRESENT-VALUE: what amounts due after one period, two periods and so on are worth now.
pub fn present_value(rate: impl Operand, amounts: impl IntoIterator<Item: Operand>) -> Wide {
    let growth = rate.wide() + 1;
    let (mut total, mut discount) = (0.wide(), 1.wide());
    for amount in amounts {
        discount = discount * &growth;
        let amount = amount.wide();
        // A quotient's places count from the dividend's less the divisor's.
        let places = amount.scale().max(discount.scale());
        total = total + amount.rescaled(places, Rounding::Truncation) / &discount;
    }
    if total.is_defined() {
        total
    } else {
        Num::ZERO.into()
    }
}
