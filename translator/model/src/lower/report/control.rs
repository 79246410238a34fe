//! What INITIATE, GENERATE and TERMINATE do: control breaks and summing.

use cobol2rs_syntax::ast::{self, ExprKind};

use super::present::Printer;
use super::{GroupType, Procedures, Report};
use crate::lower::Lowerer;
use crate::lower::operand::Operand;
use crate::program::*;

/// One addition to a sum counter.
struct Addition {
    counter: ItemId,
    addend: ast::Expr,
    /// The group whose processing makes it, or `None` for every GENERATE.
    upon: Option<usize>,
    /// The counter is in that same group, so it is made before anything is rolled forward.
    crossfoots: bool,
}

/// A control item, its value at the last GENERATE, and a place for its new value during the footings.
struct Control {
    item: ItemId,
    prior: ItemId,
    held: Option<ItemId>,
}

struct Controller<'r> {
    report: &'r Report,
    printer: Printer<'r>,
    controls: Vec<Control>,
    additions: Vec<Addition>,
    /// The most major level of the break being processed; absent if FINAL is the only control.
    break_level: Option<ItemId>,
}

impl Lowerer<'_> {
    pub(super) fn control_procedures(&mut self, report: &Report) -> Procedures {
        let named = |role: &str| format!("{}-{role}", report.name);
        let (initiated, started) = (
            self.text_register(&named("INITIATED"), 1),
            self.text_register(&named("STARTED"), 1),
        );
        let break_level =
            (!report.controls.is_empty()).then(|| self.count_register(&named("BREAK-LEVEL")));
        let controller = Controller {
            report,
            printer: Printer::new(self, report, break_level),
            controls: report
                .controls
                .iter()
                .map(|&item| self.control_copies(report, item))
                .collect(),
            additions: self.sum_additions(report),
            break_level,
        };
        let footings = self.nested(|this| controller.footings(this));
        let footings = (!footings.is_empty())
            .then(|| self.add_paragraph(&named("CONTROL-FOOTINGS"), footings));
        let check = self.made_paragraph(named("CHECK-CONTROLS"), |this| {
            this.emit_choice(
                this.flag_is(started, false),
                |this| {
                    this.emit_if(this.flag_is(initiated, false), |this| {
                        this.emit(StatementKind::Fault(format!(
                            "GENERATE of the report {} before its INITIATE",
                            report.name
                        )));
                    });
                    this.set_flag(started, true);
                    controller.begin_report(this);
                },
                |this| controller.sense_break(this, footings),
            );
        });
        let initiate = self.made_paragraph(format!("INITIATE-{}", report.name), |this| {
            this.set_flag(initiated, true);
            this.set_flag(started, false);
            report
                .groups
                .iter()
                .flat_map(|group| &group.sums)
                .for_each(|sum| this.set_counter(sum.counter, 0));
            controller.printer.initiate(this);
        });
        let terminate = self.made_paragraph(format!("TERMINATE-{}", report.name), |this| {
            this.emit_if(this.flag_is(started, true), |this| {
                break_level
                    .iter()
                    .for_each(|&level| this.set_counter(level, 0));
                this.perform_made(footings);
                controller.printer.terminate(this);
            });
            this.set_flag(initiated, false);
            this.set_flag(started, false);
        });
        let generate = |this: &mut Self, detail: Option<usize>| {
            this.perform_made(Some(check));
            controller.add(this, |addition| {
                addition.upon.is_none() || addition.upon == detail
            });
        };
        let groups = || report.groups.iter().enumerate();
        let details: Vec<_> = groups()
            .filter(|(_, group)| group.kind == GroupType::Detail)
            .map(|(index, _)| index)
            .collect();
        let summarize = self.nested(|this| {
            generate(
                this,
                details.first().copied().filter(|_| details.len() == 1),
            )
        });
        let generate = groups().map(|(index, group)| {
            self.body.span = group.span;
            details.contains(&index).then(|| {
                self.made_paragraph(format!("GENERATE-{}", group.label), |this| {
                    generate(this, Some(index));
                    controller.printer.present(this, Some(index));
                })
            })
        });
        Procedures {
            initiate,
            terminate,
            generate: generate.collect(),
            summarize,
        }
    }

    fn control_copies(&mut self, report: &Report, item: ItemId) -> Control {
        let Item {
            kind,
            size,
            description,
            ..
        } = self.program[item].clone();
        let mut copy = |role: &str| {
            let copy = self.text_register(&format!("{role}-{}", self.name_of(item)), size);
            if matches!(kind, Kind::Numeric(_)) {
                let copy = &mut self.program[copy];
                (copy.kind, copy.description, copy.initial) = (
                    kind.clone(),
                    description.clone(),
                    Some(Initial::Number(Number::integer(0))),
                );
            }
            copy
        };
        let has_footings = report
            .groups
            .iter()
            .any(|group| matches!(group.kind, GroupType::ControlFooting(_)));
        Control {
            item,
            prior: copy("PRIOR"),
            held: has_footings.then(|| copy("NEW")),
        }
    }

    /// When each addend of each SUM clause is added.
    fn sum_additions(&mut self, report: &Report) -> Vec<Addition> {
        let mut additions = Vec::new();
        for (index, group) in report.groups.iter().enumerate() {
            for sum in &group.sums {
                for (addend, upon) in sum
                    .phrases
                    .iter()
                    .flat_map(|(addends, upon)| addends.iter().map(move |addend| (addend, upon)))
                {
                    let Some((addend, mut triggers)) = self.sum_addend(report, addend) else {
                        continue;
                    };
                    if !upon.is_empty() {
                        triggers.clear();
                    }
                    for name in upon {
                        match report
                            .group_named(name)
                            .filter(|&detail| report.groups[detail].kind == GroupType::Detail)
                        {
                            Some(detail) => triggers.push(Some(detail)),
                            None => self.error(
                                name.name.span,
                                format!("`{}` is not a detail of this report", name.name),
                            ),
                        }
                    }
                    let addition = |upon| Addition {
                        counter: sum.counter,
                        addend: addend.clone(),
                        upon,
                        crossfoots: upon == Some(index),
                    };
                    additions.extend(triggers.into_iter().map(addition));
                }
            }
        }
        additions
    }

    /// What an addend stands for, and when it is added if there is no UPON phrase.
    fn sum_addend(
        &mut self,
        report: &Report,
        addend: &ast::Reference,
    ) -> Option<(ast::Expr, Vec<Option<usize>>)> {
        let groups = || report.groups.iter().enumerate();
        if self.find(&addend.name, &addend.qualifiers).is_none() {
            let mut sources = groups()
                .filter(|(_, group)| group.kind == GroupType::Detail)
                .flat_map(|(index, group)| {
                    group.named_sources.iter().map(move |named| (index, named))
                });
            if let Some((detail, (_, source))) =
                sources.find(|(_, (name, _))| *name == addend.name.text)
            {
                return Some((source.clone(), vec![Some(detail)]));
            }
        }
        let item = self.item(&addend.name, &addend.qualifiers)?;
        let footing = groups().find(|(_, group)| group.sums.iter().any(|sum| sum.counter == item));
        Some((
            ast::Expr {
                kind: ExprKind::Reference(Box::new(addend.clone())),
                span: addend.span,
            },
            vec![footing.map(|(index, _)| index)],
        ))
    }
}

