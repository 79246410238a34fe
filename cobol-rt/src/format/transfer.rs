//! MOVE into a numeric item, which differs from arithmetic in what it keeps: the sign of a value
//! cut to zero, and bytes that are no digits.

use super::{Encoding, Fitted, Format, Sign, packed, zoned};
use crate::number::{Num, Rounding, Value};

impl Format {
    /// Moves the numeric item `source`, of format `from`, into `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn move_from(self, bytes: &mut [u8], source: &[u8], from: Format) {
        if from.is_float() || self.is_float() {
            let _ = self.store(bytes, from.decode_wide(source), Rounding::Truncation, false);
            return;
        }
        match (from.encoding, self.encoding) {
            (Encoding::Zoned(from_sign), Encoding::Zoned(sign)) => {
                let mut digits = [0; 38];
                let digits = &mut digits[..from.digits as usize];
                let negative = zoned::unsigned_digits(source, from, from_sign, digits);
                self.align_digits(bytes, sign, digits, from.scale as i32, negative);
            }
            (Encoding::Zoned(sign), _) => {
                let negative =
                    from.signed && zoned::split_sign(source[zoned::layout(from, sign).1], sign).1;
                self.move_signed(bytes, from.decode(source), negative);
            }
            (Encoding::Packed | Encoding::BarePacked, Encoding::Zoned(_)) => {
                self.move_signed(
                    bytes,
                    from.decode(source),
                    packed::is_negative(source, from),
                );
            }
            (_, Encoding::Zoned(_)) => self.move_literal(bytes, from.decode(source)),
            _ => _ = self.store(bytes, from.decode(source), Rounding::Truncation, false),
        }
    }

    /// Moves a numeric literal into `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn move_literal(self, bytes: &mut [u8], value: Num) {
        if self.is_float() {
            let _ = self.store(bytes, value, Rounding::Truncation, false);
        } else {
            self.move_signed(bytes, value, value.units() < 0);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_signed(self, bytes: &mut [u8], value: Num, negative: bool) {
        if let Ok(Fitted { units, .. }) = self.fit(
            value.at_scale(self.scale as i32, Rounding::Truncation),
            false,
        ) {
            self.encode(
                bytes,
                Fitted {
                    units,
                    negative: negative && self.signed,
                },
            );
        }
    }

    /// Copies `digits`, which have `scale` decimal places, lining up the points.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn align_digits(self, bytes: &mut [u8], sign: Sign, digits: &[u8], scale: i32, negative: bool) {
        let shift = (digits.len() as i32 - scale) - (self.digits as i32 - self.scale as i32);
        for (place, byte) in bytes[zoned::layout(self, sign).0].iter_mut().enumerate() {
            *byte = match digits.get((place as i32 + shift) as usize) {
                None | Some(b' ' | 0) => b'0',
                Some(&digit) => digit,
            };
        }
        zoned::put_sign(bytes, self, sign, negative);
    }

    /// Reads alphanumeric text as MOVE does for an item of this format: spaces, a sign, digits
    /// and `point`. Any other byte among the digits that the item takes makes the result zero.
    pub fn read_text(self, text: &[u8], point: u8) -> Num {
        let separator = if point == b'.' { b',' } else { b'.' };
        let text = text.trim_ascii_start();
        let negative = text.first() == Some(&b'-');
        let mut text = if matches!(text.first(), Some(b'+' | b'-')) {
            &text[1..]
        } else {
            text
        };
        let (digits, scale) = match self.encoding {
            _ if self.is_float() => (36, 18),
            _ if !self.truncates() => (
                20 + self.scale.clamp(0, 18) as usize,
                self.scale.clamp(0, 18) as usize,
            ),
            _ => (
                (self.digits as i32 - self.scale.min(0) as i32)
                    .max(self.scale as i32)
                    .min(38) as usize,
                self.scale.clamp(0, 38) as usize,
            ),
        };
        let whole = digits - scale;
        let mut found = text
            .iter()
            .take_while(|&&byte| byte != point)
            .filter(|byte| byte.is_ascii_digit())
            .count();
        while found > whole {
            found -= text[0].is_ascii_digit() as usize;
            text = &text[1..];
        }
        let (mut units, mut wanted, mut points) = (0i128, found + scale, 0);
        for &byte in text {
            match byte {
                _ if wanted == 0 => break,
                b'0'..=b'9' => (units, wanted) = (units * 10 + (byte - b'0') as i128, wanted - 1),
                _ if byte == point && points == 0 => points += 1,
                _ if byte == separator || byte.is_ascii_whitespace() => {}
                _ => return Num::ZERO,
            }
        }
        units *= crate::number::power_of_ten(wanted as u32);
        Num::new(if negative { -units } else { units }, scale as i32)
    }
}
