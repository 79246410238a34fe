//! STRING, UNSTRING, INSPECT and TRANSFORM, as methods of every field and record.
//!
//! Nothing here allocates. [`Scan`] has the methods that read, and [`Rewrite`] those that write.
//!
//! ```
//! use cobol_rt::prelude::*;
//!
//! let mut line = Text::<20>::default();
//! line.string().push("0042,").push("teal blue".before(" "));
//! assert_eq!(line, "0042,teal");
//!
//! let (mut number, mut colour) = (Text::<4>::default(), Text::<8>::default());
//! let mut parts = line.unstring_by(",");
//! parts.move_to(&mut number);
//! parts.move_to(&mut colour);
//!
//! assert_eq!(number.count("0"), 2);
//! number.replace_leading("0", "*");
//! colour.translate(conversion!("aeiou", "AEIOU"));
//! assert_eq!((number.to_string(), colour.to_string()), ("**42".into(), "tEAl    ".into()));
//! ```

mod convert;
mod inspect;
mod search;
mod string;
#[cfg(test)]
mod tests;
mod unstring;
mod zoned;

use zerocopy::{Immutable, IntoBytes};

pub use convert::{Conversion, Literal};
pub use inspect::Inspect;
pub use string::{Concatenation, Outcome};
pub use unstring::{Delimiter, Part, Parts};
pub use zoned::ZonedText;

use crate::{Bytes, Chars, Operand, Record, TextSource};

impl<'a, T: IntoBytes + Immutable + ?Sized> From<&'a T> for Chars<'a> {
    #[inline(always)]
    fn from(item: &'a T) -> Self {
        item.text()
    }
}

