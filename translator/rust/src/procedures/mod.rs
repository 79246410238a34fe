//! The Procedure Division as methods: one for each paragraph, and one for each range.

mod entry;

use std::collections::BTreeMap;

use cobol2rs_model::analysis::{Step, each_step};
use cobol2rs_model::program::{ItemId, ParagraphId};
use foldhash::{HashMap, HashSet};

use crate::code::{Code, Jump, Kind, Routine, Stmt, count, walk, weight};
use crate::comment::code_span;
use crate::emit::{Emitter, Signature, naming_lint};
use crate::render::Renderer;
use crate::routine::{Sequencer, Signatures, call};
use crate::simplify::simplify;
use crate::source::{Body, Source};
use crate::tokens::{Ident, Tokens, quote};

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

/// What a list of steps asks of its method's signature.
fn signature_of(steps: &[Step]) -> Signature {
    let mut signature = Signature::default();
    each_step(steps, &mut |step| {
        signature.fallible |= matches!(step, Step::Goback | Step::Leave(_))
    });
    signature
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
                Kind::Fail(stop) => catches_goback |= stop.iter().last() == Some("Goback"),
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
            let signature = Signature {
                counters: facts.passed_counters(Routine::Range(range)),
                ..signature_of(&routine.steps)
            };
            each_step(&routine.steps, &mut |step| {
                catches_goback |= *step == Step::Goback
            });
            for callee in routine.paragraphs() {
                callers
                    .entry(Routine::Paragraph(callee))
                    .or_default()
                    .push(Routine::Range(range));
            }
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
        } else if let Some((code, _)) = &mut opening {
            code.push(Stmt::comment(comments));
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

    fn lent_parameter(&mut self, area: ItemId) -> Tokens {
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
}

fn arguments_lint(count: usize, out: &mut Source) {
    if count >= MOST_ARGUMENTS {
        out.code("#[allow(clippy::too_many_arguments)]");
    }
}
