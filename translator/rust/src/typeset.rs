//! Writes tokens on one line, with rustfmt's spaces.

use crate::tokens::Tokens;

/// Adds the tokens to `text`, and tells whether they hold a `match` or a block of statements.
pub fn typeset(tokens: &Tokens, text: &mut String) -> bool {
    let mut spacer = Spacer {
        text,
        after: After::Glue,
        generics: 0,
        in_closure: false,
        is_dense: false,
    };
    spacer.all(&mut tokens.iter());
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

    /// Writes tokens up to the bracket that closes the present group.
    fn all<'t>(&mut self, tokens: &mut impl Iterator<Item = &'t str>) {
        while let Some(token) = tokens.next() {
            match token.as_bytes() {
                b")" | b"]" | b"}" => return,
                b"(" => self.group("(", tokens, ")"),
                b"[" => self.group("[", tokens, "]"),
                b"{" => self.group("{ ", tokens, " }"),
                b"." => self.touching(".", After::Glue),
                b">>" if self.generics > 0 => (0..2).for_each(|_| self.operator(">")),
                [b'A'..=b'Z', ..] => self.word(token, After::Type),
                [b'\'', ..] => self.word(token, After::Operator),
                [b'a'..=b'z' | b'0'..=b'9' | b'_' | b'"', ..] => self.name(token),
                _ => self.operator(token),
            }
        }
    }

    fn name(&mut self, word: &str) {
        self.is_dense |= word == "match";
        let after = match word {
            "as" | "break" | "else" | "for" | "if" | "in" | "let" | "match" | "move" | "mut"
            | "return" | "while" => After::Operator,
            _ => After::Operand,
        };
        self.word(word, after);
    }

    #[inline]
    fn group<'t>(&mut self, open: &str, inside: &mut impl Iterator<Item = &'t str>, close: &str) {
        let is_block = open.starts_with('{');
        if !self.follows_operand() || is_block {
            self.space();
        }
        self.touching(open, After::Glue);
        let outer = (
            std::mem::take(&mut self.generics),
            std::mem::take(&mut self.in_closure),
        );
        let start = self.text.len();
        self.all(inside);
        self.is_dense |= is_block && self.text[start..].contains(';');
        (self.generics, self.in_closure) = outer;
        self.touching(close, After::Operand);
    }

    fn operator(&mut self, operator: &str) {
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
            "-" | "*" | "&" | "!" | ".." | "::" if !self.follows_operand() => {
                self.word(operator, After::Glue)
            }
            _ => self.word(operator, After::Operator),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tokens::quote;

    #[test]
    #[rustfmt::skip]
    fn lines_are_spaced_as_the_formatter_would() {
        let check = |tokens: Tokens, line: &str| {
            let mut text = String::new();
            typeset(&tokens, &mut text);
            assert_eq!(text, line);
        };
        check(quote!(pub b: Table<Signed<5, -2>, 12>,), "pub b: Table<Signed<5, -2>, 12>,");
        check(quote!(const _: () = assert!(size_of::<A>() == 8);), "const _: () = assert!(size_of::<A>() == 8);");
        check(quote!(b: system.global::<Self, _>("b", || Table::default()),), r#"b: system.global::<Self, _>("b", || Table::default()),"#);
        check(quote!(pub(super) fn run(&mut self, x: &mut Text<1>) -> Result<()>), "pub(super) fn run(&mut self, x: &mut Text<1>) -> Result<()>");
        check(quote!('outer: for i in 1..=5_i64), "'outer: for i in 1..=5_i64");
        check(quote!(if !self.ready() && (self.b[i] < -1 || *x != "N")), r#"if !self.ready() && (self.b[i] < -1 || *x != "N")"#);
        check(quote!(self.b[i].set(-(self.c * 2) - num!(1.5));), "self.b[i].set(-(self.c * 2) - num!(1.5));");
        check(quote!(break 'outer;), "break 'outer;");
        check(quote!(let found = self.ix.search(9, |ix| self.b[ix].compare(&x[..2]));), "let found = self.ix.search(9, |ix| self.b[ix].compare(&x[..2]));");
        check(quote!(Goto::A | Goto::B => self.a()?,), "Goto::A | Goto::B => self.a()?,");
        check(quote!(let a: Table<Text<2>>;), "let a: Table<Text<2>>;");
    }
}
