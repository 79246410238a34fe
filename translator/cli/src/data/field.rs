//! One occurrence of an elementary item, and its value as UTF-8 text.

use std::fmt::Write;
use std::ops::Range;

use anyhow::{Result, bail};
use cobol_rt::format::{Encoding as Usage, Format};
use unicode_normalization::UnicodeNormalization;

use super::encoding::{Charset, Encoding};
use super::number::{self, Number, WIDEST};

#[derive(Clone, Debug)]
pub struct Field {
    /// With subscripts, and with the groups above it where that is needed to tell it apart.
    pub name: String,
    /// The picture and usage.
    pub description: String,
    pub place: Range<usize>,
    pub kind: Kind,
    /// A FILLER has no column of its own.
    pub is_filler: bool,
    /// What decides whether a record holds the field; see [`Layout`](super::Layout).
    pub(super) guard: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Text { justified: bool },
    Number(Format),
}

/// How well a field's text stands for its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    Exact,
    /// The value is right, but storing it gives other bytes: another sign, say.
    Value,
    /// The bytes hold no value, and there is no text.
    Bad,
}

impl Field {
    /// Whether the field's bytes are characters.
    pub fn is_display(&self) -> bool {
        match self.kind {
            Kind::Text { .. } => true,
            Kind::Number(format) => matches!(format.encoding, Usage::Zoned(_)),
        }
    }

    /// Whether the field is a binary item of a size that IBM's compilers never give.
    pub fn is_one_binary_byte(&self) -> bool {
        matches!(self.kind, Kind::Number(format) if matches!(format.encoding, Usage::Binary { size: 1, .. }))
    }

    pub(super) fn number(&self, charset: &Charset, record: &[u8]) -> Option<Number> {
        match self.kind {
            Kind::Number(format) => number::read(format, charset, &record[self.place.clone()]),
            Kind::Text { .. } => None,
        }
    }

    /// Appends the value. Text loses its padding, and a blank DISPLAY number is empty.
    pub(super) fn show(&self, charset: &Charset, record: &[u8], out: &mut Vec<u8>) -> Fidelity {
        let bytes = &record[self.place.clone()];
        let format = match self.kind {
            Kind::Number(format) => format,
            Kind::Text { justified: false } => {
                return show_text(charset.trim_end(bytes), charset, out);
            }
            Kind::Text { justified: true } => {
                let padding = bytes.iter().take_while(|&&it| it == charset.space());
                return show_text(&bytes[padding.count()..], charset, out);
            }
        };
        let Some(value) = number::read(format, charset, bytes) else {
            let blank = self.is_display() && charset.is_blank(bytes);
            return if blank {
                Fidelity::Exact
            } else {
                Fidelity::Bad
            };
        };
        number::show(format, value, out);
        let again = &mut [0; WIDEST][..bytes.len()];
        match number::write(format, charset, value, again) {
            Some(()) if again == bytes => Fidelity::Exact,
            _ => Fidelity::Value,
        }
    }

    /// The value for a message; in hexadecimal if the text would not tell it from another.
    pub fn quote(&self, charset: &Charset, record: &[u8]) -> String {
        let mut text = Vec::new();
        let fidelity = self.show(charset, record, &mut text);
        let text = String::from_utf8_lossy(&text);
        let bytes = hexadecimal(&record[self.place.clone()]);
        match (fidelity, self.kind) {
            (Fidelity::Bad, _) => format!("X'{bytes}'"),
            (Fidelity::Value, _) => format!("{text} (X'{bytes}')"),
            (_, Kind::Number(_)) if !text.is_empty() => text.into_owned(),
            _ => format!("{text:?}"),
        }
    }

    /// Stores a value that is not empty. Bytes that hold the value already stay as they are if
    /// `keep` is set. The error completes a sentence about the value.
    pub(super) fn store(
        &self,
        charset: &Charset,
        value: &str,
        record: &mut [u8],
        keep: bool,
    ) -> Result<(), String> {
        match self.kind {
            Kind::Text { justified } => {
                store_text(value, charset, justified, &mut record[self.place.clone()])
            }
            Kind::Number(format) => {
                let value = number::parse(format, value.trim())?;
                let new = &mut [0; WIDEST][..self.place.len()];
                let stored = number::write(format, charset, value, new);
                let now = stored.and_then(|()| number::read(format, charset, new));
                if keep && self.number(charset, record) == now.or(Some(value)) {
                    return Ok(());
                }
                stored.ok_or("does not fit the field")?;
                record[self.place.clone()].copy_from_slice(new);
                Ok(())
            }
        }
    }
}

fn show_text(bytes: &[u8], charset: &Charset, out: &mut Vec<u8>) -> Fidelity {
    match charset.encoding {
        Encoding::Utf8 if str::from_utf8(bytes).is_err() => return Fidelity::Bad,
        Encoding::Utf8 => out.extend_from_slice(bytes),
        Encoding::Ascii if bytes.is_ascii() => out.extend_from_slice(bytes),
        _ => {
            for &byte in bytes {
                match charset.decode(byte) {
                    ascii @ ..0x80 => out.push(ascii),
                    high => out.extend([0xC0 | high >> 6, 0x80 | high & 0x3F]),
                }
            }
        }
    }
    Fidelity::Exact
}

fn store_text(text: &str, charset: &Charset, justified: bool, to: &mut [u8]) -> Result<(), String> {
    // An accent that was saved apart from its letter has no code of its own in Latin-1.
    let composed = (charset.encoding != Encoding::Utf8 && !text.is_ascii())
        .then(|| text.nfc().collect::<String>());
    let text = composed.as_deref().unwrap_or(text);
    let size = |text: &str| match charset.encoding {
        Encoding::Utf8 => text.len(),
        _ => text.chars().count(),
    };
    let text = if size(text) > to.len() {
        text.trim_end_matches(' ')
    } else {
        text
    };
    let Some(spare) = to.len().checked_sub(size(text)) else {
        return Err(format!("takes {} bytes, and does not fit", size(text)));
    };
    to.fill(charset.space());
    let to = &mut to[if justified { spare } else { 0 }..][..size(text)];
    if charset.encoding == Encoding::Utf8 {
        to.copy_from_slice(text.as_bytes());
        return Ok(());
    }
    for (byte, character) in to.iter_mut().zip(text.chars()) {
        let lacking = |_| format!("holds {character:?}, which only `--encoding utf8` has");
        *byte = charset.encode(u8::try_from(character).map_err(lacking)?);
    }
    Ok(())
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02X}");
        text
    })
}

/// What becomes of fields that hold no valid value.
#[derive(Debug, Default)]
pub struct BadFields {
    /// Keep their bytes and go on.
    pub lenient: bool,
    pub count: u64,
    /// A message about each of the first few.
    pub first: Vec<String>,
}

impl BadFields {
    pub(super) fn found(&mut self, number: u64, field: &Field, record: &[u8]) -> Result<()> {
        self.count += 1;
        if self.first.len() < 20 {
            let message = format!(
                "record {number}, field {} ({}): X'{}' is not a valid value",
                field.name,
                field.description,
                hexadecimal(&record[field.place.clone()]),
            );
            if !self.lenient {
                bail!(
                    "{message}\nhelp: check --encoding, --organization, --dialect and --choose; \
                     --lenient keeps the bytes of bad fields and goes on"
                );
            }
            self.first.push(message);
        }
        Ok(())
    }
}
