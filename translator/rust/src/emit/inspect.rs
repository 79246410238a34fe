//! INSPECT and TRANSFORM, each in the simplest form that does what it says.

use cobol_rt::format::Encoding;
use cobol2rs_model::program::{
    Inspect, InspectAction, InspectBounds, InspectPattern, InspectPhrase, Kind, Reference, Text,
};

use super::Emitter;
use super::text::Chars;
use crate::literal;
use crate::names::ident;
use crate::tokens::{Tokens, quote};

const SMALL_LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
const CAPITALS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The phrase's word, as the runtime spells it, and its operand.
fn parts(pattern: &InspectPattern) -> (&'static str, Option<&Text>) {
    match pattern {
        InspectPattern::Characters => ("characters", None),
        InspectPattern::All(text) => ("all", Some(text)),
        InspectPattern::Leading(text) => ("leading", Some(text)),
        InspectPattern::First(text) => ("first", Some(text)),
        InspectPattern::Trailing(text) => ("trailing", Some(text)),
    }
}

fn constant(text: &Text) -> Option<&[u8]> {
    match text {
        Text::Literal(bytes) | Text::Fill(bytes) => Some(bytes),
        _ => None,
    }
}

fn single_byte(text: &Text) -> Option<u8> {
    constant(text)
        .filter(|bytes| bytes.len() == 1)
        .map(|bytes| bytes[0])
}

/// The characters of phrases that cannot take text from one another: each is ALL of a different one.
fn independent<T>(phrases: &[(InspectPhrase, T)]) -> Option<Vec<u8>> {
    let mut characters = Vec::new();
    for (InspectPhrase { pattern, bounds }, _) in phrases {
        let (InspectPattern::All(text), None, None) = (pattern, &bounds.after, &bounds.before)
        else {
            return None;
        };
        characters.push(single_byte(text).filter(|byte| !characters.contains(byte))?);
    }
    Some(characters)
}

