//! The Procedure Division as methods: a paragraph each, a range each, and the entry points.

use std::collections::BTreeMap;

use cobol2rs_model::analysis::{Exit, Home, Step, each_step};
use cobol2rs_model::program::{Entry, ItemId, ParagraphId, Storage};
use foldhash::{HashMap, HashSet};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::code::{Code, Head, Jump, Kind, Label, Logic, Routine, Stmt, count, walk, weight};
use crate::comment::code_span;
use crate::emit::{Emitter, Signature, naming_lint};
use crate::render::Renderer;
use crate::routine::{Sequencer, Signatures, call};
use crate::simplify::simplify;
use crate::source::{Body, Source};

/// The most arguments that Clippy accepts, `self` included.
const MOST_ARGUMENTS: usize = 7;

pub struct Method {
    pub name: Ident,
    comments: Source,
    /// What follows the name.
    signature: Source,
    body: Source,
    /// Its size, in statements.
    pub weight: usize,
    /// A contained program calls it.
    is_lent: bool,
}

impl Method {
    /// `is_apart`: it stands in a file below its program's.
    pub fn write(&self, is_apart: bool, out: &mut Source) {
        let keywords = match (self.is_lent, is_apart) {
            (true, _) => "pub(crate) fn ",
            (false, true) => "pub(super) fn ",
            (false, false) => "fn ",
        };
        out.append(&self.comments);
        let head = out.line().put(keywords).put(&self.name);
        head.expression(&self.signature)
            .block(Body::Statements, &self.body);
    }
}

pub struct Procedures<'a, 'b> {
    emitter: &'b mut Emitter<'a>,
    signatures: Signatures,
    /// Something unwinds to the entry point with `Stop::Goback`.
    catches_goback: bool,
}

/// What a list of steps asks of its method's signature, and the paragraphs that it runs.
fn survey(steps: &[Step]) -> (Signature, Vec<Routine>) {
    let (mut signature, mut callees) = (Signature::default(), Vec::new());
    each_step(steps, &mut |step| match step {
        Step::Run(paragraph) | Step::Branch(paragraph, _) => {
            callees.push(Routine::Paragraph(*paragraph))
        }
        Step::Goback | Step::Leave(_) => signature.fallible = true,
        _ => {}
    });
    (signature, callees)
}

fn absorb(signature: &mut Signature, callee: &Signature) -> bool {
    let before = (signature.fallible, signature.parameters.len());
    signature.fallible |= callee.fallible;
    signature.parameters.extend(&callee.parameters);
    before != (signature.fallible, signature.parameters.len())
}

/// Gives each routine what those that it calls need too.
fn propagate(signatures: &mut Signatures, callers: &HashMap<Routine, Vec<Routine>>) {
    let mut pending: Vec<_> = signatures.keys().copied().collect();
    while let Some(routine) = pending.pop() {
        let callee = signatures[&routine].clone();
        for caller in callers.get(&routine).into_iter().flatten() {
            if signatures
                .get_mut(caller)
                .is_some_and(|signature| absorb(signature, &callee))
            {
                pending.push(*caller);
            }
        }
    }
}

