//! Puts the modules together as a crate.

use std::fmt::Write;

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::ModuleId;

use crate::Crate;
use crate::comment::code_span;
use crate::data::{Site, Structs};
use crate::emit::Needs;
use crate::facts::Facts;
use crate::module::{self, ModuleFiles};
use crate::names::{Scope, ident};
use crate::print::print;
use crate::source::{Body, Source};
use crate::tokens::{Ident, Tokens, quote};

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

/// The start of a file: its title, and the COBOL comment that goes under that.
fn file(title: &str, comments: &[String]) -> Source {
    let mut file = Source::default();
    file.module_doc(title);
    file.comment(comments);
    file
}

/// Adds a line for each module, in order of name.
fn list(start: &'static str, modules: &[Ident], end: &'static str, out: &mut Source) {
    let mut modules = Vec::from_iter(modules);
    modules.sort();
    modules
        .into_iter()
        .for_each(|module| out.line().put(start).put(module).end(end));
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

    fn add(&mut self, path: &str, source: &Source) {
        let printed = print(source);
        if !printed.rows.is_empty() {
            let _ = write!(
                self.table,
                "rust\t{path}\t{:016x}\n{}",
                printed.checksum, printed.rows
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
    fn records(
        &mut self,
        id: ModuleId,
        root: &'static str,
        path: &str,
        comments: &[String],
    ) -> bool {
        let mut structs = Structs::new(self.facts, &mut self.needs, Site::new(Some(id), root));
        structs.module(id);
        let Structs {
            site,
            out: types,
            parts,
            ..
        } = structs;
        if types.is_empty() && parts.is_empty() {
            return false;
        }
        let (mut scope, mut modules) = (Scope::modules(), Vec::new());
        site.programs
            .iter()
            .for_each(|module| scope.reserve(module));
        for (first, types) in parts {
            let (name, title) = (scope.name(&first), code_span(&first));
            let mut part = file(&format!("The records from {title} on."), &[]);
            part.code("use super::*;");
            part.append(&types);
            self.add(&format!("{path}/{name}.rs"), &part);
            modules.push(name);
        }
        let title = code_span(&self.facts.program[id].name);
        let mut source = file(&format!("The records of {title}."), comments);
        list("mod ", &modules, ";", &mut source);
        site.uses(None, &mut source);
        list("pub use ", &modules, "::*;", &mut source);
        source.append(&types);
        self.add(&format!("{path}.rs"), &source);
        true
    }

    /// Writes the copybooks' modules, and tells whether there are any.
    fn copybooks(&mut self) -> bool {
        let facts = self.facts;
        for (module, (name, groups)) in &facts.layout.copybooks {
            let mut structs = Structs::new(facts, &mut self.needs, Site::new(None, "super::super"));
            let mut groups = groups.clone();
            groups.sort_unstable();
            groups.into_iter().for_each(|group| structs.group(group));
            let mut source = file(&format!("The copybook {}.", code_span(name)), &[]);
            structs.site.uses(Some(module), &mut source);
            source.append(&structs.out);
            self.add(&format!("copybooks/{module}.rs"), &source);
        }
        let modules = Vec::from_iter(facts.layout.copybooks.keys().cloned());
        if !modules.is_empty() {
            let title = "The records of each copybook, shared by the programs that copy it.";
            let mut source = file(title, &[]);
            list("pub mod ", &modules, ";", &mut source);
            self.add("copybooks.rs", &source);
        }
        !modules.is_empty()
    }

    /// The start of `lib.rs`, for these modules and those of the copybooks.
    fn library(&mut self, title: &str, mut modules: Vec<Ident>) -> Source {
        modules.extend(self.copybooks().then(|| ident("copybooks")));
        let mut library = file(title, &[]);
        list("pub mod ", &modules, ";", &mut library);
        library
    }

    /// A library of record types alone: a module for each of the program's.
    pub fn types(mut self) -> Crate {
        let (facts, mut modules) = (self.facts, Vec::new());
        for id in facts.module_ids() {
            let name = &facts.names(id).module;
            if self.records(id, "super", name, &facts.program[id].comments) {
                modules.push(name.clone());
            }
        }
        let library = self.library("COBOL records as Rust types.", modules);
        self.add("lib.rs", &library);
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
                mains.push((id, files.checks_is_main));
            }
            self.program(id, files);
        }
        let modules = facts.modules.iter().map(|names| names.module.clone());
        let title = "Translated from COBOL by cobol2rs: one module for each program.";
        let mut library = self.library(title, modules.collect());
        if !mains.is_empty() {
            library.code("use cobol_rt::Program;");
            let sources = &self.mapped;
            let mut map = Some(quote!(cobol_rt::source_map![#(#sources),*]));
            if let Some(map) = map.take_if(|_| mains.len() > 1) {
                library.doc(
                    "Lets a fault name its COBOL line, for as long as the Rust file is unedited.",
                );
                library.code(quote!(static LINES: cobol_rt::SourceMap = #map;));
            }
            for (id, checks_is_main) in mains {
                self.main(id, checks_is_main, map.take(), &mut library);
            }
            let table = std::mem::take(&mut self.table);
            self.output.files.insert(format!("src/{LINE_TABLE}"), table);
        }
        self.add("lib.rs", &library);
        self.finish()
    }

    fn program(&mut self, id: ModuleId, files: ModuleFiles) {
        let (facts, module) = (self.facts, &self.facts.program[id]);
        let (name, mut modules) = (&facts.names(id).module, Vec::new());
        for (part, source) in files.parts {
            self.add(&format!("{name}/{part}.rs"), &source);
            modules.push(part);
        }
        let (mut imports, mut records) = (files.imports, Source::default());
        let fields = module.records.iter().map(|&it| facts.descendants(it));
        if fields.sum::<usize>() <= FEW_FIELDS {
            let mut structs = Structs::new(facts, &mut self.needs, imports);
            structs.module(id);
            (imports, records) = (structs.site, structs.out);
        } else if self.records(id, "super::super", &format!("{name}/records"), &[]) {
            modules.push(ident("records"));
            records.code("pub use records::*;");
        }
        let kind = if module.is_function {
            "function"
        } else {
            "program"
        };
        let title = format!(
            "The {kind} {}, from {}.",
            code_span(&module.name),
            code_span(facts.locate(module.span).0)
        );
        let mut source = file(&title, &module.comments);
        list("mod ", &modules, ";", &mut source);
        imports.uses(None, &mut source);
        source.append(&records);
        source.append(&files.items);
        self.add(&format!("{name}.rs"), &source);
    }

    /// Adds the function that runs a main program as a process to `out`, and the binary that calls
    /// it to the crate. `map` is the source map, unless several such functions share one.
    fn main(&mut self, id: ModuleId, checks_is_main: bool, map: Option<Tokens>, out: &mut Source) {
        let (facts, module) = (self.facts, &self.facts.program[id]);
        let (path, program) = (&facts.names(id).module, &facts.names(id).program);
        let is_alone = facts.options.mains.len() == 1;
        let function = if is_alone {
            ident("main")
        } else {
            ident(&format!("{}_main", path.trim_end_matches('_')))
        };
        let (library, file) = (
            ident(&facts.options.crate_name),
            if is_alone {
                "main.rs".to_owned()
            } else {
                format!("bin/{path}.rs")
            },
        );
        let (mut binary, call) = (Source::default(), Source::of(quote!(#library::#function())));
        binary
            .line()
            .put("fn main() -> std::process::ExitCode")
            .block(Body::Statements, &call);
        self.add(&file, &binary);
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
        let mut setup = Tokens::from_iter(
            facts
                .program
                .rules
                .decimal_comma
                .then(|| quote!(system.use_decimal_comma();)),
        );
        if facts.program.rules.motorola_console {
            self.needs.features.insert("screen");
            setup.append(quote!(system.use_exorterm();));
        }
        let mut instance = quote!(#path::#program::new(system));
        if facts.calls.is_called(id) && !facts.calls.is_reentrant(id) {
            instance = quote!(system.subprogram::<#path::#program>().enter());
            setup.append(checks_is_main.then(|| quote!(#instance.is_main = true;)));
        } else if checks_is_main {
            setup.append(quote!(let mut program = #instance; program.is_main = true;));
            instance = quote!(program);
        }
        let is_status = module.returning.is_none_or(|item| {
            matches!(
                facts.program[item].kind,
                cobol2rs_model::program::Kind::Numeric(_)
            )
        });
        let discard = (!is_status).then(|| quote!(.map(drop)));
        let run = quote!(#instance.run(#(#arguments),*) #discard);
        let run = if setup.is_empty() {
            run
        } else {
            quote!({ #setup #run })
        };
        let (mut body, lines) = match map {
            Some(map) => (Source::of(quote!(let lines = #map;)), quote!(lines)),
            None => (Source::default(), quote!(LINES)),
        };
        body.code(quote!(cobol_rt::main(#lines, |system| #run)));
        let name = code_span(&module.name);
        out.doc(&format!(
            "Runs {name} on this process's arguments and standard streams."
        ));
        let head = out.line().put("pub fn ").put(&function);
        head.put("() -> std::process::ExitCode")
            .block(Body::Statements, &body);
    }
}
