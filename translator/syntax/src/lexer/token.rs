//! Tokens.

use super::{Keyword, Symbol};
use crate::Span;
use crate::preprocess::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A word read as a keyword.
    Keyword(Keyword),
    /// A word read as a name.
    Name,
    /// Digits alone.
    Integer,
    /// Any other numeric literal, with a period for its decimal point.
    Number,
    /// A literal; its text is its contents.
    Text,
    /// A hexadecimal literal; its text is the bytes that it stands for.
    Hex,
    Picture,
    /// A whole EXEC block; its text is the word after EXEC.
    Exec,
    Period,
    Open,
    Close,
    Colon,
    Plus,
    Minus,
    Times,
    Slash,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Ampersand,
    AtSign,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) text: Symbol,
    pub(crate) span: Span,
    pub(crate) place: Place,
}

impl Token {
    pub(crate) fn keyword(&self) -> Option<Keyword> {
        match self.kind {
            Kind::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub(crate) fn is(&self, keyword: Keyword) -> bool {
        self.kind == Kind::Keyword(keyword)
    }

    /// Whether it is a name, or could be read as one.
    pub(crate) fn can_be_name(&self) -> bool {
        self.kind == Kind::Name || self.keyword().is_some_and(Keyword::can_be_name)
    }
}

/// A comment line, or the comment that ends a line.
pub(crate) struct Comment {
    /// The index of the token that follows it.
    pub(crate) before: usize,
    pub(crate) ends_line: bool,
    pub(crate) text: Symbol,
}
