//! What a program declares about a file: its SELECT and FD entries.

use std::path::PathBuf;

use super::{File, Key, Linage};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Organization {
    Sequential,
    LineSequential,
    Relative,
    #[cfg(feature = "indexed")]
    Indexed,
}

/// Where a file's records are.
#[derive(Debug, Clone)]
pub(crate) enum Assignment {
    /// A name that the environment may map to another.
    Name(Vec<u8>),
    Path(PathBuf),
    Console,
}

/// Which other processes may have a file open at the same time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// Readers, for as long as it is only read here too. This is the default.
    ReadOnly,
    /// Any: a sequential or relative file is not locked. An indexed file is shared as by default.
    AllOther,
    /// None.
    NoOther,
}

/// How a record sequential file stores the length of each variable-length record, before the record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthPrefix {
    /// GnuCOBOL's default: the length in two big-endian bytes, then two zero bytes.
    Gnu,
    /// IBM's record descriptor word: the same, but the length counts these four bytes too.
    DescriptorWord,
    /// Four big-endian bytes: `COB_VARSEQ_FORMAT=1`.
    BigEndian32,
    /// Four bytes in the machine's order: `COB_VARSEQ_FORMAT=2`.
    Native32,
    /// Two big-endian bytes: `COB_VARSEQ_FORMAT=3`.
    BigEndian16,
}

impl LengthPrefix {
    pub(crate) fn from_setting(setting: Option<&[u8]>) -> Self {
        match setting {
            Some(b"1") => Self::BigEndian32,
            Some(b"2") => Self::Native32,
            Some(b"3") => Self::BigEndian16,
            _ => Self::Gnu,
        }
    }

    pub(crate) fn size(self) -> usize {
        if self == Self::BigEndian16 { 2 } else { 4 }
    }

    /// The prefix in its first [`size`](Self::size) bytes, if it can hold the length.
    pub(crate) fn encode(self, length: usize) -> Option<[u8; 4]> {
        let short = |length| {
            u16::try_from(length)
                .ok()
                .map(|length| (u32::from(length) << 16).to_be_bytes())
        };
        match self {
            Self::Gnu | Self::BigEndian16 => short(length),
            Self::DescriptorWord => short(length + 4),
            Self::BigEndian32 => u32::try_from(length).ok().map(u32::to_be_bytes),
            Self::Native32 => u32::try_from(length).ok().map(u32::to_ne_bytes),
        }
    }

    pub(crate) fn decode(self, prefix: &[u8]) -> Option<usize> {
        let short = usize::from(u16::from_be_bytes(*prefix.first_chunk()?));
        match self {
            Self::Gnu | Self::BigEndian16 => Some(short),
            Self::DescriptorWord => short.checked_sub(4),
            Self::BigEndian32 => Some(u32::from_be_bytes(*prefix.first_chunk()?) as usize),
            Self::Native32 => Some(u32::from_ne_bytes(*prefix.first_chunk()?) as usize),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Description {
    pub name: &'static str,
    pub assignment: Assignment,
    pub organization: Organization,
    /// ACCESS RANDOM or DYNAMIC.
    pub random: bool,
    pub optional: bool,
    pub motorola: bool,
    pub sharing: Sharing,
    pub min_size: usize,
    pub max_size: usize,
    pub variable: bool,
    pub prefix: Option<LengthPrefix>,
    pub linage: Option<Linage>,
    pub last_record_number: u64,
    pub keys: Vec<Key>,
}

impl Description {
    pub fn new(name: &'static str, assignment: Assignment, organization: Organization) -> Self {
        Self {
            name,
            assignment,
            organization,
            random: false,
            optional: false,
            motorola: false,
            sharing: Sharing::ReadOnly,
            min_size: 80,
            max_size: 80,
            variable: false,
            prefix: None,
            linage: None,
            last_record_number: u64::MAX,
            keys: Vec::new(),
        }
    }
}

/// The clauses that describe a file. They follow its constructor, before it is first opened.
impl File {
    fn describe(self, change: impl FnOnce(&mut Description)) -> Self {
        change(&mut self.connector().description);
        self
    }

    /// Every record has this many bytes. The default is 80.
    #[must_use]
    pub fn record_size(self, size: usize) -> Self {
        self.describe(|file| {
            (file.min_size, file.max_size, file.variable) = (size, size.max(1), false)
        })
    }

    /// RECORD VARYING: each record is stored with its own length, from `min` to `max` bytes.
    #[must_use]
    pub fn record_varying(self, min: usize, max: usize) -> Self {
        self.describe(|file| {
            (file.min_size, file.max_size, file.variable) = (min, max.max(1), true)
        })
    }

    /// How the lengths of variable records are stored. The default follows `COB_VARSEQ_FORMAT`.
    #[must_use]
    pub fn length_prefix(self, prefix: LengthPrefix) -> Self {
        self.describe(|file| file.prefix = Some(prefix))
    }

    /// ACCESS RANDOM or DYNAMIC: WRITE, REWRITE and DELETE go by key, not in sequence.
    #[must_use]
    pub fn random_access(self) -> Self {
        self.describe(|file| file.random = true)
    }

    /// SELECT OPTIONAL: a missing file reads as empty, and is created by OPEN I-O or EXTEND.
    #[must_use]
    pub fn optional(self) -> Self {
        self.describe(|file| file.optional = true)
    }

    /// The rules of Motorola's M6800 COBOL: OPEN I-O and EXTEND create a missing file, REWRITE
    /// is only for the record last read, and a line sequential file is the [printer](super::print_line).
    #[must_use]
    pub fn motorola(self) -> Self {
        self.describe(|file| file.motorola = true)
    }

    /// SHARING: which other processes may have the file open too.
    #[must_use]
    pub fn sharing(self, sharing: Sharing) -> Self {
        self.describe(|file| file.sharing = sharing)
    }

    /// LINAGE: the file is printed in pages of this shape.
    #[must_use]
    pub fn linage(self, page: Linage) -> Self {
        self.describe(|file| file.linage = Some(page))
    }

    /// The size of the RELATIVE KEY item, which bounds the record numbers of sequential access.
    #[must_use]
    pub fn relative_key_digits(self, digits: u32) -> Self {
        self.describe(|file| {
            file.last_record_number = 10u64
                .checked_pow(digits)
                .map_or(u64::MAX, |limit| limit - 1)
        })
    }

    /// Adds a key to an indexed file: first the RECORD KEY, then each ALTERNATE RECORD KEY.
    #[must_use]
    pub fn key(self, key: Key) -> Self {
        self.describe(|file| file.keys.push(key))
    }

    /// The file is at exactly this path, whatever the environment says.
    #[must_use]
    pub fn at_path(self, path: impl Into<PathBuf>) -> Self {
        self.describe(|file| file.assignment = Assignment::Path(path.into()))
    }
}
