//! Cuts a sentence into pieces: the heads of statements, and the words that nest them.

use std::ops::Range;

use super::Parser;
use super::grammar::{Grammar, Tree};
use crate::ast::{Comments, Condition, Event, Expr, Selection, StatementKind};
use crate::lexer::{Class, Keyword, Kind};
use crate::{Diagnostic, Span, limits};

pub(super) const COMMUNICATION: &str = "the Communication module";
pub(super) const DBMS: &str = "the CODASYL DBMS";

pub(super) struct Piece {
    pub(super) kind: PieceKind,
    pub(super) comments: Comments,
    pub(super) span: Span,
}

/// A part that is `None` had a syntax error.
pub(super) enum PieceKind {
    /// With its verb, if it has one.
    Statement(Option<Keyword>, StatementKind),
    If(Option<Box<Condition>>),
    Evaluate(Option<Vec<Selection>>),
    When(Option<Vec<Selection>>),
    WhenOther,
    Else,
    /// With whether it is negated.
    Phrase(Event, bool),
    Terminator(Keyword),
}

impl Parser<'_> {
    /// Takes the sentence that starts here, with its period, into the empty list `pieces`.
    pub(super) fn sentence(&mut self, end: usize, pieces: &mut Vec<Piece>) {
        loop {
            if self.findings.is_stopped() {
                return pieces.clear();
            }
            if self.eat(Keyword::Then) {
                continue;
            }
            let start = self.at;
            if start >= end
                || self.kind(start) == Some(Kind::Period)
                || (!pieces.is_empty() && self.is_unannounced_header(start))
            {
                self.end_with_period("this sentence");
                if let Some(Piece { comments, .. }) = pieces.last_mut() {
                    comments.extend(self.take_comments());
                }
                return;
            }
            let kind = self.piece(end);
            pieces.push(Piece {
                kind,
                comments: self.take_comments(),
                span: self.span_of(&(start..self.at)),
            });
        }
    }

    /// Whether a paragraph or section starts here, though no period has ended the sentence.
    fn is_unannounced_header(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        if token.kind != Kind::Name || !token.place.starts_line {
            return false;
        }
        let after_statement = match self.tokens[index - 1].kind {
            Kind::Keyword(keyword) => is_terminator(keyword),
            _ => {
                token.place.in_area_a
                    && !self.findings.names_may_be_missing
                    && self.spelled(index - 2) != Some(Keyword::Go)
            }
        };
        self.spelled(index + 1) == Some(Keyword::Section)
            || (after_statement
                && self.kind(index + 1) == Some(Kind::Period)
                && !self.is_declared(token)
                && !self.is_word(index, "RETURN-CODE"))
    }

    fn piece(&mut self, end: usize) -> PieceKind {
        let start = self.at;
        if let Some((event, negated, length)) = self.phrase(start) {
            self.at += length;
            return PieceKind::Phrase(event, negated);
        }
        self.at += 1;
        let Some(keyword) = self.spelled(start) else {
            if self.kind(start) == Some(Kind::Exec) {
                let feature = format!("EXEC {}", self.cx.name(&self.tokens[start]));
                return PieceKind::Statement(None, StatementKind::Unsupported(feature));
            }
            return self.no_statement(start, end);
        };
        match keyword {
            Keyword::Else => return PieceKind::Else,
            Keyword::When if self.eat(Keyword::Other) => return PieceKind::WhenOther,
            Keyword::Next if self.eat(Keyword::Sentence) => {
                return PieceKind::Statement(None, StatementKind::NextSentence);
            }
            Keyword::When | Keyword::Erase => {}
            _ if is_terminator(keyword) => return PieceKind::Terminator(keyword),
            _ if keyword.is_verb() => self.tokens[start].kind = Kind::Keyword(keyword),
            _ => return self.no_statement(start, end),
        }
        self.at = self.head_end(keyword, start, end);
        self.head(keyword, start..self.at)
    }

    fn no_statement(&mut self, start: usize, end: usize) -> PieceKind {
        self.findings
            .report(self.cx.not_a_statement(&self.tokens[start]));
        self.at = self.head_end(Keyword::Continue, start, end);
        PieceKind::Statement(None, StatementKind::Damaged)
    }

    fn head(&mut self, verb: Keyword, range: Range<usize>) -> PieceKind {
        use Keyword::*;
        let operands = range.start + 1..range.end;
        let grammar = match verb {
            If => {
                let tree = self.fragment(Grammar::Condition, operands);
                return PieceKind::If(if let Some(Tree::Condition(condition)) = tree {
                    Some(Box::new(condition))
                } else {
                    None
                });
            }
            Evaluate | When => {
                let tree = self.fragment(Grammar::Selections, operands);
                let selections = if let Some(Tree::Selections(selections)) = tree {
                    Some(selections)
                } else {
                    None
                };
                return if verb == When {
                    PieceKind::When(selections)
                } else {
                    PieceKind::Evaluate(selections)
                };
            }
            Compute | Perform | Set | Allocate => Grammar::Expression,
            Accept | Display => Grammar::Console,
            Open | Close | Read | Write | Rewrite | Delete | Start | Unlock | Commit | Rollback
            | Sort | Merge | Release | Return | Exhibit | Initiate | Generate | Terminate
            | Suppress => Grammar::InputOutput,
            _ => Grammar::Statement,
        };
        let kind = match self.unsupported_verb(verb, range.start) {
            Some(feature) => {
                self.findings
                    .report(Diagnostic::unsupported(self.span(range.start), feature));
                self.findings.names_may_be_missing = true;
                StatementKind::Unsupported(feature.to_owned())
            }
            None if self.repeats_too_much(verb, range.clone()) => StatementKind::Damaged,
            None => match self.fragment(grammar, range) {
                Some(Tree::Statement(kind)) => kind,
                _ => StatementKind::Damaged,
            },
        };
        PieceKind::Statement(Some(verb), kind)
    }

    /// The tree repeats a delimiter of STRING or a counter of INSPECT for each operand that it serves.
    /// Only a long statement can make much of that, so this counts the worst that one could.
    fn repeats_too_much(&mut self, verb: Keyword, range: Range<usize>) -> bool {
        const SHORT: usize = 8;
        if !matches!(verb, Keyword::String | Keyword::Inspect) || range.len() <= SHORT {
            return false;
        }
        let (mut depth, mut operands, mut current, mut largest) = (0_usize, 0, 0, 0);
        for index in range.clone() {
            let token = &self.tokens[index];
            let joins = |index| {
                matches!(
                    self.kind(index),
                    Some(Kind::Ampersand | Kind::Keyword(Keyword::Of | Keyword::In))
                )
            };
            if depth == 0 && token.kind != Kind::Open && !joins(index) && !joins(index - 1) {
                (operands, current) = (operands + 1, 0);
            }
            depth = (depth + usize::from(token.kind == Kind::Open))
                .saturating_sub(usize::from(token.kind == Kind::Close));
            current += size_of::<Expr>() + self.cx.symbols.bytes(token.text).len();
            largest = largest.max(current);
        }
        self.repeated_bytes += operands * largest;
        if self.repeated_bytes > limits::REPEATED_BYTES {
            self.findings.past_limit(
                self.span(range.start),
                limits::REPEATED_BYTES,
                "bytes of operands in STRING and INSPECT statements",
            );
        }
        self.findings.is_stopped()
    }

    fn unsupported_verb(&self, verb: Keyword, index: usize) -> Option<&'static str> {
        use Keyword::*;
        Some(match verb {
            Ready if self.spelled(index + 1) == Some(Trace) => return None,
            Connect | Disconnect | Erase | Fetch | Find | Get | Keep | Modify | Ready
            | Reconnect | Store => DBMS,
            Accept
                if self.spelled(index + 3) == Some(Count) && self.is_word(index + 2, "MESSAGE") =>
            {
                COMMUNICATION
            }
            Disable | Enable | Purge | Receive | Send => COMMUNICATION,
            Invoke => "object orientation",
            Raise => "RAISE",
            Enter => "ENTER",
            Json => "JSON",
            Xml => "XML",
            _ => return None,
        })
    }

    /// Where the head of the statement that starts at `start` ends.
    fn head_end(&self, verb: Keyword, start: usize, end: usize) -> usize {
        use Keyword::*;
        let ends = |&index: &usize| {
            let before = self.spelled(index - 1);
            match self.tokens[index].kind {
                Kind::Period | Kind::Exec => true,
                Kind::Keyword(Else | When) => true,
                Kind::Keyword(Then) => {
                    !(verb == Initialize
                        && matches!(self.spelled(index + 1), Some(Replacing | To | Default)))
                }
                Kind::Keyword(Perform) => !(verb == Exit && index == start + 1),
                Kind::Keyword(Exit) => before != Some(Until),
                Kind::Keyword(Delete) => {
                    !(verb == Close
                        && (before == Some(With) || self.kind(index + 1) == Some(Kind::Period)))
                }
                Kind::Keyword(Entry) => !matches!(before, Some(To | Of)),
                Kind::Keyword(Read) => self.spelled(index + 1) != Some(Only),
                Kind::Keyword(Generate | Suppress) if matches!(verb, Json | Xml) => false,
                Kind::Keyword(End)
                    if matches!(before, Some(To | Erase)) && matches!(verb, Accept | Display) =>
                {
                    false
                }
                Kind::Keyword(Exception | Escape) if before == Some(From) => false,
                Kind::Keyword(On) if verb == Set && before == Some(To) => false,
                Kind::Keyword(keyword) if keyword.is_verb() || is_terminator(keyword) => true,
                _ => match self.spelled(index) {
                    Some(Next) => self.spelled(index + 1) == Some(Sentence),
                    Some(_) => self.phrase(index).is_some(),
                    None => self.is_unannounced_header(index),
                },
            }
        };
        (start + 1..end).find(ends).unwrap_or(end)
    }

    /// The conditional phrase that starts here: its event, whether it is negated, and its length.
    fn phrase(&self, start: usize) -> Option<(Event, bool, usize)> {
        use Keyword::*;
        let negated = self.spelled(start)? == Not;
        let mut index = start + usize::from(negated);
        let is_introduced = matches!(self.spelled(index), Some(At | On));
        index += usize::from(is_introduced);
        let before = |keyword| self.spelled(index + 1) == Some(keyword);
        let (event, length) = match self.spelled(index)? {
            Size if before(Error) => (Event::SizeError, 2),
            Invalid if before(Key) => (Event::InvalidKey, 2),
            _ if self.kind(index) == Some(Kind::Name) && !is_introduced => return None,
            Invalid => (Event::InvalidKey, 1),
            End => (Event::AtEnd, 1),
            EndOfPage => (Event::EndOfPage, 1),
            Overflow => (Event::Overflow, 1),
            Exception | Escape => (Event::Exception, 1),
            _ => return None,
        };
        Some((event, negated, index + length - start))
    }
}

fn is_terminator(keyword: Keyword) -> bool {
    keyword.class() == Class::Terminator
        || matches!(
            keyword,
            Keyword::EndInvoke | Keyword::EndJson | Keyword::EndReceive | Keyword::EndXml
        )
}
