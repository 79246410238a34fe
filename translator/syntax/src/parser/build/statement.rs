//! The statements for arithmetic, text and control.

use super::{Built, choice, identifier, procedure, refuse};
use crate::Span;
use crate::ast::*;
use crate::parser::Context;

pub(crate) const ALL_CATEGORIES: [Category; 5] = [
    Category::Alphabetic,
    Category::Alphanumeric,
    Category::AlphanumericEdited,
    Category::Numeric,
    Category::NumericEdited,
];

pub(crate) fn rounding(mode: Option<Name>) -> Built<Rounding> {
    const MODES: [(&str, Rounding); 8] = [
        ("AWAY-FROM-ZERO", Rounding::AwayFromZero),
        ("NEAREST-AWAY-FROM-ZERO", Rounding::NearestAwayFromZero),
        ("NEAREST-EVEN", Rounding::NearestEven),
        ("NEAREST-TOWARD-ZERO", Rounding::NearestTowardZero),
        ("PROHIBITED", Rounding::Prohibited),
        ("TOWARD-GREATER", Rounding::TowardGreater),
        ("TOWARD-LESSER", Rounding::TowardLesser),
        ("TRUNCATION", Rounding::Truncation),
    ];
    mode.map_or(Ok(Rounding::NearestAwayFromZero), |mode| {
        choice(&mode, "a rounding mode", &MODES)
    })
}

pub(crate) fn receivers(terms: Vec<(Expr, Option<Rounding>)>) -> Built<Vec<Receiver>> {
    terms
        .into_iter()
        .map(|(item, rounded)| {
            Ok(Receiver {
                item: identifier(item)?,
                rounded,
            })
        })
        .collect()
}

/// The one operand before GIVING.
pub(crate) fn sole(mut terms: Vec<(Expr, Option<Rounding>)>) -> Built<Expr> {
    let (value, rounded) = terms.swap_remove(terms.len() - 1);
    if terms.is_empty() && rounded.is_none() {
        return Ok(value);
    }
    refuse(
        value.span,
        "only one operand, with no ROUNDED, can stand here before GIVING",
    )
}

pub(crate) fn inline_perform(repeat: Repeat) -> StatementKind {
    StatementKind::Perform(Box::new(Perform {
        body: PerformBody::Inline(Vec::new()),
        repeat,
    }))
}

pub(crate) fn perform(first: Expr, last: Option<Expr>, repeat: Repeat) -> Built<StatementKind> {
    let body = PerformBody::Procedures {
        first: procedure(first)?,
        last: last.map(procedure).transpose()?,
    };
    Ok(StatementKind::Perform(Box::new(Perform { body, repeat })))
}

impl Context<'_> {
    /// Motorola's `ADD A, B, C`, whose last operand receives the sum.
    pub(crate) fn add_without_to(
        &self,
        mut operands: Vec<Expr>,
        rounded: Option<Rounding>,
        verb: Span,
    ) -> Built<StatementKind> {
        let Some(last) = operands.pop().filter(|_| !operands.is_empty()) else {
            return refuse(verb, "ADD needs TO or GIVING");
        };
        let to = vec![Receiver {
            item: identifier(last)?,
            rounded,
        }];
        self.motorola(
            StatementKind::Add { operands, to },
            verb,
            "ADD without TO or GIVING",
        )
    }
}

pub(crate) fn switches(groups: Vec<(Vec<Expr>, bool)>) -> Built<Set> {
    let each = groups.into_iter().flat_map(|(names, on)| {
        names
            .into_iter()
            .map(move |name| Ok((identifier(name)?.name, on)))
    });
    each.collect::<Built<_>>().map(Set::Switches)
}

/// What INSPECT looks for.
#[derive(Debug)]
pub(crate) enum Sought {
    Stated(Pattern, Span),
    /// An operand that takes the ALL or LEADING before it.
    Implied(Expr),
}

#[derive(Debug)]
pub(crate) enum Tallying {
    Counter(Reference),
    Pattern(Sought, Box<Bounds>),
}

