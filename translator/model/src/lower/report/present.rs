//! The paragraphs that put report groups on the page, by the standard's presentation rules.

use super::{Content, Group, GroupType, Line, Page, Position, Report};
use crate::lower::Lowerer;
use crate::lower::condition::{all_of, any_of};
use crate::lower::constant::integer;
use crate::lower::operand::Operand;
use crate::program::*;

/// The registers and paragraphs through which one report is printed.
pub(super) struct Printer<'r> {
    report: &'r Report,
    /// The lines of this page that are in the file; LINE-COUNTER may be ahead of it.
    lines_written: ItemId,
    /// A control heading, detail or control footing is on this page.
    body_on_page: Option<ItemId>,
    /// An absolute NEXT GROUP that this page had already passed, or zero.
    saved_line: Option<ItemId>,
    /// GnuCOBOL's spacing only: how long this page is to be, and whether it is the last.
    page_length: Option<ItemId>,
    on_last_page: Option<ItemId>,
    /// For each group with GROUP INDICATE items, whether they are due.
    indicators: Vec<Option<ItemId>>,
    skip_lines: Option<Range>,
    end_page: Option<Range>,
    next_page: Option<Range>,
    /// The paragraph that presents each group, with its USE procedure.
    presenters: Vec<Option<Range>>,
}

fn is_body(group: &Group) -> bool {
    matches!(
        group.kind,
        GroupType::ControlHeading(_) | GroupType::Detail | GroupType::ControlFooting(_)
    )
}

impl<'r> Printer<'r> {
    /// `break_level` holds the level of the control break being processed.
    pub fn new(this: &mut Lowerer<'_>, report: &'r Report, break_level: Option<ItemId>) -> Self {
        let named = |role: &str| format!("{}-{role}", report.name);
        let paged = report.page.is_some();
        let saves = report
            .groups
            .iter()
            .any(|group| is_body(group) && matches!(group.next_group, Some(Position::Absolute(_))));
        let imitates = paged && this.switches.short_report_pages;
        let has_footing = report.group_of_type(GroupType::PageFooting).is_some();
        let indicates = |group: &Group| {
            group
                .lines
                .iter()
                .flat_map(|line| &line.fields)
                .any(|field| field.group_indicate)
        };
        let mut printer = Self {
            report,
            lines_written: this.count_register(&named("LINES-WRITTEN")),
            body_on_page: paged.then(|| this.text_register(&named("BODY-ON-PAGE"), 1)),
            saved_line: saves.then(|| this.count_register(&named("NEXT-GROUP-LINE"))),
            page_length: imitates.then(|| this.count_register(&named("PAGE-LENGTH"))),
            on_last_page: (imitates && has_footing)
                .then(|| this.text_register(&named("ON-LAST-PAGE"), 1)),
            indicators: report
                .groups
                .iter()
                .map(|group| {
                    indicates(group)
                        .then(|| this.text_register(&format!("{}-INDICATE", group.label), 1))
                })
                .collect(),
            skip_lines: None,
            end_page: None,
            next_page: None,
            presenters: vec![None; report.groups.len()],
        };
        printer.skip_lines = Some(this.made_paragraph(named("SKIP-TO-LINE"), |this| {
            this.add_to_counter(printer.lines_written, integer(1));
            printer.fill_to(this, this.counter_value(report.line_counter));
        }));
        printer.end_page = report.page.map(|page| {
            this.made_paragraph(named("END-PAGE"), |this| {
                printer.fill_to(
                    this,
                    printer
                        .page_length
                        .map_or(integer(page.limit), |length| this.counter_value(length)),
                );
                printer.begin_page(this);
            })
        });
        printer.add_presenters(this, false, break_level);
        printer.next_page = paged
            .then(|| this.made_paragraph(named("NEXT-PAGE"), |this| printer.advance_page(this)));
        printer.add_presenters(this, true, break_level);
        printer
    }

