//! Writes the struct of each group, with its default, its views and its other methods.

use std::borrow::Cow;
use std::cell::LazyCell;

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::{ItemId, Kind, ModuleId};

use super::initial::default_of;
use super::{Host, Site, view_mut};
use crate::comment::code_span;
use crate::emit::{Emitter, Needs};
use crate::facts::Facts;
use crate::literal::integer;
use crate::names::Scope;
use crate::source::{Body, Source};
use crate::tokens::{Ident, Tokens, quote};

/// A file of records ends at the first record past this many fields.
const MOST_FIELDS: usize = 300;

pub struct Structs<'a> {
    pub facts: &'a Facts<'a>,
    pub needs: &'a mut Needs,
    pub site: Site,
    pub out: Source,
    /// What a module with many records has put in files of their own, each named by its first record.
    pub parts: Vec<(String, Source)>,
    /// The fields in `out`.
    fields: usize,
}

struct Field<'a> {
    /// The item whose comments it takes.
    item: Option<ItemId>,
    name: Cow<'a, Ident>,
    ty: Tokens,
    /// Unless it is the type's default.
    value: Option<Tokens>,
}

impl Facts<'_> {
    /// Adds the comments before an item, and its picture where its type does not spell that out.
    pub fn field_comments(&self, id: ItemId, out: &mut Source) {
        let item = &self.program[id];
        out.comment(&item.comments);
        let is_evident = match &item.kind {
            Kind::Numeric(format) => {
                format.scale == 0 || !self.machine.is_stored(id) || item.description.is_empty()
            }
            Kind::Text { justified } => !justified,
            _ => true,
        };
        if !is_evident {
            out.doc(&code_span(&item.description));
        }
        let count = item
            .occurs
            .as_ref()
            .and_then(|occurs| self.program[occurs.depending_on?].name.as_ref());
        if let Some(count) = count {
            out.doc(&code_span(&format!("OCCURS DEPENDING ON {count}")));
        }
        if let Some(table) = self.lone_table(id) {
            self.field_comments(table, out);
        }
    }
}

impl<'a> Structs<'a> {
    pub fn new(facts: &'a Facts<'a>, needs: &'a mut Needs, site: Site) -> Self {
        Self {
            facts,
            needs,
            site,
            out: Source::default(),
            parts: Vec::new(),
            fields: 0,
        }
    }

