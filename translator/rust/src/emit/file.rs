//! File statements: the call, and then what its status leads to.

use cobol2rs_model::program::{
    Access, Advancing, Assign, Block, CloseMode, Declaratives, Expr, File, FileId, FileStatement,
    Number, OpenMode, Operation, Organization, Reference, Relation, Slice, Text, Value,
};

use super::Emitter;
use super::file_field::{is_constant, sharing, size};
use crate::code::{Code, Kind, Logic};
use crate::names::ident;
use crate::source::Source;
use crate::tokens::{Tokens, quote};

/// What follows an I/O call.
pub(super) struct Sequel<'s> {
    pub file: FileId,
    /// The FILE STATUS item, already a target.
    pub status: Option<Tokens>,
    /// AT END (true) or INVALID KEY, and its statements.
    pub phrase: Option<(bool, &'s Block)>,
    pub declaratives: &'s Declaratives,
    /// The open mode, if the statement itself decides it.
    pub mode: Option<OpenMode>,
}

fn open_mode(mode: OpenMode) -> Tokens {
    match mode {
        OpenMode::Input => quote!(OpenMode::Input),
        OpenMode::Output => quote!(OpenMode::Output),
        OpenMode::InputOutput => quote!(OpenMode::InputOutput),
        OpenMode::Extend => quote!(OpenMode::Extend),
    }
}

/// The USE procedure that runs whatever the file's state, if that is known here.
pub(super) fn certain_procedure(
    declaratives: &Declaratives,
    mode: Option<OpenMode>,
) -> Option<&Block> {
    match declaratives {
        Declaratives::None => None,
        Declaratives::Always(block) => Some(block),
        Declaratives::ByMode(procedures) => procedures
            .iter()
            .find(|(it, _)| Some(*it) == mode)
            .map(|(_, block)| block),
    }
}

