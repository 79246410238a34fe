//! Operands: where an identifier, a literal or a temporary lies, and its descriptor.

use std::fmt;

use cobol_rt::format::Format;
use cobol2rs_model::program::{Editing, Expr, ItemId, Kind, Number, Reference, Storage, Text};

use super::{Lowering, pool};

/// An address that the assembler works out.
#[derive(Clone, PartialEq)]
pub struct Address {
    label: String,
    offset: i64,
}

impl Address {
    pub fn of(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            offset: 0,
        }
    }

    pub fn plus(&self, bytes: impl Into<i64>) -> Self {
        Self {
            label: self.label.clone(),
            offset: self.offset + bytes.into(),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            0 => f.write_str(&self.label),
            offset => write!(f, "{}{offset:+}", self.label),
        }
    }
}

#[derive(Clone)]
pub enum Place {
    Fixed(Address),
    /// The label of a descriptor in RAM, which the code so far has filled in.
    Slot(String),
}

/// How an operand's bytes are to be understood.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Text,
    Number(Format),
    Edited(&'a Editing),
    EditedText(&'a Editing),
}

#[derive(Clone)]
pub struct Operand<'a> {
    pub place: Place,
    /// Its length, or with `varies` the most that can be.
    pub size: u32,
    pub varies: bool,
    pub shape: Shape<'a>,
    /// For its descriptor's label.
    name: &'a str,
}

impl<'a> Operand<'a> {
    pub fn fixed(address: Address, size: u32, shape: Shape<'a>) -> Self {
        Self {
            place: Place::Fixed(address),
            size,
            varies: false,
            shape,
            name: "",
        }
    }

    /// Text that a descriptor of the runtime describes.
    pub fn described_by(label: &str, size: u32) -> Self {
        Self {
            place: Place::Slot(label.to_owned()),
            size,
            varies: true,
            shape: Shape::Text,
            name: "",
        }
    }

    pub fn address(&self) -> Option<&Address> {
        match &self.place {
            Place::Fixed(address) => Some(address),
            Place::Slot(_) => None,
        }
    }
}

