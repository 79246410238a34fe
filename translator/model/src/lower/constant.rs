//! Values that are known at translation time: literals, level 78 and constant expressions.

use std::rc::Rc;

use cobol2rs_syntax::ast::{self, DataClauseKind, ExprKind, Figurative};

use super::Lowerer;
use super::operand::Operand;
use super::scope::Symbol;
use crate::program::*;

/// The most digits of a number.
pub(super) const MAX_DIGITS: u32 = cobol_rt::picture::MAX_DIGITS;
/// The most bytes of a literal made by joining others.
pub(super) const MAX_LITERAL: usize = 8191;

/// A numeric literal, with what DISPLAY and an alphanumeric MOVE see of its spelling.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numeral {
    pub value: Number,
    /// The digits written, leading zeros included.
    width: usize,
    plus: bool,
}

impl From<Number> for Numeral {
    fn from(value: Number) -> Self {
        Self {
            value,
            width: usize::from(value.scale) + 1,
            plus: false,
        }
    }
}

impl Numeral {
    /// Its digits, without sign or point.
    pub fn digits(self) -> Vec<u8> {
        format!("{:01$}", self.value.units.unsigned_abs(), self.width).into_bytes()
    }

    /// As DISPLAY shows it.
    pub fn shown(self, point: u8) -> Vec<u8> {
        let mut text = self.digits();
        if self.value.scale > 0 {
            text.insert(
                text.len().saturating_sub(usize::from(self.value.scale)),
                point,
            );
        }
        if self.value.units < 0 || self.plus {
            text.insert(0, if self.plus { b'+' } else { b'-' });
        }
        text
    }
}

pub(super) fn integer(value: impl Into<i128>) -> Expr {
    Expr::Literal(Number::integer(value.into()))
}

/// The number's value, if it is a whole number.
pub(super) fn whole_number(number: Number) -> Option<i128> {
    let unit = 10i128.checked_pow(number.scale.into())?;
    (number.units % unit == 0).then(|| number.units / unit)
}

/// The expression's value, if it is a whole number that is known now.
pub(super) fn known_integer(expr: &Expr) -> Option<i128> {
    whole_number(evaluate(expr, false)?)
}

/// The value of an expression of literals. A quotient must be exact, unless it may be `cut`.
fn evaluate(expr: &Expr, cut: bool) -> Option<Number> {
    let (left, operator, right) = match expr {
        Expr::Literal(number) => return Some(*number),
        Expr::Negate(inner) => {
            return evaluate(inner, cut).map(|it| Number {
                units: -it.units,
                ..it
            });
        }
        Expr::Binary(left, operator, right) => {
            (evaluate(left, cut)?, operator, evaluate(right, cut)?)
        }
        _ => return None,
    };
    let scale = left.scale.max(right.scale);
    let aligned = |number: Number| {
        number
            .units
            .checked_mul(10i128.checked_pow((scale - number.scale).into())?)
    };
    let (units, scale) = match operator {
        Operator::Add => (aligned(left)?.checked_add(aligned(right)?)?, scale),
        Operator::Subtract => (aligned(left)?.checked_sub(aligned(right)?)?, scale),
        Operator::Multiply => (
            left.units.checked_mul(right.units)?,
            left.scale.checked_add(right.scale)?,
        ),
        Operator::Divide => {
            let (dividend, divisor) = (aligned(left)?, aligned(right)?);
            let quotient = dividend.checked_div(divisor)?;
            (
                Some(quotient).filter(|_| cut || dividend % divisor == 0)?,
                0,
            )
        }
        Operator::Power => {
            let exponent = u8::try_from(whole_number(right)?).ok()?;
            (
                left.units.checked_pow(exponent.into())?,
                left.scale.checked_mul(exponent)?,
            )
        }
    };
    (units.unsigned_abs() < 10u128.pow(MAX_DIGITS) && u32::from(scale) <= MAX_DIGITS)
        .then_some(Number { units, scale })
}

