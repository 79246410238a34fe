//! The values of numeric and prefixed literals.

use crate::ast::{Number, Sign};
use crate::limits;

/// The length of the numeric literal that starts `text`, with `point` as its decimal point.
pub(super) fn number_length(text: &[u8], point: u8) -> Option<usize> {
    let digits = |from: usize| {
        from + text[from..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let signed = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let start = signed(0);
    let mut end = digits(start);
    if text.get(end) == Some(&point) && digits(end + 1) > end + 1 {
        end = digits(end + 1);
        if matches!(text.get(end), Some(b'E' | b'e')) && digits(signed(end + 1)) > signed(end + 1) {
            end = digits(signed(end + 1));
        }
    }
    (end > start).then_some(end)
}

/// The value of a numeric literal whose decimal point is a period; `None` if it has too many digits.
pub(crate) fn number(text: &[u8]) -> Option<Number> {
    let text = str::from_utf8(text).ok()?;
    let (sign, text) = match text.split_at_checked(1)? {
        ("+", rest) => (Some(Sign::Plus), rest),
        ("-", rest) => (Some(Sign::Minus), rest),
        _ => (None, text),
    };
    let (mantissa, exponent) = text.split_once(['E', 'e']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = [whole, fraction].concat();
    let scale = fraction.len() as i64 - i64::from(exponent.parse::<i8>().ok()?);
    digits.extend((scale..0).map(|_| '0'));
    let scale = scale.max(0) as usize;
    if scale > digits.len() {
        digits.insert_str(0, &"0".repeat(scale - digits.len()));
    }
    let fits = digits.trim_start_matches('0').len().max(scale) <= limits::DIGITS;
    fits.then_some(Number {
        sign,
        digits,
        scale: scale as u32,
    })
}

/// The bytes that pairs of hexadecimal digits stand for.
pub(super) fn hex_bytes(digits: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_chunks::<2>() else {
        return None;
    };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    pairs
        .iter()
        .map(|&[high, low]| Some((digit(high)? * 16 + digit(low)?) as u8))
        .collect()
}

/// The decimal digits of a number written in another base.
pub(super) fn decimal_digits(digits: &[u8], base: u32) -> Option<Vec<u8>> {
    Some(
        u64::from_str_radix(str::from_utf8(digits).ok()?, base)
            .ok()?
            .to_string()
            .into_bytes(),
    )
}
