//! Breaks a long statement or test that is made of operators and calls, much as rustfmt would.
//!
//! COBOL's long names make such lines common, and a syntax tree for each would double the time that
//! translation takes. Only white space and the trailing commas of arguments are added.

use crate::fit::WIDTH;
use crate::reflow::Line;

/// The binary operators, loosest first.
const OPERATORS: [&[&str]; 5] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The places of the outermost brackets of a line, and of its spaces, dots, commas and colons
/// that are in no bracket or literal.
fn outermost(text: &str) -> Vec<usize> {
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    let mut places = Vec::with_capacity(text.len());
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) => quote = (byte != open).then_some(open),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                places.extend((depth == 0).then_some(at));
                depth += 1;
            }
            (None, b')' | b']' | b'}') => {
                depth -= 1;
                places.extend((depth == 0).then_some(at));
            }
            (None, b' ' | b'.' | b',' | b':') if depth == 0 => places.push(at),
            (None, _) => {}
        }
    }
    places
}

/// The operator, or other word, that stands after the space at `at`.
fn word_after(text: &str, at: usize) -> Option<&str> {
    Some(text[at..].strip_prefix(' ')?.split_once(' ')?.0)
}

/// `text` cut before each of `places`, without the spaces there.
fn pieces<'a>(text: &'a str, places: &[usize]) -> impl Iterator<Item = &'a str> {
    let starts = [0].into_iter().chain(places.iter().copied());
    let ends = places.iter().copied().chain([text.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| text[start..end].trim_start())
}

/// The lines of a statement, or of the head of an `if` or a `while`, if it is of this plain kind.
pub fn plain_break(text: &str, indent: usize) -> Option<Vec<Line>> {
    let mut lines = Lines(Vec::new());
    if let Some(head) = text.strip_suffix(" {") {
        let keywords = ["if ", "} else if ", "while "];
        let keyword = keywords.into_iter().find(|it| head.starts_with(it))?;
        let test = Some(&head[keyword.len()..]).filter(|it| !it.starts_with("let "))?;
        lines.expression(indent, keyword, test, "")?;
        lines.one(indent, &["{"])?;
        return Some(lines.0);
    }
    let text = text.strip_suffix(';')?;
    let assigns = |&at: &usize| {
        matches!(
            word_after(text, at),
            Some("=" | "+=" | "-=" | "*=" | "/=" | "|=")
        )
    };
    match outermost(text).into_iter().find(assigns) {
        Some(at) => {
            let (target, value) = text.split_at(at + 2 + word_after(text, at)?.len());
            if indent + 4 + value.len() >= WIDTH
                && lines.expression(indent, target, value, ";").is_some()
            {
                return Some(lines.0);
            }
            lines.0.clear();
            lines.one(indent, &[target.trim_end()])?;
            lines.expression(indent + 4, "", value, ";")?;
        }
        None => lines.expression(indent, "", text, ";")?,
    }
    Some(lines.0)
}

struct Lines(Vec<Line>);

impl Lines {
    /// Adds a line, if it fits.
    fn one(&mut self, indent: usize, parts: &[&str]) -> Option<()> {
        let width: usize = parts.iter().map(|part| part.len()).sum();
        (indent + width <= WIDTH).then(|| self.0.push((indent, parts.concat())))
    }

    /// Adds `text`, on one line or on several, between `before` and `after`.
    fn expression(&mut self, indent: usize, before: &str, text: &str, after: &str) -> Option<()> {
        if self.one(indent, &[before, text, after]).is_some() {
            return Some(());
        }
        let places = outermost(text);
        let is_beyond = |&at: &usize| text[at..].starts_with('{') || text[at..].starts_with(":<");
        if text.starts_with(['|', '[']) || places.iter().any(is_beyond) {
            return None;
        }
        for operators in OPERATORS {
            let is_one =
                |at: &usize| word_after(text, *at).is_some_and(|it| operators.contains(&it));
            let cuts = Vec::from_iter(places.iter().copied().filter(is_one));
            if !cuts.is_empty() {
                return self.operands(indent, before, pieces(text, &cuts).collect(), after);
            }
        }
        self.calls(indent, before, text, &places, after)
    }

    /// Each operand but the first starts with its operator.
    fn operands(
        &mut self,
        indent: usize,
        before: &str,
        operands: Vec<&str>,
        after: &str,
    ) -> Option<()> {
        self.expression(indent, before, operands[0], "")?;
        for (place, piece) in operands.iter().enumerate().skip(1) {
            let (operator, operand) = piece.split_at(piece.find(' ')? + 1);
            let after = if place + 1 == operands.len() {
                after
            } else {
                ""
            };
            self.expression(indent + 4, operator, operand, after)?;
        }
        Some(())
    }

