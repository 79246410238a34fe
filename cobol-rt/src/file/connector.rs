//! A file connector: what is open, in which mode, and which statements that allows.

use std::panic::Location;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::description::{Assignment, Description, Organization, Sharing};
#[cfg(feature = "indexed")]
use super::indexed::Indexed;
use super::linage::Page;
use super::lock::Lock;
use super::reader::{Framing, Reader};
use super::relative::Relative;
use super::status::{Attempt, IoError, Problem, Status};
use super::writer::{Sink, Spacing, Writer};
use super::{Direction, LengthPrefix, OpenMode, Start};
use crate::{Fault, System, TextSource};

pub(crate) enum State {
    Closed,
    /// An OPTIONAL file that is not there, open for input.
    Absent,
    Keyboard,
    Reading(Reader),
    Writing(Writer),
    Relative(Relative),
    #[cfg(feature = "indexed")]
    Indexed(Box<Indexed>),
}

/// What stops a sequential READ.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Barrier {
    None,
    End(Direction),
    /// A READ or START failed, so the position is undefined.
    Lost,
}

pub(crate) struct Connector {
    pub system: System,
    pub description: Description,
    pub state: State,
    lock: Option<Rc<Lock>>,
    path: PathBuf,
    pub opened_at: &'static Location<'static>,
    /// The mode of the open file, or of an OPEN that has just failed.
    pub mode: Option<OpenMode>,
    pub closed_with_lock: bool,
    barrier: Barrier,
    /// The last statement was a successful READ.
    just_read: bool,
    pub length_read: usize,
    /// The value of the DEPENDING ON item, for the next WRITE or REWRITE.
    pub length_to_write: Option<i64>,
    /// The RELATIVE KEY.
    pub number: u64,
    /// A fixed-length record that was passed short, filled out.
    padded: Vec<u8>,
}

impl Connector {
    pub fn new(system: System, description: Description) -> Self {
        Self {
            system,
            description,
            state: State::Closed,
            lock: None,
            path: PathBuf::new(),
            opened_at: Location::caller(),
            mode: None,
            closed_with_lock: false,
            barrier: Barrier::None,
            just_read: false,
            length_read: 0,
            length_to_write: None,
            number: 0,
            padded: Vec::new(),
        }
    }

    pub fn error(&self, problem: Problem) -> IoError {
        IoError::new(problem, self.description.name, &self.path)
    }

    /// A failure that no statement is waiting for is blamed on the file's OPEN.
    pub fn fault(&self, problem: Problem) -> Fault {
        Fault::at(self.opened_at, self.error(problem).to_string())
    }

    pub fn is_open(&self) -> bool {
        !matches!(self.state, State::Closed)
    }

    /// Checks that the file is closed and may be used, and works out its path.
    fn locate(&mut self) -> Attempt<()> {
        if self.is_open() {
            return Err(Status::AlreadyOpen.into());
        }
        if self.closed_with_lock {
            return Err(Status::ClosedWithLock.into());
        }
        self.path.clear();
        match &self.description.assignment {
            Assignment::Name(name) => {
                self.path = super::name::resolve(name, &self.system).ok_or(Status::BadName)?
            }
            Assignment::Path(path) => self.path.clone_from(path),
            Assignment::Console => {}
        }
        Ok(())
    }

    pub fn open(&mut self, mode: OpenMode) -> Attempt {
        self.just_read = false;
        if !self.is_open() {
            self.mode = Some(mode);
        }
        self.locate()?;
        self.barrier = Barrier::None;
        let may_be_absent =
            self.description.optional || (self.description.motorola && mode != OpenMode::Input);
        let opened = match self.attach(mode, mode == OpenMode::Output) {
            Err(problem) if problem.status == Status::Missing && may_be_absent => match mode {
                OpenMode::Input => Ok((State::Absent, Status::OptionalAbsent)),
                _ => self
                    .attach(mode, true)
                    .map(|state| (state, Status::OptionalAbsent)),
            },
            attached => attached.map(|state| (state, Status::Success)),
        };
        let status;
        (self.state, status) = opened.inspect_err(|_| self.lock = None)?;
        Ok(status)
    }

