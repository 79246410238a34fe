//! The run unit's frame: start and finish, paragraphs, PERFORM, and entering and leaving programs.
//!
//! PERFORM pushes its return address and the number of the paragraph that ends its range. The end of
//! such a paragraph returns if its own number is on top of the stack, and else falls through.

use std::collections::{BTreeMap, BTreeSet};

use cobol2rs_model::program::{
    Callee, Expr, ModuleId, ParagraphId, Program, Range, StatementKind, each_statement,
};

use super::Lowering;
use super::pool::Pool;
use crate::Setting;

pub struct Procedures {
    pub paragraphs: Vec<String>,
    modules: Vec<String>,
    /// The label that performs each range.
    pub ranges: BTreeMap<Range, String>,
    /// The number of each paragraph that ends a range; none has 0.
    ends: BTreeMap<ParagraphId, usize>,
    /// The word that holds where each altered GO TO leads; 0 until it is altered.
    pub alterations: BTreeMap<ParagraphId, String>,
    /// The programs that CANCEL names.
    pub cancelled: BTreeSet<ModuleId>,
}

impl Procedures {
    pub fn new(program: &Program, pool: &mut Pool) -> Self {
        let modules = program
            .modules
            .iter()
            .map(|module| pool.label("program", &module.name))
            .collect();
        let mut names: Vec<_> = program
            .paragraphs
            .iter()
            .map(|paragraph| paragraph.name.as_deref())
            .collect();
        for section in program.modules.iter().flat_map(|module| &module.sections) {
            names[section.range.first.index()].get_or_insert(&section.name);
        }
        let names: Vec<_> = names
            .into_iter()
            .map(|name| name.unwrap_or("BEGIN"))
            .collect();
        let paragraphs = names.iter().map(|name| pool.label("", name)).collect();
        let (mut ranges, mut ends, mut alterations) =
            (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        for (number, paragraph) in (0..).zip(&program.paragraphs) {
            each_statement(&paragraph.body, &mut |statement| match statement.kind {
                StatementKind::Perform(range) => {
                    ranges
                        .entry(range)
                        .or_insert_with(|| pool.label("do", names[range.first.index()]));
                    let next = ends.len() + 1;
                    ends.entry(range.last).or_insert(next);
                }
                StatementKind::AlterableGoTo(_) => {
                    alterations.insert(
                        ParagraphId(number),
                        pool.variable("to", names[number as usize], 2),
                    );
                }
                _ => {}
            });
        }
        Self {
            paragraphs,
            modules,
            ranges,
            ends,
            alterations,
            cancelled: BTreeSet::new(),
        }
    }

    /// Room for every range and program to be active at once, for a hundred PERFORMs that are never
    /// finished, and for the runtime and MDOS.
    pub fn stack_size(&self) -> u32 {
        4 * (self.ranges.len() + 2 * self.modules.len() + 100) as u32 + 160
    }

    fn has_wide_numbers(&self) -> bool {
        self.ends.len() > 255
    }

    /// The label of one of a program's routines or variables.
    pub fn of(&self, module: ModuleId, part: &str) -> String {
        format!("{}_{part}", self.modules[module.index()])
    }

    pub fn entry(&self, callee: Callee) -> String {
        self.of(callee.module, &format!("entry{}", callee.entry + 1))
    }
}

impl Lowering<'_> {
    fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.program.modules.len() as u32).map(ModuleId)
    }

    pub(super) fn run_unit(&mut self) {
        let main = self.procedures.entry(Callee {
            module: self.main,
            entry: 0,
        });
        self.code.label("Start");
        emit!(
            self,
            "SEI",
            "LDS #StackTop",
            "JSR Reset",
            "JSR Prepare",
            "JSR {main}"
        );
        self.paragraph = self.program[self.main].entries[0].start;
        self.stop_run();
        self.code.label("Procedures");
        for module in self.module_ids() {
            self.program_body(module);
        }
        self.code.comment("");
        self.code
            .comment("Closes the files that are still open, and leaves.");
        self.code.label("Finish");
        self.close_files(None);
        emit!(self, "JMP Leave");
        self.performs();
        self.packed_adders();
        for module in self.module_ids() {
            self.refreshers(module);
        }
        self.prepare();
    }

    fn program_body(&mut self, id: ModuleId) {
        let module = &self.program[id];
        self.span = module.span;
        if module.recursive || module.is_function {
            self.refuse(if module.is_function {
                "a user-defined function"
            } else {
                "a RECURSIVE program"
            });
        }
        let stack = self.pool.shared(self.procedures.of(id, "stack"), 0, 2);
        let has_local = self.has_local_storage(id);
        for (number, entry) in module.entries.iter().enumerate() {
            self.code.comment("");
            self.code.comment(&format!("PROGRAM {}", entry.name));
            self.code.statement(module.span);
            self.code.label(&self.procedures.entry(Callee {
                module: id,
                entry: number,
            }));
            emit!(self, "STS {stack}");
            for (part, wanted) in [("cancel", module.initial), ("locals", has_local)] {
                let routine = self.procedures.of(id, part);
                if wanted {
                    emit!(self, "JSR {routine}");
                }
            }
            self.push_end(0);
            self.code
                .jump(&self.procedures.paragraphs[entry.start.index()]);
        }
        for &paragraph in &module.paragraphs {
            self.paragraph_body(paragraph);
        }
        self.code.label(&self.procedures.of(id, "exit"));
        emit!(self, "LDS {stack}", "CLR {stack}", "RTS");
    }

    fn paragraph_body(&mut self, id: ParagraphId) {
        let paragraph = &self.program[id];
        self.paragraph = id;
        self.code.comment("");
        paragraph
            .comments
            .iter()
            .for_each(|comment| self.code.comment(comment.trim_end()));
        self.code.statement(paragraph.span);
        self.code.label(&self.procedures.paragraphs[id.index()]);
        self.exits.paragraph = self.code.fresh();
        self.block(&paragraph.body);
        self.code.land(&self.exits.paragraph);
        match self.procedures.ends.get(&id) {
            Some(&number) if self.procedures.has_wide_numbers() => {
                let on = self.code.fresh();
                emit!(self, "TSX", "LDX 0,X", "CPX #{number}");
                self.code.branch("BNE", &on);
                emit!(self, "INS", "INS", "RTS");
                self.code.land(&on);
            }
            Some(&number) => {
                let on = self.code.fresh();
                emit!(self, "PULA", "CMPA #{number}");
                self.code.branch("BNE", &on);
                emit!(self, "RTS");
                self.code.land(&on);
                emit!(self, "PSHA");
            }
            None => {}
        }
    }

    fn push_end(&mut self, number: usize) {
        let [high, low] = (number as u16).to_be_bytes();
        emit!(self, "LDAA #{low}", "PSHA");
        if self.procedures.has_wide_numbers() {
            emit!(self, "LDAA #{high}", "PSHA");
        }
    }

    fn performs(&mut self) {
        self.code.comment("");
        self.code.comment(
            "PERFORM pushes a number for the end of its range, where the paragraph looks for it.",
        );
        for (range, label) in self.procedures.ranges.clone() {
            self.code.label(&label);
            self.push_end(self.procedures.ends[&range.last]);
            self.code
                .jump(&self.procedures.paragraphs[range.first.index()]);
        }
    }

    pub(super) fn stop_run(&mut self) {
        if let Some(item) = self.program[self.module()].return_code {
            self.integer(&Expr::Item(self.whole(item)));
            emit!(self, "STAB ExitStatus");
        }
        emit!(self, "JMP Finish");
    }

    /// The routines that put a program back as it started, and its LOCAL-STORAGE.
    fn refreshers(&mut self, module: ModuleId) {
        if self.program[module].initial || self.procedures.cancelled.contains(&module) {
            self.code.comment("");
            self.code.label(&self.procedures.of(module, "cancel"));
            self.close_files(Some(module));
            for (paragraph, word) in self.procedures.alterations.clone() {
                if self.program[paragraph].module == module {
                    emit!(self, "LDX #0", "STX {word}");
                }
            }
            self.preset(super::storage::Group::Working(module));
            emit!(self, "RTS");
        }
        if self.has_local_storage(module) {
            self.code.label(&self.procedures.of(module, "locals"));
            self.preset(super::storage::Group::Local(module));
            emit!(self, "RTS");
        }
    }

    /// Gives the data and the switches their first values.
    fn prepare(&mut self) {
        self.code.comment("");
        self.code.label("Prepare");
        for group in self.storage.groups() {
            self.preset(group);
        }
        for setting in self.settings.clone() {
            if let Setting::Switch(number) = setting {
                let given = setting.label();
                emit!(self, "LDAA {given}", "STAA switch{number}");
            }
        }
        emit!(self, "RTS");
    }
}
