//! Users' text, made safe and tidy for comments.

use std::borrow::Cow;

/// Text that is safe on one line of a comment: no line break, nothing that reorders the line.
pub fn plain_text(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.trim_end().into();
    }
    let is_unsafe = |letter: char| {
        letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(is_unsafe, " ").trim_end().to_owned().into()
}

/// A user's words, as code in a doc comment.
pub fn code_span(text: &str) -> String {
    let mut span = String::with_capacity(text.len() + 2);
    span.push('`');
    span.extend(text.chars().map(|it| if it == '`' { '\'' } else { it }));
    span.push('`');
    span
}

/// The lines of a comment without the rules of stars that frame it, and its common indentation.
pub fn comment_lines(lines: &[String]) -> Vec<String> {
    let unframed = |line: &String| {
        let line = plain_text(line);
        let inside = line.trim_end_matches('*');
        let inside = if inside.ends_with(' ') || inside.is_empty() {
            inside.trim_end()
        } else {
            &*line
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
    for line in lines.iter_mut().filter(|line| !line.is_empty()) {
        line.drain(..margin);
    }
    lines
}
