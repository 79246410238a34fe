//! The library routines that CALL finds without a source, and what each takes.

use super::{Callee, ModuleId, Program};
use Parameter::{Ignored, Input, Number, Output};

/// How a routine uses an argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    /// Reads its bytes.
    Input,
    /// Reads and changes its bytes.
    Output,
    /// Reads its value.
    Number,
    /// Has no use for it.
    Ignored,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Routine {
    pub name: &'static str,
    /// Its function in `cobol_rt::library`.
    pub function: &'static str,
    pub parameters: &'static [Parameter],
    /// How many arguments must be given.
    pub required: usize,
    /// It takes the run unit first.
    pub needs_system: bool,
}

const fn pure(
    name: &'static str,
    function: &'static str,
    parameters: &'static [Parameter],
) -> Routine {
    Routine {
        name,
        function,
        parameters,
        required: parameters.len(),
        needs_system: false,
    }
}

const fn system(
    name: &'static str,
    function: &'static str,
    parameters: &'static [Parameter],
) -> Routine {
    Routine {
        needs_system: true,
        ..pure(name, function, parameters)
    }
}

impl Routine {
    const fn requiring(self, required: usize) -> Self {
        Self { required, ..self }
    }
}

/// Its calls have the address of each of the program's parameters after their one argument.
pub const PARAMETER_SIZE: &str = "C$PARAMSIZE";
/// It may have any of [`Program::exit_procedures`] called as the run ends.
pub const EXIT_PROCEDURE: &str = "CBL_EXIT_PROC";

impl Program {
    /// The entry points that take no arguments, apart from the start of the main program.
    pub fn exit_procedures(&self) -> Vec<Callee> {
        let modules = (0..)
            .map(ModuleId)
            .zip(&self.modules)
            .filter(|(_, module)| !module.is_function);
        let entries = modules.flat_map(|(module, it)| {
            (0..it.entries.len()).map(move |entry| Callee { module, entry })
        });
        entries
            .skip(1)
            .filter(|callee| {
                self[callee.module].entries[callee.entry]
                    .parameters
                    .is_empty()
            })
            .collect()
    }
}

const BITWISE: &[Parameter] = &[Input, Output, Number];
const OPEN: &[Parameter] = &[Input, Input, Ignored, Ignored, Output];

pub const ROUTINES: &[Routine] = &[
    pure("C$CHDIR", "change_dir", &[Input]),
    system("C$COPY", "copy", &[Input, Input]),
    system("C$DELETE", "delete_file", &[Input]),
    system("C$FILEINFO", "file_info", &[Input, Output]),
    pure("C$GETPID", "process_id", &[]),
    pure("C$JUSTIFY", "justify", &[Output, Input]).requiring(1),
    pure("C$MAKEDIR", "create_dir", &[Input]),
    pure(PARAMETER_SIZE, "parameter_size", &[Number]),
    pure("C$PRINTABLE", "printable", &[Output, Input]).requiring(1),
    system("C$SLEEP", "sleep", &[Number]),
    pure("C$TOLOWER", "to_lower", &[Output, Number]),
    pure("C$TOUPPER", "to_upper", &[Output, Number]),
    pure("CBL_AND", "and", BITWISE),
    pure("CBL_CHANGE_DIR", "change_dir", &[Input]),
    system("CBL_CHECK_FILE_EXIST", "check_file_exist", &[Input, Output]),
    system("CBL_CLOSE_FILE", "close_file", &[Input]),
    system("CBL_COPY_FILE", "copy_file", &[Input, Input]),
    pure("CBL_CREATE_DIR", "create_dir", &[Input]),
    system("CBL_CREATE_FILE", "create_file", OPEN),
    pure("CBL_DELETE_DIR", "delete_dir", &[Input]),
    system("CBL_DELETE_FILE", "delete_file", &[Input]),
    pure("CBL_EQ", "eq", BITWISE),
    system(EXIT_PROCEDURE, "exit_procedure", &[Input, Input]),
    system("CBL_FLUSH_FILE", "flush_file", &[Input]),
    system("CBL_GC_NANOSLEEP", "nanosleep", &[Number]),
    pure("CBL_GC_PRINTABLE", "printable", &[Output, Input]).requiring(1),
    pure(
        "CBL_GET_CURRENT_DIR",
        "current_dir",
        &[Number, Number, Output],
    ),
    pure("CBL_IMP", "imp", BITWISE),
    pure("CBL_NIMP", "nimp", BITWISE),
    pure("CBL_NOR", "nor", BITWISE),
    pure("CBL_NOT", "not", &[Output, Number]),
    system("CBL_OC_NANOSLEEP", "nanosleep", &[Number]),
    system("CBL_OPEN_FILE", "open_file", OPEN),
    pure("CBL_OR", "or", BITWISE),
    system(
        "CBL_READ_FILE",
        "read_file",
        &[Input, Output, Input, Input, Output],
    ),
    system("CBL_RENAME_FILE", "rename_file", &[Input, Input]),
    pure("CBL_TOLOWER", "to_lower", &[Output, Number]),
    pure("CBL_TOUPPER", "to_upper", &[Output, Number]),
    system(
        "CBL_WRITE_FILE",
        "write_file",
        &[Input, Input, Input, Ignored, Input],
    ),
    pure("CBL_XOR", "xor", BITWISE),
    pure("CEE3ABD", "abend", &[Number]).requiring(0),
    system("SYSTEM", "shell", &[Input]),
];

/// The routine of this name, in either case.
pub fn routine(name: &str) -> Option<&'static Routine> {
    ROUTINES
        .iter()
        .find(|routine| routine.name.eq_ignore_ascii_case(name))
}

/// The name of [`routine`], as [`CallTarget::Library`](super::CallTarget::Library) holds it.
pub fn library_routine(name: &str) -> Option<&'static str> {
    routine(name).map(|routine| routine.name)
}
