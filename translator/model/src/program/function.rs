//! Intrinsic functions and their signatures.

use super::{Reference, Slice, Span, Value};

#[derive(Debug, Clone, PartialEq)]
pub struct FunctionCall {
    /// In capitals, such as `UPPER-CASE`.
    pub name: &'static str,
    pub arguments: Vec<FunctionArgument>,
    /// Reference modification of a text result.
    pub slice: Option<Slice>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum FunctionArgument {
    One(Value),
    /// `table (ALL)`: the subscripts at these places run over every current occurrence, and
    /// hold 1 in the reference.
    All {
        element: Reference,
        places: Vec<usize>,
    },
}
