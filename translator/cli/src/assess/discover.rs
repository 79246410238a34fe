//! Finds the programs and the copybook folders of a code base.

use std::collections::HashSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::copybooks::{COPYBOOK_EXTENSIONS, PROGRAM_EXTENSIONS};
use crate::data::Encoding;

#[derive(Default)]
pub struct CodeBase {
    pub sources: Vec<PathBuf>,
    pub copybook_folders: Vec<PathBuf>,
    /// Folders that could not be listed, each with the reason.
    pub unreadable: Vec<(PathBuf, String)>,
    /// Canonical paths, as links can lead to one place twice.
    seen: HashSet<PathBuf>,
}

/// Takes files as they are, and searches folders in the order of their entries' names.
pub fn code_base(paths: &[PathBuf]) -> Result<CodeBase> {
    let mut found = CodeBase::default();
    for path in paths {
        let metadata = fs::metadata(path);
        let metadata = metadata.with_context(|| format!("cannot read {}", path.display()))?;
        if metadata.is_dir() {
            found.search(path);
        } else if found.is_new(path) {
            found.sources.push(path.clone());
        }
    }
    Ok(found)
}

/// Whether a folder's entry belongs to a tool, not to the user's work.
pub fn is_foreign(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".") || path.join("CACHEDIR.TAG").exists()
}

impl CodeBase {
    fn is_new(&mut self, path: &Path) -> bool {
        self.seen
            .insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    fn search(&mut self, folder: &Path) {
        if !self.is_new(folder) {
            return;
        }
        let mut entries: Vec<_> = match fs::read_dir(folder) {
            Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
            Err(error) => return self.unreadable.push((folder.to_owned(), error.to_string())),
        };
        entries.sort();
        let mut holds_copybooks = false;
        for path in entries.into_iter().filter(|path| !is_foreign(path)) {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            let is_one_of = |list: &[&str]| list.iter().any(|it| extension == *it);
            if path.is_dir() {
                self.search(&path);
                continue;
            } else if path.exists() && !path.is_file() {
                continue;
            }
            holds_copybooks |= is_one_of(&COPYBOOK_EXTENSIONS) || is_one_of(&PROGRAM_EXTENSIONS);
            // The members of a mainframe library have no extension.
            let is_program = is_one_of(&PROGRAM_EXTENSIONS)
                || (is_one_of(&["", "txt", "src"]) && has_program_id(&path));
            if is_program && self.is_new(&path) {
                self.sources.push(path);
            }
        }
        if holds_copybooks {
            self.copybook_folders.push(folder.to_owned());
        }
    }
}

/// Whether a file is text with PROGRAM-ID or FUNCTION-ID near its start, in any encoding.
pub fn has_program_id(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut start));
    if read.is_err() || start.starts_with(b"\x7fELF") {
        return false;
    }
    if memchr::memmem::find(&start, b"PROGRAM-ID").is_some() {
        return true;
    }
    [Encoding::Ascii, Encoding::Ebcdic037]
        .iter()
        .any(|encoding| {
            let charset = encoding.charset();
            let text = start.iter().filter(|&&byte| byte != 0);
            let text: Vec<_> = text
                .map(|&it| charset.decode(it).to_ascii_uppercase())
                .collect();
            let holds = |word: &&str| memchr::memmem::find(&text, word.as_bytes()).is_some();
            ["PROGRAM-ID", "FUNCTION-ID"].iter().any(holds)
        })
}
