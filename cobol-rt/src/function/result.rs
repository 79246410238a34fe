//! What DISPLAY and an alphanumeric MOVE make of a function's number, which has no picture.

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::number::wide::ten_to;
use crate::{Numeric, Operand, Show, TextBuf, Wide};

/// A function's result, for DISPLAY. Made by [`shown`].
#[derive(Debug)]
pub struct Shown(Wide);

/// The result as DISPLAY shows it: with leading zeros to 9 digits or to 20, as its size needs.
pub fn shown(result: impl Operand) -> Shown {
    Shown(result.wide())
}

/// The digits of [`shown`], without sign or point: what an alphanumeric item receives.
pub fn digits(result: impl Operand) -> TextBuf {
    padded(result.wide()).0.as_bytes().into()
}

/// The digits, and how many are decimal places.
fn padded(value: Wide) -> (String, usize) {
    let value = value.trimmed();
    let places = value.scale().max(0) as usize;
    let magnitude = (value.units() * ten_to(-value.scale())).unsigned_abs();
    let width = match (magnitude.bit_len() + usize::from(value < 0), places) {
        (..=32, ..10) => 9,
        (..=64, ..19) => 20,
        _ => (magnitude.bit_len() * 30_103 / 100_000 + 1).max(places),
    };
    (format!("{:0>width$}", magnitude.to_string()), places)
}

impl Show for Shown {
    fn show(&self, point: u8, out: &mut Vec<u8>) {
        let (digits, places) = padded(self.0.clone());
        if self.0 < 0 {
            out.push(b'-');
        }
        out.extend(digits.bytes());
        if places > 0 {
            out.insert(out.len() - places, point);
        }
    }
}

/// The result in the picture of `argument`, which is how ABS shows it.
pub fn like<T: Numeric>(mut argument: T, result: impl Operand) -> T {
    argument.set(result);
    argument
}

/// One of a function's arguments, for DISPLAY. Made by [`chosen`].
pub struct Chosen<'a>(Option<&'a dyn Show>);

/// The argument at `place`, counted from 1: MAX and MIN show their result in its own picture.
pub fn chosen<const N: usize>(place: i64, arguments: [&dyn Show; N]) -> Chosen<'_> {
    Chosen(arguments.get((place as usize).wrapping_sub(1)).copied())
}

impl Chosen<'_> {
    /// Its digits, without sign or point: what an alphanumeric item receives.
    pub fn digits(&self) -> TextBuf {
        let mut text = Vec::new();
        self.show(b'.', &mut text);
        text.retain(u8::is_ascii_digit);
        text.as_slice().into()
    }
}

impl Show for Chosen<'_> {
    fn show(&self, point: u8, out: &mut Vec<u8>) {
        if let Some(argument) = self.0 {
            argument.show(point, out);
        }
    }
}
