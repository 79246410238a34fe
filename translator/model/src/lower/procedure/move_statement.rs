//! The MOVE statement: one source, evaluated once, to each of its receivers.

use cobol2rs_syntax::ast::{self, Usage};

use super::initialize::Phrases;
use crate::lower::Lowerer;
use crate::lower::condition::any_of;
use crate::lower::constant::integer;
use crate::lower::operand::{Operand, binary};
use crate::lower::reference::{Category, Field};
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn move_statement(
        &mut self,
        from: &ast::Expr,
        to: &[ast::Reference],
        statement: &ast::Statement,
    ) -> Option<()> {
        let from = self.operand(from);
        let (read, is_volatile) = (self.body.named.len(), self.body.is_volatile);
        let receivers = self.each(to, Self::receiver);
        let is_disturbed = match (&from, receivers.as_deref()) {
            (Some(from), Some([earlier @ .., _])) if !earlier.is_empty() => {
                // An identifier's own item is named last, after those in its subscripts.
                let inputs = &self.body.named
                    [..read.saturating_sub(usize::from(matches!(from, Operand::Field(_))))];
                is_volatile
                    || earlier.iter().any(|to| {
                        inputs.iter().any(|&input| {
                            self.program
                                .may_overlap(&self.whole(input).reference, &to.reference)
                        })
                    })
            }
            _ => false,
        };
        let size_error = self.handlers(statement, ast::Event::SizeError);
        let (mut from, receivers) = (from?, receivers?);
        if is_disturbed {
            let widest = receivers
                .iter()
                .map(|to| self.program[to.reference.item].size)
                .max();
            let are_plain = receivers.iter().all(|to| {
                matches!(
                    self.program[to.reference.item].kind,
                    Kind::Group | Kind::Text { justified: false }
                )
            });
            if !(matches!(from, Operand::Computed(_)) && are_plain) {
                from = self.settled(from, widest.filter(|_| are_plain));
            }
        }
        if size_error.any() {
            return self.checked_moves(from, receivers, size_error);
        }
        for to in receivers {
            let is_whole_group = to.category == Category::Group && to.reference.slice.is_none();
            // Stored one by one, the numbers need not be seen as bytes.
            if matches!(from, Operand::Zero)
                && is_whole_group
                && self.program.is_all_digits(to.reference.item)
            {
                self.initialize_item(to, &Phrases::PLAIN);
            } else {
                self.emit_move(from.clone(), to);
            }
        }
        Some(())
    }

    /// The operand with whatever may change taken into registers now. Of a text whose length is
    /// not known, `width` characters are kept; without one it is left as it is.
    pub(super) fn settled(&mut self, operand: Operand, width: Option<u32>) -> Operand {
        let (picture, usage) = match &operand {
            Operand::Field(field) => {
                let mut field = field.clone();
                let slice = field
                    .reference
                    .slice
                    .iter_mut()
                    .flat_map(|slice| [&mut slice.start].into_iter().chain(&mut slice.length));
                for position in field
                    .reference
                    .subscripts
                    .iter_mut()
                    .chain(slice)
                    .filter(|it| !matches!(it, Expr::Literal(_)))
                {
                    let saved = self.count_register("SAVED-POSITION");
                    let saved = self.whole(saved);
                    let value = std::mem::replace(position, Expr::Item(saved.reference.clone()));
                    self.emit_move(Operand::Computed(value), saved);
                }
                return Operand::Field(field);
            }
            Operand::Computed(_) => ("S9(20)V9(18)".to_owned(), Usage::Packed),
            Operand::Text(Text::User(call)) => match self.program[call.function].returning {
                Some(result) => (
                    format!("X({})", self.program[result].size.max(1)),
                    Usage::Display,
                ),
                None => return operand,
            },
            Operand::Text(Text::Function(_)) if width.is_some() => {
                (format!("X({})", width.unwrap_or(1)), Usage::Display)
            }
            _ => return operand,
        };
        let saved = self.register("SAVED-VALUE", &picture, usage);
        self.emit_move(operand, self.whole(saved));
        Operand::Field(self.whole(saved))
    }

    /// Motorola's MOVE with ON SIZE ERROR, which stores in any case.
    fn checked_moves(
        &mut self,
        from: Operand,
        mut receivers: Vec<Field>,
        size_error: Handlers,
    ) -> Option<()> {
        if receivers.len() == 1 {
            return self.checked_move(from, receivers.remove(0), size_error);
        }
        let flag = self.register("SIZE-ERROR", "9", Usage::Display);
        let flag = self.whole(flag);
        self.emit_move(Operand::Zero, flag.clone());
        for to in receivers {
            let on = Some(self.nested(|this| this.emit_move(Operand::integer(1), flag.clone())));
            self.checked_move(from.clone(), to, Handlers { on, not_on: None });
        }
        let is_set = Condition::Numbers(Expr::Item(flag.reference), Relation::Equal, integer(1));
        let arms = vec![(is_set, size_error.on.unwrap_or_default())];
        self.emit(StatementKind::If {
            arms,
            otherwise: size_error.not_on.unwrap_or_default(),
        });
        Some(())
    }

    fn checked_move(&mut self, from: Operand, to: Field, size_error: Handlers) -> Option<()> {
        if self.is_de_edit(&from, &to) {
            return self.de_edit(from, to, size_error);
        }
        let loses = self.move_loses(from.clone(), &to)?;
        let store = self.nested(|this| this.emit_move(from, to));
        let [on, otherwise] = [size_error.on, size_error.not_on]
            .map(|handler| [store.clone(), handler.unwrap_or_default()].concat());
        match loses {
            Condition::Constant(loses) => self.emit_block(if loses { on } else { otherwise }),
            loses => self.emit(StatementKind::If {
                arms: vec![(loses, on)],
                otherwise,
            }),
        }
        Some(())
    }

    /// The condition that the move drops a digit that is not zero, or a character that is no space.
    fn move_loses(&mut self, from: Operand, to: &Field) -> Option<Condition> {
        let span = self.body.span;
        if from.is_numeric() && matches!(to.category, Category::Numeric | Category::NumericEdited) {
            let (value, shape) = (self.as_number(from, span)?, self.shape(to.reference.item));
            let power = |exponent: i32| {
                Expr::Literal(Number {
                    units: 10i128.pow(exponent.clamp(0, 38) as u32),
                    scale: (-exponent).max(0) as u8,
                })
            };
            let limit = power(shape.digits - shape.scale);
            let mut losses = vec![
                Condition::Numbers(value.clone(), Relation::GreaterOrEqual, limit.clone()),
                Condition::Numbers(
                    Expr::Negate(Box::new(value.clone())),
                    Relation::GreaterOrEqual,
                    limit,
                ),
            ];
            if !matches!(&value, Expr::Item(it) if self.shape(it.item).scale <= shape.scale) {
                let units = if shape.scale < 0 {
                    binary(value, Operator::Multiply, power(shape.scale))
                } else {
                    value
                };
                let kept = Expr::Truncate(Box::new(units.clone()), shape.scale.max(0) as u8);
                losses.push(Condition::Numbers(kept, Relation::NotEqual, units));
            }
            return Some(any_of(losses));
        }
        let room = self.character_positions(to);
        let is_justified = self.program[to.reference.item].kind == Kind::Text { justified: true };
        let cut = |length: u32| {
            Some((
                if is_justified { 0 } else { room },
                length.checked_sub(room).filter(|&cut| cut > 0)?,
            ))
        };
        Some(match self.as_text(from, span)? {
            Text::Literal(bytes) => {
                Condition::Constant(cut(bytes.len() as u32).is_some_and(|(start, count)| {
                    bytes[start as usize..][..count as usize]
                        .iter()
                        .any(|&byte| byte != b' ')
                }))
            }
            Text::Item(reference) if reference.slice.is_none() => {
                match cut(self.program[reference.item].size) {
                    Some((start, count)) => {
                        let source = Field {
                            reference,
                            category: Category::Alphanumeric,
                        };
                        let dropped = source.sliced(integer(start + 1), Some(integer(count)));
                        self.compare(
                            Operand::Field(dropped),
                            Relation::NotEqual,
                            Operand::spaces(),
                            span,
                        )?
                    }
                    None => Condition::Constant(false),
                }
            }
            Text::Fill(_) => Condition::Constant(false),
            _ => return self.fail(
                span,
                "with ON SIZE ERROR, the source must be a literal or a whole item of fixed size",
            ),
        })
    }
}
