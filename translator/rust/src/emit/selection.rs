//! IF and EVALUATE, as a `match` wherever every test sets one item against constants.

use std::collections::{BTreeMap, BTreeSet};

use cobol2rs_model::program::{
    Block, Condition, Expr, Kind as ItemKind, Reference, Relation, Text,
};

use super::Emitter;
use crate::code::Kind;
use crate::literal;
use crate::tokens::{Literal, Tokens, quote};

#[derive(Debug, Clone, PartialEq)]
enum Pattern<'a> {
    /// An inclusive range.
    Integers(i128, i128),
    /// Without trailing spaces.
    Text(&'a [u8]),
}

impl Pattern<'_> {
    /// `is_byte`: the subject is one byte, and no slice.
    fn tokens(&self, is_byte: bool) -> Tokens {
        match *self {
            Self::Integers(low, high) if low == high => literal::integer(low),
            Self::Integers(low, high) => {
                let (low, high) = (literal::integer(low), literal::integer(high));
                quote!(#low..=#high)
            }
            Self::Text(text) => {
                let text = if is_byte {
                    Literal::byte_character(text.first().copied().unwrap_or(b' '))
                } else {
                    Literal::byte_string(text)
                };
                quote!(#text)
            }
        }
    }
}

/// Whether two identifiers are the same but for where they are written.
pub(super) fn same_reference(left: &Reference, right: &Reference) -> bool {
    let same_slice = match (&left.slice, &right.slice) {
        (Some(left), Some(right)) => {
            same_expr(&left.start, &right.start)
                && left.length.iter().len() == right.length.iter().len()
                && left
                    .length
                    .iter()
                    .zip(&right.length)
                    .all(|(left, right)| same_expr(left, right))
        }
        (left, right) => left.is_none() && right.is_none(),
    };
    left.item == right.item
        && same_slice
        && left
            .subscripts
            .iter()
            .zip(&right.subscripts)
            .all(|(left, right)| same_expr(left, right))
}

fn same_expr(left: &Expr, right: &Expr) -> bool {
    match (left, right) {
        (Expr::Item(left), Expr::Item(right)) => same_reference(left, right),
        (Expr::Binary(a, operator, b), Expr::Binary(c, other, d)) => {
            operator == other && same_expr(a, c) && same_expr(b, d)
        }
        (Expr::Literal(left), Expr::Literal(right)) => left == right,
        _ => false,
    }
}

/// The tests of a `match`: one subject, and patterns that do not overlap.
#[derive(Default)]
struct Cases<'a> {
    subject: Option<&'a Reference>,
    patterns: Vec<Pattern<'a>>,
    /// The end of each range among the patterns, by its start.
    ranges: BTreeMap<i128, i128>,
    texts: BTreeSet<&'a [u8]>,
}

fn integer_test(condition: &Condition, wanted: Relation) -> Option<(&Reference, i128)> {
    match condition {
        Condition::Numbers(Expr::Item(item), relation, Expr::Literal(number))
            if *relation == wanted && literal::is_integer(*number) =>
        {
            Some((item, number.units))
        }
        _ => None,
    }
}

impl<'a> Cases<'a> {
    fn add(&mut self, condition: &'a Condition) -> Option<()> {
        let (subject, pattern) = match condition {
            Condition::Or(parts) if !parts.is_empty() => {
                return parts.iter().try_for_each(|part| self.add(part));
            }
            Condition::And(parts) => match &parts[..] {
                [only] => return self.add(only),
                [low, high] => {
                    let (low, high) = (
                        integer_test(low, Relation::GreaterOrEqual)?,
                        integer_test(high, Relation::LessOrEqual)?,
                    );
                    (same_reference(low.0, high.0) && low.1 <= high.1)
                        .then_some((low.0, Pattern::Integers(low.1, high.1)))?
                }
                _ => return None,
            },
            Condition::Texts(Text::Item(subject), Relation::Equal, Text::Literal(text), None) => {
                (subject, Pattern::Text(cobol_rt::Chars::new(text).trimmed()))
            }
            Condition::Texts(Text::Item(subject), Relation::Equal, Text::Fill(text), None)
                if text == b" " =>
            {
                (subject, Pattern::Text(b""))
            }
            _ => integer_test(condition, Relation::Equal)
                .map(|(subject, value)| (subject, Pattern::Integers(value, value)))?,
        };
        let fits = same_reference(self.subject.get_or_insert(subject), subject)
            && match pattern {
                Pattern::Integers(low, high) => {
                    let below = self.ranges.range(..=high).next_back();
                    self.texts.is_empty()
                        && below.is_none_or(|(_, &end)| end < low)
                        && self.ranges.insert(low, high).is_none()
                }
                Pattern::Text(text) => self.ranges.is_empty() && self.texts.insert(text),
            };
        fits.then(|| self.patterns.push(pattern))
    }
}

