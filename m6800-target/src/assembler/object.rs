//! What the assembler produces, and its three printed forms: S-records, listing and symbol table.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

/// Data bytes in an S1 record. MDOS's EXBIN takes at most 35.
const RECORD_BYTES: usize = 32;

/// One source line, assembled.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub address: Option<u16>,
    pub bytes: Vec<u8>,
    pub cycles: Option<u8>,
}

/// An assembled program.
#[derive(Clone, Debug)]
pub struct Object {
    source: String,
    symbols: BTreeMap<String, u16>,
    pub(super) name: String,
    pub(super) entry: u16,
    pub(super) lines: Vec<Placed>,
}

impl Object {
    pub(super) fn new(source: &str, symbols: &HashMap<&str, u16>) -> Self {
        Self {
            source: source.to_owned(),
            symbols: symbols
                .iter()
                .map(|(&name, &value)| (name.to_owned(), value))
                .collect(),
            name: String::new(),
            entry: 0,
            lines: Vec::new(),
        }
    }

    /// The text that was assembled.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The address given to `END`.
    pub fn entry(&self) -> u16 {
        self.entry
    }

    /// The value of a symbol.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        self.symbols.get(name).copied()
    }

    /// The address of each source line that has a label or code.
    pub fn addresses(&self) -> impl Iterator<Item = Option<u16>> {
        self.lines.iter().map(|line| line.address)
    }

    pub(crate) fn patch(&mut self, address: u16, bytes: &[u8]) {
        for line in &mut self.lines {
            for (at, byte) in (usize::from(line.address.unwrap_or_default())..).zip(&mut line.bytes)
            {
                *byte = *bytes.get(at.wrapping_sub(address.into())).unwrap_or(byte);
            }
        }
    }

    /// Each run of consecutive bytes, with its address.
    pub fn segments(&self) -> Vec<(u16, Vec<u8>)> {
        let mut segments = Vec::<(u16, Vec<u8>)>::new();
        for line in self.lines.iter().filter(|line| !line.bytes.is_empty()) {
            let address = line.address.unwrap_or_default();
            match segments.last_mut() {
                Some((start, bytes)) if usize::from(*start) + bytes.len() == address.into() => {
                    bytes.extend(&line.bytes);
                }
                _ => segments.push((address, line.bytes.clone())),
            }
        }
        segments
    }

    /// Motorola S-records: an S0 with the name, S1 data, and an S9 with the entry.
    pub fn s_records(&self) -> String {
        let mut text = String::new();
        let name = self.name.as_bytes();
        record(&mut text, '0', 0, &name[..name.len().min(RECORD_BYTES)]);
        for (start, bytes) in self.segments() {
            for (index, chunk) in bytes.chunks(RECORD_BYTES).enumerate() {
                record(&mut text, '1', start + (index * RECORD_BYTES) as u16, chunk);
            }
        }
        record(&mut text, '9', self.entry, &[]);
        text
    }

    /// Each source line after its address, bytes and cycles.
    pub fn listing(&self) -> String {
        let mut text = String::new();
        for (source, line) in self.source.lines().zip(&self.lines) {
            let address = line
                .address
                .map(|at| format!("{at:04X}"))
                .unwrap_or_default();
            let cycles = line
                .cycles
                .map(|count| count.to_string())
                .unwrap_or_default();
            let mut rows = line.bytes.chunks(6).map(hex);
            let first = rows.next().unwrap_or_default();
            let row = format!("{address:4} {first:12} {cycles:>2}  {source}");
            let _ = writeln!(text, "{}", row.trim_end());
            for row in rows {
                let _ = writeln!(text, "     {row}");
            }
        }
        text
    }

    /// Every symbol after its value, in order of value.
    pub fn symbol_table(&self) -> String {
        let mut symbols: Vec<_> = self.symbols.iter().collect();
        symbols.sort_by_key(|&(_, value)| value);
        symbols
            .iter()
            .map(|(name, value)| format!("${value:04X}  {name}\n"))
            .collect()
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

fn record(text: &mut String, kind: char, address: u16, data: &[u8]) {
    let bytes = [&[data.len() as u8 + 3], &address.to_be_bytes()[..], data].concat();
    let sum = bytes.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    let _ = writeln!(text, "S{kind}{}{:02X}", hex(&bytes), !sum);
}
