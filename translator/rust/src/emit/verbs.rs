//! STRING, UNSTRING and INSPECT.

use cobol2rs_model::program::{DeEdit, Inspect, StringStatement, Unstring};
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn string(&mut self, _string: &StringStatement) {
        self.emit(quote!(compile_error!("STRING is not translated");));
    }

    pub(super) fn unstring(&mut self, _unstring: &Unstring) {
        self.emit(quote!(compile_error!("UNSTRING is not translated");));
    }

    pub(super) fn inspect(&mut self, _inspect: &Inspect) {
        self.emit(quote!(compile_error!("INSPECT is not translated");));
    }

    pub(super) fn de_edit(&mut self, _de_edit: &DeEdit) {
        self.emit(quote!(compile_error!("de-editing is not translated");));
    }
}
