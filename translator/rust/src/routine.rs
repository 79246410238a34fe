//! The methods that run a range of paragraphs, or the whole Procedure Division.

use cobol2rs_model::analysis::{self, Exit, Step, each_step};
use cobol2rs_model::program::{ParagraphId, Relation};
use foldhash::HashMap;
use proc_macro2::TokenStream;
use quote::quote;

use crate::code::{Code, Head, Jump, Kind, Label, Logic, Routine, Stmt, weight};
use crate::emit::{Emitter, Signature};
use crate::facts::Facts;
use crate::names::ident;

/// The signature of each routine of a module.
pub type Signatures = HashMap<Routine, Signature>;

/// The call of a routine, and whether it can fail.
pub fn call(
    facts: &Facts,
    signatures: &Signatures,
    routine: Routine,
) -> Option<(TokenStream, bool)> {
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
        for step in steps {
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
                    self.branch(*paragraph, arms, &mut code);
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

    /// Every arm ends in a jump, so the longest can follow the test and need not nest in it.
    fn branch(&mut self, paragraph: ParagraphId, arms: &[(Exit, Vec<Step>)], code: &mut Code) {
        let Some((call, fallible)) = call(
            self.emitter.facts,
            self.signatures,
            Routine::Paragraph(paragraph),
        ) else {
            return;
        };
        let call = if fallible { quote!(#call?) } else { call };
        let mut arms: Vec<_> = arms
            .iter()
            .map(|(exit, steps)| (*exit, self.steps(steps)))
            .collect();
        let longest = (0..arms.len())
            .max_by_key(|&place| weight(&arms[place].1))
            .unwrap_or(0);
        let follows = arms.len() == 2
            || arms[longest]
                .1
                .iter()
                .any(|stmt| stmt.blocks().next().is_some());
        let rest = if follows {
            std::mem::take(&mut arms[longest].1)
        } else {
            Code::new()
        };
        code.push(self.choice(call, arms).into());
        code.extend(rest);
    }

    fn choice(&mut self, subject: TokenStream, mut arms: Vec<(Exit, Code)>) -> Kind {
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
