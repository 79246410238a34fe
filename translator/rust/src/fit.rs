//! Breaks a line that is too long.
//!
//! Most such lines are one assignment or one call, and have one evident place to break. Only the
//! rest pay for a syntax tree and `prettyplease`.

use crate::reflow::{Line, reflow};
use crate::source::Body;

pub const WIDTH: usize = 100;

/// The place and byte of everything in a line that is outside brackets and literals, and of each
/// opening bracket there.
fn outermost(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        match (quote, byte) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) => quote = (byte != open).then_some(open),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                depth += 1;
                return depth == 1;
            }
            (None, b')' | b']' | b'}') => depth -= 1,
            (None, _) => return depth == 0,
        }
        false
    })
}

/// A statement broken after its `=`, before its one call, or around that call's arguments.
fn plain_break(text: &str, indent: usize) -> Option<Vec<Line>> {
    let lines = |parts: &[&str]| {
        let lines = [indent, indent + 4, indent].into_iter().zip(parts);
        let fits = lines
            .clone()
            .all(|(indent, part)| indent + part.len() <= WIDTH);
        fits.then(|| {
            lines
                .map(|(indent, &part)| (indent, part.to_owned()))
                .collect()
        })
    };
    if let Some((at, _)) = outermost(text).find(|&(_, byte)| byte == b'=') {
        return lines(&[&text[..=at], text[at + 1..].trim_start()]);
    }
    // Empty brackets pick a view, and are part of the path.
    let mut rest = outermost(text)
        .map(|(at, _)| at)
        .skip_while(|&at| text.as_bytes()[at] != b'(' || text[at..].starts_with("()"));
    let (open, close) = (rest.next()?, rest.next()? - 1);
    if !matches!(&text[close..], ");" | ")?;") {
        return None;
    }
    let dot = text[..open].rfind('.').filter(|&dot| dot > "self".len());
    let around = || {
        lines(&[
            &text[..=open],
            &format!("{},", &text[open + 1..close]),
            &text[close..],
        ])
    };
    dot.and_then(|dot| lines(&[&text[..dot], &text[dot..]]))
        .or_else(around)
}

/// The lines that `text` becomes in a body of kind `within`. `opens` is the body that it starts.
pub fn fit(text: &str, within: Body, opens: Option<Body>, indent: usize) -> Option<Vec<Line>> {
    if within == Body::Statements
        && text.starts_with("self.")
        && text.ends_with(';')
        && !text.contains("{ ")
        && !text.contains("([")
        && !text.contains("((")
        && let Some(lines) = plain_break(text, indent)
    {
        return Some(lines);
    }
    // Just enough of a file for the line to parse: one line before it for each body around it.
    let around: &[&str] = match within {
        Body::Items => &[],
        Body::Methods => &["impl A {"],
        Body::Fields => &["struct A {"],
        Body::Statements => &["fn a() {"],
        Body::Initializers => &["fn a() {", "A {"],
        Body::Arms => &["fn a() {", "match a {"],
    };
    // The formatter's margin is eleven columns short of ours, so the line stands further left.
    let deeper = match around {
        ["fn a() {", ..] => (indent / 4).saturating_sub(around.len() + 2),
        _ => 0,
    };
    let mut before: Vec<&str> = around.to_vec();
    before.splice(
        around.len().min(1)..around.len().min(1),
        vec!["loop {"; deeper],
    );
    let depth = before.len();
    if text.starts_with('}') {
        before.extend(["if a {", "a();"]);
    }
    let mut after = match opens {
        Some(Body::Statements) => vec!["a();", "a();", "}"],
        Some(Body::Arms) => vec!["a => a,", "}"],
        Some(_) => return None,
        None => Vec::new(),
    };
    after.resize(after.len() + depth, "}");
    let file = [before.concat(), text.to_owned(), after.concat()].join(" ");
    let formatted = prettyplease::unparse(&syn::parse_file(&file).ok()?);
    let shift = indent.saturating_sub(4 * depth);
    let mut lines = reflow(&formatted, shift);
    lines.truncate(lines.len().checked_sub(after.len())?);
    (lines.len() > before.len()).then(|| lines.split_off(before.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(text: &str, within: Body, opens: Option<Body>) -> String {
        let long = text.replace("LONG", &"x".repeat(45));
        let lines = fit(&long, within, opens, 8).unwrap().into_iter();
        let text: String = lines
            .map(|(indent, text)| format!("{:indent$}{text}\n", ""))
            .collect();
        text.replace(&"x".repeat(45), "LONG")
    }

    #[test]
    fn a_head_is_broken_without_its_body() {
        assert_eq!(
            fitted(
                "} else if LONG == 1 && LONG == 2 {",
                Body::Statements,
                Some(Body::Statements)
            ),
            "        } else if LONG == 1\n            && LONG == 2\n        {\n"
        );
    }

    #[test]
    fn a_plain_statement_breaks_at_its_outermost_place() {
        for lines in [
            "        self.a[i].LONG +=\n            self.b.LONG;\n",
            "        self.view().LONG\n            .set(\"LONG = \\\"(\");\n",
            "        self.a.set(\n            self.LONG + self.abcdefghijklmnopqrstuvwxyz_0,\n        );\n",
        ] {
            let line = lines
                .trim()
                .replace("=\n            ", "= ")
                .replace(",\n        ", "")
                .replace("\n            ", "");
            assert_eq!(fitted(&line, Body::Statements, None), lines);
        }
    }

    #[test]
    fn a_closure_that_ends_a_call_starts_on_its_line() {
        assert_eq!(
            fitted(
                "let found = self.ix.search(9, |ix| self.LONG[ix].LONG.compare(1));",
                Body::Statements,
                None
            )
            .lines()
            .next(),
            Some("        let found = self.ix.search(9, |ix| {")
        );
    }
}
