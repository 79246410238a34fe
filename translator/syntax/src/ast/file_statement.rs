//! The operands of input-output statements, SORT and MERGE.

use super::{Expr, Name, QualifiedName, Reference, Relation, Sharing, SortKey};

#[derive(Clone, Debug, PartialEq)]
pub struct Open {
    pub file: Name,
    pub mode: OpenMode,
    /// WITH LOCK and EXCLUSIVE are `NoOther`.
    pub sharing: Option<Sharing>,
    pub no_rewind: bool,
    pub reversed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OpenMode {
    Input,
    Output,
    InputOutput,
    Extend,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Close {
    pub file: Name,
    pub option: Option<CloseOption>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CloseOption {
    /// REEL or UNIT, with or without NO REWIND.
    Reel,
    ReelForRemoval,
    NoRewind,
    Lock,
    /// Motorola's WITH DELETE.
    Delete,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Read {
    pub file: Name,
    pub direction: Option<Direction>,
    pub into: Option<Reference>,
    pub key: Option<QualifiedName>,
    pub lock: Option<RecordLock>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Next,
    /// PREVIOUS or PRIOR.
    Previous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RecordLock {
    Lock,
    NoLock,
    Ignore,
    Wait,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Write {
    /// A record; or after the word FILE, a file.
    pub record: Reference,
    pub names_file: bool,
    pub from: Option<Expr>,
    pub advancing: Option<Advancing>,
    pub lock: Option<RecordLock>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Advancing {
    pub before: bool,
    /// A number of lines or a mnemonic name; `None` for PAGE.
    pub amount: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Start {
    pub file: Name,
    pub position: StartPosition,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StartPosition {
    /// No KEY phrase.
    PrimeKey,
    Key {
        relation: Relation,
        key: Reference,
        length: Option<Expr>,
    },
    First,
    Last,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sort {
    /// A sort file or a table.
    pub subject: Reference,
    /// A table's `ASCENDING` with no names is a key named as the table.
    pub keys: Vec<SortKey>,
    pub duplicates_in_order: bool,
    pub collating_sequence: Option<Name>,
    pub input: Option<SortEnd>,
    pub output: Option<SortEnd>,
}

/// Where records come from or go.
#[derive(Clone, Debug, PartialEq)]
pub enum SortEnd {
    Files(Vec<Name>),
    Procedure {
        first: QualifiedName,
        last: Option<QualifiedName>,
    },
}
