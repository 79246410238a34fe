//! Intrinsic functions and library routines.

use cobol2rs_model::program::{Call, FunctionCall};
use quote::quote;

use super::Emitter;
use super::number::{Numeral, Type};
use super::text::Chars;

impl Emitter<'_> {
    pub(super) fn function_number(&mut self, _call: &FunctionCall) -> Numeral {
        Numeral::new(
            quote!(compile_error!("functions are not translated")),
            Type::Wide,
        )
    }

    pub(super) fn function_text(&mut self, _call: &FunctionCall) -> Chars {
        Chars::Owned(quote!(compile_error!("functions are not translated")))
    }

    pub(super) fn library_call(&mut self, _name: &str, _call: &Call) {
        self.emit(quote!(compile_error!("library routines are not translated");));
    }
}
