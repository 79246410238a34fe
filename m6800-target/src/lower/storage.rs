//! Records in RAM: their labels, and the tables that give them their initial values.
//!
//! A record that no statement mentions takes no memory.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cobol2rs_model::program::{Initial, ItemId, ModuleId, Storage as Section};

use super::Lowering;
use super::code::{line, printable};
use super::pool::{self, directives};

/// The largest item. Its lengths and subscripts then fit the runtime's signed words.
pub const LARGEST: u32 = 32_000;

/// Records that get their initial values together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Working(ModuleId),
    Local(ModuleId),
    External,
}

#[derive(Default)]
pub struct Storage {
    labels: HashMap<ItemId, String>,
    /// For each record that first defines some storage, the items in it that have labels.
    areas: BTreeMap<Group, BTreeMap<ItemId, BTreeSet<ItemId>>>,
    /// The word that holds each LINKAGE record's address.
    pointers: HashMap<ItemId, String>,
}

impl Storage {
    pub fn groups(&self) -> Vec<Group> {
        self.areas.keys().copied().collect()
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn name(&self, item: ItemId) -> &'a str {
        self.program[item].name.as_deref().unwrap_or("FILLER")
    }

    fn records(&self) -> impl Iterator<Item = ItemId> + use<'a> {
        let items = (0..).map(ItemId).zip(&self.program.items);
        items
            .filter(|(_, item)| item.parent.is_none())
            .map(|(id, _)| id)
    }

    pub(super) fn has_local_storage(&self, module: ModuleId) -> bool {
        self.program[module]
            .records
            .iter()
            .any(|&record| self.program[record].storage == Section::Local)
    }

    /// The record that owns the storage of `item`: for an EXTERNAL one, the first of that name.
    pub(super) fn area(&self, item: ItemId) -> ItemId {
        let area = self.program.area_of(item);
        if self.program[area].storage != Section::External {
            return area;
        }
        let is_same = |&other: &ItemId| {
            self.program[other].storage == Section::External
                && self.name(other).eq_ignore_ascii_case(self.name(area))
        };
        self.records().find(is_same).unwrap_or(area)
    }

    /// The label of an item that is not in the LINKAGE SECTION.
    pub(super) fn item_label(&mut self, item: ItemId) -> String {
        if let Some(label) = self.storage.labels.get(&item) {
            return label.clone();
        }
        let area = self.area(item);
        let group = match self.program[area].storage {
            Section::Local => Group::Local(self.program[area].module),
            Section::External => Group::External,
            _ => Group::Working(self.program[area].module),
        };
        self.storage
            .areas
            .entry(group)
            .or_default()
            .entry(area)
            .or_default()
            .insert(item);
        let label = self.pool.label("", self.name(item));
        self.storage.labels.insert(item, label.clone());
        self.item_label(area);
        label
    }

    /// The word that holds the address of a LINKAGE record.
    pub(super) fn pointer(&mut self, record: ItemId) -> String {
        let (area, pool) = (self.program.area_of(record), &mut self.pool);
        let name = self.program[area].name.as_deref().unwrap_or_default();
        self.storage
            .pointers
            .entry(area)
            .or_insert_with(|| pool.variable("at", name, 2))
            .clone()
    }

    /// The size of the largest record that shares the area.
    pub(super) fn area_size(&self, area: ItemId) -> u32 {
        let sharing = self.records().filter(|&record| self.area(record) == area);
        sharing
            .map(|record| self.program[record].extent())
            .max()
            .unwrap_or(0)
    }

    /// The directives that reserve every area in use.
    pub(super) fn data(&mut self) -> String {
        let mut text = String::new();
        for (area, items) in std::mem::take(&mut self.storage.areas)
            .into_values()
            .flatten()
        {
            let size = self.area_size(area);
            self.span = self.program[area].span;
            if size > LARGEST {
                let name = self.name(area);
                self.refuse(format!(
                    "`{name}`, which at {size} bytes is {} more than a record can be,",
                    size - LARGEST
                ));
            }
            let mut items: Vec<_> = items.into_iter().collect();
            items.sort_by_key(|&item| self.program[item].offset);
            let ends = items
                .iter()
                .skip(1)
                .map(|&item| self.program[item].offset)
                .chain([size]);
            for (&item, end) in items.iter().zip(ends) {
                let reserved = line(
                    &self.storage.labels[&item],
                    "RMB",
                    &(end - self.program[item].offset).to_string(),
                );
                text += &match printable(&self.program[item].description) {
                    description if description.is_empty() => reserved,
                    description => format!("{:<39} ; {description}\n", reserved.trim_end()),
                };
            }
        }
        text
    }

    /// Code that gives a group of records their initial values.
    pub(super) fn preset(&mut self, group: Group) {
        let Some(areas) = self.storage.areas.get(&group) else {
            return;
        };
        let areas: Vec<_> = areas.keys().copied().collect();
        let (mut bytes, mut strides) = (Vec::new(), BTreeSet::new());
        for &area in &areas {
            let size = self.area_size(area).min(LARGEST) as usize;
            let end = bytes.len() + size;
            if self.program[area].extent() <= LARGEST {
                let one = self.program.initial_bytes(area);
                bytes.extend(
                    one.iter()
                        .cycle()
                        .take(self.program[area].extent() as usize),
                );
            }
            bytes.resize(end, b' ');
        }
        for (id, item) in (0..).map(ItemId).zip(&self.program.items) {
            if item.occurs.is_some() {
                strides.insert(item.size as usize);
            }
            if matches!(item.initial, Some(Initial::AddressOf(_))) && areas.contains(&self.area(id))
            {
                self.span = item.span;
                self.refuse("VALUE REFERENCE");
            }
        }
        let start = &self.storage.labels[&areas[0]];
        let table = pool::words(start) + &steps(&bytes, &strides, start) + &pool::bytes("0");
        let table = self.pool.constant("values", "", table);
        emit!(self, "LDX #{table}", "JSR Preset");
    }
}

/// The steps that the runtime's `Preset` follows to store `bytes` at `start`.
fn steps(bytes: &[u8], strides: &BTreeSet<usize>, start: &str) -> String {
    const LONGEST: usize = 0x3FFF;
    let plain = |bytes: &[u8]| {
        bytes
            .chunks(127)
            .map(|part| pool::bytes(&part.len().to_string()) + &directives(part))
            .collect::<String>()
    };
    let (mut text, mut written, mut at) = (String::new(), 0, 0);
    while at < bytes.len() {
        let rest = &bytes[at..bytes.len().min(at + LONGEST)];
        let run = rest.iter().take_while(|&&byte| byte == rest[0]).count();
        let repeated = |&stride: &usize| {
            (
                rest.iter()
                    .zip(&bytes[at - stride..])
                    .take_while(|(a, b)| a == b)
                    .count(),
                stride,
            )
        };
        let (again, stride) = strides
            .iter()
            .filter(|stride| (1..=at).contains(stride))
            .map(repeated)
            .max()
            .unwrap_or_default();
        let (count, step) = if again > run.max(7) {
            (
                again,
                pool::words(&format!(
                    "$C000+{again},{start}+{}",
                    (at - stride).min(0xFFFF)
                )),
            )
        } else if run > 4 {
            (
                run,
                pool::words(&format!("$8000+{run}")) + &pool::bytes(&format!("${:02X}", rest[0])),
            )
        } else {
            at += 1;
            continue;
        };
        text += &(plain(&bytes[written..at]) + &step);
        at += count;
        written = at;
    }
    text + &plain(&bytes[written..])
}
