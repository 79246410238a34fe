//! The Rust type of each item.

use std::collections::BTreeSet;

use cobol_rt::format::{Encoding, Format, Sign};
use cobol2rs_model::program::{Editing, ItemId, Kind, ModuleId};

use crate::facts::Facts;
use crate::literal::integer;
use crate::names::ident;
use crate::source::Source;
use crate::tokens::{Ident, Tokens, quote};

/// The Rust module in which types are being named, and what it has to import for them.
pub struct Site {
    /// `None` in a copybook's module.
    pub module: Option<ModuleId>,
    /// The path from there to the crate's root.
    pub root: &'static str,
    /// Copybook modules and their types.
    pub imports: BTreeSet<(Ident, Ident)>,
    /// Other programs' modules.
    pub programs: BTreeSet<Ident>,
}

impl Site {
    pub fn new(module: Option<ModuleId>, root: &'static str) -> Self {
        Self {
            module,
            root,
            imports: BTreeSet::new(),
            programs: BTreeSet::new(),
        }
    }

    /// Adds the `use` lines, but none for the copybook module `own`.
    pub fn uses(&self, own: Option<&Ident>, out: &mut Source) {
        for (module, name) in self.imports.iter().filter(|it| Some(&it.0) != own) {
            let path = out.line().put("use ").put(self.root).put("::copybooks::");
            path.put(module).put("::").put(name).end(";");
        }
        for module in &self.programs {
            out.line()
                .put("use ")
                .put(self.root)
                .put("::")
                .put(module)
                .end(";");
        }
        out.code("use cobol_rt::prelude::*;");
    }
}

