//! Report Writer, lowered to ordinary records and paragraphs.
//!
//! Each print line becomes a record and each report group a paragraph that presents it. The shape
//! of the page is known here, so the standard's presentation rules come down to a few comparisons
//! of LINE-COUNTER with constants, and no back end knows anything of reports.

mod control;
mod declare;
mod group;
mod present;

use std::rc::Rc;

use cobol2rs_syntax::ast::{self, Name, QualifiedName};

use super::Lowerer;
use super::constant::integer;
use super::operand::Operand;
use crate::Diagnostic;
use crate::program::*;

/// Every report of the run unit, and the paragraphs of those whose module has been reached.
#[derive(Default)]
pub(super) struct Reports(Vec<(Rc<Report>, Option<Procedures>)>);

struct Report {
    name: String,
    module: ModuleId,
    global: bool,
    span: Span,
    file: FileId,
    code: Vec<u8>,
    page: Option<Page>,
    /// Major to minor. Level 0 is FINAL, and `controls[n]` is level `n + 1`.
    controls: Vec<ItemId>,
    groups: Vec<Group>,
    line_counter: ItemId,
    page_counter: ItemId,
}

/// The PAGE clause, with its defaults filled in.
#[derive(Clone, Copy)]
struct Page {
    limit: u32,
    heading: u32,
    first_detail: u32,
    last_detail: u32,
    footing: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum GroupType {
    ReportHeading,
    PageHeading,
    ControlHeading(usize),
    Detail,
    ControlFooting(usize),
    PageFooting,
    ReportFooting,
}

struct Group {
    name: Option<String>,
    /// The name, or one made from the type, for the items and paragraphs made for the group.
    label: String,
    kind: GroupType,
    span: Span,
    lines: Vec<Line>,
    next_group: Option<Position>,
    sums: Vec<Sum>,
    /// The named entries with a SOURCE, which a SUM may name in its place.
    named_sources: Vec<(String, ast::Expr)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Absolute(u32),
    Plus(u32),
    NextPage(Option<u32>),
}

struct Line {
    position: Position,
    record: ItemId,
    /// The items that are filled each time the line is printed.
    fields: Vec<PrintedField>,
}

struct PrintedField {
    item: ItemId,
    content: Content,
    group_indicate: bool,
}

#[derive(Clone)]
enum Content {
    Source(ast::Expr),
    Counter(ItemId),
}

struct Sum {
    counter: ItemId,
    /// Each SUM phrase's addends, and the details of its UPON phrase.
    phrases: Vec<(Vec<ast::Reference>, Vec<QualifiedName>)>,
    /// The control level whose footing sets it to zero.
    reset: usize,
}

/// What the report's statements run.
#[derive(Clone)]
struct Procedures {
    initiate: Range,
    terminate: Range,
    /// GENERATE of each group that is a detail.
    generate: Vec<Option<Range>>,
    /// GENERATE of the report itself.
    summarize: Block,
}

impl Report {
    fn group_of_type(&self, kind: GroupType) -> Option<usize> {
        self.groups.iter().position(|group| group.kind == kind)
    }

    fn group_named(&self, name: &QualifiedName) -> Option<usize> {
        let is_mine = name
            .qualifiers
            .iter()
            .all(|qualifier| qualifier.text == self.name);
        self.groups
            .iter()
            .position(|group| is_mine && group.name.as_ref() == Some(&name.name.text))
    }
}

impl Lowerer<'_> {
    pub(super) fn declare_reports(&mut self, tree: &ast::Program) {
        for description in &tree.data.reports {
            self.body.span = description.span;
            if let Some(report) = self.declare_report(description) {
                self.reports.0.push((Rc::new(report), None));
            }
        }
        for file in self.program[self.module].files.clone() {
            self.reserve_record(file, 1);
            for name in self.file_details[file.index()].reports.clone() {
                if !tree
                    .data
                    .reports
                    .iter()
                    .any(|report| report.name.text == name.text)
                {
                    self.error(name.span, format!("the report `{name}` has no RD entry"));
                }
            }
        }
    }

    pub(super) fn report_procedures(&mut self, described: usize) {
        let own: Vec<_> = (0..self.reports.0.len())
            .filter(|&index| self.reports.0[index].0.module == self.module)
            .collect();
        let is_whole = own.len() == described;
        for (name, _) in self.scope().before_reporting.clone() {
            if is_whole
                && self
                    .report_group(&name)
                    .is_some_and(|(report, _)| !own.contains(&report))
            {
                self.report(Diagnostic::unsupported(
                    name.name.span,
                    "USE BEFORE REPORTING for a containing program's report",
                ));
            }
        }
        for index in own {
            let report = self.reports.0[index].0.clone();
            self.body.span = report.span;
            self.reports.0[index].1 = Some(self.control_procedures(&report));
        }
    }

