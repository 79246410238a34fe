//! Labels, shared constants and variables.
//!
//! A label made from a COBOL name is in capitals, after at most a short prefix in lower case. Every
//! label of the runtime starts with a capital and goes on in lower case, so none can clash.

use std::collections::{HashMap, HashSet};

use super::code::line;

/// The directives that store `bytes`.
pub fn directives(bytes: &[u8]) -> String {
    let is_text = |byte: &u8| (b' '..=b'~').contains(byte) && *byte != b'"';
    let mut text = String::new();
    for run in bytes.chunk_by(|left, right| is_text(left) == is_text(right)) {
        if is_text(&run[0]) {
            for part in run.chunks(56) {
                text += &line("", "FCC", &format!("\"{}\"", String::from_utf8_lossy(part)));
            }
        } else {
            for part in run.chunks(14) {
                let items: Vec<_> = part.iter().map(|byte| format!("${byte:02X}")).collect();
                text += &line("", "FCB", &items.join(","));
            }
        }
    }
    text
}

pub fn words(items: &str) -> String {
    line("", "FDB", items)
}

pub fn bytes(items: &str) -> String {
    line("", "FCB", items)
}

/// Puts `label` on the first of `lines`, or above them if it is long.
pub fn labelled(label: &str, lines: &str) -> String {
    match lines.get(..16) {
        Some(margin) if label.len() < 16 && margin.trim().is_empty() => {
            format!("{label:<16}{}", &lines[16..])
        }
        _ => format!("{label}\n{lines}"),
    }
}

#[derive(Default)]
pub struct Pool {
    taken: HashSet<String>,
    counts: HashMap<String, usize>,
    known: HashMap<String, String>,
    pub constants: String,
    pub variables: String,
}

impl Pool {
    /// A new label from a prefix and a COBOL name, which may be empty.
    pub fn label(&mut self, prefix: &str, name: &str) -> String {
        let word = name.chars().map(|c| {
            if c.is_ascii_alphanumeric() {
                c.to_ascii_uppercase()
            } else {
                '_'
            }
        });
        let word: String = word.take(40).collect();
        let stem = match (prefix, word.as_str()) {
            ("", "" | "A" | "B" | "X") => format!("n_{word}"),
            ("", _) if !word.starts_with(|c: char| c.is_ascii_alphabetic()) => format!("n_{word}"),
            ("", _) | (_, "") => format!("{prefix}{word}"),
            _ => format!("{prefix}_{word}"),
        };
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let label = match (*count, word.is_empty()) {
                (count, true) => format!("{stem}{count}"),
                (1, false) => stem.clone(),
                (count, false) => format!("{stem}_{count}"),
            };
            if self.taken.insert(label.clone()) {
                return label;
            }
        }
    }

    /// The label of a constant made of these directives.
    pub fn constant(&mut self, prefix: &str, name: &str, lines: String) -> String {
        if let Some(label) = self.known.get(&lines) {
            return label.clone();
        }
        let label = self.label(prefix, name);
        self.constants += &labelled(&label, &lines);
        self.known.insert(lines, label.clone());
        label
    }

    pub fn text(&mut self, text: &[u8]) -> String {
        self.constant("text", "", directives(text))
    }

    /// Text that ends in a zero byte.
    pub fn string(&mut self, text: &str) -> String {
        self.text(&[super::code::printable(text).as_bytes(), b"\0"].concat())
    }

    /// A new variable, which starts as zeros.
    pub fn variable(&mut self, prefix: &str, name: &str, size: u32) -> String {
        let label = self.label(prefix, name);
        self.variables += &line(&label, "RMB", &size.to_string());
        label
    }

    /// The variable that has exactly this label, made on first use. `skip` bytes of it lie before
    /// the label.
    pub fn shared(&mut self, label: String, skip: u32, size: u32) -> String {
        if self.taken.insert(label.clone()) {
            if skip > 0 {
                self.variables += &line("", "RMB", &skip.to_string());
            }
            self.variables += &line(&label, "RMB", &size.to_string());
        }
        label
    }
}
