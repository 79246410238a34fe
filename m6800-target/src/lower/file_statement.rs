//! Input and output statements: the operation, then its status, phrases and declaratives.

use cobol2rs_model::program::{
    Advancing, CloseMode, Declaratives, Expr, File, FileStatement, Number, OpenMode, Operation,
    Organization, Reference, Relation,
};

use super::Lowering;
use super::files::{Medium, is_lined, is_printer, medium};

fn mode_name(mode: OpenMode) -> &'static str {
    match mode {
        OpenMode::Input => "ForInput",
        OpenMode::Output => "ForOutput",
        OpenMode::InputOutput => "ForUpdate",
        OpenMode::Extend => "ForExtend",
    }
}

impl Lowering<'_> {
    pub(super) fn file_statement(&mut self, statement: &FileStatement) {
        let FileStatement {
            operation,
            into,
            handlers,
            declaratives,
            ..
        } = statement;
        let file = &self.program[statement.file];
        self.select(statement.file);
        self.operation(file, operation);
        if statement.no_rewind && matches!(operation, Operation::Open(_)) {
            self.on_success(|this| emit!(this, "LDAA #$07", "STAA Status"));
        }
        if let Some(status) = &file.status {
            let status = self.locate_bytes(status);
            self.call("PutStatus", &status);
        }
        let is_read = matches!(operation, Operation::ReadNext | Operation::ReadKey(_));
        let length = file.record_length.as_ref().filter(|_| is_read);
        let counter = file.linage.as_ref().and_then(|linage| linage.counter);
        if let Some(counter) =
            counter.filter(|_| matches!(operation, Operation::Open(_) | Operation::Write { .. }))
        {
            self.store_count(&self.whole(counter), |this| this.load_word("FileCounter"));
        }
        let is_ignored = file.status.is_none() && matches!(declaratives, Declaratives::None);
        if is_ignored && !handlers.any() && into.is_empty() && length.is_none() {
            return emit!(self, "JSR Require");
        }

        let [failed, unhandled, end] = [(); 3].map(|()| self.code.fresh());
        emit!(self, "LDAA Status", "ANDA #$F0");
        self.code.branch("BNE", &failed);
        if let Some(length) = length {
            self.store_count(length, |this| this.load_word("FileLength"));
        }
        self.block(into);
        let is_paged = file.linage.is_some() && matches!(operation, Operation::Write { .. });
        if is_paged {
            self.handle("FilePageEnded", handlers);
        } else {
            self.optional_block(&handlers.not_on);
        }
        self.code.jump(&end);
        self.code.land(&failed);
        if let Some(on) = handlers.on.as_ref().filter(|_| !is_paged) {
            let class = if matches!(operation, Operation::ReadNext) {
                "$10"
            } else {
                "$20"
            };
            emit!(self, "CMPA #{class}");
            self.code.branch("BNE", &unhandled);
            self.block(on);
            self.code.jump(&end);
            self.code.land(&unhandled);
        }
        match declaratives {
            Declaratives::None => {}
            Declaratives::Always(block) => {
                self.block(block);
                self.code.jump(&end);
            }
            Declaratives::ByMode(blocks) => {
                for (mode, block) in blocks {
                    let (mode, next) = (mode_name(*mode), self.code.fresh());
                    emit!(self, "LDAA FileTried", "CMPA #{mode}");
                    self.code.branch("BNE", &next);
                    self.block(block);
                    self.code.jump(&end);
                    self.code.land(&next);
                }
            }
        }
        if file.status.is_none() {
            emit!(self, "JMP FileFault");
        }
        self.code.land(&end);
    }

    fn operation(&mut self, file: &File, operation: &Operation) {
        let medium = medium(file);
        let is_indexed = medium == Medium::Indexed;
        match operation {
            Operation::Open(mode) => {
                let is_paged =
                    matches!(mode, OpenMode::Output | OpenMode::Extend) && self.next_page(file);
                if *mode != OpenMode::Output {
                    self.note_reading(file);
                }
                let mode = mode_name(*mode);
                emit!(self, "LDAA #{mode}", "JSR Open{medium:?}");
                if is_printer(file) {
                    emit!(self, "JSR StartPrinter");
                }
                if is_paged {
                    emit!(self, "JSR OpenPage");
                }
            }
            Operation::Close(CloseMode::Reel) => emit!(self, "JSR CloseReel"),
            Operation::Close(mode) => self.close(medium, *mode),
            Operation::ReadNext if is_indexed => emit!(self, "JSR ReadNextIndexed"),
            Operation::ReadNext if medium == Medium::Device => {
                self.refuse("READ of the printer or the display")
            }
            Operation::ReadNext if is_lined(file) => emit!(self, "JSR ReadLine"),
            Operation::ReadNext => emit!(self, "JSR ReadSequential"),
            Operation::ReadKey(_) => emit!(self, "JSR ReadKeyed"),
            Operation::Write { record, advancing } => {
                self.record(file, record, false);
                if let Some(Advancing { before, lines }) = advancing {
                    if let Some(lines) = lines {
                        self.integer(lines);
                        self.store_word("Skip");
                    }
                    let (when, how) = (
                        if *before { "BeforeLines" } else { "AfterLines" },
                        if lines.is_none() { "+ByPage" } else { "" },
                    );
                    emit!(self, "LDAA #{when}{how}", "STAA Spacing");
                }
                let kind = if self.next_page(file) {
                    "Page"
                } else if is_indexed {
                    "Indexed"
                } else {
                    "Sequential"
                };
                emit!(self, "JSR Write{kind}");
            }
            Operation::Rewrite { .. } if is_lined(file) => self.refuse("REWRITE of a line"),
            Operation::Rewrite { record } => {
                self.record(file, record, file.record_length.is_some());
                emit!(self, "JSR Rewrite{medium:?}");
            }
            Operation::Delete => emit!(self, "JSR DeleteIndexed"),
            Operation::Start {
                length, relation, ..
            } if file.organization == Organization::Indexed => {
                let search = match relation {
                    Relation::GreaterOrEqual => "0",
                    Relation::Greater => "1",
                    Relation::Equal => "$80",
                    _ => return self.refuse("reading backwards"),
                };
                emit!(self, "LDAA #{search}", "LDAB #{length}", "JSR StartIndexed");
            }
            Operation::Unlock => emit!(self, "JSR Begin"),
            Operation::Remove => self.refuse("DELETE FILE"),
            Operation::Start { .. } => {} // A relative file, which has been refused.
            _ => self.refuse("reading backwards, and START FIRST or LAST,"),
        }
    }

    /// Adds code that runs if the status is 00.
    fn on_success(&mut self, body: impl FnOnce(&mut Self)) {
        let done = self.code.fresh();
        emit!(self, "LDAA Status");
        self.code.branch("BNE", &done);
        body(self);
        self.code.land(&done);
    }

    fn close(&mut self, medium: Medium, mode: CloseMode) {
        emit!(self, "JSR Close{medium:?}");
        match mode {
            CloseMode::Normal | CloseMode::Reel => {}
            CloseMode::Lock => self.on_success(|this| emit!(this, "INC FileLocked")),
            CloseMode::NoRewind => self.on_success(|this| emit!(this, "LDAA #$07", "STAA Status")),
            CloseMode::Delete if medium == Medium::Device => {
                self.refuse("deleting the printer or the display")
            }
            CloseMode::Delete => self.on_success(|this| emit!(this, "JSR DeleteDisk")),
        }
    }

    /// Chooses the record to write, and its length. A fixed-length file takes the whole record area,
    /// as does a statement that may reach `past_its_record`.
    fn record(&mut self, file: &File, record: &Reference, past_its_record: bool) {
        let is_fixed = !file.variable && file.organization != Organization::LineSequential;
        let longest = file
            .records
            .iter()
            .max_by_key(|&&record| self.program[record].size);
        let longest = longest
            .filter(|_| is_fixed || past_its_record)
            .map(|&longest| self.whole(longest));
        let record = self.locate_bytes(longest.as_ref().unwrap_or(record));
        self.call("Record", &record);
        if let Some(length) = &file.record_length {
            self.integer(&Expr::Item(length.clone()));
            self.store_word("Wanted");
        }
    }

    /// Passes the LINAGE values as they are now, and tells whether the file has any.
    fn next_page(&mut self, file: &File) -> bool {
        let Some(linage) = &file.linage else {
            return false;
        };
        let values = [
            Some(&linage.lines),
            linage.footing.as_ref(),
            linage.top.as_ref(),
            linage.bottom.as_ref(),
        ];
        for (place, value) in values.into_iter().enumerate() {
            self.integer(value.unwrap_or(&Expr::Literal(Number::integer(0))));
            self.store_word(&format!("NextPage+{}", 2 * place));
        }
        true
    }
}
