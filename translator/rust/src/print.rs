//! Prints a file: indents its lines, fits and parts them, and notes where each came from.

use std::fmt::Write;

use cobol_rt::CodeDigest;

use crate::fit::{WIDTH, fit};
use crate::source::{Body, Role, Source};

/// A formatted file, and its checksum and rows in the line table.
pub struct Printed {
    pub text: String,
    pub checksum: u64,
    pub rows: String,
}

pub fn print(source: &Source) -> Printed {
    let mut layout = Layout::default();
    layout.text.reserve(source.size() * 5 / 4);
    let mut open: Vec<Body> = Vec::new();
    for (role, text) in source.lines() {
        match role {
            Role::Comment => layout.comment(4 * open.len(), text),
            Role::Origin => layout.origin(text),
            Role::Code | Role::Dense | Role::Open(_) => {
                open.pop_if(|_| text.starts_with('}'));
                let (indent, within) = (4 * open.len(), *open.last().unwrap_or(&Body::Items));

                let is_long = indent + text.len() > WIDTH && !text.starts_with("//");
                match (is_long || role == Role::Dense).then(|| fit(text, role, within, indent)) {
                    Some(Some(lines)) => lines.iter().for_each(|line| layout.code(line.0, &line.1)),
                    _ => layout.code(indent, text),
                }
                if let Role::Open(body) = role {
                    open.push(body);
                }
            }
        }
    }
    Printed {
        text: layout.text,
        checksum: layout.code.checksum,
        rows: layout.rows,
    }
}

/// The one-line items that stand together without blank lines.
#[derive(Clone, Copy, PartialEq)]
enum Run {
    Modules,
    Imports,
    Aliases,
}

/// The line before.
#[derive(Clone, Copy, PartialEq, Default)]
enum Previous {
    /// Nothing that the next line could be parted from.
    #[default]
    Open,
    ModuleDoc,
    /// The comment that follows a module's documentation.
    Heading,
    Member(Run),
    /// The end of an item or a statement, at this indentation.
    Statement(usize),
    /// The end of a field or an arm, at this indentation.
    Element(usize),
}

#[derive(Default)]
struct Layout<'a> {
    text: String,
    code: CodeDigest,
    previous: Previous,
    rows: String,
    file: &'a str,
}

impl<'a> Layout<'a> {
    fn write(&mut self, apart: bool, indent: usize, text: &str) {
        if apart {
            self.text.push('\n');
        }
        (0..indent / 4).for_each(|_| self.text.push_str("    "));
        self.text.push_str(text);
        self.text.push('\n');
    }

    fn comment(&mut self, indent: usize, text: &str) {
        let (apart, now) = match self.previous {
            Previous::ModuleDoc => (true, Previous::Heading),
            Previous::Open | Previous::Heading => (false, self.previous),
            Previous::Member(_) => (true, Previous::Open),
            Previous::Statement(depth) | Previous::Element(depth) => {
                (depth == indent, Previous::Open)
            }
        };
        self.write(apart, indent, text);
        self.previous = now;
    }

    fn code(&mut self, indent: usize, text: &str) {
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| text.starts_with(prefix));
        let now = match (indent, text.as_bytes().last()) {
            (0, _) if starts(&["//!"]) => Previous::ModuleDoc,
            _ if starts(&["//"]) => Previous::Open,
            (0, Some(b';')) if starts(&["mod ", "pub mod "]) => Previous::Member(Run::Modules),
            (0, Some(b';')) if starts(&["use ", "pub use "]) => Previous::Member(Run::Imports),
            (0, Some(b';')) if starts(&["pub type "]) => Previous::Member(Run::Aliases),
            (_, Some(b';' | b'}')) => Previous::Statement(indent),
            (_, Some(b',')) => Previous::Element(indent),
            _ => Previous::Open,
        };
        let apart = match (self.previous, indent) {
            (Previous::ModuleDoc | Previous::Heading | Previous::Member(_), _) => {
                self.previous != now
            }
            (Previous::Statement(0), 0) => !starts(&["const _"]),
            (Previous::Statement(4), 4) => starts(&["///", "#[", "fn ", "pub"]),
            _ => false,
        };
        self.write(apart, indent, text);
        self.code = self.code.and(text);
        self.previous = now;
    }

    fn origin(&mut self, origin: &'a str) {
        let (file, row) = origin.split_once('\t').unwrap_or_default();
        if file != self.file {
            self.file = file;
            let _ = writeln!(self.rows, "cobol\t{file}");
        }
        let _ = writeln!(self.rows, "{}\t{row}", self.code.place);
    }
}
