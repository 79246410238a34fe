//! From a translated crate to an executable.
//!
//! Cargo builds the runtime once, into the [cache]. Each program is then one call of rustc, so
//! any number of builds can run at once.

mod cache;
mod runtime;
mod toolchain;

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use cobol2rs_rust::Crate;

use crate::project::{self, Edits};
use toolchain::Toolchain;

/// How much time rustc spends on the program. The runtime is always optimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Debug,
    Release,
}

/// The path, in the cache, of the executable of a crate with one main program.
pub fn executable(name: &str, translated: Crate, profile: Profile) -> Result<PathBuf> {
    let root = cache::root()?;
    let toolchain = Toolchain::find(&root)?;
    let runtime = runtime::ready(&root, &toolchain, &translated.features, profile)?;
    let programs = runtime.join("programs");
    let key = cache::key(&(name, &translated.files));
    let executable = programs.join(format!("{key}{EXE_SUFFIX}"));
    if cache::reuse(&executable) {
        return Ok(executable);
    }

    let work = cache::scratch(&programs)?;
    for (path, text) in &translated.files {
        project::write_file(&work.path().join(path), text.as_bytes())?;
    }
    let built = work.path().join(format!("program{EXE_SUFFIX}"));
    let mut rustc = toolchain.rustc();
    rustc
        .current_dir(work.path())
        .args(["src/lib.rs", "--crate-type=bin", "--edition=2024"])
        .args(["--crate-name", &name.replace('-', "_"), "--cap-lints=allow"])
        .args([
            "-Cpanic=unwind",
            "-Coverflow-checks=no",
            "-Cembed-bitcode=no",
        ])
        .args(match profile {
            Profile::Debug => ["-Copt-level=0", "-Cstrip=symbols"].as_slice(),
            Profile::Release => &["-Copt-level=3", "-Cstrip=debuginfo", "-Ccodegen-units=1"],
        })
        .arg(joined("-Ldependency=", &runtime))
        .arg("-o")
        .arg(&built);
    for library in runtime::LINKED {
        let path = runtime.join(format!("lib{library}.rlib"));
        rustc.arg(joined(&format!("--extern={library}="), &path));
    }
    let output = toolchain::output(&mut rustc)?;
    if !output.status.success() {
        return Err(failure(name, translated, &output));
    }
    fs::rename(built, &executable).context("cannot write to the cache")?;
    cache::prune(&programs, 100);
    Ok(executable)
}

fn joined(option: &str, path: &Path) -> OsString {
    let mut argument = OsString::from(option);
    argument.push(path);
    argument
}

/// Tells a fault of the machine from a fault of the translation, which is kept as evidence.
fn failure(name: &str, translated: Crate, output: &std::process::Output) -> anyhow::Error {
    let report = String::from_utf8_lossy(&output.stderr);
    let report: Vec<_> = report.lines().take(60).collect();
    let report = report.join("\n");
    if !report.contains("--> ") {
        return anyhow!("rustc failed ({}):\n{report}", output.status);
    }
    let keep = || -> Result<PathBuf> {
        let folder = tempfile::tempdir_in(std::env::temp_dir())?
            .keep()
            .join(name);
        project::write_folder(&folder, &project::files(name, translated), Edits::Refuse)?;
        Ok(folder)
    };
    let place = match keep() {
        Ok(folder) => format!("The project is kept in {}", folder.display()),
        Err(error) => format!("The project could not be kept: {error:#}"),
    };
    let first = report.lines().next().unwrap_or_default();
    anyhow!(
        "rustc rejected the translation ({first})\n\n{report}\n\n\
         This is a bug in cobol2rs, not in your program. {place}"
    )
}
