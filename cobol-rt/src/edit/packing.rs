//! Packs a picture's text into const generic parameters, which cannot be strings.
//!
//! These functions run in the compiler, where a panic is a compile error. It evaluates them at
//! every mention of a type, so only `size` parses; the rest just scan.

use crate::picture::{Options, Picture};

/// A character's code is its place here. Code 0 ends the text, and `$` is any currency sign.
const ALPHABET: &[u8; 32] = b" 0123456789AXVPZ*+-.,B/CRD()$   ";
const CURRENCY: u8 = 28;
const BITS: usize = 5;
/// The characters in a word. The first word has the options in its top ten bits.
const PER_WORD: usize = 23;
const OPTIONS_AT: usize = 118;
const WORDS: usize = 3;

const CODES: [u8; 256] = {
    let mut codes = [CURRENCY; 256];
    let mut code = 1;
    while code < CURRENCY {
        let character = ALPHABET[code as usize];
        codes[character as usize] = code;
        codes[character.to_ascii_lowercase() as usize] = code;
        code += 1;
    }
    codes
};

/// The options of `picture!`, each set by the method of its name.
#[derive(Clone, Copy)]
pub struct Clauses(Options);

impl Clauses {
    pub const NONE: Self = Self(Options::DEFAULT);

    pub const fn blank_when_zero(mut self) -> Self {
        self.0.blank_when_zero = true;
        self
    }

    pub const fn decimal_comma(mut self) -> Self {
        self.0.decimal_comma = true;
        self
    }

    pub const fn currency(mut self, sign: &str) -> Self {
        self.0.currency = match *sign.as_bytes() {
            [ascii] => ascii,
            [high @ (0xC2 | 0xC3), low] => (high << 6) | (low & 0x3F),
            _ => panic!("the currency sign must be one Latin-1 character"),
        };
        self
    }
}

pub const fn size(text: &str, clauses: Clauses) -> usize {
    assert!(
        text.len() <= PER_WORD * WORDS,
        "this picture is too long: use repeat counts, as in `9(12)`"
    );
    match Picture::parse_with(text, clauses.0) {
        Ok(picture) if picture.is_edited() => picture.size(),
        Ok(_) => panic!("this picture edits nothing: use `Text`, `Zoned` or `SignedZoned`"),
        Err(error) => panic!("{}", error.message()),
    }
}

pub const fn is_numeric(text: &str) -> bool {
    let mut rest = text.as_bytes();
    while let [character, tail @ ..] = rest {
        if matches!(character, b'A' | b'X' | b'a' | b'x') {
            return false;
        }
        rest = tail;
    }
    true
}

pub const fn head(text: &str, Clauses(options): Clauses) -> u128 {
    let flags = (options.decimal_comma as u128) << 8 | (options.blank_when_zero as u128) << 9;
    (flags | options.currency as u128) << OPTIONS_AT | word(text, 0)
}

/// The second byte of a Latin-1 currency sign gets the code after `CURRENCY`, and is skipped.
pub const fn word(text: &str, index: usize) -> u128 {
    let text = text.as_bytes();
    let (start, mut word) = (index * PER_WORD, 0);
    let mut at = start;
    while at < text.len() && at < start + PER_WORD {
        let code = CODES[text[at] as usize] + (text[at] & 0xC0 == 0x80) as u8;
        word |= (code as u128) << (BITS * (at - start));
        at += 1;
    }
    word
}

pub(super) const fn unpack(words: [u128; WORDS]) -> Picture {
    let flags = words[0] >> OPTIONS_AT;
    let options = Options {
        currency: flags as u8,
        decimal_comma: flags & 1 << 8 != 0,
        blank_when_zero: flags & 1 << 9 != 0,
    };
    let mut text = [0; PER_WORD * WORDS];
    let (mut at, mut length) = (0, 0);
    while at < text.len() {
        let code = (words[at / PER_WORD] >> (BITS * (at % PER_WORD))) as u8 & 31;
        if code == 0 {
            break;
        }
        text[length] = if code == CURRENCY {
            options.currency
        } else {
            ALPHABET[code as usize]
        };
        length += (code <= CURRENCY) as usize;
        at += 1;
    }
    match Picture::parse_bytes(text.split_at(length).0, options) {
        Ok(picture) => picture,
        Err(_) => panic!("name an edited type with `picture!`"),
    }
}
