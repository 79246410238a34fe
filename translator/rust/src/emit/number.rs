//! Numeric expressions, each with a bound on its digits that decides when it needs `wide()`.

use cobol_rt::format::Format;
use cobol2rs_model::program::{EachItem, Expr, ItemId, Kind, Number, Operator, Reference, Walk};

use super::Emitter;
use crate::literal;
use crate::tokens::{Ident, Tokens, quote};

/// The most digits that a `Num` is trusted with, which leaves room for bytes that are no digits.
const NUM_DIGITS: f64 = 37.3;
const INTEGER_DIGITS: f64 = 18.5;

/// The most that a value's magnitude can be, and its decimal places.
#[derive(Debug, Clone, Copy)]
pub struct Bound {
    pub magnitude: f64,
    pub scale: i32,
}

impl Bound {
    const ZERO: Self = Self {
        magnitude: 0.0,
        scale: 0,
    };
    const ONE: Self = Self {
        magnitude: 1.0,
        scale: 0,
    };

    /// `digits` digits, `scale` of them after the point.
    pub fn digits(digits: i32, scale: i32) -> Self {
        Self {
            magnitude: 10f64.powi(digits - scale),
            scale,
        }
    }

    pub fn of(format: Format) -> Self {
        let by_size = Self {
            magnitude: 256f64.powi(format.size() as i32) / 10f64.powi(format.scale.into()),
            scale: format.scale.into(),
        };
        let is_binary = matches!(format.encoding, cobol_rt::format::Encoding::Binary { .. });
        // Any bytes may stand in a binary item, but a truncated one is taken at its word up to 64 bits.
        if format.truncates() && !(is_binary && format.digits < 5) {
            Self::digits(format.digits.into(), format.scale.into())
        } else {
            by_size
        }
    }

    fn length(self) -> f64 {
        self.magnitude.max(f64::MIN_POSITIVE).log10() + f64::from(self.scale)
    }

    fn plus(self, other: Self) -> Self {
        Self {
            magnitude: self.magnitude + other.magnitude,
            scale: self.scale.max(other.scale),
        }
    }

    fn times(self, other: Self) -> Self {
        Self {
            magnitude: self.magnitude * other.magnitude,
            scale: self.scale + other.scale,
        }
    }

    fn fits(self) -> bool {
        self.length() <= NUM_DIGITS && self.scale.abs() <= 38
    }
}

/// The Rust type of a numeric expression.
#[derive(Debug, Clone, Copy)]
pub enum Type {
    /// A plain `i64`, whose own operators are not COBOL's.
    Integer(Bound),
    /// A field or a `Num`.
    Num(Bound),
    /// A `Quotient`, with the bounds of its factor and its addend.
    Quotient(Bound, Bound),
    /// A float field: its value is a `Wide`, but it can be copied.
    Float,
    Wide,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// A numeric expression: some `Operand`.
#[derive(Debug, Clone)]
pub struct Numeral {
    pub tokens: Tokens,
    pub ty: Type,
    binding: Binding,
    literal: Option<Number>,
    /// The reference that `tokens` dereferences, on which a method can be called directly.
    pointer: Option<Tokens>,
}

impl Numeral {
    /// A call, a path or a variable.
    pub fn new(tokens: Tokens, ty: Type) -> Self {
        Self {
            tokens,
            ty,
            binding: Binding::Postfix,
            literal: None,
            pointer: None,
        }
    }

    pub fn literal(number: Number) -> Self {
        let bound = Bound {
            magnitude: number.units.unsigned_abs() as f64 / 10f64.powi(number.scale.into()),
            scale: number.scale.into(),
        };
        let ty = if literal::is_integer(number) {
            Type::Integer(bound)
        } else {
            Type::Num(bound)
        };
        let binding = if number.units < 0 {
            Binding::Prefix
        } else {
            Binding::Postfix
        };
        Self {
            binding,
            literal: Some(number),
            ..Self::new(literal::number(number), ty)
        }
    }

