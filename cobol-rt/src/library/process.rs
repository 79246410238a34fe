//! Routines that run a command, wait, or end the run.

use std::process::{Command, ExitStatus};
use std::time::Duration;

use crate::file::name::to_path;
use crate::{Chars, Fault, Operand, System, TextSource};

/// `SYSTEM`: has the shell run `command`, once output is flushed and files are durable. On Unix
/// the result is the wait status, which is 256 times the exit status.
#[track_caller]
pub fn shell(system: &System, command: impl TextSource) -> i64 {
    let command = Chars::new(command.bytes()).before("\0").trimmed();
    if command.is_empty() {
        return 1;
    }
    system.settle();
    let (shell, flag) = if cfg!(windows) {
        ("cmd", "/C")
    } else {
        ("/bin/sh", "-c")
    };
    let variables = system
        .changed_variables()
        .into_iter()
        .map(|(name, value)| (name, to_path(value)));
    let ended = Command::new(shell)
        .arg(flag)
        .arg(to_path(command.to_vec()))
        .envs(variables)
        .status();
    ended.map_or(-1, raw_status)
}

#[cfg(unix)]
fn raw_status(status: ExitStatus) -> i64 {
    std::os::unix::process::ExitStatusExt::into_raw(status).into()
}

#[cfg(not(unix))]
fn raw_status(status: ExitStatus) -> i64 {
    status.code().map_or(-1, i64::from)
}

/// `C$SLEEP`: waits for a number of seconds, which may have a fraction.
#[track_caller]
pub fn sleep(system: &System, seconds: impl Operand) -> i64 {
    nanosleep(system, seconds.wide() * 1_000_000_000)
}

/// `CBL_GC_NANOSLEEP`.
#[track_caller]
pub fn nanosleep(system: &System, nanoseconds: impl Operand) -> i64 {
    let Ok(nanoseconds) = nanoseconds.to_i64().try_into() else {
        return -1;
    };
    system.settle();
    std::thread::sleep(Duration::from_nanos(nanoseconds));
    0
}

/// `C$GETPID`.
pub fn process_id() -> i64 {
    std::process::id().into()
}

/// `CEE3ABD`: ends the run with a fault that gives the abend code.
#[track_caller]
pub fn abend(code: impl Operand) -> i64 {
    Fault::new(format!(
        "the program ended itself with abend code U{:04}",
        code.to_i64() & 0xFFF
    ))
    .raise()
}
