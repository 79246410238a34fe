//! Reads, and rewrites in place, the records of sequential and line sequential files.

use std::fs;
use std::ops::Range;

use super::LengthPrefix;
use super::status::{Attempt, Problem, Status};
use super::window::Window;

/// How one record of a sequential file is told from the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Framing {
    Fixed,
    Prefixed(LengthPrefix),
    Lines,
}

pub(crate) struct Reader {
    window: Window,
    framing: Framing,
    /// Where the record last read lies in the file.
    current: Range<u64>,
}

impl Reader {
    pub fn new(file: fs::File, framing: Framing) -> Self {
        Self {
            window: Window::new(file),
            framing,
            current: 0..0,
        }
    }

    /// Reads the next record into `area` and gives its length. Fixed records have `size` bytes.
    #[inline]
    pub fn read(&mut self, area: &mut [u8], size: usize) -> Attempt<(Status, usize)> {
        match self.framing {
            Framing::Fixed if self.window.peek(size)?.is_empty() => Err(Status::EndOfFile.into()),
            Framing::Fixed => self.take(area, size),
            Framing::Prefixed(prefix) => {
                let bytes = self.window.peek(prefix.size())?;
                if bytes.is_empty() {
                    return Err(Status::EndOfFile.into());
                }
                let Some(length) = bytes
                    .get(..prefix.size())
                    .and_then(|bytes| prefix.decode(bytes))
                else {
                    let cause = format!("no valid record length at byte {}", self.window.offset());
                    return Err(Problem::because(Status::PermanentError, cause));
                };
                self.window.consume(prefix.size());
                self.take(area, length)
            }
            Framing::Lines => self.read_line(area).map(|length| (Status::Success, length)),
        }
    }

    #[inline]
    fn take(&mut self, area: &mut [u8], length: usize) -> Attempt<(Status, usize)> {
        let start = self.window.offset();
        let wanted = length.min(area.len());
        let bytes = self.window.peek(wanted)?;
        let count = wanted.min(bytes.len());
        area[..count].copy_from_slice(&bytes[..count]);
        self.window.consume(count);
        if count < length {
            self.window.skip(length - count)?;
        }
        self.current = start..self.window.offset();
        Ok((
            if count == length {
                Status::Success
            } else {
                Status::WrongLength
            },
            count,
        ))
    }

    fn read_line(&mut self, area: &mut [u8]) -> Attempt<usize> {
        let start = self.window.offset();
        let (mut length, mut end) = (0, start);
        loop {
            let offset = self.window.offset();
            let bytes = self.window.peek(1)?;
            if bytes.is_empty() {
                if end == start {
                    return Err(Status::EndOfFile.into());
                }
                break;
            }
            let stop = memchr::memchr2(b'\n', b'\r', bytes);
            let text = &bytes[..stop.unwrap_or(bytes.len())];
            let count = text.len().min(area.len() - length);
            area[length..length + count].copy_from_slice(&text[..count]);
            length += count;
            if !text.is_empty() {
                end = offset + text.len() as u64;
            }
            let ended = stop.is_some_and(|stop| bytes[stop] == b'\n');
            let passed = text.len() + usize::from(stop.is_some());
            self.window.consume(passed);
            if ended {
                break;
            }
        }
        area[length..].fill(b' ');
        self.current = start..end;
        Ok(length)
    }

    /// Replaces the record last read, by one of the same length. A line may also get shorter.
    pub fn rewrite(&mut self, record: &[u8]) -> Attempt {
        let room = (self.current.end - self.current.start) as usize;
        let (record, fits) = match self.framing {
            Framing::Lines => {
                let text = super::writer::without_trailing_spaces(record);
                (text, text.len() <= room)
            }
            _ => (record, record.len() == room),
        };
        if !fits {
            return Err(Status::BadLength.into());
        }
        let next = self.window.offset();
        self.window.seek(self.current.start)?;
        let replaced = self
            .window
            .overwrite(room)
            .map(|place| super::store_padded(place, record));
        self.window.seek(next)?;
        replaced?;
        Ok(Status::Success)
    }

    pub fn flush(&mut self) -> Attempt<()> {
        Ok(self.window.flush()?)
    }
}
