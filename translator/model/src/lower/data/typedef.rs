//! Descriptions that are borrowed from another entry: TYPEDEF and SAME AS.

use std::borrow::Cow;
use std::rc::Rc;

use cobol2rs_syntax::ast::{self, DataClause, DataClauseKind, DataEntry, Usage};

use super::layout::{MAX_ITEMS, split_entry};
use super::{filler_entry, is_constant};
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

pub(super) fn is_typedef(entry: &DataEntry) -> bool {
    entry
        .clauses
        .iter()
        .any(|clause| clause.kind == DataClauseKind::Typedef)
}

fn type_name(clause: &DataClause) -> Option<&ast::Name> {
    match &clause.kind {
        DataClauseKind::Usage(Usage::Typedef(name)) => Some(name),
        _ => None,
    }
}

fn same_as(clause: &DataClause) -> Option<&ast::QualifiedName> {
    match &clause.kind {
        DataClauseKind::SameAs(name) => Some(name),
        _ => None,
    }
}

fn is_named(entry: &DataEntry, name: &ast::Name) -> bool {
    entry.name.as_ref().is_some_and(|it| it.text == name.text)
}

/// `entry` with the description and the subordinate entries of `model`.
fn described_as(entry: &DataEntry, model: &[DataEntry]) -> Vec<DataEntry> {
    let mut first = entry.clone();
    first.is_damaged |= model[0].is_damaged;
    first
        .clauses
        .retain(|clause| type_name(clause).is_none() && same_as(clause).is_none());
    let has_value = first
        .clauses
        .iter()
        .any(|clause| matches!(clause.kind, DataClauseKind::Value(_)));
    let describes = |clause: &&DataClause| match clause.kind {
        DataClauseKind::Value(_) => !has_value,
        DataClauseKind::Typedef
        | DataClauseKind::Redefines(_)
        | DataClauseKind::Occurs(_)
        | DataClauseKind::External { .. }
        | DataClauseKind::Global
        | DataClauseKind::Based => false,
        _ => true,
    };
    first
        .clauses
        .extend(model[0].clauses.iter().filter(describes).cloned());
    let below = model[1..]
        .iter()
        .filter(|below| !is_constant(below) && below.level != 66);
    std::iter::once(first).chain(below.cloned()).collect()
}

