//! Reads one file as text words: joins continuation lines, and sets comments and directives apart.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::Preprocessor;
use super::directive::Conditional;
use super::word::{Place, Word, WordKind, split_words};
use crate::source::{Layout, Line, LineKind, Scan, Spaces, starts_with_word};
use crate::{Diagnostic, FileId, Format, Span, limits};

/// The paragraphs of the Identification Division that hold free text.
pub(crate) const COMMENT_PARAGRAPHS: [&str; 7] = [
    "AUTHOR",
    "INSTALLATION",
    "DATE-WRITTEN",
    "DATE-COMPILED",
    "DATE-MODIFIED",
    "SECURITY",
    "REMARKS",
];

pub(super) struct Reader {
    pub(super) layout: Layout,
    /// The `>>IF` directives that are open.
    pub(super) conditionals: Vec<Conditional>,
    file: FileId,
    text: Arc<[u8]>,
    /// The offset of the next line.
    next: usize,
    /// That line and its end, if it has been split already.
    ahead: Option<(Line, usize)>,
    words: VecDeque<Word>,
    /// Within a comment entry, the indent of its paragraph name.
    comment_entry: Option<usize>,
    /// A line joined with its continuations.
    joined: Vec<u8>,
    /// For each piece of `joined`, its offset there and its place in the file.
    pieces: Vec<(usize, Range<usize>)>,
}

impl Reader {
    pub(super) fn new(file: FileId, text: Arc<[u8]>, layout: Layout) -> Self {
        Self {
            layout,
            conditionals: Vec::new(),
            file,
            text,
            next: 0,
            ahead: None,
            words: VecDeque::new(),
            comment_entry: None,
            joined: Vec::new(),
            pieces: Vec::new(),
        }
    }

    pub(super) fn next(&mut self, pp: &mut Preprocessor<'_>) -> Option<Word> {
        while self.words.is_empty() && self.next < self.text.len() && !pp.findings.is_stopped() {
            let start = self.next;
            self.read_line(pp);
            pp.spend(self.words.len(), 0, self.span(start..start));
        }
        if pp.findings.is_stopped() {
            self.words.clear();
        }
        self.words.pop_front()
    }

    /// The next word that is not a comment.
    pub(super) fn next_code(&mut self, pp: &mut Preprocessor<'_>) -> Option<Word> {
        std::iter::from_fn(|| self.next(pp)).find(|word| word.kind != WordKind::Comment)
    }

