//! Alphabets, classes and the ordinal positions of characters.

use cobol2rs_syntax::ast::{self, AlphabetEntry, Name, ValueRange};

use super::Lowerer;
use super::operand::Operand;
use super::scope::Symbol;
use crate::program::*;

/// The code in EBCDIC page 037 of each Latin-1 character.
#[rustfmt::skip]
const EBCDIC: [u8; 256] = [
    0x00, 0x01, 0x02, 0x03, 0x37, 0x2D, 0x2E, 0x2F, 0x16, 0x05, 0x25, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F,
    0x10, 0x11, 0x12, 0x13, 0x3C, 0x3D, 0x32, 0x26, 0x18, 0x19, 0x3F, 0x27, 0x1C, 0x1D, 0x1E, 0x1F,
    0x40, 0x5A, 0x7F, 0x7B, 0x5B, 0x6C, 0x50, 0x7D, 0x4D, 0x5D, 0x5C, 0x4E, 0x6B, 0x60, 0x4B, 0x61,
    0xF0, 0xF1, 0xF2, 0xF3, 0xF4, 0xF5, 0xF6, 0xF7, 0xF8, 0xF9, 0x7A, 0x5E, 0x4C, 0x7E, 0x6E, 0x6F,
    0x7C, 0xC1, 0xC2, 0xC3, 0xC4, 0xC5, 0xC6, 0xC7, 0xC8, 0xC9, 0xD1, 0xD2, 0xD3, 0xD4, 0xD5, 0xD6,
    0xD7, 0xD8, 0xD9, 0xE2, 0xE3, 0xE4, 0xE5, 0xE6, 0xE7, 0xE8, 0xE9, 0xBA, 0xE0, 0xBB, 0xB0, 0x6D,
    0x79, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96,
    0x97, 0x98, 0x99, 0xA2, 0xA3, 0xA4, 0xA5, 0xA6, 0xA7, 0xA8, 0xA9, 0xC0, 0x4F, 0xD0, 0xA1, 0x07,
    0x20, 0x21, 0x22, 0x23, 0x24, 0x15, 0x06, 0x17, 0x28, 0x29, 0x2A, 0x2B, 0x2C, 0x09, 0x0A, 0x1B,
    0x30, 0x31, 0x1A, 0x33, 0x34, 0x35, 0x36, 0x08, 0x38, 0x39, 0x3A, 0x3B, 0x04, 0x14, 0x3E, 0xFF,
    0x41, 0xAA, 0x4A, 0xB1, 0x9F, 0xB2, 0x6A, 0xB5, 0xBD, 0xB4, 0x9A, 0x8A, 0x5F, 0xCA, 0xAF, 0xBC,
    0x90, 0x8F, 0xEA, 0xFA, 0xBE, 0xA0, 0xB6, 0xB3, 0x9D, 0xDA, 0x9B, 0x8B, 0xB7, 0xB8, 0xB9, 0xAB,
    0x64, 0x65, 0x62, 0x66, 0x63, 0x67, 0x9E, 0x68, 0x74, 0x71, 0x72, 0x73, 0x78, 0x75, 0x76, 0x77,
    0xAC, 0x69, 0xED, 0xEE, 0xEB, 0xEF, 0xEC, 0xBF, 0x80, 0xFD, 0xFE, 0xFB, 0xFC, 0xAD, 0xAE, 0x59,
    0x44, 0x45, 0x42, 0x46, 0x43, 0x47, 0x9C, 0x48, 0x54, 0x51, 0x52, 0x53, 0x58, 0x55, 0x56, 0x57,
    0x8C, 0x49, 0xCD, 0xCE, 0xCB, 0xCF, 0xCC, 0xE1, 0x70, 0xDD, 0xDE, 0xDB, 0xDC, 0x8D, 0x8E, 0xDF,
];

