//! Statements. Each does one thing: a MOVE to three receivers is three statements.

use cobol_rt::Rounding;

use super::{
    Address, Argument, Callee, Condition, ConditionNameId, Expr, FileStatement, Inspect, ItemId,
    ModuleId, ParagraphId, Program, Range, Reference, Sort, Span, StringStatement, TableSort, Text,
    Unstring, Value,
};

pub type Block = Vec<Statement>;

#[derive(Debug, Clone)]
pub struct Statement {
    pub kind: StatementKind,
    /// The whole source statement that this one comes from.
    pub span: Span,
    /// The comment lines before it, without their marks.
    pub comments: Vec<String>,
}

/// CONTINUE and EXIT leave nothing. An operand that COBOL evaluates once and an earlier receiver
/// may change is first moved to a register of its own.
#[derive(Debug, Clone)]
pub enum StatementKind {
    Move(Move),
    /// SET condition-name TO TRUE or FALSE; the reference is to its variable.
    SetCondition(ConditionNameId, Reference, bool),
    DeEdit(Box<DeEdit>),
    Initialize(Initialize),
    Arithmetic(Arithmetic),
    Divide(Box<DivideWithRemainder>),
    /// IF, EVALUATE and GO TO DEPENDING ON: runs the first arm whose condition holds.
    If {
        arms: Vec<(Condition, Block)>,
        otherwise: Block,
    },
    /// PERFORM of a procedure, once. It may belong to a containing module (a GLOBAL declarative).
    Perform(Range),
    /// Any PERFORM that repeats, or an inline one that EXIT PERFORM leaves. AFTER phrases nest.
    Loop(Box<Loop>),
    /// EXIT PERFORM: leaves the nearest loop that is `inline`.
    ExitLoop,
    /// EXIT PERFORM CYCLE.
    ExitCycle,
    /// A sentence that NEXT SENTENCE leaves; other sentences are not marked.
    Sentence(Block),
    NextSentence,
    /// Also EXIT SECTION, to an empty paragraph added at the section's end.
    GoTo(ParagraphId),
    /// The GO TO of a paragraph that ALTER names, with its first target.
    AlterableGoTo(Option<ParagraphId>),
    Alter {
        paragraph: ParagraphId,
        target: ParagraphId,
    },
    ExitParagraph,
    /// GOBACK and EXIT PROGRAM. A RETURNING phrase is a move to RETURN-CODE before it.
    Goback,
    StopRun,
    Search(Box<Search>),
    SearchAll(Box<SearchAll>),
    String(Box<StringStatement>),
    Unstring(Box<Unstring>),
    Inspect(Box<Inspect>),
    Display(Display),
    Accept(Box<Accept>),
    Screen(super::Screen),
    SetSwitch(u8, bool),
    SetEnvironment {
        name: Text,
        value: Text,
    },
    Call(Box<Call>),
    /// Those of the candidates that have the name start afresh at their next call.
    Cancel {
        name: Text,
        candidates: Vec<ModuleId>,
    },
    SetPointer {
        to: Reference,
        from: Address,
    },
    /// SET ADDRESS OF a LINKAGE or BASED record.
    SetAddress {
        record: ItemId,
        from: Address,
    },
    Allocate(Allocate),
    /// Releases the storage; setting the pointer or the address to NULL follows as a statement.
    Free(Address),
    File(Box<FileStatement>),
    /// Makes the work on every open file durable.
    Commit,
    Sort(Box<Sort>),
    TableSort(Box<TableSort>),
    /// Ends the run with this error: what can only be found wrong once it is reached.
    Fault(String),
}

#[derive(Debug, Clone)]
pub struct Move {
    pub from: MoveSource,
    pub to: Reference,
}

#[derive(Debug, Clone)]
pub enum MoveSource {
    /// Bytes into bytes, whatever the receiver's picture: cut or padded with spaces on the right.
    Bytes(Text),
    /// The same on the left, for a JUSTIFIED receiver.
    Justified(Text),
    /// Into an alphanumeric-edited item.
    EditedText(Text),
    /// A number into a numeric, index or numeric-edited item. SET of an index too.
    Number(Expr),
    /// Alphanumeric text, read as an integer, into a numeric or numeric-edited item.
    TextAsNumber(Text),
    /// The value shown by a numeric-edited item, into a numeric or numeric-edited one.
    DeEdited(Reference),
}

/// Motorola's MOVE of typed text, such as `-4.5`, to a number. It stores even on a size error.
#[derive(Debug, Clone)]
pub struct DeEdit {
    pub from: Text,
    /// A DISPLAY number with no `P` and no separate sign.
    pub to: Reference,
    pub size_error: Handlers,
}

#[derive(Debug, Clone)]
pub struct Initialize {
    pub target: Reference,
    /// No phrase changes the default: numbers become zero and text spaces, FILLER excepted.
    pub plain: bool,
    /// One for each elementary item that changes. Each receiver has the target's subscripts only:
    /// tables below the target are set in every occurrence.
    pub moves: Vec<Move>,
}

impl Initialize {
    /// The one move that does the same, if the target is all digits.
    pub fn as_zero_fill(&self, program: &Program) -> Option<Move> {
        (self.plain && program.is_all_digits(self.target.item)).then(|| Move {
            from: MoveSource::Bytes(Text::Fill(b"0".to_vec())),
            to: self.target.clone(),
        })
    }
}

/// ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.
#[derive(Debug, Clone)]
pub struct Arithmetic {
    /// One, or one for each pair of a CORRESPONDING phrase.
    pub assignments: Vec<Assignment>,
    /// With a handler, a receiver that cannot hold its result is left unchanged.
    pub size_error: Handlers,
}

#[derive(Debug, Clone)]
pub struct Assignment {
    /// Evaluated once, before any receiver changes.
    pub value: Expr,
    /// `Some(op)` stores `receiver op value`, as ADD TO does.
    pub update: Option<super::Operator>,
    pub receivers: Vec<Receiver>,
}

#[derive(Debug, Clone)]
pub struct Receiver {
    pub to: Reference,
    pub rounding: Option<Rounding>,
}

#[derive(Debug, Clone)]
pub struct DivideWithRemainder {
    pub dividend: Expr,
    pub divisor: Expr,
    pub quotient: Receiver,
    /// The dividend less the divisor times the quotient cut to its receiver's scale.
    pub remainder: Reference,
    pub size_error: Handlers,
}

/// A pair of phrases such as ON SIZE ERROR and NOT ON SIZE ERROR.
#[derive(Debug, Clone, Default)]
pub struct Handlers {
    pub on: Option<Block>,
    pub not_on: Option<Block>,
}

impl Handlers {
    pub fn any(&self) -> bool {
        self.on.is_some() || self.not_on.is_some()
    }
}

#[derive(Debug, Clone)]
pub struct Loop {
    pub repeat: Repeat,
    /// EXIT PERFORM refers to this loop. Of a nest made for AFTER phrases, the outermost is
    /// `inline`, and EXIT PERFORM CYCLE continues the innermost.
    pub inline: bool,
    pub body: Block,
}

#[derive(Debug, Clone)]
pub enum Repeat {
    Once,
    Forever,
    /// The count is evaluated once.
    Times(Expr),
    Until {
        until: Condition,
        test_after: bool,
    },
    /// `from` is moved to the counter; each turn ends with `counter += by`, except the last
    /// turn of a loop that tests after. An inner loop of a nest sets its counter again as it
    /// starts, and the statements of `after_step` (the standard's resetting of the inner
    /// counter) follow each step.
    Varying {
        counter: Reference,
        from: Expr,
        by: Expr,
        until: Condition,
        test_after: bool,
        after_step: Block,
    },
}

#[derive(Debug, Clone)]
pub struct Search {
    pub index: Reference,
    /// The table's current length.
    pub limit: Expr,
    /// Stepped together with the index.
    pub varying: Option<Reference>,
    pub at_end: Block,
    pub whens: Vec<(Condition, Block)>,
}

#[derive(Debug, Clone)]
pub struct SearchAll {
    pub index: Reference,
    pub limit: Expr,
    /// Most significant first: `key = value` as [`Condition::Numbers`] or [`Condition::Texts`]
    /// with the key on the left, and whether the key ascends.
    pub keys: Vec<(Condition, bool)>,
    pub at_end: Block,
    pub found: Block,
}

#[derive(Debug, Clone)]
pub struct Display {
    /// Literals are already the text that they show.
    pub values: Vec<Value>,
    pub device: Device,
    pub advancing: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Device {
    Output,
    Error,
    /// Motorola's printer, for EXHIBIT and the trace: one whole line.
    Printer,
    EnvironmentName,
    EnvironmentValue,
    ArgumentNumber,
    CommandLine,
}

#[derive(Debug, Clone)]
pub struct Accept {
    pub from: AcceptSource,
    /// What comes is text, stored as MOVE stores an alphanumeric item; the dates, times and
    /// counts are unsigned integers of their usual widths.
    pub to: Reference,
    pub exception: Handlers,
}

#[derive(Debug, Clone)]
pub enum AcceptSource {
    Console,
    /// Motorola's BREAK-KEY: `Y` or `N`.
    BreakKey,
    Date,
    DateYyyymmdd,
    Day,
    DayYyyyddd,
    DayOfWeek,
    Time,
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    Environment(Text),
    /// Of the variable last named by DISPLAY UPON ENVIRONMENT-NAME.
    EnvironmentValue,
    UserName,
    Lines,
    Columns,
}

#[derive(Debug, Clone)]
pub struct Call {
    pub target: CallTarget,
    pub arguments: Vec<Argument>,
    /// Takes the callee's result in place of RETURN-CODE.
    pub returning: Option<Reference>,
    pub exception: Handlers,
}

#[derive(Debug, Clone)]
pub enum CallTarget {
    Static(Callee),
    /// The candidates are the programs in scope whose names the item might hold.
    Dynamic {
        name: Text,
        candidates: Vec<Callee>,
    },
    Pointer {
        pointer: Reference,
        candidates: Vec<Callee>,
    },
    /// A routine of `cobol_rt::library`, such as `CBL_DELETE_FILE`.
    Library(&'static str),
    /// No source was given for it: an exception, or a fault, when it is reached.
    Missing(String),
}

#[derive(Debug, Clone)]
pub struct Allocate {
    /// The new storage, zero-filled, becomes this record's. INITIALIZED follows as statements.
    pub record: Option<ItemId>,
    pub size: Expr,
    pub returning: Option<Reference>,
}
