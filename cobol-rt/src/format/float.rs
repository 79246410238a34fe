//! `COMP-1` and `COMP-2`: IEEE 754 in storage, exact decimals in arithmetic.

use crate::number::{Num, SizeError, Wide};

pub(super) fn read(bytes: &[u8]) -> f64 {
    match (bytes.try_into(), bytes.try_into()) {
        (Ok(single), _) => f32::from_le_bytes(single) as f64,
        (_, Ok(double)) => f64::from_le_bytes(double),
        _ => f64::NAN,
    }
}

pub(super) fn decode(bytes: &[u8]) -> Wide {
    // Storage that is still all spaces counts as zero, as it does for the other usages.
    if bytes.iter().all(|&byte| byte == b' ') {
        Wide::from(Num::ZERO)
    } else {
        Wide::from_f64(read(bytes))
    }
}

pub(super) fn approximate(bytes: &[u8]) -> Num {
    let (digits, exponent) = significant_digits(read(bytes), 18);
    let units: i128 = digits.parse().unwrap_or(0);
    Num::new(
        if read(bytes) < 0.0 { -units } else { units },
        digits.len() as i32 - 1 - exponent,
    )
}

pub(super) fn encode(bytes: &mut [u8], value: &Wide) -> Result<(), SizeError> {
    let double = value.to_f64();
    if bytes.len() == 4 && (double as f32).is_finite() {
        bytes.copy_from_slice(&(double as f32).to_le_bytes());
    } else if bytes.len() == 8 && double.is_finite() {
        bytes.copy_from_slice(&double.to_le_bytes());
    } else {
        return Err(SizeError);
    }
    Ok(())
}

/// The digits without trailing zeros, and the power of ten of the first.
fn significant_digits(value: f64, count: usize) -> (String, i32) {
    let text = format!("{:.*e}", count - 1, value.abs());
    let (mantissa, exponent) = text.split_once('e').unwrap_or(("0", "0"));
    let digits = mantissa.replace('.', "");
    let kept = digits.trim_end_matches('0').len().max(1);
    (digits[..kept].to_owned(), exponent.parse().unwrap_or(0))
}

/// As DISPLAY shows it: 8 or 16 significant digits, without the noise of a value just short of
/// a round one.
pub(super) fn show(bytes: &[u8]) -> String {
    let value = read(bytes);
    if !value.is_finite() {
        return value.to_string();
    }
    let count = if bytes.len() == 4 { 8 } else { 16 };
    let shorter = significant_digits(value, count - 1);
    let (digits, exponent) = if shorter.0.len() + 4 < count {
        shorter
    } else {
        significant_digits(value, count)
    };
    let sign = if value < 0.0 { "-" } else { "" };
    let whole = exponent + 1;
    if exponent < -4 || exponent >= count as i32 {
        let point = if digits.len() > 1 { "." } else { "" };
        format!("{sign}{}{point}{}E{exponent:+}", &digits[..1], &digits[1..])
    } else if whole <= 0 {
        format!("{sign}0.{}{digits}", "0".repeat(-whole as usize))
    } else if digits.len() <= whole as usize {
        format!("{sign}{digits:0<width$}", width = whole as usize)
    } else {
        format!(
            "{sign}{}.{}",
            &digits[..whole as usize],
            &digits[whole as usize..]
        )
    }
}
