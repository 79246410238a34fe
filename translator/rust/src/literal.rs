//! COBOL constants as Rust literals. A user's bytes are always escaped, never pasted.

use cobol2rs_model::program::Number;

use crate::tokens::{Literal, Tokens, quote};

/// Digits in groups of three, once there are more than five.
fn grouped(digits: &str) -> String {
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && digits.len() > 5 && (digits.len() - place).is_multiple_of(3) {
            text.push('_');
        }
        text.push(digit);
    }
    text
}

/// `magnitude` with the sign of `value`.
fn signed(value: i128, magnitude: Tokens) -> Tokens {
    if value < 0 {
        quote!(-#magnitude)
    } else {
        magnitude
    }
}

/// An integer in groups of digits, with a type's suffix or none.
fn suffixed(value: i128, suffix: &str) -> Tokens {
    signed(
        value,
        Tokens::number(grouped(&value.unsigned_abs().to_string()) + suffix),
    )
}

pub fn integer(value: i128) -> Tokens {
    match u16::try_from(value) {
        Ok(small) => quote!(#small),
        Err(_) => suffixed(value, ""),
    }
}

/// An integer whose type does not depend on how it is used.
pub fn typed_integer(value: i128) -> Tokens {
    suffixed(value, "_i64")
}

/// Whether the number is written as a plain `i64`.
pub fn is_integer(number: Number) -> bool {
    number.scale == 0 && number.units.unsigned_abs() <= i64::MAX as u128
}

pub fn number(number: Number) -> Tokens {
    if is_integer(number) {
        integer(number.units)
    } else {
        decimal(number)
    }
}

/// A `Num`, even if the number is an integer.
pub fn decimal(Number { units, scale }: Number) -> Tokens {
    let digits = format!(
        "{:0>width$}",
        units.unsigned_abs(),
        width = scale as usize + 1
    );
    let (whole, fraction) = digits.split_at(digits.len() - scale as usize);
    let value = Tokens::number(if scale == 0 {
        grouped(whole)
    } else {
        format!("{}.{fraction}", grouped(whole))
    });
    signed(units, quote!(num!(#value)))
}

/// The bytes as a string, if they are plain text.
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(bytes).ok();
    text.filter(|text| !text.chars().any(char::is_control))
}

/// A string where the bytes are plain text, and a byte string where they are not.
pub fn text(bytes: &[u8]) -> Tokens {
    let literal = as_text(bytes).map_or_else(|| Literal::byte_string(bytes), Literal::string);
    quote!(#literal)
}

pub fn fill(bytes: &[u8]) -> Tokens {
    match bytes {
        b" " => quote!(SPACES),
        b"0" => quote!(ZEROS),
        b"\"" => quote!(QUOTES),
        [0] => quote!(LOW_VALUES),
        [0xFF] => quote!(HIGH_VALUES),
        _ => {
            let pattern = text(bytes);
            quote!(all(#pattern))
        }
    }
}
