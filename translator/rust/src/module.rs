//! One COBOL program as a Rust module: its struct, its constructor and the files that it spans.

use cobol2rs_model::analysis::{Exit, Home};
use cobol2rs_model::program::{Address, FileId, Initial, ItemId, ModuleId, StatementKind};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::data::Host;
use crate::emit::{Emitter, Needs};
use crate::facts::Facts;
use crate::names::{Scope, ident};
use crate::print::{code_span, doc};
use crate::procedures::{Method, Procedures};
use crate::render::{Renderer, braced};

/// A program of more statements than this has its paragraphs in files of about half as many.
const LARGEST_FILE: usize = 600;

/// A program's own file, and the files of its paragraphs if it is large.
pub struct ModuleFiles {
    pub imports: crate::data::Site,
    pub items: TokenStream,
    pub parts: Vec<(Ident, TokenStream)>,
    pub checks_is_main: bool,
}

struct Field {
    attributes: TokenStream,
    name: Ident,
    ty: TokenStream,
    value: TokenStream,
}

struct Writer<'a> {
    emitter: Emitter<'a>,
    fields: Vec<Field>,
    /// The functions that give out what other programs, or other calls, share.
    sharers: TokenStream,
}

pub fn write(facts: &Facts, needs: &mut Needs, id: ModuleId) -> ModuleFiles {
    let (module, name) = (&facts.program[id], &facts.names(id).program);
    let mut emitter = Emitter::new(facts, needs, id);
    let (entries, methods) = Procedures::write(&mut emitter);
    let mut writer = Writer {
        emitter,
        fields: Vec::new(),
        sharers: TokenStream::new(),
    };
    let addresses = writer.initial_addresses();
    writer.data_fields();
    writer.control_fields();
    let (constants, goto) = (writer.constants(), writer.goto());
    let Writer {
        emitter: Emitter { site, uses, .. },
        fields,
        sharers,
    } = writer;

    let elementary = module
        .records
        .iter()
        .filter(|&&record| !facts.is_struct(record));
    let mut predicates: TokenStream = elementary
        .map(|&record| Emitter::predicates(facts, needs, record))
        .collect();
    predicates.extend(
        needs
            .methods
            .remove(&Host::Program(id))
            .into_iter()
            .flat_map(|methods| methods.into_values()),
    );
    let (methods, parts) = split(name, methods, &site.programs);

    let declarations = fields.iter().map(
        |Field {
             attributes,
             name,
             ty,
             ..
         }| quote!(#attributes #name: #ty),
    );
    let values = fields
        .iter()
        .map(|Field { name, value, .. }| quote!(#name: #value));
    let mut value = quote!(Self { #(#values),* });
    if addresses.is_some() {
        value = quote!(let mut program = #value; program.set_addresses(); program);
    }
    let needs_system = fields
        .iter()
        .any(|field| mentions_system(field.value.clone()));
    let (system, program_id) = (
        ident(if needs_system { "system" } else { "_system" }),
        &module.name,
    );
    let title = doc(&format!(
        "The {} of {}.",
        if module.is_function {
            "state"
        } else {
            "files and working storage"
        },
        code_span(program_id)
    ));
    let items = quote! {
        #constants
        #goto
        #title
        pub struct #name { #(#declarations),* }
        impl Program for #name {
            const NAME: &'static str = #program_id;
            fn new(#system: &System) -> Self { #value }
        }
        impl #name { #entries #methods #predicates #addresses #sharers }
    };
    ModuleFiles {
        imports: site,
        items,
        parts,
        checks_is_main: uses.is_main,
    }
}

fn mentions_system(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Ident(name) => name == "system",
        proc_macro2::TokenTree::Group(group) => mentions_system(group.stream()),
        _ => false,
    })
}

/// The methods that stay in the program's own file, and the other files with theirs.
fn split(
    program: &Ident,
    methods: Vec<Method>,
    imported: &std::collections::BTreeSet<Ident>,
) -> (TokenStream, Vec<(Ident, TokenStream)>) {
    let written = |Method {
                       attributes,
                       definition,
                       is_lent,
                       ..
                   }: Method,
                   apart: bool| {
        let visibility = match (is_lent, apart) {
            (true, _) => quote!(pub(crate)),
            (false, true) => quote!(pub(super)),
            (false, false) => quote!(),
        };
        TokenStream::from_iter([attributes, visibility, definition])
    };
    if methods
        .iter()
        .map(|method| method.weight + 2)
        .sum::<usize>()
        <= LARGEST_FILE
    {
        return (
            methods
                .into_iter()
                .map(|method| written(method, false))
                .collect(),
            Vec::new(),
        );
    }
    let (mut names, mut parts, mut weight) = (
        Scope::modules(),
        Vec::<(Ident, TokenStream)>::new(),
        LARGEST_FILE,
    );
    imported.iter().for_each(|module| names.reserve(module));
    for method in methods {
        if weight >= LARGEST_FILE / 2 {
            parts.push((
                names.name_or(&method.name.to_string(), || format!("{}-part", method.name)),
                TokenStream::new(),
            ));
            weight = 0;
        }
        weight += method.weight + 2;
        parts
            .last_mut()
            .into_iter()
            .zip([method])
            .for_each(|(part, method)| part.1.extend(written(method, true)));
    }
    let file = |(name, methods): (Ident, TokenStream)| {
        let title = format!(" The paragraphs from `{name}` on.");
        (
            name,
            braced(
                quote!(#![doc = #title] use super::*; impl #program),
                methods,
            ),
        )
    };
    (TokenStream::new(), parts.into_iter().map(file).collect())
}

impl Writer<'_> {
    fn add(&mut self, attributes: TokenStream, name: &Ident, ty: TokenStream, value: TokenStream) {
        self.fields.push(Field {
            attributes,
            name: name.clone(),
            ty,
            value,
        });
    }

    /// VALUE REFERENCE: addresses that exist only once the records do.
    fn initial_addresses(&mut self) -> Option<TokenStream> {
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
        (!code.is_empty()).then(|| {
            let body = Renderer::new(&mut self.emitter.needs.notes, &|_| None, false).body(code);
            quote!(fn set_addresses(&mut self) { #body })
        })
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
        ty: &TokenStream,
        make: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let facts = self.emitter.facts;
        let function = ident(&format!(
            "shared_{}",
            field.to_string().trim_end_matches('_')
        ));
        if owner != self.emitter.module {
            let program = facts.path_to(&mut self.emitter.site, owner, &facts.names(owner).program);
            return quote!(#program::#function(system));
        }
        let (key, value) = (field.to_string(), make(self));
        self.sharers.extend(quote!(pub(crate) fn #function(system: &System) -> #ty { system.global::<Self, _>(#key, || #value) }));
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
        let comments = self.emitter.needs.notes.comment_attribute(&file.comments);
        self.add(quote!(#comments pub), field, ty, value);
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
        let attributes = facts
            .layout
            .area_struct(area)
            .is_none()
            .then(|| facts.field_attributes(self.emitter.needs, area));
        self.add(quote!(#attributes pub), field, ty, value);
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
            self.add(
                quote!(pub),
                field,
                quote!(Subprogram<#program>),
                quote!(system.subprogram()),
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
            let title = doc(&format!(
                "Where {} goes, as ALTER last set it.",
                code_span(facts.paragraph_name(paragraph).unwrap_or_default())
            ));
            let value = self.emitter.variant(first.map_or(Exit::Next, Exit::GoTo));
            self.add(title, &facts.altered[&paragraph], quote!(Goto), value);
        }
        if let Some(&first) = flow.resumes.first() {
            let value = self.emitter.variant(Exit::GoTo(first));
            self.add(
                doc("Where to go on once a GO TO has abandoned the active PERFORMs."),
                &ident("resume"),
                quote!(Goto),
                value,
            );
        }
        if self.emitter.uses.is_main {
            let title = doc("It was not called, so EXIT PROGRAM does nothing.");
            self.add(
                quote!(#title pub),
                &ident("is_main"),
                quote!(bool),
                quote!(false),
            );
        }
        if self.emitter.uses.system {
            self.fields.insert(
                0,
                Field {
                    attributes: quote!(),
                    name: ident("system"),
                    ty: quote!(System),
                    value: quote!(system.clone()),
                },
            );
        }
    }

    fn constants(&mut self) -> TokenStream {
        let (facts, uses) = (self.emitter.facts, &mut self.emitter.uses);
        let mut tokens: TokenStream = std::mem::take(&mut uses.items).into_values().collect();
        for &id in &uses.alphabets {
            let (alphabet, name) = (&facts.program[id], &facts.alphabets[&id]);
            let (title, weights) = (
                doc(&code_span(&format!("ALPHABET {}", alphabet.name))),
                alphabet
                    .weights
                    .iter()
                    .map(|&weight| Literal::u8_unsuffixed(weight)),
            );
            tokens
                .extend(quote!(#title static #name: Collation = Collation::new(&[#(#weights),*]);));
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
            let title = doc(&code_span(&format!("CLASS {}", class.name)));
            tokens.extend(quote!(#title #[allow(clippy::manual_is_ascii_check)] fn #name(byte: u8) -> bool { matches!(byte, #(#ranges)|*) }));
        }
        tokens
    }

    fn goto(&self) -> Option<TokenStream> {
        let (facts, exits) = (self.emitter.facts, &self.emitter.uses.exits);
        let variants = exits.iter().map(|&exit| {
            let title = match exit {
                Exit::GoTo(_) => None,
                Exit::End => Some(doc("The end of the program.")),
                Exit::Next => Some(doc("The next paragraph, or back to the PERFORM.")),
            };
            let name = facts.variant(exit);
            quote!(#title #name)
        });
        let title = doc("Where a paragraph that can end in several ways sends control.");
        (!exits.is_empty())
            .then(|| quote!(#title #[derive(Clone, Copy, PartialEq)] enum Goto { #(#variants),* }))
    }
}
