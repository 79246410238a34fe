//! A block: the entries of one range of keys, which the file holds as one redb value.
//!
//! That value is a series of [`strings`]: the key that the range begins after, then each entry's key
//! and value, in order. In memory only the index is in order, so a new entry moves no other.

use super::head::{count_below, head, ties};
use super::strings::{self, LENGTH};

/// A block of this size fills one of redb's pages.
const FULL: usize = 3968;
/// The room that a growing block gets at a time: few steps, which still keep the cache dense.
const STEP: usize = FULL / 4;

/// The last key of the last block. No entry's key is as high.
pub(super) const END: &[u8] = &[u8::MAX];

/// Marks an entry that differs from the file's blocks.
const UNSTORED: u128 = 1 << 31;
/// Marks an entry that the journal lacks too.
const UNLOGGED: u128 = 1 << 30;
const MARKS: u128 = UNSTORED | UNLOGGED;
const OFFSET: u128 = UNLOGGED - 1;
/// The bytes that an entry takes in the index.
const INDEXED: usize = size_of::<u128>();

/// How a block in memory stands to the file's blocks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The file has the same.
    Stored,
    /// It is part or all of one stored block, with entries set and removed.
    Changed,
    /// The same, but it holds only the changes until it is [filled in](Block::filled_in).
    Thin,
    /// It cannot be made again from a stored block.
    Detached,
}

pub(super) struct Block {
    /// The [`head`] of the key before the block's range, and of the last in it.
    bounds: [u128; 2],
    /// For each entry, the [`head`] of its key plus its marks and its offset in `bytes`.
    index: Vec<u128>,
    /// The two keys that bound the range, then entries, some of which may be dead.
    bytes: Vec<u8>,
    /// The keys removed from a changed or thin block, as a series.
    removed: Vec<u8>,
    /// The part of `bytes` that the bounding keys take.
    bounds_size: u32,
    /// The size of the block in the file, once it is stored.
    size: u32,
    /// The memory that the unstored entries take.
    unstored: u32,
    state: State,
    has_unlogged: bool,
    /// It has been used since the cache last looked for room here.
    pub used: bool,
}

fn entry_size(key: &[u8], value: &[u8]) -> usize {
    2 * LENGTH + key.len() + value.len()
}

/// How many entries there are in `size` bytes, if all are like the first of a series.
fn likely_count(mut series: &[u8], size: usize) -> usize {
    strings::take_pair(&mut series).map_or(0, |(key, value)| size / entry_size(key, value))
}

impl Block {
    /// The one block of an empty file.
    pub fn everything() -> Self {
        Self::empty(&[], END, State::Detached, 0, 0)
    }

    /// Holds no memory, and covers no key.
    pub fn vacant() -> Self {
        Self {
            bounds: [u128::MAX, 0],
            index: Vec::new(),
            bytes: Vec::new(),
            removed: Vec::new(),
            bounds_size: 0,
            size: 0,
            unstored: 0,
            state: State::Stored,
            has_unlogged: false,
            used: false,
        }
    }

    pub fn is_vacant(&self) -> bool {
        self.bytes.is_empty()
    }

    /// A block with room for so many entries, of so many bytes in all.
    fn empty(after: &[u8], last: &[u8], state: State, count: usize, room: usize) -> Self {
        let mut bytes = Vec::with_capacity(entry_size(after, last) + room);
        strings::push(&mut bytes, after);
        strings::push(&mut bytes, last);
        Self {
            bounds: [head(after), head(last)],
            index: Vec::with_capacity(count),
            bounds_size: bytes.len() as u32,
            bytes,
            size: (LENGTH + after.len()) as u32,
            state,
            ..Self::vacant()
        }
    }

    pub fn parse(last: &[u8], mut stored: &[u8]) -> Option<Self> {
        let after = strings::take(&mut stored)?;
        let count = likely_count(stored, stored.len());
        let mut block = Self::empty(after, last, State::Stored, count, stored.len());
        block.bytes.extend_from_slice(stored);
        block.size += stored.len() as u32;
        while !stored.is_empty() {
            let offset = block.bytes.len() - stored.len();
            let (key, _) = strings::take_pair(&mut stored)?;
            block.index.push(head(key) | offset as u128);
        }
        Some(block)
    }

    /// Appends the form that the file holds. A thin block must be filled in first.
    pub fn store(&self, out: &mut Vec<u8>) {
        strings::push(out, self.after());
        for &entry in &self.index {
            out.extend_from_slice(self.encoded(entry));
        }
    }

    pub fn mark_stored(&mut self) {
        self.index.iter_mut().for_each(|entry| *entry &= !MARKS);
        (self.state, self.unstored, self.has_unlogged) = (State::Stored, 0, false);
        self.removed = Vec::new();
    }

