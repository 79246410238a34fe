//! One COBOL program as a Rust module: its struct, its constructor and the files that it spans.

use std::collections::BTreeSet;

use cobol2rs_model::analysis::{Exit, Home};
use cobol2rs_model::program::{Address, FileId, Initial, ItemId, ModuleId, StatementKind};

use crate::comment::code_span;
use crate::data::Host;
use crate::emit::{Emitter, Needs};
use crate::facts::Facts;
use crate::names::{Scope, ident};
use crate::procedures::{Method, Procedures};
use crate::render::Renderer;
use crate::source::{Body, Part, Source};
use crate::tokens::{Ident, Literal, Tokens, quote};

/// A program of more statements than this has its paragraphs in files of about half as many.
const LARGEST_FILE: usize = 600;

/// A program's own file, and the files of its paragraphs if it is large.
pub struct ModuleFiles {
    pub imports: crate::data::Site,
    pub items: Source,
    pub parts: Vec<(Ident, Source)>,
    pub checks_is_main: bool,
}

/// The fields of the program's struct, and their first values.
#[derive(Default)]
struct Fields {
    declarations: Source,
    values: Source,
}

impl Fields {
    fn add(&mut self, visibility: &'static str, name: &Ident, ty: impl Part, value: impl Part) {
        let declaration = self.declarations.line().put(visibility).put(name);
        declaration.put(": ").put(ty).end(",");
        self.values.line().put(name).put(": ").put(value).end(",");
    }
}

struct Writer<'a> {
    emitter: Emitter<'a>,
    fields: Fields,
    /// The constructor uses its `System`.
    takes_system: bool,
    /// The functions that give out what other programs, or other calls, share.
    sharers: Source,
}

pub fn write(facts: &Facts, needs: &mut Needs, id: ModuleId) -> ModuleFiles {
    let (module, name) = (&facts.program[id], &facts.names(id).program);
    let mut emitter = Emitter::new(facts, needs, id);
    let (mut methods, paragraphs) = Procedures::write(&mut emitter);
    let mut writer = Writer {
        emitter,
        fields: Fields::default(),
        takes_system: false,
        sharers: Source::default(),
    };
    let addresses = writer.initial_addresses();
    writer.data_fields();
    writer.control_fields();

    let mut items = Source::default();
    writer.constants(&mut items);
    writer.goto(&mut items);
    let contents = if module.is_function {
        "state"
    } else {
        "files and working storage"
    };
    items.doc(&format!("The {contents} of {}.", code_span(&module.name)));
    let head = items.line().put("pub struct ").put(name);
    head.block(Body::Fields, &writer.fields.declarations);
    let head = items.line().put("impl Program for ").put(name);
    head.block(Body::Methods, &writer.constructor(!addresses.is_empty()));

    let Writer {
        emitter: Emitter { site, uses, .. },
        sharers,
        ..
    } = writer;
    let parts = split(name, paragraphs, &site.programs, &mut methods);
    for &record in module.records.iter().filter(|&&it| !facts.is_struct(it)) {
        Emitter::predicates(facts, needs, record, &mut methods);
    }
    needs.take_methods(Host::Program(id), &mut methods);
    methods.append(&addresses);
    methods.append(&sharers);
    items
        .line()
        .put("impl ")
        .put(name)
        .block(Body::Methods, &methods);
    ModuleFiles {
        imports: site,
        items,
        parts,
        checks_is_main: uses.is_main,
    }
}

/// Adds the methods to `own`, the program's file; or if they are many, gives files that hold them.
fn split(
    program: &Ident,
    methods: Vec<Method>,
    imported: &BTreeSet<Ident>,
    own: &mut Source,
) -> Vec<(Ident, Source)> {
    let size = |method: &Method| method.weight + 2;
    if methods.iter().map(size).sum::<usize>() <= LARGEST_FILE {
        methods.iter().for_each(|method| method.write(false, own));
        return Vec::new();
    }
    let (mut names, mut parts) = (Scope::modules(), Vec::new());
    imported.iter().for_each(|module| names.reserve(module));
    let mut methods = methods.into_iter().peekable();
    while let Some(first) = methods.peek().map(|first| first.name.to_string()) {
        let (mut body, mut weight) = (Source::default(), 0);
        while let Some(method) = methods.next_if(|_| weight < LARGEST_FILE / 2) {
            weight += size(&method);
            method.write(true, &mut body);
        }
        let (name, mut file) = (
            names.name_or(&first, || format!("{first}-part")),
            Source::default(),
        );
        file.module_doc(&format!("The paragraphs from `{name}` on."));
        file.code("use super::*;");
        file.line()
            .put("impl ")
            .put(program)
            .block(Body::Methods, &body);
        parts.push((name, file));
    }
    parts
}

