//! The methods that run a range of paragraphs, or the whole Procedure Division.

use cobol2rs_model::analysis::{self, Exit, Step, each_step};
use cobol2rs_model::program::{ParagraphId, Relation};
use foldhash::HashMap;

use crate::code::{Code, Head, Jump, Kind, Label, Logic, Routine, Stmt};
use crate::emit::{Emitter, Signature};
use crate::facts::Facts;
use crate::names::ident;
use crate::tokens::{Tokens, quote};

/// The signature of each routine of a module.
pub type Signatures = HashMap<Routine, Signature>;

/// The call of a routine, and whether it can fail.
pub fn call(facts: &Facts, signatures: &Signatures, routine: Routine) -> Option<(Tokens, bool)> {
    let (name, signature) = (facts.routines.get(&routine)?, &signatures[&routine]);
    let areas = signature
        .parameters
        .iter()
        .map(|&area| facts.layout.area_field(area));
    let arguments = areas.chain(
        signature
            .counters
            .iter()
            .map(|counter| &facts.counter_names[counter]),
    );
    Some((quote!(self.#name(#(#arguments),*)), signature.fallible))
}

pub struct Sequencer<'a, 'b> {
    pub emitter: &'b mut Emitter<'a>,
    pub signatures: &'b Signatures,
}

impl Sequencer<'_, '_> {
    /// The body of the method. `has_next`: its parameter `next` says where to start.
    pub fn body(&mut self, steps: &[Step], has_next: bool) -> Code {
        let mut selects = false;
        each_step(steps, &mut |step| {
            selects |= matches!(step, Step::Select(_))
        });
        let mut code =
            Code::from_iter((selects && !has_next).then(|| Stmt::plain(quote!(let mut next;))));
        code.extend(self.steps(steps));
        code
    }

    fn label(&self, label: analysis::Label) -> Label {
        let name = &self.emitter.facts.labels[label.paragraph.index()];
        let (kind, dispatch) = (
            if label.is_loop { "at" } else { "to" },
            if label.dispatch { "_dispatch" } else { "" },
        );
        Label(ident(&format!("{kind}{dispatch}_{name}")))
    }

    fn steps(&mut self, steps: &[Step]) -> Code {
        let mut code = Code::new();
        let mut pending = vec![steps.iter()];
        while let Some(steps) = pending.last_mut() {
            let Some(step) = steps.next() else {
                pending.pop();
                continue;
            };
            let kind = match step {
                Step::Run(paragraph) if self.emitter.program[*paragraph].body.is_empty() => {
                    continue;
                }
                Step::Run(paragraph) => {
                    code.push(Kind::Perform(Routine::Paragraph(*paragraph)).into());
                    // One that never returns must not seem to run into whatever is written next.
                    if !self
                        .emitter
                        .facts
                        .flow(self.emitter.module)
                        .exits(*paragraph)
                        .is_empty()
                    {
                        continue;
                    }
                    Kind::Jump(Jump::Return)
                }
                Step::Branch(paragraph, arms) => {
                    pending.push(self.branch(*paragraph, arms, &mut code).iter());
                    continue;
                }
                Step::Dispatch(arms) => {
                    let arms = arms
                        .iter()
                        .map(|(start, steps)| (Exit::GoTo(*start), self.steps(steps)))
                        .collect();
                    self.choice(quote!(next), arms)
                }
                Step::Select(paragraph) => {
                    let variant = self.emitter.variant(Exit::GoTo(*paragraph));
                    Stmt::plain(quote!(next = #variant;)).kind
                }
                Step::Block(label, body) => Kind::Block {
                    label: self.label(*label),
                    body: self.steps(body),
                },
                Step::Loop(label, body) => Kind::Loop {
                    label: self.label(*label),
                    head: Head::Forever,
                    body: self.steps(body),
                },
                Step::Break(label) => Kind::Jump(Jump::Break(self.label(*label))),
                Step::Continue(label) => Kind::Jump(Jump::Continue(self.label(*label))),
                Step::Return => Kind::Jump(Jump::Return),
                Step::Goback => Kind::Fail(quote!(Stop::Goback)),
                Step::Leave(paragraph) => {
                    let variant = self.emitter.variant(Exit::GoTo(*paragraph));
                    code.push(Stmt::plain(quote!(self.resume = #variant;)));
                    Kind::Fail(quote!(Stop::GoTo))
                }
            };
            code.push(kind.into());
        }
        code
    }

    /// Every arm ends in a jump, so the longest can follow the test and need not nest in it. Gives
    /// the steps that are to follow.
    fn branch<'s>(
        &mut self,
        paragraph: ParagraphId,
        arms: &'s [(Exit, Vec<Step>)],
        code: &mut Code,
    ) -> &'s [Step] {
        let Some((call, fallible)) = call(
            self.emitter.facts,
            self.signatures,
            Routine::Paragraph(paragraph),
        ) else {
            return &[];
        };
        let call = if fallible { quote!(#call?) } else { call };
        let longest = self.longest(arms);
        let is_flat = |step: &Step| {
            !matches!(
                step,
                Step::Branch(..) | Step::Dispatch(_) | Step::Block(..) | Step::Loop(..)
            )
        };
        let follower =
            Some(longest).filter(|&it| arms.len() == 2 || !arms[it].1.iter().all(is_flat));
        let written = arms.iter().enumerate().map(|(place, (exit, steps))| {
            (
                *exit,
                self.steps(if Some(place) == follower { &[] } else { steps }),
            )
        });
        let written = written.collect();
        code.push(self.choice(call, written).into());
        follower.map_or(&[], |place| &arms[place].1)
    }

    /// The last of the longest arms, found in time that goes with the second longest.
    fn longest(&self, arms: &[(Exit, Vec<Step>)]) -> usize {
        let mut limit = 4;
        loop {
            let sizes = Vec::from_iter(arms.iter().map(|arm| self.size(&arm.1, limit)));
            if sizes.iter().filter(|&&size| size >= limit).count() < 2 {
                return (0..sizes.len())
                    .max_by_key(|&place| sizes[place])
                    .unwrap_or(0);
            }
            limit *= 4;
        }
    }

    /// How many statements the steps make, counted no further than `limit`.
    fn size(&self, steps: &[Step], limit: usize) -> usize {
        let mut size = 0;
        for step in steps {
            if size >= limit {
                break;
            }
            size += usize::from(
                !matches!(step, Step::Run(id) if self.emitter.program[*id].body.is_empty()),
            );
            let mut add = |inner: &[Step]| size += self.size(inner, limit.saturating_sub(size));
            match step {
                Step::Branch(_, arms) => arms.iter().for_each(|arm| add(&arm.1)),
                Step::Dispatch(arms) => arms.iter().for_each(|arm| add(&arm.1)),
                Step::Block(_, body) | Step::Loop(_, body) => add(body),
                _ => {}
            }
        }
        size
    }

    fn choice(&mut self, subject: Tokens, mut arms: Vec<(Exit, Code)>) -> Kind {
        let (_, otherwise) = arms.pop().unwrap_or((Exit::Next, Code::new()));
        if arms.len() == 1 {
            let (exit, body) = arms.remove(0);
            let test = Logic::Compare(subject, Relation::Equal, self.emitter.variant(exit));
            let (test, body, otherwise) = if body.is_empty() {
                (test.negated(), otherwise, body)
            } else {
                (test, body, otherwise)
            };
            return Kind::If {
                arms: vec![(test.into(), body)],
                otherwise,
            };
        }
        let arms = arms
            .into_iter()
            .map(|(exit, body)| (self.emitter.variant(exit), body));
        Kind::Match {
            subject,
            arms: arms.chain([(quote!(_), otherwise)]).collect(),
        }
    }
}
