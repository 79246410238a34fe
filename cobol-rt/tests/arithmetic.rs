//! The machine-integer paths of arithmetic against big integers, on seeded random values.

use cobol_rt::prelude::*;
use dashu_int::IBig;
use dashu_int::ops::Abs;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Units and scale.
#[derive(Clone)]
struct Big(IBig, i32);

fn ten(exponent: i32) -> IBig {
    IBig::from(10).pow(exponent as usize)
}

impl Big {
    fn of(value: Num) -> Self {
        Self(value.units().into(), value.scale())
    }

    fn plus(self, other: Self) -> Self {
        let scale = self.1.max(other.1);
        Self(
            self.0 * ten(scale - self.1) + other.0 * ten(scale - other.1),
            scale,
        )
    }

    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 + other.1)
    }

    fn over(self, other: Self) -> Self {
        let places = 38 + (other.1 - self.1).max(0);
        Self(self.0 * ten(places) / other.0, self.1 - other.1 + places)
    }

    /// Units at four places.
    fn rounded(self, mode: Rounding) -> IBig {
        let Self(units, scale) = self.plus(Self(IBig::ZERO, 5));
        let (divisor, sign) = (ten(scale - 4), units.signum());
        let (quotient, twice) = (&units / &divisor, (&units % &divisor).abs() * 2);
        let away = twice != IBig::ZERO
            && match mode {
                Rounding::NearestAwayFromZero => twice >= divisor,
                Rounding::NearestEven => {
                    twice > divisor || (twice == divisor && &quotient % 2 != 0)
                }
                Rounding::NearestTowardZero => twice > divisor,
                Rounding::AwayFromZero => true,
                Rounding::TowardGreater => sign > IBig::ZERO,
                Rounding::TowardLesser => sign < IBig::ZERO,
                Rounding::Truncation | Rounding::Prohibited => false,
            };
        if away { quotient + sign } else { quotient }
    }
}

/// Small and round values often, since they make the exact halves and whole quotients.
fn numbers(most_digits: u32) -> impl Strategy<Value = Num> {
    let round = prop::sample::select(vec![
        1, 2, 3, 5, 6, 7, 12, 15, 25, 100, 300, 1200, -3, -4, -150,
    ]);
    let random = (any::<i64>(), 1..=most_digits).prop_map(|(raw, digits)| raw % 10i64.pow(digits));
    (prop_oneof![round, random], 0..7).prop_map(|(units, scale)| Num::new(units.into(), scale))
}

fn modes() -> impl Strategy<Value = Rounding> {
    use Rounding::*;
    prop::sample::select(vec![
        Truncation,
        NearestAwayFromZero,
        NearestEven,
        NearestTowardZero,
        AwayFromZero,
        TowardGreater,
        TowardLesser,
    ])
}

fn check(value: impl Operand + Clone, expected: Big, mode: Rounding) {
    let expected = expected.rounded(mode);
    let (mut stored, mut machine, mut checked) = (
        SignedPacked::<24, 4>::default(),
        Signed::<11, 4>::default(),
        Signed::<11, 4>::new(7),
    );
    stored.set_rounded_as(value.clone(), mode);
    machine.set_rounded_as(value.clone(), mode);
    assert_eq!(IBig::from(stored.value().units()), &expected % ten(24));
    assert_eq!(IBig::from(machine.value().units()), &expected % ten(11));
    let fits = expected.abs() < ten(11);
    assert_eq!(checked.try_set_rounded_as(value, mode).is_ok(), fits);
    assert_eq!(checked, if fits { machine.value() } else { num!(7) });
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(85), failure_persistence: None, ..Default::default() })]

    #[test]
    fn sums_and_products(a in numbers(15), b in numbers(15), c in numbers(18), mode in modes()) {
        check(a * b + c, Big::of(a).times(Big::of(b)).plus(Big::of(c)), mode);
        check(a.wide() * b * c * c - a, Big::of(a).times(Big::of(b)).times(Big::of(c)).times(Big::of(c)).plus(Big::of(-a)), mode);
        prop_assert_eq!(a.compare(b), Big::of(a).plus(Big::of(-b)).0.cmp(&IBig::ZERO));
    }

    #[test]
    fn quotients(a in numbers(18), b in numbers(18), c in numbers(9), d in numbers(9), mode in modes()) {
        prop_assume!(b != 0 && c != 0);
        let quotient = Big::of(a).over(Big::of(b));
        check(a / b, quotient.clone(), mode);
        check(d - a / b, quotient.clone().times(Big::of(num!(-1))).plus(Big::of(d)), mode);
        check(a / b * c + d, quotient.clone().times(Big::of(c)).plus(Big::of(d)), mode);
        check((d + a / b) * c, quotient.clone().plus(Big::of(d)).times(Big::of(c)), mode);
        check(a / b / c, quotient.clone().over(Big::of(c)), mode);
        check(a / b + d / c, quotient.plus(Big::of(d).over(Big::of(c))), mode);
    }

    #[test]
    fn remainders(a in numbers(18), b in numbers(12)) {
        prop_assume!(b != 0);
        let cut = Big(Big::of(a).over(Big::of(b)).rounded(Rounding::Truncation), 4);
        check(Signed::<9, 4>::default().remainder_of(a, b), Big::of(a).plus(cut.times(Big::of(-b))), Rounding::Truncation);
    }
}

#[test]
fn a_quotient_inside_an_expression_is_cut() {
    assert_eq!(Zoned::<3>::new(num!(2) / 3 * 300), 199);
}

#[test]
fn division_by_zero_changes_nothing() {
    let mut field = Packed::<3>::new(5);
    field /= 0;
    assert!(field.try_set(1 + field / 0).is_err());
    assert_eq!(field, 5);
}

#[test]
fn powers() {
    let power =
        |base: Num, exponent: Num| SignedZoned::<33, 30>::new(base.pow(exponent)).to_string();
    assert_eq!(
        power(num!(2), num!(0.3)),
        "1.231144413344916284499393069167"
    );
    assert_eq!(
        power(num!(1.5), num!(2.25)),
        "2.490034319325723582919778115240"
    );
    assert_eq!(
        power(num!(6.25), num!(0.5)),
        "2.500000000000000000000000000000"
    );
    assert_eq!(
        power(num!(-2), num!(-3)),
        "-0.125000000000000000000000000000"
    );
    assert!(!num!(-8).pow(num!(0.5)).is_defined());
    assert!(Zoned::<1>::default().try_set(num!(0).pow(0)).is_err());
}
