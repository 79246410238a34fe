//! Compiler directives: `>>` and `$` lines, and IBM's CBL and PROCESS lines.

use super::Preprocessor;
use super::reader::Reader;
use super::word::{Place, Word, WordKind, split_words};
use crate::ast::{Name, Setting};
use crate::lexer::Keyword;
use crate::source::{Layout, Scan};
use crate::source_map::readable;
use crate::{Diagnostic, Format, Span, limits};

/// An open `>>IF`.
pub(super) struct Conditional {
    pub(super) span: Span,
    state: Branch,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    /// No branch has been taken yet.
    Waiting,
    Taken,
    /// A branch has been taken, or the whole lies in text that is skipped.
    Done,
}

impl Conditional {
    pub(super) fn is_active(&self) -> bool {
        self.state == Branch::Taken
    }
}

impl Preprocessor<'_> {
    /// Carries out a line that starts with `>>` or `$`.
    pub(super) fn directive(&mut self, text: &[u8], span: Span, reader: &mut Reader) {
        let words = self.directive_words(text.strip_prefix(b">>").unwrap_or(&text[1..]), span);
        let Some((verb, operands)) = words.split_first() else {
            return;
        };
        let verb = self.symbols.text(self.symbols.upper(verb.text));
        let is_active = reader
            .conditionals
            .last()
            .is_none_or(Conditional::is_active);
        match verb.as_str() {
            "IF" => {
                let state = if is_active {
                    self.branch(operands, span)
                } else {
                    Branch::Done
                };
                reader.conditionals.push(Conditional { span, state });
            }
            "ELSE" | "ELIF" | "ELSE-IF" | "END" | "END-IF" => {
                let Some(open) = reader.conditionals.pop() else {
                    return self
                        .findings
                        .error(span, format!("this {verb} directive has no IF"));
                };
                let state = match (verb.as_str(), open.state) {
                    ("END" | "END-IF", _) => return,
                    ("ELSE", Branch::Waiting) => Branch::Taken,
                    (_, Branch::Waiting) => self.branch(operands, span),
                    _ => Branch::Done,
                };
                reader.conditionals.push(Conditional { state, ..open });
            }
            _ if !is_active => {}
            "SOURCE" => {
                let name = operands.iter().rfind(|word| word.kind != WordKind::Period);
                let name = name.map(|word| readable(word.contents(self.symbols)));
                self.set_format(&name.unwrap_or_default(), span, reader);
            }
            "DEFINE" => self.define(operands, span),
            "SET" => self.set(operands, span, Some(reader)),
            "EVALUATE" => self
                .findings
                .report(Diagnostic::unsupported(span, "the >>EVALUATE directive")),
            "WHEN" | "END-EVALUATE" | "PAGE" | "LISTING" | "DISPLAY" | "REGION" | "END-REGION"
            | "CALL-CONVENTION" => {}
            _ => self
                .findings
                .warning(span, format!("the {verb} directive is ignored")),
        }
    }

    pub(super) fn option_line(&mut self, text: &[u8], span: Span) {
        let words = self.directive_words(text, span);
        self.set(&words, span, None);
    }

    fn directive_words(&mut self, text: &[u8], span: Span) -> Vec<Word> {
        let text = &text[..Scan::of(text, None).comment.unwrap_or(text.len())];
        if text.len() > limits::DIRECTIVE_BYTES {
            self.findings
                .past_limit(span, limits::DIRECTIVE_BYTES, "bytes in a directive");
            return Vec::new();
        }
        let mut words = Vec::new();
        split_words(
            text,
            Place::default(),
            self.symbols,
            |_, _| span,
            |word| words.push(word),
        );
        self.spend(words.len(), 0, span);
        words
    }

    fn branch(&mut self, condition: &[Word], span: Span) -> Branch {
        let holds = self.holds(condition).unwrap_or_else(|| {
            let error = Diagnostic::error(span, "cannot read this directive's condition");
            self.findings.report(
                error.with_hint("write `name IS [NOT] DEFINED`, or compare a name with a literal"),
            );
            false
        });
        if holds {
            Branch::Taken
        } else {
            Branch::Waiting
        }
    }

    fn set_format(&mut self, name: &str, span: Span, reader: &mut Reader) {
        let wide = name.eq_ignore_ascii_case("VARIABLE");
        match if wide {
            Ok(Format::Fixed)
        } else {
            name.parse()
        } {
            Ok(format) if format != Format::Auto => reader.layout = Layout { format, wide },
            _ => self.findings.error(
                span,
                "the source format must be FIXED, FREE, VARIABLE or TERMINAL",
            ),
        }
    }

    /// `>>DEFINE [CONSTANT] name [AS] {literal | OFF | PARAMETER} [OVERRIDE]`
    fn define(&mut self, mut words: &[Word], span: Span) {
        let is_constant = self
            .take_keyword(&mut words, &[Keyword::Constant])
            .is_some();
        let name = words
            .split_off_first()
            .map(|name| self.symbols.upper(name.text));
        self.take_keyword(&mut words, &[Keyword::As]);
        let (Some(name), Some(&value)) = (name, words.first()) else {
            return self
                .findings
                .error(span, "expected `>>DEFINE name AS value`");
        };
        if value.is("OFF", self.symbols) {
            self.variables.remove(&name);
            self.constants.remove(&name);
            return;
        }
        if !value.is("PARAMETER", self.symbols) {
            self.variables
                .insert(name, self.value_of(value).unwrap_or(value));
        }
        if let Some(&value) = self.variables.get(&name).filter(|_| is_constant) {
            self.constants.insert(name, value);
        }
    }

    /// Options, each `NAME`, `NAME(value)` or `NAME"value"`.
    fn set(&mut self, mut words: &[Word], span: Span, mut reader: Option<&mut Reader>) {
        while let Some(word) = words.split_off_first() {
            if word.kind != WordKind::Plain {
                continue;
            }
            let name = self.symbols.text(self.symbols.upper(word.text));
            if let ("CONSTANT", [constant, rest @ ..]) = (name.as_str(), words) {
                words = rest;
                if let Some(&value) = self
                    .option_value(&mut words)
                    .or_else(|| words.split_off(..1))
                    .and_then(<[Word]>::first)
                {
                    let constant = self.symbols.upper(constant.text);
                    self.variables.insert(constant, value);
                    self.constants.insert(constant, value);
                }
                continue;
            }
            let value = self.option_value(&mut words);
            let value: Option<String> = value.map(|value| {
                value
                    .iter()
                    .map(|word| readable(word.contents(self.symbols)))
                    .collect()
            });
            if let ("SOURCEFORMAT" | "SOURCE-FORMAT", Some(format), Some(reader)) =
                (name.as_str(), &value, &mut reader)
            {
                self.set_format(format, span, reader);
            } else {
                self.set_options.insert(self.symbols.upper(word.text));
                self.output.settings.push(Setting {
                    name: Name { text: name, span },
                    value,
                });
            }
        }
    }

    fn option_value<'w>(&self, words: &mut &'w [Word]) -> Option<&'w [Word]> {
        if words.first()?.kind == WordKind::Literal {
            return words.split_off(..1);
        }
        let mut depth = 0;
        let close = words.iter().position(|word| {
            depth += i32::from(word.is("(", self.symbols)) - i32::from(word.is(")", self.symbols));
            depth <= 0
        });
        let close = close.unwrap_or(words.len() - 1);
        if close == 0 {
            None
        } else {
            Some(&words.split_off(..=close)?[1..close])
        }
    }

    /// A value from the command line, as a number if it is one and as a literal otherwise.
    pub(super) fn given_value(&mut self, value: &str) -> Word {
        let (kind, text) = match value.parse::<i128>() {
            Ok(_) => (WordKind::Plain, self.symbols.intern(value.as_bytes())),
            Err(_) => (
                WordKind::Literal,
                self.symbols.intern_exact(format!("\"{value}").as_bytes()),
            ),
        };
        Word {
            kind,
            text,
            span: Span::default(),
            place: Place::default(),
        }
    }

    /// Lets directives test a constant, if the sentence that ends here defines one.
    pub(super) fn note_constant(&mut self, words: &[Word]) {
        let is = |word: &Word, text| word.is(text, self.symbols);
        let [rest @ .., value] = words else { return };
        let rest = match rest {
            [rest @ .., noise] if is(noise, "IS") || is(noise, "AS") => rest,
            _ => rest,
        };
        if let [.., level, name, clause] = rest
            && (is(level, "78") || is(clause, "CONSTANT"))
            && let Some(value) = self.value_of(*value)
        {
            self.variables.insert(self.symbols.upper(name.text), value);
        }
    }

    /// Puts the value of a directive's constant for its name, also after `CONSTANT FROM`.
    pub(super) fn substitute_constant(&mut self, word: &mut Word, before: &mut [Word]) {
        if word.kind != WordKind::Plain || self.variables.is_empty() {
            return;
        }
        let name = self.symbols.upper(word.text);
        let mut value = self.constants.get(&name).copied();
        if let [.., constant, from] = before
            && constant.is("CONSTANT", self.symbols)
            && from.is("FROM", self.symbols)
            && let Some(&variable) = self.variables.get(&name)
        {
            from.text = self.symbols.intern(b"AS");
            value = Some(variable);
        }
        if let Some(value) = value {
            (word.kind, word.text) = (value.kind, value.text);
            self.spend(0, self.symbols.bytes(value.text).len(), word.span);
        }
    }
}
