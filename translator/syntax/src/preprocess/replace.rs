//! The REPLACE statement, and the matching that it shares with COPY's REPLACING phrase.

use foldhash::HashMap;

use super::Preprocessor;
use super::word::{Word, WordKind};
use crate::lexer::{Keyword, Symbol};
use crate::{Diagnostic, Span, limits};

/// The operands of one statement.
#[derive(Default)]
pub(super) struct Replacements {
    rules: Vec<Rule>,
    /// The rules for whole words, by their first word.
    by_first_word: HashMap<Symbol, Vec<usize>>,
    /// The rules for parts of words.
    partial: Vec<usize>,
}

struct Rule {
    /// LEADING or TRAILING.
    part: Option<Keyword>,
    /// In upper case, but for literals; never empty.
    pattern: Vec<Symbol>,
    by: Vec<Word>,
}

impl Preprocessor<'_> {
    /// Parses `operand BY operand ...`.
    pub(super) fn replacements(
        &self,
        mut words: &[Word],
        verb: Span,
    ) -> Result<Replacements, Box<Diagnostic>> {
        let mut all = Replacements::default();
        loop {
            let span = words.first().map_or(verb, |word| word.span);
            let malformed = || Diagnostic::error(span, "expected `==text== BY ==text==`");
            let part = self.take_keyword(&mut words, &[Keyword::Leading, Keyword::Trailing]);
            let pattern = self
                .operand(&mut words)
                .filter(|pattern| !pattern.is_empty())
                .ok_or_else(malformed)?;
            self.take_keyword(&mut words, &[Keyword::By])
                .ok_or_else(malformed)?;
            let by = self.operand(&mut words).ok_or_else(malformed)?;
            if part.is_some() && (pattern.len() > 1 || by.len() > 1) {
                return Err(Diagnostic::error(
                    span,
                    "LEADING and TRAILING take one word on each side",
                )
                .into());
            }
            let pattern: Vec<Symbol> = pattern
                .iter()
                .map(|word| self.symbols.upper(word.text))
                .collect();
            match part {
                Some(_) => all.partial.push(all.rules.len()),
                None => all
                    .by_first_word
                    .entry(pattern[0])
                    .or_default()
                    .push(all.rules.len()),
            }
            all.rules.push(Rule {
                part,
                pattern,
                by: by.to_vec(),
            });
            if words.is_empty() {
                return Ok(all);
            }
        }
    }

    pub(super) fn take_keyword(&self, words: &mut &[Word], choices: &[Keyword]) -> Option<Keyword> {
        let keyword = words
            .first()?
            .keyword(self.symbols)
            .filter(|keyword| choices.contains(keyword))?;
        *words = &words[1..];
        Some(keyword)
    }

    /// Pseudo-text, a literal, or a name with its qualifiers and subscripts.
    fn operand<'w>(&self, words: &mut &'w [Word]) -> Option<&'w [Word]> {
        if words.first()?.kind == WordKind::PseudoText {
            let length = words[1..]
                .iter()
                .position(|word| word.kind == WordKind::PseudoText)?;
            return Some(&words.split_off(..length + 2)?[1..=length]);
        }
        let (mut length, mut depth) = (1, 0_usize);
        while let Some(word) = words.get(length) {
            if word.is("(", self.symbols) {
                depth += 1;
            } else if word.is(")", self.symbols) {
                depth = depth.saturating_sub(1);
            } else if matches!(word.keyword(self.symbols), Some(Keyword::Of | Keyword::In)) {
                length += 1;
            } else if depth == 0 && !word.place.glued {
                break;
            }
            length += 1;
        }
        words.split_off(..length)
    }

    /// Carries out the REPLACE statements among `words`.
    pub(super) fn replace_statements(&mut self, words: Vec<Word>) -> Vec<Word> {
        let mut output = Vec::new();
        let mut active: Vec<Replacements> = Vec::new();
        let mut rest = &words[..];
        while let Some(start) = (0..rest.len()).find(|&at| self.starts_replace(&rest[at..])) {
            self.replace(
                &rest[..start],
                &active.iter().rev().collect::<Vec<_>>(),
                &mut output,
            );
            let verb = rest[start].span;
            let mut in_pseudo_text = false;
            let statement = rest[start + 1..].iter().take_while(|word| {
                in_pseudo_text ^= word.kind == WordKind::PseudoText;
                in_pseudo_text || word.kind != WordKind::Period
            });
            let mut statement: Vec<Word> = statement.copied().collect();
            rest = rest.get(start + statement.len() + 2..).unwrap_or_default();
            statement.retain(|word| word.kind != WordKind::Comment);
            let mut operands = &statement[..];
            match self.take_keyword(&mut operands, &[Keyword::Also, Keyword::Last]) {
                Some(Keyword::Also) => {}
                Some(_) => drop(active.pop()),
                None => active.clear(),
            }
            if self.take_keyword(&mut operands, &[Keyword::Off]).is_none() {
                match self.replacements(operands, verb) {
                    Ok(replacements) => active.push(replacements),
                    Err(error) => self.findings.report(*error),
                }
            }
            self.compare(active.len(), verb);
            if self.findings.is_stopped() {
                return output;
            }
        }
        if rest.len() == words.len() {
            return words;
        }
        self.replace(rest, &active.iter().rev().collect::<Vec<_>>(), &mut output);
        output
    }

    fn starts_replace(&self, words: &[Word]) -> bool {
        let is_operand = |word: &Word| {
            word.kind == WordKind::PseudoText
                || matches!(
                    word.keyword(self.symbols),
                    Some(
                        Keyword::Off
                            | Keyword::Also
                            | Keyword::Last
                            | Keyword::Leading
                            | Keyword::Trailing
                    )
                )
        };
        words[0].keyword(self.symbols) == Some(Keyword::Replace)
            && words[1..]
                .iter()
                .find(|word| word.kind != WordKind::Comment)
                .is_some_and(is_operand)
    }

    /// Adds `words` to `output`, with replacements made. Earlier sets and rules win.
    pub(super) fn replace(
        &mut self,
        mut words: &[Word],
        sets: &[&Replacements],
        output: &mut Vec<Word>,
    ) {
        // After a word that had a space before it is deleted, the next must not stick to the last.
        let mut may_stick = true;
        while let Some(&(mut first)) = words.first().filter(|_| !self.findings.is_stopped()) {
            first.place.glued &= std::mem::replace(&mut may_stick, true);
            let found = sets.iter().find_map(|set| self.first_match(words, set));
            let Some((rule, length)) = found else {
                output.push(first);
                words = &words[1..];
                continue;
            };
            let (matched, rest) = words.split_at(length);
            words = rest;
            output.extend(matched.iter().filter(|word| word.kind == WordKind::Comment));
            let span = first.span.to(matched[length - 1].span);
            let start = output.len();
            match rule.part {
                Some(part) => output.extend(self.replace_part(first, part, rule)),
                None => output.extend(rule.by.iter().map(|word| Word { span, ..*word })),
            }
            for word in &mut output[start..] {
                word.place.on_debugging_line |= first.place.on_debugging_line;
                word.place.in_area_a = false;
            }
            match output.get_mut(start) {
                Some(word) => word.place = first.place,
                None => may_stick = first.place.glued,
            }
            let bytes = output[start..]
                .iter()
                .map(|word| self.symbols.bytes(word.text).len())
                .sum();
            self.spend((output.len() - start).saturating_sub(length), bytes, span);
        }
    }

    /// The first rule that matches the start of `words`, and how many words it takes.
    fn first_match<'r>(
        &mut self,
        words: &[Word],
        set: &'r Replacements,
    ) -> Option<(&'r Rule, usize)> {
        let first = words[0];
        let upper = self.symbols.upper(first.text);
        let mut steps = 1 + set.partial.len();
        let whole = set
            .by_first_word
            .get(&upper)
            .into_iter()
            .flatten()
            .find_map(|&index| {
                let mut code = words
                    .iter()
                    .enumerate()
                    .inspect(|_| steps += 1)
                    .filter(|(_, word)| word.kind != WordKind::Comment);
                let mut length = 0;
                for &wanted in &set.rules[index].pattern {
                    length = 1 + code
                        .next()
                        .filter(|(_, word)| self.symbols.upper(word.text) == wanted)?
                        .0;
                }
                Some((index, length))
            });
        let partial = set.partial.iter().find(|&&index| {
            let rule = &set.rules[index];
            let (text, part) = (
                self.symbols.bytes(upper),
                self.symbols.bytes(rule.pattern[0]),
            );
            first.kind == WordKind::Plain
                && if rule.part == Some(Keyword::Leading) {
                    text.starts_with(part)
                } else {
                    text.ends_with(part)
                }
        });
        let found = whole
            .into_iter()
            .chain(partial.map(|&index| (index, 1)))
            .min();
        self.compare(steps, first.span);
        found
            .filter(|_| first.kind != WordKind::Comment)
            .map(|(index, length)| (&set.rules[index], length))
    }

    fn replace_part(&mut self, word: Word, part: Keyword, rule: &Rule) -> Option<Word> {
        let text = self.symbols.bytes(word.text);
        let old = self.symbols.bytes(rule.pattern[0]).len();
        let new = rule
            .by
            .first()
            .map_or(&[][..], |by| by.contents(self.symbols));
        let text = if part == Keyword::Leading {
            [new, &text[old..]]
        } else {
            [&text[..text.len() - old], new]
        }
        .concat();
        (!text.is_empty()).then(|| Word {
            text: self.symbols.intern(&text),
            ..word
        })
    }

    fn compare(&mut self, steps: usize, span: Span) {
        self.used.comparisons += steps;
        if self.used.comparisons > limits::COMPARISONS {
            self.findings.past_limit(
                span,
                limits::COMPARISONS,
                "comparisons of words for REPLACE and REPLACING",
            );
        }
    }
}
