//! Appends records to sequential and line sequential files, with their vertical spacing.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use super::linage::Page;
use super::reader::Framing;
use super::status::{Attempt, Status};
use super::{Advance, Linage};
use crate::System;

const BUFFER_SIZE: usize = 128 * 1024;

/// An ADVANCING phrase.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Spacing {
    None,
    Before(Advance),
    After(Advance),
}

pub(crate) enum Sink {
    File(fs::File),
    Printer(Rc<fs::File>),
    Console(System),
}

pub(crate) struct Writer {
    sink: Sink,
    buffer: Vec<u8>,
    /// The buffer is emptied before a record is added to this much.
    limit: usize,
    /// The limit once a record has gone out.
    later_limit: usize,
    framing: Framing,
    /// `COB_LS_FIXED`: lines keep their trailing spaces.
    full_lines: bool,
    /// The last record was written AFTER advancing, so CLOSE must end its line.
    line_open: bool,
    pub page: Option<Page>,
}

impl Writer {
    pub fn new(sink: Sink, framing: Framing, full_lines: bool, page: Option<Page>) -> Self {
        let (limit, later_limit) = match &sink {
            Sink::File(file) if file.metadata().is_ok_and(|file| file.is_file()) => {
                (BUFFER_SIZE, BUFFER_SIZE)
            }
            // A device may refuse even the first record.
            Sink::File(file) if !file.is_terminal() => (0, BUFFER_SIZE),
            _ => (0, 0),
        };
        Self {
            sink,
            buffer: Vec::new(),
            limit,
            later_limit,
            framing,
            full_lines,
            line_open: false,
            page,
        }
    }

    /// Adds one record. If room cannot be made for it, nothing is added and nothing is dropped.
    #[inline]
    pub fn write(
        &mut self,
        record: &[u8],
        spacing: Spacing,
        next_page: Option<&Linage>,
    ) -> Attempt {
        if self.buffer.len() > self.limit {
            self.flush()?;
        }
        let record = match self.framing {
            Framing::Lines if !self.full_lines => without_trailing_spaces(record),
            _ => record,
        };
        match (self.framing, spacing, next_page) {
            (Framing::Fixed, Spacing::None, None) => self.buffer.extend_from_slice(record),
            (Framing::Lines, Spacing::None, None) => {
                self.buffer.extend_from_slice(record);
                self.buffer.push(b'\n');
                self.line_open = false;
            }
            (_, _, Some(&next_page)) => self.write_on_page(record, spacing, next_page)?,
            (_, _, None) => self.write_spaced(record, spacing)?,
        }
        if self.limit == 0 {
            self.flush()?;
            self.limit = self.later_limit;
        }
        Ok(Status::Success)
    }

    fn write_spaced(&mut self, record: &[u8], spacing: Spacing) -> Attempt<()> {
        let prefix = match self.framing {
            Framing::Prefixed(prefix) => {
                &prefix.encode(record.len()).ok_or(Status::BadLength)?[..prefix.size()]
            }
            _ => &[][..],
        };
        if let Spacing::After(advance) = spacing {
            self.advance(advance)?;
            self.line_open = true;
        }
        self.buffer.extend_from_slice(prefix);
        self.buffer.extend_from_slice(record);
        if let Spacing::Before(advance) = spacing {
            self.advance(advance)?;
            self.line_open = false;
        }
        Ok(())
    }

    fn write_on_page(&mut self, record: &[u8], spacing: Spacing, next_page: Linage) -> Attempt<()> {
        let Some(page) = &mut self.page else {
            return self.write_spaced(record, spacing);
        };
        let (before, after) = match spacing {
            Spacing::After(advance) => (page.begin() + page.advance(advance, next_page)?, 0),
            Spacing::Before(advance) => (page.begin(), page.advance(advance, next_page)?),
            Spacing::None => (page.begin(), page.advance(Advance::Lines(1), next_page)?),
        };
        self.feed_lines(before)?;
        self.buffer.extend_from_slice(record);
        self.feed_lines(after + 1)
    }

    fn advance(&mut self, advance: Advance) -> Attempt<()> {
        match advance {
            Advance::Page => self.buffer.push(b'\x0c'),
            Advance::Lines(..=0) => self.buffer.push(b'\r'),
            Advance::Lines(lines) => self.feed_lines(lines)?,
        }
        Ok(())
    }

    fn feed_lines(&mut self, count: i64) -> Attempt<()> {
        for _ in 0..count {
            self.buffer.push(b'\n');
            if self.buffer.len() > 8 * BUFFER_SIZE {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Hands the buffer to the operating system. After a failure the rest of it is still held.
    pub fn flush(&mut self) -> Attempt<()> {
        while !self.buffer.is_empty() {
            let written = match &mut self.sink {
                Sink::File(file) => file.write(&self.buffer),
                Sink::Printer(file) => (&**file).write(&self.buffer),
                Sink::Console(system) => {
                    let text = std::mem::take(&mut self.buffer);
                    system.display_no_advancing(&text[..]);
                    break;
                }
            };
            match written {
                Ok(0) => return Err(io::Error::from(io::ErrorKind::StorageFull).into()),
                Ok(count) => drop(self.buffer.drain(..count)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    /// Ends the last line, if need be, and flushes.
    pub fn finish(&mut self) -> Attempt<()> {
        if std::mem::take(&mut self.line_open) {
            self.buffer.push(b'\n');
        }
        self.flush()
    }
}

#[inline]
pub(crate) fn without_trailing_spaces(mut text: &[u8]) -> &[u8] {
    while let Some((rest, &word)) = text.split_last_chunk::<8>() {
        let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; 8]);
        if differences != 0 {
            return &text[..text.len() - differences.leading_zeros() as usize / 8];
        }
        text = rest;
    }
    while let [rest @ .., b' '] = text {
        text = rest;
    }
    text
}
