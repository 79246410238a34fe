//! Writes the struct of each group, with its default, its views and its other methods.

use cobol2rs_model::program::{ItemId, Kind, ModuleId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{Host, Site, view_mut};
use crate::emit::{Emitter, Needs};
use crate::facts::Facts;
use crate::literal::integer;
use crate::names::{Scope, ident};
use crate::print::{code_span, doc};
use crate::render::braced;

/// A file of records ends at the first record past this many fields.
const MOST_FIELDS: usize = 300;

pub struct Structs<'a> {
    pub facts: &'a Facts<'a>,
    pub needs: &'a mut Needs,
    pub site: Site,
    pub out: TokenStream,
    /// What a module with many records has put in files of their own, each named by its first record.
    pub parts: Vec<(String, TokenStream)>,
    /// The fields in `out`.
    fields: usize,
}

struct Field {
    attributes: TokenStream,
    name: Ident,
    ty: TokenStream,
    value: TokenStream,
    is_special: bool,
}

impl Facts<'_> {
    /// The comments before an item, and its picture where its type does not spell that out.
    pub fn field_attributes(&self, needs: &mut Needs, id: ItemId) -> TokenStream {
        let item = &self.program[id];
        let comments = needs.notes.comment_attribute(&item.comments);
        let is_evident = match &item.kind {
            Kind::Numeric(format) => {
                format.scale == 0 || !self.machine.is_stored(id) || item.description.is_empty()
            }
            Kind::Text { justified } => !justified,
            _ => true,
        };
        let picture = (!is_evident).then(|| doc(&code_span(&item.description)));
        let count = item
            .occurs
            .as_ref()
            .and_then(|occurs| self.program[occurs.depending_on?].name.as_ref());
        let count = count.map(|count| doc(&code_span(&format!("OCCURS DEPENDING ON {count}"))));
        quote!(#comments #picture #count)
    }
}

