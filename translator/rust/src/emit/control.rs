//! PERFORM, GO TO and the other statements that pass control.

use cobol2rs_model::analysis::{CountedLoop, Exit};
use cobol2rs_model::program::{
    Block, EachItem, Expr, ItemId, Loop, Move, MoveSource, ParagraphId, Range, Repeat,
    StatementKind, Use, Walk, each_statement,
};

use super::Emitter;
use crate::code::{Code, Head, Jump, Kind, Label, Routine, Test, count, diverges};
use crate::literal;
use crate::names::ident;
use crate::tokens::{Ident, Tokens, quote};

pub(super) struct OpenLoop {
    label: Label,
    /// The block that EXIT PERFORM CYCLE leaves.
    cycle: Label,
    inline: bool,
}

fn paragraph_label() -> Label {
    Label(ident("paragraph"))
}

fn leave_if(test: Test, label: &Label) -> Kind {
    Kind::If {
        arms: vec![(test, vec![Kind::Jump(Jump::Break(label.clone())).into()])],
        otherwise: Code::new(),
    }
}

impl Emitter<'_> {
    /// The body of a paragraph's method. A GO TO to its own start makes it a loop.
    pub fn paragraph(&mut self, id: ParagraphId) -> Code {
        self.paragraph = id;
        self.signature.counters = self.facts.passed_counters(Routine::Paragraph(id));
        for counter in self.signature.counters.clone() {
            self.open_counter(counter);
        }
        let mut code = self.block(&self.program[id].body);
        self.locals.clear();
        self.variables.clear();
        if !diverges(&code) {
            code.extend(self.nested(|this| this.exit(Exit::Next)));
        }
        let label = paragraph_label();
        if count(&code, &Jump::Continue(label.clone())) == 0 {
            code
        } else {
            vec![
                Kind::Loop {
                    label,
                    head: Head::Forever,
                    body: code,
                }
                .into(),
            ]
        }
    }

    /// The variant of `Goto` for a way in which a paragraph ends.
    pub fn variant(&mut self, exit: Exit) -> Tokens {
        self.uses.exits.insert(exit);
        let variant = self.facts.variant(exit);
        quote!(Goto::#variant)
    }

    fn says_where(&self) -> bool {
        self.facts.flow(self.module).exits(self.paragraph).len() > 1
    }

    pub(super) fn exit(&mut self, exit: Exit) {
        let kind = if self.says_where() {
            Kind::ReturnValue(self.variant(exit))
        } else {
            Kind::Jump(Jump::Return)
        };
        self.push(kind);
    }

    pub(super) fn go_to(&mut self, target: ParagraphId) {
        if target == self.paragraph {
            self.push(Kind::Jump(Jump::Continue(paragraph_label())));
        } else {
            self.exit(self.facts.flow(self.module).go_to(self.paragraph, target));
        }
    }

    pub(super) fn altered_go_to(&mut self) {
        let field = &self.facts.altered[&self.paragraph];
        self.push(if self.says_where() {
            Kind::ReturnValue(quote!(self.#field))
        } else {
            Kind::Jump(Jump::Return)
        });
    }

    pub(super) fn alter(&mut self, paragraph: ParagraphId, target: ParagraphId) {
        if self.facts.flow(self.module).exits(paragraph).len() > 1 {
            let (field, target) = (
                &self.facts.altered[&paragraph],
                self.variant(Exit::GoTo(target)),
            );
            self.emit(quote!(self.#field = #target;));
        }
    }

    /// GOBACK, or else STOP RUN.
    pub(super) fn end_program(&mut self, goback: bool) {
        if self
            .facts
            .flow(self.module)
            .ends_normally(self.paragraph, goback)
        {
            return self.exit(Exit::End);
        }
        let stop = match self.program[self.module].return_code {
            _ if goback => quote!(Stop::Goback),
            Some(item) => {
                let status = self.item_value(&self.whole(item)).tokens;
                quote!(Stop::run(#status))
            }
            None => quote!(Stop::Run(0)),
        };
        self.fail(stop);
    }

    pub fn fail(&mut self, stop: Tokens) {
        self.signature.fallible = true;
        self.push(Kind::Fail(stop));
    }

    /// Ends the run with this message.
    pub fn fault(&mut self, message: Tokens) {
        self.may_fault();
        self.fail(quote!(Fault::new(#message).into()));
    }

    pub(super) fn perform(&mut self, range: Range) {
        let Some(routine) = self.facts.resolve(range) else {
            return;
        };
        let owner = self.program[range.first].module;
        if owner == self.module {
            return self.push(Kind::Perform(routine));
        }
        // All that a GLOBAL declarative touches is shared, so any instance of its program can run it.
        let (program, system) = (
            self.facts
                .path_to(&mut self.site, owner, &self.facts.names(owner).program),
            self.system(),
        );
        let (method, fails) = (&self.facts.routines[&routine], self.question_mark());
        self.emit(quote!(#program::new(&#system).#method() #fails;));
    }

    /// The routines that a contained program performs.
    pub fn lent_routines(&self) -> Vec<Routine> {
        let mut routines = Vec::new();
        let inside = self.program.contained(self.module);
        for paragraph in inside.flat_map(|module| &self.program[module].paragraphs) {
            each_statement(
                &self.program[*paragraph].body,
                &mut |statement| match statement.kind {
                    StatementKind::Perform(range)
                        if self.program[range.first].module == self.module =>
                    {
                        routines.extend(self.facts.resolve(range))
                    }
                    _ => {}
                },
            );
        }
        routines
    }

    pub(super) fn sentence(&mut self, block: &Block) {
        let body = self.block(block);
        self.push(Kind::Block {
            label: Label(ident("sentence")),
            body,
        });
    }

    pub(super) fn next_sentence(&mut self) {
        self.push(Kind::Jump(Jump::Break(Label(ident("sentence")))));
    }

    pub(super) fn exit_loop(&mut self, cycle: bool) {
        let label = match cycle {
            true => self
                .loops
                .iter()
                .rev()
                .find(|open| open.cycle != open.label)
                .map(|open| open.cycle.clone()),
            false => self
                .loops
                .iter()
                .rev()
                .find(|open| open.inline)
                .map(|open| open.label.clone()),
        };
        label
            .into_iter()
            .for_each(|label| self.push(Kind::Jump(Jump::Break(label))));
    }

    /// Writes the body of a loop that EXIT PERFORM does not refer to.
    pub fn within_loop(&mut self, label: &Label, write: impl FnOnce(&mut Self)) -> Code {
        self.loops.push(OpenLoop {
            label: label.clone(),
            cycle: label.clone(),
            inline: false,
        });
        let body = self.nested(write);
        self.loops.pop();
        body
    }

    fn loop_body(&mut self, repeat: &Loop, label: &Label) -> Code {
        let cycle = self.label("cycle");
        self.loops.push(OpenLoop {
            label: label.clone(),
            cycle: cycle.clone(),
            inline: repeat.inline,
        });
        let body = self.block(&repeat.body);
        self.loops.pop();
        if count(&body, &Jump::Break(cycle.clone())) == 0 {
            body
        } else {
            vec![Kind::Block { label: cycle, body }.into()]
        }
    }

    pub(super) fn repetition(&mut self, repeat: &Loop) {
        let label = self.label("perform");
        if let Some(counted) = self.facts.counters.counted(self.program, repeat) {
            return self.counted(repeat, counted, label);
        }
        let (until, test_after) = match &repeat.repeat {
            Repeat::Once => {
                let body = self.loop_body(repeat, &label);
                return self.push(Kind::Block { label, body });
            }
            Repeat::Forever => {
                let body = self.loop_body(repeat, &label);
                return self.push(Kind::Loop {
                    label,
                    head: Head::Forever,
                    body,
                });
            }
            Repeat::Times(count) => {
                let count = match count {
                    Expr::Literal(count) if count.units > i32::MAX.into() => {
                        literal::typed_integer(count.units.min(i64::MAX.into()))
                    }
                    other => self.number(other).integer(),
                };
                let count = self.subject("times", count);
                let body = self.loop_body(repeat, &label);
                return self.push(Kind::Loop {
                    label,
                    head: Head::For(quote!(_ in 0..#count)),
                    body,
                });
            }
            Repeat::Until { until, test_after } => (until, *test_after),
            Repeat::Varying {
                counter,
                from,
                until,
                test_after,
                ..
            } => {
                self.transfer(&Move {
                    from: MoveSource::Number(from.clone()),
                    to: counter.clone(),
                });
                (until, *test_after)
            }
        };
        let (done, mut body) = (self.condition(until), self.loop_body(repeat, &label));
        body.insert(
            if test_after { body.len() } else { 0 },
            leave_if(done, &label).into(),
        );
        if let Repeat::Varying {
            counter,
            by,
            after_step,
            ..
        } = &repeat.repeat
        {
            body.extend(self.nested(|this| {
                this.add_to(counter, by);
                this.statements(after_step);
            }));
        }
        self.push(Kind::Loop {
            label,
            head: Head::Forever,
            body,
        });
    }

    /// Brings a counter's variable into scope, and gives the one that was there before.
    fn open_counter(&mut self, counter: ItemId) -> Option<Ident> {
        let name = &self.facts.counter_names[&counter];
        self.variables.push(name.clone());
        self.locals.insert(counter, name.clone())
    }

    /// Whether the block reads the counter, or passes it on.
    fn reads(&self, block: &Block, counter: ItemId) -> bool {
        let (facts, program, mut reads) = (self.facts, self.program, false);
        let visitor = &mut EachItem(|item, how| reads |= item == counter && how == Use::Value);
        Walk { program, visitor }.block(block);
        each_statement(block, &mut |statement| {
            if let StatementKind::Perform(range) = statement.kind {
                reads = reads
                    || facts
                        .passed_counters(Routine::Range(range))
                        .contains(&counter);
            }
        });
        reads
    }

    fn counted(&mut self, repeat: &Loop, counted: CountedLoop, label: Label) {
        let from = self.number(counted.from).integer();
        let range = if let Some(digits) = counted.wraps_at {
            let limit = match (counted.limit, self.number(counted.limit)) {
                (Expr::Item(item), value) if self.locals.contains_key(&item.item) => {
                    let (digits, value) = (literal::integer(digits.into()), value.tokens);
                    quote!(Signed::<#digits>::new(#value))
                }
                (_, field) => field.receiver(),
            };
            quote!(#limit.count_from(#from))
        } else {
            let limit = match (counted.from, counted.limit) {
                (Expr::Literal(_), Expr::Literal(limit)) => literal::typed_integer(limit.units),
                _ => self.number(counted.limit).integer(),
            };
            if counted.inclusive {
                quote!(#from..=#limit)
            } else {
                quote!(#from..#limit)
            }
        };
        let range = self.subject("range", range);
        let outer = self.open_counter(counted.counter);
        let mut body = self.loop_body(repeat, &label);
        if let Repeat::Varying { after_step, .. } = &repeat.repeat {
            body.extend(self.block(after_step));
        }
        if outer.is_none() {
            self.locals.remove(&counted.counter);
        }
        let variable = match self.reads(&repeat.body, counted.counter) {
            true => self.facts.counter_names[&counted.counter].clone(),
            false => ident("_"),
        };
        self.push(Kind::Loop {
            label,
            head: Head::For(quote!(#variable in #range)),
            body,
        });
    }
}
