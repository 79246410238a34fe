//! Why a character-string is not a picture.

use std::fmt;

/// A fault in a picture, and where it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PictureError {
    offset: usize,
    message: &'static str,
}

impl PictureError {
    pub(super) const fn new(offset: usize, message: &'static str) -> Self {
        Self { offset, message }
    }

    /// The byte offset of the symbol at fault; zero if the fault is in the whole.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The rule that is broken.
    pub const fn message(&self) -> &'static str {
        self.message
    }
}

impl fmt::Display for PictureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl std::error::Error for PictureError {}
