//! SELECT and FD entries, joined into one [`File`].

use cobol2rs_syntax::ast::{self, AssignBinding, Device, ExprKind, FileClause, FileClauseKind};
use foldhash::{HashMap, HashSet};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::constant::{integer, known_integer};
use crate::lower::procedure::files_read_into;
use crate::lower::reference::{Category, Field};
use crate::lower::scope::Symbol;
use crate::program::*;

/// The size of the item that an undeclared word after ASSIGN TO stands for.
const FILE_NAME_SIZE: u32 = 4095;

/// What is known about a file beyond its [`File`].
#[derive(Debug, Default)]
pub(in crate::lower) struct FileDetails {
    /// Its entries were in error, so its statements are not checked against them.
    pub damaged: bool,
    pub global: bool,
    /// A sort file's own COLLATING SEQUENCE.
    pub collating: Option<Option<AlphabetId>>,
    pub reports: Vec<ast::Name>,
    /// Its `record_length` is a register, which each WRITE must set.
    pub hidden_length: bool,
}

/// A file with the clauses of its two entries.
pub(super) type Described<'t> = (FileId, Vec<&'t FileClause>);

pub(in crate::lower) fn sharing(written: ast::Sharing) -> Sharing {
    match written {
        ast::Sharing::All => Sharing::AllOther,
        ast::Sharing::NoOther => Sharing::NoOther,
        ast::Sharing::ReadOnly => Sharing::ReadOnly,
    }
}

