//! SET, ALLOCATE and FREE.

use cobol2rs_syntax::ast::{self, Allocation, DataClauseKind, ExprKind, Set};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::constant::{integer, known_integer};
use crate::lower::data::filler_entry;
use crate::lower::environment::SystemName;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn set(&mut self, set: &Set) -> Option<()> {
        match set {
            Set::To { targets, value } => {
                let source = self.operand(value);
                self.each(targets, |this, target| {
                    this.set_to(target, source.clone(), value.span)
                })
            }
            Set::UpBy { targets, amount } | Set::DownBy { targets, amount } => {
                let amount = self.number(amount);
                self.each(targets, |this, target| {
                    this.set_by(target, amount.clone(), matches!(set, Set::UpBy { .. }))
                })
            }
            Set::Conditions { names, value } => {
                self.each(names, |this, name| this.set_condition(name, *value))
            }
            Set::Switches(switches) => self.each(switches, |this, (name, on)| {
                let SystemName::Switch(switch) = this.system_name(name)? else {
                    return this.fail(name.span, format!("`{name}` is not a switch"));
                };
                this.emit(StatementKind::SetSwitch(switch, *on));
                Some(())
            }),
            Set::Status { targets, success } => self.each(targets, |this, target| {
                let to = this.integer_receiver(target)?;
                this.emit(StatementKind::Move(Move {
                    from: MoveSource::Number(integer(*success)),
                    to,
                }));
                Some(())
            }),
            Set::Environment(variables) => self.each(variables, |this, (name, value)| {
                let [name, value] = [name, value].map(|text| this.single(text));
                this.emit(StatementKind::SetEnvironment {
                    name: name?,
                    value: value?,
                });
                Some(())
            }),
        }
        .map(drop)
    }

    fn set_target(&mut self, target: &ast::Expr) -> Option<Field> {
        match &target.kind {
            ExprKind::Reference(reference) => self.receiver(reference),
            _ => self.fail(target.span, "a data item is needed here"),
        }
    }

    pub(super) fn set_to(
        &mut self,
        target: &ast::Expr,
        source: Option<Operand>,
        span: Span,
    ) -> Option<()> {
        if let ExprKind::AddressOf(record) = &target.kind {
            let (record, from) = (
                self.movable_record(record)?,
                self.as_address(source?, span)?,
            );
            self.emit(StatementKind::SetAddress { record, from });
            return Some(());
        }
        let (to, source) = (self.set_target(target)?, source?);
        let source = match to.category {
            Category::Pointer => Operand::Address(self.as_address(source, span)?),
            Category::Index | Category::Numeric => Operand::Computed(self.as_number(source, span)?),
            _ => {
                return self.wrong_category(
                    &to,
                    "an index, a number or a pointer",
                    Some("use MOVE"),
                );
            }
        };
        self.emit_move(source, to);
        Some(())
    }

    fn set_by(&mut self, target: &ast::Expr, amount: Option<Expr>, up: bool) -> Option<()> {
        let moved = |address, amount| {
            Address::Offset(
                Box::new(address),
                if up {
                    amount
                } else {
                    Expr::Negate(Box::new(amount))
                },
            )
        };
        if let ExprKind::AddressOf(record) = &target.kind {
            let record = self.movable_record(record)?;
            let from = moved(Address::Of(self.whole(record).reference), amount?);
            self.emit(StatementKind::SetAddress { record, from });
            return Some(());
        }
        let to = self.set_target(target)?;
        if to.category == Category::Pointer {
            let from = moved(Address::Item(to.reference.clone()), amount?);
            self.emit(StatementKind::SetPointer {
                to: to.reference,
                from,
            });
        } else {
            let to = self.numeric_field(to)?;
            self.emit_update(
                to,
                if up {
                    Operator::Add
                } else {
                    Operator::Subtract
                },
                amount?,
            );
        }
        Some(())
    }

    /// A record that the program may give an address.
    fn movable_record(&mut self, written: &ast::Reference) -> Option<ItemId> {
        let record = self.item(&written.name, &written.qualifiers)?;
        let item = &self.program[record];
        if item.parent.is_some()
            || !matches!(item.storage, Storage::Linkage | Storage::Based)
            || item.kind == Kind::AnyLength
        {
            let hint = "it must be a level 01 or 77 item that is BASED or in the Linkage Section";
            return self.fail_with(
                written.span,
                format!("the address of `{}` cannot be changed", written.name),
                hint,
            );
        }
        Some(self.program.area_of(record))
    }

    fn set_condition(&mut self, written: &ast::Reference, value: bool) -> Option<()> {
        let name = &written.name;
        let kind = match self.lookup(name, &written.qualifiers)? {
            Symbol::Condition(id) if value || self.program[id].set_false.is_some() => {
                StatementKind::SetCondition(
                    id,
                    self.conditional_variable(id, written, true)?,
                    value,
                )
            }
            Symbol::PointerCondition(variable, addresses) if value => StatementKind::SetPointer {
                to: self.sending_field(variable, written)?.reference,
                from: addresses.first()?.clone(),
            },
            Symbol::Condition(_) | Symbol::PointerCondition(..) => {
                let hint = "add `WHEN SET TO FALSE IS literal` to its entry";
                return self.fail_with(
                    written.span,
                    format!("`{name}` has no value for FALSE"),
                    hint,
                );
            }
            Symbol::SwitchStatus(switch, on) => StatementKind::SetSwitch(switch, on == value),
            other => return self.wrong_symbol(name, &other, "a condition-name"),
        };
        self.emit(kind);
        Some(())
    }

    pub(super) fn allocate(&mut self, allocate: &ast::Allocate) -> Option<()> {
        let returning = self.optional(&allocate.returning, |this, pointer| {
            match this.receiver(pointer)? {
                Field {
                    reference,
                    category: Category::Pointer,
                } => Some(reference),
                other => this.wrong_category(&other, "a pointer", None),
            }
        });
        let fill = self.optional(&allocate.fill, Self::operand)?;
        let (record, size) = match &allocate.what {
            Allocation::Item(written) => {
                let record = self.movable_record(written)?;
                let views = self.program[self.program[record].module]
                    .records
                    .iter()
                    .filter(|&&it| self.program.area_of(it) == record);
                (
                    Some(record),
                    integer(views.map(|&view| self.extent(view)).max().unwrap_or(1)),
                )
            }
            Allocation::Characters(_) if allocate.returning.is_none() => {
                return self.fail(
                    self.body.span,
                    "ALLOCATE of CHARACTERS needs a RETURNING phrase",
                );
            }
            Allocation::Characters(size) => {
                let size = self.number(size)?;
                (
                    if fill.is_some() {
                        Some(self.based_characters(&size)?)
                    } else {
                        None
                    },
                    size,
                )
            }
        };
        self.emit(StatementKind::Allocate(Allocate {
            record,
            size,
            returning: returning?,
        }));
        match (record.map(|record| self.whole(record)), fill) {
            (Some(record), Some(fill)) => self.emit_move(
                fill,
                Field {
                    category: Category::Group,
                    ..record
                },
            ),
            (Some(record), None)
                if allocate.initialized && self.program[record.reference.item].occurs.is_none() =>
            {
                self.initialize_fully(record)
            }
            _ => {}
        }
        Some(())
    }

    /// A record through which newly allocated characters are filled.
    fn based_characters(&mut self, size: &Expr) -> Option<ItemId> {
        let Some(size) = known_integer(size) else {
            self.report(Diagnostic::unsupported(
                self.body.span,
                "ALLOCATE of a varying size with INITIALIZED TO",
            ));
            return None;
        };
        let entry = filler_entry(
            1,
            vec![DataClauseKind::Picture(format!("X({size})"))],
            self.body.span,
        );
        self.declare_records(&[entry], Storage::Based).pop()
    }

    pub(super) fn free(&mut self, operand: &ast::Expr) -> Option<()> {
        let (ExprKind::Reference(written) | ExprKind::AddressOf(written)) = &operand.kind else {
            return self.fail(operand.span, "a pointer or a BASED item is needed here");
        };
        let field = self.storage_of(written)?;
        if field.category == Category::Pointer && matches!(operand.kind, ExprKind::Reference(_)) {
            self.emit(StatementKind::Free(Address::Item(field.reference.clone())));
            self.emit(StatementKind::SetPointer {
                to: field.reference,
                from: Address::Null,
            });
        } else {
            let record = self.movable_record(written)?;
            self.emit(StatementKind::Free(Address::Of(field.reference)));
            self.emit(StatementKind::SetAddress {
                record,
                from: Address::Null,
            });
        }
        Some(())
    }
}
