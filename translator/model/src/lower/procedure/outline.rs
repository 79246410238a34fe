//! Sections and paragraphs: their ids, their names, and the order in which they are lowered.

use cobol2rs_syntax::ast::{self, Exit, QualifiedName};
use foldhash::HashMap;

use super::{Body, survey};
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::program::*;

/// The procedures of the current module.
#[derive(Default)]
pub(super) struct Outline {
    names: HashMap<String, Vec<Procedure>>,
    sections: Vec<SectionFacts>,
    /// The section of each paragraph, from the module's first on.
    section_of: Vec<usize>,
    /// The section and the paragraph at hand.
    section: usize,
    pub paragraph: Option<ParagraphId>,
    /// Where EXIT PARAGRAPH goes, in a paragraph that an ENTRY statement splits.
    pub paragraph_end: Option<ParagraphId>,
    /// The paragraphs that ALTER names, each with its first target.
    pub altered: Vec<(ParagraphId, Option<ParagraphId>)>,
    /// The added paragraph that resets a segment and then goes to each of these.
    pub gates: HashMap<ParagraphId, ParagraphId>,
    /// READY TRACE is on.
    pub trace_flag: Option<ItemId>,
    has_additions: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub range: Range,
    span: Span,
    /// The section that holds it; `None` for a section itself.
    section: Option<usize>,
}

struct SectionFacts {
    name: Option<String>,
    priority: u32,
    /// Where EXIT SECTION goes.
    end: Option<ParagraphId>,
}

/// A paragraph that has an id, and the source of its statements.
struct Part {
    id: ParagraphId,
    sentences: Vec<ast::Sentence>,
    /// The procedure-name that starts here.
    name: Option<ast::Name>,
    end: Option<ParagraphId>,
    /// It lies between two sections, where only a fall from one into the other runs it.
    is_junction: bool,
}

fn contains<'t>(sentences: impl IntoIterator<Item = &'t ast::Sentence>, exit: &Exit) -> bool {
    let mut found = false;
    for sentence in sentences {
        survey::walk(&sentence.statements, &mut |statement| {
            found |= matches!(&statement.kind, ast::StatementKind::Exit(it) if it == exit)
        });
    }
    found
}

fn is_entry(statement: &ast::Statement) -> bool {
    matches!(statement.kind, ast::StatementKind::Entry { .. })
}