    fn add_presenters(&mut self, this: &mut Lowerer<'_>, body: bool, break_level: Option<ItemId>) {
        for (index, group) in self
            .report
            .groups
            .iter()
            .enumerate()
            .filter(|(_, group)| is_body(group) == body)
        {
            this.body.span = group.span;
            let uses = this
                .scope()
                .before_reporting
                .iter()
                .filter(|(name, _)| self.report.group_named(name) == Some(index));
            let uses: Vec<_> = uses.map(|&(_, procedure)| procedure).collect();
            if uses.is_empty() && group.lines.is_empty() && group.next_group.is_none() {
                continue;
            }
            let paragraph = this.made_paragraph(format!("PRINT-{}", group.label), |this| {
                if uses.is_empty() {
                    return self.print_group(this, index, break_level);
                }
                let suppressed = this.suppress_flag();
                this.set_flag(suppressed, false);
                uses.iter()
                    .for_each(|&procedure| this.perform_made(Some(procedure)));
                this.emit_if(this.flag_is(suppressed, false), |this| {
                    self.print_group(this, index, break_level)
                });
            });
            self.presenters[index] = Some(paragraph);
        }
        this.body.span = self.report.span;
    }

    pub fn present(&self, this: &mut Lowerer<'_>, group: Option<usize>) {
        this.perform_made(group.and_then(|group| self.presenters[group]));
    }

    pub fn present_type(&self, this: &mut Lowerer<'_>, kind: GroupType) {
        self.present(this, self.report.group_of_type(kind));
    }

    pub fn initiate(&self, this: &mut Lowerer<'_>) {
        this.set_counter(self.report.page_counter, 1);
        self.saved_line
            .iter()
            .for_each(|&line| this.set_counter(line, 0));
        self.on_last_page
            .iter()
            .for_each(|&flag| this.set_flag(flag, false));
        self.begin_page(this);
    }

    /// The last page's footings, and its end.
    pub fn terminate(&self, this: &mut Lowerer<'_>) {
        self.use_whole_page(this);
        self.on_last_page
            .iter()
            .for_each(|&flag| this.set_flag(flag, true));
        self.present_type(this, GroupType::PageFooting);
        self.present_type(this, GroupType::ReportFooting);
        this.perform_made(self.end_page);
    }

    /// GROUP INDICATE items print again after a control break, and on each page.
    pub fn indicate_again(&self, this: &mut Lowerer<'_>) {
        self.indicators
            .iter()
            .flatten()
            .for_each(|&flag| this.set_flag(flag, true));
    }

    fn begin_page(&self, this: &mut Lowerer<'_>) {
        this.set_counter(self.report.line_counter, 0);
        this.set_counter(self.lines_written, 0);
        self.body_on_page
            .iter()
            .for_each(|&flag| this.set_flag(flag, false));
        if let Some((length, page)) = self.page_length.zip(self.report.page) {
            this.set_counter(length, page.limit - 1);
        }
        self.indicate_again(this);
    }

    fn use_whole_page(&self, this: &mut Lowerer<'_>) {
        if let Some((length, page)) = self.page_length.zip(self.report.page) {
            this.set_counter(length, page.limit);
        }
    }

    fn turn_page(&self, this: &mut Lowerer<'_>) {
        this.perform_made(self.end_page);
        this.add_to_counter(self.report.page_counter, integer(1));
    }

    fn advance_page(&self, this: &mut Lowerer<'_>) {
        self.present_type(this, GroupType::PageFooting);
        self.turn_page(this);
        self.present_type(this, GroupType::PageHeading);
        if let Some(saved) = self.saved_line {
            let counter = self.report.line_counter;
            this.emit_if(
                Condition::Numbers(
                    this.counter_value(saved),
                    Relation::Greater,
                    this.counter_value(counter),
                ),
                |this| {
                    this.emit_move(Operand::Field(this.whole(saved)), this.whole(counter));
                },
            );
            this.set_counter(saved, 0);
        }
    }

    fn write(&self, this: &mut Lowerer<'_>, text: Text) {
        let record = this.program[self.report.file]
            .records
            .iter()
            .copied()
            .max_by_key(|&record| this.program[record].size);
        let Some(record) = record else { return };
        this.copy_bytes(text, record);
        this.file_statement(
            self.report.file,
            Operation::Write {
                record: this.whole(record).reference,
                advancing: None,
            },
        );
    }

    fn write_blank(&self, this: &mut Lowerer<'_>) {
        let code = &self.report.code;
        self.write(
            this,
            if code.is_empty() {
                Text::Fill(vec![b' '])
            } else {
                Text::Literal(code.clone())
            },
        );
    }

