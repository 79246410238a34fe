//! USE FOR DEBUGGING: each event fills DEBUG-ITEM and performs its section, if the switch is on.
//!
//! Every transfer of control first notes its line and its kind in two registers, from which a
//! watched procedure learns how it was reached.

use cobol2rs_syntax::ast::{
    self, DataClauseKind, DebugTarget, Name, QualifiedName, SignClause, Usage, UseEvent,
};

use super::survey;
use crate::lower::Lowerer;
use crate::lower::data::filler_entry;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::lower::scope::Symbol;
use crate::program::*;

/// The parts of DEBUG-ITEM that events fill, by their place among its children.
const LINE: usize = 0;
const NAME: usize = 2;
const SUBSCRIPTS: [usize; 3] = [4, 6, 8];
const CONTENTS: usize = 10;

/// What the current module's debugging sections watch.
#[derive(Default)]
pub(super) struct Debugging {
    sections: Vec<Range>,
    all_procedures: Option<Range>,
    procedures: Vec<(ParagraphId, Range)>,
    files: Vec<(FileId, Range)>,
    /// Each item, and whether every reference to it counts or only a change.
    items: Vec<(ItemId, bool, Range)>,
    /// An UNTIL phrase is being lowered, where a mere test counts as a change does.
    pub is_testing: bool,
    /// The watched identifiers of the statement at hand.
    pub uses: Vec<(Field, String, Range)>,
}

fn is_debugging(section: &ast::Section) -> bool {
    matches!(
        section.usage,
        Some(ast::Use {
            event: UseEvent::Debugging(_),
            ..
        })
    )
}

fn spelt(name: &Name, qualifiers: &[Name]) -> String {
    std::iter::once(name)
        .chain(qualifiers)
        .map(|name| name.text.as_str())
        .collect::<Vec<_>>()
        .join(" OF ")
}

