//! Conditions, as branches.

use cobol2rs_model::program::{
    Address, AlphabetId, ClassTest, Condition, ConditionValues, Expr, Reference, Relation, Storage,
    Text,
};

use super::Lowering;
use super::code::opposite;
use super::number::{SMALL, usage};
use super::operand::constant;
use super::pool::{self, directives};
use crate::Setting;

/// The branch that a relation takes on the flags of a signed difference.
fn branch_for(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "BEQ",
        Relation::NotEqual => "BNE",
        Relation::Less => "BLT",
        Relation::LessOrEqual => "BLE",
        Relation::Greater => "BGT",
        Relation::GreaterOrEqual => "BGE",
    }
}

/// The test of a value against one value or range of a condition name.
fn within<T>((low, high): &(T, Option<T>), test: impl Fn(Relation, &T) -> Condition) -> Condition {
    match high {
        None => test(Relation::Equal, low),
        Some(high) => Condition::And(vec![
            test(Relation::GreaterOrEqual, low),
            test(Relation::LessOrEqual, high),
        ]),
    }
}

impl Lowering<'_> {
    /// Branches to `target` if the condition's truth is `wanted`, and else falls through.
    pub(super) fn branch(&mut self, condition: &Condition, wanted: bool, target: &str) {
        self.taken = Default::default();
        let if_true = match condition {
            Condition::Constant(truth) => {
                return if *truth == wanted {
                    self.code.jump(target)
                };
            }
            Condition::Called => {
                return self.branch(
                    &Condition::Constant(self.module() != self.main),
                    wanted,
                    target,
                );
            }
            Condition::Not(inner) => return self.branch(inner, !wanted, target),
            Condition::And(parts) => return self.chain(parts, false, wanted, target),
            Condition::Or(parts) => return self.chain(parts, true, wanted, target),
            Condition::Name(name, variable) => {
                return self.branch(
                    &Self::expand(&self.program[*name].values, variable),
                    wanted,
                    target,
                );
            }
            Condition::Numbers(left, relation, right) => self.test_numbers(left, *relation, right),
            Condition::Texts(left, relation, right, alphabet) => {
                self.test_texts(left, *relation, right, *alphabet)
            }
            Condition::SameAddress(Address::Of(item), Address::Null)
            | Condition::SameAddress(Address::Null, Address::Of(item))
                if self.program[item.item].storage == Storage::Linkage =>
            {
                let pointer = self.pointer(item.item);
                emit!(self, "LDX {pointer}");
                "BEQ"
            }
            Condition::SameAddress(..) => return self.refuse("a pointer"),
            Condition::ValidNumber(item) => {
                let item = self.locate(item);
                if usage(item.shape) == "Binary" {
                    return self.branch(&Condition::Constant(true), wanted, target);
                }
                self.get(&item);
                emit!(self, "JSR ValidDigits");
                "BEQ"
            }
            Condition::Class(text, class) => self.test_class(text, *class),
            Condition::Switch(number) => {
                let switch = self.switch(*number);
                emit!(self, "LDAA {switch}");
                "BNE"
            }
            Condition::Debugging => {
                let given = self.setting(Setting::Debugging, 1);
                emit!(self, "LDAA {given}");
                "BNE"
            }
        };
        self.code
            .branch(if wanted { if_true } else { opposite(if_true) }, target);
    }

    /// An AND or an OR: one part whose truth is `deciding` decides the whole.
    fn chain(&mut self, parts: &[Condition], deciding: bool, wanted: bool, target: &str) {
        let Some((last, earlier)) = parts.split_last() else {
            return self.branch(&Condition::Constant(!deciding), wanted, target);
        };
        let past = self.code.fresh();
        for part in earlier {
            self.branch(
                part,
                deciding,
                if deciding == wanted { target } else { &past },
            );
        }
        self.branch(last, wanted, target);
        self.code.land(&past);
    }

    fn expand(values: &ConditionValues, variable: &Reference) -> Condition {
        Condition::Or(match values {
            ConditionValues::Numbers(values) => {
                let test = |relation, value: &Expr| {
                    Condition::Numbers(Expr::Item(variable.clone()), relation, value.clone())
                };
                values.iter().map(|value| within(value, test)).collect()
            }
            ConditionValues::Texts {
                subject,
                values,
                alphabet,
            } => {
                let subject = match subject {
                    Text::Item(item) => Text::Item(Reference {
                        subscripts: variable.subscripts.clone(),
                        ..item.clone()
                    }),
                    _ => Text::Digits(Box::new(Expr::Item(variable.clone()))),
                };
                let test = |relation, value: &Text| {
                    Condition::Texts(subject.clone(), relation, value.clone(), *alphabet)
                };
                values.iter().map(|value| within(value, test)).collect()
            }
        })
    }

    /// Sets the flags, and gives the branch that is taken if the relation holds.
    fn test_numbers(&mut self, left: &Expr, relation: Relation, right: &Expr) -> &'static str {
        let Some(value) =
            constant(right).filter(|value| value.abs() < SMALL && self.is_integer(left))
        else {
            self.compare_numbers(left, right);
            return branch_for(relation);
        };
        // After a subtraction of words only the sign is at hand, so `x <= n` becomes `x < n + 1`.
        let (value, relation) = match relation {
            Relation::LessOrEqual => (value + 1, Relation::Less),
            Relation::Greater => (value + 1, Relation::GreaterOrEqual),
            _ => (value, relation),
        };
        let [high, low] = (value as i16).to_be_bytes();
        self.integer(left);
        emit!(self, "SUBB #{low}", "SBCA #{high}");
        if matches!(relation, Relation::Equal | Relation::NotEqual) {
            emit!(self, "BNE *+3", "TSTB");
        }
        branch_for(relation)
    }

    fn test_texts(
        &mut self,
        left: &Text,
        relation: Relation,
        right: &Text,
        alphabet: Option<AlphabetId>,
    ) -> &'static str {
        if let (
            Text::Item(item),
            Text::Literal(bytes) | Text::Fill(bytes),
            Relation::Equal | Relation::NotEqual,
            None,
        ) = (left, right, relation, alphabet)
            && let ([byte], 1, true) = (
                &bytes[..],
                self.program[item.item].size,
                self.is_fixed(item),
            )
        {
            let address = self.fixed_address(item);
            emit!(self, "LDAA {address}", "CMPA #${byte:02X}");
        } else {
            self.compare_texts(left, right, alphabet);
        }
        branch_for(relation)
    }

    /// Compares two texts, leaving the flags of their order.
    pub(super) fn compare_texts(
        &mut self,
        left: &Text,
        right: &Text,
        alphabet: Option<AlphabetId>,
    ) {
        if matches!(left, Text::Fill(_)) && !matches!(right, Text::Fill(_)) {
            self.compare_texts(right, left, alphabet);
            return emit!(self, "NEGA");
        }
        let left = self.text(left, 0);
        let right = match right {
            Text::Fill(pattern) if pattern.len() == 1 && alphabet.is_none() => {
                let byte = pattern[0];
                emit!(self, "LDAA #${byte:02X}");
                return self.call("CompareAll", &left);
            }
            Text::Fill(_) => {
                let repeated = self.text(right, left.size);
                self.as_long_as(repeated, &left)
            }
            _ => self.text(right, 0),
        };
        if let Some(alphabet) = alphabet {
            let weights = self.pool.constant(
                "order",
                &self.program[alphabet].name,
                directives(&self.program[alphabet].weights[..]),
            );
            emit!(self, "LDX #{weights}", "STX Weights");
        }
        self.call("Source", &left);
        self.call(
            if alphabet.is_some() {
                "Collate"
            } else {
                "Compare"
            },
            &right,
        );
    }

    fn test_class(&mut self, text: &Text, class: ClassTest) -> &'static str {
        let (space, upper, lower) = ((b' ', b' '), (b'A', b'Z'), (b'a', b'z'));
        let ranges = match class {
            ClassTest::Numeric => vec![(b'0', b'9')],
            ClassTest::Alphabetic => vec![space, upper, lower],
            ClassTest::AlphabeticUpper => vec![space, upper],
            ClassTest::AlphabeticLower => vec![space, lower],
            ClassTest::User(class) => self.program[class].ranges.clone(),
        };
        if ranges.len() > 255 {
            self.refuse("a CLASS of more than 255 parts");
        }
        let bytes: Vec<u8> = ranges.iter().flat_map(|&(low, high)| [low, high]).collect();
        let class = self.pool.constant(
            "class",
            "",
            pool::bytes(&ranges.len().to_string()) + &directives(&bytes),
        );
        let text = self.text(text, 0);
        self.call("Source", &text);
        emit!(self, "LDX #{class}", "JSR InClass");
        "BEQ"
    }
}
