//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use cobol_rt::Rounding;
use cobol2rs_model::program::{
    Arithmetic, Assignment, DivideWithRemainder, EachItem, Expr, Handlers, Kind as ItemKind,
    Operator, Receiver, Reference, Walk,
};

use super::Emitter;
use super::number::{Numeral, Type};
use super::selection::same_reference;
use crate::code::{Kind, Logic};
use crate::names::ident;
use crate::tokens::{Ident, Tokens, quote};

/// A value to store: still to be evaluated, or in a variable already.
#[derive(Clone)]
enum Source<'a> {
    Expr(&'a Expr),
    Bound(Numeral),
}

impl Emitter<'_> {
    pub(super) fn arithmetic(
        &mut self,
        Arithmetic {
            assignments,
            size_error,
        }: &Arithmetic,
    ) {
        let checked = size_error.any();
        let flag = (checked
            && assignments
                .iter()
                .map(|assignment| assignment.receivers.len())
                .sum::<usize>()
                != 1)
            .then(|| self.variable("size_error"));
        flag.iter()
            .for_each(|flag| self.emit(quote!(let mut #flag = false;)));
        for Assignment {
            value,
            update,
            receivers,
        } in assignments
        {
            let is_cheap = matches!(value, Expr::Literal(_) | Expr::Item(_));
            let source = match receivers.split_last() {
                Some((_, earlier @ [_, ..]))
                    if !is_cheap
                        || earlier
                            .iter()
                            .any(|receiver| self.may_change(&receiver.to, value)) =>
                {
                    self.evaluated("value", value)
                }
                _ => Source::Expr(value),
            };
            for receiver in receivers {
                let (update, source) = match (update, &source) {
                    (None, Source::Expr(value)) => self.as_update(&receiver.to, value),
                    _ => (*update, source.clone()),
                };
                let store = self.store(receiver, update, source, checked);
                match &flag {
                    Some(flag) => self.emit(quote!(#flag |= #store.is_err();)),
                    None if checked => self.on_size_error(Logic::IsErr(store, true), size_error),
                    None => self.emit(quote!(#store;)),
                }
            }
        }
        flag.into_iter()
            .for_each(|flag| self.on_size_error(Logic::Atom(quote!(#flag), true), size_error));
    }

    /// `COMPUTE X = X + Y` as `ADD Y TO X`, wherever the two are the same.
    fn as_update<'e>(&self, to: &Reference, value: &'e Expr) -> (Option<Operator>, Source<'e>) {
        // Below zero, ADD wraps an unsigned binary item that is not truncated, and COMPUTE does not.
        let is_alike = matches!(self.program[to.item].kind, ItemKind::Numeric(format) if format.signed || format.truncates());
        match value {
            Expr::Binary(left, operator @ (Operator::Add | Operator::Subtract), right)
                if is_alike && matches!(&**left, Expr::Item(it) if same_reference(it, to)) =>
            {
                (Some(*operator), Source::Expr(right))
            }
            _ => (None, Source::Expr(value)),
        }
    }

    fn on_size_error(&mut self, failed: Logic, handlers: &Handlers) {
        let failed = self.outcome(failed);
        self.branch(failed, handlers);
    }

    fn evaluated<'e>(&mut self, name: &str, value: &Expr) -> Source<'e> {
        let value = self.number(value);
        let value = self.bound_to(name, value).1;
        self.pending = Default::default();
        Source::Bound(value)
    }

    /// Whether storing in `to` can change the value of `expr`.
    pub(super) fn may_change(&self, to: &Reference, expr: &Expr) -> bool {
        let mut changes = false;
        let mut each = EachItem(|item, _| {
            let both_shared =
                self.facts.home(item).is_shared() && self.facts.home(to.item).is_shared();
            changes |= both_shared || self.program.may_overlap(to, &self.whole(item));
        });
        Walk {
            program: self.program,
            visitor: &mut each,
        }
        .expr(expr);
        changes
    }

    /// `to += value`, as a statement.
    pub fn add_to(&mut self, to: &Reference, value: &Expr) {
        let (operator, value) = match value {
            Expr::Literal(number) if number.units < 0 => (
                Operator::Subtract,
                &Expr::Literal(cobol2rs_model::program::Number {
                    units: -number.units,
                    ..*number
                }),
            ),
            _ => (Operator::Add, value),
        };
        let store = self.store(
            &Receiver {
                to: to.clone(),
                rounding: None,
            },
            Some(operator),
            Source::Expr(value),
            false,
        );
        self.emit(quote!(#store;));
    }

    /// The expression that stores `source`, or `receiver update source`.
    fn store(
        &mut self,
        receiver: &Receiver,
        update: Option<Operator>,
        source: Source,
        checked: bool,
    ) -> Tokens {
        let to = &receiver.to;
        let rounding = receiver
            .rounding
            .filter(|&rounding| rounding != Rounding::Truncation);
        let assigns = update.filter(|operator| {
            rounding.is_none()
                && match operator {
                    Operator::Add | Operator::Subtract => true,
                    Operator::Multiply | Operator::Divide => !checked,
                    Operator::Power => false,
                }
        });
        let target = self.target(to);
        let value = match (source, update.filter(|_| assigns.is_none())) {
            (Source::Expr(value), Some(operator)) => self.number(&Expr::Binary(
                Box::new(Expr::Item(to.clone())),
                operator,
                Box::new(value.clone()),
            )),
            (Source::Bound(value), Some(operator)) => self
                .number(&Expr::Item(to.clone()))
                .combine(operator, value),
            (Source::Expr(value), None)
                if update.is_none()
                    && rounding.is_none()
                    && !checked
                    && self.would_keep_sign(value, to) =>
            {
                let value = self.number(value).receiver();
                Numeral::new(quote!(#value.value()), Type::Wide)
            }
            (Source::Expr(value), None) => self.number(value),
            (Source::Bound(value), None) => value,
        };
        if let Some(operator) = assigns {
            let value = value.for_update(self.type_of(to.item), operator);
            let target = if checked {
                target.tokens
            } else {
                target.value()
            };
            return match operator {
                Operator::Add if checked => quote!(#target.try_add(#value)),
                Operator::Subtract if checked => quote!(#target.try_sub(#value)),
                Operator::Add => quote!(#target += #value),
                Operator::Subtract => quote!(#target -= #value),
                Operator::Multiply => quote!(#target *= #value),
                Operator::Divide | Operator::Power => quote!(#target /= #value),
            };
        }
        let (target, value) = (target.tokens, value.tokens);
        let method = |name: &str| ident(&format!("{}{name}", if checked { "try_" } else { "" }));
        let (method, mode): (Ident, _) = match rounding {
            None => (method("set"), None),
            Some(Rounding::NearestAwayFromZero) => (method("set_rounded"), None),
            Some(mode) => (method("set_rounded_as"), Some(ident(&format!("{mode:?}")))),
        };
        let mode = mode.map(|mode| quote!(, Rounding::#mode));
        quote!(#target.#method(#value #mode))
    }

    /// Whether `set` of this lone item, being a MOVE, could keep the sign of a value cut to zero.
    fn would_keep_sign(&self, value: &Expr, to: &Reference) -> bool {
        let Expr::Item(from) = value else {
            return false;
        };
        match (&self.program[from.item].kind, &self.program[to.item].kind) {
            (ItemKind::Numeric(from), ItemKind::Numeric(format)) => {
                from.signed
                    && format.signed
                    && from.scale > format.scale
                    && self.facts.machine.is_stored(to.item)
            }
            _ => false,
        }
    }

    pub(super) fn divide(&mut self, divide: &DivideWithRemainder) {
        let DivideWithRemainder {
            dividend,
            divisor,
            quotient,
            remainder,
            size_error,
        } = divide;
        let checked = size_error.any();
        let ratio = Expr::Binary(
            Box::new(dividend.clone()),
            Operator::Divide,
            Box::new(divisor.clone()),
        );
        let is_simple = !checked
            && !self.may_change(&quotient.to, &ratio)
            && !self.may_borrow_shared(remainder)
            && self.is_plain_field(remainder);
        let early = (!is_simple).then(|| {
            let rest = self.remainder(divide);
            let rest = self.bound_to("remainder", rest).0;
            self.pending = Default::default();
            rest
        });
        let store = self.store(quotient, None, Source::Expr(&ratio), checked);
        let flag = checked.then(|| self.variable("size_error"));
        self.emit(flag.as_ref().map_or_else(
            || quote!(#store;),
            |flag| quote!(let mut #flag = #store.is_err();),
        ));
        let code = self.nested(|this| {
            let rest = early.unwrap_or_else(|| this.remainder(divide));
            let store = this.store(
                &Receiver {
                    to: remainder.clone(),
                    rounding: None,
                },
                None,
                Source::Bound(rest),
                checked,
            );
            this.emit(
                flag.as_ref()
                    .map_or_else(|| quote!(#store;), |flag| quote!(#flag = #store.is_err();)),
            );
        });
        match flag {
            Some(flag) => {
                self.push(Kind::If {
                    arms: vec![(Logic::Atom(quote!(#flag), false).into(), code)],
                    otherwise: Vec::new(),
                });
                self.on_size_error(Logic::Atom(quote!(#flag), true), size_error);
            }
            None => self.out.extend(code),
        }
    }

    fn remainder(&mut self, divide: &DivideWithRemainder) -> Numeral {
        let (dividend, divisor) = (self.number(&divide.dividend), self.number(&divide.divisor));
        let scale = match &self.program[divide.quotient.to.item].kind {
            ItemKind::Numeric(format) => format.scale.into(),
            ItemKind::NumericEdited(editing) => editing.picture.scale() as i128,
            _ => 0,
        };
        if [dividend.ty, divisor.ty]
            .iter()
            .all(|ty| matches!(ty, Type::Integer(_) | Type::Num(_)))
        {
            if scale == 0 {
                return dividend.remainder(divisor);
            }
            let (quotient, dividend, divisor) = (
                self.place(&divide.quotient.to, false).tokens,
                dividend.tokens,
                divisor.tokens,
            );
            return Numeral::new(
                quote!(#quotient.remainder_of(#dividend, #divisor)),
                Type::Float,
            );
        }
        let (ratio, scale) = (
            dividend
                .clone()
                .combine(Operator::Divide, divisor.clone())
                .receiver(),
            crate::literal::integer(scale),
        );
        let whole = Numeral::new(quote!(#ratio.truncated(#scale)), Type::Wide);
        dividend.combine(
            Operator::Subtract,
            whole.combine(Operator::Multiply, divisor),
        )
    }
}
