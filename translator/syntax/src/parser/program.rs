//! Programs, their headers and their nesting.

use super::Parser;
use crate::ast::{Name, Program};
use crate::lexer::{Keyword, Kind};
use crate::preprocess::COMMENT_PARAGRAPHS;
use crate::{Diagnostic, limits};

impl Parser<'_> {
    /// Parses every program of a source.
    pub(crate) fn programs(&mut self) -> Vec<Program> {
        let mut programs = Vec::new();
        if self.find(0, |index| self.starts_program(index)) == self.tokens.len() {
            let error = Diagnostic::error(self.span(0), "this source has no PROGRAM-ID");
            self.findings.report(error.with_hint(
                "a program starts with IDENTIFICATION DIVISION or PROGRAM-ID; a copybook does not",
            ));
            return programs;
        }
        while !self.is_done() {
            if self.starts_program(self.at) {
                self.cx.declared.clear();
                let mut later = Vec::new();
                programs.extend(self.program(0, &mut later));
                programs.append(&mut later);
            } else if !self.eat_period() {
                self.skip_unexpected("IDENTIFICATION DIVISION");
                self.at = self.find(self.at, |index| self.starts_program(index));
            }
        }
        programs
    }

    pub(super) fn starts_program(&self, index: usize) -> bool {
        match self.spelled(index) {
            Some(Keyword::ProgramId | Keyword::FunctionId | Keyword::ClassId) => true,
            Some(Keyword::Identification) => self.spelled(index + 1) == Some(Keyword::Division),
            _ => self.spelled(index + 1) == Some(Keyword::Division) && self.is_word(index, "ID"),
        }
    }

    pub(super) fn ends_program(&self, index: usize) -> bool {
        self.spelled(index) == Some(Keyword::End)
            && matches!(
                self.spelled(index + 1),
                Some(Keyword::Program | Keyword::Function)
            )
    }

    /// Whether a program, a division or a section starts or ends here.
    pub(super) fn is_header(&self, index: usize) -> bool {
        matches!(
            self.spelled(index + 1),
            Some(Keyword::Division | Keyword::Section)
        ) || self.starts_program(index)
            || self.ends_program(index)
    }

    /// Parses a program. Those that follow it go to `after`, if no END PROGRAM shows them to be in it.
    fn program(&mut self, depth: usize, after: &mut Vec<Program>) -> Option<Program> {
        if depth > limits::PROGRAM_DEPTH {
            self.findings.past_limit(
                self.span(self.at),
                limits::PROGRAM_DEPTH,
                "levels of programs within programs",
            );
            return None;
        }
        let first = self.at;
        self.cx.in_procedure = false;
        let mut program = self.identification()?;
        self.environment_division(&mut program);
        self.data_division(&mut program);
        let names = self.tokens[first..self.at]
            .iter()
            .filter(|token| token.kind == Kind::Name);
        self.cx
            .declared
            .extend(names.map(|token| self.cx.symbols.upper(token.text)));
        if self.spelled(self.at) == Some(Keyword::Procedure) {
            program.procedure = Some(self.procedure_division());
        }
        while !self.is_done() && !self.ends_program(self.at) {
            if self.starts_program(self.at) {
                let mut later = Vec::new();
                program.nested.extend(self.program(depth + 1, &mut later));
                program.nested.append(&mut later);
            } else if !self.eat_period() {
                self.skip_unexpected("END PROGRAM");
                self.at = self.find(self.at, |index| {
                    self.starts_program(index) || self.ends_program(index)
                });
            }
        }
        if self.is_done() {
            if !program.nested.is_empty() && self.findings.error_count() == 0 {
                self.findings.warning(
                    program.name.span,
                    format!(
                        "`{}` has no END PROGRAM, so it contains no other program",
                        program.name
                    ),
                );
            }
            after.append(&mut program.nested);
        } else {
            self.end_program(&program);
        }
        program.end_comments = if self.is_done() {
            self.take_all_comments()
        } else {
            self.take_comments()
        };
        Some(program)
    }

    fn identification(&mut self) -> Option<Program> {
        if self.spelled(self.at + 1) == Some(Keyword::Division) {
            self.at += 2;
            self.end_with_period("the division header");
        }
        if self.spelled(self.at) == Some(Keyword::ClassId) {
            self.findings.report(Diagnostic::unsupported(
                self.span(self.at),
                "object orientation",
            ));
            let is_end = |index| {
                self.spelled(index + 1) == Some(Keyword::Class)
                    || self.is_word(index + 1, "INTERFACE")
            };
            self.at = self.find(self.at, |index| {
                self.spelled(index) == Some(Keyword::End) && is_end(index)
            });
            self.at = self.find(self.at, |index| self.kind(index) == Some(Kind::Period));
            return None;
        }
        let mut program = Program {
            is_function: self.eat(Keyword::FunctionId),
            ..Program::default()
        };
        program.name.span = self.span(self.at);
        if program.is_function || self.eat(Keyword::ProgramId) {
            self.eat_period();
            self.program_id(&mut program);
        } else {
            self.findings
                .error(self.span(self.at), "expected PROGRAM-ID");
        }
        program.comments = self.take_all_comments();
        // The reader sets comment entries aside only where they start a line.
        if COMMENT_PARAGRAPHS
            .iter()
            .any(|name| self.is_word(self.at, name))
        {
            let start = self.at;
            self.at = self.find(start, |index| self.is_header(index));
            let words = self.tokens[start..self.at]
                .iter()
                .map(|token| self.cx.symbols.text(token.text));
            program
                .comments
                .push(words.collect::<Vec<_>>().join(" ").replace(" .", "."));
        }
        if self.is_word(self.at, "OPTIONS") {
            self.findings.report(Diagnostic::unsupported(
                self.span(self.at),
                "the OPTIONS paragraph",
            ));
            self.at = self.find(self.at, |index| self.is_header(index));
        }
        Some(program)
    }

    fn program_id(&mut self, program: &mut Program) {
        let Some((name, as_written)) = self.program_name() else {
            return self
                .findings
                .error(self.span(self.at - 1), "expected the program's name");
        };
        (program.name, program.external_name) = (name, as_written);
        while !self.is_header(self.at) {
            match self.spelled(self.at) {
                Some(Keyword::Is | Keyword::Program) => {}
                Some(Keyword::Common) => program.is_common = true,
                Some(Keyword::Initial) => program.is_initial = true,
                Some(Keyword::Recursive) => program.is_recursive = true,
                Some(Keyword::External | Keyword::Prototype) => program.is_prototype = true,
                Some(Keyword::As) if self.kind(self.at + 1) == Some(Kind::Text) => {
                    self.at += 1;
                    program.external_name = self.cx.symbols.text(self.tokens[self.at].text);
                }
                // OpenVMS's version label.
                Some(Keyword::With) if self.is_word(self.at + 1, "IDENT") => self.at += 2,
                _ if self.is_word(self.at, "IDENT") => self.at += 1,
                _ => break,
            }
            self.at += 1;
        }
        self.at = self.at.min(self.tokens.len());
        if self.cx.dialect == crate::Dialect::M6800 {
            self.eat_period();
        } else {
            self.end_with_period("the program's name");
        }
    }

    /// Takes a word, even a reserved one, or a literal.
    fn program_name(&mut self) -> Option<(Name, String)> {
        let token = self
            .tokens
            .get(self.at)
            .filter(|_| !self.is_header(self.at))?;
        if !matches!(
            token.kind,
            Kind::Name | Kind::Keyword(_) | Kind::Text | Kind::Integer
        ) {
            return None;
        }
        self.at += 1;
        let as_written = self.cx.symbols.text(token.text).trim().to_owned();
        Some((
            Name {
                text: as_written.to_ascii_uppercase(),
                span: token.span,
            },
            as_written,
        ))
    }

    fn end_program(&mut self, program: &Program) {
        self.at += 2;
        match self.program_name() {
            Some((name, _))
                if name.text == program.name.text
                    || name.text.eq_ignore_ascii_case(&program.external_name) => {}
            Some((name, _)) => {
                let error = Diagnostic::error(
                    name.span,
                    format!(
                        "expected the end of `{}`, found that of `{name}`",
                        program.name
                    ),
                );
                self.findings
                    .report(error.with_related(program.name.span, "this program is still open"));
            }
            None => self.findings.warning(
                self.span(self.at - 1),
                "END PROGRAM does not name the program",
            ),
        }
        self.end_with_period("END PROGRAM");
    }
}
