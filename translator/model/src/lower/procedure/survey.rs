//! What must be known about a program's statements before any of them is lowered.

use cobol2rs_syntax::ast::{self, PerformBody, Statement, StatementKind};

/// Visits each statement, then those inside it.
pub(super) fn walk<'t>(statements: &'t [Statement], visit: &mut impl FnMut(&'t Statement)) {
    for statement in statements {
        visit(statement);
        match &statement.kind {
            StatementKind::If {
                then, otherwise, ..
            } => {
                walk(then, visit);
                walk(otherwise, visit);
            }
            StatementKind::Evaluate(evaluate) => {
                let bodies = evaluate
                    .branches
                    .iter()
                    .map(|branch| &branch.body)
                    .chain(&evaluate.other);
                bodies.for_each(|body| walk(body, visit));
            }
            StatementKind::Search(search) => search
                .branches
                .iter()
                .for_each(|branch| walk(&branch.body, visit)),
            StatementKind::Perform(perform) => {
                if let PerformBody::Inline(body) = &perform.body {
                    walk(body, visit);
                }
            }
            _ => {}
        }
        statement
            .handlers
            .iter()
            .for_each(|handler| walk(&handler.body, visit));
    }
}

pub(super) fn sections(tree: &ast::Program) -> impl Iterator<Item = &ast::Section> {
    tree.procedure
        .iter()
        .flat_map(|division| division.declaratives.iter().chain(&division.sections))
}

pub(super) fn sentences(section: &ast::Section) -> impl Iterator<Item = &ast::Sentence> {
    section
        .paragraphs
        .iter()
        .flat_map(|paragraph| &paragraph.sentences)
}

/// The files of READ INTO and RETURN INTO, here and in contained programs.
pub(in crate::lower) fn files_read_into(tree: &ast::Program) -> Vec<&str> {
    let mut files: Vec<_> = tree.nested.iter().flat_map(files_read_into).collect();
    for sentence in sections(tree).flat_map(sentences) {
        walk(
            &sentence.statements,
            &mut |statement| match &statement.kind {
                StatementKind::Read(read) if read.into.is_some() => files.push(&read.file.text),
                StatementKind::Return {
                    file,
                    into: Some(_),
                } => files.push(&file.text),
                _ => {}
            },
        );
    }
    files
}