/// The value of an integer literal.
pub fn constant(expr: &Expr) -> Option<i64> {
    match expr {
        &Expr::Literal(Number { units, scale: 0 }) => i64::try_from(units).ok(),
        _ => None,
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn whole(&self, item: ItemId) -> Reference {
        Reference {
            item,
            subscripts: Vec::new(),
            slice: None,
            span: self.span,
        }
    }

    pub(super) fn shape(&self, reference: &Reference) -> Shape<'a> {
        match &self.program[reference.item].kind {
            _ if reference.slice.is_some() => Shape::Text,
            Kind::Numeric(format) => Shape::Number(*format),
            Kind::Index => Shape::Number(Format::INDEX),
            Kind::NumericEdited(editing) => Shape::Edited(editing),
            Kind::TextEdited(editing) => Shape::EditedText(editing),
            _ => Shape::Text,
        }
    }

    /// Finds an identifier, as its picture describes it. This keeps the accumulator and the
    /// sending text, but not the number in hand or the operand register.
    pub(super) fn locate(&mut self, reference: &Reference) -> Operand<'a> {
        self.locate_as(reference, self.shape(reference))
    }

    /// Finds an identifier's bytes.
    pub(super) fn locate_bytes(&mut self, reference: &Reference) -> Operand<'a> {
        self.locate_as(reference, Shape::Text)
    }

    fn locate_as(&mut self, reference: &Reference, shape: Shape<'a>) -> Operand<'a> {
        let (program, name) = (self.program, self.name(reference.item));
        let item = &program[reference.item];
        if item.storage == Storage::Based || item.kind == Kind::AnyLength {
            self.refuse("a BASED or ANY LENGTH item");
        }
        let is_linked = item.storage == Storage::Linkage;
        let mut address = Address::of(if is_linked {
            item.offset.to_string()
        } else {
            self.item_label(reference.item)
        });
        let mut size = item.size;

        // What is constant and in range is settled now; the rest is worked out and checked as it runs.
        let mut subscripts = Vec::new();
        for (place, table) in program.dimensions(reference.item).into_iter().enumerate() {
            let count = program[table].occurrences();
            let subscript = reference.subscripts.get(place);
            match subscript
                .and_then(constant)
                .filter(|value| (1..=count.into()).contains(value))
            {
                Some(value) => address = address.plus((value - 1) * i64::from(program[table].size)),
                None if subscript.is_none() && !self.occurrences.contains_key(&table) => {}
                None => subscripts.push((subscript, table, count)),
            }
        }
        let (mut start, mut length) = reference.slice.as_ref().map_or((None, None), |slice| {
            (Some(&slice.start), slice.length.as_ref())
        });
        if let Some(value) = start
            .and_then(constant)
            .filter(|value| (1..=size.into()).contains(value))
        {
            (address, size, start) = (address.plus(value - 1), size - (value as u32 - 1), None);
            if let Some(value) = length
                .and_then(constant)
                .filter(|value| (0..=size.into()).contains(value))
            {
                (size, length) = (value as u32, None);
            }
        }
        let varies = start.is_some() || length.is_some();
        let operand = Operand {
            name,
            ..Operand::fixed(address, size, shape)
        };
        if !is_linked && !varies && subscripts.is_empty() {
            return operand;
        }

        let slot = self.slot(&operand);
        let block = |this: &mut Self, more: String| {
            let culprit = this.pool.string(name);
            this.pool
                .constant("in", name, pool::words(&format!("{slot},{culprit}{more}")))
        };
        if is_linked {
            let pointer = self.pointer(reference.item);
            let block = block(self, format!(",{pointer}"));
            emit!(self, "LDX #{block}", "JSR Rebase");
        }
        for (subscript, table, count) in subscripts {
            match subscript {
                Some(subscript) => self.integer(subscript),
                None => self.load_word(&self.occurrences[&table].clone()),
            }
            let block = block(
                self,
                format!(",{},{}", count.min(0x7D00), program[table].size),
            );
            emit!(self, "LDX #{block}", "JSR Subscript");
        }
        for (value, routine) in [(start, "SliceFrom"), (length, "SliceLength")] {
            if let Some(value) = value {
                self.integer(value);
                let block = block(self, String::new());
                emit!(self, "LDX #{block}", "JSR {routine}");
            }
        }
        Operand {
            place: Place::Slot(slot),
            varies,
            ..operand
        }
    }

    /// A descriptor in RAM that starts as a copy of the operand's.
    fn slot(&mut self, operand: &Operand) -> String {
        self.taken.slots += 1;
        let slot = self.pool.shared(format!("slot{}", self.taken.slots), 0, 9);
        let descriptor = self.descriptor(operand);
        let block = self.pool.constant(
            "find",
            operand.name,
            pool::words(&format!("{slot},{descriptor}")),
        );
        emit!(self, "LDX #{block}", "JSR Locate");
        slot
    }

    /// The start of `operand`, as long as `other` is.
    pub(super) fn as_long_as(&mut self, operand: Operand<'a>, other: &Operand) -> Operand<'a> {
        if !other.varies {
            return operand;
        }
        let (slot, other) = (self.slot(&operand), self.descriptor(other));
        emit!(self, "LDX {other}+2", "STX {slot}+2");
        Operand {
            place: Place::Slot(slot),
            varies: true,
            ..operand
        }
    }

    pub(super) fn descriptor(&mut self, operand: &Operand) -> String {
        let address = match &operand.place {
            Place::Slot(slot) => return slot.clone(),
            Place::Fixed(address) => address,
        };
        let description = match operand.shape {
            Shape::Text => String::new(),
            Shape::Number(format) => self.number_description(format),
            Shape::Edited(editing) => self.edited_description(editing),
            Shape::EditedText(editing) => self.edited_text_description(editing),
        };
        self.pool.constant(
            "d",
            operand.name,
            pool::words(&format!("{address},{}", operand.size)) + &description,
        )
    }

    /// Calls a routine with X at the operand's descriptor.
    pub(super) fn call(&mut self, routine: &str, operand: &Operand) {
        let descriptor = self.descriptor(operand);
        emit!(self, "LDX #{descriptor}", "JSR {routine}");
    }

    pub(super) fn literal(&mut self, bytes: &[u8]) -> Operand<'a> {
        Operand::fixed(
            Address::of(self.pool.text(bytes)),
            bytes.len() as u32,
            Shape::Text,
        )
    }

    /// Bytes that last until the end of the statement.
    pub(super) fn temporary(&mut self, size: u32, shape: Shape<'a>) -> Operand<'a> {
        let address = Address::of("scratch").plus(self.taken.scratch);
        self.taken.scratch += size.clamp(1, super::storage::LARGEST);
        self.scratch_size = self.scratch_size.max(self.taken.scratch);
        Operand::fixed(address, size, shape)
    }

    /// Finds a text. A figurative constant gets `fill` bytes, or at least its own.
    pub(super) fn text(&mut self, text: &Text, fill: u32) -> Operand<'a> {
        match text {
            Text::Literal(bytes) => self.literal(bytes),
            Text::Fill(pattern) => {
                let size = if fill == 0 {
                    pattern.len()
                } else {
                    fill.min(super::storage::LARGEST) as usize
                };
                self.literal(
                    &pattern
                        .iter()
                        .copied()
                        .cycle()
                        .take(size)
                        .collect::<Vec<_>>(),
                )
            }
            Text::Item(reference) => self.locate_bytes(reference),
            Text::Digits(number) => self.digits(number),
            Text::Function(call) => self.refused_operand(format!("FUNCTION {}", call.name)),
            Text::User(_) => self.refused_operand("a user-defined function"),
        }
    }

    /// Refuses `feature`, and gives something to go on with.
    pub(super) fn refused_operand(&mut self, feature: impl AsRef<str>) -> Operand<'a> {
        self.refuse(feature);
        self.literal(b"0")
    }
}
