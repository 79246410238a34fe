//! The I/O statements, as methods of [`File`].

use super::connector::{Connector, State};
use super::description::Assignment;
use super::status::{Attempt, IoResult, Status};
use super::writer::Spacing;
use super::{Advance, By, Direction, File, Linage, OpenMode, Sharing, Start};
use crate::{Operand, Record, TextSource};

impl File {
    #[inline]
    fn run(&self, statement: impl FnOnce(&mut Connector) -> Attempt) -> IoResult {
        let mut connector = self.connector();
        statement(&mut connector).map_err(|problem| connector.error(problem))
    }

    /// OPEN.
    #[track_caller]
    pub fn open(&self, mode: OpenMode) -> IoResult {
        self.connector().opened_at = std::panic::Location::caller();
        self.run(|file| file.open(mode))
    }

    /// OPEN with a SHARING phrase, which holds for this opening only.
    #[track_caller]
    pub fn open_sharing(&self, mode: OpenMode, sharing: Sharing) -> IoResult {
        let usual = std::mem::replace(&mut self.connector().description.sharing, sharing);
        let result = self.open(mode);
        self.connector().description.sharing = usual;
        result
    }

    /// OPEN WITH NO REWIND, which on a disk is OPEN with status 07.
    #[track_caller]
    pub fn open_without_rewind(&self, mode: OpenMode) -> IoResult {
        self.open(mode).map(|status| {
            if status == Status::Success {
                Status::NotOnReel
            } else {
                status
            }
        })
    }

    /// CLOSE. It is here that a failure to write the last records is reported.
    pub fn close(&self) -> IoResult {
        self.run(Connector::close)
    }

    /// CLOSE WITH LOCK: this connector cannot open the file again.
    pub fn close_with_lock(&self) -> IoResult {
        self.run(|file| file.close().inspect(|_| file.closed_with_lock = true))
    }

    /// CLOSE WITH NO REWIND, which on a disk is CLOSE with status 07.
    pub fn close_without_rewind(&self) -> IoResult {
        self.close().map(|_| Status::NotOnReel)
    }

    /// CLOSE REEL or UNIT, which leaves a disk file open, with status 07.
    pub fn close_reel(&self) -> IoResult {
        self.unlock().map(|_| Status::NotOnReel)
    }

    /// CLOSE WITH DELETE.
    pub fn close_and_remove(&self) -> IoResult {
        self.close().and_then(|_| self.remove())
    }

    /// DELETE FILE, of a file that is closed.
    pub fn remove(&self) -> IoResult {
        self.run(Connector::remove)
    }

    /// UNLOCK. Records are never locked singly, so this only commits the file's changes.
    pub fn unlock(&self) -> IoResult {
        self.run(|file| {
            if file.is_open() {
                file.commit().map(|()| Status::Success)
            } else {
                Err(Status::NotOpen.into())
            }
        })
    }

    /// READ of the next record.
    #[inline]
    pub fn read(&self, record: &mut (impl Record + ?Sized)) -> IoResult {
        self.read_bytes(record.bytes_mut(), Direction::Forward)
    }

    /// READ PREVIOUS, of a relative or indexed file.
    #[inline]
    pub fn read_previous(&self, record: &mut (impl Record + ?Sized)) -> IoResult {
        self.read_bytes(record.bytes_mut(), Direction::Backward)
    }

    fn read_bytes(&self, area: &mut [u8], direction: Direction) -> IoResult {
        self.run(|file| file.read_next(area, direction))
    }

    /// A random READ: by the prime key that `record` holds, or in a relative file [`at`](Self::at) a number.
    #[inline]
    pub fn read_random(&self, record: &mut (impl Record + ?Sized)) -> IoResult {
        self.read_key_bytes(By::PrimeKey, record.bytes_mut())
    }

    /// A random READ by the value of `key` that `record` holds. Sequential reading then follows that key.
    #[inline]
    pub fn read_key(&self, key: By, record: &mut (impl Record + ?Sized)) -> IoResult {
        self.read_key_bytes(key, record.bytes_mut())
    }

    fn read_key_bytes(&self, key: By, area: &mut [u8]) -> IoResult {
        self.run(|file| file.read_key(key.index(), area))
    }

    /// START of an indexed file. A `value` shorter than the key is compared with the key's first bytes.
    #[inline]
    pub fn start_key(&self, key: By, start: Start, value: impl TextSource) -> IoResult {
        self.start_bytes(key, start, value.bytes())
    }

    /// START of a relative file [`at`](Self::at) a number, or of any file at its first or last record.
    pub fn start(&self, start: Start) -> IoResult {
        self.start_bytes(By::PrimeKey, start, &[])
    }

