//! The operands of ACCEPT, DISPLAY and EXHIBIT.

use super::{Expr, Name, Position, Reference, ScreenAttribute};

#[derive(Clone, Debug, PartialEq)]
pub struct Accept {
    /// One, but for Motorola any number, and none for ACCEPT OMITTED.
    pub targets: Vec<Reference>,
    pub from: Option<AcceptSource>,
    pub screen: ScreenPhrases,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AcceptSource {
    Date,
    DateYyyymmdd,
    Day,
    DayYyyyddd,
    DayOfWeek,
    Time,
    /// `ENVIRONMENT name`.
    Environment(Expr),
    EscapeKey,
    ExceptionStatus,
    UserName,
    Lines,
    Columns,
    /// A mnemonic name or a system name: CONSOLE, SYSIN, CRT, COMMAND-LINE, ARGUMENT-NUMBER,
    /// ARGUMENT-VALUE, ENVIRONMENT-VALUE.
    Name(Name),
}

/// The phrases that place and style a field. All are empty for line-by-line input and output.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScreenPhrases {
    /// `AT LLCC` or `AT LLLCCC`.
    pub at: Option<Expr>,
    pub line: Option<Position>,
    pub column: Option<Position>,
    pub attributes: Vec<ScreenAttribute>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Display {
    /// One, unless screen phrases come between the operands.
    pub groups: Vec<DisplayGroup>,
    /// A mnemonic name or a system name: SYSERR, CRT, ENVIRONMENT-NAME, ARGUMENT-NUMBER and so on.
    pub upon: Option<Name>,
    pub no_advancing: bool,
}

/// Operands and the phrases that follow them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DisplayGroup {
    pub items: Vec<DisplayItem>,
    pub screen: ScreenPhrases,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DisplayItem {
    Value(Expr),
    /// Motorola's `@(row, column)`.
    Cursor {
        row: Expr,
        column: Expr,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Exhibit {
    pub named: bool,
    pub changed: bool,
    pub items: Vec<Expr>,
}
