//! The entry points: `run`, and a method for each ENTRY.

use cobol2rs_model::analysis::{Exit, Home, Step, each_step};
use cobol2rs_model::program::{Entry, ItemId, Storage};
use foldhash::HashSet;

use super::{Procedures, absorb, arguments_lint, signature_of};
use crate::code::{Code, Head, Jump, Kind, Label, Logic, Routine, Stmt, count};
use crate::comment::code_span;
use crate::emit::Signature;
use crate::routine::Sequencer;
use crate::simplify::simplify;
use crate::source::{Body, Source};
use crate::tokens::{Ident, Tokens, quote};

/// The parameters that follow `self`.
fn after_commas(parameters: &[Tokens]) -> Tokens {
    parameters
        .iter()
        .map(|parameter| quote!(, #parameter))
        .collect()
}

impl Procedures<'_, '_> {
    /// `opening` stands in for the call of the first paragraph.
    pub(super) fn entries(&mut self, opening: Option<Code>) -> Source {
        let facts = self.emitter.facts;
        let (module, flow) = (
            &facts.program[self.emitter.module],
            facts.flow(self.emitter.module),
        );
        let (mut signature, callees) = (signature_of(&flow.main.steps), flow.main.paragraphs());
        callees
            .iter()
            .filter_map(|&callee| self.signatures.get(&Routine::Paragraph(callee)))
            .for_each(|callee| _ = absorb(&mut signature, callee));
        let has_next = flow.starts.len() > 1;
        let later = &flow.main.steps[usize::from(opening.is_some())..];
        let mut steps = opening.unwrap_or_default();
        steps.extend(
            Sequencer {
                emitter: self.emitter,
                signatures: &self.signatures,
            }
            .body(later, has_next),
        );
        let mut steps = Some(simplify(steps, &[Jump::Return]));
        let has_epilogue = module.initial || module.returning.or(module.return_code).is_some();
        let returns_early = steps
            .as_ref()
            .is_some_and(|steps| count(steps, &Jump::Return) > 0);
        let is_inline = module.entries.len() == 1
            && flow.resumes.is_empty()
            && !self.catches_goback
            && !(has_epilogue && returns_early);

        let mut out = Source::default();
        for (entry, name) in module
            .entries
            .iter()
            .zip(&facts.names(self.emitter.module).entries)
        {
            let steps = steps
                .take_if(|_| is_inline)
                .unwrap_or_else(|| self.run_procedure(entry, &signature, has_next));
            self.entry(entry, name, steps, &signature, &mut out);
        }
        if let Some(steps) = steps {
            let mut reassigns = false;
            each_step(&flow.main.steps, &mut |step| {
                reassigns |= matches!(step, Step::Select(_))
            });
            let next = has_next.then(|| {
                if reassigns {
                    quote!(, mut next: Goto)
                } else {
                    quote!(, next: Goto)
                }
            });
            let parameters: Vec<_> = signature
                .parameters
                .iter()
                .map(|&area| self.lent_parameter(area))
                .collect();
            let fallible = signature.fallible || self.catches_goback || !flow.resumes.is_empty();
            let (result, body) = (
                fallible.then(|| quote!(-> Result<()>)),
                self.render(steps, fallible),
            );
            out.doc("The paragraphs in the order that control passes through them.");
            arguments_lint(parameters.len() + usize::from(has_next), &mut out);
            let parameters = after_commas(&parameters);
            let head = quote!(fn procedure(&mut self #next #parameters) #result);
            out.line().put(head).block(Body::Statements, &body);
        }
        out
    }

    /// The statements that call `procedure`, and take up whatever unwinds to here.
    fn run_procedure(&mut self, entry: &Entry, signature: &Signature, has_next: bool) -> Code {
        let facts = self.emitter.facts;
        let call = |next: Tokens| {
            let arguments = has_next.then_some(next).into_iter().chain(
                signature
                    .parameters
                    .iter()
                    .map(|&area| facts.layout.area_field(area))
                    .map(|name| quote!(#name)),
            );
            quote!(self.procedure(#(#arguments),*))
        };
        let mut result = call(if has_next {
            self.emitter.variant(Exit::GoTo(entry.start))
        } else {
            quote!()
        });
        let mut code = Code::new();
        let resumes = !facts.flow(self.emitter.module).resumes.is_empty();
        if resumes {
            let again = call(quote!(self.resume));
            let is_abandoned = Logic::Atom(quote!(let Err(Stop::GoTo) = result), true);
            code.push(Stmt::plain(quote!(let mut result = #result;)));
            code.push(Stmt::from(Kind::Loop {
                label: Label(crate::names::ident("resume")),
                head: Head::While(is_abandoned.into()),
                body: vec![Stmt::plain(quote!(result = #again;))],
            }));
            result = quote!(result);
        }
        let fallible = signature.fallible || resumes;
        let result = if self.catches_goback {
            quote!(Stop::catch_goback(#result))
        } else {
            result
        };
        code.push(Stmt::plain(if fallible || self.catches_goback {
            quote!(#result?;)
        } else {
            quote!(#result;)
        }));
        code
    }

    fn entry(
        &mut self,
        entry: &Entry,
        name: &Ident,
        steps: Code,
        signature: &Signature,
        out: &mut Source,
    ) {
        let (facts, program, id) = (
            self.emitter.facts,
            self.emitter.program,
            self.emitter.module,
        );
        let module = &program[id];
        let (mut parameters, mut seen) = (Vec::new(), HashSet::default());
        let mut code = self.emitter.nested(|emitter| {
            for area in entry
                .parameters
                .iter()
                .map(|parameter| program.area_of(parameter.item))
            {
                let (name, ty) = (
                    facts.layout.area_field(area),
                    facts.area_type(&mut emitter.site, area),
                );
                let is_first = seen.insert(area);
                parameters.push(match facts.home(area) {
                    Home::Parameter if is_first && signature.parameters.contains(&area) => {
                        quote!(#name: &mut #ty)
                    }
                    Home::Parameter => quote!(_: &mut #ty),
                    _ if !is_first => quote!(_: Shared<#ty>),
                    _ => {
                        emitter.emit(quote!(self.#name = #name;));
                        quote!(#name: Shared<#ty>)
                    }
                });
            }
            let is_fresh = |&&record: &&ItemId| {
                program[record].storage == Storage::Local
                    || (module.returning == Some(record)
                        && program[record].storage == Storage::Linkage
                        && !seen.contains(&record))
            };
            for &area in module.records.iter().filter(is_fresh).filter(|&&area| {
                program[area].redefines.is_none() && !facts.counters.is_local(area)
            }) {
                let (field, value) = (
                    facts.layout.area_field(area),
                    facts.area_value(&mut emitter.site, area),
                );
                emitter.emit(if facts.home(area).is_shared() {
                    quote!(self.#field = Shared::new(#value);)
                } else {
                    quote!(self.#field = #value;)
                });
            }
        });
        code.extend(steps);
        let result = module.returning.or(module.return_code);
        if !crate::code::diverges(&code) {
            code.extend(self.emitter.nested(|emitter| {
                let mut value = result.map(|item| emitter.source(&emitter.whole(item)).value());
                if module.initial {
                    value = value
                        .map(|value| emitter.bind("result", value))
                        .map(|name| quote!(#name));
                    emitter.cancel_contained(id);
                    let system = emitter.system();
                    emitter.emit(quote!(#system.forget::<Self>();));
                    emitter.emit(quote!(*self = Self::new(&#system);));
                }
                value
                    .into_iter()
                    .for_each(|value| emitter.push(Kind::ReturnValue(value)));
            }));
        }
        let ty = result.map_or_else(
            || quote!(()),
            |item| facts.item_type(&mut self.emitter.site, item),
        );
        let title = if name == "run" {
            "Runs the Procedure Division.".to_owned()
        } else {
            code_span(&format!("ENTRY {}", entry.name))
        };
        // A parameter, or a loop's variable, has no field for its comments to stand by.
        let fieldless = module.records.iter().filter(|&&record| {
            name == "run"
                && (facts.home(record) == Home::Parameter || facts.counters.is_local(record))
        });
        let comments: Vec<_> = fieldless
            .flat_map(|&record| program[record].comments.iter().cloned())
            .collect();
        out.comment(&comments);
        out.doc(&title);
        arguments_lint(parameters.len(), out);
        let parameters = after_commas(&parameters);
        let head = quote!(pub fn #name(&mut self #parameters) -> Result<#ty>);
        out.line()
            .put(head)
            .block(Body::Statements, &self.render(code, true));
    }
}
