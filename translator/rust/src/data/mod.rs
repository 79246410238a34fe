//! The Data Division as Rust types: which structs there are, and what everything is called.
//!
//! A group is a struct and an elementary item a field of it. An item that redefines another is a
//! pair of methods that view the same bytes. Groups that come from a copybook and have the same
//! layout are one type, in that copybook's module. A record that is nothing but a table of groups
//! is that table.

mod copybooks;
mod field_type;
mod fillers;
mod initial;
mod structs;

use std::collections::BTreeMap;

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::{
    ConditionNameId, ConditionValues, ItemId, Kind, ModuleId, Storage, Text,
};
use foldhash::HashMap;

pub use field_type::Site;
pub use fillers::Fillers;
pub use structs::Structs;

use crate::facts::{Facts, ModuleNames};
use crate::names::{FUNCTIONS, Scope, ident, predicate_word};
use crate::tokens::Ident;

/// Derives repeat a field's type, and rustc evaluates a `picture!` at each repeat. A module with
/// more edited fields than this names its pictures once, which halves its build time.
const MOST_INLINE_PICTURES: usize = 24;

/// The longest name of an outer struct that goes before an inner one's, to tell that from another.
const LONGEST_QUALIFIER: usize = 30;

/// The type whose method tests a condition name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Host {
    Group(ItemId),
    /// The struct around a record that is elementary or not the largest, and its redefinitions.
    Area(ItemId),
    Program(ModuleId),
}

pub struct Predicate {
    pub host: Host,
    pub test: Ident,
    pub set_true: Ident,
    pub set_false: Option<Ident>,
}

#[derive(Default)]
pub struct Layout {
    /// Each item's field, or the method that views it.
    members: HashMap<ItemId, Ident>,
    /// The name of each group's struct.
    types: HashMap<ItemId, Ident>,
    /// The field and type of each area that has a struct of its own.
    areas: HashMap<ItemId, (Ident, Ident)>,
    /// The later records of each area.
    redefinitions: HashMap<ItemId, Vec<ItemId>>,
    /// For a copybook's group, the copy whose struct stands for it.
    canonical: HashMap<ItemId, ItemId>,
    /// The module of each such struct.
    copybook_of: HashMap<ItemId, Ident>,
    /// Each copybook's module, with its name as written and its structs.
    pub copybooks: BTreeMap<Ident, (String, Vec<ItemId>)>,
    pub shared_type_names: Option<Scope>,
    /// The alias of each edited field's picture, in a module that has many.
    pictures: HashMap<ItemId, Ident>,
    /// The first item with each such picture.
    pub aliased: HashMap<ModuleId, Vec<ItemId>>,
    pub predicates: HashMap<ConditionNameId, Predicate>,
}

impl Facts<'_> {
    pub fn is_struct(&self, item: ItemId) -> bool {
        !self.program[item].children.is_empty() && self.program[item].kind == Kind::Group
    }

    /// The table of groups that is all there is to a record, which then needs no struct.
    pub fn lone_table(&self, record: ItemId) -> Option<ItemId> {
        let item = &self.program[record];
        let (&[table], None) = (&item.children[..], item.parent) else {
            return None;
        };
        let is_bare = item.occurs.is_none()
            && item.initial.is_none()
            && item.condition_names.is_empty()
            && !self.redefined.contains(&record);
        let is_table = self.program[table].occurs.is_some()
            && self.is_struct(table)
            && self.program[table].copybook.is_none();
        (is_bare
            && is_table
            && self.is_private(record)
            && self.program[table].extent() == item.size)
            .then_some(table)
    }

    /// Whether the record is a plain field of its program, with a type of its own.
    fn is_private(&self, record: ItemId) -> bool {
        matches!(
            self.program[record].storage,
            Storage::Working | Storage::Local
        ) && self.home(record) == Home::Field
            && self.program[record].copybook.is_none()
            && self.copybook(record).is_none()
    }

    /// The children that are fields of the group's struct.
    fn fields(&self, group: ItemId) -> impl Iterator<Item = ItemId> + Clone {
        let children = self.program[group].children.iter().copied();
        children.filter(|&child| !self.is_view(child) && !self.fillers.is_joined(child))
    }

    /// The size of the field that an item is, or starts.
    fn field_size(&self, item: ItemId) -> u32 {
        let run = self.fillers.run(self.program, item);
        run.map_or_else(|| self.program[item].extent(), |run| run.size())
    }

    /// Whether the item is a view of bytes that another item owns.
    pub fn is_view(&self, item: ItemId) -> bool {
        self.program[item].redefines.is_some() || self.program[item].level == 66
    }

    /// The number of items inside a group, at any depth.
    pub fn descendants(&self, item: ItemId) -> usize {
        self.program[item]
            .children
            .iter()
            .map(|&child| 1 + self.descendants(child))
            .sum()
    }
}

