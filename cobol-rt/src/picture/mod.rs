//! PICTURE character-strings: the one parser, usable in constants, and what it finds.
//!
//! ```
//! use cobol_rt::picture::{Category, Picture};
//!
//! let picture = Picture::parse("$$,$$9.99CR")?;
//! assert_eq!(picture.category(), Category::NumericEdited);
//! assert_eq!((picture.size(), picture.digits(), picture.scale()), (11, 6, 2));
//! # Ok::<(), cobol_rt::picture::PictureError>(())
//! ```

mod error;
mod parse;
mod precedence;
mod symbol;
#[cfg(test)]
mod tests;

use std::fmt;

pub use error::PictureError;
pub use symbol::{Run, Symbol};

/// The most digit positions of a number, `P`s included.
pub const MAX_DIGITS: u32 = 38;
/// The most runs of like symbols in a picture.
pub const MAX_RUNS: usize = 64;
/// The most character positions of an item.
pub const MAX_SIZE: usize = 1 << 28;

/// What kind of data a picture describes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Category {
    /// Only `A`.
    Alphabetic,
    /// `X`, or a mixture of `A`, `X` and `9`.
    Alphanumeric,
    /// `A` or `X`, with `B`, `0` or `/`.
    AlphanumericEdited,
    /// Only `9`, `S`, `V` and `P`.
    Numeric,
    /// A number laid out for printing, or one that is `BLANK WHEN ZERO`.
    NumericEdited,
}

/// The clauses outside a picture that change its meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Options {
    /// `CURRENCY SIGN`: the character that takes the place of `$`.
    pub currency: u8,
    /// `DECIMAL-POINT IS COMMA`: the period and the comma swap roles.
    pub decimal_comma: bool,
    /// `BLANK WHEN ZERO`, which makes a numeric picture an edited one.
    pub blank_when_zero: bool,
}

impl Options {
    /// A dollar sign, a decimal period, and zeros shown.
    pub const DEFAULT: Self = Self {
        currency: b'$',
        decimal_comma: false,
        blank_when_zero: false,
    };

    /// The character of the decimal point.
    pub const fn point(self) -> u8 {
        if self.decimal_comma { b',' } else { b'.' }
    }

    /// The character that separates thousands.
    pub const fn separator(self) -> u8 {
        if self.decimal_comma { b'.' } else { b',' }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// A valid picture. Two spellings of one picture, such as `999` and `9(3)`, are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Picture {
    symbols: [Symbol; MAX_RUNS],
    counts: [u32; MAX_RUNS],
    run_count: u8,
    options: Options,
    category: Category,
    size: u32,
    digits: u8,
    scale: i8,
    signed: bool,
    floating: Option<Symbol>,
}

impl Picture {
    /// Parses a character-string, in either case.
    pub const fn parse(text: &str) -> Result<Self, PictureError> {
        Self::parse_with(text, Options::DEFAULT)
    }

    /// Parses a character-string under the given clauses.
    pub const fn parse_with(text: &str, options: Options) -> Result<Self, PictureError> {
        Self::parse_bytes(text.as_bytes(), options)
    }

    pub(crate) const fn parse_bytes(text: &[u8], options: Options) -> Result<Self, PictureError> {
        parse::parse(text, options)
    }

    /// What kind of data it describes.
    pub const fn category(&self) -> Category {
        self.category
    }

    /// Whether it is numeric-edited or alphanumeric-edited.
    pub const fn is_edited(&self) -> bool {
        matches!(
            self.category,
            Category::NumericEdited | Category::AlphanumericEdited
        )
    }

    /// Its character positions: the bytes it takes as `USAGE DISPLAY`, with no separate sign.
    pub const fn size(&self) -> usize {
        self.size as usize
    }

    /// The digits it stores, so without `P`s; zero for text.
    pub const fn digits(&self) -> u32 {
        self.digits as u32
    }

    /// The power of ten that divides the stored digits: 2 for `9V99`, 3 for `PP9`, -2 for `9PP`.
    pub const fn scale(&self) -> i32 {
        self.scale as i32
    }

    /// Whether it has `S`, `+`, `-`, `CR` or `DB`.
    pub const fn is_signed(&self) -> bool {
        self.signed
    }

    /// The sign or currency symbol that floats, if any. Its first position holds no digit.
    pub const fn floating(&self) -> Option<Symbol> {
        self.floating
    }

    /// The clauses it was parsed under.
    pub const fn options(&self) -> Options {
        self.options
    }

    /// The run at `index`, for constants, which cannot use [`runs`](Self::runs).
    pub const fn run(&self, index: usize) -> Option<Run> {
        if index >= self.run_count as usize {
            return None;
        }
        Some(Run {
            symbol: self.symbols[index],
            count: self.counts[index],
        })
    }

    /// Its runs of like symbols, from the left.
    pub fn runs(&self) -> impl Iterator<Item = Run> + Clone + '_ {
        (0..).map_while(|index| self.run(index))
    }

    /// Its symbols, one for each repetition.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + '_ {
        self.runs()
            .flat_map(|run| std::iter::repeat_n(run.symbol, run.count as usize))
    }

    /// Whether `symbol` occurs in it.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.runs().any(|run| run.symbol == symbol)
    }
}

/// The character-string, with runs of more than four written as counts.
impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Run { symbol, count } in self.runs() {
            let spelling = symbol.spelling(self.options);
            if count > 4 {
                write!(f, "{spelling}({count})")?;
            } else {
                f.write_str(&spelling.repeat(count as usize))?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PIC {self}")?;
        if self.options.blank_when_zero {
            f.write_str(" BLANK WHEN ZERO")?;
        }
        Ok(())
    }
}

impl std::str::FromStr for Picture {
    type Err = PictureError;

    fn from_str(text: &str) -> Result<Self, PictureError> {
        Self::parse(text)
    }
}