/// Defines each method on [`Chars`], where it keeps the borrow's lifetime, and again on [`Scan`].
macro_rules! reading_methods {
    ($a:lifetime $bytes:ident; $(
        $(#[$doc:meta])*
        fn $name:ident[$($generics:tt)*]($($parameter:ident: $type:ty),*) -> $result:ty $body:block
    )*) => {
        /// The text verbs that only read.
        pub trait Scan: Bytes {$(
            $(#[$doc])*
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $name<$a, $($generics)*>(&$a self, $($parameter: $type),*) -> $result {
                self.text().$name($($parameter),*)
            }
        )*}

        impl<$a> Chars<$a> {$(
            $(#[$doc])*
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name<$($generics)*>(self, $($parameter: $type),*) -> $result {
                let $bytes = self.as_slice();
                $body
            }
        )*}
    };
}

reading_methods! { 'a bytes;
    /// DELIMITED BY, or BEFORE INITIAL: the text up to `delimiter`, or all of it if there is none.
    fn before[](delimiter: impl TextSource) -> Chars<'a> {
        Chars::new(&bytes[..search::end_before(bytes, delimiter.bytes())])
    }

    /// AFTER INITIAL: the text that follows `delimiter`, or nothing if there is none.
    fn after[](delimiter: impl TextSource) -> Chars<'a> {
        Chars::new(&bytes[search::start_after(bytes, delimiter.bytes())..])
    }

    /// TALLYING FOR ALL: how often `pattern` occurs, without overlaps.
    fn count[](pattern: impl TextSource) -> i64 {
        search::count(bytes, pattern.bytes()) as i64
    }

    /// TALLYING FOR LEADING: how often `pattern` is repeated at the start.
    fn count_leading[](pattern: impl TextSource) -> i64 {
        search::leading(bytes, pattern.bytes()) as i64
    }

    /// TALLYING FOR TRAILING: how often `pattern` is repeated at the end.
    fn count_trailing[](pattern: impl TextSource) -> i64 {
        search::trailing(bytes, pattern.bytes()) as i64
    }

    /// TALLYING with several phrases: in one scan, the first phrase that matches takes the text.
    fn tally[const N: usize](phrases: [Inspect<'_>; N]) -> [i64; N] {
        let mut phrases = phrases;
        inspect::tally(bytes, &mut phrases);
        phrases.map(Inspect::matches)
    }

    /// UNSTRING with one delimiter.
    fn unstring_by[](delimiter: impl Into<Chars<'a>>) -> Parts<'a, 1> {
        Parts::new(bytes, [Delimiter::one(delimiter)])
    }

    /// UNSTRING with any number of delimiters.
    fn unstring[const N: usize](delimiters: [Delimiter<'a>; N]) -> Parts<'a, N> {
        Parts::new(bytes, delimiters)
    }
}

impl<T: Bytes + ?Sized> Scan for T {}

/// The text verbs that write.
///
/// A replacement is as long as what it replaces, or is one character or a figurative constant,
/// which is repeated. Any other changes nothing.
pub trait Rewrite: Record {
    /// STRING INTO: what is pushed overwrites the field from its start, and the rest stays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self) -> Concatenation<'_> {
        Concatenation::new(self.bytes_mut(), 1)
    }

    /// STRING INTO WITH POINTER, which counts from 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string_at(&mut self, pointer: impl Operand) -> Concatenation<'_> {
        Concatenation::new(self.bytes_mut(), pointer.to_i64())
    }

    /// [`Scan::before`], for writing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_mut(&mut self, delimiter: impl TextSource) -> &mut [u8] {
        let end = search::end_before(self.as_bytes(), delimiter.bytes());
        &mut self.bytes_mut()[..end]
    }

    /// [`Scan::after`], for writing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_mut(&mut self, delimiter: impl TextSource) -> &mut [u8] {
        let start = search::start_after(self.as_bytes(), delimiter.bytes());
        &mut self.bytes_mut()[start..]
    }

    /// REPLACING ALL.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace_all<S: TextSource>(&mut self, pattern: impl TextSource, by: S) {
        inspect::replace_all(
            self.bytes_mut(),
            pattern.bytes(),
            inspect::Replacement::of(&by),
        );
    }

    /// REPLACING FIRST.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace_first<S: TextSource>(&mut self, pattern: impl TextSource, by: S) {
        inspect::replace_first(
            self.bytes_mut(),
            pattern.bytes(),
            inspect::Replacement::of(&by),
        );
    }

    /// REPLACING LEADING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace_leading<S: TextSource>(&mut self, pattern: impl TextSource, by: S) {
        inspect::replace_leading(
            self.bytes_mut(),
            pattern.bytes(),
            inspect::Replacement::of(&by),
        );
    }

    /// REPLACING TRAILING.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace_trailing<S: TextSource>(&mut self, pattern: impl TextSource, by: S) {
        inspect::replace_trailing(
            self.bytes_mut(),
            pattern.bytes(),
            inspect::Replacement::of(&by),
        );
    }

    /// REPLACING with several phrases, each completed by [`Inspect::by`]: in one scan, the first
    /// phrase that matches replaces the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn replace_each<const N: usize>(&mut self, mut phrases: [Inspect<'_>; N]) {
        inspect::replace(self.bytes_mut(), &mut phrases);
    }

    /// CONVERTING, or TRANSFORM: each character of `from` becomes the one at its place in `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn convert<S: TextSource>(&mut self, from: impl TextSource, to: S) {
        convert::convert(
            self.bytes_mut(),
            from.bytes(),
            inspect::Replacement::of(&to),
        );
    }

    /// [`Self::convert`] by a table, which [`conversion!`](crate::conversion) makes at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn translate(&mut self, conversion: &Conversion) {
        conversion.apply(self.bytes_mut());
    }

    /// Converts `a` to `z` into capitals.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_uppercase(&mut self) {
        self.bytes_mut().make_ascii_uppercase();
    }

    /// Converts `A` to `Z` into small letters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_lowercase(&mut self) {
        self.bytes_mut().make_ascii_lowercase();
    }
}

impl<T: Record + ?Sized> Rewrite for T {}
