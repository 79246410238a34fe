//! Statements and their operands as Rust.
//!
//! A statement is written in three moves. [`Emitter::target`] names each item that it writes.
//! Then [`Emitter::number`], [`Emitter::text`] and their kin give its operands, copying to a `let`
//! any that the borrow checker would not allow beside a target. Last, [`Emitter::emit`] adds the
//! statement, or [`Emitter::outcome`] and [`Emitter::subject`] make it the head of a branch.

mod arguments;
mod arithmetic;
mod call;
mod condition;
mod console;
mod control;
mod file;
mod file_field;
mod function;
mod inspect;
mod library;
mod moves;
mod number;
mod place;
mod pointer;
mod screen;
mod search;
mod selection;
mod sort;
mod text;
mod verbs;

use std::collections::{BTreeMap, BTreeSet};

use cobol2rs_model::analysis::{Exit, falls_through};
use cobol2rs_model::program::{
    AlphabetId, ClassId, FileId, Handlers, ItemId, ModuleId, ParagraphId, Program, Span, Statement,
    StatementKind,
};
use foldhash::{HashMap, HashSet};

pub use file_field::open_modes;

use crate::code::{Code, Kind, Label, Logic, Stmt, Test};
use crate::data::{Host, Site};
use crate::facts::Facts;
use crate::names::{FUNCTIONS, ident};
use crate::source::{Body, Origin, Source};
use crate::tokens::{Ident, Tokens, quote};

/// What the code written so far asks of the whole crate.
#[derive(Default)]
pub struct Needs {
    /// The features of `cobol-rt`.
    pub features: BTreeSet<&'static str>,
    /// The methods that are written only where they are called, by name.
    pub methods: BTreeMap<Host, BTreeMap<Ident, Source>>,
    pub written_views: HashSet<(Host, Ident)>,
    /// The types are for people, so every method is written.
    pub all_methods: bool,
    pub serde: bool,
}

impl Needs {
    /// Adds the methods that calls have asked of `host`.
    pub fn take_methods(&mut self, host: Host, out: &mut Source) {
        let methods = self.methods.remove(&host).unwrap_or_default();
        methods.values().for_each(|method| out.append(method));
    }
}

/// What the code written so far asks of its program's struct and module.
#[derive(Default)]
pub struct Uses {
    pub system: bool,
    pub is_main: bool,
    /// Records and files that a containing program declares.
    pub foreign_areas: BTreeSet<ItemId>,
    pub foreign_files: BTreeSet<FileId>,
    pub exits: BTreeSet<Exit>,
    pub alphabets: BTreeSet<AlphabetId>,
    pub classes: BTreeSet<ClassId>,
    /// Constants and functions for the module's top level, by name.
    pub items: BTreeMap<Ident, Source>,
}

/// What one routine's own statements ask of its signature.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Signature {
    pub fallible: bool,
    /// The areas that the caller lends.
    pub parameters: BTreeSet<ItemId>,
    /// The counters that the caller passes.
    pub counters: BTreeSet<ItemId>,
}

/// The state of the one Rust statement being put together.
#[derive(Default)]
struct Pending {
    targets: Vec<place::Borrow>,
    /// Statements that store copies back once it has run.
    after: Vec<Tokens>,
    /// It holds a borrow of shared storage, which must end before any branch starts.
    holds_guard: bool,
    /// Where it can fault.
    risk: Option<Span>,
    items: Vec<String>,
}

pub struct Emitter<'a> {
    pub facts: &'a Facts<'a>,
    pub program: &'a Program,
    pub module: ModuleId,
    pub needs: &'a mut Needs,
    pub uses: Uses,
    pub site: Site,
    pub signature: Signature,
    paragraph: ParagraphId,
    span: Span,
    out: Code,
    pending: Pending,
    /// In a method of a record: the group that `self` is.
    root: Option<ItemId>,
    /// The items that are plain `i64` variables here.
    locals: HashMap<ItemId, Ident>,
    /// The variables that the statements being written have declared.
    variables: Vec<Ident>,
    loops: Vec<control::OpenLoop>,
}

