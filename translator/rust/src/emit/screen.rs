//! Full-screen DISPLAY and ACCEPT.

use std::fmt::Debug;
use std::slice;

use cobol2rs_model::program::{
    Screen, ScreenAccept, ScreenClause, ScreenContent, ScreenItem, ScreenMeasure,
};

use super::Emitter;
use crate::names::ident;
use crate::tokens::{Ident, Tokens, quote};

/// The method that a clause is named after: `reverse_video` for `ReverseVideo`.
fn method(clause: impl Debug) -> Ident {
    let name = format!("{clause:?}");
    let letters = name.char_indices().flat_map(|(at, letter)| {
        let gap = (at > 0 && letter.is_ascii_uppercase()).then_some('_');
        gap.into_iter().chain([letter.to_ascii_lowercase()])
    });
    ident(&letters.collect::<String>())
}

impl Emitter<'_> {
    pub(super) fn screen(&mut self, screen: &Screen) {
        self.needs.features.insert("screen");
        self.may_fault();
        match screen {
            Screen::Show(items) => {
                let items: Vec<_> = items.iter().map(|item| self.screen_item(item)).collect();
                let system = self.system();
                self.emit(quote!(#system.show([#(#items),*]);));
            }
            Screen::Accept(accept) => self.accept_screen(accept),
        }
    }

    fn screen_item(&mut self, item: &ScreenItem) -> Tokens {
        let (start, value) = match &item.content {
            ScreenContent::Control => ("control", None),
            ScreenContent::Origin => ("origin", None),
            ScreenContent::Text(value) => ("text", Some(value)),
            ScreenContent::Input(value) => ("input", Some(value)),
            ScreenContent::Number(value) => ("number", Some(value)),
        };
        let (start, value) = (
            ident(start),
            value.map(|value| self.shown(slice::from_ref(value))),
        );
        let (mut chain, mut clauses) = (quote!(screen::#start(#value)), &item.clauses[..]);
        if let [
            ScreenClause::Measure(ScreenMeasure::Line, line),
            ScreenClause::Measure(ScreenMeasure::Column, column),
            rest @ ..,
        ] = clauses
        {
            let (line, column) = (self.number(line).tokens, self.number(column).tokens);
            chain.append(quote!(.at(#line, #column)));
            clauses = rest;
        }
        for clause in clauses {
            let (name, operand) = match clause {
                ScreenClause::Switch(switch) => (method(switch), None),
                ScreenClause::Measure(measure, value) => {
                    (method(measure), Some(self.number(value).tokens))
                }
                ScreenClause::AtDigits(digits) => {
                    (ident("at_digits"), Some(self.text(digits).source()))
                }
                ScreenClause::Prompt(prompt) => (ident("prompt"), Some(self.text(prompt).source())),
            };
            chain.append(quote!(.#name(#operand)));
        }
        chain
    }

    fn accept_screen(&mut self, accept: &ScreenAccept) {
        let cursor = accept
            .cursor
            .as_ref()
            .map(|cursor| self.item_text(cursor).source());
        let timeout = accept
            .timeout
            .as_ref()
            .map(|seconds| self.number(seconds).tokens);
        let call = if cursor.is_none() && timeout.is_none() {
            quote!(accept_screen())
        } else {
            let cursor = cursor.as_ref().map(|cursor| quote!(.cursor(#cursor)));
            let timeout = timeout.as_ref().map(|timeout| quote!(.timeout(#timeout)));
            quote!(accept_screen_with(screen::Accept::default() #cursor #timeout))
        };
        let (system, answers) = (self.system(), self.variable("answers"));
        self.emit(quote!(let #answers = #system.#call;));
        for (place, field) in accept.fields.iter().enumerate() {
            if self.is_numeric_receiver(field) {
                let field = self.lent_target(field).mutable();
                self.emit(quote!(#answers.store_number(#place, #field);));
            } else if matches!(
                self.program[field.item].kind,
                cobol2rs_model::program::Kind::TextEdited(_)
            ) {
                // The field was edited in place, inserted characters and all.
                let field = self.target(field).tokens;
                self.emit(quote!(#field.set_text(#answers.text(#place));));
            } else {
                self.store_text(field, quote!(#answers.text(#place)));
            }
        }
        let status = self.target(&accept.status).tokens;
        self.emit(quote!(#status.set(#answers.status());));
        if let Some(status) = &accept.short_status {
            self.store_text(status, quote!(#answers.short_status()));
        }
        if let Some(cursor) = &accept.cursor {
            let digits = self.program[cursor.item].size;
            let cursor = self.target(cursor).tokens;
            self.emit(quote!(#cursor.set(#answers.cursor(#digits));));
        }
    }
}
