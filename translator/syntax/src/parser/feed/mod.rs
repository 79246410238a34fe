//! Feeds a grammar its terminals: drops optional words, and makes one terminal of each operand.

mod clause;
mod operand;

use super::Context;
use super::build::{self, Built};
use super::grammar::{Goal, Grammar};
use crate::Span;
use crate::ast::{Expr, ExprKind, Literal, Name, Reference, ScreenAttribute, Sign, Usage};
use crate::lexer::{Keyword, Kind, Token};

#[derive(Clone, Debug)]
pub(super) enum Terminal {
    Goal(Goal),
    Keyword(Keyword),
    Mark(Kind),
    /// Stands between subscripts or arguments, whether or not a comma was written.
    Comma,
    Name(Name),
    /// A name with qualifiers or parentheses.
    Reference(Box<Reference>),
    Integer(Expr),
    /// Any other operand.
    Value(Expr),
    Picture(String),
    Usage(Usage),
    Attribute(ScreenAttribute),
    /// Motorola's `@(row, column)`.
    Cursor(Vec<Expr>),
}

pub(super) struct Feed<'a> {
    cx: &'a Context<'a>,
    grammar: Grammar,
    tokens: &'a [Token],
    /// The next token.
    at: usize,
    /// The first token of the last terminal.
    pub(super) last: usize,
    /// How many operands this fragment lies within.
    depth: usize,
    open_parentheses: usize,
    after_operand: bool,
    /// A terminal to give before reading on.
    pending: Option<(Span, Terminal, Span)>,
}

impl<'a> Feed<'a> {
    pub(super) fn new(
        cx: &'a Context<'a>,
        grammar: Grammar,
        tokens: &'a [Token],
        depth: usize,
    ) -> Self {
        let span = tokens.first().map(|token| token.span).unwrap_or_default();
        let pending = grammar
            .goal()
            .map(|goal| (span, Terminal::Goal(goal), span));
        Self {
            cx,
            grammar,
            tokens,
            at: 0,
            last: 0,
            depth,
            open_parentheses: 0,
            after_operand: false,
            pending,
        }
    }

    fn kind(&self, ahead: usize) -> Option<Kind> {
        self.tokens.get(self.at + ahead).map(|token| token.kind)
    }

    fn keyword(&self, ahead: usize) -> Option<Keyword> {
        self.tokens.get(self.at + ahead).and_then(Token::keyword)
    }

    fn eat(&mut self, keyword: Keyword) -> bool {
        let found = self.keyword(0) == Some(keyword);
        self.at += usize::from(found);
        found
    }

    fn previous(&self) -> Option<&Token> {
        self.tokens[..self.at].last()
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        self.previous().map_or(start, |last| start.to(last.span))
    }

    /// Whether a new subscript or argument starts at `token`.
    fn starts_item(&self, token: &Token) -> bool {
        let is_operator = matches!(
            token.kind,
            Kind::Plus | Kind::Minus | Kind::Times | Kind::Slash | Kind::Power
        );
        self.grammar == Grammar::List
            && self.open_parentheses == 0
            && self.after_operand
            && (token.place.after_comma || !is_operator)
    }

    /// A screen item's text needs no word VALUE.
    fn omits_value(&self, token: &Token) -> bool {
        use Keyword::{All, From, Is, Value};
        self.grammar == Grammar::ScreenEntry
            && token.kind == Kind::Text
            && !matches!(
                self.previous().and_then(Token::keyword),
                Some(Value | Is | From | All)
            )
    }

    fn terminal(&mut self, token: Token) -> Built<Terminal> {
        if let Some(terminal) = self.clause()? {
            return Ok(terminal);
        }
        let omits_value = self.omits_value(&token);
        if let Some(mut terminal) = self.operand()? {
            if omits_value {
                self.pending = Some((token.span, terminal, token.span));
                return Ok(Terminal::Keyword(Keyword::Value));
            }
            // In `A -1` the sign is an operator.
            if let Terminal::Value(Expr {
                kind: ExprKind::Literal(Literal::Number(number)),
                ..
            }) = &mut terminal
                && self.after_operand
                && self.grammar.has_arithmetic()
                && let Some(sign) = number.sign.take()
            {
                self.pending = Some((token.span, terminal, token.span));
                return Ok(Terminal::Mark(if sign == Sign::Plus {
                    Kind::Plus
                } else {
                    Kind::Minus
                }));
            }
            return Ok(terminal);
        }
        self.at += 1;
        Ok(match token.kind {
            Kind::Keyword(keyword) => {
                if keyword == Keyword::Plus
                    && !matches!(
                        self.kind(0),
                        Some(Kind::Name | Kind::Integer | Kind::Number)
                    )
                {
                    self.pending = Some((
                        token.span,
                        Terminal::Integer(build::integer(1, token.span)),
                        token.span,
                    ));
                }
                Terminal::Keyword(keyword)
            }
            Kind::Picture => Terminal::Picture(self.cx.symbols.text(token.text)),
            Kind::AtSign if self.kind(0) == Some(Kind::Open) => Terminal::Cursor(self.list()?),
            kind => {
                self.open_parentheses += usize::from(kind == Kind::Open);
                self.open_parentheses = self
                    .open_parentheses
                    .saturating_sub(usize::from(kind == Kind::Close));
                Terminal::Mark(kind)
            }
        })
    }
}

impl Iterator for Feed<'_> {
    type Item = Built<(Span, Terminal, Span)>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(pending) = self.pending.take() {
            self.after_operand = !matches!(pending.1, Terminal::Goal(_));
            return Some(Ok(pending));
        }
        while self
            .keyword(0)
            .is_some_and(|word| self.grammar.ignores(word))
        {
            self.at += 1;
        }
        self.last = self.at;
        let token = *self.tokens.get(self.at)?;
        let terminal = if self.starts_item(&token) {
            Ok(Terminal::Comma)
        } else {
            self.terminal(token)
        };
        self.after_operand = matches!(
            terminal,
            Ok(Terminal::Name(_)
                | Terminal::Reference(_)
                | Terminal::Integer(_)
                | Terminal::Value(_)
                | Terminal::Mark(Kind::Close)
                | Terminal::Keyword(Keyword::Zero))
        ) || (self.grammar == Grammar::List
            && matches!(terminal, Ok(Terminal::Keyword(_))));
        Some(terminal.map(|terminal| {
            (
                token.span,
                terminal,
                self.previous().map_or(token.span, |last| last.span),
            )
        }))
    }
}
