//! Rejoins lines that the formatter breaks too eagerly.
//!
//! `prettyplease` puts every link of a long chain on a line of its own, and COBOL's nested
//! records make long chains. A path of fields reads as one name, so it stays on one line, with
//! the call that ends it. A closure that ends a call starts on the call's line, as rustfmt has it.
//! Only white space, trailing commas and a closure's braces change.

use crate::fit::WIDTH;

/// A line's indentation and its text.
pub type Line = (usize, String);

fn is_call(link: &str) -> bool {
    link.trim_start_matches(|letter: char| {
        letter == '.' || letter == '_' || letter.is_ascii_alphanumeric()
    })
    .starts_with(['(', ':'])
}

fn closes(text: &str) -> bool {
    text.starts_with([')', ']', '}'])
}

/// Reflows lines that will stand `extra` columns further right.
pub fn reflow(formatted: &str, extra: usize) -> Vec<Line> {
    let lines: Vec<_> = formatted
        .lines()
        .map(|line| {
            (
                line.len() - line.trim_start().len() + extra,
                line.trim_start(),
            )
        })
        .collect();
    let mut out = Vec::with_capacity(lines.len());
    sequence(&lines, 0, &mut out);
    for start in (0..out.len()).rev() {
        hug_closure(&mut out, start);
    }
    out
}

/// If the line at `start` opens a call whose last argument is a closure, starts that there too.
fn hug_closure(out: &mut Vec<Line>, start: usize) -> Option<()> {
    let (indent, mut head) = out.get(start).filter(|line| line.1.ends_with('('))?.clone();
    let end = start + 1 + out[start + 1..].iter().position(|line| line.0 <= indent)?;
    let arguments = &out[start + 1..end];
    let place = arguments.iter().position(|line| line.1.starts_with('|'))?;
    let (others, closure) = arguments.split_at(place);
    let (parameters, first) = closure[0].1.split_once("| ")?;
    let body: Vec<Line> = match closure {
        [_] => vec![(indent + 4, first.strip_suffix(',')?.to_owned())],
        [_, inside @ .., last]
            if first == "{" && last.1 == "}," && inside.iter().all(|line| line.0 > last.0) =>
        {
            inside
                .iter()
                .map(|line| (line.0 - 4, line.1.clone()))
                .collect()
        }
        _ => return None,
    };
    for (column, text) in others {
        head.extend([
            Some(text.as_str()).filter(|_| *column == indent + 4 && text.ends_with(','))?,
            " ",
        ]);
    }
    head.extend([parameters, "| {"]);
    let tail = format!("}}{}", out[end].1);
    (indent + head.len() <= WIDTH && tail.starts_with("})")).then(|| {
        out.splice(
            start..=end,
            [vec![(indent, head)], body, vec![(indent, tail)]].concat(),
        );
    })
}

/// Writes `lines`, each `shift` columns further left.
fn sequence(mut lines: &[(usize, &str)], shift: usize, out: &mut Vec<Line>) {
    while let [(indent, text), rest @ ..] = lines {
        let (indent, start) = (*indent, out.len());
        out.push((indent - shift, (*text).to_owned()));
        lines = rest;
        let is_link = |line: &(usize, &str)| {
            line.0 == indent + 4 && line.1.starts_with('.') && !line.1.starts_with("..")
        };
        let chain = match lines.first() {
            Some(first) if is_link(first) => lines
                .iter()
                .take_while(|line| {
                    line.0 > indent + 4 || is_link(line) || (line.0 == indent + 4 && closes(line.1))
                })
                .count(),
            _ => 0,
        };
        let (mut links, mut dedent) = (&lines[..chain], 0);
        lines = &lines[chain..];
        let length: usize = links.iter().map(|link| link.1.len()).sum();
        let is_short = links.iter().all(is_link) && indent - shift + text.len() + length <= WIDTH;
        while let [link, rest @ ..] = links
            && is_link(link)
            && out[start].0 + out[start].1.len() + link.1.len() <= WIDTH
        {
            let opens = rest.first().is_some_and(|next| !is_link(next));
            let calls_later = rest.iter().any(|later| is_link(later) && is_call(later.1));
            // Of several calls, each keeps its own line, unless it merely picks a view.
            if !is_short && calls_later && (opens || (is_call(link.1) && !link.1.ends_with("()"))) {
                break;
            }
            out[start].1.push_str(link.1);
            links = rest;
            if opens {
                dedent = 4;
            }
        }
        sequence(links, shift + dedent, out);
        if chain > 0
            && out.len() == start + 1
            && lines.first() == Some(&(indent, "{"))
            && out[start].0 + out[start].1.len() + 2 <= WIDTH
        {
            out[start].1.push_str(" {");
            lines = &lines[1..];
        }
        if dedent > 0 {
            tighten(out, start);
        }
    }
}

/// Puts the arguments of the call at `start`, which ends `out`, on one line if they fit.
fn tighten(out: &mut Vec<Line>, start: usize) {
    let [(indent, head), arguments @ .., (_, end)] = &out[start..] else {
        return;
    };
    if !head.ends_with('(')
        || !end.starts_with(')')
        || arguments.iter().any(|line| line.1.ends_with(['{', ';']))
    {
        return;
    }
    let mut joined = String::new();
    for (_, text) in arguments {
        if closes(text) && joined.ends_with(',') {
            joined.pop();
        } else if !joined.is_empty()
            && !joined.ends_with(['(', '['])
            && !text.starts_with('.')
            && !closes(text)
        {
            joined.push(' ');
        }
        joined.push_str(text);
    }
    let (indent, bare) = (*indent, joined.strip_suffix(',').unwrap_or(&joined));
    if indent + head.len() + bare.len() + end.len() <= WIDTH {
        let line = format!("{head}{bare}{end}");
        out.splice(start.., [(indent, line)]);
    } else if indent + 4 + joined.len() <= WIDTH {
        out.splice(start + 1..out.len() - 1, [(indent + 4, joined)]);
    }
}

#[cfg(test)]
mod tests {
    use super::reflow;

    fn reflowed(text: &str) -> String {
        reflow(text, 0)
            .into_iter()
            .map(|(indent, text)| format!("{:indent$}{text}\n", ""))
            .collect()
    }

    #[test]
    fn a_path_and_its_call_share_a_line() {
        let broken = "self.a\n    .b[i]\n    .set(\n        x\n            + f(\n                y,\n            ),\n    );\n";
        assert_eq!(reflowed(broken), "self.a.b[i].set(x + f(y));\n");
    }

    #[test]
    fn a_long_chain_of_calls_keeps_its_lines() {
        let calls = "\n    .push(\"a long piece of text\")".repeat(4);
        assert_eq!(
            reflowed(&format!("let a = self\n    .line{calls};\n")),
            format!("let a = self.line{calls};\n")
        );
    }
}