    fn attach(&mut self, mode: OpenMode, create: bool) -> Attempt<State> {
        let file = &self.description;
        let framing = match file.organization {
            #[cfg(feature = "indexed")]
            Organization::Indexed => {
                return Ok(State::Indexed(
                    Indexed::open(&self.system, &self.path, mode, create, file)?.into(),
                ));
            }
            Organization::Sequential if file.linage.is_none() && !file.variable => Framing::Fixed,
            Organization::Sequential if file.linage.is_none() => {
                Framing::Prefixed(file.prefix.unwrap_or_else(|| {
                    LengthPrefix::from_setting(self.system.env("COB_VARSEQ_FORMAT").as_deref())
                }))
            }
            _ => Framing::Lines,
        };
        let appending = matches!(mode, OpenMode::Output | OpenMode::Extend);
        let page = file
            .linage
            .filter(|_| appending)
            .map(Page::new)
            .transpose()?;
        let sink = match file.assignment {
            Assignment::Console if appending => Sink::Console(self.system.clone()),
            Assignment::Console if mode == OpenMode::Input => return Ok(State::Keyboard),
            Assignment::Console => return Err(Status::Denied.into()),
            _ if appending
                && self.path == Path::new("/dev/stdout")
                && file.organization != Organization::Relative =>
            {
                Sink::Console(self.system.clone())
            }
            _ if mode == OpenMode::Input
                && self.path == Path::new("/dev/stdin")
                && file.organization == Organization::LineSequential =>
            {
                return Ok(State::Keyboard);
            }
            _ if file.motorola
                && appending
                && file.organization == Organization::LineSequential =>
            {
                Sink::Printer(super::printer::open(&self.system)?)
            }
            _ => {
                let opened;
                (opened, self.lock) = self
                    .system
                    .open_files()
                    .open(&self.path, mode, create, file)?;
                if file.organization == Organization::Relative {
                    let mut relative = Relative::new(opened, file.max_size)?;
                    self.number = if mode == OpenMode::Extend {
                        relative.last()?
                    } else {
                        0
                    };
                    return Ok(State::Relative(relative));
                } else if !appending {
                    return Ok(State::Reading(Reader::new(opened, framing)));
                }
                Sink::File(opened)
            }
        };
        let is_on = |value: Vec<u8>| {
            ["1", "y", "yes", "on", "true"]
                .iter()
                .any(|on| value.eq_ignore_ascii_case(on.as_bytes()))
        };
        Ok(State::Writing(Writer::new(
            sink,
            framing,
            self.system.env("COB_LS_FIXED").is_some_and(is_on),
            page,
        )))
    }

    /// Closes the file, even if what it holds back cannot be written.
    pub fn close(&mut self) -> Attempt {
        self.just_read = false;
        let flushed = match &mut self.state {
            State::Closed => return Err(Status::NotOpen.into()),
            State::Writing(writer) => writer.finish(),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.close(),
            _ => self.commit(),
        };
        self.state = State::Closed;
        self.lock = None;
        flushed?;
        self.mode = None;
        Ok(Status::Success)
    }

    pub fn commit(&mut self) -> Attempt<()> {
        match &mut self.state {
            State::Closed | State::Absent | State::Keyboard => Ok(()),
            State::Reading(reader) => reader.flush(),
            State::Writing(writer) => writer.flush(),
            State::Relative(relative) => relative.flush(),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.commit(),
        }
    }

    pub fn remove(&mut self) -> Attempt {
        self.locate()?;
        // Opening it tells whether another process is using it.
        let exclusive = Description {
            sharing: Sharing::NoOther,
            ..self.description.clone()
        };
        let _held =
            self.system
                .open_files()
                .open(&self.path, OpenMode::Input, false, &exclusive)?;
        std::fs::remove_file(&self.path)?;
        Ok(Status::Success)
    }

