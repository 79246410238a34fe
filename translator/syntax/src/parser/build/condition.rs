//! Expressions and conditions, which the grammar does not tell apart.

use super::{Built, refuse, wrap};
use crate::Span;
use crate::ast::*;

#[derive(Debug)]
pub(crate) enum Node {
    Value(Expr),
    Condition(Box<Condition>),
}

/// A simple condition, but for its subject.
#[derive(Debug)]
pub(crate) enum Predicate {
    Relation(Relation, Node),
    /// With whether it is negated.
    Test(bool, Test),
}

impl Node {
    fn condition(kind: ConditionKind, span: Span) -> Self {
        Self::Condition(Box::new(Condition { kind, span }))
    }

    pub(crate) fn into_value(self) -> Built<Expr> {
        match self {
            Self::Value(value) => Ok(value),
            Self::Condition(condition) => {
                refuse(condition.span, "expected a value, found a condition")
            }
        }
    }

    pub(crate) fn into_condition(self) -> Condition {
        match self {
            Self::Value(value) => Condition {
                span: value.span,
                kind: ConditionKind::Operand(value),
            },
            Self::Condition(condition) => *condition,
        }
    }

    pub(crate) fn joined(self, rest: Vec<Self>, kind: fn(Vec<Condition>) -> ConditionKind) -> Self {
        let parts: Vec<Condition> = [self]
            .into_iter()
            .chain(rest)
            .map(Self::into_condition)
            .collect();
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        Self::condition(kind(parts), span)
    }

    pub(crate) fn negated(self, not: Span) -> Self {
        let condition = self.into_condition();
        let span = not.to(condition.span);
        Self::condition(ConditionKind::Not(Box::new(condition)), span)
    }

    pub(crate) fn binary(self, operator: Operator, right: Self) -> Built<Self> {
        let (left, right) = (self.into_value()?, right.into_value()?);
        let span = left.span.to(right.span);
        Ok(Self::Value(Expr {
            kind: ExprKind::Binary(Box::new(left), operator, Box::new(right)),
            span,
        }))
    }

    pub(crate) fn minus(self, sign: Span) -> Built<Self> {
        Ok(Self::Value(wrap(
            ExprKind::Negate,
            self.into_value()?,
            sign,
        )))
    }

    pub(crate) fn into_selection(self) -> Selection {
        let condition = self.into_condition();
        match condition.kind {
            ConditionKind::Operand(value) => Selection::Value {
                negated: false,
                value,
            },
            ConditionKind::Not(inner) => match inner.kind {
                ConditionKind::Operand(value) => Selection::Value {
                    negated: true,
                    value,
                },
                _ => Selection::Condition(Condition {
                    kind: ConditionKind::Not(inner),
                    ..condition
                }),
            },
            _ => Selection::Condition(condition),
        }
    }

    pub(crate) fn into_range(self, last: Expr) -> Built<Selection> {
        match self.into_selection() {
            Selection::Value { negated, value } => Ok(Selection::Range {
                negated,
                first: value,
                last,
            }),
            _ => refuse(last.span, "THRU takes a value on each side"),
        }
    }
}

impl Predicate {
    pub(crate) fn of(self, subject: Option<Node>, span: Span) -> Built<Node> {
        let subject = subject.map(Node::into_value).transpose()?;
        let kind = match self {
            Self::Test(negated, test) => ConditionKind::Test {
                subject,
                negated,
                test,
            },
            Self::Relation(relation, Node::Value(object)) => ConditionKind::Relation {
                subject,
                relation,
                object,
            },
            Self::Relation(relation, Node::Condition(mut objects)) => {
                distribute(subject, relation, &mut objects)?;
                objects.kind
            }
        };
        Ok(Node::condition(kind, span))
    }
}

/// Makes `A = (B OR C)` into `(A = B OR C)`.
fn distribute(subject: Option<Expr>, relation: Relation, objects: &mut Condition) -> Built<()> {
    match &mut objects.kind {
        ConditionKind::Or(parts) | ConditionKind::And(parts) => {
            distribute(subject, relation, &mut parts[0])
        }
        ConditionKind::Not(inner) => distribute(subject, relation, inner),
        ConditionKind::Operand(object) => {
            objects.kind = ConditionKind::Relation {
                subject,
                relation,
                object: object.clone(),
            };
            Ok(())
        }
        _ => refuse(objects.span, "expected a value, found a condition"),
    }
}
