//! The PICTURE parser: a valid picture prints as itself, and edits any value.
#![no_main]

use cobol_rt::edit::{Editor, edit_text};
use cobol_rt::picture::{Category, Options, Picture};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [flags, text @ ..] = input else { return };
    let Ok(text) = str::from_utf8(text) else {
        return;
    };
    let options = Options {
        currency: if flags & 1 == 0 { b'$' } else { b'W' },
        decimal_comma: flags & 2 != 0,
        blank_when_zero: flags & 4 != 0,
    };
    let picture = match Picture::parse_with(text, options) {
        Ok(picture) => picture,
        Err(error) => return assert!(error.offset() <= text.len()),
    };
    assert_eq!(
        Picture::parse_with(&picture.to_string(), options).ok(),
        Some(picture)
    );
    if picture.size() > 4096 {
        return;
    }
    let mut edited = vec![0; picture.size()];
    match picture.category() {
        Category::NumericEdited => {
            let editor = Editor::new(&picture);
            for units in [0, 1, -i128::from(*flags), i128::MAX] {
                editor.edit(units, &mut edited);
                let kept = units % 10_i128.pow(picture.digits());
                assert_eq!(
                    editor.de_edit(&edited),
                    if picture.is_signed() {
                        kept
                    } else {
                        kept.abs()
                    }
                );
            }
        }
        Category::AlphanumericEdited => edit_text(&picture, input, &mut edited),
        _ => {}
    }
});
