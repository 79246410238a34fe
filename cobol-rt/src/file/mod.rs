//! Sequential, line sequential, relative and indexed files.
//!
//! A [`File`] is COBOL's file connector. The record area belongs to the program, which passes it to
//! each statement. A statement returns its FILE STATUS, as an error unless it succeeded: use `?` to
//! make a failure end the run, or the methods of [`Completion`] to handle it.
//!
//! ```
//! use cobol_rt::System;
//! use cobol_rt::file::{Completion, File, OpenMode};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("names.txt");
//! let system = System::in_memory("");
//! let names = File::line_sequential(&system, "NAMES", "names.txt").record_size(8);
//! # let names = names.at_path(path);
//! names.open(OpenMode::Output)?;
//! names.write("HOPPER")?;
//! names.close()?;
//!
//! let mut name = [0; 8];
//! names.open(OpenMode::Input)?;
//! while !names.read(&mut name).at_end()? {
//!     assert_eq!(&name, b"HOPPER  ");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod connector;
mod description;
#[cfg(feature = "indexed")]
mod indexed;
mod key;
mod linage;
mod lock;
pub(crate) mod name;
mod printer;
mod reader;
mod relative;
mod statements;
pub(crate) mod status;
mod window;
mod writer;

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use connector::Connector;
use description::{Assignment, Description, Organization};
pub use description::{LengthPrefix, Sharing};
pub use key::{By, Key};
pub use linage::Linage;
pub(crate) use lock::OpenFiles;
#[doc(hidden)]
pub use name::resolve as path_of;
pub use printer::print_line;
pub use status::{Completion, IoError, IoResult, Outcome, Status};

use crate::system::Durable;
use crate::{Fault, System, TextSource};

/// A file connector. Its clones are the same connector, and the last to be dropped closes the file.
#[derive(Clone)]
pub struct File(Rc<RefCell<Connector>>);

/// What a file is opened for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OpenMode {
    /// Reading.
    Input,
    /// Writing, in place of whatever the file held.
    Output,
    /// Reading and changing.
    InputOutput,
    /// Writing after the last record.
    Extend,
}

/// How far an ADVANCING phrase moves the paper.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Advance {
    /// This many lines. With none, the next line overprints.
    Lines(i64),
    /// To the top of the next page.
    Page,
}

/// Which record START finds, in the order of the key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// The first whose key is the value.
    Equal,
    /// The first after the value.
    Greater,
    /// The first at or after the value.
    NotLess,
    /// The last before the value.
    Less,
    /// The last at or before the value.
    NotGreater,
    /// The first of all.
    First,
    /// The last of all.
    Last,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Each constructor takes the file's name in the program, for messages, and the name that it is
/// assigned to: a path, unless `DD_name`, `dd_name` or `name` in the environment gives another.
impl File {
    fn new(
        system: &System,
        name: &'static str,
        assignment: Assignment,
        organization: Organization,
    ) -> Self {
        let connector = Rc::new(RefCell::new(Connector::new(
            system.clone(),
            Description::new(name, assignment, organization),
        )));
        system.register(Rc::<RefCell<Connector>>::downgrade(&connector));
        Self(connector)
    }

    /// A file of records that follow each other with nothing between them.
    pub fn sequential(system: &System, name: &'static str, assigned_to: impl TextSource) -> Self {
        Self::new(
            system,
            name,
            Assignment::Name(assigned_to.bytes().to_vec()),
            Organization::Sequential,
        )
    }

    /// A text file, with one record on each line.
    pub fn line_sequential(
        system: &System,
        name: &'static str,
        assigned_to: impl TextSource,
    ) -> Self {
        Self::new(
            system,
            name,
            Assignment::Name(assigned_to.bytes().to_vec()),
            Organization::LineSequential,
        )
    }

    /// A file of records that are found by their numbers.
    pub fn relative(system: &System, name: &'static str, assigned_to: impl TextSource) -> Self {
        Self::new(
            system,
            name,
            Assignment::Name(assigned_to.bytes().to_vec()),
            Organization::Relative,
        )
    }

    /// A file of records that are found by their [keys](Self::key). With no keys declared it can
    /// still be read in sequence.
    #[cfg(feature = "indexed")]
    pub fn indexed(system: &System, name: &'static str, assigned_to: impl TextSource) -> Self {
        Self::new(
            system,
            name,
            Assignment::Name(assigned_to.bytes().to_vec()),
            Organization::Indexed,
        )
    }

    /// ASSIGN TO KEYBOARD or DISPLAY: lines of the run unit's input or output.
    pub fn console(system: &System, name: &'static str) -> Self {
        Self::new(
            system,
            name,
            Assignment::Console,
            Organization::LineSequential,
        )
    }

    #[inline]
    fn connector(&self) -> RefMut<'_, Connector> {
        self.0.borrow_mut()
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let connector = self.connector();
        f.debug_struct("File")
            .field("name", &connector.description.name)
            .field("open", &connector.is_open())
            .finish()
    }
}

impl Durable for RefCell<Connector> {
    fn commit(&self) -> Result<(), Fault> {
        // A connector that is busy is the one waiting for the keyboard, and holds nothing back.
        let Ok(mut connector) = self.try_borrow_mut() else {
            return Ok(());
        };
        connector
            .commit()
            .map_err(|problem| connector.fault(problem))
    }
}

/// Copies `text` into `area`, cut or filled out with spaces.
#[inline]
pub(crate) fn store_padded(area: &mut [u8], text: &[u8]) {
    let (filled, rest) = area.split_at_mut(text.len().min(area.len()));
    filled.copy_from_slice(&text[..filled.len()]);
    rest.fill(b' ');
}