impl Lowerer<'_> {
    /// Declares the files and their records. Clauses that name other items come later.
    pub(super) fn declare_files<'t>(&mut self, tree: &'t ast::Program) -> Vec<Described<'t>> {
        let (selects, descriptions) = (&tree.environment.selects, &tree.data.files);
        // Of two entries with one name, the first counts.
        let selected: HashMap<_, _> = selects.iter().rev().map(|it| (&it.name.text, it)).collect();
        let mut to_describe: HashSet<_> = descriptions.iter().map(|it| &it.name.text).collect();
        for select in selects
            .iter()
            .filter(|it| !to_describe.contains(&it.name.text))
        {
            let hint = format!(
                "add `FD {}.` and its records to the File Section",
                select.name
            );
            self.fail_with::<()>(
                select.name.span,
                format!("the file `{}` has no FD entry", select.name),
                hint,
            );
            self.declare(&select.name, Symbol::Damaged, false);
        }
        let mut files = Vec::new();
        for description in descriptions {
            let name = &description.name;
            let select = selected.get(&name.text).copied();
            if select.is_none() {
                let error =
                    Diagnostic::error(name.span, format!("the file `{name}` has no SELECT entry"));
                self.report(self.suggest(
                    error,
                    name,
                    selects.iter().map(|select| select.name.text.as_str()),
                ));
            }
            if !to_describe.remove(&name.text) {
                self.error(name.span, format!("the file `{name}` is described twice"));
            }
            let clauses: Vec<_> = select
                .iter()
                .flat_map(|select| &select.clauses)
                .chain(&description.clauses)
                .collect();
            let id = self.add_file(description, select, &clauses);
            self.file_records(id, description, &clauses, tree);
            files.push((id, clauses));
        }
        files
    }

    fn add_file(
        &mut self,
        description: &ast::FileDescription,
        select: Option<&ast::Select>,
        clauses: &[&FileClause],
    ) -> FileId {
        let id = FileId(self.program.files.len() as u32);
        let comments = select
            .iter()
            .flat_map(|select| &select.comments)
            .chain(&description.comments);
        let mut file = File {
            name: description.name.text.clone(),
            module: self.module,
            span: select.map_or(description.span, |select| select.span),
            comments: comments.cloned().collect(),
            assign: Assign::Name(Text::Literal(description.name.text.clone().into_bytes())),
            organization: Organization::Sequential,
            access: Access::Sequential,
            optional: select.is_some_and(|select| select.is_optional),
            external: false,
            sharing: Sharing::ReadOnly,
            records: Vec::new(),
            min_record_size: 0,
            max_record_size: 0,
            variable: false,
            descriptor_words: self.switches.descriptor_words,
            record_length: None,
            status: None,
            relative_key: None,
            keys: Vec::new(),
            linage: None,
        };
        let mut details = FileDetails {
            damaged: select.is_none(),
            ..FileDetails::default()
        };
        let mut is_text = false;
        for clause in clauses {
            match &clause.kind {
                FileClauseKind::Organization(organization) => {
                    file.organization = match organization {
                        ast::Organization::Sequential => Organization::Sequential,
                        ast::Organization::LineSequential => Organization::LineSequential,
                        ast::Organization::Relative => Organization::Relative,
                        ast::Organization::Indexed => Organization::Indexed,
                    }
                }
                FileClauseKind::Access(ast::Access::Random) => file.access = Access::Random,
                FileClauseKind::Access(ast::Access::Dynamic) => file.access = Access::Dynamic,
                FileClauseKind::External { .. } => file.external = true,
                FileClauseKind::Sharing(written) => file.sharing = sharing(*written),
                FileClauseKind::Lock(ast::LockMode::Exclusive) => file.sharing = Sharing::NoOther,
                FileClauseKind::Global => details.global = true,
                FileClauseKind::Reports(names) => details.reports.extend_from_slice(names),
                FileClauseKind::Linage(_) => is_text = true,
                FileClauseKind::Assign(assign) => {
                    is_text |= matches!(
                        (assign.device, &assign.target),
                        (Some(Device::Keyboard | Device::Display), _)
                            | (Some(Device::Printer), None)
                    );
                }
                _ => {}
            }
        }
        if description.is_sort {
            file.organization = Organization::Sort;
        } else if is_text && file.organization == Organization::Sequential {
            file.organization = Organization::LineSequential;
        }
        self.program.files.push(file);
        self.program[self.module].files.push(id);
        self.declare(&description.name, Symbol::File(id), details.global);
        self.file_details.push(details);
        id
    }

    pub(super) fn finish_files(&mut self, tree: &ast::Program, files: Vec<Described>) {
        for name in tree
            .environment
            .same_areas
            .iter()
            .flat_map(|area| &area.files)
        {
            self.file_named(name);
        }
        let any_varies = files.iter().any(|&(id, _)| self.program[id].variable);
        let read_into = if any_varies {
            HashSet::from_iter(files_read_into(tree))
        } else {
            HashSet::default()
        };
        for (id, clauses) in files {
            self.body.span = self.program[id].span;
            let is_sound = self
                .each(&clauses, |this, clause| {
                    this.file_clause(id, clause, &clauses)
                })
                .is_some();
            if !is_sound
                || self.file_details[id.index()].damaged
                || self.check_file(id, &clauses).is_none()
            {
                self.file_details[id.index()].damaged = true;
            }
            let file = &self.program[id];
            let is_padded = file.organization == Organization::LineSequential;
            if file.variable
                && !is_padded
                && file.record_length.is_none()
                && read_into.contains(file.name.as_str())
            {
                let length = self.count_register(&format!("{}-LENGTH", file.name));
                self.program[id].record_length = Some(self.whole(length).reference);
                self.file_details[id.index()].hidden_length = true;
            }
        }
    }

    fn file_clause(&mut self, id: FileId, clause: &FileClause, all: &[&FileClause]) -> Option<()> {
        match &clause.kind {
            FileClauseKind::Assign(assign) => self.assign(id, assign)?,
            FileClauseKind::ValueOfId(name) => {
                self.program[id].assign = Assign::Name(self.file_name(name, false)?)
            }
            FileClauseKind::RelativeKey(name) => {
                self.program[id].relative_key = Some(self.file_counter(name)?)
            }
            FileClauseKind::RecordContains {
                depending: Some(name),
                ..
            }
            | FileClauseKind::RecordVarying {
                depending: Some(name),
                ..
            } => {
                self.program[id].record_length = Some(self.file_counter(name)?);
            }
            FileClauseKind::RecordKey(key) => {
                let first = all
                    .iter()
                    .find(|it| matches!(it.kind, FileClauseKind::RecordKey(_)));
                if first.is_some_and(|first| first.span != clause.span) {
                    return self.fail(clause.span, "this file already has a RECORD KEY");
                }
                let key = self.record_key(id, key)?;
                self.program[id].keys.insert(0, key);
            }
            FileClauseKind::AlternateKey(key) => {
                let key = self.record_key(id, key)?;
                self.program[id].keys.push(key);
            }
            FileClauseKind::Status { item, secondary } => {
                self.optional(secondary, Self::item_named);
                self.program[id].status = Some(self.status_item(item)?);
            }
            FileClauseKind::Linage(lines) => self.linage(id).lines = self.linage_value(lines, 1)?,
            FileClauseKind::LinageFooting(line) => {
                self.linage(id).footing = Some(self.linage_value(line, 1)?)
            }
            FileClauseKind::LinageTop(lines) => {
                self.linage(id).top = Some(self.linage_value(lines, 0)?)
            }
            FileClauseKind::LinageBottom(lines) => {
                self.linage(id).bottom = Some(self.linage_value(lines, 0)?)
            }
            FileClauseKind::CodeSet(name) | FileClauseKind::CollatingSequence(name) => {
                let is_code_set = matches!(clause.kind, FileClauseKind::CodeSet(_));
                let alphabet = self.alphabet_named(name)?;
                if self.program[id].organization == Organization::Sort && !is_code_set {
                    self.file_details[id.index()].collating = Some(alphabet);
                } else if alphabet.is_some() {
                    let hint =
                        "the file is in the native character set; `cobol2rs data` converts files";
                    self.warn(
                        name.span,
                        format!("the alphabet `{name}` is not applied to this file"),
                        hint,
                    );
                }
            }
            _ => {}
        }
        Some(())
    }

    fn assign(&mut self, id: FileId, assign: &ast::Assign) -> Option<()> {
        self.program[id].assign = match (&assign.target, assign.device) {
            _ if self.program[id].organization == Organization::Sort => return Some(()),
            (_, Some(Device::Keyboard)) => Assign::Keyboard,
            (_, Some(Device::Display)) => Assign::Display,
            (None, Some(Device::Printer)) => {
                if self.switches.motorola {
                    self.linage(id);
                }
                Assign::Name(Text::Literal(b"PRINTER".to_vec()))
            }
            (None, _) => return Some(()),
            (Some(target), _) => {
                let is_dd_name = assign.binding.map_or(self.switches.assigns_dd_names, |it| {
                    it == AssignBinding::External
                });
                let mut name = self.file_name(target, is_dd_name)?;
                if let (Text::Literal(name), Some(drive)) = (&mut name, assign.drive) {
                    name.extend(format!(".{drive}").bytes());
                }
                Assign::Name(name)
            }
        };
        Some(())
    }

    /// A literal, a data item, or a word that stands for itself.
    fn file_name(&mut self, target: &ast::Expr, is_dd_name: bool) -> Option<Text> {
        let ExprKind::Reference(written) = &target.kind else {
            let operand = self.operand(target)?;
            return self.single_text(operand, target.span);
        };
        let name = &written.name;
        if is_dd_name {
            // In `UT-S-SYSIN`, only the last part is the DD name.
            return Some(Text::Literal(name.text.rsplit('-').next()?.into()));
        }
        let is_data = |symbol: &Symbol| matches!(symbol, Symbol::Item(_) | Symbol::Constant(_));
        match self.find_where(name, &written.qualifiers, is_data) {
            Some(Symbol::Item(item)) => {
                Some(Text::Item(self.sending_field(item, written)?.reference))
            }
            Some(_) => self.text(target),
            None => {
                let spelling = self.spelling(name);
                self.scope_mut()
                    .assigned_words
                    .push((name.clone(), spelling.clone()));
                Some(Text::Literal(spelling.into_bytes()))
            }
        }
    }

    /// The name in the case that it was written in.
    pub(in crate::lower) fn spelling(&self, name: &ast::Name) -> String {
        let written =
            Some(self.sources.text(name.span)).filter(|it| it.eq_ignore_ascii_case(&name.text));
        written.unwrap_or_else(|| name.text.clone())
    }

    /// An undeclared word after ASSIGN TO becomes an item if the program uses it as one.
    pub(in crate::lower) fn assigned_word(&mut self, name: &ast::Name) -> Option<ItemId> {
        let (name, spelling) = self
            .scope()
            .assigned_words
            .iter()
            .find(|(it, _)| it.text == name.text)?
            .clone();
        let item = self.text_register(&name.text, FILE_NAME_SIZE);
        self.program[item].initial = Some(Initial::Text(spelling.clone().into_bytes()));
        self.declare(&name, Symbol::Item(item), false);
        let (literal, reference) = (
            Text::Literal(spelling.into_bytes()),
            self.whole(item).reference,
        );
        for file in self.program[self.module].files.clone() {
            if matches!(&self.program[file].assign, Assign::Name(it) if *it == literal) {
                self.program[file].assign = Assign::Name(Text::Item(reference.clone()));
            }
        }
        Some(item)
    }

    fn file_counter(&mut self, name: &ast::QualifiedName) -> Option<Reference> {
        let field = self.field_named(name)?;
        self.integer_field(field)
    }

    fn status_item(&mut self, name: &ast::QualifiedName) -> Option<Reference> {
        let Field {
            reference,
            category,
        } = self.field_named(name)?;
        let is_text = matches!(category, Category::Group | Category::Alphanumeric)
            || self.shape(reference.item).zoned;
        if !is_text || self.program[reference.item].size < 2 {
            return self.fail_with(
                name.name.span,
                format!("`{}` cannot hold a file status", name.name),
                "describe it as `PIC XX`",
            );
        }
        Some(reference)
    }

    /// The file's LINAGE, which starts as Motorola's default page.
    fn linage(&mut self, id: FileId) -> &mut Linage {
        let margin = self.switches.motorola.then(|| integer(3));
        let page = Linage {
            lines: integer(69),
            footing: None,
            top: margin.clone(),
            bottom: margin,
            counter: None,
        };
        self.program[id].linage.get_or_insert(page)
    }

    fn linage_value(&mut self, written: &ast::Expr, least: i128) -> Option<Expr> {
        let value = self.integer(written)?;
        if known_integer(&value)
            .is_some_and(|lines| !(least..=i128::from(i32::MAX)).contains(&lines))
        {
            return self.fail(
                written.span,
                format!("this number of lines must be from {least} to {}", i32::MAX),
            );
        }
        Some(value)
    }

    fn check_file(&mut self, id: FileId, clauses: &[&FileClause]) -> Option<()> {
        let file = &self.program[id];
        let has_prime_key = clauses
            .iter()
            .any(|clause| matches!(clause.kind, FileClauseKind::RecordKey(_)));
        let is_keyed = matches!(
            file.organization,
            Organization::Relative | Organization::Indexed
        );
        let problem = match file.organization {
            Organization::Indexed if !has_prime_key => {
                "is indexed, so it needs a RECORD KEY clause"
            }
            Organization::Relative
                if file.access != Access::Sequential && file.relative_key.is_none() =>
            {
                "needs a RELATIVE KEY clause for random or dynamic access"
            }
            it if it != Organization::Indexed && !file.keys.is_empty() => {
                "has a RECORD KEY, so it needs ORGANIZATION IS INDEXED"
            }
            it if it != Organization::Relative && file.relative_key.is_some() => {
                "has a RELATIVE KEY, so it needs ORGANIZATION IS RELATIVE"
            }
            _ if !is_keyed && file.access != Access::Sequential => {
                "is sequential, so its ACCESS MODE must be too"
            }
            it if file.linage.is_some() && (is_keyed || it == Organization::Sort) => {
                "is not sequential, so it cannot have LINAGE"
            }
            _ => return Some(()),
        };
        self.fail(file.span, format!("the file `{}` {problem}", file.name))
    }
}
