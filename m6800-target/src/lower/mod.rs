//! `Program` to assembly.
//!
//! Most statements become calls of runtime routines on descriptors, which is dense. Moves between
//! fixed addresses, counters and additions of like packed items have quicker code of their own.
//! What cannot be done exactly is refused: the lowering notes it and goes on, so that one run reports
//! everything, and its output is then thrown away.

/// Adds instructions, each a format string.
macro_rules! emit {
    ($lowering:expr, $($instruction:literal),+ $(,)?) => {{
        $($lowering.code.push(format!($instruction));)+
    }};
}

mod arithmetic;
mod call;
mod code;
mod condition;
mod console;
mod control;
mod editing;
mod expression;
mod file_statement;
mod files;
mod moves;
mod number;
mod operand;
mod packed;
mod pool;
mod procedures;
mod statement;
mod storage;
mod verbs;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cobol2rs_model::program::{FileId, ItemId, ModuleId, ParagraphId, Program};
use cobol2rs_syntax::{Diagnostic, SourceMap, Span};

use crate::disk::DiskFile;
use crate::{Board, Setting};
use code::Code;
pub use code::line;
use pool::Pool;

/// A program's own assembly, in the parts that the linker places.
pub struct Lowered {
    pub name: String,
    pub code: String,
    /// The line of `code` at which each stretch of a statement starts.
    pub statements: Vec<(usize, Span)>,
    pub constants: String,
    pub data: String,
    pub variables: String,
    /// The longest reply that ACCEPT can use.
    pub line_size: u32,
    pub stack_size: u32,
    pub settings: Vec<Setting>,
    pub files: Vec<DiskFile>,
}

/// How much of the storage that statements share the current one has taken.
#[derive(Clone, Copy, Default)]
struct Taken {
    slots: u32,
    scratch: u32,
    registers: u32,
}

struct Lowering<'a> {
    program: &'a Program,
    sources: &'a SourceMap,
    board: Board,
    main: ModuleId,
    code: Code,
    pool: Pool,
    refusals: Vec<Diagnostic>,
    procedures: procedures::Procedures,
    storage: storage::Storage,
    /// The label of each file's constants.
    files: BTreeMap<FileId, String>,
    disk_files: Vec<DiskFile>,
    settings: BTreeSet<Setting>,
    adders: BTreeMap<String, packed::Adder>,
    line_size: u32,
    scratch_size: u32,

    /// Where the lowering is.
    paragraph: ParagraphId,
    span: Span,
    /// The statement last shown as a comment.
    shown: Option<Span>,
    taken: Taken,
    exits: control::Exits,
    /// The words that stand for subscripts in the loops of an INITIALIZE, by table.
    occurrences: HashMap<ItemId, String>,
}

pub fn lower(
    program: &Program,
    main: ModuleId,
    sources: &SourceMap,
    board: Board,
) -> Result<Lowered, Vec<Diagnostic>> {
    let mut pool = Pool::default();
    let mut lowering = Lowering {
        program,
        sources,
        board,
        main,
        code: Code::default(),
        procedures: procedures::Procedures::new(program, &mut pool),
        pool,
        refusals: Vec::new(),
        storage: storage::Storage::default(),
        files: BTreeMap::new(),
        disk_files: Vec::new(),
        settings: BTreeSet::new(),
        adders: BTreeMap::new(),
        line_size: 20,
        scratch_size: 0,
        paragraph: ParagraphId(0),
        span: program[main].span,
        shown: None,
        taken: Taken::default(),
        exits: control::Exits::default(),
        occurrences: HashMap::new(),
    };
    lowering.run_unit();
    let data = lowering.data();
    if !lowering.refusals.is_empty() {
        return Err(lowering.refusals);
    }
    let Lowering {
        mut pool,
        code,
        scratch_size,
        ..
    } = lowering;
    if scratch_size > 0 {
        pool.shared("scratch".to_owned(), 0, scratch_size);
    }
    let (code, statements) = code.finish();
    Ok(Lowered {
        name: Pool::default().label("", &program[main].name),
        code,
        statements,
        constants: pool.constants,
        data,
        variables: pool.variables,
        line_size: lowering.line_size,
        stack_size: lowering.procedures.stack_size(),
        settings: lowering.settings.into_iter().collect(),
        files: lowering.disk_files,
    })
}

impl Lowering<'_> {
    /// Notes that the current statement needs `feature`, which the 6800 back end lacks.
    fn refuse(&mut self, feature: impl AsRef<str>) {
        let feature = format!("{} on the 6800", feature.as_ref());
        self.report(
            Diagnostic::unsupported(self.span, feature).with_hint("the native target has it"),
        );
    }

    /// Keeps the first of each kind of error.
    fn report(&mut self, error: Diagnostic) {
        if self
            .refusals
            .iter()
            .all(|earlier| earlier.message != error.message)
        {
            self.refusals.push(error);
        }
    }

    /// Notes that the current statement needs `device`, unless the board has MDOS.
    fn need_mdos(&mut self, device: &str) {
        if self.board != Board::Exorciser {
            let message = format!("the {} board has no {device}", self.board);
            self.report(
                Diagnostic::error(self.span, message).with_hint("the exorciser board has one"),
            );
        }
    }

    fn module(&self) -> ModuleId {
        self.program[self.paragraph].module
    }

    /// Ends the run with a message, if it gets here.
    fn fault(&mut self, message: &str) {
        let message = self.pool.string(message);
        emit!(self, "LDX #{message}", "JMP Fault");
    }
}
