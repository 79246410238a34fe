//! `DISPLAY` numbers, converted eight digits at a time.

use super::{Fitted, Format, Sign};

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const LOW_NIBBLES: u64 = u64::from_ne_bytes([0x0F; 8]);
const TEN_TO_16: u128 = 10_000_000_000_000_000;

/// Up to eight digits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_eight(digits: &[u8]) -> u64 {
    if let [digit] = digits {
        return (digit & 0x0F) as u64;
    }
    let word = (super::binary::read_little(digits) << (64 - 8 * digits.len())) & LOW_NIBBLES;
    let pairs = (word * 10 + (word >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xFFFF_FFFF
}

/// Up to 18 digits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_short(digits: &[u8]) -> u64 {
    let length = digits.len();
    match length {
        0 => 0,
        1..=8 => read_eight(digits),
        9..=16 => {
            read_eight(&digits[..length - 8]) * 100_000_000 + read_eight(&digits[length - 8..])
        }
        _ => {
            let high = read_eight(&digits[..length - 16]) * 100_000_000
                + read_eight(&digits[length - 16..length - 8]);
            high * 100_000_000 + read_eight(&digits[length - 8..])
        }
    }
}

fn read_long(digits: &[u8]) -> i128 {
    digits.iter().fold(0i128, |sum, digit| {
        sum.wrapping_mul(10).wrapping_add((digit & 0x0F) as i128)
    })
}

/// The eight digits of a value below 10^8, one a byte, the first in the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn spread(value: u32) -> u64 {
    let fours = (value / 10_000) as u64 | ((value % 10_000) as u64) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (pairs - tens * 10) << 8
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_eight(out: &mut [u8], value: u32) {
    if let [digit] = out {
        *digit = b'0' + (value % 10) as u8;
        return;
    }
    out.copy_from_slice(&(spread(value) | ZEROS).to_le_bytes()[8 - out.len()..]);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_sixteen(out: &mut [u8], value: u64) {
    if out.len() > 8 {
        let (high, low) = out.split_at_mut(out.len() - 8);
        write_eight(high, (value / 100_000_000 % 100_000_000) as u32);
        write_eight(low, (value % 100_000_000) as u32);
    } else {
        write_eight(out, (value % 100_000_000) as u32);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write_digits(out: &mut [u8], magnitude: u128) {
    match u64::try_from(magnitude) {
        Ok(value) if out.len() <= 16 => write_sixteen(out, value),
        Ok(value) if out.len() <= 24 => {
            let (high, low) = out.split_at_mut(out.len() - 16);
            write_eight(high, (value / TEN_TO_16 as u64) as u32);
            write_sixteen(low, value);
        }
        _ => write_long(out, magnitude),
    }
}

#[inline(never)]
fn write_long(out: &mut [u8], mut magnitude: u128) {
    for chunk in out.rchunks_mut(16) {
        write_sixteen(chunk, (magnitude % TEN_TO_16) as u64);
        magnitude /= TEN_TO_16;
    }
}

/// The places of the digits, and of the byte that holds the sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn layout(format: Format, sign: Sign) -> (std::ops::Range<usize>, usize) {
    let digits = format.digits as usize;
    match sign {
        Sign::LeadingSeparate if format.signed => (1..digits + 1, 0),
        Sign::TrailingSeparate if format.signed => (0..digits, digits),
        Sign::Leading | Sign::LeadingOverpunch | Sign::Motorola => (0..digits, 0),
        _ => (0..digits, digits - 1),
    }
}

/// The digit in a byte that holds the sign, and whether the sign is minus.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn split_sign(byte: u8, sign: Sign) -> (u8, bool) {
    match (sign, byte) {
        (Sign::LeadingSeparate | Sign::TrailingSeparate, _) => (byte, byte == b'-'),
        (Sign::Motorola, _) => (byte & 0x7F, byte >= 0x80),
        (Sign::Trailing | Sign::Leading, b'p'..=b'y') => (byte - 0x40, true),
        (Sign::Trailing | Sign::Leading, b'0'..=b'9') => (byte, false),
        (Sign::Trailing | Sign::Leading, _) => (b'0', false),
        (_, b'{') => (b'0', false),
        (_, b'}') => (b'0', true),
        (_, b'A'..=b'I') => (byte - b'A' + b'1', false),
        (_, b'J'..=b'R') => (byte - b'J' + b'1', true),
        _ => (byte, false),
    }
}

/// Puts the sign into bytes that hold only digits so far.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_sign(bytes: &mut [u8], format: Format, sign: Sign, negative: bool) {
    if !format.signed {
        return;
    }
    let byte = &mut bytes[layout(format, sign).1];
    *byte = match (sign, negative) {
        (Sign::LeadingSeparate | Sign::TrailingSeparate, true) => b'-',
        (Sign::LeadingSeparate | Sign::TrailingSeparate, false) => b'+',
        (Sign::Trailing | Sign::Leading, _) => *byte | (negative as u8) << 6,
        (Sign::Motorola, _) => *byte | (negative as u8) << 7,
        (_, false) => *b"{ABCDEFGHI"
            .get(byte.wrapping_sub(b'0') as usize)
            .unwrap_or(byte),
        (_, true) => *b"}JKLMNOPQR"
            .get(byte.wrapping_sub(b'0') as usize)
            .unwrap_or(byte),
    };
}

