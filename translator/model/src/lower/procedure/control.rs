//! IF, GO TO, EXIT, GOBACK and STOP RUN.

use cobol2rs_syntax::ast::{self, Exit, QualifiedName};

use crate::lower::Lowerer;
use crate::lower::constant::integer;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn if_statement(
        &mut self,
        condition: &ast::Condition,
        then: &[ast::Statement],
        otherwise: &[ast::Statement],
    ) -> Option<()> {
        let condition = self.condition(condition);
        self.debug_uses();
        let (then, mut otherwise) = (self.block(then), self.block(otherwise));
        let mut arms = vec![(condition?, then)];
        if let [
            Statement {
                kind:
                    StatementKind::If {
                        arms: more,
                        otherwise: last,
                    },
                comments,
                ..
            },
        ] = &mut otherwise[..]
            && comments.is_empty()
        {
            arms.append(more);
            otherwise = std::mem::take(last);
        }
        self.emit(StatementKind::If { arms, otherwise });
        Some(())
    }

    pub(super) fn go_to(&mut self, target: &Option<QualifiedName>) -> Option<()> {
        let target = self
            .optional(target, Self::procedure)?
            .map(|range| range.first);
        let here = self.body.outline.paragraph?;
        if self
            .body
            .outline
            .altered
            .iter()
            .any(|&(paragraph, _)| paragraph == here)
        {
            let target = target.map(|target| self.alterable_target(here, target));
            self.debug_transfer("");
            self.emit(StatementKind::AlterableGoTo(target));
        } else if let Some(target) = target {
            self.jump(target);
        } else {
            self.emit(StatementKind::Fault(
                "this GO TO has no target, and no ALTER gives it one".to_owned(),
            ));
        }
        Some(())
    }

    fn jump(&mut self, target: ParagraphId) {
        self.enter_segment(target);
        self.debug_transfer("");
        self.emit(StatementKind::GoTo(target));
    }

    pub(super) fn go_to_depending(
        &mut self,
        targets: &[QualifiedName],
        selector: &ast::Reference,
    ) -> Option<()> {
        let selector = self
            .field(selector)
            .and_then(|field| self.integer_field(field));
        let (targets, selector) = (self.each(targets, Self::procedure)?, Expr::Item(selector?));
        self.debug_uses();
        let arms = (1u32..).zip(targets).map(|(place, target)| {
            let chosen = Condition::Numbers(selector.clone(), Relation::Equal, integer(place));
            (chosen, self.nested(|this| this.jump(target.first)))
        });
        let arms = arms.collect();
        self.emit(StatementKind::If {
            arms,
            otherwise: Vec::new(),
        });
        Some(())
    }

    pub(super) fn exit(&mut self, exit: &Exit) -> Option<()> {
        let kind = match exit {
            Exit::Plain => return Some(()),
            Exit::Program { returning } => {
                let leave = |this: &mut Self| this.leave(returning, StatementKind::Goback);
                if self.is_main(self.module) {
                    self.emit_if(Condition::Called, leave);
                } else {
                    leave(self);
                }
                return Some(());
            }
            Exit::Function => StatementKind::Goback,
            Exit::Paragraph => self
                .body
                .outline
                .paragraph_end
                .map_or(StatementKind::ExitParagraph, StatementKind::GoTo),
            Exit::Section => StatementKind::GoTo(self.section_end()?),
            Exit::Perform | Exit::PerformCycle => {
                let Some(exits) = &mut self.body.loop_exits else {
                    let hint = "EXIT PARAGRAPH leaves a paragraph that is performed";
                    return self.fail_with(
                        self.body.span,
                        "EXIT PERFORM must be inside an inline PERFORM",
                        hint,
                    );
                };
                exits.any = true;
                exits.cycle |= *exit == Exit::PerformCycle;
                if *exit == Exit::Perform {
                    StatementKind::ExitLoop
                } else {
                    StatementKind::ExitCycle
                }
            }
        };
        self.emit(kind);
        Some(())
    }

    /// GOBACK or STOP RUN, with the status that it gives.
    pub(super) fn leave(&mut self, status: &Option<ast::Expr>, kind: StatementKind) {
        if let Some(Some(status)) = self.optional(status, Self::operand) {
            let result = self.program[self.module]
                .returning
                .filter(|_| matches!(kind, StatementKind::Goback));
            let to = result.unwrap_or_else(|| self.return_code());
            self.emit_move(status, self.whole(to));
        }
        self.debug_uses();
        self.emit(kind);
    }
}
