//! The Report Section.

use super::{Comments, DataEntry, Expr, Name, QualifiedName, Reference};
use crate::Span;

/// An RD entry with its report groups.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReportDescription {
    pub name: Name,
    pub is_global: bool,
    pub code: Option<Expr>,
    /// Major to minor.
    pub controls: Vec<Control>,
    pub page_limit: Option<Expr>,
    pub heading: Option<Expr>,
    pub first_detail: Option<Expr>,
    pub last_detail: Option<Expr>,
    pub footing: Option<Expr>,
    pub entries: Vec<DataEntry>,
    pub comments: Comments,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    Final,
    Item(QualifiedName),
}

/// The operand of LINE, COLUMN or NEXT GROUP.
#[derive(Clone, Debug, PartialEq)]
pub enum Position {
    Absolute(Expr),
    /// PLUS or `+`. With no number, that is 1.
    Plus(Expr),
    /// MINUS or `-`, on a screen.
    Minus(Expr),
    /// `[line] ON NEXT PAGE`.
    NextPage(Option<Expr>),
}

/// The clauses that only a report group has.
#[derive(Clone, Debug, PartialEq)]
pub enum ReportClause {
    Type(GroupType),
    NextGroup(Position),
    Source(Expr),
    /// One SUM phrase. An entry may have several.
    Sum {
        addends: Vec<Reference>,
        upon: Vec<QualifiedName>,
    },
    Reset(Control),
    GroupIndicate,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GroupType {
    ReportHeading,
    PageHeading,
    ControlHeading(Option<Control>),
    Detail,
    ControlFooting(Option<Control>),
    PageFooting,
    ReportFooting,
}
