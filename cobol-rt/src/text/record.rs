//! Any stored field or record as bytes: group moves, reference modification and REDEFINES.

use std::ops::Range;

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{Chars, TextSource, store, store_justified};
use crate::{Fault, Operand};

/// The bytes of any field or record, for reading.
pub trait Bytes: IntoBytes + Immutable {
    /// The bytes as an alphanumeric item.
    #[inline(always)]
    fn text(&self) -> Chars<'_> {
        Chars::new(self.as_bytes())
    }

    /// Reference modification: `length` bytes from `start`, which counts from 1.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(&self, start: impl Operand, length: impl Operand) -> Chars<'_> {
        self.text().part(start, length)
    }

    /// Reference modification from `start` to the end.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part_from(&self, start: impl Operand) -> Chars<'_> {
        self.text().part_from(start)
    }

    /// REDEFINES: the first bytes as another type, which must be no larger.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view<T: FromBytes + Immutable>(&self) -> &T {
        view(self.as_bytes())
    }
}

impl<T: IntoBytes + Immutable + ?Sized> Bytes for T {}

/// The bytes of any field or record, for writing.
pub trait Record: Bytes + FromBytes {
    /// The bytes.
    #[inline(always)]
    fn bytes_mut(&mut self) -> &mut [u8] {
        self.as_mut_bytes()
    }

    /// A record that holds `text`, as [`Self::set_text`] stores it.
    fn from_text(text: impl TextSource) -> Self
    where
        Self: Sized,
    {
        let mut record = Self::new_zeroed();
        record.set_text(text);
        record
    }

    /// A group MOVE: cuts `text`, or pads it with spaces, on the right, whatever fields it covers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_text<S: TextSource>(&mut self, text: S) {
        store(self.as_mut_bytes(), text.bytes(), S::REPEATS);
    }

    /// MOVE to a JUSTIFIED item: cuts or pads on the left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_justified<S: TextSource>(&mut self, text: S) {
        store_justified(self.as_mut_bytes(), text.bytes(), S::REPEATS);
    }

    /// [`Bytes::part`], for writing.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part_mut(&mut self, start: impl Operand, length: impl Operand) -> &mut [u8] {
        part_mut(self.as_mut_bytes(), start.to_i64(), Some(length.to_i64()))
    }

    /// [`Bytes::part_from`], for writing.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part_from_mut(&mut self, start: impl Operand) -> &mut [u8] {
        part_mut(self.as_mut_bytes(), start.to_i64(), None)
    }

    /// [`Bytes::view`], for writing.
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view_mut<T: FromBytes + IntoBytes>(&mut self) -> &mut T {
        view_mut(self.as_mut_bytes())
    }
}

impl<T: IntoBytes + FromBytes + Immutable + ?Sized> Record for T {}

// An array of one has a known layout whatever it holds, which spares every record a derive.
#[track_caller]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn view<T: FromBytes + Immutable>(bytes: &[u8]) -> &T {
    match <[T; 1]>::ref_from_prefix(bytes) {
        Ok(([view], _)) => view,
        Err(_) => too_small(bytes.len(), size_of::<T>()),
    }
}

#[track_caller]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn view_mut<T: FromBytes + IntoBytes>(bytes: &mut [u8]) -> &mut T {
    let size = bytes.len();
    match <[T; 1]>::mut_from_prefix(bytes) {
        Ok(([view], _)) => view,
        Err(_) => too_small(size, size_of::<T>()),
    }
}

#[cold]
#[track_caller]
fn too_small(size: usize, wanted: usize) -> ! {
    Fault::new(format!(
        "an item of {size} bytes cannot be used as one of {wanted}"
    ))
    .raise()
}

#[track_caller]
#[cfg_attr(not(debug_assertions), inline(always))]
fn part_mut(bytes: &mut [u8], start: i64, length: Option<i64>) -> &mut [u8] {
    let span = span(bytes.len(), start, length);
    &mut bytes[span]
}

/// The bytes that a reference modification selects. An empty part is allowed.
#[track_caller]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn span(size: usize, start: i64, length: Option<i64>) -> Range<usize> {
    let first = start.wrapping_sub(1) as u64;
    let count = length.map_or((size as u64).wrapping_sub(first), |length| length as u64);
    if first >= size as u64 || count > size as u64 - first {
        outside(size, start, length);
    }
    first as usize..(first + count) as usize
}

#[cold]
#[inline(never)]
#[track_caller]
fn outside(size: usize, start: i64, length: Option<i64>) -> ! {
    let length = length.map(|length| length.to_string()).unwrap_or_default();
    Fault::new(format!(
        "reference modification ({start}:{length}) is outside the {size} bytes"
    ))
    .of_extent(size)
    .raise()
}
