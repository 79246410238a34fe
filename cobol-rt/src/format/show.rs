//! A number as text: for DISPLAY, and for MOVE to an alphanumeric item.

use super::{Encoding, Format, Sign, float, zoned};
use crate::text::TextBuf;

impl Format {
    /// The digits that MOVE gives an alphanumeric item: no sign, no point, a zero for each
    /// trailing `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn digits(self, bytes: &[u8]) -> TextBuf {
        if self.is_float() {
            return float::show(bytes).as_bytes().into();
        }
        let count = self.digits as usize;
        let mut text = TextBuf::filled(b'0', count + (-self.scale).max(0) as usize);
        match self.encoding {
            Encoding::Zoned(sign) => {
                _ = zoned::unsigned_digits(bytes, self, sign, &mut text[..count])
            }
            _ => zoned::write_digits(
                &mut text[..count],
                self.decode(bytes).units().unsigned_abs(),
            ),
        }
        text
    }

    /// Appends what DISPLAY shows, with `point` as the decimal point.
    pub fn show(self, bytes: &[u8], point: u8, out: &mut Vec<u8>) {
        if self.is_float() {
            out.extend(
                float::show(bytes)
                    .bytes()
                    .map(|byte| if byte == b'.' { point } else { byte }),
            );
            return;
        }
        let units = self.decode(bytes).units();
        let sign = if units < 0 { b'-' } else { b'+' };
        let sign_last = self.encoding == Encoding::Zoned(Sign::TrailingSeparate);
        if self.signed && !sign_last {
            out.push(sign);
        }
        if let Encoding::Binary {
            size,
            truncate: false,
            little_endian: true,
        } = self.encoding
        {
            // COMP-5 shows all that its size can hold, and no point.
            let start = out.len();
            out.resize(start + binary_digits(size), 0);
            zoned::write_digits(&mut out[start..], units.unsigned_abs());
            return;
        }
        let digits = self.digits(bytes);
        let places = self.scale.max(0) as usize;
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
        out.extend_from_slice(whole);
        if places > 0 {
            out.push(point);
            out.resize(out.len() + places - fraction.len(), b'0');
            out.extend_from_slice(fraction);
        }
        if self.signed && sign_last {
            out.push(sign);
        }
    }
}

/// The digits of the largest unsigned value of this size.
fn binary_digits(size: u8) -> usize {
    (u128::MAX >> (128 - 8 * size as u32)).ilog10() as usize + 1
}
