//! A record description as a flat list of fields.
//!
//! Which fields a record holds can depend on the record: on the counter of an OCCURS DEPENDING
//! ON, or on a field that chooses among redefinitions. Each field has a guard that says so. The
//! fields that any one record holds never overlap, and are listed from left to right.

use std::collections::HashMap;
use std::str::FromStr;

use anyhow::{Result, anyhow, bail, ensure};
use cobol_rt::format::{Encoding as Usage, Format};
use cobol2rs_model::Program;
use cobol2rs_model::program::{ItemId, Kind as ItemKind};

use super::encoding::Charset;
use super::field::{Field, Kind};
use super::number::{self, Number};

const MOST_FIELDS: usize = 200_000;

/// `ITEM` or `ITEM:FIELD=VALUE`: one of several descriptions of the same bytes.
#[derive(Clone, Debug)]
pub struct Choice {
    item: String,
    when: Option<(String, String)>,
}

impl FromStr for Choice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (item, when) = match text.split_once(':') {
            Some((item, test)) => (
                item,
                Some(test.split_once('=').ok_or("write ITEM:FIELD=VALUE")?),
            ),
            None => (text, None),
        };
        Ok(Self {
            item: item.to_owned(),
            when: when.map(|(field, value)| (field.to_owned(), value.to_owned())),
        })
    }
}

/// Holds if its parent does, its test passes and none of its rivals holds.
#[derive(Debug)]
struct Guard {
    parent: usize,
    test: Test,
    rivals: Vec<usize>,
}

#[derive(Debug)]
enum Test {
    Always,
    AtLeast(Field, u32),
    /// The values are as [`Field::show`] gives them.
    OneOf(Field, Vec<Vec<u8>>),
}

#[derive(Debug)]
pub struct Layout {
    pub fields: Vec<Field>,
    /// The longest record.
    pub size: usize,
    /// A table's length depends on a counter.
    pub varies: bool,
    /// Each comes after its parent and its rivals. The first always holds.
    guards: Vec<Guard>,
}

impl Layout {
    /// The layout of `records`, which describe the same bytes. Where there are several
    /// descriptions, the first holds unless `choices` name another.
    pub fn of(program: &Program, records: &[ItemId], choices: &[Choice]) -> Result<Self> {
        let mut builder = Builder {
            program,
            records,
            choices: Vec::new(),
            tables: Vec::new(),
            paths: Vec::new(),
            layout: Self {
                fields: Vec::new(),
                size: 0,
                varies: false,
                guards: Vec::new(),
            },
        };
        for choice in choices {
            let item = find(program, records, &choice.item)?;
            let when = choice.when.as_ref();
            let when = when.map(|(field, value)| Ok((find(program, records, field)?, &**value)));
            let when: Result<_> = when.transpose();
            builder.choices.push((item, when?));
        }
        let always = builder.guard(0, Test::Always, Vec::new());
        builder.alternatives(records, always)?;
        builder.qualify_names();
        Ok(builder.layout)
    }

    /// Sets `holds` to which guards hold for a record of at least [`Self::size`] bytes.
    pub(super) fn evaluate(&self, charset: &Charset, record: &[u8], holds: &mut Vec<bool>) {
        holds.clear();
        holds.push(true);
        for guard in &self.guards[1..] {
            let open = holds[guard.parent] && !guard.rivals.iter().any(|&rival| holds[rival]);
            let passes = || match &guard.test {
                Test::Always => true,
                Test::AtLeast(counter, count) => match counter.number(charset, record) {
                    Some(Number::Units(units)) => units >= i128::from(*count),
                    _ => false,
                },
                Test::OneOf(selector, values) => {
                    let mut value = Vec::new();
                    selector.show(charset, record, &mut value);
                    values.contains(&value)
                }
            };
            holds.push(open && passes());
        }
    }

    /// The fields whose guards hold.
    pub(super) fn present<'a>(&'a self, holds: &'a [bool]) -> impl Iterator<Item = &'a Field> {
        self.fields.iter().filter(|field| holds[field.guard])
    }

