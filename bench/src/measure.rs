//! Builds and times programs.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// The folder of this workspace's release binaries.
pub struct Tools(PathBuf);

impl Tools {
    pub fn build() -> Result<Self> {
        if cfg!(debug_assertions) {
            return Err("run the benchmarks with --release".into());
        }
        let packages = [
            "build",
            "--quiet",
            "--release",
            "--bins",
            "-p",
            "cobol2rs",
            "-p",
            "cobol2rs-bench",
        ];
        let this = std::env::current_exe()?;
        timed(
            Command::new(env!("CARGO"))
                .args(packages)
                .current_dir(env!("CARGO_MANIFEST_DIR")),
        )?;
        Ok(Self(
            this.parent()
                .ok_or("this program is in no folder")?
                .to_owned(),
        ))
    }

    pub fn binary(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn cobol2rs(&self) -> Command {
        Command::new(self.binary("cobol2rs"))
    }
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The processor's time in the program itself, without the system's.
    pub own_seconds: f64,
    pub peak_megabytes: f64,
}

/// Runs a command, which must succeed.
pub fn timed(command: &mut Command) -> Result<Cost> {
    let (start, name) = (Instant::now(), command.get_program().display().to_string());
    let ended = command
        .spawn()
        .map_err(|error| format!("cannot start {name}: {error}"))?
        .wait4()?;
    if !ended.status.success() {
        return Err(format!("{name} failed: {}", ended.status).into());
    }
    Ok(Cost {
        seconds: start.elapsed().as_secs_f64(),
        own_seconds: ended.rusage.utime.as_secs_f64(),
        peak_megabytes: ended.rusage.maxrss as f64 / 1e6,
    })
}

/// Runs a workload in an empty folder, and hashes its output and its sequential files.
pub fn workload(program: &Path, size: u64) -> Result<(Cost, u64)> {
    let folder = tempfile::tempdir()?;
    let (input, output) = (
        folder.path().join("input"),
        folder.path().join("output.txt"),
    );
    fs::write(&input, format!("{size}\n"))?;
    let cost = timed(
        Command::new(program)
            .current_dir(&folder)
            .stdin(File::open(input)?)
            .stdout(File::create(output)?),
    )?;
    let mut paths = fs::read_dir(&folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "txt" || extension == "dat")
    });
    paths.sort();
    let mut hasher = DefaultHasher::new();
    for path in paths {
        let mut file = BufReader::new(File::open(path)?);
        while let bytes @ [_, ..] = file.fill_buf()? {
            let length = bytes.len();
            hasher.write(bytes);
            file.consume(length);
        }
    }
    Ok((cost, hasher.finish()))
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
