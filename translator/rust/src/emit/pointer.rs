//! Addresses: ADDRESS OF, SET of pointers, ALLOCATE and FREE.

use cobol2rs_model::program::{Address, Allocate, ItemId, Reference, Relation};

use super::Emitter;
use super::place::Place;
use crate::code::Logic;
use crate::tokens::{Literal, Tokens, quote};

impl Emitter<'_> {
    /// A `Shared` handle to an item in shared storage, and whether it is the record's own.
    pub fn item_handle(&mut self, reference: &Reference) -> (Tokens, bool) {
        let area = self.program.area_of(reference.item);
        let handle = self.handle(area);
        let item = &self.program[reference.item];
        if item.parent.is_none()
            && item.occurs.is_none()
            && reference.slice.is_none()
            && item.size >= self.facts.homes.area_size(area)
        {
            return (handle, true);
        }
        let record = self.variable("record");
        let place = self.place_within(Place::reference(&record), reference, false);
        let (tokens, selected) = (&place.tokens, place.shared());
        let selected = if place.is_part {
            quote!(#tokens.as_slice())
        } else {
            selected
        };
        self.may_fault();
        (quote!(#handle.item(|#record| #selected)), false)
    }

    /// A `Pointer`.
    pub fn address(&mut self, address: &Address) -> Tokens {
        match address {
            Address::Null => quote!(Pointer::NULL),
            Address::Item(pointer) => self.source(pointer).value(),
            Address::Of(reference) => {
                let (system, (handle, _)) = (self.system(), self.item_handle(reference));
                quote!(#system.address_of(&#handle))
            }
            Address::Offset(base, distance) => {
                let base = if let Address::Item(pointer) = &**base {
                    self.source(pointer).tokens
                } else {
                    self.address(base)
                };
                let distance = self.number(distance).tokens;
                quote!(#base.offset(#distance))
            }
            Address::Entry { name, candidates } => {
                let name = self.fixed_text(name).chars();
                let arms = candidates.iter().map(|&callee| {
                    let entry = Literal::byte_string(
                        self.program[callee.module].entries[callee.entry]
                            .name
                            .as_bytes(),
                    );
                    let number = self.facts.entry_number(callee);
                    quote!(#entry => Pointer::entry(#number),)
                });
                if candidates.is_empty() {
                    quote!(Pointer::NULL)
                } else {
                    quote!(match #name.trimmed() { #(#arms)* _ => Pointer::NULL })
                }
            }
        }
    }

    pub(super) fn same_address(&mut self, left: &Address, right: &Address) -> Logic {
        match (left, right) {
            (Address::Of(item), Address::Null) | (Address::Null, Address::Of(item)) => {
                let handle = self.handle(self.program.area_of(item.item));
                Logic::Atom(quote!(#handle.is_null()), true)
            }
            _ => Logic::Compare(self.address(left), Relation::Equal, self.address(right)),
        }
    }

    /// The address, in a variable if finding it borrows shared storage.
    fn settled_address(&mut self, address: &Address) -> Tokens {
        let pointer = self.address(address);
        self.subject("pointer", pointer)
    }

    pub fn set_pointer(&mut self, to: &Reference, from: &Address) {
        let pointer = self.settled_address(from);
        let target = self.target(to).value();
        self.emit(quote!(#target = #pointer;));
    }

    pub(super) fn set_address(&mut self, record: ItemId, from: &Address) {
        let pointer = self.settled_address(from);
        self.place_record(record, pointer);
    }

    fn place_record(&mut self, record: ItemId, pointer: Tokens) {
        let (handle, system) = (self.handle(self.program.area_of(record)), self.system());
        self.emit(quote!(#handle = #system.record_at(#pointer);));
    }

    pub(super) fn allocate(&mut self, allocate: &Allocate) {
        let (system, size) = (self.system(), self.number(&allocate.size).tokens);
        let pointer = self.variable("pointer");
        self.emit(quote!(let #pointer = #system.allocate(#size);));
        allocate
            .record
            .into_iter()
            .for_each(|record| self.place_record(record, quote!(#pointer)));
        if let Some(to) = &allocate.returning {
            let target = self.target(to).value();
            self.emit(quote!(#target = #pointer;));
        }
    }

    pub(super) fn free(&mut self, address: &Address) {
        let (system, pointer) = (self.system(), self.settled_address(address));
        self.emit(quote!(#system.free(#pointer);));
    }
}
