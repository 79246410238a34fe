//! Everything that is decided before any code is written: the analyses, and every name.

use std::collections::{BTreeMap, BTreeSet};

use cobol2rs_model::SourceMap;
use cobol2rs_model::analysis::{Calls, Counters, Exit, Flow, Home, Homes, MachineIntegers, Step};
use cobol2rs_model::program::{
    AlphabetId, Callee, ClassId, FileId, ItemId, ModuleId, ParagraphId, Program, Range, Span,
};
use foldhash::{HashMap, HashSet};

use crate::Options;
use crate::code::Routine;
use crate::data::{Fillers, Layout};
use crate::names::{Scope, ident, procedure_word};
use crate::tokens::Ident;

pub struct Facts<'a> {
    pub program: &'a Program,
    pub sources: &'a SourceMap,
    pub options: &'a Options,
    pub calls: Calls,
    pub homes: Homes,
    pub machine: MachineIntegers,
    pub counters: Counters,
    pub flows: Vec<Flow>,
    pub layout: Layout,
    pub fillers: Fillers,
    /// The items that others redefine.
    pub redefined: HashSet<ItemId>,
    pub modules: Vec<ModuleNames>,
    /// The method of each routine that has one.
    pub routines: HashMap<Routine, Ident>,
    /// Each paragraph's variant of `Goto`.
    pub variants: Vec<Ident>,
    /// Each paragraph's name in labels.
    pub labels: Vec<Ident>,
    pub files: Vec<Ident>,
    /// The variable of each counter that has no field.
    pub counter_names: HashMap<ItemId, Ident>,
    /// The modes that each file is ever opened in.
    pub open_modes: Vec<Vec<cobol2rs_model::program::OpenMode>>,
    /// The field that says where each altered paragraph goes.
    pub altered: HashMap<ParagraphId, Ident>,
    pub alphabets: HashMap<AlphabetId, Ident>,
    pub classes: HashMap<ClassId, Ident>,
}

pub struct ModuleNames {
    pub module: Ident,
    pub program: Ident,
    pub entries: Vec<Ident>,
    /// The field that holds each program that this one calls.
    pub callees: BTreeMap<ModuleId, Ident>,
    pub types: Scope,
    /// Its own fields and those of the programs around it, which it may share.
    pub fields: Scope,
    pub methods: Scope,
}

