//! The one printer of Motorola's M6800 COBOL, which a print file, EXHIBIT and the trace share.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use super::lock::creation_problem;
use super::status::{Attempt, IoError, IoResult, Status};
use super::writer::without_trailing_spaces;
use crate::{Show, System};

const NAME: &str = "PRINTER";

/// The printer's file, which its first use in a run empties.
pub(crate) fn open(system: &System) -> Attempt<Rc<fs::File>> {
    let mut printer = system.open_files().printer.borrow_mut();
    if let Some(file) = &*printer {
        return Ok(file.clone());
    }
    let path = super::name::resolve(NAME.as_bytes(), system).ok_or(Status::BadName)?;
    Ok(printer
        .insert(fs::File::create(path).map_err(creation_problem)?.into())
        .clone())
}

/// Adds a line to the file `PRINTER`, outside the count of any LINAGE clause.
pub fn print_line(system: &System, values: impl Show) -> IoResult {
    let line = [without_trailing_spaces(&system.shown(&values)), b"\n"].concat();
    let print = || Ok((&*open(system)?).write_all(&line)?);
    print()
        .map(|()| Status::Success)
        .map_err(|problem| IoError::new(problem, NAME, Path::new("")))
}
