//! Intrinsic functions and their signatures.

use super::{Reference, Slice, Span, Value};

#[derive(Debug, Clone, PartialEq)]
pub struct FunctionCall {
    /// In capitals, such as `UPPER-CASE`.
    pub name: &'static str,
    pub arguments: Vec<FunctionArgument>,
    /// Reference modification of a text result.
    pub slice: Option<Slice>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum FunctionArgument {
    One(Value),
    /// `table (ALL)`: the subscripts at these places run over every current occurrence, and
    /// hold 1 in the reference.
    All {
        element: Reference,
        places: Vec<usize>,
    },
}

/// What an intrinsic function takes and gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Signature {
    pub name: &'static str,
    /// The last one repeats.
    pub parameters: &'static [ArgumentClass],
    pub min: usize,
    /// `usize::MAX` if there is no limit.
    pub max: usize,
    pub result: ResultClass,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ArgumentClass {
    Number,
    Text,
    /// Numbers or texts, but all alike.
    Either,
    Pointer,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResultClass {
    Integer,
    Number,
    Text,
    LikeArguments,
}

const MANY: usize = usize::MAX;

/// Rows of `name (parameters) min..max -> result`.
macro_rules! signatures {
    ($($name:literal ($($parameter:ident)*) $min:literal, $max:tt -> $result:ident;)*) => {
        &[$(Signature {
            name: $name,
            parameters: &[$(ArgumentClass::$parameter),*],
            min: $min,
            max: $max,
            result: ResultClass::$result,
        }),*]
    };
}

/// Every intrinsic function, in alphabetical order. TRIM's second argument is 1 for LEADING and
/// 2 for TRAILING.
pub const SIGNATURES: &[Signature] = signatures! {
    "ABS" (Number) 1, 1 -> Number;
    "ACOS" (Number) 1, 1 -> Number;
    "ANNUITY" (Number Number) 2, 2 -> Number;
    "ASIN" (Number) 1, 1 -> Number;
    "ATAN" (Number) 1, 1 -> Number;
    "BYTE-LENGTH" (Text) 1, 1 -> Integer;
    "CHAR" (Number) 1, 1 -> Text;
    "COMBINED-DATETIME" (Number Number) 2, 2 -> Number;
    "CONCAT" (Text) 1, MANY -> Text;
    "CONCATENATE" (Text) 1, MANY -> Text;
    "CONTENT-LENGTH" (Pointer) 1, 1 -> Integer;
    "CONTENT-OF" (Pointer Number) 1, 2 -> Text;
    "COS" (Number) 1, 1 -> Number;
    "CURRENT-DATE" () 0, 0 -> Text;
    "DATE-OF-INTEGER" (Number) 1, 1 -> Integer;
    "DATE-TO-YYYYMMDD" (Number) 1, 3 -> Integer;
    "DAY-OF-INTEGER" (Number) 1, 1 -> Integer;
    "DAY-TO-YYYYDDD" (Number) 1, 3 -> Integer;
    "E" () 0, 0 -> Number;
    "EXP" (Number) 1, 1 -> Number;
    "EXP10" (Number) 1, 1 -> Number;
    "FACTORIAL" (Number) 1, 1 -> Integer;
    "FORMATTED-CURRENT-DATE" (Text) 1, 1 -> Text;
    "FORMATTED-DATE" (Text Number) 2, 2 -> Text;
    "FORMATTED-DATETIME" (Text Number) 3, 4 -> Text;
    "FORMATTED-TIME" (Text Number) 2, 3 -> Text;
    "FRACTION-PART" (Number) 1, 1 -> Number;
    "HIGHEST-ALGEBRAIC" (Number) 1, 1 -> Number;
    "INTEGER" (Number) 1, 1 -> Integer;
    "INTEGER-OF-DATE" (Number) 1, 1 -> Integer;
    "INTEGER-OF-DAY" (Number) 1, 1 -> Integer;
    "INTEGER-OF-FORMATTED-DATE" (Text Text) 2, 2 -> Integer;
    "INTEGER-PART" (Number) 1, 1 -> Integer;
    "LENGTH" (Text) 1, 1 -> Integer;
    "LENGTH-AN" (Text) 1, 1 -> Integer;
    "LOCALE-DATE" (Number) 1, 1 -> Text;
    "LOCALE-TIME" (Number) 1, 1 -> Text;
    "LOCALE-TIME-FROM-SECONDS" (Number) 1, 1 -> Text;
    "LOG" (Number) 1, 1 -> Number;
    "LOG10" (Number) 1, 1 -> Number;
    "LOWER-CASE" (Text) 1, 1 -> Text;
    "LOWEST-ALGEBRAIC" (Number) 1, 1 -> Number;
    "MAX" (Either) 1, MANY -> LikeArguments;
    "MEAN" (Number) 1, MANY -> Number;
    "MEDIAN" (Number) 1, MANY -> Number;
    "MIDRANGE" (Number) 1, MANY -> Number;
    "MIN" (Either) 1, MANY -> LikeArguments;
    "MOD" (Number Number) 2, 2 -> Number;
    "MODULE-ID" () 0, 0 -> Text;
    "MODULE-SOURCE" () 0, 0 -> Text;
    "NUMVAL" (Text) 1, 1 -> Number;
    "NUMVAL-C" (Text) 1, 2 -> Number;
    "NUMVAL-F" (Text) 1, 1 -> Number;
    "ORD" (Text) 1, 1 -> Integer;
    "ORD-MAX" (Either) 1, MANY -> Integer;
    "ORD-MIN" (Either) 1, MANY -> Integer;
    "PI" () 0, 0 -> Number;
    "PRESENT-VALUE" (Number) 2, MANY -> Number;
    "RANDOM" (Number) 0, 1 -> Number;
    "RANGE" (Number) 1, MANY -> Number;
    "REM" (Number Number) 2, 2 -> Number;
    "REVERSE" (Text) 1, 1 -> Text;
    "SECONDS-FROM-FORMATTED-TIME" (Text Text) 2, 2 -> Number;
    "SECONDS-PAST-MIDNIGHT" () 0, 0 -> Integer;
    "SIGN" (Number) 1, 1 -> Integer;
    "SIN" (Number) 1, 1 -> Number;
    "SQRT" (Number) 1, 1 -> Number;
    "STANDARD-DEVIATION" (Number) 1, MANY -> Number;
    "STORED-CHAR-LENGTH" (Text) 1, 1 -> Integer;
    "SUBSTITUTE" (Text) 3, MANY -> Text;
    "SUBSTITUTE-CASE" (Text) 3, MANY -> Text;
    "SUM" (Number) 1, MANY -> Number;
    "TAN" (Number) 1, 1 -> Number;
    "TEST-DATE-YYYYMMDD" (Number) 1, 1 -> Integer;
    "TEST-DAY-YYYYDDD" (Number) 1, 1 -> Integer;
    "TEST-FORMATTED-DATETIME" (Text Text) 2, 2 -> Integer;
    "TEST-NUMVAL" (Text) 1, 1 -> Integer;
    "TEST-NUMVAL-C" (Text) 1, 2 -> Integer;
    "TEST-NUMVAL-F" (Text) 1, 1 -> Integer;
    "TRIM" (Text Number) 1, 2 -> Text;
    "UPPER-CASE" (Text) 1, 1 -> Text;
    "VARIANCE" (Number) 1, MANY -> Number;
    "WHEN-COMPILED" () 0, 0 -> Text;
    "YEAR-TO-YYYY" (Number) 1, 3 -> Integer;
};

/// The function of this name, in either case.
pub fn signature(name: &str) -> Option<&'static Signature> {
    SIGNATURES
        .iter()
        .find(|signature| signature.name.eq_ignore_ascii_case(name))
}
