//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use cobol_rt::Rounding;
use cobol2rs_syntax::ast::{self, StatementKind as Verb};

use crate::lower::Lowerer;
use crate::lower::operand::binary;
use crate::lower::reference::Category;
use crate::program::*;

/// The most operands of one ADD or SUBTRACT.
const MAX_OPERANDS: usize = 1000;

fn rounding(written: ast::Rounding) -> Rounding {
    match written {
        ast::Rounding::AwayFromZero => Rounding::AwayFromZero,
        ast::Rounding::NearestAwayFromZero => Rounding::NearestAwayFromZero,
        ast::Rounding::NearestEven => Rounding::NearestEven,
        ast::Rounding::NearestTowardZero => Rounding::NearestTowardZero,
        ast::Rounding::Prohibited => Rounding::Prohibited,
        ast::Rounding::TowardGreater => Rounding::TowardGreater,
        ast::Rounding::TowardLesser => Rounding::TowardLesser,
        ast::Rounding::Truncation => Rounding::Truncation,
    }
}

impl Lowerer<'_> {
    pub(super) fn arithmetic(&mut self, statement: &ast::Statement) -> Option<()> {
        if let Verb::DivideGiving {
            dividend,
            divisor,
            giving,
            remainder: Some(remainder),
        } = &statement.kind
        {
            return self.divide_with_remainder([dividend, divisor], giving, remainder, statement);
        }
        let assignments = self.assignments(&statement.kind);
        let size_error = self.handlers(statement, ast::Event::SizeError);
        self.emit(StatementKind::Arithmetic(Arithmetic {
            assignments: assignments?,
            size_error,
        }));
        Some(())
    }

    /// `to = to operator value`, with no rounding and no size error.
    pub(in crate::lower) fn emit_update(&mut self, to: Reference, operator: Operator, value: Expr) {
        let assignment = Assignment {
            value,
            update: Some(operator),
            receivers: vec![Receiver { to, rounding: None }],
        };
        self.emit(StatementKind::Arithmetic(Arithmetic {
            assignments: vec![assignment],
            size_error: Handlers::default(),
        }));
    }

    fn assignments(&mut self, verb: &Verb) -> Option<Vec<Assignment>> {
        let (value, update, receivers) = match verb {
            Verb::Add { operands, to } => (self.sum(operands), Some(Operator::Add), to),
            Verb::AddGiving { operands, giving } => (self.sum(operands), None, giving),
            Verb::AddCorresponding { from, to } => {
                return self.corresponding_updates(from, Operator::Add, to);
            }
            Verb::Subtract { operands, from } => {
                (self.sum(operands), Some(Operator::Subtract), from)
            }
            Verb::SubtractGiving {
                operands,
                from,
                giving,
            } => (
                self.chain([&**from].into_iter().chain(operands), Operator::Subtract),
                None,
                giving,
            ),
            Verb::SubtractCorresponding { subtrahend, from } => {
                return self.corresponding_updates(subtrahend, Operator::Subtract, from);
            }
            Verb::Multiply { factor, by } => (self.number(factor), Some(Operator::Multiply), by),
            Verb::MultiplyGiving {
                left,
                right,
                giving,
            } => (
                self.chain([&**left, right], Operator::Multiply),
                None,
                giving,
            ),
            Verb::Divide { divisor, into } => (self.number(divisor), Some(Operator::Divide), into),
            Verb::DivideGiving {
                dividend,
                divisor,
                giving,
                ..
            } => (
                self.chain([&**dividend, divisor], Operator::Divide),
                None,
                giving,
            ),
            Verb::Compute { receivers, value } => (self.number(value), None, receivers),
            _ => return None,
        };
        let receivers = self.each(receivers, |this, receiver| {
            this.result(receiver, update.is_none())
        })?;
        let value = self.limit_precision(value?, &receivers);
        Some(vec![Assignment {
            value,
            update,
            receivers,
        }])
    }

    fn sum(&mut self, operands: &[ast::Expr]) -> Option<Expr> {
        self.chain(operands, Operator::Add)
    }

    fn chain<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e ast::Expr>,
        operator: Operator,
    ) -> Option<Expr> {
        let operands = self.each(operands, Self::number)?;
        if operands.len() > MAX_OPERANDS {
            return self.fail(
                self.body.span,
                format!("a statement can have at most {MAX_OPERANDS} operands"),
            );
        }
        operands
            .into_iter()
            .reduce(|left, right| binary(left, operator, right))
    }

    fn result(&mut self, receiver: &ast::Receiver, may_be_edited: bool) -> Option<Receiver> {
        Some(Receiver {
            to: self.result_item(&receiver.item, may_be_edited)?,
            rounding: receiver.rounded.map(rounding),
        })
    }

    fn result_item(&mut self, written: &ast::Reference, may_be_edited: bool) -> Option<Reference> {
        let field = self.receiver(written)?;
        match field.category {
            Category::NumericEdited if may_be_edited => Some(field.reference),
            Category::NumericEdited => self.wrong_category(
                &field,
                "numeric",
                Some("an edited item can follow GIVING or COMPUTE"),
            ),
            _ => self.numeric_field(field),
        }
    }

    fn corresponding_updates(
        &mut self,
        from: &ast::Reference,
        operator: Operator,
        to: &ast::Receiver,
    ) -> Option<Vec<Assignment>> {
        let (sources, targets) = (self.field(from), self.receiver(&to.item));
        let pairs = self.corresponding(&sources?, &targets?, |category| {
            category == Category::Numeric
        })?;
        let assignments = pairs.into_iter().map(|(source, target)| Assignment {
            value: Expr::Item(source.reference),
            update: Some(operator),
            receivers: vec![Receiver {
                to: target.reference,
                rounding: to.rounded.map(rounding),
            }],
        });
        Some(assignments.collect())
    }

    fn divide_with_remainder(
        &mut self,
        operands: [&ast::Expr; 2],
        giving: &[ast::Receiver],
        remainder: &ast::Reference,
        statement: &ast::Statement,
    ) -> Option<()> {
        let [dividend, divisor] = operands.map(|operand| self.number(operand));
        let quotient = match giving {
            [quotient] => self.result(quotient, true),
            _ => self.fail(statement.span, "with REMAINDER, GIVING takes one item"),
        };
        let remainder = self.result_item(remainder, true);
        let size_error = self.handlers(statement, ast::Event::SizeError);
        let divide = DivideWithRemainder {
            dividend: dividend?,
            divisor: divisor?,
            quotient: quotient?,
            remainder: remainder?,
            size_error,
        };
        self.emit(StatementKind::Divide(Box::new(divide)));
        Some(())
    }
}
