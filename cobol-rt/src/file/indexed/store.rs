//! An ordered map of byte strings, changed in atomic batches.
//!
//! redb costs microseconds for each value it stores, so entries are kept many to a [`Block`].
//! Blocks are changed in a cache, and go to the file together in one durable transaction. A batch
//! ends only between statements, so the file's keys always agree.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use super::block::{Block, END, head};
use super::storage::Storage;
use crate::file::Direction;
use crate::file::status::Attempt;

const BATCH_TIME: Duration = Duration::from_secs(1);

/// A key and its value, in buffers that are used again.
#[derive(Default)]
pub(crate) struct Entry {
    pub key: Vec<u8>,
    pub value: Vec<u8>,
}

impl Entry {
    fn set(&mut self, key: &[u8], value: &[u8]) {
        key.clone_into(&mut self.key);
        value.clone_into(&mut self.value);
    }
}

/// The changes that one statement makes.
#[derive(Default)]
pub(crate) struct Changes {
    /// Each entry, and whether it is kept. Those past `count` are spare buffers.
    entries: Vec<(Entry, bool)>,
    count: usize,
}

impl Changes {
    /// Sets a key's value, or deletes it.
    pub fn add(&mut self, key: &[u8], value: Option<&[u8]>) {
        if self.count == self.entries.len() {
            self.entries.push(Default::default());
        }
        let (entry, kept) = &mut self.entries[self.count];
        entry.set(key, value.unwrap_or_default());
        *kept = value.is_some();
        self.count += 1;
    }
}

pub(crate) struct Store {
    storage: Storage,
    /// The cache. A changed block stays in it until it is committed.
    blocks: Vec<Block>,
    /// Each block's place in the cache, by its last key.
    places: BTreeMap<(u128, Box<[u8]>), usize>,
    /// The places of the last two blocks used.
    recent: [usize; 2],
    /// The bytes of memory that the cache may take, that it takes, and that its changed blocks take.
    budget: usize,
    weight: usize,
    changed_weight: usize,
    /// The last keys of the blocks that have been emptied in this batch.
    removed: Vec<Box<[u8]>>,
    batch_began: Option<Instant>,
}

/// A key in a form that orders the same, and that is mostly compared without following a pointer.
fn sortable(key: &[u8]) -> (u128, Box<[u8]>) {
    let (first, rest) = key.split_at(key.len().min(12));
    (head(key) | first.len() as u128, rest.into())
}

impl Store {
    fn new(storage: Storage, budget: usize) -> Self {
        Self {
            storage,
            blocks: Vec::new(),
            places: BTreeMap::new(),
            recent: [0; 2],
            budget,
            weight: 0,
            changed_weight: 0,
            removed: Vec::new(),
            batch_began: None,
        }
    }

    pub fn create(path: &Path, layout: String, budget: usize) -> Attempt<Self> {
        Storage::create(path, layout).map(|storage| Self::new(storage, budget))
    }

    pub fn open(path: &Path, writing: bool, budget: usize) -> Attempt<Self> {
        Storage::open(path, writing).map(|storage| Self::new(storage, budget))
    }

    pub fn allow_writing(&mut self) -> Attempt<()> {
        self.storage.allow_writing()
    }

    pub fn layout(&self) -> &str {
        &self.storage.layout
    }

    pub fn next_sequence(&mut self) -> [u8; 8] {
        self.storage.sequence += 1;
        self.storage.sequence.to_be_bytes()
    }