impl Writer<'_> {
    /// The items of the program's `impl Program`.
    fn constructor(&self, sets_addresses: bool) -> Source {
        let (mut body, mut items) = (Source::default(), Source::default());
        if sets_addresses {
            body.line()
                .put("let mut program = Self")
                .initializers(&self.fields.values)
                .end(";");
            body.code("program.set_addresses();");
            body.code("program");
        } else {
            body.line()
                .put("Self")
                .initializers(&self.fields.values)
                .end("");
        }
        let (facts, id) = (self.emitter.facts, self.emitter.module);
        if facts.calls.is_called(id) || !facts.options.mains.contains(&id) {
            let program_id = &facts.program[id].name;
            items.code(quote!(const NAME: &'static str = #program_id;));
        }
        let head = items
            .line()
            .put("fn new(")
            .put((!self.takes_system).then_some("_"));
        head.put("system: &System) -> Self")
            .block(Body::Statements, &body);
        items
    }

    /// VALUE REFERENCE: addresses that exist only once the records do.
    fn initial_addresses(&mut self) -> Source {
        let (program, id) = (self.emitter.program, self.emitter.module);
        let mut pending = program[id].records.clone();
        let code = self.emitter.nested(|emitter| {
            while let Some(item) = pending.pop() {
                pending.extend(&program[item].children);
                if let Some(Initial::AddressOf(target)) = program[item].initial {
                    emitter.set_pointer(&emitter.whole(item), &Address::Of(emitter.whole(target)));
                }
            }
        });
        let mut method = Source::default();
        if !code.is_empty() {
            let body = Renderer::new(&|_| None, false).body(code);
            method
                .line()
                .put("fn set_addresses(&mut self)")
                .block(Body::Statements, &body);
        }
        method
    }

    fn data_fields(&mut self) {
        let (facts, module) = (
            self.emitter.facts,
            &self.emitter.program[self.emitter.module],
        );
        let foreign = std::mem::take(&mut self.emitter.uses.foreign_files);
        module
            .files
            .iter()
            .chain(&foreign)
            .for_each(|&file| self.file_field(file));
        let foreign = std::mem::take(&mut self.emitter.uses.foreign_areas);
        let own = module.records.iter().filter(|&&record| {
            facts.program[record].redefines.is_none() && !facts.counters.is_local(record)
        });
        own.chain(&foreign)
            .filter(|&&area| facts.home(area) != Home::Parameter)
            .for_each(|&area| self.area_field(area));
    }

    /// The call that gives any program the one handle that `owner` declares as `field`.
    fn shared_by(
        &mut self,
        owner: ModuleId,
        field: &Ident,
        ty: &Tokens,
        make: impl FnOnce(&mut Self) -> Tokens,
    ) -> Tokens {
        let facts = self.emitter.facts;
        let function = ident(&format!("shared_{}", field.trim_end_matches('_')));
        if owner != self.emitter.module {
            let program = facts.path_to(&mut self.emitter.site, owner, &facts.names(owner).program);
            return quote!(#program::#function(system));
        }
        let (key, value) = (field.to_string(), make(self));
        let head = quote!(pub(crate) fn #function(system: &System) -> #ty);
        let body = Source::of(quote!(system.global::<Self, _>(#key, || #value)));
        self.sharers.line().put(head).block(Body::Statements, &body);
        quote!(Self::#function(system))
    }

    fn file_field(&mut self, id: FileId) {
        let (facts, file) = (self.emitter.facts, &self.emitter.program[id]);
        let (field, ty) = (facts.file_field(id), self.emitter.file_type(id));
        let value = if file.external {
            let (name, value) = (
                file.name.to_ascii_uppercase(),
                self.emitter.file_constructor(id),
            );
            quote!(system.external(#name, || #value))
        } else if facts.homes.is_global_file(id) {
            self.shared_by(file.module, field, &ty, |this| {
                this.emitter.file_constructor(id)
            })
        } else {
            self.emitter.file_constructor(id)
        };
        self.takes_system = true;
        self.fields.declarations.comment(&file.comments);
        self.fields.add("pub ", field, ty, value);
    }

    fn area_field(&mut self, area: ItemId) {
        let (facts, item) = (self.emitter.facts, &self.emitter.program[area]);
        let (field, home) = (facts.layout.area_field(area), facts.home(area));
        let record = facts.area_type(&mut self.emitter.site, area);
        let ty = if home.is_shared() {
            quote!(Shared<#record>)
        } else {
            record
        };
        let initial = |this: &mut Self| facts.area_value(&mut this.emitter.site, area);
        let in_block = |this: &mut Self| {
            let value = initial(this);
            quote!(Shared::new(#value))
        };
        let value = match home {
            Home::Field | Home::Parameter => initial(self),
            Home::Block => in_block(self),
            Home::Placed => quote!(Shared::default()),
            Home::Global => self.shared_by(item.module, field, &ty, in_block),
            Home::External => {
                let name = match item.storage {
                    cobol2rs_model::program::Storage::File(file) => {
                        format!("FD {}", facts.program[file].name)
                    }
                    _ => item.name.clone().unwrap_or_default(),
                };
                let name = name.to_ascii_uppercase();
                quote!(system.external_record(#name))
            }
        };
        self.takes_system |= matches!(home, Home::Global | Home::External);
        if facts.layout.area_struct(area).is_none() {
            facts.field_comments(area, &mut self.fields.declarations);
        }
        self.fields.add("pub ", field, ty, value);
    }

    fn control_fields(&mut self) {
        let (facts, id) = (self.emitter.facts, self.emitter.module);
        let flow = facts.flow(id);
        for (&callee, field) in facts
            .names(id)
            .callees
            .iter()
            .filter(|(callee, _)| !facts.calls.is_reentrant(**callee))
        {
            let program =
                facts.path_to(&mut self.emitter.site, callee, &facts.names(callee).program);
            self.takes_system = true;
            self.fields.add(
                "pub ",
                field,
                quote!(Subprogram<#program>),
                "system.subprogram()",
            );
        }
        for &paragraph in flow
            .altered
            .keys()
            .filter(|&&paragraph| flow.exits(paragraph).len() > 1)
        {
            let first = facts.program[paragraph].body.iter().find_map(|statement| {
                if let StatementKind::AlterableGoTo(first) = statement.kind {
                    first
                } else {
                    None
                }
            });
            self.fields.declarations.doc(&format!(
                "Where {} goes, as ALTER last set it.",
                code_span(facts.paragraph_name(paragraph).unwrap_or_default())
            ));
            let value = self.emitter.variant(first.map_or(Exit::Next, Exit::GoTo));
            self.fields
                .add("", &facts.altered[&paragraph], "Goto", value);
        }
        if let Some(&first) = flow.resumes.first() {
            let value = self.emitter.variant(Exit::GoTo(first));
            let title = "Where to go on once a GO TO has abandoned the active PERFORMs.";
            self.fields.declarations.doc(title);
            self.fields.add("", &ident("resume"), "Goto", value);
        }
        if self.emitter.uses.is_main {
            let title = "It was not called, so EXIT PROGRAM does nothing.";
            self.fields.declarations.doc(title);
            self.fields.add("pub ", &ident("is_main"), "bool", "false");
        }
        if self.emitter.uses.system {
            let others = std::mem::take(&mut self.fields);
            self.takes_system = true;
            self.fields
                .add("", &ident("system"), "System", "system.clone()");
            self.fields.declarations.append(&others.declarations);
            self.fields.values.append(&others.values);
        }
    }

    fn constants(&self, out: &mut Source) {
        let (facts, uses) = (self.emitter.facts, &self.emitter.uses);
        uses.items.values().for_each(|item| out.append(item));
        for &id in &uses.alphabets {
            let (alphabet, name) = (&facts.program[id], &facts.alphabets[&id]);
            let weights = alphabet.weights.iter().copied();
            out.doc(&code_span(&format!("ALPHABET {}", alphabet.name)));
            out.code(quote!(static #name: Collation = Collation::new(&[#(#weights),*]);));
        }
        for &id in &uses.classes {
            let (class, name) = (&facts.program[id], &facts.classes[&id]);
            let mut members = [false; 256];
            class
                .ranges
                .iter()
                .flat_map(|&(low, high)| low..=high)
                .for_each(|byte| members[byte as usize] = true);
            let bytes: Vec<u8> = (0..=255).filter(|&byte| members[byte as usize]).collect();
            let ranges = bytes.chunk_by(|low, high| low + 1 == *high).map(|run| {
                let (low, high) = (
                    Literal::byte_character(run[0]),
                    Literal::byte_character(run[run.len() - 1]),
                );
                if run.len() == 1 {
                    quote!(#low)
                } else {
                    quote!(#low..=#high)
                }
            });
            out.doc(&code_span(&format!("CLASS {}", class.name)));
            out.code("#[allow(clippy::manual_is_ascii_check)]");
            let body = Source::of(quote!(matches!(byte, #(#ranges)|*)));
            out.line()
                .put(quote!(fn #name(byte: u8) -> bool))
                .block(Body::Statements, &body);
        }
    }

    fn goto(&self, out: &mut Source) {
        let mut variants = Source::default();
        for &exit in &self.emitter.uses.exits {
            match exit {
                Exit::GoTo(_) => {}
                Exit::End => variants.doc("The end of the program."),
                Exit::Next => variants.doc("The next paragraph, or back to the PERFORM."),
            }
            variants
                .line()
                .put(&self.emitter.facts.variant(exit))
                .end(",");
        }
        if !variants.is_empty() {
            out.doc("Where a paragraph that can end in several ways sends control.");
            out.code("#[derive(Clone, Copy, PartialEq)]");
            out.line().put("enum Goto").block(Body::Fields, &variants);
        }
    }
}
