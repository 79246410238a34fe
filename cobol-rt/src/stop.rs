//! The ways in which control leaves a paragraph other than by returning.

use std::fmt;
use std::panic::Location;

/// What a paragraph returns if it may end the program.
pub type Result<T, E = Stop> = std::result::Result<T, E>;

/// Why the paragraphs being performed are abandoned.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// STOP RUN, with the exit status.
    Run(i32),
    /// GOBACK or EXIT PROGRAM from a performed paragraph; the program's entry point catches it.
    Goback,
    /// A GO TO that leaves every active PERFORM for good; the entry point catches it and goes on.
    GoTo,
    /// An error that the program does not handle.
    Fault(Fault),
}

impl Stop {
    /// STOP RUN with this exit status.
    pub fn run(status: impl crate::Operand) -> Self {
        Self::Run(status.to_i64() as i32)
    }

    /// The end of a program's Procedure Division, where GOBACK is no error.
    #[inline]
    pub fn catch_goback(result: Result<()>) -> Result<()> {
        match result {
            Err(Self::Goback) => Ok(()),
            other => other,
        }
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A run-time error that ends the run unit.
///
/// Statements that COBOL lets a program handle return one in a [`Stop`]. The others, such as a
/// subscript out of range, unwind to [`System::run`](crate::System::run) without a panic message,
/// so that files are closed on the way.
#[derive(Debug, Clone)]
pub struct Fault(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    message: String,
    location: &'static Location<'static>,
    extent: Option<usize>,
}

impl Fault {
    /// An error at the caller's place.
    #[track_caller]
    pub fn new(message: impl Into<String>) -> Self {
        Self::at(Location::caller(), message)
    }

    /// An error at a place noted earlier.
    pub fn at(location: &'static Location<'static>, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            location,
            extent: None,
        }))
    }

    /// Marks a message that the name of an item of this length completes.
    pub(crate) fn of_extent(mut self, extent: usize) -> Self {
        self.0.extent = Some(extent);
        self
    }

    pub(crate) fn extent(&self) -> Option<usize> {
        self.0.extent
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the Rust source.
    pub fn location(&self) -> &'static Location<'static> {
        self.0.location
    }

    /// Unwinds to the run unit.
    pub fn raise(self) -> ! {
        Stop::Fault(self).raise()
    }
}

impl Stop {
    pub(crate) fn raise(self) -> ! {
        std::panic::resume_unwind(Box::new(self))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.location, self.0.message)
    }
}

impl std::error::Error for Fault {}
