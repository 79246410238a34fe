//! The one renamer: COBOL words to Rust identifiers, without keywords or collisions.

use foldhash::{HashMap, HashSet};
use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use crate::tokens::Ident;

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "Self", "static", "struct", "super", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The types that generated code may name besides its own: both preludes, and `Goto`.
const TYPES: &[&str] = &[
    "Advance",
    "BarePacked",
    "Binary",
    "Box",
    "By",
    "Bytes",
    "Chars",
    "Clone",
    "Collation",
    "Copy",
    "Decimal",
    "Default",
    "Delimiter",
    "Digits",
    "Err",
    "ExitCode",
    "Fault",
    "File",
    "Float32",
    "Float64",
    "FromBytes",
    "Goto",
    "Immutable",
    "Inspect",
    "IntoBytes",
    "Key",
    "LeadingOverpunched",
    "LeadingSeparate",
    "LeadingZoned",
    "LengthPrefix",
    "Linage",
    "MotorolaPacked",
    "MotorolaZoned",
    "NativeBinary",
    "None",
    "Num",
    "Numeric",
    "Ok",
    "OpenMode",
    "Operand",
    "Option",
    "Outcome",
    "Overpunched",
    "Packed",
    "Pointer",
    "Program",
    "Record",
    "Result",
    "ReturnCode",
    "Rounding",
    "Shared",
    "Sharing",
    "Signed",
    "SignedBinary",
    "SignedNativeBinary",
    "SignedPacked",
    "SignedZoned",
    "Sized",
    "SizedBinary",
    "Some",
    "SortFile",
    "Start",
    "Stop",
    "String",
    "Subprogram",
    "System",
    "Table",
    "TableIndex",
    "Text",
    "TrailingSeparate",
    "Unsigned",
    "Vec",
    "Width",
    "Zoned",
];

/// The methods that every record has through a trait, which its own must not hide.
const RECORD_METHODS: &[&str] = &[
    "after",
    "after_mut",
    "as_bytes",
    "as_mut_bytes",
    "before",
    "before_mut",
    "borrow",
    "borrow_mut",
    "bytes",
    "bytes_mut",
    "clone",
    "convert",
    "count",
    "count_leading",
    "count_trailing",
    "de_edit",
    "default",
    "from_text",
    "initialize",
    "into",
    "make_lowercase",
    "make_uppercase",
    "new",
    "part",
    "part_from",
    "part_from_mut",
    "part_mut",
    "replace_all",
    "replace_each",
    "replace_first",
    "replace_leading",
    "replace_trailing",
    "set_justified",
    "set_text",
    "set_unsigned_text",
    "string",
    "string_at",
    "tally",
    "text",
    "translate",
    "try_de_edit",
    "unsigned_text",
    "unstring",
    "unstring_by",
    "view",
    "view_mut",
    "zero",
];

/// The prelude's functions, which no variable may hide.
pub const FUNCTIONS: &[&str] = &["all", "print_line", "sort_table"];

/// The fields and methods that every program has.
const PROGRAM_FIELDS: &[&str] = &["is_main", "next", "result", "resume", "system"];
const PROGRAM_METHODS: &[&str] = &[
    "clone",
    "default",
    "drop",
    "into",
    "new",
    "procedure",
    "run",
    "set_addresses",
];

/// The names that mean something else as a module of the crate, or on some file systems.
const MODULES: &[&str] = &[
    "alloc",
    "aux",
    "bin",
    "cobol",
    "cobol_rt",
    "con",
    "conversion",
    "copybooks",
    "core",
    "flags",
    "function",
    "lib",
    "library",
    "main",
    "nul",
    "picture",
    "prn",
    "records",
    "screen",
    "serde",
    "std",
    "zerocopy",
];

#[derive(Debug, Clone, Copy)]
enum Case {
    Snake,
    Camel,
    Shouty,
}

impl Case {
    /// Adds a run of letters and digits to `name`.
    fn spell(self, part: &str, name: &mut String) {
        let has = |test: fn(&u8) -> bool| part.as_bytes().iter().any(test);
        // Only mixed case can hide more words.
        if has(u8::is_ascii_lowercase) && has(u8::is_ascii_uppercase) {
            return name.push_str(&match self {
                Self::Snake => part.to_snake_case(),
                Self::Camel => part.to_upper_camel_case(),
                Self::Shouty => part.to_shouty_snake_case(),
            });
        }
        for (place, byte) in part.bytes().enumerate() {
            name.push(char::from(match (self, place) {
                (Self::Camel, 0) | (Self::Shouty, _) => byte.to_ascii_uppercase(),
                _ => byte.to_ascii_lowercase(),
            }));
        }
    }
}

/// A namespace, which hands out each name once.
#[derive(Debug, Clone)]
pub struct Scope {
    case: Case,
    reserved: &'static [&'static str],
    taken: HashSet<String>,
    /// The last number given to each name that was not free.
    numbers: HashMap<String, usize>,
}