impl Emitter<'_> {
    /// The expression that the cases' patterns match, and whether it is a single byte.
    fn scrutinee(&mut self, cases: &Cases) -> Option<(Tokens, bool)> {
        let subject = cases.subject?;
        let item = &self.program[subject.item];
        if let Pattern::Integers(..) = cases.patterns.first()? {
            let is_integer = match item.kind {
                ItemKind::Numeric(format) => {
                    format.scale <= 0
                        && !format.is_float()
                        && i32::from(format.digits) - i32::from(format.scale) <= 18
                }
                _ => true,
            };
            return is_integer.then(|| (self.item_value(subject).integer(), false));
        }
        let length = match subject.slice.as_ref().map(|slice| &slice.length) {
            Some(Some(Expr::Literal(length))) => length.units,
            Some(_) => 0,
            None if item.kind == ItemKind::AnyLength => 0,
            None => item.size.into(),
        };
        let is_byte = length == 1
            && cases
                .patterns
                .iter()
                .all(|pattern| matches!(pattern, Pattern::Text([] | [_])));
        let text = self.item_text(subject).chars();
        Some((
            if is_byte {
                quote!(#text.first())
            } else {
                quote!(#text.trimmed())
            },
            is_byte,
        ))
    }

    /// `matches!` for a list of three or more constants.
    pub(super) fn membership(&mut self, condition: &Condition) -> Option<Tokens> {
        let mut cases = Cases::default();
        cases
            .add(condition)
            .filter(|()| cases.patterns.len() >= 3)?;
        let (subject, is_byte) = self.scrutinee(&cases)?;
        let patterns = cases.patterns.iter().map(|pattern| pattern.tokens(is_byte));
        Some(quote!(matches!(#subject, #(#patterns)|*)))
    }

    pub(super) fn selection(&mut self, arms: &[(Condition, Block)], otherwise: &Block) {
        // IF ... ELSE IF ... is one selection.
        let (mut arms, mut otherwise): (Vec<_>, _) = (arms.iter().collect(), otherwise);
        while let [only] = &otherwise[..]
            && only.comments.is_empty()
            && let cobol2rs_model::program::StatementKind::If {
                arms: more,
                otherwise: rest,
            } = &only.kind
        {
            arms.extend(more);
            otherwise = rest;
        }
        if arms.len() < 2 || self.matching(&arms, otherwise).is_none() {
            let arms = arms
                .into_iter()
                .map(|(condition, body)| (self.condition(condition), self.block(body)))
                .collect();
            let otherwise = self.block(otherwise);
            self.push(Kind::If { arms, otherwise });
        }
    }

    fn matching(&mut self, arms: &[&(Condition, Block)], otherwise: &Block) -> Option<()> {
        let (mut cases, mut ends) = (Cases::default(), vec![0]);
        for (condition, _) in arms {
            cases.add(condition)?;
            ends.push(cases.patterns.len());
        }
        // A borrow of shared text could not end before the arms start.
        let is_text = matches!(cases.patterns.first()?, Pattern::Text(_));
        let subject = cases.subject?;
        if is_text && self.may_borrow_shared(subject) {
            return None;
        }
        let (subject, is_byte) = self.scrutinee(&cases)?;
        let subject = self.subject("subject", subject);
        let mut written: Vec<_> = arms
            .iter()
            .zip(ends.windows(2))
            .map(|((_, body), range)| {
                let patterns = cases.patterns[range[0]..range[1]]
                    .iter()
                    .map(|pattern| pattern.tokens(is_byte));
                (quote!(#(#patterns)|*), self.block(body))
            })
            .collect();
        written.push((quote!(_), self.block(otherwise)));
        self.push(Kind::Match {
            subject,
            arms: written,
        });
        Some(())
    }

    /// Whether the identifier, or anything in its subscripts, lies in shared storage.
    pub(super) fn may_borrow_shared(&self, reference: &Reference) -> bool {
        let mut shared = false;
        let mut each = cobol2rs_model::program::EachItem(|item, _| {
            shared |= self.facts.home(item).is_shared()
        });
        cobol2rs_model::program::Walk {
            program: self.program,
            visitor: &mut each,
        }
        .reference(reference, cobol2rs_model::program::Use::Bytes);
        shared
    }
}
