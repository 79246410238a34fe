//! MOVE and INITIALIZE.

use cobol_rt::format::Format;
use cobol2rs_model::program::{
    DeEdit, Expr, ItemId, Kind, Move, MoveSource, Receiver, Reference, Storage, Text,
};

use super::number::{Mode, encoded, usage};
use super::operand::{Address, Operand, Shape, constant};
use super::{Lowering, pool};

/// Up to this many bytes are quicker to move without a call.
const INLINE: u32 = 4;
/// The longest text that de-editing takes.
const TYPED: u32 = 120;

impl<'a> Lowering<'a> {
    /// Whether an identifier's address is known before the program runs.
    pub(super) fn is_fixed(&self, reference: &Reference) -> bool {
        let tables = self.program.dimensions(reference.item);
        let in_range = |(subscript, &table): (&Expr, &ItemId)| {
            let count = self.program[table].occurrences();
            constant(subscript).is_some_and(|value| (1..=count.into()).contains(&value))
        };
        self.program[reference.item].storage != Storage::Linkage
            && reference.slice.is_none()
            && tables.len() == reference.subscripts.len()
            && reference.subscripts.iter().zip(&tables).all(in_range)
    }

    /// The address of an identifier that [`Self::is_fixed`].
    pub(super) fn fixed_address(&mut self, reference: &Reference) -> Address {
        let operand = self.locate_bytes(reference);
        operand
            .address()
            .cloned()
            .unwrap_or_else(|| Address::of("0"))
    }

    pub(super) fn transfer(&mut self, Move { from, to }: &Move) {
        match from {
            MoveSource::Bytes(text) => self.move_text(text, to),
            MoveSource::Justified(Text::Fill(pattern)) => {
                self.move_text(&Text::Fill(pattern.clone()), to)
            }
            MoveSource::Justified(text) => {
                let (from, to) = (self.sending(text, to), self.locate_bytes(to));
                self.call("Source", &from);
                self.call("MoveRight", &to);
            }
            MoveSource::EditedText(text) | MoveSource::TextAsNumber(text) => {
                let from = self.sending(text, to);
                self.store_text(&from, to);
            }
            MoveSource::Number(value) => self.move_number(value, to),
            MoveSource::DeEdited(from) => {
                let (from, to) = (self.locate(from), self.locate(to));
                self.get(&from);
                self.put(&to, Mode::default());
            }
        }
    }

    pub(super) fn move_number(&mut self, value: &Expr, to: &Reference) {
        match (value, self.format_of(to)) {
            (Expr::Literal(number), Some(format)) if !format.is_float() => {
                self.move_text(&Text::Literal(encoded(*number, format)), to);
            }
            (Expr::Literal(number), _) => {
                let (from, to) = (self.number_literal(*number), self.locate(to));
                self.get(&from);
                self.put(&to, Mode::default());
            }
            (Expr::Item(from), Some(format)) if self.format_of(from) == Some(format) => {
                self.move_text(&Text::Item(from.clone()), to)
            }
            (Expr::Item(from), _) => {
                let (from, to) = (self.locate(from), self.locate(to));
                // A value that is cut to zero keeps its sign if either item is DISPLAY.
                let keep_sign = [from.shape, to.shape]
                    .iter()
                    .any(|&shape| usage(shape) == "Zoned");
                if usage(to.shape) == "Zoned" {
                    self.get_shown(&from);
                } else {
                    self.get_value(&from);
                }
                self.put(
                    &to,
                    Mode {
                        keep_sign,
                        ..Mode::default()
                    },
                );
            }
            _ => {
                self.evaluate(value, None);
                self.store(
                    &Receiver {
                        to: to.clone(),
                        rounding: None,
                    },
                    false,
                );
            }
        }
    }

