//! IBM's limits on fixed-point intermediate results.
//!
//! A sum or a product keeps all its places and a quotient keeps *dmax*: the most decimal places of
//! any receiver or any operand that is no divisor or exponent. Past 30 digits (31 under
//! ARITH(EXTEND)) decimal places are given up, but never below *dmax*.

use super::Lowerer;
use super::constant::known_integer;
use super::operand::binary;
use crate::program::*;

/// The digits before and after the decimal point.
#[derive(Clone, Copy)]
struct Places {
    integer: i32,
    decimal: i32,
}

impl Lowerer<'_> {
    /// The expression as the dialect computes it for these receivers.
    pub(super) fn limit_precision(&self, value: Expr, receivers: &[Receiver]) -> Expr {
        let Some(limit) = self.switches.intermediate_digits else {
            return value;
        };
        let kept = receivers.iter().map(|receiver| {
            let shape = self.shape(receiver.to.item);
            (!shape.float).then_some(shape.scale.max(0) + i32::from(receiver.rounding.is_some()))
        });
        let dmax = kept
            .chain([self.most_decimals(&value)])
            .try_fold(0, |most, places| Some(most.max(places?)));
        match dmax {
            // The last operation's result is cut by being stored.
            Some(dmax) => match self.limited(value, dmax, limit).0 {
                Expr::Truncate(value, _) => *value,
                value => value,
            },
            None => value,
        }
    }

    pub(super) fn limit_comparands(&self, left: Expr, right: Expr) -> (Expr, Expr) {
        let Some(limit) = self.switches.intermediate_digits else {
            return (left, right);
        };
        match self.most_decimals(&left).zip(self.most_decimals(&right)) {
            Some((a, b)) => (
                self.limited(left, a.max(b), limit).0,
                self.limited(right, a.max(b), limit).0,
            ),
            None => (left, right),
        }
    }

    /// `None` if the expression is computed in floating point, where these rules do not apply.
    fn most_decimals(&self, value: &Expr) -> Option<i32> {
        match value {
            Expr::Negate(inner) => self.most_decimals(inner),
            Expr::Binary(left, Operator::Divide, right) => {
                self.most_decimals(right).and(self.most_decimals(left))
            }
            Expr::Binary(left, Operator::Power, right) => {
                let is_whole = self.most_decimals(right)? == 0
                    && !matches!(**right, Expr::Binary(_, Operator::Divide, _));
                self.most_decimals(left).filter(|_| is_whole)
            }
            Expr::Binary(left, _, right) => {
                Some(self.most_decimals(left)?.max(self.most_decimals(right)?))
            }
            operand => self.places(operand).map(|places| places.decimal),
        }
    }

    fn places(&self, operand: &Expr) -> Option<Places> {
        let of_item = |item| {
            let shape = Some(self.shape(item)).filter(|shape| !shape.float)?;
            Some(Places {
                integer: (shape.digits - shape.scale).max(0),
                decimal: shape.scale.max(0),
            })
        };
        match operand {
            Expr::Literal(number) => {
                let digits = number
                    .units
                    .unsigned_abs()
                    .checked_ilog10()
                    .map_or(1, |log| log as i32 + 1);
                Some(Places {
                    integer: (digits - i32::from(number.scale)).max(0),
                    decimal: number.scale.into(),
                })
            }
            Expr::Item(reference) => of_item(reference.item),
            Expr::User(call) => of_item(self.program[call.function].returning?),
            Expr::Function(call)
                if !matches!(signature(call.name)?.result, ResultClass::Integer) =>
            {
                None
            }
            _ => Some(Places {
                integer: 9,
                decimal: 0,
            }),
        }
    }

    fn limited(&self, value: Expr, dmax: i32, limit: i32) -> (Expr, Places) {
        let ((left, a), operator, (right, b)) = match value {
            Expr::Binary(left, operator, right) => (
                self.limited(*left, dmax, limit),
                operator,
                self.limited(*right, dmax, limit),
            ),
            Expr::Negate(inner) => {
                let (inner, places) = self.limited(*inner, dmax, limit);
                return (Expr::Negate(Box::new(inner)), places);
            }
            operand => {
                let places = self.places(&operand).unwrap_or(Places {
                    integer: limit,
                    decimal: 0,
                });
                return (operand, places);
            }
        };
        let power = known_integer(&right)
            .filter(|power| (0..=1000).contains(power))
            .map(|power| power as i32);
        let (integer, decimal, is_exact) = match (operator, power) {
            (Operator::Add | Operator::Subtract, _) => {
                (a.integer.max(b.integer) + 1, a.decimal.max(b.decimal), true)
            }
            (Operator::Multiply, _) => (a.integer + b.integer, a.decimal + b.decimal, true),
            (Operator::Divide, _) => (
                a.integer + b.decimal,
                (a.decimal - b.decimal).max(dmax),
                false,
            ),
            (Operator::Power, Some(power)) => (a.integer * power, a.decimal * power, true),
            (Operator::Power, None) => (limit - dmax, dmax, false),
        };
        let kept = decimal.min((limit - integer).max(dmax));
        let places = Places {
            integer: integer.min(limit - kept).max(0),
            decimal: kept,
        };
        let value = binary(left, operator, right);
        (
            if is_exact && kept == decimal {
                value
            } else {
                Expr::Truncate(Box::new(value), kept as u8)
            },
            places,
        )
    }
}