impl Sought {
    fn after(self, previous: Option<&Pattern>) -> Built<Pattern> {
        match (self, previous) {
            (Self::Stated(pattern, _), _) => Ok(pattern),
            (Self::Implied(value), Some(Pattern::All(_))) => Ok(Pattern::All(value)),
            (Self::Implied(value), Some(Pattern::Leading(_))) => Ok(Pattern::Leading(value)),
            (Self::Implied(value), Some(Pattern::Trailing(_))) => Ok(Pattern::Trailing(value)),
            (Self::Implied(value), Some(Pattern::First(_))) => Ok(Pattern::First(value)),
            (Self::Implied(value), _) => refuse(
                value.span,
                "expected ALL, LEADING or CHARACTERS before this operand",
            ),
        }
    }
}

pub(crate) fn inspect(
    subject: Expr,
    tallying: Vec<Tallying>,
    replacing: Vec<(Sought, Expr, Box<Bounds>)>,
) -> Built<StatementKind> {
    let mut inspect = Inspect {
        subject,
        tallying: Vec::new(),
        replacing: Vec::new(),
        converting: None,
    };
    if let Some(Tallying::Counter(counter)) = tallying.last() {
        return refuse(
            counter.span,
            "expected ALL, LEADING or CHARACTERS after this counter's FOR",
        );
    }
    let mut counter = None;
    for phrase in tallying {
        match (phrase, &counter) {
            (Tallying::Counter(next), _) => counter = Some(next),
            (Tallying::Pattern(Sought::Stated(Pattern::First(_), span), _), _) => {
                return refuse(span, "TALLYING cannot take FIRST");
            }
            (Tallying::Pattern(sought, bounds), Some(counter)) => {
                let pattern = sought.after(inspect.tallying.last().map(|last| &last.pattern))?;
                inspect.tallying.push(Tally {
                    counter: counter.clone(),
                    pattern,
                    bounds: *bounds,
                });
            }
            (
                Tallying::Pattern(Sought::Stated(_, span) | Sought::Implied(Expr { span, .. }), _),
                None,
            ) => {
                return refuse(span, "expected a counter and FOR after TALLYING");
            }
        }
    }
    for (sought, by, bounds) in replacing {
        let pattern = sought.after(inspect.replacing.last().map(|last| &last.pattern))?;
        inspect.replacing.push(Replacement {
            pattern,
            by,
            bounds: *bounds,
        });
    }
    Ok(StatementKind::Inspect(Box::new(inspect)))
}

/// Each source may be followed by a DELIMITED phrase, which also serves the sources before it.
pub(crate) fn string(
    sources: Vec<(Expr, Option<Option<Expr>>)>,
    into: Reference,
    pointer: Option<Reference>,
) -> StatementKind {
    let mut delimiter = None;
    let backwards = sources.into_iter().rev().map(|(value, phrase)| {
        if let Some(phrase) = phrase {
            delimiter = phrase;
        }
        StringSource {
            value,
            delimiter: delimiter.clone(),
        }
    });
    let mut sources: Vec<StringSource> = backwards.collect();
    sources.reverse();
    StatementKind::String(Box::new(StringStatement {
        sources,
        into,
        pointer,
    }))
}

pub(crate) fn arguments(arguments: Vec<(Option<PassingMode>, Expr)>) -> Vec<Argument> {
    let mut mode = PassingMode::Reference;
    let each = arguments.into_iter().map(|(stated, value)| {
        mode = stated.unwrap_or(mode);
        Argument { mode, value }
    });
    each.collect()
}

pub(crate) fn parameters(parameters: Vec<(Option<PassingMode>, bool, Name)>) -> Vec<Parameter> {
    let mut mode = PassingMode::Reference;
    let each = parameters.into_iter().map(|(stated, is_optional, name)| {
        mode = stated.unwrap_or(mode);
        Parameter {
            name,
            mode,
            is_optional,
        }
    });
    each.collect()
}

/// RETURNING NULL throws the result away.
pub(crate) fn returned(value: Expr) -> Expr {
    match value.kind {
        ExprKind::Literal(Literal::Figurative(Figurative::Null)) => Expr {
            kind: ExprKind::Omitted,
            ..value
        },
        _ => value,
    }
}
