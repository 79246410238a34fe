//! Decoding, formats, directives, COPY and REPLACE: a source, then copybooks, with `~` between them.
#![no_main]

use cobol2rs_syntax::{CopyRequest, Copybook, Loader, NotFound};

/// The length of a name picks its copybook.
struct Copybooks<'a>(Vec<&'a [u8]>);

impl Loader for Copybooks<'_> {
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        let index = request.name.len() % 4;
        let bytes = self.0.get(index).ok_or_else(NotFound::default)?.to_vec();
        Ok(Copybook {
            name: index.to_string(),
            bytes,
        })
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut files = input.split(|&byte| byte == b'~');
    let source = files.next().unwrap_or_default();
    cobol2rs_fuzz::parse_and_render(source, &mut Copybooks(files.collect()));
});
