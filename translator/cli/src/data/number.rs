//! A numeric field's bytes to and from its value, and the value to and from text.
//!
//! An EBCDIC file comes from a mainframe, so its signs are overpunched, its binary items are
//! big-endian and its floats are hexadecimal.

use std::io::Write;

use cobol_rt::format::{Encoding as Usage, Format, Sign, write_digits};
use cobol_rt::{Num, Rounding};

use super::encoding::Charset;

/// Room for any numeric item.
pub const WIDEST: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// In units of the item's last digit.
    Units(i128),
    Float(f64),
}

/// The format as a file in this character set holds it, once its characters are Latin-1.
pub fn stored(format: Format, charset: &Charset) -> Format {
    let mainframe = charset.encoding.is_ebcdic();
    let encoding = match format.encoding {
        Usage::Zoned(Sign::Trailing) if mainframe && format.signed => {
            Usage::Zoned(Sign::TrailingOverpunch)
        }
        Usage::Zoned(Sign::Leading) if mainframe => Usage::Zoned(Sign::LeadingOverpunch),
        // Programs do leave more in a binary item than its picture allows.
        Usage::Binary {
            size,
            little_endian,
            ..
        } => Usage::Binary {
            size,
            little_endian: little_endian && !mainframe,
            truncate: false,
        },
        other => other,
    };
    Format { encoding, ..format }
}

/// The value, unless the bytes hold none.
pub fn read(format: Format, charset: &Charset, bytes: &[u8]) -> Option<Number> {
    let format = stored(format, charset);
    let mut copy = [0; WIDEST];
    let copy = &mut copy[..bytes.len()];
    copy.copy_from_slice(bytes);
    match format.encoding {
        Usage::Zoned(_) => copy.iter_mut().for_each(|it| *it = charset.decode(*it)),
        // Hardware takes six signs, and programs write two or three of them.
        Usage::Packed => {
            let last = copy.last_mut()?;
            let sign = match (*last & 0x0F, format.signed) {
                (0xA | 0xC | 0xE | 0xF, true) => 0xC,
                (0xB | 0xD, true) => 0xD,
                (0xA | 0xC | 0xE | 0xF, false) => 0xF,
                _ => return None,
            };
            *last = *last & 0xF0 | sign;
        }
        Usage::Float32 | Usage::Float64 => {
            let value = read_float(bytes, charset.encoding.is_ebcdic())?;
            return value.is_finite().then_some(Number::Float(value));
        }
        _ => {}
    }
    let valid = format.is_valid(copy);
    valid.then(|| Number::Units(format.decode(copy).units()))
}

/// Stores a value, unless it does not fit.
pub fn write(format: Format, charset: &Charset, value: Number, bytes: &mut [u8]) -> Option<()> {
    let format = stored(format, charset);
    let units = match value {
        Number::Float(value) => return write_float(value, bytes, charset.encoding.is_ebcdic()),
        Number::Units(units) if units < 0 && !format.signed => return None,
        Number::Units(units) => Num::new(units, format.scale.into()),
    };
    format
        .store(bytes, units, Rounding::Truncation, true)
        .ok()?;
    if let Usage::Zoned(_) = format.encoding {
        bytes.iter_mut().for_each(|it| *it = charset.encode(*it));
    }
    Some(())
}

/// A hexadecimal float is a sign, a power of 16 in excess of 64, and a fraction.
fn read_float(bytes: &[u8], hexadecimal: bool) -> Option<f64> {
    if !hexadecimal {
        let single = bytes.try_into().map(|it| f32::from_le_bytes(it).into());
        return single.or(bytes.try_into().map(f64::from_le_bytes)).ok();
    }
    let (&head, fraction) = bytes.split_first()?;
    let whole = fraction
        .iter()
        .fold(0u64, |sum, &it| sum << 8 | u64::from(it));
    let power = 4 * (i32::from(head & 0x7F) - 64) - 8 * fraction.len() as i32;
    let magnitude = whole as f64 * 2f64.powi(power);
    Some(if head < 0x80 { magnitude } else { -magnitude })
}

fn write_float(value: f64, bytes: &mut [u8], hexadecimal: bool) -> Option<()> {
    match (hexadecimal, bytes.len()) {
        (false, 4) if (value as f32).is_finite() => {
            bytes.copy_from_slice(&(value as f32).to_le_bytes());
        }
        (false, 8) => bytes.copy_from_slice(&value.to_le_bytes()),
        (false, _) => return None,
        (true, size) => {
            let bits = 8 * (size as i32 - 1);
            let fraction = |power: i32| (value.abs() * 2f64.powi(bits - 4 * (power - 64))).round();
            let power = (0..128).find(|&power| fraction(power) < 2f64.powi(bits))?;
            bytes.copy_from_slice(&(fraction(power) as u64).to_be_bytes()[8 - size..]);
            bytes[0] = power as u8 | u8::from(value.is_sign_negative()) << 7;
        }
    }
    Some(())
}

/// Appends the value in plain decimal, with every decimal place of the picture.
pub fn show(format: Format, value: Number, out: &mut Vec<u8>) {
    let units = match value {
        Number::Units(units) => units,
        Number::Float(value) => {
            let single = value as f32;
            let _ = if format.size() == 4 && f64::from(single) == value {
                write!(out, "{single:?}")
            } else {
                write!(out, "{value:?}")
            };
            return;
        }
    };
    if units < 0 {
        out.push(b'-');
    }
    let magnitude = units.unsigned_abs();
    let logarithm = match u64::try_from(magnitude) {
        Ok(small) => small.checked_ilog10(),
        Err(_) => magnitude.checked_ilog10(),
    };
    let places = format.scale.max(0) as usize;
    let count = places.max(logarithm.unwrap_or(0) as usize) + 1;
    let start = out.len();
    out.resize(start + count, b'0');
    write_digits(&mut out[start..], magnitude);
    if places > 0 {
        out.insert(out.len() - places, b'.');
    } else if units != 0 {
        out.resize(out.len() + usize::from(format.scale.unsigned_abs()), b'0');
    }
}

/// Reads a decimal number exactly. The error completes a sentence about the text.
pub fn parse(format: Format, text: &str) -> Result<Number, &'static str> {
    const NO_NUMBER: &str = "is not a plain number, such as -1234.50";
    if format.is_float() {
        // The digits of a single stand for that single, though a double can come nearer to them.
        let single = text.parse::<f32>().ok();
        let single = single.filter(|it| format.size() == 4 && format!("{it:?}") == text);
        let value = single.map(f64::from).or(text.parse().ok());
        return value
            .filter(|it| it.is_finite())
            .map(Number::Float)
            .ok_or(NO_NUMBER);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i16 = exponent.parse().map_err(|_| NO_NUMBER)?;
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = whole.bytes().chain(fraction.bytes());
    if whole.len() + fraction.len() == 0 || !digits.clone().all(|it| it.is_ascii_digit()) {
        return Err(NO_NUMBER);
    }
    let kept = whole.len() as i64 + i64::from(exponent) + i64::from(format.scale);
    let kept = kept.max(0) as usize;
    if digits.clone().skip(kept).any(|digit| digit != b'0') {
        return Err("has more decimal places than the field");
    }
    let mut padded = digits.chain(std::iter::repeat(b'0')).take(kept);
    let units = padded.try_fold(0i128, |sum, digit| {
        sum.checked_mul(10)?.checked_add((digit - b'0').into())
    });
    let units = units.ok_or("does not fit the field")?;
    let sign = if mantissa.starts_with('-') { -1 } else { 1 };
    Ok(Number::Units(sign * units))
}
