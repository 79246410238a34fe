//! From a file's bytes to its lines: encodings, and the reference formats.

mod decode;
mod detect;
mod line;
mod spaces;

pub(crate) use decode::{decode, expand_tabs};
pub(crate) use detect::{detect_format, survey_margin};
pub(crate) use line::{Layout, Line, LineKind, Scan, starts_with_word};
pub(crate) use spaces::Spaces;