    #[inline]
    fn require(&self, modes: [OpenMode; 2], otherwise: Status) -> Attempt<()> {
        if self.is_open() && self.mode.is_some_and(|mode| modes.contains(&mode)) {
            Ok(())
        } else {
            Err(otherwise.into())
        }
    }

    #[inline]
    fn begin_read(&mut self) -> Attempt<()> {
        self.just_read = false;
        self.require(
            [OpenMode::Input, OpenMode::InputOutput],
            Status::NotOpenForInput,
        )
    }

    #[inline]
    fn end_read(&mut self, read: Attempt<(Status, usize)>, direction: Direction) -> Attempt {
        let (status, length) = read.inspect_err(|problem| {
            self.barrier = if problem.status == Status::EndOfFile {
                Barrier::End(direction)
            } else {
                Barrier::Lost
            };
        })?;
        (self.barrier, self.just_read, self.length_read) = (Barrier::None, true, length);
        let is_short = length < self.description.min_size
            && matches!(self.state, State::Reading(_))
            && self.description.organization == Organization::Sequential;
        Ok(if is_short && self.description.linage.is_none() {
            Status::WrongLength
        } else {
            status
        })
    }

    #[inline]
    pub fn read_next(&mut self, area: &mut [u8], direction: Direction) -> Attempt {
        self.begin_read()?;
        if self.barrier == Barrier::Lost || self.barrier == Barrier::End(direction) {
            return Err(Status::NoNextRecord.into());
        }
        let size = self.description.max_size;
        let area = at_most(area, size);
        let read = match &mut self.state {
            State::Reading(reader) if direction == Direction::Forward => reader.read(area, size),
            State::Relative(relative) => relative.next(direction).and_then(|number| {
                if number > self.description.last_record_number {
                    return Err(Status::RelativeKeyTooSmall.into());
                }
                self.number = number;
                Ok((Status::Success, relative.read(number, area)?))
            }),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.read_next(direction, area),
            State::Keyboard => {
                self.system
                    .read_line()
                    .ok_or(Status::EndOfFile.into())
                    .map(|line| {
                        super::store_padded(area, line.bytes());
                        (Status::Success, line.bytes().len().min(area.len()))
                    })
            }
            State::Absent => Err(Status::EndOfFile.into()),
            _ => Err(Status::NotOpenForInput.into()),
        };
        self.end_read(read, direction)
    }

    #[cfg_attr(not(feature = "indexed"), expect(unused_variables))]
    pub fn read_key(&mut self, key: usize, area: &mut [u8]) -> Attempt {
        self.begin_read()?;
        let area = at_most(area, self.description.max_size);
        let read = match &mut self.state {
            State::Relative(relative) => relative
                .read(self.number, area)
                .map(|length| (Status::Success, length)),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.read_key(key, area),
            State::Absent => Err(Status::NotFound.into()),
            _ => Err(Status::NotOpenForInput.into()),
        };
        self.end_read(read, Direction::Forward)
    }

    #[cfg_attr(not(feature = "indexed"), expect(unused_variables))]
    pub fn start(&mut self, key: usize, start: Start, value: &[u8]) -> Attempt {
        self.begin_read()?;
        self.barrier = Barrier::Lost;
        match &mut self.state {
            State::Relative(relative) => self.number = relative.start(start, self.number)?,
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => drop(indexed.start(key, start, value)?),
            State::Absent => return Err(Status::NotFound.into()),
            _ => return Err(Status::NotOpenForInput.into()),
        }
        self.barrier = Barrier::None;
        Ok(Status::Success)
    }

