//! Finds the groups that come from a copybook, and gives the copies that are alike one struct.

use std::fmt::Write;

use cobol2rs_model::program::{ConditionValues, ItemId, Kind, Storage};
use foldhash::HashMap;

use super::Layout;
use crate::facts::Facts;
use crate::names::Scope;
use crate::tokens::Ident;

impl Facts<'_> {
    /// The copybook that holds everything in this group.
    pub(super) fn copybook(&self, group: ItemId) -> Option<&str> {
        let children = &self.program[group].children;
        let name = self.program[*children.first()?].copybook.as_deref()?;
        let inside = |&child: &ItemId| {
            self.program[child].copybook.is_some()
                && (!self.is_struct(child) || self.copybook(child).is_some())
        };
        (self.is_struct(group) && children.iter().all(inside))
            .then(|| self.program[group].copybook.as_deref().unwrap_or(name))
    }

    /// Text that is equal for two groups exactly when one struct can stand for both; `values`
    /// gets their initial values.
    fn signature(&self, group: ItemId, shape: &mut String, values: &mut String) {
        let item = &self.program[group];
        let _ = write!(
            shape,
            "{} {} {}",
            item.size,
            item.description,
            self.machine.is_stored(group)
        );
        let _ = write!(values, "{:?}", item.initial);
        if !matches!(item.kind, Kind::NumericEdited(_) | Kind::TextEdited(_)) {
            let _ = write!(shape, "{:?}", item.kind);
        }
        for &name in &item.condition_names {
            let name = &self.program[name];
            let _ = match &name.values {
                ConditionValues::Numbers(numbers) => write!(shape, "{}{numbers:?}", name.name),
                ConditionValues::Texts {
                    values, alphabet, ..
                } => write!(shape, "{}{values:?}{alphabet:?}", name.name),
            };
        }
        for &id in &item.children {
            let child = &self.program[id];
            let occurs = child
                .occurs
                .as_ref()
                .map(|occurs| (occurs.max, occurs.depending_on.is_some()));
            let name = child.name.as_deref().map(str::to_ascii_uppercase);
            let _ = write!(
                shape,
                "({name:?} {} {occurs:?} {}",
                child.offset.wrapping_sub(item.offset),
                self.is_view(id)
            );
            self.signature(id, shape, values);
            shape.push(')');
        }
    }
}

impl Layout {
    /// Finds and names the structs that belong to copybooks.
    pub fn shared_types(facts: &Facts) -> Self {
        let program = facts.program;
        let mut layout = Self::default();
        let (mut types, mut modules) = (Scope::types(), Scope::modules());
        let mut module_of: HashMap<String, Ident> = HashMap::default();
        let mut known: HashMap<String, Vec<(String, ItemId)>> = HashMap::default();
        let is_placed = |id: ItemId| {
            matches!(
                program[id].storage,
                Storage::Linkage | Storage::Based | Storage::External
            )
        };
        let mut groups: Vec<_> = (0..program.items.len() as u32)
            .map(ItemId)
            .filter_map(|id| Some((id, facts.copybook(id)?)))
            .collect();
        // Copies that have initial values come first, so that those without can share their type.
        groups.sort_by_key(|&(id, _)| (is_placed(id), program.ancestors(id).count()));
        for (id, copybook) in groups {
            let item = &program[id];
            if layout.canonical.contains_key(&id) {
                continue;
            }
            let word = item
                .name
                .as_deref()
                .filter(|_| item.copybook.is_some())
                .unwrap_or(copybook);
            let (mut shape, mut values) = (
                format!("{copybook} {word} ").to_ascii_uppercase(),
                String::new(),
            );
            facts.signature(id, &mut shape, &mut values);
            let copies = known.entry(shape).or_default();
            if let Some(&(_, first)) = copies.iter().find(|copy| copy.0 == values || is_placed(id))
            {
                layout.share(facts, id, first);
                continue;
            }
            copies.push((values, id));
            let stem = copybook
                .rsplit(['/', '\\'])
                .next()
                .and_then(|file| file.split('.').next())
                .unwrap_or(copybook);
            let module = module_of
                .entry(copybook.to_ascii_uppercase())
                .or_insert_with(|| modules.name(stem))
                .clone();
            let word = if item.copybook.is_some() && item.name.is_some() {
                word
            } else {
                stem
            };
            layout.types.insert(
                id,
                types.name_or(word, || {
                    format!("{}-record", item.name.as_deref().unwrap_or(word))
                }),
            );
            layout.copybook_of.insert(id, module.clone());
            layout
                .copybooks
                .entry(module)
                .or_insert_with(|| (copybook.to_owned(), Vec::new()))
                .1
                .push(id);
        }
        layout.shared_type_names = Some(types);
        layout
    }

    fn share(&mut self, facts: &Facts, copy: ItemId, first: ItemId) {
        self.canonical.insert(copy, first);
        for (&copy, &first) in facts.program[copy]
            .children
            .iter()
            .zip(&facts.program[first].children)
        {
            if facts.is_struct(copy) {
                self.share(facts, copy, first);
            }
        }
    }
}
