//! The part of a walk that goes through identifiers, expressions and conditions.

use super::{Use, Walk};
use crate::program::*;

impl Walk<'_> {
    pub fn reference(&mut self, reference: &Reference, how: Use) {
        let how = match (&reference.slice, how) {
            (Some(_), Use::Value | Use::Digits) => Use::Bytes,
            (Some(_), Use::Store) if self.program.varying_table(reference.item).is_none() => {
                Use::StoreBytes
            }
            _ => how,
        };
        self.visitor.item(reference.item, how);
        reference
            .subscripts
            .iter()
            .for_each(|subscript| self.expr(subscript));
        reference.slice.iter().for_each(|slice| self.slice(slice));
    }

    fn slice(&mut self, slice: &Slice) {
        [Some(&slice.start), slice.length.as_ref()]
            .into_iter()
            .flatten()
            .for_each(|bound| self.expr(bound));
    }

    pub fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Literal(_) => {}
            Expr::Item(reference) => self.reference(reference, Use::Value),
            Expr::Negate(inner) | Expr::Truncate(inner, _) => self.expr(inner),
            Expr::Binary(left, _, right) => {
                [left, right].into_iter().for_each(|side| self.expr(side))
            }
            Expr::Function(call) => self.function(call),
            Expr::User(call) => self.user_call(call),
            Expr::Length(text) => self.text(text),
        }
    }

    pub fn text(&mut self, text: &Text) {
        match text {
            Text::Literal(_) | Text::Fill(_) => {}
            Text::Item(reference) => self.reference(reference, Use::Bytes),
            Text::Digits(value) => self.digits(value),
            Text::Function(call) => self.function(call),
            Text::User(call) => self.user_call(call),
        }
    }

    fn digits(&mut self, value: &Expr) {
        match value {
            Expr::Item(reference) => self.reference(reference, Use::Digits),
            other => self.expr(other),
        }
    }

    pub(super) fn shown(&mut self, value: &Value) {
        match value {
            Value::Number(value) => self.digits(value),
            Value::Text(text) => self.text(text),
            Value::Address(address) => self.address(address),
        }
    }

    fn function(&mut self, call: &FunctionCall) {
        for argument in &call.arguments {
            match argument {
                FunctionArgument::One(Value::Number(value)) => self.expr(value),
                FunctionArgument::One(other) => self.shown(other),
                FunctionArgument::All { element, .. } => {
                    let numeric = matches!(self.program[element.item].kind, Kind::Numeric(_));
                    self.reference(element, if numeric { Use::Value } else { Use::Bytes });
                    for table in self.program.dimensions(element.item) {
                        let counts = self.program[table]
                            .occurs
                            .iter()
                            .filter_map(|occurs| occurs.depending_on);
                        counts.for_each(|count| self.visitor.item(count, Use::Digits));
                    }
                }
            }
        }
        call.slice.iter().for_each(|slice| self.slice(slice));
    }

    fn user_call(&mut self, call: &UserCall) {
        self.visitor.user_call(call);
        self.arguments(&call.arguments);
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            match argument {
                Argument::Reference(reference) => self.reference(reference, Use::StoreBytes),
                Argument::Content(reference) => self.reference(reference, Use::Bytes),
                Argument::Text(text) => self.text(text),
                Argument::Number(value) => self.expr(value),
                Argument::Address(address) => self.address(address),
                Argument::Omitted => {}
            }
        }
    }

    pub fn address(&mut self, address: &Address) {
        match address {
            Address::Null => {}
            Address::Item(pointer) => self.reference(pointer, Use::Bytes),
            Address::Of(reference) => self.reference(reference, Use::Address),
            Address::Offset(base, distance) => {
                self.address(base);
                self.expr(distance);
            }
            Address::Entry { name, .. } => self.text(name),
        }
    }

    pub fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Constant(_)
            | Condition::Switch(_)
            | Condition::Debugging
            | Condition::Called => {}
            Condition::Not(inner) => self.condition(inner),
            Condition::And(parts) | Condition::Or(parts) => {
                parts.iter().for_each(|part| self.condition(part))
            }
            Condition::Numbers(left, _, right) => {
                [left, right].into_iter().for_each(|side| self.expr(side))
            }
            Condition::Texts(left, _, right, _) => {
                [left, right].into_iter().for_each(|side| self.text(side))
            }
            Condition::SameAddress(left, right) => [left, right]
                .into_iter()
                .for_each(|side| self.address(side)),
            Condition::Name(name, variable) => match &self.program[*name].values {
                ConditionValues::Numbers(_) => self.reference(variable, Use::Value),
                ConditionValues::Texts { subject, .. } => {
                    self.reference(variable, Use::Value);
                    self.text(subject);
                }
            },
            Condition::ValidNumber(reference) => self.reference(reference, Use::Bytes),
            Condition::Class(text, _) => self.text(text),
        }
    }
}
