//! Routines that change an item's bytes. A length is cut to the items' sizes.

use crate::{Chars, Operand, Record, TextSource};

fn leading(bytes: &mut [u8], length: i64) -> &mut [u8] {
    let length = length.clamp(0, bytes.len() as i64) as usize;
    &mut bytes[..length]
}

fn combine(source: &[u8], target: &mut [u8], length: i64, operation: fn(u8, u8) -> u8) -> i64 {
    for (target, &source) in leading(target, length).iter_mut().zip(source) {
        *target = operation(source, *target);
    }
    0
}

macro_rules! bitwise {
    ($($(#[$doc:meta])* $name:ident $operation:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(
            source: impl TextSource,
            target: &mut (impl Record + ?Sized),
            length: impl Operand,
        ) -> i64 {
            combine(source.bytes(), target.bytes_mut(), length.to_i64(), $operation)
        }
    )*};
}

bitwise! {
    /// `CBL_AND`.
    and |source, target| source & target;
    /// `CBL_OR`.
    or |source, target| source | target;
    /// `CBL_XOR`.
    xor |source, target| source ^ target;
    /// `CBL_NOR`.
    nor |source, target| !(source | target);
    /// `CBL_EQ`.
    eq |source, target| !(source ^ target);
    /// `CBL_IMP`.
    imp |source, target| !source | target;
    /// `CBL_NIMP`.
    nimp |source, target| source & !target;
}

/// `CBL_NOT`.
pub fn not(target: &mut (impl Record + ?Sized), length: impl Operand) -> i64 {
    leading(target.bytes_mut(), length.to_i64())
        .iter_mut()
        .for_each(|byte| *byte = !*byte);
    0
}

/// `CBL_TOUPPER` and `C$TOUPPER`.
pub fn to_upper(text: &mut (impl Record + ?Sized), length: impl Operand) -> i64 {
    leading(text.bytes_mut(), length.to_i64()).make_ascii_uppercase();
    0
}

/// `CBL_TOLOWER` and `C$TOLOWER`.
pub fn to_lower(text: &mut (impl Record + ?Sized), length: impl Operand) -> i64 {
    leading(text.bytes_mut(), length.to_i64()).make_ascii_lowercase();
    0
}

/// `C$JUSTIFY`: to the left for `L`, to the centre for `C`, and otherwise to the right.
pub fn justify(text: &mut (impl Record + ?Sized), side: impl TextSource) -> i64 {
    let text = text.bytes_mut();
    text.rotate_left(Chars::new(text).count_leading(" ") as usize);
    let spaces = Chars::new(text).count_trailing(" ") as usize;
    text.rotate_right(match side.bytes().first() {
        Some(b'L') => 0,
        Some(b'C') => spaces / 2,
        _ => spaces,
    });
    0
}

/// `CBL_GC_PRINTABLE` and `C$PRINTABLE`: puts `mark`, or a period, for each unprintable byte.
pub fn printable(text: &mut (impl Record + ?Sized), mark: impl TextSource) -> i64 {
    let mark = mark.bytes().first().copied().unwrap_or(b'.');
    let unprintable = text
        .bytes_mut()
        .iter_mut()
        .filter(|byte| !matches!(byte, b' '..=b'~'));
    unprintable.for_each(|byte| *byte = mark);
    0
}
