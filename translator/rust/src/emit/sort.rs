//! SORT and MERGE of files, and SORT of tables.

use cobol2rs_model::program::{
    Declaratives, Expr, FileId, Kind, Number, OpenMode, Operator, Reference, Slice, Sort, SortEnd,
    SortKey, TableSort,
};

use super::Emitter;
use super::file::{Sequel, certain_procedure};
use super::file_field::size;
use crate::tokens::{Tokens, quote};

impl Emitter<'_> {
    /// A MERGE is a stable sort of its files, one after another.
    pub(super) fn sort(&mut self, sort: &Sort) {
        let (work, keys) = (self.file(sort.file), self.sort_keys(&sort.keys, 0));
        let begin = match sort.alphabet.map(|alphabet| self.collation(alphabet)) {
            Some(collation) => quote!(begin_collated(#keys, &#collation)),
            None => quote!(begin(#keys)),
        };
        self.emit(quote!(#work.#begin;));
        match &sort.input {
            SortEnd::Procedure(procedure) => self.statements(procedure),
            SortEnd::Files(files) => {
                for input in files {
                    let file = self.file(input.0);
                    self.transfer_files(
                        quote!(#work.using(&#file)),
                        std::slice::from_ref(input),
                        OpenMode::Input,
                    );
                }
            }
        }
        match &sort.output {
            SortEnd::Procedure(procedure) => self.statements(procedure),
            SortEnd::Files(outputs) => {
                let files = outputs.iter().map(|&(file, _)| self.file(file));
                let files: Vec<_> = files.map(|file| quote!(&#file)).collect();
                self.transfer_files(
                    quote!(#work.giving(&[#(#files),*])),
                    outputs,
                    OpenMode::Output,
                );
            }
        }
        self.emit(quote!(#work.end();));
    }

    /// USING or GIVING. A FILE STATUS alone does not keep a failure from being a fault, since
    /// the program would go on with records missing.
    fn transfer_files(&mut self, call: Tokens, files: &[(FileId, Declaratives)], mode: OpenMode) {
        for &(file, _) in files {
            let settings = self.file_settings(
                &self.program[file],
                &cobol2rs_model::program::Operation::Open(mode),
            );
            if !settings.is_empty() {
                let file = self.file(file);
                self.emit(quote!(#file #settings;));
            }
        }
        let handled = files
            .iter()
            .find(|(_, declaratives)| certain_procedure(declaratives, Some(mode)).is_some());
        let Some((file, declaratives)) = handled.or(files.first()) else {
            return;
        };
        let status = self.program[*file]
            .status
            .as_ref()
            .filter(|_| handled.is_some());
        let status = status.map(|status| self.lent_target(status).mutable());
        self.complete(
            call,
            Sequel {
                file: *file,
                status,
                phrase: None,
                declaratives,
                mode: Some(mode),
            },
            |_| {},
        );
    }

    pub(super) fn table_sort(&mut self, sort: &TableSort) {
        let element = &self.program[sort.table.item];
        let literal = |value: u32| Expr::Literal(Number::integer(value.into()));
        let is_whole = element
            .occurs
            .as_ref()
            .is_some_and(|occurs| sort.length == literal(occurs.max));
        let length = Expr::Binary(
            Box::new(sort.length.clone()),
            Operator::Multiply,
            Box::new(literal(element.size)),
        );
        let slice = (!is_whole).then(|| {
            Box::new(Slice {
                start: literal(1),
                length: Some(length),
            })
        });
        let table = self
            .lent_target(&Reference {
                slice,
                ..sort.table.clone()
            })
            .mutable();
        let (element_size, keys) = (
            size(element.size),
            self.sort_keys(&sort.keys, element.offset),
        );
        let collation = sort
            .alphabet
            .map(|alphabet| self.collation(alphabet))
            .map_or(quote!(None), |name| quote!(Some(&#name)));
        self.emit(quote!(sort_table(#table, #element_size, #keys, #collation);));
    }

    fn sort_keys(&mut self, keys: &[SortKey], base: u32) -> Tokens {
        let keys = keys.iter().map(|key| {
            let by_value = matches!(self.program[key.item].kind, Kind::Numeric(_) | Kind::Index);
            let (ascending, descending) = (
                self.key_at(key.item, base, by_value),
                key.descending.then(|| quote!(.descending())),
            );
            quote!(#ascending #descending)
        });
        quote!([#(#keys),*])
    }
}
