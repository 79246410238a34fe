//! An RD entry: its file, its page, its controls and its counters.

use cobol2rs_syntax::ast::{self, Name, Usage};

use super::{Group, GroupType, Page, Position, Report};
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn declare_report(
        &mut self,
        description: &ast::ReportDescription,
    ) -> Option<Report> {
        let name = &description.name;
        let line_counter = self.report_counter(description, "LINE-COUNTER");
        let page_counter = self.report_counter(description, "PAGE-COUNTER");
        self.details[line_counter.index()].read_only = true;
        let holds = |file: &FileId| {
            self.file_details[file.index()]
                .reports
                .iter()
                .any(|it| it.text == name.text)
        };
        let Some(file) = self.program[self.module].files.iter().copied().find(holds) else {
            return self.fail_with(
                name.span,
                format!("the report `{name}` has no file"),
                format!("add `REPORT IS {name}` to an FD entry"),
            );
        };
        let items = description
            .controls
            .iter()
            .filter_map(|control| match control {
                ast::Control::Final => None,
                ast::Control::Item(item) => Some(item),
            });
        let mut report = Report {
            name: name.text.clone(),
            module: self.module,
            global: description.is_global,
            span: description.span,
            file,
            code: self
                .optional(&description.code, Self::constant_text)
                .flatten()
                .unwrap_or_default(),
            page: self.report_page(description)?,
            controls: self.each(items, |this, item| {
                this.field_named(item).map(|field| field.reference.item)
            })?,
            groups: Vec::new(),
            line_counter,
            page_counter,
        };
        for entries in description.entries.chunk_by(|_, next| next.level != 1) {
            self.body.span = entries[0].span;
            let Some(group) = self.declare_group(&report, entries) else {
                continue;
            };
            if group.kind != GroupType::Detail && report.group_of_type(group.kind).is_some() {
                self.error(group.span, "the report already has a group of this TYPE");
            }
            self.check_placement(report.page, &group);
            report.groups.push(group);
        }
        let lines = report.groups.iter().flat_map(|group| &group.lines);
        let width = lines
            .map(|line| self.program[line.record].size)
            .max()
            .unwrap_or(1);
        self.reserve_record(file, width.max(report.code.len() as u32));
        let file = &mut self.program[file];
        (file.organization, file.variable, file.record_length) =
            (Organization::LineSequential, false, None);
        Some(report)
    }

    fn report_counter(&mut self, report: &ast::ReportDescription, name: &str) -> ItemId {
        let counter = self.register(
            name,
            "",
            Usage::Native {
                bytes: 4,
                signed: false,
            },
        );
        self.details[counter.index()].qualifier = Some(report.name.text.clone());
        self.declare(
            &Name {
                text: name.to_owned(),
                span: report.name.span,
            },
            Symbol::Item(counter),
            report.is_global,
        );
        counter
    }

    fn report_page(&mut self, description: &ast::ReportDescription) -> Option<Option<Page>> {
        let [limit, heading, first_detail, last_detail, footing] = [
            &description.page_limit,
            &description.heading,
            &description.first_detail,
            &description.last_detail,
            &description.footing,
        ]
        .map(|line| self.optional(line, Self::constant_count));
        let (heading, first_detail, last_detail, footing) =
            (heading?, first_detail?, last_detail?, footing?);
        let Some(limit) = limit? else {
            let is_plain = heading
                .or(first_detail)
                .or(last_detail)
                .or(footing)
                .is_none();
            return if is_plain {
                Some(None)
            } else {
                self.fail(
                    description.name.span,
                    "the regions of a page need a PAGE LIMIT",
                )
            };
        };
        let heading = heading.unwrap_or(1);
        let page = Page {
            limit,
            heading,
            first_detail: first_detail.unwrap_or(heading),
            last_detail: last_detail.or(footing).unwrap_or(limit),
            footing: footing.or(last_detail).unwrap_or(limit),
        };
        if ![
            1,
            heading,
            page.first_detail,
            page.last_detail,
            page.footing,
            limit,
        ]
        .is_sorted()
        {
            return self.fail(description.name.span, "HEADING, FIRST DETAIL, LAST DETAIL, FOOTING and PAGE LIMIT must be positive and in that order");
        }
        Some(Some(page))
    }

    /// The control level that a TYPE or RESET clause names. With one control, it need not be named.
    pub(super) fn control_level(
        &mut self,
        report: &Report,
        control: Option<&ast::Control>,
        span: Span,
    ) -> Option<usize> {
        match control {
            None if report.controls.len() <= 1 => Some(report.controls.len()),
            None => self.fail(span, "name the control that this group belongs to"),
            Some(ast::Control::Final) => Some(0),
            Some(ast::Control::Item(name)) => {
                let item = self.item_named(name)?;
                let level = report
                    .controls
                    .iter()
                    .position(|&control| control == item)
                    .map(|place| place + 1);
                level.or_else(|| {
                    self.fail(
                        name.name.span,
                        format!("`{}` is not in the report's CONTROL clause", name.name),
                    )
                })
            }
        }
    }

    /// Checks that the group's lines go down the page and can fit on one.
    fn check_placement(&mut self, page: Option<Page>, group: &Group) -> Option<()> {
        let positions = || group.lines.iter().map(|line| line.position);
        let Some(page) = page else {
            let is_relative = positions()
                .chain(group.next_group)
                .all(|position| matches!(position, Position::Plus(_)));
            let is_paged = matches!(group.kind, GroupType::PageHeading | GroupType::PageFooting);
            return if is_relative && !is_paged {
                Some(())
            } else {
                self.fail(group.span, "this group needs a PAGE clause in its RD entry")
            };
        };
        let (mut last, limit) = match group.kind {
            GroupType::ReportHeading | GroupType::PageHeading => (page.heading - 1, page.limit),
            GroupType::PageFooting | GroupType::ReportFooting => (0, page.limit),
            GroupType::ControlFooting(_) => (page.first_detail - 1, page.footing),
            GroupType::ControlHeading(_) | GroupType::Detail => {
                (page.first_detail - 1, page.last_detail)
            }
        };
        let mut is_absolute = true;
        for (place, position) in positions().enumerate() {
            last = match position {
                Position::NextPage(_) if place > 0 => {
                    return self.fail(
                        group.span,
                        "only a group's first LINE clause can say NEXT PAGE",
                    );
                }
                Position::Absolute(line) | Position::NextPage(Some(line))
                    if is_absolute && (place == 0 || line > last) =>
                {
                    line
                }
                Position::Absolute(line) | Position::NextPage(Some(line)) => {
                    return self.fail(group.span, format!("LINE {line} must come before the group's later lines, and before any LINE PLUS"));
                }
                Position::Plus(lines) if place > 0 => last.saturating_add(lines),
                Position::Plus(_) | Position::NextPage(None) => last + 1,
            };
            is_absolute &= !matches!(position, Position::Plus(_) | Position::NextPage(None));
        }
        if last > limit {
            self.fail(
                group.span,
                format!("this group reaches line {last}, but it must end by line {limit}"),
            )
        } else {
            Some(())
        }
    }
}
