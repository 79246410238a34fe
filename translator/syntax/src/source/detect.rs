//! Works out a file's format, and whether its text runs past column 72.

use super::Spaces;
use super::line::{
    INDICATOR, Layout, LineKind, MARGIN, Scan, has_identification, is_directive, margin_offset,
    starts_with_keyword, starts_with_word,
};
use crate::Format;

/// So many lines say all there is to say about a format.
const SAMPLE: usize = 1000;

/// Each line, with its offset.
fn all_lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text).chain([text.len()]);
    ends.map(move |end| {
        let offset = std::mem::replace(&mut start, end + 1);
        (offset, &text[offset..end])
    })
}

/// The lines that have text, with their offsets, up to a directive that names the format.
fn undeclared_lines(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let names_format = |text: &[u8]| {
        is_directive(text.without_indent())
            && text
                .windows(6)
                .any(|word| word.eq_ignore_ascii_case(b"SOURCE"))
    };
    all_lines(text)
        .map(|(offset, line)| (offset, line.without_padding()))
        .filter(|(_, line)| !line.is_empty())
        .take_while(move |(_, line)| {
            !names_format(line) && !line.get(INDICATOR..).is_some_and(names_format)
        })
}

/// How many lines make sense in only one kind of format.
#[derive(Default)]
struct Votes {
    lines: usize,
    fixed: usize,
    free: usize,
    terminal: usize,
    /// Lines that start with exactly four digits.
    numbered: usize,
    compact: usize,
    /// Lines whose text runs through column 7.
    unfit: usize,
}

impl Votes {
    fn of(text: &[u8]) -> Self {
        let mut votes = Self::default();
        undeclared_lines(text)
            .take(SAMPLE)
            .for_each(|(_, line)| votes.count(line));
        votes
    }

    fn count(&mut self, line: &[u8]) {
        let text = line.without_indent();
        let indent = line.len() - text.len();
        if is_directive(text) || starts_with_word(text, "CBL") || starts_with_word(text, "PROCESS")
        {
            return;
        }
        self.lines += 1;
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let indicator = line.get(INDICATOR).copied().unwrap_or(b' ');
        if indent == 0 && digits == 4 && line.get(4).is_none_or(|&byte| byte == b' ') {
            self.numbered += 1;
            self.compact += usize::from(
                line.get(5).is_some_and(|&byte| byte != b' ') || !b" */-D".contains(&indicator),
            );
        }
        self.unfit += usize::from(
            !b" */-Dd".contains(&indicator) && !text.starts_with(b"*") && indent != INDICATOR,
        );
        let is_level = (1..=2).contains(&digits)
            && text.get(digits) == Some(&b' ')
            && indent + digits < INDICATOR;
        let is_one_word = !line[indent.min(INDICATOR)..line.len().min(INDICATOR)].contains(&b' ');
        match text {
            _ if indent > INDICATOR => self.fixed += usize::from(has_identification(line)),
            [b'*', b'>', ..] => self.free += usize::from(indent < INDICATOR),
            _ if indent == 0 && line.starts_with(b"*******") => {}
            [b'*' | b'/' | b'\\', ..] | [b'-', b' ' | b'"' | b'\'', ..] if indent == 0 => {
                self.terminal += 1
            }
            _ if line.get(INDICATOR - 1..=INDICATOR) == Some(b" *") => self.fixed += 1,
            _ if digits == 0 && starts_with_keyword(text) => self.free += 1,
            _ if is_level => self.free += 1,
            _ if digits == INDICATOR && indent == 0 && indicator != b'-' => self.fixed += 1,
            _ => match indicator {
                b'*' | b'/' => self.fixed += 1,
                b'-' if line.get(INDICATOR + 1) == Some(&b' ') => self.fixed += 1,
                b' ' if line.len() <= INDICATOR && line.ends_with(b".") => self.free += 1,
                b' ' => {}
                b'D' | b'd' if indent == INDICATOR || !is_one_word => {}
                _ => self.free += 1,
            },
        }
    }
}

/// The format of text whose tabs are expanded; `usual` if the text fits it and shows no other.
pub(crate) fn detect_format(text: &[u8], usual: Format) -> Format {
    let votes = Votes::of(text);
    let has_banner = || {
        memchr::memmem::find(text, b"**").is_some()
            && undeclared_lines(text).any(|(_, line)| line.starts_with(b"**"))
    };
    if votes.numbered * 2 > votes.lines && (votes.compact > 0 || usual == Format::Compact) {
        Format::Compact
    } else if votes.free + votes.terminal > votes.fixed && (votes.unfit > 0 || votes.fixed == 0) {
        let is_terminal = votes.terminal > 0 || usual == Format::Terminal || has_banner();
        if is_terminal {
            Format::Terminal
        } else {
            Format::Free
        }
    } else if votes.fixed > 0 || votes.numbered > 0 || usual == Format::Compact || has_banner() {
        Format::Fixed
    } else {
        usual
    }
}

/// What stands past column 72 in a file of fixed format.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    /// The offset of the first text there that may be code.
    pub(crate) offset: usize,
    /// Whether it is more likely code than not.
    pub(crate) is_code: bool,
}

/// `None` if nothing stands past the margin but the identification of cards.
pub(crate) fn survey_margin(text: &[u8]) -> Option<Margin> {
    // Most files have nothing there, which is quick to see.
    all_lines(text).find(|(_, line)| line.len() > MARGIN)?;
    let layout = Layout {
        format: Format::Fixed,
        wide: false,
    };
    let is_word =
        |byte: Option<&u8>| byte.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let (mut tags, mut cut, mut sentences, mut others, mut first) = (0, 0, 0, 0, None);
    let mut lines = undeclared_lines(text).peekable();
    while let Some((offset, line)) = lines.next() {
        let margin = margin_offset(line);
        if margin == line.len() {
            continue;
        }
        if has_identification(line) {
            tags += 1;
            continue;
        }
        let split = layout.split(line);
        let (code, beyond) = (&line[split.text], &line[margin..]);
        let scan = Scan::of(code, None);
        let is_continued = lines
            .peek()
            .is_some_and(|(_, next)| next.get(INDICATOR) == Some(&b'-'));
        if !matches!(split.kind, LineKind::Code | LineKind::Continuation)
            || scan.comment.is_some()
            || line[margin - 1..].without_indent().starts_with(b"*>")
            || is_continued
        {
            continue;
        }
        first.get_or_insert(offset + line.len() - beyond.without_indent().len());
        if scan.open.is_some() || (is_word(code.last()) && is_word(beyond.first())) {
            cut += 1;
        } else if beyond.ends_with(b".") || beyond.ends_with(b"\"") || beyond.ends_with(b")") {
            sentences += 1;
        } else {
            others += 1;
        }
    }
    let offset = first.filter(|_| tags <= cut + sentences + others)?;
    let looks_free = sentences > 0 || memchr::memmem::find(text, b"*>").is_some();
    let is_code = cut > tags || (looks_free && tags == 0 && Votes::of(text).fixed == 0);
    Some(Margin { offset, is_code })
}
