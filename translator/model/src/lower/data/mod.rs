//! The Data Division, section by section.

mod clauses;
mod condition_name;
mod elementary;
pub(super) mod file;
mod file_record;
mod form;
mod layout;
mod overlay;
mod table;
mod typedef;
mod value;

use cobol2rs_syntax::ast::{self, DataClauseKind, DataEntry};

use super::Lowerer;
use crate::program::*;
pub(super) use file::FileDetails;
pub(super) use form::{CURSOR_BIAS, SET_CURSOR};

/// What is known about an item beyond its [`Item`].
#[derive(Debug, Default)]
pub(super) struct Details {
    /// Its entry was in error, so its uses are not checked.
    pub damaged: bool,
    pub alphabetic: bool,
    /// Alphanumeric-edited and JUSTIFIED, as Motorola allows.
    pub justified_edited: bool,
    pub global: bool,
    pub read_only: bool,
    /// Its VALUE clause, even where that does not initialise it.
    pub value: Option<Initial>,
    /// Of a table.
    pub indexes: Vec<ItemId>,
    pub keys: Vec<SortKey>,
    pub varies: bool,
    /// Of an index name.
    pub indexed_table: Option<ItemId>,
    /// Of a record: the file or report that can qualify it.
    pub qualifier: Option<String>,
    /// Of a sum counter: the report group that can qualify it too.
    pub report_group: Option<String>,
}

/// A clause that waits for the end of the Data Division.
pub(super) enum Pending {
    Depending(ItemId, ast::QualifiedName),
    Keys(ItemId, Vec<ast::SortKey>),
    ValueReference(ItemId, ast::Reference),
    ConditionName(ItemId, DataEntry),
}

/// An entry that the source does not hold.
pub(super) fn filler_entry(level: u8, clauses: Vec<DataClauseKind>, span: Span) -> DataEntry {
    let clauses = clauses
        .into_iter()
        .map(|kind| ast::DataClause { kind, span })
        .collect();
    DataEntry {
        level,
        name: None,
        clauses,
        is_damaged: false,
        comments: Vec::new(),
        span,
    }
}

pub(super) fn is_constant(entry: &DataEntry) -> bool {
    entry.level == 78
        || entry
            .clauses
            .iter()
            .any(|clause| matches!(clause.kind, DataClauseKind::Constant(_)))
}

impl Lowerer<'_> {
    pub(super) fn data_division(&mut self, tree: &ast::Program) {
        let data = &tree.data;
        let files = self.declare_files(tree);
        let sections = [
            (&data.working_storage, Storage::Working),
            (&data.local_storage, Storage::Local),
            (&data.linkage, Storage::Linkage),
            (&data.communication, Storage::Working),
        ];
        for (entries, storage) in sections {
            let entries = self.expand_same_as(entries, data);
            let entries = self.expand_forms(entries);
            self.program.items.reserve(entries.len());
            self.details.reserve(entries.len());
            self.declare_section(&entries, storage, None, false);
        }
        self.declare_debug_item(tree);
        self.resolve_pending();
        self.finish_files(tree, files);
        self.declare_reports(tree);
        self.declare_screens(tree);
    }

    /// Lays out entries that stand by themselves, and declares their names.
    pub(super) fn declare_records(
        &mut self,
        entries: &[DataEntry],
        storage: Storage,
    ) -> Vec<ItemId> {
        let waiting = std::mem::take(&mut self.pending);
        let records = self.declare_section(entries, storage, None, false);
        self.resolve_pending();
        self.pending = waiting;
        records
    }

    fn resolve_pending(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        // A condition-name of a group depends on whether the group's length varies.
        pending.sort_by_key(|it| matches!(it, Pending::ConditionName(..)));
        for clause in pending {
            match clause {
                Pending::Depending(table, name) => self.resolve_depending(table, &name),
                Pending::Keys(table, keys) => self.resolve_keys(table, &keys),
                Pending::ValueReference(item, target) => {
                    self.resolve_value_reference(item, &target)
                }
                Pending::ConditionName(variable, entry) => {
                    self.declare_condition_name(variable, &entry)
                }
            }
        }
    }

    /// Adds an item with no storage yet to its group, or to the module.
    fn add_item(&mut self, entry: &DataEntry, storage: Storage, parent: Option<ItemId>) -> ItemId {
        let id = ItemId(self.program.items.len() as u32);
        let inclusion = self
            .sources
            .copybook(entry.span)
            .and_then(|file| file.inclusion.as_ref());
        self.program.items.push(Item {
            name: entry.name.as_ref().map(|name| name.text.clone()),
            level: entry.level,
            span: entry.span,
            comments: entry.comments.clone(),
            copybook: inclusion
                .filter(|_| storage != Storage::Register)
                .map(|it| it.text_name.clone()),
            module: self.module,
            storage,
            parent,
            children: Vec::new(),
            kind: Kind::Group,
            description: String::new(),
            offset: 0,
            size: 0,
            occurs: None,
            redefines: None,
            initial: None,
            condition_names: Vec::new(),
        });
        self.details.push(Details {
            damaged: entry.is_damaged,
            ..Details::default()
        });
        match parent {
            Some(parent) => self.program[parent].children.push(id),
            None => self.program[self.module].records.push(id),
        }
        id
    }
}
