//! OPEN, CLOSE, READ, RETURN, START and DELETE, and what all input-output statements share.

use cobol2rs_syntax::ast::{self, CloseOption, Direction, Event, Name, StartPosition};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::condition::relation;
use crate::lower::constant::{integer, known_integer};
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::program::*;

pub(super) fn open_mode(written: ast::OpenMode) -> OpenMode {
    match written {
        ast::OpenMode::Input => OpenMode::Input,
        ast::OpenMode::Output => OpenMode::Output,
        ast::OpenMode::InputOutput => OpenMode::InputOutput,
        ast::OpenMode::Extend => OpenMode::Extend,
    }
}

impl Lowerer<'_> {
    pub(in crate::lower) fn file_statement(&mut self, file: FileId, operation: Operation) {
        self.emit_operation(file, operation, Vec::new(), Handlers::default());
    }

    pub(super) fn emit_operation(
        &mut self,
        file: FileId,
        operation: Operation,
        into: Block,
        handlers: Handlers,
    ) {
        let mode = if let Operation::Open(mode) = operation {
            Some(mode)
        } else {
            None
        };
        let declaratives = self.declaratives(file, mode);
        self.emit(StatementKind::File(Box::new(FileStatement {
            file,
            operation,
            sharing: None,
            no_rewind: false,
            into,
            handlers,
            declaratives,
        })));
    }

    /// The file, if its entries are sound and it is a sort file just where one is wanted.
    pub(super) fn usable_file(&mut self, name: &Name, is_sort: bool) -> Option<FileId> {
        let file = self.file_named(name)?;
        self.check_usable(file, is_sort, name.span)
    }

    pub(super) fn check_usable(
        &mut self,
        file: FileId,
        is_sort: bool,
        span: Span,
    ) -> Option<FileId> {
        let name = &self.program[file].name;
        match self.program[file].organization == Organization::Sort {
            _ if self.file_details[file.index()].damaged => None,
            true if !is_sort => self.fail_with(
                span,
                format!("`{name}` is a sort file"),
                "only SORT, MERGE, RELEASE and RETURN use an SD entry",
            ),
            false if is_sort => self.fail_with(
                span,
                format!("`{name}` is not a sort file"),
                "describe it with SD",
            ),
            _ => Some(file),
        }
    }

    pub(super) fn is_keyed(&self, file: FileId) -> bool {
        matches!(
            self.program[file].organization,
            Organization::Relative | Organization::Indexed
        )
    }

    fn check_keyed(&mut self, file: FileId, what: &str) -> Option<()> {
        if !self.is_keyed(file) {
            return self.fail(
                self.body.span,
                format!(
                    "{what} needs a relative or indexed file, and `{}` is neither",
                    self.program[file].name
                ),
            );
        }
        Some(())
    }

    /// The statement's phrases, of which only those for `event` can apply.
    pub(super) fn file_handlers(&mut self, statement: &ast::Statement, event: Event) -> Handlers {
        for handler in statement
            .handlers
            .iter()
            .filter(|handler| handler.event != event)
        {
            self.warn(
                handler.span,
                "this phrase does not apply to this kind of file and access",
                "its statements never run",
            );
            self.block(&handler.body);
        }
        self.handlers(statement, event)
    }

    pub(super) fn whole_file(&mut self, name: &Name, operation: Operation) -> Option<()> {
        let file = self.usable_file(name, false)?;
        self.debug_file(file, false);
        self.file_statement(file, operation);
        Some(())
    }

    pub(super) fn open(&mut self, open: &ast::Open) -> Option<()> {
        if open.reversed {
            self.warn(
                open.file.span,
                "OPEN REVERSED is for tapes",
                "the file is read forwards",
            );
        }
        let opening = self.nested(|this| {
            this.whole_file(&open.file, Operation::Open(open_mode(open.mode)));
        });
        for mut statement in opening {
            if let StatementKind::File(opening) = &mut statement.kind {
                (opening.sharing, opening.no_rewind) = (
                    open.sharing.map(crate::lower::data::file::sharing),
                    open.no_rewind,
                );
            }
            self.emit(statement.kind);
        }
        Some(())
    }

    pub(super) fn close(&mut self, close: &ast::Close) -> Option<()> {
        let mode = match close.option {
            None => CloseMode::Normal,
            Some(CloseOption::Reel | CloseOption::ReelForRemoval) => CloseMode::Reel,
            Some(CloseOption::NoRewind) => CloseMode::NoRewind,
            Some(CloseOption::Lock) => CloseMode::Lock,
            Some(CloseOption::Delete) => CloseMode::Delete,
        };
        self.whole_file(&close.file, Operation::Close(mode))
    }

    pub(super) fn read(&mut self, read: &ast::Read, statement: &ast::Statement) -> Option<()> {
        let file = self.usable_file(&read.file, false);
        let has_at_end = statement
            .handlers
            .iter()
            .any(|handler| handler.event == Event::AtEnd);
        let operation = file.and_then(|file| self.read_operation(file, read, has_at_end));
        let event = match operation {
            Some(Operation::ReadKey(_)) => Event::InvalidKey,
            Some(_) => Event::AtEnd,
            None => statement
                .handlers
                .first()
                .map_or(Event::AtEnd, |handler| handler.event),
        };
        let into = self.read_into(file, read.into.as_ref());
        let handlers = self.file_handlers(statement, event);
        self.emit_operation(file?, operation?, into, handlers);
        Some(())
    }

    fn read_operation(
        &mut self,
        file: FileId,
        read: &ast::Read,
        has_at_end: bool,
    ) -> Option<Operation> {
        Some(
            match (read.direction, &read.key, self.program[file].access) {
                (Some(Direction::Previous), ..) => self
                    .check_keyed(file, "READ PREVIOUS")
                    .map(|()| Operation::ReadPrevious)?,
                (Some(Direction::Next), ..) | (None, _, Access::Sequential) => Operation::ReadNext,
                (None, None, Access::Dynamic) if has_at_end => Operation::ReadNext,
                (None, None, _) => Operation::ReadKey(0),
                (None, Some(key), _) => {
                    Operation::ReadKey(self.key_named(file, &key.name, &key.qualifiers)?.0)
                }
            },
        )
    }

    pub(super) fn return_record(
        &mut self,
        name: &Name,
        into: Option<&ast::Reference>,
        statement: &ast::Statement,
    ) -> Option<()> {
        let file = self.usable_file(name, true);
        let into = self.read_into(file, into);
        let handlers = self.handlers(statement, Event::AtEnd);
        self.emit_operation(file?, Operation::ReadNext, into, handlers);
        Some(())
    }

    /// What follows a successful READ or RETURN.
    fn read_into(&mut self, file: Option<FileId>, into: Option<&ast::Reference>) -> Block {
        self.nested(|this| {
            let into = into.and_then(|into| this.receiver(into));
            let Some(file) = file else { return };
            if let Some(into) = into {
                this.emit_move(Operand::Field(this.record_area(file)), into);
            }
            this.debug_file(file, true);
            this.debug_uses();
        })
    }

    /// The record that has just been read.
    pub(super) fn record_area(&self, id: FileId) -> Field {
        let file = &self.program[id];
        let largest = file
            .records
            .iter()
            .rev()
            .max_by_key(|&&record| self.program[record].size);
        let mut area = self.whole(largest.copied().unwrap_or(file.records[0]));
        if file.records.len() > 1 || area.category != Category::Alphanumeric {
            area.category = Category::Group;
        }
        match &file.record_length {
            Some(length) => Field {
                category: area.category,
                ..area.sliced(integer(1), Some(Expr::Item(length.clone())))
            },
            None => area,
        }
    }

    /// The key that the item is or starts, with the item's size.
    fn key_named(&mut self, id: FileId, name: &Name, qualifiers: &[Name]) -> Option<(usize, u32)> {
        let file = &self.program[id];
        if file.organization == Organization::Relative {
            let (wanted, item) = (
                file.relative_key.as_ref().map(|key| key.item),
                self.item(name, qualifiers)?,
            );
            return (wanted == Some(item)).then_some((0, 0)).or_else(|| {
                self.fail(
                    name.span,
                    format!("`{name}` is not the file's RELATIVE KEY"),
                )
            });
        }
        let is_split = |key: &Key| {
            key.name == name.text && (key.parts.len() > 1 || self.name_of(key.parts[0]) != key.name)
        };
        if let Some(place) = file.keys.iter().position(is_split) {
            return Some((place, self.key_size(id, place)));
        }
        let item = self.record_item(id, name, qualifiers)?;
        let (keys, Item { offset, size, .. }) = (&self.program[id].keys, &self.program[item]);
        let starts = |place: &usize| self.program[keys[*place].parts[0]].offset == *offset;
        let fit = |place: &usize| {
            (
                keys[*place].parts != [item],
                self.key_size(id, *place).wrapping_sub(*size),
            )
        };
        match (0..keys.len()).filter(starts).min_by_key(fit) {
            Some(place) => Some((place, self.key_size(id, place).min(*size))),
            None => self.fail(
                name.span,
                format!(
                    "`{name}` is not a key of `{}`, nor the start of one",
                    self.program[id].name
                ),
            ),
        }
    }

    fn key_size(&self, file: FileId, key: usize) -> u32 {
        self.program[file].keys.get(key).map_or(0, |key| {
            key.parts.iter().fold(0, |size, &part| {
                self.program[part].size.saturating_add(size)
            })
        })
    }

    pub(super) fn start(&mut self, start: &ast::Start, statement: &ast::Statement) -> Option<()> {
        let file = self.usable_file(&start.file, false);
        let operation = file.and_then(|file| self.start_operation(file, &start.position));
        self.keyed_operation(file, operation, statement)
    }

    pub(super) fn delete(&mut self, name: &Name, statement: &ast::Statement) -> Option<()> {
        let file = self.usable_file(name, false);
        let operation = file
            .and_then(|file| self.check_keyed(file, "DELETE"))
            .map(|()| Operation::Delete);
        self.keyed_operation(file, operation, statement)
    }

    fn keyed_operation(
        &mut self,
        file: Option<FileId>,
        operation: Option<Operation>,
        statement: &ast::Statement,
    ) -> Option<()> {
        let handlers = self.handlers(statement, Event::InvalidKey);
        self.debug_file(file?, false);
        self.emit_operation(file?, operation?, Vec::new(), handlers);
        Some(())
    }

    fn start_operation(&mut self, file: FileId, position: &StartPosition) -> Option<Operation> {
        self.check_keyed(file, "START")?;
        let is_relative = self.program[file].organization == Organization::Relative;
        match position {
            StartPosition::First => Some(Operation::StartFirst),
            StartPosition::Last => Some(Operation::StartLast),
            _ if is_relative && self.program[file].relative_key.is_none() => self.fail(
                self.body.span,
                "START of a relative file needs a RELATIVE KEY clause",
            ),
            StartPosition::PrimeKey => Some(Operation::Start {
                key: 0,
                length: self.key_size(file, 0),
                relation: Relation::Equal,
            }),
            StartPosition::Key {
                relation: ast::Relation::NotEqual,
                key,
                ..
            } => self.fail(key.span, "START cannot look for a key that is NOT EQUAL"),
            StartPosition::Key {
                relation: written,
                key,
                length,
            } => {
                let (place, size) = self.key_named(file, &key.name, &key.qualifiers)?;
                let part = match (length, &key.modifier) {
                    (Some(length), _) => known_integer(&self.integer(length)?),
                    (None, Some(modifier)) => match self.slice(modifier, Some(size))? {
                        Slice { start, length } if start == integer(1) => {
                            length.map_or(Some(size.into()), |it| known_integer(&it))
                        }
                        _ => None,
                    },
                    (None, None) => Some(size.into()),
                };
                let Some(length) =
                    part.filter(|&part| part <= size.into() && (part > 0 || is_relative))
                else {
                    self.report(Diagnostic::unsupported(
                        key.span,
                        "START on other than a fixed leading part of a key",
                    ));
                    return None;
                };
                Some(Operation::Start {
                    key: place,
                    length: length as u32,
                    relation: relation(*written),
                })
            }
        }
    }
}
