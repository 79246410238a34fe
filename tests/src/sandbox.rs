//! A scratch folder, and commands run in it.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// Long enough to build the runtime on a busy machine; it only ends a test that hangs.
const PATIENCE: Duration = Duration::from_secs(20 * 60);
/// More than any test prints; it only ends a test that prints for ever.
const OUTPUT_LIMIT: u64 = 256 << 20;

/// A folder that is removed when the test ends.
pub struct Sandbox(TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a scratch folder"))
    }

    /// A sandbox with a copy of everything in `folder`.
    pub fn copy_of(folder: &Path) -> Self {
        let sandbox = Self::new();
        sandbox.copy(folder, "");
        sandbox
    }

    /// Copies a file or a folder in, under `name`.
    pub fn copy(&self, source: &Path, name: impl AsRef<Path>) {
        if !source.is_dir() {
            return self.write(name, fs::read(source).expect("a file to copy"));
        }
        for entry in fs::read_dir(source).expect("a folder to copy").flatten() {
            if entry.file_name() != "target" {
                self.copy(&entry.path(), name.as_ref().join(entry.file_name()));
            }
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a new folder");
        fs::write(path, contents).expect("a new file");
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        match fs::read(self.path(name)) {
            Ok(bytes) => bytes,
            Err(error) => panic!("cannot read {name}: {error}"),
        }
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into_owned()
    }

    /// A command that starts in this folder.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path());
        for variable in [
            "COBCPY",
            "COB_COPY_DIR",
            "COB_FILE_PATH",
            "CARGO_TARGET_DIR",
        ] {
            command.env_remove(variable);
        }
        command
    }

    /// The translator with these arguments, which are split as a shell would.
    pub fn translator(&self, arguments: &str) -> Command {
        let mut command = self.command(crate::translator());
        command.args(shlex::split(arguments).expect("balanced quotes"));
        command
    }

    /// Makes Cargo build the projects in this folder quickly: unoptimised, and in one folder that
    /// all tests share, which is returned.
    pub fn share_builds(&self) -> PathBuf {
        let builds = crate::translator().with_file_name("generated-projects");
        let mut config = format!("build.target-dir = {builds:?}\n");
        for table in ["package.cobol-rt", "package.'*'", "build-override"] {
            config += &format!("profile.dev.{table}.opt-level = 0\n");
        }
        self.write(".cargo/config.toml", config);
        builds
    }

    /// Runs Cargo on the project in `folder`.
    pub fn cargo(&self, folder: &str, arguments: &str) -> Outcome {
        self.share_builds();
        let mut cargo = self.command("cargo");
        cargo.current_dir(self.path(folder));
        run(
            cargo.args(shlex::split(arguments).expect("balanced quotes")),
            b"",
        )
    }

    /// Every file under `folder`, by its path from there.
    pub fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).expect("a folder").flatten() {
            let name = entry.file_name().display().to_string();
            let path = format!("./{folder}/{name}");
            if entry.path().is_dir() {
                let inside = self.tree(&path).into_iter();
                files.extend(inside.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
            } else {
                files.insert(name, self.read(&path));
            }
        }
        files
    }

    /// Runs the translator with no input.
    pub fn cobol2rs(&self, arguments: &str) -> Outcome {
        run(&mut self.translator(arguments), b"")
    }
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    /// Standard output as text.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let (stdout, stderr) = (self.text(), &self.stderr);
        assert_eq!(self.status, Some(status), "\n{stdout}\n{stderr}");
        self
    }

    /// Asserts success, and returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.exits(0).text()
    }

    /// Asserts exit status 1, and that standard error holds `message`.
    #[track_caller]
    pub fn fails_with(self, message: &str) -> Self {
        let outcome = self.exits(1);
        let stderr = &outcome.stderr;
        assert!(stderr.contains(message), "no {message:?} in:\n{stderr}");
        outcome
    }
}

/// Runs a command to its end, with `input` on its standard input.
pub fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let attempt = |command: &mut Command| -> std::io::Result<Outcome> {
        let mut stdin = tempfile::tempfile()?;
        stdin.write_all(input)?;
        stdin.rewind()?;
        let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
        command.stdin(stdin);
        command.stdout(stdout.try_clone()?);
        let mut child = command.stderr(stderr.try_clone()?).spawn()?;
        let start = Instant::now();
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            if start.elapsed() > PATIENCE || stdout.metadata()?.len() > OUTPUT_LIMIT {
                child.kill()?;
                child.wait()?;
                return Err(std::io::Error::other("it does not end"));
            }
            std::thread::sleep((start.elapsed() / 8).min(Duration::from_millis(50)));
        };
        let contents = |mut file: fs::File| {
            let mut bytes = Vec::new();
            file.rewind()?;
            file.read_to_end(&mut bytes).map(|_| bytes)
        };
        Ok(Outcome {
            status: status.code(),
            stdout: contents(stdout)?,
            stderr: String::from_utf8_lossy(&contents(stderr)?).into_owned(),
        })
    };
    attempt(command).unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}
