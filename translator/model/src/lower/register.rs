//! Special registers and the hidden items that lowering needs, each made when first wanted.

use cobol_rt::format::Format;
use cobol2rs_syntax::ast::{self, DataClauseKind, Name, Usage};

use super::Lowerer;
use super::constant::integer;
use super::data::filler_entry;
use super::operand::Operand;
use super::scope::Symbol;
use crate::program::*;

const INT: Usage = Usage::Native {
    bytes: 4,
    signed: true,
};

impl Lowerer<'_> {
    /// A new level 01 item that the program cannot name. `picture` is empty if the usage needs none.
    pub(super) fn register(&mut self, name: &str, picture: &str, usage: Usage) -> ItemId {
        let mut clauses = vec![DataClauseKind::Usage(usage)];
        if !picture.is_empty() {
            clauses.push(DataClauseKind::Picture(picture.to_owned()));
        }
        let item = self.declare_records(
            &[filler_entry(1, clauses, self.body.span)],
            Storage::Register,
        )[0];
        self.program[item].name = Some(name.to_owned());
        item
    }

    /// The module's one register of this name.
    pub(super) fn shared_register(
        &mut self,
        name: &'static str,
        picture: &str,
        usage: Usage,
    ) -> ItemId {
        if let Some(&item) = self.scope().registers.get(name) {
            return item;
        }
        let item = self.register(name, picture, usage);
        self.scope_mut().registers.insert(name, item);
        item
    }

    /// A new alphanumeric register.
    pub(super) fn text_register(&mut self, name: &str, size: u32) -> ItemId {
        self.register(name, &format!("X({})", size.max(1)), Usage::Display)
    }

    /// A new register that holds a subscript, a length or a count.
    pub(super) fn count_register(&mut self, name: &str) -> ItemId {
        self.register(name, "", Usage::Index)
    }

    pub(super) fn return_code(&mut self) -> ItemId {
        let item = self.status_register("RETURN-CODE");
        self.program[self.module].return_code = Some(item);
        item
    }

    /// A number that is stored and shown as an index is.
    fn status_register(&mut self, name: &'static str) -> ItemId {
        let item = self.shared_register(name, "S9(9)", Usage::Comp5);
        self.program[item].kind = Kind::Numeric(Format::INDEX);
        item
    }

    pub(super) fn tally(&mut self) -> ItemId {
        self.shared_register("TALLY", "9(5)", Usage::Computational)
    }

    /// The register that an undeclared name stands for, if any.
    pub(super) fn special_register(&mut self, name: &Name, qualifiers: &[Name]) -> Option<Symbol> {
        if name.text == "LINAGE-COUNTER" {
            return self.linage_counter(name, qualifiers).map(Symbol::Item);
        }
        let item = match name.text.as_str() {
            _ if !qualifiers.is_empty() => return None,
            "RETURN-CODE" => self.return_code(),
            "TALLY" => self.tally(),
            "COB-CRT-STATUS" => self.crt_status(),
            "SORT-RETURN" => self.status_register("SORT-RETURN"),
            "SORT-CORE-SIZE" => self.shared_register("SORT-CORE-SIZE", "", INT),
            "SORT-FILE-SIZE" => self.shared_register("SORT-FILE-SIZE", "", INT),
            "SORT-MODE-SIZE" => self.shared_register("SORT-MODE-SIZE", "", INT),
            "SORT-MESSAGE" => self.shared_register("SORT-MESSAGE", "X(8)", Usage::Display),
            "SORT-CONTROL" => self.shared_register("SORT-CONTROL", "X(8)", Usage::Display),
            "NUMBER-OF-CALL-PARAMETERS" => {
                let item = self.status_register("NUMBER-OF-CALL-PARAMETERS");
                self.details[item.index()].read_only = true;
                item
            }
            "WHEN-COMPILED" => self.read_only_register("WHEN-COMPILED", "X(16)", Usage::Display),
            "DATE" if self.switches.motorola => {
                self.read_only_register("DATE", "9(6)", Usage::Display)
            }
            "BREAK-KEY" if self.switches.motorola => {
                self.read_only_register("BREAK-KEY", "X", Usage::Display)
            }
            _ => self.assigned_word(name)?,
        };
        Some(Symbol::Item(item))
    }

    fn read_only_register(&mut self, name: &'static str, picture: &str, usage: Usage) -> ItemId {
        let item = self.shared_register(name, picture, usage);
        self.details[item.index()].read_only = true;
        item
    }

    /// Brings a register that mirrors the outside world up to date, before a statement reads it.
    pub(super) fn refresh_register(&mut self, item: ItemId) {
        if !self.details[item.index()].read_only {
            return;
        }
        let register = self.whole(item);
        let part = |start: u8, length: u8| register.sliced(integer(start), Some(integer(length)));
        match self.name_of(item) {
            "BREAK-KEY" => self.emit_accept(AcceptSource::BreakKey, register.reference),
            "DATE" => {
                let today = self.shared_register("TODAY", "X(6)", Usage::Display);
                let today = self.whole(today);
                self.emit_accept(AcceptSource::Date, today.reference.clone());
                self.emit_move(Operand::Field(today.sliced(integer(3), None)), part(1, 4));
                self.emit_move(Operand::Field(today), part(5, 2));
            }
            "WHEN-COMPILED" => {
                self.emit_move(Operand::literal("MM/DD/YYhh.mm.ss"), register.clone());
                for (from, to) in [(5, 1), (7, 4), (3, 7), (9, 9), (11, 12), (13, 15)] {
                    let slice = Some(Slice {
                        start: integer(from),
                        length: Some(integer(2)),
                    });
                    let call = FunctionCall {
                        name: "WHEN-COMPILED",
                        arguments: Vec::new(),
                        slice,
                        span: self.body.span,
                    };
                    self.emit_move(Operand::Text(Text::Function(Box::new(call))), part(to, 2));
                }
            }
            "NUMBER-OF-CALL-PARAMETERS" => {
                self.emit_move(Operand::Zero, register.clone());
                let parameters = self.program[self.module]
                    .entries
                    .first()
                    .map(|entry| entry.parameters.clone());
                for (count, parameter) in (1u32..).zip(parameters.unwrap_or_default()) {
                    let address = Address::Of(self.whole(parameter.item).reference);
                    let passed =
                        Condition::Not(Box::new(Condition::SameAddress(address, Address::Null)));
                    self.emit_if(passed, |this| {
                        this.emit_move(Operand::integer(count), register.clone())
                    });
                }
            }
            _ => {}
        }
    }

    fn linage_counter(&mut self, name: &Name, qualifiers: &[Name]) -> Option<ItemId> {
        let files = self
            .enclosing_modules()
            .flat_map(|module| self.program[module].files.iter().copied());
        let files: Vec<_> = files
            .filter(|&file| self.program[file].linage.is_some())
            .filter(|&file| {
                qualifiers
                    .iter()
                    .all(|it: &ast::Name| it.text == self.program[file].name)
            })
            .collect();
        if files.len() > 1 {
            let hint = format!(
                "qualify it, as in `{name} OF {}`",
                self.program[files[0]].name
            );
            self.fail_with::<()>(name.span, "more than one file has a LINAGE-COUNTER", hint);
        }
        let file = *files.first()?;
        if let Some(counter) = self.program[file].linage.as_ref()?.counter {
            return Some(counter);
        }
        let user = self.module;
        self.enter(self.program[file].module);
        let counter = match self.switches.motorola {
            true => self.register("LINAGE-COUNTER", "9(3)", Usage::Display),
            false => self.register(
                "LINAGE-COUNTER",
                "",
                Usage::Native {
                    bytes: 4,
                    signed: false,
                },
            ),
        };
        self.enter(user);
        self.details[counter.index()].read_only = true;
        self.program[file].linage.as_mut()?.counter = Some(counter);
        Some(counter)
    }

    /// Gives RETURN-CODE to each module that a callee's code can pass through.
    pub(super) fn spread_return_codes(&mut self) {
        let mut callers = vec![Vec::new(); self.program.modules.len()];
        for &(caller, callee) in &self.calls {
            callers[callee.index()].push(caller);
        }
        let modules = (0..callers.len() as u32).map(ModuleId);
        let mut reached: Vec<_> = modules
            .filter(|&module| self.program[module].return_code.is_some())
            .collect();
        while let Some(callee) = reached.pop() {
            for &caller in &callers[callee.index()] {
                if self.program[caller].return_code.is_none() {
                    self.enter(caller);
                    self.body.span = self.program[caller].span;
                    self.return_code();
                    reached.push(caller);
                }
            }
        }
    }
}