impl Lowerer<'_> {
    /// The inner `None` is the native order.
    pub(super) fn alphabet(
        &mut self,
        name: &Name,
        alphabet: &ast::Alphabet,
    ) -> Option<Option<AlphabetId>> {
        let entries = match alphabet {
            ast::Alphabet::Native if !self.switches.ebcdic_collating => return Some(None),
            ast::Alphabet::Ascii => return Some(None),
            ast::Alphabet::Native | ast::Alphabet::Ebcdic => {
                return Some(self.ebcdic_alphabet(&name.text));
            }
            ast::Alphabet::Literal(entries) => entries,
        };
        let mut places: Vec<Vec<u8>> = Vec::new();
        for entry in entries {
            match entry {
                AlphabetEntry::Also(characters) => {
                    places.push(self.each(characters, Self::one_character)?)
                }
                AlphabetEntry::Range(range) => {
                    for (first, last) in self.character_ranges(range)? {
                        let start = places.len();
                        places.extend((first.min(last)..=first.max(last)).map(|byte| vec![byte]));
                        if first > last {
                            places[start..].reverse();
                        }
                    }
                }
            }
        }
        let mut weights = [None; 256];
        for (place, bytes) in places.iter().enumerate() {
            for &byte in bytes {
                if weights[usize::from(byte)].replace(place as u8).is_some() {
                    return self.fail(
                        name.span,
                        format!("`{name}` lists the character X\"{byte:02X}\" twice"),
                    );
                }
            }
        }
        let mut unlisted = places.len()..;
        let weights = weights.map(|weight| {
            weight
                .or_else(|| unlisted.next().map(|place| place as u8))
                .unwrap_or(0)
        });
        Some(self.add_alphabet(&name.text, weights))
    }

    pub(super) fn ebcdic_alphabet(&mut self, name: &str) -> Option<AlphabetId> {
        self.add_alphabet(name, EBCDIC)
    }

    fn add_alphabet(&mut self, name: &str, weights: [u8; 256]) -> Option<AlphabetId> {
        if weights.iter().copied().eq(0..=255) {
            return None;
        }
        self.program.alphabets.push(Alphabet {
            name: name.to_owned(),
            module: self.module,
            weights: Box::new(weights),
        });
        Some(AlphabetId(self.program.alphabets.len() as u32 - 1))
    }

    pub(super) fn alphabet_named(&mut self, name: &Name) -> Option<Option<AlphabetId>> {
        if self.find(name, &[]).is_none() {
            match name.text.as_str() {
                "EBCDIC" => return self.alphabet(name, &ast::Alphabet::Ebcdic),
                "NATIVE" => return self.alphabet(name, &ast::Alphabet::Native),
                "ASCII" | "STANDARD-1" | "STANDARD-2" => return Some(None),
                _ => {}
            }
        }
        match self.lookup(name, &[])? {
            Symbol::Alphabet(alphabet) => Some(alphabet),
            other => self.wrong_symbol(name, &other, "an alphabet"),
        }
    }

    /// LOW-VALUE and HIGH-VALUE under a collating sequence.
    pub(super) fn extremes(&self, alphabet: AlphabetId) -> (u8, u8) {
        let weight = |byte: &u8| self.program[alphabet].weights[usize::from(*byte)];
        let (low, high) = ((0..=255).min_by_key(weight), (0..=255).max_by_key(weight));
        (
            low.unwrap_or(0),
            if self.program[alphabet].weights[..] == EBCDIC {
                0xFF
            } else {
                high.unwrap_or(0xFF)
            },
        )
    }

    /// The character at an ordinal position, counted from 1.
    pub(super) fn character_at(
        &mut self,
        ordinal: i128,
        alphabet: Option<AlphabetId>,
        span: Span,
    ) -> Option<u8> {
        let weight = |byte: u8| {
            alphabet.map_or(byte, |alphabet| {
                self.program[alphabet].weights[usize::from(byte)]
            })
        };
        let found = (0..=255).find(|&byte| i128::from(weight(byte)) + 1 == ordinal);
        found.or_else(|| {
            self.fail(
                span,
                format!("no character has the ordinal position {ordinal}"),
            )
        })
    }

    pub(super) fn class(&mut self, name: &Name, ranges: &[ValueRange]) -> Option<ClassId> {
        let ranges = self.each(ranges, Self::character_ranges)?.concat();
        let ranges = ranges
            .into_iter()
            .map(|(first, last)| (first.min(last), first.max(last)))
            .collect();
        self.program.classes.push(Class {
            name: name.text.clone(),
            module: self.module,
            ranges,
        });
        Some(ClassId(self.program.classes.len() as u32 - 1))
    }

    /// A THRU range, or each character of a literal as a range of one.
    fn character_ranges(&mut self, range: &ValueRange) -> Option<Vec<(u8, u8)>> {
        match &range.last {
            Some(last) => Some(vec![(
                self.one_character(&range.first)?,
                self.one_character(last)?,
            )]),
            None => Some(
                self.characters(&range.first)?
                    .into_iter()
                    .map(|byte| (byte, byte))
                    .collect(),
            ),
        }
    }

    fn characters(&mut self, literal: &ast::Expr) -> Option<Vec<u8>> {
        match self.constant(literal)? {
            Operand::Number(_) => {
                let ordinal = self.constant_integer(literal)?;
                Some(vec![self.character_at(ordinal, None, literal.span)?])
            }
            _ => self.constant_text(literal),
        }
    }

    fn one_character(&mut self, literal: &ast::Expr) -> Option<u8> {
        match self.characters(literal)?[..] {
            [byte] => Some(byte),
            _ => self.fail(
                literal.span,
                "a literal with THRU or ALSO must be one character long",
            ),
        }
    }
}
