//! Compiles `cobol-rt` and its dependencies into the cache.
//!
//! All the runtimes of one rustc come from one Cargo project, the workshop, so a new profile,
//! feature or version of the runtime costs only what differs. An entry is a folder of hard links
//! to what a build made.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use cobol2rs_rust::Crate;
use serde::Deserialize;

use super::toolchain::{self, Toolchain};
use super::{Profile, cache};
use crate::command::note;
use crate::project::{self, Edits};

/// The libraries that a program names. An entry holds each as `libNAME.rlib`.
pub const LINKED: [&str; 2] = ["cobol_rt", "zerocopy"];

/// Whoever works on the translator changes the runtime often, and wants it rebuilt quickly.
const INCREMENTAL: bool = cfg!(debug_assertions);

/// The entry that holds a runtime with these features, built if need be.
pub fn ready(
    root: &Path,
    toolchain: &Toolchain,
    features: &[&'static str],
    profile: Profile,
) -> Result<PathBuf> {
    let runtimes = root.join("runtimes");
    let entry = |more: &[&str]| {
        let mut features = [features, more].concat();
        features.sort_unstable();
        features.dedup();
        let source = (project::RUNTIME_HASH, project::RUNTIME_LOCK, INCREMENTAL);
        runtimes.join(cache::key(&(&toolchain.version, source, features, profile)))
    };
    // A runtime with more features serves as well.
    let usable = [&[][..], &["indexed"], &["screen"], &["indexed", "screen"]].map(entry);
    let existing = || usable.iter().find(|entry| cache::reuse(entry)).cloned();
    if let Some(entry) = existing() {
        return Ok(entry);
    }

    note("compiling the runtime library; later builds reuse it");
    let workshops = root.join("workshops");
    let workshop = workshops.join(cache::key(&toolchain.version));
    let _lock = lock(&workshop).context("cannot lock the cache")?;
    if let Some(entry) = existing() {
        return Ok(entry);
    }
    let empty = Crate {
        files: [("src/lib.rs".to_owned(), String::new())].into(),
        features: features.to_vec(),
        binaries: Vec::new(),
    };
    let files = project::files("workshop", empty);
    project::write_folder(&workshop, &files, Edits::Overwrite)?;
    let messages = cargo_build(toolchain, &workshop, profile)?;

    let new = cache::scratch(&runtimes)?;
    link_libraries(&messages, new.path()).context("cannot write to the cache")?;
    let [entry, ..] = usable;
    fs::rename(new.path(), &entry).context("cannot write to the cache")?;
    cache::prune(&runtimes, 8);
    cache::prune(&workshops, 2);
    Ok(entry)
}

fn lock(workshop: &Path) -> std::io::Result<File> {
    fs::create_dir_all(workshop)?;
    cache::reuse(workshop);
    let file = File::create(workshop.join("lock"))?;
    file.lock()?;
    Ok(file)
}

/// Builds the workshop, from the network only if it must, and returns cargo's JSON messages.
fn cargo_build(toolchain: &Toolchain, workshop: &Path, profile: Profile) -> Result<Vec<u8>> {
    // Both profiles are built as `release`, to share every dependency.
    let mut settings = vec![
        "panic='unwind'".to_owned(),
        "lto=false".to_owned(),
        "build-override.opt-level=2".to_owned(),
    ];
    if profile == Profile::Debug {
        let runtime = [
            "debug-assertions=true",
            "overflow-checks=false",
            "codegen-units=16",
            &format!("incremental={INCREMENTAL}"),
        ];
        settings.extend(runtime.map(|setting| format!("package.cobol-rt.{setting}")));
    }
    let build = |network: &[&str]| {
        let mut cargo = toolchain.cargo();
        cargo
            .current_dir(workshop)
            .args(["build", "--release", "--quiet", "--target-dir=target"])
            .args(["--message-format=json-render-diagnostics", "--target"])
            .arg(toolchain.host())
            .args(network);
        for setting in &settings {
            cargo.arg(format!("--config=profile.release.{setting}"));
        }
        toolchain::output(&mut cargo)
    };
    let mut output = build(&["--offline"])?;
    if !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("offline") {
        output = build(&[])?;
    }
    if !output.status.success() {
        let report = String::from_utf8_lossy(&output.stderr);
        bail!("cargo could not build the runtime library:\n{report}");
    }
    Ok(output.stdout)
}

#[derive(Deserialize)]
struct Artifact {
    target: Target,
    filenames: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

fn link_libraries(messages: &[u8], entry: &Path) -> std::io::Result<()> {
    let lines = messages.split(|&byte| byte == b'\n');
    for Artifact { target, filenames } in lines.flat_map(serde_json::from_slice) {
        if target.kind == ["custom-build"] {
            continue;
        }
        for path in filenames {
            let name = match path.extension().and_then(|it| it.to_str()) {
                Some("rmeta") => continue,
                Some("rlib") if LINKED.contains(&target.name.as_str()) => {
                    format!("lib{}.rlib", target.name).into()
                }
                _ => path.file_name().unwrap_or_default().to_owned(),
            };
            let link = entry.join(name);
            if !link.exists() && fs::hard_link(&path, &link).is_err() {
                fs::copy(&path, &link)?;
            }
        }
    }
    Ok(())
}
