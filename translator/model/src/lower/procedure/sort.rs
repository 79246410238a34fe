//! SORT and MERGE of files, and SORT of a table.

use cobol2rs_syntax::ast;

use crate::lower::Lowerer;
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn sort(&mut self, sort: &ast::Sort, merge: bool) -> Option<()> {
        let subject = &sort.subject;
        let named_alphabet = self.optional(&sort.collating_sequence, Self::alphabet_named)?;
        let default_alphabet = self.scope().special_names.collating;
        let is_file = self
            .find_where(&subject.name, &[], |symbol| {
                matches!(symbol, Symbol::File(_))
            })
            .is_some();
        if !is_file && !merge && sort.input.is_none() && sort.output.is_none() {
            return self.sort_table(sort, named_alphabet.unwrap_or(default_alphabet));
        }
        let file = self.usable_file(&subject.name, true)?;
        let alphabet = named_alphabet
            .or(self.file_details[file.index()].collating)
            .unwrap_or(default_alphabet);
        let keys = self.each(&sort.keys, |this, key| {
            Some(SortKey {
                item: this.record_item(file, &key.name.name, &key.name.qualifiers)?,
                descending: key.descending,
            })
        });
        let (Some(input), Some(output), false) = (&sort.input, &sort.output, sort.keys.is_empty())
        else {
            return self.fail(
                self.body.span,
                "this statement needs a KEY, an input and an output",
            );
        };
        if merge && !matches!(input, ast::SortEnd::Files(_)) {
            return self.fail(self.body.span, "MERGE takes its records from USING files");
        }
        let input = self.sort_end(input, OpenMode::Input, "SORT INPUT");
        let output = self.sort_end(
            output,
            OpenMode::Output,
            if merge { "MERGE OUTPUT" } else { "SORT OUTPUT" },
        );
        self.emit(StatementKind::Sort(Box::new(Sort {
            file,
            merge,
            keys: keys?,
            alphabet,
            input: input?,
            output: output?,
        })));
        Some(())
    }

    fn sort_end(&mut self, end: &ast::SortEnd, mode: OpenMode, reason: &str) -> Option<SortEnd> {
        match end {
            ast::SortEnd::Files(names) => {
                let files = self.each(names, |this, name| this.usable_file(name, false))?;
                Some(SortEnd::Files(
                    files
                        .into_iter()
                        .map(|file| (file, self.declaratives(file, Some(mode))))
                        .collect(),
                ))
            }
            ast::SortEnd::Procedure { first, last } => {
                let range = self.procedure_range(first, last)?;
                Some(SortEnd::Procedure(self.nested(|this| {
                    let performance = this.performance(range, reason);
                    this.emit_block(performance);
                })))
            }
        }
    }

    fn sort_table(&mut self, sort: &ast::Sort, alphabet: Option<AlphabetId>) -> Option<()> {
        let written = &sort.subject;
        let item = self.item(&written.name, &written.qualifiers)?;
        if self.program[item].occurs.is_none() || written.modifier.is_some() {
            return self.fail(
                written.span,
                format!("`{}` is neither a sort file nor a table", written.name),
            );
        }
        let mut outer = self.program.dimensions(item);
        outer.pop();
        let subscripts = self.subscripts_of(&outer, written, &mut None)?;
        let mut keys = self.each(&sort.keys, |this, key| this.table_key(item, key))?;
        if keys.is_empty() {
            keys.clone_from(&self.details[item.index()].keys);
        }
        if keys.is_empty() {
            return self.fail(
                written.span,
                format!("`{}` has no KEY to be sorted by", written.name),
            );
        }
        let table = Reference {
            item,
            subscripts,
            slice: None,
            span: written.span,
        };
        self.emit(StatementKind::TableSort(Box::new(TableSort {
            table,
            length: self.occurrences(item),
            keys,
            alphabet,
        })));
        Some(())
    }
}
