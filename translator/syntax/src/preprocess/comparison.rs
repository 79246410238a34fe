//! The conditions of `>>IF` and `$IF`.

use std::cmp::Ordering;

use super::Preprocessor;
use super::word::{Word, WordKind};

/// What GnuCOBOL's `name IS SET` finds set on a 64-bit, little-endian machine.
const SET_FLAGS: [&str; 5] = ["P64", "LITTLE-ENDIAN", "GNUCOBOL", "GCCOMP", "TRUNC"];

impl Preprocessor<'_> {
    /// Whether the condition is true; `None` if it is malformed.
    pub(super) fn holds(&self, condition: &[Word]) -> Option<bool> {
        let is = |word: &Word, text| word.is(text, self.symbols);
        let mut words: Vec<Word> = condition.to_vec();
        words.retain(|word| {
            word.kind != WordKind::Period
                && !["IS", "THAN", "TO"].iter().any(|noise| is(word, noise))
        });
        // The OR of `GREATER OR EQUAL` joins no conditions.
        words.dedup_by(|word, before| {
            is(word, "OR") && (is(before, "GREATER") || is(before, "LESS"))
        });
        let mut any = false;
        for alternative in words.split(|word| is(word, "OR")) {
            let mut all = true;
            for simple in alternative.split(|word| is(word, "AND")) {
                all &= self.simple_holds(simple)?;
            }
            any |= all;
        }
        Some(any)
    }

    fn simple_holds(&self, words: &[Word]) -> Option<bool> {
        let is = |word: &Word, text| word.is(text, self.symbols);
        let (nots, words): (Vec<Word>, Vec<Word>) = words.iter().partition(|word| is(word, "NOT"));
        let holds = match &words[..] {
            [name, test] if is(test, "DEFINED") => self.value_of(*name).is_some(),
            [name, test] if is(test, "SET") => {
                SET_FLAGS.iter().any(|flag| is(name, flag))
                    || self.set_options.contains(&self.symbols.upper(name.text))
            }
            [left, operator @ .., right] if !operator.is_empty() => {
                let accepted = operator.iter().map(|word| {
                    match self.symbols.bytes(self.symbols.upper(word.text)) {
                        b"<" | b"LESS" => Some(Ordering::Less),
                        b"=" | b"==" | b"EQUAL" | b"EQUALS" => Some(Ordering::Equal),
                        b">" | b"GREATER" => Some(Ordering::Greater),
                        _ => None,
                    }
                });
                let accepted: Vec<Ordering> = accepted.collect::<Option<_>>()?;
                self.order(*left, *right)
                    .is_some_and(|order| accepted.contains(&order))
            }
            _ => return None,
        };
        Some(holds != (nots.len() % 2 == 1))
    }

    /// A literal itself, or the value of a name that is defined.
    pub(super) fn value_of(&self, word: Word) -> Option<Word> {
        if word.kind == WordKind::Literal || self.number(word).is_some() {
            return Some(word);
        }
        self.variables.get(&self.symbols.upper(word.text)).copied()
    }

    fn number(&self, word: Word) -> Option<f64> {
        let text = str::from_utf8(self.symbols.bytes(word.text)).ok()?;
        text.parse().ok().filter(|number: &f64| number.is_finite())
    }

    fn order(&self, left: Word, right: Word) -> Option<Ordering> {
        let (left, right) = (self.value_of(left)?, self.value_of(right)?);
        match (self.number(left), self.number(right)) {
            (Some(left), Some(right)) => left.partial_cmp(&right),
            _ => Some(
                left.contents(self.symbols)
                    .cmp(right.contents(self.symbols)),
            ),
        }
    }
}
