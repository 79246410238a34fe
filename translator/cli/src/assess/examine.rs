//! The facts about one source.

use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use cobol2rs_model::analysis::Flow;
use cobol2rs_model::program::{CallTarget, Module, ParagraphId, StatementKind, each_statement};
use cobol2rs_syntax::{Diagnostic, Span};

use super::report::{Kind, Message, Place, Program, Source};
use crate::copybooks::SearchPath;
use crate::front_end::{Compilation, Settings};

/// Reads a source, along with those that define `functions`. Nothing that it holds can make this
/// fail.
pub fn examine(
    path: &Path,
    functions: &[PathBuf],
    settings: &Settings,
    search: &SearchPath,
) -> Source {
    let paths = [&[path.to_owned()], functions].concat();
    let work = || Compilation::of(&paths, settings, search).map(|unit| describe(path, &unit));
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(source)) => source,
        Ok(Err(error)) => Source::failed(path.to_owned(), error.to_string()),
        Err(_) => Source::failed(
            path.to_owned(),
            "a bug in cobol2rs stopped the check".into(),
        ),
    }
}

/// Whether a span lies in the source `name`, or in a copybook that it copies.
fn is_from(unit: &Compilation, span: Span, name: &str) -> bool {
    let mut file = unit.sources.file(span.file);
    while let Some(inclusion) = &file.inclusion {
        file = unit.sources.file(inclusion.at.file);
    }
    file.name == name
}

fn describe(path: &Path, unit: &Compilation) -> Source {
    let name = path.display().to_string();
    let translatable = unit.error_count() == 0;
    // After an error, statements are missing and the flow would mislead.
    let flows = translatable.then(|| Flow::of_all(&unit.program, |_| false));
    let mut outside_calls = Vec::new();
    let modules = unit.program.modules.iter().enumerate();
    let programs =
        modules
            .filter(|(_, it)| is_from(unit, it.span, &name))
            .map(|(place, module)| {
                let flow = flows.as_ref().map(|flows| &flows[place]);
                program(unit, module, flow, &mut outside_calls)
            });
    let programs: Vec<_> = programs.collect();

    // Whether a callee is missing is for the whole code base to say.
    let is_about_callee = |it: &Diagnostic| {
        let (at, message) = (it.span, it.message.to_uppercase());
        outside_calls.iter().any(|(call, callee): &(Span, String)| {
            call.file == at.file
                && (call.start..call.end).contains(&at.start)
                && message.contains(callee)
        })
    };
    let diagnostics = unit.diagnostics.iter();
    let diagnostics = diagnostics
        .filter(|it| it.is_error() || (is_from(unit, it.span, &name) && !is_about_callee(it)));
    let missing = unit
        .diagnostics
        .iter()
        .flat_map(|it| it.missing_copybook.clone());
    let copybooks = unit.sources.files().filter(|file| {
        let inclusion = file.inclusion.as_ref();
        inclusion.is_some_and(|it| is_from(unit, it.at, &name))
    });
    Source {
        path: path.to_owned(),
        lines: unit.sources.files().next().map_or(0, |it| it.line_count()),
        translatable,
        blockers: blockers(&unit.diagnostics),
        copybooks: copybooks.map(|file| file.name.clone()).collect(),
        missing_copybooks: missing.collect(),
        diagnostics: diagnostics.map(|it| message(unit, it)).collect(),
        programs,
    }
}

fn program(
    unit: &Compilation,
    module: &Module,
    flow: Option<&Flow>,
    outside_calls: &mut Vec<(Span, String)>,
) -> Program {
    let all = &unit.program;
    let (mut statements, mut dynamic_calls, mut calls) = (0, 0, BTreeSet::new());
    for &paragraph in &module.paragraphs {
        let mut last = None;
        each_statement(&all[paragraph].body, &mut |statement| {
            // One statement of COBOL can be several here.
            statements += usize::from(last.replace(statement.span) != Some(statement.span));
            let StatementKind::Call(call) = &statement.kind else {
                return;
            };
            match &call.target {
                CallTarget::Static(callee) => _ = calls.insert(all[callee.module].name.clone()),
                CallTarget::Missing(name) => {
                    calls.insert(name.clone());
                    outside_calls.push((statement.span, name.to_uppercase()));
                }
                CallTarget::Library(_) => {}
                _ => dynamic_calls += 1,
            }
        });
    }
    let place = |id: &ParagraphId| {
        let at = unit.sources.locate(all[*id].span);
        let section = module.sections.iter().find(|it| it.range.first == *id);
        Some(Place {
            name: all[*id]
                .name
                .clone()
                .or(section.map(|it| it.name.clone()))?,
            file: at.file.to_owned(),
            line: at.line,
        })
    };
    let places = |ids: &Vec<ParagraphId>| ids.iter().filter_map(place).collect();
    // A paragraph that is only a label, such as one with EXIT, is no dead code.
    let unreachable = flow.iter().flat_map(|it| &it.unreachable);
    let unreachable = unreachable.filter(|&&id| !all[id].body.is_empty());
    let has_parameters = module
        .entries
        .first()
        .is_some_and(|it| !it.parameters.is_empty());
    Program {
        name: module.name.clone(),
        kind: match module.parent {
            _ if module.is_function => Kind::Function,
            Some(_) => Kind::Nested,
            None if has_parameters => Kind::Subprogram,
            None => Kind::Main,
        },
        entries: module
            .entries
            .iter()
            .skip(1)
            .map(|it| it.name.clone())
            .collect(),
        paragraphs: module
            .paragraphs
            .iter()
            .filter(|&&id| all[id].name.is_some())
            .count(),
        statements,
        calls,
        dynamic_calls,
        missing_callees: Vec::new(),
        unreachable_paragraphs: unreachable.filter_map(place).collect(),
        dispatch_loops: flow
            .iter()
            .flat_map(|it| &it.dispatch_loops)
            .map(places)
            .collect(),
    }
}

fn message(unit: &Compilation, diagnostic: &Diagnostic) -> Message {
    let at = unit.sources.locate(diagnostic.span);
    Message {
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        file: at.file.to_owned(),
        line: at.line,
        column: at.column,
        message: diagnostic.message.clone(),
        // The places tried for a copybook would be every folder of the code base.
        hint: diagnostic
            .hint
            .clone()
            .filter(|_| diagnostic.missing_copybook.is_none()),
    }
}

/// The errors' causes, worded so that the same cause in another program reads the same.
fn blockers(diagnostics: &[Diagnostic]) -> BTreeSet<String> {
    // Without its copybook, a program has other errors that are only consequences.
    let incomplete = diagnostics
        .iter()
        .any(|it| it.is_error() && it.missing_copybook.is_some());
    let cause = |error: &Diagnostic| match (&error.feature, &error.missing_copybook) {
        (Some(feature), _) => Some(format!("{feature} is not supported")),
        (_, Some(name)) => Some(format!("copybook {} is missing", name.to_uppercase())),
        _ if incomplete => None,
        _ => Some(
            error
                .message
                .split('`')
                .step_by(2)
                .collect::<Vec<_>>()
                .join("…"),
        ),
    };
    let errors = diagnostics.iter().filter(|it| it.is_error());
    errors.filter_map(cause).collect()
}
