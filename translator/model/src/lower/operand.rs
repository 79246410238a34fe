//! Operands, and their use as numbers, as text and as addresses.

use cobol2rs_syntax::ast::{self, ExprKind};

use super::Lowerer;
use super::constant::{Numeral, integer, whole_number};
use super::reference::{Category, Field};
use super::scope::Symbol;
use crate::program::*;

/// An operand before its statement has said what it must be.
#[derive(Debug, Clone)]
pub(super) enum Operand {
    Field(Field),
    Number(Numeral),
    /// The figurative constant, which is a number or text as its partner is.
    Zero,
    /// Any other literal, or a function's text.
    Text(Text),
    /// An arithmetic expression, or a function's number.
    Computed(Expr),
    Address(Address),
}

impl Operand {
    pub fn integer(value: impl Into<i128>) -> Self {
        Self::Number(Number::integer(value.into()).into())
    }

    pub fn literal(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Text(Text::Literal(bytes.into()))
    }

    pub fn spaces() -> Self {
        Self::Text(Text::Fill(vec![b' ']))
    }

    pub fn is_numeric(&self) -> bool {
        match self {
            Self::Field(field) => matches!(field.category, Category::Numeric | Category::Index),
            Self::Number(_) | Self::Zero | Self::Computed(_) => true,
            Self::Text(_) | Self::Address(_) => false,
        }
    }

    pub fn is_address(&self) -> bool {
        matches!(
            self,
            Self::Address(_)
                | Self::Field(Field {
                    category: Category::Pointer,
                    ..
                })
        )
    }
}

