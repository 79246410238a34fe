//! Walks over statements, telling how each uses each data item.

mod operands;

use super::*;

/// How a statement uses an item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Reads its numeric value.
    Value,
    /// Reads its digits, as DISPLAY and MOVE to text do.
    Digits,
    /// Stores a number in it.
    Store,
    /// Reads its bytes.
    Bytes,
    /// Writes, and perhaps reads, its bytes.
    StoreBytes,
    /// Takes or sets its address.
    Address,
}

impl Use {
    pub fn writes(self) -> bool {
        matches!(self, Self::Store | Self::StoreBytes | Self::Address)
    }
}

/// What a walk reports. Performed paragraphs are not entered.
pub trait Visitor {
    fn item(&mut self, _item: ItemId, _how: Use) {}
    /// Before anything inside the statement.
    fn statement(&mut self, _statement: &Statement) {}
    /// After everything inside the statement.
    fn statement_end(&mut self, _statement: &Statement) {}
    fn user_call(&mut self, _call: &UserCall) {}
}

/// A function of an item and its use, as a visitor.
pub struct EachItem<F>(pub F);

impl<F: FnMut(ItemId, Use)> Visitor for EachItem<F> {
    fn item(&mut self, item: ItemId, how: Use) {
        (self.0)(item, how);
    }
}

/// A walk in progress.
pub struct Walk<'a> {
    pub program: &'a Program,
    pub visitor: &'a mut dyn Visitor,
}

impl Statement {
    /// Calls `each` with every block directly inside the statement.
    pub fn each_block<'a>(&'a self, each: &mut dyn FnMut(&'a Block)) {
        use StatementKind as S;
        let handlers = match &self.kind {
            S::Arithmetic(arithmetic) => Some(&arithmetic.size_error),
            S::Divide(divide) => Some(&divide.size_error),
            S::DeEdit(de_edit) => Some(&de_edit.size_error),
            S::String(string) => Some(&string.overflow),
            S::Unstring(unstring) => Some(&unstring.overflow),
            S::Accept(accept) => Some(&accept.exception),
            S::Call(call) => Some(&call.exception),
            S::File(file) => Some(&file.handlers),
            _ => None,
        };
        handlers
            .iter()
            .flat_map(|handlers| [&handlers.on, &handlers.not_on])
            .flatten()
            .for_each(&mut *each);
        match &self.kind {
            S::If { arms, otherwise } => arms
                .iter()
                .map(|arm| &arm.1)
                .chain([otherwise])
                .for_each(each),
            S::Loop(repeat) => {
                each(&repeat.body);
                if let Repeat::Varying { after_step, .. } = &repeat.repeat {
                    each(after_step);
                }
            }
            S::Sentence(block) => each(block),
            S::Search(search) => search
                .whens
                .iter()
                .map(|when| &when.1)
                .chain([&search.at_end])
                .for_each(each),
            S::SearchAll(search) => [&search.found, &search.at_end].into_iter().for_each(each),
            S::File(file) => {
                each(&file.into);
                declarative_blocks(&file.declaratives, each);
            }
            S::Sort(sort) => {
                for end in [&sort.input, &sort.output] {
                    match end {
                        SortEnd::Files(files) => files
                            .iter()
                            .for_each(|file| declarative_blocks(&file.1, each)),
                        SortEnd::Procedure(block) => each(block),
                    }
                }
            }
            _ => {}
        }
    }
}

fn declarative_blocks<'a>(declaratives: &'a Declaratives, each: &mut dyn FnMut(&'a Block)) {
    match declaratives {
        Declaratives::None => {}
        Declaratives::Always(block) => each(block),
        Declaratives::ByMode(blocks) => blocks.iter().for_each(|(_, block)| each(block)),
    }
}

/// Calls `each` with every statement in the block, nested ones too.
pub fn each_statement<'a>(block: &'a [Statement], each: &mut dyn FnMut(&'a Statement)) {
    for statement in block {
        each(statement);
        statement.each_block(&mut |inner| each_statement(inner, each));
    }
}

