//! The two passes over a run unit: every module's data, then every module's procedures.
//!
//! A function that returns `None` has reported why, or met something that was reported before.

mod alphabet;
mod condition;
mod constant;
mod data;
mod environment;
mod function;
mod moves;
mod operand;
mod precision;
mod procedure;
mod reference;
mod refine;
mod register;
mod report;
mod scope;
mod screen;

use cobol2rs_syntax::ast;
use foldhash::HashMap;

use crate::dialect::Switches;
use crate::program::*;
use crate::{Diagnostic, Dialect, SourceMap};
use data::{Details, FileDetails, Pending};
use scope::Scope;

/// How to read a run unit.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// Whose COBOL it is.
    pub dialect: Dialect,
    /// Show each paragraph's name as control enters it.
    pub trace: bool,
    /// The link-time constants of VALUE EXTERNAL.
    pub defines: Vec<(String, String)>,
    /// Compare text in EBCDIC order where the program names no collating sequence.
    pub ebcdic_collating: bool,
}

/// What became of a run unit.
#[derive(Debug)]
pub struct Lowered {
    /// Fit for a back end only if there are no errors, here or from the parser.
    pub program: Program,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Lowered {
    /// Whether any diagnostic stops translation.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Checks and types one run unit. The first unit holds the main program.
///
/// Each part of the trees is freed once it is lowered, so that the program grows into its memory.
pub fn lower(units: Vec<ast::CompilationUnit>, sources: &SourceMap, options: &Options) -> Lowered {
    let mut lowerer = Lowerer::new(sources, options);
    let mut divisions = Vec::new();
    for unit in units {
        let switches = Switches::new(options, &unit.settings, &mut lowerer.diagnostics);
        lowerer.names_may_be_missing = unit.names_may_be_missing;
        for tree in unit.programs {
            lowerer.declare_module(tree, None, switches, &mut divisions);
        }
    }
    for (index, (division, reports)) in divisions.into_iter().enumerate() {
        lowerer.enter(ModuleId(index as u32));
        lowerer.index_qualifiers();
        lowerer.procedure_division(division, reports);
    }
    lowerer.spread_return_codes();
    let mut lowered = lowerer.finish();
    if !lowered.has_errors() {
        refine::refine(&mut lowered.program);
    }
    lowered
}

/// Lays out a copybook's records, as the Working-Storage of a module that does nothing.
///
/// A copybook that starts below level 01 is put under a FILLER record.
pub fn lower_copybook(
    entries: &[ast::DataEntry],
    sources: &SourceMap,
    options: &Options,
) -> Lowered {
    let mut entries = entries.to_vec();
    let first = entries.iter().position(|entry| !data::is_constant(entry));
    if let Some(first) = first.filter(|&first| (2..=49).contains(&entries[first].level)) {
        let record = data::filler_entry(1, Vec::new(), entries[first].span);
        entries.insert(first, record);
    }
    let data = ast::DataDivision {
        working_storage: entries,
        ..Default::default()
    };
    let programs = vec![ast::Program {
        data,
        ..Default::default()
    }];
    lower(
        vec![ast::CompilationUnit {
            programs,
            ..Default::default()
        }],
        sources,
        options,
    )
}

/// The state of both passes. Each file of this module adds the methods for its construct.
struct Lowerer<'a> {
    sources: &'a SourceMap,
    options: &'a Options,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// One for each module, item and file of the program.
    scopes: Vec<Scope>,
    details: Vec<Details>,
    file_details: Vec<FileDetails>,
    /// The current module, and its switches.
    module: ModuleId,
    switches: Switches,
    /// The parser has reported something that may have cost the module declarations.
    names_may_be_missing: bool,
    /// Clauses that name items which may not be declared yet.
    pending: Vec<Pending>,
    /// The TYPEDEFs of call prototypes, which every later program can use.
    shared_types: Vec<std::rc::Rc<[ast::DataEntry]>>,
    /// Where each program is defined, by its parent, its name and whether it is a function.
    defined: HashMap<(Option<ModuleId>, String, bool), Span>,
    /// The modules that have an entry point of each name, in upper case.
    entry_holders: HashMap<String, Vec<ModuleId>>,
    /// Each caller with a module that it may call.
    calls: Vec<(ModuleId, ModuleId)>,
    body: procedure::Body,
    reports: report::Reports,
    screens: screen::Screens,
}

impl<'a> Lowerer<'a> {
    fn new(sources: &'a SourceMap, options: &'a Options) -> Self {
        let switches = Switches::new(options, &[], &mut Vec::new());
        let mut program = Program::default();
        program.rules.motorola_console = switches.motorola;
        Self {
            sources,
            options,
            program,
            diagnostics: Vec::new(),
            scopes: Vec::new(),
            details: Vec::new(),
            file_details: Vec::new(),
            module: ModuleId(0),
            switches,
            names_may_be_missing: false,
            pending: Vec::new(),
            shared_types: Vec::new(),
            defined: HashMap::default(),
            entry_holders: HashMap::default(),
            calls: Vec::new(),
            body: procedure::Body::default(),
            reports: Default::default(),
            screens: Default::default(),
        }
    }

