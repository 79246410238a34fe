//! Operands, expressions and conditions.

use super::{AlphabetId, ClassId, ConditionNameId, FunctionCall, ItemId, ModuleId, Number, Span};

/// An identifier.
#[derive(Debug, Clone, PartialEq)]
pub struct Reference {
    pub item: ItemId,
    /// One for each of [`Program::dimensions`](super::Program::dimensions), counted from 1.
    pub subscripts: Vec<Expr>,
    /// Reference modification. A group that ends in an OCCURS DEPENDING ON table has one too,
    /// from 1 for its current length, wherever the rules do not call for its largest size.
    pub slice: Option<Box<Slice>>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Slice {
    pub start: Expr,
    /// `None` runs to the end.
    pub length: Option<Expr>,
}

/// A numeric value. Sums and products are exact; a quotient keeps 38 more places than the
/// dividend's scale less the divisor's, and is cut there.
#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Literal(Number),
    /// A numeric item or an index.
    Item(Reference),
    Negate(Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
    /// Cut to this many decimal places: for dialects with limited intermediate results.
    Truncate(Box<Expr>, u8),
    Function(Box<FunctionCall>),
    /// A user-defined function with a numeric result.
    User(Box<UserCall>),
    /// The length of a text whose size is known only at run time.
    Length(Box<Text>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// A string of bytes.
#[derive(Debug, Clone, PartialEq)]
pub enum Text {
    Literal(Vec<u8>),
    /// A figurative constant or ALL literal, repeated to the other operand's length.
    Fill(Vec<u8>),
    /// The bytes of any item, as stored.
    Item(Reference),
    /// A numeric value as MOVE to an alphanumeric item sees it: all the digits of its picture,
    /// without sign or point.
    Digits(Box<Expr>),
    Function(Box<FunctionCall>),
    User(Box<UserCall>),
}

/// An address.
#[derive(Debug, Clone, PartialEq)]
pub enum Address {
    Null,
    /// The value of a pointer item.
    Item(Reference),
    /// ADDRESS OF.
    Of(Reference),
    /// SET UP BY, or DOWN BY with a negated distance.
    Offset(Box<Address>, Expr),
    /// ENTRY name: a program pointer, which is NULL unless one of the candidates has the name.
    Entry {
        name: Text,
        candidates: Vec<Callee>,
    },
}

/// Where any class of operand may stand.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Number(Expr),
    Text(Text),
    Address(Address),
}

/// One entry point of one module.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Callee {
    pub module: ModuleId,
    /// Its place in [`Module::entries`](super::Module::entries).
    pub entry: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct UserCall {
    pub function: ModuleId,
    pub arguments: Vec<Argument>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Argument {
    Reference(Reference),
    /// BY CONTENT or BY VALUE: a copy of the item.
    Content(Reference),
    /// A copy of a literal's or a function's bytes.
    Text(Text),
    /// A numeric literal or expression, stored in the form of the callee's parameter.
    Number(Expr),
    /// A pointer holding this address.
    Address(Address),
    Omitted,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Condition {
    Constant(bool),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    /// Sign conditions too, against zero.
    Numbers(Expr, Relation, Expr),
    /// The shorter side is padded with spaces.
    Texts(Text, Relation, Text, Option<AlphabetId>),
    /// Equality of addresses. IS OMITTED compares ADDRESS OF with NULL.
    SameAddress(Address, Address),
    /// A level 88 name; the reference is to its variable.
    Name(ConditionNameId, Reference),
    /// IS NUMERIC on a numeric item: its bytes are valid for its format.
    ValidNumber(Reference),
    Class(Text, ClassTest),
    /// SWITCH-n is on.
    Switch(u8),
    /// The run-time switch of USE FOR DEBUGGING is on.
    Debugging,
    /// The module was entered by a CALL: guards EXIT PROGRAM in a main program.
    Called,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same relation with its operands exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            same => same,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClassTest {
    /// Every byte is a digit.
    Numeric,
    Alphabetic,
    AlphabeticUpper,
    AlphabeticLower,
    User(ClassId),
}
