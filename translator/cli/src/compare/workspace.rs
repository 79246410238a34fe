//! One run's copy of the input files, and what the run leaves behind.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use crate::assess::is_foreign;

pub struct Workspace {
    root: PathBuf,
}

/// The regular files under `folder`, as relative paths. Hidden files and build folders are left
/// out, and links are followed only to files.
pub fn listing(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    Ok(walk(folder)?.0)
}

/// The files and the folders.
fn walk(root: &Path) -> Result<(BTreeSet<PathBuf>, Vec<PathBuf>)> {
    let (mut files, mut folders) = (BTreeSet::new(), vec![PathBuf::new()]);
    let mut next = 0;
    while let Some(folder) = folders.get(next).cloned() {
        next += 1;
        let path = root.join(&folder);
        for entry in
            fs::read_dir(&path).with_context(|| format!("cannot read {}", path.display()))?
        {
            let entry = entry?;
            let name = folder.join(entry.file_name());
            if is_foreign(&entry.path()) {
                continue;
            } else if entry.file_type()?.is_dir() {
                folders.push(name);
            } else if entry.path().is_file() {
                files.insert(name);
            }
        }
    }
    Ok((files, folders))
}

impl Workspace {
    /// Makes the folder `root`, with a copy of `inputs` in it.
    pub fn new(root: PathBuf, inputs: &Path) -> Result<Self> {
        let workspace = Self { root };
        let (files, folders) = walk(inputs)?;
        for folder in folders {
            fs::create_dir_all(workspace.files().join(folder))?;
        }
        for name in files {
            let path = inputs.join(&name);
            let copied = fs::copy(&path, workspace.files().join(name));
            copied.with_context(|| format!("cannot copy {}", path.display()))?;
        }
        Ok(workspace)
    }

    /// Where the program runs.
    pub fn files(&self) -> PathBuf {
        self.root.join("files")
    }

    /// A place for something that the program must not see.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// Runs the program, keeping `stdout` and `stderr` [beside](Self::beside) its files. Returns
    /// its exit status.
    pub fn run(&self, program: &mut Command, input: &Path, limit: Duration) -> Result<String> {
        let mut child = program
            .current_dir(self.files())
            .stdin(File::open(input)?)
            .stdout(File::create(self.beside("stdout"))?)
            .stderr(File::create(self.beside("stderr"))?)
            .spawn()
            .context("cannot start the program")?;
        let start = Instant::now();
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status
                    .code()
                    .map_or(status.to_string(), |it| it.to_string()));
            } else if start.elapsed() > limit {
                child.kill()?;
                child.wait()?;
                bail!(
                    "it still ran after {} seconds; see --timeout",
                    limit.as_secs()
                );
            }
            std::thread::sleep((start.elapsed() / 8).min(Duration::from_millis(100)));
        }
    }

    /// The start of what the program wrote to standard error.
    pub fn complaints(&self) -> String {
        let text = fs::read(self.beside("stderr")).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        text.lines()
            .take(20)
            .map(|line| format!("    {line}\n"))
            .collect()
    }
}
