//! Finds the sections, paragraphs and sentences of the Procedure Division.

use std::ops::Range;

use foldhash::HashSet;

use super::Parser;
use super::grammar::{Grammar, Tree};
use super::nest::nest;
use crate::Dialect;
use crate::ast::{Paragraph, ProcedureDivision, Section, Sentence};
use crate::lexer::{Class, Keyword, Kind, Symbol};

impl Parser<'_> {
    pub(super) fn procedure_division(&mut self) -> ProcedureDivision {
        self.cx.in_procedure = true;
        let start = self.at;
        let end = self.find(start, |index| {
            self.starts_program(index) || self.ends_program(index)
        });
        self.find_keyword_procedures(start..end);
        self.read_declared_words_as_names(start..end);

        let is_verb = |index: usize| self.tokens[index].keyword().is_some_and(Keyword::is_verb);
        self.at = (start + 1..end)
            .find(|&index| self.kind(index) == Some(Kind::Period) || is_verb(index))
            .unwrap_or(end);
        let mut division = match self.fragment(Grammar::Statement, start..self.at) {
            Some(Tree::Header(division)) => *division,
            _ => ProcedureDivision::default(),
        };
        division.span = self.span_of(&(start..self.at));
        self.end_with_period("the division header");
        if self.eat(Keyword::Declaratives) {
            self.end_with_period("DECLARATIVES");
            let ends = |&index: &usize| {
                self.tokens[index].is(Keyword::End)
                    && self.spelled(index + 1) == Some(Keyword::Declaratives)
            };
            match (self.at..end).find(ends) {
                Some(last) => {
                    division.declaratives = self.sections(last, true);
                    self.at = last + 2;
                    self.end_with_period("END DECLARATIVES");
                }
                None => self.findings.error(
                    self.span(self.at - 1),
                    "DECLARATIVES has no END DECLARATIVES",
                ),
            }
        }
        division.sections = self.sections(end, false);
        division
    }

    /// Notes the paragraphs and sections that are named like keywords.
    fn find_keyword_procedures(&mut self, range: Range<usize>) {
        self.procedures.clear();
        let tokens = &self.tokens[range];
        let called: HashSet<Symbol> = (tokens.windows(2))
            .filter(|pair| pair[1].keyword().is_some() && precedes_procedure(pair[0].kind))
            .map(|pair| self.cx.symbols.upper(pair[1].text))
            .collect();
        for window in tokens
            .windows(3)
            .filter(|window| window[0].kind == Kind::Period)
        {
            let Some(keyword) = window[1].keyword().filter(|&it| can_name_procedure(it)) else {
                continue;
            };
            let name = self.cx.symbols.upper(window[1].text);
            // Only a reference shows a paragraph in what may be a sentence, right or wrong.
            let is_doubtful = !keyword.can_be_name()
                || matches!(
                    keyword,
                    Keyword::Commit | Keyword::Rollback | Keyword::Goback | Keyword::Suppress
                );
            let is_paragraph =
                window[2].kind == Kind::Period && (!is_doubtful || called.contains(&name));
            if is_paragraph || window[2].is(Keyword::Section) {
                self.procedures.insert(name);
            }
        }
    }

    fn read_declared_words_as_names(&mut self, range: Range<usize>) {
        for index in range.start + 1..range.end {
            let (before, token) = (self.tokens[index - 1], self.tokens[index]);
            let Some(keyword) = token.keyword().filter(|&it| can_name_procedure(it)) else {
                continue;
            };
            let is_header = before.kind == Kind::Period
                && matches!(
                    self.kind(index + 1),
                    Some(Kind::Period | Kind::Keyword(Keyword::Section))
                );
            let is_register = keyword == Keyword::Random
                || (keyword == Keyword::Date && self.cx.dialect == Dialect::M6800);
            let is_accepted = before.is(Keyword::From)
                && matches!(
                    keyword,
                    Keyword::Date
                        | Keyword::Day
                        | Keyword::Time
                        | Keyword::Lines
                        | Keyword::Columns
                )
                && self.tokens[..index]
                    .iter()
                    .rev()
                    .take(32)
                    .find_map(|token| token.keyword().filter(|it| it.class() == Class::Verb))
                    == Some(Keyword::Accept);
            let is_phrase = is_accepted
                || before.is(Keyword::With)
                || (before.is(Keyword::Perform) && keyword == Keyword::Forever);
            let is_data = (self.is_declared(&token) || is_register) && !is_phrase;
            if is_data
                || (self.is_procedure(&token) && (is_header || precedes_procedure(before.kind)))
            {
                self.tokens[index].kind = Kind::Name;
            }
        }
    }

    fn sections(&mut self, end: usize, in_declaratives: bool) -> Vec<Section> {
        let mut sections: Vec<Section> = Vec::new();
        let mut pieces = Vec::new();
        while self.at < end && !self.is_done() {
            if self.eat_period() {
                continue;
            }
            let is_name = matches!(self.kind(self.at), Some(Kind::Name | Kind::Integer));
            if is_name && self.spelled(self.at + 1) == Some(Keyword::Section) {
                sections.push(self.section(end, in_declaratives));
                continue;
            }
            if sections.is_empty() {
                sections.push(Section::default());
            }
            let last = sections.len() - 1;
            let paragraphs = &mut sections[last].paragraphs;
            if is_name && self.is_paragraph_header(self.at) {
                let name = Some(self.cx.name(&self.tokens[self.at]));
                self.at += 1;
                self.end_with_period("the paragraph's name");
                paragraphs.push(Paragraph {
                    name,
                    sentences: Vec::new(),
                    comments: self.take_comments(),
                });
                continue;
            }
            self.sentence(end, &mut pieces);
            let statements = nest(pieces.drain(..), self.cx.dialect, self.findings);
            if paragraphs.is_empty() {
                paragraphs.push(Paragraph::default());
            }
            if let Some(paragraph) = paragraphs.last_mut().filter(|_| !statements.is_empty()) {
                paragraph.sentences.push(Sentence { statements });
            }
        }
        sections
    }

    /// Whether the name that starts a sentence is a paragraph's, even if its period was forgotten.
    fn is_paragraph_header(&self, index: usize) -> bool {
        let Some(next) = self.tokens.get(index + 1) else {
            return false;
        };
        let stands_alone = self.tokens[index].place.in_area_a
            && next.place.starts_line
            && next.keyword().is_some_and(Keyword::is_verb);
        next.kind == Kind::Period || stands_alone
    }

    fn section(&mut self, end: usize, in_declaratives: bool) -> Section {
        let mut section = Section {
            name: Some(self.cx.name(&self.tokens[self.at])),
            ..Section::default()
        };
        self.at += 2;
        if self.kind(self.at) == Some(Kind::Integer) {
            section.priority = self
                .cx
                .name(&self.tokens[self.at])
                .text
                .parse()
                .ok()
                .filter(|&number| number <= 99);
            if section.priority.is_none() {
                self.findings
                    .error(self.span(self.at), "a segment number is at most 99");
            }
            self.at += 1;
        }
        self.end_with_period("the section header");
        if self.spelled(self.at) == Some(Keyword::Use)
            && self.kind(self.at + 1) != Some(Kind::Period)
        {
            let start = self.at;
            self.at = (start + 1..end)
                .find(|&index| self.kind(index) == Some(Kind::Period))
                .unwrap_or(end.max(start + 1));
            if !in_declaratives {
                self.findings
                    .error(self.span(start), "USE can only stand within DECLARATIVES");
            } else if let Some(Tree::Use(usage)) =
                self.fragment(Grammar::InputOutput, start..self.at)
            {
                section.usage = Some(usage);
            }
            self.eat_period();
        }
        section.comments = self.take_comments();
        section
    }
}

fn precedes_procedure(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Keyword(
            Keyword::Perform
                | Keyword::Go
                | Keyword::To
                | Keyword::Thru
                | Keyword::Alter
                | Keyword::Procedure
        )
    )
}

/// Older programs name paragraphs with words that COBOL-85 reserved, such as INITIALIZE and END-READ.
fn can_name_procedure(keyword: Keyword) -> bool {
    keyword.can_be_name()
        || matches!(
            keyword,
            Keyword::Continue | Keyword::Evaluate | Keyword::Initialize
        )
        || (keyword.class() == Class::Terminator && keyword != Keyword::EndPerform)
}