impl Facts<'_> {
    /// A name that `module` defines, as `site` spells it.
    pub fn path_to(&self, site: &mut Site, module: ModuleId, name: &Ident) -> Tokens {
        if site.module == Some(module) {
            return quote!(#name);
        }
        let owner = &self.names(module).module;
        site.programs.insert(owner.clone());
        quote!(#owner::#name)
    }

    /// The type of one occurrence of the item.
    pub fn element_type(&self, site: &mut Site, id: ItemId) -> Tokens {
        if let Some(table) = self.lone_table(id) {
            return self.item_type(site, table);
        }
        let item = &self.program[id];
        let size = item.size;
        match &item.kind {
            Kind::Group if self.is_struct(id) => {
                let name = self.layout.type_name(id);
                match self.layout.copybook_module(id) {
                    Some(copybook) => {
                        site.imports.insert((copybook.clone(), name.clone()));
                        quote!(#name)
                    }
                    None => self.path_to(site, item.module, name),
                }
            }
            Kind::Group | Kind::Text { .. } => quote!(Text<#size>),
            Kind::AnyLength => quote!([u8]),
            Kind::Numeric(format) => numeric_type(*format, self.machine.is_stored(id)),
            Kind::Index => quote!(TableIndex),
            Kind::Pointer => quote!(Pointer),
            Kind::NumericEdited(editing) | Kind::TextEdited(editing) => {
                match self.layout.pictures.get(&id) {
                    Some(alias) => self.path_to(site, item.module, alias),
                    None => edited_type(editing),
                }
            }
        }
    }

    /// The type of the item with all its occurrences.
    pub fn item_type(&self, site: &mut Site, id: ItemId) -> Tokens {
        if let Some(run) = self.fillers.run(self.program, id) {
            return run.ty();
        }
        let element = self.element_type(site, id);
        match &self.program[id].occurs {
            Some(occurs) => {
                let count = integer(occurs.max.into());
                quote!(Table<#element, #count>)
            }
            None => element,
        }
    }

    /// The type of a record together with whatever redefines it.
    pub fn area_type(&self, site: &mut Site, area: ItemId) -> Tokens {
        match self.layout.area_struct(area) {
            Some(name) => self.path_to(site, self.program[area].module, name),
            None => self.item_type(site, area),
        }
    }

    /// Whether one occurrence of each item has the same Rust type.
    pub fn same_type(&self, left: ItemId, right: ItemId) -> bool {
        let (first, second) = (&self.program[left], &self.program[right]);
        if self.is_struct(left) || self.is_struct(right) {
            return self.layout.canonical(left) == self.layout.canonical(right);
        }
        let stored = self.machine.is_stored(left);
        match (&first.kind, &second.kind) {
            (Kind::Group | Kind::Text { .. }, Kind::Group | Kind::Text { .. }) => {
                first.size == second.size
            }
            (Kind::Numeric(_), Kind::Numeric(_)) if stored != self.machine.is_stored(right) => {
                false
            }
            (Kind::Numeric(one), Kind::Numeric(other)) if !stored => {
                (one.digits, one.scale, one.signed) == (other.digits, other.scale, other.signed)
            }
            (Kind::AnyLength, _) => false,
            (one, other) => one == other,
        }
    }
}

pub(super) fn edited_type(editing: &Editing) -> Tokens {
    let string = &editing.string;
    let blank = editing.blank_when_zero.then(|| quote!(, blank_when_zero));
    let comma = editing.decimal_comma.then(|| quote!(, decimal_comma));
    let currency = (editing.currency != b'$')
        .then(|| char::from(editing.currency).to_string())
        .map(|sign| quote!(, currency = #sign));
    quote!(picture!(#string #blank #comma #currency))
}

fn numeric_type(format: Format, stored: bool) -> Tokens {
    let Format {
        digits,
        scale,
        signed,
        encoding,
    } = format;
    let usual_size = [(2, 1), (4, 2), (9, 4), (18, 8), (38, 16)]
        .into_iter()
        .find(|&(most, _)| digits <= most)
        .map(|(_, size)| size);
    let places = integer(scale.into());
    let name = match (encoding, signed) {
        (_, false) if !stored => "Unsigned",
        (_, true) if !stored => "Signed",
        (Encoding::Zoned(_), false) => "Zoned",
        (Encoding::Zoned(Sign::Trailing), true) => "SignedZoned",
        (Encoding::Zoned(Sign::Leading), true) => "LeadingZoned",
        (Encoding::Zoned(Sign::TrailingSeparate), true) => "TrailingSeparate",
        (Encoding::Zoned(Sign::LeadingSeparate), true) => "LeadingSeparate",
        (Encoding::Zoned(Sign::TrailingOverpunch), true) => "Overpunched",
        (Encoding::Zoned(Sign::LeadingOverpunch), true) => "LeadingOverpunched",
        (Encoding::Zoned(Sign::Motorola), true) => "MotorolaZoned",
        (Encoding::Packed, false) => "Packed",
        (Encoding::Packed, true) => "SignedPacked",
        (Encoding::BarePacked, false) => "BarePacked",
        (Encoding::BarePacked, true) => "MotorolaPacked",
        (Encoding::Index, _) => return quote!(ReturnCode),
        (Encoding::Float32, _) => return quote!(Float32),
        (Encoding::Float64, _) => return quote!(Float64),
        (
            Encoding::Binary {
                size,
                little_endian,
                truncate,
            },
            _,
        ) if Some(size) == usual_size && little_endian != truncate => match (signed, truncate) {
            (false, true) => "Binary",
            (true, true) => "SignedBinary",
            (false, false) => "NativeBinary",
            (true, false) => "SignedNativeBinary",
        },
        (
            Encoding::Binary {
                size,
                little_endian,
                truncate,
            },
            _,
        ) => {
            let options = [
                (signed, "SIGNED"),
                (little_endian, "LITTLE_ENDIAN"),
                (truncate, "TRUNCATED"),
                (!signed && !little_endian && !truncate, "PLAIN"),
            ];
            let options = options
                .into_iter()
                .filter(|option| option.0)
                .map(|option| ident(option.1))
                .map(|flag| quote!(flags::#flag));
            return quote!(SizedBinary<#digits, #places, #size, { #(#options)|* }>);
        }
    };
    let name = ident(name);
    if scale == 0 {
        quote!(#name<#digits>)
    } else {
        quote!(#name<#digits, #places>)
    }
}
