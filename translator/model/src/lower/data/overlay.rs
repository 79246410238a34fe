//! Second descriptions of the same storage: REDEFINES and RENAMES.

use cobol2rs_syntax::ast::{DataEntry, Name, QualifiedName};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    /// The item that first defined the storage of the one that a REDEFINES clause names.
    pub(super) fn redefined(
        &mut self,
        name: &Name,
        entry: &DataEntry,
        siblings: &[ItemId],
    ) -> Option<ItemId> {
        let is_named = |&&item: &&ItemId| self.program[item].name.as_deref() == Some(&name.text);
        let Some(&named) = siblings.iter().rev().find(is_named) else {
            let error = Diagnostic::error(
                name.span,
                format!("there is no `{name}` at this level before this entry"),
            );
            let names = siblings
                .iter()
                .filter_map(|&item| self.program[item].name.as_deref());
            self.report(self.suggest(error, name, names));
            return None;
        };
        let original = self.program[named].redefines.unwrap_or(named);
        let last = *siblings.last()?;
        if self.program[last].redefines.unwrap_or(last) != original
            && !matches!(entry.level, 1 | 77)
        {
            let error = Diagnostic::error(
                name.span,
                format!("a redefinition of `{name}` must come straight after it"),
            );
            self.report(error.with_related(self.program[last].span, "this item is in between"));
            return None;
        }
        if self.program[original].kind == Kind::AnyLength {
            return self.fail(name.span, "an ANY LENGTH item cannot be redefined");
        }
        if named != original && !self.switches.free_redefines {
            let hint = format!(
                "this entry is taken to redefine `{}`",
                self.name_of(original)
            );
            self.warn(
                name.span,
                format!("`{name}` is itself a redefinition"),
                hint,
            );
        }
        Some(original)
    }

    pub(super) fn check_redefinition(&mut self, item: ItemId) {
        let Some(original) = self.program[item].redefines else {
            return;
        };
        let (size, room) = (self.extent(item), self.extent(original));
        let is_sound =
            !self.details[item.index()].damaged && !self.details[original.index()].damaged;
        if size > room
            && is_sound
            && self.program[item].parent.is_some()
            && !self.switches.free_redefines
        {
            let message = format!(
                "`{}` is larger than `{}`, which it redefines",
                self.name_of(item),
                self.name_of(original)
            );
            self.warn(
                self.program[item].span,
                message,
                format!("the area grows from {room} to {size} bytes"),
            );
        }
    }

    /// A level 66 entry of this record.
    pub(super) fn renames(&mut self, entry: &DataEntry, record: ItemId) -> Option<ItemId> {
        let range = self.renamed_range(entry, record);
        let global = self.details[record.index()].global;
        let Some((first, last)) = range else {
            self.declare(entry.name.as_ref()?, Symbol::Damaged, global);
            return None;
        };
        let id = self.add_item(entry, self.program[record].storage, Some(record));
        let (model, end) = (self.program[first].clone(), self.end_of(last));
        let item = &mut self.program[id];
        (item.offset, item.size) = (model.offset, end - model.offset);
        if first == last {
            (item.kind, item.description) = (model.kind, model.description);
            self.details[id.index()].alphabetic = self.details[first.index()].alphabetic;
        }
        self.details[id.index()].global = global;
        self.declare(entry.name.as_ref()?, Symbol::Item(id), global);
        Some(id)
    }

    fn end_of(&self, item: ItemId) -> u32 {
        self.program[item].offset + self.program[item].size
    }

    fn renamed_range(&mut self, entry: &DataEntry, record: ItemId) -> Option<(ItemId, ItemId)> {
        let (first, last) = match self.clauses(entry).renames {
            _ if entry.is_damaged => return None,
            Some(names) if entry.name.is_some() => names,
            _ => {
                return self.fail(
                    entry.span,
                    "a level 66 entry needs a name and a RENAMES clause",
                );
            }
        };
        if self.program[record].kind != Kind::Group || self.program[record].parent.is_some() {
            return self.fail(
                entry.span,
                "a level 66 entry must follow a record that is a group",
            );
        }
        let start = self.renamed(first, record)?;
        let Some(last) = last else {
            return Some((start, start));
        };
        let end = self.renamed(last, record)?;
        if self.program[end].offset < self.program[start].offset
            || self.end_of(end) <= self.end_of(start)
        {
            return self.fail(
                last.name.span,
                format!(
                    "`{}` must end after `{}`, and not start before it",
                    last.name, first.name
                ),
            );
        }
        Some((start, end))
    }

    /// The record's name is implied as the last qualifier.
    fn renamed(&mut self, name: &QualifiedName, record: ItemId) -> Option<ItemId> {
        let mut implied = name.qualifiers.clone();
        implied.extend(self.program[record].name.clone().map(|text| Name {
            text,
            span: name.name.span,
        }));
        let qualifiers = if self.find(&name.name, &implied).is_some() {
            &implied
        } else {
            &name.qualifiers
        };
        let item = self.item(&name.name, qualifiers)?;
        if self.program.record_of(item) != record {
            self.fail(
                name.name.span,
                format!(
                    "`{}` is not in the record that this entry follows",
                    name.name
                ),
            )
        } else if !self.program.dimensions(item).is_empty() {
            self.fail(
                name.name.span,
                format!("`{}` is in a table, so it cannot be renamed", name.name),
            )
        } else {
            Some(item)
        }
    }
}
