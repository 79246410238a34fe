//! UNSTRING: taking a text apart.

use super::search;
use super::string::{Outcome, offset};
use crate::{Chars, Operand, Record};

/// An operand of DELIMITED BY.
#[derive(Debug, Clone, Copy)]
pub struct Delimiter<'a> {
    text: &'a [u8],
    repeats: bool,
}

impl<'a> Delimiter<'a> {
    /// Each occurrence ends a part, so two in a row have an empty part between them.
    #[inline(always)]
    pub fn one(text: impl Into<Chars<'a>>) -> Self {
        Self {
            text: text.into().as_slice(),
            repeats: false,
        }
    }

    /// ALL: occurrences in a row count as one.
    #[inline(always)]
    pub fn all(text: impl Into<Chars<'a>>) -> Self {
        Self {
            repeats: true,
            ..Self::one(text)
        }
    }
}

/// What one receiver of an UNSTRING gets.
#[derive(Debug, Clone, Copy)]
pub struct Part<'a> {
    /// The text. Its length is for COUNT IN.
    pub text: Chars<'a>,
    /// DELIMITER IN: what ended the text, or nothing if the source did.
    pub delimiter: Chars<'a>,
}

/// An UNSTRING statement under way: an iterator over the delimited parts of its source.
#[derive(Debug, Clone)]
pub struct Parts<'a, const N: usize> {
    cursor: Cursor<'a>,
    delimiters: [Delimiter<'a>; N],
}

#[derive(Debug, Clone)]
struct Cursor<'a> {
    rest: &'a [u8],
    pointer: i64,
    began_outside: bool,
    filled: i64,
}

impl<'a, const N: usize> Parts<'a, N> {
    #[inline(always)]
    pub(super) fn new(rest: &'a [u8], delimiters: [Delimiter<'a>; N]) -> Self {
        let cursor = Cursor {
            rest,
            pointer: 1,
            began_outside: false,
            filled: 0,
        };
        Self { cursor, delimiters }
    }

    /// WITH POINTER, which counts from 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn starting_at(mut self, pointer: impl Operand) -> Self {
        let cursor = &mut self.cursor;
        cursor.pointer = pointer.to_i64();
        cursor.rest = cursor
            .rest
            .get(offset(cursor.pointer)..)
            .unwrap_or_default();
        cursor.began_outside = cursor.rest.is_empty();
        self
    }

    /// The next `size` characters, as a receiver gets them where there are no delimiters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_sized(&mut self, size: impl Operand) -> Option<Part<'a>> {
        self.cursor.next_sized(size.to_i64().max(0) as usize)
    }

    /// Moves the next part, if there is one, into an alphanumeric item or a group.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn move_to(&mut self, field: &mut (impl Record + ?Sized)) {
        self.cursor.move_to(&self.delimiters, field.bytes_mut());
    }

    /// TALLYING IN: how many parts have been taken.
    #[inline(always)]
    pub fn filled(&self) -> i64 {
        self.cursor.filled
    }

    /// Where it ended, and whether it overflowed.
    #[inline(always)]
    pub fn outcome(&self) -> Outcome {
        Outcome {
            pointer: self.cursor.pointer,
            overflowed: self.cursor.began_outside || !self.cursor.rest.is_empty(),
        }
    }
}

impl<'a, const N: usize> Iterator for Parts<'a, N> {
    type Item = Part<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Part<'a>> {
        self.cursor.next(&self.delimiters)
    }
}

impl<'a> Cursor<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, delimiters: &[Delimiter<'a>]) -> Option<Part<'a>> {
        let (mut length, mut found) = (self.rest.len(), None);
        for delimiter in delimiters {
            // Only a match that starts earlier can beat the one found so far.
            let reach = match found {
                Some(_) => (length + delimiter.text.len())
                    .saturating_sub(1)
                    .min(self.rest.len()),
                None => self.rest.len(),
            };
            if let Some(at) = search::find(&self.rest[..reach], delimiter.text) {
                (length, found) = (at, Some(delimiter));
            }
        }
        let Some(delimiter) = found else {
            return self.next_sized(length);
        };
        let times = match delimiter.repeats {
            true => search::leading(&self.rest[length..], delimiter.text),
            false => 1,
        };
        self.take(length, delimiter.text, times * delimiter.text.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_sized(&mut self, size: usize) -> Option<Part<'a>> {
        self.take(size.min(self.rest.len()), &[], 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, length: usize, delimiter: &'a [u8], skipped: usize) -> Option<Part<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let text = Chars::new(&self.rest[..length]);
        self.rest = &self.rest[length + skipped..];
        self.pointer += (length + skipped) as i64;
        self.filled += 1;
        Some(Part {
            text,
            delimiter: Chars::new(delimiter),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(&mut self, delimiters: &[Delimiter<'a>], field: &mut [u8]) {
        let part = match delimiters {
            [] => self.next_sized(field.len()),
            _ => self.next(delimiters),
        };
        if let Some(part) = part {
            field.set_text(part.text);
        }
    }
}
