//! INSPECT CONVERTING and TRANSFORM: a table from each byte to its replacement.

use super::inspect::Replacement;

/// A [`Conversion`] between two string or byte-string literals, made at compile time.
#[macro_export]
macro_rules! conversion {
    ($from:literal, $to:literal) => {
        &const {
            $crate::verbs::Conversion::new(
                $crate::verbs::Literal($from).bytes(),
                $crate::verbs::Literal($to).bytes(),
            )
        }
    };
}

/// Gives `conversion!` the bytes of either kind of literal.
#[doc(hidden)]
pub struct Literal<T: ?Sized + 'static>(pub &'static T);

impl Literal<str> {
    #[doc(hidden)]
    pub const fn bytes(self) -> &'static [u8] {
        self.0.as_bytes()
    }
}

impl<const N: usize> Literal<[u8; N]> {
    #[doc(hidden)]
    pub const fn bytes(self) -> &'static [u8] {
        self.0
    }
}

/// What each byte is converted to.
#[derive(Debug, Clone)]
pub struct Conversion([u8; 256]);

impl Conversion {
    const IDENTITY: [u8; 256] = {
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = byte as u8;
            byte += 1;
        }
        table
    };

    /// Each byte of `from` becomes the one at its first place in `to`, which repeats if short.
    pub const fn new(from: &[u8], to: &[u8]) -> Self {
        let mut table = Self::IDENTITY;
        let mut at = if to.is_empty() { 0 } else { from.len() };
        while at > 0 {
            at -= 1;
            table[from[at] as usize] = to[if at < to.len() { at } else { at % to.len() }];
        }
        Self(table)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(&self, text: &mut [u8]) {
        for byte in text {
            *byte = self.0[usize::from(*byte)];
        }
    }
}

pub(super) fn convert(text: &mut [u8], from: &[u8], to: Replacement<'_>) {
    if to.fits(from.len()) {
        Conversion::new(from, to.text).apply(text);
    }
}
