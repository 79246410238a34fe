//! Routines that run a command, wait, end the run, or tell of a call.

use std::cell::RefCell;
use std::process::{Command, ExitStatus};
use std::rc::Rc;
use std::time::Duration;

use crate::file::name::to_path;
use crate::{Chars, Fault, Operand, Pointer, Record, Result, Shared, System, TextSource};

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

/// `C$PARAMSIZE`: the size of what was passed for one of `parameters`, counted from 1.
pub fn parameter_size(number: impl Operand, parameters: &[Shared<[u8]>]) -> i64 {
    let parameter = parameters.get((number.to_i64() as usize).wrapping_sub(1));
    parameter
        .filter(|it| !it.is_null())
        .map_or(0, |it| it.borrow().len() as i64)
}

/// Calls the entry point that a program pointer gives the number of.
pub type Dispatch = fn(&System, u32) -> Result<()>;

fn exit_procedures(system: &System) -> Rc<RefCell<Vec<(u32, Dispatch)>>> {
    system.external("CBL_EXIT_PROC entries", Rc::default)
}

/// `CBL_EXIT_PROC`: has `procedure`, a program pointer, called when the run ends without a fault,
/// before those installed earlier. A `flag` of 1 takes it back.
pub fn exit_procedure(
    system: &System,
    flag: impl TextSource,
    procedure: impl TextSource,
    dispatch: Dispatch,
) -> i64 {
    let Some(entry) = Pointer::from_text(procedure).entry_number() else {
        return -1;
    };
    let installed = exit_procedures(system);
    installed.borrow_mut().retain(|&(other, _)| other != entry);
    if !flag.bytes().iter().any(|byte| byte & 0x0F == 1) {
        installed.borrow_mut().push((entry, dispatch));
    }
    0
}

pub(crate) fn run_exit_procedures(system: &System) -> Result<()> {
    let mut last_first = exit_procedures(system).take().into_iter().rev();
    last_first.try_for_each(|(entry, dispatch)| dispatch(system, entry))
}
