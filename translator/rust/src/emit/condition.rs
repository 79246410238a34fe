//! Conditions, and the methods that condition names become.

use cobol2rs_model::program::{
    AlphabetId, ClassTest, Condition, ConditionNameId, ConditionValues, Expr, ItemId, Reference,
    Relation, Text,
};

use super::number::Type;
use super::{Emitter, Needs};
use crate::code::{Kind, Logic, Test};
use crate::data::Host;
use crate::facts::Facts;
use crate::source::{Body, Source};
use crate::tokens::{Tokens, quote};

fn is_constant(text: &Text) -> bool {
    matches!(text, Text::Literal(_) | Text::Fill(_))
}

/// `subject = value`, or `subject >= low AND subject <= high`, for each of the values.
fn any_value<T: Clone>(
    values: &[(T, Option<T>)],
    relate: impl Fn(Relation, T) -> Condition,
) -> Condition {
    let one = |(low, high): &(T, Option<T>)| match high {
        Some(high) => Condition::And(vec![
            relate(Relation::GreaterOrEqual, low.clone()),
            relate(Relation::LessOrEqual, high.clone()),
        ]),
        None => relate(Relation::Equal, low.clone()),
    };
    Condition::Or(values.iter().map(one).collect())
}

impl<'a> Emitter<'a> {
    pub fn condition(&mut self, condition: &Condition) -> Test {
        let logic = self.logic(condition);
        self.outcome(logic)
    }

