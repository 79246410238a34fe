//! Rust source as lines, not yet indented or broken to fit.
//!
//! Expressions are put together as tokens, and become text as soon as their statement is whole.

use crate::comment::{comment_lines, plain_text};
use crate::tokens::{Ident, Tokens};
use crate::typeset::typeset;

/// What a pair of braces, or a file, holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Body {
    Items,
    Methods,
    Statements,
    Fields,
    Initializers,
    Arms,
}

/// What a line is. Code that starts with `}` also closes a body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Code,
    /// Code that holds a `match` or a block of statements, which never stays on one line.
    Dense,
    /// Code that ends with `{`.
    Open(Body),
    Comment,
    /// Not for the file, but a row of the table from Rust lines to COBOL lines.
    Origin,
}

/// Each line is stored after one byte, its role's place here.
const ROLES: [Role; 9] = [
    Role::Code,
    Role::Dense,
    Role::Comment,
    Role::Origin,
    Role::Open(Body::Methods),
    Role::Open(Body::Statements),
    Role::Open(Body::Fields),
    Role::Open(Body::Initializers),
    Role::Open(Body::Arms),
];

const LINE_ROOM: usize = 96;

/// The widest fields of a struct literal that stays on one line.
const SHORT_LITERAL: usize = 80;

/// Lines. Users' text comes in only as an escaped literal, a checked name or a one-line comment.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Source(String);

/// A piece of a line: the emitter's own words, a name, a size or tokens.
pub trait Part {
    fn write_to(self, line: &mut Line);
}

impl Part for &'static str {
    fn write_to(self, line: &mut Line) {
        line.source.0.push_str(self);
    }
}

impl Part for &Ident {
    fn write_to(self, line: &mut Line) {
        line.source.0.push_str(self);
    }
}

impl Part for u32 {
    fn write_to(self, line: &mut Line) {
        line.source.0.push_str(itoa::Buffer::new().format(self));
    }
}

impl Part for Tokens {
    fn write_to(self, line: &mut Line) {
        line.is_dense |= typeset(&self, &mut line.source.0);
    }
}

impl<P: Part> Part for Option<P> {
    fn write_to(self, line: &mut Line) {
        self.into_iter().for_each(|part| part.write_to(line));
    }
}

/// A line of code being written.
#[must_use = "a line must be ended"]
pub struct Line<'a> {
    source: &'a mut Source,
    start: usize,
    is_dense: bool,
}

impl Line<'_> {
    pub fn put(mut self, part: impl Part) -> Self {
        part.write_to(&mut self);
        self
    }

    /// Ends the line with this part.
    pub fn end(self, part: impl Part) {
        let mut line = self.put(part);
        line.finish(if line.is_dense {
            Role::Dense
        } else {
            Role::Code
        });
    }

    fn finish(&mut self, role: Role) {
        if role != Role::Code {
            let (text, at) = (&mut self.source.0, self.start);
            text.replace_range(at..=at, tag(role).encode_utf8(&mut [0; 4]));
        }
        self.source.0.push('\n');
    }

    /// Adds `{ body }`, and goes on after the closing brace.
    pub fn braces(self, kind: Body, body: &Source) -> Self {
        if body.is_empty() {
            return self.put(" {}");
        }
        let mut line = self.put(" {");
        line.finish(Role::Open(kind));
        line.source.append(body);
        line.source.line().put("}")
    }

    /// Adds `{ body }` and ends the line.
    pub fn block(self, kind: Body, body: &Source) {
        self.braces(kind, body).end("");
    }

    /// Adds the braces of a struct literal, on this line if the fields are short.
    pub fn initializers(mut self, fields: &Source) -> Self {
        // On one line each field gains a space, where it had a tag and a line's end.
        let width = fields.0.len() - fields.lines().take(SHORT_LITERAL).count();
        if fields.is_empty() || width > SHORT_LITERAL + 2 {
            return self.braces(Body::Initializers, fields);
        }
        self = self.put(" {");
        fields
            .lines()
            .for_each(|(_, field)| self.source.0.extend([" ", field]));
        self.source.0.pop();
        self.put(" }")
    }

    /// Goes on with the code of a one-line statement, without its semicolon.
    pub fn expression(self, statement: &Source) -> Self {
        let text = statement.only_line().unwrap_or_default();
        self.source.0.push_str(text.trim_end_matches(';'));
        self
    }
}

fn tag(role: Role) -> char {
    let place = ROLES.iter().position(|known| *known == role);
    char::from(b'a' + place.unwrap_or(0) as u8)
}

impl Source {
    /// A single line of code.
    pub fn of(part: impl Part) -> Self {
        let mut source = Self::default();
        source.code(part);
        source
    }

    pub fn with_room_for(lines: usize) -> Self {
        Self(String::with_capacity((lines + 1) * LINE_ROOM))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Starts a line, with room for a usual one.
    fn start(&mut self, role: Role) {
        self.0.reserve(LINE_ROOM);
        self.0.push(tag(role));
    }

    pub fn line(&mut self) -> Line<'_> {
        let start = self.0.len();
        self.start(Role::Code);
        Line {
            source: self,
            start,
            is_dense: false,
        }
    }

    pub fn code(&mut self, part: impl Part) {
        self.line().end(part);
    }

    pub fn append(&mut self, other: &Self) {
        self.0.push_str(&other.0);
    }

    fn text(&mut self, role: Role, mark: &str, text: &str) {
        self.start(role);
        self.0.push_str(mark);
        self.0.push_str(text);
        self.0.push('\n');
    }

    /// A one-line doc comment. Only the emitter's own words may stand outside backticks.
    pub fn doc(&mut self, text: &str) {
        self.text(Role::Code, "/// ", &plain_text(text));
    }

    /// The same, about the file.
    pub fn module_doc(&mut self, text: &str) {
        self.text(Role::Code, "//! ", &plain_text(text));
    }

    /// A COBOL comment.
    pub fn comment(&mut self, lines: &[String]) {
        for line in comment_lines(lines) {
            let mark = if line.is_empty() { "//" } else { "// " };
            self.text(Role::Comment, mark, &line);
        }
    }

    /// The COBOL place of the code from here on.
    pub fn origin(&mut self, origin: Option<&Origin>) {
        if let Some(Origin(row)) = origin {
            self.text(Role::Origin, "", row);
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = (Role, &str)> {
        let mut start = 0;
        memchr::memchr_iter(b'\n', self.0.as_bytes()).map(move |end| {
            let line = &self.0[std::mem::replace(&mut start, end + 1)..end];
            let place = line.as_bytes()[0] - b'a';
            (ROLES[usize::from(place)], &line[1..])
        })
    }

    /// The text, if it is all one line of plain code.
    pub fn only_line(&self) -> Option<&str> {
        let mut lines = self.lines();
        match (lines.next(), lines.next()) {
            (Some((Role::Code, text)), None) => Some(text),
            _ => None,
        }
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }
}

/// A COBOL file and line, and the items there that a fault may be about, with tabs between.
#[derive(Debug, Clone)]
pub struct Origin(String);

impl Origin {
    /// Each of `items` is an extent, a Rust name and a COBOL name.
    pub fn new(file: &str, line: u32, items: &[String]) -> Self {
        let mut row = format!("{}\t{line}", plain_text(file));
        for item in items {
            row.extend(["\t", &plain_text(item)]);
        }
        Self(row)
    }
}
