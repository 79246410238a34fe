//! Writes tokens on one line, with rustfmt's spaces.

use std::fmt::Write;
use std::iter::Peekable;

use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

/// Adds the tokens to `text`, and tells whether they hold a `match` or a block of statements.
pub fn typeset(tokens: TokenStream, text: &mut String) -> bool {
    let mut spacer = Spacer {
        text,
        after: After::Glue,
        generics: 0,
        in_closure: false,
        is_dense: false,
    };
    spacer.all(tokens);
    spacer.is_dense
}

/// What was written last.
#[derive(Clone, Copy, PartialEq)]
enum After {
    /// Something that the next token touches: an opening bracket, a dot, a prefix operator.
    Glue,
    Operator,
    Operand,
    /// A capitalised name, which `<` gives parameters.
    Type,
}

struct Spacer<'a> {
    text: &'a mut String,
    after: After,
    /// The open `<` of generic parameters.
    generics: usize,
    in_closure: bool,
    is_dense: bool,
}

impl Spacer<'_> {
    fn word(&mut self, word: &str, after: After) {
        self.space();
        self.touching(word, after);
    }

    fn touching(&mut self, word: &str, after: After) {
        self.text.push_str(word);
        self.after = after;
    }

    fn space(&mut self) {
        if self.after != After::Glue {
            self.text.push(' ');
        }
    }

    fn follows_operand(&self) -> bool {
        matches!(self.after, After::Operand | After::Type)
    }

    fn all(&mut self, tokens: TokenStream) {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) => self.group(group),
                TokenTree::Punct(first) => self.operator(first, &mut tokens),
                TokenTree::Ident(name) => self.name(name),
                TokenTree::Literal(literal) => self.name(literal),
            }
        }
    }

    fn name(&mut self, name: impl std::fmt::Display) {
        self.space();
        let start = self.text.len();
        let _ = write!(self.text, "{name}");
        let (before, word) = self.text.split_at(start);
        self.is_dense |= word == "match";
        self.after = match word {
            "as" | "break" | "else" | "for" | "if" | "in" | "let" | "match" | "move" | "mut"
            | "return" | "while" => After::Operator,
            _ if before.ends_with('\'') => After::Operator,
            _ if word.as_bytes()[0].is_ascii_uppercase() => After::Type,
            _ => After::Operand,
        };
    }

    fn group(&mut self, group: Group) {
        let (delimiter, inside) = (group.delimiter(), group.stream());
        // With the group gone, its tokens can be walked without being copied.
        drop(group);
        let (open, close) = match delimiter {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => ("", ""),
        };
        if !self.follows_operand() || delimiter == Delimiter::Brace {
            self.space();
        }
        self.touching(open, After::Glue);
        let outer = (
            std::mem::take(&mut self.generics),
            std::mem::take(&mut self.in_closure),
        );
        let start = self.text.len();
        self.all(inside);
        self.is_dense |= delimiter == Delimiter::Brace && self.text[start..].contains(';');
        (self.generics, self.in_closure) = outer;
        self.touching(close, After::Operand);
    }

    /// Writes the operator that starts with `first`, taking its other marks from `rest`.
    fn operator(&mut self, first: Punct, rest: &mut Peekable<IntoIter>) {
        let (mut marks, mut count) = ([first.as_char() as u8, 0, 0], 1);
        let mut spacing = first.spacing();
        while let (Spacing::Joint, Some(TokenTree::Punct(mark))) = (spacing, rest.peek()) {
            let next = mark.as_char() as u8;
            let goes_on = match &marks[..count] {
                [b'>'] if self.generics > 0 => false,
                [first] => {
                    next == b'='
                        || (next == b'>' && b"-=".contains(first))
                        || (next == *first && b"&|:.".contains(first))
                }
                marks => marks == b".." && next == b'=',
            };
            if !goes_on {
                break;
            }
            (marks[count], count, spacing) = (next, count + 1, mark.spacing());
            rest.next();
        }
        if marks[0] == b'.' && count == 1 {
            return self.touching(".", After::Glue);
        }
        let operator = std::str::from_utf8(&marks[..count]).unwrap_or_default();
        match operator {
            ".." | "..=" | "::" if self.follows_operand() => self.touching(operator, After::Glue),
            "," | ";" | ":" => self.touching(operator, After::Operator),
            "?" => self.touching(operator, After::Operand),
            "!" if self.follows_operand() => self.touching(operator, After::Glue),
            "<" if self.after != After::Operand => {
                if self.after == After::Operator {
                    self.space();
                }
                self.generics += 1;
                self.touching(operator, After::Glue);
            }
            ">" if self.generics > 0 => {
                self.generics -= 1;
                self.touching(operator, After::Operand);
            }
            "|" if std::mem::take(&mut self.in_closure) => self.touching(operator, After::Operator),
            "|" if !self.follows_operand() => {
                self.in_closure = true;
                self.word(operator, After::Glue);
            }
            "'" => self.word(operator, After::Glue),
            "-" | "*" | "&" | "!" | ".." | "::" if !self.follows_operand() => {
                self.word(operator, After::Glue)
            }
            _ => self.word(operator, After::Operator),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::typeset;

    #[test]
    fn lines_are_spaced_as_the_formatter_would() {
        for line in [
            "pub b: Table<Signed<5, -2>, 12>,",
            "const _: () = assert!(size_of::<A>() == 8);",
            r#"b: system.global::<Self, _>("b", || Table::default()),"#,
            "pub(super) fn run(&mut self, x: &mut Text<1>) -> Result<()>",
            "'outer: for i in 1..=5_i64",
            r#"if !self.ready() && (self.b[i] < -1 || *x != "N")"#,
            "self.b[i].set(-(self.c * 2) - num!(1.5));",
            "break 'outer;",
            "let found = self.ix.search(9, |ix| self.b[ix].compare(&x[..2]));",
            "Goto::A | Goto::B => self.a()?,",
        ] {
            let mut text = String::new();
            typeset(line.parse().unwrap(), &mut text);
            assert_eq!(text, line);
        }
    }
}
