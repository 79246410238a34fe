//! A block: the entries of one range of keys, in order, as the bytes of one redb value.
//!
//! The bytes are a series of strings, each after its length in four little-endian bytes: the key
//! that the range begins after, then each entry's key and value.

/// A block of this size fills one of redb's pages.
const FULL: usize = 3968;
const LENGTH: usize = size_of::<u32>();

/// The last key of the last block. No entry's key is as high.
pub(super) const END: &[u8] = &[u8::MAX];

pub(super) struct Block {
    /// The highest key that belongs here.
    pub last: Box<[u8]>,
    pub bytes: Vec<u8>,
    /// The [`head`] of the key before the block's range, and of the last in it.
    bounds: [u128; 2],
    /// For each entry, the [`head`] of its key plus its offset in `bytes`.
    index: Vec<u128>,
    pub changed: bool,
}

/// The first string and what follows it.
#[inline]
fn string(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (&length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u32::from_le_bytes(length) as usize)
}

/// A key's first twelve bytes, as the upper part of an integer. Most comparisons need no more.
#[inline]
pub(super) fn head(key: &[u8]) -> u128 {
    let mut bytes = [0; 16];
    let size = key.len().min(12);
    bytes[..size].copy_from_slice(&key[..size]);
    u128::from_be_bytes(bytes)
}

fn put_string(place: &mut [u8], text: &[u8]) {
    place[..LENGTH].copy_from_slice(&(text.len() as u32).to_le_bytes());
    place[LENGTH..][..text.len()].copy_from_slice(text);
}

impl Block {
    /// The one block of an empty file.
    pub fn everything() -> Self {
        Self {
            changed: true,
            ..Self::empty(&[], END, 0)
        }
    }

    fn empty(after: &[u8], last: &[u8], capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity);
        bytes.resize(LENGTH + after.len(), 0);
        put_string(&mut bytes, after);
        Self {
            last: last.into(),
            bounds: [head(after), head(last)],
            bytes,
            index: Vec::new(),
            changed: false,
        }
    }

    pub fn parse(last: &[u8], bytes: &[u8]) -> Option<Self> {
        let (after, mut rest) = string(bytes)?;
        let mut block = Self::empty(after, last, bytes.len());
        block.bytes.extend_from_slice(rest);
        while !rest.is_empty() {
            let start = bytes.len() - rest.len();
            let key;
            (key, rest) = string(rest)?;
            rest = string(rest)?.1;
            if block.index.is_empty() {
                block
                    .index
                    .reserve_exact(bytes.len() / (bytes.len() - rest.len() - start) + 1);
            }
            block.index.push(head(key) | start as u128);
        }
        Some(block)
    }

    /// About what the block takes of memory.
    pub fn weight(&self) -> usize {
        self.bytes.capacity()
            + self.index.capacity() * size_of::<u128>()
            + 2 * self.last.len()
            + 160
    }

    /// The `last` key of the block before; empty for the first block.
    #[inline]
    pub fn after(&self) -> &[u8] {
        string(&self.bytes).unwrap_or_default().0
    }

    pub fn set_after(&mut self, key: &[u8]) {
        let old = LENGTH + self.after().len();
        self.bounds[0] = head(key);
        put_string(self.resize(0, 0, old, LENGTH + key.len()), key);
    }

    #[inline]
    pub fn covers(&self, key: &[u8]) -> bool {
        let ([after, last], head) = (self.bounds, head(key));
        (after..=last).contains(&head)
            && (after < head || self.after() < key)
            && (head < last || key <= &*self.last)
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    #[inline]
    pub fn entry(&self, place: usize) -> Option<(&[u8], &[u8])> {
        let (key, rest) = string(&self.bytes[*self.index.get(place)? as u32 as usize..])?;
        Some((key, string(rest)?.0))
    }

    /// The place of the entry with this key, or else of the first with a higher one.
    #[inline]
    pub fn find(&self, key: &[u8]) -> Result<usize, usize> {
        // Counting reads the index in order, which costs fewer waits for memory than halving it.
        let head = head(key);
        let first = self.index.iter().filter(|&&entry| entry < head).count();
        let ties = self.index[first..]
            .iter()
            .take_while(|&&entry| entry >> 32 == head >> 32)
            .count();
        let key_at = |entry: u128| {
            string(&self.bytes[entry as u32 as usize..])
                .unwrap_or_default()
                .0
        };
        self.index[first..first + ties]
            .binary_search_by(|&entry| key_at(entry).cmp(key))
            .map(|place| first + place)
            .map_err(|place| first + place)
    }

    fn start(&self, place: usize) -> usize {
        self.index
            .get(place)
            .map_or(self.bytes.len(), |&entry| entry as u32 as usize)
    }

    /// Replaces `old` bytes at `offset` by room for `new`, moving the entries from place `following` on.
    fn resize(&mut self, following: usize, offset: usize, old: usize, new: usize) -> &mut [u8] {
        self.changed = true;
        if old != new {
            let length = self.bytes.len();
            if length + new - old > self.bytes.capacity() {
                self.bytes.reserve_exact(new - old + FULL / 8);
            }
            self.bytes.resize(length.max(length + new - old), 0);
            self.bytes.copy_within(offset + old..length, offset + new);
            self.bytes.truncate(length + new - old);
            self.index[following..]
                .iter_mut()
                .for_each(|entry| *entry = *entry + new as u128 - old as u128);
        }
        &mut self.bytes[offset..offset + new]
    }

    pub fn remove(&mut self, key: &[u8]) {
        if let Ok(place) = self.find(key) {
            self.resize(
                place + 1,
                self.start(place),
                self.start(place + 1) - self.start(place),
                0,
            );
            self.index.remove(place);
        }
    }

    /// Sets a key's value. If the block overflows, its first part becomes a new one.
    pub fn set(&mut self, key: &[u8], value: &[u8]) -> Option<Self> {
        let place = self.find(key).unwrap_or_else(|place| {
            self.index
                .insert(place, head(key) | self.start(place) as u128);
            place
        });
        let offset = self.start(place);
        let entry = self.resize(
            place + 1,
            offset,
            self.start(place + 1) - offset,
            2 * LENGTH + key.len() + value.len(),
        );
        put_string(entry, key);
        put_string(&mut entry[LENGTH + key.len()..], value);
        if self.bytes.len() <= FULL || self.len() < 2 {
            return None;
        }
        // Keys that arrive in order, even just before another index's, leave full blocks behind them.
        let in_order = self
            .entry(place + 1)
            .is_none_or(|(next, _)| next.first() != key.first());
        let middle = self
            .index
            .partition_point(|&entry| (entry as u32 as usize) < self.bytes.len() / 2);
        self.split(if in_order { place.max(middle) } else { middle }.clamp(1, self.len() - 1))
    }

    fn split(&mut self, place: usize) -> Option<Self> {
        let (first, end) = (self.start(0), self.start(place));
        let mut lower = Self::parse(self.entry(place - 1)?.0, &self.bytes[..end])?;
        lower.changed = true;
        self.index.drain(..place);
        self.resize(0, first, end - first, 0);
        self.set_after(&lower.last);
        self.bytes.shrink_to_fit();
        self.index.shrink_to_fit();
        Some(lower)
    }
}
