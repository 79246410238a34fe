//! USE statements, and which procedure a file's failure runs.

use cobol2rs_syntax::ast::{self, UseEvent};

use super::file::open_mode;
use crate::lower::Lowerer;
use crate::program::*;

const MODES: [OpenMode; 4] = [
    OpenMode::Input,
    OpenMode::Output,
    OpenMode::InputOutput,
    OpenMode::Extend,
];

/// A USE AFTER ERROR section, for one file or one open mode.
pub(in crate::lower) struct UseProcedure {
    cause: Cause,
    global: bool,
    range: Range,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    File(FileId),
    Mode(OpenMode),
}

impl Lowerer<'_> {
    pub(super) fn use_statement(&mut self, section: &ast::Section, range: Range) {
        let Some(usage) = &section.usage else { return };
        let causes = match &usage.event {
            UseEvent::FileError(files) => {
                self.each(files, |this, file| this.file_named(file).map(Cause::File))
            }
            UseEvent::ModeError(mode) => Some(vec![Cause::Mode(open_mode(*mode))]),
            UseEvent::BeforeReporting(group) => {
                return self
                    .scope_mut()
                    .before_reporting
                    .push((group.clone(), range));
            }
            UseEvent::Debugging(targets) => return self.use_for_debugging(targets, range),
        };
        for cause in causes.unwrap_or_default() {
            if self
                .scope()
                .use_procedures
                .iter()
                .any(|earlier| earlier.cause == cause)
            {
                self.error(usage.span, "an earlier USE statement already covers this");
            }
            self.scope_mut().use_procedures.push(UseProcedure {
                cause,
                global: usage.is_global,
                range,
            });
        }
    }

    /// The nearest program's procedure wins, and in one program the file's wins over the mode's.
    fn use_procedure(&self, file: FileId, mode: Option<OpenMode>) -> Option<Range> {
        self.enclosing_modules().find_map(|module| {
            let visible = || {
                self.scopes[module.index()]
                    .use_procedures
                    .iter()
                    .filter(move |it| it.global || module == self.module)
            };
            let of = |cause| visible().find(|it| it.cause == cause).map(|it| it.range);
            of(Cause::File(file)).or_else(|| of(Cause::Mode(mode?)))
        })
    }

    /// `mode` is the one that the file is being opened in, where the statement says.
    pub(super) fn declaratives(&mut self, file: FileId, mode: Option<OpenMode>) -> Declaratives {
        let ranges = MODES.map(|it| self.use_procedure(file, Some(mode.unwrap_or(it))));
        match ranges[0] {
            _ if self.program[file].organization == Organization::Sort => Declaratives::None,
            None if ranges.iter().all(Option::is_none) => Declaratives::None,
            Some(range) if mode.is_some() || ranges == [self.use_procedure(file, None); 4] => {
                Declaratives::Always(self.performance(range, "USE PROCEDURE"))
            }
            _ => {
                let blocks = MODES.into_iter().zip(ranges).filter_map(|(mode, range)| {
                    Some((mode, self.performance(range?, "USE PROCEDURE")))
                });
                Declaratives::ByMode(blocks.collect())
            }
        }
    }
}
