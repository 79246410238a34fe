//! STRING, UNSTRING and INSPECT. A figurative constant here is already a one-byte literal,
//! except as a replacement.

use super::{Handlers, Reference, Text};

#[derive(Debug, Clone)]
pub struct StringStatement {
    /// Each source with its delimiter; `None` is DELIMITED BY SIZE.
    pub sources: Vec<(Text, Option<Text>)>,
    pub into: Reference,
    pub pointer: Option<Reference>,
    pub overflow: Handlers,
}

#[derive(Debug, Clone)]
pub struct Unstring {
    pub source: Text,
    pub delimiters: Vec<Delimiter>,
    pub receivers: Vec<UnstringReceiver>,
    pub pointer: Option<Reference>,
    pub tallying: Option<Reference>,
    pub overflow: Handlers,
}

#[derive(Debug, Clone)]
pub struct Delimiter {
    pub text: Text,
    pub all: bool,
}

/// Text is stored as MOVE stores an alphanumeric item.
#[derive(Debug, Clone)]
pub struct UnstringReceiver {
    pub to: Reference,
    pub delimiter: Option<Reference>,
    pub count: Option<Reference>,
}

/// TALLYING with REPLACING is two statements.
#[derive(Debug, Clone)]
pub struct Inspect {
    /// An item, unless the action is `Tally`. A signed DISPLAY item is inspected without its sign.
    pub subject: Text,
    pub action: InspectAction,
}

#[derive(Debug, Clone)]
pub enum InspectAction {
    /// Each phrase with its counter.
    Tally(Vec<(InspectPhrase, Reference)>),
    /// Each phrase with its replacement.
    Replace(Vec<(InspectPhrase, Text)>),
    Convert {
        from: Text,
        to: Text,
        bounds: InspectBounds,
    },
}

#[derive(Debug, Clone)]
pub struct InspectPhrase {
    pub pattern: InspectPattern,
    pub bounds: InspectBounds,
}

#[derive(Debug, Clone)]
pub enum InspectPattern {
    Characters,
    All(Text),
    Leading(Text),
    First(Text),
    Trailing(Text),
}

#[derive(Debug, Clone, Default)]
pub struct InspectBounds {
    pub before: Option<Text>,
    pub after: Option<Text>,
}
