//! Nests the pieces of a sentence into statements.
//!
//! ELSE, WHEN, a conditional phrase or a scope terminator belongs to the nearest open statement that
//! can take it, and closes those within.

use std::vec::Drain;

use super::sentence::{Piece, PieceKind};
use crate::ast::*;
use crate::findings::{Findings, motorola_only};
use crate::lexer::Keyword;
use crate::{Diagnostic, Dialect, Span, limits};

struct Nester<'a> {
    pieces: Drain<'a, Piece>,
    dialect: Dialect,
    findings: &'a mut Findings,
    depth: usize,
    /// The events whose positive phrases are open, innermost last.
    open_events: Vec<Event>,
    /// The comments of pieces that make no statement, which go to the next statement.
    comments: Comments,
    /// A statement was damaged, so what does not nest may be its fault.
    is_damaged: bool,
}

pub(super) fn nest(
    pieces: Drain<'_, Piece>,
    dialect: Dialect,
    findings: &mut Findings,
) -> Vec<Statement> {
    let mut nester = Nester {
        pieces,
        dialect,
        findings,
        depth: 0,
        open_events: Vec::new(),
        comments: Vec::new(),
        is_damaged: false,
    };
    let mut statements = nester.statements();
    while let Some(stray) = nester.pieces.next() {
        nester.stray(&stray, statements.last());
        statements.append(&mut nester.statements());
    }
    if let Some(last) = statements.last_mut() {
        last.comments.append(&mut nester.comments);
    }
    statements
}