impl Layout {
    pub fn name_records(&mut self, facts: &Facts, module: ModuleId, names: &mut ModuleNames) {
        let program = facts.program;
        for &record in &program[module].records {
            program[record]
                .redefines
                .iter()
                .for_each(|&area| self.redefinitions.entry(area).or_default().push(record));
        }
        for &area in program[module]
            .records
            .iter()
            .filter(|&&record| program[record].redefines.is_none())
        {
            let word = program[area].name.as_deref().unwrap_or("filler");
            let views = self.redefinitions(area).to_vec();
            let holds_views = facts.is_struct(area)
                && program[area].occurs.is_none()
                && facts.copybook(area).is_none()
                && facts.homes.area_size(area) == program[area].size;
            let mut methods = Scope::record_methods();
            if views.is_empty() || holds_views {
                // A parameter is a variable too.
                let hides_function = program[area].storage == Storage::Linkage
                    && FUNCTIONS.contains(&word.to_ascii_lowercase().replace('-', "_").as_str());
                self.members.insert(
                    area,
                    names.fields.name(&if hides_function {
                        format!("{word}-item")
                    } else {
                        word.to_owned()
                    }),
                );
            } else {
                let area_word = format!("{word}-area");
                self.areas.insert(
                    area,
                    (names.fields.name(&area_word), names.types.name(&area_word)),
                );
                self.members.insert(area, Scope::values().name(word));
            }
            for &view in &views {
                self.name_view(facts, view, &mut methods);
            }
            let on_program = facts.home(area) == Home::Field;
            for record in [area].into_iter().chain(views) {
                let own = if record == area && holds_views {
                    std::mem::replace(&mut methods, Scope::record_methods())
                } else {
                    Scope::record_methods()
                };
                if facts.is_struct(record) {
                    self.name_struct(facts, record, own, &mut names.types);
                } else if on_program {
                    self.name_predicates(facts, record, Host::Program(module), &mut names.methods);
                }
            }
        }
    }

    pub fn name_pictures(&mut self, facts: &Facts, module: ModuleId, types: &mut Scope) {
        let program = facts.program;
        let (mut fields, mut pending) = (Vec::new(), program[module].records.clone());
        while let Some(group) = pending.pop() {
            if facts.copybook(group).is_none() {
                pending.extend(&program[group].children);
                fields.extend(program[group].children.iter().filter_map(|&child| {
                    match &program[child].kind {
                        Kind::NumericEdited(editing) | Kind::TextEdited(editing) => {
                            Some((child, editing))
                        }
                        _ => None,
                    }
                }));
            }
        }
        if fields.len() <= MOST_INLINE_PICTURES {
            return;
        }
        fields.sort_by_key(|field| field.0);
        let mut known = HashMap::default();
        for (field, editing) in fields {
            let key = (&editing.string, editing.blank_when_zero, editing.currency);
            let alias: &Ident = known.entry(key).or_insert_with(|| {
                self.aliased.entry(module).or_default().push(field);
                types.name(&format!("{}-picture", self.members[&field]))
            });
            self.pictures.insert(field, alias.clone());
        }
    }

    fn name_view(&mut self, facts: &Facts, view: ItemId, methods: &mut Scope) {
        let item = &facts.program[view];
        // A FILLER is known by the first name inside it.
        let inside = std::iter::successors(Some(view), |&id| {
            facts.program[id]
                .children
                .iter()
                .copied()
                .find(|&child| facts.program[child].name.is_some() || facts.is_struct(child))
        });
        let word = item.name.clone().or_else(|| {
            inside
                .filter_map(|id| facts.program[id].name.as_deref())
                .next()
                .map(|name| format!("{name}-view"))
        });
        let word = word.unwrap_or_else(|| "filler".to_owned());
        let name = methods.name_or(&word, || format!("{word}-view"));
        methods.reserve(&view_mut(&name));
        self.members.insert(view, name);
    }

