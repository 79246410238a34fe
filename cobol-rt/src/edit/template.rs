//! The characters of an edited number that do not depend on its digits.

use crate::picture::{Picture, Symbol};

/// Writes what a positive number looks like, with `0` for every digit and none suppressed.
pub(super) const fn write(picture: &Picture, out: &mut [u8]) {
    let options = picture.options();
    let (mut index, mut at) = (0, 0);
    while let Some(run) = picture.run(index) {
        let character = match run.symbol.insertion(options) {
            Some(inserted) => inserted,
            None => match run.symbol {
                Symbol::Point => options.point(),
                Symbol::Currency => options.currency,
                Symbol::Plus => b'+',
                Symbol::Minus | Symbol::Credit | Symbol::Debit => b' ',
                _ => b'0',
            },
        };
        let end = at + run.count as usize * run.symbol.width();
        while at < end {
            out[at] = character;
            at += 1;
        }
        index += 1;
    }
}
