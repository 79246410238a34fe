//! ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.

use cobol_rt::Rounding;
use cobol_rt::format::{Encoding, Format};
use cobol2rs_model::program::{
    Arithmetic, Assignment, DivideWithRemainder, Expr, Handlers, Operator, Receiver, Reference,
};

use super::Lowering;
use super::expression::{Bound, Right};
use super::number::{Mode, SMALL, usage};
use super::operand::{Shape, constant};

impl Lowering<'_> {
    pub(super) fn arithmetic(
        &mut self,
        Arithmetic {
            assignments,
            size_error,
        }: &Arithmetic,
    ) {
        self.noting_size_error(size_error, |this| {
            for assignment in assignments {
                this.taken = Default::default();
                this.assignment(assignment, size_error.any());
            }
        });
    }

    /// Does `body`, then one of the handlers.
    pub(super) fn noting_size_error(&mut self, handlers: &Handlers, body: impl FnOnce(&mut Self)) {
        if handlers.any() {
            emit!(self, "CLR SizeError");
        }
        body(self);
        self.handle("SizeError", handlers);
    }

    fn scale_of(&self, to: &Reference) -> i64 {
        match self.shape(to) {
            Shape::Number(format) => format.scale.into(),
            Shape::Edited(editing) => editing.picture.scale().into(),
            _ => 0,
        }
    }

    /// The decimal places of a result that decide what a receiver gets, unless they all do.
    fn places(&self, receiver: &Receiver) -> Option<i64> {
        match receiver.rounding {
            None | Some(Rounding::Truncation) => Some(self.scale_of(&receiver.to)),
            Some(Rounding::NearestAwayFromZero) => Some(self.scale_of(&receiver.to) + 1),
            Some(_) => None,
        }
    }

    fn assignment(
        &mut self,
        Assignment {
            value,
            update,
            receivers,
        }: &Assignment,
        checked: bool,
    ) {
        let Some(operator) = *update else {
            let places = receivers.iter().map(|receiver| self.places(receiver));
            let places = places.reduce(|most, next| Some(most?.max(next?))).flatten();
            self.evaluate(value, places);
            return receivers
                .iter()
                .for_each(|receiver| self.store(receiver, checked));
        };
        if receivers.len() > 1 && !matches!(value, Expr::Literal(_)) {
            return self.with_value(value, None, |this, right, bound| {
                receivers
                    .iter()
                    .for_each(|receiver| this.update(receiver, operator, (right, bound), checked));
            });
        }
        for receiver in receivers {
            if checked || !self.quick_update(&receiver.to, operator, value) {
                self.with_right(value, |this, right, bound| {
                    this.update(receiver, operator, (right, bound), checked)
                });
            }
        }
    }

    /// `to += by`, without a size error.
    pub(super) fn add(&mut self, to: &Reference, by: &Expr) {
        let receivers = vec![Receiver {
            to: to.clone(),
            rounding: None,
        }];
        self.assignment(
            &Assignment {
                value: by.clone(),
                update: Some(Operator::Add),
                receivers,
            },
            false,
        );
    }

    /// Adds to `to` the word at `word`, which is not negative.
    pub(super) fn add_word(&mut self, to: &Reference, word: &str) {
        self.evaluate(&Expr::Item(to.clone()), None);
        self.load_word(word);
        emit!(self, "JSR GetWord", "JSR Operand", "JSR Add");
        self.store(
            &Receiver {
                to: to.clone(),
                rounding: None,
            },
            false,
        );
    }

    fn update(
        &mut self,
        receiver: &Receiver,
        operator: Operator,
        right: (&Right, Bound),
        checked: bool,
    ) {
        let left = self.evaluate(&Expr::Item(receiver.to.clone()), None);
        self.operate(left, operator, right, self.places(receiver));
        let wraps = |format: Format| !format.truncates() && !format.signed && format.scale == 0;
        let wrapping = matches!(operator, Operator::Add | Operator::Subtract)
            && !checked
            && receiver.rounding.is_none()
            && right.1.scale == 0
            && self.format_of(&receiver.to).is_some_and(wraps);
        self.store_as(
            &receiver.to,
            Mode {
                rounding: receiver.rounding,
                checked,
                wrapping,
                ..Mode::default()
            },
        );
    }

    /// Stores the accumulator, which keeps its value.
    pub(super) fn store(&mut self, receiver: &Receiver, checked: bool) {
        self.store_as(
            &receiver.to,
            Mode {
                rounding: receiver.rounding,
                checked,
                ..Mode::default()
            },
        );
    }

    fn store_as(&mut self, to: &Reference, mode: Mode) {
        let to = self.locate(to);
        self.fit(&format!("Store{}", usage(to.shape)), &to, mode);
    }

    /// Adds or subtracts in place if there is a quick way to, and tells whether there was.
    fn quick_update(&mut self, to: &Reference, operator: Operator, value: &Expr) -> bool {
        let Some(format) = self.format_of(to).filter(|_| self.is_fixed(to)) else {
            return false;
        };
        let subtract = match operator {
            Operator::Add => false,
            Operator::Subtract => true,
            _ => return false,
        };
        let step = constant(value)
            .filter(|step| step.abs() < SMALL)
            .map(|step| if subtract { -step } else { step });
        match (format.encoding, step) {
            (Encoding::Packed | Encoding::BarePacked, _) => {
                return self.add_packed(to, format, value, subtract);
            }
            (Encoding::Index, Some(step)) => {
                let (index, [high, low]) = (self.fixed_address(to), (step as i16).to_be_bytes());
                emit!(
                    self,
                    "LDAA #{high}",
                    "LDAB #{low}",
                    "LDX #{index}",
                    "JSR StepIndex"
                );
            }
            (Encoding::Zoned(_), Some(step @ 0..=9)) if !format.signed && format.scale == 0 => {
                let digits = format.digits;
                let last = self.fixed_address(to).plus(digits - 1);
                emit!(
                    self,
                    "LDAA #{step}",
                    "LDAB #{digits}",
                    "LDX #{last}",
                    "JSR StepZoned"
                );
            }
            _ => return false,
        }
        true
    }

    pub(super) fn divide(&mut self, divide: &DivideWithRemainder) {
        let DivideWithRemainder {
            dividend,
            divisor,
            quotient,
            remainder,
            size_error,
        } = divide;
        let (checked, scale) = (size_error.any(), self.scale_of(&quotient.to));
        let ratio = Expr::Binary(
            Box::new(dividend.clone()),
            Operator::Divide,
            Box::new(divisor.clone()),
        );
        self.noting_size_error(size_error, |this| {
            // The remainder comes first, as storing the quotient may change an operand.
            this.with_right(divisor, |this, right, bound| {
                let whole = this.evaluate(&ratio, Some(scale));
                this.operate(whole, Operator::Multiply, (right, bound), None)
            });
            emit!(this, "JSR Negate");
            this.holding(|this, product| {
                this.evaluate(dividend, None);
                emit!(this, "LDX #{product}", "JSR Recall", "JSR Add");
            });
            this.holding(|this, rest| {
                this.evaluate(&ratio, this.places(quotient));
                this.store(quotient, checked);
                let done = this.code.fresh();
                if checked {
                    emit!(this, "LDAA SizeError");
                    this.code.branch("BNE", &done);
                }
                emit!(this, "LDX #{rest}", "JSR Restore");
                this.store(
                    &Receiver {
                        to: remainder.clone(),
                        rounding: None,
                    },
                    checked,
                );
                this.code.land(&done);
            });
        });
    }
}
