//! File statements, SORT and MERGE.

use cobol2rs_model::program::{FileId, FileStatement, Sort, TableSort, Value};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub fn file_type(&mut self, _file: FileId) -> TokenStream {
        quote!(File)
    }

    /// The value of the file's field, where `system` is a `&System`.
    pub fn file_constructor(&mut self, _file: FileId) -> TokenStream {
        quote!(compile_error!("files are not translated"))
    }

    pub(super) fn file_statement(&mut self, _statement: &FileStatement) {
        self.emit(quote!(compile_error!("files are not translated");));
    }

    pub(super) fn print_line(&mut self, _values: &[Value]) {
        self.emit(quote!(compile_error!("the printer is not translated");));
    }

    pub(super) fn sort(&mut self, _sort: &Sort) {
        self.emit(quote!(compile_error!("SORT is not translated");));
    }

    pub(super) fn table_sort(&mut self, _sort: &TableSort) {
        self.emit(quote!(compile_error!("SORT is not translated");));
    }
}
