//! Nests entries by their level numbers, and gives each item its offset and size.

use cobol2rs_syntax::ast::{self, DataEntry, Usage};

use super::clauses::Clauses;
use super::{Pending, is_constant, typedef};
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

/// The most bytes of a record.
pub(super) const MAX_RECORD_SIZE: u32 = 1 << 28;
/// The most items of a run unit. Only TYPEDEF and SAME AS can come near it.
pub(super) const MAX_ITEMS: usize = 1_000_000;
/// The most groups around an item, with those that TYPEDEFs add.
const MAX_DEPTH: u32 = 100;

/// What an item takes from the groups above it.
#[derive(Clone, Copy)]
pub(super) struct Inherited<'e> {
    pub parent: Option<ItemId>,
    pub storage: Storage,
    pub usage: Option<&'e Usage>,
    pub sign: Option<ast::SignClause>,
    pub synchronized: bool,
    pub global: bool,
    /// Why an item here has no initial value of its own, if it has none.
    pub covered: Option<&'static str>,
    depth: u32,
}

/// The first entry with those that belong to it, and the rest. Constants belong anywhere.
pub(super) fn split_entry(entries: &[DataEntry]) -> (&[DataEntry], &[DataEntry]) {
    let level = entries[0].level;
    let belongs = |entry: &DataEntry| match entry.level {
        78 | 88 => true,
        66 => level == 1,
        77 => false,
        other => other > level,
    };
    if is_constant(&entries[0]) || level == 88 {
        return entries.split_at(1);
    }
    let mut end = 1 + entries[1..]
        .iter()
        .take_while(|entry| belongs(entry))
        .count();
    // A constant at the end may use the size of what it follows.
    while end > 1 && entries[end - 1].level == 78 {
        end -= 1;
    }
    entries.split_at(end)
}

