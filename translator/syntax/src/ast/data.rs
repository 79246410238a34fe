//! The Data Division and its data description entries.

use super::{
    Comments, Expr, FileDescription, Name, Position, QualifiedName, ReportClause,
    ReportDescription, ScreenClause, ValueRange,
};
use crate::Span;

/// Entries are in source order, not yet nested by level number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DataDivision {
    pub files: Vec<FileDescription>,
    pub working_storage: Vec<DataEntry>,
    pub local_storage: Vec<DataEntry>,
    pub linkage: Vec<DataEntry>,
    pub reports: Vec<ReportDescription>,
    pub screens: Vec<DataEntry>,
    /// The records of the Communication Section, which is not supported, so that their names resolve.
    pub communication: Vec<DataEntry>,
}

/// An entry that starts with a level number, in any section.
#[derive(Clone, Debug, PartialEq)]
pub struct DataEntry {
    pub level: u8,
    /// `None` for FILLER, written or implied.
    pub name: Option<Name>,
    pub clauses: Vec<DataClause>,
    /// The entry had a syntax error, so clauses are missing: report no more about it.
    pub is_damaged: bool,
    pub comments: Comments,
    /// Its file is the one that holds the level number: see [`crate::SourceMap::copybook`].
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataClause {
    pub kind: DataClauseKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DataClauseKind {
    Redefines(Name),
    Renames {
        first: QualifiedName,
        last: Option<Box<QualifiedName>>,
    },
    /// The character-string, in the case it was written. It may hold a constant's name in parentheses.
    Picture(String),
    Usage(Usage),
    Sign(SignClause),
    Occurs(Box<Occurs>),
    Synchronized(Option<Side>),
    Justified,
    BlankWhenZero,
    /// One value for a data item; any number for level 88; an expression for level 78.
    /// OpenVMS's `REFERENCE item` is [`super::ExprKind::AddressOf`].
    Value(Vec<ValueRange>),
    /// `WHEN SET TO FALSE IS literal`.
    FalseValue(Expr),
    /// `CONSTANT AS expression`. `CONSTANT FROM name` has been replaced by the defined value.
    Constant(Expr),
    External {
        name: Option<String>,
    },
    Global,
    Based,
    Typedef,
    SameAs(QualifiedName),
    AnyLength,
    AnyNumeric,
    Volatile,
    /// In a report group, a screen or a Motorola form.
    Line(Position),
    /// In a report group, a screen or a Motorola form.
    Column(Position),
    Report(ReportClause),
    Screen(ScreenClause),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Usage {
    Display,
    /// COMP or COMPUTATIONAL: packed for Motorola, otherwise binary.
    Computational,
    /// BINARY or COMP-4.
    Binary,
    /// COMP-3 or PACKED-DECIMAL.
    Packed,
    Comp5,
    Comp6,
    CompX,
    CompN,
    /// COMP-1 or FLOAT-SHORT.
    Float,
    /// COMP-2 or FLOAT-LONG.
    Double,
    /// BINARY-CHAR, -SHORT, -LONG, -DOUBLE, SIGNED-INT and their kin.
    Native {
        bytes: u8,
        signed: bool,
    },
    Index,
    Pointer,
    Pointer64,
    /// PROGRAM-POINTER, PROCEDURE-POINTER or FUNCTION-POINTER.
    ProgramPointer,
    /// `USAGE name` or `TYPE TO name`.
    Typedef(Name),
    /// NATIONAL, OBJECT REFERENCE and the like, which the parser has reported.
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignClause {
    pub leading: bool,
    pub separate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

/// Sizes are expressions because they may be the names of constants.
#[derive(Clone, Debug, PartialEq)]
pub struct Occurs {
    pub min: Option<Expr>,
    pub max: Expr,
    pub depending: Option<QualifiedName>,
    pub keys: Vec<SortKey>,
    pub indexes: Vec<Name>,
}

/// A key of a table, a SORT or a MERGE.
#[derive(Clone, Debug, PartialEq)]
pub struct SortKey {
    pub name: QualifiedName,
    pub descending: bool,
}
