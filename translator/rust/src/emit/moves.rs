//! MOVE, SET TO TRUE and INITIALIZE.

use cobol_rt::format::Format;
use cobol2rs_model::program::{
    ConditionNameId, Expr, Initialize, ItemId, Kind as ItemKind, Move, MoveSource, Number,
    Reference, Text,
};

use super::Emitter;
use super::place::Place;
use crate::code::{Head, Kind};
use crate::data::Host;
use crate::literal;
use crate::names::ident;
use crate::tokens::{Ident, Tokens, quote};

/// The bytes of a negative literal that a signed item cuts to zero, if they differ from a zero's.
fn negative_zero(format: Format, number: Number) -> Option<Vec<u8>> {
    if number.units >= 0 || literal::is_integer(number) {
        return None;
    }
    let value = cobol_rt::Num::new(number.units, number.scale.into());
    let (mut moved, mut computed) = (vec![0; format.size()], vec![0; format.size()]);
    format.move_literal(&mut moved, value);
    let _ = format.store(&mut computed, value, cobol_rt::Rounding::Truncation, false);
    (moved != computed).then_some(moved)
}

impl Emitter<'_> {
    pub fn transfer(&mut self, transfer @ Move { from, to }: &Move) {
        if self.facts.counters.is_local(to.item) || self.change_case(transfer) {
            return;
        }
        if let MoveSource::Number(Expr::Item(source)) | MoveSource::Bytes(Text::Item(source)) = from
            && source.slice.is_none()
            && to.slice.is_none()
            && !self.locals.contains_key(&source.item)
            && self.facts.same_type(source.item, to.item)
        {
            return self.assign(source, to);
        }
        let target = self.target(to);
        let call = match from {
            MoveSource::Bytes(text) => {
                let (method, text) = (self.byte_store(&target, to.item), self.text(text).source());
                quote!(#method(#text))
            }
            MoveSource::Justified(text) => {
                let text = self.text(text).source();
                quote!(set_justified(#text))
            }
            MoveSource::EditedText(text) => {
                let text = self.text(text).source();
                quote!(set(#text))
            }
            MoveSource::Number(value) => self.number_store(value, to.item),
            MoveSource::TextAsNumber(text) => {
                let text = match text {
                    Text::Fill(bytes) => literal::text(
                        &bytes
                            .iter()
                            .copied()
                            .cycle()
                            .take(self.program[to.item].size as usize)
                            .collect::<Vec<_>>(),
                    ),
                    other => self.text(other).source(),
                };
                let method = self.parse_method();
                quote!(#method(#text))
            }
            MoveSource::DeEdited(source) => {
                let source = self.source(source).tokens;
                quote!(set(#source.de_edited()))
            }
        };
        let target = target.tokens;
        self.emit(quote!(#target.#call;));
    }

    fn number_store(&mut self, value: &Expr, to: ItemId) -> Tokens {
        if let (Expr::Literal(number), ItemKind::Numeric(format)) = (value, &self.program[to].kind)
            && let Some(bytes) =
                negative_zero(*format, *number).filter(|_| self.facts.machine.is_stored(to))
        {
            let bytes = literal::text(&bytes);
            return quote!(set_text(#bytes));
        }
        let value = self.number(value).tokens;
        quote!(set(#value))
    }

    /// A move between items of one type.
    fn assign(&mut self, from: &Reference, to: &Reference) {
        if super::selection::same_reference(from, to) {
            return;
        }
        let mut value = self.place(from, false).value();
        // The right side is evaluated first, so only a guard on shared storage outlives it.
        if self.may_borrow_shared(from) && self.facts.home(to.item).is_shared() {
            let copy = self.bind(self.copy_name(from.item), value);
            value = quote!(#copy);
        }
        let target = self.target(to).value();
        self.emit(quote!(#target = #value;));
    }

    /// The method that stores bytes as they are.
    fn byte_store(&self, target: &Place, item: ItemId) -> Ident {
        let is_plain = matches!(
            self.program[item].kind,
            ItemKind::Text { .. } | ItemKind::Group
        ) && !self.facts.is_struct(item);
        ident(if is_plain && !target.is_part {
            "set"
        } else {
            "set_text"
        })
    }

    fn parse_method(&self) -> Ident {
        ident(if self.program.rules.decimal_comma {
            "parse_with_comma"
        } else {
            "parse"
        })
    }

    /// The method that stores text in `target` as MOVE stores an alphanumeric item.
    pub fn text_store(&self, target: &Place, item: ItemId) -> Ident {
        match self.program[item].kind {
            _ if target.is_part => ident("set_text"),
            ItemKind::Numeric(_) | ItemKind::Index | ItemKind::NumericEdited(_) => {
                self.parse_method()
            }
            ItemKind::Text { justified: true } => ident("set_justified"),
            ItemKind::TextEdited(_) => ident("set"),
            _ => self.byte_store(target, item),
        }
    }

    /// Whether the identifier receives numbers as numbers.
    pub fn is_numeric_receiver(&self, to: &Reference) -> bool {
        to.slice.is_none()
            && matches!(
                self.program[to.item].kind,
                ItemKind::Numeric(_) | ItemKind::Index | ItemKind::NumericEdited(_)
            )
    }

    fn condition_move(&self, name: ConditionNameId, truth: bool) -> Option<&Move> {
        let name = &self.program[name];
        if truth {
            Some(&name.set_true)
        } else {
            name.set_false.as_ref()
        }
    }

    /// The method that sets a condition name, if it can have one.
    pub(super) fn require_setter(
        &mut self,
        name: ConditionNameId,
        truth: bool,
    ) -> Option<(Host, Ident)> {
        let predicate = self.facts.layout.predicates.get(&name)?;
        let method = if truth {
            &predicate.set_true
        } else {
            predicate.set_false.as_ref()?
        };
        let transfer = self.condition_move(name, truth)?.clone();
        if predicate.host != Host::Program(self.module)
            && matches!(predicate.host, Host::Program(_))
        {
            return None;
        }
        self.require_method(predicate.host, method, None, |this| {
            this.transfer(&transfer)
        });
        Some((predicate.host, method.clone()))
    }

    pub(super) fn set_condition(
        &mut self,
        name: ConditionNameId,
        variable: &Reference,
        truth: bool,
    ) {
        if let Some((host, method)) = self.require_setter(name, truth)
            && let Some(host) = self.host(host, variable, true)
        {
            self.emit(quote!(#host.#method();));
        } else if let Some(transfer) = self.condition_move(name, truth) {
            self.transfer(&Move {
                from: transfer.from.clone(),
                to: variable.clone(),
            });
        }
    }

    pub(super) fn initialize(&mut self, initialize: &Initialize) {
        let Initialize {
            target,
            plain,
            moves,
        } = initialize;
        let facts = self.facts;
        let is_whole = *plain
            && facts.is_struct(target.item)
            && !moves.is_empty()
            && moves.iter().all(|transfer| transfer.to.slice.is_none());
        if is_whole && let Some(value) = facts.initialized_value(&mut self.site, target.item) {
            let target = self.target(target).value();
            self.emit(quote!(#target = #value;));
        } else if facts.machine.is_stored(target.item)
            && let Some(fill) = initialize.as_zero_fill(self.program)
        {
            self.transfer(&fill);
        } else if is_whole && facts.lone_table(target.item).is_none() {
            let (name, title) = (
                ident("initialize"),
                Some("`INITIALIZE`: numbers become zero and text becomes spaces."),
            );
            let inner: Vec<_> = moves
                .iter()
                .map(|transfer| Move {
                    from: transfer.from.clone(),
                    to: self.whole(transfer.to.item),
                })
                .collect();
            self.require_method(Host::Group(target.item), &name, title, |this| {
                this.each_occurrence(&inner, target.subscripts.len())
            });
            let target = self
                .target(&Reference {
                    slice: None,
                    ..target.clone()
                })
                .tokens;
            self.emit(quote!(#target.#name();));
        } else {
            self.each_occurrence(moves, target.subscripts.len());
        }
    }

    /// Does the moves, in loops over every table past the first `known` of their receivers.
    fn each_occurrence(&mut self, moves: &[Move], known: usize) {
        let program = self.program;
        let next_table = |transfer: &Move| program.dimensions(transfer.to.item).get(known).copied();
        for run in moves.chunk_by(|left, right| next_table(left) == next_table(right)) {
            let Some(table) = next_table(&run[0]) else {
                run.iter().for_each(|transfer| self.transfer(transfer));
                continue;
            };
            // The table's own name stands for the loop's variable, as no expression can hold it bare.
            let subscript = Expr::Item(self.whole(table));
            let mut inner = run.to_vec();
            inner
                .iter_mut()
                .for_each(|transfer| transfer.to.subscripts.push(subscript.clone()));
            let variable = self.variable(["i", "j", "k"].get(self.locals.len()).unwrap_or(&"n"));
            self.locals.insert(table, variable.clone());
            let body = self.nested(|this| this.each_occurrence(&inner, known + 1));
            self.locals.remove(&table);
            self.variables.retain(|name| *name != variable);
            let count = literal::typed_integer(program[table].occurrences().into());
            let label = self.label("occurrences");
            self.push(Kind::Loop {
                label,
                head: Head::For(quote!(#variable in 1..=#count)),
                body,
            });
        }
    }
}
