//! Decides which records need shared storage because their address escapes.
//!
//! A record is a plain field, and an argument a plain `&mut`, unless two names may reach the same
//! bytes at once. Sharing spreads: an argument of a shared parameter is shared, and so is a
//! parameter that is given a shared argument.

use foldhash::HashSet;

use super::calls::{CallSite, Calls};
use crate::program::{
    Argument, EachItem, Expr, FileId, ItemId, Kind, ParagraphId, Program, Reference, SortEnd,
    StatementKind, Storage, Use, Walk, each_statement,
};

/// Where a record, with all that redefines it, lives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// In its module, which alone can reach it.
    Field,
    /// In the caller, lent for the call.
    Parameter,
    /// In a block of its own that one instance of its module holds.
    Block,
    /// In a block that the run unit keeps for its module: GLOBAL, or shared by recursive calls.
    Global,
    /// In a block that the run unit keeps by name.
    External,
    /// Wherever a caller, SET ADDRESS OF or ALLOCATE says.
    Placed,
}

impl Home {
    pub fn is_shared(self) -> bool {
        !matches!(self, Self::Field | Self::Parameter)
    }
}

#[derive(Debug, Clone)]
pub struct Homes {
    /// By item; meaningful for the first record of an area.
    homes: Vec<Home>,
    sizes: Vec<u32>,
    written: Vec<bool>,
    global_files: HashSet<FileId>,
}

impl Homes {
    pub fn of(program: &Program, calls: &Calls) -> Self {
        let count = program.items.len();
        let mut this = Self {
            homes: vec![Home::Field; count],
            sizes: vec![0; count],
            written: vec![false; count],
            global_files: HashSet::default(),
        };
        this.by_declaration(program, calls);
        this.by_use(program);
        while calls
            .sites
            .iter()
            .fold(false, |changed, site| this.by_call(program, site) | changed)
        {}
        this
    }

    /// The home of the record that `item` lies in.
    pub fn of_item(&self, program: &Program, item: ItemId) -> Home {
        self.homes[program.area_of(item).index()]
    }

    /// The size of the largest record that shares `area`'s storage.
    pub fn area_size(&self, area: ItemId) -> u32 {
        self.sizes[area.index()]
    }

    /// Whether more than one module, or instance of one, uses the file.
    pub fn is_global_file(&self, file: FileId) -> bool {
        self.global_files.contains(&file)
    }

    fn by_declaration(&mut self, program: &Program, calls: &Calls) {
        for module in &program.modules {
            for &record in &module.records {
                let (item, area) = (&program[record], program.area_of(record));
                let extent = item.extent();
                self.sizes[area.index()] = self.sizes[area.index()].max(extent);
                if area != record {
                    continue;
                }
                let is_parameter = module
                    .entries
                    .iter()
                    .flat_map(|entry| &entry.parameters)
                    .any(|parameter| program.area_of(parameter.item) == area);
                self.homes[area.index()] = match item.storage {
                    Storage::Linkage
                        if is_parameter
                            && module.entries.len() == 1
                            && item.kind != Kind::AnyLength =>
                    {
                        Home::Parameter
                    }
                    Storage::Linkage if !is_parameter && module.returning == Some(record) => {
                        Home::Field
                    }
                    Storage::Linkage | Storage::Based => Home::Placed,
                    Storage::External => Home::External,
                    Storage::File(file) if program[file].external => Home::External,
                    Storage::Working | Storage::File(_) if calls.is_reentrant(item.module) => {
                        Home::Global
                    }
                    Storage::Working | Storage::File(_) | Storage::Local | Storage::Register => {
                        Home::Field
                    }
                };
            }
            self.global_files.extend(
                module
                    .files
                    .iter()
                    .filter(|&&file| calls.is_reentrant(program[file].module)),
            );
        }
    }

    fn by_use(&mut self, program: &Program) {
        let on_behalf = run_for_other_modules(program);
        for (number, paragraph) in program.paragraphs.iter().enumerate() {
            let is_foreign = |owner| {
                owner != paragraph.module || on_behalf.contains(&ParagraphId(number as u32))
            };
            let mut each = EachItem(|item, how: Use| {
                let area = program.area_of(item);
                self.written[area.index()] |= how.writes();
                if is_foreign(program[area].module)
                    && matches!(self.homes[area.index()], Home::Field | Home::Block)
                {
                    self.homes[area.index()] = Home::Global;
                } else if how == Use::Address || is_foreign(program[area].module) {
                    self.share(area);
                }
            });
            Walk {
                program,
                visitor: &mut each,
            }
            .block(&paragraph.body);
            each_statement(&paragraph.body, &mut |statement| {
                self.global_files.extend(
                    files_of(&statement.kind)
                        .into_iter()
                        .filter(|&file| is_foreign(program[file].module)),
                );
            });
        }
        for item in &program.items {
            if let Some(crate::program::Initial::AddressOf(target)) = item.initial {
                self.share(program.area_of(target));
            }
        }
    }

