//! Operand expressions: numbers, symbols and `*`, joined by `+ - * /` strictly from the left.

use std::collections::HashMap;

/// Why an expression has no value.
pub(super) enum Failure {
    /// The first pass tolerates this: the symbol may be defined further on.
    Undefined(String),
    Malformed(String),
}

impl Failure {
    pub(super) fn message(self) -> String {
        match self {
            Failure::Undefined(name) => format!("`{name}` is not defined"),
            Failure::Malformed(message) => message,
        }
    }
}

pub(super) fn is_symbol(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && text.chars().all(is_symbol_character)
}

fn is_symbol_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn evaluate(
    text: &str,
    here: u32,
    symbols: &HashMap<&str, u16>,
) -> Result<i32, Failure> {
    let malformed = || Failure::Malformed(format!("`{text}` is not an expression"));
    let (mut operator, mut rest) = text
        .strip_prefix('-')
        .map_or(('+', text), |rest| ('-', rest));
    let mut value = 0i32;
    loop {
        let first = rest
            .chars()
            .next()
            .filter(char::is_ascii)
            .ok_or_else(malformed)?;
        let end = rest[1..]
            .find(|c| !is_symbol_character(c))
            .map_or(rest.len(), |at| at + 1);
        let word = &rest[..end];
        let number = |digits, radix| i32::from_str_radix(digits, radix).map_err(|_| malformed());
        let term = match first {
            '*' if end == 1 => here as i32,
            '$' => number(&word[1..], 16)?,
            '%' => number(&word[1..], 2)?,
            '0'..='9' => number(word, 10)?,
            _ if is_symbol(word) => match symbols.get(word) {
                Some(&value) => value.into(),
                None => return Err(Failure::Undefined(word.to_owned())),
            },
            _ => return Err(malformed()),
        };
        let result = match operator {
            '+' => value.checked_add(term),
            '-' => value.checked_sub(term),
            '*' => value.checked_mul(term),
            '/' => value.checked_div(term),
            _ => return Err(malformed()),
        };
        value = result.ok_or_else(|| Failure::Malformed(format!("`{text}` has no value")))?;
        let mut characters = rest[end..].chars();
        match characters.next() {
            Some(next) => (operator, rest) = (next, characters.as_str()),
            None => return Ok(value),
        }
    }
}