impl Walk<'_> {
    pub fn block(&mut self, block: &[Statement]) {
        for statement in block {
            self.visitor.statement(statement);
            self.operands(&statement.kind);
            statement.each_block(&mut |inner| self.block(inner));
            self.visitor.statement_end(statement);
        }
    }

    fn operands(&mut self, kind: &StatementKind) {
        use StatementKind as S;
        match kind {
            S::Move(transfer) => self.transfer(transfer),
            S::Screen(screen) => self.screen(screen),
            S::DeEdit(de_edit) => {
                self.text(&de_edit.from);
                self.reference(&de_edit.to, Use::StoreBytes);
            }
            S::SetCondition(name, variable, truth) => {
                let name = &self.program[*name];
                let transfer = name
                    .set_false
                    .as_ref()
                    .filter(|_| !truth)
                    .unwrap_or(&name.set_true);
                self.reference(variable, Use::Store);
                self.transfer(transfer);
            }
            S::Initialize(initialize) => {
                self.reference(&initialize.target, Use::Store);
                initialize
                    .moves
                    .iter()
                    .for_each(|transfer| self.transfer(transfer));
            }
            S::Arithmetic(arithmetic) => {
                for assignment in &arithmetic.assignments {
                    self.expr(&assignment.value);
                    for receiver in &assignment.receivers {
                        if assignment.update.is_some() {
                            self.reference(&receiver.to, Use::Value);
                        }
                        self.reference(&receiver.to, Use::Store);
                    }
                }
            }
            S::Divide(divide) => {
                self.expr(&divide.dividend);
                self.expr(&divide.divisor);
                self.reference(&divide.quotient.to, Use::Store);
                self.reference(&divide.remainder, Use::Store);
            }
            S::If { arms, .. } => arms.iter().for_each(|arm| self.condition(&arm.0)),
            S::Loop(repeat) => self.repeat(&repeat.repeat),
            S::Search(search) => {
                [Some(&search.index), search.varying.as_ref()]
                    .into_iter()
                    .flatten()
                    .for_each(|counter| self.counter(counter));
                self.expr(&search.limit);
                search.whens.iter().for_each(|when| self.condition(&when.0));
            }
            S::SearchAll(search) => {
                self.counter(&search.index);
                self.expr(&search.limit);
                search.keys.iter().for_each(|key| self.condition(&key.0));
            }
            S::String(string) => self.string(string),
            S::Unstring(unstring) => self.unstring(unstring),
            S::Inspect(inspect) => self.inspect(inspect),
            S::Display(display) => display.values.iter().for_each(|value| self.shown(value)),
            S::Accept(accept) => {
                if let AcceptSource::Environment(name) = &accept.from {
                    self.text(name);
                }
                self.receiver(&accept.to);
            }
            S::SetEnvironment { name, value } => {
                [name, value].into_iter().for_each(|text| self.text(text))
            }
            S::Call(call) => {
                match &call.target {
                    CallTarget::Dynamic { name, .. } => self.text(name),
                    CallTarget::Pointer { pointer, .. } => self.reference(pointer, Use::Bytes),
                    CallTarget::Static(_) | CallTarget::Library(_) | CallTarget::Missing(_) => {}
                }
                self.arguments(&call.arguments);
                call.returning.iter().for_each(|to| self.receiver(to));
            }
            S::Cancel { name, .. } => self.text(name),
            S::SetPointer { to, from } => {
                self.reference(to, Use::StoreBytes);
                self.address(from);
            }
            S::SetAddress { record, from } => {
                self.visitor.item(*record, Use::Address);
                self.address(from);
            }
            S::Allocate(allocate) => {
                allocate
                    .record
                    .iter()
                    .for_each(|&record| self.visitor.item(record, Use::Address));
                self.expr(&allocate.size);
                allocate
                    .returning
                    .iter()
                    .for_each(|to| self.reference(to, Use::StoreBytes));
            }
            S::Free(address) => self.address(address),
            S::File(statement) => self.file_statement(statement),
            S::Sort(sort) => {
                self.file(sort.file);
                for end in [&sort.input, &sort.output] {
                    if let SortEnd::Files(files) = end {
                        files.iter().for_each(|file| self.file(file.0));
                    }
                }
            }
            S::TableSort(sort) => {
                self.reference(&sort.table, Use::StoreBytes);
                self.expr(&sort.length);
            }
            S::Perform(_)
            | S::ExitLoop
            | S::ExitCycle
            | S::Sentence(_)
            | S::NextSentence
            | S::GoTo(_) => {}
            S::AlterableGoTo(_)
            | S::Alter { .. }
            | S::ExitParagraph
            | S::Goback
            | S::StopRun
            | S::Commit => {}
            S::SetSwitch(..) | S::Fault(_) => {}
        }
    }

    fn repeat(&mut self, repeat: &Repeat) {
        match repeat {
            Repeat::Once | Repeat::Forever => {}
            Repeat::Times(count) => self.expr(count),
            Repeat::Until { until, .. } => self.condition(until),
            Repeat::Varying {
                counter,
                from,
                by,
                until,
                ..
            } => {
                self.counter(counter);
                self.expr(from);
                self.expr(by);
                self.condition(until);
            }
        }
    }

    fn screen(&mut self, screen: &Screen) {
        match screen {
            Screen::Show(items) => items.iter().for_each(|item| self.screen_item(item)),
            Screen::Accept(accept) => {
                accept.fields.iter().for_each(|field| self.receiver(field));
                accept.timeout.iter().for_each(|seconds| self.expr(seconds));
                self.reference(&accept.status, Use::Store);
                for item in accept.cursor.iter().chain(&accept.short_status) {
                    self.reference(item, Use::StoreBytes);
                }
            }
        }
    }

    fn screen_item(&mut self, item: &ScreenItem) {
        use ScreenContent as C;
        if let C::Text(value) | C::Input(value) | C::Number(value) = &item.content {
            self.shown(value);
        }
        for clause in &item.clauses {
            match clause {
                ScreenClause::Switch(_) => {}
                ScreenClause::Measure(_, value) => self.expr(value),
                ScreenClause::AtDigits(text) | ScreenClause::Prompt(text) => self.text(text),
            }
        }
    }

    fn string(&mut self, string: &StringStatement) {
        for (source, delimiter) in &string.sources {
            [Some(source), delimiter.as_ref()]
                .into_iter()
                .flatten()
                .for_each(|text| self.text(text));
        }
        self.reference(&string.into, Use::StoreBytes);
        string
            .pointer
            .iter()
            .for_each(|pointer| self.counter(pointer));
    }

    fn unstring(&mut self, unstring: &Unstring) {
        self.text(&unstring.source);
        unstring
            .delimiters
            .iter()
            .for_each(|delimiter| self.text(&delimiter.text));
        for receiver in &unstring.receivers {
            [
                Some(&receiver.to),
                receiver.delimiter.as_ref(),
                receiver.count.as_ref(),
            ]
            .into_iter()
            .flatten()
            .for_each(|to| self.receiver(to));
        }
        [&unstring.pointer, &unstring.tallying]
            .into_iter()
            .flatten()
            .for_each(|counter| self.counter(counter));
    }

    fn inspect(&mut self, inspect: &Inspect) {
        match (&inspect.subject, &inspect.action) {
            (Text::Item(subject), InspectAction::Replace(_) | InspectAction::Convert { .. }) => {
                self.reference(subject, Use::StoreBytes)
            }
            (subject, _) => self.text(subject),
        }
        match &inspect.action {
            InspectAction::Tally(phrases) => {
                for (phrase, counter) in phrases {
                    self.phrase(phrase);
                    self.counter(counter);
                }
            }
            InspectAction::Replace(phrases) => {
                for (phrase, by) in phrases {
                    self.phrase(phrase);
                    self.text(by);
                }
            }
            InspectAction::Convert { from, to, bounds } => {
                [
                    Some(from),
                    Some(to),
                    bounds.before.as_ref(),
                    bounds.after.as_ref(),
                ]
                .into_iter()
                .flatten()
                .for_each(|text| self.text(text));
            }
        }
    }

    fn phrase(&mut self, phrase: &InspectPhrase) {
        use InspectPattern as P;
        if let P::All(text) | P::Leading(text) | P::First(text) | P::Trailing(text) =
            &phrase.pattern
        {
            self.text(text);
        }
        [&phrase.bounds.before, &phrase.bounds.after]
            .into_iter()
            .flatten()
            .for_each(|text| self.text(text));
    }

    fn file_statement(&mut self, statement: &FileStatement) {
        self.file(statement.file);
        if let Operation::Write { record, .. } | Operation::Rewrite { record } =
            &statement.operation
        {
            self.reference(record, Use::Bytes);
        }
        if let Operation::Write {
            advancing: Some(Advancing {
                lines: Some(lines), ..
            }),
            ..
        } = &statement.operation
        {
            self.expr(lines);
        }
    }

    /// The items that any statement on the file may use.
    fn file(&mut self, id: FileId) {
        let file = &self.program[id];
        file.records
            .iter()
            .for_each(|&record| self.visitor.item(record, Use::StoreBytes));
        file.status
            .iter()
            .for_each(|status| self.reference(status, Use::StoreBytes));
        [&file.record_length, &file.relative_key]
            .into_iter()
            .flatten()
            .for_each(|counter| self.counter(counter));
        if let Assign::Name(name) = &file.assign {
            self.text(name);
        }
        if let Some(linage) = &file.linage {
            [&linage.footing, &linage.top, &linage.bottom]
                .into_iter()
                .flatten()
                .chain([&linage.lines])
                .for_each(|lines| self.expr(lines));
            linage
                .counter
                .iter()
                .for_each(|&counter| self.visitor.item(counter, Use::Store));
        }
    }

    fn transfer(&mut self, transfer: &Move) {
        match &transfer.from {
            MoveSource::Bytes(text)
            | MoveSource::Justified(text)
            | MoveSource::EditedText(text)
            | MoveSource::TextAsNumber(text) => self.text(text),
            MoveSource::Number(value) => self.expr(value),
            MoveSource::DeEdited(from) => self.reference(from, Use::Bytes),
        }
        let numeric = matches!(
            transfer.from,
            MoveSource::Number(_) | MoveSource::TextAsNumber(_) | MoveSource::DeEdited(_)
        );
        self.reference(
            &transfer.to,
            if numeric { Use::Store } else { Use::StoreBytes },
        );
    }

    fn counter(&mut self, counter: &Reference) {
        self.reference(counter, Use::Value);
        self.visitor.item(counter.item, Use::Store);
    }

    /// An item that takes whatever comes as MOVE would.
    fn receiver(&mut self, to: &Reference) {
        let numeric = matches!(self.program[to.item].kind, Kind::Numeric(_) | Kind::Index);
        self.reference(to, if numeric { Use::Store } else { Use::StoreBytes });
    }
}
