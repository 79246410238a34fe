//! STRING, UNSTRING and INSPECT, with INSPECT's forerunners EXAMINE and TRANSFORM.

use cobol2rs_syntax::ast::{self, ExamineScope, ExprKind};

use crate::lower::Lowerer;
use crate::lower::constant::MAX_LITERAL;
use crate::lower::operand::Operand;
use crate::lower::reference::Category;
use crate::program::*;

impl Lowerer<'_> {
    /// An operand's bytes; a figurative constant is one character.
    pub(in crate::lower) fn single(&mut self, expr: &ast::Expr) -> Option<Text> {
        let operand = self.operand(expr)?;
        self.single_text(operand, expr.span)
    }

    /// A receiver of characters.
    pub(super) fn text_receiver(&mut self, written: &ast::Reference) -> Option<Reference> {
        let field = self.receiver(written)?;
        match field.category {
            Category::Index | Category::Pointer => {
                self.wrong_category(&field, "an item that can take characters", None)
            }
            _ => Some(field.reference),
        }
    }

    pub(super) fn string(
        &mut self,
        string: &ast::StringStatement,
        statement: &ast::Statement,
    ) -> Option<()> {
        let sources = self.each(&string.sources, |this, source| {
            let (value, delimiter) = (
                this.single(&source.value),
                this.optional(&source.delimiter, Self::single),
            );
            value.zip(delimiter)
        });
        let (into, pointer) = (
            self.text_receiver(&string.into),
            self.optional(&string.pointer, Self::integer_receiver),
        );
        let overflow = self.handlers(statement, ast::Event::Overflow);
        self.emit(StatementKind::String(Box::new(StringStatement {
            sources: sources?,
            into: into?,
            pointer: pointer?,
            overflow,
        })));
        Some(())
    }

    pub(super) fn unstring(
        &mut self,
        unstring: &ast::Unstring,
        statement: &ast::Statement,
    ) -> Option<()> {
        let source = self.single(&unstring.source);
        let delimiters = self.each(&unstring.delimiters, |this, it| {
            Some(Delimiter {
                text: this.single(&it.value)?,
                all: it.all,
            })
        });
        let receivers = self.each(&unstring.into, |this, target| {
            let to = this.text_receiver(&target.item);
            let delimiter = this.optional(&target.delimiter, Self::text_receiver);
            let count = this.optional(&target.count, Self::integer_receiver);
            Some(UnstringReceiver {
                to: to?,
                delimiter: delimiter?,
                count: count?,
            })
        });
        let [pointer, tallying] = [&unstring.pointer, &unstring.tallying]
            .map(|it| self.optional(it, Self::integer_receiver));
        let overflow = self.handlers(statement, ast::Event::Overflow);
        let unstring = Unstring {
            source: source?,
            delimiters: delimiters?,
            receivers: receivers?,
            pointer: pointer?,
            tallying: tallying?,
            overflow,
        };
        self.emit(StatementKind::Unstring(Box::new(unstring)));
        Some(())
    }

    pub(super) fn inspect(&mut self, inspect: &ast::Inspect) -> Option<()> {
        let subject = match &inspect.subject.kind {
            _ if inspect.replacing.is_empty() && inspect.converting.is_none() => {
                self.single(&inspect.subject)
            }
            ExprKind::Reference(written) => self.changed_subject(written),
            _ => self.fail(
                inspect.subject.span,
                "only a data item can be changed by INSPECT",
            ),
        };
        let tallies = self.each(&inspect.tallying, |this, tally| {
            let (phrase, counter) = (
                this.phrase(&tally.pattern, &tally.bounds),
                this.numeric_receiver(&tally.counter),
            );
            phrase.zip(counter)
        });
        let replacements = self.each(&inspect.replacing, |this, replacement| {
            let phrase = this.phrase(&replacement.pattern, &replacement.bounds)?;
            let by = match &phrase.pattern {
                InspectPattern::Characters => {
                    this.replacement(&Text::Literal(vec![b' ']), &replacement.by)
                }
                InspectPattern::All(text)
                | InspectPattern::Leading(text)
                | InspectPattern::First(text)
                | InspectPattern::Trailing(text) => this.replacement(text, &replacement.by),
            };
            Some((phrase, by?))
        });
        let conversion = self.optional(&inspect.converting, |this, it| {
            this.conversion(&it.from, &it.to, &it.bounds)
        });
        let (subject, tallies, replacements) = (subject?, tallies?, replacements?);
        let tally = (!tallies.is_empty()).then_some(InspectAction::Tally(tallies));
        let replace = (!replacements.is_empty()).then_some(InspectAction::Replace(replacements));
        for action in [tally, replace, conversion?].into_iter().flatten() {
            self.emit_inspect(subject.clone(), action);
        }
        Some(())
    }

    /// An item that is changed in place, so at its current length.
    fn changed_subject(&mut self, written: &ast::Reference) -> Option<Text> {
        self.text_receiver(written)?;
        Some(Text::Item(self.field(written)?.reference))
    }

    fn emit_inspect(&mut self, subject: Text, action: InspectAction) {
        self.emit(StatementKind::Inspect(Box::new(Inspect {
            subject,
            action,
        })));
    }

    fn phrase(&mut self, pattern: &ast::Pattern, bounds: &ast::Bounds) -> Option<InspectPhrase> {
        let pattern = match pattern {
            ast::Pattern::Characters => Some(InspectPattern::Characters),
            ast::Pattern::All(text) => self.single(text).map(InspectPattern::All),
            ast::Pattern::Leading(text) => self.single(text).map(InspectPattern::Leading),
            ast::Pattern::Trailing(text) => self.single(text).map(InspectPattern::Trailing),
            ast::Pattern::First(text) => self.single(text).map(InspectPattern::First),
        };
        let bounds = self.inspect_bounds(bounds);
        Some(InspectPhrase {
            pattern: pattern?,
            bounds: bounds?,
        })
    }

    fn inspect_bounds(&mut self, bounds: &ast::Bounds) -> Option<InspectBounds> {
        let [before, after] =
            [&bounds.before, &bounds.after].map(|bound| self.optional(bound, Self::single));
        Some(InspectBounds {
            before: before?,
            after: after?,
        })
    }

    /// What takes the place of `old`, which it must be as long as.
    fn replacement(&mut self, old: &Text, new: &ast::Expr) -> Option<Text> {
        let text = self.text(new)?;
        match (self.known_length(old), self.known_length(&text), text) {
            (Some(wanted), _, Text::Fill(bytes)) if wanted as usize > MAX_LITERAL => {
                Some(Text::Fill(bytes))
            }
            (Some(wanted), _, Text::Fill(bytes)) => Some(Text::Literal(
                bytes.into_iter().cycle().take(wanted as usize).collect(),
            )),
            (Some(wanted), Some(length), _) if wanted != length => self.fail(
                new.span,
                format!(
                    "the replacement has length {length}, but what it replaces has length {wanted}"
                ),
            ),
            (.., text) => Some(text),
        }
    }

    fn conversion(
        &mut self,
        from: &ast::Expr,
        to: &ast::Expr,
        bounds: &ast::Bounds,
    ) -> Option<InspectAction> {
        let (from, bounds) = (self.single(from)?, self.inspect_bounds(bounds));
        Some(InspectAction::Convert {
            to: self.replacement(&from, to)?,
            from,
            bounds: bounds?,
        })
    }

    pub(super) fn transform(
        &mut self,
        subject: &ast::Reference,
        from: &ast::Expr,
        to: &ast::Expr,
    ) -> Option<()> {
        let (subject, from, to) = (self.changed_subject(subject), self.single(from)?, to);
        let to = match self.text(to)? {
            // One character stands for as many as are needed.
            Text::Literal(bytes) | Text::Fill(bytes) if bytes.len() == 1 => Text::Fill(bytes),
            _ => self.replacement(&from, to)?,
        };
        self.emit_inspect(
            subject?,
            InspectAction::Convert {
                from,
                to,
                bounds: InspectBounds::default(),
            },
        );
        Some(())
    }

    pub(super) fn examine(&mut self, examine: &ast::Examine) -> Option<()> {
        let (subject, character) = (
            self.changed_subject(&examine.subject),
            self.single(&examine.character)?,
        );
        let by = self.optional(&examine.replacement, |this, by| {
            this.replacement(&character, by)
        });
        let (pattern, before) = match examine.scope {
            ExamineScope::All => (InspectPattern::All(character), None),
            ExamineScope::Leading => (InspectPattern::Leading(character), None),
            ExamineScope::First if examine.tallying => {
                return self.fail(self.body.span, "EXAMINE cannot tally the FIRST character");
            }
            ExamineScope::First => (InspectPattern::First(character), None),
            ExamineScope::UntilFirst => (InspectPattern::Characters, Some(character)),
        };
        let (subject, phrase) = (
            subject?,
            InspectPhrase {
                pattern,
                bounds: InspectBounds {
                    before,
                    after: None,
                },
            },
        );
        if examine.tallying {
            let tally = self.tally();
            self.emit_move(Operand::Zero, self.whole(tally));
            self.emit_inspect(
                subject.clone(),
                InspectAction::Tally(vec![(phrase.clone(), self.whole(tally).reference)]),
            );
        }
        if let Some(by) = by? {
            self.emit_inspect(subject, InspectAction::Replace(vec![(phrase, by)]));
        }
        Some(())
    }
}
