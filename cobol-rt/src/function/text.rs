//! The functions of text.

use crate::{Chars, Collation, Operand, Pointer, Shared, System, TextBuf, TextSource};

/// UPPER-CASE.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn upper_case(text: impl TextSource) -> TextBuf {
    changed(text.bytes(), <[u8]>::make_ascii_uppercase)
}

/// LOWER-CASE.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lower_case(text: impl TextSource) -> TextBuf {
    changed(text.bytes(), <[u8]>::make_ascii_lowercase)
}

/// REVERSE.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reverse(text: impl TextSource) -> TextBuf {
    changed(text.bytes(), <[u8]>::reverse)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn changed(text: &[u8], change: fn(&mut [u8])) -> TextBuf {
    let mut copy = TextBuf::filled(0, text.len());
    copy.copy_from_slice(text);
    change(&mut copy);
    copy
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn without_leading(text: &[u8]) -> &[u8] {
    &text[Chars::new(text).count_leading(" ") as usize..]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn without_trailing(text: &[u8]) -> &[u8] {
    &text[..text.len() - Chars::new(text).count_trailing(" ") as usize]
}

/// TRIM: without spaces at either end. A blank text gives an empty one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn trim(text: impl TextSource) -> TextBuf {
    without_leading(without_trailing(text.bytes())).into()
}

/// TRIM LEADING.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn trim_leading(text: impl TextSource) -> TextBuf {
    without_leading(text.bytes()).into()
}

/// TRIM TRAILING.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn trim_trailing(text: impl TextSource) -> TextBuf {
    without_trailing(text.bytes()).into()
}

/// LENGTH and BYTE-LENGTH.
#[inline(always)]
pub fn length(text: impl TextSource) -> i64 {
    text.bytes().len() as i64
}

/// STORED-CHAR-LENGTH: the length without trailing spaces.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stored_char_length(text: impl TextSource) -> i64 {
    without_trailing(text.bytes()).len() as i64
}

/// ORD: the place of the first character in the native order, counted from 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn ord(text: impl TextSource) -> i64 {
    text.bytes().first().map_or(0, |&byte| i64::from(byte) + 1)
}

/// CHAR: the character at this place in the native order, counted from 1.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn char(place: impl Operand) -> TextBuf {
    TextBuf::filled(u8::try_from(place.to_i64().wrapping_sub(1)).unwrap_or(0), 1)
}

/// [`ord`] under a PROGRAM COLLATING SEQUENCE.
pub fn ord_in(order: &Collation, text: impl TextSource) -> i64 {
    text.bytes()
        .first()
        .map_or(0, |&byte| i64::from(order.weight(byte)) + 1)
}

/// [`char()`] under a PROGRAM COLLATING SEQUENCE.
pub fn char_in(order: &Collation, place: impl Operand) -> TextBuf {
    let place = place.to_i64();
    let character = (0..=u8::MAX)
        .find(|byte| ord_in(order, byte) == place)
        .unwrap_or(0);
    TextBuf::filled(character, 1)
}

/// CONCATENATE and CONCAT.
pub fn concatenate(texts: impl IntoIterator<Item: TextSource>) -> TextBuf {
    let mut joined = TextBuf::default();
    texts.into_iter().for_each(|text| joined.push(text.bytes()));
    joined
}

/// SUBSTITUTE: in one scan, the first pair whose pattern matches gives its replacement.
pub fn substitute<'a, T: Into<Chars<'a>>, const N: usize>(
    text: impl TextSource,
    pairs: [(T, T); N],
) -> TextBuf {
    substituted(text.bytes(), &pairs.map(both), <[u8]>::eq)
}

/// SUBSTITUTE-CASE: [`substitute`], matching letters of either case.
pub fn substitute_case<'a, T: Into<Chars<'a>>, const N: usize>(
    text: impl TextSource,
    pairs: [(T, T); N],
) -> TextBuf {
    substituted(text.bytes(), &pairs.map(both), <[u8]>::eq_ignore_ascii_case)
}

fn both<'a, T: Into<Chars<'a>>>((pattern, replacement): (T, T)) -> (&'a [u8], &'a [u8]) {
    (pattern.into().as_slice(), replacement.into().as_slice())
}

fn substituted(
    mut text: &[u8],
    pairs: &[(&[u8], &[u8])],
    same: fn(&[u8], &[u8]) -> bool,
) -> TextBuf {
    let mut result = TextBuf::default();
    while let Some(first) = text.get(..1) {
        let begins = |pattern: &[u8]| {
            text.get(..pattern.len().max(1))
                .is_some_and(|head| same(head, pattern))
        };
        let found = pairs.iter().copied().find(|(pattern, _)| begins(pattern));
        let (pattern, replacement) = found.unwrap_or((first, first));
        result.push(replacement);
        text = &text[pattern.len()..];
    }
    result
}

impl System {
    /// CONTENT-OF: `length` bytes at `pointer`, or if that is zero those before the first NUL.
    #[track_caller]
    pub fn content_of(&self, pointer: Pointer, length: impl Operand) -> TextBuf {
        let record: Shared<()> = self.record_at(pointer);
        if record.is_null() {
            return TextBuf::default();
        }
        let record = record.any_length();
        let bytes = record.borrow();
        match length.to_i64() {
            ..=0 => Chars::new(&*bytes).before("\0").copied(),
            length => Chars::new(&*bytes).part(1, length).copied(),
        }
    }

    /// CONTENT-LENGTH: how many bytes at `pointer` come before the first NUL.
    #[track_caller]
    pub fn content_length(&self, pointer: Pointer) -> i64 {
        length(self.content_of(pointer, 0))
    }
}