    /// Writes blank lines until `count` lines of the page are accounted for.
    fn fill_to(&self, this: &mut Lowerer<'_>, count: Expr) {
        this.emit_until(
            Condition::Numbers(
                this.counter_value(self.lines_written),
                Relation::GreaterOrEqual,
                count,
            ),
            |this| {
                self.write_blank(this);
                this.add_to_counter(self.lines_written, integer(1));
            },
        );
    }

    fn print_group(&self, this: &mut Lowerer<'_>, index: usize, break_level: Option<ItemId>) {
        let group = &self.report.groups[index];
        for (place, line) in group.lines.iter().enumerate() {
            match self.report.page.filter(|_| place == 0) {
                Some(page) if is_body(group) => self.place_body_group(this, group, page),
                Some(page) => self.place_margin_group(this, group, page),
                None => self.move_to(this, line.position),
            }
            self.print_line(this, line, self.indicators[index]);
        }
        self.indicators[index]
            .iter()
            .for_each(|&flag| this.set_flag(flag, false));
        let Some(position) = group.next_group else {
            return;
        };
        match (group.kind, break_level) {
            // Only the footing of the most major control that broke has its NEXT GROUP.
            (GroupType::ControlFooting(level @ 1..), Some(broken)) => {
                this.emit_if(
                    this.counter_is(broken, Relation::Equal, level as u32),
                    |this| self.next_group(this, group, position),
                );
            }
            _ => self.next_group(this, group, position),
        }
    }

    fn move_to(&self, this: &mut Lowerer<'_>, position: Position) {
        match position {
            Position::Absolute(line) | Position::NextPage(Some(line)) => {
                this.set_counter(self.report.line_counter, line)
            }
            Position::Plus(lines) => this.add_to_counter(self.report.line_counter, integer(lines)),
            Position::NextPage(None) => this.add_to_counter(self.report.line_counter, integer(1)),
        }
    }

    /// Brings LINE-COUNTER down to `line`, if it is above it.
    fn move_at_least_to(&self, this: &mut Lowerer<'_>, line: u32) {
        let counter = self.report.line_counter;
        if line > 0 {
            this.emit_if(this.counter_is(counter, Relation::Less, line), |this| {
                this.set_counter(counter, line)
            });
        }
    }

    /// Finds the first line of a heading or footing of the page or the report.
    fn place_margin_group(&self, this: &mut Lowerer<'_>, group: &Group, page: Page) {
        let (first, counter) = (group.lines[0].position, self.report.line_counter);
        let is_footing = matches!(
            group.kind,
            GroupType::PageFooting | GroupType::ReportFooting
        );
        match first {
            Position::NextPage(_) if group.kind == GroupType::ReportFooting => {
                self.turn_page(this);
                self.use_whole_page(this);
                if first == Position::NextPage(None) {
                    self.move_at_least_to(this, page.heading - 1);
                }
            }
            Position::Absolute(line) if group.kind == GroupType::ReportFooting => {
                this.emit_if(
                    this.counter_is(counter, Relation::GreaterOrEqual, line),
                    |this| {
                        self.turn_page(this);
                        self.use_whole_page(this);
                    },
                );
            }
            Position::Absolute(_) | Position::NextPage(Some(_)) => {}
            _ => self.move_at_least_to(
                this,
                if is_footing {
                    page.footing
                } else {
                    page.heading - 1
                },
            ),
        }
        self.move_to(this, first);
        if let (GroupType::PageFooting, Some(on_last_page)) = (group.kind, self.on_last_page) {
            // GnuCOBOL puts the last page's footing one line lower than it says.
            this.emit_if(this.flag_is(on_last_page, true), |this| {
                self.write_blank(this);
                self.page_length
                    .iter()
                    .for_each(|&length| this.set_counter(length, page.limit - 1));
            });
        }
    }

