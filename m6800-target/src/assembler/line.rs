//! Splits a source line into its label, mnemonic and operand fields.

/// The fields of one line, each empty if absent. What follows the operand is a remark.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fields<'a> {
    /// The word in the first column.
    pub label: &'a str,
    /// The instruction or directive.
    pub mnemonic: &'a str,
    /// For `FCC`, the text with both its delimiters.
    pub operand: &'a str,
}

fn word(text: &str) -> (&str, &str) {
    let end = text.find([' ', '\t', ';']).unwrap_or(text.len());
    (&text[..end], text[end..].trim_start_matches([' ', '\t']))
}

impl<'a> Fields<'a> {
    /// Splits `line`. A line that starts with `*` is a comment, and `;` starts a remark.
    pub fn of(line: &'a str) -> Self {
        if line.starts_with('*') {
            return Self::default();
        }
        let (label, rest) = word(line);
        let (mnemonic, rest) = word(rest);
        let operand = match rest.chars().next() {
            Some(delimiter) if mnemonic == "FCC" => {
                let closing = rest.match_indices(delimiter).nth(1);
                closing.map_or(rest, |(at, found)| &rest[..at + found.len()])
            }
            _ => word(rest).0,
        };
        Self {
            label,
            mnemonic,
            operand,
        }
    }

    /// The symbols that the operand mentions.
    pub fn symbols(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let operand = if self.mnemonic == "FCC" {
            ""
        } else {
            self.operand
        };
        operand
            .split(['#', ',', '+', '-', '*', '/'])
            .filter(|word| super::expression::is_symbol(word) && *word != "X")
    }
}
