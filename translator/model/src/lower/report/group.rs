//! A report group: a record for each of its print lines, and its sum counters.

use cobol2rs_syntax::ast::{self, DataClauseKind, DataEntry, ExprKind, Name, ReportClause, Usage};

use super::{Content, Group, GroupType, Line, Position, PrintedField, Report, Sum};
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::data::filler_entry;
use crate::lower::scope::Symbol;
use crate::program::*;

/// The widest print line, well beyond any printer's.
const MAX_COLUMN: u32 = 32_767;

/// An elementary entry that has a COLUMN.
struct Printable {
    column: Position,
    entry: DataEntry,
    name: Option<String>,
    content: Option<Content>,
    group_indicate: bool,
}

fn report_clauses(entry: &DataEntry) -> impl Iterator<Item = &ReportClause> {
    entry
        .clauses
        .iter()
        .filter_map(|clause| match &clause.kind {
            DataClauseKind::Report(clause) => Some(clause),
            _ => None,
        })
}

fn text_value(bytes: Vec<u8>, span: Span) -> DataClauseKind {
    let first = ast::Expr {
        kind: ExprKind::Literal(ast::Literal::Text(bytes)),
        span,
    };
    DataClauseKind::Value(vec![ast::ValueRange { first, last: None }])
}

/// In the Report Section, a bare LINE-COUNTER or PAGE-COUNTER is the report's own.
fn qualify_counters(expr: &mut ast::Expr, report: &str) {
    match &mut expr.kind {
        ExprKind::Reference(reference) => {
            if reference.qualifiers.is_empty()
                && matches!(
                    reference.name.text.as_str(),
                    "LINE-COUNTER" | "PAGE-COUNTER"
                )
            {
                reference.qualifiers.push(Name {
                    text: report.to_owned(),
                    span: reference.span,
                });
            }
            reference
                .subscripts
                .iter_mut()
                .for_each(|subscript| qualify_counters(subscript, report));
        }
        ExprKind::Negate(inner) => qualify_counters(inner, report),
        ExprKind::Binary(left, _, right) => [left, right]
            .into_iter()
            .for_each(|side| qualify_counters(side, report)),
        _ => {}
    }
}