impl Lowerer<'_> {
    /// The second pass over one module, which describes so many `reports`.
    pub(in crate::lower) fn procedure_division(
        &mut self,
        mut division: ast::ProcedureDivision,
        reports: usize,
    ) {
        self.body = Body {
            span: self.program[self.module].span,
            ..Body::default()
        };
        let (mut parts, mut starts) = (Vec::new(), Vec::new());
        let mut declaratives = std::mem::take(&mut division.declaratives);
        declaratives.retain(|section| self.is_compiled(section));
        if division.sections.is_empty() {
            division.sections.push(ast::Section::default());
        }
        let [ranges, main] = [&mut declaratives, &mut division.sections].map(|sections| {
            let planned = sections
                .iter_mut()
                .map(|section| self.plan_section(section, &mut parts, &mut starts));
            Vec::from_iter(planned)
        });
        let start = main[0].first;
        for (entry, start) in self.program[self.module]
            .entries
            .iter_mut()
            .zip([start].into_iter().chain(starts))
        {
            entry.start = start;
        }
        for (section, range) in declaratives.iter().zip(ranges) {
            self.use_statement(section, range);
        }
        self.survey_parts(&parts);
        self.report_procedures(reports);
        for part in parts {
            self.locate(part.id);
            self.body.outline.paragraph_end = part.end;
            self.program[part.id].body = self.nested(|this| {
                if part.id == start && division.is_chaining {
                    this.chain_parameters(&division);
                }
                this.paragraph_body(&part);
            });
            let unplaced = std::mem::take(&mut self.body.comments);
            self.program[part.id].comments.extend(unplaced);
        }
    }

    /// Moves the section's paragraphs into `parts`.
    fn plan_section(
        &mut self,
        section: &mut ast::Section,
        parts: &mut Vec<Part>,
        entries: &mut Vec<ParagraphId>,
    ) -> Range {
        let index = self.body.outline.sections.len();
        let priority = section.priority.unwrap_or(0);
        let name = section.name.as_ref();
        let is_new_segment = self
            .body
            .outline
            .sections
            .last()
            .is_some_and(|last| last.priority != priority);
        self.body.outline.sections.push(SectionFacts {
            name: name.map(|it| it.text.clone()),
            priority,
            end: None,
        });
        self.body.span = name.map_or(self.body.span, |name| name.span);
        if is_new_segment && priority >= super::segment::FIRST_INDEPENDENT {
            self.add_part(parts, index).is_junction = true;
        }
        let first = ParagraphId(self.program.paragraphs.len() as u32);
        // Where entering a section can be seen, it must be told from entering its first paragraph.
        let is_watched = self.options.trace || self.scope().special_names.debugging_mode;
        let starts_unnamed = section
            .paragraphs
            .first()
            .is_some_and(|paragraph| paragraph.name.is_none());
        if section.paragraphs.is_empty() || (is_watched && name.is_some() && !starts_unnamed) {
            self.add_part(parts, index);
        }
        let is_exited = contains(survey::sentences(section), &Exit::Section);
        for paragraph in std::mem::take(&mut section.paragraphs) {
            self.plan_paragraph(paragraph, index, parts, entries);
        }
        if is_exited {
            self.body.outline.sections[index].end = Some(self.add_part(parts, index).id);
        }
        let range = Range {
            first,
            last: ParagraphId(self.program.paragraphs.len() as u32 - 1),
        };
        if let Some(name) = name {
            if let Some(header) = parts.iter_mut().rfind(|part| part.id == first) {
                header.name.get_or_insert_with(|| name.clone());
            }
            self.declare_procedure(name, range, None);
            let section = Section {
                name: name.text.clone(),
                span: name.span,
                comments: section.comments.clone(),
                range,
            };
            self.program[self.module].sections.push(section);
        }
        range
    }

    fn plan_paragraph(
        &mut self,
        paragraph: ast::Paragraph,
        section: usize,
        parts: &mut Vec<Part>,
        entries: &mut Vec<ParagraphId>,
    ) {
        let first_statement = paragraph
            .sentences
            .first()
            .and_then(|sentence| sentence.statements.first());
        self.body.span = paragraph
            .name
            .as_ref()
            .map(|name| name.span)
            .or(first_statement.map(|it| it.span))
            .unwrap_or(self.body.span);
        let place = parts.len();
        let head = self.add_part(parts, section);
        head.name.clone_from(&paragraph.name);
        let first = head.id;
        self.program[first].name = paragraph.name.as_ref().map(|name| name.text.clone());
        self.program[first].comments = paragraph.comments;
        for ast::Sentence { mut statements } in paragraph.sentences {
            // Each ENTRY statement ends a part, and starts the next.
            while !statements.is_empty() {
                let place = statements.iter().position(is_entry);
                let rest = place.map_or_else(Vec::new, |place| statements.split_off(place + 1));
                let entry = statements.pop_if(|last| is_entry(last));
                let last = parts.len() - 1;
                parts[last].sentences.push(ast::Sentence { statements });
                if let Some(entry) = entry {
                    self.body.span = entry.span;
                    let id = self.add_part(parts, section).id;
                    self.program[id].comments = entry.comments;
                    entries.push(id);
                }
                statements = rest;
            }
        }
        if parts.len() > place + 1
            && parts[place..]
                .iter()
                .any(|part| contains(&part.sentences, &Exit::Paragraph))
        {
            let end = self.add_part(parts, section).id;
            parts[place..]
                .iter_mut()
                .for_each(|part| part.end = Some(end));
        }
        if let Some(name) = &paragraph.name {
            self.declare_procedure(
                name,
                Range {
                    first,
                    last: parts[parts.len() - 1].id,
                },
                Some(section),
            );
        }
    }

    fn add_part<'p>(&mut self, parts: &'p mut Vec<Part>, section: usize) -> &'p mut Part {
        let id = self.push_paragraph(None, Vec::new());
        self.body.outline.section_of.push(section);
        let place = parts.len();
        parts.push(Part {
            id,
            sentences: Vec::new(),
            name: None,
            end: None,
            is_junction: false,
        });
        &mut parts[place]
    }

    fn push_paragraph(&mut self, name: Option<String>, body: Block) -> ParagraphId {
        let id = ParagraphId(self.program.paragraphs.len() as u32);
        self.program.paragraphs.push(Paragraph {
            name,
            module: self.module,
            span: self.body.span,
            comments: Vec::new(),
            body,
        });
        self.program[self.module].paragraphs.push(id);
        id
    }

    /// A paragraph after the module's own, which control never falls into.
    pub(in crate::lower) fn add_paragraph(&mut self, name: &str, body: Block) -> Range {
        if !std::mem::replace(&mut self.body.outline.has_additions, true) {
            let end = self.nested(|this| this.emit(StatementKind::Goback));
            self.push_paragraph(None, end);
        }
        let id = self.push_paragraph(Some(name.to_owned()), body);
        Range {
            first: id,
            last: id,
        }
    }

    fn declare_procedure(&mut self, name: &ast::Name, range: Range, section: Option<usize>) {
        let procedure = Procedure {
            range,
            span: name.span,
            section,
        };
        let declared = self.body.outline.names.entry(name.text.clone());
        let declared = declared.or_insert_with(|| Vec::with_capacity(1));
        declared.insert(
            declared.partition_point(|it| it.section <= section),
            procedure,
        );
    }

    fn section_of(&self, paragraph: ParagraphId) -> Option<usize> {
        let first = self.program[self.module].paragraphs.first()?;
        self.body
            .outline
            .section_of
            .get(paragraph.index().checked_sub(first.index())?)
            .copied()
    }

    /// The segment number of the section that holds the paragraph.
    pub(super) fn priority_of(&self, paragraph: ParagraphId) -> u32 {
        self.section_of(paragraph)
            .map_or(0, |section| self.body.outline.sections[section].priority)
    }

    pub(super) fn section_end(&self) -> Option<ParagraphId> {
        self.body.outline.sections[self.body.outline.section].end
    }

    fn locate(&mut self, paragraph: ParagraphId) {
        self.body.outline.paragraph = Some(paragraph);
        self.body.outline.section = self.section_of(paragraph).unwrap_or(0);
        self.body.span = self.program[paragraph].span;
    }

    pub(super) fn is_procedure(&self, name: &ast::Name) -> bool {
        self.body.outline.names.contains_key(&name.text)
    }

    /// A paragraph of the current section needs no qualification.
    pub(super) fn procedure(&mut self, written: &QualifiedName) -> Option<Range> {
        let (outline, name) = (&self.body.outline, &written.name);
        let Some(declared) = outline.names.get(&name.text) else {
            let error = match self.find(name, &[]) {
                Some(symbol) => return self.wrong_symbol(name, &symbol, "a paragraph or section"),
                None if self.names_may_be_missing => return None,
                None => Diagnostic::error(
                    name.span,
                    format!("there is no paragraph or section `{name}`"),
                ),
            };
            self.report(self.suggest(error, name, outline.names.keys().map(String::as_str)));
            return None;
        };
        let section_name = |it: &Procedure| {
            it.section
                .and_then(|section| outline.sections[section].name.as_deref())
        };
        // Those of one section stand together, and many sections may use the same name.
        let start = declared.partition_point(|it| it.section < Some(outline.section));
        let local = declared[start..]
            .iter()
            .take_while(|it| it.section == Some(outline.section))
            .count();
        let nearest = if local > 0 && written.qualifiers.is_empty() {
            &declared[start..start + local]
        } else {
            declared
        };
        let mut found = nearest.iter().filter(|it| match &written.qualifiers[..] {
            [] => true,
            [section] => section_name(it) == Some(&section.text),
            _ => false,
        });
        let error = match (found.next(), found.next()) {
            (Some(only), None) => return Some(only.range),
            (Some(first), Some(second)) => {
                let hint = match section_name(first).filter(|_| first.section != second.section) {
                    Some(section) => format!("qualify it, as in `{name} OF {section}`"),
                    None => "rename one of them".to_owned(),
                };
                let error = Diagnostic::error(name.span, format!("`{name}` is ambiguous"));
                error
                    .with_related(first.span, "it could be this")
                    .with_related(second.span, "or this")
                    .with_hint(hint)
            }
            (None, _) => {
                Diagnostic::error(name.span, format!("that section has no paragraph `{name}`"))
            }
        };
        self.report(error);
        None
    }

    pub(super) fn procedure_range(
        &mut self,
        first: &QualifiedName,
        last: &Option<QualifiedName>,
    ) -> Option<Range> {
        let (first, last) = (self.procedure(first), self.optional(last, Self::procedure));
        let first = first?;
        Some(Range {
            first: first.first,
            last: last?.unwrap_or(first).last,
        })
    }

    /// Finds the paragraphs that are altered, and whether the program traces itself.
    fn survey_parts(&mut self, parts: &[Part]) {
        for part in parts {
            let mut found = Vec::new();
            for sentence in &part.sentences {
                survey::walk(&sentence.statements, &mut |statement| {
                    if matches!(
                        statement.kind,
                        ast::StatementKind::Alter(_) | ast::StatementKind::Trace(true)
                    ) {
                        found.push(&statement.kind);
                    }
                });
            }
            for kind in found {
                let ast::StatementKind::Alter(changes) = kind else {
                    let flag = self
                        .switches
                        .ready_trace
                        .then(|| self.shared_register("TRACING", "9", ast::Usage::Display));
                    self.body.outline.trace_flag = flag;
                    continue;
                };
                for (name, _) in changes {
                    self.locate(part.id);
                    self.survey_altered(name, parts);
                }
            }
        }
    }

    fn survey_altered(&mut self, name: &QualifiedName, parts: &[Part]) -> Option<()> {
        let paragraph = self.procedure(name)?.first;
        if self
            .body
            .outline
            .altered
            .iter()
            .any(|&(altered, _)| altered == paragraph)
        {
            return Some(());
        }
        let sentences = &parts[paragraph.index() - parts[0].id.index()].sentences;
        let only = match &sentences[..] {
            [only] => &only.statements[..],
            _ => &[],
        };
        let [
            ast::Statement {
                kind: ast::StatementKind::GoTo(target),
                ..
            },
        ] = only
        else {
            let error =
                Diagnostic::error(name.name.span, format!("`{}` cannot be altered", name.name));
            self.report(error.with_related(
                self.program[paragraph].span,
                "it must hold one GO TO and nothing else",
            ));
            return None;
        };
        self.locate(paragraph);
        let target = self
            .optional(target, Self::procedure)
            .flatten()
            .map(|range| range.first);
        self.body.outline.altered.push((paragraph, target));
        Some(())
    }

    fn paragraph_body(&mut self, part: &Part) {
        if part.is_junction {
            return self.reset_segment(self.priority_of(part.id));
        }
        if let Some(name) = &part.name {
            self.trace_procedure(name);
            self.debug_procedure_entry(part.id, name);
        }
        for sentence in &part.sentences {
            self.sentence(&sentence.statements);
        }
        self.debug_transfer("FALL THROUGH");
    }
}
