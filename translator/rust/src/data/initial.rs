//! The expression that gives an item its first value.

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::{Initial, ItemId, Kind, Storage};

use super::Site;
use crate::facts::Facts;
use crate::literal;
use crate::tokens::{Tokens, is_word, quote};

/// A type's name without its parameters, to call a constructor on; or else `fallback`.
fn constructor(ty: &Tokens, fallback: Tokens) -> Tokens {
    let path = ty.before("<");
    if !path.is_empty() && path.iter().all(|token| token == "::" || is_word(token)) {
        path
    } else {
        fallback
    }
}

/// The largest group that INITIALIZE replaces whole, as its new value passes through the stack.
const LARGEST_REPLACED: u32 = 1 << 16;

impl Facts<'_> {
    /// What one occurrence starts as, unless that is what its parts' types give by default.
    fn own_value(&self, id: ItemId) -> Option<&Initial> {
        let item = &self.program[id];
        item.initial.as_ref().filter(|initial| match initial {
            Initial::Number(number) => number.units != 0,
            Initial::AddressOf(_) => false,
            Initial::Fill(bytes) if item.kind == Kind::Pointer => bytes != &[0],
            Initial::Text(bytes) | Initial::Fill(bytes) => {
                !(bytes.iter().all(|&byte| byte == b' ') && self.is_all_text(id))
            }
        })
    }

    fn is_all_text(&self, id: ItemId) -> bool {
        matches!(self.program[id].kind, Kind::Group | Kind::Text { .. })
            && self
                .fields(id)
                .all(|field| self.is_all_text(field) && self.own_value(field).is_none())
            && !self.has_slack(id)
    }

    fn has_slack(&self, group: ItemId) -> bool {
        let sizes = self.fields(group).map(|field| self.field_size(field));
        self.is_struct(group) && sizes.sum::<u32>() != self.program[group].size
    }

    /// Whether whoever holds the item gives it its value. If not, that is in its struct's default.
    fn is_set_by_holder(&self, id: ItemId) -> bool {
        let item = &self.program[id];
        !self.is_struct(id)
            || matches!(item.storage, Storage::File(_))
            || (item.parent.is_none() && self.is_private(id))
    }

    fn has_special_value(&self, id: ItemId) -> bool {
        match self.fillers.run(self.program, id) {
            Some(run) => !run.is_blank(),
            None => self.own_value(id).is_some() && self.is_set_by_holder(id),
        }
    }

    /// The one field of a record that has a value. The program's constructor gives that, which
    /// spares the record a `Default` that lists every field.
    pub(super) fn lone_value(&self, record: ItemId) -> Option<ItemId> {
        if !self.is_struct(record) || self.program[record].parent.is_some() {
            return None;
        }
        let mut special = self.fields(record).filter(|&it| self.has_special_value(it));
        let only = special.next().filter(|_| special.next().is_none());
        only.filter(|_| self.is_private(record) && self.program[record].initial.is_none())
    }

    /// The value of one occurrence, unless it is its type's default.
    fn element_value(&self, site: &mut Site, id: ItemId) -> Option<Tokens> {
        if let Some(field) = self.lone_value(id) {
            let is_only = self.fields(id).count() == 1 && !self.has_slack(id);
            let ty = self.element_type(site, id);
            return self.struct_literal(site, ty, field, is_only);
        }
        let text = match self.own_value(id).filter(|_| self.is_set_by_holder(id))? {
            Initial::Number(number) => {
                let (ty, value) = (
                    constructor(&self.element_type(site, id), quote!(Numeric)),
                    literal::number(*number),
                );
                return Some(quote!(#ty::new(#value)));
            }
            Initial::AddressOf(_) => return None,
            Initial::Text(bytes) => literal::text(bytes),
            Initial::Fill(bytes) => literal::fill(bytes),
        };
        if matches!(self.program[id].kind, Kind::Group | Kind::Text { .. }) && !self.is_struct(id) {
            return Some(quote!(Text::new(#text)));
        }
        let ty = constructor(&self.element_type(site, id), quote!(Record));
        Some(quote!(#ty::from_text(#text)))
    }

    /// A `ty` with the value of one field, if that has a special one.
    fn struct_literal(
        &self,
        site: &mut Site,
        ty: Tokens,
        field: ItemId,
        is_only: bool,
    ) -> Option<Tokens> {
        let (name, value) = (self.layout.member(field), self.special_value(site, field)?);
        let rest = (!is_only).then(|| quote!(, ..Default::default()));
        Some(quote!(#ty { #name: #value #rest }))
    }

    /// The value of the item with all its occurrences, unless it is its type's default.
    pub(super) fn special_value(&self, site: &mut Site, id: ItemId) -> Option<Tokens> {
        if let Some(run) = self.fillers.run(self.program, id) {
            return run.value();
        }
        let value = self.element_value(site, id)?;
        Some(if self.program[id].occurs.is_some() {
            quote!(Table::filled(#value))
        } else {
            value
        })
    }

    /// The first value of a record together with whatever redefines it.
    pub fn area_value(&self, site: &mut Site, area: ItemId) -> Tokens {
        let ty = self.area_type(site, area);
        let special = match self.layout.area_struct(area) {
            Some(_) if self.home(area) == Home::Field => {
                let is_only = self.homes.area_size(area) == self.program[area].extent();
                self.struct_literal(site, ty.clone(), area, is_only)
            }
            Some(_) => None,
            None => self.special_value(site, area),
        };
        special.unwrap_or_else(|| default_of(&ty))
    }

    /// What a VALUE clause on a group makes of its struct's default.
    pub(super) fn group_value(&self, group: ItemId) -> Option<Tokens> {
        let text = match self
            .own_value(group)
            .filter(|_| !self.is_set_by_holder(group))?
        {
            Initial::Text(bytes) => literal::text(bytes),
            Initial::Fill(bytes) => literal::fill(bytes),
            Initial::Number(_) | Initial::AddressOf(_) => return None,
        };
        Some(quote!(Self::from_text(#text)))
    }

    /// The default of the group's type, if that is just what a plain INITIALIZE leaves.
    pub fn initialized_value(&self, site: &mut Site, group: ItemId) -> Option<Tokens> {
        (self.program[group].size <= LARGEST_REPLACED && self.is_initialized_by_default(group))
            .then(|| default_of(&self.element_type(site, group)))
    }

    fn is_initialized_by_default(&self, id: ItemId) -> bool {
        if !self.is_struct(id) {
            let is_plain = matches!(self.program[id].kind, Kind::Numeric(_) | Kind::Text { .. });
            return is_plain && self.program[id].name.is_some();
        }
        let group = self.layout.canonical(id);
        let is_default = |field| {
            (!self.has_special_value(field) || self.lone_value(group).is_some())
                && self.is_initialized_by_default(field)
        };
        self.group_value(group).is_none()
            && !self.has_slack(group)
            && self.fields(group).all(is_default)
    }
}

pub(super) fn default_of(ty: &Tokens) -> Tokens {
    let ty = constructor(ty, quote!(Default));
    quote!(#ty::default())
}
