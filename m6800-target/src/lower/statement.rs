//! Statements: each one's COBOL as a comment, and then its code.

use cobol2rs_model::program::{Block, Move, Statement, StatementKind as S};
use cobol2rs_syntax::Span;

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &[Statement]) {
        let outer = self.span;
        for statement in block {
            self.span = statement.span;
            self.taken = Default::default();
            self.show(statement);
            self.code.statement(statement.span);
            self.statement(&statement.kind);
        }
        self.span = outer;
        self.code.statement(outer);
    }

    pub(super) fn optional_block(&mut self, block: &Option<Block>) {
        self.block(block.as_deref().unwrap_or_default());
    }

    /// Adds the statement's source as a comment, up to the first statement inside it.
    pub(super) fn show(&mut self, statement: &Statement) {
        statement
            .comments
            .iter()
            .for_each(|comment| self.code.comment(comment.trim_end()));
        let mut span = statement.span;
        if matches!(statement.kind, S::Sentence(_)) || self.shown.replace(span) == Some(span) {
            return;
        }
        statement.each_block(&mut |block| {
            let is_inside = |inner: &Span| inner.file == span.file && inner.start > span.start;
            let first = block.iter().map(|inner| inner.span).find(is_inside);
            span.end = first.map_or(span.end, |inner| inner.start.min(span.end));
        });
        let (place, text) = (self.sources.locate(span), self.sources.text(span));
        for (number, line) in (place.line..).zip(text.lines()) {
            // Leave out the sequence numbers on either side of a card's text.
            let indent = if number == place.line {
                place.column as usize - 1
            } else {
                0
            };
            let line = if indent + line.len() == 80 {
                line.get(..line.len().saturating_sub(8)).unwrap_or(line)
            } else {
                line
            };
            let line = if indent == 0 {
                line.trim_start_matches(|c: char| c.is_ascii_digit())
            } else {
                line
            };
            if !line.trim().is_empty() {
                self.code.comment(&format!("{number:>5}  {}", line.trim()));
            }
        }
    }

    fn statement(&mut self, kind: &S) {
        match kind {
            S::Move(transfer) => self.transfer(transfer),
            S::DeEdit(de_edit) => self.de_edit(de_edit),
            S::SetCondition(name, variable, truth) => {
                let name = &self.program[*name];
                if let Some(transfer) = if *truth {
                    Some(&name.set_true)
                } else {
                    name.set_false.as_ref()
                } {
                    self.transfer(&Move {
                        from: transfer.from.clone(),
                        to: variable.clone(),
                    });
                }
            }
            S::Initialize(initialize) => match initialize.as_zero_fill(self.program) {
                Some(fill) => self.transfer(&fill),
                None => self.initialize(&initialize.moves, initialize.target.subscripts.len()),
            },
            S::Arithmetic(arithmetic) => self.arithmetic(arithmetic),
            S::Divide(divide) => self.divide(divide),
            S::If { arms, otherwise } => self.choose(arms, otherwise),
            S::Perform(range) => {
                let label = &self.procedures.ranges[range];
                emit!(self, "JSR {label}");
            }
            S::Loop(repeat) => self.repeat(repeat),
            S::ExitLoop => self.code.jump(&self.exits.inline_loop),
            S::ExitCycle => self.code.jump(&self.exits.cycle),
            S::Sentence(body) => self.sentence(body),
            S::NextSentence => self.code.jump(&self.exits.sentence),
            S::ExitParagraph => self.code.jump(&self.exits.paragraph),
            S::GoTo(paragraph) => self
                .code
                .jump(&self.procedures.paragraphs[paragraph.index()]),
            S::AlterableGoTo(first) => {
                let (word, unaltered) = (
                    &self.procedures.alterations[&self.paragraph],
                    self.code.fresh(),
                );
                emit!(self, "LDX {word}");
                self.code.branch(
                    "BEQ",
                    first.map_or(&unaltered, |first| {
                        &self.procedures.paragraphs[first.index()]
                    }),
                );
                emit!(self, "JMP 0,X");
                self.code.land(&unaltered);
            }
            S::Alter { paragraph, target } => {
                let target = &self.procedures.paragraphs[target.index()];
                if let Some(word) = self.procedures.alterations.get(paragraph) {
                    emit!(self, "LDX #{target}", "STX {word}");
                }
            }
            S::Goback => self.code.jump(&self.procedures.of(self.module(), "exit")),
            S::StopRun => self.stop_run(),
            S::Search(search) => self.search(search),
            S::SearchAll(search) => self.search_all(search),
            S::String(string) => self.string(string),
            S::Unstring(unstring) => self.unstring(unstring),
            S::Inspect(inspect) => self.inspect(inspect),
            S::Display(display) => self.display(display),
            S::Accept(accept) => self.accept(accept),
            S::SetSwitch(number, on) => {
                let (switch, on) = (self.switch(*number), u8::from(*on));
                emit!(self, "LDAA #{on}", "STAA {switch}");
            }
            S::Call(call) => self.call_program(call),
            S::Cancel { name, candidates } => self.cancel(name, candidates),
            S::File(statement) => self.file_statement(statement),
            // MDOS makes a file durable only by closing it.
            S::Commit => {}
            S::Screen(_) => self.refuse("the Screen Section, and screen phrases"),
            S::Fault(message) => self.fault(message),
            S::SetEnvironment { .. } => self.refuse("an environment variable"),
            S::SetPointer { .. } | S::SetAddress { .. } | S::Allocate(_) | S::Free(_) => {
                self.refuse("a pointer")
            }
            S::Sort(_) | S::TableSort(_) => self.refuse("SORT or MERGE"),
        }
    }
}
