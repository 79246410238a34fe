//! The bytes that an item holds when the program starts.

use cobol_rt::Num;
use cobol_rt::edit::Editor;
use cobol_rt::format::{Encoding, Format};

use super::{Initial, ItemId, Kind, Number, Program};

impl Program {
    /// One occurrence of the item as it starts. Slack bytes and pointers are zero, and so is a
    /// redefinition, which starts as the item that it redefines does.
    pub fn initial_bytes(&self, item: ItemId) -> Vec<u8> {
        let mut bytes = vec![0; self[item].size as usize];
        self.write_initial(item, &mut bytes);
        bytes
    }

    fn write_initial(&self, id: ItemId, bytes: &mut [u8]) {
        let item = &self[id];
        match &item.initial {
            Some(Initial::Number(number)) => write_number(&item.kind, *number, bytes),
            Some(Initial::Text(text)) => {
                overwrite(bytes, text.iter().chain(std::iter::repeat(&b' ')))
            }
            Some(Initial::Fill(pattern)) => overwrite(bytes, pattern.iter().cycle()),
            Some(Initial::AddressOf(_)) => {}
            None => {
                let owners = item
                    .children
                    .iter()
                    .filter(|&&it| self[it].redefines.is_none() && self[it].level != 66);
                for &child in owners {
                    let (start, size) = (
                        (self[child].offset - item.offset) as usize,
                        self[child].size as usize,
                    );
                    let count = self[child]
                        .occurs
                        .as_ref()
                        .map_or(1, |occurs| occurs.max as usize);
                    self.write_initial(child, &mut bytes[start..start + size]);
                    for occurrence in 1..count {
                        bytes.copy_within(start..start + size, start + occurrence * size);
                    }
                }
            }
        }
    }
}

fn overwrite<'a>(bytes: &mut [u8], source: impl Iterator<Item = &'a u8>) {
    bytes
        .iter_mut()
        .zip(source)
        .for_each(|(byte, new)| *byte = *new);
}

fn write_number(kind: &Kind, number: Number, bytes: &mut [u8]) {
    let value = Num::new(number.units, number.scale.into());
    match kind {
        Kind::Numeric(format) => format.move_literal(bytes, value),
        Kind::Index => Format::INDEX.move_literal(bytes, value),
        Kind::NumericEdited(editing) => {
            let (digits, scale) = (
                editing.picture.digits() as u8,
                editing.picture.scale() as i8,
            );
            let format = Format {
                digits,
                scale,
                signed: true,
                encoding: Encoding::Packed,
            };
            let mut fitted = vec![0; format.size()];
            format.move_literal(&mut fitted, value);
            Editor::new(&editing.picture).edit(format.decode(&fitted).units(), bytes);
        }
        _ => {}
    }
}
