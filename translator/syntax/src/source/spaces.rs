//! Trims white space eight columns at a time, as card images are mostly spaces.

const EIGHT: &[u8; 8] = b"        ";

pub(crate) trait Spaces {
    fn without_indent(&self) -> &Self;
    fn without_padding(&self) -> &Self;
}

impl Spaces for [u8] {
    fn without_indent(&self) -> &Self {
        let mut text = self;
        while let Some((EIGHT, rest)) = text.split_first_chunk() {
            text = rest;
        }
        text.trim_ascii_start()
    }

    fn without_padding(&self) -> &Self {
        let mut text = self;
        while let Some((rest, EIGHT)) = text.split_last_chunk() {
            text = rest;
        }
        text.trim_ascii_end()
    }
}
