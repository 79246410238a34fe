//! Collects the diagnostics for one source.

use crate::{Diagnostic, Span, limits};

#[derive(Debug, Default)]
pub(crate) struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// A limit was passed. Every stage stops, and reports nothing more.
    stopped: bool,
    /// Declarations may be missing, as when a copybook is.
    pub(crate) names_may_be_missing: bool,
}

impl Findings {
    /// Records a diagnostic. A feature that is not supported is reported only at its first use.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        let repeats = |earlier: &Diagnostic| earlier.feature == diagnostic.feature;
        if self.stopped || (diagnostic.feature.is_some() && self.diagnostics.iter().any(repeats)) {
            return;
        }
        if self.diagnostics.len() < limits::DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        } else if diagnostic.is_error() {
            self.diagnostics.push(
                diagnostic
                    .with_hint("there are too many problems: the rest of the source was not read"),
            );
            self.stop();
        }
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    pub(crate) fn warning(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(span, message));
    }

    /// Reports that the source has more of `what` than `limit`, and stops the work.
    pub(crate) fn past_limit(&mut self, span: Span, limit: usize, what: &str) {
        self.report(past_limit(span, limit, what));
        self.stop();
    }

    fn stop(&mut self) {
        self.stopped = true;
        self.names_may_be_missing = true;
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub(crate) fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    pub(crate) fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|it| it.span);
        self.diagnostics.dedup();
        self.diagnostics
    }
}

/// The error for a source that has more of `what` than `limit`.
pub(crate) fn past_limit(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("more than {limit} {what}"))
        .with_hint("this is a limit of cobol2rs")
}

/// The error for syntax that only Motorola's COBOL has.
pub(crate) fn motorola_only(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is Motorola M6800 COBOL"))
        .with_hint("pass `--dialect m6800`")
}
