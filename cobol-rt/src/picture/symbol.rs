//! The symbols of a picture and their spellings.

use super::Options;

/// A picture symbol, by its role: the options decide how three of them are spelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// `A`: a letter or a space.
    Letter,
    /// `X`: any character.
    Character,
    /// `9`: a digit.
    Digit,
    /// `S`: an operational sign.
    Sign,
    /// `V`: the assumed decimal point.
    AssumedPoint,
    /// `P`: a digit position that is not stored.
    Scaling,
    /// `Z`: a digit, or a space for a leading zero.
    Suppress,
    /// `*`: a digit, or an asterisk for a leading zero.
    Asterisk,
    /// `+`: a plus or a minus.
    Plus,
    /// `-`: a space or a minus.
    Minus,
    /// `$`, or the `CURRENCY SIGN`.
    Currency,
    /// `.`, or `,` under `DECIMAL-POINT IS COMMA`.
    Point,
    /// `,`, or `.` under `DECIMAL-POINT IS COMMA`.
    Separator,
    /// `B`: an inserted space.
    Blank,
    /// `0`: an inserted zero.
    Zero,
    /// `/`: an inserted slash.
    Slash,
    /// `CR`, shown when negative.
    Credit,
    /// `DB`, shown when negative.
    Debit,
}

/// A symbol and how many times it is repeated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Run {
    /// What is repeated.
    pub symbol: Symbol,
    /// At least one.
    pub count: u32,
}

impl Symbol {
    /// The character positions that one occurrence takes.
    pub const fn width(self) -> usize {
        match self {
            Self::Sign | Self::AssumedPoint | Self::Scaling => 0,
            Self::Credit | Self::Debit => 2,
            _ => 1,
        }
    }

    /// The character that `B`, `0`, `/` or the separator inserts.
    pub const fn insertion(self, options: Options) -> Option<u8> {
        match self {
            Self::Blank => Some(b' '),
            Self::Zero => Some(b'0'),
            Self::Slash => Some(b'/'),
            Self::Separator => Some(options.separator()),
            _ => None,
        }
    }

    /// How it is written.
    pub fn spelling(self, options: Options) -> String {
        let fixed = match self {
            Self::Currency => return char::from(options.currency).into(),
            Self::Point => return char::from(options.point()).into(),
            Self::Separator => return char::from(options.separator()).into(),
            Self::Letter => "A",
            Self::Character => "X",
            Self::Digit => "9",
            Self::Sign => "S",
            Self::AssumedPoint => "V",
            Self::Scaling => "P",
            Self::Suppress => "Z",
            Self::Asterisk => "*",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Blank => "B",
            Self::Zero => "0",
            Self::Slash => "/",
            Self::Credit => "CR",
            Self::Debit => "DB",
        };
        fixed.into()
    }
}
