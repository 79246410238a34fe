//! Puts the modules together as a crate.

use std::fmt::Write;

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::ModuleId;
use proc_macro2::TokenStream;
use quote::quote;

use crate::Crate;
use crate::data::{Site, Structs};
use crate::emit::Needs;
use crate::facts::Facts;
use crate::module::{self, ModuleFiles};
use crate::names::{Scope, ident};
use crate::print::{code_span, doc, plain_text};

const LINE_TABLE: &str = "cobol.lines";

/// Records with no more fields than this stay in their program's own file.
const FEW_FIELDS: usize = 60;

pub struct Project<'a> {
    facts: &'a Facts<'a>,
    needs: Needs,
    output: Crate,
    table: String,
    /// The files that the line table has rows for, from `src/`.
    mapped: Vec<String>,
}

fn module_doc(text: &str) -> TokenStream {
    let text = format!(" {}", plain_text(text));
    quote!(#![doc = #text])
}

impl<'a> Project<'a> {
    pub fn new(facts: &'a Facts<'a>, needs: Needs) -> Self {
        Self {
            facts,
            needs,
            output: Crate::default(),
            table: "cobol2rs-lines\t1\n".to_owned(),
            mapped: Vec::new(),
        }
    }

    fn add(&mut self, path: &str, heading: &[String], tokens: TokenStream) {
        let printed = self.needs.notes.print(heading, tokens);
        if !printed.rows.is_empty() {
            let _ = write!(
                self.table,
                "rust\t{path}\t{:016x}\n{}",
                cobol_rt::SourceMap::checksum(&printed.text),
                printed.rows
            );
            self.mapped.push(path.to_owned());
        }
        self.output
            .files
            .insert(format!("src/{path}"), printed.text);
    }

    fn finish(mut self) -> Crate {
        self.output.features = self.needs.features.into_iter().collect();
        self.output
    }

    /// The types of a module's records, for the file `path`, unless it has none of its own.
    fn records(&mut self, id: ModuleId, root: TokenStream, path: &str) -> Option<TokenStream> {
        let mut structs = Structs::new(self.facts, &mut self.needs, Site::new(Some(id), root));
        structs.module(id);
        let (uses, types, parts) = (structs.site.uses(None), structs.out, structs.parts);
        let mut scope = Scope::modules();
        structs
            .site
            .programs
            .iter()
            .for_each(|module| scope.reserve(module));
        let mut modules = Vec::new();
        for (first, types) in parts {
            let (name, title) = (
                scope.name(&first),
                module_doc(&format!("The records from {} on.", code_span(&first))),
            );
            self.add(
                &format!("{path}/{name}.rs"),
                &[],
                TokenStream::from_iter([
                    title,
                    quote!(
                        use super::*;
                    ),
                    types,
                ]),
            );
            modules.push(name);
        }
        let head =
            quote!(#(mod #modules;)* #uses use cobol_rt::prelude::*; #(pub use #modules::*;)*);
        (!types.is_empty() || !modules.is_empty()).then(|| TokenStream::from_iter([head, types]))
    }

    /// Writes the copybooks' modules, and tells whether there are any.
    fn copybooks(&mut self) -> bool {
        let facts = self.facts;
        for (module, (name, groups)) in &facts.layout.copybooks {
            let mut structs = Structs::new(
                facts,
                &mut self.needs,
                Site::new(None, quote!(super::super)),
            );
            let mut groups = groups.clone();
            groups.sort_unstable();
            groups.into_iter().for_each(|group| structs.group(group));
            let (title, uses, types) = (
                module_doc(&format!("The copybook {}.", code_span(name))),
                structs.site.uses(Some(module)),
                structs.out,
            );
            self.add(
                &format!("copybooks/{module}.rs"),
                &[],
                quote!(#title #uses use cobol_rt::prelude::*; #types),
            );
        }
        let (title, modules) = (
            module_doc("The records of each copybook, shared by the programs that copy it."),
            facts.layout.copybooks.keys(),
        );
        let any = !facts.layout.copybooks.is_empty();
        if any {
            self.add("copybooks.rs", &[], quote!(#title #(pub mod #modules;)*));
        }
        any
    }

    /// A library of record types alone: a module for each of the program's.
    pub fn types(mut self) -> Crate {
        let facts = self.facts;
        let mut modules = Vec::new();
        for id in facts.module_ids() {
            if let Some(types) =
                self.records(id, quote!(super), &facts.names(id).module.to_string())
            {
                let (name, title) = (
                    &facts.names(id).module,
                    module_doc(&format!(
                        "The records of {}.",
                        code_span(&facts.program[id].name)
                    )),
                );
                self.add(
                    &format!("{name}.rs"),
                    &facts.program[id].comments,
                    quote!(#title #types),
                );
                modules.push(name.clone());
            }
        }
        modules.extend(self.copybooks().then(|| ident("copybooks")));
        modules.sort();
        let title = module_doc("COBOL records as Rust types.");
        self.add("lib.rs", &[], quote!(#title #(pub mod #modules;)*));
        self.needs
            .features
            .extend(self.needs.serde.then_some("serde"));
        self.finish()
    }

    pub fn programs(mut self) -> Crate {
        let facts = self.facts;
        // All statements come first, as they decide which methods the records need.
        let written: Vec<_> = facts
            .module_ids()
            .map(|id| (id, module::write(facts, &mut self.needs, id)))
            .collect();
        let mut mains = Vec::new();
        for (id, files) in written {
            if facts.options.mains.contains(&id) {
                mains.push(self.main(id, files.checks_is_main));
            }
            self.program(id, files);
        }
        let mut modules: Vec<_> = facts
            .module_ids()
            .map(|id| facts.names(id).module.clone())
            .collect();
        modules.extend(self.copybooks().then(|| ident("copybooks")));
        modules.sort();

        let mut library =
            module_doc("Translated from COBOL by cobol2rs: one module for each program.");
        library.extend(quote!(#(pub mod #modules;)*));
        if !mains.is_empty() {
            library.extend(quote!(
                use cobol_rt::Program;
            ));
            let sources = &self.mapped;
            let map = quote!(cobol_rt::source_map![#(#sources),*]);
            let (mut binding, mut lines) = (quote!(let lines = #map;), quote!(lines));
            if mains.len() > 1 {
                let title = doc(
                    "Lets a fault name its COBOL line, for as long as the Rust file is unedited.",
                );
                library.extend(quote!(#title static LINES: cobol_rt::SourceMap = #map;));
                (binding, lines) = (quote!(), quote!(LINES));
            }
            for (signature, run) in mains {
                library
                    .extend(quote!(#signature { #binding cobol_rt::main(#lines, |system| #run) }));
            }
            self.output
                .files
                .insert(format!("src/{LINE_TABLE}"), self.table.clone());
        }
        self.add("lib.rs", &[], library);
        self.finish()
    }

    fn program(
        &mut self,
        id: ModuleId,
        ModuleFiles {
            imports,
            items,
            parts,
            ..
        }: ModuleFiles,
    ) {
        let (facts, module) = (self.facts, &self.facts.program[id]);
        let name = &facts.names(id).module;
        let mut modules: Vec<_> = parts.iter().map(|part| part.0.clone()).collect();
        for (part, tokens) in parts {
            self.add(&format!("{name}/{part}.rs"), &[], tokens);
        }
        let (mut imports, mut few) = (imports, TokenStream::new());
        let fields: usize = module
            .records
            .iter()
            .map(|&record| facts.descendants(record))
            .sum();
        if fields <= FEW_FIELDS {
            let mut structs = Structs::new(facts, &mut self.needs, imports);
            structs.module(id);
            (imports, few) = (structs.site, structs.out);
        }
        let imports = imports.uses(None);
        let records = (fields > FEW_FIELDS)
            .then(|| self.records(id, quote!(super::super), &format!("{name}/records")))
            .flatten()
            .map(|types| {
                let title = module_doc(&format!("The records of {}.", code_span(&module.name)));
                self.add(
                    &format!("{name}/records.rs"),
                    &[],
                    TokenStream::from_iter([title, types]),
                );
                modules.push(ident("records"));
                quote!(
                    pub use records::*;
                )
            });
        modules.sort();
        let kind = if module.is_function {
            "function"
        } else {
            "program"
        };
        let title = module_doc(&format!(
            "The {kind} {}, from {}.",
            code_span(&module.name),
            code_span(facts.locate(module.span).0)
        ));
        self.add(
            &format!("{name}.rs"),
            &module.comments,
            quote!(#title #(mod #modules;)* #imports use cobol_rt::prelude::*; #records #few #items),
        );
    }

    /// The heading of the function that runs a main program as a process, and the expression that
    /// does. Also adds the binary that calls it.
    fn main(&mut self, id: ModuleId, checks_is_main: bool) -> (TokenStream, TokenStream) {
        let (facts, module) = (self.facts, &self.facts.program[id]);
        let (path, program) = (&facts.names(id).module, &facts.names(id).program);
        let is_alone = facts.options.mains.len() == 1;
        let function = if is_alone {
            ident("main")
        } else {
            ident(&format!("{}_main", path.to_string().trim_end_matches('_')))
        };
        let (library, file) = (
            ident(&facts.options.crate_name),
            if is_alone {
                "main.rs".to_owned()
            } else {
                format!("bin/{path}.rs")
            },
        );
        self.add(
            &file,
            &[],
            quote!(fn main() -> std::process::ExitCode { #library::#function() }),
        );
        self.output.binaries.push((
            if is_alone {
                library.to_string()
            } else {
                path.to_string()
            },
            format!("src/{file}"),
        ));

        let arguments =
            module.entries[0]
                .parameters
                .iter()
                .map(|parameter| match facts.home(parameter.item) {
                    Home::Parameter => quote!(&mut Default::default()),
                    _ => quote!(cobol_rt::Shared::default()),
                });
        let mut setup = TokenStream::from_iter(
            facts
                .program
                .rules
                .decimal_comma
                .then(|| quote!(system.use_decimal_comma();)),
        );
        if facts.program.rules.motorola_console {
            self.needs.features.insert("screen");
            setup.extend(quote!(system.use_exorterm();));
        }
        let mut instance = quote!(#path::#program::new(system));
        if facts.calls.is_called(id) && !facts.calls.is_reentrant(id) {
            instance = quote!(system.subprogram::<#path::#program>().enter());
            setup.extend(checks_is_main.then(|| quote!(#instance.is_main = true;)));
        } else if checks_is_main {
            setup.extend(quote!(let mut program = #instance; program.is_main = true;));
            instance = quote!(program);
        }
        let is_status = module.returning.is_none_or(|item| {
            matches!(
                facts.program[item].kind,
                cobol2rs_model::program::Kind::Numeric(_)
            )
        });
        let discard = (!is_status).then(|| quote!(.map(drop)));
        let title = doc(&format!(
            "Runs {} on this process's arguments and standard streams.",
            code_span(&module.name)
        ));
        let run = quote!(#instance.run(#(#arguments),*) #discard);
        let run = if setup.is_empty() {
            run
        } else {
            quote!({ #setup #run })
        };
        (
            quote!(#title pub fn #function() -> std::process::ExitCode),
            run,
        )
    }
}
