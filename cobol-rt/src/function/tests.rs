//! Function results. The expected texts are GnuCOBOL's, but for one whose last digits it gets wrong.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{Num, Operand, Show, System, num};

fn text(value: impl Show) -> String {
    let mut out = Vec::new();
    value.show(b'.', &mut out);
    String::from_utf8(out).unwrap()
}

#[test]
fn results_are_shown_by_their_size() {
    assert_eq!(text(shown(modulo(num!(-12.5), 5))), "00000002.5");
    assert_eq!(text(shown(integer(num!(-12.5)))), "-000000013");
    assert_eq!(text(shown(modulo(17, 0))), "000000000");
    assert_eq!(text(shown(factorial(20))), "02432902008176640000");
    assert_eq!(text(shown(sqrt(num!(0.25)))), "00000000.5");
    assert_eq!(
        text(shown(mean([1, 2, 4]))),
        format!("2.{}", "3".repeat(38))
    );
    assert_eq!(
        text(shown(annuity(num!(0.05), 10))),
        ".12950457496545669549980667425380774769"
    );
    assert_eq!(
        text(shown(present_value(num!(0.1), [100, 200]))),
        "256.19834710743801652892561983471074380164"
    );
    assert_eq!(
        text(shown(combined_datetime(143_951, num!(18867.812479)))),
        "000143951.18867812479"
    );
    assert_eq!(digits(rem(num!(-12.5), 5)), "000000025");
}

#[test]
fn inexact_results_have_96_digits() {
    for (value, start, end) in [
        (sqrt(2), "1.41421356237309", "703885038753432764"),
        (sin(1), "0.84147098480789", "668948639743543053"),
        (cos(1), "0.54030230586813", "764517951856087183"),
        (tan(1), "1.55740772465490", "728955509996520224"),
        (asin(num!(0.5)), ".523598775598298", "833104672470890353"),
        (acos(num!(0.5)), "1.04719755119659", "966620934494178071"),
        (atan(1), "0.78539816339744", "249657008706335529"),
        (log(2), "0.69314718055994", "715605863326996419"),
        (log10(2), ".301029995663981", "509486927252118186"),
        (e(), "2.71828182845904", "759457138217852517"),
        (pi(), "3.14159265358979", "899862803482534212"),
        (
            standard_deviation([1, 2, 4]),
            "1.24721912892464",
            "300932560329839813",
        ),
    ] {
        let value = text(shown(value));
        assert!(value.starts_with(start) && value.ends_with(end), "{value}");
    }
    assert_eq!(
        [log10(1000), log(1), cos(0), acos(1), acos(2), sqrt(-1)],
        [3, 0, 1, 0, 0, 0]
    );
}

#[test]
fn statistics_take_the_first_extreme_and_survive_no_arguments() {
    assert_eq!((ord_max([1, 5, 5]), ord_min_text(["b", "a", "a "])), (2, 2));
    assert_eq!(
        [
            median([9, 1, 4, 2]),
            midrange([1, 9, 2]),
            range([1, 9, 2]),
            variance([1, 5])
        ],
        [3, 5, 8, 4]
    );
    let none: [i64; 0] = [];
    assert_eq!(
        [max(none).wide(), mean(none), median(none), variance(none)],
        [0; 4]
    );
}

#[test]
fn numbers_are_read_from_text() {
    assert_eq!(
        [numval(" + 1.5"), numval("12 CR"), numval("1,234")],
        [num!(1.5), num!(-12), Num::ZERO]
    );
    assert_eq!(
        [numval_c("-$ 1,005"), numval_f("1.5E-3")],
        [num!(-1005), num!(0.0015)]
    );
    let faults = ["1a", " ", "1 2", "+1-", "1.", ".", "+ ", "1 c", "1.2.3"].map(test_numval);
    assert_eq!(faults, [2, 2, 3, 3, 0, 2, 3, 3, 4]);
    assert_eq!(["1E+", "1E5", "1.5 E+5"].map(test_numval_f), [4, 3, 0]);
    assert_eq!(test_numval("9".repeat(39).as_str()), 39);
}

#[test]
fn text_is_trimmed_and_substituted() {
    assert_eq!(
        [trim(" a "), trim_leading(" a "), trim("  ")].map(|text| text.len()),
        [1, 2, 0]
    );
    assert_eq!(
        substitute_case("aXbxc", [("x", "--"), ("", "?"), ("C", "")]),
        "a--b--"
    );
}

#[test]
fn dates_are_checked_windowed_and_formatted() {
    assert_eq!(
        [16_000_101, 20_231_301, 20_230_229, 20_240_229].map(test_date_yyyymmdd),
        [1, 2, 3, 0]
    );
    assert_eq!(
        [
            year_to_yyyy(50, 20, 2000),
            date_to_yyyymmdd(201_003, 20, 2000)
        ],
        [1950, 20_201_003]
    );
    assert_eq!(
        formatted_date("YYYY-Www-D", integer_of_date(20_210_103)),
        "2020-W53-7"
    );
    assert_eq!(
        formatted_time("hhmmss.ssZ", num!(3661.5), -300),
        "060101.50Z"
    );
    assert_eq!(
        formatted_datetime("YYYYDDDThhmmss+hhmm", 154_557, 3661, -300),
        "2024060T010101-0500"
    );
    let fault = |text| test_formatted_datetime("YYYYMMDD", text);
    assert_eq!(
        ["20230229", "20231329", "15991201", "2023122", "20231202 x"].map(fault),
        [8, 6, 2, 8, 10]
    );
}

#[test]
fn the_run_unit_has_the_clock_and_the_seed() {
    let system = System::in_memory("");
    system.set_variable("COB_CURRENT_DATE", "2024/02/29 13:45:01.57+0100");
    assert_eq!(system.current_date(), "2024022913450157+0100");
    assert_eq!(
        system.formatted_current_date("YYYYDDDThhmmssZ"),
        "2024060T124501Z"
    );
    assert_eq!(text(system.random()), "0.8401877171547095");
    assert_eq!(text(system.random_from(42)), "0.03346994800189042");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn integer_dates_agree_with_the_calendar(integer in 1..=3_067_671i64) {
        let date = jiff::civil::date(1601, 1, 1) + jiff::SignedDuration::from_hours(24 * (integer - 1));
        let written: i64 = date.to_string().replace('-', "").parse().unwrap();
        prop_assert_eq!(date_of_integer(integer), written);
        prop_assert_eq!(integer_of_date(written), integer);
        prop_assert_eq!(integer_of_day(day_of_integer(integer)), integer);
        prop_assert_eq!(integer_of_formatted_date("YYYYWwwD", formatted_date("YYYYWwwD", integer)), integer);
    }

    #[test]
    fn remainders_follow_their_definitions(left: i128, right: i64, shift in 2..128u32, places in 0..9i32) {
        let (left, right) = (Num::new(left >> shift, places), Num::new((right >> (shift / 2)).into(), 3));
        if right != 0 {
            let quotient = left.wide() / right;
            prop_assert_eq!(rem(left, right), left - (&quotient).truncated(0) * right);
            prop_assert_eq!(modulo(left, right), left - quotient.rescaled(0, crate::Rounding::TowardLesser) * right);
        }
    }
}
