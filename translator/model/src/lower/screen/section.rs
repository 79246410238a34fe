//! Screen descriptions. The items that have a picture make a record, and each screen that the
//! program displays or accepts becomes a paragraph.

use std::rc::Rc;

use cobol2rs_syntax::ast::{
    self, DataClauseKind as Clause, DataEntry, ExprKind, ScreenAttribute, ScreenPhrases,
};
use foldhash::HashMap;

use super::clauses::{is_color, is_effect, placed};
use super::positioned::input_for;
use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::constant::{integer, known_integer};
use crate::lower::data::is_constant;
use crate::lower::operand::Operand;
use crate::lower::reference::Field;
use crate::program::*;

#[derive(Default)]
pub(in crate::lower) struct Screens {
    /// Of every module, in source order.
    entries: Vec<Entry>,
    /// The paragraph that shows an entry, or that accepts it, in a module.
    paragraphs: HashMap<(usize, bool, ModuleId), Range>,
}

#[derive(Clone)]
struct Entry {
    tree: Rc<DataEntry>,
    module: ModuleId,
    parent: Option<usize>,
    /// Its storage, if it has a picture.
    item: Option<ItemId>,
}

impl Entry {
    fn find<'e, T>(&'e self, pick: impl Fn(&'e Clause) -> Option<T>) -> Option<T> {
        self.tree
            .clauses
            .iter()
            .find_map(|clause| pick(&clause.kind))
    }

    fn has_picture(&self) -> bool {
        self.find(|clause| matches!(clause, Clause::Picture(_)).then_some(()))
            .is_some()
    }

    fn attributes(&self) -> impl Iterator<Item = &ScreenAttribute> {
        self.tree
            .clauses
            .iter()
            .filter_map(|clause| match &clause.kind {
                Clause::Screen(ast::ScreenClause::Attribute(attribute)) => Some(attribute),
                _ => None,
            })
    }

    /// What FROM or USING shows.
    fn source(&self) -> Option<ast::Expr> {
        self.find(|clause| match clause {
            Clause::Screen(ast::ScreenClause::From(source)) => Some(source.clone()),
            Clause::Screen(ast::ScreenClause::Using(item)) => Some(ast::Expr {
                kind: ExprKind::Reference(item.clone()),
                span: item.span,
            }),
            _ => None,
        })
    }

    /// What TO or USING receives.
    fn target(&self) -> Option<&ast::Reference> {
        self.find(|clause| match clause {
            Clause::Screen(ast::ScreenClause::To(item) | ast::ScreenClause::Using(item)) => {
                Some(&**item)
            }
            _ => None,
        })
    }

    fn value(&self) -> Option<&ast::Expr> {
        self.find(|clause| match clause {
            Clause::Value(values) => values.first().map(|value| &value.first),
            _ => None,
        })
    }
}

impl Screens {
    /// The entry, then the groups that hold it.
    fn lineage(&self, entry: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(entry), |&entry| self.entries[entry].parent)
    }

    /// The entry and all that it holds.
    fn extent(&self, entry: usize) -> std::ops::Range<usize> {
        let is_inside = |inner: &usize| self.lineage(*inner).any(|outer| outer == entry);
        entry..entry + (entry..self.entries.len()).take_while(is_inside).count()
    }
}

/// Where the last item was, as far as that is known before the program runs.
struct Cursor {
    line: Option<i128>,
    last_column: Option<i128>,
}

impl Cursor {
    const HOME: Self = Self {
        line: Some(1),
        last_column: Some(0),
    };