    fn enter(&mut self, module: ModuleId) {
        self.module = module;
        self.switches = self.scope().switches;
        self.names_may_be_missing = self.scope().names_may_be_missing;
    }

    /// The first pass, over a program and those that it contains. It leaves the second pass each
    /// one's Procedure Division, and the number of reports that it describes.
    fn declare_module(
        &mut self,
        tree: ast::Program,
        parent: Option<ModuleId>,
        switches: Switches,
        divisions: &mut Vec<(ast::ProcedureDivision, usize)>,
    ) {
        if tree.is_prototype {
            return self.share_types(&tree.data);
        }
        let id = ModuleId(self.program.modules.len() as u32);
        self.check_program_name(&tree, parent);
        self.program.modules.push(Module {
            name: tree.external_name.clone(),
            span: tree.name.span,
            comments: tree.comments.clone(),
            parent,
            is_function: tree.is_function,
            initial: tree.is_initial,
            recursive: tree.is_recursive || tree.is_function,
            collation: None,
            currency: b'$',
            records: Vec::new(),
            files: Vec::new(),
            paragraphs: Vec::new(),
            sections: Vec::new(),
            entries: Vec::new(),
            return_code: None,
            returning: None,
        });
        let special_names = parent.map(|parent| self.scopes[parent.index()].special_names.clone());
        self.scopes.push(Scope::new(
            switches,
            special_names.unwrap_or_default(),
            tree.is_common,
        ));
        self.scopes[id.index()].names_may_be_missing = self.names_may_be_missing;
        self.enter(id);
        self.body.span = tree.name.span;
        self.configuration(&tree.environment);
        self.program[id].collation = self.scope().special_names.collating;
        self.program[id].currency = self.scope().special_names.currency;
        if self.is_main(id) {
            self.program.rules.decimal_comma = self.scope().special_names.decimal_comma;
        }
        self.data_division(&tree);
        self.declare_entries(&tree);
        divisions.push((tree.procedure.unwrap_or_default(), tree.data.reports.len()));
        drop(tree.data);
        for nested in tree.nested {
            self.declare_module(nested, Some(id), switches, divisions);
        }
    }

    fn check_program_name(&mut self, tree: &ast::Program, parent: Option<ModuleId>) {
        let key = (parent, tree.external_name.clone(), tree.is_function);
        if let Some(&first) = self.defined.get(&key) {
            let message = format!("the program `{}` is defined twice", tree.external_name);
            let error = Diagnostic::error(tree.name.span, message);
            self.report(error.with_related(first, "first defined here"));
        } else {
            self.defined.insert(key, tree.name.span);
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.report(Diagnostic::warning(span, message).with_hint(hint));
    }

    /// Reports an error and gives up on the construct.
    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.error(span, message);
        None
    }

    /// The same, saying what to do next.
    fn fail_with<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Option<T> {
        self.report(Diagnostic::error(span, message).with_hint(hint));
        None
    }

    /// Lowers every element, so that each error is reported, and succeeds if all do.
    fn each<T, U>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<Vec<U>> {
        let elements = elements.into_iter();
        let (mut lowered, mut complete) = (Vec::with_capacity(elements.size_hint().0), true);
        for element in elements {
            let element = lower(self, element);
            complete &= element.is_some();
            lowered.extend(element);
        }
        complete.then_some(lowered)
    }

    /// Lowers a phrase that may be absent.
    fn optional<T, U>(
        &mut self,
        phrase: &Option<T>,
        lower: impl FnOnce(&mut Self, &T) -> Option<U>,
    ) -> Option<Option<U>> {
        phrase
            .as_ref()
            .map_or(Some(None), |phrase| lower(self, phrase).map(Some))
    }

    fn finish(mut self) -> Lowered {
        self.diagnostics
            .sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        self.diagnostics.dedup();
        Lowered {
            program: self.program,
            diagnostics: self.diagnostics,
        }
    }
}