    /// Whether a move that goes from left to right could overwrite bytes before it has read them.
    fn may_overrun(&self, from: &Reference, to: &Reference) -> bool {
        let (sender, receiver) = (&self.program[from.item], &self.program[to.item]);
        if sender.storage == Storage::Linkage
            || receiver.storage == Storage::Linkage
            || self.area(from.item) != self.area(to.item)
        {
            return false;
        }
        let shifts = |reference: &Reference| {
            reference
                .slice
                .as_ref()
                .is_some_and(|slice| constant(&slice.start) != Some(1))
        };
        if from.item == to.item {
            return shifts(from) || shifts(to) || matches!(self.shape(to), Shape::EditedText(_));
        }
        let span = |item: ItemId| {
            let outermost = &self.program[self
                .program
                .dimensions(item)
                .first()
                .copied()
                .unwrap_or(item)];
            let count = outermost.occurrences();
            outermost.offset
                ..outermost
                    .offset
                    .saturating_add(outermost.size.saturating_mul(count))
        };
        let (from, to) = (span(from.item), span(to.item));
        from.start < to.end && to.start < from.end
    }

    /// Finds the text that is to be moved to `to`, copying it first if the two may overlap.
    fn sending(&mut self, text: &Text, to: &Reference) -> Operand<'a> {
        let from = self.text(text, self.program[to.item].size);
        if !matches!(text, Text::Item(from) if self.may_overrun(from, to)) {
            return from;
        }
        let copy = self.temporary(from.size, Shape::Text);
        let copy = self.as_long_as(copy, &from);
        self.move_bytes(&from, &copy);
        copy
    }

    /// Stores text as MOVE stores an alphanumeric item.
    pub(super) fn store_text(&mut self, from: &Operand, reference: &Reference) {
        let to = self.locate(reference);
        let justified = reference.slice.is_none()
            && self.program[reference.item].kind == Kind::Text { justified: true };
        let (digits, scale, limited) = match to.shape {
            Shape::Text if !justified => return self.move_bytes(from, &to),
            Shape::Text | Shape::EditedText(_) => {
                self.call("Source", from);
                return self.call(if justified { "MoveRight" } else { "EditText" }, &to);
            }
            Shape::Number(format @ Format { digits, scale, .. }) => {
                (digits.into(), scale.into(), format.truncates())
            }
            Shape::Edited(editing) => (
                editing.picture.digits() as i32,
                editing.picture.scale(),
                true,
            ),
        };
        let whole = if limited { (digits - scale).max(0) } else { 20 };
        let (point, separator) = if self.program.rules.decimal_comma {
            (b',', b'.')
        } else {
            (b'.', b',')
        };
        let reading = self.pool.constant(
            "reading",
            "",
            pool::bytes(&format!("{whole},{},{point},{separator}", scale.max(0))),
        );
        self.call("Source", from);
        emit!(self, "LDX #{reading}", "JSR GetText");
        self.put(&to, Mode::default());
    }

    pub(super) fn de_edit(
        &mut self,
        DeEdit {
            from,
            to,
            size_error,
        }: &DeEdit,
    ) {
        self.noting_size_error(size_error, |this| {
            let (from, to) = (this.text(from, this.program[to.item].size), this.locate(to));
            if from.size > TYPED {
                this.refuse(format!("de-editing more than {TYPED} characters"));
            }
            this.call("Source", &from);
            emit!(this, "JSR GetTyped");
            this.fit(
                "ToRaw",
                &to,
                Mode {
                    keep_sign: true,
                    exactly: true,
                    ..Mode::default()
                },
            );
        });
    }

    fn move_text(&mut self, text: &Text, reference: &Reference) {
        match text {
            Text::Fill(pattern) if pattern.len() == 1 => {
                let to = self.locate_bytes(reference);
                self.fill(pattern[0], &to);
            }
            Text::Literal(bytes) => {
                let to = self.locate_bytes(reference);
                let mut bytes = bytes.clone();
                bytes.resize(to.size.min(super::storage::LARGEST) as usize, b' ');
                let kept = bytes
                    .iter()
                    .rposition(|&byte| byte != b' ')
                    .map_or(0, |last| last + 1);
                match to.address() {
                    Some(address) if to.size <= INLINE => self.store_inline(&bytes, address),
                    _ if bytes.iter().all(|&byte| byte == bytes[0]) => {
                        self.fill(bytes.first().copied().unwrap_or(b' '), &to)
                    }
                    _ => {
                        let from = self.literal(if bytes.len() - kept > 2 {
                            &bytes[..kept]
                        } else {
                            &bytes
                        });
                        self.move_bytes(&from, &to);
                    }
                }
            }
            _ => {
                let (from, to) = (self.sending(text, reference), self.locate_bytes(reference));
                self.move_bytes(&from, &to);
            }
        }
    }

    /// Moves bytes, cut or padded with spaces on the right.
    pub(super) fn move_bytes(&mut self, from: &Operand, to: &Operand) {
        let count = from.size.min(to.size);
        let spaces = to.size - count;
        match (from.address(), to.address()) {
            (Some(source), Some(address)) if count <= 255 && spaces <= 255 => {
                let before = source.plus(-1);
                if count > 0 && spaces > 2 && to.size > INLINE {
                    return emit!(
                        self,
                        "JSR CopyPad",
                        "FDB {before},{address}",
                        "FCB {count},{spaces}"
                    );
                }
                if count <= INLINE {
                    self.copy_inline(source, address, count);
                } else {
                    emit!(self, "JSR Copy", "FDB {before},{address}", "FCB {count}");
                }
                self.fill(
                    b' ',
                    &Operand::fixed(address.plus(count), spaces, Shape::Text),
                );
            }
            _ => {
                self.call("Source", from);
                self.call("Move", to);
            }
        }
    }

    fn fill(&mut self, byte: u8, to: &Operand) {
        match (to.address(), to.size) {
            (Some(address), size @ ..=INLINE) => {
                self.store_inline(&vec![byte; size as usize], address)
            }
            (Some(address), size @ ..=255) if byte == b' ' => {
                emit!(self, "LDX #{address}", "LDAB #{size}", "JSR Blank")
            }
            (Some(address), size @ ..=255) => emit!(
                self,
                "LDX #{address}",
                "LDAB #{size}",
                "LDAA #${byte:02X}",
                "JSR Fill"
            ),
            _ => {
                emit!(self, "LDAA #${byte:02X}");
                self.call("MoveAll", to);
            }
        }
    }

    pub(super) fn copy_inline(&mut self, from: &Address, to: &Address, size: u32) {
        for at in (0..size).step_by(2) {
            let (from, to) = (from.plus(at), to.plus(at));
            if at + 1 < size {
                emit!(self, "LDX {from}", "STX {to}");
            } else {
                emit!(self, "LDAA {from}", "STAA {to}");
            }
        }
    }

    pub(super) fn store_inline(&mut self, bytes: &[u8], to: &Address) {
        let mut held = None;
        for (at, part) in (0..).step_by(2).zip(bytes.chunks(2)) {
            let (to, first) = (to.plus(at), part[0]);
            match part.get(1) {
                None => emit!(self, "LDAA #${first:02X}", "STAA {to}"),
                Some(_) if held.replace(part) == Some(part) => emit!(self, "STX {to}"),
                Some(second) => emit!(self, "LDX #${first:02X}{second:02X}", "STX {to}"),
            }
        }
    }

    /// Does the moves of an INITIALIZE, in loops over every table past the first `known`.
    pub(super) fn initialize(&mut self, moves: &[Move], known: usize) {
        let program = self.program;
        let next_table = |transfer: &Move| program.dimensions(transfer.to.item).get(known).copied();
        for run in moves.chunk_by(|left, right| next_table(left) == next_table(right)) {
            let Some(table) = next_table(&run[0]) else {
                for transfer in run {
                    self.taken = Default::default();
                    self.transfer(transfer);
                }
                continue;
            };
            let count = program[table].occurrences().min(0x7D00);
            let (word, again) = (
                self.pool.shared(format!("occurrence{known}"), 0, 2),
                self.code.fresh(),
            );
            emit!(self, "LDX #{count}");
            self.code.label(&again);
            emit!(self, "STX {word}");
            self.occurrences.insert(table, word.clone());
            self.initialize(run, known + 1);
            self.occurrences.remove(&table);
            emit!(self, "LDX {word}", "DEX");
            self.code.branch("BNE", &again);
        }
    }
}