    /// A path with calls, or an expression in brackets.
    fn calls(
        &mut self,
        indent: usize,
        before: &str,
        text: &str,
        places: &[usize],
        after: &str,
    ) -> Option<()> {
        // Empty brackets pick a view, and are part of the path.
        let has_arguments =
            |&at: &usize| text[at..].starts_with('(') && !text[at..].starts_with("()");
        let first = places.iter().position(has_arguments)?;
        let (open, close) = (places[first], *places.get(first + 1)?);
        let (head, inside, tail) = (&text[..=open], &text[open + 1..close], &text[close..]);
        let is_dot = |at: &usize| text[*at..].starts_with('.');
        let is_call =
            text[..open].ends_with(|last: char| last == '_' || last.is_ascii_alphanumeric());
        if !is_call {
            let is_bare = matches!(head, "(" | "-(") && tail == ")";
            return is_bare.then(|| {
                self.expression(
                    indent,
                    &[before, head].concat(),
                    inside,
                    &[tail, after].concat(),
                )
            })?;
        }

        let own = places[..first].iter().copied().rfind(is_dot);
        let later = places[first..].iter().copied().filter(is_dot);
        let links = Vec::from_iter(
            own.filter(|&dot| dot > "self".len())
                .into_iter()
                .chain(later),
        );
        let known = self.0.len();
        let mut chain = pieces(text, &links)
            .enumerate()
            .map(|(place, link)| match place {
                0 => self.one(indent, &[before, link]),
                _ => self.one(
                    indent + 4,
                    &[link, if place == links.len() { after } else { "" }],
                ),
            });
        if !links.is_empty() && chain.all(|fits| fits.is_some()) {
            return Some(());
        }
        drop(chain);
        self.0.truncate(known);
        let tail = [Some(tail).filter(|it| matches!(*it, ")" | ")?"))?, after].concat();
        match links[..] {
            [dot] if indent + before.len() + head.len() > WIDTH => {
                self.one(indent, &[before, &text[..dot]])?;
                self.arguments(indent + 4, head.get(dot..)?, inside, &tail)
            }
            _ => self.arguments(indent, &[before, head].concat(), inside, &tail),
        }
    }

    /// The arguments of a call, or the parts of a tuple that is its one argument.
    fn arguments(&mut self, indent: usize, head: &str, inside: &str, tail: &str) -> Option<()> {
        let commas = |text: &str| {
            let places = outermost(text).into_iter();
            Vec::from_iter(
                places
                    .filter(|&at| text[at..].starts_with(','))
                    .map(|at| at + 1),
            )
        };
        if inside.starts_with('(') && outermost(inside) == [0, inside.len() - 1] {
            let parts = &inside[1..inside.len() - 1];
            if !commas(parts).is_empty() {
                return self.arguments(indent, &[head, "("].concat(), parts, &[")", tail].concat());
            }
        }
        // Closures and arrays are laid out around their own brackets.
        if inside.starts_with('[')
            || inside.contains("::<")
            || inside.contains(", |")
            || inside.starts_with('|')
        {
            return None;
        }
        self.one(indent, &[head])?;
        if self.one(indent + 4, &[inside, ","]).is_none() {
            for argument in pieces(inside, &commas(inside)) {
                self.expression(indent + 4, "", argument.trim_end_matches(','), ",")?;
            }
        }
        self.one(indent, &[tail])
    }
}

#[cfg(test)]
mod tests {
    use super::plain_break;

    /// Joins the lines, breaks them again, and expects the same. `LONG` is a name of 45 letters.
    #[track_caller]
    fn check(lines: &str) {
        let lines = lines.replace("LONG", &"x".repeat(45));
        let joined = lines.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        let joined = joined
            .replace(", )", ")")
            .replace("( ", "(")
            .replace(" .", ".");
        let broken = plain_break(&joined, 8).unwrap().into_iter();
        let broken = broken.map(|(indent, text)| format!("{:1$}{text}", "", indent - 8));
        assert_eq!(broken.collect::<Vec<_>>().join("\n"), lines);
    }

    #[test]
    fn an_assignment_breaks_after_its_operator() {
        check("self.a[i + 1].LONG +=\n    self.b.LONG;");
    }

    #[test]
    fn a_test_breaks_at_its_loosest_operators() {
        check(
            "} else if self.LONG > 1 + 2\n    && (self.LONG == 1\n        || self.LONG == 2)\n    && b\n{",
        );
    }

    #[test]
    fn a_call_breaks_before_its_method_or_around_its_arguments() {
        check("self.view().LONG\n    .set(\"LONG = \\\"(,\");");
        check("self.a.set(\n    self.LONG\n        - (self.LONG + 1) * 2,\n);");
        check(
            "self.LONG.LONG\n    .set(\n        self.LONG\n            * self.LONG,\n    );"
                .replacen("LONG.LONG", &"y".repeat(85), 1)
                .as_str(),
        );
        check("self.system.display((\n    \"LONG,\",\n    self.LONG,\n));");
        check("let outcome = self.file\n    .write(&self.LONG)\n    .status_to(&mut self.LONG);");
    }

    #[test]
    fn brackets_around_one_value_never_become_a_tuple() {
        check("self.a.set(\n    -(self.LONG\n        + self.LONG),\n);");
    }
}
