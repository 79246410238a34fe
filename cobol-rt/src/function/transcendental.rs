//! Roots, logarithms and trigonometry, in fixed point with more places than any result keeps.

use dashu_int::IBig;
use dashu_int::ops::{SquareRoot, UnsignedAbs};

use crate::number::wide::ten_to;
use crate::{Num, Operand, Rounding, Wide};

const WORKING: i32 = 150;
const SIGNIFICANT: i32 = 96;
/// Smaller results are taken for rounding error.
const MOST_PLACES: i32 = 108;

const PI_DIGITS: &str = "3\
    14159265358979323846264338327950288419716939937510\
    58209749445923078164062862089986280348253421170679\
    82148086513282306647093844609550582231725359408128";

fn fixed_pi() -> IBig {
    PI_DIGITS.parse().unwrap_or_default()
}

fn fixed(number: Wide) -> IBig {
    number.truncated(WORKING).units().clone()
}

/// Rounds to the digits that a function returns; zero if the value is undefined.
fn result(value: Wide) -> Wide {
    if !value.is_defined() || value.units().is_zero() {
        return Num::ZERO.into();
    }
    let digits = value.units().unsigned_abs().ilog(&10u8.into()) as i32 + 1;
    let places = (value.scale() + SIGNIFICANT - digits).min(MOST_PLACES);
    value
        .rescaled(places, Rounding::NearestAwayFromZero)
        .trimmed()
}

fn fixed_result(units: IBig) -> Wide {
    result(Wide::new(units, WORKING))
}

fn fixed_sqrt(units: IBig) -> IBig {
    (units * ten_to(WORKING)).unsigned_abs().sqrt().into()
}

/// PI.
pub fn pi() -> Wide {
    fixed_result(fixed_pi())
}

/// E.
pub fn e() -> Wide {
    exp(1)
}

/// SQRT.
pub fn sqrt(number: impl Operand) -> Wide {
    let number = number.wide();
    if number < 0 || !number.is_defined() {
        return Num::ZERO.into();
    }
    fixed_result(fixed_sqrt(fixed(number)))
}

/// EXP: e to this power.
pub fn exp(power: impl Operand) -> Wide {
    result(power.wide().exp())
}

/// EXP10: ten to this power.
pub fn exp10(power: impl Operand) -> Wide {
    result(10.pow(power))
}

/// LOG: the natural logarithm.
pub fn log(number: impl Operand) -> Wide {
    result(number.wide().ln())
}

/// LOG10.
pub fn log10(number: impl Operand) -> Wide {
    result(number.wide().ln().truncated(2 * WORKING) / 10.wide().ln())
}

/// The Taylor series, once the angle has been brought within one turn.
fn fixed_sin(angle: IBig) -> IBig {
    let one = ten_to(WORKING);
    let angle: IBig = angle % (fixed_pi() * 2);
    let square = &angle * &angle / &one;
    let (mut term, mut sum, mut order) = (angle, IBig::ZERO, 1);
    while !term.is_zero() {
        sum += &term;
        term = -term * &square / &one / ((order + 1) * (order + 2));
        order += 2;
    }
    sum
}

fn fixed_cos(angle: IBig) -> IBig {
    fixed_sin(fixed_pi() / 2 - angle)
}

/// The angle of the point (`x`, `y`), where `x` is not negative and the point is not the origin.
fn fixed_angle(mut x: IBig, y: IBig) -> IBig {
    const HALVINGS: usize = 6;
    let one = ten_to(WORKING);
    // Moving the point right by its distance halves its angle, which shortens the series.
    for _ in 0..HALVINGS {
        x += IBig::from((&x * &x + &y * &y).unsigned_abs().sqrt());
    }
    let tangent = y * &one / x;
    let square = &tangent * &tangent / &one;
    let (mut term, mut sum, mut order) = (tangent, IBig::ZERO, 1);
    while !term.is_zero() {
        sum += &term / order;
        term = -term * &square / &one;
        order += 2;
    }
    sum << HALVINGS
}

fn fixed_asin(sine: Wide) -> Option<IBig> {
    let cosine_squared = 1 - &sine * &sine;
    (cosine_squared.is_defined() && cosine_squared >= 0)
        .then(|| fixed_angle(fixed_sqrt(fixed(cosine_squared)), fixed(sine)))
}

/// SIN, of an angle in radians.
pub fn sin(angle: impl Operand) -> Wide {
    fixed_result(fixed_sin(fixed(angle.wide())))
}

/// COS, of an angle in radians.
pub fn cos(angle: impl Operand) -> Wide {
    fixed_result(fixed_cos(fixed(angle.wide())))
}

/// TAN, of an angle in radians.
pub fn tan(angle: impl Operand) -> Wide {
    let angle = fixed(angle.wide());
    let sine = Wide::new(fixed_sin(angle.clone()) * ten_to(WORKING), WORKING);
    result(sine / Wide::new(fixed_cos(angle), 0))
}

/// ASIN.
pub fn asin(sine: impl Operand) -> Wide {
    fixed_result(fixed_asin(sine.wide()).unwrap_or_default())
}

/// ACOS.
pub fn acos(cosine: impl Operand) -> Wide {
    fixed_result(fixed_asin(cosine.wide()).map_or(IBig::ZERO, |angle| fixed_pi() / 2 - angle))
}

/// ATAN.
pub fn atan(tangent: impl Operand) -> Wide {
    fixed_result(fixed_angle(ten_to(WORKING), fixed(tangent.wide())))
}
