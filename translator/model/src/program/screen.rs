//! Full-screen DISPLAY and ACCEPT. Moves to and from a screen's own items are separate statements.

use super::{Expr, Reference, Text, Value};

#[derive(Debug, Clone)]
pub enum Screen {
    /// Draws the items in order, each after the one before unless its clauses place it.
    Show(Vec<ScreenItem>),
    /// Edits the input fields that were last shown.
    Accept(Box<ScreenAccept>),
}

#[derive(Debug, Clone)]
pub struct ScreenItem {
    pub content: ScreenContent,
    pub clauses: Vec<ScreenClause>,
}

#[derive(Debug, Clone)]
pub enum ScreenContent {
    /// Nothing but its clauses.
    Control,
    /// The place from which the later items count their lines and columns.
    Origin,
    Text(Value),
    /// An input field, with what it starts as.
    Input(Value),
    /// An input field that takes only a number.
    Number(Value),
}

#[derive(Debug, Clone)]
pub enum ScreenClause {
    Switch(ScreenSwitch),
    Measure(ScreenMeasure, Expr),
    /// The digits of a line, then as many of a column.
    AtDigits(Text),
    Prompt(Text),
}

/// Each is named as the method of `cobol_rt::screen::Item` that says what it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScreenSwitch {
    Auto,
    Bell,
    BlankLine,
    BlankScreen,
    Blink,
    Empty,
    EraseEol,
    EraseEos,
    Full,
    Highlight,
    Lower,
    Lowlight,
    NoEcho,
    Overline,
    Required,
    ReverseVideo,
    Secure,
    Underline,
    Upper,
}

/// Each is named as the method of `cobol_rt::screen::Item` that says what it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScreenMeasure {
    Line,
    Column,
    LinePlus,
    ColumnPlus,
    Foreground,
    Background,
    Size,
    RepeatedTo,
}

#[derive(Debug, Clone)]
pub struct ScreenAccept {
    /// One for each input field. A numeric or numeric-edited one takes the number typed, if any.
    pub fields: Vec<Reference>,
    /// In seconds.
    pub timeout: Option<Expr>,
    /// An unsigned DISPLAY number: where editing starts, and afterwards where it ended.
    pub cursor: Option<Reference>,
    /// Receives the number of the key that ended it.
    pub status: Reference,
    /// Receives the same in X/Open's three bytes.
    pub short_status: Option<Reference>,
}