    /// Every struct that is the module's own.
    pub fn module(&mut self, module: ModuleId) {
        let (facts, program) = (self.facts, self.facts.program);
        for field in facts.layout.aliased.get(&module).into_iter().flatten() {
            if let Kind::NumericEdited(editing) | Kind::TextEdited(editing) = &program[*field].kind
            {
                let (alias, ty) = (
                    &facts.layout.pictures[field],
                    super::field_type::edited_type(editing),
                );
                self.out.code(quote!(pub type #alias = #ty;));
            }
        }
        let mut first = None;
        for &record in &program[module].records {
            if self.fields >= MOST_FIELDS && facts.is_struct(record) {
                self.parts.push((
                    first.take().unwrap_or_default(),
                    std::mem::take(&mut self.out),
                ));
                self.fields = 0;
            }
            if first.is_none() && facts.is_struct(record) {
                first.clone_from(&program[record].name);
            }
            if program[record].redefines.is_none()
                && let Some(name) = facts.layout.area_struct(record)
            {
                self.area(record, name);
            }
            self.tree(record);
        }
    }

    fn tree(&mut self, item: ItemId) {
        if self.facts.is_struct(item) && self.facts.layout.copybook_module(item).is_none() {
            if self.facts.lone_table(item).is_none() {
                self.group(item);
            }
            self.facts.program[item]
                .children
                .iter()
                .for_each(|&child| self.tree(child));
        }
    }

    /// `is_preset`: the program's constructor gives its value.
    fn field(&mut self, id: ItemId, is_preset: bool) -> Field<'a> {
        let (facts, site) = (self.facts, &mut self.site);
        Field {
            item: Some(id),
            name: Cow::Borrowed(facts.layout.member(id)),
            value: (!is_preset)
                .then(|| facts.special_value(site, id))
                .flatten(),
            ty: facts.item_type(site, id),
        }
    }

    /// Bytes that no item names. `names` holds the other fields' names.
    fn slack(size: u32, names: &mut Scope, zeroed: bool) -> Field<'a> {
        Field {
            item: None,
            name: Cow::Owned(names.name("slack")),
            ty: quote!(Text<#size>),
            value: zeroed.then(|| quote!(Text::new(LOW_VALUES))),
        }
    }

    fn area(&mut self, area: ItemId, name: &Ident) {
        let facts = self.facts;
        let (size, mut names) = (facts.homes.area_size(area), Scope::values());
        names.reserve(facts.layout.member(area));
        let mut fields = vec![self.field(area, facts.home(area) == Home::Field)];
        fields.extend(
            size.checked_sub(facts.program[area].extent())
                .filter(|&rest| rest > 0)
                .map(|rest| Self::slack(rest, &mut names, false)),
        );
        let summary = format!(
            "{} and the records that share its storage, {size} bytes.",
            code_span(facts.program[area].name.as_deref().unwrap_or("FILLER"))
        );
        self.declare(name, &summary, Some(size), fields, None);
        let mut views = Source::default();
        for &view in facts.layout.redefinitions(area) {
            self.view(Host::Area(area), view, quote!(self), &mut views);
        }
        self.methods(name, Host::Area(area), views);
    }

    pub fn group(&mut self, group: ItemId) {
        let (facts, program) = (self.facts, self.facts.program);
        let (item, name) = (&program[group], facts.layout.type_name(group));
        let stored = facts.machine.is_stored(group);
        let (owned, preset) = (facts.fields(group), facts.lone_value(group));
        let mut names = LazyCell::new(|| {
            let mut names = Scope::values();
            owned
                .clone()
                .for_each(|child| names.reserve(facts.layout.member(child)));
            names
        });
        let (mut fields, mut end) = (Vec::new(), item.offset);
        for child in owned.clone() {
            fields.extend(
                (stored && program[child].offset > end)
                    .then(|| Self::slack(program[child].offset - end, &mut names, true)),
            );
            fields.push(self.field(child, preset == Some(child)));
            end = program[child].offset + facts.field_size(child);
        }
        fields.extend(
            (stored && item.offset + item.size > end)
                .then(|| Self::slack(item.offset + item.size - end, &mut names, true)),
        );

        let title = code_span(&format!(
            "{:02} {}",
            item.level,
            item.name.as_deref().unwrap_or("FILLER")
        ));
        let summary = match item.size {
            _ if !stored => format!("{title}. Nothing reads its bytes."),
            1 => format!("{title}, 1 byte."),
            size => format!("{title}, {size} bytes."),
        };
        if self.needs.all_methods && item.parent.is_none() {
            self.out.comment(&item.comments);
        }
        self.declare(
            name,
            &summary,
            stored.then_some(item.size),
            fields,
            facts.group_value(group),
        );

        let mut methods = Source::default();
        for &view in item.children.iter().filter(|&&child| facts.is_view(child)) {
            let base = match program[view].redefines {
                Some(original)
                    if facts.program[view].extent() <= facts.program[original].extent()
                        && program[original].offset == program[view].offset
                        && !facts.is_view(original) =>
                {
                    let original = facts.layout.member(original);
                    quote!(self.#original)
                }
                _ => quote!(self),
            };
            self.view(Host::Group(group), view, base, &mut methods);
        }
        if item.parent.is_none() && facts.layout.area_struct(group).is_none() {
            facts
                .layout
                .redefinitions(group)
                .iter()
                .for_each(|&view| self.view(Host::Group(group), view, quote!(self), &mut methods));
        }
        for &variable in [group].iter().chain(
            item.children
                .iter()
                .filter(|&&child| !facts.is_struct(child)),
        ) {
            Emitter::predicates(facts, self.needs, variable, &mut methods);
        }
        self.methods(name, Host::Group(group), methods);
    }

    fn methods(&mut self, name: &Ident, host: Host, mut methods: Source) {
        self.needs.take_methods(host, &mut methods);
        if !methods.is_empty() {
            self.out
                .line()
                .put("impl ")
                .put(name)
                .block(Body::Methods, &methods);
        }
    }

    /// Adds the methods that see `base`, a field or the whole struct, as the item `view`.
    fn view(&mut self, host: Host, view: ItemId, base: Tokens, out: &mut Source) {
        let (facts, item) = (self.facts, &self.facts.program[view]);
        let (name, ty) = (
            facts.layout.member(view),
            facts.item_type(&mut self.site, view),
        );
        let skipped = match (host, item.parent) {
            (Host::Group(group), Some(_)) if base.iter().count() == 1 => {
                item.offset - facts.program[group].offset
            }
            _ => 0,
        };
        let (read, write) = match skipped {
            0 => (base.clone(), base),
            offset => (
                quote!(self.as_bytes()[#offset..]),
                quote!(self.as_mut_bytes()[#offset..]),
            ),
        };
        let clause = match item
            .redefines
            .map(|original| facts.program[original].name.as_deref().unwrap_or("FILLER"))
        {
            Some(original) => format!("REDEFINES {original}"),
            None => "RENAMES".to_owned(),
        };
        out.comment(&item.comments);
        if let Some(table) = facts.lone_table(view) {
            out.comment(&facts.program[table].comments);
        }
        let cobol_name = item.name.as_deref().unwrap_or("FILLER");
        out.doc(&code_span(&format!("{cobol_name} {clause}")));
        let mut method = |head: Tokens, value: Tokens| {
            crate::emit::naming_lint(name, out);
            out.line()
                .put(head)
                .block(Body::Statements, &Source::of(value));
        };
        method(quote!(pub fn #name(&self) -> &#ty), quote!(#read.view()));
        if self.needs.all_methods || self.needs.written_views.contains(&(host, name.clone())) {
            let name = view_mut(name);
            method(
                quote!(pub fn #name(&mut self) -> &mut #ty),
                quote!(#write.view_mut()),
            );
        }
    }

    /// `size` is that of a struct that holds COBOL's bytes.
    fn declare(
        &mut self,
        name: &Ident,
        summary: &str,
        size: Option<u32>,
        fields: Vec<Field>,
        whole_value: Option<Tokens>,
    ) {
        self.fields += fields.len();
        let derives_default = whole_value.is_none() && fields.iter().all(|it| it.value.is_none());
        let (mut declarations, mut values) =
            (Source::with_room_for(fields.len()), Source::default());
        for Field {
            item,
            name,
            ty,
            value,
        } in fields
        {
            if !derives_default {
                let value = value.unwrap_or_else(|| default_of(&ty));
                values.line().put(&*name).put(": ").put(value).end(",");
            }
            item.into_iter()
                .for_each(|item| self.facts.field_comments(item, &mut declarations));
            declarations
                .line()
                .put("pub ")
                .put(&*name)
                .put(": ")
                .put(ty)
                .end(",");
        }

        let out = &mut self.out;
        out.doc(summary);
        out.line()
            .put("#[derive(Clone, Copy")
            .put(derives_default.then_some(", Default"))
            .put(self.needs.all_methods.then_some(", Debug"))
            .put(size.map(|_| ", FromBytes, IntoBytes, Immutable"))
            .end(")]");
        if self.needs.serde {
            out.code("#[derive(serde::Serialize, serde::Deserialize)]");
        }
        if size.is_some() {
            out.code("#[repr(C)]");
        }
        out.line()
            .put("pub struct ")
            .put(name)
            .block(Body::Fields, &declarations);
        if let Some(size) = size {
            let assertion = out.line().put("const _: () = assert!(size_of::<").put(name);
            assertion.put(">() == ").put(integer(size.into())).end(");");
        }
        if !derives_default {
            let (mut body, mut method) = (Source::default(), Source::default());
            match whole_value {
                Some(value) => body.code(value),
                None => body.line().put("Self").initializers(&values).end(""),
            }
            method
                .line()
                .put("fn default() -> Self")
                .block(Body::Statements, &body);
            out.line()
                .put("impl Default for ")
                .put(name)
                .block(Body::Methods, &method);
        }
    }
}
