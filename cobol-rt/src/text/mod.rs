//! Alphanumeric fields, and any field or record as a string of bytes.

mod collation;
mod record;
mod values;

use std::cmp::Ordering;
use std::fmt;

pub use collation::Collation;
pub use record::{Bytes, Record};
pub(crate) use record::{view, view_mut};
pub use values::{Chars, Fill, HIGH_VALUES, LOW_VALUES, QUOTES, SPACES, TextBuf, ZEROS, all};
use zerocopy::{FromBytes, Immutable, IntoBytes};

/// Anything that an alphanumeric item can receive or be compared with: a string literal, a
/// reference to any field or record, a part of one, or a figurative constant.
pub trait TextSource {
    /// The bytes repeat to fill whatever they meet.
    #[doc(hidden)]
    const REPEATS: bool = false;

    /// The bytes.
    fn bytes(&self) -> &[u8];
}

impl<T: IntoBytes + Immutable + ?Sized> TextSource for &T {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        (**self).as_bytes()
    }
}

/// The right side of a comparison of text: any [`TextSource`], or an alphanumeric or edited field.
pub trait Comparand {
    #[doc(hidden)]
    const REPEATS: bool = false;

    #[doc(hidden)]
    fn compared(&self) -> &[u8];
}

impl<T: TextSource> Comparand for T {
    const REPEATS: bool = <T as TextSource>::REPEATS;

    #[inline(always)]
    fn compared(&self) -> &[u8] {
        self.bytes()
    }
}

/// `PIC X(N)` or `PIC A(N)`.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut city = Text::<8>::new("Rome");
/// assert_eq!(city, "Rome"); // the shorter side is padded with spaces
/// city.set("Amsterdam");
/// assert_eq!(city.to_string(), "Amsterda");
/// ```
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Text<const N: usize>([u8; N]);

impl<const N: usize> Text<N> {
    /// A field that holds `text`, as [`Self::set`] stores it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<S: TextSource>(text: S) -> Self {
        let mut bytes = [0; N];
        store(&mut bytes, text.bytes(), S::REPEATS);
        Self(bytes)
    }

    /// A field that holds `pieces`, one after another.
    ///
    /// ```
    /// # use cobol_rt::prelude::*;
    /// assert_eq!(Text::<4>::joined([b"\x1B", b"[H"]), b"\x1B[H ");
    /// ```
    pub fn joined<const COUNT: usize>(pieces: [&[u8]; COUNT]) -> Self {
        Self::new(&pieces.concat()[..])
    }

    /// MOVE: cuts `text`, or pads it with spaces, on the right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set<S: TextSource>(&mut self, text: S) {
        store(&mut self.0, text.bytes(), S::REPEATS);
    }
}

/// Spaces.
impl<const N: usize> Default for Text<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([b' '; N])
    }
}

impl<const N: usize> Comparand for Text<N> {
    #[inline(always)]
    fn compared(&self) -> &[u8] {
        &self.0
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn store(field: &mut [u8], text: &[u8], repeats: bool) {
    match text {
        &[byte] if repeats => field.fill(byte),
        _ if repeats => field
            .iter_mut()
            .zip(text.iter().cycle())
            .for_each(|(to, from)| *to = *from),
        _ if text.len() >= field.len() => field.copy_from_slice(&text[..field.len()]),
        _ if field.len() <= 64 => {
            // A short fill of known length costs less than one of the length left over.
            field.fill(b' ');
            field[..text.len()].copy_from_slice(text);
        }
        _ => {
            let (head, tail) = field.split_at_mut(text.len());
            head.copy_from_slice(text);
            tail.fill(b' ');
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn store_justified(field: &mut [u8], text: &[u8], repeats: bool) {
    if repeats {
        return store(field, text, true);
    }
    let (padding, rest) = field.split_at_mut(field.len().saturating_sub(text.len()));
    padding.fill(b' ');
    rest.copy_from_slice(&text[text.len() - rest.len()..]);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_all(bytes: &[u8], wanted: u8) -> bool {
    bytes.iter().fold(true, |all, &byte| all & (byte == wanted))
}

#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn equal(left: &[u8], right: &[u8], repeats: bool) -> bool {
    match right {
        &[byte] if repeats => is_all(left, byte),
        _ if repeats => compare(left, right, true).is_eq(),
        _ => {
            let common = left.len().min(right.len());
            left[..common] == right[..common]
                && is_all(&left[common..], b' ')
                && is_all(&right[common..], b' ')
        }
    }
}

#[doc(hidden)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn compare(left: &[u8], right: &[u8], repeats: bool) -> Ordering {
    if left.len() == right.len() {
        left.cmp(right)
    } else {
        compare_padded(left, right, repeats, |byte| byte)
    }
}

fn compare_padded(left: &[u8], right: &[u8], repeats: bool, weight: impl Fn(u8) -> u8) -> Ordering {
    let padded = |bytes: &[u8], at: usize| weight(bytes.get(at).copied().unwrap_or(b' '));
    let (length, period) = if repeats {
        (left.len(), right.len().max(1))
    } else {
        (left.len().max(right.len()), usize::MAX)
    };
    (0..length)
        .map(|at| padded(left, at).cmp(&padded(right, at % period)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

/// Comparison with any text, `Display` and `Debug`, for a type that is a [`Comparand`].
macro_rules! text_traits {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)* R: $crate::Comparand> PartialEq<R> for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn eq(&self, other: &R) -> bool {
                $crate::text::equal($crate::Comparand::compared(self), other.compared(), R::REPEATS)
            }
        }

        impl<$($generics)* R: $crate::Comparand> PartialOrd<R> for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn partial_cmp(&self, other: &R) -> Option<std::cmp::Ordering> {
                Some($crate::text::compare($crate::Comparand::compared(self), other.compared(), R::REPEATS))
            }
        }

        /// Every byte, trailing spaces too; any that are not UTF-8 become U+FFFD.
        impl<$($generics)*> std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&String::from_utf8_lossy($crate::Comparand::compared(self)))
            }
        }

        impl<$($generics)*> std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::text::debug($crate::Comparand::compared(self), f)
            }
        }
    };
}
pub(crate) use text_traits;

text_traits!([const N: usize,] Text<N>);

pub(crate) fn debug(bytes: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "\"{}\"", bytes.escape_ascii())
}