impl Nester<'_> {
    fn peek(&self) -> Option<&PieceKind> {
        self.pieces.as_slice().first().map(|piece| &piece.kind)
    }

    fn take(&mut self, wanted: impl FnOnce(&PieceKind) -> bool) -> Option<Piece> {
        self.peek().filter(|kind| wanted(kind))?;
        let mut piece = self.pieces.next()?;
        self.comments.append(&mut piece.comments);
        Some(piece)
    }

    fn terminator(&mut self, verb: Keyword) -> bool {
        self.take(|kind| matches!(kind, PieceKind::Terminator(end) if ends(*end, verb)))
            .is_some()
    }

    fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.depth += 1;
        while let Some(piece) = self.take(|kind| {
            matches!(
                kind,
                PieceKind::Statement(..) | PieceKind::If(_) | PieceKind::Evaluate(_)
            )
        }) {
            if self.depth > limits::STATEMENT_DEPTH {
                self.findings.past_limit(
                    piece.span,
                    limits::STATEMENT_DEPTH,
                    "levels of statements within statements",
                );
                self.pieces.by_ref().for_each(drop);
                break;
            }
            let comments = std::mem::take(&mut self.comments);
            if statements.is_empty() {
                // Most lists hold one statement, and statements are large.
                statements.reserve_exact(1);
            }
            statements.push(Statement {
                kind: StatementKind::Damaged,
                handlers: Vec::new(),
                comments,
                span: piece.span,
            });
            let last = statements.len() - 1;
            self.complete(piece.kind, &mut statements[last]);
        }
        self.depth -= 1;
        statements.shrink_to_fit();
        statements
    }

    fn complete(&mut self, head: PieceKind, statement: &mut Statement) {
        match head {
            PieceKind::If(condition) => self.conditional(condition, statement),
            PieceKind::Evaluate(subjects) => self.evaluate(subjects, statement),
            PieceKind::Statement(verb, kind) => {
                self.is_damaged |= matches!(kind, StatementKind::Damaged);
                statement.kind = kind;
                if let Some(verb) = verb {
                    self.handlers(verb, statement);
                    self.body(verb, statement);
                }
            }
            _ => {}
        }
    }

    fn conditional(&mut self, condition: Option<Box<Condition>>, statement: &mut Statement) {
        let then = self.statements();
        let otherwise = self
            .take(|kind| matches!(kind, PieceKind::Else))
            .map(|_| self.statements())
            .unwrap_or_default();
        self.terminator(Keyword::If);
        if let Some(condition) = condition {
            statement.kind = StatementKind::If {
                condition,
                then,
                otherwise,
            };
        }
    }

    fn when(&mut self) -> Option<(Option<Vec<Selection>>, Span)> {
        match self.take(|kind| matches!(kind, PieceKind::When(_)))? {
            Piece {
                kind: PieceKind::When(objects),
                span,
                ..
            } => Some((objects, span)),
            _ => None,
        }
    }

    fn evaluate(&mut self, subjects: Option<Vec<Selection>>, statement: &mut Statement) {
        let (mut branches, mut whens) = (Vec::new(), Vec::new());
        let has_when = matches!(self.peek(), Some(PieceKind::When(_) | PieceKind::WhenOther));
        while let Some((objects, span)) = self.when() {
            whens.reserve_exact(usize::from(whens.is_empty()));
            whens.extend(objects.map(|objects| When { objects, span }));
            // WHEN phrases just before WHEN OTHER share its statements, and so add nothing.
            if !matches!(self.peek(), Some(PieceKind::When(_) | PieceKind::WhenOther)) {
                branches.push(EvaluateBranch {
                    whens: std::mem::take(&mut whens),
                    body: self.statements(),
                });
            }
        }
        branches.retain(|branch| !branch.whens.is_empty());
        let other = self
            .take(|kind| matches!(kind, PieceKind::WhenOther))
            .map(|_| self.statements());
        self.terminator(Keyword::Evaluate);
        if !has_when {
            self.is_damaged = true;
            self.findings
                .error(statement.span, "EVALUATE needs a WHEN phrase");
        } else if let Some(subjects) = subjects {
            statement.kind = StatementKind::Evaluate(Evaluate {
                subjects,
                branches,
                other,
            });
        }
    }

    /// Takes what follows a statement's conditional phrases.
    fn body(&mut self, verb: Keyword, statement: &mut Statement) {
        match &mut statement.kind {
            StatementKind::Perform(perform) => {
                let PerformBody::Inline(body) = &mut perform.body else {
                    return;
                };
                *body = self.statements();
                if !self.terminator(verb) && !self.is_damaged {
                    self.is_damaged = true;
                    let error =
                        Diagnostic::error(statement.span, "this PERFORM has no END-PERFORM");
                    self.findings
                        .report(error.with_hint("a period cannot stand within an inline PERFORM"));
                }
                return;
            }
            StatementKind::Search(search) => search.branches = self.search_branches(statement.span),
            StatementKind::Damaged if verb == Keyword::Search => {
                drop(self.search_branches(statement.span))
            }
            StatementKind::Damaged if verb == Keyword::Perform => return,
            _ => {}
        }
        self.terminator(verb);
    }

    fn search_branches(&mut self, search: Span) -> Vec<SearchBranch> {
        if !matches!(self.peek(), Some(PieceKind::When(_))) {
            self.findings.error(search, "SEARCH needs a WHEN phrase");
        }
        let mut branches = Vec::new();
        while let Some((objects, span)) = self.when() {
            let body = self.statements();
            match objects.map(search_condition) {
                Some(Some(condition)) => branches.push(SearchBranch { condition, body }),
                Some(None) => self
                    .findings
                    .error(span, "WHEN of SEARCH takes one condition"),
                None => {}
            }
        }
        branches
    }

    fn handlers(&mut self, verb: Keyword, statement: &mut Statement) {
        while let Some(&PieceKind::Phrase(event, negated)) = self.peek() {
            let is_repeated = statement
                .handlers
                .iter()
                .any(|it| (it.event, it.negated) == (event, negated));
            let can_take = matches!(statement.kind, StatementKind::Unsupported(_))
                || self.takes(verb, event, negated);
            if is_repeated
                || !can_take
                || (negated && statement.handlers.is_empty() && self.is_for_outer(verb, event))
            {
                return;
            }
            let Some(Piece { span, .. }) = self.take(|_| true) else {
                return;
            };
            let open = self.open_events.len();
            self.open_events.extend((!negated).then_some(event));
            let body = self.statements();
            self.open_events.truncate(open);
            statement.handlers.push(Handler {
                event,
                negated,
                body,
                span,
            });
        }
    }

    fn takes(&self, verb: Keyword, event: Event, negated: bool) -> bool {
        use Keyword::*;
        match (verb, event) {
            (Move, Event::SizeError) => self.dialect == Dialect::M6800 && !negated,
            (Accept, Event::AtEnd) => self.dialect == Dialect::Vsi,
            (Search, Event::AtEnd) | (Call, Event::Overflow) => !negated,
            (Add | Subtract | Multiply | Divide | Compute, Event::SizeError)
            | (Read | Return, Event::AtEnd)
            | (Read | Write | Rewrite | Delete | Start, Event::InvalidKey)
            | (Write, Event::EndOfPage)
            | (String | Unstring, Event::Overflow)
            | (Call | Accept | Display, Event::Exception) => true,
            _ => false,
        }
    }

    /// Whether a NOT phrase just after a statement pairs with the open phrase around that statement.
    ///
    /// By the standard it does, unless the statement has its own terminator. GnuCOBOL gives it to the
    /// statement, but for DISPLAY, where no program means that.
    fn is_for_outer(&self, verb: Keyword, event: Event) -> bool {
        if self.open_events.last() != Some(&event)
            || (self.dialect == Dialect::Gnu && verb != Keyword::Display)
        {
            return false;
        }
        let mut rest = self.pieces.as_slice()[1..]
            .iter()
            .map(|piece| &piece.kind)
            .skip_while(|kind| matches!(kind, PieceKind::Statement(..)));
        !(matches!(rest.next(), Some(PieceKind::Terminator(end)) if ends(*end, verb))
            && matches!(
                rest.next(),
                Some(PieceKind::Terminator(_) | PieceKind::Phrase(..))
            ))
    }

    fn stray(&mut self, piece: &Piece, previous: Option<&Statement>) {
        let after_move = previous.is_some_and(|it| matches!(it.kind, StatementKind::Move { .. }));
        let error = |what: &str, owner: &str| {
            Diagnostic::error(piece.span, format!("{what} has no {owner} to belong to"))
                .with_hint("a period ends every open statement: look for one too many above")
        };
        let error = match piece.kind {
            PieceKind::Phrase(Event::SizeError, false) if after_move => {
                motorola_only(piece.span, "ON SIZE ERROR on MOVE")
            }
            PieceKind::Phrase(Event::AtEnd, _)
                if previous.is_some_and(|it| matches!(it.kind, StatementKind::Accept(_))) =>
            {
                Diagnostic::error(piece.span, "AT END on ACCEPT is OpenVMS COBOL")
                    .with_hint("pass `--dialect vsi`")
            }
            PieceKind::Else => error("ELSE", "IF"),
            PieceKind::When(_) | PieceKind::WhenOther => error("WHEN", "EVALUATE or SEARCH"),
            PieceKind::Terminator(end) => error(end.text(), end.text().trim_start_matches("END-")),
            _ => error("this conditional phrase", "statement"),
        };
        if !std::mem::replace(&mut self.is_damaged, true) {
            self.findings.report(error);
        }
    }
}

fn ends(terminator: Keyword, verb: Keyword) -> bool {
    terminator.text().strip_prefix("END-") == Some(verb.text())
}

fn search_condition(objects: Vec<Selection>) -> Option<Condition> {
    match <[Selection; 1]>::try_from(objects).ok()? {
        [Selection::Condition(condition)] => Some(condition),
        [Selection::Value { negated, value }] => {
            let span = value.span;
            let operand = Condition {
                kind: ConditionKind::Operand(value),
                span,
            };
            Some(if negated {
                Condition {
                    kind: ConditionKind::Not(Box::new(operand)),
                    span,
                }
            } else {
                operand
            })
        }
        _ => None,
    }
}
