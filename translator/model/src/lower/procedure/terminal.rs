//! DISPLAY, ACCEPT, EXHIBIT, STOP literal and the paragraph trace.

use cobol2rs_syntax::ast::{self, DisplayItem, ExprKind, Usage};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::condition::any_of;
use crate::lower::constant::{integer, known_integer};
use crate::lower::data::{CURSOR_BIAS, SET_CURSOR};
use crate::lower::environment::SystemName;
use crate::lower::operand::{Operand, binary};
use crate::lower::reference::Field;
use crate::program::*;

/// How many rows or columns, from 0, an item in `@(row, column)` can name.
const CURSOR_CODES: u8 = 100;

fn literal(bytes: impl Into<Vec<u8>>) -> Value {
    Value::Text(Text::Literal(bytes.into()))
}

impl Lowerer<'_> {
    fn emit_display(&mut self, values: Vec<Value>, device: Device, advancing: bool) {
        self.emit(StatementKind::Display(Display {
            values,
            device,
            advancing,
        }));
    }

    pub(in crate::lower) fn emit_accept(&mut self, from: AcceptSource, to: Reference) {
        self.emit(StatementKind::Accept(Box::new(Accept {
            from,
            to,
            exception: Handlers::default(),
        })));
    }

    /// An operand as DISPLAY shows it.
    pub(in crate::lower) fn shown(&mut self, expr: &ast::Expr) -> Option<Value> {
        match self.operand(expr)? {
            Operand::Number(numeral) => Some(literal(numeral.shown(
                if self.scope().special_names.decimal_comma {
                    b','
                } else {
                    b'.'
                },
            ))),
            Operand::Zero => Some(literal("0")),
            Operand::Text(Text::Fill(bytes)) => Some(literal(bytes)),
            other => self.as_value(other, expr.span),
        }
    }

    pub(super) fn display(
        &mut self,
        display: &ast::Display,
        statement: &ast::Statement,
    ) -> Option<()> {
        if self.screen_display(display, statement) {
            return Some(());
        }
        let items = display.groups.iter().flat_map(|group| &group.items);
        let mut advancing = !display.no_advancing;
        let values = self.each(items, |this, item| match item {
            DisplayItem::Value(expr) => {
                let value = this.shown(expr)?;
                advancing &=
                    !matches!(&value, Value::Text(Text::Item(it)) if this.is_form(it.item));
                Some(vec![value])
            }
            DisplayItem::Cursor { row, column } => {
                advancing = false;
                Some(
                    [
                        vec![literal([SET_CURSOR])],
                        this.each([row, column], Self::cursor_code)?,
                    ]
                    .concat(),
                )
            }
        });
        let device = self.optional(&display.upon, Self::output_device);
        // None of these devices can fail.
        let exception = self.handlers(statement, ast::Event::Exception);
        let (values, device) = (values?.concat(), device?.unwrap_or(Device::Output));
        if !matches!(device, Device::Output | Device::Error) && values.len() != 1 {
            return self.fail(statement.span, "this DISPLAY takes one operand");
        }
        self.emit_display(values, device, advancing);
        self.emit_block(exception.not_on.unwrap_or_default());
        Some(())
    }

    pub(in crate::lower) fn output_device(&mut self, name: &ast::Name) -> Option<Device> {
        Some(match self.system_name(name)? {
            SystemName::Output | SystemName::Console | SystemName::Crt => Device::Output,
            SystemName::Error => Device::Error,
            SystemName::EnvironmentName => Device::EnvironmentName,
            SystemName::EnvironmentValue => Device::EnvironmentValue,
            SystemName::ArgumentNumber => Device::ArgumentNumber,
            SystemName::CommandLine => Device::CommandLine,
            _ => return self.fail(name.span, format!("`{name}` is not an output device")),
        })
    }

    /// The byte that names a row or a column to Motorola's terminal.
    fn cursor_code(&mut self, position: &ast::Expr) -> Option<Value> {
        let position = self.integer(position)?;
        if let Some(known) = known_integer(&position) {
            return Some(literal([CURSOR_BIAS.wrapping_add(known as u8)]));
        }
        let codes = self.shared_register(
            "CURSOR-CODES",
            &format!("X({CURSOR_CODES})"),
            Usage::Display,
        );
        self.program[codes].initial = Some(Initial::Text(
            (CURSOR_BIAS..CURSOR_BIAS + CURSOR_CODES).collect(),
        ));
        let code = self.whole(codes).sliced(
            binary(position, Operator::Add, integer(1)),
            Some(integer(1)),
        );
        Some(Value::Text(Text::Item(code.reference)))
    }

    pub(super) fn accept(
        &mut self,
        accept: &ast::Accept,
        statement: &ast::Statement,
    ) -> Option<()> {
        if self.screen_accept(accept, statement) {
            return Some(());
        }
        let from = self.optional(&accept.from, Self::accept_source);
        let targets = self.each(&accept.targets, |this, target| {
            match this.switches.motorola {
                true => this.receiver(target),
                false => this.text_receiver(target).map(|reference| Field {
                    category: this.category(reference.item),
                    reference,
                }),
            }
        });
        let exception = self.handlers(statement, ast::Event::Exception);
        let (from, mut targets) = (from?.unwrap_or(AcceptSource::Console), targets?);
        let is_text = |field: &Field| {
            matches!(
                self.program[field.reference.item].kind,
                Kind::Group | Kind::Text { justified: false }
            )
        };
        if self.switches.motorola
            && matches!(from, AcceptSource::Console)
            && !matches!(&targets[..], [only] if is_text(only))
        {
            self.accept_fields(targets);
        } else if let Some(to) = targets.pop() {
            self.emit(StatementKind::Accept(Box::new(Accept {
                from,
                to: to.reference,
                exception,
            })));
        } else {
            self.await_line();
        }
        Some(())
    }

    fn accept_source(&mut self, source: &ast::AcceptSource) -> Option<AcceptSource> {
        Some(match source {
            ast::AcceptSource::Date => AcceptSource::Date,
            ast::AcceptSource::DateYyyymmdd => AcceptSource::DateYyyymmdd,
            ast::AcceptSource::Day => AcceptSource::Day,
            ast::AcceptSource::DayYyyyddd => AcceptSource::DayYyyyddd,
            ast::AcceptSource::DayOfWeek => AcceptSource::DayOfWeek,
            ast::AcceptSource::Time => AcceptSource::Time,
            ast::AcceptSource::Environment(name) => AcceptSource::Environment(self.single(name)?),
            ast::AcceptSource::UserName => AcceptSource::UserName,
            ast::AcceptSource::Lines => AcceptSource::Lines,
            ast::AcceptSource::Columns => AcceptSource::Columns,
            ast::AcceptSource::EscapeKey | ast::AcceptSource::ExceptionStatus => {
                let what = if *source == ast::AcceptSource::EscapeKey {
                    "ESCAPE KEY"
                } else {
                    "EXCEPTION STATUS"
                };
                self.report(Diagnostic::unsupported(
                    self.body.span,
                    format!("ACCEPT FROM {what}"),
                ));
                return None;
            }
            ast::AcceptSource::Name(name) => match self.system_name(name)? {
                SystemName::Input | SystemName::Console | SystemName::Crt => AcceptSource::Console,
                SystemName::CommandLine => AcceptSource::CommandLine,
                SystemName::ArgumentNumber => AcceptSource::ArgumentNumber,
                SystemName::ArgumentValue => AcceptSource::ArgumentValue,
                SystemName::EnvironmentValue => AcceptSource::EnvironmentValue,
                _ => return self.fail(name.span, format!("`{name}` is not an input device")),
            },
        })
    }

    /// Motorola's ACCEPT spreads one reply over its items, by their sizes.
    fn accept_fields(&mut self, targets: Vec<Field>) {
        let size = |this: &Self, to: &Field| {
            this.known_size(&to.reference)
                .unwrap_or(this.program[to.reference.item].size)
        };
        let total = targets
            .iter()
            .fold(0u32, |total, to| total.saturating_add(size(self, to)));
        let reply = self.text_register("REPLY", total);
        let reply = self.whole(reply);
        self.emit_accept(AcceptSource::Console, reply.reference.clone());
        let mut start = 1i128;
        for to in targets {
            let length = size(self, &to);
            self.emit_move(
                Operand::Field(reply.sliced(integer(start), Some(integer(length)))),
                to,
            );
            start += i128::from(length);
        }
    }

    fn await_line(&mut self) {
        let reply = self.shared_register("IGNORED-REPLY", "X", Usage::Display);
        self.emit_accept(AcceptSource::Console, self.whole(reply).reference);
    }

    pub(super) fn stop_literal(&mut self, message: &ast::Expr) -> Option<()> {
        let message = self.shown(message)?;
        self.emit_display(vec![message], Device::Output, true);
        self.await_line();
        Some(())
    }

    /// PROCEDURE DIVISION CHAINING: each item takes one argument of the command line, if there is one.
    pub(super) fn chain_parameters(&mut self, division: &ast::ProcedureDivision) {
        for parameter in &division.using {
            let name = ast::QualifiedName {
                name: parameter.name.clone(),
                qualifiers: Vec::new(),
            };
            if let Some(field) = self.field_named(&name) {
                self.emit_accept(AcceptSource::ArgumentValue, field.reference);
            }
        }
    }

    fn debugging_device(&self) -> Device {
        if self.switches.motorola {
            Device::Printer
        } else {
            Device::Output
        }
    }

    pub(super) fn exhibit(&mut self, exhibit: &ast::Exhibit) -> Option<()> {
        let is_named = exhibit.named || !(exhibit.changed || self.switches.motorola);
        let columns = self.each(&exhibit.items, |this, item| {
            let value = this.shown(item)?;
            Some(match &item.kind {
                ExprKind::Reference(written) if is_named && this.switches.motorola => {
                    vec![literal(format!("{} ", written.name)), value]
                }
                ExprKind::Reference(written) if is_named => vec![
                    literal(format!("{} = ", this.spelling(&written.name))),
                    value,
                ],
                _ => vec![value],
            })
        })?;
        if exhibit.changed {
            self.exhibit_changes(columns);
        } else {
            self.emit_display(columns.join(&literal(" ")), self.debugging_device(), true);
        }
        Some(())
    }

    /// Shows only the items that differ from what this statement last saw.
    fn exhibit_changes(&mut self, columns: Vec<Vec<Value>>) {
        let seen = self.register("EXHIBITED", "9", Usage::Display);
        let is_first = Condition::Numbers(
            Expr::Item(self.whole(seen).reference),
            Relation::Equal,
            integer(0),
        );
        for mut values in columns {
            let item = match values.last() {
                Some(Value::Number(Expr::Item(item)) | Value::Text(Text::Item(item))) => {
                    Some(item.clone())
                }
                _ => None,
            };
            values.push(literal(" "));
            let Some(item) = item else {
                self.emit_display(values, Device::Output, false);
                continue;
            };
            let last = self.text_register("LAST-EXHIBITED", self.program[item.item].size);
            let (now, last) = (Text::Item(item), self.whole(last).reference);
            let differs = Condition::Texts(
                now.clone(),
                Relation::NotEqual,
                Text::Item(last.clone()),
                None,
            );
            self.emit_if(any_of(vec![is_first.clone(), differs]), |this| {
                this.emit_display(values, Device::Output, false);
                this.emit(StatementKind::Move(Move {
                    from: MoveSource::Bytes(now),
                    to: last,
                }));
            });
        }
        self.emit_display(vec![literal(" ")], Device::Output, true);
        self.emit_move(Operand::integer(1), self.whole(seen));
    }

    pub(super) fn set_trace(&mut self, on: bool) {
        if let Some(flag) = self.body.outline.trace_flag {
            self.emit_move(Operand::integer(on), self.whole(flag));
        } else if on {
            self.warn(
                self.body.span,
                "READY TRACE does nothing in this dialect",
                "`--trace` shows each paragraph that runs",
            );
        }
    }

    pub(super) fn trace_procedure(&mut self, name: &ast::Name) {
        let show = |this: &mut Self| {
            this.emit_display(
                vec![literal(name.text.as_str())],
                this.debugging_device(),
                true,
            )
        };
        if self.options.trace {
            show(self);
        } else if let Some(flag) = self.body.outline.trace_flag {
            self.emit_if(
                Condition::Numbers(
                    Expr::Item(self.whole(flag).reference),
                    Relation::Equal,
                    integer(1),
                ),
                show,
            );
        }
    }
}
