//! A file's record area, its record sizes and its keys.

use cobol2rs_syntax::ast::{self, FileClause, FileClauseKind, RecordingMode, SameAreaKind};

use super::filler_entry;
use super::layout::MAX_RECORD_SIZE;
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn file_records(
        &mut self,
        id: FileId,
        description: &ast::FileDescription,
        clauses: &[&FileClause],
        tree: &ast::Program,
    ) {
        self.body.span = description.span;
        let area = self.shared_area(id, tree);
        let entries = self.expand_same_as(&description.entries, &tree.data);
        let records = self.declare_section(
            &entries,
            Storage::File(id),
            area,
            self.file_details[id.index()].global,
        );
        for record in &records {
            self.details[record.index()].qualifier = Some(description.name.text.clone());
        }
        self.program[id].records = records;
        self.record_sizes(id, clauses, area);
    }

    /// The record area of an earlier file that has the SAME RECORD AREA.
    fn shared_area(&self, id: FileId, tree: &ast::Program) -> Option<ItemId> {
        let lists = |area: &ast::SameArea, file: FileId| {
            area.files
                .iter()
                .any(|it| it.text == self.program[file].name)
        };
        let area = tree
            .environment
            .same_areas
            .iter()
            .find(|area| area.kind == SameAreaKind::Record && lists(area, id))?;
        let earlier = self.program[self.module]
            .files
            .iter()
            .find(|&&file| file != id && lists(area, file))?;
        Some(
            self.program
                .area_of(*self.program[*earlier].records.first()?),
        )
    }

    /// A record's size with its OCCURS DEPENDING ON table at its smallest.
    fn smallest_size(&self, record: ItemId) -> u32 {
        let table = self
            .final_varying_table(record)
            .map(|table| &self.program[table]);
        match table.and_then(|table| Some((table, table.occurs.as_ref()?))) {
            Some((table, occurs)) => table.offset + table.size * occurs.min,
            None => self.program[record].size,
        }
    }

    fn record_sizes(&mut self, id: FileId, clauses: &[&FileClause], area: Option<ItemId>) {
        let (mut min, mut max, mut variable, mut span) = (None, None, None, self.body.span);
        for clause in clauses {
            let (shortest, longest, varies) = match &clause.kind {
                FileClauseKind::RecordContains {
                    min,
                    max,
                    depending,
                } => (min, Some(max), min.is_some() || depending.is_some()),
                FileClauseKind::RecordVarying { min, max, .. } => (min, max.as_ref(), true),
                FileClauseKind::RecordingMode(mode) => {
                    variable = Some(*mode != RecordingMode::Fixed);
                    continue;
                }
                _ => continue,
            };
            min = shortest.as_ref().and_then(|size| self.constant_count(size));
            // RECORD CONTAINS 0 leaves the size to the job that runs the program.
            max = longest
                .and_then(|size| self.constant_count(size))
                .filter(|&size| size > 0);
            variable =
                variable.or((varies || self.switches.contains_means_fixed).then_some(varies));
            span = clause.span;
        }
        if max.is_some_and(|max| max > MAX_RECORD_SIZE || min.is_some_and(|min| min > max)) {
            self.error(span, format!("the longest record must be no shorter than the shortest, and at most {MAX_RECORD_SIZE} bytes"));
            (min, max) = (None, None);
        }
        let records = &self.program[id].records;
        let smallest = records
            .iter()
            .map(|&record| self.smallest_size(record))
            .min();
        let largest = records.iter().map(|&record| self.extent(record)).max();
        match (max, largest) {
            (Some(max), Some(largest)) if largest > max => {
                self.warn(
                    span,
                    format!("this file has a record of {largest} bytes, not {max}"),
                    "the record's size is used",
                );
            }
            (None, None)
                if !self.names_may_be_missing
                    && self.file_details[id.index()].reports.is_empty() =>
            {
                self.error(
                    span,
                    format!(
                        "the file `{}` needs a record description",
                        self.program[id].name
                    ),
                );
            }
            _ => {}
        }
        let max = max.max(largest).unwrap_or(1);
        let min = min.or(smallest).unwrap_or(max).min(max);
        let file = &mut self.program[id];
        file.variable = variable.unwrap_or(min != max) && !self.switches.motorola;
        (file.min_record_size, file.max_record_size) = (if file.variable { min } else { max }, max);
        // A report file's record waits for the width of its lines.
        let waits = largest.is_none() && !self.file_details[id.index()].reports.is_empty();
        if !waits && largest.is_none_or(|largest| largest < max) {
            self.add_filler_record(id, max, area);
        }
    }

    /// Makes a file's records at least this long.
    pub(in crate::lower) fn reserve_record(&mut self, id: FileId, size: u32) {
        let file = &mut self.program[id];
        if size > file.max_record_size || file.records.is_empty() {
            let size = size.max(file.max_record_size);
            file.max_record_size = size;
            if !file.variable {
                file.min_record_size = size;
            }
            self.add_filler_record(id, size, None);
        }
    }

    fn add_filler_record(&mut self, id: FileId, size: u32, area: Option<ItemId>) {
        let area = area.or(self.program[id]
            .records
            .first()
            .map(|&first| self.program.area_of(first)));
        let picture =
            ast::DataClauseKind::Picture(format!("X({})", size.clamp(1, MAX_RECORD_SIZE)));
        let records = self.declare_section(
            &[filler_entry(1, vec![picture], self.body.span)],
            Storage::File(id),
            area,
            false,
        );
        for &record in &records {
            self.program[record].name = Some(format!("{}-RECORD", self.program[id].name));
        }
        self.program[id].records.extend(records);
    }

    /// An item of the file's records, which needs no qualification to tell it from other files'.
    pub(in crate::lower) fn record_item(
        &mut self,
        id: FileId,
        name: &ast::Name,
        qualifiers: &[ast::Name],
    ) -> Option<ItemId> {
        let is_inside = |it: &Symbol| matches!(it, Symbol::Item(item) if self.program[*item].storage == Storage::File(id));
        let Some(Symbol::Item(item)) = self.find_where(name, qualifiers, is_inside) else {
            self.item(name, qualifiers)?;
            return self.fail(
                name.span,
                format!(
                    "the key `{name}` is not in a record of `{}`",
                    self.program[id].name
                ),
            );
        };
        if !self.program.dimensions(item).is_empty() {
            return self.fail(
                name.span,
                format!("`{name}` is in a table, so it cannot be a key"),
            );
        }
        Some(item).filter(|item| !self.details[item.index()].damaged)
    }

    pub(super) fn record_key(&mut self, id: FileId, key: &ast::Key) -> Option<Key> {
        if let Some(value) = &key.suppress {
            self.report(Diagnostic::unsupported(
                value.span,
                "SUPPRESS WHEN on a record key",
            ));
        }
        let parts = if key.segments.is_empty() {
            std::slice::from_ref(&key.name)
        } else {
            &key.segments
        };
        let parts = self.each(parts, |this, part| {
            this.record_item(id, &part.name, &part.qualifiers)
        })?;
        let format = match (parts.len(), &self.program[*parts.first()?].kind) {
            (1, &Kind::Numeric(format))
                if self.switches.numeric_keys && !self.shape(parts[0]).zoned =>
            {
                Some(format)
            }
            _ => None,
        };
        Some(Key {
            format,
            name: key.name.name.text.clone(),
            parts,
            duplicates: key.duplicates,
            descending: key.descending,
        })
    }
}
