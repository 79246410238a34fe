//! STRING, UNSTRING and Motorola's de-editing MOVE.

use cobol2rs_model::program::{
    DeEdit, Delimiter, Handlers, Kind as ItemKind, Reference, StringStatement, Text, Unstring,
    UnstringReceiver,
};

use super::Emitter;
use super::text::Chars;
use crate::code::{Code, Kind, Logic};
use crate::literal;
use crate::tokens::{Ident, Tokens, quote};

impl Chars {
    /// As something to call a method of `Scan` on.
    pub(super) fn receiver(self) -> Tokens {
        match self {
            Self::Field(place) | Self::Record(place) => place.tokens,
            other => other.source(),
        }
    }

    /// As an `impl Into<Chars>`. A figurative constant must have been made a literal.
    pub(super) fn borrowed(self) -> Tokens {
        if matches!(self, Self::Owned(_)) {
            self.chars()
        } else {
            self.source()
        }
    }
}

impl Emitter<'_> {
    pub(super) fn string(&mut self, string: &StringStatement) {
        let mut chain = self.lent_target(&string.into).tokens;
        chain.append(match &string.pointer {
            Some(pointer) => {
                let pointer = self.counter_value(pointer);
                quote!(.string_at(#pointer))
            }
            None => quote!(.string()),
        });
        for (source, delimiter) in &string.sources {
            let source = self.fixed_text(source);
            let source = match delimiter {
                Some(delimiter) => {
                    let (source, delimiter) =
                        (source.receiver(), self.fixed_text(delimiter).source());
                    quote!(#source.before(#delimiter))
                }
                None => source.source(),
            };
            chain.append(quote!(.push(#source)));
        }
        if string.pointer.is_none() && !string.overflow.any() {
            return self.emit(quote!(#chain;));
        }
        let outcome = self.variable("outcome");
        self.emit(quote!(let #outcome = #chain.outcome();));
        self.conclude(quote!(#outcome), &string.pointer, &string.overflow);
    }

    fn counter_value(&mut self, counter: &Reference) -> Tokens {
        self.number(&cobol2rs_model::program::Expr::Item(counter.clone()))
            .tokens
    }

    /// Stores the pointer of an `Outcome`, and branches on its overflow.
    fn conclude(&mut self, outcome: Tokens, pointer: &Option<Reference>, overflow: &Handlers) {
        if let Some(pointer) = pointer {
            let pointer = self.target(pointer).tokens;
            self.emit(quote!(#pointer.set(#outcome.pointer);));
        }
        if overflow.any() {
            self.branch(
                Logic::Atom(quote!(#outcome.overflowed), true).into(),
                overflow,
            );
        }
    }

    pub(super) fn unstring(&mut self, unstring: &Unstring) {
        // The source and the delimiters stay borrowed while everything else is written.
        let receivers = unstring.receivers.iter();
        let written =
            receivers.flat_map(|it| [Some(&it.to), it.delimiter.as_ref(), it.count.as_ref()]);
        for reference in written
            .chain([unstring.pointer.as_ref(), unstring.tallying.as_ref()])
            .flatten()
        {
            self.reserve(reference);
        }
        let mut chain = self.lasting(&unstring.source, "source").receiver();
        chain.append(self.delimiters(&unstring.delimiters));
        if let Some(pointer) = &unstring.pointer {
            let pointer = self.beforehand(|this| this.counter_value(pointer));
            chain.append(quote!(.starting_at(#pointer)));
        }
        let parts = self.variable("parts");
        self.emit(quote!(let mut #parts = #chain;));
        for receiver in &unstring.receivers {
            self.receive_part(&parts, receiver, !unstring.delimiters.is_empty());
        }
        if let Some(tally) = &unstring.tallying {
            let tally = self.target(tally).value();
            self.emit(quote!(#tally += #parts.filled();));
        }
        self.conclude(
            quote!(#parts.outcome()),
            &unstring.pointer,
            &unstring.overflow,
        );
    }

    /// An operand whose borrow can outlast its statement: a copy, unless it is a plain item.
    fn lasting(&mut self, text: &Text, name: &str) -> Chars {
        let copy = match text {
            Text::Literal(_) | Text::Fill(_) => return self.fixed_text(text),
            Text::Item(item) if !self.may_borrow_shared(item) => return self.text(text),
            _ => match self.beforehand(|this| this.text(text)) {
                Chars::Owned(tokens) => tokens,
                other => {
                    let chars = other.chars();
                    quote!(#chars.copied())
                }
            },
        };
        let copy = self.bind(name, copy);
        Chars::Owned(quote!(#copy))
    }

    fn delimiters(&mut self, delimiters: &[Delimiter]) -> Tokens {
        let mut operand = |text| self.lasting(text, "delimiter").borrowed();
        if let [Delimiter { text, all: false }] = delimiters {
            let text = operand(text);
            return quote!(.unstring_by(#text));
        }
        let each = delimiters
            .iter()
            .map(|Delimiter { text, all }| match (operand(text), all) {
                (text, true) => quote!(Delimiter::all(#text)),
                (text, false) => quote!(Delimiter::one(#text)),
            });
        quote!(.unstring([#(#each),*]))
    }

    fn receive_part(&mut self, parts: &Ident, receiver: &UnstringReceiver, is_delimited: bool) {
        let (to, item) = (&receiver.to, &self.program[receiver.to.item]);
        let takes_bytes = to.slice.is_some()
            || matches!(
                item.kind,
                ItemKind::Group | ItemKind::AnyLength | ItemKind::Text { justified: false }
            );
        if takes_bytes && receiver.delimiter.is_none() && receiver.count.is_none() {
            let to = self.lent_target(to).mutable();
            return self.emit(quote!(#parts.move_to(#to);));
        }
        let size = match item.kind {
            _ if is_delimited => None,
            _ if takes_bytes => {
                let text = self.item_text(to).chars();
                Some(quote!(#text.length()))
            }
            ItemKind::Numeric(format) => Some(literal::integer(format.digits.into())),
            _ => Some(literal::integer(item.size.into())),
        };
        let next = size.map_or(
            quote!(#parts.next()),
            |size| quote!(#parts.next_sized(#size)),
        );
        let (subject, part) = (self.subject("next", next), self.variable("part"));
        let stores = self.nested(|this| {
            this.store_text(to, quote!(#part.text));
            if let Some(delimiter) = &receiver.delimiter {
                this.store_text(delimiter, quote!(#part.delimiter));
            }
            if let Some(count) = &receiver.count {
                let count = this.target(count).tokens;
                this.emit(quote!(#count.set(#part.text.length());));
            }
        });
        self.variables.retain(|name| *name != part);
        let arms = vec![(quote!(Some(#part)), stores), (quote!(_), Code::new())];
        self.push(Kind::Match { subject, arms });
    }

    pub(super) fn de_edit(&mut self, de_edit: &DeEdit) {
        let to = self.target(&de_edit.to).tokens;
        let from = self.fixed_text(&de_edit.from).source();
        if !de_edit.size_error.any() {
            return self.emit(quote!(#to.de_edit(#from);));
        }
        let failed = self.outcome(Logic::IsErr(quote!(#to.try_de_edit(#from)), true));
        self.branch(failed, &de_edit.size_error);
    }
}
