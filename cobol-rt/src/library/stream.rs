//! Byte-stream files: reading and writing at any offset, through a four-byte handle.
//!
//! Modes, offsets and counts are `COMP-X` items.

use std::cell::RefCell;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use super::paths::{NOT_FOUND, file_path};
use crate::{Record, System, TextSource};

const AT_END: i64 = 10;
const WRITE_FAILED: i64 = 30;
const BAD_CALL: i64 = -1;

/// A handle is a place here, counted from 1.
fn files(system: &System) -> Rc<RefCell<Vec<Option<File>>>> {
    system.external("CBL_OPEN_FILE handles", Rc::default)
}

fn number(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |value, &byte| value << 8 | u64::from(byte))
}

fn store(value: u64, out: &mut [u8]) {
    out.fill(0);
    out.iter_mut()
        .rev()
        .zip(value.to_le_bytes())
        .for_each(|(place, byte)| *place = byte);
}

fn with_slot(
    system: &System,
    handle: &[u8],
    work: impl FnOnce(&mut Option<File>) -> Option<i64>,
) -> i64 {
    let place = (number(&handle[..handle.len().min(4)]) as usize).wrapping_sub(1);
    files(system)
        .borrow_mut()
        .get_mut(place)
        .and_then(work)
        .unwrap_or(BAD_CALL)
}

fn open(system: &System, name: &[u8], access: &[u8], handle: &mut [u8], create: bool) -> i64 {
    // A literal arrives as its digit.
    let access = access.last().map_or(0, |access| access & 0x0F);
    let (Some(handle), 1..=3) = (handle.get_mut(..4), access) else {
        return BAD_CALL;
    };
    let anew = create || access == 2;
    let mut options = OpenOptions::new();
    options
        .read(access != 2)
        .write(anew || access == 3)
        .create(anew)
        .truncate(anew);
    let Ok(file) = options.open(file_path(system, name)) else {
        handle.fill(0xFF);
        return NOT_FOUND;
    };
    let files = files(system);
    let mut files = files.borrow_mut();
    let place = files.iter().position(Option::is_none).unwrap_or_else(|| {
        files.push(None);
        files.len() - 1
    });
    files[place] = Some(file);
    store(place as u64 + 1, handle);
    0
}

/// `CBL_OPEN_FILE`: `access` is 1 to read, 2 to write afresh and 3 for both.
pub fn open_file(
    system: &System,
    name: impl TextSource,
    access: impl TextSource,
    handle: &mut (impl Record + ?Sized),
) -> i64 {
    open(
        system,
        name.bytes(),
        access.bytes(),
        handle.bytes_mut(),
        false,
    )
}

/// `CBL_CREATE_FILE`: [`open_file`] of a new, empty file.
pub fn create_file(
    system: &System,
    name: impl TextSource,
    access: impl TextSource,
    handle: &mut (impl Record + ?Sized),
) -> i64 {
    open(
        system,
        name.bytes(),
        access.bytes(),
        handle.bytes_mut(),
        true,
    )
}

/// `CBL_READ_FILE`. With 128 among the `flags`, `offset` receives the file's size.
pub fn read_file(
    system: &System,
    handle: impl TextSource,
    offset: &mut (impl Record + ?Sized),
    count: impl TextSource,
    flags: impl TextSource,
    buffer: &mut (impl Record + ?Sized),
) -> i64 {
    let (offset, buffer) = (offset.bytes_mut(), buffer.bytes_mut());
    with_slot(system, handle.bytes(), |file| {
        let file = file.as_mut()?;
        let mut buffer = buffer.get_mut(..number(count.bytes()) as usize)?;
        let wanted = buffer.len() as u64;
        file.seek(SeekFrom::Start(number(offset))).ok()?;
        let read = io::copy(&mut Read::take(&mut *file, wanted), &mut buffer).ok()?;
        if number(flags.bytes()) & 0x80 != 0 {
            store(file.metadata().ok()?.len(), offset);
        }
        Some(if read == 0 && wanted > 0 { AT_END } else { 0 })
    })
}

/// `CBL_WRITE_FILE`.
pub fn write_file(
    system: &System,
    handle: impl TextSource,
    offset: impl TextSource,
    count: impl TextSource,
    buffer: impl TextSource,
) -> i64 {
    with_slot(system, handle.bytes(), |file| {
        let file = file.as_mut()?;
        let bytes = buffer.bytes().get(..number(count.bytes()) as usize)?;
        file.seek(SeekFrom::Start(number(offset.bytes()))).ok()?;
        Some(file.write_all(bytes).map_or(WRITE_FAILED, |()| 0))
    })
}

/// `CBL_FLUSH_FILE`: makes what was written durable.
pub fn flush_file(system: &System, handle: impl TextSource) -> i64 {
    with_slot(system, handle.bytes(), |file| {
        Some(file.as_ref()?.sync_data().map_or(WRITE_FAILED, |()| 0))
    })
}

/// `CBL_CLOSE_FILE`.
pub fn close_file(system: &System, handle: impl TextSource) -> i64 {
    with_slot(system, handle.bytes(), |file| file.take().map(|_| 0))
}