    /// INITIATE, GENERATE, TERMINATE and SUPPRESS.
    pub(super) fn report_statement(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            ast::StatementKind::Initiate(names) => {
                self.perform_for_reports(names, |procedures| procedures.initiate)
            }
            ast::StatementKind::Terminate(names) => {
                self.perform_for_reports(names, |procedures| procedures.terminate)
            }
            ast::StatementKind::Generate(name) => drop(self.generate(name)),
            _ if self.scope().before_reporting.is_empty() => self.error(
                statement.span,
                "SUPPRESS belongs in a USE BEFORE REPORTING procedure",
            ),
            _ => {
                let suppressed = self.suppress_flag();
                self.set_flag(suppressed, true);
            }
        }
    }

    fn perform_for_reports(&mut self, names: &[Name], procedure: fn(&Procedures) -> Range) {
        for name in names {
            match self.report_named(name) {
                Some(index) => self.perform_made(self.reports.0[index].1.as_ref().map(procedure)),
                None => self.report_unknown(name, "a report"),
            }
        }
    }

    fn generate(&mut self, name: &QualifiedName) -> Option<()> {
        if let Some(index) = self.report_named(&name.name) {
            for statement in self.reports.0[index].1.clone()?.summarize {
                self.emit(statement.kind);
            }
            return Some(());
        }
        let (report, group) = self.report_group(name)?;
        let Some(paragraph) = self.reports.0[report].1.as_ref()?.generate[group] else {
            return self.fail(
                name.name.span,
                format!(
                    "`{}` is not of TYPE DETAIL, so it cannot be generated",
                    name.name
                ),
            );
        };
        self.perform_made(Some(paragraph));
        Some(())
    }

    /// The reports that the current module can name, the innermost first.
    fn visible_reports(&self) -> impl Iterator<Item = (usize, &Report)> {
        self.enclosing_modules().flat_map(move |module| {
            let reports = self
                .reports
                .0
                .iter()
                .map(|(report, _)| &**report)
                .enumerate();
            reports.filter(move |(_, report)| {
                report.module == module && (report.global || module == self.module)
            })
        })
    }

    fn report_named(&self, name: &Name) -> Option<usize> {
        self.visible_reports()
            .find(|(_, report)| report.name == name.text)
            .map(|(index, _)| index)
    }

    fn report_group(&mut self, name: &QualifiedName) -> Option<(usize, usize)> {
        let found = self
            .visible_reports()
            .filter_map(|(index, report)| Some((index, report.group_named(name)?, report.module)));
        match found.collect::<Vec<_>>()[..] {
            [] => self.report_unknown(&name.name, "a report or a report group"),
            [(first, _, one), (_, _, other), ..] if one == other => {
                let hint = format!(
                    "qualify it, as in `{} OF {}`",
                    name.name, self.reports.0[first].0.name
                );
                self.report(
                    Diagnostic::error(
                        name.name.span,
                        format!("more than one report has a group `{}`", name.name),
                    )
                    .with_hint(hint),
                );
            }
            [(report, group, _), ..] => return Some((report, group)),
        }
        None
    }

    fn report_unknown(&mut self, name: &Name, wanted: &str) {
        let names = self.visible_reports().flat_map(|(_, report)| {
            report
                .groups
                .iter()
                .filter_map(|group| group.name.as_deref())
                .chain([report.name.as_str()])
        });
        let error = self.suggest(
            Diagnostic::error(name.span, format!("`{name}` is not {wanted}")),
            name,
            names,
        );
        self.report(error);
    }
}

/// The few statements that the generated paragraphs are made of.
impl Lowerer<'_> {
    fn made_paragraph(&mut self, name: String, body: impl FnOnce(&mut Self)) -> Range {
        let body = self.nested(body);
        self.add_paragraph(&name, body)
    }

    fn perform_made(&mut self, paragraph: Option<Range>) {
        if let Some(paragraph) = paragraph {
            self.emit(StatementKind::Perform(paragraph));
        }
    }

    fn counter_value(&self, item: ItemId) -> Expr {
        Expr::Item(self.whole(item).reference)
    }

    fn counter_is(&self, item: ItemId, relation: Relation, value: u32) -> Condition {
        Condition::Numbers(self.counter_value(item), relation, integer(value))
    }

    fn set_counter(&mut self, item: ItemId, value: u32) {
        self.emit_move(Operand::integer(value), self.whole(item));
    }

    fn add_to_counter(&mut self, item: ItemId, value: Expr) {
        let receivers = vec![Receiver {
            to: self.whole(item).reference,
            rounding: None,
        }];
        let assignments = vec![Assignment {
            value,
            update: Some(Operator::Add),
            receivers,
        }];
        self.emit(StatementKind::Arithmetic(Arithmetic {
            assignments,
            size_error: Handlers::default(),
        }));
    }

    fn copy_bytes(&mut self, from: Text, to: ItemId) {
        self.emit(StatementKind::Move(Move {
            from: MoveSource::Bytes(from),
            to: self.whole(to).reference,
        }));
    }

    fn suppress_flag(&mut self) -> ItemId {
        self.shared_register("PRINTING-SUPPRESSED", "X", ast::Usage::Display)
    }

    fn set_flag(&mut self, flag: ItemId, on: bool) {
        self.copy_bytes(Text::Literal(vec![if on { b'Y' } else { b'N' }]), flag);
    }

    fn flag_is(&self, flag: ItemId, on: bool) -> Condition {
        let relation = if on {
            Relation::Equal
        } else {
            Relation::NotEqual
        };
        Condition::Texts(
            Text::Item(self.whole(flag).reference),
            relation,
            Text::Literal(vec![b'Y']),
            None,
        )
    }

    fn emit_choice(
        &mut self,
        condition: Condition,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (then, otherwise) = (self.nested(then), self.nested(otherwise));
        self.emit(StatementKind::If {
            arms: vec![(condition, then)],
            otherwise,
        });
    }

    fn emit_until(&mut self, until: Condition, body: impl FnOnce(&mut Self)) {
        let body = self.nested(body);
        self.emit(StatementKind::Loop(Box::new(Loop {
            repeat: Repeat::Until {
                until,
                test_after: false,
            },
            inline: false,
            body,
        })));
    }
}
