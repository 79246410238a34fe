//! Relative files: numbered slots, each an eight-byte length (0 when empty) and room for a record.

use std::fs;

use super::status::{Attempt, Problem, Status};
use super::window::Window;
use super::{Direction, Start};

const HEADER: usize = size_of::<u64>();

pub(crate) struct Relative {
    window: Window,
    record_size: usize,
    /// The number of slots in the file.
    slots: u64,
    /// The slot last read, or the one that START found.
    position: u64,
    /// The next READ, in either direction, begins at `position` itself.
    started: bool,
}

impl Relative {
    pub fn new(file: fs::File, record_size: usize) -> Attempt<Self> {
        let window = Window::new(file);
        // A last slot that was cut short still counts.
        let slots = window
            .file_length()?
            .div_ceil((HEADER + record_size) as u64);
        Ok(Self {
            window,
            record_size,
            slots,
            position: 0,
            started: false,
        })
    }

    fn offset(&self, number: u64) -> Option<u64> {
        number
            .checked_sub(1)?
            .checked_mul((HEADER + self.record_size) as u64)
            .filter(|&offset| offset < 1 << 62)
    }

    /// The record in a slot, if there is one.
    fn record(&mut self, number: u64) -> Attempt<Option<&[u8]>> {
        let Some(offset) = self.offset(number).filter(|_| number <= self.slots) else {
            return Ok(None);
        };
        self.window.seek(offset)?;
        let slot = self.window.peek(HEADER + self.record_size)?;
        let Some((&header, rest)) = slot.split_first_chunk() else {
            return Ok(None);
        };
        match u64::from_le_bytes(header) {
            0 => Ok(None),
            length if length <= self.record_size as u64 => Ok(rest.get(..length as usize)),
            _ => Err(Problem::because(
                Status::PermanentError,
                format!("record {number} is longer than the file's description allows"),
            )),
        }
    }

    /// The first record at or beyond `from`.
    fn find(&mut self, from: u64, direction: Direction) -> Attempt<Option<u64>> {
        let mut number = match direction {
            Direction::Forward => from.max(1),
            Direction::Backward => from.min(self.slots),
        };
        while (1..=self.slots).contains(&number) {
            if self.record(number)?.is_some() {
                return Ok(Some(number));
            }
            number = step(number, direction);
        }
        Ok(None)
    }

    /// The number of the last record, or 0.
    pub fn last(&mut self) -> Attempt<u64> {
        Ok(self.find(u64::MAX, Direction::Backward)?.unwrap_or(0))
    }

    /// The number of the record that a sequential READ gets.
    pub fn next(&mut self, direction: Direction) -> Attempt<u64> {
        let from = if std::mem::take(&mut self.started) {
            self.position
        } else {
            step(self.position, direction)
        };
        self.find(from, direction)?.ok_or_else(|| {
            self.position = if direction == Direction::Forward {
                self.slots + 1
            } else {
                0
            };
            Status::EndOfFile.into()
        })
    }

    /// Reads a record into `area` and gives its length.
    pub fn read(&mut self, number: u64, area: &mut [u8]) -> Attempt<usize> {
        let record = self.record(number)?.ok_or(Status::NotFound)?;
        let length = record.len().min(area.len());
        area[..length].copy_from_slice(&record[..length]);
        (self.position, self.started) = (number, false);
        Ok(length)
    }

    pub fn start(&mut self, start: Start, number: u64) -> Attempt<u64> {
        let found = match start {
            Start::Equal => self.record(number)?.map(|_| number),
            Start::NotLess => self.find(number, Direction::Forward)?,
            Start::Greater => self.find(number.saturating_add(1), Direction::Forward)?,
            Start::NotGreater => self.find(number, Direction::Backward)?,
            Start::Less => self.find(number.saturating_sub(1), Direction::Backward)?,
            Start::First => self.find(1, Direction::Forward)?,
            Start::Last => self.find(u64::MAX, Direction::Backward)?,
        };
        (self.position, self.started) = (found.ok_or(Status::NotFound)?, true);
        Ok(self.position)
    }

    pub fn write(&mut self, number: u64, record: &[u8]) -> Attempt {
        if self.record(number)?.is_some() {
            return Err(Status::DuplicateKey.into());
        }
        self.put(number, record).map_err(Problem::of_keyed_write)
    }

    /// Replaces a record; an empty one deletes it.
    pub fn replace(&mut self, number: u64, record: &[u8]) -> Attempt {
        self.record(number)?.ok_or(Status::NotFound)?;
        self.put(number, record)
    }

    fn put(&mut self, number: u64, record: &[u8]) -> Attempt {
        self.window
            .seek(self.offset(number).ok_or(Status::KeyBoundary)?)?;
        let (header, rest) = self
            .window
            .overwrite(HEADER + self.record_size)?
            .split_at_mut(HEADER);
        header.copy_from_slice(&(record.len() as u64).to_le_bytes());
        super::store_padded(rest, record);
        self.slots = self.slots.max(number);
        Ok(Status::Success)
    }

    pub fn flush(&mut self) -> Attempt<()> {
        Ok(self.window.flush()?)
    }
}

fn step(number: u64, direction: Direction) -> u64 {
    match direction {
        Direction::Forward => number + 1,
        Direction::Backward => number.saturating_sub(1),
    }
}
