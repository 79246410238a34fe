//! Conditions: abbreviations expanded, and each comparison made numeric or alphanumeric.

use cobol2rs_syntax::ast::{self, ConditionKind, ExprKind, Test};

use super::Lowerer;
use super::constant::integer;
use super::operand::{Operand, binary};
use super::reference::{Category, Extent, Field};
use super::scope::Symbol;
use crate::program::*;

/// What an abbreviated relation takes from the one before it.
#[derive(Default)]
pub(super) struct Abbreviation {
    /// The inner `None` is a subject that was in error.
    subject: Option<Option<Operand>>,
    relation: Option<Relation>,
}

impl Abbreviation {
    /// For a WHEN phrase that starts with a relation or a class test.
    pub fn of_subject(subject: Option<Operand>) -> Self {
        Self {
            subject: Some(subject),
            relation: Some(Relation::Equal),
        }
    }
}

pub(super) fn relation(written: ast::Relation) -> Relation {
    match written {
        ast::Relation::Equal => Relation::Equal,
        ast::Relation::NotEqual => Relation::NotEqual,
        ast::Relation::Less => Relation::Less,
        ast::Relation::LessOrEqual => Relation::LessOrEqual,
        ast::Relation::Greater => Relation::Greater,
        ast::Relation::GreaterOrEqual => Relation::GreaterOrEqual,
    }
}

pub(super) fn not(condition: Condition) -> Condition {
    match condition {
        Condition::Constant(value) => Condition::Constant(!value),
        Condition::Not(inner) => *inner,
        Condition::Numbers(left, relation, right) => {
            Condition::Numbers(left, relation.negated(), right)
        }
        Condition::Texts(left, relation, right, alphabet) => {
            Condition::Texts(left, relation.negated(), right, alphabet)
        }
        other => Condition::Not(Box::new(other)),
    }
}

pub(super) fn negated_if(negated: bool, condition: Condition) -> Condition {
    if negated { not(condition) } else { condition }
}

pub(super) fn all_of(parts: Vec<Condition>) -> Condition {
    joined(parts, true, Condition::And)
}

pub(super) fn any_of(parts: Vec<Condition>) -> Condition {
    joined(parts, false, Condition::Or)
}

fn joined(
    mut parts: Vec<Condition>,
    neutral: bool,
    join: fn(Vec<Condition>) -> Condition,
) -> Condition {
    parts.retain(|part| *part != Condition::Constant(neutral));
    if parts.contains(&Condition::Constant(!neutral)) {
        return Condition::Constant(!neutral);
    }
    if parts.len() > 1 {
        join(parts)
    } else {
        parts.pop().unwrap_or(Condition::Constant(neutral))
    }
}