    pub fn has_unlogged(&self) -> bool {
        self.has_unlogged
    }

    /// Each entry that the journal lacks, as a series of its key and value.
    pub fn unlogged(&self) -> impl Iterator<Item = &[u8]> {
        let entries = self.index.iter().filter(|&entry| entry & UNLOGGED != 0);
        entries.map(|&entry| self.encoded(entry))
    }

    pub fn mark_logged(&mut self) {
        self.index.iter_mut().for_each(|entry| *entry &= !UNLOGGED);
        self.has_unlogged = false;
    }

    pub fn state(&self) -> State {
        self.state
    }

    /// The size of the block in the file, once it is stored.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// About what the block's buffers take of memory.
    pub fn weight(&self) -> usize {
        self.bytes.capacity() + self.index.capacity() * INDEXED + self.removed.capacity()
    }

    /// The part of the weight that cannot be freed until the block is stored.
    pub fn held(&self) -> usize {
        match self.state {
            State::Stored => 0,
            State::Changed => (self.bounds_size + self.unstored) as usize + self.removed.len(),
            State::Thin | State::Detached => self.weight(),
        }
    }

    /// The `last` key of the block before; empty for the first block.
    #[inline]
    pub fn after(&self) -> &[u8] {
        self.at(0).0
    }

    /// The highest key that belongs here.
    #[inline]
    pub fn last(&self) -> &[u8] {
        self.at(0).1
    }

    #[inline]
    pub fn covers(&self, key: &[u8], head: u128) -> bool {
        let [after, last] = self.bounds;
        (after..=last).contains(&head)
            && (after < head || self.after() < key)
            && (head < last || key <= self.last())
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    #[inline]
    fn at(&self, entry: u128) -> (&[u8], &[u8]) {
        strings::take_pair(&mut &self.bytes[(entry & OFFSET) as usize..]).unwrap_or_default()
    }

    #[inline]
    fn encoded(&self, entry: u128) -> &[u8] {
        let (key, value) = self.at(entry);
        &self.bytes[(entry & OFFSET) as usize..][..entry_size(key, value)]
    }

    #[inline]
    pub fn entry(&self, place: usize) -> Option<(&[u8], &[u8])> {
        self.index.get(place).map(|&entry| self.at(entry))
    }

    /// The place of the entry with this key, or else of the first with a higher one.
    #[inline]
    pub fn find(&self, key: &[u8]) -> Result<usize, usize> {
        let head = head(key);
        let first = count_below(&self.index, head);
        let tied = self.index[first..]
            .iter()
            .take_while(|&&entry| ties(entry, head));
        self.index[first..first + tied.count()]
            .binary_search_by(|&entry| self.at(entry).0.cmp(key))
            .map(|place| first + place)
            .map_err(|place| first + place)
    }

    /// Adds an entry after all the others, with the head and marks that `entry` has.
    fn push(&mut self, entry: u128, encoded: &[u8]) {
        self.index.push(entry & !OFFSET | self.bytes.len() as u128);
        self.bytes.extend_from_slice(encoded);
        self.count(entry, encoded.len());
    }

    fn count(&mut self, entry: u128, size: usize) {
        self.size += size as u32;
        if entry & UNSTORED != 0 {
            self.unstored += (size + INDEXED) as u32;
        }
    }

    fn discount(&mut self, entry: u128, size: usize) {
        self.size -= size as u32;
        if entry & UNSTORED != 0 {
            self.unstored -= (size + INDEXED) as u32;
        }
    }

    /// A block in the same state with some of the entries, and up to `spare` bytes of room for more.
    fn part(
        &self,
        after: &[u8],
        last: &[u8],
        entries: impl Iterator<Item = u128> + Clone,
        spare: usize,
    ) -> Self {
        let (count, size) = entries.clone().fold((0, 0), |(count, size), entry| {
            (count + 1, size + self.encoded(entry).len())
        });
        let room = size + spare.min(FULL.saturating_sub(size));
        let mut part = Self::empty(after, last, self.state, count * room / size.max(1), room);
        entries.for_each(|entry| part.push(entry, self.encoded(entry)));
        part.removed.clone_from(&self.removed);
        part.has_unlogged = self.has_unlogged;
        part
    }

    /// Drops every entry of a changed block that the file has too.
    pub fn thin(&mut self) {
        let unstored = (self.index.iter().copied()).filter(|entry| entry & UNSTORED != 0);
        *self = Self {
            state: State::Thin,
            size: self.size,
            ..self.part(self.after(), self.last(), unstored, 0)
        };
    }

    /// A thin block made whole from the stored one that covers its range.
    pub fn filled_in(&self, mut stored: &[u8]) -> Option<Self> {
        let mut whole = Self::empty(self.after(), self.last(), State::Changed, 0, self.size());
        let mut removed = Vec::from_iter(strings::all(&self.removed));
        removed.sort_unstable();
        let mut changes = self.index.iter().copied().peekable();
        strings::take(&mut stored)?;
        whole.index.reserve_exact(likely_count(stored, self.size()));
        'stored: while !stored.is_empty() {
            let rest = stored;
            let (key, value) = strings::take_pair(&mut stored)?;
            let head = head(key);
            if !self.covers(key, head) || removed.binary_search(&key).is_ok() {
                continue;
            }
            let order = |&change: &u128| {
                (change >> 32)
                    .cmp(&(head >> 32))
                    .then_with(|| self.at(change).0.cmp(key))
            };
            while let Some(change) = changes.next_if(|change| order(change).is_le()) {
                whole.push(change, self.encoded(change));
                if order(&change).is_eq() {
                    continue 'stored;
                }
            }
            whole.push(head, &rest[..entry_size(key, value)]);
        }
        changes.for_each(|change| whole.push(change, self.encoded(change)));
        whole.removed.clone_from(&self.removed);
        whole.has_unlogged = self.has_unlogged;
        Some(whole)
    }

