//! WRITE, REWRITE and RELEASE.

use cobol2rs_syntax::ast::{self, Event, ExprKind};

use crate::lower::Lowerer;
use crate::lower::constant::integer;
use crate::lower::environment::SystemName;
use crate::lower::reference::Extent;
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn release(
        &mut self,
        record: &ast::Reference,
        from: &Option<ast::Expr>,
    ) -> Option<()> {
        let (file, record) = self.written_record(record, from, true)?;
        self.file_statement(
            file,
            Operation::Write {
                record,
                advancing: None,
            },
        );
        Some(())
    }

    pub(super) fn write(&mut self, write: &ast::Write, statement: &ast::Statement) -> Option<()> {
        let advancing = self.optional(&write.advancing, Self::advancing);
        let written = self.written_record(&write.record, &write.from, false);
        let event = match &written {
            Some((file, _)) if self.is_keyed(*file) => Event::InvalidKey,
            Some(_) => Event::EndOfPage,
            None => statement
                .handlers
                .first()
                .map_or(Event::InvalidKey, |handler| handler.event),
        };
        let handlers = self.file_handlers(statement, event);
        let ((file, record), advancing) = (written?, advancing?);
        let name = &self.program[file].name;
        if advancing.is_some() && self.is_keyed(file) {
            return self.fail(
                statement.span,
                format!("ADVANCING needs a sequential file, and `{name}` is not one"),
            );
        }
        if event == Event::EndOfPage && handlers.any() && self.program[file].linage.is_none() {
            return self.fail(
                statement.span,
                format!("END-OF-PAGE needs a LINAGE clause for `{name}`"),
            );
        }
        let is_rewrite = matches!(statement.kind, ast::StatementKind::Rewrite(_));
        let operation = if is_rewrite {
            Operation::Rewrite { record }
        } else {
            Operation::Write { record, advancing }
        };
        self.emit_operation(file, operation, Vec::new(), handlers);
        Some(())
    }

    /// Finds the record's file, and emits what must come before the record is written.
    fn written_record(
        &mut self,
        written: &ast::Reference,
        from: &Option<ast::Expr>,
        is_sort: bool,
    ) -> Option<(FileId, Reference)> {
        let from = self.optional(from, Self::operand);
        let (file, target) = match self.lookup(&written.name, &written.qualifiers)? {
            Symbol::File(file) if matches!(from, Some(Some(_))) => {
                (file, self.whole(self.record_area(file).reference.item))
            }
            Symbol::Item(item) => match (self.program[item].storage, self.program[item].parent) {
                (Storage::File(file), None) => (
                    file,
                    self.identifier(item, written, Extent::Receiving, true)?,
                ),
                _ => {
                    return self.fail_with(
                        written.span,
                        format!("`{}` is not a file's record", written.name),
                        "write the record FROM it",
                    );
                }
            },
            other => return self.wrong_symbol(&written.name, &other, "a file's record"),
        };
        self.check_usable(file, is_sort, written.span)?;
        if written.modifier.is_some() {
            return self.fail(
                written.span,
                "a record that is written cannot be reference-modified",
            );
        }
        let mut record = self.whole(target.reference.item);
        if let Some(from) = from? {
            self.emit_move(from, target);
        }
        let item = record.reference.item;
        let length = self.current_length(item, Extent::Current);
        if let (true, Some(to)) = (
            self.file_details[file.index()].hidden_length,
            self.program[file].record_length.clone(),
        ) {
            let from =
                MoveSource::Number(length.clone().unwrap_or(integer(self.program[item].size)));
            self.emit(StatementKind::Move(Move { from, to }));
        }
        if length.is_some() {
            record = record.sliced(integer(1), length);
        }
        self.debug_uses();
        Some((file, record.reference))
    }

    fn advancing(&mut self, written: &ast::Advancing) -> Option<Advancing> {
        let before = written.before;
        let Some(amount) = &written.amount else {
            return Some(Advancing {
                before,
                lines: None,
            });
        };
        let mnemonic = match &amount.kind {
            ExprKind::Reference(it)
                if !matches!(
                    self.find(&it.name, &it.qualifiers),
                    Some(Symbol::Item(_) | Symbol::Constant(_))
                ) =>
            {
                self.find_system_name(&it.name)
            }
            _ => None,
        };
        let lines = match mnemonic {
            Some(SystemName::TopOfPage) => None,
            Some(SystemName::NoSpacing) => Some(integer(0)),
            Some(_) => {
                return self.fail(
                    amount.span,
                    "this mnemonic name is not for a printer's channel",
                );
            }
            None => Some(self.integer(amount)?),
        };
        Some(Advancing { before, lines })
    }
}