impl Lowerer<'_> {
    pub(super) fn condition(&mut self, condition: &ast::Condition) -> Option<Condition> {
        self.abbreviated(condition, &mut Abbreviation::default())
    }

    pub(super) fn abbreviated(
        &mut self,
        condition: &ast::Condition,
        last: &mut Abbreviation,
    ) -> Option<Condition> {
        let span = condition.span;
        match &condition.kind {
            ConditionKind::Or(parts) => self
                .each(parts, |this, part| this.abbreviated(part, last))
                .map(any_of),
            ConditionKind::And(parts) => self
                .each(parts, |this, part| this.abbreviated(part, last))
                .map(all_of),
            ConditionKind::Not(inner) => self.abbreviated(inner, last).map(not),
            ConditionKind::Relation {
                subject,
                relation: written,
                object,
            } => {
                last.relation = Some(relation(*written));
                let (subject, object) = (self.subject(subject, last, span), self.operand(object));
                self.compare(subject?, relation(*written), object?, span)
            }
            ConditionKind::Test {
                subject,
                negated,
                test,
            } => {
                let subject = self.subject(subject, last, span)?;
                Some(negated_if(*negated, self.test(subject, test, span)?))
            }
            ConditionKind::Operand(operand) if self.is_condition_name(operand) => {
                self.condition_name(operand)
            }
            ConditionKind::Operand(operand) => {
                if let ExprKind::Reference(name) = &operand.kind
                    && let Some(Symbol::Class(_)) = self.find(&name.name, &[])
                {
                    let subject = self.subject(&None, last, span)?;
                    return self.test(subject, &Test::Class(name.name.clone()), span);
                }
                let object = self.operand(operand)?;
                match (last.subject.clone(), last.relation) {
                    (Some(subject), Some(relation)) => {
                        self.compare(subject?, relation, object, span)
                    }
                    _ => self.fail_with(
                        span,
                        "this is not a condition",
                        "compare it with something, or use a level 88 name",
                    ),
                }
            }
        }
    }

    fn subject(
        &mut self,
        written: &Option<ast::Expr>,
        last: &mut Abbreviation,
        span: Span,
    ) -> Option<Operand> {
        if let Some(written) = written {
            last.subject = Some(self.operand(written));
        }
        last.subject
            .clone()
            .or_else(|| self.fail(span, "this condition has no subject"))?
    }

    pub(super) fn is_condition_name(&self, operand: &ast::Expr) -> bool {
        let ExprKind::Reference(name) = &operand.kind else {
            return false;
        };
        matches!(
            self.find(&name.name, &name.qualifiers),
            Some(Symbol::Condition(_) | Symbol::PointerCondition(..) | Symbol::SwitchStatus(..))
        )
    }

    pub(super) fn condition_name(&mut self, operand: &ast::Expr) -> Option<Condition> {
        let ExprKind::Reference(written) = &operand.kind else {
            return self.fail(operand.span, "a condition is needed here");
        };
        match self.lookup(&written.name, &written.qualifiers)? {
            Symbol::SwitchStatus(switch, on) => Some(negated_if(!on, Condition::Switch(switch))),
            Symbol::Condition(name) => Some(Condition::Name(
                name,
                self.conditional_variable(name, written, false)?,
            )),
            Symbol::PointerCondition(variable, addresses) => {
                let pointer = Address::Item(self.sending_field(variable, written)?.reference);
                Some(any_of(
                    addresses
                        .iter()
                        .map(|it| Condition::SameAddress(pointer.clone(), it.clone()))
                        .collect(),
                ))
            }
            other => self.wrong_symbol(&written.name, &other, "a condition-name"),
        }
    }

    pub(super) fn conditional_variable(
        &mut self,
        name: ConditionNameId,
        written: &ast::Reference,
        changed: bool,
    ) -> Option<Reference> {
        if written.modifier.is_some() {
            return self.fail(
                written.span,
                "a condition-name cannot be reference-modified",
            );
        }
        Some(
            self.identifier(
                self.program[name].variable,
                written,
                Extent::Largest,
                changed,
            )?
            .reference,
        )
    }

    pub(super) fn compare(
        &mut self,
        left: Operand,
        relation: Relation,
        right: Operand,
        span: Span,
    ) -> Option<Condition> {
        if left.is_numeric() && right.is_numeric() {
            let (left, right) = (self.as_number(left, span)?, self.as_number(right, span)?);
            let (left, right) = self.limit_comparands(left, right);
            return Some(Condition::Numbers(left, relation, right));
        }
        let is_null = |operand: &Operand| matches!(operand, Operand::Address(Address::Null));
        let is_null_text = |null, other: &Operand| is_null(null) && !other.is_address();
        if (left.is_address() || right.is_address())
            && !is_null_text(&left, &right)
            && !is_null_text(&right, &left)
        {
            if !matches!(relation, Relation::Equal | Relation::NotEqual) {
                return self.fail(span, "addresses can be compared only for equality");
            }
            let same =
                Condition::SameAddress(self.as_address(left, span)?, self.as_address(right, span)?);
            return Some(negated_if(relation == Relation::NotEqual, same));
        }
        let is_filler = |operand: &Operand| match operand {
            Operand::Text(Text::Fill(bytes)) => !bytes.iter().all(u8::is_ascii_digit),
            other => is_null(other),
        };
        let as_stored = is_filler(&left) || is_filler(&right);
        let (left, right) = (
            self.comparand(left, as_stored, span)?,
            self.comparand(right, as_stored, span)?,
        );
        let left = match (left, &right) {
            (Text::Fill(bytes), Text::Fill(_)) => Text::Literal(bytes),
            (left, _) => left,
        };
        Some(Condition::Texts(
            left,
            relation,
            right,
            self.alphabet_for(relation),
        ))
    }

    /// SPACES and its kin are compared with a number's bytes, other text with its digits.
    pub(super) fn comparand(
        &mut self,
        operand: Operand,
        as_stored: bool,
        span: Span,
    ) -> Option<Text> {
        if as_stored {
            self.as_text(operand, span)
        } else {
            self.as_characters(operand, span)
        }
    }

    /// The collating sequence, where it can change the outcome.
    pub(super) fn alphabet_for(&self, relation: Relation) -> Option<AlphabetId> {
        let shares_places = |alphabet: AlphabetId| !self.program[alphabet].weights.contains(&0xFF);
        let is_ordering = !matches!(relation, Relation::Equal | Relation::NotEqual);
        self.scope()
            .special_names
            .collating
            .filter(|&alphabet| is_ordering || shares_places(alphabet))
    }

    fn test(&mut self, subject: Operand, test: &Test, span: Span) -> Option<Condition> {
        let class = match test {
            Test::Positive => return self.sign_test(subject, Relation::Greater, span),
            Test::Negative => return self.sign_test(subject, Relation::Less, span),
            Test::Zero => return self.compare(subject, Relation::Equal, Operand::Zero, span),
            Test::Success | Test::Failure => {
                let status = self.as_number(subject, span)?;
                let half = Expr::Truncate(
                    Box::new(binary(status.clone(), Operator::Divide, integer(2))),
                    0,
                );
                let odd = Condition::Numbers(
                    binary(half, Operator::Multiply, integer(2)),
                    Relation::NotEqual,
                    status,
                );
                return Some(negated_if(*test == Test::Failure, odd));
            }
            Test::Omitted => {
                return match subject {
                    Operand::Field(Field { reference, .. })
                        if self.program[reference.item].storage == Storage::Linkage =>
                    {
                        let record = self.whole(self.program.record_of(reference.item)).reference;
                        Some(Condition::SameAddress(Address::Of(record), Address::Null))
                    }
                    _ => self.fail(span, "only a parameter can be OMITTED"),
                };
            }
            Test::Numeric => match subject {
                Operand::Field(Field {
                    reference,
                    category: Category::Numeric,
                }) => {
                    return Some(Condition::ValidNumber(reference));
                }
                _ if subject.is_numeric() => return Some(Condition::Constant(true)),
                _ => ClassTest::Numeric,
            },
            Test::Alphabetic => ClassTest::Alphabetic,
            Test::AlphabeticLower => ClassTest::AlphabeticLower,
            Test::AlphabeticUpper => ClassTest::AlphabeticUpper,
            Test::Class(name) => match self.lookup(name, &[])? {
                Symbol::Class(class) => ClassTest::User(class),
                other => return self.wrong_symbol(name, &other, "a class"),
            },
        };
        Some(Condition::Class(self.single_text(subject, span)?, class))
    }

    fn sign_test(&mut self, subject: Operand, relation: Relation, span: Span) -> Option<Condition> {
        let subject = Operand::Computed(self.as_number(subject, span)?);
        self.compare(subject, relation, Operand::Zero, span)
    }
}
