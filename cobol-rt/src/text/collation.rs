//! Comparison under a collating sequence other than the native one.

use std::cmp::Ordering;

use super::{TextSource, compare_padded};

/// An ALPHABET: each byte's place in the order.
#[derive(Debug, Clone)]
pub struct Collation([u8; 256]);

impl Collation {
    /// The order in which byte `n` has the place `weights[n]`.
    pub const fn new(weights: &[u8; 256]) -> Self {
        Self(*weights)
    }

    /// The place of `byte` in the order.
    #[inline]
    pub const fn weight(&self, byte: u8) -> u8 {
        self.0[byte as usize]
    }

    /// Compares, padding the shorter side with spaces.
    pub fn compare<S: TextSource>(&self, left: impl TextSource, right: S) -> Ordering {
        self.compare_bytes(left.bytes(), right.bytes(), S::REPEATS)
    }

    fn compare_bytes(&self, left: &[u8], right: &[u8], repeats: bool) -> Ordering {
        compare_padded(left, right, repeats, |byte| self.weight(byte))
    }
}
