//! Operands, and their narrowing to what a phrase takes.

use super::{Built, refuse};
use crate::Span;
use crate::ast::*;
use crate::source_map::readable;

pub(crate) fn reference(name: Name) -> Reference {
    Reference {
        span: name.span,
        name,
        qualifiers: Vec::new(),
        subscripts: Vec::new(),
        modifier: None,
    }
}

pub(crate) fn operand(reference: Box<Reference>) -> Expr {
    Expr {
        span: reference.span,
        kind: ExprKind::Reference(reference),
    }
}

pub(crate) fn figurative(figurative: Figurative, span: Span) -> Expr {
    Expr {
        kind: ExprKind::Literal(Literal::Figurative(figurative)),
        span,
    }
}

pub(crate) fn integer(value: u32, span: Span) -> Expr {
    let number = Number {
        sign: None,
        digits: value.to_string(),
        scale: 0,
    };
    Expr {
        kind: ExprKind::Literal(Literal::Number(number)),
        span,
    }
}

/// `inner` within a node that starts at `start`.
pub(crate) fn wrap(node: fn(Box<Expr>) -> ExprKind, inner: Expr, start: Span) -> Expr {
    Expr {
        span: start.to(inner.span),
        kind: node(Box::new(inner)),
    }
}

pub(crate) fn repeated(value: Expr, all: Span) -> Expr {
    match value.kind {
        ExprKind::Literal(Literal::Figurative(_)) => value,
        _ => wrap(ExprKind::Repeated, value, all),
    }
}

pub(crate) fn identifier(value: Expr) -> Built<Reference> {
    match value.kind {
        ExprKind::Reference(reference) => Ok(*reference),
        _ => refuse(value.span, "expected the name of a data item"),
    }
}

pub(crate) fn identifiers(values: Vec<Expr>) -> Built<Vec<Reference>> {
    values.into_iter().map(identifier).collect()
}

pub(crate) fn qualified(reference: Reference) -> Built<QualifiedName> {
    if !reference.subscripts.is_empty() || reference.modifier.is_some() {
        return refuse(
            reference.span,
            "this name cannot have subscripts or reference modification",
        );
    }
    Ok(QualifiedName {
        name: reference.name,
        qualifiers: reference.qualifiers,
    })
}

/// A procedure-name, which may be all digits.
pub(crate) fn procedure(value: Expr) -> Built<QualifiedName> {
    match value.kind {
        ExprKind::Reference(reference) => qualified(*reference),
        ExprKind::Literal(Literal::Number(Number {
            sign: None,
            digits,
            scale: 0,
        })) => Ok(QualifiedName {
            name: Name {
                text: digits,
                span: value.span,
            },
            qualifiers: Vec::new(),
        }),
        _ => refuse(value.span, "expected the name of a paragraph or a section"),
    }
}

pub(crate) fn small_integer(value: &Expr) -> Built<u32> {
    let small = match &value.kind {
        ExprKind::Literal(Literal::Number(number)) => number.digits.parse().ok(),
        _ => None,
    };
    small.map_or_else(|| refuse(value.span, "this number is too large"), Ok)
}

/// The literal after AS.
pub(crate) fn external_name(value: Option<Expr>) -> Built<Option<String>> {
    match value {
        None => Ok(None),
        Some(Expr {
            kind: ExprKind::Literal(Literal::Text(bytes)),
            ..
        }) => Ok(Some(readable(&bytes))),
        Some(other) => refuse(other.span, "expected a name in quotes"),
    }
}

/// A line or column, which is relative if it has a sign.
pub(crate) fn position(mut value: Expr) -> Position {
    let sign = match &mut value.kind {
        ExprKind::Literal(Literal::Number(number)) => number.sign.take(),
        _ => None,
    };
    match sign {
        None => Position::Absolute(value),
        Some(Sign::Plus) => Position::Plus(value),
        Some(Sign::Minus) => Position::Minus(value),
    }
}
