//! Lays tokens out as lines.
//!
//! Nearly every statement, field and heading fits on one line, and needs only its spaces and its
//! indentation. Those are written here directly, several times faster than by way of a syntax
//! tree. Whatever is too long goes to `prettyplease`, which knows where to break it.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use crate::reflow::{Line, WIDTH, reflow};

/// What a pair of braces, or a file, holds.
#[derive(Clone, Copy, PartialEq)]
enum Body {
    Items,
    Methods,
    Statements,
    Fields,
    Variants,
    Initializers,
    Arms,
}

pub fn typeset(tokens: TokenStream) -> Vec<Line> {
    let mut lines = Vec::new();
    body(tokens, Body::Items, 0, &mut lines);
    lines
}

fn is_punct(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
}

fn body(tokens: TokenStream, kind: Body, indent: usize, lines: &mut Vec<Line>) {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    let (mut rest, mut pieces) = (&mut tokens[..], Vec::new());
    while !rest.is_empty() {
        let length = attribute(rest, indent, lines).unwrap_or_else(|| {
            let length = unit(rest, kind, &mut pieces);
            let fits = pieces.iter().all(|piece| indent + piece.0.len() <= WIDTH);
            if let Some(broken) = (!fits)
                .then(|| broken(&rest[..length], kind, indent))
                .flatten()
            {
                pieces.clear();
                lines.extend(broken);
            }
            for (text, opens) in pieces.drain(..) {
                lines.push((indent, text));
                if let Some((at, inner)) = opens {
                    body(take_stream(&mut rest[at]), inner, indent + 4, lines);
                }
            }
            length
        });
        rest = &mut rest[length..];
    }
}

/// A group's tokens. With the group gone, they can be walked without being copied.
fn take_stream(token: &mut TokenTree) -> TokenStream {
    match std::mem::replace(token, Punct::new(';', Spacing::Alone).into()) {
        TokenTree::Group(group) => group.stream(),
        _ => TokenStream::new(),
    }
}

/// Writes the attribute that `tokens` start with, and gives its length.
fn attribute(tokens: &[TokenTree], indent: usize, lines: &mut Vec<Line>) -> Option<usize> {
    let is_inner = is_punct(tokens.get(1), "!");
    let length = 2 + usize::from(is_inner);
    let TokenTree::Group(group) = tokens
        .get(length - 1)
        .filter(|_| is_punct(tokens.first(), "#"))?
    else {
        return None;
    };
    let inside: Vec<_> = group.stream().into_iter().collect();
    let mut line = Spacer::default();
    match &inside[..] {
        [TokenTree::Ident(name), _, TokenTree::Literal(text)] if name == "doc" => {
            let syn::Lit::Str(text) = syn::Lit::new(text.clone()) else {
                return None;
            };
            line.text = [if is_inner { "//!" } else { "///" }, &text.value()].concat();
        }
        _ => {
            line.text.push_str(if is_inner { "#![" } else { "#[" });
            line.all(&inside);
            line.text.push(']');
        }
    }
    lines.push((indent, line.text));
    Some(length)
}

/// Whether a struct literal is small enough for one line.
fn is_short(fields: &Group) -> bool {
    let mut line = Spacer::default();
    let tokens: Vec<_> = fields.stream().into_iter().take(40).collect();
    line.all(&tokens);
    (1..40).contains(&tokens.len()) && line.text.len() <= 80
}

/// A line, and the place and kind of the braces that it opens.
type Piece = (String, Option<(usize, Body)>);

