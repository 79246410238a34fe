//! How a value is written in a JSON object or a CSV row.

/// The column of a relative record's number.
pub const NUMBER: &str = "_number";
/// The column of whatever else a record needs to load back unchanged: `length=N`, and
/// `POSITION:HEX` for bytes that no value stands for.
pub const RAW: &str = "_raw";

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFormat {
    /// JSON Lines: an object for each record
    #[value(alias = "json")]
    Jsonl,
    /// A header, then a row for each record
    Csv,
}

/// A column's name without the differences that people and their tools introduce.
pub fn column_key(name: &str) -> String {
    name.trim().replace(['_', ' '], "-").to_uppercase()
}

/// Whether a spreadsheet could take the text, or the text after some apostrophes, for a formula.
fn is_formula(text: &[u8]) -> bool {
    let first = text.iter().find(|byte| !matches!(byte, b'\'' | b' '));
    matches!(
        first,
        Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r' | b'\n')
    )
}

/// The text of a CSV cell, without the apostrophe that [`TextFormat::text`] may have added.
pub fn unguarded(cell: &str) -> &str {
    let guarded = cell.strip_prefix('\'');
    guarded
        .filter(|it| is_formula(it.as_bytes()))
        .unwrap_or(cell)
}

impl TextFormat {
    /// Appends UTF-8 text as one value.
    pub(super) fn text(self, text: &[u8], out: &mut Vec<u8>) {
        match self {
            Self::Jsonl if text.iter().any(|it| matches!(it, ..b' ' | b'"' | b'\\')) => {
                let _ = serde_json::to_writer(out, &String::from_utf8_lossy(text));
            }
            Self::Jsonl => {
                out.push(b'"');
                out.extend_from_slice(text);
                out.push(b'"');
            }
            Self::Csv => {
                // Some spreadsheets split at semicolons and tabs.
                let quoted = text
                    .iter()
                    .any(|it| matches!(it, ..b' ' | b'"' | b',' | b';'));
                out.extend(quoted.then_some(b'"'));
                out.extend(is_formula(text).then_some(b'\''));
                for part in text.split_inclusive(|&byte| byte == b'"') {
                    out.extend_from_slice(part);
                    out.extend(part.ends_with(b"\"").then_some(b'"'));
                }
                out.extend(quoted.then_some(b'"'));
            }
        }
    }
}
