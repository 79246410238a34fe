//! Sorts as many records as fit in memory.

use crate::Collation;
use crate::file::Key;

/// The bytes of a record's key that are compared without looking at the record.
pub(super) const PREFIX: usize = 12;
/// How many records ahead of the one being returned are brought into the processor's cache.
const LOOKAHEAD: usize = 16;

/// The keys of one sort.
pub(super) struct Order {
    keys: Vec<Key>,
    collation: Option<Box<Collation>>,
}

impl Order {
    pub fn new(keys: Vec<Key>, collation: Option<&Collation>) -> Self {
        Self {
            keys,
            collation: collation.cloned().map(Box::new),
        }
    }
}

/// A slot holds the ordered key, the record's length if that varies, and room for the longest record.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub key: usize,
    record_start: usize,
    pub slot: usize,
}

impl Shape {
    #[inline]
    pub fn record(self, slot: &[u8]) -> &[u8] {
        let (header, record) = slot.split_at(self.record_start);
        match header[self.key..].first_chunk() {
            Some(&length) => &record[..record.len().min(u32::from_ne_bytes(length) as usize)],
            None => record,
        }
    }
}

pub(super) struct Batch {
    order: Order,
    shape: Shape,
    min_size: usize,
    pub budget: usize,
    slots: Vec<u8>,
    /// For each record, the first bytes of its key and then its slot's number, which keeps ties in order.
    entries: Vec<u128>,
    capacity: usize,
}

impl Batch {
    pub fn new(order: Order, min_size: usize, max_size: usize, budget: usize) -> Self {
        let key = order.keys.iter().map(Key::ordered_size).sum();
        let record_start = key
            + if min_size < max_size {
                size_of::<u32>()
            } else {
                0
            };
        let shape = Shape {
            key,
            record_start,
            slot: (record_start + max_size).max(1),
        };
        let capacity = (budget / (shape.slot + size_of::<u128>())).clamp(1, u32::MAX as usize);
        let (mut slots, mut entries) = (Vec::new(), Vec::new());
        // Pages cost nothing until they are used, and growing later would copy and overshoot.
        let _ = slots
            .try_reserve_exact(capacity * shape.slot + size_of::<u128>())
            .and(entries.try_reserve_exact(capacity));
        Self {
            order,
            shape,
            min_size,
            budget,
            slots,
            entries,
            capacity,
        }
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() >= self.capacity
    }

    pub fn clear(&mut self) {
        self.slots.clear();
        self.entries.clear();
    }

    /// Adds a record, cut or filled out with spaces to a length that the file allows.
    #[inline]
    pub fn add(&mut self, record: &[u8]) {
        let Shape {
            key,
            record_start,
            slot,
        } = self.shape;
        let start = self.slots.len();
        let record = &record[..record.len().min(slot - record_start)];
        for part in &self.order.keys {
            part.append_ordered(record, self.order.collation.as_deref(), &mut self.slots);
        }
        if record_start > key {
            self.slots
                .extend_from_slice(&(record.len().max(self.min_size) as u32).to_ne_bytes());
        }
        self.slots.extend_from_slice(record);
        self.slots.resize(start + slot, b' ');
        self.entries
            .push(prefix(&self.slots[start..], key) | self.entries.len() as u128);
    }

    pub fn sort(&mut self) {
        let Shape { key, slot, .. } = self.shape;
        self.entries.sort_unstable();
        if key > PREFIX {
            let rest = |entry: u128| {
                (
                    &self.slots[entry as u32 as usize * slot..][PREFIX..key],
                    entry,
                )
            };
            for ties in self
                .entries
                .chunk_by_mut(|one, other| one >> 32 == other >> 32)
            {
                ties.sort_unstable_by_key(|&entry| rest(entry));
            }
        }
    }

    #[inline]
    fn slot(&self, entry: u128) -> &[u8] {
        &self.slots[entry as u32 as usize * self.shape.slot..][..self.shape.slot]
    }

    /// The slot that comes at this place in the order.
    #[inline]
    pub fn sorted_slot(&self, place: usize) -> Option<&[u8]> {
        if place.is_multiple_of(LOOKAHEAD) {
            // Touching several records at once lets their cache misses overlap.
            let ahead = self
                .entries
                .iter()
                .skip(place)
                .take(LOOKAHEAD)
                .map(|&entry| self.slot(entry));
            std::hint::black_box(ahead.fold(0, |sum, slot| {
                sum ^ slot[self.shape.key.min(slot.len() - 1)] ^ slot[slot.len() - 1]
            }));
        }
        Some(self.slot(*self.entries.get(place)?))
    }

    pub fn sorted_slots(&self) -> impl Iterator<Item = &[u8]> {
        (0..).map_while(|place| self.sorted_slot(place))
    }
}

/// The first [`PREFIX`] bytes of a slot's key, as the upper part of an integer.
#[inline]
pub(super) fn prefix(slot: &[u8], key: usize) -> u128 {
    let size = key.min(PREFIX);
    let bytes = slot.first_chunk().copied().unwrap_or_else(|| {
        let mut bytes = [0; 16];
        bytes[..size].copy_from_slice(&slot[..size]);
        bytes
    });
    u128::from_be_bytes(bytes) & !(u128::MAX >> (8 * size))
}
