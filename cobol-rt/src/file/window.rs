//! A buffered view of part of a file, for reading in sequence and for overwriting in place.

use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

/// After a seek little is read, and twice as much each time that reading goes on in sequence.
const SMALLEST_READ: usize = 512;
const LARGEST_READ: usize = 128 * 1024;

pub(crate) struct Window {
    file: fs::File,
    /// Where the operating system's cursor is, if that is known. A pipe is never asked to seek.
    cursor: Option<u64>,
    buffer: Vec<u8>,
    /// The offset in the file of `buffer[0]`.
    start: u64,
    filled: usize,
    position: usize,
    dirty: Option<Range<usize>>,
    read_size: usize,
}

impl Window {
    pub fn new(file: fs::File) -> Self {
        Self {
            file,
            cursor: Some(0),
            buffer: Vec::new(),
            start: 0,
            filled: 0,
            position: 0,
            dirty: None,
            read_size: SMALLEST_READ,
        }
    }

    pub fn offset(&self) -> u64 {
        self.start + self.position as u64
    }

    /// The bytes from the position on: at least `wanted`, unless the file ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.filled - self.position < wanted {
            self.refill(wanted)?;
        }
        Ok(&self.buffer[self.position..self.filled])
    }

    /// Passes over bytes that [`peek`](Self::peek) has shown.
    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.position += count;
    }

    /// Passes over `count` bytes, or as many as there are, and says how many.
    pub fn skip(&mut self, count: usize) -> io::Result<usize> {
        let mut skipped = 0;
        while skipped < count {
            let step = self.peek(1)?.len().min(count - skipped);
            if step == 0 {
                break;
            }
            self.consume(step);
            skipped += step;
        }
        Ok(skipped)
    }

    pub fn seek(&mut self, offset: u64) -> io::Result<()> {
        match offset
            .checked_sub(self.start)
            .filter(|&distance| distance <= self.filled as u64)
        {
            Some(distance) => self.position = distance as usize,
            None => {
                self.flush()?;
                (self.start, self.filled, self.position, self.read_size) =
                    (offset, 0, 0, SMALLEST_READ);
            }
        }
        Ok(())
    }

    /// The `count` bytes at the position, all of which the caller replaces. The file may grow.
    pub fn overwrite(&mut self, count: usize) -> io::Result<&mut [u8]> {
        if self.position + count > self.filled.max(LARGEST_READ) {
            self.discard_passed()?;
        }
        let range = self.position..self.position + count;
        if self.buffer.len() < range.end {
            self.buffer.resize(range.end, 0);
        }
        self.filled = self.filled.max(range.end);
        self.position = range.end;
        self.dirty = Some(match self.dirty.take() {
            Some(dirty) => dirty.start.min(range.start)..dirty.end.max(range.end),
            None => range.clone(),
        });
        Ok(&mut self.buffer[range])
    }

    /// Hands the changes to the operating system. After a failure they are still held.
    pub fn flush(&mut self) -> io::Result<()> {
        if let Some(dirty) = self.dirty.clone() {
            self.move_cursor(self.start + dirty.start as u64)?;
            self.cursor = None;
            self.file.write_all(&self.buffer[dirty.clone()])?;
            self.cursor = Some(self.start + dirty.end as u64);
            self.dirty = None;
        }
        Ok(())
    }

    /// The file's length, with what is yet to be written.
    pub fn file_length(&self) -> io::Result<u64> {
        let pending = self
            .dirty
            .as_ref()
            .map_or(0, |dirty| self.start + dirty.end as u64);
        Ok(self.file.metadata()?.len().max(pending))
    }

    fn discard_passed(&mut self) -> io::Result<()> {
        self.flush()?;
        self.buffer.copy_within(self.position..self.filled, 0);
        self.start += self.position as u64;
        self.filled -= self.position;
        self.position = 0;
        Ok(())
    }

    #[cold]
    fn refill(&mut self, wanted: usize) -> io::Result<()> {
        self.discard_passed()?;
        let end = wanted.max(self.read_size);
        self.read_size = LARGEST_READ.min(self.read_size * 2);
        if self.buffer.len() < end {
            self.buffer.resize(end, 0);
        }
        while self.filled < wanted {
            self.move_cursor(self.start + self.filled as u64)?;
            match self.file.read(&mut self.buffer[self.filled..end]) {
                Ok(0) => break,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
            self.cursor = Some(self.start + self.filled as u64);
        }
        Ok(())
    }

    fn move_cursor(&mut self, offset: u64) -> io::Result<()> {
        if self.cursor != Some(offset) {
            self.cursor = Some(self.file.seek(SeekFrom::Start(offset))?);
        }
        Ok(())
    }
}