impl Scope {
    fn new(case: Case, reserved: &'static [&'static str]) -> Self {
        Self {
            case,
            reserved,
            taken: HashSet::default(),
            numbers: HashMap::default(),
        }
    }

    pub fn types() -> Self {
        Self::new(Case::Camel, TYPES)
    }

    pub fn variants() -> Self {
        Self::new(Case::Camel, &["End", "Next"])
    }

    pub fn constants() -> Self {
        Self::new(
            Case::Shouty,
            &["HIGH_VALUES", "LOW_VALUES", "QUOTES", "SPACES", "ZEROS"],
        )
    }

    pub fn modules() -> Self {
        Self::new(Case::Snake, MODULES)
    }

    pub fn values() -> Self {
        Self::new(Case::Snake, &[])
    }

    pub fn variables() -> Self {
        Self::new(Case::Snake, FUNCTIONS)
    }

    pub fn record_methods() -> Self {
        Self::new(Case::Snake, RECORD_METHODS)
    }

    pub fn program_fields() -> Self {
        Self::new(Case::Snake, PROGRAM_FIELDS)
    }

    pub fn program_methods() -> Self {
        Self::new(Case::Snake, PROGRAM_METHODS)
    }

    /// `word` in this scope's case. It may yet be a keyword, or taken.
    fn spell(&self, word: &str) -> String {
        let mut name = String::with_capacity(word.len() + 2);
        for part in word
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|it| !it.is_empty())
        {
            if !name.is_empty() && !matches!(self.case, Case::Camel) {
                name.push('_');
            }
            self.case.spell(part, &mut name);
        }
        let prefix = if matches!(self.case, Case::Snake) {
            "n"
        } else {
            "N"
        };
        if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            name
        } else {
            format!("{prefix}{name}")
        }
    }

    fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name) && !KEYWORDS.contains(&name) && !self.reserved.contains(&name)
    }

    pub fn reserve(&mut self, name: &Ident) {
        self.taken.insert(name.to_string());
    }

    pub fn name(&mut self, word: &str) -> Ident {
        self.name_or(word, String::new)
    }

    /// The name for `word`; if that is not free, for the `other` word; failing both, a numbered one.
    pub fn name_or(&mut self, word: &str, other: impl FnOnce() -> String) -> Ident {
        let mut name = self.spell(word);
        if !self.is_free(&name) {
            let other = Some(other())
                .filter(|other| !other.is_empty())
                .map(|other| self.spell(&other));
            let separator = if matches!(self.case, Case::Camel) {
                ""
            } else {
                "_"
            };
            let escaped =
                (!self.taken.contains(&name) && !separator.is_empty()).then(|| format!("{name}_"));
            let named = other
                .into_iter()
                .chain(escaped)
                .find(|name| self.is_free(name));
            name = named.unwrap_or_else(|| self.numbered(name, separator));
        }
        let ident = ident(&name);
        self.taken.insert(name);
        ident
    }

    fn numbered(&mut self, name: String, separator: &str) -> String {
        let mut number = self.numbers.get(&name).copied().unwrap_or(1);
        loop {
            number += 1;
            let numbered = format!("{name}{separator}{number}");
            if self.is_free(&numbered) {
                self.numbers.insert(name, number);
                return numbered;
            }
        }
    }
}

/// An identifier that the emitter itself spells.
pub fn ident(name: &str) -> Ident {
    Ident::new(name)
}

/// A paragraph's name as a word: `100-INIT` is `p100_init`.
pub fn procedure_word(name: &str) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("P{name}")
    } else {
        name.to_owned()
    }
}

/// A condition name as a question: `WHOLESALE` is `is_wholesale`.
pub fn predicate_word(name: &str) -> String {
    let first = name
        .split(['-', '_'])
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase();
    if matches!(first.as_str(), "is" | "has" | "no" | "not") {
        name.to_owned()
    } else {
        format!("is-{name}")
    }
}

/// The name of the library made from a program of this name.
pub fn crate_name(program: &str) -> String {
    Scope::modules()
        .name_or(program, || format!("{program}-program"))
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_digits_and_collisions_get_distinct_names() {
        let mut scope = Scope::values();
        let names = ["TYPE", "type", "1ST-DAY", "A_B", "A-B", "SYS$ID", "É"]
            .map(|word| scope.name(word).to_string());
        assert_eq!(
            names,
            ["type_", "type_2", "n1st_day", "a_b", "a_b_2", "sys_id", "n"]
        );
    }

    #[test]
    fn a_record_cannot_hide_a_type_of_the_runtime() {
        assert_eq!(
            &*Scope::types().name_or("TABLE", || "TABLE-RECORD".into()),
            "TableRecord"
        );
    }
}
