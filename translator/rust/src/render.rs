//! Turns the statement tree into tokens.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

use crate::code::{Code, Head, Jump, Kind, Label, Routine, Stmt, diverges};
use crate::print::{Note, Notes};

/// The call of a routine and whether it can fail; nothing for a routine with nothing to do.
pub type Caller<'a> = &'a dyn Fn(Routine) -> Option<(TokenStream, bool)>;

pub struct Renderer<'a> {
    notes: &'a mut Notes,
    caller: Caller<'a>,
    fallible: bool,
    /// The enclosing loops and blocks: each one's label, whether it is a loop, and whether a jump names it.
    open: Vec<(Label, bool, bool)>,
}

/// `head { body }`, without copying the body as `quote!` would.
pub fn braced(mut head: TokenStream, body: TokenStream) -> TokenStream {
    head.extend([TokenTree::from(Group::new(Delimiter::Brace, body))]);
    head
}

/// Whether the statement can stand as a `match` arm without braces.
fn is_unit_expression(stmt: &Stmt) -> bool {
    let is_store = |tokens: &TokenStream| {
        let words: Vec<_> = tokens
            .clone()
            .into_iter()
            .map(|token| token.to_string())
            .collect();
        matches!(&words[..], [first, .., method, _, _] if first == "self" && method.starts_with("set"))
            && !words.iter().any(|word| word == "=")
            && words.iter().filter(|word| *word == ";").count() == 1
    };
    stmt.comments.is_empty()
        && stmt.origin.is_none()
        && match &stmt.kind {
            Kind::Perform(_) | Kind::Jump(_) | Kind::ReturnValue(_) => true,
            Kind::Plain(tokens) => is_store(tokens),
            _ => false,
        }
}

fn lifetime(label: &Label) -> Lifetime {
    Lifetime {
        apostrophe: Span::call_site(),
        ident: label.0.clone(),
    }
}

impl<'a> Renderer<'a> {
    pub fn new(notes: &'a mut Notes, caller: Caller<'a>, fallible: bool) -> Self {
        Self {
            notes,
            caller,
            fallible,
            open: Vec::new(),
        }
    }

    /// The statements of a function, the last as its value.
    pub fn body(mut self, mut code: Code) -> TokenStream {
        let ends_in_fallible_call = matches!(code.last(), Some(Stmt { kind: Kind::Perform(routine), .. }) if (self.caller)(*routine).is_some_and(|call| call.1));
        if self.fallible && !diverges(&code) && !ends_in_fallible_call {
            code.push(Kind::Jump(Jump::Return).into());
        }
        let is_value = ends_in_fallible_call || diverges(&code);
        self.block(code, is_value)
    }

    /// `is_value`: the block's last statement gives the function's value.
    fn block(&mut self, code: Code, is_value: bool) -> TokenStream {
        let last = code.iter().rposition(|stmt| !stmt.is_comment());
        let (mut out, mut value) = (TokenStream::new(), TokenStream::new());
        for (place, stmt) in code.into_iter().enumerate() {
            if !stmt.comments.is_empty() {
                self.notes.comment(stmt.comments).to_tokens(&mut out);
            }
            stmt.origin.to_tokens(&mut out);
            // No comment can follow the value, so any that did go before it.
            let is_value = is_value && Some(place) == last;
            self.statement(
                stmt.kind,
                is_value,
                if is_value { &mut value } else { &mut out },
            );
        }
        out.extend(value);
        out
    }

