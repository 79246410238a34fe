//! Every storage format against a digit-by-digit model of it, on seeded random values.

use cobol_rt::format::{Encoding, Format, Sign};
use cobol_rt::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SIGNS: [Sign; 7] = [
    Sign::Trailing,
    Sign::Leading,
    Sign::TrailingSeparate,
    Sign::LeadingSeparate,
    Sign::TrailingOverpunch,
    Sign::LeadingOverpunch,
    Sign::Motorola,
];

fn formats() -> impl Strategy<Value = Format> {
    (1..=38u8, -3..=20i8, any::<bool>(), 0..11usize).prop_map(|(digits, scale, signed, kind)| {
        let size = if digits <= 18 {
            (f64::from(digits) / 2.408).floor() as u8 + 1
        } else {
            16
        };
        let encoding = match kind {
            0..7 => Encoding::Zoned(if signed { SIGNS[kind] } else { Sign::Trailing }),
            7 => Encoding::Packed,
            8 => Encoding::BarePacked,
            _ => Encoding::Binary {
                size: if size < 8 { size + 1 } else { size },
                little_endian: kind == 9,
                truncate: true,
            },
        };
        Format {
            digits,
            scale,
            signed,
            encoding,
        }
    })
}

fn filled_formats() -> impl Strategy<Value = (Format, i128)> {
    (formats(), any::<i128>(), 0..=38u32).prop_map(|(format, raw, length)| {
        let units = raw % 10i128.pow(length.min(format.digits.into()));
        (format, if format.signed { units } else { units.abs() })
    })
}

fn model(format: Format, units: i128) -> Vec<u8> {
    let mut digits = format!("{:01$}", units.unsigned_abs(), format.digits as usize).into_bytes();
    let negative = units < 0;
    let nibbles = |mut text: Vec<u8>, first: Option<u8>| {
        if (text.len() + first.iter().len()) % 2 == 1 {
            text.insert(0, 0);
        }
        text.splice(..0, first);
        text.chunks(2)
            .map(|pair| pair[0] << 4 | pair[1] & 15)
            .collect()
    };
    match format.encoding {
        Encoding::Zoned(_) if !format.signed => digits,
        Encoding::Zoned(sign) => {
            let last = digits.len() - 1;
            let punched = |digit: u8| if negative { b"}JKLMNOPQR" } else { b"{ABCDEFGHI" }[(digit - b'0') as usize];
            match sign {
                Sign::Trailing => digits[last] += if negative { 0x40 } else { 0 },
                Sign::Leading => digits[0] += if negative { 0x40 } else { 0 },
                Sign::Motorola => digits[0] += if negative { 0x80 } else { 0 },
                Sign::TrailingSeparate => digits.push(if negative { b'-' } else { b'+' }),
                Sign::LeadingSeparate => digits.insert(0, if negative { b'-' } else { b'+' }),
                Sign::TrailingOverpunch => digits[last] = punched(digits[last]),
                Sign::LeadingOverpunch => digits[0] = punched(digits[0]),
            }
            digits
        }
        Encoding::Packed => {
            digits.push(if !format.signed {
                15
            } else if negative {
                13
            } else {
                12
            });
            nibbles(digits, None)
        }
        Encoding::BarePacked => nibbles(
            digits,
            format.signed.then_some(if negative { 15 } else { 0 }),
        ),
        Encoding::Binary {
            size,
            little_endian: true,
            ..
        } => units.to_le_bytes()[..size as usize].to_vec(),
        _ => units.to_be_bytes()[16 - format.size()..].to_vec(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(85), failure_persistence: None, ..Default::default() })]

    #[test]
    fn values_are_stored_as_the_model_says((format, units) in filled_formats()) {
        let mut bytes = vec![0xAA; format.size()];
        format.store(&mut bytes, Num::new(units, format.scale.into()), Rounding::Prohibited, true).unwrap();
        prop_assert_eq!(&bytes, &model(format, units));
        prop_assert!(format.is_valid(&bytes));
        prop_assert_eq!(format.decode(&bytes).units(), units);
    }

    #[test]
    fn a_move_lines_up_the_points((from, units) in filled_formats(), to in formats()) {
        let mut bytes = vec![0xAA; to.size()];
        to.move_from(&mut bytes, &model(from, units), from);
        let shift = i32::from(to.scale - from.scale);
        let mut digits = format!("{}{}", "0".repeat(70), units.unsigned_abs()) + &"0".repeat(shift.max(0) as usize);
        digits.truncate(digits.len() - (-shift).max(0) as usize);
        let kept: i128 = digits[digits.len() - to.digits as usize..].parse().unwrap();
        prop_assert_eq!(to.decode(&bytes).units(), if to.signed && units < 0 { -kept } else { kept });
    }

    #[test]
    fn any_bytes_can_be_read_moved_and_shown(from in formats(), to in formats(), bytes in prop::collection::vec(any::<u8>(), 40)) {
        let (source, mut target, mut shown) = (&bytes[..from.size()], vec![0; to.size()], Vec::new());
        to.move_from(&mut target, source, from);
        from.show(source, b'.', &mut shown);
        prop_assert!(shown.len() >= from.digits as usize);
        to.store(&mut target, to.read_text(&bytes, b'.'), Rounding::Truncation, false).unwrap();
        prop_assert!(to.is_valid(&target));
    }
}

#[test]
fn move_keeps_the_sign_of_a_zero_and_arithmetic_does_not() {
    let small = SignedZoned::<3, 2>::new(num!(-0.01));
    let mut whole = SignedZoned::<2>::new(small);
    assert_eq!(whole.text(), "0p");
    whole.set(small * 1);
    assert_eq!(whole.text(), "00");
}

#[test]
fn text_is_read_as_gnucobol_moves_it() {
    let read = |text: &str| {
        let mut field = SignedZoned::<5, 2>::default();
        field.parse(text);
        field.to_string()
    };
    let texts = [
        " -12.5", "12 4", "1,234", "AB12", "12-", "1.2.3", "1.234X", "X1234",
    ];
    assert_eq!(
        texts.map(read),
        [
            "-12.50", "124.00", "234.00", "0.00", "0.00", "0.00", "1.23", "234.00"
        ]
    );
}

#[test]
fn conversions_are_exact_or_fail() {
    let price = SignedPacked::<7, 2>::try_from(Decimal::new(-1995, 2)).unwrap();
    assert_eq!(Decimal::try_from(price), Ok(Decimal::new(-1995, 2)));
    assert!(i64::try_from(price).is_err());
    assert!(Packed::<7, 2>::try_from(-1).is_err());
    assert!(Packed::<7, 2>::try_from(Decimal::new(1, 3)).is_err());
    assert!(Zoned::<2>::try_from(100).is_err());
    assert_eq!(u64::try_from(Unsigned::<4>::new(1985)), Ok(1985));
}

#[test]
fn comp_5_is_limited_by_its_size_alone() {
    let mut counter = SignedNativeBinary::<4>::new(32_767);
    assert!(counter.try_set(counter + 1).is_err());
    counter += 1;
    assert_eq!(counter, -32_768);
    let mut unsigned = NativeBinary::<4>::new(1);
    unsigned -= 3;
    assert_eq!(unsigned, 65_534);
}
