//! The clauses of one data description entry, gathered by kind.

use cobol2rs_syntax::ast::{
    self, DataClauseKind, DataEntry, Name, QualifiedName, Usage, ValueRange,
};

use crate::lower::Lowerer;
use crate::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct Clauses<'e> {
    pub redefines: Option<&'e Name>,
    pub renames: Option<(&'e QualifiedName, Option<&'e QualifiedName>)>,
    pub picture: Option<(&'e str, Span)>,
    pub usage: Option<&'e Usage>,
    pub sign: Option<(ast::SignClause, Span)>,
    pub occurs: Option<&'e ast::Occurs>,
    pub values: Option<&'e [ValueRange]>,
    pub false_value: Option<&'e ast::Expr>,
    pub external: Option<&'e Option<String>>,
    pub synchronized: Option<Span>,
    pub justified: Option<Span>,
    pub blank_when_zero: Option<Span>,
    pub global: Option<Span>,
    pub based: Option<Span>,
    pub any_length: Option<Span>,
}

impl Lowerer<'_> {
    pub(super) fn clauses<'e>(&mut self, entry: &'e DataEntry) -> Clauses<'e> {
        let mut all = Clauses::default();
        for ast::DataClause { kind, span } in &entry.clauses {
            let span = *span;
            let repeated = match kind {
                DataClauseKind::Redefines(name) => all.redefines.replace(name).is_some(),
                DataClauseKind::Renames { first, last } => {
                    all.renames.replace((first, last.as_deref())).is_some()
                }
                DataClauseKind::Picture(string) => all.picture.replace((string, span)).is_some(),
                DataClauseKind::Usage(usage) => all.usage.replace(usage).is_some(),
                DataClauseKind::Sign(sign) => all.sign.replace((*sign, span)).is_some(),
                DataClauseKind::Occurs(occurs) => all.occurs.replace(occurs).is_some(),
                DataClauseKind::Value(values) => all.values.replace(values).is_some(),
                DataClauseKind::FalseValue(value) => all.false_value.replace(value).is_some(),
                DataClauseKind::External { name } => all.external.replace(name).is_some(),
                DataClauseKind::Synchronized(_) => all.synchronized.replace(span).is_some(),
                DataClauseKind::Justified => all.justified.replace(span).is_some(),
                DataClauseKind::BlankWhenZero => all.blank_when_zero.replace(span).is_some(),
                DataClauseKind::Global => all.global.replace(span).is_some(),
                DataClauseKind::Based => all.based.replace(span).is_some(),
                DataClauseKind::AnyLength => all.any_length.replace(span).is_some(),
                DataClauseKind::Typedef
                | DataClauseKind::Volatile
                | DataClauseKind::Constant(_) => false,
                misplaced => {
                    self.report(misplaced_clause(misplaced, span));
                    false
                }
            };
            if repeated {
                self.error(span, "this entry already has a clause of this kind");
            }
            let fits_level = match kind {
                DataClauseKind::Renames { .. } => entry.level == 66,
                DataClauseKind::FalseValue(_) => entry.level == 88,
                DataClauseKind::Value(_) => entry.level != 66,
                DataClauseKind::External { .. }
                | DataClauseKind::Based
                | DataClauseKind::AnyLength
                | DataClauseKind::Typedef => {
                    matches!(entry.level, 1 | 77)
                }
                _ => !matches!(entry.level, 66 | 88),
            };
            if !fits_level {
                self.error(
                    span,
                    format!("this clause is not allowed at level {:02}", entry.level),
                );
            }
        }
        all
    }
}

fn misplaced_clause(kind: &DataClauseKind, span: Span) -> Diagnostic {
    match kind {
        DataClauseKind::AnyNumeric => Diagnostic::unsupported(span, "ANY NUMERIC"),
        DataClauseKind::SameAs(_) => Diagnostic::error(span, "SAME AS cannot be used here"),
        DataClauseKind::Report(_) => {
            Diagnostic::error(span, "this clause belongs in the Report Section")
        }
        DataClauseKind::Screen(_) => {
            Diagnostic::error(span, "this clause belongs in the Screen Section")
        }
        _ => Diagnostic::error(
            span,
            "LINE and COLUMN belong in the Report Section or the Screen Section",
        )
        .with_hint("for Motorola's CRT forms, use `--dialect m6800`"),
    }
}
