//! What the grammars' actions call, to check phrases and assemble them into the tree.

mod condition;
mod data;
mod environment;
mod input_output;
mod operand;
mod statement;

pub(super) use condition::*;
pub(super) use data::*;
pub(super) use environment::*;
pub(super) use input_output::*;
pub(super) use operand::*;
pub(super) use statement::*;

use crate::{Diagnostic, Span};

pub(super) type Built<T> = Result<T, Box<Diagnostic>>;

fn refuse<T>(span: Span, message: &str) -> Built<T> {
    Err(Box::new(Diagnostic::error(span, message)))
}

pub(super) fn unboxed<T>(boxes: impl IntoIterator<Item = Box<T>>) -> Vec<T> {
    boxes.into_iter().map(|boxed| *boxed).collect()
}

/// The meaning of `name` among words that are not reserved. `what` names their kind.
fn choice<T: Clone>(name: &crate::ast::Name, what: &str, choices: &[(&str, T)]) -> Built<T> {
    let found = choices.iter().find(|(word, _)| *word == name.text);
    found.map(|(_, meaning)| meaning.clone()).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
        let error = Diagnostic::error(name.span, format!("`{name}` is not {what}"));
        Box::new(error.with_hint(format!("write one of {}", words.join(", "))))
    })
}
