//! The assessment as data. Its JSON form is `cobol2rs-check`, version 1.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

#[derive(Serialize)]
pub struct Report {
    format: &'static str,
    version: u32,
    pub summary: Summary,
    /// The one that stops most sources comes first.
    pub blockers: Vec<Blocker>,
    pub sources: Vec<Source>,
}

#[derive(Serialize)]
pub struct Summary {
    pub sources: usize,
    pub translatable: usize,
    pub blocked: usize,
    pub lines: usize,
}

#[derive(Serialize)]
pub struct Blocker {
    pub cause: String,
    pub sources: Vec<String>,
    /// How many of them nothing else stops.
    pub only_cause_in: usize,
}

#[derive(Default, Serialize)]
pub struct Source {
    #[serde(serialize_with = "as_text")]
    pub path: PathBuf,
    pub lines: usize,
    pub translatable: bool,
    pub blockers: BTreeSet<String>,
    pub copybooks: BTreeSet<String>,
    pub missing_copybooks: BTreeSet<String>,
    pub programs: Vec<Program>,
    pub diagnostics: Vec<Message>,
}

fn as_text<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

#[derive(Serialize)]
pub struct Program {
    pub name: String,
    pub kind: Kind,
    /// The names of its ENTRY statements.
    pub entries: Vec<String>,
    pub paragraphs: usize,
    pub statements: usize,
    pub calls: BTreeSet<String>,
    /// CALLs whose callee is known only at run time.
    pub dynamic_calls: usize,
    pub missing_callees: Vec<String>,
    pub unreachable_paragraphs: Vec<Place>,
    pub dispatch_loops: Vec<Vec<Place>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// It has no parameters, and no other program calls it by name.
    Main,
    Subprogram,
    Nested,
    Function,
}

#[derive(Serialize)]
pub struct Place {
    pub name: String,
    pub file: String,
    pub line: u32,
}

#[derive(Serialize)]
pub struct Message {
    pub severity: &'static str,
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub message: String,
    pub hint: Option<String>,
}

impl Message {
    pub fn is_error(&self) -> bool {
        self.severity == "error"
    }

    /// On one line, as compilers write it.
    pub fn line(&self) -> String {
        let hint = self.hint.iter().map(|hint| format!(" ({hint})"));
        let (hint, Self { file, line, .. }) = (hint.collect::<String>(), self);
        let text = format!("{file}:{line}: {}: {}{hint}", self.severity, self.message);
        text.replace('\n', " ")
    }
}

impl Source {
    /// One that could not be read at all.
    pub(super) fn failed(path: PathBuf, why: String) -> Self {
        let error = Message {
            severity: "error",
            file: path.display().to_string(),
            line: 1,
            column: 1,
            message: why,
            hint: None,
        };
        Self {
            path,
            blockers: ["the file cannot be checked".to_owned()].into(),
            diagnostics: vec![error],
            ..Self::default()
        }
    }

    pub(super) fn holds_function(&self) -> bool {
        self.programs.iter().any(|it| it.kind == Kind::Function)
    }

    /// What a person should know besides the diagnostics, a sentence each.
    pub fn findings(&self) -> Vec<String> {
        let places = |places: &[Place]| {
            let each = places
                .iter()
                .map(|it| format!("{} (line {})", it.name, it.line));
            each.collect::<Vec<_>>().join(", ")
        };
        let missing = self.missing_copybooks.iter();
        let mut findings: Vec<_> = missing
            .map(|it| format!("missing copybook: {it}"))
            .collect();
        for program in &self.programs {
            let missing = program.missing_callees.iter();
            findings.extend(missing.map(|name| format!("missing callee: {name}")));
            if !program.unreachable_paragraphs.is_empty() {
                findings.push(format!(
                    "unreachable: {}",
                    places(&program.unreachable_paragraphs)
                ));
            }
            let loops = program.dispatch_loops.iter();
            findings.extend(loops.map(|it| format!("needs a dispatch loop: {}", places(it))));
        }
        findings
    }

    pub fn statements(&self) -> usize {
        self.programs.iter().map(|it| it.statements).sum()
    }

    /// Its programs' names.
    pub fn names(&self) -> String {
        let names: Vec<_> = self.programs.iter().map(|it| &*it.name).collect();
        names.join(", ")
    }
}

impl Report {
    pub(super) fn of(mut sources: Vec<Source>) -> Self {
        match_calls(&mut sources);
        let mut blockers: BTreeMap<&str, Blocker> = BTreeMap::new();
        for source in &sources {
            for cause in &source.blockers {
                let blocker = blockers.entry(cause).or_insert_with(|| Blocker {
                    cause: cause.clone(),
                    sources: Vec::new(),
                    only_cause_in: 0,
                });
                blocker.sources.push(source.path.display().to_string());
                blocker.only_cause_in += usize::from(source.blockers.len() == 1);
            }
        }
        let mut blockers: Vec<_> = blockers.into_values().collect();
        blockers.sort_by_key(|it| Reverse((it.sources.len(), it.only_cause_in)));
        let translatable = sources.iter().filter(|it| it.translatable).count();
        Self {
            format: "cobol2rs-check",
            version: 1,
            summary: Summary {
                sources: sources.len(),
                translatable,
                blocked: sources.len() - translatable,
                lines: sources.iter().map(|it| it.lines).sum(),
            },
            blockers,
            sources,
        }
    }

    /// The summary in a sentence.
    pub fn headline(&self) -> String {
        let Summary {
            sources,
            translatable,
            lines,
            ..
        } = self.summary;
        format!("{translatable} of {sources} sources can be translated ({lines} lines in all).")
    }
}

/// Finds the callees that nothing defines, and the programs that turn out to be called.
fn match_calls(sources: &mut [Source]) {
    let mut defined = HashMap::new();
    let programs = || sources.iter().flat_map(|it| &it.programs);
    for program in programs() {
        for name in program.entries.iter().chain([&program.name]) {
            defined.insert(name.to_uppercase(), program.name.clone());
        }
    }
    let mut called = HashSet::new();
    for program in sources.iter_mut().flat_map(|it| &mut it.programs) {
        for name in std::mem::take(&mut program.calls) {
            let callee = defined.get(&name.to_uppercase()).cloned();
            program
                .missing_callees
                .extend(callee.is_none().then(|| name.clone()));
            called.extend(callee.clone().filter(|callee| *callee != program.name));
            program.calls.insert(callee.unwrap_or(name));
        }
    }
    for program in sources.iter_mut().flat_map(|it| &mut it.programs) {
        if program.kind == Kind::Main && called.contains(&program.name) {
            program.kind = Kind::Subprogram;
        }
    }
}
