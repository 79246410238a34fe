//! The user's rustc and cargo.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, bail};

const OLDEST: &str = env!("CARGO_PKG_RUST_VERSION");

pub struct Toolchain {
    rustc: OsString,
    /// What `rustc -vV` prints. Compiled libraries suit no other rustc.
    pub version: String,
}

impl Toolchain {
    /// The toolchain that is in force in `folder`.
    pub fn find(folder: &Path) -> Result<Self> {
        let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
        let answer = output(Command::new(&rustc).arg("-vV").current_dir(folder))?;
        if !answer.status.success() {
            let reason = String::from_utf8_lossy(&answer.stderr);
            bail!("rustc does not work: {}", reason.trim());
        }
        let version = String::from_utf8_lossy(&answer.stdout).into_owned();
        let toolchain = Self { rustc, version };
        let numbers = |version: &str| -> Vec<u32> {
            version.split('.').map_while(|it| it.parse().ok()).collect()
        };
        let release = toolchain.field("release");
        if numbers(release) < numbers(OLDEST) {
            bail!("Rust {OLDEST} or later is needed, and this is {release}; run `rustup update`");
        }
        Ok(toolchain)
    }

    fn field(&self, name: &str) -> &str {
        let mut fields = self.version.lines().filter_map(|it| it.split_once(": "));
        fields.find(|it| it.0 == name).map_or("", |it| it.1)
    }

    /// The target that runs on this machine.
    pub fn host(&self) -> &str {
        self.field("host")
    }

    pub fn rustc(&self) -> Command {
        Command::new(&self.rustc)
    }

    /// Cargo, without the settings of whatever build this process is a part of.
    pub fn cargo(&self) -> Command {
        let mut cargo = Command::new("cargo");
        for (name, _) in env::vars_os() {
            let text = name.to_string_lossy();
            let prefixes = ["CARGO_PROFILE_", "CARGO_INCREMENTAL", "RUSTC_WORKSPACE_"];
            if text.ends_with("RUSTFLAGS") || prefixes.iter().any(|it| text.starts_with(it)) {
                cargo.env_remove(name);
            }
        }
        cargo.env("RUSTC", &self.rustc);
        cargo
    }
}

/// Runs one of the tools, and says how to get it if it is missing.
pub fn output(tool: &mut Command) -> Result<Output> {
    let name = tool.get_program().to_string_lossy().into_owned();
    match tool.stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => bail!(
            "`{name}` was not found; building a program needs cargo and rustc {OLDEST} or later\n\
             help: install Rust from https://rustup.rs, or put ~/.cargo/bin on PATH"
        ),
        other => other.with_context(|| format!("cannot start `{name}`")),
    }
}
