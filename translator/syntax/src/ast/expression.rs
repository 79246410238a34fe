//! Names, literals, references, arithmetic expressions and conditions.

use std::fmt;

use crate::Span;

/// A user-defined word or a system name, in upper case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// `name OF qualifier OF ...`: a data-name, condition-name, file-name or procedure-name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct QualifiedName {
    pub name: Name,
    /// Innermost first, as written.
    pub qualifiers: Vec<Name>,
}

/// A name with subscripts and reference modification.
///
/// Special registers (RETURN-CODE, TALLY, LINAGE-COUNTER, LINE-COUNTER, DEBUG-ITEM, Motorola's DATE
/// and BREAK-KEY), constants, index-names, symbolic characters and functions written without the
/// word FUNCTION are all references.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub name: Name,
    /// Innermost first, as written.
    pub qualifiers: Vec<Name>,
    /// A subscript may be [`ExprKind::All`].
    pub subscripts: Vec<Expr>,
    pub modifier: Option<Box<Modifier>>,
    pub span: Span,
}

/// Reference modification: `(start : length)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Modifier {
    pub start: Expr,
    pub length: Option<Expr>,
}

/// A numeric literal: `digits` times ten to the power of minus `scale`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// The sign, if one was written.
    pub sign: Option<Sign>,
    /// Every digit written, leading and trailing zeros too. An exponent has been applied.
    pub digits: String,
    /// How many of the digits follow the decimal point.
    pub scale: u32,
}

impl Number {
    /// The value in units of the last digit. The lexer refuses more than 38 significant digits.
    pub fn units(&self) -> i128 {
        let units: i128 = self.digits.parse().unwrap_or(i128::MAX);
        if self.sign == Some(Sign::Minus) {
            -units
        } else {
            units
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Figurative {
    Zero,
    Space,
    HighValue,
    LowValue,
    Quote,
    Null,
}

/// A literal. Pieces joined with `&` are already one.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Also `H"FF"` and `B"101"`.
    Number(Number),
    /// A quoted literal's bytes; for `Z"..."` with the final zero.
    Text(Vec<u8>),
    /// `X"0D0A"` or Motorola's `$0D0A`.
    Hex(Vec<u8>),
    Figurative(Figurative),
}

/// An operand or an arithmetic expression. Parentheses leave no node.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    /// `ALL literal`, or ALL before a symbolic character or a constant. `ALL ZEROS` is just ZERO.
    Repeated(Box<Expr>),
    Reference(Box<Reference>),
    Function(Box<FunctionCall>),
    /// `LENGTH OF`, before a reference or a literal.
    LengthOf(Box<Expr>),
    AddressOf(Box<Reference>),
    /// `ENTRY name` or `ADDRESS OF PROGRAM name`.
    Entry(Box<Expr>),
    Negate(Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
    /// `&` where one side is a constant's name.
    Concatenate(Box<Expr>, Box<Expr>),
    /// The subscript ALL.
    All,
    /// LEADING as a function's argument.
    Leading,
    /// TRAILING as a function's argument.
    Trailing,
    /// OMITTED as an argument.
    Omitted,
    /// In a VALUE clause, `EXTERNAL name`: a link-time constant.
    External(Box<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// `FUNCTION name (arguments) (start : length)`.
#[derive(Clone, Debug, PartialEq)]
pub struct FunctionCall {
    pub name: Name,
    pub arguments: Vec<Expr>,
    pub modifier: Option<Box<Modifier>>,
}

/// A condition, with NOT, AND and OR nested by precedence and parentheses.
///
/// Abbreviations are left as written. To expand them, walk the leaves from left to right and
/// remember the last subject and the last [`Relation`].
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub kind: ConditionKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ConditionKind {
    /// Two or more.
    Or(Vec<Condition>),
    /// Two or more.
    And(Vec<Condition>),
    Not(Box<Condition>),
    /// The subject is missing in `A > B AND < C`, and in EVALUATE's `WHEN > 5`.
    Relation {
        subject: Option<Expr>,
        relation: Relation,
        object: Expr,
    },
    /// A class or sign test. The subject is missing as for a relation.
    Test {
        subject: Option<Expr>,
        negated: bool,
        test: Test,
    },
    /// A lone operand: a condition-name, a switch status, or an abbreviation's object.
    Operand(Expr),
}

/// A relational operator. A NOT within it is folded in: NOT LESS is `GreaterOrEqual`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// The relation that holds when this one does not.
    #[must_use]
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
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Numeric,
    Alphabetic,
    AlphabeticLower,
    AlphabeticUpper,
    /// A class named in SPECIAL-NAMES.
    Class(Name),
    Positive,
    Negative,
    Zero,
    Omitted,
    /// OpenVMS: the status is odd.
    Success,
    /// OpenVMS: the status is even.
    Failure,
}