impl Controller<'_> {
    fn add(&self, this: &mut Lowerer<'_>, wanted: impl Fn(&Addition) -> bool) {
        for addition in self.additions.iter().filter(|addition| wanted(addition)) {
            if let Some(value) = this.number(&addition.addend) {
                this.add_to_counter(addition.counter, value);
            }
        }
    }

    fn copy(this: &mut Lowerer<'_>, from: ItemId, to: ItemId) {
        this.copy_bytes(Text::Item(this.whole(from).reference), to);
    }

    fn remember_controls(&self, this: &mut Lowerer<'_>) {
        self.controls
            .iter()
            .for_each(|control| Self::copy(this, control.item, control.prior));
    }

    /// Runs `work` if the break reaches this level, as every break reaches the most minor one.
    fn at_level(&self, this: &mut Lowerer<'_>, level: usize, work: impl FnOnce(&mut Lowerer<'_>)) {
        let Some(broken) = self.break_level.filter(|_| level < self.controls.len()) else {
            return work(this);
        };
        let body = this.nested(work);
        if !body.is_empty() {
            let reached = this.counter_is(broken, Relation::LessOrEqual, level as u32);
            this.emit(StatementKind::If {
                arms: vec![(reached, body)],
                otherwise: Vec::new(),
            });
        }
    }

    /// The first GENERATE.
    fn begin_report(&self, this: &mut Lowerer<'_>) {
        self.remember_controls(this);
        let control_headings = (0..=self.controls.len()).map(GroupType::ControlHeading);
        for kind in [GroupType::ReportHeading, GroupType::PageHeading]
            .into_iter()
            .chain(control_headings)
        {
            self.printer.present_type(this, kind);
        }
    }

    /// Every later GENERATE.
    fn sense_break(&self, this: &mut Lowerer<'_>, footings: Option<Range>) {
        let Some(broken) = self.break_level else {
            return;
        };
        let arms = (1..).zip(&self.controls).filter_map(|(level, control)| {
            let [item, prior] =
                [control.item, control.prior].map(|item| Operand::Field(this.whole(item)));
            Some((
                this.compare(item, Relation::NotEqual, prior, self.report.span)?,
                this.nested(|this| this.set_counter(broken, level)),
            ))
        });
        let arms = arms.collect();
        let otherwise = this.nested(|this| this.emit(StatementKind::ExitParagraph));
        this.emit(StatementKind::If { arms, otherwise });
        this.perform_made(footings);
        self.remember_controls(this);
        self.printer.indicate_again(this);
        for level in 1..=self.controls.len() {
            self.at_level(this, level, |this| {
                self.printer
                    .present_type(this, GroupType::ControlHeading(level))
            });
        }
    }

    /// The footings up to the level of the break, which see the controls as they were before it.
    fn footings(&self, this: &mut Lowerer<'_>) {
        let held = || {
            self.controls
                .iter()
                .filter_map(|control| Some((control, control.held?)))
        };
        held().for_each(|(control, held)| Self::copy(this, control.item, held));
        held().for_each(|(control, _)| Self::copy(this, control.prior, control.item));
        for level in (0..=self.controls.len()).rev() {
            self.at_level(this, level, |this| self.footing(this, level));
        }
        held().for_each(|(control, held)| Self::copy(this, held, control.item));
    }

    fn footing(&self, this: &mut Lowerer<'_>, level: usize) {
        if let Some(group) = self.report.group_of_type(GroupType::ControlFooting(level)) {
            for crossfoots in [true, false] {
                self.add(this, |addition| {
                    addition.upon == Some(group) && addition.crossfoots == crossfoots
                });
            }
            self.printer.present(this, Some(group));
        }
        let sums = self.report.groups.iter().flat_map(|group| &group.sums);
        sums.filter(|sum| level > 0 && sum.reset == level)
            .for_each(|sum| this.set_counter(sum.counter, 0));
    }
}
