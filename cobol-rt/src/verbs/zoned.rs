//! The digits of a `DISPLAY` number as text: for INSPECT, and for Motorola's de-editing MOVE.

use std::ops::Range;

use crate::format::{Encoding, Fitted, Format, Sign};
use crate::{Numeric, Record, SizeError, TextBuf, TextSource};

/// Text operations on a `DISPLAY` number, which leave its sign out of the text.
pub trait ZonedText: Numeric + Record {
    /// The characters without the sign, as INSPECT sees them.
    fn unsigned_text(&self) -> TextBuf {
        split(self.as_bytes(), Self::FORMAT).0
    }

    /// Replaces what [`Self::unsigned_text`] gives, and keeps the sign.
    fn set_unsigned_text(&mut self, text: impl TextSource) {
        let negative = split(self.as_bytes(), Self::FORMAT).1;
        join(self.bytes_mut(), Self::FORMAT, text.bytes(), negative);
    }

    /// Motorola's MOVE of typed text such as `-4.5`: aligns its characters on the point, digits
    /// or not.
    fn de_edit(&mut self, text: impl TextSource) {
        let _ = self.try_de_edit(text);
    }

    /// [`Self::de_edit`], which stores in any case; an error if more than zeros were cut off.
    fn try_de_edit(&mut self, text: impl TextSource) -> Result<(), SizeError> {
        de_edit(self.bytes_mut(), Self::FORMAT, text.bytes())
    }
}

impl<T: Numeric + Record> ZonedText for T {}

/// Where the digits are, and which of them carries the sign.
fn layout(format: Format) -> (Range<usize>, Option<usize>) {
    let (size, sign) = match format.encoding {
        Encoding::Zoned(sign) if format.signed => (format.size(), sign),
        _ => return (0..format.size(), None),
    };
    match sign {
        Sign::LeadingSeparate => (1..size, None),
        Sign::TrailingSeparate => (0..size - 1, None),
        Sign::Trailing | Sign::TrailingOverpunch => (0..size, Some(size - 1)),
        Sign::Leading | Sign::LeadingOverpunch | Sign::Motorola => (0..size, Some(0)),
    }
}

fn signed_digit(format: Format, digit: u8, negative: bool) -> u8 {
    let (mut byte, units) = ([0], i128::from(digit - b'0'));
    let units = if negative { -units } else { units };
    Format {
        digits: 1,
        ..format
    }
    .encode(&mut byte, Fitted { units, negative });
    byte[0]
}

/// The characters, and whether a sign in one of them is minus.
fn split(bytes: &[u8], format: Format) -> (TextBuf, bool) {
    let (digits, carrier) = layout(format);
    let mut text = TextBuf::from(&bytes[digits]);
    let Some(at) = carrier else {
        return (text, false);
    };
    let mut choices = (b'0'..=b'9').flat_map(|digit| [(digit, false), (digit, true)]);
    let found =
        choices.find(|&(digit, negative)| signed_digit(format, digit, negative) == text[at]);
    let (character, negative) = found.unwrap_or((text[at], false));
    text[at] = character;
    (text, negative)
}

fn join(bytes: &mut [u8], format: Format, text: &[u8], negative: bool) {
    let (digits, carrier) = layout(format);
    bytes[digits].set_text(text);
    match (carrier, format.encoding) {
        (Some(at), Encoding::Zoned(Sign::Motorola)) => bytes[at] |= u8::from(negative) << 7,
        (Some(at), _) if bytes[at].is_ascii_digit() => {
            bytes[at] = signed_digit(format, bytes[at], negative)
        }
        _ => {}
    }
}

fn de_edit(bytes: &mut [u8], format: Format, text: &[u8]) -> Result<(), SizeError> {
    let text = crate::function::trim(text);
    let (negative, text) = match &text[..] {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        unsigned => (false, unsigned),
    };
    let mut parts = text.splitn(2, |&character| character == b'.');
    let (whole, fraction) = (
        parts.next().unwrap_or_default(),
        parts.next().unwrap_or_default(),
    );
    let mut digits = TextBuf::filled(b'0', format.digits.into());
    let places = (format.scale.max(0) as usize).min(digits.len());
    let point = digits.len() - places;
    let (lost_high, whole) = whole.split_at(whole.len().saturating_sub(point));
    let (fraction, lost_low) = fraction.split_at(fraction.len().min(places));
    digits[point - whole.len()..point].copy_from_slice(whole);
    digits[point..point + fraction.len()].copy_from_slice(fraction);
    join(bytes, format, &digits, negative);
    let is_harmless = |character: &u8| matches!(character, b'0' | b' ');
    lost_high
        .iter()
        .chain(lost_low)
        .all(is_harmless)
        .then_some(())
        .ok_or(SizeError)
}
