//! Packed decimal, converted sixteen nibbles at a time.

use super::{Encoding, Fitted, Format, binary, zoned};

/// The value of sixteen nibbles.
#[cfg_attr(not(debug_assertions), inline(always))]
fn from_nibbles(word: u64) -> u64 {
    let pairs = word - 6 * ((word >> 4) & 0x0F0F_0F0F_0F0F_0F0F);
    let fours = pairs - 156 * ((pairs >> 8) & 0x00FF_00FF_00FF_00FF);
    let eights = fours - 55_536 * ((fours >> 16) & 0x0000_FFFF_0000_FFFF);
    (eights >> 32) * 100_000_000 + (eights & 0xFFFF_FFFF)
}

/// The eight nibbles of a value below 10^8.
#[cfg_attr(not(debug_assertions), inline(always))]
fn to_nibbles(value: u32) -> u64 {
    let digits = zoned::spread(value).swap_bytes();
    let pairs = (digits | digits >> 4) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs | pairs >> 8) & 0x0000_FFFF_0000_FFFF;
    (fours | fours >> 16) & 0xFFFF_FFFF
}

/// Nibbles after the last digit: one for a trailing sign.
#[cfg_attr(not(debug_assertions), inline(always))]
fn trailer(format: Format) -> usize {
    matches!(format.encoding, Encoding::Packed) as usize
}

/// The nibble at `place`, counted from the right.
fn nibble(bytes: &[u8], place: usize) -> u8 {
    (bytes[bytes.len() - 1 - place / 2] >> (4 * (place % 2))) & 0x0F
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_negative(bytes: &[u8], format: Format) -> bool {
    format.signed
        && if trailer(format) == 1 {
            bytes[bytes.len() - 1] & 0x0F == 0x0D
        } else {
            bytes[0] >= 0x80
        }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn decode(bytes: &[u8], format: Format) -> i128 {
    let negative = is_negative(bytes, format);
    if format.digits > 18 {
        let units = decode_long(bytes, format);
        return if negative {
            units.wrapping_neg()
        } else {
            units
        };
    }
    let mask = (1u128 << (4 * format.digits)) - 1;
    let nibbles = (binary::decode(bytes, false, false) as u128 >> (4 * trailer(format))) & mask;
    let units = (from_nibbles((nibbles >> 64) as u64) * 10_000_000_000_000_000
        + from_nibbles(nibbles as u64)) as i64;
    (if negative { -units } else { units }) as i128
}

fn decode_long(bytes: &[u8], format: Format) -> i128 {
    let digits = (0..format.digits as usize)
        .rev()
        .map(|place| nibble(bytes, place + trailer(format)));
    digits.fold(0i128, |sum, digit| {
        sum.wrapping_mul(10).wrapping_add(digit as i128)
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn encode(bytes: &mut [u8], format: Format, value: Fitted) {
    let sign: u8 = match (trailer(format), format.signed) {
        (0, _) => 0,
        (_, false) => 0x0F,
        (_, true) => 0x0C + value.negative as u8,
    };
    if format.digits > 18 {
        encode_long(bytes, format, value.units.unsigned_abs());
        bytes[bytes.len() - 1] |= sign;
    } else {
        let magnitude = (value.units as i64).unsigned_abs();
        let mut nibbles = to_nibbles(if format.digits > 8 {
            magnitude % 100_000_000
        } else {
            magnitude
        } as u32) as u128;
        if format.digits > 8 {
            let high = magnitude / 100_000_000;
            nibbles |= (to_nibbles(if format.digits > 16 {
                high % 100_000_000
            } else {
                high
            } as u32) as u128)
                << 32;
        }
        if format.digits > 16 {
            nibbles |= (to_nibbles((magnitude / 10_000_000_000_000_000) as u32) as u128) << 64;
        }
        binary::encode(
            bytes,
            (nibbles << (4 * trailer(format)) | sign as u128) as i128,
            false,
        );
    }
    if trailer(format) == 0 && value.negative {
        bytes[0] |= 0xF0;
    }
}

fn encode_long(bytes: &mut [u8], format: Format, magnitude: u128) {
    let mut digits = [0; 40];
    let nibbles = 2 * bytes.len();
    zoned::write_digits(&mut digits[..nibbles - trailer(format)], magnitude);
    for (byte, pair) in bytes.iter_mut().zip(digits.chunks_exact(2)) {
        *byte = (pair[0] << 4) | (pair[1] & 0x0F);
    }
}

pub(super) fn is_valid(bytes: &[u8], format: Format) -> bool {
    let last = 2 * bytes.len() - 1;
    (0..=last).all(
        |place| match (nibble(bytes, place), trailer(format), format.signed) {
            (sign, 1, true) if place == 0 => matches!(sign, 0x0C | 0x0D),
            (sign, 1, false) if place == 0 => sign == 0x0F,
            (sign, 0, true) if place == last => matches!(sign, 0 | 0x0F),
            (digit, ..) => digit <= 9,
        },
    )
}