    /// Starts a new page unless the group fits on this one, and finds its first line.
    fn place_body_group(&self, this: &mut Lowerer<'_>, group: &Group, page: Page) {
        let (first, counter) = (group.lines[0].position, self.report.line_counter);
        let Some(body_on_page) = self.body_on_page else {
            return;
        };
        let limit = if matches!(group.kind, GroupType::ControlFooting(_)) {
            page.footing
        } else {
            page.last_detail
        };
        let depth = |line: &Line| {
            if let Position::Plus(lines) = line.position {
                lines
            } else {
                1
            }
        };
        let rest: u32 = group.lines[1..].iter().map(depth).sum();
        let no_room = |this: &Lowerer<'_>, lines: u32| match first {
            Position::Absolute(line) | Position::NextPage(Some(line)) => {
                this.counter_is(counter, Relation::GreaterOrEqual, line)
            }
            _ => this.counter_is(
                counter,
                Relation::Greater,
                limit.saturating_sub(rest + lines),
            ),
        };
        let crowded = match first {
            Position::NextPage(_) => this.flag_is(body_on_page, true),
            _ => all_of(vec![
                this.flag_is(body_on_page, true),
                no_room(this, depth(&group.lines[0])),
            ]),
        };
        // A heading may have left too little room as well, and so may a NEXT GROUP held over from the last page.
        let after_heading = self
            .report
            .group_of_type(GroupType::ReportHeading)
            .map(|_| no_room(this, 1));
        let crowded = any_of([crowded].into_iter().chain(after_heading).collect());
        this.emit_if(crowded, |this| {
            if group.kind != GroupType::Detail {
                self.use_whole_page(this);
            }
            this.perform_made(self.next_page);
            if self.saved_line.is_some() {
                this.emit_if(no_room(this, 1), |this| this.perform_made(self.next_page));
            }
        });
        match first {
            Position::Absolute(_) | Position::NextPage(Some(_)) => self.move_to(this, first),
            Position::Plus(lines @ 2..) => this.emit_choice(
                this.flag_is(body_on_page, true),
                |this| this.add_to_counter(counter, integer(lines)),
                |this| self.move_into_body(this, page),
            ),
            Position::Plus(_) | Position::NextPage(None) => self.move_into_body(this, page),
        }
        this.set_flag(body_on_page, true);
    }

    fn move_into_body(&self, this: &mut Lowerer<'_>, page: Page) {
        self.move_at_least_to(this, page.first_detail - 1);
        self.move_to(this, Position::Plus(1));
    }

    fn next_group(&self, this: &mut Lowerer<'_>, group: &Group, position: Position) {
        let counter = self.report.line_counter;
        let Some(page) = self.report.page else {
            return self.move_to(this, position);
        };
        match (position, self.saved_line) {
            (Position::NextPage(_), _) if group.kind == GroupType::ReportHeading => {
                self.turn_page(this)
            }
            (Position::NextPage(_), _) if is_body(group) => {
                this.set_counter(counter, page.footing);
                self.use_whole_page(this);
            }
            (Position::NextPage(_), _) => {}
            (Position::Absolute(line), Some(saved)) if is_body(group) => this.emit_choice(
                this.counter_is(counter, Relation::Less, line),
                |this| this.set_counter(counter, line),
                |this| {
                    this.set_counter(counter, page.footing);
                    this.set_counter(saved, line);
                },
            ),
            _ if is_body(group) => {
                self.move_to(this, position);
                this.emit_if(
                    this.counter_is(counter, Relation::Greater, page.footing),
                    |this| this.set_counter(counter, page.footing),
                );
            }
            _ => self.move_to(this, position),
        }
    }

    fn print_line(&self, this: &mut Lowerer<'_>, line: &Line, indicator: Option<ItemId>) {
        this.perform_made(self.skip_lines);
        let fill = |this: &mut Lowerer<'_>, indicated: bool| {
            for field in line
                .fields
                .iter()
                .filter(|field| field.group_indicate == indicated)
            {
                let operand = match &field.content {
                    Content::Source(source) => this.operand(source),
                    Content::Counter(counter) => Some(Operand::Field(this.whole(*counter))),
                };
                let mut to = this.whole(field.item);
                to.reference.span = this.program[field.item].span;
                operand
                    .into_iter()
                    .for_each(|operand| this.emit_move(operand, to.clone()));
            }
        };
        let indicated = || line.fields.iter().filter(|field| field.group_indicate);
        if let Some(indicator) = indicator.filter(|_| indicated().next().is_some()) {
            this.emit_choice(
                this.flag_is(indicator, true),
                |this| fill(this, true),
                |this| {
                    indicated()
                        .for_each(|field| this.copy_bytes(Text::Fill(vec![b' ']), field.item))
                },
            );
        }
        fill(this, false);
        self.write(this, Text::Item(this.whole(line.record).reference));
    }
}
