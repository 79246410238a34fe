//! Formats a file, and puts back what a syntax tree cannot hold: comments, blank lines, and the
//! table from Rust lines to COBOL lines. They travel through the formatter as numbered markers.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::names::ident;
use crate::typeset::typeset;

const MARKER: &str = "__note_";

/// A marker: as tokens a statement, or by [`Note::attribute`] an attribute.
#[derive(Debug, Clone, Copy)]
pub struct Note(usize);

/// A COBOL place, and the items there that a fault may be about.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub file: String,
    pub line: u32,
    /// Each as its extent, its Rust name and its COBOL name.
    pub items: Vec<String>,
}

#[derive(Debug, Clone)]
enum Content {
    Comment(Vec<String>),
    Origin(Origin),
    /// An origin that holds from the line that closes the present block.
    AfterBlock(Note),
}

#[derive(Debug, Default)]
pub struct Notes(Vec<Content>);

impl Note {
    pub fn attribute(self) -> TokenStream {
        let text = format!("{MARKER}{}", self.0);
        quote!(#[doc = #text])
    }
}

impl ToTokens for Note {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let marker = ident(&format!("{MARKER}{}", self.0));
        tokens.extend(quote!(#marker;));
    }
}

/// Text that is safe on one line of a comment: no line break, nothing that reorders the line.
pub fn plain_text(text: &str) -> String {
    let is_unsafe = |letter: char| {
        letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|letter| if is_unsafe(letter) { ' ' } else { letter })
        .collect::<String>()
        .trim_end()
        .to_owned()
}

/// A one-line doc comment. Only the emitter's own words may stand outside backticks.
pub fn doc(text: &str) -> TokenStream {
    let text = format!(" {}", plain_text(text));
    quote!(#[doc = #text])
}

/// A user's words, as code in a doc comment.
pub fn code_span(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}

/// The lines of a comment without the rules of stars that frame it, and its common indentation.
fn comment_lines(lines: &[String]) -> Vec<String> {
    let unframed = |line: &String| {
        let line = plain_text(line);
        let inside = line.trim_end_matches('*');
        let inside = if inside.ends_with(' ') || inside.is_empty() {
            inside.trim_end()
        } else {
            &line
        };
        if inside.chars().all(|letter| "*-=_ ".contains(letter)) {
            String::new()
        } else {
            inside.trim_start_matches('*').to_owned()
        }
    };
    let mut lines: Vec<_> = lines
        .iter()
        .map(unframed)
        .skip_while(String::is_empty)
        .collect();
    lines.dedup_by(|left, right| left.is_empty() && right.is_empty());
    lines.pop_if(|last| last.is_empty());
    let margin = lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(|line| line.len() - line.trim_start_matches(' ').len())
        .min()
        .unwrap_or(0);
    lines
        .iter()
        .map(|line| {
            if line.is_empty() {
                "//".to_owned()
            } else {
                format!("// {}", &line[margin..])
            }
        })
        .collect()
}

/// A formatted file, and its rows of the line table.
pub struct Printed {
    pub text: String,
    pub rows: String,
}

impl Notes {
    fn add(&mut self, content: Content) -> Note {
        self.0.push(content);
        Note(self.0.len() - 1)
    }

    pub fn comment(&mut self, lines: Vec<String>) -> Note {
        self.add(Content::Comment(lines))
    }

    /// A `//` comment before an item or a field.
    pub fn comment_attribute(&mut self, lines: &[String]) -> Option<TokenStream> {
        (!lines.is_empty()).then(|| self.comment(lines.to_vec()).attribute())
    }

    pub fn origin(&mut self, origin: Origin) -> Note {
        self.add(Content::Origin(origin))
    }

    pub fn after_block(&mut self, origin: Note) -> Note {
        self.add(Content::AfterBlock(origin))
    }

    fn marked(&self, line: &str) -> Option<&Content> {
        let number = line
            .trim_start_matches('/')
            .strip_prefix(MARKER)?
            .trim_end_matches(';');
        self.0.get(number.parse::<usize>().ok()?)
    }

    /// Formats a file, with the `heading` comment after its module documentation.
    pub fn print(&self, heading: &[String], tokens: TokenStream) -> Printed {
        let (mut layout, mut spaces) = (Layout::default(), String::new());
        let mut heading = Some(comment_lines(heading)).filter(|lines| !lines.is_empty());
        let mut waiting: Vec<(usize, &Origin)> = Vec::new();
        for (indent, text) in &typeset(tokens) {
            if spaces.len() < *indent {
                spaces = " ".repeat(*indent);
            }
            let indent = &spaces[..*indent];
            match self.marked(text) {
                Some(Content::Comment(lines)) => layout.comment(indent, &comment_lines(lines)),
                Some(Content::Origin(origin)) => layout.origin(origin),
                Some(Content::AfterBlock(note)) => {
                    if let Content::Origin(origin) = &self.0[note.0] {
                        waiting.push((indent.len(), origin));
                    }
                }
                None => {
                    if let Some((_, origin)) = waiting.pop_if(|(depth, _)| indent.len() < *depth) {
                        layout.origin(origin);
                    }
                    if let Some(lines) = heading.take_if(|_| !text.starts_with("//!")) {
                        layout.write("", "");
                        lines.iter().for_each(|line| layout.write("", line));
                    }
                    layout.code(indent, text);
                }
            }
        }
        Printed {
            text: layout.text,
            rows: layout.rows,
        }
    }
}

#[derive(Default)]
struct Layout {
    text: String,
    /// How much code has been written, as the line table counts it.
    place: usize,

    /// The last line: its indentation, its last character, and which kind of one-line item it is.
    previous: Option<(usize, char, Option<usize>)>,
    rows: String,
    file: String,
}

impl Layout {
    fn write(&mut self, indent: &str, text: &str) {
        self.text.extend([indent, text, "\n"]);
        self.place += cobol_rt::SourceMap::span_of(text);
    }

    /// Whether the last line ended something at this depth.
    fn follows_sibling(&self, indent: &str) -> bool {
        matches!(self.previous, Some((depth, '}' | ';' | ',', _)) if depth == indent.len())
    }

    fn comment(&mut self, indent: &str, lines: &[String]) {
        if !lines.is_empty() {
            if self.follows_sibling(indent) {
                self.write("", "");
            }
            lines.iter().for_each(|line| self.write(indent, line));
            self.previous = None;
        }
    }

    fn code(&mut self, indent: &str, text: &str) {
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| text.starts_with(prefix));
        let kinds: [&[&str]; 3] = [&["mod ", "pub mod "], &["use ", "pub use "], &["pub type "]];
        let kind = kinds.into_iter().position(starts);
        let apart = match self.previous {
            Some((0, '!', _)) => !starts(&["//!"]),
            Some((_, _, previous @ Some(_))) if previous == kind => false,
            Some((0, ..)) => self.follows_sibling(indent) && !starts(&["}", "const _"]),
            Some((4, '}' | ';', _)) => {
                self.follows_sibling(indent)
                    && starts(&["///", "#[", "fn ", "pub fn ", "pub(super) fn "])
            }
            _ => false,
        };
        if apart {
            self.write("", "");
        }
        self.write(indent, text);
        let last = if starts(&["//!"]) {
            Some('!')
        } else {
            text.chars().next_back().filter(|_| !starts(&["//"]))
        };
        self.previous = last.map(|last| (indent.len(), last, kind));
    }

    fn origin(&mut self, origin: &Origin) {
        if origin.file != self.file {
            self.file.clone_from(&origin.file);
            let _ = writeln!(self.rows, "cobol\t{}", plain_text(&origin.file));
        }
        let _ = write!(self.rows, "{}\t{}", self.place, origin.line);
        self.rows.extend(
            origin
                .items
                .iter()
                .flat_map(|item| ["\t", item])
                .chain(["\n"]),
        );
    }
}
