//! Statements, nested; and the operands of those for arithmetic and control.

use super::{
    Accept, Close, Comments, Condition, Display, Examine, Exhibit, Expr, Initialize, Inspect, Name,
    Open, Parameter, PassingMode, QualifiedName, Read, Reference, Sort, Start, StringStatement,
    Unstring, Write,
};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    /// The bodies of its conditional phrases.
    pub handlers: Vec<Handler>,
    pub comments: Comments,
    /// The verb and its operands, without nested statements.
    pub span: Span,
}

/// A conditional phrase such as `NOT ON SIZE ERROR statements`.
///
/// The parser gives a statement only the phrases that its verb can take, each at most once.
#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    pub event: Event,
    pub negated: bool,
    pub body: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    SizeError,
    AtEnd,
    InvalidKey,
    EndOfPage,
    Overflow,
    /// ON EXCEPTION or ON ESCAPE.
    Exception,
}

/// Large operands are boxed, since every statement takes the room of the largest kind.
#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    Accept(Box<Accept>),
    /// `ADD operands TO receivers`. Motorola's `ADD A, B` is given in this form too.
    Add {
        operands: Vec<Expr>,
        to: Vec<Receiver>,
    },
    /// `ADD operands [TO operand] GIVING receivers`.
    AddGiving {
        operands: Vec<Expr>,
        giving: Vec<Receiver>,
    },
    AddCorresponding {
        from: Box<Reference>,
        to: Box<Receiver>,
    },
    Allocate(Box<Allocate>),
    /// Each paragraph with its new target.
    Alter(Vec<(QualifiedName, QualifiedName)>),
    Call(Box<Call>),
    Cancel(Vec<Expr>),
    Close(Vec<Close>),
    Commit,
    Compute {
        receivers: Vec<Receiver>,
        value: Expr,
    },
    Continue,
    Delete {
        file: Name,
    },
    DeleteFile(Vec<Name>),
    Display(Box<Display>),
    /// `DIVIDE divisor INTO receivers`.
    Divide {
        divisor: Expr,
        into: Vec<Receiver>,
    },
    /// The INTO and the BY form with GIVING.
    DivideGiving {
        dividend: Box<Expr>,
        divisor: Box<Expr>,
        giving: Vec<Receiver>,
        remainder: Option<Box<Reference>>,
    },
    Entry {
        name: Expr,
        using: Vec<Parameter>,
    },
    Evaluate(Evaluate),
    Examine(Box<Examine>),
    Exhibit(Exhibit),
    Exit(Exit),
    Free(Vec<Expr>),
    Generate(QualifiedName),
    Goback {
        returning: Option<Expr>,
    },
    /// With no target, it waits for an ALTER.
    GoTo(Option<QualifiedName>),
    GoToDepending {
        targets: Vec<QualifiedName>,
        selector: Box<Reference>,
    },
    If {
        condition: Box<Condition>,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Initialize(Box<Initialize>),
    Initiate(Vec<Name>),
    Inspect(Box<Inspect>),
    Merge(Box<Sort>),
    /// For Motorola it can have a size error handler.
    Move {
        from: Expr,
        to: Vec<Reference>,
    },
    MoveCorresponding {
        from: Box<Reference>,
        to: Vec<Reference>,
    },
    /// `MULTIPLY factor BY receivers`.
    Multiply {
        factor: Expr,
        by: Vec<Receiver>,
    },
    MultiplyGiving {
        left: Box<Expr>,
        right: Box<Expr>,
        giving: Vec<Receiver>,
    },
    NextSentence,
    Open(Vec<Open>),
    Perform(Box<Perform>),
    Read(Box<Read>),
    Release {
        record: Box<Reference>,
        from: Option<Expr>,
    },
    Return {
        file: Name,
        into: Option<Box<Reference>>,
    },
    /// Never has `advancing`.
    Rewrite(Box<Write>),
    Rollback,
    /// Its AT END phrase is among the handlers.
    Search(Box<Search>),
    Set(Set),
    /// Of a file or of a table.
    Sort(Box<Sort>),
    Start(Box<Start>),
    /// `STOP literal`.
    StopLiteral(Expr),
    /// RETURNING, GIVING or WITH STATUS. `WITH ERROR STATUS` alone is 1.
    StopRun {
        status: Option<Expr>,
    },
    String(Box<StringStatement>),
    Subtract {
        operands: Vec<Expr>,
        from: Vec<Receiver>,
    },
    SubtractGiving {
        operands: Vec<Expr>,
        from: Box<Expr>,
        giving: Vec<Receiver>,
    },
    SubtractCorresponding {
        subtrahend: Box<Reference>,
        from: Box<Receiver>,
    },
    Suppress,
    Terminate(Vec<Name>),
    /// READY TRACE (true) or RESET TRACE.
    Trace(bool),
    Transform {
        subject: Box<Reference>,
        from: Box<Expr>,
        to: Box<Expr>,
    },
    Unlock(Name),
    Unstring(Box<Unstring>),
    Write(Box<Write>),
    /// A feature that the parser has reported as not supported, by its stable name.
    Unsupported(String),
    /// A statement with a syntax error, which the parser has reported.
    Damaged,
}