/// The call that converts by two constants.
fn constant_conversion(from: &[u8], to: &[u8]) -> Tokens {
    match (from, to) {
        (SMALL_LETTERS, CAPITALS) => quote!(.make_uppercase()),
        (CAPITALS, SMALL_LETTERS) => quote!(.make_lowercase()),
        _ => {
            let (from, to) = (literal::text(from), literal::text(to));
            quote!(.translate(conversion!(#from, #to)))
        }
    }
}

impl Emitter<'_> {
    pub(super) fn inspect(&mut self, Inspect { subject, action }: &Inspect) {
        match (subject, action) {
            (_, InspectAction::Tally(phrases)) => self.tally(subject, phrases),
            (Text::Item(subject), InspectAction::Replace(phrases)) => {
                self.rewrite(subject, |this| this.replacing(phrases));
            }
            (Text::Item(subject), InspectAction::Convert { from, to, bounds }) => {
                self.rewrite(subject, |this| this.converting(from, to, bounds));
            }
            _ => unreachable!("only an item is inspected to change it"),
        }
    }

    fn has_zoned_sign(&self, item: &Reference) -> bool {
        item.slice.is_none()
            && matches!(self.program[item.item].kind,
                Kind::Numeric(format) if format.signed && matches!(format.encoding, Encoding::Zoned(_)))
    }

    fn inspected(&mut self, subject: &Text) -> Chars {
        match subject {
            Text::Item(item) if self.has_zoned_sign(item) => {
                let item = self.source(item).tokens;
                Chars::Owned(quote!(#item.unsigned_text()))
            }
            _ => self.fixed_text(subject),
        }
    }

    /// Calls the methods that `calls` gives on the subject, or on its digits if it has a sign.
    fn rewrite(&mut self, subject: &Reference, calls: impl FnOnce(&mut Self) -> Tokens) {
        if !self.has_zoned_sign(subject) {
            let (subject, calls) = (self.lent_target(subject).tokens, calls(self));
            return self.emit(quote!(#subject #calls;));
        }
        let (digits, number) = (self.variable("digits"), self.source(subject).tokens);
        self.emit(quote!(let mut #digits = #number.unsigned_text();));
        let calls = calls(self);
        self.emit(quote!(#digits #calls;));
        let number = self.target(subject).tokens;
        self.emit(quote!(#number.set_unsigned_text(#digits);));
    }

    /// The calls that narrow a text or a phrase, by methods whose names end in `suffix`.
    fn narrowed(&mut self, bounds: &InspectBounds, suffix: &str) -> Tokens {
        let mut calls = Tokens::default();
        for (word, delimiter) in [("after", &bounds.after), ("before", &bounds.before)] {
            if let Some(delimiter) = delimiter {
                let (method, delimiter) = (
                    ident(&format!("{word}{suffix}")),
                    self.fixed_text(delimiter).borrowed(),
                );
                calls.append(quote!(.#method(#delimiter)));
            }
        }
        calls
    }

    /// A phrase as a `cobol_rt::verbs::Inspect`.
    fn phrase(&mut self, phrase: &InspectPhrase) -> Tokens {
        let (word, pattern) = parts(&phrase.pattern);
        let (word, pattern) = (
            ident(word),
            pattern.map(|text| self.fixed_text(text).borrowed()),
        );
        let bounds = self.narrowed(&phrase.bounds, "");
        quote!(Inspect::#word(#pattern) #bounds)
    }

    fn tally(&mut self, subject: &Text, phrases: &[(InspectPhrase, Reference)]) {
        let is_steady = |counter: &Reference| {
            matches!(subject, Text::Item(item) if item.subscripts.is_empty() && item.slice.is_none()
                && self.program.area_of(item.item) != self.program.area_of(counter.item))
        };
        let is_separable =
            independent(phrases).is_some() && phrases.iter().all(|(_, counter)| is_steady(counter));
        if is_separable
            || matches!(phrases, [(phrase, _)] if !matches!(phrase.pattern, InspectPattern::First(_)))
        {
            return phrases
                .iter()
                .for_each(|(phrase, counter)| self.count(subject, phrase, counter));
        }
        let (counts, subject) = (self.variable("counts"), self.inspected(subject).receiver());
        let each: Vec<_> = phrases
            .iter()
            .map(|(phrase, _)| self.phrase(phrase))
            .collect();
        self.emit(quote!(let #counts = #subject.tally([#(#each),*]);));
        for (place, (_, counter)) in phrases.iter().enumerate() {
            let counter = self.target(counter).value();
            self.emit(quote!(#counter += #counts[#place];));
        }
    }

    fn count(&mut self, subject: &Text, phrase: &InspectPhrase, counter: &Reference) {
        let (counter, subject) = (self.target(counter).value(), self.inspected(subject));
        let bounds = self.narrowed(&phrase.bounds, "");
        let (subject, call) = match parts(&phrase.pattern) {
            (_, None) if bounds.is_empty() => (subject.chars(), quote!(length())),
            (_, None) => (subject.receiver(), quote!(length())),
            (word, Some(pattern)) => {
                let method = if word == "all" {
                    ident("count")
                } else {
                    ident(&format!("count_{word}"))
                };
                let pattern = self.fixed_text(pattern).source();
                (subject.receiver(), quote!(#method(#pattern)))
            }
        };
        self.emit(quote!(#counter += #subject #bounds.#call;));
    }

    fn replacing(&mut self, phrases: &[(InspectPhrase, Text)]) -> Tokens {
        if let [(phrase, by)] = phrases
            && let Some(calls) = self.one_replacement(phrase, by)
        {
            return calls;
        }
        let to: Option<Vec<u8>> = phrases.iter().map(|(_, by)| single_byte(by)).collect();
        if let (Some(from), Some(to)) = (independent(phrases), to) {
            return constant_conversion(&from, &to);
        }
        let each = phrases.iter().map(|(phrase, by)| {
            let (phrase, by) = (self.phrase(phrase), self.fixed_text(by).borrowed());
            quote!(#phrase.by(#by))
        });
        quote!(.replace_each([#(#each),*]))
    }

    fn one_replacement(&mut self, phrase: &InspectPhrase, by: &Text) -> Option<Tokens> {
        let call = match parts(&phrase.pattern) {
            (_, None) => {
                let fill = literal::fill(&[single_byte(by)?]);
                quote!(set_text(#fill))
            }
            (word, Some(pattern)) => {
                let (pattern, by) = (self.fixed_text(pattern).source(), self.text(by).source());
                let method = ident(&format!("replace_{word}"));
                quote!(#method(#pattern, #by))
            }
        };
        let bounds = self.narrowed(&phrase.bounds, "_mut");
        Some(quote!(#bounds.#call))
    }

    fn converting(&mut self, from: &Text, to: &Text, bounds: &InspectBounds) -> Tokens {
        let mut calls = self.narrowed(bounds, "_mut");
        calls.append(match (constant(from), constant(to)) {
            (Some(old), Some(new)) if old.len() == new.len() || new.len() == 1 => {
                constant_conversion(old, new)
            }
            _ => {
                let (from, to) = (self.fixed_text(from).source(), self.text(to).source());
                quote!(.convert(#from, #to))
            }
        });
        calls
    }
}