impl Lowerer<'_> {
    pub(super) fn literal(&mut self, literal: &ast::Literal, span: Span) -> Option<Operand> {
        let names = &self.scope().special_names;
        let fill = |byte| Operand::Text(Text::Fill(vec![byte]));
        Some(match literal {
            ast::Literal::Number(number) => {
                if number.scale > MAX_DIGITS
                    || number.digits.trim_start_matches('0').len() > MAX_DIGITS as usize
                {
                    return self.fail(
                        span,
                        format!("a number can have at most {MAX_DIGITS} digits"),
                    );
                }
                let value = Number {
                    units: number.units(),
                    scale: number.scale as u8,
                };
                let plus = number.sign == Some(ast::Sign::Plus);
                Operand::Number(Numeral {
                    value,
                    width: number.digits.len(),
                    plus,
                })
            }
            // An empty literal is one space, as in GnuCOBOL.
            ast::Literal::Text(bytes) if bytes.is_empty() => {
                Operand::Text(Text::Literal(vec![b' ']))
            }
            ast::Literal::Hex(bytes) if bytes.is_empty() => Operand::Text(Text::Literal(vec![0])),
            ast::Literal::Text(bytes) | ast::Literal::Hex(bytes) => {
                Operand::Text(Text::Literal(bytes.clone()))
            }
            ast::Literal::Figurative(Figurative::Zero) => Operand::Zero,
            ast::Literal::Figurative(Figurative::Space) => fill(b' '),
            ast::Literal::Figurative(Figurative::HighValue) => fill(names.high_value),
            ast::Literal::Figurative(Figurative::LowValue) => fill(names.low_value),
            ast::Literal::Figurative(Figurative::Quote) => fill(self.switches.quote),
            ast::Literal::Figurative(Figurative::Null) => Operand::Address(Address::Null),
        })
    }

    /// A literal, a figurative constant, or an expression of them. A quotient is cut to an integer.
    pub(super) fn constant(&mut self, expr: &ast::Expr) -> Option<Operand> {
        if let ExprKind::LengthOf(inner) = &expr.kind
            && let ExprKind::Reference(name) = &inner.kind
            && let Some(Symbol::Item(item)) = self.find(&name.name, &name.qualifiers)
            && name.modifier.is_none()
        {
            return Some(Operand::Number(
                Number::integer(self.program[item].size.into()).into(),
            ));
        }
        match self.operand(expr)? {
            constant @ (Operand::Number(_)
            | Operand::Zero
            | Operand::Text(Text::Literal(_) | Text::Fill(_))
            | Operand::Address(Address::Null)) => Some(constant),
            Operand::Computed(value) => match evaluate(&value, true) {
                Some(number) => Some(Operand::Number(number.into())),
                None => self.fail(expr.span, "this expression has no constant value"),
            },
            _ => self.fail(expr.span, "a literal or a constant is needed here"),
        }
    }

    pub(super) fn constant_integer(&mut self, expr: &ast::Expr) -> Option<i128> {
        let value = match self.constant(expr)? {
            Operand::Number(numeral) => whole_number(numeral.value),
            Operand::Zero => Some(0),
            _ => None,
        };
        value.or_else(|| self.fail(expr.span, "an integer is needed here"))
    }

    /// A size or a count.
    pub(super) fn constant_count(&mut self, expr: &ast::Expr) -> Option<u32> {
        let value = self.constant_integer(expr)?;
        let count = i32::try_from(value)
            .ok()
            .and_then(|count| u32::try_from(count).ok());
        count.or_else(|| {
            self.fail(
                expr.span,
                format!("{value} is not between 0 and {}", i32::MAX),
            )
        })
    }

    /// A constant's characters. A figurative constant has one.
    pub(super) fn constant_text(&mut self, expr: &ast::Expr) -> Option<Vec<u8>> {
        Some(match self.constant(expr)? {
            Operand::Text(Text::Literal(bytes) | Text::Fill(bytes)) => bytes,
            Operand::Number(numeral) => numeral.digits(),
            Operand::Zero => vec![b'0'],
            _ => vec![0],
        })
    }

    pub(super) fn concatenation(
        &mut self,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Option<Operand> {
        let bytes = self.each([left, right], Self::constant_text)?.concat();
        if bytes.len() > MAX_LITERAL {
            return self.fail(
                span,
                format!("a joined literal can have at most {MAX_LITERAL} characters"),
            );
        }
        Some(Operand::Text(Text::Literal(bytes)))
    }

    /// VALUE EXTERNAL: a constant that the linker would supply.
    pub(super) fn link_time_constant(&mut self, name: &ast::Name) -> Option<Operand> {
        let defined = self
            .options
            .defines
            .iter()
            .rev()
            .find(|(it, _)| it.eq_ignore_ascii_case(&name.text));
        match defined.and_then(|(_, value)| value.parse::<i64>().ok()) {
            Some(value) => Some(Operand::Number(Number::integer(value.into()).into())),
            None => self.fail_with(
                name.span,
                format!("the external constant `{name}` has no integer value"),
                format!("give it one with `--define '{name}=1'`"),
            ),
        }
    }

    /// A level 78 or CONSTANT entry.
    pub(super) fn declare_constant(&mut self, entry: &ast::DataEntry) {
        let value = entry.clauses.iter().find_map(|clause| match &clause.kind {
            DataClauseKind::Constant(value) => Some(value),
            DataClauseKind::Value(values) => values.first().map(|range| &range.first),
            _ => None,
        });
        let value = match value {
            Some(value) => self.constant(value),
            None if entry.is_damaged => None,
            None => self.fail(entry.span, "a constant needs a VALUE clause"),
        };
        let Some(name) = &entry.name else {
            return self.error(entry.span, "a constant needs a name");
        };
        // Copybooks that are copied more than once repeat their constants.
        if let (Some(Symbol::Constant(old)), Some(new)) = (self.find(name, &[]), &value) {
            let same = match (&*old, new) {
                (Operand::Number(old), Operand::Number(new)) => old.value == new.value,
                (Operand::Text(old), Operand::Text(new)) => old == new,
                _ => false,
            };
            if same {
                return;
            }
        }
        self.declare(
            name,
            value.map_or(Symbol::Damaged, |value| Symbol::Constant(Rc::new(value))),
            true,
        );
    }
}