impl<'a, 'b> Procedures<'a, 'b> {
    /// The entry points, and then the other methods in source order.
    pub fn write(emitter: &'b mut Emitter<'a>) -> (Source, Vec<Method>) {
        let (facts, program) = (emitter.facts, emitter.program);
        let (module, flow) = (&program[emitter.module], facts.flow(emitter.module));
        let (mut signatures, mut callers, mut bodies) = (
            Signatures::default(),
            HashMap::<_, Vec<_>>::default(),
            HashMap::default(),
        );
        let mut catches_goback = false;
        for &id in module
            .paragraphs
            .iter()
            .filter(|&&id| match &program[id].body[..] {
                [] => false,
                // The guard that lowering puts before the paragraphs that it adds.
                [only]
                    if program[id].name.is_none()
                        && matches!(only.kind, cobol2rs_model::program::StatementKind::Goback) =>
                {
                    !flow.unreachable.contains(&id)
                }
                _ => true,
            })
        {
            let code = simplify(emitter.paragraph(id), &[Jump::Return]);
            // The stop that guards added paragraphs is not needed where control never gets to it.
            if code.is_empty() && program[id].name.is_none() && flow.unreachable.contains(&id) {
                continue;
            }
            walk(&code, &mut |stmt| match &stmt.kind {
                Kind::Perform(callee) => callers
                    .entry(*callee)
                    .or_default()
                    .push(Routine::Paragraph(id)),
                Kind::Fail(stop) => {
                    catches_goback |= stop
                        .clone()
                        .into_iter()
                        .last()
                        .is_some_and(|last| last.to_string() == "Goback")
                }
                _ => {}
            });
            signatures.insert(
                Routine::Paragraph(id),
                std::mem::take(&mut emitter.signature),
            );
            bodies.insert(id, code);
        }
        let mut ranges: BTreeMap<ParagraphId, Vec<_>> = BTreeMap::new();
        for (&range, routine) in flow
            .ranges
            .iter()
            .filter(|(range, _)| facts.routines.contains_key(&Routine::Range(**range)))
        {
            let (mut signature, callees) = survey(&routine.steps);
            signature.counters = facts.passed_counters(Routine::Range(range));
            each_step(&routine.steps, &mut |step| {
                catches_goback |= *step == Step::Goback
            });
            callees.into_iter().for_each(|callee| {
                callers
                    .entry(callee)
                    .or_default()
                    .push(Routine::Range(range))
            });
            signatures.insert(Routine::Range(range), signature);
            ranges.entry(range.first).or_default().push(range);
        }
        let lent: HashSet<_> = emitter.lent_routines().into_iter().collect();
        lent.iter()
            .for_each(|routine| signatures.entry(*routine).or_default().fallible = true);
        propagate(&mut signatures, &callers);

        // Statements that stand before any paragraph's name go straight into the entry point.
        let mut opening = None;
        if let [Step::Run(first), rest @ ..] = &flow.main.steps[..]
            && facts.paragraph_name(*first).is_none()
            && flow.starts.len() == 1
            && let Some(code) = bodies.get(first)
            && (rest.iter().all(|step| *step == Step::Return) || count(code, &Jump::Return) == 0)
        {
            let mut code = vec![Stmt::comment(program[*first].comments.clone())];
            code.extend(bodies.remove(first).unwrap_or_default());
            opening = Some((code, *first));
        }
        let mut this = Self {
            emitter,
            signatures,
            catches_goback,
        };
        let (mut methods, mut comments, mut sections) =
            (Vec::new(), Vec::new(), module.sections.iter().peekable());
        for &id in &module.paragraphs {
            comments.extend(
                sections
                    .next_if(|section| section.range.first == id)
                    .into_iter()
                    .flat_map(|section| section.comments.iter().cloned()),
            );
            for &range in ranges.get(&id).into_iter().flatten() {
                let code = Sequencer {
                    emitter: this.emitter,
                    signatures: &this.signatures,
                }
                .body(&flow.ranges[&range].steps, false);
                let name = |id| facts.paragraph_name(id).unwrap_or("PROCEDURE DIVISION");
                let title = match facts.section_name(range) {
                    Some(section) => code_span(&format!("{section} SECTION")),
                    None if range.first == range.last => {
                        format!("{} and wherever it goes", code_span(name(id)))
                    }
                    None => code_span(&format!("{} THRU {}", name(id), name(range.last))),
                };
                methods.push(this.method(
                    Routine::Range(range),
                    id,
                    &title,
                    &std::mem::take(&mut comments),
                    simplify(code, &[Jump::Return]),
                ));
            }
            if opening.as_ref().is_none_or(|opening| opening.1 != id) {
                comments.extend(program[id].comments.iter().cloned());
            }
            if let Some(code) = bodies.remove(&id) {
                let title = code_span(facts.paragraph_name(id).unwrap_or("PROCEDURE DIVISION"));
                methods.push(this.method(
                    Routine::Paragraph(id),
                    id,
                    &title,
                    &std::mem::take(&mut comments),
                    code,
                ));
            }
        }
        if let Some(last) = methods.last_mut() {
            let own = std::mem::take(&mut last.comments);
            last.comments.comment(&comments);
            last.comments.append(&own);
        }
        let lent: HashSet<_> = lent
            .iter()
            .filter_map(|routine| facts.routines.get(routine))
            .collect();
        methods
            .iter_mut()
            .for_each(|method| method.is_lent = lent.contains(&method.name));
        (this.entries(opening.map(|opening| opening.0)), methods)
    }

