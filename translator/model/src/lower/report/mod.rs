//! The Report Section and its statements.

use cobol2rs_syntax::ast;

use super::Lowerer;
use crate::Diagnostic;

#[derive(Default)]
pub(super) struct Reports {}

impl Lowerer<'_> {
    pub(super) fn declare_reports(&mut self, tree: &ast::Program) {
        for report in &tree.data.reports {
            self.report(Diagnostic::unsupported(report.span, "Report Writer"));
        }
    }

    pub(super) fn report_procedures(&mut self, _tree: &ast::Program) {}

    pub(super) fn report_statement(&mut self, statement: &ast::Statement) {
        self.report(Diagnostic::unsupported(statement.span, "Report Writer"));
    }
}
