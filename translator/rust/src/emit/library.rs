//! CALL of a routine of `cobol_rt::library`.

use cobol2rs_model::program::{
    Address, Argument, Call, EXIT_PROCEDURE, Expr, Kind, PARAMETER_SIZE, Reference,
    RoutineParameter as Parameter, Text, routine,
};

use super::Emitter;
use crate::names::ident;
use crate::tokens::{Tokens, quote};

impl Emitter<'_> {
    pub(super) fn library_call(&mut self, name: &str, call: &Call) {
        let Some(routine) = routine(name) else {
            unreachable!("a library call names a routine")
        };
        let receiver = call.returning.clone().or(self.program[self.module]
            .return_code
            .map(|item| self.whole(item)));
        // What is lent comes first, so that what is read can be copied out of its way.
        let mut order: Vec<_> = routine.parameters.iter().copied().enumerate().collect();
        order.retain(|&(_, parameter)| parameter != Parameter::Ignored);
        order.sort_by_key(|&(_, parameter)| parameter != Parameter::Output);
        let mut passed: Vec<_> = order
            .into_iter()
            .map(|(place, parameter)| {
                (
                    place,
                    self.routine_argument(
                        parameter,
                        call.arguments.get(place).unwrap_or(&Argument::Omitted),
                    ),
                )
            })
            .collect();
        passed.sort_by_key(|&(place, _)| place);
        let system = routine
            .needs_system
            .then(|| self.system())
            .map(|system| quote!(&#system));
        let (function, passed) = (
            ident(routine.function),
            system.into_iter().chain(passed.into_iter().map(|it| it.1)),
        );
        let last = match name {
            PARAMETER_SIZE => Some(self.parameter_handles(&call.arguments)),
            EXIT_PROCEDURE => Some(self.exit_dispatch()),
            _ => None,
        };
        let passed = passed.chain(last);
        let invocation = quote!(library::#function(#(#passed),*));
        self.may_fault();
        match receiver.filter(|to| self.is_numeric_receiver(to)) {
            Some(to) => {
                let status = self.variable("status");
                self.emit(quote!(let #status = #invocation;));
                let to = self.target(&to).tokens;
                self.emit(quote!(#to.set(#status);));
            }
            None => self.emit(quote!(#invocation;)),
        }
        self.statements(call.exception.not_on.as_deref().unwrap_or_default());
    }

    fn parameter_handles(&mut self, arguments: &[Argument]) -> Tokens {
        let handles = arguments.iter().filter_map(|argument| match argument {
            Argument::Address(Address::Of(parameter)) => {
                let handle = self.handle(self.program.area_of(parameter.item));
                Some(quote!(#handle.any_length()))
            }
            _ => None,
        });
        quote!(&[#(#handles),*])
    }

    /// A closure that calls the entry point of a given number.
    fn exit_dispatch(&mut self) -> Tokens {
        let facts = self.facts;
        let arms = self.program.exit_procedures().into_iter().map(|callee| {
            let names = facts.names(callee.module);
            let program = facts.path_to(&mut self.site, callee.module, &names.program);
            let instance = match facts.calls.is_reentrant(callee.module) {
                true => quote!(#program::new(system)),
                false => quote!(system.subprogram::<#program>().enter()),
            };
            let (number, entry) = (facts.entry_number(callee), &names.entries[callee.entry]);
            quote!(#number => #instance.#entry().map(drop),)
        });
        match arms.collect::<Tokens>() {
            arms if arms.is_empty() => quote!(|_, _| Ok(())),
            arms => quote!(|system, entry| match entry { #arms _ => Ok(()) }),
        }
    }

    fn routine_argument(&mut self, parameter: Parameter, argument: &Argument) -> Tokens {
        match (parameter, argument) {
            (Parameter::Output, Argument::Reference(item)) => self.lent_target(item).mutable(),
            (Parameter::Number, Argument::Reference(item) | Argument::Content(item))
                if self.is_number(item) =>
            {
                self.number(&Expr::Item(item.clone())).tokens
            }
            (Parameter::Number, Argument::Number(value)) => self.number(value).tokens,
            (Parameter::Number, Argument::Omitted) => quote!(0),
            _ => {
                let text = match argument {
                    Argument::Reference(item) | Argument::Content(item) => self.item_text(item),
                    Argument::Text(text) => self.fixed_text(text),
                    Argument::Number(value) => {
                        let value = self.number(value).tokens;
                        super::text::Chars::Borrowed(quote!(Binary::<18>::new(#value).text()))
                    }
                    Argument::Address(_) | Argument::Omitted => {
                        self.text(&Text::Literal(Vec::new()))
                    }
                };
                match parameter {
                    Parameter::Output => {
                        let text = text.chars();
                        quote!(&mut #text.copied()[..])
                    }
                    Parameter::Number => {
                        let text = text.source();
                        quote!(function::numval(#text))
                    }
                    Parameter::Input | Parameter::Ignored => text.source(),
                }
            }
        }
    }

    fn is_number(&self, item: &Reference) -> bool {
        item.slice.is_none()
            && matches!(self.program[item.item].kind, Kind::Numeric(_) | Kind::Index)
    }
}
