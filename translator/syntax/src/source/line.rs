//! Splits one line into indicator and text, by the rules of its format.

use std::ops::Range;

use super::Spaces;
use crate::Format;

/// The last column of text in fixed format.
pub(super) const MARGIN: usize = 72;
/// The offset of the indicator in fixed format.
pub(super) const INDICATOR: usize = 6;

/// A format that is known, with its right margin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub(crate) format: Format,
    /// In fixed format, text runs on past column 72.
    pub(crate) wide: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    Blank,
    Comment,
    Code,
    /// Code that starts in the indicator column.
    EarlyCode,
    Continuation,
    Debugging,
    /// Its text starts with `>>` or `$`.
    Directive,
    BadIndicator,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) kind: LineKind,
    /// Where its text lies within the line.
    pub(crate) text: Range<usize>,
    /// The spaces between the end of the line and the margin, which a continued literal takes in.
    pub(crate) padding: usize,
    /// How far past its text a `*>` comment may run on.
    pub(crate) overhang: usize,
}

impl Layout {
    pub(crate) fn split(self, line: &[u8]) -> Line {
        let indent = line.len() - line.without_indent().len();
        let from = |kind, start: usize| Line {
            kind,
            text: start.min(line.len())..line.len(),
            padding: 0,
            overhang: 0,
        };
        let mut split = match (self.format, &line[indent..]) {
            (_, []) => return from(LineKind::Blank, 0),
            (Format::Fixed, _) => self.split_fixed(line, indent),
            (Format::Compact, _) => {
                let numbered = line.len() >= 4 && line[..4].iter().all(u8::is_ascii_digit);
                let start = if numbered || indent >= 5 { 5 } else { 0 };
                match line.get(start) {
                    Some(b'*' | b'/') => from(LineKind::Comment, start + 1),
                    Some(b'-') => from(LineKind::Continuation, start + 1),
                    _ => from(LineKind::Code, start),
                }
            }
            (Format::Terminal, [b'*' | b'/', ..]) if indent == 0 => from(LineKind::Comment, 1),
            (Format::Terminal, [b'-', ..]) if indent == 0 => from(LineKind::Continuation, 1),
            (Format::Terminal, [b'\\', b'A'..=b'Z' | b'a'..=b'z', ..]) if indent == 0 => {
                from(LineKind::Debugging, 2)
            }
            _ => from(LineKind::Code, 0),
        };
        match split.kind {
            LineKind::Comment if line.get(split.text.start) == Some(&b'>') => split.text.start += 1,
            LineKind::Code | LineKind::EarlyCode => {
                let text = line[split.text.clone()].without_indent();
                let start = split.text.end - text.len();
                match text {
                    [] => split.kind = LineKind::Blank,
                    [b'*', b'>', ..] => {
                        (split.kind, split.text.start) = (LineKind::Comment, start + 2);
                        split.text.end += split.overhang;
                    }
                    [b'>', b'>', rest @ ..] if starts_with_word(rest, "D") => {
                        (split.kind, split.text.start) = (LineKind::Debugging, start + 3);
                    }
                    _ if is_directive(text) => {
                        (split.kind, split.text.start) = (LineKind::Directive, start)
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        split
    }

    fn split_fixed(self, line: &[u8], indent: usize) -> Line {
        let end = if self.wide {
            line.len()
        } else {
            margin_offset(line)
        };
        // A comment that simply runs on past the margin is kept whole.
        let overhang = if has_identification(line) {
            0
        } else {
            line.len() - end
        };
        let from = |kind, start: usize| Line {
            kind,
            text: start.min(end)..end,
            padding: MARGIN.saturating_sub(line.len()),
            overhang,
        };
        let text = &line[indent..];
        if indent <= INDICATOR && is_directive(text) {
            return from(LineKind::Directive, indent);
        }
        let mut split = match line.get(INDICATOR) {
            _ if indent < INDICATOR && text.starts_with(b"*>") => {
                from(LineKind::Comment, indent + 1)
            }
            None => from(LineKind::Blank, INDICATOR),
            Some(b' ') => from(LineKind::Code, INDICATOR + 1),
            Some(b'*' | b'/') => from(LineKind::Comment, INDICATOR + 1),
            Some(b'-') => from(LineKind::Continuation, INDICATOR + 1),
            Some(b'D' | b'd') if !starts_with_keyword(&line[INDICATOR..]) => {
                from(LineKind::Debugging, INDICATOR + 1)
            }
            _ if text.starts_with(b"*") => from(LineKind::Comment, indent + 1),
            _ if line[..INDICATOR].iter().all(u8::is_ascii_digit) || indent == INDICATOR => {
                from(LineKind::EarlyCode, INDICATOR)
            }
            _ => from(LineKind::BadIndicator, INDICATOR),
        };
        if split.kind == LineKind::Comment {
            split.text.end += overhang;
        }
        split
    }
}

/// Where column 73 starts. Columns are bytes, unless only counting UTF-8 characters makes sense.
pub(super) fn margin_offset(line: &[u8]) -> usize {
    if line.len() <= MARGIN {
        return line.len();
    }
    if (line.len() == 80 && line[MARGIN - 1] == b' ') || line.is_ascii() {
        return MARGIN;
    }
    match str::from_utf8(line) {
        Ok(text) => text
            .char_indices()
            .nth(MARGIN)
            .map_or(line.len(), |(offset, _)| offset),
        Err(_) => MARGIN,
    }
}

/// Whether what follows column 72 looks like a card's identification, rather than more text.
pub(super) fn has_identification(line: &[u8]) -> bool {
    let (text, tag) = line.split_at(margin_offset(line));
    let tag = tag.without_padding();
    let stands_apart =
        text.ends_with(b"  ") || (tag.len() == 8 && tag.iter().any(u8::is_ascii_digit));
    (1..=8).contains(&tag.len())
        && stands_apart
        && !tag.ends_with(b".")
        && !tag.iter().any(|byte| b"\"'()".contains(byte))
}

pub(super) fn is_directive(text: &[u8]) -> bool {
    const AFTER_DOLLAR: [&str; 9] = [
        "SET",
        "IF",
        "ELIF",
        "ELSE",
        "END",
        "END-IF",
        "DISPLAY",
        "REGION",
        "END-REGION",
    ];
    match text {
        [b'>', b'>', ..] => true,
        [b'$', rest @ ..] => AFTER_DOLLAR
            .iter()
            .any(|name| starts_with_word(rest.without_indent(), name)),
        _ => false,
    }
}

fn first_word(text: &[u8]) -> &[u8] {
    let length = text
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_')
        .count();
    &text[..length]
}

pub(crate) fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.get(..word.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        && first_word(text).len() == word.len()
}

pub(super) fn starts_with_keyword(text: &[u8]) -> bool {
    crate::lexer::Keyword::spelled(&first_word(text).to_ascii_uppercase()).is_some()
}

/// What quotes and `*>` make of a line's text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    /// The quote of a literal that is still open at the end.
    pub(crate) open: Option<u8>,
    /// Where a `*>` comment starts.
    pub(crate) comment: Option<usize>,
}

impl Scan {
    /// Scans text that starts within a literal if `open` is its quote.
    pub(crate) fn of(text: &[u8], mut open: Option<u8>) -> Self {
        for at in memchr::memchr3_iter(b'"', b'\'', b'*', text) {
            match (open, text[at]) {
                (None, b'*') if text.get(at + 1) == Some(&b'>') => {
                    return Self {
                        open,
                        comment: Some(at),
                    };
                }
                (_, b'*') => {}
                (None, quote) => open = Some(quote),
                (Some(opening), quote) if opening == quote => open = None,
                _ => {}
            }
        }
        Self {
            open,
            comment: None,
        }
    }
}