    fn at_least(self, binding: Binding) -> Tokens {
        let tokens = self.tokens;
        if self.binding < binding {
            quote!((#tokens))
        } else {
            tokens
        }
    }

    /// The expression, as a `Num` if it was an `i64`.
    pub fn exact(self) -> Self {
        let (Type::Integer(bound), tokens) = (self.ty, &self.tokens) else {
            return self;
        };
        match self.literal {
            Some(number) => Self {
                tokens: literal::decimal(number),
                ty: Type::Num(bound),
                ..self
            },
            None => Self::new(quote!(Num::from(#tokens)), Type::Num(bound)),
        }
    }

    /// The expression, ready to have a method of `Operand` called on it.
    pub fn receiver(self) -> Tokens {
        match self.pointer {
            Some(pointer) => pointer,
            None => self.exact().at_least(Binding::Postfix),
        }
    }

    /// The integer part as an `i64`.
    pub fn integer(self) -> Tokens {
        if matches!(self.ty, Type::Integer(_)) {
            return self.tokens;
        }
        let receiver = self.receiver();
        quote!(#receiver.to_i64())
    }

    fn widened(self) -> Self {
        let receiver = self.receiver();
        Self::new(quote!(#receiver.wide()), Type::Wide)
    }

    /// The type of `left operator right`, or `None` if it could overflow.
    fn result(left: Type, operator: Operator, right: Type) -> Option<Type> {
        use Type::{Float, Integer, Num, Quotient, Wide};
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        match (left, right) {
            (Wide | Float, _) | (_, Wide | Float) | (Quotient(..), Quotient(..)) => Some(Wide),
            (Quotient(..), _) | (_, Quotient(..)) if operator == Operator::Divide => Some(Wide),
            (Quotient(factor, addend), Integer(other) | Num(other))
            | (Integer(other) | Num(other), Quotient(factor, addend)) => {
                let (factor, addend) = if is_sum {
                    (factor, addend.plus(other))
                } else {
                    (factor.times(other), addend.times(other))
                };
                (factor.fits() && addend.fits()).then_some(Quotient(factor, addend))
            }
            _ if operator == Operator::Divide => Some(Quotient(Bound::ONE, Bound::ZERO)),
            (Integer(left) | Num(left), Integer(right) | Num(right)) => Some(if is_sum {
                left.plus(right)
            } else {
                left.times(right)
            })
            .filter(|bound| bound.fits())
            .map(Num),
        }
    }

    /// This as the right side of `+=` and its kin, on a receiver of type `left`.
    pub fn for_update(self, left: Type, operator: Operator) -> Tokens {
        if Self::result(left, operator, self.ty).is_some() {
            self.tokens
        } else {
            self.widened().tokens
        }
    }

    /// `self % divisor`, for operands that are not wide.
    pub fn remainder(self, divisor: Self) -> Self {
        let (left, right) = (
            self.exact().at_least(Binding::Product),
            divisor.at_least(Binding::Prefix),
        );
        Self {
            binding: Binding::Product,
            ..Self::new(quote!(#left % #right), Type::Float)
        }
    }

    pub fn combine(mut self, operator: Operator, right: Self) -> Self {
        let (binding, symbol) = match operator {
            Operator::Add => (Binding::Sum, quote!(+)),
            Operator::Subtract => (Binding::Sum, quote!(-)),
            Operator::Multiply => (Binding::Product, quote!(*)),
            Operator::Divide => (Binding::Product, quote!(/)),
            Operator::Power => {
                let (base, exponent) = (self.receiver(), right.tokens);
                return Self::new(quote!(#base.pow(#exponent)), Type::Wide);
            }
        };
        let mut ty = Self::result(self.ty, operator, right.ty);
        if let (Type::Integer(_), Type::Integer(_)) = (self.ty, right.ty) {
            // `i + 1` can stay plain Rust; constants alone would be taken for `i32`.
            let is_neutral = |side: &Self| {
                side.literal.is_some_and(|number| {
                    number.units == 0 || (number.units == 1 && binding == Binding::Product)
                })
            };
            let is_plain = (self.literal.is_none() || right.literal.is_none())
                && !is_neutral(&self)
                && !is_neutral(&right);
            match ty {
                Some(Type::Num(bound)) if is_plain && bound.length() <= INTEGER_DIGITS => {
                    ty = Some(Type::Integer(bound))
                }
                _ => self = self.exact(),
            }
        }
        if ty.is_none() {
            self = self.widened();
        }
        let tighter = if binding == Binding::Sum {
            Binding::Product
        } else {
            Binding::Prefix
        };
        let (left, right) = (self.at_least(binding), right.at_least(tighter));
        Self {
            binding,
            ..Self::new(quote!(#left #symbol #right), ty.unwrap_or(Type::Wide))
        }
    }
}

impl Emitter<'_> {
    /// The type that a numeric item has in an expression.
    pub fn type_of(&self, item: ItemId) -> Type {
        match self.program[item].kind {
            Kind::Numeric(format) if format.is_float() => Type::Float,
            Kind::Numeric(format) => Type::Num(Bound::of(format)),
            Kind::NumericEdited(_) => {
                Type::Num(Bound::digits(self.program[item].size.min(38) as i32, 0))
            }
            _ => Type::Num(Bound::of(Format::INDEX)),
        }
    }

    /// A numeric operand, computed beforehand if the statement's targets are in its way.
    pub fn number(&mut self, expr: &Expr) -> Numeral {
        if !self.has_targets() || !self.expr_is_blocked(expr) {
            return self.expression(expr);
        }
        let name = if let Expr::Item(reference) = expr {
            self.copy_name(reference.item)
        } else {
            "value"
        };
        let value = self.beforehand(|this| this.expression(expr));
        self.bound_to(name, value).0
    }

    /// Binds a value to a variable, which can then be used once, or as the second any number of times.
    pub fn bound_to(&mut self, name: &str, value: Numeral) -> (Numeral, Numeral) {
        let (ty, name) = (value.ty, self.bind(name, value.tokens));
        let once = Numeral::new(quote!(#name), ty);
        let borrowed = Numeral {
            binding: Binding::Prefix,
            ..Numeral::new(quote!(&#name), ty)
        };
        let again = if matches!(ty, Type::Wide) {
            borrowed
        } else {
            once.clone()
        };
        (once, again)
    }

    fn expr_is_blocked(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Literal(_) => false,
            Expr::Item(reference) if self.locals.contains_key(&reference.item) => false,
            Expr::Item(reference) => {
                self.is_blocked(reference, true)
                    || reference
                        .subscripts
                        .iter()
                        .any(|subscript| self.expr_is_blocked(subscript))
            }
            Expr::Negate(inner) | Expr::Truncate(inner, _) => self.expr_is_blocked(inner),
            Expr::Binary(left, _, right) => {
                self.expr_is_blocked(left) || self.expr_is_blocked(right)
            }
            Expr::User(_) => true,
            Expr::Function(_) | Expr::Length(_) => {
                let mut blocked = false;
                let mut each = EachItem(|item, _| {
                    blocked |=
                        !self.locals.contains_key(&item) && self.is_blocked(&self.whole(item), true)
                });
                Walk {
                    program: self.program,
                    visitor: &mut each,
                }
                .expr(expr);
                blocked
            }
        }
    }

    /// The value of a numeric item.
    pub fn item_value(&mut self, reference: &Reference) -> Numeral {
        if let Some(local) = self.locals.get(&reference.item) {
            return self.local_value(reference.item, local);
        }
        self.stored_value(reference)
    }

    /// The value of a numeric item that no variable stands for.
    pub(super) fn stored_value(&mut self, reference: &Reference) -> Numeral {
        let place = self.place(reference, false);
        let value = Numeral::new(place.value(), self.type_of(reference.item));
        if place.is_dereferenced() {
            Numeral {
                binding: Binding::Prefix,
                pointer: Some(place.tokens),
                ..value
            }
        } else {
            value
        }
    }

    fn local_value(&self, item: ItemId, local: &Ident) -> Numeral {
        let bound = if let Type::Num(bound) = self.type_of(item) {
            bound
        } else {
            Bound::of(Format::INDEX)
        };
        Numeral::new(quote!(#local), Type::Integer(Bound { scale: 0, ..bound }))
    }

    fn expression(&mut self, expr: &Expr) -> Numeral {
        match expr {
            Expr::Literal(number) => Numeral::literal(*number),
            Expr::Item(reference) => self.item_value(reference),
            Expr::Negate(inner) => {
                let inner = self.expression(inner);
                if let Some(number) = inner.literal {
                    return Numeral::literal(Number {
                        units: -number.units,
                        ..number
                    });
                }
                let ty = if matches!(inner.ty, Type::Float) {
                    Type::Wide
                } else {
                    inner.ty
                };
                let operand = if inner.pointer.is_some() {
                    inner.tokens
                } else {
                    inner.at_least(Binding::Postfix)
                };
                Numeral {
                    binding: Binding::Prefix,
                    ..Numeral::new(quote!(-#operand), ty)
                }
            }
            Expr::Binary(left, operator, right) => {
                let left = self.expression(left);
                left.combine(*operator, self.expression(right))
            }
            Expr::Truncate(inner, places) => {
                let (inner, places) = (
                    self.expression(inner).receiver(),
                    literal::integer((*places).into()),
                );
                Numeral::new(quote!(#inner.truncated(#places)), Type::Wide)
            }
            Expr::Function(call) => self.function_number(call),
            Expr::User(call) => {
                let result = self.program[call.function]
                    .returning
                    .map_or(Type::Wide, |result| self.type_of(result));
                Numeral::new(self.user_call(call), result)
            }
            Expr::Length(text) => {
                let text = self.text(text).chars();
                Numeral::new(quote!(#text.length()), Type::Integer(Bound::digits(10, 0)))
            }
        }
    }
}
