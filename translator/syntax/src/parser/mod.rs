//! From tokens to the tree.
//!
//! Code here finds the divisions, entries and statements, and hands each to one of five small LALRPOP
//! grammars as a fragment. Statements are parsed flat, and nested afterwards.

mod build;
mod data;
mod environment;
mod feed;
mod fragment;
mod grammar;
mod nest;
mod procedure;
mod program;
mod sentence;

/// What the grammars import.
mod prelude {
    pub(super) use super::Context;
    pub(super) use super::build::{self, Node, Predicate};
    pub(super) use super::feed::Terminal;
    pub(super) use super::grammar::{Goal, Tree};
    pub(super) use crate::ast::*;
    pub(super) use crate::lexer::{Keyword, Kind};
    pub(super) use crate::{Diagnostic, Span};
}

use std::cell::RefCell;
use std::ops::Range;

use foldhash::HashSet;

use self::build::Built;
use crate::ast::{Comments, Name};
use crate::findings::{Findings, motorola_only};
use crate::lexer::{Comment, Keyword, Kind, Symbol, Symbols, Token};
use crate::{Diagnostic, Dialect, Span};

/// What a grammar's actions may consult.
struct Context<'a> {
    symbols: &'a Symbols,
    dialect: Dialect,
    in_procedure: bool,
    /// The words that the program has used as names before its Procedure Division.
    declared: HashSet<Symbol>,
    /// Diagnostics about the fragment that do not stop its parse.
    notes: RefCell<Vec<Diagnostic>>,
}

impl Context<'_> {
    fn name(&self, token: &Token) -> Name {
        Name {
            text: self.symbols.text(self.symbols.upper(token.text)),
            span: token.span,
        }
    }

    /// The token as a message shows it.
    fn quote(&self, token: &Token) -> String {
        match token.kind {
            Kind::Text | Kind::Hex => "a literal".to_owned(),
            Kind::Period => "a period".to_owned(),
            Kind::Exec => "an EXEC block".to_owned(),
            _ => format!("`{:.80}`", self.symbols.text(token.text)),
        }
    }

    fn unsupported(&self, span: Span, feature: &str) {
        self.notes
            .borrow_mut()
            .push(Diagnostic::unsupported(span, feature));
    }

    /// `value`, if the dialect is Motorola's.
    fn motorola<T>(&self, value: T, span: Span, what: &str) -> Built<T> {
        if self.dialect == Dialect::M6800 {
            Ok(value)
        } else {
            Err(Box::new(motorola_only(span, what)))
        }
    }
}

pub(crate) struct Parser<'a> {
    cx: Context<'a>,
    findings: &'a mut Findings,
    tokens: Vec<Token>,
    /// The next token.
    at: usize,
    /// The comments that nothing has taken yet.
    comments: &'a [Comment],
    /// The paragraphs and sections whose names are spelled like keywords.
    procedures: HashSet<Symbol>,
    /// How much of `limits::REPEATED_BYTES` has been used.
    repeated_bytes: usize,
    /// How much of `limits::REREAD_WORDS` has been used.
    reread_words: usize,
    /// The place to report if there is no token at all.
    start: Span,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        tokens: Vec<Token>,
        comments: &'a [Comment],
        start: Span,
        dialect: Dialect,
        symbols: &'a Symbols,
        findings: &'a mut Findings,
    ) -> Self {
        let cx = Context {
            symbols,
            dialect,
            in_procedure: false,
            declared: HashSet::default(),
            notes: RefCell::default(),
        };
        Self {
            cx,
            findings,
            tokens,
            at: 0,
            comments,
            procedures: HashSet::default(),
            repeated_bytes: 0,
            reread_words: 0,
            start,
        }
    }

    fn is_done(&self) -> bool {
        self.at >= self.tokens.len() || self.findings.is_stopped()
    }

    fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// The keyword that a word is spelled like, however it is being read.
    fn spelled(&self, index: usize) -> Option<Keyword> {
        match self.tokens.get(index)? {
            Token {
                kind: Kind::Keyword(keyword),
                ..
            } => Some(*keyword),
            Token {
                kind: Kind::Name,
                text,
                ..
            } => self.cx.symbols.keyword(*text),
            _ => None,
        }
    }

    fn is_word(&self, index: usize, word: &str) -> bool {
        let spelling = |token: &Token| {
            self.cx
                .symbols
                .bytes(token.text)
                .eq_ignore_ascii_case(word.as_bytes())
        };
        self.tokens
            .get(index)
            .is_some_and(|token| token.kind == Kind::Name && spelling(token))
    }

    /// The span of a token, or of the last one if there is no such token.
    fn span(&self, index: usize) -> Span {
        self.tokens
            .get(index)
            .or(self.tokens.last())
            .map_or(self.start, |token| token.span)
    }

    fn span_of(&self, range: &Range<usize>) -> Span {
        self.span(range.start)
            .to(self.span(range.end.saturating_sub(1)))
    }

    fn eat(&mut self, keyword: Keyword) -> bool {
        let found = self.spelled(self.at) == Some(keyword);
        self.at += usize::from(found);
        found
    }

    fn eat_period(&mut self) -> bool {
        let found = self.kind(self.at) == Some(Kind::Period);
        self.at += usize::from(found);
        found
    }

    /// Takes the period that should end `what`. The program is clear without it.
    fn end_with_period(&mut self, what: &str) {
        if !self.eat_period() {
            self.findings.warning(
                self.span(self.at.saturating_sub(1)),
                format!("a period is missing after {what}"),
            );
        }
    }

    /// The index of the first token from `start` on at which `stop` holds, or of the end.
    fn find(&self, start: usize, stop: impl Fn(usize) -> bool) -> usize {
        (start..self.tokens.len())
            .find(|&index| stop(index))
            .unwrap_or(self.tokens.len())
    }

    /// Reports the next token, and skips to the next period or header.
    fn skip_unexpected(&mut self, expected: &str) {
        let token = &self.tokens[self.at];
        self.findings.error(
            token.span,
            format!("expected {expected}, found {}", self.cx.quote(token)),
        );
        self.findings.names_may_be_missing = true;
        self.at = self.find(self.at + 1, |index| {
            self.kind(index) == Some(Kind::Period) || self.is_header(index)
        });
        self.eat_period();
    }

    /// Takes the comments that come before the next token, but for whole lines just before it.
    fn take_comments(&mut self) -> Comments {
        let is_ours = |comment: &&Comment| {
            comment.before < self.at || (comment.before == self.at && comment.ends_line)
        };
        self.take_first_comments(self.comments.iter().take_while(is_ours).count())
    }

    /// Takes all the comments that come before the next token.
    fn take_all_comments(&mut self) -> Comments {
        self.take_first_comments(
            self.comments
                .iter()
                .take_while(|comment| comment.before <= self.at)
                .count(),
        )
    }

    fn take_first_comments(&mut self, count: usize) -> Comments {
        let taken = self.comments.split_off(..count).unwrap_or_default();
        taken
            .iter()
            .map(|comment| self.cx.symbols.text(comment.text))
            .collect()
    }

    fn is_declared(&self, token: &Token) -> bool {
        self.cx
            .declared
            .contains(&self.cx.symbols.upper(token.text))
    }

    fn is_procedure(&self, token: &Token) -> bool {
        self.procedures.contains(&self.cx.symbols.upper(token.text))
    }
}
