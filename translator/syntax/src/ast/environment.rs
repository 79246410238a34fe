//! The Environment Division.

use super::{Expr, FileClause, Name, QualifiedName, SignClause};
use crate::Span;

/// The clauses that have a meaning. Those that are only documentation (MEMORY SIZE, RERUN, MULTIPLE
/// FILE TAPE, APPLY) are checked and dropped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Environment {
    /// WITH DEBUGGING MODE. Debugging lines are in the tree only if it was given.
    pub debugging_mode: bool,
    pub collating_sequence: Option<Name>,
    pub segment_limit: Option<u32>,
    pub special_names: Vec<SpecialName>,
    pub repository: Vec<RepositoryEntry>,
    pub selects: Vec<Select>,
    pub same_areas: Vec<SameArea>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SpecialName {
    /// `SYSOUT IS name`, `SWITCH-1 ON STATUS IS name`. `SWITCH 1` is given as `SWITCH-1`.
    Mnemonic {
        system_name: Name,
        name: Option<Name>,
        on: Option<Name>,
        off: Option<Name>,
    },
    Alphabet {
        name: Name,
        alphabet: Alphabet,
    },
    /// Each name with its ordinal position, counted from 1.
    SymbolicCharacters {
        characters: Vec<(Name, u32)>,
        alphabet: Option<Name>,
    },
    Class {
        name: Name,
        ranges: Vec<ValueRange>,
    },
    Currency {
        sign: Expr,
        picture_symbol: Option<Expr>,
    },
    /// Numeric literals in the tree already allow for it; pictures are as written.
    DecimalPointIsComma,
    NumericSign(SignClause),
    Cursor(QualifiedName),
    CrtStatus(QualifiedName),
    ConsoleIsCrt,
    /// `CALL-CONVENTION n IS name`.
    CallConvention(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Alphabet {
    Native,
    /// STANDARD-1, STANDARD-2 or ASCII.
    Ascii,
    Ebcdic,
    Literal(Vec<AlphabetEntry>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum AlphabetEntry {
    Range(ValueRange),
    /// Two or more that share a position.
    Also(Vec<Expr>),
}

/// `first` or `first THRU last`.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueRange {
    pub first: Expr,
    pub last: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RepositoryEntry {
    AllIntrinsic,
    Intrinsic(Name),
    Function {
        name: Name,
        external_name: Option<String>,
    },
    Program {
        name: Name,
        external_name: Option<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Select {
    pub name: Name,
    pub is_optional: bool,
    pub clauses: Vec<FileClause>,
    pub comments: super::Comments,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SameArea {
    pub kind: SameAreaKind,
    pub files: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SameAreaKind {
    File,
    Record,
    Sort,
}
