//! Writes results so that nothing is half written and no edit is lost.
//!
//! A folder's `.cobol2rs` file lists what was written there: `cobol2rs-output 1`, then a line
//! with the checksum and path of each file. A file that differs from its line has been edited.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, bail};
use tempfile::{NamedTempFile, TempPath};

use super::Files;

const LEDGER: &str = ".cobol2rs";
const HEADING: &str = "cobol2rs-output 1";

/// What to do about files that the user has edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edits {
    /// Write nothing at all.
    Refuse,
    /// Write the other files.
    Keep,
    Overwrite,
}

/// A file being written, which takes its place only when it is complete.
pub struct Replacement {
    pub file: NamedTempFile,
    path: PathBuf,
}

impl Replacement {
    pub fn of(path: &Path) -> Result<Self> {
        // Write through a symbolic link.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let create = || {
            let old = fs::metadata(&path).ok();
            if old.as_ref().is_some_and(|old| !old.is_file()) {
                return Err(io::Error::other("it is not a regular file"));
            }
            let folder = Path::new(".").join(path.parent().unwrap_or(Path::new("")));
            fs::create_dir_all(&folder)?;
            let mut builder = tempfile::Builder::new();
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let file = builder.prefix(".cobol2rs-").tempfile_in(folder)?;
            if let Some(old) = old {
                file.as_file().set_permissions(old.permissions())?;
            }
            Ok(file)
        };
        let file = create().with_context(|| cannot_write(&path))?;
        Ok(Self { file, path })
    }

    pub fn finish(self) -> Result<()> {
        place(self.file.into_temp_path(), &self.path)
    }

    fn holding(path: &Path, bytes: &[u8]) -> Result<Self> {
        let mut new = Self::of(path)?;
        let written = new.file.as_file_mut().write_all(bytes);
        written.with_context(|| cannot_write(path))?;
        Ok(new)
    }
}

fn place(temporary: TempPath, path: &Path) -> Result<()> {
    let placed = temporary.persist(path).map_err(|failure| failure.error);
    placed.with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Replaces one file.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    Replacement::holding(path, bytes)?.finish()
}

/// FNV-1a of every byte but carriage returns, which version control may add.
fn checksum(bytes: &[u8]) -> String {
    let (mut sum, mut start) = (0xCBF2_9CE4_8422_2325_u64, 0);
    for end in memchr::memchr_iter(b'\r', bytes).chain([bytes.len()]) {
        for &byte in &bytes[std::mem::replace(&mut start, end + 1)..end] {
            sum = (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        }
    }
    format!("{sum:016x}")
}

fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other
            .map(Some)
            .with_context(|| format!("cannot read {}", path.display())),
    }
}

/// The checksum of each file when it was last written.
fn read_ledger(folder: &Path) -> Result<BTreeMap<String, String>> {
    let path = folder.join(LEDGER);
    let Some(bytes) = read_if_present(&path)? else {
        return Ok(BTreeMap::new());
    };
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.lines();
    if lines.next() != Some(HEADING) {
        bail!(
            "{} is damaged or from a later cobol2rs; delete it or choose another folder",
            path.display()
        );
    }
    let inside = |path: &str| {
        let mut components = Path::new(path).components();
        components.all(|it| matches!(it, Component::Normal(_)))
    };
    let rows = lines.filter_map(|line| line.split_once(' '));
    let rows = rows.filter(|(_, path)| inside(path));
    Ok(rows.map(|(sum, path)| (path.into(), sum.into())).collect())
}

/// Makes `folder` hold `files`, and removes what an earlier call left there and nobody edited.
/// Returns the edited files that were kept.
pub fn write_folder(folder: &Path, files: &Files, edits: Edits) -> Result<Vec<PathBuf>> {
    let old = read_ledger(folder)?;
    let (mut changed, mut edited) = (Vec::new(), Vec::new());
    let mut ledger = format!("{HEADING}\n");
    for (name, text) in files {
        let (path, sum) = (folder.join(name), checksum(text.as_bytes()));
        ledger += &format!("{sum} {name}\n");
        match read_if_present(&path)?.map(|bytes| checksum(&bytes)) {
            Some(found) if found == sum => {}
            Some(found) if old.get(name) != Some(&found) && edits != Edits::Overwrite => {
                // Cargo keeps its lock file up to date by itself.
                if name != "Cargo.lock" {
                    edited.push(path);
                }
            }
            _ => changed.push((path, text)),
        }
    }
    if edits == Edits::Refuse && !edited.is_empty() {
        let list = edited.iter().map(|path| format!("\n  {}", path.display()));
        bail!(
            "nothing was written, as these files were edited or not written by cobol2rs:{}\n\
             help: --keep-edits updates the other files; --force overwrites these too",
            list.collect::<String>()
        );
    }

    // Nothing takes its place until everything is on the disk.
    changed.push((folder.join(LEDGER), &ledger));
    let mut staged = Vec::new();
    for (path, text) in changed {
        let Replacement { file, path } = Replacement::holding(&path, text.as_bytes())?;
        staged.push((file.into_temp_path(), path));
    }
    for (temporary, path) in staged {
        place(temporary, &path)?;
    }
    for (name, sum) in old.iter().filter(|(name, _)| !files.contains_key(*name)) {
        let path = folder.join(name);
        match read_if_present(&path)? {
            Some(bytes) if checksum(&bytes) == *sum => {
                fs::remove_file(&path).with_context(|| cannot_write(&path))?;
                // Only an empty folder can be removed this way.
                let _ = path.parent().map(fs::remove_dir);
            }
            Some(_) => edited.push(path),
            None => {}
        }
    }
    Ok(edited)
}