/// Gives the own lines of the first statement, item, field or arm, and its length.
fn unit(tokens: &[TokenTree], kind: Body, pieces: &mut Vec<Piece>) -> usize {
    let is_list = !matches!(kind, Body::Items | Body::Methods | Body::Statements);
    let (mut line, mut inner, mut at) = (Spacer::default(), Body::Statements, 0);
    line.text.reserve(WIDTH);
    while let Some(token) = tokens.get(at) {
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace
                    && line.generics == 0
                    && !(inner == Body::Initializers && is_short(group)) =>
            {
                line.word("{", After::Operator);
                if !group.stream().is_empty() {
                    pieces.push((std::mem::take(&mut line.text), Some((at, inner))));
                }
                line.text.push('}');
                (line.after, inner, at) = (After::Operand, Body::Statements, at + 1);
                let goes_on = is_punct(tokens.get(at), ";,.?")
                    || matches!(tokens.get(at), Some(TokenTree::Ident(word)) if word == "else");
                if !goes_on {
                    break;
                }
                continue;
            }
            TokenTree::Ident(word) => {
                let opens = matches!(tokens.get(at + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
                inner = match (kind, inner) {
                    (Body::Items, Body::Statements) if word == "struct" => Body::Fields,
                    (Body::Items, Body::Statements) if word == "enum" => Body::Variants,
                    (Body::Items, Body::Statements) if word == "impl" && at == 0 => Body::Methods,
                    (Body::Items | Body::Methods, _) => inner,
                    _ if word == "match" => Body::Arms,
                    _ if opens && word == "Self" => Body::Initializers,
                    _ => inner,
                };
            }
            _ => {}
        }
        at += line.token(&tokens[at..]);
        if line.generics == 0
            && !line.in_closure
            && is_punct(Some(token), if is_list { "," } else { ";" })
        {
            break;
        }
    }
    if is_list && !line.text.ends_with(',') && !(kind == Body::Arms && line.text.ends_with('}')) {
        line.text.push(',');
    }
    pieces.push((line.text, None));
    at
}

/// One unit as `prettyplease` breaks it, inside just enough of a file to parse at this depth.
fn broken(tokens: &[TokenTree], kind: Body, indent: usize) -> Option<Vec<Line>> {
    let mut file = quote!(#(#tokens)*);
    let mut depth = match kind {
        Body::Items => 0,
        _ => 1,
    };
    file = match kind {
        Body::Items => file,
        Body::Methods => quote!(impl A { #file }),
        Body::Fields => quote!(struct A { #file }),
        Body::Variants => quote!(enum A { #file }),
        Body::Statements => quote!(loop { #file }),
        Body::Initializers => quote!(A { #file }),
        Body::Arms => quote!(match a { #file }),
    };
    if matches!(kind, Body::Statements | Body::Initializers | Body::Arms) {
        // The formatter's margin is eleven columns short of ours.
        for _ in 4..indent / 4 {
            (file, depth) = (quote!(loop { #file }), depth + 1);
        }
        (file, depth) = (quote!(fn a() { #file }), depth + 1);
    }
    let lines = reflow(
        &prettyplease::unparse(&syn::parse2(file).ok()?),
        indent.saturating_sub(4 * depth),
    );
    let own = lines
        .get(depth..lines.len().checked_sub(depth)?)
        .filter(|own| !own.is_empty())?;
    Some(
        own.iter()
            .map(|(column, text)| ((column + indent).saturating_sub(4 * depth), text.clone()))
            .collect(),
    )
}

/// What was written last.
#[derive(Clone, Copy, PartialEq, Default)]
enum After {
    /// Something that the next token touches: an opening bracket, a dot, a prefix operator.
    #[default]
    Glue,
    Operator,
    Operand,
    /// A capitalised name, which `<` gives parameters.
    Type,
}

/// Writes tokens on one line, with rustfmt's spaces.
#[derive(Default)]
struct Spacer {
    text: String,
    after: After,
    /// The open `<` of generic parameters.
    generics: usize,
    in_closure: bool,
}

impl Spacer {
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

    fn all(&mut self, mut tokens: &[TokenTree]) {
        while !tokens.is_empty() {
            tokens = &tokens[self.token(tokens)..];
        }
    }

    /// Writes the first token, or the several of one operator, and gives their count.
    fn token(&mut self, tokens: &[TokenTree]) -> usize {
        match &tokens[0] {
            TokenTree::Group(group) => self.group(group),
            TokenTree::Punct(_) => return self.operator(tokens),
            token => {
                self.space();
                let start = self.text.len();
                let _ = write!(self.text, "{token}");
                self.after = match &self.text[start..] {
                    "as" | "break" | "else" | "for" | "if" | "in" | "let" | "match" | "move"
                    | "mut" | "return" | "while" => After::Operator,
                    _ if self.text[..start].ends_with('\'') => After::Operator,
                    word if word.starts_with(|first: char| first.is_ascii_uppercase()) => {
                        After::Type
                    }
                    _ => After::Operand,
                };
            }
        }
        1
    }

    fn group(&mut self, group: &Group) {
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => ("", ""),
        };
        if !self.follows_operand() || group.delimiter() == Delimiter::Brace {
            self.space();
        }
        self.touching(open, After::Glue);
        let outer = (
            std::mem::take(&mut self.generics),
            std::mem::take(&mut self.in_closure),
        );
        let mut inside = Vec::from_iter(group.stream());
        inside.pop_if(|last| group.delimiter() == Delimiter::Brace && is_punct(Some(last), ","));
        self.all(&inside);
        (self.generics, self.in_closure) = outer;
        self.touching(close, After::Operand);
    }

    fn operator(&mut self, tokens: &[TokenTree]) -> usize {
        let (mut marks, mut count) = ([0; 3], 0);
        while let Some(TokenTree::Punct(mark)) = tokens.get(count).filter(|_| count < 3) {
            marks[count] = mark.as_char() as u8;
            count += 1;
            let goes_on = match (&marks[..count], tokens.get(count)) {
                ([b'>'], _) if self.generics > 0 => false,
                ([first], Some(TokenTree::Punct(next))) => {
                    let next = next.as_char() as u8;
                    next == b'='
                        || (next == b'>' && b"-=".contains(first))
                        || (next == *first && b"&|:.".contains(first))
                }
                (marks, next) => marks == b".." && is_punct(next, "="),
            };
            if mark.spacing() == Spacing::Alone || !goes_on {
                break;
            }
        }
        let operator = std::str::from_utf8(&marks[..count]).unwrap_or_default();
        match operator {
            "." | ".." | "..=" | "::" if self.follows_operand() => {
                self.touching(operator, After::Glue)
            }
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
        count
    }
}

#[cfg(test)]
mod tests {
    use super::typeset;

    /// Text that the formatter would leave alone comes back as it was.
    #[test]
    fn short_lines_are_laid_out_as_the_formatter_would() {
        let text = r#"/// A record.
#[derive(Clone, Copy)]
pub struct A {
    pub b: Table<Signed<5, -2>, 12>,
    pub c: picture!("Z9"),
}
const _: () = assert!(size_of::<A>() == 8);
impl Program for A {
    const NAME: &'static str = "A";
    fn new(system: &System) -> Self {
        Self {
            b: system.global::<Self, _>("b", || Table::default()),
            c: system.global::<Self, _>("c", || Default::default()),
        }
    }
}
impl A {
    pub(super) fn run(&mut self, x: &mut Text<1>) -> Result<()> {
        'outer: for i in 1..=5_i64 {
            if !self.ready() && (self.b[i] < -1 || *x != "N") {
                self.b[i].set(-(self.c * 2) - num!(1.5));
            } else {
                break 'outer;
            }
        }
        let found = self.ix.search(9, |ix| self.b[ix].compare(&x[..2]));
        match self.next()? {
            Goto::A | Goto::B => self.a(),
            _ => {}
        }
        Ok(())
    }
}
"#;
        let lines = typeset(text.parse().unwrap()).into_iter();
        let written: String = lines
            .map(|(indent, text)| format!("{:indent$}{text}\n", ""))
            .collect();
        assert_eq!(written, text);
    }
}
