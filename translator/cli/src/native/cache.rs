//! The per-user cache of compiled runtimes and programs.
//!
//! An entry is made under a scratch name and renamed into place, so it is whole or absent, and
//! readers need no lock. Each use renews its time, and only entries that have long been idle are
//! removed.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, path};

use anyhow::{Context, Result};
use tempfile::TempDir;

/// Longer than any build.
const IDLE: Duration = Duration::from_secs(60 * 60);

/// The cache's folder. Its last component is the version of its layout.
pub fn root() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|it| !it.is_empty());
    let base = || {
        let named = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        let home = || Some(env::home_dir()?.join(".cache"));
        Some(named.map(PathBuf::from).or_else(home)?.join("cobol2rs"))
    };
    let folder = variable("COBOL2RS_CACHE").map(PathBuf::from).or_else(base);
    let folder = folder.context("there is no home folder; set COBOL2RS_CACHE to a folder")?;
    let root = path::absolute(folder)?.join("v1");
    fs::create_dir_all(&root).with_context(|| unwritable(&root))?;
    Ok(root)
}

fn unwritable(folder: &Path) -> String {
    let folder = folder.display();
    format!("cannot write to the cache {folder}; set COBOL2RS_CACHE to another folder")
}

/// A name for whatever is made from `inputs`.
pub fn key(inputs: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    inputs.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Whether an entry exists. If so, it is safe from [`prune`] for an hour.
pub fn reuse(entry: &Path) -> bool {
    if let Ok(file) = File::open(entry) {
        let _ = file.set_modified(SystemTime::now());
    }
    entry.exists()
}

/// A folder in which to make an entry of `folder`.
pub fn scratch(folder: &Path) -> Result<TempDir> {
    fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempdir_in(folder))
        .with_context(|| unwritable(folder))
}

/// Removes the idle entries of `folder`, except the `keep` that were used last.
pub fn prune(folder: &Path, keep: usize) {
    let idle_for = |path: &Path| fs::metadata(path).ok()?.modified().ok()?.elapsed().ok();
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<_> = entries.map(|entry| entry.path()).collect();
    entries.sort_by_cached_key(|path| idle_for(path));
    let Ok(bin) = scratch(folder) else { return };
    for (number, path) in entries.iter().enumerate().skip(keep) {
        if idle_for(path) > Some(IDLE) {
            let _ = fs::rename(path, bin.path().join(number.to_string()));
        }
    }
}
