//! The choices that a caller makes before a source is read.

use std::fmt;
use std::str::FromStr;

/// Whose COBOL a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// GnuCOBOL 3.1.
    #[default]
    Gnu,
    /// IBM Enterprise COBOL.
    Ibm,
    /// Micro Focus COBOL.
    Mf,
    /// VSI, HP and Compaq COBOL for OpenVMS.
    Vsi,
    /// Motorola M6800 Resident COBOL.
    M6800,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: [Self; 5] = [Self::Gnu, Self::Ibm, Self::Mf, Self::Vsi, Self::M6800];

    /// The name that `--dialect` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gnu => "gnu",
            Self::Ibm => "ibm",
            Self::Mf => "mf",
            Self::Vsi => "vsi",
            Self::M6800 => "m6800",
        }
    }
}

/// How program text is laid out on a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Format {
    /// Detected for each source and each copybook.
    #[default]
    Auto,
    /// Sequence number in columns 1-6, indicator in column 7, text to column 72.
    Fixed,
    /// Text anywhere, `*>` comments.
    Free,
    /// Indicator or text in column 1, as on OpenVMS.
    Terminal,
    /// Motorola's: line number in columns 1-4, indicator or text in column 6.
    Compact,
}

impl Format {
    /// Every format.
    pub const ALL: [Self; 5] = [
        Self::Auto,
        Self::Fixed,
        Self::Free,
        Self::Terminal,
        Self::Compact,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Fixed => "fixed",
            Self::Free => "free",
            Self::Terminal => "terminal",
            Self::Compact => "compact",
        }
    }
}

macro_rules! named {
    ($type:ty, $what:literal) => {
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                let found = Self::ALL
                    .into_iter()
                    .find(|it| it.name().eq_ignore_ascii_case(name));
                found.ok_or_else(|| {
                    let known = Self::ALL.map(Self::name).join(", ");
                    format!("unknown {} `{name}`; choose one of {known}", $what)
                })
            }
        }
    };
}
named!(Dialect, "dialect");
named!(Format, "format");

/// How to read a source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The dialect.
    pub dialect: Dialect,
    /// The format of the source and of its copybooks.
    pub format: Format,
    /// Names and values for `>>IF`, `$IF` and `>>DEFINE name PARAMETER`.
    pub defines: Vec<(String, String)>,
}