impl<'a> Facts<'a> {
    pub fn new(program: &'a Program, sources: &'a SourceMap, options: &'a Options) -> Self {
        let calls = Calls::of(program);
        let homes = Homes::of(program, &calls);
        let machine = if options.optimise {
            MachineIntegers::of(program, &homes)
        } else {
            MachineIntegers::none(program)
        };
        let flows = Flow::of_all(program, |module| {
            options.mains.contains(&module) && !calls.is_called(module)
        });
        let counters = if options.optimise {
            Counters::of(program, &homes, &machine, &flows)
        } else {
            Counters::default()
        };
        let mut facts = Self {
            program,
            sources,
            options,
            calls,
            homes,
            machine,
            counters,
            flows,
            layout: Layout::default(),
            fillers: Fillers::of(program),
            redefined: program.redefined().collect(),
            modules: Vec::new(),
            routines: HashMap::default(),
            variants: vec![ident("Next"); program.paragraphs.len()],
            labels: vec![ident("next"); program.paragraphs.len()],
            files: vec![ident("file"); program.files.len()],
            open_modes: crate::emit::open_modes(program),
            counter_names: HashMap::default(),
            altered: HashMap::default(),
            alphabets: HashMap::default(),
            classes: HashMap::default(),
        };
        facts.layout = Layout::shared_types(&facts);
        let mut module_names = Scope::modules();

        for module in facts.module_ids() {
            facts.name_module(module, &mut module_names);
        }
        facts.name_counters();
        let (mut constants, mut functions) = (Scope::constants(), Scope::values());
        facts.alphabets = (0..)
            .map(AlphabetId)
            .zip(
                program
                    .alphabets
                    .iter()
                    .map(|alphabet| constants.name(&alphabet.name)),
            )
            .collect();
        facts.classes = (0..)
            .map(ClassId)
            .zip(
                program
                    .classes
                    .iter()
                    .map(|class| functions.name(&format!("is-{}", class.name))),
            )
            .collect();
        facts
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.program.modules.len() as u32).map(ModuleId)
    }

    fn name_module(&mut self, id: ModuleId, module_names: &mut Scope) {
        let (program, module) = (self.program, &self.program[id]);
        let mut types = self
            .layout
            .shared_type_names
            .clone()
            .unwrap_or_else(Scope::types);
        let mut methods = Scope::program_methods();
        let entries = module
            .entries
            .iter()
            .enumerate()
            .map(|(place, entry)| {
                if place == 0 {
                    ident("run")
                } else {
                    methods.name(&entry.name)
                }
            })
            .collect();
        let mut names = ModuleNames {
            module: module_names.name_or(&module.name, || format!("{}-program", module.name)),
            program: types.name_or(&module.name, || format!("{}-program", module.name)),
            entries,
            callees: BTreeMap::new(),
            types,
            fields: Scope::program_fields(),
            methods,
        };
        for outer in std::iter::successors(module.parent, |&outer| program[outer].parent) {
            let shared = program[outer].records.iter().filter(|&&record| {
                program[record].redefines.is_none() && self.home(record).is_shared()
            });
            shared.for_each(|&record| names.fields.reserve(self.layout.area_field(record)));
            let shared = program[outer]
                .files
                .iter()
                .filter(|&&file| self.homes.is_global_file(file) || program[file].external);
            shared.for_each(|file| names.fields.reserve(&self.files[file.index()]));
        }
        self.name_routines(id, &mut names);
        let mut layout = std::mem::take(&mut self.layout);
        layout.name_records(self, id, &mut names);
        layout.name_pictures(self, id, &mut names.types);
        self.layout = layout;
        for &file in &module.files {
            self.files[file.index()] = names.fields.name_or(&program[file].name, || {
                format!("{}-file", program[file].name)
            });
        }
        for callee in self.calls.made_by(id).map(|site| site.callee.module) {
            let name = &program[callee].name;
            names
                .callees
                .entry(callee)
                .or_insert_with(|| names.fields.name_or(name, || format!("{name}-program")));
        }
        for &paragraph in self.flows[id.index()].altered.keys() {
            self.altered.insert(
                paragraph,
                names
                    .fields
                    .name(&format!("{}-target", self.paragraph_word(paragraph))),
            );
        }
        self.modules.push(names);
    }

    /// A counter has one name throughout its program, as it is passed from method to method.
    fn name_counters(&mut self) {
        let (program, mut scopes) = (self.program, HashMap::default());
        for counter in self.counters.locals() {
            let module = program[counter].module;
            let scope = scopes.entry(module).or_insert_with(|| {
                let mut scope = Scope::variables();
                let parameters = program[module].entries.iter().flat_map(|it| &it.parameters);
                parameters
                    .for_each(|it| scope.reserve(self.layout.area_field(program.area_of(it.item))));
                scope
            });
            let name = scope.name(program[counter].name.as_deref().unwrap_or("counter"));
            self.counter_names.insert(counter, name);
        }
    }

    /// The counters that a routine takes as arguments.
    pub fn passed_counters(&self, routine: Routine) -> BTreeSet<ItemId> {
        match routine {
            Routine::Paragraph(id) => self.counters.passed_to(id).collect(),
            Routine::Range(range) => {
                let paragraphs =
                    self.flow(self.program[range.first].module).ranges[&range].paragraphs();
                paragraphs
                    .into_iter()
                    .flat_map(|id| self.counters.passed_to(id))
                    .collect()
            }
        }
    }

    fn section_of(&self, paragraph: ParagraphId) -> Option<&'a cobol2rs_model::program::Section> {
        let sections = &self.program[self.program[paragraph].module].sections;
        sections
            .get(sections.partition_point(|section| section.range.last < paragraph))
            .filter(|section| section.range.first <= paragraph)
    }

    /// A paragraph's own name, or else its section's.
    pub fn paragraph_name(&self, paragraph: ParagraphId) -> Option<&'a str> {
        self.program[paragraph].name.as_deref().or(self
            .section_of(paragraph)
            .map(|section| section.name.as_str()))
    }

    fn paragraph_word(&self, paragraph: ParagraphId) -> String {
        procedure_word(self.paragraph_name(paragraph).unwrap_or("start"))
    }

    /// The section that is exactly this range.
    pub fn section_name(&self, range: Range) -> Option<&'a str> {
        self.section_of(range.first)
            .filter(|section| section.range == range)
            .map(|section| section.name.as_str())
    }

    fn name_routines(&mut self, id: ModuleId, names: &mut ModuleNames) {
        let ranges: Vec<_> = self.flows[id.index()]
            .ranges
            .keys()
            .copied()
            .filter(|&range| self.resolve(range) == Some(Routine::Range(range)))
            .collect();
        for range in ranges {
            let first = self.paragraph_word(range.first);
            let word = match self.section_name(range) {
                Some(section) => procedure_word(section),
                None if range.first == range.last => format!("perform-{first}"),
                None => format!("{first}-thru-{}", self.paragraph_word(range.last)),
            };
            self.routines
                .insert(Routine::Range(range), names.methods.name(&word));
        }
        let (mut variants, mut labels) = (Scope::variants(), Scope::values());
        for &paragraph in &self.program[id].paragraphs {
            let word = self.paragraph_word(paragraph);
            let section = self.section_of(paragraph);
            let name = &self.program[paragraph].name;
            let qualified = || match (name, section) {
                (Some(_), Some(section)) => format!("{}-{word}", procedure_word(&section.name)),
                (Some(_), None) => format!("{word}-paragraph"),
                (None, _) => format!("{word}-start"),
            };
            self.variants[paragraph.index()] = variants.name_or(&word, qualified);
            self.labels[paragraph.index()] = labels.name_or(&word, qualified);
            if !self.program[paragraph].body.is_empty() {
                self.routines.insert(
                    Routine::Paragraph(paragraph),
                    names.methods.name_or(&word, qualified),
                );
            }
        }
    }

    /// The method that performs a range: a paragraph's own if that is all there is to it, and
    /// none if the range is empty.
    pub fn resolve(&self, range: Range) -> Option<Routine> {
        let steps = &self.flow(self.program[range.first].module).ranges[&range].steps;
        let is_idle = |step: &&Step| {
            matches!(step, Step::Run(paragraph) if self.program[*paragraph].body.is_empty())
                || **step == Step::Return
        };
        let mut busy = steps.iter().filter(|step| !is_idle(step));
        match (busy.next(), busy.next()) {
            (None, _) => None,
            (Some(Step::Run(paragraph)), None) => Some(Routine::Paragraph(*paragraph)),
            _ => Some(Routine::Range(range)),
        }
    }

    pub fn variant(&self, exit: Exit) -> Ident {
        match exit {
            Exit::GoTo(target) => self.variants[target.index()].clone(),
            Exit::End => ident("End"),
            Exit::Next => ident("Next"),
        }
    }

    pub fn flow(&self, module: ModuleId) -> &Flow {
        &self.flows[module.index()]
    }

    pub fn names(&self, module: ModuleId) -> &ModuleNames {
        &self.modules[module.index()]
    }

    pub fn home(&self, item: ItemId) -> Home {
        self.homes.of_item(self.program, item)
    }

    pub fn file_field(&self, file: FileId) -> &Ident {
        &self.files[file.index()]
    }

    /// The number that stands for an entry point in a program pointer.
    pub fn entry_number(&self, callee: Callee) -> u32 {
        let before: usize = self.program.modules[..callee.module.index()]
            .iter()
            .map(|module| module.entries.len())
            .sum();
        (before + callee.entry + 1) as u32
    }

    /// The name, without its folder, of the file that holds `span`, and the line.
    pub fn locate(&self, span: Span) -> (&'a str, u32) {
        let location = self.sources.locate(span);
        (
            location
                .file
                .rsplit(['/', '\\'])
                .next()
                .unwrap_or(location.file),
            location.line,
        )
    }
}
