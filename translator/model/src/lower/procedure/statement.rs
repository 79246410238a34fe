//! Sentences, and the choice of a lowering for each verb.

use cobol2rs_syntax::ast::{self, StatementKind as Verb};

use crate::lower::Lowerer;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn sentence(&mut self, statements: &[ast::Statement]) {
        self.body.next_sentences = 0;
        let mut block = self.block(statements);
        if self.body.next_sentences > 0
            && self.body.next_sentences > drop_final_next_sentences(&mut block)
        {
            self.body.span = block.first().map_or(self.body.span, |first| first.span);
            self.emit(StatementKind::Sentence(block));
        } else {
            // The block's own unplaced comments follow its statements.
            let later = std::mem::take(&mut self.body.comments);
            self.emit_block(block);
            self.body.comments = later;
        }
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement) {
        self.body.span = statement.span;
        self.body.comments.extend_from_slice(&statement.comments);
        self.body.named.clear();
        self.body.is_volatile = false;
        self.verb(statement);
        self.debug_uses();
    }

    fn verb(&mut self, statement: &ast::Statement) -> Option<()> {
        match &statement.kind {
            Verb::Add { .. }
            | Verb::AddGiving { .. }
            | Verb::AddCorresponding { .. }
            | Verb::Subtract { .. }
            | Verb::SubtractGiving { .. }
            | Verb::SubtractCorresponding { .. }
            | Verb::Multiply { .. }
            | Verb::MultiplyGiving { .. }
            | Verb::Divide { .. }
            | Verb::DivideGiving { .. }
            | Verb::Compute { .. } => self.arithmetic(statement)?,
            Verb::Accept(accept) => self.accept(accept, statement)?,
            Verb::Allocate(allocate) => self.allocate(allocate)?,
            Verb::Alter(changes) => drop(self.each(changes, |this, (paragraph, target)| {
                this.alter(paragraph, target)
            })),
            Verb::Call(call) => self.call(call, statement)?,
            Verb::Cancel(programs) => drop(self.each(programs, Self::cancel)),
            Verb::Close(files) => drop(self.each(files, Self::close)),
            Verb::Commit => self.emit(StatementKind::Commit),
            Verb::Rollback => {
                self.warn(
                    statement.span,
                    "ROLLBACK undoes nothing",
                    "files have no transactions; it acts as COMMIT",
                );
                self.emit(StatementKind::Commit);
            }
            Verb::Continue | Verb::Unsupported(_) | Verb::Damaged => {
                statement
                    .handlers
                    .iter()
                    .for_each(|handler| drop(self.block(&handler.body)));
            }
            Verb::Delete { file } => self.delete(file, statement)?,
            Verb::DeleteFile(files) => {
                drop(self.each(files, |this, file| this.whole_file(file, Operation::Remove)))
            }
            Verb::Display(display) => self.display(display, statement)?,
            Verb::Entry { .. } => {
                self.error(statement.span, "ENTRY cannot be inside another statement")
            }
            Verb::Evaluate(evaluate) => self.evaluate(evaluate)?,
            Verb::Examine(examine) => self.examine(examine)?,
            Verb::Exhibit(exhibit) => self.exhibit(exhibit)?,
            Verb::Exit(exit) => self.exit(exit)?,
            Verb::Free(pointers) => drop(self.each(pointers, Self::free)),
            Verb::Generate(_) | Verb::Initiate(_) | Verb::Terminate(_) | Verb::Suppress => {
                self.report_statement(statement)
            }
            Verb::Goback { returning } => self.leave(returning, StatementKind::Goback),
            Verb::GoTo(target) => self.go_to(target)?,
            Verb::GoToDepending { targets, selector } => self.go_to_depending(targets, selector)?,
            Verb::If {
                condition,
                then,
                otherwise,
            } => self.if_statement(condition, then, otherwise)?,
            Verb::Initialize(initialize) => self.initialize(initialize)?,
            Verb::Inspect(inspect) => self.inspect(inspect)?,
            Verb::Merge(merge) => self.sort(merge, true)?,
            Verb::Move { from, to } => self.move_statement(from, to, statement)?,
            Verb::MoveCorresponding { from, to } => self.move_corresponding(from, to)?,
            Verb::NextSentence => {
                self.body.next_sentences += 1;
                self.emit(StatementKind::NextSentence);
            }
            Verb::Open(files) => drop(self.each(files, Self::open)),
            Verb::Perform(perform) => self.perform(perform)?,
            Verb::Read(read) => self.read(read, statement)?,
            Verb::Release { record, from } => self.release(record, from)?,
            Verb::Return { file, into } => self.return_record(file, into.as_deref(), statement)?,
            Verb::Rewrite(write) | Verb::Write(write) => self.write(write, statement)?,
            Verb::Search(search) => self.search(search, statement)?,
            Verb::Set(set) => self.set(set)?,
            Verb::Sort(sort) => self.sort(sort, false)?,
            Verb::Start(start) => self.start(start, statement)?,
            Verb::StopLiteral(literal) => self.stop_literal(literal)?,
            Verb::StopRun { status } => self.leave(status, StatementKind::StopRun),
            Verb::String(string) => self.string(string, statement)?,
            Verb::Trace(on) => self.set_trace(*on),
            Verb::Transform { subject, from, to } => self.transform(subject, from, to)?,
            Verb::Unlock(file) => self.whole_file(file, Operation::Unlock)?,
            Verb::Unstring(unstring) => self.unstring(unstring, statement)?,
        }
        Some(())
    }
}

/// Removes each NEXT SENTENCE that nothing in the block could run after, and counts them.
fn drop_final_next_sentences(block: &mut Block) -> usize {
    let Some(last) = block.last_mut() else {
        return 0;
    };
    let branches: Vec<&mut Block> = match &mut last.kind {
        StatementKind::NextSentence if last.comments.is_empty() => {
            return block.pop().map_or(0, |_| 1);
        }
        StatementKind::If { arms, otherwise } => arms
            .iter_mut()
            .map(|arm| &mut arm.1)
            .chain([otherwise])
            .collect(),
        StatementKind::Search(search) => search
            .whens
            .iter_mut()
            .map(|when| &mut when.1)
            .chain([&mut search.at_end])
            .collect(),
        StatementKind::SearchAll(search) => vec![&mut search.found, &mut search.at_end],
        StatementKind::Arithmetic(Arithmetic { size_error, .. }) => size_error
            .on
            .iter_mut()
            .chain(&mut size_error.not_on)
            .collect(),
        StatementKind::File(file) => file
            .handlers
            .on
            .iter_mut()
            .chain(&mut file.handlers.not_on)
            .collect(),
        _ => return 0,
    };
    branches.into_iter().map(drop_final_next_sentences).sum()
}
