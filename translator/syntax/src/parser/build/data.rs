//! OCCURS clauses and RD entries.

use super::sort_keys;
use crate::ast::*;

#[derive(Debug)]
pub(crate) enum OccursPhrase {
    Depending(QualifiedName),
    /// With whether they descend.
    Keys(bool, Vec<QualifiedName>),
    Indexes(Vec<Name>),
}

pub(crate) fn occurs(min: Option<Expr>, max: Expr, phrases: Vec<OccursPhrase>) -> DataClauseKind {
    let mut occurs = Occurs {
        min,
        max,
        depending: None,
        keys: Vec::new(),
        indexes: Vec::new(),
    };
    for phrase in phrases {
        match phrase {
            OccursPhrase::Depending(item) => occurs.depending = Some(item),
            OccursPhrase::Keys(descending, names) => occurs
                .keys
                .extend(sort_keys(vec![(descending, names)], None)),
            OccursPhrase::Indexes(names) => occurs.indexes.extend(names),
        }
    }
    DataClauseKind::Occurs(Box::new(occurs))
}

#[derive(Debug)]
pub(crate) enum ReportPhrase {
    Global,
    Code(Expr),
    Controls(Vec<Control>),
    PageLimit(Expr),
    Heading(Expr),
    FirstDetail(Expr),
    LastDetail(Expr),
    Footing(Expr),
}

pub(crate) fn report(name: Name, phrases: Vec<ReportPhrase>) -> ReportDescription {
    let mut report = ReportDescription {
        name,
        ..ReportDescription::default()
    };
    for phrase in phrases {
        match phrase {
            ReportPhrase::Global => report.is_global = true,
            ReportPhrase::Code(code) => report.code = Some(code),
            ReportPhrase::Controls(controls) => report.controls.extend(controls),
            ReportPhrase::PageLimit(lines) => report.page_limit = Some(lines),
            ReportPhrase::Heading(line) => report.heading = Some(line),
            ReportPhrase::FirstDetail(line) => report.first_detail = Some(line),
            ReportPhrase::LastDetail(line) => report.last_detail = Some(line),
            ReportPhrase::Footing(line) => report.footing = Some(line),
        }
    }
    report
}
