//! What an ACCEPT from the screen got: each field's text, and the key that ended it.

use super::form::{Ending, Field};
use super::grid::Position;
use crate::{Chars, Num, Numeric, TextBuf};

/// The result of [`System::accept_screen`](crate::System::accept_screen). Fields are numbered
/// from 0, in the order of their items.
#[derive(Debug)]
pub struct Answers {
    pub(super) fields: Vec<Field>,
    pub(super) ending: Ending,
    pub(super) cursor: Position,
    pub(super) point: u8,
}

impl Answers {
    /// The text of a field, without trailing spaces.
    pub fn text(&self, field: usize) -> Chars<'_> {
        Chars::new(
            self.fields
                .get(field)
                .map_or(&[][..], |field| field.text.trim_ascii_end()),
        )
    }

    /// Stores the number in a field, unless the field is as it started.
    ///
    /// Digits that fill a field whose picture has an assumed point are taken as it shows them.
    pub fn store_number<T: Numeric>(&self, field: usize, to: &mut T) {
        if let Some(number) = self.number(field, T::FORMAT.digits.into(), T::FORMAT.scale.into()) {
            to.set(number);
        }
    }

    fn number(&self, field: usize, digits: usize, scale: i32) -> Option<Num> {
        let text = &self.fields.get(field).filter(|field| field.changed)?.text;
        let count = |text: &[u8]| {
            text.iter()
                .filter(|character| character.is_ascii_digit())
                .count()
        };
        let places = match text.iter().position(|&character| character == self.point) {
            Some(point) => count(&text[point..]) as i32,
            None if count(text) == digits && text.len() == digits => scale,
            None => 0,
        };
        let typed = text.iter().filter(|character| character.is_ascii_digit());
        let units = typed.fold(0, |units: i128, digit| {
            units % 10i128.pow(37) * 10 + i128::from(digit - b'0')
        });
        let negative = text.contains(&b'-') || text.ends_with(b"CR") || text.ends_with(b"DB");
        Some(Num::new(if negative { -units } else { units }, places))
    }

    /// CRT STATUS: 0 for Enter, 1001 to 1064 for the function keys, 2001 to 2005 for Page Up,
    /// Page Down, Up, Down and Escape, and 8001 if the time ran out.
    pub fn status(&self) -> i64 {
        match self.ending {
            Ending::Enter | Ending::Interrupt | Ending::EndOfInput => 0,
            Ending::Function(number) => 1000 + i64::from(number),
            Ending::PageUp => 2001,
            Ending::PageDown => 2002,
            Ending::Up => 2003,
            Ending::Down => 2004,
            Ending::Escape => 2005,
            Ending::Timeout => 8001,
        }
    }

    /// CRT STATUS in three bytes, as X/Open has it: the kind of ending, then the key's number.
    pub fn short_status(&self) -> TextBuf {
        let bytes = match self.ending {
            Ending::Enter | Ending::Interrupt | Ending::EndOfInput => [b'0', b'0', 0],
            Ending::Escape => [b'1', 0, 0],
            Ending::Function(number) => [b'1', number, 0],
            Ending::Timeout => [b'9', 1, 0],
            _ => [b'2', (self.status() - 2000) as u8, 0],
        };
        bytes[..].into()
    }

    /// CURSOR: where the cursor was left, as a line and a column of `digits` digits between them.
    pub fn cursor(&self, digits: u32) -> i64 {
        (self.cursor.row as i64 + 1) * 10i64.pow(digits.min(6) / 2) + self.cursor.column as i64 + 1
    }
}
