//! The Screen Section, and DISPLAY and ACCEPT at a place on the screen.

use cobol2rs_syntax::ast;

use super::Lowerer;
use crate::Diagnostic;

#[derive(Default)]
pub(super) struct Screens {}

impl Lowerer<'_> {
    pub(super) fn declare_screens(&mut self, tree: &ast::Program) {
        if let Some(entry) = tree.data.screens.first() {
            self.report(Diagnostic::unsupported(entry.span, "the Screen Section"));
        }
    }

    pub(super) fn screen_display(
        &mut self,
        display: &ast::Display,
        statement: &ast::Statement,
    ) -> bool {
        let is_placed = display
            .groups
            .iter()
            .any(|group| group.screen != ast::ScreenPhrases::default());
        if is_placed {
            self.report(Diagnostic::unsupported(
                statement.span,
                "DISPLAY on the screen",
            ));
        }
        is_placed
    }

    pub(super) fn screen_accept(
        &mut self,
        accept: &ast::Accept,
        statement: &ast::Statement,
    ) -> bool {
        let is_placed = accept.screen != ast::ScreenPhrases::default();
        if is_placed {
            self.report(Diagnostic::unsupported(
                statement.span,
                "ACCEPT from the screen",
            ));
        }
        is_placed
    }
}
