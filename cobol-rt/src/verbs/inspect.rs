//! INSPECT TALLYING and REPLACING.

use std::ops::Range;

use super::search;
use crate::{Chars, TextSource};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Characters,
    All,
    Leading,
    First,
    Trailing,
}

/// The operand of BY or TO.
#[derive(Debug, Clone, Copy)]
pub(super) struct Replacement<'a> {
    pub text: &'a [u8],
    repeats: bool,
}

impl<'a> Replacement<'a> {
    #[inline(always)]
    pub fn of<S: TextSource>(text: &'a S) -> Self {
        Self {
            text: text.bytes(),
            repeats: S::REPEATS,
        }
    }

    /// Whether it can replace a text of this length.
    #[inline(always)]
    pub fn fits(self, length: usize) -> bool {
        self.repeats || self.text.len() == 1 || self.text.len() == length
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(self, place: &mut [u8]) {
        if self.fits(place.len()) {
            crate::text::store(place, self.text, true);
        }
    }
}

/// One phrase of an INSPECT that has several.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut code = Text::<8>::new("00A0,0B0");
/// assert_eq!(code.tally([Inspect::leading("0"), Inspect::all("0").after(",")]), [2, 2]);
/// code.replace_each([Inspect::first("0").by("1"), Inspect::characters().before(",").by("*")]);
/// assert_eq!(code, "1***,0B0");
/// ```
#[derive(Debug, Clone)]
pub struct Inspect<'a> {
    kind: Kind,
    pattern: &'a [u8],
    before: Option<&'a [u8]>,
    after: Option<&'a [u8]>,
    by: Replacement<'a>,
    /// Where it can still match, during a scan.
    range: Range<usize>,
    matches: i64,
}

impl<'a> Inspect<'a> {
    fn new(kind: Kind, pattern: Chars<'a>) -> Self {
        Self {
            kind,
            pattern: pattern.as_slice(),
            before: None,
            after: None,
            by: Replacement {
                text: &[],
                repeats: false,
            },
            range: 0..0,
            matches: 0,
        }
    }

    /// CHARACTERS: matches any one character.
    pub fn characters() -> Self {
        Self::new(Kind::Characters, Chars::new("?"))
    }

    /// ALL: matches every occurrence.
    pub fn all(pattern: impl Into<Chars<'a>>) -> Self {
        Self::new(Kind::All, pattern.into())
    }

    /// LEADING: matches the occurrences in a row at the start.
    pub fn leading(pattern: impl Into<Chars<'a>>) -> Self {
        Self::new(Kind::Leading, pattern.into())
    }

    /// FIRST: matches once.
    pub fn first(pattern: impl Into<Chars<'a>>) -> Self {
        Self::new(Kind::First, pattern.into())
    }

    /// TRAILING: matches the occurrences in a row at the end.
    pub fn trailing(pattern: impl Into<Chars<'a>>) -> Self {
        Self::new(Kind::Trailing, pattern.into())
    }

    /// BEFORE INITIAL. With [`Self::after`], the delimiter is sought after that one.
    pub fn before(mut self, delimiter: impl Into<Chars<'a>>) -> Self {
        self.before = Some(delimiter.into().as_slice());
        self
    }

    /// AFTER INITIAL.
    pub fn after(mut self, delimiter: impl Into<Chars<'a>>) -> Self {
        self.after = Some(delimiter.into().as_slice());
        self
    }

    /// BY: what replaces each match. One character is repeated.
    pub fn by(mut self, replacement: impl Into<Chars<'a>>) -> Self {
        self.by.text = replacement.into().as_slice();
        self
    }

    pub(super) fn matches(self) -> i64 {
        self.matches
    }

    fn begin(&mut self, text: &[u8]) {
        let mut start = self
            .after
            .map_or(0, |after| search::start_after(text, after));
        let end = match self.before {
            Some(before) => start + search::end_before(&text[start..], before),
            None => text.len(),
        };
        if self.kind == Kind::Trailing {
            start = end - self.pattern.len() * search::trailing(&text[start..end], self.pattern);
        }
        self.range = if self.pattern.is_empty() {
            0..0
        } else {
            start..end
        };
    }

    fn matches_at(&self, text: &[u8], at: usize) -> bool {
        self.range.contains(&at)
            && (self.kind == Kind::Characters
                || text[at] == self.pattern[0]
                    && text[at..self.range.end].starts_with(self.pattern))
    }
}

/// One comparison cycle: the first phrase that matches at `at` is counted and returned.
fn cycle<'p, 'a>(
    text: &[u8],
    at: usize,
    phrases: &'p mut [Inspect<'a>],
) -> Option<&'p Inspect<'a>> {
    let mut winner = None;
    for phrase in phrases {
        let wins = winner.is_none() && phrase.matches_at(text, at);
        let is_spent = match phrase.kind {
            Kind::First => wins,
            Kind::Leading => !wins && at >= phrase.range.start,
            _ => false,
        };
        if is_spent {
            phrase.range = 0..0;
        }
        if wins {
            phrase.matches += 1;
            winner = Some(&*phrase);
        }
    }
    winner
}

pub(super) fn tally(text: &[u8], phrases: &mut [Inspect<'_>]) {
    phrases.iter_mut().for_each(|phrase| phrase.begin(text));
    let mut at = 0;
    while at < text.len() {
        at += cycle(text, at, phrases).map_or(1, |phrase| phrase.pattern.len());
    }
}

pub(super) fn replace(text: &mut [u8], phrases: &mut [Inspect<'_>]) {
    phrases.iter_mut().for_each(|phrase| phrase.begin(text));
    let mut at = 0;
    while at < text.len() {
        let Some(phrase) = cycle(text, at, phrases) else {
            at += 1;
            continue;
        };
        phrase.by.write(&mut text[at..at + phrase.pattern.len()]);
        at += phrase.pattern.len();
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn replace_all(mut text: &mut [u8], pattern: &[u8], by: Replacement<'_>) {
    if let (&[old], &[new]) = (pattern, by.text) {
        return text
            .iter_mut()
            .for_each(|byte| *byte = if *byte == old { new } else { *byte });
    }
    while let Some(at) = search::find(text, pattern) {
        let (place, rest) = text[at..].split_at_mut(pattern.len());
        by.write(place);
        text = rest;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn replace_first(text: &mut [u8], pattern: &[u8], by: Replacement<'_>) {
    if let Some(at) = search::find(text, pattern) {
        by.write(&mut text[at..at + pattern.len()]);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn replace_leading(text: &mut [u8], pattern: &[u8], by: Replacement<'_>) {
    let places = text.chunks_exact_mut(pattern.len().max(1));
    places
        .take_while(|place| *place == pattern)
        .for_each(|place| by.write(place));
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn replace_trailing(text: &mut [u8], pattern: &[u8], by: Replacement<'_>) {
    let start = text.len() - pattern.len() * search::trailing(text, pattern);
    replace_leading(&mut text[start..], pattern, by);
}
