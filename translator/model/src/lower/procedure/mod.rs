//! The Procedure Division: the state of lowering it, and the building of blocks.

mod arithmetic;
mod call;
mod control;
mod corresponding;
mod debugging;
mod declaratives;
mod evaluate;
mod file;
mod initialize;
mod move_statement;
mod outline;
mod perform;
mod search;
mod segment;
mod set;
mod sort;
mod statement;
mod survey;
mod terminal;
mod verbs;
mod write;

use cobol2rs_syntax::ast;

use super::Lowerer;
use crate::program::*;
pub(super) use declaratives::UseProcedure;
pub(super) use survey::files_read_into;

/// Where lowering stands in the current module's procedures.
#[derive(Default)]
pub(super) struct Body {
    /// The statement or entry at hand.
    pub span: Span,
    /// The statement has called a function whose result may differ at the next call.
    pub is_volatile: bool,
    /// The items that the statement has named so far.
    named: Vec<ItemId>,
    block: Block,
    /// Comments that wait for the next statement.
    comments: Vec<String>,
    outline: outline::Outline,
    debugging: debugging::Debugging,
    /// The NEXT SENTENCE statements of the sentence at hand.
    next_sentences: usize,
    /// How the nearest inline PERFORM is left; `None` outside one.
    loop_exits: Option<perform::Exits>,
}

impl Lowerer<'_> {
    pub(super) fn emit(&mut self, kind: StatementKind) {
        let comments = std::mem::take(&mut self.body.comments);
        self.body.block.push(Statement {
            kind,
            span: self.body.span,
            comments,
        });
    }

    pub(super) fn emit_block(&mut self, mut block: Block) {
        if let Some(first) = block.first_mut() {
            first.comments.splice(0..0, self.body.comments.drain(..));
        }
        self.body.block.append(&mut block);
    }

    pub(super) fn emit_if(&mut self, condition: Condition, then: impl FnOnce(&mut Self)) {
        let arms = vec![(condition, self.nested(then))];
        self.emit(StatementKind::If {
            arms,
            otherwise: Vec::new(),
        });
    }

    /// What `lower` emits, as a block of its own.
    pub(super) fn nested(&mut self, lower: impl FnOnce(&mut Self)) -> Block {
        self.nested_with(lower).0
    }

    fn nested_with<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.body.block);
        let (span, comments) = (self.body.span, std::mem::take(&mut self.body.comments));
        let result = lower(self);
        self.body.span = span;
        // The comments of a statement that left nothing, such as CONTINUE, move outwards.
        self.body.comments.splice(0..0, comments);
        self.body.block.shrink_to_fit();
        (std::mem::replace(&mut self.body.block, outer), result)
    }

    fn block(&mut self, statements: &[ast::Statement]) -> Block {
        let uses = std::mem::take(&mut self.body.debugging.uses);
        let block = self.nested(|this| {
            this.body.block.reserve_exact(statements.len());
            statements
                .iter()
                .for_each(|statement| this.statement(statement))
        });
        self.body.debugging.uses = uses;
        block
    }

    /// The statement's phrases for one event.
    pub(super) fn handlers(&mut self, statement: &ast::Statement, event: ast::Event) -> Handlers {
        let mut handlers = Handlers::default();
        for handler in statement
            .handlers
            .iter()
            .filter(|handler| handler.event == event)
        {
            let block = Some(self.block(&handler.body));
            *(if handler.negated {
                &mut handlers.not_on
            } else {
                &mut handlers.on
            }) = block;
        }
        handlers
    }
}