/// Copies the digits to `out` without the sign, and tells whether that is minus.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unsigned_digits(bytes: &[u8], format: Format, sign: Sign, out: &mut [u8]) -> bool {
    let (digits, at) = layout(format, sign);
    out.copy_from_slice(&bytes[digits.clone()]);
    if !format.signed {
        return false;
    }
    let (digit, negative) = split_sign(bytes[at], sign);
    if digits.contains(&at) {
        out[at] = if bytes[at] == b' ' { b' ' } else { digit };
    }
    negative
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn decode(bytes: &[u8], format: Format, sign: Sign) -> i128 {
    let (digits, at) = layout(format, sign);
    let (digit, negative) = if format.signed {
        split_sign(bytes[at], sign)
    } else {
        (bytes[at], false)
    };
    // The sign's byte was read as its low nibble, which need not be the digit it stands for.
    let correction = if digits.contains(&at) {
        (digit & 0x0F) as i64 - (bytes[at] & 0x0F) as i64
    } else {
        0
    };
    let weight = crate::number::power_of_ten(digits.end.saturating_sub(at + 1).min(37) as u32);
    if format.digits <= 18 {
        let units = read_short(&bytes[digits]) as i64 + correction * weight as i64;
        (if negative { -units } else { units }) as i128
    } else {
        let units = read_long(&bytes[digits]).wrapping_add(correction as i128 * weight);
        if negative {
            units.wrapping_neg()
        } else {
            units
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn encode(bytes: &mut [u8], format: Format, sign: Sign, value: Fitted) {
    let magnitude = if format.digits <= 18 {
        (value.units as i64).unsigned_abs() as u128
    } else {
        value.units.unsigned_abs()
    };
    write_digits(&mut bytes[layout(format, sign).0], magnitude);
    put_sign(bytes, format, sign, value.negative);
}

pub(super) fn is_valid(bytes: &[u8], format: Format, sign: Sign) -> bool {
    let at = layout(format, sign).1;
    bytes.iter().enumerate().all(|(place, &byte)| match sign {
        _ if place != at || !format.signed => byte.is_ascii_digit(),
        Sign::LeadingSeparate | Sign::TrailingSeparate => matches!(byte, b'+' | b'-'),
        Sign::Trailing | Sign::Leading => matches!(byte, b'0'..=b'9' | b'p'..=b'y'),
        _ => split_sign(byte, sign).0.is_ascii_digit(),
    })
}