    /// Places an item: by numbers where they are known, and otherwise as it is written.
    fn place(
        &mut self,
        line: Option<(bool, Expr)>,
        column: Option<(bool, Expr)>,
        width: Option<i128>,
    ) -> Vec<ScreenClause> {
        let resolve = |(is_relative, value): &(bool, Expr), from: Option<i128>| match (
            is_relative,
            known_integer(value)?,
        ) {
            (true, distance) => Some(from? + distance),
            (false, number) => (number > 0).then_some(number),
        };
        let first_column = match (&line, &column) {
            (_, Some(column)) => resolve(column, self.last_column),
            (Some(_), None) => Some(1),
            (None, None) => self.last_column.map(|last| last + 1),
        };
        self.line = line
            .as_ref()
            .map_or(self.line, |line| resolve(line, self.line));
        self.last_column = first_column
            .zip(width)
            .map(|(first, width)| first + width - 1);
        let known = |number: Option<i128>| number.map(|number| (false, integer(number)));
        match known(first_column).or(column) {
            None => placed(line, None),
            column => placed(known(self.line).or(line), column),
        }
    }
}

impl Lowerer<'_> {
    pub(in crate::lower) fn declare_screens(&mut self, tree: &ast::Program) {
        let (constants, entries): (Vec<_>, Vec<_>) =
            tree.data.screens.iter().cloned().partition(is_constant);
        self.declare_records(&constants, Storage::Working);
        let start = self.screens.entries.len();
        for tree in entries {
            let last = self
                .screens
                .entries
                .len()
                .checked_sub(1)
                .filter(|&last| last >= start);
            let mut open = last.into_iter().flat_map(|last| self.screens.lineage(last));
            let parent = open.find(|&outer| self.screens.entries[outer].tree.level < tree.level);
            drop(open);
            self.check_screen_entry(&tree, parent);
            self.screens.entries.push(Entry {
                tree: Rc::new(tree),
                module: self.module,
                parent,
                item: None,
            });
        }
        for entry in start..self.screens.entries.len() {
            if self.screens.entries[entry].parent.is_none() {
                self.declare_screen_record(entry);
            }
        }
    }

    fn check_screen_entry(&mut self, tree: &DataEntry, parent: Option<usize>) {
        if tree.level > 49 || (parent.is_none() && tree.level != 1) {
            self.error(
                tree.span,
                "a screen starts at level 01, and its items have levels up to 49",
            );
        }
        for clause in &tree.clauses {
            match clause.kind {
                Clause::Occurs(_) => self.report(Diagnostic::unsupported(
                    clause.span,
                    "OCCURS in the Screen Section",
                )),
                Clause::Usage(ref usage) if *usage != ast::Usage::Display => {
                    self.error(clause.span, "a screen item has USAGE DISPLAY");
                }
                Clause::Redefines(_) | Clause::Report(_) => {
                    self.error(clause.span, "a screen item cannot have this clause")
                }
                _ => {}
            }
        }
    }

    /// Gives storage to the entries that have a picture, within the groups that hold them.
    fn declare_screen_record(&mut self, screen: usize) {
        let screens = &self.screens;
        let is_stored = |&entry: &usize| {
            screens
                .extent(entry)
                .any(|inner| screens.entries[inner].has_picture())
        };
        let stored: Vec<_> = screens.extent(screen).filter(is_stored).collect();
        let as_data = |&entry: &usize| {
            let mut tree = DataEntry::clone(&screens.entries[entry].tree);
            tree.clauses.retain(|it| {
                !matches!(
                    it.kind,
                    Clause::Line(_) | Clause::Column(_) | Clause::Screen(_) | Clause::Occurs(_)
                )
            });
            tree
        };
        let trees: Vec<_> = stored.iter().map(as_data).collect();
        let mut waiting = self.declare_records(&trees, Storage::Working);
        for entry in stored {
            let Some(item) = waiting.pop() else { break };
            waiting.extend(self.program[item].children.iter().rev());
            let entry = &mut self.screens.entries[entry];
            entry.item = entry.has_picture().then_some(item);
            let shown = match entry.source().map(|source| source.kind) {
                Some(ExprKind::Reference(source)) => Some(source.name.text),
                _ => entry.target().map(|target| target.name.text.clone()),
            };
            // The name is for the reader of the translation: the program cannot use it.
            self.program[item].name = self.program[item].name.take().or(shown);
        }
    }

    /// The screen entry that an operand names, if it names one.
    pub(super) fn screen_named(&self, written: &ast::Reference) -> Option<usize> {
        let screens = &self.screens;
        let has_name = |entry: usize, name: &ast::Name| {
            screens.entries[entry]
                .tree
                .name
                .as_ref()
                .is_some_and(|it| it.text == name.text)
        };
        let is_global = |entry: usize| {
            screens.entries[entry]
                .find(|it| matches!(it, Clause::Global).then_some(()))
                .is_some()
        };
        let is_visible = |entry: usize| {
            let module = screens.entries[entry].module;
            module == self.module
                || (screens.lineage(entry).any(is_global)
                    && self.enclosing_modules().any(|it| it == module))
        };
        (0..screens.entries.len()).rfind(|&entry| {
            let mut outer = screens.lineage(entry).skip(1);
            has_name(entry, &written.name)
                && written
                    .qualifiers
                    .iter()
                    .all(|qualifier| outer.any(|it| has_name(it, qualifier)))
                && is_visible(entry)
        })
    }

    pub(super) fn show_screen(&mut self, entry: usize, phrases: &ScreenPhrases) -> Option<()> {
        let clauses = self.place_clauses(phrases)?;
        if clauses.is_empty() {
            self.perform_once_written(entry, false, |this| this.emit_screen(entry, None));
            return Some(());
        }
        self.emit_screen(
            entry,
            Some(ScreenItem {
                content: ScreenContent::Origin,
                clauses,
            }),
        )
    }

    pub(super) fn accept_screen(&mut self, entry: usize, phrases: &ScreenPhrases) -> Option<()> {
        let accept = |this: &mut Self| {
            this.show_screen(entry, phrases)?;
            let inputs: Vec<_> = this
                .screens
                .extent(entry)
                .map(|inner| this.screens.entries[inner].clone())
                .collect();
            let fields = this.each(
                inputs
                    .iter()
                    .filter_map(|input| Some((input.item, input.target()?))),
                |this, (item, target)| {
                    Some((item.map(|item| this.whole(item)), this.receiver(target)?))
                },
            )?;
            let edited = fields
                .iter()
                .map(|(item, target)| item.as_ref().unwrap_or(target).reference.clone());
            let timeout = this.timeout(phrases)?;
            this.emit_screen_accept(edited.collect(), timeout)?;
            for (item, target) in fields {
                item.into_iter()
                    .for_each(|item| this.emit_move(Operand::Field(item), target.clone()));
            }
            Some(())
        };
        if *phrases != ScreenPhrases::default() {
            return accept(self);
        }
        self.perform_once_written(entry, true, accept);
        Some(())
    }

    /// Performs the paragraph that shows or accepts an entry, which `write` makes the first time.
    fn perform_once_written(
        &mut self,
        entry: usize,
        accepts: bool,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) {
        let key = (entry, accepts, self.module);
        let range = self
            .screens
            .paragraphs
            .get(&key)
            .copied()
            .unwrap_or_else(|| {
                let tree = Rc::clone(&self.screens.entries[entry].tree);
                let user = std::mem::replace(&mut self.body.span, tree.span);
                let body = self.nested(|this| write(this).unwrap_or(()));
                let name = tree.name.as_ref().map_or("SCREEN", |name| &name.text);
                let range = self.add_paragraph(
                    &format!("{}-{name}", if accepts { "ACCEPT" } else { "DISPLAY" }),
                    body,
                );
                self.body.span = user;
                range
            });
        self.screens.paragraphs.insert(key, range);
        self.emit(StatementKind::Perform(range));
    }

    /// Shows an entry and all that it holds, where they stand in their whole screen.
    fn emit_screen(&mut self, entry: usize, origin: Option<ScreenItem>) -> Option<()> {
        let (screen, shown) = (
            self.screens.lineage(entry).last()?,
            self.screens.extent(entry),
        );
        let mut cursor = Cursor::HOME;
        let items = self.each(screen..shown.end, |this, inner| {
            let item = this.screen_item(inner, &mut cursor, shown.contains(&inner))?;
            Some(item.filter(|_| shown.contains(&inner)))
        })?;
        let items: Vec<_> = origin
            .into_iter()
            .chain(items.into_iter().flatten())
            .collect();
        self.emit(StatementKind::Screen(Screen::Show(items)));
        Some(())
    }

    /// An entry as an item, unless it has nothing to do. If it `is_shown`, its value is moved in.
    fn screen_item(
        &mut self,
        index: usize,
        cursor: &mut Cursor,
        is_shown: bool,
    ) -> Option<Option<ScreenItem>> {
        let entry = self.screens.entries[index].clone();
        let (content, width) = self.screen_content(&entry, is_shown)?;
        let mut coordinate = |wants_line: bool| {
            let position = entry.find(|clause| match (clause, wants_line) {
                (Clause::Line(position), true) | (Clause::Column(position), false) => {
                    Some(position)
                }
                _ => None,
            });
            self.optional(&position, |this, position| {
                this.screen_coordinate(position, entry.tree.span)
            })
        };
        let (line, column) = (coordinate(true)?, coordinate(false)?);
        let has_purpose = line.is_some() || column.is_some() || entry.attributes().any(is_effect);
        let is_control = matches!(content, ScreenContent::Control);
        if is_control && !has_purpose {
            return Some(None);
        }
        if entry
            .attributes()
            .any(|attribute| *attribute == ScreenAttribute::BlankScreen)
        {
            *cursor = Cursor::HOME;
        }
        let groups: Vec<_> = self
            .screens
            .lineage(index)
            .skip(1)
            .map(|group| self.screens.entries[group].clone())
            .collect();
        let inherited = groups
            .iter()
            .rev()
            .flat_map(Entry::attributes)
            .filter(|attribute| !is_effect(attribute));
        let attributes = inherited
            .chain(entry.attributes())
            .filter(|it| !is_control || is_effect(it) || is_color(it));
        let mut clauses = cursor.place(line, column, width);
        clauses.extend(self.attribute_clauses(&attributes.collect::<Vec<_>>(), &content)?);
        Some(Some(ScreenItem { content, clauses }))
    }

    /// What an entry shows, and how many columns that takes if it is known.
    fn screen_content(
        &mut self,
        entry: &Entry,
        is_shown: bool,
    ) -> Option<(ScreenContent, Option<i128>)> {
        let target = self.optional(&entry.target(), |this, target| this.receiver(target))?;
        let bytes = |field: &Field| Value::Text(Text::Item(field.reference.clone()));
        let content = match (entry.item.map(|item| self.whole(item)), target) {
            (Some(field), target) => {
                if let Some(source) = entry.source().filter(|_| is_shown) {
                    let source = self.operand(&source)?;
                    self.emit_move(source, field.clone());
                }
                target.map_or(ScreenContent::Text(bytes(&field)), |_| {
                    input_for(&field, bytes(&field))
                })
            }
            (None, Some(target)) => input_for(
                &target,
                self.as_value(Operand::Field(target.clone()), entry.tree.span)?,
            ),
            (None, None) => match entry.source().as_ref().or(entry.value()) {
                Some(value) => ScreenContent::Text(self.shown(value)?),
                None => return Some((ScreenContent::Control, Some(0))),
            },
        };
        let width = match &content {
            _ if entry
                .attributes()
                .any(|attribute| matches!(attribute, ScreenAttribute::Size(_))) =>
            {
                None
            }
            ScreenContent::Text(Value::Text(Text::Literal(text))) => {
                Some(str::from_utf8(text).map_or(text.len(), |text| text.chars().count()) as i128)
            }
            _ => entry.item.map(|item| self.program[item].size.into()),
        };
        Some((content, width))
    }
}