    fn logic(&mut self, condition: &Condition) -> Logic {
        match condition {
            Condition::Constant(truth) => Logic::Constant(*truth),
            Condition::Not(inner) => self.logic(inner).negated(),
            Condition::And(parts) => Logic::all(
                parts
                    .iter()
                    .map(|part| self.logic(part))
                    .collect::<Vec<_>>(),
            ),
            Condition::Or(parts) => match self.membership(condition) {
                Some(test) => Logic::Atom(test, true),
                None => Logic::any(
                    parts
                        .iter()
                        .map(|part| self.logic(part))
                        .collect::<Vec<_>>(),
                ),
            },
            Condition::Numbers(left, relation, right) => {
                self.compare_numbers(left, *relation, right)
            }
            Condition::Texts(left, relation, right, alphabet) => {
                self.compare_texts(left, *relation, right, *alphabet)
            }
            Condition::SameAddress(left, right) => self.same_address(left, right),
            Condition::Name(name, variable) => self.condition_name(*name, variable),
            Condition::ValidNumber(reference) => {
                let item = self.source(reference).tokens;
                Logic::Atom(quote!(#item.is_numeric()), true)
            }
            Condition::Class(text, class) => {
                let (text, test) = (self.fixed_text(text).chars(), self.class_test(*class));
                Logic::Atom(quote!(#text.#test), true)
            }
            Condition::Switch(number) => {
                let system = self.system();
                Logic::Atom(quote!(#system.switch(#number)), true)
            }
            Condition::Debugging => {
                let system = self.system();
                Logic::Atom(quote!(#system.debugging()), true)
            }
            Condition::Called if !self.facts.options.mains.contains(&self.module) => {
                Logic::Constant(true)
            }
            Condition::Called if !self.facts.calls.is_called(self.module) => Logic::Constant(false),
            Condition::Called => {
                self.uses.is_main = true;
                Logic::Atom(quote!(self.is_main), false)
            }
        }
    }

    fn class_test(&mut self, class: ClassTest) -> Tokens {
        match class {
            ClassTest::Numeric => quote!(is_numeric()),
            ClassTest::Alphabetic => quote!(is_alphabetic()),
            ClassTest::AlphabeticUpper => quote!(is_alphabetic_upper()),
            ClassTest::AlphabeticLower => quote!(is_alphabetic_lower()),
            ClassTest::User(class) => {
                self.uses.classes.insert(class);
                let test = &self.facts.classes[&class];
                quote!(consists_of(#test))
            }
        }
    }

    fn compare_numbers(&mut self, left: &Expr, relation: Relation, right: &Expr) -> Logic {
        if let (Expr::Literal(left), Expr::Literal(right)) = (left, right) {
            let value = |number: &cobol2rs_model::program::Number| {
                cobol_rt::Num::new(number.units, number.scale.into())
            };
            return Logic::Constant(holds(
                cobol_rt::Operand::compare(value(left), value(right)),
                relation,
            ));
        }
        let is_constant = matches!(left, Expr::Literal(_));
        let (left, right) = (self.number(left), self.number(right));
        // An `i64` compares only with its own kind, so it goes on the right.
        if is_constant
            || (matches!(left.ty, Type::Integer(_)) && !matches!(right.ty, Type::Integer(_)))
        {
            let right = if matches!(left.ty, Type::Integer(_)) {
                right
            } else {
                right.exact()
            };
            return Logic::Compare(right.tokens, relation.reversed(), left.tokens);
        }
        Logic::Compare(left.tokens, relation, right.tokens)
    }

    fn compare_texts(
        &mut self,
        left: &Text,
        relation: Relation,
        right: &Text,
        alphabet: Option<AlphabetId>,
    ) -> Logic {
        if (is_constant(left) && !is_constant(right))
            || (matches!(left, Text::Fill(_)) && matches!(right, Text::Literal(_)))
        {
            return self.compare_texts(right, relation.reversed(), left, alphabet);
        }
        let (subject, other) = (self.fixed_text(left), self.text(right));
        if let Some(alphabet) = alphabet {
            let (collation, subject, other) =
                (self.collation(alphabet), subject.source(), other.source());
            return Logic::Order(quote!(#collation.compare(#subject, #other)), relation);
        }
        Logic::Compare(
            if is_constant(left) {
                subject.chars()
            } else {
                subject.compared()
            },
            relation,
            other.compared(),
        )
    }

    /// The condition that a level 88 name stands for.
    pub(super) fn expansion(&self, name: ConditionNameId, variable: &Reference) -> Condition {
        match &self.program[name].values {
            ConditionValues::Numbers(values) => any_value(values, |relation, value| {
                Condition::Numbers(Expr::Item(variable.clone()), relation, value)
            }),
            ConditionValues::Texts {
                subject,
                values,
                alphabet,
            } => {
                let subject = if let Text::Digits(_) = subject {
                    Text::Digits(Box::new(Expr::Item(variable.clone())))
                } else {
                    Text::Item(variable.clone())
                };
                any_value(values, |relation, value| {
                    Condition::Texts(subject.clone(), relation, value, *alphabet)
                })
            }
        }
    }

    /// The value of `host` that a reference to one of its condition variables lies in.
    pub(super) fn host(&mut self, host: Host, variable: &Reference, write: bool) -> Option<Tokens> {
        match host {
            Host::Group(item) if variable.slice.is_none() => {
                let group = Reference {
                    item,
                    ..variable.clone()
                };
                Some(
                    if write {
                        self.target(&group)
                    } else {
                        self.source(&group)
                    }
                    .tokens,
                )
            }
            Host::Program(module) if module == self.module && variable.slice.is_none() => {
                Some(quote!(self))
            }
            _ => None,
        }
    }

    fn condition_name(&mut self, name: ConditionNameId, variable: &Reference) -> Logic {
        if let Some(predicate) = self.facts.layout.predicates.get(&name)
            && let Some(host) = self.host(predicate.host, variable, false)
        {
            let test = &predicate.test;
            return Logic::Atom(quote!(#host.#test()), true);
        }
        self.logic(&self.expansion(name, variable))
    }

    /// Adds the methods that test a variable's condition names.
    pub fn predicates(
        facts: &'a Facts<'a>,
        needs: &'a mut Needs,
        variable: ItemId,
        out: &mut Source,
    ) {
        if facts.program[variable].condition_names.is_empty() {
            return;
        }
        let mut this = Self::new(facts, needs, facts.program[variable].module);
        for &name in &facts.program[variable].condition_names {
            let Some(predicate) = facts.layout.predicates.get(&name) else {
                continue;
            };
            let condition = this.expansion(name, &this.whole(variable));
            let body = this.method_body(predicate.host, |this| {
                let logic = this.logic(&condition);
                this.push(Kind::ReturnValue(logic.tokens()));
            });
            out.comment(&facts.program[name].comments);
            let head = out.line().put("pub fn ").put(&predicate.test);
            head.put("(&self) -> bool").block(Body::Statements, &body);
            if this.needs.all_methods {
                [true, false]
                    .into_iter()
                    .for_each(|truth| _ = this.require_setter(name, truth));
            }
        }
    }
}

fn holds(order: std::cmp::Ordering, relation: Relation) -> bool {
    match relation {
        Relation::Equal => order.is_eq(),
        Relation::NotEqual => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::LessOrEqual => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::GreaterOrEqual => order.is_ge(),
    }
}
