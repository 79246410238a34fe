//! Identifiers as Rust places, and the copies that keep the borrow checker content.

use cobol2rs_model::analysis::Home;
use cobol2rs_model::program::{ItemId, Reference, Slice};
use smallvec::SmallVec;

use super::Emitter;
use crate::data::{Host, view_mut};
use crate::tokens::{Ident, Tokens, quote};

/// An expression that reaches an item. Methods can be called on `tokens` as they are.
#[derive(Debug, Clone)]
pub struct Place {
    pub tokens: Tokens,
    form: Form,
    /// Reference modification has made it a `Chars`, or for writing a `&mut [u8]`.
    pub is_part: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    /// A field, an element or a variable.
    Path,
    /// A reference of the kind that was asked for.
    Reference,
    /// A `&mut` or a guard, which has to be reborrowed.
    Handle,
    /// A parameter's `&mut`.
    Lent,
}

impl Place {
    pub fn variable(name: &Ident) -> Self {
        Self {
            tokens: quote!(#name),
            form: Form::Path,
            is_part: false,
        }
    }

    /// A variable that holds a `&` to the item.
    pub fn reference(name: &Ident) -> Self {
        Self {
            form: Form::Reference,
            ..Self::variable(name)
        }
    }

    /// The item itself: to copy, or to assign to.
    pub fn value(&self) -> Tokens {
        let tokens = &self.tokens;
        if self.form == Form::Path {
            tokens.clone()
        } else {
            quote!(*#tokens)
        }
    }

    pub fn is_dereferenced(&self) -> bool {
        self.form != Form::Path
    }

    /// `&item`, of a place that was asked for to read.
    pub fn shared(&self) -> Tokens {
        let tokens = &self.tokens;
        match self.form {
            Form::Path => quote!(&#tokens),
            Form::Reference => tokens.clone(),
            Form::Handle | Form::Lent => quote!(&*#tokens),
        }
    }

    /// `&mut item`, of a target.
    pub fn mutable(&self) -> Tokens {
        let tokens = &self.tokens;
        match self.form {
            Form::Path => quote!(&mut #tokens),
            Form::Reference | Form::Lent => tokens.clone(),
            Form::Handle => quote!(&mut *#tokens),
        }
    }
}

/// Items inside one another, the outermost first.
type Chain = SmallVec<[ItemId; 4]>;

/// What the borrow checker, or a `RefCell`, takes a place to borrow.
#[derive(Debug, Clone)]
pub(super) struct Borrow {
    area: ItemId,
    home: Home,
    /// The plain fields down to the first view or subscript.
    fields: Chain,
    /// Nothing but plain fields, and borrowed only as a receiver: operands can still be copied
    /// from it (a two-phase borrow).
    two_phase: bool,
}

impl Borrow {
    fn conflicts(&self, other: &Self) -> bool {
        if self.home.is_shared() && other.home.is_shared() {
            return self.area == other.area
                || self.home == Home::Placed
                || other.home == Home::Placed;
        }
        self.area == other.area
            && self
                .fields
                .iter()
                .zip(&other.fields)
                .all(|(left, right)| left == right)
    }
}

impl<'a> Emitter<'a> {
    /// The item's groups from the outermost that the code names, then the item.
    fn chain(&self, item: ItemId) -> Chain {
        let mut chain: Chain = self
            .program
            .ancestors(item)
            .take_while(|&id| Some(id) != self.root)
            .collect();
        chain.reverse();
        chain
    }

    fn borrow_of(&self, reference: &Reference) -> Borrow {
        let (area, home) = (
            self.program.area_of(reference.item),
            self.facts.home(reference.item),
        );
        let home = if self.root.is_some() {
            Home::Field
        } else {
            home
        };
        let mut borrow = Borrow {
            area,
            home,
            fields: Chain::new(),
            two_phase: !home.is_shared() && reference.slice.is_none(),
        };
        for id in self.chain(reference.item) {
            let (is_view, is_table) = (self.facts.is_view(id), self.program[id].occurs.is_some());
            borrow.fields.extend((!is_view).then_some(id));
            if is_view || is_table {
                borrow.two_phase = false;
                break;
            }
        }
        borrow
    }

    /// Whether the item can be a receiver while its operands are copied from anywhere.
    pub(super) fn is_plain_field(&self, reference: &Reference) -> bool {
        self.borrow_of(reference).two_phase
    }

    /// Whether the statement's targets keep it from reading this item: as a copy if `by_value`.
    pub(super) fn is_blocked(&self, reference: &Reference, by_value: bool) -> bool {
        if self.pending.targets.is_empty() {
            return false;
        }
        let borrow = self.borrow_of(reference);
        self.pending
            .targets
            .iter()
            .any(|target| target.conflicts(&borrow) && !(by_value && target.two_phase))
    }

    /// Does `work` as if the statement had no targets: for what is evaluated before it.
    pub(super) fn beforehand<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (targets, holds_guard) = (
            std::mem::take(&mut self.pending.targets),
            self.pending.holds_guard,
        );
        let result = work(self);
        (self.pending.targets, self.pending.holds_guard) = (targets, holds_guard);
        result
    }

    pub(super) fn has_targets(&self) -> bool {
        !self.pending.targets.is_empty()
    }

    /// The name for a copy of the item.
    pub(super) fn copy_name(&self, item: ItemId) -> &'a str {
        self.facts.layout.member(item)
    }

    /// The item, for reading by reference.
    pub fn source(&mut self, reference: &Reference) -> Place {
        if self.is_blocked(reference, false) {
            self.copied(reference, quote!())
        } else {
            self.place(reference, false)
        }
    }

    fn copied(&mut self, reference: &Reference, mutability: Tokens) -> Place {
        let place = self.beforehand(|this| this.place(reference, false));
        let (name, tokens) = (self.variable(self.copy_name(reference.item)), &place.tokens);
        let value = if place.is_part {
            quote!(#tokens.copied())
        } else {
            place.value()
        };
        self.declare(quote!(let #mutability #name = #value;));
        match (place.is_part, mutability.is_empty()) {
            (false, _) => Place::variable(&name),
            (true, true) => Place {
                tokens: quote!(#name.text()),
                ..place
            },
            (true, false) => Place {
                tokens: quote!(#name[..]),
                form: Form::Path,
                is_part: true,
            },
        }
    }

    /// The item, for the statement to call a `&mut self` method on or assign to. If that clashes
    /// with an earlier target, the statement gets a copy, which goes back after it.
    pub fn target(&mut self, reference: &Reference) -> Place {
        let borrow = self.borrow_of(reference);
        if self
            .pending
            .targets
            .iter()
            .any(|target| target.conflicts(&borrow))
        {
            let copy = self.copied(reference, quote!(mut));
            let original = self.beforehand(|this| {
                this.pending.targets.push(Borrow {
                    two_phase: false,
                    ..borrow
                });
                this.place(reference, true)
            });
            let (to, from) = (
                if copy.is_part {
                    original.tokens
                } else {
                    original.value()
                },
                copy.value(),
            );
            self.pending.after.push(if copy.is_part {
                quote!(#to.set_text(&#from);)
            } else {
                quote!(#to = #from;)
            });
            return copy;
        }
        self.pending.targets.push(borrow);
        self.place(reference, true)
    }

    /// The item, for the statement to pass as `&mut`, or to keep borrowed through a chain of calls.
    pub fn lent_target(&mut self, reference: &Reference) -> Place {
        let place = self.target(reference);
        self.pending
            .targets
            .iter_mut()
            .for_each(|target| target.two_phase = false);
        place
    }

    /// Keeps the statement's operands clear of an item that is written while they are borrowed.
    pub(super) fn reserve(&mut self, reference: &Reference) {
        let borrow = self.borrow_of(reference);
        self.pending.targets.push(Borrow {
            two_phase: false,
            ..borrow
        });
    }

    /// A reference to a whole item that has no subscripts.
    pub fn whole(&self, item: ItemId) -> Reference {
        Reference {
            item,
            subscripts: Vec::new(),
            slice: None,
            span: self.span,
        }
    }

    /// All of the storage that `record` and its redefinitions share, such as a file's record area.
    pub fn area_target(&mut self, record: ItemId) -> Place {
        let area = self.program.area_of(record);
        self.pending.targets.push(Borrow {
            area,
            home: self.facts.home(area),
            fields: Chain::new(),
            two_phase: false,
        });
        self.area(area, true)
    }

    /// The `Shared` handle of a record that is not a plain field.
    pub fn handle(&mut self, area: ItemId) -> Tokens {
        if self.program[area].module != self.module {
            self.uses.foreign_areas.insert(area);
        }
        let field = self.facts.layout.area_field(area);
        quote!(self.#field)
    }

    pub fn area(&mut self, area: ItemId, write: bool) -> Place {
        let (field, home) = (self.facts.layout.area_field(area), self.facts.home(area));
        let (tokens, form) = match home {
            Home::Field => (quote!(self.#field), Form::Path),
            Home::Parameter => {
                self.signature.parameters.insert(area);
                (quote!(#field), Form::Lent)
            }
            _ => {
                self.pending.holds_guard = true;
                if home == Home::Placed {
                    self.may_fault();
                }
                let handle = self.handle(area);
                (
                    if write {
                        quote!(#handle.borrow_mut())
                    } else {
                        quote!(#handle.borrow())
                    },
                    Form::Handle,
                )
            }
        };
        Place {
            tokens,
            form,
            is_part: false,
        }
    }

    /// The item, without regard to other borrows. Without its last subscript, a table is whole.
    pub(super) fn place(&mut self, reference: &Reference, write: bool) -> Place {
        let base = match self.root {
            Some(_) => Place {
                tokens: quote!(self),
                form: Form::Lent,
                is_part: false,
            },
            None => self.area(self.program.area_of(reference.item), write),
        };
        self.place_within(base, reference, write)
    }

    /// The item, given `place` as its area.
    pub(super) fn place_within(
        &mut self,
        mut place: Place,
        reference: &Reference,
        write: bool,
    ) -> Place {
        let (facts, mut subscripts) = (self.facts, reference.subscripts.iter());
        for id in self.chain(reference.item) {
            let (item, name) = (&self.program[id], facts.layout.member(id));
            if facts.is_view(id) {
                let area = self.program.area_of(id);
                let host = match item.parent {
                    None if facts.layout.area_struct(area).is_some() => Host::Area(area),
                    parent => self.canonical(Host::Group(parent.unwrap_or(area))),
                };
                if write {
                    self.needs.written_views.insert((host, name.clone()));
                }
                let method = if write { view_mut(name) } else { name.clone() };
                place.tokens.append(quote!(.#method()));
                place.form = Form::Reference;
            } else if item.parent.map_or_else(
                || facts.layout.area_struct(id).is_some(),
                |group| facts.lone_table(group).is_none(),
            ) {
                place.tokens.select(name);
                place.form = Form::Path;
            }
            if let Some(occurs) = &item.occurs
                && let Some(subscript) = subscripts.next()
            {
                let at = self.number(subscript).tokens;
                if !matches!(subscript, cobol2rs_model::program::Expr::Literal(_)) {
                    self.may_fault_at(reference, id, occurs.max);
                }
                place.tokens.append(quote!([#at]));
                place.form = Form::Path;
            }
        }
        let is_unsized =
            self.program[reference.item].kind == cobol2rs_model::program::Kind::AnyLength;
        match &reference.slice {
            Some(slice) => {
                self.may_fault_at(reference, reference.item, self.program[reference.item].size);
                place.tokens.append(self.part(slice, write));
            }
            None if is_unsized => place.tokens.append(if write {
                quote!(.bytes_mut())
            } else {
                quote!(.text())
            }),
            None => return place,
        }
        Place {
            form: if write { Form::Reference } else { Form::Path },
            is_part: true,
            ..place
        }
    }

    /// The method call of a reference modification.
    pub fn part(&mut self, slice: &Slice, write: bool) -> Tokens {
        self.may_fault();
        let start = self.number(&slice.start).tokens;
        match (
            slice
                .length
                .as_ref()
                .map(|length| self.number(length).tokens),
            write,
        ) {
            (Some(length), false) => quote!(.part(#start, #length)),
            (Some(length), true) => quote!(.part_mut(#start, #length)),
            (None, false) => quote!(.part_from(#start)),
            (None, true) => quote!(.part_from_mut(#start)),
        }
    }

    /// Notes that `reference` faults if it goes past the `extent` of `limiting`.
    fn may_fault_at(&mut self, reference: &Reference, limiting: ItemId, extent: u32) {
        self.pending.risk.get_or_insert(reference.span);
        let name = self.program[limiting]
            .name
            .as_deref()
            .or(self.program[reference.item].name.as_deref())
            .unwrap_or("FILLER");
        let item = format!("{extent} {} {name}", self.facts.layout.member(limiting));
        if !self.pending.items.contains(&item) {
            self.pending.items.push(item);
        }
    }
}
