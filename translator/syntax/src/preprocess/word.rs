//! Text words: the units that COPY and REPLACE work on.

use crate::Span;
use crate::lexer::{Keyword, Symbol, Symbols};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    /// Letters, digits and hyphens, or a number.
    Plain,
    /// Its text is its prefix, a double quote, and its contents.
    Literal,
    /// A literal with no closing quote.
    Unclosed,
    /// A period that ends a sentence.
    Period,
    /// `==`
    PseudoText,
    /// Any other single character.
    Mark,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub(crate) kind: WordKind,
    pub(crate) text: Symbol,
    pub(crate) span: Span,
    pub(crate) place: Place,
}

/// Where a word stands among its neighbours.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// No space comes before it.
    pub(crate) glued: bool,
    pub(crate) after_comma: bool,
    pub(crate) starts_line: bool,
    /// It starts in area A, in a format that has one.
    pub(crate) in_area_a: bool,
    pub(crate) on_debugging_line: bool,
}

impl Word {
    pub(crate) fn keyword(&self, symbols: &Symbols) -> Option<Keyword> {
        if self.kind == WordKind::Plain {
            symbols.keyword(self.text)
        } else {
            None
        }
    }

    /// Whether it is this word or mark, in either case.
    pub(crate) fn is(&self, text: &str, symbols: &Symbols) -> bool {
        matches!(self.kind, WordKind::Plain | WordKind::Mark)
            && symbols
                .bytes(self.text)
                .eq_ignore_ascii_case(text.as_bytes())
    }

    /// A literal's contents, or any other word's text.
    pub(crate) fn contents<'a>(&self, symbols: &'a Symbols) -> &'a [u8] {
        let text = symbols.bytes(self.text);
        match self.kind {
            WordKind::Literal | WordKind::Unclosed => text
                .splitn(2, |&byte| byte == b'"')
                .last()
                .unwrap_or_default(),
            _ => text,
        }
    }
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'$' | b'#');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// Splits program text into words. `span` says where a range of the text stands in its file.
pub(super) fn split_words(
    text: &[u8],
    mut place: Place,
    symbols: &mut Symbols,
    span: impl Fn(usize, usize) -> Span,
    mut emit: impl FnMut(Word),
) {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        if byte == b' ' || byte == b'\t' {
            place.glued = false;
            at += 1;
            continue;
        }
        let rest = &text[at..];
        let ends_word = matches!(rest[1..], [] | [b' ' | b'\t', ..] | [b'=', b'=', ..]);
        if byte == b';' || (byte == b',' && ends_word) {
            (place.glued, place.after_comma) = (false, true);
            at += 1;
            continue;
        }
        let plain = plain_length(rest);
        let (kind, length, symbol) =
            if matches!(rest.get(plain), Some(b'"' | b'\'')) && is_prefix(&rest[..plain]) {
                literal(rest, plain, symbols)
            } else {
                let (kind, length) = match rest {
                    _ if plain > 0 => (WordKind::Plain, plain),
                    [b'.', ..] if ends_word => (WordKind::Period, 1),
                    [b'=', b'=', b'=', ..] if place.glued => (WordKind::Mark, 1),
                    [b'=', b'=', ..] => (WordKind::PseudoText, 2),
                    _ => (WordKind::Mark, 1),
                };
                (kind, length, symbols.intern(&rest[..length]))
            };
        emit(Word {
            kind,
            text: symbol,
            span: span(at, at + length),
            place,
        });
        place = Place {
            glued: true,
            on_debugging_line: place.on_debugging_line,
            ..Place::default()
        };
        at += length;
    }
}

/// The length of the word or number that starts `text`.
fn plain_length(text: &[u8]) -> usize {
    let mut at = usize::from(matches!(
        text,
        [b'+', b'0'..=b'9', ..] | [b'+', b'.', b'0'..=b'9', ..]
    ));
    at += usize::from(text.first() == Some(&b'-'));
    loop {
        let end = at
            + text[at..]
                .iter()
                .take_while(|&&byte| is_word_byte(byte))
                .count();
        // Only digits go on over a decimal point.
        if !(matches!(text[end..], [b'.' | b',', b'0'..=b'9', ..])
            && text[at..end].iter().all(u8::is_ascii_digit))
        {
            return end;
        }
        at = end + 1;
    }
}

fn is_prefix(text: &[u8]) -> bool {
    ["", "X", "Z", "H", "B", "BX", "N", "NX", "G", "U"]
        .iter()
        .any(|prefix| text.eq_ignore_ascii_case(prefix.as_bytes()))
}

fn literal(text: &[u8], prefix: usize, symbols: &mut Symbols) -> (WordKind, usize, Symbol) {
    let quote = text[prefix];
    let mut stored = Vec::with_capacity(80);
    stored.extend(text[..prefix].iter().map(u8::to_ascii_uppercase));
    stored.push(b'"');
    let mut at = prefix + 1;
    while let Some(length) = memchr::memchr(quote, &text[at..]) {
        stored.extend(&text[at..at + length]);
        at += length + 1;
        if text.get(at) != Some(&quote) {
            return (WordKind::Literal, at, symbols.intern_exact(&stored));
        }
        stored.push(quote);
        at += 1;
    }
    stored.extend(text[at..].trim_ascii_end());
    (
        WordKind::Unclosed,
        text.len(),
        symbols.intern_exact(&stored),
    )
}