pub(super) fn binary(left: Expr, operator: Operator, right: Expr) -> Expr {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

impl Lowerer<'_> {
    pub(super) fn operand(&mut self, expr: &ast::Expr) -> Option<Operand> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.span),
            ExprKind::Repeated(inner) => {
                Some(Operand::Text(Text::Fill(self.constant_text(inner)?)))
            }
            ExprKind::Reference(reference) => self.named_operand(reference),
            ExprKind::Function(call) => {
                self.function(&call.name, &call.arguments, &call.modifier, expr.span)
            }
            ExprKind::LengthOf(inner) => self.length_of(inner),
            ExprKind::AddressOf(reference) => Some(Operand::Address(Address::Of(
                self.storage_of(reference)?.reference,
            ))),
            ExprKind::Entry(name) => {
                let name = self.text(name)?;
                let candidates = self.candidates(&name);
                Some(Operand::Address(Address::Entry { name, candidates }))
            }
            ExprKind::Negate(inner) => Some(match self.number(inner)? {
                Expr::Literal(number) => Operand::Number(
                    Number {
                        units: -number.units,
                        ..number
                    }
                    .into(),
                ),
                value => Operand::Computed(Expr::Negate(Box::new(value))),
            }),
            ExprKind::Binary(left, operator, right) => {
                let operator = match operator {
                    ast::Operator::Add => Operator::Add,
                    ast::Operator::Subtract => Operator::Subtract,
                    ast::Operator::Multiply => Operator::Multiply,
                    ast::Operator::Divide => Operator::Divide,
                    ast::Operator::Power => Operator::Power,
                };
                let (left, right) = (self.number(left), self.number(right));
                Some(Operand::Computed(binary(left?, operator, right?)))
            }
            ExprKind::Concatenate(left, right) => self.concatenation(left, right, expr.span),
            ExprKind::External(name) => self.link_time_constant(name),
            ExprKind::All => self.fail(
                expr.span,
                "the subscript ALL is allowed only in a function's argument",
            ),
            ExprKind::Leading | ExprKind::Trailing => {
                self.fail(expr.span, "only FUNCTION TRIM takes this word")
            }
            ExprKind::Omitted => self.fail(expr.span, "only an argument can be OMITTED"),
        }
    }

    fn named_operand(&mut self, reference: &ast::Reference) -> Option<Operand> {
        let ast::Reference {
            name,
            qualifiers,
            subscripts,
            modifier,
            span,
        } = reference;
        if self.is_repository_function(name) && self.find(name, qualifiers).is_none() {
            return self.function(name, subscripts, modifier, *span);
        }
        match self.lookup(name, qualifiers)? {
            Symbol::Item(item) => self.sending_field(item, reference).map(Operand::Field),
            Symbol::Constant(value) if subscripts.is_empty() && modifier.is_none() => {
                Some((*value).clone())
            }
            Symbol::Constant(_) => {
                self.fail(*span, format!("`{name}` is a constant, so it has no parts"))
            }
            other => self.wrong_symbol(name, &other, "a data item"),
        }
    }

    /// LENGTH OF, and FUNCTION LENGTH. A table's element needs no subscripts.
    pub(super) fn length_of(&mut self, expr: &ast::Expr) -> Option<Operand> {
        if let ExprKind::Reference(name) = &expr.kind
            && name.subscripts.is_empty()
            && name.modifier.is_none()
        {
            match self.find(&name.name, &name.qualifiers) {
                Some(Symbol::Item(item)) if !self.program.dimensions(item).is_empty() => {
                    let item = self.item(&name.name, &name.qualifiers)?;
                    return Some(Operand::integer(self.program[item].size));
                }
                Some(Symbol::Type(entries)) => {
                    return Some(Operand::integer(self.size_of_type(&entries)));
                }
                _ => {}
            }
        }
        let text = match self.operand(expr)? {
            Operand::Field(field) => Text::Item(field.reference),
            Operand::Address(_) => return Some(Operand::integer(8)),
            other => self.as_text(other, expr.span)?,
        };
        Some(match self.known_length(&text) {
            Some(length) => Operand::integer(length),
            None => Operand::Computed(Expr::Length(Box::new(text))),
        })
    }

    /// The length of a text, if it is the same at every run. A figurative constant counts once.
    pub(super) fn known_length(&self, text: &Text) -> Option<u32> {
        match text {
            Text::Literal(bytes) | Text::Fill(bytes) => Some(bytes.len() as u32),
            Text::Item(reference) => self.known_size(reference),
            _ => None,
        }
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Option<Expr> {
        let operand = self.operand(expr)?;
        self.as_number(operand, expr.span)
    }

    pub(super) fn as_number(&mut self, operand: Operand, span: Span) -> Option<Expr> {
        match operand {
            Operand::Number(numeral) => Some(Expr::Literal(numeral.value)),
            Operand::Zero => Some(integer(0)),
            Operand::Computed(value) => Some(value),
            Operand::Field(Field {
                reference,
                category: Category::Numeric | Category::Index,
            }) => Some(Expr::Item(reference)),
            Operand::Field(field) => {
                let hint = match field.category {
                    Category::NumericEdited => "MOVE it to a numeric item first",
                    Category::Pointer => "use SET UP BY or SET DOWN BY on a pointer",
                    _ => "FUNCTION NUMVAL gives the number that a text spells",
                };
                self.wrong_category(&field, "numeric", Some(hint))
            }
            Operand::Text(_) | Operand::Address(_) => self.fail(span, "a number is needed here"),
        }
    }

    /// A count or a position.
    pub(super) fn integer(&mut self, expr: &ast::Expr) -> Option<Expr> {
        let value = self.number(expr)?;
        match value {
            Expr::Literal(number) => whole_number(number).map(integer),
            Expr::Item(ref reference) if self.shape(reference.item).scale > 0 => None,
            value => Some(value),
        }
        .or_else(|| {
            self.fail(
                expr.span,
                "an integer is needed here, with no decimal places",
            )
        })
    }

    /// An operand's bytes as they are stored.
    pub(super) fn text(&mut self, expr: &ast::Expr) -> Option<Text> {
        let operand = self.operand(expr)?;
        self.as_text(operand, expr.span)
    }

    pub(super) fn as_text(&mut self, operand: Operand, span: Span) -> Option<Text> {
        match operand {
            Operand::Field(field) => Some(Text::Item(field.reference)),
            Operand::Text(text) => Some(text),
            Operand::Number(numeral) => Some(Text::Literal(numeral.digits())),
            Operand::Zero => Some(Text::Fill(vec![b'0'])),
            Operand::Address(Address::Null) => Some(Text::Fill(vec![0])),
            Operand::Computed(value @ (Expr::Function(_) | Expr::User(_) | Expr::Length(_))) => {
                Some(Text::Digits(Box::new(value)))
            }
            Operand::Computed(_) => {
                self.fail(span, "an arithmetic expression cannot be used as text")
            }
            Operand::Address(_) => self.fail(span, "an address cannot be used as text"),
        }
    }

    /// An operand as an alphanumeric MOVE or comparison sees it: a number is its digits.
    pub(super) fn as_characters(&mut self, operand: Operand, span: Span) -> Option<Text> {
        match operand {
            Operand::Field(Field {
                reference,
                category: Category::Numeric | Category::Index,
            }) => {
                let shape = self.shape(reference.item);
                if shape.zoned && !shape.signed && shape.scale >= 0 {
                    Some(Text::Item(reference))
                } else {
                    Some(Text::Digits(Box::new(Expr::Item(reference))))
                }
            }
            other => self.as_text(other, span),
        }
    }

    pub(super) fn address(&mut self, expr: &ast::Expr) -> Option<Address> {
        let operand = self.operand(expr)?;
        self.as_address(operand, expr.span)
    }

    pub(super) fn as_address(&mut self, operand: Operand, span: Span) -> Option<Address> {
        match operand {
            Operand::Address(address) => Some(address),
            Operand::Field(Field {
                reference,
                category: Category::Pointer,
            }) => Some(Address::Item(reference)),
            Operand::Field(field) => self.wrong_category(&field, "a pointer", None),
            Operand::Zero
            | Operand::Number(Numeral {
                value: Number { units: 0, .. },
                ..
            }) => Some(Address::Null),
            _ => self.fail(span, "a pointer, ADDRESS OF or NULL is needed here"),
        }
    }

    /// An operand as its own class.
    pub(super) fn as_value(&mut self, operand: Operand, span: Span) -> Option<Value> {
        if operand.is_numeric() {
            self.as_number(operand, span).map(Value::Number)
        } else if operand.is_address() {
            self.as_address(operand, span).map(Value::Address)
        } else {
            self.as_text(operand, span).map(Value::Text)
        }
    }
}