impl Lowerer<'_> {
    pub(super) fn declare_type(&mut self, entries: &[DataEntry]) {
        let Some(name) = &entries[0].name else {
            return self.error(entries[0].span, "a TYPEDEF needs a name");
        };
        // Whatever it uses must be defined already, so no type can contain itself.
        let used = entries
            .iter()
            .flat_map(|entry| &entry.clauses)
            .filter_map(type_name);
        let is_sound = self.each(used, Self::type_named).is_some();
        entries
            .iter()
            .filter(|entry| is_constant(entry))
            .for_each(|entry| self.declare_constant(entry));
        self.declare(
            name,
            if is_sound {
                Symbol::Type(Rc::from(entries))
            } else {
                Symbol::Damaged
            },
            true,
        );
    }

    /// Keeps the TYPEDEFs of a call prototype for the programs after it.
    pub(in crate::lower) fn share_types(&mut self, data: &ast::DataDivision) {
        for mut entries in [&data.working_storage[..], &data.linkage] {
            while !entries.is_empty() {
                let own;
                (own, entries) = split_entry(entries);
                if is_typedef(&own[0]) {
                    self.shared_types.push(Rc::from(own));
                }
            }
        }
    }

    fn type_named(&mut self, name: &ast::Name) -> Option<Rc<[DataEntry]>> {
        let own = self.find_where(name, &[], |symbol| matches!(symbol, Symbol::Type(_)));
        let shared = || {
            self.shared_types
                .iter()
                .find(|it| is_named(&it[0], name))
                .cloned()
                .map(Symbol::Type)
        };
        match own.or_else(shared).or_else(|| self.lookup(name, &[]))? {
            Symbol::Type(entries) => Some(entries),
            other => self.wrong_symbol(name, &other, "a TYPEDEF"),
        }
    }

    /// The entries with the first one's TYPEDEF written out, if it has one.
    pub(super) fn expand_type(&mut self, entries: &[DataEntry]) -> Option<Vec<DataEntry>> {
        let name = entries[0].clauses.iter().find_map(type_name)?;
        if let Some(below) = entries[1..].iter().find(|entry| entry.level <= 49) {
            self.error(
                below.span,
                format!("an item of type `{name}` cannot have entries below it"),
            );
        }
        let (mut expanded, mut seen) = (vec![entries[0].clone()], Vec::new());
        while let Some(name) = expanded[0].clauses.iter().find_map(type_name).cloned() {
            let model = if seen.contains(&name.text) {
                self.fail(name.span, format!("the type `{name}` is defined by itself"))
            } else {
                self.type_named(&name)
            };
            let damaged = [DataEntry {
                is_damaged: true,
                ..filler_entry(1, Vec::new(), name.span)
            }];
            let described = described_as(&expanded[0], model.as_deref().unwrap_or(&damaged));
            expanded.splice(..1, described);
            seen.push(name.text);
        }
        // The entry's own condition-names go before the type's subordinate items.
        expanded.splice(
            1..1,
            entries[1..]
                .iter()
                .filter(|entry| entry.level > 49)
                .cloned(),
        );
        Some(expanded)
    }

    /// LENGTH OF a type.
    pub(in crate::lower) fn size_of_type(&mut self, entries: &[DataEntry]) -> u32 {
        let mut sample = described_as(&filler_entry(1, Vec::new(), entries[0].span), entries);
        sample.retain(|entry| entry.level != 88);
        let first = ItemId(self.program.items.len() as u32);
        self.declare_records(&sample, Storage::Register);
        self.scope_mut().forget_items_from(first);
        self.program[first].size
    }

    /// The entries with each SAME AS clause written out.
    pub(super) fn expand_same_as<'e>(
        &mut self,
        entries: &'e [DataEntry],
        data: &ast::DataDivision,
    ) -> Cow<'e, [DataEntry]> {
        if !entries
            .iter()
            .any(|entry| entry.clauses.iter().any(|clause| same_as(clause).is_some()))
        {
            return Cow::Borrowed(entries);
        }
        let mut expanded: Vec<DataEntry> = Vec::new();
        for entry in entries {
            let Some(name) = entry.clauses.iter().find_map(same_as) else {
                expanded.push(entry.clone());
                continue;
            };
            let files = data.files.iter().map(|file| &file.entries[..]);
            let model = [&expanded[..], &data.working_storage, &data.local_storage]
                .into_iter()
                .chain(files)
                .find_map(|section| find_entry(section, name));
            let model = model.filter(|model| expanded.len() + model.len() < MAX_ITEMS / 10);
            match model.and_then(|model| copied(entry, model)) {
                Some(copy) => expanded.extend(copy),
                None => {
                    let hint = "it must name an earlier item that fits below this entry's level";
                    self.fail_with::<()>(
                        name.name.span,
                        format!("the description of `{}` cannot be copied", name.name),
                        hint,
                    );
                    expanded.push(DataEntry {
                        clauses: Vec::new(),
                        is_damaged: true,
                        ..entry.clone()
                    });
                }
            }
        }
        Cow::Owned(expanded)
    }
}

/// The last entry with this name and these qualifiers, and those that belong to it.
fn find_entry<'e>(section: &'e [DataEntry], name: &ast::QualifiedName) -> Option<&'e [DataEntry]> {
    let is_qualified = |at: usize| {
        let mut level = section[at].level;
        let mut above = section[..at].iter().rev().filter(|entry| {
            let is_above = entry.level < level;
            level = level.min(entry.level);
            is_above
        });
        name.qualifiers
            .iter()
            .all(|qualifier| above.any(|entry| is_named(entry, qualifier)))
    };
    let is_item =
        |entry: &DataEntry| (entry.level <= 49 || entry.level == 77) && !is_constant(entry);
    let at = (0..section.len()).rfind(|&at| {
        is_named(&section[at], &name.name) && is_item(&section[at]) && is_qualified(at)
    })?;
    Some(split_entry(&section[at..]).0)
}

/// The copy that SAME AS makes, renumbered to lie below the entry's level.
fn copied(entry: &DataEntry, model: &[DataEntry]) -> Option<Vec<DataEntry>> {
    let mut copy = described_as(entry, model);
    let mut levels: Vec<u8> = copy[1..]
        .iter()
        .map(|below| below.level)
        .filter(|&level| level <= 49)
        .collect();
    levels.sort_unstable();
    levels.dedup();
    for below in &mut copy[1..] {
        if let Ok(rank) = levels.binary_search(&below.level) {
            below.level = Some(entry.level + 1 + rank as u8).filter(|&level| level <= 49)?;
        }
    }
    Some(copy)
}
