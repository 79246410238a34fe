//! Places in source text, and the files they belong to.

use std::sync::Arc;

/// One reading of a file. A copybook that is copied twice has two ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`; just `self` if `last` lies elsewhere.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        if last.file == self.file && last.end > self.end {
            Span {
                end: last.end,
                ..self
            }
        } else {
            self
        }
    }
}

/// How a copybook came into a program.
#[derive(Clone, Debug)]
pub struct Inclusion {
    /// The COPY statement.
    pub at: Span,
    /// The text-name as that statement wrote it.
    pub text_name: String,
    /// Whether a REPLACING phrase applied to the text.
    pub replacing: bool,
}

/// A source or a copybook.
#[derive(Debug)]
pub struct SourceFile {
    /// The name that the caller gave it.
    pub name: String,
    /// How it was copied; `None` for a source.
    pub inclusion: Option<Inclusion>,
    text: Arc<[u8]>,
    line_starts: Vec<u32>,
}

impl SourceFile {
    /// The number of lines.
    pub fn line_count(&self) -> usize {
        self.line_starts.len() - usize::from(self.text.last().is_none_or(|&last| last == b'\n'))
    }

    /// The line, counted from 1, that holds `offset`.
    pub(crate) fn line_of(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset and bytes of a line counted from 1, without its line end.
    pub(crate) fn line(&self, number: usize) -> (usize, &[u8]) {
        let start = self.line_starts[number - 1] as usize;
        let end = self
            .line_starts
            .get(number)
            .map_or(self.text.len(), |&next| next as usize - 1);
        (start, &self.text[start..end])
    }
}

/// A span's start as people name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The line, from 1.
    pub line: u32,
    /// The column in bytes, from 1.
    pub column: u32,
}

/// Every file read so far. One map can serve many sources.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds decoded text, whose lines end in a line feed.
    pub fn add(&mut self, name: &str, text: Arc<[u8]>, inclusion: Option<Inclusion>) -> FileId {
        let ends = memchr::memchr_iter(b'\n', &text);
        let line_starts = std::iter::once(0)
            .chain(ends.map(|at| at as u32 + 1))
            .collect();
        self.files.push(SourceFile {
            name: name.to_owned(),
            inclusion,
            text,
            line_starts,
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// The file with this id.
    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// Every file, in the order of reading.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter()
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.file(span.file);
        let line = file.line_of(span.start);
        Location {
            file: &file.name,
            line: line as u32,
            column: span.start - file.line_starts[line - 1] + 1,
        }
    }

    /// The copybook that `span` lies in, if it lies in one.
    pub fn copybook(&self, span: Span) -> Option<&SourceFile> {
        Some(self.file(span.file)).filter(|file| file.inclusion.is_some())
    }

    /// The text under `span`, as it stands in the file: margins and line ends included.
    pub fn text(&self, span: Span) -> String {
        let text = &self.file(span.file).text;
        readable(
            text.get(span.start as usize..span.end as usize)
                .unwrap_or_default(),
        )
    }
}

/// Source bytes as text for people: UTF-8 where they are that, Latin-1 elsewhere.
pub(crate) fn readable(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}