    fn render(&mut self, code: Code, fallible: bool) -> Source {
        let (facts, signatures) = (self.emitter.facts, &self.signatures);
        Renderer::new(&|routine| call(facts, signatures, routine), fallible).body(code)
    }

    fn lent_parameter(&mut self, area: ItemId) -> TokenStream {
        let facts = self.emitter.facts;
        let (name, ty) = (
            facts.layout.area_field(area),
            facts.area_type(&mut self.emitter.site, area),
        );
        quote!(#name: &mut #ty)
    }

    fn method(
        &mut self,
        routine: Routine,
        first: ParagraphId,
        title: &str,
        comments: &[String],
        code: Code,
    ) -> Method {
        let facts = self.emitter.facts;
        let (flow, name, signature) = (
            facts.flow(self.emitter.module),
            &facts.routines[&routine],
            self.signatures[&routine].clone(),
        );
        let says_where = routine == Routine::Paragraph(first) && flow.exits(first).len() > 1;
        let result = match (signature.fallible, says_where) {
            (false, false) => ")",
            (false, true) => ") -> Goto",
            (true, false) => ") -> Result<()>",
            (true, true) => ") -> Result<Goto>",
        };
        let (file, line) = facts.locate(facts.program[first].span);
        let place = format!("{}:{line}", file.replace(['`', '<', '[', '\\'], "?"));
        let mut attributes = Source::default();
        attributes.comment(comments);
        attributes.doc(&format!("{title}, {place}"));
        let is_dead = match routine {
            Routine::Paragraph(id) => flow.unreachable.contains(&id),
            Routine::Range(range) => !flow.live_ranges.contains(&range),
        };
        if is_dead {
            attributes.code("#[allow(dead_code, reason = \"control never reaches it\")]");
        }
        naming_lint(name, &mut attributes);
        arguments_lint(
            signature.parameters.len() + signature.counters.len(),
            &mut attributes,
        );
        let mut head = Source::default();
        let mut line = head.line().put("(&mut self");
        for &area in &signature.parameters {
            line = line.put(", ").put(self.lent_parameter(area));
        }
        for counter in &signature.counters {
            line = line
                .put(", ")
                .put(&facts.counter_names[counter])
                .put(": i64");
        }
        line.end(result);
        let (weight, body) = (weight(&code), self.render(code, signature.fallible));
        Method {
            name: name.clone(),
            comments: attributes,
            signature: head,
            body,
            weight,
            is_lent: false,
        }
    }

    /// `opening` stands in for the call of the first paragraph.
    fn entries(&mut self, opening: Option<Code>) -> Source {
        let facts = self.emitter.facts;
        let (module, flow) = (
            &facts.program[self.emitter.module],
            facts.flow(self.emitter.module),
        );
        let (mut signature, callees) = survey(&flow.main.steps);
        callees
            .iter()
            .filter_map(|callee| self.signatures.get(callee))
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
            let head = quote!(fn procedure(&mut self #next #(, #parameters)*) #result);
            out.line().put(head).block(Body::Statements, &body);
        }
        out
    }

    /// The statements that call `procedure`, and take up whatever unwinds to here.
    fn run_procedure(&mut self, entry: &Entry, signature: &Signature, has_next: bool) -> Code {
        let facts = self.emitter.facts;
        let call = |next: TokenStream| {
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
        let head = quote!(pub fn #name(&mut self #(, #parameters)*) -> Result<#ty>);
        out.line()
            .put(head)
            .block(Body::Statements, &self.render(code, true));
    }
}

fn arguments_lint(count: usize, out: &mut Source) {
    if count >= MOST_ARGUMENTS {
        out.code("#[allow(clippy::too_many_arguments)]");
    }
}
