//! A translated crate as a self-contained Cargo project.

mod output;

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::ops::Range;

use cobol2rs_rust::Crate;

pub use output::{Edits, Replacement, write_file, write_folder};

/// Text by relative path.
pub type Files = BTreeMap<String, String>;

const RUNTIME_TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/runtime.txt"));
const RUNTIME_INDEX: &[(&str, Range<usize>)] =
    include!(concat!(env!("OUT_DIR"), "/runtime_index.rs"));
/// Differs whenever the vendored source does.
pub const RUNTIME_HASH: &str = env!("COBOL_RT_HASH");
/// The lock file of every project, less the project's own entry.
pub const RUNTIME_LOCK: &str = include_str!("runtime.lock");

const PROFILES: &str = r#"
# Faults unwind to close files, so `panic` must stay "unwind" in every profile.
[profile.dev]
debug = false
overflow-checks = false

# The runtime is always optimised. Its debug assertions keep its functions out of line, which
# makes this crate quick to compile.
[profile.dev.package.cobol-rt]
opt-level = 3

[profile.dev.package."*"]
opt-level = 3
debug-assertions = false

[profile.dev.build-override]
opt-level = 3

[profile.release]
codegen-units = 1
"#;

/// The whole project of a crate. `name` is a [`package_name`].
pub fn files(name: &str, translated: Crate) -> Files {
    let manifest = manifest(name, &translated);
    let lock = lock(name, &translated);
    let mut files = translated.files;
    files.insert("Cargo.toml".into(), manifest);
    files.insert("Cargo.lock".into(), lock);
    files.insert(".gitignore".into(), "/target\n".into());
    for (path, range) in RUNTIME_INDEX {
        let text = RUNTIME_TEXT[range.clone()].to_owned();
        files.insert(format!("vendor/cobol-rt/{path}"), text);
    }
    files
}

/// The nearest thing to `wish` that can name a package and its library.
pub fn package_name(wish: &str) -> String {
    let wish = wish.to_ascii_lowercase();
    let words = wish.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let name = words.join("-");
    let reserved = "abstract alloc as async await become box break build const continue core \
        crate deps do dyn else enum examples extern false final fn for gen if impl in \
        incremental let loop macro match mod move mut override priv proc-macro pub ref return \
        self static std struct super test trait true try type typeof unsafe unsized use virtual \
        where while yield";
    let locked = RUNTIME_LOCK.replace('_', "-");
    if name.is_empty() {
        "program".to_owned()
    } else if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("program-{name}")
    } else if reserved.split(' ').any(|word| word == name)
        || locked.contains(&format!("name = \"{name}\""))
    {
        format!("{name}-program")
    } else {
        name
    }
}

fn manifest(name: &str, translated: &Crate) -> String {
    let mut text = format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\
         rust-version = \"{}\"\npublish = false\n",
        env!("CARGO_PKG_RUST_VERSION")
    );
    for (binary, path) in &translated.binaries {
        let _ = write!(text, "\n[[bin]]\nname = {binary:?}\npath = {path:?}\n");
    }
    text += "\n[dependencies]\ncobol-rt = { path = \"vendor/cobol-rt\"";
    if !translated.features.is_empty() {
        let _ = write!(text, ", features = {:?}", translated.features);
    }
    text += " }\n";
    if uses_serde(translated) {
        text += "serde = { version = \"1\", features = [\"derive\"] }\n";
    }
    text += "zerocopy = { version = \"0.8\", features = [\"derive\"] }\n";
    text + "\n# Remove this table to make the project a member of another workspace.\n[workspace]\n"
        + PROFILES
}

fn uses_serde(translated: &Crate) -> bool {
    translated.features.contains(&"serde")
}

/// The versions that the runtime is tested with. As the runtime is a member of the project's
/// workspace, the list does not depend on its features.
fn lock(name: &str, translated: &Crate) -> String {
    const HEADER: &str = "\n[[package]]\n";
    let serde = if uses_serde(translated) {
        " \"serde\",\n"
    } else {
        ""
    };
    let own = format!(
        "name = \"{name}\"\nversion = \"0.1.0\"\ndependencies = [\n \"cobol-rt\",\n{serde} \"zerocopy\",\n]\n"
    );
    let lock = RUNTIME_LOCK.replace("\r\n", "\n");
    let mut entries: Vec<_> = lock.split(HEADER).collect();
    let place = 1 + entries[1..].partition_point(|entry| **entry < *own);
    entries.insert(place, &own);
    entries.join(HEADER)
}

#[cfg(test)]
mod tests {
    use super::package_name;

    #[test]
    fn package_names_are_ones_that_cargo_accepts() {
        for (wish, name) in [
            ("PAY-ROLL", "pay-roll"),
            ("a \"b\"\n[c]", "a-b-c"),
            ("9LIVES", "program-9lives"),
            ("TEST", "test-program"),
            ("COBOL_RT", "cobol-rt-program"),
            ("ZeroCopy", "zerocopy-program"),
            ("???", "program"),
        ] {
            assert_eq!(package_name(wish), name);
        }
    }
}
