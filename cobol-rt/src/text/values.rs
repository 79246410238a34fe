//! Text that is no field: figurative constants, parts of fields and the results of functions.

use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use super::record::span;
use super::{TextSource, text_traits};
use crate::Operand;

/// A figurative constant: bytes that repeat to the length of whatever they meet.
#[derive(Debug, Clone, Copy)]
pub struct Fill(&'static [u8]);

/// `SPACES`.
pub const SPACES: Fill = Fill(b" ");
/// `ZEROS`, as characters.
pub const ZEROS: Fill = Fill(b"0");
/// `QUOTES`.
pub const QUOTES: Fill = Fill(b"\"");
/// `LOW-VALUES`.
pub const LOW_VALUES: Fill = Fill(&[0]);
/// `HIGH-VALUES`.
pub const HIGH_VALUES: Fill = Fill(&[0xFF]);

/// `ALL literal`.
#[inline]
pub fn all(pattern: &'static (impl AsRef<[u8]> + ?Sized)) -> Fill {
    Fill(pattern.as_ref())
}

impl TextSource for Fill {
    const REPEATS: bool = true;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0
    }
}

/// Borrowed bytes that compare as an alphanumeric item does.
#[derive(Clone, Copy)]
pub struct Chars<'a>(&'a [u8]);

impl<'a> Chars<'a> {
    /// Borrows any bytes.
    #[inline(always)]
    pub fn new(bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self(bytes.as_ref())
    }

    /// The bytes, for as long as they are borrowed.
    #[inline(always)]
    pub fn as_slice(self) -> &'a [u8] {
        self.0
    }

    /// Reference modification: `length` bytes from `start`, which counts from 1.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part(self, start: impl Operand, length: impl Operand) -> Self {
        Self(&self.0[span(self.0.len(), start.to_i64(), Some(length.to_i64()))])
    }

    /// Reference modification from `start` to the end.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part_from(self, start: impl Operand) -> Self {
        Self(&self.0[span(self.0.len(), start.to_i64(), None)])
    }

    /// The number of bytes.
    #[inline]
    pub fn length(self) -> i64 {
        self.0.len() as i64
    }

    /// The first byte, or a space if there is none.
    #[inline]
    pub fn first(self) -> u8 {
        self.0.first().copied().unwrap_or(b' ')
    }

    /// A copy, for when the original is about to change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copied(self) -> TextBuf {
        self.0.into()
    }

    /// Compares, padding the shorter side with spaces.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare<S: TextSource>(self, other: S) -> Ordering {
        super::compare(self.0, other.bytes(), S::REPEATS)
    }

    /// Whether every byte passes `test`.
    #[inline]
    pub fn consists_of(self, test: impl Fn(u8) -> bool) -> bool {
        self.0.iter().all(|&byte| test(byte))
    }

    /// `IS NUMERIC`: only digits.
    pub fn is_numeric(self) -> bool {
        self.consists_of(|byte| byte.is_ascii_digit())
    }

    /// `IS ALPHABETIC`: only letters and spaces.
    pub fn is_alphabetic(self) -> bool {
        self.consists_of(|byte| byte == b' ' || byte.is_ascii_alphabetic())
    }

    /// `IS ALPHABETIC-UPPER`.
    pub fn is_alphabetic_upper(self) -> bool {
        self.consists_of(|byte| byte == b' ' || byte.is_ascii_uppercase())
    }

    /// `IS ALPHABETIC-LOWER`.
    pub fn is_alphabetic_lower(self) -> bool {
        self.consists_of(|byte| byte == b' ' || byte.is_ascii_lowercase())
    }

    /// The bytes without trailing spaces.
    pub fn trimmed(self) -> &'a [u8] {
        &self.0[..self
            .0
            .iter()
            .rposition(|&byte| byte != b' ')
            .map_or(0, |last| last + 1)]
    }
}

impl TextSource for Chars<'_> {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0
    }
}

text_traits!(['a,] Chars<'a>);

/// Owned text. Up to 128 bytes need no allocation.
#[derive(Clone, Default)]
pub struct TextBuf(SmallVec<[u8; 128]>);

impl TextBuf {
    /// `length` copies of `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn filled(byte: u8, length: usize) -> Self {
        Self(if length <= 128 {
            SmallVec::from_buf_and_len([byte; 128], length)
        } else {
            vec![byte; length].into()
        })
    }

    /// Appends `bytes`.
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    /// Borrows the text.
    #[inline(always)]
    pub fn text(&self) -> Chars<'_> {
        Chars(&self.0)
    }
}

impl From<&[u8]> for TextBuf {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(bytes: &[u8]) -> Self {
        Self(SmallVec::from_slice(bytes))
    }
}

impl Deref for TextBuf {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for TextBuf {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl TextSource for TextBuf {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

text_traits!([] TextBuf);
