//! The expression that gives an item its first value.

use cobol2rs_model::program::{Initial, ItemId, Kind};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Site;
use crate::facts::Facts;
use crate::literal;

/// A type's name without its parameters, to call a constructor on; or else `fallback`.
fn constructor(ty: TokenStream, fallback: TokenStream) -> TokenStream {
    let path: Vec<_> = ty
        .into_iter()
        .take_while(|token| !matches!(token, TokenTree::Punct(mark) if mark.as_char() == '<'))
        .collect();
    if matches!(path.last(), Some(TokenTree::Ident(_))) {
        path.into_iter().collect()
    } else {
        fallback
    }
}

impl Facts<'_> {
    /// The value of one occurrence, unless it is its type's default. A group's own VALUE is part
    /// of its struct's default.
    fn element_value(&self, site: &mut Site, id: ItemId) -> Option<TokenStream> {
        let item = &self.program[id];
        let is_text = matches!(item.kind, Kind::Group | Kind::Text { .. }) && !self.is_struct(id);
        let text = match item
            .initial
            .as_ref()
            .filter(|_| !self.is_struct(id) || self.is_area_fill(id))?
        {
            Initial::Number(number) if number.units == 0 => return None,
            Initial::Number(number) => {
                let (ty, value) = (
                    constructor(self.element_type(site, id), quote!(Numeric)),
                    literal::number(*number),
                );
                return Some(quote!(#ty::new(#value)));
            }
            Initial::AddressOf(_) => return None,
            Initial::Text(bytes) | Initial::Fill(bytes)
                if is_text && bytes.iter().all(|&byte| byte == b' ') =>
            {
                return None;
            }
            Initial::Fill(bytes) if item.kind == Kind::Pointer && bytes == &[0] => return None,
            Initial::Text(bytes) => literal::text(bytes),
            Initial::Fill(bytes) => literal::fill(bytes),
        };
        let ty = constructor(self.element_type(site, id), quote!(Record));
        Some(if is_text {
            quote!(Text::new(#text))
        } else {
            quote!(#ty::from_text(#text))
        })
    }

    /// The value of the item with all its occurrences, unless it is its type's default.
    pub fn special_value(&self, site: &mut Site, id: ItemId) -> Option<TokenStream> {
        let value = self.element_value(site, id)?;
        Some(if self.program[id].occurs.is_some() {
            quote!(Table::filled(#value))
        } else {
            value
        })
    }

    pub fn initial_value(&self, site: &mut Site, id: ItemId) -> TokenStream {
        self.special_value(site, id)
            .unwrap_or_else(|| default_of(&self.item_type(site, id)))
    }

    /// The first value of a record together with whatever redefines it.
    pub fn area_value(&self, site: &mut Site, area: ItemId) -> TokenStream {
        match self.layout.area_struct(area) {
            Some(_) => default_of(&self.area_type(site, area)),
            None => self.initial_value(site, area),
        }
    }

    /// Whether the item starts as a file's record area does, which is no part of its type.
    fn is_area_fill(&self, id: ItemId) -> bool {
        matches!(
            self.program[id].storage,
            cobol2rs_model::program::Storage::File(_)
        )
    }

    /// What a VALUE clause on a group makes of its struct.
    pub(super) fn group_value(&self, group: ItemId) -> Option<TokenStream> {
        let text = match self.program[group]
            .initial
            .as_ref()
            .filter(|_| !self.is_area_fill(group))?
        {
            Initial::Text(bytes) => literal::text(bytes),
            Initial::Fill(bytes) => literal::fill(bytes),
            Initial::Number(_) | Initial::AddressOf(_) => return None,
        };
        Some(quote!(Self::from_text(#text)))
    }
}

pub(super) fn default_of(ty: &TokenStream) -> TokenStream {
    let ty = constructor(ty.clone(), quote!(Default));
    quote!(#ty::default())
}
