//! A folder that holds a program and what it must do. `tests/README.md` lists its files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Outcome, Sandbox, difference, run, tool, updating};

/// What runs a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runner {
    Native,
    M6800,
    /// GnuCOBOL, which vouches for the expected files.
    Cobc,
}

#[derive(Clone, Debug)]
pub struct Case {
    folder: PathBuf,
}

impl Case {
    /// The cases in the folders of `parent`.
    pub fn all_in(parent: &Path) -> Vec<Self> {
        let folders = entries(parent).into_iter();
        let folders =
            folders.filter(|it| it.join("main.cbl").exists() || it.join("expected").exists());
        folders.map(|folder| Self { folder }).collect()
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn name(&self) -> String {
        name(&self.folder)
    }

    pub fn runners(&self) -> Vec<Runner> {
        let has = |file| self.folder.join(file).exists();
        let mut runners = vec![Runner::Native];
        runners.extend(has("also-m6800").then_some(Runner::M6800));
        runners.extend((!has("not-cobc")).then_some(Runner::Cobc));
        runners
    }

    fn bytes(&self, file: &str) -> Vec<u8> {
        fs::read(self.folder.join(file)).unwrap_or_default()
    }

    fn text(&self, file: &str) -> String {
        String::from_utf8_lossy(&self.bytes(file)).into_owned()
    }

    fn words(&self, file: &str) -> Vec<String> {
        shlex::split(&self.text(file)).expect("balanced quotes")
    }

    /// `main.cbl`, or the source that is named after the folder, then the others.
    pub fn sources(&self) -> Vec<String> {
        let names = entries(&self.folder).into_iter().map(|path| name(&path));
        let mut sources: Vec<_> = names.filter(|name| name.ends_with(".cbl")).collect();
        sources.sort_by_key(|it| *it != "main.cbl" && *it != format!("{}.cbl", self.name()));
        sources
    }

    /// The sources and the flags.
    pub fn arguments(&self) -> Vec<String> {
        [self.sources(), self.words("flags")].concat()
    }

    /// Runs the case in a copy of its folder, and returns what went wrong.
    pub fn check(&self, runner: Runner) -> Result<(), String> {
        let sandbox = Sandbox::copy_of(&self.folder);
        let mut command = match runner {
            Runner::Cobc => match tool("cobc") {
                Some(cobc) => self.build_with_cobc(&cobc, &sandbox)?,
                None => return Ok(()),
            },
            Runner::Native | Runner::M6800 => {
                let mut command = sandbox.translator("run");
                command.args(self.arguments());
                if runner == Runner::M6800 {
                    command.args(["--target", "m6800"]);
                }
                command.arg("--");
                command
            }
        };
        command.args(self.words("args"));
        let variables = self.text("env");
        command.envs(variables.lines().filter_map(|line| line.split_once('=')));
        let outcome = run(&mut command, &self.bytes("stdin"));
        self.judge(runner, &outcome, &sandbox)
    }

    fn build_with_cobc(&self, cobc: &Path, sandbox: &Sandbox) -> Result<Command, String> {
        let mut command = sandbox.command(cobc);
        command.args(["-x", "-o", "main"]).args(self.sources());
        let built = run(command.args(self.words("cobc-flags")), b"");
        if built.status != Some(0) {
            let advice = "give it `cobc-flags`, or say in `not-cobc` why cobc is no oracle";
            return Err(format!("cobc rejects the case; {advice}\n{}", built.stderr));
        }
        Ok(sandbox.command(sandbox.path("main")))
    }

    fn judge(&self, runner: Runner, outcome: &Outcome, sandbox: &Sandbox) -> Result<(), String> {
        let mut faults = Vec::new();
        let status = self.text("expected-status").trim().parse().unwrap_or(0);
        if outcome.status != Some(status) {
            faults.push(format!("exit status {:?}, not {status}", outcome.status));
        }
        let update = runner == Runner::Cobc && updating() && faults.is_empty();
        let mut results = vec![(self.folder.join("expected"), Ok(outcome.stdout.clone()))];
        for path in entries(&self.folder.join("expected-files")) {
            let written = fs::read(sandbox.path(name(&path)));
            results.push((path, written));
        }
        for (path, actual) in results {
            let fault = match (fs::read(&path), actual) {
                (_, Ok(actual)) if update => {
                    fs::write(&path, actual).err().map(|it| it.to_string())
                }
                (Ok(expected), Ok(actual)) => difference(&expected, &actual),
                (Err(error), _) | (_, Err(error)) => Some(error.to_string()),
            };
            faults.extend(fault.map(|fault| format!("{}:\n{fault}", name(&path))));
        }
        if runner != Runner::Cobc {
            let wanted = self.text("expected-stderr");
            let missing = wanted.lines().filter(|it| !outcome.stderr.contains(it));
            faults.extend(missing.map(|line| format!("standard error lacks {line:?}")));
        }
        if faults.is_empty() {
            return Ok(());
        }
        let faults = faults.join("\n");
        Err(format!("{faults}\nstandard error:\n{}", outcome.stderr))
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
