//! File descriptions, and the clauses of SELECT and FD entries.

use super::{Comments, DataEntry, Expr, Name, QualifiedName};
use crate::Span;

/// An FD or SD entry with its records.
#[derive(Clone, Debug, PartialEq)]
pub struct FileDescription {
    pub name: Name,
    pub is_sort: bool,
    pub clauses: Vec<FileClause>,
    pub entries: Vec<DataEntry>,
    pub comments: Comments,
    pub span: Span,
}

/// A clause of a SELECT or an FD. They are one type, as OpenVMS allows many in either place.
#[derive(Clone, Debug, PartialEq)]
pub struct FileClause {
    pub kind: FileClauseKind,
    pub span: Span,
}

/// Sizes are expressions because they may be the names of constants.
#[derive(Clone, Debug, PartialEq)]
pub enum FileClauseKind {
    Assign(Assign),
    Organization(Organization),
    Access(Access),
    /// RELATIVE KEY or ACTUAL KEY.
    RelativeKey(QualifiedName),
    RecordKey(Key),
    AlternateKey(Key),
    /// FILE STATUS or SORT STATUS; `secondary` is IBM's VSAM code.
    Status {
        item: QualifiedName,
        secondary: Option<QualifiedName>,
    },
    Lock(LockMode),
    Sharing(Sharing),
    CollatingSequence(Name),
    External {
        name: Option<String>,
    },
    Global,
    /// `RECORD CONTAINS [min TO] max [DEPENDING ON item]`.
    RecordContains {
        min: Option<Expr>,
        max: Expr,
        depending: Option<QualifiedName>,
    },
    RecordVarying {
        min: Option<Expr>,
        max: Option<Expr>,
        depending: Option<QualifiedName>,
    },
    RecordingMode(RecordingMode),
    /// VALUE OF ID or VALUE OF FILE-ID.
    ValueOfId(Expr),
    DataRecords(Vec<Name>),
    /// LINAGE. Its other phrases follow as clauses of their own.
    Linage(Expr),
    LinageFooting(Expr),
    /// LINES AT TOP, or Motorola's TOP IS.
    LinageTop(Expr),
    /// LINES AT BOTTOM, or Motorola's BOTTOM IS.
    LinageBottom(Expr),
    CodeSet(Name),
    Reports(Vec<Name>),
    /// BLOCK CONTAINS, LABEL RECORDS, RESERVE, PADDING, RECORD DELIMITER, other VALUE OF labels.
    Documentary,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assign {
    pub device: Option<Device>,
    pub binding: Option<AssignBinding>,
    /// A literal, or a reference that may be a data item or an undeclared DD name.
    /// Motorola's `DISK INV:1` is the literal `INV` with `drive` 1.
    pub target: Option<Expr>,
    pub drive: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssignBinding {
    /// USING, DYNAMIC or VARYING: the target is a data item.
    Dynamic,
    /// EXTERNAL: the target is a DD name.
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Device {
    /// DISK, DISC, TAPE, RANDOM, INPUT, OUTPUT and the like.
    Disk,
    /// PRINTER, PRINT or LINE ADVANCING FILE.
    Printer,
    Keyboard,
    Display,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    /// A data item, or the name of a segmented key.
    pub name: QualifiedName,
    /// The items after `=` or SOURCE IS.
    pub segments: Vec<QualifiedName>,
    pub duplicates: bool,
    pub descending: bool,
    /// `SUPPRESS WHEN [ALL] literal`.
    pub suppress: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LockMode {
    Exclusive,
    Manual,
    Automatic,
}

/// SHARING WITH, or OpenVMS's ALLOWING.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sharing {
    All,
    NoOther,
    ReadOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RecordingMode {
    Fixed,
    Variable,
    Undefined,
    Spanned,
}
