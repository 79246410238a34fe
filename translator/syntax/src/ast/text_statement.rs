//! The operands of INITIALIZE, INSPECT, EXAMINE, STRING and UNSTRING.

use super::{Expr, Reference};

#[derive(Clone, Debug, PartialEq)]
pub struct Initialize {
    pub items: Vec<Reference>,
    pub with_filler: bool,
    /// `category TO VALUE`; ALL gives every category.
    pub to_value: Vec<Category>,
    pub replacing: Vec<(Category, Expr)>,
    pub to_default: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    Numeric,
    NumericEdited,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inspect {
    /// A reference; with TALLYING alone it may be a function or a literal.
    pub subject: Expr,
    /// One for each pattern, in order, with its counter and adjective carried over.
    pub tallying: Vec<Tally>,
    pub replacing: Vec<Replacement>,
    pub converting: Option<Converting>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tally {
    pub counter: Reference,
    pub pattern: Pattern,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub pattern: Pattern,
    pub by: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Converting {
    pub from: Expr,
    pub to: Expr,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Characters,
    All(Expr),
    Leading(Expr),
    Trailing(Expr),
    First(Expr),
}

/// The BEFORE INITIAL and AFTER INITIAL phrases.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub before: Option<Expr>,
    pub after: Option<Expr>,
}

/// COBOL-68's forerunner of INSPECT. TALLYING sets the register TALLY.
#[derive(Clone, Debug, PartialEq)]
pub struct Examine {
    pub subject: Reference,
    pub tallying: bool,
    pub scope: ExamineScope,
    pub character: Expr,
    pub replacement: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExamineScope {
    All,
    Leading,
    First,
    UntilFirst,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StringStatement {
    pub sources: Vec<StringSource>,
    pub into: Reference,
    pub pointer: Option<Reference>,
}

/// One sending item, with the delimiter of its group.
#[derive(Clone, Debug, PartialEq)]
pub struct StringSource {
    pub value: Expr,
    /// `None` for SIZE, written or implied.
    pub delimiter: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unstring {
    pub source: Expr,
    pub delimiters: Vec<Delimiter>,
    pub into: Vec<UnstringTarget>,
    pub pointer: Option<Reference>,
    pub tallying: Option<Reference>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Delimiter {
    pub all: bool,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnstringTarget {
    pub item: Reference,
    pub delimiter: Option<Reference>,
    pub count: Option<Reference>,
}
