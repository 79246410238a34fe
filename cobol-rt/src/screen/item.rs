//! The items of a screen: what to show, where, and how it may be edited.

use super::form::{Echo, Rules, WhenFull};
use super::grid::{Color, Style};
use crate::{Operand, Show, TextSource};

/// A line or a column.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Place {
    #[default]
    Unstated,
    At(i64),
    Plus(i64),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Output,
    Input,
    Origin,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Effects {
    pub blank_screen: bool,
    pub blank_line: bool,
    pub erase_line: bool,
    pub erase_screen: bool,
    pub bell: bool,
}

/// One item of a screen, for [`System::show`](crate::System::show). Start one with [`text`],
/// [`input`], [`number`] or [`control`], and add clauses with its methods.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Item {
    pub(super) role: Role,
    pub(super) text: Vec<u8>,
    /// Where the text has a decimal point that follows the program's convention.
    pub(super) point: Option<usize>,
    pub(super) line: Place,
    pub(super) column: Place,
    pub(super) style: Style,
    pub(super) rules: Rules,
    pub(super) effects: Effects,
    pub(super) starts_empty: bool,
}

/// The widest that `SIZE` makes an item: a large screen's worth.
const LARGEST: i64 = 1 << 16;

/// Text or a number to show.
pub fn text(value: impl Show) -> Item {
    showing(&value)
}

fn showing(value: &dyn Show) -> Item {
    let (mut text, mut with_comma) = (Vec::new(), Vec::new());
    value.show(b'.', &mut text);
    value.show(b',', &mut with_comma);
    let point = text
        .iter()
        .zip(&with_comma)
        .position(|(one, other)| one != other);
    Item {
        text,
        point,
        ..Item::default()
    }
}

/// A field that takes any text, and starts with `value`.
pub fn input(value: impl Show) -> Item {
    let mut item = showing(&value);
    (item.role, item.rules.prompt) = (Role::Input, Some(b'_'));
    item
}

/// A field that takes a number, and starts with `value`.
pub fn number(value: impl Show) -> Item {
    let mut item = input(value);
    item.rules.numeric = true;
    item
}

/// An item with nothing to show, for its position or its effects.
pub fn control() -> Item {
    Item::default()
}

/// `DISPLAY screen AT`: the items after this one count their lines and columns from its position.
pub fn origin() -> Item {
    Item {
        role: Role::Origin,
        ..Item::default()
    }
}

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident: $($field:ident).+ = $value:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self) -> Self {
            self.$($field).+ = $value;
            self
        }
    )*};
}

impl Item {
    switches! {
        /// HIGHLIGHT.
        highlight: style.bold = true;
        /// LOWLIGHT.
        lowlight: style.dim = true;
        /// BLINK.
        blink: style.blink = true;
        /// REVERSE-VIDEO.
        reverse_video: style.reverse = true;
        /// UNDERLINE.
        underline: style.underline = true;
        /// OVERLINE.
        overline: style.overline = true;
        /// BELL.
        bell: effects.bell = true;
        /// BLANK SCREEN: first clears the screen, whose default colours become this item's.
        blank_screen: effects.blank_screen = true;
        /// BLANK LINE: first clears the item's line.
        blank_line: effects.blank_line = true;
        /// ERASE EOL: first clears from the item to the end of its line.
        erase_eol: effects.erase_line = true;
        /// ERASE EOS: first clears from the item to the end of the screen.
        erase_eos: effects.erase_screen = true;
        /// AUTO: the cursor moves on when the field is full.
        auto: rules.when_full = WhenFull::Advance;
        /// SECURE: shows an asterisk for each character.
        secure: rules.echo = Echo::Asterisks;
        /// NO ECHO: shows nothing of the text.
        no_echo: rules.echo = Echo::Nothing;
        /// REQUIRED: the field cannot be left blank, or zero.
        required: rules.required = true;
        /// FULL: the field must be left blank or filled.
        full: rules.full = true;
        /// UPPER: letters become capitals as they are typed.
        upper: rules.case = Some(u8::to_ascii_uppercase);
        /// LOWER: letters become small as they are typed.
        lower: rules.case = Some(u8::to_ascii_lowercase);
        /// The field starts blank, as in an ACCEPT without UPDATE.
        empty: starts_empty = true;
    }

    /// LINE and COLUMN, counted from 1. Zero stands for the cursor's.
    pub fn at(self, line: impl Operand, column: impl Operand) -> Self {
        self.line(line).column(column)
    }

    /// AT: the digits of the line, then as many of the column.
    pub fn at_digits(self, digits: impl TextSource) -> Self {
        let (line, column) = digits.bytes().split_at(digits.bytes().len() / 2);
        self.at(
            crate::function::numval(line),
            crate::function::numval(column),
        )
    }

    /// LINE. Without a column, the item starts the line.
    pub fn line(mut self, line: impl Operand) -> Self {
        self.line = Place::At(line.to_i64());
        self
    }

    /// COLUMN. Without a line, the item is on that of the one before.
    pub fn column(mut self, column: impl Operand) -> Self {
        self.column = Place::At(column.to_i64());
        self
    }

    /// LINE PLUS, from the item before.
    pub fn line_plus(mut self, lines: impl Operand) -> Self {
        self.line = Place::Plus(lines.to_i64());
        self
    }

    /// COLUMN PLUS, from the last column of the item before.
    pub fn column_plus(mut self, columns: impl Operand) -> Self {
        self.column = Place::Plus(columns.to_i64());
        self
    }

    /// FOREGROUND-COLOR, by [number](Color::numbered).
    pub fn foreground(mut self, color: impl Operand) -> Self {
        self.style.foreground = Some(Color::numbered(color.to_i64()));
        self
    }

    /// BACKGROUND-COLOR, by [number](Color::numbered).
    pub fn background(mut self, color: impl Operand) -> Self {
        self.style.background = Some(Color::numbered(color.to_i64()));
        self
    }

    /// PROMPT: what marks the field's unused positions, in place of an underscore.
    pub fn prompt(mut self, character: impl TextSource) -> Self {
        self.rules.prompt = character.bytes().first().copied();
        self
    }

    /// SIZE: cuts the text, or pads it with spaces. Zero leaves it as it is.
    pub fn size(mut self, size: impl Operand) -> Self {
        if let size @ 1.. = size.to_i64() {
            self.text.resize(size.min(LARGEST) as usize, b' ');
        }
        self
    }

    /// SIZE of a figurative constant: repeats the text.
    pub fn repeated_to(mut self, size: impl Operand) -> Self {
        if let size @ 1.. = size.to_i64() {
            self.text = self
                .text
                .iter()
                .copied()
                .cycle()
                .take(size.min(LARGEST) as usize)
                .collect();
        }
        self
    }
}