    #[inline]
    pub fn write(&mut self, record: &[u8], spacing: Spacing) -> Attempt {
        self.just_read = false;
        let length = self.length_to_write.take();
        let random = self.description.random;
        if random && self.mode == Some(OpenMode::InputOutput) {
            self.require([OpenMode::InputOutput; 2], Status::NotOpenForOutput)?;
        } else {
            self.require(
                [OpenMode::Output, OpenMode::Extend],
                Status::NotOpenForOutput,
            )?;
        }
        let record = fit(&self.description, record, length, &mut self.padded)?;
        match &mut self.state {
            State::Writing(writer) => {
                writer.write(record, spacing, self.description.linage.as_ref())
            }
            State::Relative(relative) if random => relative.write(self.number, record),
            State::Relative(_) if self.number >= self.description.last_record_number => {
                Err(Status::KeyBoundary.into())
            }
            State::Relative(relative) => relative
                .write(self.number + 1, record)
                .inspect(|_| self.number += 1),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.write(record, !random),
            _ => Err(Status::NotOpenForOutput.into()),
        }
    }

    fn begin_update(&mut self) -> Attempt<()> {
        let just_read = std::mem::take(&mut self.just_read);
        self.require([OpenMode::InputOutput; 2], Status::NotOpenForUpdate)?;
        if just_read || self.description.random {
            Ok(())
        } else {
            Err(Status::NoCurrentRecord.into())
        }
    }

    pub fn rewrite(&mut self, record: &[u8]) -> Attempt {
        let length = self.length_to_write.take();
        self.begin_update()?;
        let record = fit(&self.description, record, length, &mut self.padded)?;
        match &mut self.state {
            State::Reading(reader) => reader.rewrite(record),
            State::Relative(relative) => relative.replace(self.number, record),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.rewrite(
                record,
                if self.description.motorola {
                    Some(Status::NotFound)
                } else {
                    (!self.description.random).then_some(Status::OutOfSequence)
                },
            ),
            _ => Err(Status::NotOpenForUpdate.into()),
        }
    }

    #[cfg_attr(not(feature = "indexed"), expect(unused_variables))]
    pub fn delete(&mut self, record: Option<&[u8]>) -> Attempt {
        self.begin_update()?;
        match &mut self.state {
            State::Relative(relative) => relative.replace(self.number, &[]),
            #[cfg(feature = "indexed")]
            State::Indexed(indexed) => indexed.delete(record),
            _ => Err(Status::NotOpenForUpdate.into()),
        }
    }
}

impl Drop for Connector {
    fn drop(&mut self) {
        if self.is_open()
            && let Err(problem) = self.close()
        {
            self.system.defer(self.fault(problem));
        }
    }
}

#[inline]
fn at_most(area: &mut [u8], size: usize) -> &mut [u8] {
    let size = size.min(area.len());
    &mut area[..size]
}

/// The record as it is stored: cut to its DEPENDING ON `length`, or brought to a fixed file's size.
#[inline]
fn fit<'a>(
    file: &Description,
    record: &'a [u8],
    length: Option<i64>,
    padded: &'a mut Vec<u8>,
) -> Attempt<&'a [u8]> {
    let lines = file.organization == Organization::LineSequential || file.linage.is_some();
    let size = match length {
        None if lines => return Ok(record),
        Some(length) if lines => {
            return Ok(&record[..length.clamp(0, record.len() as i64) as usize]);
        }
        _ if !file.variable => file.max_size,
        None => record.len(),
        Some(length) => usize::try_from(length).map_err(|_| Status::BadLength)?,
    };
    if size < file.min_size
        || size > file.max_size
        || (size == 0 && file.organization == Organization::Relative)
    {
        return Err(Status::BadLength.into());
    }
    match record.get(..size) {
        Some(record) => Ok(record),
        // A record name cannot stand for more than its own size.
        None if file.variable => Ok(record),
        None => {
            padded.resize(size, b' ');
            super::store_padded(padded, record);
            Ok(padded)
        }
    }
}
