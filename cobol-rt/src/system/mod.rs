//! The run unit: what the programs of one run share, in place of globals.

mod clock;
mod console;
mod environment;
mod memory;
mod programs;

use std::cell::{Cell, RefCell};
use std::io::{Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::ExitCode;
use std::rc::{Rc, Weak};

pub use console::Show;
pub use memory::{Pointer, Shared};
pub use programs::{Program, Subprogram};

use crate::{Fault, Result, SourceMap, Stop};

/// A handle to the run unit: its console, clock, arguments, environment, programs and shared
/// memory. Clones are the same run unit.
///
/// ```
/// use cobol_rt::prelude::*;
///
/// let system = System::in_memory("Ada\n");
/// let status = system.run(|| {
///     let name = system.accept();
///     system.display(("Hello, ", name));
///     Ok(())
/// });
/// assert_eq!(status.unwrap(), 0);
/// assert_eq!(system.output(), b"Hello, Ada\n");
/// ```
#[derive(Clone)]
pub struct System(Rc<RunUnit>);

struct RunUnit {
    console: RefCell<console::Console>,
    environment: RefCell<environment::Environment>,
    memory: RefCell<memory::Memory>,
    programs: RefCell<programs::Registry>,
    durables: RefCell<Vec<Weak<dyn Durable>>>,
    open_files: crate::file::OpenFiles,
    /// The first error met where nothing could return it, such as in closing a dropped file.
    deferred: Cell<Option<Fault>>,
}

/// Something with work that must not be lost, such as an open file.
#[doc(hidden)]
pub trait Durable {
    /// Makes the work so far durable.
    fn commit(&self) -> Result<(), Fault>;
}

/// What a main program returns: nothing, or its RETURN-CODE.
pub trait ExitStatus {
    /// The status for the operating system.
    fn status(self) -> i32;
}

impl ExitStatus for () {
    fn status(self) -> i32 {
        0
    }
}

impl<T: crate::Operand> ExitStatus for T {
    fn status(self) -> i32 {
        self.to_i64() as i32
    }
}

impl System {
    fn with(console: console::Console, arguments: Vec<Vec<u8>>) -> Self {
        Self(Rc::new(RunUnit {
            console: RefCell::new(console),
            environment: RefCell::new(environment::Environment::new(arguments)),
            memory: RefCell::default(),
            programs: RefCell::default(),
            durables: RefCell::default(),
            open_files: Default::default(),
            deferred: Cell::new(None),
        }))
    }

    /// A run unit on this process's standard streams and arguments.
    pub fn from_process() -> Self {
        Self::with(
            console::Console::standard(),
            std::env::args_os()
                .map(|argument| argument.into_encoded_bytes())
                .collect(),
        )
    }

    /// A run unit that ACCEPTs from `input` and keeps what it DISPLAYs for [`Self::output`].
    pub fn in_memory(input: impl Into<Vec<u8>>) -> Self {
        Self::with(
            console::Console::new(Box::new(std::io::Cursor::new(input.into())), None),
            vec![Vec::new()],
        )
    }

    /// A run unit on any pair of streams.
    pub fn with_streams(input: impl Read + 'static, output: impl Write + 'static) -> Self {
        Self::with(
            console::Console::new(Box::new(input), Some(Box::new(output))),
            vec![Vec::new()],
        )
    }

    /// Runs a main program to its end, STOP RUN or fault, then closes files and flushes output.
    pub fn run<T: ExitStatus>(&self, program: impl FnOnce() -> Result<T>) -> Result<i32, Fault> {
        let mut program = Some(program);
        self.run_once(&mut || {
            program
                .take()
                .map_or(Ok(0), |program| program().map(T::status))
        })
    }

    fn run_once(&self, program: &mut dyn FnMut() -> Result<i32>) -> Result<i32, Fault> {
        let ending = caught(program).and_then(|status| {
            caught(&mut || crate::library::run_exit_procedures(self).map(|()| status))
        });
        let closing = caught(&mut || {
            self.commit()?;
            let programs = self.0.programs.take();
            programs.cancel_all();
            self.flush();
            Ok(0)
        });
        // Output that an error in closing held back is still owed.
        let _ = caught(&mut || {
            #[cfg(feature = "screen")]
            self.close_screen();
            self.flush();
            Ok(0)
        });
        let status = ending?;
        closing?;
        self.0.deferred.take().map_or(Ok(status), Err)
    }

    /// Adds something for [`Self::commit`] to make durable, for as long as it lives.
    #[doc(hidden)]
    pub fn register(&self, durable: Weak<dyn Durable>) {
        let mut durables = self.0.durables.borrow_mut();
        durables.retain(|durable| durable.strong_count() > 0);
        durables.push(durable);
    }

    /// Notes an error that has no caller to go to. The run ends with the first such.
    #[doc(hidden)]
    pub fn defer(&self, fault: Fault) {
        self.0.deferred.set(self.0.deferred.take().or(Some(fault)));
    }

    pub(crate) fn open_files(&self) -> &crate::file::OpenFiles {
        &self.0.open_files
    }

    /// COMMIT: makes the work on every open file durable.
    pub fn commit(&self) -> Result<()> {
        let durables: Vec<_> = self
            .0
            .durables
            .borrow()
            .iter()
            .filter_map(Weak::upgrade)
            .collect();
        let results: Vec<_> = durables.iter().map(|durable| durable.commit()).collect();
        results
            .into_iter()
            .collect::<Result<(), Fault>>()
            .map_err(Stop::Fault)
    }
}

fn caught(work: &mut dyn FnMut() -> Result<i32>) -> Result<i32, Fault> {
    let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        match payload.downcast::<Stop>() {
            Ok(stop) => Err(*stop),
            Err(panic) => resume_unwind(panic),
        }
    });
    match result {
        Ok(status) | Err(Stop::Run(status)) => Ok(status),
        Err(Stop::Goback | Stop::GoTo) => Ok(0),
        Err(Stop::Fault(fault)) => Err(fault),
    }
}

/// The whole of a translated program's `main`: runs it, and reports any fault on standard error.
///
/// Working storage is built on the stack, so the program gets a thread with a large one. Only
/// the pages that it touches take memory.
pub fn main<T: ExitStatus>(lines: SourceMap, program: fn(&System) -> Result<T>) -> ExitCode {
    main_on_large_stack(&lines, &move |system| program(system).map(T::status))
}

fn main_on_large_stack(
    lines: &SourceMap,
    program: &(dyn Fn(&System) -> Result<i32> + Sync),
) -> ExitCode {
    let run = || {
        let system = System::from_process();
        system.run_once(&mut || program(&system))
    };
    let result = std::thread::scope(|scope| {
        let sizes = [1 << 31, 1 << 28, 1 << 24];
        match sizes.iter().find_map(|&size| {
            std::thread::Builder::new()
                .stack_size(size)
                .spawn_scoped(scope, run)
                .ok()
        }) {
            Some(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            None => run(),
        }
    });
    match result {
        Ok(status) => ExitCode::from(status as u8),
        Err(fault) => {
            let _ = writeln!(std::io::stderr(), "{}", lines.describe(&fault));
            ExitCode::FAILURE
        }
    }
}
