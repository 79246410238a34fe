//! CALL, CANCEL and user-defined functions.

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::{
    Argument, Call, CallTarget, Callee, Expr, ItemId, Kind as ItemKind, ModuleId, Parameter,
    Reference, Text, UserCall,
};

use super::Emitter;
use crate::code::{Code, Kind, Logic};
use crate::tokens::{Ident, Literal, Tokens, quote};

impl Emitter<'_> {
    pub(super) fn call(&mut self, call: &Call) {
        let (subject, patterns, missing): (_, Vec<_>, _) = match &call.target {
            CallTarget::Library(name) => return self.library_call(name, call),
            CallTarget::Static(callee) => {
                self.enter(*callee, call);
                return self.statements(call.exception.not_on.as_deref().unwrap_or_default());
            }
            CallTarget::Missing(name) => {
                let message = format!("no program named {name} was translated with this one");
                return match &call.exception.on {
                    Some(block) => self.statements(block),
                    None => self.fault(quote!(#message)),
                };
            }
            CallTarget::Dynamic { name, candidates } => {
                let name = self.program_name(name);
                let pattern = |callee: &Callee| {
                    Literal::byte_string(
                        self.program[callee.module].entries[callee.entry]
                            .name
                            .as_bytes(),
                    )
                };
                let patterns = candidates
                    .iter()
                    .map(|callee| (*callee, pattern(callee)))
                    .map(|(callee, name)| (callee, quote!(#name)))
                    .collect();
                (
                    quote!(#name.trim_ascii()),
                    patterns,
                    quote!(
                        format!("no program named {} was translated with this one", #name.trim_ascii().escape_ascii())
                    ),
                )
            }
            CallTarget::Pointer {
                pointer,
                candidates,
            } => {
                let pointer = self.source(pointer).tokens;
                let number = |callee: Callee| self.facts.entry_number(callee);
                let patterns = candidates
                    .iter()
                    .map(|&callee| (callee, number(callee)))
                    .map(|(callee, number)| (callee, quote!(Some(#number))))
                    .collect();
                (
                    self.subject("entry", quote!(#pointer.entry_number())),
                    patterns,
                    quote!("the called pointer is not that of a program"),
                )
            }
        };
        let flag = call.exception.any().then(|| self.variable("missing"));
        let flag = flag.filter(|_| call.exception.on.is_some() && call.exception.not_on.is_some());
        flag.iter()
            .for_each(|flag| self.declare(quote!(let mut #flag = false;)));
        let mut arms: Vec<(Tokens, Code)> = patterns
            .into_iter()
            .map(|(callee, pattern)| (pattern, self.nested(|this| this.enter(callee, call))))
            .collect();
        let otherwise = self.nested(|this| match (&flag, &call.exception.on) {
            (Some(flag), _) => this.emit(quote!(#flag = true;)),
            (None, Some(block)) => this.statements(block),
            (None, None) => this.fault(missing),
        });
        arms.push((quote!(_), otherwise));
        self.push(Kind::Match { subject, arms });
        match flag {
            Some(flag) => self.branch(Logic::Atom(quote!(#flag), true).into(), &call.exception),
            None => self.statements(call.exception.not_on.as_deref().unwrap_or_default()),
        }
    }

    /// A variable with a copy of the name that an identifier holds.
    fn program_name(&mut self, name: &Text) -> Ident {
        let (text, variable) = (self.fixed_text(name).chars(), self.variable("name"));
        self.emit(quote!(let #variable = #text.copied();));
        variable
    }

    /// Calls one entry point and stores what it returns.
    fn enter(&mut self, callee: Callee, call: &Call) {
        let invocation = self.invocation(callee, &call.arguments);
        let module = &self.program[callee.module];
        let receiver = call.returning.clone().or(self.program[self.module]
            .return_code
            .map(|item| self.whole(item)));
        let Some(to) = receiver else {
            return self.emit(quote!(#invocation;));
        };
        let is_number = |item: ItemId| {
            matches!(
                self.program[item].kind,
                ItemKind::Numeric(_) | ItemKind::Index
            )
        };
        let result = match module.returning.or(module.return_code) {
            Some(result) if call.returning.is_some() || is_number(result) => result,
            _ => {
                self.emit(quote!(#invocation;));
                if self.is_numeric_receiver(&to) {
                    let target = self.target(&to).tokens;
                    self.emit(quote!(#target.set(0);));
                }
                return;
            }
        };
        let variable = self.variable("returned");
        self.emit(quote!(let #variable = #invocation;));
        if is_number(result) && self.is_numeric_receiver(&to) {
            let target = self.target(&to).tokens;
            self.emit(quote!(#target.set(#variable);));
        } else {
            self.store_text(&to, quote!(&#variable));
        }
    }

    pub(super) fn user_call(&mut self, call: &UserCall) -> Tokens {
        self.invocation(
            Callee {
                module: call.function,
                entry: 0,
            },
            &call.arguments,
        )
    }

    fn invocation(&mut self, callee: Callee, arguments: &[Argument]) -> Tokens {
        let (facts, module) = (self.facts, &self.program[callee.module]);
        let parameters = &module.entries[callee.entry].parameters;
        // What is lent comes first, so that what is copied can be copied out of its way.
        let is_lent = |place: usize| {
            matches!(arguments.get(place), Some(Argument::Reference(_)))
                && !parameters[place].by_value
                && !module.is_function
        };
        let mut order: Vec<_> = (0..parameters.len()).collect();
        order.sort_by_key(|&place| !is_lent(place));
        let mut passed = vec![Tokens::default(); parameters.len()];
        for place in order {
            passed[place] = self.argument(
                parameters[place],
                arguments.get(place).unwrap_or(&Argument::Omitted),
                module.is_function,
            );
        }
        let program = if facts.calls.is_reentrant(callee.module) {
            let (program, system) = (
                facts.path_to(
                    &mut self.site,
                    callee.module,
                    &facts.names(callee.module).program,
                ),
                self.system(),
            );
            quote!(#program::new(&#system))
        } else {
            let field = &facts.names(self.module).callees[&callee.module];
            quote!(self.#field.enter())
        };
        let (entry, fails) = (
            &facts.names(callee.module).entries[callee.entry],
            self.question_mark(),
        );
        quote!(#program.#entry(#(#passed),*) #fails)
    }

    fn argument(&mut self, parameter: Parameter, argument: &Argument, is_function: bool) -> Tokens {
        let area = self.program.area_of(parameter.item);
        let (lent, any_length) = (
            self.facts.home(area) == Home::Parameter,
            self.program[area].kind == ItemKind::AnyLength,
        );
        let plain =
            self.facts.layout.area_struct(area).is_none() && self.program[area].occurs.is_none();
        let same_type = |this: &Self, given: &Reference| {
            plain && given.slice.is_none() && this.facts.same_type(given.item, area)
        };
        let converts = |this: &Self, given: &Reference| {
            parameter.by_value
                && this.is_numeric_receiver(given)
                && this.is_numeric_receiver(&this.whole(area))
        };
        let copy = match argument {
            Argument::Omitted => return quote!(Shared::default()),
            Argument::Reference(given) if !parameter.by_value && !lent => {
                return self.shared_argument(given, any_length);
            }
            Argument::Reference(given) if !parameter.by_value && !is_function => {
                // A group whose length varies is passed whole, as the callee may lengthen it.
                let start = given
                    .slice
                    .as_ref()
                    .map(|slice| &slice.start)
                    .filter(|start| matches!(start, Expr::Literal(_)));
                let mut given = given.clone();
                match (start, &mut given.slice) {
                    (Some(Expr::Literal(start)), slice) if start.units == 1 => *slice = None,
                    (Some(_), Some(slice)) => slice.length = None,
                    _ => {}
                }
                let target = self.lent_target(&given);
                let tokens = &target.tokens;
                return if same_type(self, &given) {
                    target.mutable()
                } else {
                    quote!(#tokens.view_mut())
                };
            }
            Argument::Reference(given) | Argument::Content(given)
                if converts(self, given) && plain =>
            {
                let value = self.number(&Expr::Item(given.clone())).tokens;
                quote!(Numeric::new(#value))
            }
            Argument::Number(value) if plain && self.is_numeric_receiver(&self.whole(area)) => {
                let value = self.number(value).tokens;
                quote!(Numeric::new(#value))
            }
            Argument::Reference(given) | Argument::Content(given)
                if lent && same_type(self, given) && !self.may_borrow_shared(given) =>
            {
                let given = self.source(given).value();
                return quote!(&mut { #given });
            }
            other => {
                let bytes = self.argument_bytes(other);
                match (lent, any_length) {
                    (true, _) => quote!(Record::from_text(#bytes)),
                    (false, true) => return quote!(Shared::copy_of(#bytes)),
                    (false, false) => return quote!(Shared::copy_of(#bytes).cast()),
                }
            }
        };
        if lent {
            quote!(&mut #copy)
        } else {
            quote!(Shared::new(#copy))
        }
    }

    fn shared_argument(&mut self, given: &Reference, any_length: bool) -> Tokens {
        let varies = given.slice.is_some()
            && self.program.varying_table(given.item).is_some()
            && !any_length;
        let whole = given
            .slice
            .as_ref()
            .filter(|slice| {
                varies && matches!(slice.start, Expr::Literal(start) if start.units == 1)
            })
            .map(|_| Reference {
                slice: None,
                ..given.clone()
            });
        let (handle, is_own) = self.item_handle(whole.as_ref().unwrap_or(given));
        match (any_length, is_own) {
            (true, true) => quote!(#handle.any_length()),
            (true, false) => handle,
            (false, _) => quote!(#handle.cast()),
        }
    }

    /// The bytes of an argument that is passed as a copy, free of any guard on shared storage.
    fn argument_bytes(&mut self, argument: &Argument) -> Tokens {
        match argument {
            Argument::Reference(given) | Argument::Content(given)
                if self.may_borrow_shared(given) =>
            {
                // The guard ends with the block, before the callee runs.
                let text = self.item_text(given).chars();
                quote!({ #text.copied() })
            }
            Argument::Reference(given) | Argument::Content(given) => self.item_text(given).source(),
            Argument::Text(text) => self.text(text).source(),
            Argument::Number(value) => {
                let value = self.number(value).tokens;
                quote!(&SignedNativeBinary::<9>::new(#value))
            }
            Argument::Address(address) => {
                let pointer = self.address(address);
                quote!(&{ #pointer })
            }
            Argument::Omitted => quote!(""),
        }
    }

    pub(super) fn cancel(&mut self, name: &Text, candidates: &[ModuleId]) {
        if let Text::Literal(_) = name {
            return candidates
                .iter()
                .for_each(|&module| self.cancel_module(module));
        }
        if candidates.is_empty() {
            return;
        }
        let name = self.program_name(name);
        let mut arms: Vec<_> = candidates
            .iter()
            .map(|&module| {
                let pattern = Literal::byte_string(self.program[module].name.as_bytes());
                (
                    quote!(#pattern),
                    self.nested(|this| this.cancel_module(module)),
                )
            })
            .collect();
        arms.push((quote!(_), Code::new()));
        self.push(Kind::Match {
            subject: quote!(#name.trim_ascii()),
            arms,
        });
    }

    fn cancel_module(&mut self, module: ModuleId) {
        let (program, system) = (
            self.facts
                .path_to(&mut self.site, module, &self.facts.names(module).program),
            self.system(),
        );
        self.may_fault();
        self.emit(quote!(#system.cancel::<#program>();));
        self.cancel_contained(module);
    }

    /// Cancelling a program cancels those inside it.
    pub fn cancel_contained(&mut self, module: ModuleId) {
        let program = self.program;
        program
            .contained(module)
            .filter(|&inner| program[inner].parent == Some(module))
            .for_each(|inner| self.cancel_module(inner));
    }
}