impl Lowerer<'_> {
    pub(super) fn declare_group(
        &mut self,
        report: &Report,
        entries: &[DataEntry],
    ) -> Option<Group> {
        let top = &entries[0];
        if entries.iter().any(|entry| entry.is_damaged) {
            return None;
        }
        let (kind, label) = self.group_type(report, top)?;
        let name = top.name.as_ref().map(|name| name.text.clone());
        let next_group = report_clauses(top).find_map(|clause| match clause {
            ReportClause::NextGroup(position) => self.report_position(position, top.span),
            _ => None,
        });
        let label = name.clone().unwrap_or(label);
        let mut group = Group {
            name,
            label,
            kind,
            span: top.span,
            lines: Vec::new(),
            next_group,
            sums: Vec::new(),
            named_sources: Vec::new(),
        };
        let mut lines: Vec<(Position, Vec<Printable>)> = Vec::new();
        for entry in entries {
            self.body.span = entry.span;
            let (line, printable) = self.report_entry(report, &mut group, entry);
            // Consecutive entries may each repeat the number of the line that they are on.
            if let Some(line) = line.filter(|&line| {
                matches!(line, Position::Plus(_)) || lines.last().is_none_or(|last| last.0 != line)
            }) {
                lines.push((line, Vec::new()));
            }
            match (printable, lines.last_mut()) {
                (Some(printable), Some(line)) => line.1.push(printable),
                (Some(_), None) => self.error(
                    entry.span,
                    "an item with a COLUMN needs a LINE clause, here or above it",
                ),
                (None, _) => {}
            }
        }
        self.body.span = top.span;
        let count = lines.len();
        for (place, (position, printables)) in lines.into_iter().enumerate() {
            let (record, fields) = self.declare_line(report, printables)?;
            let label = if group.label.ends_with("-LINE") {
                group.label.clone()
            } else {
                format!("{}-LINE", group.label)
            };
            self.program[record].name = Some(if count == 1 {
                label
            } else {
                format!("{label}-{}", place + 1)
            });
            if place == 0 {
                self.program[record].comments = top.comments.clone();
            }
            group.lines.push(Line {
                position,
                record,
                fields,
            });
        }
        Some(group)
    }

    fn group_type(&mut self, report: &Report, top: &DataEntry) -> Option<(GroupType, String)> {
        let written = report_clauses(top).find_map(|clause| match clause {
            ReportClause::Type(written) if top.level == 1 => Some(written),
            _ => None,
        });
        let Some(written) = written else {
            return self.fail(
                top.span,
                "a report group begins with a level 01 entry that has a TYPE clause",
            );
        };
        let mut controlled = |control: &Option<ast::Control>, role: &str| {
            let level = self.control_level(report, control.as_ref(), top.span)?;
            let control = level
                .checked_sub(1)
                .map_or("FINAL", |place| self.name_of(report.controls[place]));
            Some((level, format!("{control}-{role}")))
        };
        Some(match written {
            ast::GroupType::ReportHeading => {
                (GroupType::ReportHeading, "REPORT-HEADING".to_owned())
            }
            ast::GroupType::PageHeading => (GroupType::PageHeading, "PAGE-HEADING".to_owned()),
            ast::GroupType::ControlHeading(control) => controlled(control, "HEADING")
                .map(|(level, label)| (GroupType::ControlHeading(level), label))?,
            ast::GroupType::Detail => (GroupType::Detail, "DETAIL".to_owned()),
            ast::GroupType::ControlFooting(control) => controlled(control, "FOOTING")
                .map(|(level, label)| (GroupType::ControlFooting(level), label))?,
            ast::GroupType::PageFooting => (GroupType::PageFooting, "PAGE-FOOTING".to_owned()),
            ast::GroupType::ReportFooting => {
                (GroupType::ReportFooting, "REPORT-FOOTING".to_owned())
            }
        })
    }

    fn report_position(&mut self, position: &ast::Position, span: Span) -> Option<Position> {
        let mut positive = |number: &ast::Expr| match self.constant_count(number)? {
            0 => self.fail(
                number.span,
                "a position in a report must be greater than zero",
            ),
            number => Some(number),
        };
        match position {
            ast::Position::Absolute(number) => positive(number).map(Position::Absolute),
            ast::Position::Plus(number) => positive(number).map(Position::Plus),
            ast::Position::NextPage(Some(number)) => {
                positive(number).map(|line| Position::NextPage(Some(line)))
            }
            ast::Position::NextPage(None) => Some(Position::NextPage(None)),
            ast::Position::Minus(_) => self.fail(span, "a report cannot move backwards"),
        }
    }

    /// Sorts one entry's clauses into the line that it starts and the item that it prints.
    fn report_entry(
        &mut self,
        report: &Report,
        group: &mut Group,
        written: &DataEntry,
    ) -> (Option<Position>, Option<Printable>) {
        let (mut line, mut column, mut content, mut value, mut reset) =
            (None, None, None, None, None);
        let (mut phrases, mut group_indicate) = (Vec::new(), false);
        let mut entry = DataEntry {
            level: 2,
            name: None,
            clauses: Vec::new(),
            ..written.clone()
        };
        for clause in &written.clauses {
            match &clause.kind {
                DataClauseKind::Line(position) => {
                    line = self.report_position(position, clause.span)
                }
                DataClauseKind::Column(position) => {
                    column = self.report_position(position, clause.span)
                }
                DataClauseKind::Report(ReportClause::Source(source)) => {
                    let mut source = source.clone();
                    qualify_counters(&mut source, &report.name);
                    group.named_sources.extend(
                        written
                            .name
                            .iter()
                            .map(|name| (name.text.clone(), source.clone())),
                    );
                    content = Some(Content::Source(source));
                }
                DataClauseKind::Report(ReportClause::Sum { addends, upon }) => {
                    phrases.push((addends.clone(), upon.clone()))
                }
                DataClauseKind::Report(ReportClause::Reset(control)) => {
                    reset = self.control_level(report, Some(control), clause.span)
                }
                DataClauseKind::Report(ReportClause::GroupIndicate)
                    if group.kind == GroupType::Detail =>
                {
                    group_indicate = true
                }
                DataClauseKind::Report(ReportClause::GroupIndicate) => self.error(
                    clause.span,
                    "GROUP INDICATE belongs in a group of TYPE DETAIL",
                ),
                DataClauseKind::Report(_) if written.level == 1 => {}
                DataClauseKind::Report(_) => self.error(
                    clause.span,
                    "this clause belongs in the group's level 01 entry",
                ),
                DataClauseKind::Value(values) => {
                    value = values.first().map(|range| range.first.clone());
                    entry.clauses.push(clause.clone());
                }
                DataClauseKind::Picture(_)
                | DataClauseKind::Sign(_)
                | DataClauseKind::Justified
                | DataClauseKind::BlankWhenZero => entry.clauses.push(clause.clone()),
                DataClauseKind::Usage(Usage::Display) => {}
                DataClauseKind::Occurs(_) => self.report(Diagnostic::unsupported(
                    clause.span,
                    "OCCURS in a report group",
                )),
                _ => self.error(clause.span, "this clause is not allowed in a report group"),
            }
        }
        if !entry
            .clauses
            .iter()
            .any(|clause| matches!(clause.kind, DataClauseKind::Picture(_)))
        {
            if let Some(text) = value.as_ref().and_then(|value| self.constant_text(value)) {
                entry.clauses.push(ast::DataClause {
                    kind: DataClauseKind::Picture(format!("X({})", text.len().max(1))),
                    span: entry.span,
                });
            } else if column.is_some() || !phrases.is_empty() {
                return (line, self.fail(entry.span, "this item needs a PICTURE"));
            }
        }
        if !phrases.is_empty() {
            content =
                self.declare_sum(report, group, written, &entry, reset)
                    .map(|(counter, reset)| {
                        group.sums.push(Sum {
                            counter,
                            phrases,
                            reset,
                        });
                        Content::Counter(counter)
                    });
        }
        let content = content.or(value.filter(|_| group_indicate).map(Content::Source));
        let name = written
            .name
            .as_ref()
            .map(|name| name.text.clone())
            .or_else(|| match content.as_ref()? {
                Content::Source(ast::Expr {
                    kind: ExprKind::Reference(source),
                    ..
                }) => Some(source.name.text.clone()),
                Content::Source(_) => Some("FIELD".to_owned()),
                Content::Counter(counter) => self.program[*counter].name.clone(),
            });
        (
            line,
            column.map(|column| Printable {
                column,
                entry,
                name,
                content,
                group_indicate,
            }),
        )
    }

    /// A counter with the digits of the entry's PICTURE, and the level at which it is reset.
    fn declare_sum(
        &mut self,
        report: &Report,
        group: &Group,
        written: &DataEntry,
        entry: &DataEntry,
        reset: Option<usize>,
    ) -> Option<(ItemId, usize)> {
        let GroupType::ControlFooting(level) = group.kind else {
            return self.fail(entry.span, "SUM belongs in a group of TYPE CONTROL FOOTING");
        };
        if reset.is_some_and(|reset| reset > level) {
            return self.fail(
                entry.span,
                "RESET must not name a control that is more minor than its group's",
            );
        }
        let (digits, scale) = self
            .measure_entry(entry, |this, item| {
                let is_number = matches!(
                    this.program[item].kind,
                    Kind::Numeric(_) | Kind::NumericEdited(_)
                );
                is_number.then(|| (this.shape(item).digits, this.shape(item).scale))
            })
            .or_else(|| {
                self.fail(
                    entry.span,
                    "an item with a SUM needs a numeric or numeric-edited PICTURE",
                )
            })?;
        let nines = |count: i32| {
            if count > 0 {
                format!("9({count})")
            } else {
                String::new()
            }
        };
        let picture = format!(
            "S{}{}{}",
            nines(digits - scale),
            if scale > 0 { "V" } else { "" },
            nines(scale)
        );
        let first_addend = report_clauses(written).find_map(|clause| match clause {
            ReportClause::Sum { addends, .. } => addends.first(),
            _ => None,
        });
        let name = written.name.as_ref().map(|name| name.text.clone());
        let name = name.or_else(|| Some(format!("{}-{}", group.label, first_addend?.name)))?;
        let counter = self.register(&name, &picture, Usage::Display);
        if let Some(name) = &written.name {
            self.details[counter.index()].qualifier = Some(report.name.clone());
            self.details[counter.index()].report_group = group.name.clone();
            self.declare(name, Symbol::Item(counter), report.global);
        }
        Some((counter, reset.unwrap_or(level)))
    }

    /// Lays out an entry for the sake of asking about it, and makes it no part of the module.
    fn measure_entry<T>(
        &mut self,
        entry: &DataEntry,
        ask: impl FnOnce(&Self, ItemId) -> Option<T>,
    ) -> Option<T> {
        let item = *self
            .declare_records(
                &[DataEntry {
                    level: 1,
                    ..entry.clone()
                }],
                Storage::Register,
            )
            .first()?;
        self.program[self.module]
            .records
            .retain(|&record| record != item);
        ask(self, item)
    }

    fn declare_line(
        &mut self,
        report: &Report,
        printables: Vec<Printable>,
    ) -> Option<(ItemId, Vec<PrintedField>)> {
        let span = self.body.span;
        let mut placed = Vec::new();
        let mut end = 0u32;
        for printable in printables {
            let column = match printable.column {
                Position::Absolute(column) => column,
                Position::Plus(columns) => end.saturating_add(columns),
                Position::NextPage(_) => {
                    return self.fail(printable.entry.span, "a COLUMN is a number");
                }
            };
            end = (column - 1).saturating_add(
                self.measure_entry(&printable.entry, |this, item| Some(this.program[item].size))?,
            );
            if end > MAX_COLUMN {
                return self.fail(
                    printable.entry.span,
                    format!("a print line can have at most {MAX_COLUMN} columns"),
                );
            }
            placed.push((column - 1, end, printable));
        }
        placed.sort_by_key(|&(start, ..)| start);

        let text = |size: usize, value: Option<Vec<u8>>| {
            let picture = DataClauseKind::Picture(format!("X({size})"));
            filler_entry(
                2,
                [picture]
                    .into_iter()
                    .chain(value.map(|value| text_value(value, span)))
                    .collect(),
                span,
            )
        };
        let mut entries = vec![filler_entry(1, Vec::new(), span)];
        if !report.code.is_empty() || placed.is_empty() {
            entries.push(text(
                report.code.len().max(1),
                Some(report.code.clone()).filter(|code| !code.is_empty()),
            ));
        }
        let (mut end, mut places) = (0, Vec::new());
        for (start, next_end, printable) in &placed {
            match start.checked_sub(end) {
                None => {
                    return self.fail(
                        printable.entry.span,
                        format!("this item overlaps the one that ends in column {end}"),
                    );
                }
                Some(0) => {}
                Some(gap) => entries.push(text(gap as usize, None)),
            }
            places.push(entries.len() - 1);
            entries.push(printable.entry.clone());
            end = *next_end;
        }
        let record = *self.declare_records(&entries, Storage::Working).first()?;
        let mut fields = Vec::new();
        for ((_, _, printable), place) in placed.into_iter().zip(places) {
            let item = *self.program[record].children.get(place)?;
            self.program[item].name = printable.name;
            fields.extend(printable.content.map(|content| PrintedField {
                item,
                content,
                group_indicate: printable.group_indicate,
            }));
        }
        Some((record, fields))
    }
}