impl Emitter<'_> {
    pub(super) fn file_statement(&mut self, statement: &FileStatement) {
        let FileStatement {
            file: id,
            operation,
            handlers,
            ..
        } = statement;
        let file = &self.program[*id];
        let reads_next = matches!(operation, Operation::ReadNext | Operation::ReadPrevious);
        let reads = reads_next || matches!(operation, Operation::ReadKey(_));
        let writes = matches!(operation, Operation::Write { .. });
        let prints = writes
            && !matches!(
                file.organization,
                Organization::Relative | Organization::Indexed
            );

        let area = reads.then(|| self.area_target(file.records[0]).mutable());
        let status = file
            .status
            .as_ref()
            .map(|status| self.lent_target(status).mutable());
        let mut call = self.file(*id);
        call.append(self.file_settings(file, operation));
        call.append(self.file_operation(statement, area));

        let mode = if let Operation::Open(mode) = operation {
            Some(*mode)
        } else {
            None
        };
        let phrase = handlers
            .on
            .as_ref()
            .filter(|_| !prints)
            .map(|block| (reads_next, block));
        let sequel = Sequel {
            file: *id,
            status,
            phrase,
            declaratives: &statement.declaratives,
            mode,
        };
        self.complete(call, sequel, |this| {
            let numbered = reads_next || (writes && file.access == Access::Sequential);
            let counter = file
                .linage
                .as_ref()
                .and_then(|page| page.counter)
                .map(|counter| this.whole(counter));
            let results = [
                (
                    file.relative_key.as_ref().filter(|_| numbered),
                    "record_number",
                ),
                (
                    file.record_length.as_ref().filter(|_| reads),
                    "record_length",
                ),
                (
                    counter.as_ref().filter(|_| writes || mode.is_some()),
                    "linage_counter",
                ),
            ];
            for (item, method) in results {
                if let Some(item) = item {
                    let (target, file, method) =
                        (this.target(item).tokens, this.file(*id), ident(method));
                    this.emit(quote!(#target.set(#file.#method());));
                }
            }
            this.statements(&statement.into);
            if prints && file.linage.is_some() && handlers.any() {
                let file = this.file(*id);
                let ended = this.outcome(Logic::Atom(quote!(#file.is_at_end_of_page()), true));
                this.branch(ended, handlers);
            } else {
                this.statements(handlers.not_on.as_deref().unwrap_or_default());
            }
        });
    }

    /// The calls that pass the data items of the file's clauses on to the operation.
    pub(super) fn file_settings(&mut self, file: &File, operation: &Operation) -> Tokens {
        use Operation as O;
        let mut calls = Tokens::default();
        if let (O::Open(_) | O::Remove, Assign::Name(name)) = (operation, &file.assign)
            && !matches!(name, Text::Literal(_))
        {
            let name = self.fixed_text(name).source();
            calls.append(quote!(.assigned_to(#name)));
        }
        if let (O::Open(_) | O::Write { .. }, Some(page)) = (
            operation,
            file.linage.as_ref().filter(|page| !is_constant(page)),
        ) {
            let page = self.linage(page);
            calls.append(quote!(.with_linage(#page)));
        }
        let by_number = match operation {
            O::ReadKey(_) | O::Start { .. } => true,
            O::Write { .. } | O::Rewrite { .. } | O::Delete => file.access != Access::Sequential,
            _ => false,
        };
        if let Some(key) = file.relative_key.as_ref().filter(|_| by_number) {
            let key = self.item_value(key).tokens;
            calls.append(quote!(.at(#key)));
        }
        if let (O::Write { .. } | O::Rewrite { .. }, Some(length)) =
            (operation, &file.record_length)
        {
            let length = self.item_value(length).tokens;
            calls.append(quote!(.with_length(#length)));
        }
        calls
    }

    fn file_operation(&mut self, statement: &FileStatement, area: Option<Tokens>) -> Tokens {
        let (id, file) = (statement.file, &self.program[statement.file]);
        match &statement.operation {
            Operation::Open(mode) => {
                let mode = open_mode(*mode);
                match statement.sharing.map(sharing) {
                    Some(sharing) => quote!(.open_sharing(#mode, #sharing)),
                    None if statement.no_rewind => quote!(.open_without_rewind(#mode)),
                    None => quote!(.open(#mode)),
                }
            }
            Operation::Close(CloseMode::Normal) => quote!(.close()),
            Operation::Close(CloseMode::Lock) => quote!(.close_with_lock()),
            Operation::Close(CloseMode::NoRewind) => quote!(.close_without_rewind()),
            Operation::Close(CloseMode::Reel) => quote!(.close_reel()),
            Operation::Close(CloseMode::Delete) => quote!(.close_and_remove()),
            Operation::ReadNext => quote!(.read(#area)),
            Operation::ReadPrevious => quote!(.read_previous(#area)),
            Operation::ReadKey(0) => quote!(.read_random(#area)),
            Operation::ReadKey(key) => {
                let key = self.key_selector(id, *key);
                quote!(.read_key(#key, #area))
            }
            Operation::Write { record, advancing } => {
                let record = self.written_record(file, record);
                let Some(Advancing { before, lines }) = advancing else {
                    return if file.organization == Organization::Sort {
                        quote!(.release(#record))
                    } else {
                        quote!(.write(#record))
                    };
                };
                let advance = lines.as_ref().map(|lines| self.number(lines).integer());
                let advance = advance.map_or(
                    quote!(Advance::Page),
                    |lines| quote!(Advance::Lines(#lines)),
                );
                if *before {
                    quote!(.write_before(#advance, #record))
                } else {
                    quote!(.write_after(#advance, #record))
                }
            }
            Operation::Rewrite { record } => {
                // The DEPENDING ON item decides the length, even past the end of the record named.
                let record = if file.record_length.is_some() {
                    self.longest_record(file)
                } else {
                    self.written_record(file, record)
                };
                quote!(.rewrite(#record))
            }
            Operation::Delete if file.keys.is_empty() || file.access == Access::Sequential => {
                quote!(.delete())
            }
            Operation::Delete => {
                let record = self.longest_record(file);
                quote!(.delete_key(#record))
            }
            Operation::Start {
                key,
                length,
                relation,
            } => self.start(id, *key, *length, *relation),
            Operation::StartFirst => quote!(.start(Start::First)),
            Operation::StartLast => quote!(.start(Start::Last)),
            Operation::Unlock => quote!(.unlock()),
            Operation::Remove => quote!(.remove()),
        }
    }

    /// A file of fixed records takes the whole area, whichever record the statement names.
    fn written_record(&mut self, file: &File, record: &Reference) -> Tokens {
        let is_short =
            record.slice.is_some() || self.program[record.item].size < file.max_record_size;
        if is_short && !file.variable && file.organization != Organization::LineSequential {
            self.longest_record(file)
        } else {
            self.item_text(record).source()
        }
    }

    fn longest_record(&mut self, file: &File) -> Tokens {
        let longest = file
            .records
            .iter()
            .rev()
            .max_by_key(|&&record| self.program[record].size);
        self.item_text(&self.whole(*longest.unwrap_or(&file.records[0])))
            .source()
    }

    /// A `By`: for an alternate key, a constant named after it.
    fn key_selector(&mut self, file: FileId, index: usize) -> Tokens {
        if index == 0 {
            return quote!(By::PrimeKey);
        }
        let number = size(index as u32);
        let value = quote!(By::AlternateKey(#number));
        let words = format!(
            "{}_BY_{}",
            self.facts.file_field(file),
            self.program[file].keys[index].name
        );
        let name = ident(
            &words
                .replace(|c: char| !c.is_ascii_alphanumeric(), "_")
                .to_ascii_uppercase(),
        );
        let constant = Source::of(quote!(const #name: By = #value;));
        let declared = self
            .uses
            .items
            .entry(name.clone())
            .or_insert_with(|| constant.clone());
        if *declared == constant {
            quote!(#name)
        } else {
            value
        }
    }

    fn start(&mut self, id: FileId, index: usize, length: u32, relation: Relation) -> Tokens {
        let start = match relation {
            Relation::Equal => quote!(Start::Equal),
            Relation::Greater | Relation::NotEqual => quote!(Start::Greater),
            Relation::GreaterOrEqual => quote!(Start::NotLess),
            Relation::Less => quote!(Start::Less),
            Relation::LessOrEqual => quote!(Start::NotGreater),
        };
        let file = &self.program[id];
        let Some(key) = file.keys.get(index) else {
            return quote!(.start(#start));
        };
        let (selector, first) = (self.key_selector(id, index), key.parts[0]);
        let value = if length <= self.program[first].size {
            let literal = |value: u32| Expr::Literal(Number::integer(value.into()));
            let slice = (length < self.program[first].size).then(|| {
                Box::new(Slice {
                    start: literal(1),
                    length: Some(literal(length)),
                })
            });
            self.item_text(&Reference {
                slice,
                ..self.whole(first)
            })
            .source()
        } else {
            let (file, record, length) = (self.file(id), self.longest_record(file), size(length));
            quote!(&#file.key_value(#selector, #record)[..#length])
        };
        quote!(.start_key(#selector, #start, #value))
    }

    /// Ends the statement that `call` begins. A failure that nothing takes is a fault.
    pub(super) fn complete(
        &mut self,
        call: Tokens,
        sequel: Sequel,
        success: impl FnOnce(&mut Self),
    ) {
        let procedure = certain_procedure(sequel.declaratives, sequel.mode);
        let opened = &self.facts.open_modes[sequel.file.index()];
        let by_mode: Vec<_> = match sequel.declaratives {
            Declaratives::ByMode(procedures) if sequel.mode.is_none() => procedures
                .iter()
                .filter(|(mode, _)| opened.contains(mode))
                .collect(),
            _ => Vec::new(),
        };
        let by_mode = &by_mode[..];
        let outcome = match (&sequel.status, procedure) {
            (Some(status), _) => quote!(#call.status_to(#status)),
            (None, Some(_)) => quote!(#call.outcome()),
            (None, None) if by_mode.is_empty() => {
                return self.complete_or_fault(call, &sequel, success);
            }
            (None, None) => return self.complete_by_mode(call, &sequel, by_mode, success),
        };
        let (variables, success) = (self.variables.len(), self.nested(success));
        self.variables.truncate(variables);
        let failure = self.nested(|this| match procedure {
            Some(procedure) => this.statements(procedure),
            None => this.use_procedure(sequel.file, by_mode),
        });
        let phrase = sequel
            .phrase
            .map(|(at_end, phrase)| (at_end, self.block(phrase)));
        if success.is_empty()
            && failure.is_empty()
            && phrase.as_ref().is_none_or(|(_, phrase)| phrase.is_empty())
        {
            return self.emit(quote!(#outcome;));
        }
        let name = self.variable("outcome");
        self.emit(quote!(let #name = #outcome;));
        let condition = |at_end| {
            if at_end {
                quote!(Outcome::AtEnd)
            } else {
                quote!(Outcome::InvalidKey)
            }
        };
        let (test, then, otherwise) = match phrase {
            Some((at_end, phrase)) if success.is_empty() && failure.is_empty() => (
                Logic::Compare(quote!(#name), Relation::Equal, condition(at_end)),
                phrase,
                failure,
            ),
            Some((at_end, phrase)) if !(phrase.is_empty() && failure.is_empty()) => {
                let arms = vec![
                    (quote!(Outcome::Success), success),
                    (condition(at_end), phrase),
                    (quote!(_), failure),
                ];
                return self.push(Kind::Match {
                    subject: quote!(#name),
                    arms,
                });
            }
            _ if failure.is_empty() => (
                Logic::Atom(quote!(#name.succeeded()), true),
                success,
                failure,
            ),
            _ => (Logic::Atom(quote!(#name.failed()), true), failure, success),
        };
        let test = self.outcome(test);
        self.push(Kind::If {
            arms: vec![(test, then)],
            otherwise,
        });
    }

    fn complete_or_fault(
        &mut self,
        call: Tokens,
        sequel: &Sequel,
        success: impl FnOnce(&mut Self),
    ) {
        let question_mark = self.question_mark();
        let Some((at_end, phrase)) = sequel.phrase else {
            self.emit(quote!(#call #question_mark;));
            return success(self);
        };
        let method = if at_end {
            quote!(at_end)
        } else {
            quote!(invalid_key)
        };
        let (then, otherwise) = (self.block(phrase), self.nested(success));
        if then.is_empty() && otherwise.is_empty() {
            return self.emit(quote!(#call.#method() #question_mark;));
        }
        let test = self.outcome(Logic::Atom(quote!(#call.#method() #question_mark), true));
        self.push(Kind::If {
            arms: vec![(test, then)],
            otherwise,
        });
    }

    /// With no FILE STATUS, a failure is a fault unless the file's open mode has a USE procedure.
    fn complete_by_mode(
        &mut self,
        call: Tokens,
        sequel: &Sequel,
        procedures: &[&(OpenMode, Block)],
        success: impl FnOnce(&mut Self),
    ) {
        let error = self.variable("error");
        let mut arms = vec![(quote!(Ok(_)), self.nested(success))];
        if let Some((at_end, phrase)) = sequel.phrase {
            let condition = if at_end {
                quote!(AtEnd)
            } else {
                quote!(InvalidKey)
            };
            arms.push((
                quote!(Err(#error) if #error.status().outcome() == Outcome::#condition),
                self.block(phrase),
            ));
        }
        let file = self.file(sequel.file);
        for (mode, procedure) in procedures {
            let mode = open_mode(*mode);
            arms.push((
                quote!(Err(_) if #file.mode() == Some(#mode)),
                self.block(procedure),
            ));
        }
        let fault = self.nested(|this| {
            this.question_mark();
            this.push(Kind::Fail(quote!(Stop::from(#error))));
        });
        arms.push((quote!(Err(#error)), fault));
        let subject = self.subject("result", call);
        self.push(Kind::Match { subject, arms });
    }

    fn use_procedure(&mut self, file: FileId, procedures: &[&(OpenMode, Block)]) {
        let arms = procedures.iter().map(|(mode, procedure)| {
            let (file, mode) = (self.file(file), open_mode(*mode));
            (
                self.outcome(Logic::Compare(
                    quote!(#file.mode()),
                    Relation::Equal,
                    quote!(Some(#mode)),
                )),
                self.block(procedure),
            )
        });
        let arms: Vec<_> = arms.collect();
        if !arms.is_empty() {
            self.push(Kind::If {
                arms,
                otherwise: Code::new(),
            });
        }
    }

    pub(super) fn print_line(&mut self, values: &[Value]) {
        let (system, values, question_mark) =
            (self.system(), self.shown(values), self.question_mark());
        self.emit(quote!(print_line(&#system, #values) #question_mark;));
    }
}
