//! Turns a file, however it was saved, into bytes with line feeds.
//!
//! UTF-8 and Latin-1 are left alone, so that a literal keeps its bytes. UTF-16 becomes UTF-8, and
//! EBCDIC becomes Latin-1.

use std::borrow::Cow;

const CONTROL_Z: u8 = 0x1a;
const FORM_FEED: u8 = 0x0c;
const NO_BREAK_SPACE: u8 = 0xa0;
const CARD: usize = 80;

/// Code page 037 to Latin-1.
#[rustfmt::skip]
const FROM_EBCDIC: [u8; 256] = [
    0x00, 0x01, 0x02, 0x03, 0x9c, 0x09, 0x86, 0x7f, 0x97, 0x8d, 0x8e, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f,
    0x10, 0x11, 0x12, 0x13, 0x9d, 0x85, 0x08, 0x87, 0x18, 0x19, 0x92, 0x8f, 0x1c, 0x1d, 0x1e, 0x1f,
    0x80, 0x81, 0x82, 0x83, 0x84, 0x0a, 0x17, 0x1b, 0x88, 0x89, 0x8a, 0x8b, 0x8c, 0x05, 0x06, 0x07,
    0x90, 0x91, 0x16, 0x93, 0x94, 0x95, 0x96, 0x04, 0x98, 0x99, 0x9a, 0x9b, 0x14, 0x15, 0x9e, 0x1a,
    0x20, 0xa0, 0xe2, 0xe4, 0xe0, 0xe1, 0xe3, 0xe5, 0xe7, 0xf1, 0xa2, 0x2e, 0x3c, 0x28, 0x2b, 0x7c,
    0x26, 0xe9, 0xea, 0xeb, 0xe8, 0xed, 0xee, 0xef, 0xec, 0xdf, 0x21, 0x24, 0x2a, 0x29, 0x3b, 0xac,
    0x2d, 0x2f, 0xc2, 0xc4, 0xc0, 0xc1, 0xc3, 0xc5, 0xc7, 0xd1, 0xa6, 0x2c, 0x25, 0x5f, 0x3e, 0x3f,
    0xf8, 0xc9, 0xca, 0xcb, 0xc8, 0xcd, 0xce, 0xcf, 0xcc, 0x60, 0x3a, 0x23, 0x40, 0x27, 0x3d, 0x22,
    0xd8, 0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68, 0x69, 0xab, 0xbb, 0xf0, 0xfd, 0xfe, 0xb1,
    0xb0, 0x6a, 0x6b, 0x6c, 0x6d, 0x6e, 0x6f, 0x70, 0x71, 0x72, 0xaa, 0xba, 0xe6, 0xb8, 0xc6, 0xa4,
    0xb5, 0x7e, 0x73, 0x74, 0x75, 0x76, 0x77, 0x78, 0x79, 0x7a, 0xa1, 0xbf, 0xd0, 0xdd, 0xde, 0xae,
    0x5e, 0xa3, 0xa5, 0xb7, 0xa9, 0xa7, 0xb6, 0xbc, 0xbd, 0xbe, 0x5b, 0x5d, 0xaf, 0xa8, 0xb4, 0xd7,
    0x7b, 0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49, 0xad, 0xf4, 0xf6, 0xf2, 0xf3, 0xf5,
    0x7d, 0x4a, 0x4b, 0x4c, 0x4d, 0x4e, 0x4f, 0x50, 0x51, 0x52, 0xb9, 0xfb, 0xfc, 0xf9, 0xfa, 0xff,
    0x5c, 0xf7, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5a, 0xb2, 0xd4, 0xd6, 0xd2, 0xd3, 0xd5,
    0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39, 0xb3, 0xdb, 0xdc, 0xd9, 0xda, 0x9f,
];

pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => Cow::Borrowed(rest),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ if is_ebcdic(bytes) => from_ebcdic(bytes),
        _ => Cow::Borrowed(bytes),
    };
    let is_odd = |byte| matches!(byte, b'\r' | CONTROL_Z | FORM_FEED | NO_BREAK_SPACE | 0);
    let text = if text.iter().fold(false, |found, &byte| found | is_odd(byte)) {
        Cow::Owned(tidy(&text))
    } else {
        text
    };
    if is_card_deck(&text) {
        Cow::Owned(text.chunks(CARD).collect::<Vec<_>>().join(&b'\n'))
    } else {
        text
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
}

/// COBOL is mostly spaces, and an EBCDIC space is ASCII's rare `@`.
fn is_ebcdic(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let count = |wanted: fn(u8) -> bool| sample.iter().filter(|&&byte| wanted(byte)).count();
    count(|byte| byte == 0x40) > count(|byte| byte == b' ')
        && count(|byte| byte > 0x80) > count(|byte| byte.is_ascii_digit())
}

fn from_ebcdic(bytes: &[u8]) -> Cow<'static, [u8]> {
    const NEW_LINE: u8 = 0x15;
    let translate = |&byte: &u8| {
        if byte == NEW_LINE {
            b'\n'
        } else {
            FROM_EBCDIC[usize::from(byte)]
        }
    };
    Cow::Owned(bytes.iter().map(translate).collect())
}

/// Whether the text is 80-column records with no line ends.
fn is_card_deck(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    let has_indicator = |card: &[u8]| card.get(6).is_none_or(|byte| b" */-Dd$".contains(byte));
    text.len() > CARD
        && !text.contains(&b'\n')
        && (text.len().is_multiple_of(CARD) || text.chunks(CARD).all(has_indicator))
}

/// Unifies line ends, ends the text at Ctrl-Z, and outside literals clears away odd spacing.
fn tidy(text: &[u8]) -> Vec<u8> {
    let padding = text
        .iter()
        .rev()
        .take_while(|&&byte| matches!(byte, CONTROL_Z | 0))
        .count();
    let mut rest = &text[..text.len() - padding];
    let mut tidied = Vec::with_capacity(rest.len());
    let mut quote = None;
    loop {
        let after_ascii = tidied.last().is_none_or(u8::is_ascii);
        let (byte, length) = match (rest, quote) {
            ([], _) => return tidied,
            ([CONTROL_Z, ..], _) if tidied.last().is_none_or(|&last| last == b'\n') => {
                return tidied;
            }
            ([b'\r', b'\r', b'\n', ..], _) => (Some(b'\n'), 3),
            ([b'\r', b'\n', ..], _) => (Some(b'\n'), 2),
            ([b'\r', ..], _) => (Some(b'\n'), 1),
            ([0xc2, NO_BREAK_SPACE, ..], None) => (Some(b' '), 2),
            ([NO_BREAK_SPACE, ..], None) if after_ascii => (Some(b' '), 1),
            ([CONTROL_Z, ..], None) => (Some(b' '), 1),
            ([FORM_FEED, ..], None) => (
                tidied.last().filter(|&&last| last != b'\n').map(|_| b' '),
                1,
            ),
            _ => (rest.first().copied(), 1),
        };
        match byte {
            Some(b'\n') => quote = None,
            Some(b'"' | b'\'') if quote.is_none() => quote = byte,
            _ if byte == quote => quote = None,
            _ => {}
        }
        tidied.extend(byte);
        rest = &rest[length..];
    }
}

/// Replaces tabs with spaces, to stops eight columns apart.
pub(crate) fn expand_tabs(text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&b'\t') {
        return Cow::Borrowed(text);
    }
    let mut expanded = Vec::with_capacity(text.len() * 2);
    let mut line_start = 0;
    for &byte in text {
        if byte == b'\t' {
            let column = expanded.len() - line_start;
            expanded.resize(line_start + (column / 8 + 1) * 8, b' ');
        } else {
            expanded.push(byte);
        }
        if byte == b'\n' {
            line_start = expanded.len();
        }
    }
    Cow::Owned(expanded)
}
