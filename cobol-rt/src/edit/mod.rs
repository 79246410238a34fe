//! Editing: laying a number or a text out as an edited picture says, and reading a number back.
//!
//! [`picture!`](crate::picture!) names a field type for a picture known at compile time;
//! [`Editor`] does the same work for one known only at run time.
//!
//! A number is cut to the picture's digits before it is edited, and zero has no sign.

mod field;
mod layout;
#[doc(hidden)]
pub mod packing;
mod template;
#[cfg(test)]
mod tests;

use crate::picture::Picture;
pub use field::Edited;
use layout::Layout;

/// Edits numbers by a picture chosen at run time.
///
/// ```
/// use cobol_rt::edit::Editor;
///
/// let editor = Editor::new(&"$$,$$9.99CR".parse()?);
/// let mut shown = [0; 11];
/// editor.edit(-12_345, &mut shown);
/// assert_eq!(&shown, b"  $123.45CR");
/// assert_eq!(editor.de_edit(&shown), -12_345);
/// # Ok::<(), cobol_rt::picture::PictureError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Editor {
    picture: Picture,
    layout: Layout,
}

impl Editor {
    /// An editor for a numeric-edited or numeric picture.
    pub const fn new(picture: &Picture) -> Self {
        Self {
            picture: *picture,
            layout: Layout::new(picture),
        }
    }

    /// Edits `units`, a number at the picture's scale, into `out`.
    ///
    /// # Panics
    ///
    /// If `out` is shorter than the picture's size.
    pub fn edit(&self, units: i128, out: &mut [u8]) {
        let out = &mut out[..self.picture.size()];
        template::write(&self.picture, out);
        self.layout
            .place(units % 10i128.pow(self.picture.digits()), out);
    }

    /// The number that `edited` shows, at the picture's scale.
    pub fn de_edit(&self, edited: &[u8]) -> i128 {
        self.layout.read(edited)
    }
}

/// Moves `text` into `out` as an alphanumeric-edited picture says: from the left, space filled,
/// around the inserted characters.
pub fn edit_text(picture: &Picture, text: &[u8], out: &mut [u8]) {
    insert(picture, text, false, out);
}

fn insert(picture: &Picture, text: &[u8], repeats: bool, out: &mut [u8]) {
    let length = if repeats { out.len() } else { text.len() };
    let mut text = text.iter().copied().cycle().take(length);
    for (place, symbol) in out.iter_mut().zip(picture.symbols()) {
        *place = symbol
            .insertion(picture.options())
            .or_else(|| text.next())
            .unwrap_or(b' ');
    }
}
