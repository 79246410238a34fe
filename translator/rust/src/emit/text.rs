//! Alphanumeric operands.

use cobol2rs_model::program::{ItemId, Kind, Reference, Text};

use super::Emitter;
use super::place::Place;
use crate::literal;
use crate::tokens::{Tokens, quote};

/// An expression for a string of bytes, by what it can be used as.
#[derive(Debug, Clone)]
pub enum Chars {
    /// A string literal or a figurative constant.
    Constant(Tokens),
    /// A `Text` or an edited field, which compares as text.
    Field(Place),
    /// Any other item.
    Record(Place),
    /// A `cobol_rt::Chars`.
    Borrowed(Tokens),
    /// A `TextBuf`.
    Owned(Tokens),
}

impl Chars {
    /// As an `impl TextSource`.
    pub fn source(self) -> Tokens {
        match self {
            Self::Field(place) | Self::Record(place) => place.shared(),
            Self::Constant(tokens) | Self::Borrowed(tokens) | Self::Owned(tokens) => tokens,
        }
    }

    /// As an operand of `==` or `<`. A constant can stand only on the right.
    pub fn compared(self) -> Tokens {
        match self {
            Self::Field(place) => place.value(),
            Self::Record(_) => self.chars(),
            other => other.source(),
        }
    }

    /// As a `cobol_rt::Chars`. A figurative constant must have been made a literal.
    pub fn chars(self) -> Tokens {
        match self {
            Self::Constant(tokens) => quote!(Chars::new(#tokens)),
            Self::Field(Place { tokens, .. })
            | Self::Record(Place { tokens, .. })
            | Self::Owned(tokens) => quote!(#tokens.text()),
            Self::Borrowed(tokens) => tokens,
        }
    }
}

impl Emitter<'_> {
    /// Whether the item's type compares as text.
    pub fn is_text_field(&self, item: ItemId) -> bool {
        matches!(
            self.program[item].kind,
            Kind::Text { .. } | Kind::NumericEdited(_) | Kind::TextEdited(_) | Kind::Group
        ) && !self.facts.is_struct(item)
    }

    /// An alphanumeric operand, copied beforehand if the statement's targets are in its way.
    pub fn text(&mut self, text: &Text) -> Chars {
        match text {
            Text::Literal(bytes) => Chars::Constant(literal::text(bytes)),
            Text::Fill(bytes) => Chars::Constant(literal::fill(bytes)),
            Text::Item(reference) => self.item_text(reference),
            Text::Digits(value) => Chars::Owned(self.number_digits(value)),
            Text::Function(call) => self.function_text(call),
            Text::User(call) => {
                let mut result = self.beforehand(|this| this.user_call(call));
                if self.has_targets() {
                    let name = self.bind("result", result);
                    result = quote!(#name);
                }
                Chars::Borrowed(quote!(#result.text()))
            }
        }
    }

    /// The same, where a figurative constant stands for just its own bytes.
    pub fn fixed_text(&mut self, text: &Text) -> Chars {
        if let Text::Fill(bytes) = text {
            Chars::Constant(literal::text(bytes))
        } else {
            self.text(text)
        }
    }

    pub fn item_text(&mut self, reference: &Reference) -> Chars {
        match self.source(reference) {
            place if place.is_part => Chars::Borrowed(place.tokens),
            place if self.is_text_field(reference.item) => Chars::Field(place),
            place => Chars::Record(place),
        }
    }
}
