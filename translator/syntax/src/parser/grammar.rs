//! The generated parsers, and the optional words that each of them never sees.

use lalrpop_util::ParseError;

use super::Context;
use super::feed::{Feed, Terminal};
use crate::ast::{
    Condition, DataClause, Expr, FileClause, Modifier, ProcedureDivision, ReportDescription,
    RepositoryEntry, SameArea, Selection, SpecialName, StatementKind,
};
use crate::lexer::Keyword::{self, *};
use crate::{Diagnostic, Span};

macro_rules! generated {
    ($($name:ident),*) => {$(
        #[allow(clippy::all, unused)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
generated!(data, environment, expression, input_output, statement);

/// What a grammar makes of a fragment.
#[derive(Debug)]
pub(super) enum Tree {
    List(Vec<Expr>),
    Modifier(Modifier),
    Condition(Condition),
    Selections(Vec<Selection>),
    Statement(StatementKind),
    Header(Box<ProcedureDivision>),
    Use(crate::ast::Use),
    DataClauses(Vec<DataClause>),
    Report(Box<ReportDescription>),
    SpecialNames(Vec<SpecialName>),
    Repository(Vec<RepositoryEntry>),
    Select(Box<crate::ast::Select>),
    FileClauses(Vec<FileClause>),
    SameArea(SameArea),
}

/// The terminal that says what to parse, where the fragment's first word does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    List,
    Modifier,
    Condition,
    Selections,
    Clauses,
}

/// A kind of fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grammar {
    SpecialNames,
    /// REPOSITORY, SELECT, SAME, FD and SD.
    Environment,
    DataEntry,
    ScreenEntry,
    ReportDescription,
    /// Subscripts or arguments.
    List,
    Modifier,
    Condition,
    Selections,
    /// COMPUTE, PERFORM, SET and ALLOCATE.
    Expression,
    Statement,
    InputOutput,
    /// ACCEPT and DISPLAY.
    Console,
}

pub(super) type Error = ParseError<Span, Terminal, Box<Diagnostic>>;

impl Grammar {
    pub(super) fn parse(self, cx: &Context<'_>, feed: &mut Feed<'_>) -> Result<Tree, Error> {
        match self {
            Self::SpecialNames | Self::Environment => {
                environment::FragmentParser::new().parse(cx, feed)
            }
            Self::DataEntry | Self::ScreenEntry | Self::ReportDescription => {
                data::FragmentParser::new().parse(cx, feed)
            }
            Self::Statement => statement::FragmentParser::new().parse(cx, feed),
            Self::InputOutput | Self::Console => {
                input_output::FragmentParser::new().parse(cx, feed)
            }
            _ => expression::FragmentParser::new().parse(cx, feed),
        }
    }

    pub(super) fn goal(self) -> Option<Goal> {
        match self {
            Self::SpecialNames | Self::DataEntry | Self::ScreenEntry => Some(Goal::Clauses),
            Self::List => Some(Goal::List),
            Self::Modifier => Some(Goal::Modifier),
            Self::Condition => Some(Goal::Condition),
            Self::Selections => Some(Goal::Selections),
            _ => None,
        }
    }

    pub(super) fn has_arithmetic(self) -> bool {
        matches!(
            self,
            Self::List | Self::Modifier | Self::Condition | Self::Selections | Self::Expression
        )
    }

    pub(super) fn is_data_entry(self) -> bool {
        matches!(self, Self::DataEntry | Self::ScreenEntry)
    }

    /// Whether the word is only there to be read. Leaving such words out keeps a grammar LR(1).
    pub(super) fn ignores(self, word: Keyword) -> bool {
        matches!(word, Is | Are | With | Than)
            || match self {
                Self::SpecialNames => matches!(word, Status | Character | For),
                Self::Environment => matches!(
                    word,
                    Contains | Character | Characters | File | For | In | On | At | Lines
                ),
                Self::DataEntry | Self::ScreenEntry => {
                    matches!(word, Times | When | Key | On | By | Character | Number)
                }
                Self::Statement => matches!(word, Then | Initial),
                Self::InputOutput => matches!(word, On | For),
                Self::Console => matches!(word, Number | Mode | Block),
                _ => false,
            }
    }
}