impl<'a> Structs<'a> {
    pub fn new(facts: &'a Facts<'a>, needs: &'a mut Needs, site: Site) -> Self {
        Self {
            facts,
            needs,
            site,
            out: TokenStream::new(),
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
                self.out.extend(quote!(pub type #alias = #ty;));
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
            self.group(item);
            self.facts.program[item]
                .children
                .iter()
                .for_each(|&child| self.tree(child));
        }
    }

    fn field(&mut self, id: ItemId) -> Field {
        let (facts, site) = (self.facts, &mut self.site);
        let (special, ty) = (facts.special_value(site, id), facts.item_type(site, id));
        Field {
            attributes: facts.field_attributes(self.needs, id),
            name: facts.layout.member(id).clone(),
            is_special: special.is_some(),
            value: special.unwrap_or_else(|| super::initial::default_of(&ty)),
            ty,
        }
    }

    /// Bytes that no item names. `names` holds the other fields' names.
    fn slack(size: u32, names: &mut Scope, zeroed: bool) -> Field {
        let size = Literal::u32_unsuffixed(size);
        let value = if zeroed {
            quote!(Text::new(LOW_VALUES))
        } else {
            quote!(Text::default())
        };
        Field {
            attributes: quote!(),
            name: names.name("slack"),
            ty: quote!(Text<#size>),
            value,
            is_special: zeroed,
        }
    }

    fn area(&mut self, area: ItemId, name: &Ident) {
        let facts = self.facts;
        let (size, mut names) = (facts.homes.area_size(area), Scope::values());
        names.reserve(facts.layout.member(area));
        let mut fields = vec![self.field(area)];
        fields.extend(
            size.checked_sub(facts.extent(area))
                .filter(|&rest| rest > 0)
                .map(|rest| Self::slack(rest, &mut names, false)),
        );
        let summary = format!(
            "{} and the records that share its storage, {size} bytes.",
            code_span(facts.program[area].name.as_deref().unwrap_or("FILLER"))
        );
        self.declare(name, &summary, Some(size), fields, None);
        let views = facts
            .layout
            .redefinitions(area)
            .iter()
            .map(|&view| self.view(Host::Area(area), view, quote!(self)))
            .collect();
        self.methods(name, Host::Area(area), views);
    }

    pub fn group(&mut self, group: ItemId) {
        let (facts, program) = (self.facts, self.facts.program);
        let (item, name) = (&program[group], facts.layout.type_name(group));
        let stored = facts.machine.is_stored(group);
        let mut names = Scope::values();
        let owned = || {
            item.children
                .iter()
                .copied()
                .filter(|&child| !facts.is_view(child))
        };
        owned().for_each(|child| names.reserve(facts.layout.member(child)));
        let (mut fields, mut end) = (Vec::new(), item.offset);
        for child in owned() {
            fields.extend(
                (stored && program[child].offset > end)
                    .then(|| Self::slack(program[child].offset - end, &mut names, true)),
            );
            fields.push(self.field(child));
            end = program[child].offset + facts.extent(child);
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
            self.out
                .extend(self.needs.notes.comment_attribute(&item.comments));
        }
        self.declare(
            name,
            &summary,
            stored.then_some(item.size),
            fields,
            facts.group_value(group),
        );

        let mut methods = TokenStream::new();
        for &view in item.children.iter().filter(|&&child| facts.is_view(child)) {
            let base = match program[view].redefines {
                Some(original)
                    if facts.extent(view) <= facts.extent(original)
                        && program[original].offset == program[view].offset
                        && !facts.is_view(original) =>
                {
                    let original = facts.layout.member(original);
                    quote!(self.#original)
                }
                _ => quote!(self),
            };
            methods.extend(self.view(Host::Group(group), view, base));
        }
        if item.parent.is_none() && facts.layout.area_struct(group).is_none() {
            facts.layout.redefinitions(group).iter().for_each(|&view| {
                methods.extend(self.view(Host::Group(group), view, quote!(self)))
            });
        }
        for &variable in [group].iter().chain(
            item.children
                .iter()
                .filter(|&&child| !facts.is_struct(child)),
        ) {
            methods.extend(Emitter::predicates(facts, self.needs, variable));
        }
        self.methods(name, Host::Group(group), methods);
    }

    fn methods(&mut self, name: &Ident, host: Host, mut methods: TokenStream) {
        methods.extend(
            self.needs
                .methods
                .remove(&host)
                .into_iter()
                .flat_map(|methods| methods.into_values()),
        );
        if !methods.is_empty() {
            self.out.extend(braced(quote!(impl #name), methods));
        }
    }

    /// The methods that see `base`, a field or the whole struct, as the item `view`.
    fn view(&mut self, host: Host, view: ItemId, base: TokenStream) -> TokenStream {
        let (facts, item) = (self.facts, &self.facts.program[view]);
        let (name, ty) = (
            facts.layout.member(view),
            facts.item_type(&mut self.site, view),
        );
        let skipped = match (host, item.parent) {
            (Host::Group(group), Some(_)) if base.clone().into_iter().count() == 1 => {
                item.offset - facts.program[group].offset
            }
            _ => 0,
        };
        let (read, write) = match Literal::u32_unsuffixed(skipped) {
            _ if skipped == 0 => (base.clone(), base),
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
        let comments = self.needs.notes.comment_attribute(&item.comments);
        let title = doc(&code_span(&format!(
            "{} {clause}",
            item.name.as_deref().unwrap_or("FILLER")
        )));
        let lint = crate::emit::naming_lint(name);
        let mut methods =
            quote!(#comments #title #lint pub fn #name(&self) -> &#ty { #read.view() });
        if self.needs.all_methods || self.needs.written_views.contains(&(host, name.clone())) {
            let name = view_mut(name);
            methods.extend(quote!(#lint pub fn #name(&mut self) -> &mut #ty { #write.view_mut() }));
        }
        methods
    }

    /// `size` is that of a struct that holds COBOL's bytes.
    fn declare(
        &mut self,
        name: &Ident,
        summary: &str,
        size: Option<u32>,
        fields: Vec<Field>,
        whole_value: Option<TokenStream>,
    ) {
        self.fields += fields.len();
        let derives_default = whole_value.is_none() && !fields.iter().any(|field| field.is_special);
        let mut derives = vec![ident("Clone"), ident("Copy")];
        derives.extend(derives_default.then(|| ident("Default")));
        derives.extend(self.needs.all_methods.then(|| ident("Debug")));
        derives.extend(
            size.iter()
                .flat_map(|_| ["FromBytes", "IntoBytes", "Immutable"].map(ident)),
        );
        let serde = self
            .needs
            .serde
            .then(|| quote!(#[derive(serde::Serialize, serde::Deserialize)]));
        let (summary, repr) = (doc(summary), size.map(|_| quote!(#[repr(C)])));
        let (mut declarations, mut values) = (TokenStream::new(), TokenStream::new());
        for Field {
            attributes,
            name,
            ty,
            value,
            ..
        } in fields
        {
            if !derives_default {
                values.extend([quote!(#name:), value, quote!(,)]);
            }
            declarations.extend([attributes, quote!(pub #name:), ty, quote!(,)]);
        }
        self.out.extend(braced(
            quote!(#summary #[derive(#(#derives),*)] #serde #repr pub struct #name),
            declarations,
        ));
        if let Some(size) = size.map(|size| integer(size.into())) {
            self.out.extend(quote!(
                const _: () = assert!(size_of::<#name>() == #size);
            ));
        }
        if !derives_default {
            let value = whole_value.unwrap_or_else(|| braced(quote!(Self), values));
            self.out
                .extend(quote!(impl Default for #name { fn default() -> Self { #value } }));
        }
    }
}