    fn start_bytes(&self, key: By, start: Start, value: &[u8]) -> IoResult {
        self.run(|file| file.start(key.index(), start, value))
    }

    /// The segments of `key` in `record`, joined: a value for [`start_key`](Self::start_key).
    pub fn key_value(&self, key: By, record: impl TextSource) -> Vec<u8> {
        let mut value = Vec::new();
        if let Some(key) = self.connector().description.keys.get(key.index()) {
            key.append_value(record.bytes(), &mut value);
        }
        value
    }

    /// WRITE.
    #[inline]
    pub fn write(&self, record: impl TextSource) -> IoResult {
        self.write_bytes(record.bytes())
    }

    /// WRITE AFTER ADVANCING.
    #[inline]
    pub fn write_after(&self, advance: Advance, record: impl TextSource) -> IoResult {
        self.write_spaced(record.bytes(), Spacing::After(advance))
    }

    /// WRITE BEFORE ADVANCING.
    #[inline]
    pub fn write_before(&self, advance: Advance, record: impl TextSource) -> IoResult {
        self.write_spaced(record.bytes(), Spacing::Before(advance))
    }

    fn write_bytes(&self, record: &[u8]) -> IoResult {
        self.run(|file| file.write(record, Spacing::None))
    }

    fn write_spaced(&self, record: &[u8], spacing: Spacing) -> IoResult {
        self.run(|file| file.write(record, spacing))
    }

    /// REWRITE.
    #[inline]
    pub fn rewrite(&self, record: impl TextSource) -> IoResult {
        self.rewrite_bytes(record.bytes())
    }

    fn rewrite_bytes(&self, record: &[u8]) -> IoResult {
        self.run(|file| file.rewrite(record))
    }

    /// DELETE of the record last read, or in a relative file of the one [`at`](Self::at) a number.
    pub fn delete(&self) -> IoResult {
        self.delete_bytes(None)
    }

    /// DELETE of the indexed record whose prime key `record` holds.
    #[inline]
    pub fn delete_key(&self, record: impl TextSource) -> IoResult {
        self.delete_bytes(Some(record.bytes()))
    }

    fn delete_bytes(&self, record: Option<&[u8]>) -> IoResult {
        self.run(|file| file.delete(record))
    }
}

/// The data items that a file's clauses name: what they give to the next statement, and what they
/// receive from the last.
impl File {
    /// ASSIGN TO a data item: the name for the next OPEN.
    pub fn assigned_to(&self, name: impl TextSource) -> &Self {
        self.connector().description.assignment = Assignment::Name(name.bytes().to_vec());
        self
    }

    /// RELATIVE KEY: the record number for the next statement in random access, or for START.
    #[inline]
    pub fn at(&self, number: impl Operand) -> &Self {
        self.connector().number = number.to_i64().max(0).unsigned_abs();
        self
    }

    /// RECORD VARYING DEPENDING ON: how much of the record the next WRITE or REWRITE stores.
    #[inline]
    pub fn with_length(&self, length: impl Operand) -> &Self {
        self.connector().length_to_write = Some(length.to_i64());
        self
    }

    /// LINAGE with data items: the shape of the next page that begins.
    pub fn with_linage(&self, page: Linage) -> &Self {
        self.connector().description.linage = Some(page);
        self
    }

    /// The number of the relative record last read, or last written in sequence.
    pub fn record_number(&self) -> i64 {
        self.connector().number as i64
    }

    /// The length of the record last read.
    pub fn record_length(&self) -> i64 {
        self.connector().length_read as i64
    }

    /// LINAGE-COUNTER: the current line of the page's body.
    pub fn linage_counter(&self) -> i64 {
        match &self.connector().state {
            State::Writing(writer) => writer.page.as_ref().map_or(0, |page| page.counter),
            _ => 0,
        }
    }

    /// END-OF-PAGE: whether the last WRITE reached the footing or overflowed the page.
    pub fn is_at_end_of_page(&self) -> bool {
        matches!(&self.connector().state, State::Writing(writer) if writer.page.as_ref().is_some_and(|page| page.ended))
    }

    /// The mode that the file is open in, or that OPEN has just failed to open it in.
    pub fn mode(&self) -> Option<OpenMode> {
        self.connector().mode
    }

    /// The size of the longest record, and whether records may be shorter.
    pub(crate) fn record_shape(&self) -> (usize, bool) {
        let file = &self.connector().description;
        (file.max_size, file.variable)
    }

    /// Writes the next record of a file that a SORT is GIVING, whatever its access mode.
    pub(crate) fn write_in_sequence(&self, record: &[u8]) -> IoResult {
        self.run(|file| {
            if file.description.random {
                file.number += 1;
            }
            file.write(record, Spacing::None)
        })
    }
}
