//! The OCCURS clause: sizes, indexes, keys and DEPENDING ON.

use cobol2rs_syntax::ast;

use super::{Pending, filler_entry};
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

/// The most tables around an item.
const MAX_DIMENSIONS: usize = 16;

impl Lowerer<'_> {
    pub(super) fn occurs(&mut self, table: ItemId, clause: &ast::Occurs, global: bool) -> Occurs {
        for name in &clause.indexes {
            let mut entry = filler_entry(1, Vec::new(), name.span);
            entry.name = Some(name.clone());
            let index = self.add_item(&entry, Storage::Register, None);
            let item = &mut self.program[index];
            (item.kind, item.size, item.description) = (Kind::Index, 4, "INDEX".to_owned());
            item.initial = Some(Initial::Number(Number::integer(1)));
            self.details[index.index()].indexed_table = Some(table);
            self.details[table.index()].indexes.push(index);
            self.declare(name, Symbol::Item(index), global);
        }
        if !clause.keys.is_empty() {
            self.pending.push(Pending::Keys(table, clause.keys.clone()));
        }
        self.pending.extend(
            clause
                .depending
                .clone()
                .map(|name| Pending::Depending(table, name)),
        );
        self.details[table.index()].varies = clause.depending.is_some();
        let bounds = self.bounds(table, clause);
        self.details[table.index()].damaged |= bounds.is_none();
        let (min, max) = bounds.unwrap_or((1, 1));
        Occurs {
            min,
            max,
            depending_on: None,
        }
    }

    fn bounds(&mut self, table: ItemId, clause: &ast::Occurs) -> Option<(u32, u32)> {
        let (min, max) = (
            self.optional(&clause.min, Self::constant_count)?,
            self.constant_count(&clause.max)?,
        );
        let span = clause.max.span;
        if max == 0 || min.is_some_and(|min| min > max) {
            return self.fail(
                span,
                "a table's largest size must be at least 1, and no less than its smallest",
            );
        }
        if self.program.dimensions(table).len() >= MAX_DIMENSIONS {
            return self.fail(
                span,
                format!("tables can be nested at most {MAX_DIMENSIONS} deep"),
            );
        }
        if clause.depending.is_some() {
            return Some((min.unwrap_or(1), max));
        }
        if min.is_some() {
            self.warn(
                span,
                "this table has a range of sizes but no DEPENDING ON",
                format!("it always has {max} occurrences"),
            );
        }
        Some((max, max))
    }

    pub(super) fn resolve_depending(&mut self, table: ItemId, name: &ast::QualifiedName) {
        let count = self
            .field_named(name)
            .and_then(|field| self.integer_field(field));
        if let Some(occurs) = &mut self.program[table].occurs {
            occurs.depending_on = count.map(|count| count.item);
        }
        if self.switches.tables_slide && self.program.dimensions(table).len() > 1 {
            self.report(Diagnostic::unsupported(
                name.name.span,
                "OCCURS DEPENDING ON inside another table",
            ));
        }
    }

    pub(super) fn resolve_keys(&mut self, table: ItemId, keys: &[ast::SortKey]) {
        let keys = self.each(keys, |this, key| this.table_key(table, key));
        self.details[table.index()].damaged |= keys.is_none();
        self.details[table.index()].keys = keys.unwrap_or_default();
    }

    /// A key is the table's element or lies in it, and needs no qualification beyond that.
    pub(in crate::lower) fn table_key(
        &mut self,
        table: ItemId,
        key: &ast::SortKey,
    ) -> Option<SortKey> {
        let ast::QualifiedName { name, qualifiers } = &key.name;
        let is_inside = |item: ItemId| self.program.ancestors(item).any(|above| above == table);
        let inside = self.find_where(
            name,
            qualifiers,
            |symbol| matches!(symbol, Symbol::Item(item) if is_inside(*item)),
        );
        let Some(Symbol::Item(item)) = inside else {
            self.item(name, qualifiers)?;
            return self.fail(
                name.span,
                format!("the key `{name}` is not part of `{}`", self.name_of(table)),
            );
        };
        if self.program.dimensions(item).last() != Some(&table) {
            return self.fail(
                name.span,
                format!(
                    "the key `{name}` is in a table inside `{}`",
                    self.name_of(table)
                ),
            );
        }
        Some(SortKey {
            item,
            descending: key.descending,
        })
    }

    /// The OCCURS DEPENDING ON table that the item is or ends in, before such clauses are resolved.
    pub(super) fn final_varying_table(&self, item: ItemId) -> Option<ItemId> {
        let last = |&item: &ItemId| {
            self.program[item]
                .children
                .iter()
                .copied()
                .rfind(|&it| self.program[it].level != 66)
        };
        std::iter::successors(Some(item), last).find(|it| self.details[it.index()].varies)
    }

    /// Checks an item that comes after others in its group.
    pub(super) fn check_follows_table(&mut self, item: ItemId, before: &[ItemId]) {
        let last = before.last().filter(|&&last| {
            [item, last]
                .iter()
                .all(|&it| self.program[it].redefines.is_none())
        });
        let Some(table) = last.and_then(|&last| self.final_varying_table(last)) else {
            return;
        };
        let span = self.program[item].span;
        let diagnostic = if self.switches.tables_slide {
            Diagnostic::unsupported(span, "an item after an OCCURS DEPENDING ON table")
                .with_hint("its place would vary; move it before the table")
        } else {
            Diagnostic::warning(
                span,
                format!(
                    "`{}` comes after a table whose length varies",
                    self.name_of(item)
                ),
            )
            .with_hint("it is placed after the table's last possible occurrence")
        };
        self.report(diagnostic.with_related(self.program[table].span, "the table"));
    }
}
