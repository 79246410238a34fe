//! Finds the sections and entries of the Data Division.

use std::ops::Range;

use super::Parser;
use super::grammar::{Grammar, Tree};
use crate::ast::*;
use crate::findings::motorola_only;
use crate::lexer::{self, Keyword, Kind};
use crate::{Diagnostic, Dialect};

impl Parser<'_> {
    pub(super) fn data_division(&mut self, program: &mut Program) {
        let data = &mut program.data;
        let mut section = None;
        while !self.is_done() && !self.starts_program(self.at) && !self.ends_program(self.at) {
            match self.spelled(self.at) {
                Some(Keyword::Procedure) if self.is_header(self.at) => break,
                Some(header) if self.is_header(self.at) && is_data_header(header) => {
                    self.section_header(header, &mut section)
                }
                Some(Keyword::Fd | Keyword::Sd) => data.files.extend(self.file_description()),
                Some(Keyword::Rd) => data.reports.extend(self.report_description()),
                Some(Keyword::Cd | Keyword::Db | Keyword::Ld) => {
                    self.unsupported_section(self.spelled(self.at) == Some(Keyword::Cd));
                    self.entry_range();
                    self.eat_period();
                }
                _ if self.kind(self.at) == Some(Kind::Integer) => {
                    let list = match section {
                        Some(Keyword::WorkingStorage) => &mut data.working_storage,
                        Some(Keyword::LocalStorage) => &mut data.local_storage,
                        Some(Keyword::Linkage) => &mut data.linkage,
                        Some(Keyword::Screen) => &mut data.screens,
                        Some(Keyword::Communication) => &mut data.communication,
                        _ => {
                            self.misplaced_entry(section);
                            &mut data.working_storage
                        }
                    };
                    list.append(&mut self.entries(section.unwrap_or(Keyword::WorkingStorage)));
                }
                _ if self.skip_filler() => {}
                _ => self.skip_unexpected("a level number or a header"),
            }
        }
    }

    /// Parses a copybook of entries. An FD in it only stands before records.
    pub(crate) fn copybook(&mut self) -> Vec<DataEntry> {
        let mut entries = Vec::new();
        while !self.is_done() {
            match self.spelled(self.at) {
                Some(Keyword::Fd | Keyword::Sd) => entries.extend(
                    self.file_description()
                        .into_iter()
                        .flat_map(|file| file.entries),
                ),
                Some(header) if self.is_header(self.at) && is_data_header(header) => {
                    self.section_header(header, &mut None)
                }
                _ if self.kind(self.at) == Some(Kind::Integer) => {
                    entries.append(&mut self.entries(Keyword::WorkingStorage))
                }
                _ if self.skip_filler() => {}
                _ => self.skip_unexpected("a level number"),
            }
        }
        entries
    }

    /// Skips a stray period, or an EXEC block, which has been reported.
    fn skip_filler(&mut self) -> bool {
        let found = matches!(self.kind(self.at), Some(Kind::Period | Kind::Exec));
        self.at += usize::from(found);
        found
    }

    fn section_header(&mut self, header: Keyword, section: &mut Option<Keyword>) {
        if matches!(header, Keyword::Communication | Keyword::SubSchema) {
            self.unsupported_section(header == Keyword::Communication);
        }
        *section = Some(header).filter(|&header| header != Keyword::Data);
        self.at += 2;
        self.end_with_period("the header");
    }

    fn unsupported_section(&mut self, is_communication: bool) {
        let span = self.span(self.at);
        self.findings.names_may_be_missing = true;
        self.findings.report(if is_communication {
            Diagnostic::unsupported(span, super::sentence::COMMUNICATION)
                .with_hint("it needs a message control system")
        } else {
            Diagnostic::unsupported(span, super::sentence::DBMS)
                .with_hint("SUB-SCHEMA, DB and LD entries need the database system")
        });
    }

    fn misplaced_entry(&mut self, section: Option<Keyword>) {
        let span = self.span(self.at);
        match section {
            // Constants may come before the first FD.
            Some(Keyword::File)
                if self.level(self.at) == Some(78)
                    || self.spelled(self.at + 2) == Some(Keyword::Constant) => {}
            Some(_) if self.findings.names_may_be_missing => {}
            Some(Keyword::Report) => self.findings.error(span, "expected RD before this entry"),
            Some(_) => self
                .findings
                .error(span, "expected FD or SD before this entry"),
            None => self
                .findings
                .warning(span, "the WORKING-STORAGE SECTION header is missing"),
        }
    }

    fn level(&self, index: usize) -> Option<u8> {
        let token = self
            .tokens
            .get(index)
            .filter(|token| token.kind == Kind::Integer)?;
        let level = str::from_utf8(self.cx.symbols.bytes(token.text))
            .ok()?
            .parse()
            .ok()?;
        matches!(level, 1..=49 | 66 | 77 | 78 | 88).then_some(level)
    }

    /// Takes the tokens of an entry, up to its period or to where that was forgotten.
    fn entry_range(&mut self) -> Range<usize> {
        let start = self.at;
        self.at = self.find(start + 1, |index| {
            let token = &self.tokens[index];
            let is_named = self.kind(index + 1) == Some(Kind::Name)
                || self.spelled(index + 1) == Some(Keyword::Filler);
            let starts_entry = || {
                token.is(Keyword::Fd)
                    || (is_named && self.level(index).is_some())
                    || self.is_header(index)
            };
            matches!(token.kind, Kind::Period | Kind::Exec)
                || (token.place.starts_line && starts_entry())
        });
        start..self.at
    }

    fn file_description(&mut self) -> Option<FileDescription> {
        let range = self.entry_range();
        let name = self.described_name(&range);
        let clauses = match self.fragment(Grammar::Environment, range.clone()) {
            Some(Tree::FileClauses(clauses)) => clauses,
            _ => Vec::new(),
        };
        self.end_with_period("the file description");
        let (comments, entries) = (self.take_comments(), self.entries(Keyword::File));
        let is_sort = self.spelled(range.start) == Some(Keyword::Sd);
        Some(FileDescription {
            name: name?,
            is_sort,
            clauses,
            entries,
            comments,
            span: self.span_of(&range),
        })
    }

    fn report_description(&mut self) -> Option<ReportDescription> {
        let range = self.entry_range();
        let name = self.described_name(&range);
        let report = match self.fragment(Grammar::ReportDescription, range.clone()) {
            Some(Tree::Report(report)) => *report,
            _ => ReportDescription::default(),
        };
        self.end_with_period("the report description");
        let (comments, entries) = (self.take_comments(), self.entries(Keyword::Report));
        Some(ReportDescription {
            name: name?,
            entries,
            comments,
            span: self.span_of(&range),
            ..report
        })
    }

    /// Reads the second token of an entry as its name, if it can be one.
    fn described_name(&mut self, range: &Range<usize>) -> Option<Name> {
        let token = self.tokens[range.clone()]
            .get_mut(1)
            .filter(|token| token.can_be_name())?;
        token.kind = Kind::Name;
        Some(self.cx.name(token))
    }

    /// The entries that start here, in the section with this header.
    fn entries(&mut self, section: Keyword) -> Vec<DataEntry> {
        let mut entries = Vec::new();
        while !self.is_done() {
            if self.kind(self.at) == Some(Kind::Integer) {
                entries.extend(self.entry(section));
            } else if !self.skip_filler() {
                let is_indicator = matches!(
                    self.spelled(self.at),
                    Some(Keyword::Fd | Keyword::Sd | Keyword::Rd | Keyword::Cd)
                );
                if is_indicator || self.is_header(self.at) {
                    break;
                }
                self.skip_unexpected("a level number");
            }
        }
        entries
    }

    fn entry(&mut self, section: Keyword) -> Option<DataEntry> {
        let range = self.entry_range();
        let Some(level) = self.level(range.start) else {
            let error = Diagnostic::error(self.span(range.start), "this is not a level number");
            self.findings
                .report(error.with_hint("levels are 01 to 49, 66, 77, 78 and 88"));
            self.findings.names_may_be_missing = true;
            return None;
        };
        let name = if self.is_named(&range, section) {
            self.described_name(&range)
        } else {
            None
        };
        let is_filler = range.len() > 1 && self.tokens[range.start + 1].is(Keyword::Filler);
        let rest = range.start + 1 + usize::from(name.is_some() || is_filler)..range.end;
        let clauses =
            if level == 78 || (level == 1 && self.spelled(rest.start) == Some(Keyword::Constant)) {
                self.constant(level, rest)
            } else {
                self.clauses(section, rest)
            };
        self.end_with_period("the entry");
        let (comments, span) = (self.take_comments(), self.span_of(&range));
        Some(DataEntry {
            level,
            name,
            is_damaged: clauses.is_none(),
            clauses: clauses.unwrap_or_default(),
            comments,
            span,
        })
    }

    /// Whether the word after the level number is the entry's name, rather than its first clause.
    fn is_named(&self, range: &Range<usize>, section: Keyword) -> bool {
        use Keyword::*;
        let Some(keyword) = self.spelled(range.start + 1).filter(|_| range.len() > 1) else {
            return true;
        };
        let next = self.spelled(range.start + 2).filter(|_| range.len() > 2);
        let before_clause = matches!(next, Some(Picture | Value | Redefines | Occurs | Usage));
        match keyword {
            Comp | Comp1 | Comp2 | Comp3 | Comp5 | Binary | Synchronized | Justified | Leading
            | Trailing => false,
            _ if keyword.class() == lexer::Class::Usage => {
                next == Some(Picture)
                    || next.is_some_and(|next| next.class() == lexer::Class::Usage)
            }
            Line | Column | Position | Type | Source | Sum | Next | Sign | Blank | Erase | Size
            | ForegroundColor | BackgroundColor => {
                before_clause
                    || range.len() == 2
                    || next.is_some_and(|next| next.class() == lexer::Class::Usage)
            }
            Auto | Bell | Blink | Full | Highlight | Lowlight | Required | ReverseVideo
            | Secure | Underline | Overline | Prompt | NoEcho => section != Screen,
            Group => next != Some(Indicate),
            _ => true,
        }
    }

    fn clauses(&mut self, section: Keyword, range: Range<usize>) -> Option<Vec<DataClause>> {
        let grammar = if section == Keyword::Screen {
            Grammar::ScreenEntry
        } else {
            Grammar::DataEntry
        };
        let Tree::DataClauses(mut clauses) = self.fragment(grammar, range)? else {
            return None;
        };
        clauses.shrink_to_fit();
        let misplaced = clauses.iter().find_map(|clause| match clause.kind {
            DataClauseKind::Line(_) | DataClauseKind::Column(_)
                if !matches!(section, Keyword::Screen | Keyword::Report) =>
            {
                (self.cx.dialect != Dialect::M6800).then(|| {
                    motorola_only(clause.span, "LINE or COLUMN outside a report or a screen")
                })
            }
            DataClauseKind::Picture(ref picture) if is_national(picture) => {
                Some(Diagnostic::unsupported(clause.span, "NATIONAL"))
            }
            DataClauseKind::Report(_) if section != Keyword::Report => Some(Diagnostic::error(
                clause.span,
                "this clause belongs in the Report Section",
            )),
            DataClauseKind::Screen(_) if section != Keyword::Screen => Some(Diagnostic::error(
                clause.span,
                "this clause belongs in the Screen Section",
            )),
            _ => None,
        });
        misplaced.map_or(Some(clauses), |error| {
            self.findings.report(error);
            None
        })
    }

    /// `78 name [GLOBAL] VALUE expression` or `01 name CONSTANT [GLOBAL] AS expression`.
    fn constant(&mut self, level: u8, range: Range<usize>) -> Option<Vec<DataClause>> {
        use Keyword::*;
        let is_prefix = |&index: &usize| {
            matches!(
                self.spelled(index),
                Some(Constant | Is | Global | Value | As)
            )
        };
        let prefix = range.start..range.start + range.clone().take_while(is_prefix).count();
        let global = prefix
            .clone()
            .find(|&index| self.spelled(index) == Some(Global));
        let global = global.map(|index| DataClause {
            kind: DataClauseKind::Global,
            span: self.span(index),
        });
        let first = self.expression(prefix.end..range.end)?;
        let kind = if level == 78 {
            DataClauseKind::Value(vec![ValueRange { first, last: None }])
        } else {
            DataClauseKind::Constant(first)
        };
        Some(
            [DataClause {
                kind,
                span: self.span_of(&range),
            }]
            .into_iter()
            .chain(global)
            .collect(),
        )
    }

    fn expression(&mut self, range: Range<usize>) -> Option<Expr> {
        match self.fragment(Grammar::Condition, range)? {
            Tree::Condition(Condition {
                kind: ConditionKind::Operand(value),
                ..
            }) => Some(value),
            _ => {
                self.findings.error(
                    self.span(self.at - 1),
                    "expected a value, found a condition",
                );
                None
            }
        }
    }
}

fn is_data_header(keyword: Keyword) -> bool {
    use Keyword::*;
    matches!(
        keyword,
        Data | File
            | WorkingStorage
            | LocalStorage
            | Linkage
            | Report
            | Screen
            | Communication
            | SubSchema
    )
}

/// Whether a picture has the symbol N. What stands in parentheses may be a constant's name.
fn is_national(picture: &str) -> bool {
    picture
        .split(['(', ')'])
        .step_by(2)
        .any(|symbols| symbols.contains(['N', 'n']))
}
