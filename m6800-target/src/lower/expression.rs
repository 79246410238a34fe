//! Arithmetic expressions, evaluated in the accumulator.
//!
//! Every value's scale is known here, and a bound on its digits, which is checked against the
//! registers. So nothing overflows at run time.

use cobol2rs_model::program::{Expr, Operator};

use super::Lowering;
use super::number::{capacity, digit_count, usage};
use super::operand::{Operand, constant};

/// What a register holds, less the room that its routines work in.
const MOST_DIGITS: i64 = 150;
const MOST_PLACES: i64 = 120;
/// The places that a quotient keeps beyond those that its operands imply.
const QUOTIENT_PLACES: i64 = 38;

/// A value has at most `whole` digits before the point, and exactly `scale` after it.
#[derive(Clone, Copy, Default)]
pub struct Bound {
    whole: i64,
    pub scale: i64,
}

/// The right side of an operation, made ready so that loading it does not disturb the accumulator.
pub enum Right<'a> {
    Operand(Operand<'a>),
    Register(String),
}

impl<'a> Lowering<'a> {
    /// Saves the accumulator in a spare register for as long as `body` needs it.
    pub(super) fn holding<T>(&mut self, body: impl FnOnce(&mut Self, &str) -> T) -> T {
        self.taken.registers += 1;
        let register = self
            .pool
            .shared(format!("held{}", self.taken.registers), 80, 5);
        emit!(self, "LDX #{register}", "JSR Save");
        let result = body(self, &register);
        self.taken.registers -= 1;
        result
    }

    fn check(&mut self, bound: Bound) -> Bound {
        if bound.whole + bound.scale > MOST_DIGITS || bound.scale.abs() > MOST_PLACES {
            self.refuse(format!("an intermediate result that may need more than {MOST_DIGITS} digits or {MOST_PLACES} decimal places"));
            return Bound::default();
        }
        bound
    }

    /// Finds a literal or an item.
    fn leaf(&mut self, expr: &Expr) -> Option<(Operand<'a>, Bound)> {
        let (operand, digits, scale) = match expr {
            Expr::Literal(number) => (
                self.number_literal(*number),
                digit_count(*number),
                number.scale.into(),
            ),
            Expr::Item(reference) => {
                let format = self.format_of(reference)?;
                (
                    self.locate(reference),
                    capacity(format),
                    format.scale.into(),
                )
            }
            _ => return None,
        };
        Some((
            operand,
            Bound {
                whole: i64::from(digits) - scale,
                scale,
            },
        ))
    }

