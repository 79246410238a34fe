//! Finds the paragraphs and clauses of the Environment Division.

use std::ops::Range;

use super::Parser;
use super::grammar::{Grammar, Tree};
use crate::ast::{Environment, Program};
use crate::lexer::{Keyword, Kind};

impl Parser<'_> {
    /// Headers may be missing or out of order: the paragraphs say all that matters.
    pub(super) fn environment_division(&mut self, program: &mut Program) {
        let environment = &mut program.environment;
        while !self.is_done() {
            match self.spelled(self.at) {
                Some(Keyword::Environment | Keyword::Configuration | Keyword::InputOutput)
                    if self.is_header(self.at) =>
                {
                    self.at += 2;
                    self.end_with_period("the header");
                }
                Some(Keyword::SourceComputer | Keyword::ObjectComputer) => {
                    self.computer(environment)
                }
                Some(Keyword::SpecialNames) => self.special_names(environment),
                Some(Keyword::Repository) => self.repository(environment),
                Some(Keyword::FileControl) => self.at += 1,
                Some(Keyword::Select) => self.select(environment),
                Some(Keyword::IOControl) => self.io_control(environment),
                Some(Keyword::DecimalPoint | Keyword::Currency) => {
                    self.findings
                        .warning(self.span(self.at), "the SPECIAL-NAMES header is missing");
                    self.at -= 1;
                    self.special_names(environment);
                }
                Some(Keyword::Fd | Keyword::Sd) => break,
                _ if self.is_header(self.at) || self.kind(self.at) == Some(Kind::Integer) => break,
                _ if self.eat_period() => {}
                _ => self.skip_unexpected(
                    "a division, a section or a paragraph of the Environment Division",
                ),
            }
        }
        program.comments.extend(self.take_comments());
    }

    fn ends_paragraph(&self, index: usize) -> bool {
        use Keyword::*;
        let is_paragraph = matches!(
            self.spelled(index),
            Some(
                SourceComputer
                    | ObjectComputer
                    | SpecialNames
                    | Repository
                    | FileControl
                    | IOControl
                    | Select
                    | Fd
            )
        );
        is_paragraph || self.is_header(index)
    }

    /// Takes a paragraph, and returns what follows its header. Its periods are dropped, as many
    /// programs end each clause with one.
    fn paragraph(&mut self) -> Range<usize> {
        let start = self.at + 1;
        self.at = self.find(start, |index| self.ends_paragraph(index));
        for token in self.tokens[start..self.at]
            .iter_mut()
            .filter(|token| token.kind == Kind::Period)
        {
            token.kind = Kind::Keyword(Keyword::Is);
        }
        start..self.at
    }

    /// The computers' names and sizes are only documentation.
    fn computer(&mut self, environment: &mut Environment) {
        let range = self.paragraph();
        for index in range.clone() {
            let operand = self.tokens[index + 1..range.end]
                .iter()
                .take(2)
                .find(|token| !token.is(Keyword::Is));
            match (self.spelled(index), operand) {
                (Some(Keyword::Debugging), _) => environment.debugging_mode = true,
                (Some(Keyword::Sequence), Some(name)) if name.can_be_name() => {
                    environment.collating_sequence = Some(self.cx.name(name))
                }
                (Some(Keyword::SegmentLimit), Some(limit)) if limit.kind == Kind::Integer => {
                    environment.segment_limit = self.cx.name(limit).text.parse().ok();
                }
                (Some(keyword @ (Keyword::Sequence | Keyword::SegmentLimit)), _) => {
                    self.findings.error(
                        self.span(index),
                        format!("{} lacks its operand", keyword.text()),
                    );
                }
                (Some(Keyword::DecimalPoint | Keyword::Currency), _) => {
                    self.at = index;
                    return;
                }
                _ => {}
            }
        }
    }

    fn special_names(&mut self, environment: &mut Environment) {
        let Range { mut start, end } = self.paragraph();
        while start < end {
            let (grammar, next) = if self.spelled(start) == Some(Keyword::Symbolic) {
                (Grammar::Environment, self.symbolic_end(start, end))
            } else {
                (
                    Grammar::SpecialNames,
                    (start..end)
                        .find(|&index| self.spelled(index) == Some(Keyword::Symbolic))
                        .unwrap_or(end),
                )
            };
            if let Some(Tree::SpecialNames(names)) = self.fragment(grammar, start..next) {
                environment.special_names.extend(names);
            }
            start = next;
        }
    }

    /// SYMBOLIC CHARACTERS goes on while names and as many positions follow, then takes its alphabet.
    fn symbolic_end(&self, start: usize, end: usize) -> usize {
        use Keyword::*;
        let (mut names, mut positions, mut complete) = (0, 0, None);
        for index in start + 1..end {
            match self.tokens[index].kind {
                Kind::Keyword(Is | Are | Character | Characters) => {}
                Kind::Keyword(In) if complete == Some(index) => return end.min(index + 2),
                Kind::Keyword(Symbolic | Alphabet | Class | Currency | DecimalPoint) => break,
                Kind::Integer => positions += 1,
                _ if self.tokens[index].can_be_name() && positions == 0 => names += 1,
                _ => break,
            }
            if names == positions && names > 0 {
                (names, positions, complete) = (0, 0, Some(index + 1));
            }
        }
        complete.unwrap_or(end)
    }

    fn repository(&mut self, environment: &mut Environment) {
        let range = self.paragraph();
        let first = range.start - 1;
        if let Some(Tree::Repository(entries)) =
            self.fragment(Grammar::Environment, first..range.end)
        {
            environment.repository.extend(entries);
        }
        // These names are not declared here, and LENGTH must stay a keyword.
        for token in self.tokens[range]
            .iter_mut()
            .filter(|token| token.kind == Kind::Name)
        {
            token.kind = self
                .cx
                .symbols
                .keyword(token.text)
                .map_or(Kind::Name, Kind::Keyword);
        }
    }

    fn select(&mut self, environment: &mut Environment) {
        let start = self.at;
        self.at = self.find(start + 1, |index| {
            self.kind(index) == Some(Kind::Period) || self.ends_paragraph(index)
        });
        let tree = self.fragment(Grammar::Environment, start..self.at);
        self.end_with_period("the SELECT entry");
        match tree {
            Some(Tree::Select(mut select)) => {
                select.comments = self.take_comments();
                environment.selects.push(*select);
            }
            _ => self.findings.names_may_be_missing = true,
        }
    }

    /// Only SAME has a meaning; the other clauses tune a system that is gone.
    fn io_control(&mut self, environment: &mut Environment) {
        let Range { mut start, end } = self.paragraph();
        while start < end {
            let starts_clause = |&index: &usize| {
                matches!(
                    self.spelled(index),
                    Some(Keyword::Same | Keyword::Rerun | Keyword::Multiple | Keyword::Apply)
                )
            };
            let next = (start + 1..end).find(starts_clause).unwrap_or(end);
            if self.spelled(start) == Some(Keyword::Same) {
                if let Some(Tree::SameArea(area)) = self.fragment(Grammar::Environment, start..next)
                {
                    environment.same_areas.push(area);
                }
            } else if !starts_clause(&start)
                && let Some(token) = self.tokens[start..next]
                    .iter()
                    .find(|token| !token.is(Keyword::Is))
            {
                self.findings.error(
                    token.span,
                    format!(
                        "expected SAME, RERUN, MULTIPLE FILE or APPLY, found {}",
                        self.cx.quote(token)
                    ),
                );
            }
            start = next;
        }
    }
}
