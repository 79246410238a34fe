//! The keywords, generated from `grammar/keywords.txt`.

/// What part a keyword plays, and whether a program may use it as a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Always starts a statement.
    Verb,
    /// Starts a statement, unless the program uses it as a name.
    SoftVerb,
    /// END-IF and its kin.
    Terminator,
    /// Never a name.
    Reserved,
    /// Names a usage, unless the program uses it as a name.
    Usage,
    /// A keyword only where the grammar needs it to be.
    Soft,
}

include!(concat!(env!("OUT_DIR"), "/keyword.rs"));

impl Keyword {
    /// The keyword with this upper-case spelling.
    pub(crate) fn spelled(word: &[u8]) -> Option<Self> {
        lookup(word)
    }

    pub(crate) fn text(self) -> &'static str {
        KEYWORDS[self as usize].0
    }

    pub(crate) fn class(self) -> Class {
        KEYWORDS[self as usize].1
    }

    pub(crate) fn is_verb(self) -> bool {
        matches!(self.class(), Class::Verb | Class::SoftVerb)
    }

    pub(crate) fn can_be_name(self) -> bool {
        matches!(self.class(), Class::SoftVerb | Class::Usage | Class::Soft)
    }

    /// The spellings of the verbs that every dialect has, and of their terminators.
    pub(crate) fn verbs() -> impl Iterator<Item = &'static str> {
        KEYWORDS
            .iter()
            .filter(|(_, class)| matches!(class, Class::Verb | Class::Terminator))
            .map(|(text, _)| *text)
    }
}
