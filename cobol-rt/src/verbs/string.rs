//! STRING: joining texts into a field.

use crate::TextSource;

/// How a STRING or UNSTRING ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    /// WITH POINTER: the position after the last character handled, counted from 1.
    pub pointer: i64,
    /// ON OVERFLOW: the pointer began outside the field, or some text found no place.
    pub overflowed: bool,
}

/// A STRING statement under way.
#[derive(Debug)]
pub struct Concatenation<'a> {
    rest: &'a mut [u8],
    outcome: Outcome,
}

impl<'a> Concatenation<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(field: &'a mut [u8], pointer: i64) -> Self {
        let rest = field.get_mut(offset(pointer)..).unwrap_or_default();
        let overflowed = rest.is_empty();
        Self {
            rest,
            outcome: Outcome {
                pointer,
                overflowed,
            },
        }
    }

    /// Appends as much of `text` as fits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, text: impl TextSource) -> &mut Self {
        self.push_bytes(text.bytes());
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_bytes(&mut self, text: &[u8]) {
        let rest = std::mem::take(&mut self.rest);
        // Two copies, so that the usual one has a length known at compile time.
        if text.len() <= rest.len() {
            let (place, rest) = rest.split_at_mut(text.len());
            place.copy_from_slice(text);
            self.rest = rest;
            self.outcome.pointer += text.len() as i64;
        } else {
            rest.copy_from_slice(&text[..rest.len()]);
            self.outcome.pointer += rest.len() as i64;
            self.outcome.overflowed = true;
        }
    }

    /// Where it ended, and whether it overflowed.
    #[inline(always)]
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }
}

/// The offset of a pointer; one below 1 is past the end of any field.
#[inline(always)]
pub(super) fn offset(pointer: i64) -> usize {
    usize::try_from(pointer.wrapping_sub(1)).unwrap_or(usize::MAX)
}