    /// Makes `expr` ready as the right side of what `body` does.
    pub(super) fn with_right<T>(
        &mut self,
        expr: &Expr,
        body: impl FnOnce(&mut Self, &Right<'a>, Bound) -> T,
    ) -> T {
        if let Some((operand, bound)) = self.leaf(expr) {
            return body(self, &Right::Operand(operand), bound);
        }
        self.with_value(expr, None, body)
    }

    /// The same, but the value is taken now even if `expr` is an item.
    pub(super) fn with_value<T>(
        &mut self,
        expr: &Expr,
        places: Option<i64>,
        body: impl FnOnce(&mut Self, &Right<'a>, Bound) -> T,
    ) -> T {
        let bound = self.evaluate(expr, places);
        self.holding(|this, register| body(this, &Right::Register(register.to_owned()), bound))
    }

    fn load_right(&mut self, right: &Right) {
        match right {
            Right::Operand(operand) => {
                self.call(&format!("Operand{}", usage(operand.shape)), operand)
            }
            Right::Register(register) => emit!(self, "LDX #{register}", "JSR Recall"),
        }
    }

    /// Leaves the value of `expr` in the accumulator. If only so many decimal `places` of it will be
    /// used, a final division stops there.
    pub(super) fn evaluate(&mut self, expr: &Expr, places: Option<i64>) -> Bound {
        if let Some((operand, bound)) = self.leaf(expr) {
            self.call(&format!("Load{}", usage(operand.shape)), &operand);
            return bound;
        }
        match expr {
            Expr::Negate(inner) => {
                let bound = self.evaluate(inner, places);
                emit!(self, "JSR Negate");
                bound
            }
            Expr::Binary(base, Operator::Power, exponent) => self.power(base, exponent),
            Expr::Binary(left, operator, right) => self.with_right(right, |this, right, bound| {
                let left = this.evaluate(left, None);
                this.operate(left, *operator, (right, bound), places)
            }),
            Expr::Truncate(inner, places) => {
                let bound = self.evaluate(inner, Some((*places).into()));
                self.truncate(bound, (*places).into())
            }
            Expr::Length(_) => {
                self.integer(expr);
                emit!(self, "JSR GetWord", "JSR Load");
                Bound { whole: 5, scale: 0 }
            }
            Expr::Function(call) => {
                self.refuse(format!("FUNCTION {}", call.name));
                Bound::default()
            }
            _ => {
                self.refuse("a user-defined function");
                Bound::default()
            }
        }
    }

    pub(super) fn truncate(&mut self, bound: Bound, scale: i64) -> Bound {
        if bound.scale != scale {
            emit!(self, "LDAB #{scale}", "JSR Truncate");
        }
        self.check(Bound { scale, ..bound })
    }

    /// Combines the accumulator, which `left` bounds, with the right side.
    pub(super) fn operate(
        &mut self,
        left: Bound,
        operator: Operator,
        (right, bound): (&Right, Bound),
        places: Option<i64>,
    ) -> Bound {
        self.load_right(right);
        let result = match operator {
            Operator::Add | Operator::Subtract => {
                emit!(self, "JSR {operator:?}");
                Bound {
                    whole: left.whole.max(bound.whole) + 1,
                    scale: left.scale.max(bound.scale),
                }
            }
            Operator::Multiply => {
                emit!(self, "JSR Multiply");
                Bound {
                    whole: left.whole + bound.whole,
                    scale: left.scale + bound.scale,
                }
            }
            Operator::Divide => {
                let most = (left.scale - bound.scale).max(0) + QUOTIENT_PLACES;
                let scale = places.map_or(most, |places| places.min(most));
                self.check(Bound {
                    whole: left.whole,
                    scale: scale + bound.scale,
                });
                emit!(self, "LDAB #{scale}", "JSR Divide");
                Bound {
                    whole: left.whole + bound.scale,
                    scale,
                }
            }
            Operator::Power => {
                self.refuse("a power of the receiver");
                left
            }
        };
        self.check(result)
    }

    /// Compares two values, leaving the flags of their difference.
    pub(super) fn compare_numbers(&mut self, left: &Expr, right: &Expr) {
        self.with_right(right, |this, right, bound| {
            let left = this.evaluate(left, None);
            this.check(Bound {
                whole: left.whole.max(bound.whole) + 1,
                scale: left.scale.max(bound.scale),
            });
            this.load_right(right);
            emit!(this, "JSR CompareNumbers");
        });
    }

    /// The largest magnitude of an integer expression, and whether it can be negative.
    fn integer_range(&self, expr: &Expr) -> Option<(i64, bool)> {
        match expr {
            Expr::Literal(_) => constant(expr).map(|value| (value.saturating_abs(), value < 0)),
            Expr::Item(item) if self.is_integer(expr) => {
                let format = self.format_of(item)?;
                Some((10i64.saturating_pow(capacity(format)) - 1, format.signed))
            }
            Expr::Negate(inner) => Some((self.integer_range(inner)?.0, true)),
            Expr::Binary(left, operator, right) => {
                let (left, right) = (self.integer_range(left)?, self.integer_range(right)?);
                let negative = left.1 || right.1;
                match operator {
                    Operator::Add => Some((left.0.saturating_add(right.0), negative)),
                    Operator::Subtract => Some((left.0.saturating_add(right.0), true)),
                    Operator::Multiply => Some((left.0.saturating_mul(right.0), negative)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Bound {
        let bound = self.evaluate(base, None);
        let Some((most, may_be_negative)) = self.integer_range(exponent) else {
            self.refuse("an exponent that may not be an integer");
            return bound;
        };
        let most = most.min(1000);
        let bound = self.truncate(bound, bound.scale.max(0));
        let mut result = self.check(Bound {
            whole: (bound.whole.max(0) * most).max(1),
            scale: bound.scale * most,
        });
        if may_be_negative {
            self.check(Bound {
                whole: 1,
                scale: result.scale + QUOTIENT_PLACES,
            });
            result = Bound {
                whole: result.whole.max(result.scale + 1),
                scale: result.scale.max(QUOTIENT_PLACES),
            };
        }
        self.integer(exponent);
        emit!(self, "JSR Power");
        if constant(exponent).is_none_or(|value| value < 0) {
            let scale = result.scale;
            emit!(self, "LDAB #{scale}", "JSR Truncate");
        }
        self.check(result)
    }
}