    fn statement(&mut self, kind: Kind, is_value: bool, out: &mut TokenStream) {
        let leave = |value: TokenStream| {
            if is_value {
                value
            } else {
                quote!(return #value;)
            }
        };
        out.extend(match kind {
            Kind::Plain(tokens) => tokens,
            Kind::Perform(routine) => match (self.caller)(routine) {
                Some((call, true)) if is_value => call,
                Some((call, true)) => quote!(#call?;),
                Some((call, false)) => quote!(#call;),
                None => return,
            },
            Kind::If { arms, otherwise } => {
                // Each later test's place is noted at the end of the block before it.
                let origins: Vec<Option<Note>> = arms.iter().map(|arm| arm.0.origin).collect();
                let mut chain = origins[0].to_token_stream();
                for (place, (test, body)) in arms.into_iter().enumerate() {
                    let (test, mut body) = (test.logic.tokens(), self.block(body, is_value));
                    if let Some(Some(next)) = origins.get(place + 1) {
                        let note = self.notes.after_block(*next);
                        body = quote!(#note #body);
                    }
                    chain.extend([
                        if place == 0 {
                            quote!(if)
                        } else {
                            quote!(else if)
                        },
                        braced(test, body),
                    ]);
                }
                if !otherwise.is_empty() {
                    let body = self.block(otherwise, is_value);
                    chain.extend(braced(quote!(else), body));
                }
                chain
            }
            Kind::Match { subject, mut arms } if is_if_let(&arms) => {
                let (pattern, body) = arms.swap_remove(0);
                let body = self.block(body, false);
                quote!(if let #pattern = #subject { #body })
            }
            Kind::Match { subject, arms } => {
                let arms = arms
                    .into_iter()
                    .map(|(pattern, body)| self.arm(pattern, body, is_value));
                quote!(match #subject { #(#arms)* })
            }
            Kind::Loop { label, head, body } => {
                let (label, body) = self.labelled(label, true, body);
                match head {
                    Head::Forever => braced(quote!(#label loop), body),
                    Head::While(test) => {
                        let (origin, test) = (test.origin, test.logic.tokens());
                        braced(quote!(#origin #label while #test), body)
                    }
                    Head::For(head) => braced(quote!(#label for #head), body),
                }
            }
            Kind::Block { label, body } => {
                let (label, body) = self.labelled(label, false, body);
                braced(label, body)
            }
            Kind::Jump(Jump::Break(label)) => {
                let label = self.target(&label);
                quote!(break #label;)
            }
            Kind::Jump(Jump::Continue(label)) => {
                let label = self.target(&label);
                quote!(continue #label;)
            }
            Kind::Jump(Jump::Return) => leave(if self.fallible {
                quote!(Ok(()))
            } else {
                quote!()
            }),
            Kind::ReturnValue(value) => leave(if self.fallible {
                quote!(Ok(#value))
            } else {
                value
            }),
            Kind::Fail(stop) => leave(quote!(Err(#stop))),
        });
    }

    fn arm(&mut self, pattern: TokenStream, body: Code, is_value: bool) -> TokenStream {
        let is_short = matches!(&body[..], [only] if is_unit_expression(only));
        let body = self.block(body, is_value);
        if !is_short || body.is_empty() {
            return braced(quote!(#pattern =>), body);
        }
        let mut body = Vec::from_iter(body);
        body.pop_if(|last| last.to_string() == ";");
        quote!(#pattern => #(#body)*,)
    }

    fn labelled(&mut self, label: Label, is_loop: bool, body: Code) -> (TokenStream, TokenStream) {
        self.open.push((label, is_loop, false));
        let body = self.block(body, false);
        let label = self
            .open
            .pop()
            .filter(|open| open.2)
            .map(|open| lifetime(&open.0));
        (label.map(|label| quote!(#label:)).unwrap_or_default(), body)
    }

    /// The label that a jump needs: none for the loop directly around it.
    fn target(&mut self, label: &Label) -> Option<Lifetime> {
        let place = self.open.iter().rposition(|open| open.0 == *label)?;
        if self.open[place].1 && place + 1 == self.open.len() {
            return None;
        }
        self.open[place].2 = true;
        Some(lifetime(label))
    }
}

/// Whether only a `Some` arm does anything.
fn is_if_let(arms: &[(TokenStream, Code)]) -> bool {
    matches!(arms, [(some, _), (_, none)] if none.is_empty() && some.to_string().starts_with("Some"))
}
