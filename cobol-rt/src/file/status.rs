//! FILE STATUS values, and the ways to act on the result of an I/O statement.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use crate::{Fault, Record, Stop};

macro_rules! statuses {
    ($($name:ident = $code:literal $meaning:literal,)*) => {
        /// A FILE STATUS value. Those below 10 report success.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        pub enum Status {
            $(#[doc = concat!(stringify!($code), ": ", $meaning, ".")] $name = $code,)*
        }

        impl Status {
            /// What the status means, in a few words.
            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$name => $meaning,)*
                }
            }
        }
    };
}

statuses! {
    Success = 0 "success",
    DuplicateAllowed = 2 "another record has the same key, which is allowed",
    WrongLength = 4 "the record's length does not suit the file's description",
    OptionalAbsent = 5 "the optional file did not exist",
    NotOnReel = 7 "the file is not on a reel or unit",
    EndOfFile = 10 "end of file",
    RelativeKeyTooSmall = 14 "the record number does not fit the relative key",
    OutOfSequence = 21 "the key is out of sequence",
    DuplicateKey = 22 "a record with this key exists",
    NotFound = 23 "no record has this key",
    KeyBoundary = 24 "the record lies beyond the file's bounds",
    PermanentError = 30 "input or output failed",
    BadName = 31 "the file's name is not valid",
    Full = 34 "no space is left",
    Missing = 35 "the file does not exist",
    Denied = 37 "the file cannot be opened in this mode",
    ClosedWithLock = 38 "the file was closed with lock",
    Mismatch = 39 "the file does not match its description",
    AlreadyOpen = 41 "the file is already open",
    NotOpen = 42 "the file is not open",
    NoCurrentRecord = 43 "no record was read first",
    BadLength = 44 "the record's length is not allowed",
    NoNextRecord = 46 "there is no next record to read",
    NotOpenForInput = 47 "the file is not open for input",
    NotOpenForOutput = 48 "the file is not open for output",
    NotOpenForUpdate = 49 "the file is not open for I-O",
    BadLinage = 57 "the LINAGE values are not valid",
    InUse = 61 "the file is in use elsewhere",
}

impl Status {
    /// The two digits that a FILE STATUS item receives.
    #[inline]
    pub fn digits(self) -> [u8; 2] {
        [b'0' + self as u8 / 10, b'0' + self as u8 % 10]
    }

    /// The class that the first digit stands for.
    #[inline]
    pub fn outcome(self) -> Outcome {
        match self as u8 / 10 {
            0 => Outcome::Success,
            1 => Outcome::AtEnd,
            2 => Outcome::InvalidKey,
            _ => Outcome::Failure,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (status {:02})", self.meaning(), *self as u8)
    }
}

/// How an I/O statement ended, as COBOL's phrases tell the cases apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Statuses 00 to 09.
    Success,
    /// AT END: statuses 10 to 19.
    AtEnd,
    /// INVALID KEY: statuses 20 to 29.
    InvalidKey,
    /// Any other status.
    Failure,
}

impl Outcome {
    /// Whether the statement did its work.
    #[inline]
    pub fn succeeded(self) -> bool {
        self == Self::Success
    }

    /// Whether it did not, for whatever reason.
    #[inline]
    pub fn failed(self) -> bool {
        self != Self::Success
    }
}

/// An unsuccessful status with its cause, before it is known which file to blame.
#[derive(Debug)]
pub(crate) struct Problem {
    pub status: Status,
    pub cause: Option<io::Error>,
}

pub(crate) type Attempt<T = Status> = Result<T, Problem>;

impl Problem {
    pub fn because(status: Status, cause: impl Into<String>) -> Self {
        Self {
            status,
            cause: Some(io::Error::other(cause.into())),
        }
    }

    /// For a relative or indexed WRITE, the standard counts a full disk as an invalid key.
    pub fn of_keyed_write(mut self) -> Self {
        if self.status == Status::Full {
            self.status = Status::KeyBoundary;
        }
        self
    }
}

impl From<Status> for Problem {
    fn from(status: Status) -> Self {
        Self {
            status,
            cause: None,
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::*;
        let status = match error.kind() {
            NotFound | NotADirectory => return Status::Missing.into(),
            PermissionDenied | IsADirectory | ReadOnlyFilesystem => Status::Denied,
            StorageFull | QuotaExceeded | FileTooLarge => Status::Full,
            InvalidFilename => Status::BadName,
            _ => Status::PermanentError,
        };
        Self {
            status,
            cause: Some(error),
        }
    }
}

/// An I/O statement that did not succeed. `?` turns it into a fault.
#[derive(Debug)]
pub struct IoError(Box<Details>);

#[derive(Debug)]
struct Details {
    problem: Problem,
    file: &'static str,
    path: PathBuf,
}

impl IoError {
    #[cold]
    pub(crate) fn new(problem: Problem, file: &'static str, path: &Path) -> Self {
        Self(Box::new(Details {
            problem,
            file,
            path: path.to_owned(),
        }))
    }

    /// The statement's FILE STATUS.
    #[inline]
    pub fn status(&self) -> Status {
        self.0.problem.status
    }
}

impl fmt::Display for IoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            problem,
            file,
            path,
        } = &*self.0;
        write!(f, "file {file}")?;
        if !path.as_os_str().is_empty() {
            write!(f, " ({path:?})")?;
        }
        write!(f, ": {}", problem.status)?;
        problem
            .cause
            .iter()
            .try_for_each(|cause| write!(f, ": {cause}"))
    }
}

impl std::error::Error for IoError {}

impl From<IoError> for Stop {
    #[cold]
    #[track_caller]
    fn from(error: IoError) -> Self {
        Fault::new(error.to_string()).into()
    }
}

/// What an I/O statement returns. See [`Completion`] for what to do with it.
pub type IoResult = Result<Status, IoError>;

/// COBOL's ways to act on an [`IoResult`], besides `?`.
pub trait Completion {
    /// AT END: whether the file has no more records. Any other failure stays an error.
    fn at_end(self) -> Result<bool, IoError>;

    /// INVALID KEY: whether the key was missing, taken or out of order. Any other failure stays an error.
    fn invalid_key(self) -> Result<bool, IoError>;

    /// The class of the status, for a program that handles every failure itself.
    fn outcome(self) -> Outcome;

    /// Stores the status in a FILE STATUS item and gives its class.
    fn status_to(self, item: &mut (impl Record + ?Sized)) -> Outcome;
}

impl Completion for IoResult {
    #[inline]
    fn at_end(self) -> Result<bool, IoError> {
        raised(self, Outcome::AtEnd)
    }

    #[inline]
    fn invalid_key(self) -> Result<bool, IoError> {
        raised(self, Outcome::InvalidKey)
    }

    #[inline]
    fn outcome(self) -> Outcome {
        self.unwrap_or_else(|error| error.status()).outcome()
    }

    #[inline]
    fn status_to(self, item: &mut (impl Record + ?Sized)) -> Outcome {
        store_status(self, item.bytes_mut())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn raised(result: IoResult, condition: Outcome) -> Result<bool, IoError> {
    match result {
        Ok(_) => Ok(false),
        Err(error) if error.status().outcome() == condition => Ok(true),
        Err(error) => Err(error),
    }
}

fn store_status(result: IoResult, item: &mut [u8]) -> Outcome {
    let status = result.unwrap_or_else(|error| error.status());
    item.iter_mut()
        .zip(status.digits())
        .for_each(|(byte, digit)| *byte = digit);
    status.outcome()
}