/// Allows a name that COBOL chose and Clippy takes for a conversion.
pub fn naming_lint(name: &Ident, out: &mut Source) {
    if ["from_", "into_", "to_"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
    {
        out.code("#[allow(clippy::wrong_self_convention)]");
    }
}

impl<'a> Emitter<'a> {
    pub fn new(facts: &'a Facts<'a>, needs: &'a mut Needs, module: ModuleId) -> Self {
        Self {
            facts,
            program: facts.program,
            module,
            needs,
            uses: Uses::default(),
            site: Site::new(Some(module), "super"),
            signature: Signature::default(),
            paragraph: ParagraphId(0),
            span: facts.program[module].span,
            out: Code::new(),
            pending: Pending::default(),
            root: None,
            locals: HashMap::default(),
            variables: Vec::new(),
            loops: Vec::new(),
        }
    }

    /// The code for a block of COBOL statements.
    pub fn block(&mut self, statements: &[Statement]) -> Code {
        self.nested(|this| {
            this.out.reserve_exact(statements.len());
            this.statements(statements)
        })
    }

    /// The code that `write` adds.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Code {
        let outer = (
            std::mem::take(&mut self.out),
            std::mem::take(&mut self.pending),
            self.span,
        );
        write(self);
        let inner = std::mem::replace(&mut self.out, outer.0);
        (self.pending, self.span) = (outer.1, outer.2);
        inner
    }

    /// Adds COBOL statements to the present block.
    pub fn statements(&mut self, statements: &[Statement]) {
        let (outer, mut live) = (self.span, true);
        for statement in statements {
            let (start, variables) = (self.out.len(), self.variables.len());
            self.span = statement.span;
            if live {
                self.statement(&statement.kind);
            }
            self.variables.truncate(variables);
            if !statement.comments.is_empty() {
                if self.out.len() == start {
                    self.out.push(Stmt::comment(Vec::new()));
                }
                self.out[start]
                    .comments
                    .splice(..0, statement.comments.iter().cloned());
            }
            live = live && falls_through(statement);
        }
        self.span = outer;
    }

    fn statement(&mut self, kind: &StatementKind) {
        use StatementKind as S;
        match kind {
            S::Move(transfer) => self.transfer(transfer),
            S::SetCondition(name, variable, truth) => self.set_condition(*name, variable, *truth),
            S::Initialize(initialize) => self.initialize(initialize),
            S::Arithmetic(arithmetic) => self.arithmetic(arithmetic),
            S::Divide(divide) => self.divide(divide),
            S::If { arms, otherwise } => self.selection(arms, otherwise),
            S::Perform(range) => self.perform(*range),
            S::Loop(repeat) => self.repetition(repeat),
            S::ExitLoop => self.exit_loop(false),
            S::ExitCycle => self.exit_loop(true),
            S::Sentence(block) => self.sentence(block),
            S::NextSentence => self.next_sentence(),
            S::GoTo(target) => self.go_to(*target),
            S::AlterableGoTo(_) => self.altered_go_to(),
            S::Alter { paragraph, target } => self.alter(*paragraph, *target),
            S::ExitParagraph => self.exit(Exit::Next),
            S::Goback => self.end_program(true),
            S::StopRun => self.end_program(false),
            S::Commit => {
                let system = self.system();
                self.signature.fallible = true;
                self.emit(quote!(#system.commit()?;));
            }
            S::Fault(message) => self.fault(quote!(#message)),
            S::Search(search) => self.search(search),
            S::SearchAll(search) => self.search_all(search),
            S::String(string) => self.string(string),
            S::Unstring(unstring) => self.unstring(unstring),
            S::Inspect(inspect) => self.inspect(inspect),
            S::DeEdit(de_edit) => self.de_edit(de_edit),
            S::Display(display) => self.display(display),
            S::Accept(accept) => self.accept(accept),
            S::Screen(screen) => self.screen(screen),
            S::SetSwitch(number, on) => self.set_switch(*number, *on),
            S::SetEnvironment { name, value } => self.set_environment(name, value),
            S::Call(call) => self.call(call),
            S::Cancel { name, candidates } => self.cancel(name, candidates),
            S::SetPointer { to, from } => self.set_pointer(to, from),
            S::SetAddress { record, from } => self.set_address(*record, from),
            S::Allocate(allocate) => self.allocate(allocate),
            S::Free(address) => self.free(address),
            S::File(statement) => self.file_statement(statement),
            S::Sort(sort) => self.sort(sort),
            S::TableSort(sort) => self.table_sort(sort),
        }
    }

    /// Adds a node, which ends the Rust statement being put together.
    pub fn push(&mut self, kind: Kind) {
        let origin = self.origin();
        self.out.push(Stmt {
            kind,
            comments: Vec::new(),
            origin,
        });
        let after = std::mem::take(&mut self.pending).after;
        self.out.extend(after.into_iter().map(Stmt::plain));
    }

    /// Adds a simple statement, given with its semicolon.
    pub fn emit(&mut self, tokens: Tokens) {
        self.push(Kind::Plain(Source::of(tokens)));
    }

    /// Adds `let name = value;` before the statement being put together, and gives the variable.
    pub fn bind(&mut self, name: &str, value: Tokens) -> Ident {
        let name = self.variable(name);
        self.declare(quote!(let #name = #value;));
        name
    }

    /// Adds a statement before the one being put together.
    fn declare(&mut self, tokens: Tokens) {
        let origin = self.note_origin();
        self.out.push(Stmt {
            origin,
            ..Stmt::plain(tokens)
        });
    }

    /// A name that hides no parameter, and no variable that is still in use.
    pub fn variable(&mut self, name: &str) -> Ident {
        let entry = &self.program[self.module].entries[0];
        let parameters = || {
            entry.parameters.iter().map(|parameter| {
                self.facts
                    .layout
                    .area_field(self.program.area_of(parameter.item))
            })
        };
        let is_free = |name: &Ident| {
            !self.variables.contains(name)
                && !FUNCTIONS.iter().any(|function| name == *function)
                && !parameters().any(|parameter| parameter == name)
        };
        let numbered =
            (2..).map(|number| ident(&format!("{}_{number}", name.trim_end_matches('_'))));
        let name = [ident(name)]
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_else(|| ident(name));
        self.variables.push(name.clone());
        name
    }

    /// Ends the statement being put together as the subject of a `match`, a `for` or a test,
    /// first binding it to `name` if a borrow in it must end, or a copy go back, before that.
    pub fn subject(&mut self, name: &str, value: Tokens) -> Tokens {
        if self.pending.holds_guard || !self.pending.after.is_empty() {
            let name = self.variable(name);
            self.emit(quote!(let #name = #value;));
            return quote!(#name);
        }
        self.pending.targets.clear();
        value
    }

    /// Ends the statement being put together as a test.
    pub fn outcome(&mut self, logic: Logic) -> Test {
        let logic = if self.pending.after.is_empty() {
            logic
        } else {
            Logic::Atom(self.subject("failed", logic.tokens()), true)
        };
        let origin = self.origin();
        self.pending = Pending::default();
        Test { logic, origin }
    }

    /// Runs `handlers.on` if the test holds, and `handlers.not_on` if it does not.
    pub fn branch(&mut self, failed: Test, handlers: &Handlers) {
        let [on, not_on] = [&handlers.on, &handlers.not_on]
            .map(|block| self.block(block.as_deref().unwrap_or_default()));
        self.push(Kind::If {
            arms: vec![(failed, on)],
            otherwise: not_on,
        });
    }

    /// The `?` of a call that returns a `Result`, which makes the routine return one too.
    pub fn question_mark(&mut self) -> Tokens {
        self.signature.fallible = true;
        self.may_fault();
        quote!(?)
    }

    /// Notes that the statement being put together can fault, so that its COBOL line is recorded.
    pub fn may_fault(&mut self) {
        self.pending.risk.get_or_insert(self.span);
    }

    /// The run unit's handle.
    pub fn system(&mut self) -> Tokens {
        self.uses.system = true;
        quote!(self.system)
    }

    /// The field that holds a file.
    pub fn file(&mut self, file: FileId) -> Tokens {
        if self.program[file].module != self.module {
            self.uses.foreign_files.insert(file);
        }
        let name = self.facts.file_field(file);
        quote!(self.#name)
    }

    /// The constant that holds a collating sequence.
    pub fn collation(&mut self, alphabet: AlphabetId) -> &'a Ident {
        self.uses.alphabets.insert(alphabet);
        &self.facts.alphabets[&alphabet]
    }

    /// A label that no enclosing loop or block has.
    pub fn label(&mut self, name: &str) -> Label {
        let depth = self.loops.len();
        Label(if depth == 0 {
            ident(name)
        } else {
            ident(&format!("{name}_{}", depth + 1))
        })
    }

    fn note_origin(&mut self) -> Option<Origin> {
        let (file, line) = self
            .facts
            .locate(self.pending.risk.filter(|_| self.root.is_none())?);
        Some(Origin::new(file, line, &self.pending.items))
    }

    fn origin(&mut self) -> Option<Origin> {
        let origin = self.note_origin();
        (self.pending.risk, self.pending.items) = (None, Vec::new());
        origin
    }

    /// The body of a method of `host`, written by `write` with `self` as that type.
    fn method_body(&mut self, host: Host, write: impl FnOnce(&mut Self)) -> Source {
        let root = if let Host::Group(group) = host {
            Some(group)
        } else {
            None
        };
        let outer = (
            std::mem::replace(&mut self.root, root),
            std::mem::take(&mut self.locals),
            std::mem::take(&mut self.variables),
        );
        let code = self.nested(write);
        (self.root, self.locals, self.variables) = outer;
        crate::render::Renderer::new(&|_| None, false).body(code)
    }

    /// The type that stands for `host`, where copies of a copybook share one.
    fn canonical(&self, host: Host) -> Host {
        if let Host::Group(group) = host {
            Host::Group(self.facts.layout.canonical(group))
        } else {
            host
        }
    }

    /// Adds a method to `host` unless it has one of this name.
    fn require_method(
        &mut self,
        host: Host,
        name: &Ident,
        title: Option<&str>,
        write: impl FnOnce(&mut Self),
    ) {
        let owner = self.canonical(host);
        if !self
            .needs
            .methods
            .get(&owner)
            .is_some_and(|methods| methods.contains_key(name))
        {
            let body = self.method_body(host, write);
            let mut method = Source::default();
            title.into_iter().for_each(|title| method.doc(title));
            let head = method.line().put("pub fn ").put(name).put("(&mut self)");
            head.block(Body::Statements, &body);
            self.needs
                .methods
                .entry(owner)
                .or_default()
                .insert(name.clone(), method);
        }
    }
}
