//! What the end-to-end tests share: a scratch folder to run commands in, and outside tools.

pub mod case;
pub mod random;
mod sandbox;
#[cfg(unix)]
pub mod terminal;

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};

pub use sandbox::{Outcome, Sandbox, run};

/// The root of the repository.
pub fn repository() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("the package is in a workspace")
}

/// The translator that Cargo built for these tests, which run from `deps` beside it.
pub fn translator() -> PathBuf {
    let test = env::current_exe().expect("the test has a path");
    let name = format!("cobol2rs-under-test{}", env::consts::EXE_SUFFIX);
    let found = test.ancestors().map(|folder| folder.join(&name));
    let mut found = found.filter(|path| path.is_file());
    found.next().expect("cargo built the translator")
}

/// A free-format program with these Working-Storage entries and statements.
pub fn program(name: &str, data: &str, code: &str) -> String {
    format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. {name}.\nDATA DIVISION.\n\
         WORKING-STORAGE SECTION.\n{data}\nPROCEDURE DIVISION.\n{code}\n"
    )
}

/// A sandbox with a copy of one of the examples.
pub fn example(name: &str) -> Sandbox {
    Sandbox::copy_of(&repository().join("examples").join(name))
}

/// Says that a test is skipped for want of `what`. Under `CI=true` that is a failure.
pub fn skip(what: &str) {
    let in_ci = env::var("CI").is_ok_and(|value| value == "true");
    assert!(!in_ci, "{what} is missing, and CI must have it");
    // Straight to the stream, which the test runner does not capture.
    let _ = writeln!(std::io::stderr(), "skipped: {what} is missing");
}

/// An outside program. If it is missing, the test is [skipped](skip).
pub fn tool(name: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain([PathBuf::from("/usr/games")]);
    let found = folders.map(|it| it.join(name)).find(|it| it.is_file());
    if found.is_none() {
        skip(name);
    }
    found
}

/// A path in the reference material beside the repository. If it is missing, the test is
/// [skipped](skip).
pub fn shared(path: &str) -> Option<PathBuf> {
    let found = repository().join("../shared").join(path).canonicalize();
    found.map_err(|_| skip(&format!("../shared/{path}"))).ok()
}

/// Whether `UPDATE=1` asks for expected files to be rewritten.
pub fn updating() -> bool {
    env::var_os("UPDATE").is_some_and(|value| value == "1")
}

/// The lines that differ, with bytes that are not ASCII text escaped; `None` if none does.
pub fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    if expected == actual {
        return None;
    }
    let shown = |bytes: &[u8]| -> String {
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| format!("{}\n", line.escape_ascii()));
        lines.collect()
    };
    let (expected, actual) = (shown(expected), shown(actual));
    let diff = similar::TextDiff::from_lines(&expected, &actual);
    let mut diff = diff.unified_diff();
    let text = diff.context_radius(1).header("expected", "actual");
    let text = text.to_string();
    Some(text.lines().take(80).collect::<Vec<_>>().join("\n"))
}
