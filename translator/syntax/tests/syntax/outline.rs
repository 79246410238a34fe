//! Shows a tree in brief: its `Debug` form without spans, defaults and wrappers.

use std::fmt::Debug;

pub fn outline(tree: &impl Debug) -> String {
    node(&mut format!("{tree:?}").as_str())
}

/// Takes one value from the start of `text`. A value that says nothing comes out empty.
fn node(text: &mut &str) -> String {
    let length = match text.strip_prefix('"') {
        Some(rest) => {
            2 + rest
                .replace("\\\\", "..")
                .replace("\\\"", "..")
                .find('"')
                .unwrap()
        }
        None => text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    };
    let (head, rest) = text.split_at(length);
    *text = rest.trim_start();
    if let Some(rest) = text.strip_prefix(':') {
        *text = rest.trim_start();
        let value = node(text);
        let is_obvious = ["kind", "name", "text", "digits"].contains(&head);
        return match value.as_str() {
            "" | "false" => String::new(),
            "0" if head == "scale" => String::new(),
            "true" => head.to_owned(),
            _ if is_obvious => value,
            _ => format!("{head}: {value}"),
        };
    }
    let Some(open) = text.chars().next().filter(|c| "([{".contains(*c)) else {
        return if head == "None" {
            String::new()
        } else {
            head.to_owned()
        };
    };
    *text = text[1..].trim_start();
    let mut parts = Vec::new();
    while !text.starts_with([')', ']', '}']) {
        parts.push(node(text));
        *text = text.trim_start_matches([',', ' ']);
    }
    *text = text[1..].trim_start();
    parts.retain(|part| !part.is_empty());
    let wrappers = [
        "Some",
        "Expr",
        "Literal",
        "Reference",
        "QualifiedName",
        "Condition",
        "Statement",
        "DataClause",
        "FileClause",
        "Figurative",
    ];
    match (head, &parts[..]) {
        ("Span", _) => String::new(),
        ("", []) | ("ScreenPhrases" | "Bounds" | "Environment" | "DataDivision", []) => {
            String::new()
        }
        ("Name" | "Number", [only]) => only.trim_matches('"').to_owned(),
        ("Text", [bytes]) => {
            let bytes: Vec<u8> = bytes
                .trim_matches(['[', ']'])
                .split(", ")
                .map(|byte| byte.parse().unwrap())
                .collect();
            format!("'{}'", bytes.escape_ascii())
        }
        (_, [only])
            if wrappers.contains(&head)
                || (open == '(' && only.starts_with(&format!("{head}("))) =>
        {
            only.clone()
        }
        ("", _) if open == '[' => format!("[{}]", parts.join(", ")),
        _ => format!("{head}({})", parts.join(", ")),
    }
}