/// A receiving item of an arithmetic statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Receiver {
    pub item: Reference,
    pub rounded: Option<Rounding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    AwayFromZero,
    /// Also ROUNDED with no MODE.
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    Prohibited,
    TowardGreater,
    TowardLesser,
    Truncation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Allocate {
    pub what: Allocation,
    pub initialized: bool,
    /// `INITIALIZED TO value`.
    pub fill: Option<Expr>,
    pub returning: Option<Reference>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Allocation {
    Item(Reference),
    Characters(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub program: Expr,
    pub using: Vec<Argument>,
    /// RETURNING or GIVING; may be [`super::ExprKind::Omitted`] (also for NOTHING and NULL) or `ADDRESS OF`.
    pub returning: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub mode: PassingMode,
    /// May be [`super::ExprKind::Omitted`].
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Evaluate {
    pub subjects: Vec<Selection>,
    pub branches: Vec<EvaluateBranch>,
    pub other: Option<Vec<Statement>>,
}

/// Consecutive WHEN phrases and the statements that they share.
#[derive(Clone, Debug, PartialEq)]
pub struct EvaluateBranch {
    pub whens: Vec<When>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct When {
    /// One for each subject, if the program is right.
    pub objects: Vec<Selection>,
    pub span: Span,
}

/// A subject or an object of EVALUATE.
#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    Any,
    True,
    False,
    /// `[NOT] operand`: a value or a condition-name.
    Value {
        negated: bool,
        value: Expr,
    },
    Range {
        negated: bool,
        first: Expr,
        last: Expr,
    },
    /// Any other condition. As an object, its first leaf may lack a subject.
    Condition(Condition),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Exit {
    /// EXIT alone, which does nothing.
    Plain,
    Program {
        returning: Option<Expr>,
    },
    Function,
    Paragraph,
    Section,
    Perform,
    PerformCycle,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Perform {
    pub body: PerformBody,
    pub repeat: Repeat,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PerformBody {
    Procedures {
        first: QualifiedName,
        last: Option<QualifiedName>,
    },
    Inline(Vec<Statement>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Repeat {
    Once,
    Times(Expr),
    /// FOREVER or UNTIL EXIT.
    Forever,
    Until {
        test_after: bool,
        condition: Condition,
    },
    /// The VARYING phrase, then each AFTER phrase.
    Varying {
        test_after: bool,
        levels: Vec<Varying>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Varying {
    pub item: Reference,
    pub from: Expr,
    /// `None` means 1.
    pub by: Option<Expr>,
    pub until: Condition,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Search {
    pub all: bool,
    pub table: Reference,
    pub varying: Option<Reference>,
    pub branches: Vec<SearchBranch>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SearchBranch {
    pub condition: Condition,
    pub body: Vec<Statement>,
}

/// Targets are references or `ADDRESS OF`.
#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    To {
        targets: Vec<Expr>,
        value: Expr,
    },
    UpBy {
        targets: Vec<Expr>,
        amount: Expr,
    },
    DownBy {
        targets: Vec<Expr>,
        amount: Expr,
    },
    /// TO TRUE or TO FALSE.
    Conditions {
        names: Vec<Reference>,
        value: bool,
    },
    /// Each mnemonic name with ON (true) or OFF.
    Switches(Vec<(Name, bool)>),
    /// OpenVMS: TO SUCCESS (true) or TO FAILURE.
    Status {
        targets: Vec<Reference>,
        success: bool,
    },
    /// Each variable's name with its value.
    Environment(Vec<(Expr, Expr)>),
}