    /// Tells whether that changed anything.
    fn share(&mut self, area: ItemId) -> bool {
        let home = &mut self.homes[area.index()];
        let was_shared = home.is_shared();
        *home = match *home {
            Home::Field => Home::Block,
            Home::Parameter => Home::Placed,
            shared => shared,
        };
        !was_shared
    }

    fn by_call(&mut self, program: &Program, site: &CallSite) -> bool {
        let module = &program[site.callee.module];
        let mut changed = false;
        for (place, parameter) in module.entries[site.callee.entry]
            .parameters
            .iter()
            .enumerate()
        {
            let area = program.area_of(parameter.item);
            let reference = match site.arguments.get(place) {
                None | Some(Argument::Omitted) => {
                    changed |= self.share(area);
                    continue;
                }
                Some(Argument::Reference(reference)) if !parameter.by_value => reference,
                Some(_) => continue,
            };
            let given = program.area_of(reference.item);
            let overlaps = site.arguments.iter().enumerate().any(|(other_place, other)| {
                other_place != place && matches!(other, Argument::Reference(other) if program.may_overlap(reference, other))
            });
            // A function is called from within expressions, where nothing can be lent for writing.
            let escapes = overlaps
                || given_size(program, reference) < self.sizes[area.index()]
                || (module.is_function && self.written[area.index()]);
            if escapes
                || self.homes[given.index()].is_shared()
                || self.homes[area.index()].is_shared()
            {
                changed |= self.share(area) | self.share(given);
            }
        }
        changed
    }
}

/// The bytes that an argument surely has. A group whose length varies is passed whole.
fn given_size(program: &Program, reference: &Reference) -> u32 {
    let size = program[reference.item].size;
    match reference.slice.as_deref() {
        None => size,
        Some(slice) => match (&slice.start, &slice.length) {
            (Expr::Literal(start), _) => (size + 1).saturating_sub(start.units as u32),
            (_, Some(Expr::Literal(length))) => length.units as u32,
            _ => 0,
        },
    }
}

impl Program {
    /// Whether two identifiers can name the same byte, given that their records are not shared.
    pub fn may_overlap(&self, left: &Reference, right: &Reference) -> bool {
        if self.area_of(left.item) != self.area_of(right.item) {
            return false;
        }
        let (left_tables, right_tables) = (self.dimensions(left.item), self.dimensions(right.item));
        let common = left_tables
            .iter()
            .zip(&right_tables)
            .take_while(|(left, right)| left == right)
            .count();
        let mut subscripts = left.subscripts.iter().zip(&right.subscripts).take(common);
        if subscripts.any(
            |pair| matches!(pair, (Expr::Literal(left), Expr::Literal(right)) if left != right),
        ) {
            return false;
        }
        // Within one occurrence of the common tables, each side covers its own next table whole.
        let extent = |item: ItemId, tables: &[ItemId]| {
            let outer = &self[tables.get(common).copied().unwrap_or(item)];
            let count = if tables.len() > common {
                outer.occurrences()
            } else {
                1
            };
            (outer.offset, outer.offset + outer.size.max(1) * count)
        };
        let (left, right) = (
            extent(left.item, &left_tables),
            extent(right.item, &right_tables),
        );
        left.0 < right.1 && right.0 < left.1
    }
}

fn files_of(kind: &StatementKind) -> Vec<FileId> {
    match kind {
        StatementKind::File(statement) => vec![statement.file],
        StatementKind::Sort(sort) => {
            let ends = [&sort.input, &sort.output].into_iter().filter_map(|end| {
                if let SortEnd::Files(files) = end {
                    Some(files)
                } else {
                    None
                }
            });
            ends.flatten()
                .map(|file| file.0)
                .chain([sort.file])
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The paragraphs that a GLOBAL declarative may run for a contained program. A second instance of
/// their module runs them, so all that they touch must be shared with the first.
fn run_for_other_modules(program: &Program) -> HashSet<ParagraphId> {
    let mut pending = Vec::new();
    for paragraph in &program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| match statement.kind {
            StatementKind::Perform(range) if program[range.first].module != paragraph.module => {
                pending.extend(range.first.0..=range.last.0)
            }
            _ => {}
        });
    }
    let mut reached = HashSet::default();
    while let Some(id) = pending.pop().map(ParagraphId) {
        if reached.insert(id) {
            each_statement(&program[id].body, &mut |statement| match statement.kind {
                StatementKind::Perform(range) => pending.extend(range.first.0..=range.last.0),
                StatementKind::GoTo(target) => pending.push(target.0),
                _ => {}
            });
        }
    }
    reached
}