    /// The field that holds a record's byte.
    pub fn field_at(&self, charset: &Charset, record: &[u8], offset: usize) -> Option<&Field> {
        let mut holds = Vec::new();
        self.evaluate(charset, record, &mut holds);
        let mut fields = self.fields.iter();
        fields.find(|field| holds[field.guard] && field.place.contains(&offset))
    }
}

/// The one item in `records` that `path` names: `NAME`, or `GROUP.NAME`.
pub fn find(program: &Program, records: &[ItemId], path: &str) -> Result<ItemId> {
    let is_named = |item: ItemId, name: &str| {
        let own = program[item].name.as_deref();
        own.is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    let (mut pending, mut found) = (records.to_vec(), Vec::new());
    while let Some(item) = pending.pop() {
        pending.extend(&program[item].children);
        let (mut names, mut above) = (path.rsplit('.'), program.ancestors(item).skip(1));
        if names.next().is_some_and(|name| is_named(item, name))
            && names.all(|name| above.any(|group| is_named(group, name)))
        {
            found.push(item);
        }
    }
    match found[..] {
        [item] => Ok(item),
        [] => bail!("the record description has no item `{path}`"),
        _ => bail!("several items are named `{path}`; write GROUP.{path}"),
    }
}

struct Builder<'a> {
    program: &'a Program,
    records: &'a [ItemId],
    choices: Vec<(ItemId, Option<(ItemId, &'a str)>)>,
    /// The tables that are being walked, each with its subscript.
    tables: Vec<(ItemId, u32)>,
    /// The item of each field.
    paths: Vec<ItemId>,
    layout: Layout,
}

impl Builder<'_> {
    fn guard(&mut self, parent: usize, test: Test, rivals: Vec<usize>) -> usize {
        self.layout.guards.push(Guard {
            parent,
            test,
            rivals,
        });
        self.layout.guards.len() - 1
    }

    /// Walks those of several descriptions of the same bytes that can be chosen.
    fn alternatives(&mut self, items: &[ItemId], parent: usize) -> Result<()> {
        let (mut chosen, mut rivals) = (Vec::new(), Vec::new());
        let (mut default, mut implied) = (None, None);
        for (item, when) in self.choices.clone() {
            match when {
                Some((selector, value)) if items.contains(&item) => {
                    let test = self.selection(item, selector, value, &mut chosen)?;
                    if let Some(test) = test {
                        let guard = self.guard(parent, test, rivals.clone());
                        rivals.push(guard);
                        chosen.push((item, guard));
                    }
                }
                None if items.contains(&item) => {
                    let both = || anyhow!("two choices describe the same bytes; add :FIELD=VALUE");
                    ensure!(default.replace(item).is_none_or(|old| old == item), both());
                }
                // Choosing an item chooses the groups above it.
                _ => {
                    implied = implied.or(self.program.ancestors(item).find(|it| items.contains(it)))
                }
            }
        }
        let implied = implied.filter(|item| chosen.iter().all(|(other, _)| other != item));
        let Some(default) = default.or(implied).or(items.first().copied()) else {
            return Ok(());
        };
        match chosen.iter().position(|(item, _)| *item == default) {
            _ if chosen.is_empty() => chosen.push((default, parent)),
            found => {
                let own = found.map(|place| chosen.remove(place).1);
                rivals.retain(|&rival| Some(rival) != own);
                chosen.push((default, self.guard(parent, Test::Always, rivals)));
            }
        }
        for (item, guard) in chosen {
            self.item(item, guard)?;
        }
        Ok(())
    }

    /// The test for `selector` = `value`; `None` if it was added to an earlier test for `item`.
    fn selection(
        &mut self,
        item: ItemId,
        selector: ItemId,
        value: &str,
        chosen: &mut [(ItemId, usize)],
    ) -> Result<Option<Test>> {
        let field = self.field(selector, 0);
        self.layout.size = self.layout.size.max(field.place.end);
        let mut shown = value.trim_end_matches(' ').as_bytes().to_vec();
        if let Kind::Number(format) = field.kind {
            let number = number::parse(format, value).map_err(|why| anyhow!("`{value}` {why}"))?;
            shown.clear();
            number::show(format, number, &mut shown);
        }
        let Some(&(_, guard)) = chosen.iter().find(|(other, _)| *other == item) else {
            return Ok(Some(Test::OneOf(field, vec![shown])));
        };
        match &mut self.layout.guards[guard].test {
            Test::OneOf(earlier, values) if earlier.place == field.place => values.push(shown),
            _ => bail!("an item can be chosen by one field only"),
        }
        Ok(None)
    }

    fn item(&mut self, id: ItemId, guard: usize) -> Result<()> {
        let Some(occurs) = &self.program[id].occurs else {
            return self.occurrence(id, guard);
        };
        let inside = |counter: &ItemId| self.records.contains(&self.program.record_of(*counter));
        let counter = occurs.depending_on.filter(inside);
        self.layout.varies |= counter.is_some();
        for subscript in 1..=occurs.max {
            let mut guard = guard;
            if let Some(counter) = counter.filter(|_| subscript > occurs.min) {
                let counter = self.field(counter, 0);
                self.layout.size = self.layout.size.max(counter.place.end);
                guard = self.guard(guard, Test::AtLeast(counter, subscript), Vec::new());
            }
            self.tables.push((id, subscript));
            self.occurrence(id, guard)?;
            self.tables.pop();
        }
        Ok(())
    }

    fn occurrence(&mut self, id: ItemId, guard: usize) -> Result<()> {
        let program = self.program;
        let field = self.field(id, guard);
        self.layout.size = self.layout.size.max(field.place.end);
        let children = program[id].children.iter().copied();
        let children: Vec<_> = children.filter(|&it| program[it].level != 66).collect();
        if children.is_empty() {
            ensure!(
                self.paths.len() < MOST_FIELDS,
                "the record has more than {MOST_FIELDS} fields"
            );
            self.layout.fields.push(field);
            self.paths.push(id);
        }
        for same_bytes in children.chunk_by(|_, &next| program[next].redefines.is_some()) {
            self.alternatives(same_bytes, guard)?;
        }
        Ok(())
    }

    /// The occurrence of an item that lies in the tables being walked.
    fn field(&self, id: ItemId, guard: usize) -> Field {
        let item = &self.program[id];
        let (mut offset, mut subscripts) = (item.offset as usize, Vec::new());
        for &(table, subscript) in &self.tables {
            if self.program.ancestors(id).any(|above| above == table) {
                offset += (subscript as usize - 1) * self.program[table].size as usize;
                subscripts.push(subscript.to_string());
            }
        }
        let mut name = item.name.clone().unwrap_or_else(|| "FILLER".to_owned());
        if !subscripts.is_empty() {
            name += &format!("({})", subscripts.join(" "));
        }
        Field {
            name,
            description: item.description.clone(),
            place: offset..offset + item.size as usize,
            kind: match item.kind {
                ItemKind::Numeric(format) => Kind::Number(format),
                ItemKind::Index | ItemKind::Pointer => Kind::Number(Format {
                    digits: 18,
                    scale: 0,
                    signed: true,
                    encoding: Usage::Binary {
                        size: item.size as u8,
                        little_endian: true,
                        truncate: false,
                    },
                }),
                ItemKind::Text { justified } => Kind::Text { justified },
                _ => Kind::Text { justified: false },
            },
            is_filler: item.name.is_none(),
            guard,
        }
    }

    /// Puts groups before the names that several fields have, and numbers those that still clash.
    fn qualify_names(&mut self) {
        let key = |field: &Field| super::cells::column_key(&field.name);
        for depth in 0.. {
            let mut counts = HashMap::new();
            for field in self.layout.fields.iter().filter(|it| !it.is_filler) {
                *counts.entry(key(field)).or_insert(0) += 1;
            }
            let mut changed = false;
            for (field, &item) in self.layout.fields.iter_mut().zip(&self.paths) {
                let groups = self.program.ancestors(item).skip(1);
                let mut groups = groups.filter_map(|it| self.program[it].name.as_ref());
                if !field.is_filler
                    && counts[&key(field)] > 1
                    && let Some(group) = groups.nth(depth)
                {
                    field.name = format!("{group}.{}", field.name);
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        let mut seen = HashMap::new();
        for field in self.layout.fields.iter_mut().filter(|it| !it.is_filler) {
            let count = seen.entry(key(field)).or_insert(0);
            *count += 1;
            if *count > 1 {
                field.name += &format!("#{count}");
            }
        }
    }
}