impl Lowerer<'_> {
    /// In the File Section every record redefines the first, or the `area` that is given.
    pub(super) fn declare_section(
        &mut self,
        mut entries: &[DataEntry],
        storage: Storage,
        mut area: Option<ItemId>,
        global: bool,
    ) -> Vec<ItemId> {
        let mut records = Vec::new();
        while let Some(first) = entries.first() {
            let own;
            (own, entries) = split_entry(entries);
            if is_constant(first) {
                self.declare_constant(first);
            } else if typedef::is_typedef(first) {
                self.declare_type(own);
            } else if matches!(first.level, 66 | 88) {
                self.error(
                    first.span,
                    format!(
                        "a level {} entry must follow the item that it describes",
                        first.level
                    ),
                );
            } else {
                if !matches!(first.level, 1 | 77) {
                    self.error(first.span, "a record must start at level 01 or 77");
                }
                let inherited = Inherited {
                    parent: None,
                    storage,
                    usage: None,
                    sign: None,
                    synchronized: false,
                    global,
                    covered: None,
                    depth: 0,
                };
                let (record, _) = self.lay_out(own, inherited, &records, area, 0);
                if matches!(storage, Storage::File(_)) {
                    area.get_or_insert(record);
                }
                records.push(record);
            }
        }
        records
    }

    /// Declares the first entry with all below it, at `offset` or the next place that suits it.
    /// Returns the item and the largest alignment inside it.
    fn lay_out(
        &mut self,
        entries: &[DataEntry],
        inherited: Inherited,
        siblings: &[ItemId],
        area: Option<ItemId>,
        offset: u32,
    ) -> (ItemId, u32) {
        if let Some(expanded) = self.expand_type(entries) {
            return self.lay_out(&expanded, inherited, siblings, area, offset);
        }
        let (entry, below) = (&entries[0], &entries[1..]);
        let clauses = self.clauses(entry);
        let redefines = area.or_else(|| self.redefined(clauses.redefines?, entry, siblings));
        let storage = match redefines {
            Some(original) if area.is_none() => self.program[original].storage,
            _ => self.storage(&clauses, entry, inherited),
        };
        let id = self.add_item(entry, storage, inherited.parent);
        let global = inherited.global || clauses.global.is_some();
        if let (Some(span), Storage::Linkage) = (clauses.global, storage) {
            self.report(Diagnostic::unsupported(
                span,
                "GLOBAL in the Linkage Section",
            ));
        }
        self.details[id.index()].global = global;
        if let Some(name) = &entry.name {
            self.declare(name, Symbol::Item(id), global);
        }
        if let Some(Some(external_name)) = clauses.external {
            self.program[id].name = Some(external_name.clone());
        }
        self.program[id].redefines = redefines;
        self.program[id].offset =
            redefines.map_or(offset, |original| self.program[original].offset);
        self.program[id].occurs = clauses.occurs.map(|occurs| self.occurs(id, occurs, global));

        let covered = inherited
            .covered
            .or(redefines.map(|_| "it redefines another item"));
        let own = Inherited {
            parent: Some(id),
            storage,
            usage: clauses.usage.or(inherited.usage),
            sign: clauses.sign.map(|(sign, _)| sign).or(inherited.sign),
            synchronized: inherited.synchronized || clauses.synchronized.is_some(),
            global,
            covered: covered.or(clauses.values.map(|_| "a group above it has a VALUE")),
            depth: inherited.depth + 1,
        };
        let mut alignment = 1;
        if below.iter().any(|entry| entry.level <= 49) {
            self.check_group(id, &clauses);
        } else {
            alignment = self.elementary(id, entry, &clauses, own);
            if redefines.is_none() {
                self.program[id].offset = offset.next_multiple_of(alignment);
            }
        }
        let inner = self.lay_out_children(id, below, own);
        if self.program[id].occurs.is_some() {
            self.program[id].size = self.program[id].size.next_multiple_of(inner);
        }
        self.check_size(id);
        self.initial_value(id, &clauses, covered);
        self.check_redefinition(id);
        (id, alignment.max(inner))
    }

    fn lay_out_children(
        &mut self,
        group: ItemId,
        mut entries: &[DataEntry],
        inherited: Inherited,
    ) -> u32 {
        let start = self.program[group].offset;
        let (mut end, mut alignment) = (start + self.program[group].size, 1);
        let mut children: Vec<ItemId> = Vec::new();
        while let Some(entry) = entries.first() {
            let own;
            (own, entries) = split_entry(entries);
            if is_constant(entry) {
                self.declare_constant(entry);
            } else if entry.level == 88 {
                self.pending
                    .push(Pending::ConditionName(group, entry.clone()));
            } else if entry.level == 66 {
                self.program[group].size = end - start;
                if let Some(renaming) = self.renames(entry, group) {
                    self.lay_out_children(renaming, &own[1..], inherited);
                }
            } else if inherited.depth >= MAX_DEPTH || self.program.items.len() >= MAX_ITEMS {
                let record = self.program[self.program.record_of(group)].span;
                self.error(
                    record,
                    format!("data is limited to {MAX_DEPTH} levels and {MAX_ITEMS} items"),
                );
                break;
            } else {
                if let Some(&last) = children
                    .last()
                    .filter(|&&last| self.program[last].level != entry.level)
                {
                    let hint =
                        format!("it is taken to be at the level of `{}`", self.name_of(last));
                    self.warn(
                        entry.span,
                        format!("level {:02} matches no earlier level", entry.level),
                        hint,
                    );
                }
                let (child, inner) = self.lay_out(own, inherited, &children, None, end);
                self.check_follows_table(child, &children);
                children.push(child);
                alignment = alignment.max(inner);
                end = end
                    .max(self.program[child].offset + self.extent(child))
                    .min(2 * MAX_RECORD_SIZE);
                self.details[group.index()].damaged |= self.program[child].size == 0;
            }
        }
        self.program[group].size = end - start;
        alignment
    }

    /// The bytes of all of an item's occurrences.
    pub(in crate::lower) fn extent(&self, item: ItemId) -> u32 {
        self.program[item].extent().min(MAX_RECORD_SIZE + 1)
    }

    fn check_size(&mut self, item: ItemId) {
        if self.extent(item) > MAX_RECORD_SIZE {
            let message = format!(
                "`{}` is larger than the limit of {MAX_RECORD_SIZE} bytes",
                self.name_of(item)
            );
            self.error(self.program[item].span, message);
            self.program[item].size = 0;
            self.details[item.index()].damaged = true;
        }
    }

    fn storage(&mut self, clauses: &Clauses, entry: &DataEntry, inherited: Inherited) -> Storage {
        match (inherited.storage, clauses.external, clauses.based) {
            (storage, None, None) => storage,
            (storage, ..) if inherited.parent.is_some() => storage,
            (Storage::Working, Some(_), None) if entry.name.is_some() => Storage::External,
            (Storage::Working | Storage::Local | Storage::Linkage, None, Some(_)) => Storage::Based,
            (storage, None, Some(span)) => {
                self.error(span, "a file's record cannot be BASED");
                storage
            }
            (storage, ..) => {
                self.error(
                    entry.span,
                    "an EXTERNAL item must be a named record of Working-Storage, and not BASED",
                );
                storage
            }
        }
    }

    fn check_group(&mut self, group: ItemId, clauses: &Clauses) {
        let elementary_only = [
            clauses.picture.map(|(_, span)| span),
            clauses.justified,
            clauses.blank_when_zero,
            clauses.any_length,
        ];
        if let Some(span) = elementary_only.into_iter().flatten().next() {
            let hint = "the next entry has a higher level number, which makes it a group";
            self.fail_with::<()>(
                span,
                format!(
                    "`{}` is a group, so it cannot have this clause",
                    self.name_of(group)
                ),
                hint,
            );
        }
    }
}
