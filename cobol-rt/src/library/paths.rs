//! Routines on whole files and folders. File names are mapped as those of ASSIGN clauses are.

use std::path::PathBuf;
use std::{env, fs, io};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::file::name;
use crate::{Operand, Record, System, TextSource};

const FAILED: i64 = 128;
pub(super) const NOT_FOUND: i64 = 35;

/// A name may be quoted, and may end at a NUL.
fn unquoted(name: &[u8]) -> Vec<u8> {
    let name = name.split(|&byte| byte == 0).next().unwrap_or_default();
    name.trim_ascii_end()
        .iter()
        .copied()
        .filter(|&byte| byte != b'"')
        .collect()
}

pub(super) fn file_path(system: &System, name: &[u8]) -> PathBuf {
    name::resolve(&unquoted(name), system).unwrap_or_default()
}

fn folder_path(name: &[u8]) -> PathBuf {
    name::to_path(unquoted(name))
}

fn status<T>(result: io::Result<T>) -> i64 {
    result.map_or(FAILED, |_| 0)
}

/// `CBL_DELETE_FILE` and `C$DELETE`.
pub fn delete_file(system: &System, name: impl TextSource) -> i64 {
    status(fs::remove_file(file_path(system, name.bytes())))
}

/// `CBL_RENAME_FILE`.
pub fn rename_file(system: &System, from: impl TextSource, to: impl TextSource) -> i64 {
    status(fs::rename(
        file_path(system, from.bytes()),
        file_path(system, to.bytes()),
    ))
}

/// `CBL_COPY_FILE`. A file is never copied onto itself.
pub fn copy_file(system: &System, from: impl TextSource, to: impl TextSource) -> i64 {
    let (from, to) = (
        file_path(system, from.bytes()),
        file_path(system, to.bytes()),
    );
    let is_same = from.canonicalize().ok() == to.canonicalize().ok();
    if is_same || fs::copy(from, to).is_err() {
        -1
    } else {
        0
    }
}

/// `C$COPY`: [`copy_file`], with another code for failure.
pub fn copy(system: &System, from: impl TextSource, to: impl TextSource) -> i64 {
    if copy_file(system, from, to) == 0 {
        0
    } else {
        FAILED
    }
}

/// `CBL_CREATE_DIR` and `C$MAKEDIR`.
pub fn create_dir(name: impl TextSource) -> i64 {
    status(fs::create_dir(folder_path(name.bytes())))
}

/// `CBL_DELETE_DIR`: removes a folder that is empty.
pub fn delete_dir(name: impl TextSource) -> i64 {
    status(fs::remove_dir(folder_path(name.bytes())))
}

/// `CBL_CHANGE_DIR` and `C$CHDIR`, for the whole process.
pub fn change_dir(name: impl TextSource) -> i64 {
    status(env::set_current_dir(folder_path(name.bytes())))
}

/// `CBL_GET_CURRENT_DIR`: the path, in quotes if it has a space, in the first `length` bytes.
pub fn current_dir(
    flags: impl Operand,
    length: impl Operand,
    out: &mut (impl Record + ?Sized),
) -> i64 {
    if flags.to_i64() != 0 {
        return FAILED + 1;
    }
    let out = out.bytes_mut();
    let length = length.to_i64().clamp(0, out.len() as i64) as usize;
    let mut path = env::current_dir()
        .unwrap_or_default()
        .into_os_string()
        .into_encoded_bytes();
    if path.contains(&b' ') {
        path = [b"\"", &path[..], b"\""].concat();
    }
    let fits = (1..=length).contains(&path.len());
    out[..length].set_text(if fits { &path[..] } else { b"" });
    if fits { 0 } else { FAILED }
}

/// Stores the file's size in eight bytes, then what `stamp` makes of when it last changed.
fn describe(path: PathBuf, out: &mut [u8], stamp: fn(&ZonedDateTime) -> [u8; 8]) -> i64 {
    let Ok(metadata) = fs::metadata(path) else {
        return NOT_FOUND;
    };
    let Some(out) = out.get_mut(..16) else {
        return FAILED;
    };
    let changed = metadata
        .modified()
        .ok()
        .and_then(|time| Timestamp::try_from(time).ok());
    let changed = ZonedDateTime::new(changed.unwrap_or_default(), TimeZone::system());
    out.copy_from_slice([metadata.len().to_be_bytes(), stamp(&changed)].as_flattened());
    0
}

/// `CBL_CHECK_FILE_EXIST`: the size, day, month, year, hour, minute and second, all `COMP-X`.
pub fn check_file_exist(
    system: &System,
    name: impl TextSource,
    details: &mut (impl Record + ?Sized),
) -> i64 {
    describe(file_path(system, name.bytes()), details.bytes_mut(), |at| {
        let [high, low] = at.year().to_be_bytes();
        let [day, month, hour, minute, second] =
            [at.day(), at.month(), at.hour(), at.minute(), at.second()].map(|part| part as u8);
        [day, month, high, low, hour, minute, second, 0]
    })
}

/// `C$FILEINFO`: the size, YYYYMMDD and HHMMSS00, all `COMP-X`.
pub fn file_info(
    system: &System,
    name: impl TextSource,
    details: &mut (impl Record + ?Sized),
) -> i64 {
    describe(file_path(system, name.bytes()), details.bytes_mut(), |at| {
        let date = at.year() as u64 * 10_000 + at.month() as u64 * 100 + at.day() as u64;
        let time = at.hour() as u64 * 10_000 + at.minute() as u64 * 100 + at.second() as u64;
        ((date << 32) | (time * 100)).to_be_bytes()
    })
}
