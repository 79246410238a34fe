//! OCCURS: arrays that count from 1 and check every subscript.

use std::ops::{Index, IndexMut};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::{Fault, Operand, Text, TextSource};

/// `OCCURS N`. Any numeric value is a subscript; one outside 1 to `N` is a [`Fault`].
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let mut sales = Table::<Packed<7, 2>, 12>::default();
/// sales[12] += num!(9.95);
/// assert_eq!(sales.iter().filter(|month| **month > 0).count(), 1);
/// ```
#[derive(Debug, Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Table<T, const N: usize>([T; N]);

impl<T: Copy, const N: usize> Table<T, N> {
    /// A table with `element` in every occurrence.
    #[inline]
    pub fn filled(element: T) -> Self {
        Self([element; N])
    }
}

impl<const SIZE: usize, const N: usize> Table<Text<SIZE>, N> {
    /// A table of these texts, each padded with spaces.
    ///
    /// ```
    /// # use cobol_rt::prelude::*;
    /// let days = Table::<Text<3>, 2>::of(["M", "TU"]);
    /// assert_eq!(days.text(), "M  TU ");
    /// ```
    pub fn of(texts: [impl TextSource; N]) -> Self {
        Self(texts.map(Text::new))
    }
}

impl<T, const N: usize> Table<T, N> {
    /// The occurrences in order.
    #[inline]
    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    /// The occurrences in order, for writing.
    #[inline]
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }

    /// The occurrences as a slice, which counts from 0.
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T: Copy + Default, const N: usize> Default for Table<T, N> {
    #[inline]
    fn default() -> Self {
        Self::filled(T::default())
    }
}

impl<T, const N: usize, I: Operand> Index<I> for Table<T, N> {
    type Output = T;

    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index(&self, subscript: I) -> &T {
        &self.0[place(subscript.to_i64(), N)]
    }
}

impl<T, const N: usize, I: Operand> IndexMut<I> for Table<T, N> {
    #[track_caller]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn index_mut(&mut self, subscript: I) -> &mut T {
        &mut self.0[place(subscript.to_i64(), N)]
    }
}

#[track_caller]
#[cfg_attr(not(debug_assertions), inline(always))]
fn place(subscript: i64, length: usize) -> usize {
    let place = subscript.wrapping_sub(1) as u64;
    if place >= length as u64 {
        outside(subscript, length);
    }
    place as usize
}

#[cold]
#[inline(never)]
#[track_caller]
fn outside(subscript: i64, length: usize) -> ! {
    Fault::new(format!(
        "subscript {subscript} is outside the {length} occurrences"
    ))
    .of_extent(length)
    .raise()
}