    pub(super) fn put_back(&mut self, word: Word) {
        self.words.push_front(word);
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span {
            file: self.file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// The line that starts at `start`, with its text as a range of the file, and where it ends.
    fn line_at(&self, start: usize) -> (Line, usize) {
        let end = memchr::memchr(b'\n', &self.text[start..])
            .map_or(self.text.len(), |length| start + length);
        let mut line = self.layout.split(&self.text[start..end]);
        line.text = start + line.text.start..start + line.text.end;
        (line, end)
    }

    fn read_line(&mut self, pp: &mut Preprocessor<'_>) {
        let start = self.next;
        let (line, end) = self.ahead.take().unwrap_or_else(|| self.line_at(start));
        self.next = end + 1;
        if line.kind == LineKind::Directive {
            let text = self.text[line.text.clone()].to_vec();
            return pp.directive(&text, self.span(line.text), self);
        }
        if line.kind == LineKind::Blank
            || self.conditionals.last().is_some_and(|it| !it.is_active())
        {
            return;
        }
        if line.kind == LineKind::Comment {
            return self.comment(line.text, true, pp);
        }
        if !pp.has_begun && self.option_line(start..end, &line, pp) {
            return;
        }
        if self.is_comment_entry(&line, pp) {
            return self.comment(line.text, true, pp);
        }
        let first = self.span(line.text.start..line.text.start + 1);
        match line.kind {
            LineKind::BadIndicator => {
                let error = Diagnostic::error(
                    first,
                    "column 7 of fixed format takes only a space, `*`, `/`, `-` or `D`",
                );
                return pp.findings.report(
                    error.with_hint("if the source is not in fixed format, pass `--format free`"),
                );
            }
            LineKind::EarlyCode => pp
                .findings
                .warning(first, "text starts in column 7, the indicator area"),
            _ => {}
        }
        if !is_listing_control(
            self.text[line.text.clone()]
                .without_indent()
                .without_padding(),
        ) {
            pp.has_begun = true;
            self.code(line, pp);
        }
    }

    /// Takes a CBL or PROCESS line, which may start in any column.
    fn option_line(&self, whole: Range<usize>, line: &Line, pp: &mut Preprocessor<'_>) -> bool {
        [whole.start..line.text.end, line.text.clone()]
            .into_iter()
            .any(|range| {
                let text = self.text[range.clone()].without_indent();
                let verb = ["CBL", "PROCESS"]
                    .into_iter()
                    .find(|verb| starts_with_word(text, verb));
                verb.map(|verb| pp.option_line(&text[verb.len()..], self.span(range)))
                    .is_some()
            })
    }

    fn comment(&mut self, range: Range<usize>, starts_line: bool, pp: &mut Preprocessor<'_>) {
        let text = pp
            .symbols
            .intern_exact(self.text[range.clone()].without_padding());
        let place = Place {
            starts_line,
            ..Place::default()
        };
        self.words.push_back(Word {
            kind: WordKind::Comment,
            text,
            span: self.span(range),
            place,
        });
    }

    /// Whether the line is part of AUTHOR or its kin, whose text lasts until the next header.
    fn is_comment_entry(&mut self, line: &Line, pp: &Preprocessor<'_>) -> bool {
        if !pp.in_identification {
            return false;
        }
        let text = self.text[line.text.clone()].without_indent();
        let indent = line.text.len() - text.len();
        if let Some(own_indent) = self.comment_entry {
            let may_be_header = self.layout.format != Format::Fixed || indent <= own_indent.max(3);
            if !(may_be_header && is_header(text)) {
                return true;
            }
        }
        self.comment_entry = COMMENT_PARAGRAPHS
            .iter()
            .any(|name| starts_with_word(text, name))
            .then_some(indent);
        self.comment_entry.is_some()
    }

    /// Splits a line and its continuations into words.
    fn code(&mut self, mut line: Line, pp: &mut Preprocessor<'_>) {
        let indent = line.text.len() - self.text[line.text.clone()].without_indent().len();
        let place = Place {
            starts_line: true,
            in_area_a: self.layout.format == Format::Fixed && indent < 4,
            on_debugging_line: line.kind == LineKind::Debugging,
            ..Place::default()
        };
        line.text.start += indent;
        self.joined.clear();
        self.pieces.clear();
        let mut comments = Vec::new();
        let mut open = None;
        loop {
            let scan = Scan::of(&self.text[line.text.clone()], open);
            if let Some(at) = scan.comment {
                comments.push((
                    line.text.start + at + 2..line.text.end + line.overhang,
                    false,
                ));
                line.text.end = line.text.start + at;
            }
            self.pieces.push((self.joined.len(), line.text.clone()));
            self.joined.extend(&self.text[line.text.clone()]);
            if scan.open.is_none() {
                self.joined.truncate(self.joined.without_padding().len());
            }
            let floating =
                scan.open.is_none() && matches!(self.joined[..], [.., b'"' | b'\'', b'-']);
            let Some(mut next) = self.continuation(floating, &mut comments) else {
                break;
            };
            open = self.join(scan.open, floating, line.padding, &mut next);
            line = next;
        }
        let (pieces, file) = (&self.pieces, self.file);
        let offset = |at: usize, is_end: bool| {
            let index =
                pieces[1..].partition_point(|(start, _)| *start + usize::from(is_end) <= at);
            let (start, range) = &pieces[index];
            (range.start + at - start).min(range.end) as u32
        };
        let span = |start, end| Span {
            file,
            start: offset(start, false),
            end: offset(end, true),
        };
        split_words(&self.joined, place, pp.symbols, span, |word| {
            if self.words.len() <= limits::EXPANDED_WORDS {
                self.words.push_back(word);
            }
        });
        for (range, starts_line) in comments {
            self.comment(range, starts_line, pp);
        }
    }

    /// Takes the next line of code if it continues this one, with the comments before it.
    fn continuation(
        &mut self,
        floating: bool,
        comments: &mut Vec<(Range<usize>, bool)>,
    ) -> Option<Line> {
        let known = comments.len();
        let (mut start, mut is_first) = (self.next, true);
        while start < self.text.len() {
            let (line, end) = self.line_at(start);
            start = end + 1;
            match line.kind {
                LineKind::Blank => {}
                LineKind::Comment => comments.push((line.text, true)),
                kind if kind == LineKind::Continuation || (floating && kind == LineKind::Code) => {
                    self.next = start;
                    return Some(line);
                }
                _ => {
                    self.ahead = is_first.then_some((line, end));
                    break;
                }
            }
            is_first = false;
        }
        comments.truncate(known);
        None
    }

    /// Readies `joined` and `next` for joining, and returns the quote of the literal that spans them.
    fn join(
        &mut self,
        open: Option<u8>,
        floating: bool,
        padding: usize,
        next: &mut Line,
    ) -> Option<u8> {
        let text = self.text[next.text.clone()].without_indent();
        next.text.start = next.text.end - text.len();
        let quote = text.first().copied().filter(|byte| b"\"'".contains(byte));
        if open.is_some() {
            self.joined.resize(self.joined.len() + padding, b' ');
            next.text.start += usize::from(quote == open);
            return open;
        }
        let quote = quote?;
        if floating && self.joined.ends_with(&[quote, b'-']) {
            self.joined.truncate(self.joined.len() - 2);
            next.text.start += 1;
            return Some(quote);
        }
        if self.joined.last() == Some(&quote) {
            if text.get(1) == Some(&quote) {
                // The line end fell between the two halves of a doubled quote.
                next.text.start += 1;
            } else {
                self.joined.push(b' ');
            }
        }
        None
    }
}

/// Whether the text starts something that may follow a comment entry.
fn is_header(text: &[u8]) -> bool {
    let second = text
        .splitn(2, u8::is_ascii_whitespace)
        .nth(1)
        .unwrap_or_default()
        .without_indent();
    let starts = |words: &[&str]| words.iter().any(|word| starts_with_word(text, word));
    starts(&COMMENT_PARAGRAPHS)
        || starts(&["PROGRAM-ID", "FUNCTION-ID"])
        || (starts(&["COPY", "REPLACE"])
            && (second.contains(&b'=')
                || second.without_padding().split(|&byte| byte == b' ').count() == 1))
        || (starts(&["IDENTIFICATION", "ID", "ENVIRONMENT", "DATA", "PROCEDURE"])
            && (second.is_empty() || starts_with_word(second, "DIVISION")))
        || (starts(&[
            "CONFIGURATION",
            "INPUT-OUTPUT",
            "FILE",
            "WORKING-STORAGE",
            "LINKAGE",
        ]) && starts_with_word(second, "SECTION"))
        || (starts(&["END"]) && starts_with_word(second, "PROGRAM"))
}

/// Whether the line only controls IBM's listing.
fn is_listing_control(text: &[u8]) -> bool {
    let text = text.strip_suffix(b".").unwrap_or(text);
    ["EJECT", "SKIP1", "SKIP2", "SKIP3"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}
