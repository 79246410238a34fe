//! Packs the source of `cobol-rt` into the translator, which vendors it into every project.
//!
//! `cobol-rt`'s own build script says where that source is, in a checkout or a registry alike.

use std::fmt::Write as _;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("DEP_COBOL_RT_ROOT").expect("cobol-rt reports it"));
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    // Packaging rewrites the manifest, and keeps the one that was written by hand.
    let original = Some(root.join("Cargo.toml.orig")).filter(|path| path.exists());
    let manifest = original.unwrap_or_else(|| root.join("Cargo.toml"));
    for path in [&manifest, &root.join("src")] {
        println!("cargo::rerun-if-changed={}", path.display());
    }

    let mut files = vec![("Cargo.toml".to_owned(), library_only(&read(&manifest)?))];
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        files.push((licence.to_owned(), read(&root.join(licence))?));
    }
    collect(&root, "src", &mut files)?;
    files.sort();

    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let (mut packed, mut index) = (String::new(), String::new());
    for (path, text) in &files {
        let start = packed.len();
        packed += text;
        let _ = write!(index, "({path:?}, {start}..{}),", packed.len());
    }
    fs::write(out.join("runtime.txt"), packed)?;
    fs::write(out.join("runtime_index.rs"), format!("&[{index}]"))?;
    println!("cargo::rustc-env=COBOL_RT_HASH={:016x}", hasher.finish());
    Ok(())
}

fn read(path: &Path) -> io::Result<String> {
    Ok(fs::read_to_string(path)?.replace("\r\n", "\n"))
}

fn collect(root: &Path, folder: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if name.starts_with('.') || name == "tests" || name == "snapshots" {
            continue;
        } else if entry.path().is_dir() {
            collect(root, &path, files)?;
        } else if name == "tests.rs" {
            let note = "//! The tests are in the cobol2rs repository.\n";
            files.push((path, note.to_owned()));
        } else {
            files.push((path, read(&entry.path())?));
        }
    }
    Ok(())
}

/// The manifest without the build script, tests and benchmarks, which are not vendored.
fn library_only(manifest: &str) -> String {
    let mut kept = String::new();
    let mut wanted = false;
    for line in manifest.lines() {
        if line.starts_with('[') {
            wanted = !(line.starts_with("[[") || line.contains("dev-dependencies"));
        }
        if wanted && !line.starts_with("links =") {
            kept += line;
            kept.push('\n');
        }
    }
    kept + "[lib]\ntest = false\ndoctest = false\n"
}