    fn mark_changed(&mut self) {
        if self.state == State::Stored {
            self.state = State::Changed;
        }
    }

    fn detach(&mut self) {
        (self.state, self.removed) = (State::Detached, Vec::new());
    }

    /// Takes in the range of the empty block before it, which began after `key`.
    pub fn extend_back(&mut self, key: &[u8]) {
        self.detach();
        *self = self.part(key, self.last(), self.index.iter().copied(), 0);
    }

    pub fn remove(&mut self, key: &[u8]) {
        if let Ok(place) = self.find(key) {
            let entry = self.index.remove(place);
            self.discount(entry, self.encoded(entry).len());
            self.mark_changed();
            if self.state == State::Changed && self.removed.len() < FULL / 4 {
                strings::push(&mut self.removed, key);
            } else {
                self.detach();
            }
        }
    }

    /// Sets a key's value. If the block overflows, its first part becomes a new one.
    pub fn set(&mut self, key: &[u8], value: &[u8]) -> Option<Self> {
        self.mark_changed();
        self.has_unlogged = true;
        let size = entry_size(key, value);
        let found = self.find(key);
        if let Ok(place) = found {
            let old = self.index[place];
            let old_size = self.encoded(old).len();
            self.discount(old, old_size);
            if old_size == size {
                let end = (old & OFFSET) as usize + size;
                self.bytes[end - value.len()..end].copy_from_slice(value);
                self.index[place] |= MARKS;
                self.count(MARKS, size);
                return None;
            }
            self.index.remove(place);
        }
        let (Ok(place) | Err(place)) = found;
        self.reserve(size);
        let entry = head(key) | MARKS | self.bytes.len() as u128;
        self.index.insert(place, entry);
        strings::push(&mut self.bytes, key);
        strings::push(&mut self.bytes, value);
        self.count(MARKS, size);
        (self.size() > FULL && self.len() > 1).then(|| self.split(place))
    }

    /// Makes room for an entry of `size` bytes.
    fn reserve(&mut self, size: usize) {
        if self.bytes.len() + size > self.bytes.capacity() {
            if self.bytes.len() > self.size() + self.bounds_size as usize + STEP {
                *self = self.part(self.after(), self.last(), self.index.iter().copied(), 0);
            }
            self.bytes
                .reserve_exact(size + STEP.min(FULL.saturating_sub(self.size())));
        }
        if self.index.len() == self.index.capacity() {
            let room = self.bytes.capacity() - self.bytes.len();
            self.index.reserve_exact(room / size);
        }
    }

    /// Splits off the first part of a block that overflowed with the entry at `newest`.
    fn split(&mut self, newest: usize) -> Self {
        let mut size = 0;
        let sizes = self.index.iter().map(|&entry| {
            size += self.encoded(entry).len();
            size
        });
        let middle = sizes.take_while(|&size| size < self.size() / 2).count() + 1;
        // Keys that arrive in order, even just before another index's, leave full blocks behind them.
        let index_of = |place: usize| self.index.get(place).map(|entry| entry >> 120);
        let in_order = index_of(newest + 1) != index_of(newest);
        let place = if in_order { newest.max(middle) } else { middle };
        let (lower, upper) = self.index.split_at(place.min(self.len() - 1));
        let between = self.at(lower[lower.len() - 1]).0;
        let lower = self.part(self.after(), between, lower.iter().copied(), STEP);
        *self = self.part(between, self.last(), upper.iter().copied(), STEP);
        lower
    }
}
