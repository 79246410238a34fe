//! ALTER, and the independent segments whose alterations lapse.
//!
//! A segment numbered 50 or more is in its initial state whenever control comes to it from
//! another segment, other than by a PERFORM's return. Each such transfer alters its GO TOs back.

use cobol2rs_syntax::ast::QualifiedName;

use crate::lower::Lowerer;
use crate::program::*;

pub(super) const FIRST_INDEPENDENT: u32 = 50;

impl Lowerer<'_> {
    pub(super) fn alter(
        &mut self,
        paragraph: &QualifiedName,
        target: &QualifiedName,
    ) -> Option<()> {
        let (altered, to) = (self.procedure(paragraph), self.procedure(target));
        let (altered, to) = (altered?.first, to?.first);
        let to = self.alterable_target(altered, to);
        self.emit(StatementKind::Alter {
            paragraph: altered,
            target: to,
        });
        self.debug_alteration(altered, paragraph, target);
        Some(())
    }

    /// Where an alterable GO TO must go to reach `target` in the right state.
    pub(super) fn alterable_target(
        &mut self,
        from: ParagraphId,
        target: ParagraphId,
    ) -> ParagraphId {
        let priority = self.priority_of(target);
        let has_alterations = self
            .body
            .outline
            .altered
            .iter()
            .any(|&(it, _)| self.priority_of(it) == priority);
        if priority < FIRST_INDEPENDENT || priority == self.priority_of(from) || !has_alterations {
            return target;
        }
        if let Some(&gate) = self.body.outline.gates.get(&target) {
            return gate;
        }
        let name = format!(
            "ENTER-{}",
            self.program[target].name.as_deref().unwrap_or("SEGMENT")
        );
        let gate = self.add_paragraph(&name, Vec::new()).first;
        self.body.outline.gates.insert(target, gate);
        self.program[gate].body = self.nested(|this| {
            this.reset_segment(priority);
            this.emit(StatementKind::GoTo(target));
        });
        gate
    }

    /// What must run before a GO TO or a PERFORM passes control to `target`.
    pub(super) fn enter_segment(&mut self, target: ParagraphId) {
        let priority = self.priority_of(target);
        if priority >= FIRST_INDEPENDENT
            && self
                .body
                .outline
                .paragraph
                .is_some_and(|it| self.priority_of(it) != priority)
        {
            self.reset_segment(priority);
        }
    }

    pub(super) fn reset_segment(&mut self, priority: u32) {
        for (paragraph, first) in self.body.outline.altered.clone() {
            if let Some(first) = first.filter(|_| self.priority_of(paragraph) == priority) {
                let target = self.alterable_target(paragraph, first);
                self.emit(StatementKind::Alter { paragraph, target });
            }
        }
    }
}
