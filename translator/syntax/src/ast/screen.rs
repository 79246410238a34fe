//! The clauses of the Screen Section, and the attributes that ACCEPT and DISPLAY share with it.

use super::{Expr, Reference};

/// The clauses that only a screen item has.
#[derive(Clone, Debug, PartialEq)]
pub enum ScreenClause {
    From(Expr),
    To(Box<Reference>),
    Using(Box<Reference>),
    Attribute(ScreenAttribute),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ScreenAttribute {
    /// AUTO, AUTO-SKIP or AUTOTERMINATE.
    Auto,
    /// TAB: the opposite of AUTO.
    Tab,
    /// BELL or BEEP.
    Bell,
    NoBell,
    BlankLine,
    BlankScreen,
    /// BLINK or BLINKING.
    Blink,
    /// ERASE EOL, or ERASE TO END OF LINE.
    EraseToEndOfLine,
    /// ERASE EOS, or ERASE TO END OF SCREEN.
    EraseToEndOfScreen,
    /// FULL or LENGTH-CHECK.
    Full,
    /// HIGHLIGHT or BOLD.
    Highlight,
    Lowlight,
    /// REQUIRED or EMPTY-CHECK.
    Required,
    /// REVERSE-VIDEO, REVERSE or REVERSED.
    ReverseVideo,
    /// SECURE.
    Secure,
    /// NO ECHO or NO-ECHO.
    NoEcho,
    /// UNDERLINE or UNDERLINED.
    Underline,
    Overline,
    Upper,
    Lower,
    /// UPDATE or DEFAULT: the field starts with the item's value.
    Update,
    /// OpenVMS: numbers are converted to and from their printed form.
    Conversion,
    Protected,
    ZeroFill,
    Prompt(Option<Expr>),
    Size(Expr),
    Timeout(Expr),
    ForegroundColor(Expr),
    BackgroundColor(Expr),
}
