//! Operands: literals, references with their qualifiers and parentheses, and function calls.

use super::{Feed, Terminal};
use crate::ast::{Expr, ExprKind, Figurative, FunctionCall, Literal, Modifier, Reference};
use crate::findings::past_limit;
use crate::lexer::{Keyword, Kind, Token, number};
use crate::parser::build::{self, Built};
use crate::parser::fragment::syntax_error;
use crate::parser::grammar::{Grammar, Tree};
use crate::{Diagnostic, limits};

/// What a pair of parentheses after a name holds.
#[derive(PartialEq)]
enum Group {
    List,
    Modifier,
}

impl Feed<'_> {
    /// Takes the operand that starts here, if one does.
    pub(super) fn operand(&mut self) -> Built<Option<Terminal>> {
        let Some(first) = self.simple_operand()? else {
            return Ok(None);
        };
        if self.kind(0) != Some(Kind::Ampersand) {
            return Ok(Some(first));
        }
        let mut joined = as_value(first);
        while self.kind(0) == Some(Kind::Ampersand) {
            self.at += 1;
            let next = self.simple_operand()?;
            joined = concatenate(joined, self.required(next)?);
        }
        Ok(Some(Terminal::Value(joined)))
    }

    /// Takes an operand, which must start here.
    pub(super) fn value(&mut self) -> Built<Expr> {
        let operand = self.deeper(Self::operand)?;
        self.required(operand)
    }

    fn required(&mut self, operand: Option<Terminal>) -> Built<Expr> {
        if let Some(operand) = operand {
            return Ok(as_value(operand));
        }
        let span = self.tokens[self.at.min(self.tokens.len() - 1)].span;
        if self.eat(Keyword::Zero) {
            return Ok(build::figurative(Figurative::Zero, span));
        }
        Err(Diagnostic::error(span, "expected a name or a literal").into())
    }

    fn deeper<T>(&mut self, parse: impl FnOnce(&mut Self) -> Built<T>) -> Built<T> {
        if self.depth >= limits::OPERAND_DEPTH {
            return Err(past_limit(
                self.tokens[self.last].span,
                limits::OPERAND_DEPTH,
                "levels of operands within operands",
            )
            .into());
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn simple_operand(&mut self) -> Built<Option<Terminal>> {
        let Some(&token) = self.tokens.get(self.at) else {
            return Ok(None);
        };
        let bytes = || self.cx.symbols.bytes(token.text);
        let literal = match token.kind {
            Kind::Name => return self.reference().map(Some),
            Kind::Integer if self.cx.in_procedure && self.is_qualified(1) => {
                return self.reference().map(Some);
            }
            Kind::Integer | Kind::Number => Literal::Number(
                number(bytes())
                    .ok_or_else(|| past_limit(token.span, limits::DIGITS, "digits in a number"))?,
            ),
            Kind::Text => Literal::Text(bytes().to_vec()),
            Kind::Hex => Literal::Hex(bytes().to_vec()),
            Kind::Keyword(Keyword::Space) => Literal::Figurative(Figurative::Space),
            Kind::Keyword(Keyword::HighValue) => Literal::Figurative(Figurative::HighValue),
            Kind::Keyword(Keyword::LowValue) => Literal::Figurative(Figurative::LowValue),
            Kind::Keyword(Keyword::Quote) => Literal::Figurative(Figurative::Quote),
            Kind::Keyword(Keyword::Null) => Literal::Figurative(Figurative::Null),
            Kind::Keyword(keyword) => return self.keyword_operand(keyword, token),
            _ => return Ok(None),
        };
        self.at += 1;
        let value = Expr {
            kind: ExprKind::Literal(literal),
            span: token.span,
        };
        Ok(Some(if token.kind == Kind::Integer {
            Terminal::Integer(value)
        } else {
            Terminal::Value(value)
        }))
    }

    fn keyword_operand(&mut self, keyword: Keyword, token: Token) -> Built<Option<Terminal>> {
        let names_next = self.tokens.get(self.at + 1).is_some_and(Token::can_be_name);
        let before_of = self.keyword(1) == Some(Keyword::Of);
        let kind = match keyword {
            Keyword::Function if names_next && self.grammar != Grammar::Environment => {
                let name = self.cx.name(&self.tokens[self.at + 1]);
                self.at += 2;
                let (arguments, modifier) = self.parentheses()?;
                ExprKind::Function(Box::new(FunctionCall {
                    name,
                    arguments,
                    modifier,
                }))
            }
            // Functions that REPOSITORY lets go without the word FUNCTION.
            Keyword::Length | Keyword::ReverseVideo | Keyword::Sign | Keyword::Sum
                if self.cx.in_procedure && self.kind(1) == Some(Kind::Open) =>
            {
                return self.reference().map(Some);
            }
            Keyword::Length
                if before_of
                    || (self.kind(1) == Some(Kind::Name)
                        && self.grammar != Grammar::InputOutput) =>
            {
                self.at += 1 + usize::from(before_of);
                ExprKind::LengthOf(Box::new(self.value()?))
            }
            Keyword::Size if before_of => {
                self.at += 2;
                ExprKind::LengthOf(Box::new(self.value()?))
            }
            Keyword::Address if before_of || self.kind(1) == Some(Kind::Name) => {
                self.at += 1 + usize::from(before_of);
                if self.eat(Keyword::Program) || self.eat(Keyword::Entry) {
                    ExprKind::Entry(Box::new(self.value()?))
                } else {
                    ExprKind::AddressOf(Box::new(build::identifier(self.value()?)?))
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(Terminal::Value(Expr {
            kind,
            span: self.since(token.span),
        })))
    }

    fn is_qualified(&self, ahead: usize) -> bool {
        let names = |token: &Token| {
            token.kind == Kind::Name || (self.cx.in_procedure && token.kind == Kind::Integer)
        };
        matches!(self.keyword(ahead), Some(Keyword::Of | Keyword::In))
            && self.tokens.get(self.at + ahead + 1).is_some_and(names)
    }

    fn reference(&mut self) -> Built<Terminal> {
        let name = self.cx.name(&self.tokens[self.at]);
        self.at += 1;
        if !self.is_qualified(0) && self.kind(0) != Some(Kind::Open) {
            return Ok(Terminal::Name(name));
        }
        let mut qualifiers = Vec::new();
        let (mut subscripts, mut modifier) = (Vec::new(), None);
        // IBM also takes the subscripts before the qualifiers.
        loop {
            while self.is_qualified(0) {
                qualifiers.push(self.cx.name(&self.tokens[self.at + 1]));
                self.at += 2;
            }
            if subscripts.is_empty() && modifier.is_none() {
                (subscripts, modifier) = self.parentheses()?;
            }
            if !self.is_qualified(0) {
                let span = self.since(name.span);
                return Ok(Terminal::Reference(Box::new(Reference {
                    name,
                    qualifiers,
                    subscripts,
                    modifier,
                    span,
                })));
            }
        }
    }

    fn parentheses(&mut self) -> Built<(Vec<Expr>, Option<Box<Modifier>>)> {
        let list = if self.group() == Some(Group::List) {
            self.list()?
        } else {
            Vec::new()
        };
        if self.group() == Some(Group::Modifier)
            && let Tree::Modifier(modifier) = self.within_parentheses(Grammar::Modifier)?
        {
            return Ok((list, Some(Box::new(modifier))));
        }
        Ok((list, None))
    }

    /// What the parentheses that open here hold, if they belong to the name before them.
    fn group(&self) -> Option<Group> {
        let open = self
            .tokens
            .get(self.at)
            .filter(|open| open.kind == Kind::Open)?;
        if open.place.after_comma && self.grammar == Grammar::List {
            return None;
        }
        let mut depth = 0;
        for token in &self.tokens[self.at..] {
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close if depth == 1 => break,
                Kind::Close => depth -= 1,
                Kind::Colon if depth == 1 => return Some(Group::Modifier),
                _ => {}
            }
        }
        Some(Group::List)
    }

    pub(super) fn list(&mut self) -> Built<Vec<Expr>> {
        // Most lists are one plain subscript, which needs no grammar.
        if matches!(self.kind(1), Some(Kind::Name | Kind::Integer))
            && self.kind(2) == Some(Kind::Close)
        {
            self.at += 1;
            let subscript = self.value()?;
            self.at += 1;
            return Ok(vec![subscript]);
        }
        match self.within_parentheses(Grammar::List)? {
            Tree::List(list) => Ok(list),
            _ => Ok(Vec::new()),
        }
    }

    fn within_parentheses(&mut self, grammar: Grammar) -> Built<Tree> {
        let rest = &self.tokens[self.at..];
        let mut depth = 0;
        let close = rest.iter().position(|token| {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            depth == 0
        });
        let close = close
            .ok_or_else(|| Diagnostic::error(rest[0].span, "this parenthesis is not closed"))?;
        let tree = self.deeper(|outer| {
            let mut feed = Feed::new(outer.cx, grammar, &rest[1..close], outer.depth);
            grammar.parse(outer.cx, &mut feed).map_err(|error| {
                outer.last = outer.at + 1 + feed.last;
                syntax_error(outer.cx, error, &rest[..=close], feed.last + 1)
            })
        })?;
        self.at += close + 1;
        Ok(tree)
    }
}

fn as_value(operand: Terminal) -> Expr {
    match operand {
        Terminal::Name(name) => build::operand(Box::new(build::reference(name))),
        Terminal::Reference(reference) => build::operand(reference),
        Terminal::Integer(value) | Terminal::Value(value) => value,
        _ => unreachable!("`simple_operand` makes no other terminal"),
    }
}

fn concatenate(left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let bytes = |value: &Expr| match &value.kind {
        ExprKind::Literal(Literal::Text(bytes) | Literal::Hex(bytes)) => Some(bytes.clone()),
        ExprKind::Literal(Literal::Figurative(Figurative::Space)) => Some(b" ".to_vec()),
        ExprKind::Literal(Literal::Figurative(Figurative::Zero)) => Some(b"0".to_vec()),
        ExprKind::Literal(Literal::Figurative(Figurative::Quote)) => Some(b"\"".to_vec()),
        _ => None,
    };
    let kind = match (left.kind, bytes(&right)) {
        (ExprKind::Literal(Literal::Text(mut text) | Literal::Hex(mut text)), Some(more)) => {
            text.extend(more);
            ExprKind::Literal(Literal::Text(text))
        }
        (kind, _) => ExprKind::Concatenate(
            Box::new(Expr {
                kind,
                span: left.span,
            }),
            Box::new(right),
        ),
    };
    Expr { kind, span }
}
