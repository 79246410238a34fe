//! NUMVAL and its kin: numbers written as text. A text that breaks the syntax has the value zero.

use crate::{Chars, Num, TextSource};

/// How a program writes numbers, where that is not with a decimal period and a dollar sign.
///
/// ```
/// use cobol_rt::{function::Notation, num};
///
/// let euros = Notation::DECIMAL_COMMA.currency("EUR");
/// assert_eq!(euros.numval_c("EUR 1.234,50"), num!(1234.5));
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Notation<'a> {
    point: u8,
    separator: u8,
    currency: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    Plain,
    Currency,
    Exponent,
}

/// Defines each function, and the method of [`Notation`] that it calls.
macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident -> $result:ty = $work:ident($syntax:ident);)*) => {
        impl Notation<'_> {$(
            $(#[$doc])*
            pub fn $name(self, text: impl TextSource) -> $result {
                self.$work(text.bytes(), Syntax::$syntax)
            }
        )*}

        $(
            $(#[$doc])*
            pub fn $name(text: impl TextSource) -> $result {
                Notation::DEFAULT.$name(text)
            }
        )*
    };
}

functions! {
    /// NUMVAL: digits, with a point, and a sign before or `+`, `-`, `CR` or `DB` after.
    numval -> Num = value(Plain);
    /// NUMVAL-C: as NUMVAL, with a currency sign and separators too.
    numval_c -> Num = value(Currency);
    /// NUMVAL-F: a number with an exponent, such as `-1.5E+3`.
    numval_f -> Num = value(Exponent);
    /// TEST-NUMVAL: zero, or the position of the first character that NUMVAL cannot take.
    test_numval -> i64 = fault(Plain);
    /// TEST-NUMVAL-C.
    test_numval_c -> i64 = fault(Currency);
    /// TEST-NUMVAL-F.
    test_numval_f -> i64 = fault(Exponent);
}

impl Notation<'_> {
    /// A decimal period and a dollar sign.
    pub const DEFAULT: Notation<'static> = Notation {
        point: b'.',
        separator: b',',
        currency: b"$",
    };

    /// DECIMAL-POINT IS COMMA.
    pub const DECIMAL_COMMA: Notation<'static> = Notation {
        point: b',',
        separator: b'.',
        currency: b"$",
    };

    /// With another currency sign, of any length.
    pub fn currency<'a>(self, sign: impl Into<Chars<'a>>) -> Notation<'a> {
        Notation {
            point: self.point,
            separator: self.separator,
            currency: sign.into().as_slice().trim_ascii(),
        }
    }

    fn value(self, text: &[u8], syntax: Syntax) -> Num {
        self.read(&mut Reader(text), syntax).unwrap_or(Num::ZERO)
    }

    fn fault(self, text: &[u8], syntax: Syntax) -> i64 {
        let mut reader = Reader(text);
        match self.read(&mut reader, syntax) {
            Some(_) => 0,
            None => (text.len() - reader.0.len()) as i64 + 1,
        }
    }

    /// On a fault, leaves the reader at it.
    fn read(self, reader: &mut Reader<'_>, syntax: Syntax) -> Option<Num> {
        reader.skip_spaces();
        let mut sign = reader.sign();
        if syntax == Syntax::Currency && reader.word(self.currency) {
            sign = sign.or_else(|| reader.sign());
        }
        let (units, mut scale) = self.read_digits(reader, syntax)?;
        reader.skip_spaces();
        if syntax == Syntax::Exponent {
            if reader.word(b"E") {
                scale -= reader.sign()? as i32 * reader.exponent()?;
            }
        } else if sign.is_none() {
            sign = reader
                .sign()
                .or_else(|| (reader.word(b"CR") || reader.word(b"DB")).then_some(-1));
        }
        reader
            .0
            .is_empty()
            .then(|| Num::new(sign.unwrap_or(1) * units, scale))
    }

    fn read_digits(self, reader: &mut Reader<'_>, syntax: Syntax) -> Option<(i128, i32)> {
        let (mut units, mut scale, mut has_point, mut has_digit) = (0, 0, false, false);
        while let [character, rest @ ..] = reader.0 {
            match *character {
                b'0'..=b'9' if units >= const { 10i128.pow(37) } => return None,
                digit @ b'0'..=b'9' => {
                    units = units * 10 + i128::from(digit - b'0');
                    scale += i32::from(has_point);
                    has_digit = true;
                }
                _ if has_point => break,
                point if point == self.point => has_point = true,
                other if other == self.separator && syntax == Syntax::Currency && has_digit => {}
                _ => break,
            }
            reader.0 = rest;
        }
        has_digit.then_some((units, scale))
    }
}

/// The text not yet read. Each method that takes something also takes the spaces after it.
struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn skip_spaces(&mut self) {
        self.0 = &self.0[Chars::new(self.0).count_leading(" ") as usize..];
    }

    fn word(&mut self, word: &[u8]) -> bool {
        let found = self
            .0
            .get(..word.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(word));
        if found {
            self.0 = &self.0[word.len()..];
            self.skip_spaces();
        }
        found
    }

    fn sign(&mut self) -> Option<i128> {
        if self.word(b"+") {
            Some(1)
        } else {
            self.word(b"-").then_some(-1)
        }
    }

    fn exponent(&mut self) -> Option<i32> {
        let count = self
            .0
            .iter()
            .take(4)
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        let exponent = str::from_utf8(&self.0[..count]).ok()?.parse().ok()?;
        self.0 = &self.0[count..];
        self.skip_spaces();
        Some(exponent)
    }
}
