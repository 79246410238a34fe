//! Breaks a line that is too long: by `breaks` if it is plain, and otherwise by `prettyplease`.

use crate::breaks::plain_break;
use crate::reflow::{Line, reflow};
use crate::source::{Body, Role};

pub const WIDTH: usize = 100;

/// The lines that `text` becomes in a body of kind `within`.
pub fn fit(text: &str, role: Role, within: Body, indent: usize) -> Option<Vec<Line>> {
    if within == Body::Statements
        && role != Role::Dense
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
    let mut after = match role {
        Role::Open(Body::Statements) => vec!["a();", "a();", "}"],
        Role::Open(Body::Arms) => vec!["a => a,", "}"],
        Role::Open(_) => return None,
        _ => Vec::new(),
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

    fn fitted(text: &str, role: Role) -> String {
        let long = text.replace("LONG", &"x".repeat(45));
        let lines = fit(&long, role, Body::Statements, 8).unwrap().into_iter();
        let text: String = lines
            .map(|(indent, text)| format!("{:indent$}{text}\n", ""))
            .collect();
        text.replace(&"x".repeat(45), "LONG")
    }

    #[test]
    fn a_head_is_broken_without_its_body() {
        assert_eq!(
            fitted(
                "} else if let Some(a) = LONG.b(LONG) {",
                Role::Open(Body::Statements)
            ),
            "        } else if let Some(a) = LONG\n            .b(LONG)\n        {\n"
        );
    }

    #[test]
    fn a_closure_that_ends_a_call_starts_on_its_line() {
        assert_eq!(
            fitted(
                "let found = self.ix.search(9, |ix| self.LONG[ix].LONG.compare(1));",
                Role::Code
            )
            .lines()
            .next(),
            Some("        let found = self.ix.search(9, |ix| {")
        );
    }
}
