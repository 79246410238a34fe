//! EVALUATE, as the arms of one IF.

use cobol2rs_syntax::ast::{self, Selection};

use crate::lower::Lowerer;
use crate::lower::condition::{Abbreviation, all_of, any_of, negated_if, not};
use crate::lower::operand::Operand;
use crate::program::*;

enum Subject {
    Truth(Condition),
    Value(Operand),
}

impl Lowerer<'_> {
    pub(super) fn evaluate(&mut self, evaluate: &ast::Evaluate) -> Option<()> {
        let subjects = self.each(&evaluate.subjects, Self::selection_subject);
        let conditions = subjects.and_then(|subjects| {
            self.each(&evaluate.branches, |this, branch| {
                this.each(&branch.whens, |this, when| this.when(&subjects, when))
                    .map(any_of)
            })
        });
        self.debug_uses();
        let bodies: Vec<_> = evaluate
            .branches
            .iter()
            .map(|branch| self.block(&branch.body))
            .collect();
        let mut otherwise = self.block(evaluate.other.as_deref().unwrap_or_default());
        let mut arms = Vec::new();
        for (condition, body) in conditions?.into_iter().zip(bodies) {
            if condition == Condition::Constant(true) {
                otherwise = body;
                break;
            }
            arms.push((condition, body));
        }
        if arms.is_empty() {
            self.emit_block(otherwise)
        } else {
            self.emit(StatementKind::If { arms, otherwise })
        }
        Some(())
    }

    fn selection_subject(&mut self, selection: &Selection) -> Option<Subject> {
        match selection {
            Selection::Value {
                negated: false,
                value,
            } if !self.is_condition_name(value) => {
                self.body.is_volatile = false;
                let operand = self.operand(value)?;
                Some(Subject::Value(if self.body.is_volatile {
                    self.settled(operand, None)
                } else {
                    operand
                }))
            }
            _ => self.truth(selection, self.body.span).map(Subject::Truth),
        }
    }

    fn truth(&mut self, selection: &Selection, span: Span) -> Option<Condition> {
        match selection {
            Selection::True => Some(Condition::Constant(true)),
            Selection::False => Some(Condition::Constant(false)),
            Selection::Value { negated, value } => {
                Some(negated_if(*negated, self.condition_name(value)?))
            }
            Selection::Condition(condition) => self.condition(condition),
            Selection::Any | Selection::Range { .. } => {
                self.fail(span, "a condition, TRUE or FALSE is needed here")
            }
        }
    }

    fn when(&mut self, subjects: &[Subject], when: &ast::When) -> Option<Condition> {
        if subjects.len() != when.objects.len() {
            let message = format!(
                "the number of objects of this WHEN is {}, but that of the subjects is {}",
                when.objects.len(),
                subjects.len()
            );
            return self.fail_with(
                when.span,
                message,
                "join them with ALSO; ANY matches everything",
            );
        }
        self.each(
            subjects.iter().zip(&when.objects),
            |this, (subject, object)| this.selects(subject, object, when.span),
        )
        .map(all_of)
    }

    fn selects(&mut self, subject: &Subject, object: &Selection, span: Span) -> Option<Condition> {
        match (subject, object) {
            (_, Selection::Any) => Some(Condition::Constant(true)),
            (Subject::Truth(subject), _) => {
                Some(match (subject.clone(), self.truth(object, span)?) {
                    (Condition::Constant(truth), other) | (other, Condition::Constant(truth)) => {
                        negated_if(!truth, other)
                    }
                    (a, b) => any_of(vec![
                        all_of(vec![a.clone(), b.clone()]),
                        all_of(vec![not(a), not(b)]),
                    ]),
                })
            }
            (Subject::Value(_), Selection::Value { value, .. })
                if self.is_condition_name(value) =>
            {
                self.warn(
                    value.span,
                    "a condition-name is matched against a value",
                    "it is tested by itself; write `EVALUATE TRUE`",
                );
                self.truth(object, span)
            }
            (Subject::Value(subject), Selection::Value { negated, value }) => Some(negated_if(
                *negated,
                self.matches_bound(subject, Relation::Equal, value)?,
            )),
            (
                Subject::Value(subject),
                Selection::Range {
                    negated,
                    first,
                    last,
                },
            ) => {
                let bounds = [
                    (Relation::GreaterOrEqual, first),
                    (Relation::LessOrEqual, last),
                ];
                let bounds = self.each(bounds, |this, (relation, bound)| {
                    this.matches_bound(subject, relation, bound)
                })?;
                Some(negated_if(*negated, all_of(bounds)))
            }
            (Subject::Value(subject), Selection::Condition(condition)) => self.abbreviated(
                condition,
                &mut Abbreviation::of_subject(Some(subject.clone())),
            ),
            (Subject::Value(_), Selection::True | Selection::False) => {
                self.fail(span, "TRUE and FALSE can match only a condition")
            }
        }
    }

    fn matches_bound(
        &mut self,
        subject: &Operand,
        relation: Relation,
        bound: &ast::Expr,
    ) -> Option<Condition> {
        let object = self.operand(bound)?;
        self.compare(subject.clone(), relation, object, bound.span)
    }
}
