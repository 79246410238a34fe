//! What pictures mean, and which are refused.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Category::*;
use super::*;

#[test]
fn pictures_are_measured() {
    for (text, category, size, digits, scale, signed) in [
        ("A(5)", Alphabetic, 5, 0, 0, false),
        ("x9a", Alphanumeric, 3, 0, 0, false),
        ("9(50)X", Alphanumeric, 51, 0, 0, false),
        ("XXBX0/", AlphanumericEdited, 6, 0, 0, false),
        ("S9(5)V99", Numeric, 7, 7, 2, true),
        ("9(38)", Numeric, 38, 38, 0, false),
        ("VPP9", Numeric, 1, 1, 3, false),
        ("SP(3)99", Numeric, 2, 2, 5, true),
        ("99PPV", Numeric, 2, 2, -2, false),
        ("$$,$$9.99CR", NumericEdited, 11, 6, 2, true),
        ("+$**.**", NumericEdited, 7, 4, 2, true),
        ("-.--", NumericEdited, 4, 2, 2, true),
        ("$--9", NumericEdited, 4, 2, 0, true),
        ("ZZZPP", NumericEdited, 3, 3, -2, false),
        ("ZZ9V99$-", NumericEdited, 7, 5, 2, true),
        ("9990", NumericEdited, 4, 3, 0, false),
    ] {
        let p = Picture::parse(text).unwrap();
        assert_eq!(
            (p.category(), p.size(), p.digits(), p.scale(), p.is_signed()),
            (category, size, digits, scale, signed),
            "{text}"
        );
    }
}

#[test]
fn options_change_the_symbols() {
    let options = Options {
        currency: b'W',
        decimal_comma: true,
        blank_when_zero: false,
    };
    let picture = Picture::parse_with("WW.WW9,99", options).unwrap();
    assert_eq!((picture.digits(), picture.scale()), (6, 2));
    assert_eq!(picture.floating(), Some(Symbol::Currency));
    assert_eq!(picture.to_string(), "WW.WW9,99");
    assert!(Picture::parse_with("$9", options).is_err());

    let blank = Options {
        blank_when_zero: true,
        ..Options::DEFAULT
    };
    let category = |text| Picture::parse_with(text, blank).map(|p| p.category());
    assert_eq!(category("9V9"), Ok(NumericEdited));
    assert!(category("**9").is_err());
}

#[test]
fn faults_are_named_and_placed() {
    for (text, offset, words) in [
        ("", 0, "needs an"),
        ("$", 0, "needs an"),
        ("X(0)", 1, "above zero"),
        ("X(3", 1, "closing"),
        ("X(99999999999)", 1, "at most"),
        ("(3)", 0, "follows a symbol"),
        ("9Q", 1, "symbols are"),
        ("N(3)", 0, "NATIONAL"),
        ("9(39)", 0, "38 digits"),
        ("9S", 1, "`S` comes once"),
        ("SZ9", 1, "`S` can be mixed"),
        ("XZ", 1, "`A` and `X`"),
        ("9.9V9", 3, "one decimal point"),
        ("9VV", 1, "one decimal point"),
        ("9P9", 2, "`P`s stand together"),
        ("9CR9", 3, "last"),
        ("+9CR", 2, "one sign"),
        ("9Z", 1, "cannot follow a `9`"),
        ("ZZZ.Z9", 5, "after the decimal point"),
        ("Z*9", 0, "both"),
        ("$$++9", 2, "one way only"),
        ("9$9", 2, "fixed currency"),
    ] {
        let error = Picture::parse(text).unwrap_err();
        assert!(error.message().contains(words), "{text}: {error}");
        assert_eq!(error.offset(), offset, "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_picture_survives_printing(text in r"([AX9SVPZ*+$.,B0/-]|CR|DB|\([0-9]{0,2}\)){0,6}") {
        if let Ok(picture) = Picture::parse(&text) {
            prop_assert_eq!(picture.to_string().parse(), Ok(picture));
            prop_assert_eq!(picture.symbols().map(Symbol::width).sum::<usize>(), picture.size());
        }
    }
}