impl Lowerer<'_> {
    /// Without WITH DEBUGGING MODE, a debugging section is a comment.
    pub(super) fn is_compiled(&self, section: &ast::Section) -> bool {
        !is_debugging(section) || self.scope().special_names.debugging_mode
    }

    pub(in crate::lower) fn declare_debug_item(&mut self, tree: &ast::Program) {
        if !self.scope().special_names.debugging_mode || !survey::sections(tree).any(is_debugging) {
            return;
        }
        let span = tree.name.span;
        let records = self.program[self.module]
            .records
            .iter()
            .map(|&record| self.program[record].size);
        let contents = format!("X({})", records.max().unwrap_or(0).clamp(30, 1 << 16));
        let entry = |level, name: &str, clauses| {
            let name = (!name.is_empty()).then(|| Name {
                text: name.to_owned(),
                span,
            });
            ast::DataEntry {
                name,
                ..filler_entry(level, clauses, span)
            }
        };
        let picture = |string: &str| DataClauseKind::Picture(string.to_owned());
        let sign = DataClauseKind::Sign(SignClause {
            leading: true,
            separate: true,
        });
        let mut entries = vec![entry(1, "DEBUG-ITEM", Vec::new())];
        let subscripts = ["DEBUG-SUB-1", "DEBUG-SUB-2", "DEBUG-SUB-3"]
            .map(|name| (name, vec![picture("S9(4)"), sign.clone()]));
        for (name, clauses) in [
            ("DEBUG-LINE", vec![picture("X(6)")]),
            ("DEBUG-NAME", vec![picture("X(30)")]),
        ]
        .into_iter()
        .chain(subscripts)
        {
            entries.extend([entry(2, name, clauses), entry(2, "", vec![picture("X")])]);
        }
        entries.push(entry(2, "DEBUG-CONTENTS", vec![picture(&contents)]));
        let item = self.declare_records(&entries, Storage::Register)[0];
        self.scope_mut().registers.insert("DEBUG-ITEM", item);
    }

    pub(super) fn use_for_debugging(&mut self, targets: &[DebugTarget], section: Range) {
        self.body.debugging.sections.push(section);
        self.each(targets, |this, target| {
            match target {
                DebugTarget::AllProcedures => this.body.debugging.all_procedures = Some(section),
                DebugTarget::Name(name) if this.is_procedure(&name.name) => {
                    let first = this.procedure(name)?.first;
                    this.body.debugging.procedures.push((first, section));
                }
                DebugTarget::Name(name) | DebugTarget::AllReferences(name) => {
                    match this.lookup(&name.name, &name.qualifiers)? {
                        Symbol::File(file) => this.body.debugging.files.push((file, section)),
                        Symbol::Item(item) => this.body.debugging.items.push((
                            item,
                            matches!(target, DebugTarget::AllReferences(_)),
                            section,
                        )),
                        other => {
                            return this.wrong_symbol(
                                &name.name,
                                &other,
                                "a procedure, a file or a data item",
                            );
                        }
                    }
                }
            }
            Some(())
        });
    }

    /// Nothing is watched inside a debugging section.
    fn is_watching(&self) -> bool {
        let (sections, here) = (&self.body.debugging.sections, self.body.outline.paragraph);
        !sections.is_empty()
            && here.is_some_and(|here| {
                !sections
                    .iter()
                    .any(|it| (it.first..=it.last).contains(&here))
            })
    }

    fn line_number(&self) -> Operand {
        Operand::literal(format!("{:6}", self.sources.locate(self.body.span).line))
    }

    /// The registers for the line and the kind of the last transfer of control.
    fn transfer_registers(&mut self) -> [Field; 2] {
        let line = self.shared_register("TRANSFER-LINE", "X(6)", Usage::Display);
        let kind = self.shared_register("TRANSFER-KIND", "X(13)", Usage::Display);
        self.program[kind].initial = Some(Initial::Text(b"START PROGRAM".to_vec()));
        [self.whole(line), self.whole(kind)]
    }

    pub(super) fn debug_transfer(&mut self, reason: &str) {
        let watched = &self.body.debugging;
        if self.is_watching()
            && (watched.all_procedures.is_some() || !watched.procedures.is_empty())
        {
            let [line, kind] = self.transfer_registers();
            self.emit_move(self.line_number(), line);
            self.emit_move(
                if reason.is_empty() {
                    Operand::spaces()
                } else {
                    Operand::literal(reason)
                },
                kind,
            );
        }
    }

    fn procedure_watcher(&self, paragraph: ParagraphId) -> Option<Range> {
        let watched = &self.body.debugging;
        let own = watched
            .procedures
            .iter()
            .find(|(it, _)| *it == paragraph)
            .map(|&(_, section)| section);
        own.or(watched.all_procedures)
            .filter(|_| self.is_watching())
    }

    pub(super) fn debug_procedure_entry(&mut self, paragraph: ParagraphId, name: &Name) {
        if let Some(section) = self.procedure_watcher(paragraph) {
            let [line, kind] = self.transfer_registers().map(Operand::Field);
            self.debug_event(section, line, &name.text, &[], Some(kind));
        }
    }

    pub(super) fn debug_alteration(
        &mut self,
        paragraph: ParagraphId,
        name: &QualifiedName,
        target: &QualifiedName,
    ) {
        if let Some(section) = self.procedure_watcher(paragraph) {
            let contents = Operand::literal(spelt(&target.name, &target.qualifiers));
            self.debug_event(
                section,
                self.line_number(),
                &spelt(&name.name, &name.qualifiers),
                &[],
                Some(contents),
            );
        }
    }

    pub(super) fn debug_file(&mut self, file: FileId, shows_record: bool) {
        if let Some(&(_, section)) = self
            .body
            .debugging
            .files
            .iter()
            .find(|(it, _)| *it == file)
            .filter(|_| self.is_watching())
        {
            let contents = shows_record.then(|| Operand::Field(self.record_area(file)));
            self.debug_event(
                section,
                self.line_number(),
                &self.program[file].name.clone(),
                &[],
                contents,
            );
        }
    }

    /// Notes that the statement at hand names an identifier.
    pub(in crate::lower) fn note_use(
        &mut self,
        field: &Field,
        written: &ast::Reference,
        changed: bool,
    ) {
        let item = field.reference.item;
        self.body.named.push(item);
        let watched = &self.body.debugging;
        if let Some(&(.., section)) = watched
            .items
            .iter()
            .find(|&&(it, always, _)| it == item && (always || changed || watched.is_testing))
            && self.is_watching()
            && !watched
                .uses
                .iter()
                .any(|(earlier, ..)| earlier.reference.item == item)
        {
            self.body.debugging.uses.push((
                field.clone(),
                spelt(&written.name, &written.qualifiers),
                section,
            ));
        }
    }

    /// Runs the sections for the identifiers noted so far.
    pub(super) fn debug_uses(&mut self) {
        for (field, name, section) in std::mem::take(&mut self.body.debugging.uses) {
            let subscripts = field.reference.subscripts.clone();
            let is_digits =
                field.category == Category::Numeric && self.shape(field.reference.item).scale == 0;
            let contents = if is_digits {
                field
            } else {
                Field {
                    category: Category::Group,
                    ..field
                }
            };
            self.debug_event(
                section,
                self.line_number(),
                &name,
                &subscripts,
                Some(Operand::Field(contents)),
            );
        }
    }

    fn debug_event(
        &mut self,
        section: Range,
        line: Operand,
        name: &str,
        subscripts: &[Expr],
        contents: Option<Operand>,
    ) {
        let Some(&item) = self.scope().registers.get("DEBUG-ITEM") else {
            return;
        };
        let subscripts = SUBSCRIPTS
            .into_iter()
            .zip(subscripts.iter().cloned().map(Operand::Computed));
        let parts = [(LINE, line), (NAME, Operand::literal(name))]
            .into_iter()
            .chain(subscripts)
            .chain(contents.map(|it| (CONTENTS, it)));
        self.emit_if(Condition::Debugging, |this| {
            this.emit_move(Operand::spaces(), this.whole(item));
            for (place, value) in parts {
                this.emit_move(value, this.whole(this.program[item].children[place]));
            }
            this.emit(StatementKind::Perform(section));
        });
    }
}
