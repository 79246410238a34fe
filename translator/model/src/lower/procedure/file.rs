//! Input-output statements, and the USE procedures that their failures run.

use cobol2rs_syntax::ast::{
    self, CloseOption, Direction, Event, ExprKind, Name, StartPosition, UseEvent,
};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::condition::relation;
use crate::lower::constant::{integer, known_integer};
use crate::lower::environment::SystemName;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Extent, Field};
use crate::lower::scope::Symbol;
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

fn open_mode(written: ast::OpenMode) -> OpenMode {
    match written {
        ast::OpenMode::Input => OpenMode::Input,
        ast::OpenMode::Output => OpenMode::Output,
        ast::OpenMode::InputOutput => OpenMode::InputOutput,
        ast::OpenMode::Extend => OpenMode::Extend,
    }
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

    pub(in crate::lower) fn file_statement(&mut self, file: FileId, operation: Operation) {
        self.emit_operation(file, operation, Vec::new(), Handlers::default());
    }

    fn emit_operation(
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

    fn check_usable(&mut self, file: FileId, is_sort: bool, span: Span) -> Option<FileId> {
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

    fn is_keyed(&self, file: FileId) -> bool {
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
    fn file_handlers(&mut self, statement: &ast::Statement, event: Event) -> Handlers {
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
        let into = self.read_into(file, &read.into);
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
        into: &Option<ast::Reference>,
        statement: &ast::Statement,
    ) -> Option<()> {
        let file = self.usable_file(name, true);
        let into = self.read_into(file, into);
        let handlers = self.handlers(statement, Event::AtEnd);
        self.emit_operation(file?, Operation::ReadNext, into, handlers);
        Some(())
    }

    /// What follows a successful READ or RETURN.
    fn read_into(&mut self, file: Option<FileId>, into: &Option<ast::Reference>) -> Block {
        self.nested(|this| {
            let into = this.optional(into, Self::receiver).flatten();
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
