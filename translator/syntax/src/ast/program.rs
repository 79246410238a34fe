//! Programs, and the sections, paragraphs and sentences of their procedures.

use super::{DataDivision, Environment, Name, OpenMode, QualifiedName, Statement};
use crate::Span;

/// One source file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CompilationUnit {
    /// The outermost programs and functions, in order.
    pub programs: Vec<Program>,
    /// The options of `$SET`, `>>SET`, CBL and PROCESS lines, in order.
    pub settings: Vec<Setting>,
    /// An error that has been reported may have cost declarations: a missing copybook, an EXEC block.
    /// It is then no news that a name is not defined.
    pub names_may_be_missing: bool,
}

/// A compiler option written in the source: `TRUNC(BIN)`, `NOIBMCOMP`, `SIGN"EBCDIC"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub name: Name,
    /// What stood in the parentheses or quotes, as written.
    pub value: Option<String>,
}

/// The comments that belong to a construct: one string a line, without the comment indicator and
/// trailing spaces. The lines before the construct come first, then those that end its own lines.
pub type Comments = Vec<String>;

/// A program or a user-defined function.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub name: Name,
    /// The name that CALL uses: the literal after AS, or else the name in the case it was written.
    pub external_name: String,
    /// FUNCTION-ID rather than PROGRAM-ID.
    pub is_function: bool,
    pub is_common: bool,
    pub is_initial: bool,
    pub is_recursive: bool,
    /// `IS EXTERNAL` or `IS PROTOTYPE`: it only describes a program that is defined elsewhere.
    pub is_prototype: bool,
    /// Comments before the first entry, with AUTHOR and its kin as `AUTHOR. text`.
    pub comments: Comments,
    pub environment: Environment,
    pub data: DataDivision,
    pub procedure: Option<ProcedureDivision>,
    pub nested: Vec<Program>,
    /// Comments after the last statement.
    pub end_comments: Comments,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProcedureDivision {
    pub using: Vec<Parameter>,
    /// CHAINING rather than USING: the parameters come from the command line.
    pub is_chaining: bool,
    /// RETURNING or GIVING.
    pub returning: Option<Name>,
    pub declaratives: Vec<Section>,
    /// Paragraphs before the first section header make a section with no name.
    pub sections: Vec<Section>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub mode: PassingMode,
    pub is_optional: bool,
}

/// A BY phrase, already carried over to the operands that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PassingMode {
    Reference,
    Content,
    Value,
    Descriptor,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    pub name: Option<Name>,
    /// The segment number.
    pub priority: Option<u32>,
    /// The USE statement of a declarative section.
    pub usage: Option<Use>,
    /// Sentences before the first paragraph header make a paragraph with no name.
    pub paragraphs: Vec<Paragraph>,
    pub comments: Comments,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    pub name: Option<Name>,
    pub sentences: Vec<Sentence>,
    pub comments: Comments,
}

/// The statements up to a period; never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Sentence {
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    pub is_global: bool,
    pub event: UseEvent,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum UseEvent {
    /// `AFTER ERROR PROCEDURE ON file...`
    FileError(Vec<Name>),
    /// `AFTER ERROR PROCEDURE ON INPUT`, and so on.
    ModeError(OpenMode),
    BeforeReporting(QualifiedName),
    Debugging(Vec<DebugTarget>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum DebugTarget {
    AllProcedures,
    AllReferences(QualifiedName),
    /// A procedure, a file or a data item.
    Name(QualifiedName),
}