    fn add(&mut self, block: Block) -> usize {
        self.weight += block.weight();
        self.places.insert(sortable(&block.last), self.blocks.len());
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    fn evict(&mut self, place: usize) -> Block {
        let block = self.blocks.swap_remove(place);
        self.weight -= block.weight();
        self.places.remove(&sortable(&block.last));
        if let Some(moved) = self
            .blocks
            .get(place)
            .and_then(|moved| self.places.get_mut(&sortable(&moved.last)))
        {
            *moved = place;
        }
        block
    }

    /// The place of the block that covers `key`, which is read if need be.
    fn load(&mut self, key: &[u8]) -> Attempt<usize> {
        let covers = |&place: &usize| {
            self.blocks
                .get(place)
                .is_some_and(|block| block.covers(key))
        };
        if let Some(place) = self.recent.into_iter().find(covers) {
            return Ok(place);
        }
        let next = self.places.range(sortable(key)..).next();
        let place = match next.map(|(_, &place)| place).filter(covers) {
            Some(place) => place,
            None => self.add(self.storage.read(key)?),
        };
        self.recent = [place, self.recent[0]];
        Ok(place)
    }

    /// The place of the block that follows the one ending at `last`.
    fn load_after(&mut self, last: &[u8]) -> Attempt<usize> {
        self.load(&[last, &[0]].concat())
    }

    /// Brings a full cache down by an eighth, which a batch of changes never prevents.
    fn make_room(&mut self) {
        if self.weight > self.budget {
            for place in (0..self.blocks.len()).rev() {
                if !self.blocks[place].changed && self.weight > self.budget / 8 * 7 {
                    self.evict(place);
                }
            }
        }
    }

    /// Copies a key's value, if it has one.
    pub fn get(&mut self, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        self.make_room();
        let place = self.load(key)?;
        let block = &self.blocks[place];
        let found = block.find(key).ok().and_then(|place| block.entry(place));
        Ok(found.map(|(_, found)| found.clone_into(value)).is_some())
    }

    /// Finds the nearest entry strictly beyond `key`.
    pub fn beyond(&mut self, key: &[u8], direction: Direction, entry: &mut Entry) -> Attempt<bool> {
        self.make_room();
        let mut place = self.load(key)?;
        loop {
            let block = &self.blocks[place];
            let nearest = match (direction, block.find(key)) {
                (Direction::Forward, Ok(same)) => Some(same + 1),
                (Direction::Forward, Err(higher)) => Some(higher),
                (Direction::Backward, Ok(next) | Err(next)) => next.checked_sub(1),
            };
            if let Some((key, value)) = nearest.and_then(|nearest| block.entry(nearest)) {
                entry.set(key, value);
                return Ok(true);
            }
            place = match direction {
                Direction::Forward if &*block.last != END => {
                    self.load_after(&block.last.clone())?
                }
                Direction::Backward if !block.after().is_empty() => {
                    self.load(&Box::<[u8]>::from(block.after()))?
                }
                _ => return Ok(false),
            };
        }
    }

    /// Makes all the changes or none, after ending the batch if it is due.
    pub fn apply(&mut self, changes: &mut Changes) -> Attempt<()> {
        let changes = &changes.entries[..std::mem::take(&mut changes.count)];
        if self
            .batch_began
            .is_some_and(|began| began.elapsed() > BATCH_TIME)
            || self.changed_weight > self.budget / 4 * 3
        {
            self.commit()?;
        }
        self.make_room();
        for (entry, _) in changes {
            self.load(&entry.key)?;
        }
        self.batch_began.get_or_insert_with(Instant::now);
        for (entry, kept) in changes {
            let place = self.load(&entry.key)?;
            if *kept {
                if let Some(lower) = self.change(place, |block| block.set(&entry.key, &entry.value))
                {
                    self.changed_weight += lower.weight();
                    self.add(lower);
                }
            } else {
                self.change(place, |block| block.remove(&entry.key));
                self.drop_if_empty(place);
            }
        }
        Ok(())
    }

    fn change<T>(&mut self, place: usize, change: impl FnOnce(&mut Block) -> T) -> T {
        let block = &mut self.blocks[place];
        let (weight, was_changed) = (block.weight(), block.changed);
        let result = change(block);
        self.weight = self.weight + block.weight() - weight;
        self.changed_weight += block
            .weight()
            .saturating_sub(if was_changed { weight } else { 0 });
        result
    }

    /// Gives an empty block's range to the next one. If that cannot be read, an empty block does no harm.
    fn drop_if_empty(&mut self, place: usize) {
        let block = &self.blocks[place];
        if block.len() == 0 && &*block.last != END {
            let (after, last) = (block.after().to_vec(), block.last.clone());
            if let Ok(next) = self.load_after(&last) {
                self.change(next, |next| next.set_after(&after));
                self.evict(place);
                self.removed.push(last);
            }
        }
    }

    /// Makes the changes durable. After a failure they are still held, and the next call tries again.
    pub fn commit(&mut self) -> Attempt<()> {
        if self.batch_began.is_some() {
            let mut changed = self
                .places
                .values()
                .map(|&place| &self.blocks[place])
                .filter(|block| block.changed);
            self.storage.commit(&self.removed, &mut changed)?;
            self.blocks
                .iter_mut()
                .for_each(|block| block.changed = false);
            self.removed.clear();
            (self.changed_weight, self.batch_began) = (0, None);
        }
        Ok(())
    }
}