    fn name_struct(&mut self, facts: &Facts, group: ItemId, mut methods: Scope, types: &mut Scope) {
        let program = facts.program;
        if !self.canonical.contains_key(&group) && !self.types.contains_key(&group) {
            let word = program[group]
                .name
                .clone()
                .unwrap_or_else(|| self.members[&group].to_string());
            let mut outer = program
                .ancestors(group)
                .skip(1)
                .map(|outer| self.type_name(outer).to_string());
            let outer = outer.find(|name| name.len() <= LONGEST_QUALIFIER);
            self.types.insert(
                group,
                types.name_or(&word, || {
                    outer.map_or_else(
                        || format!("{word}-record"),
                        |outer| format!("{outer}-{word}"),
                    )
                }),
            );
        }
        let mut fields = Scope::values();
        for &child in &program[group].children {
            if facts.is_view(child) {
                self.name_view(facts, child, &mut methods);
            } else if facts.lone_table(group).is_some() {
                self.members.insert(child, self.members[&group].clone());
            } else if !facts.fillers.is_joined(child) {
                self.members.insert(
                    child,
                    fields.name(program[child].name.as_deref().unwrap_or("filler")),
                );
            }
        }
        self.name_predicates(facts, group, Host::Group(group), &mut methods);
        for &child in &program[group].children {
            if facts.is_struct(child) {
                self.name_struct(facts, child, Scope::record_methods(), types);
            } else {
                self.name_predicates(facts, child, Host::Group(group), &mut methods);
            }
        }
    }

    /// A test that needs a subscript, a length or an alphabet is written out where it is used.
    fn name_predicates(
        &mut self,
        facts: &Facts,
        variable: ItemId,
        host: Host,
        methods: &mut Scope,
    ) {
        let item = &facts.program[variable];
        if (item.occurs.is_some() && host != Host::Group(variable))
            || facts.program.varying_table(variable).is_some()
        {
            return;
        }
        for &id in &item.condition_names {
            let condition = &facts.program[id];
            let fits = match &condition.values {
                ConditionValues::Numbers(_) => true,
                ConditionValues::Texts {
                    subject, alphabet, ..
                } => {
                    alphabet.is_none()
                        && (facts.machine.is_stored(variable) || !matches!(subject, Text::Item(_)))
                }
            };
            if fits {
                let test = methods.name(&predicate_word(&condition.name));
                let set_true = methods.name(&format!("set-{}", condition.name));
                let set_false = condition
                    .set_false
                    .as_ref()
                    .map(|_| methods.name(&format!("clear-{}", condition.name)));
                self.predicates.insert(
                    id,
                    Predicate {
                        host,
                        test,
                        set_true,
                        set_false,
                    },
                );
            }
        }
    }

    pub fn member(&self, item: ItemId) -> &Ident {
        &self.members[&item]
    }

    /// The field of the program, or the parameter, that holds an area.
    pub fn area_field(&self, area: ItemId) -> &Ident {
        self.areas
            .get(&area)
            .map_or_else(|| self.member(area), |names| &names.0)
    }

    /// The struct that holds the area's first record, if that is not the area's own type.
    pub fn area_struct(&self, area: ItemId) -> Option<&Ident> {
        self.areas.get(&area).map(|names| &names.1)
    }

    pub fn redefinitions(&self, area: ItemId) -> &[ItemId] {
        self.redefinitions.get(&area).map_or(&[], Vec::as_slice)
    }

    /// The group whose struct stands for this one.
    pub fn canonical(&self, mut group: ItemId) -> ItemId {
        while let Some(&first) = self.canonical.get(&group) {
            group = first;
        }
        group
    }

    pub fn type_name(&self, group: ItemId) -> &Ident {
        &self.types[&self.canonical(group)]
    }

    pub fn copybook_module(&self, group: ItemId) -> Option<&Ident> {
        self.copybook_of.get(&self.canonical(group))
    }
}

/// The method that gives a view for writing.
pub fn view_mut(view: &Ident) -> Ident {
    ident(&format!("{}_mut", view.trim_end_matches('_')))
}
