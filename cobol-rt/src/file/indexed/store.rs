//! An ordered map of byte strings, changed in atomic batches.
//!
//! redb costs microseconds for each value it stores, so entries are kept many to a block, and
//! blocks are changed in a [`Cache`]. A batch ends only between statements, so the file's keys always
//! agree. It ends in one durable transaction, which either stores every changed block or adds the
//! changed entries to the [`journal`]. Scattered changes take the second way, so that a batch costs
//! in proportion to what it changed, however large the file is.

use std::path::Path;
use std::time::{Duration, Instant};

use super::block::END;
use super::cache::Cache;
use super::storage::{Storage, damaged};
use super::{journal, strings};
use crate::file::Direction;
use crate::file::status::Attempt;

const BATCH_TIME: Duration = Duration::from_secs(1);
/// So few bytes of blocks take little longer to store than the disk takes to synchronise.
const FEW_BLOCKS: usize = 64 << 10;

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

/// What has changed since the last transaction, besides the entries marked in the cache.
#[derive(Default)]
struct Batch {
    began: Option<Instant>,
    /// About what it would add to the journal.
    size: usize,
    /// The keys removed, as a series.
    removed: Vec<u8>,
}

pub(crate) struct Store {
    storage: Storage,
    cache: Cache,
    batch: Batch,
    /// The last keys of the blocks that have been emptied since blocks were last stored, as a series.
    emptied: Vec<u8>,
    /// The sizes of the batches in the journal.
    logged: usize,
}

impl Store {
    fn new(storage: Storage, budget: usize) -> Self {
        Self {
            storage,
            cache: Cache::new(budget),
            batch: Batch::default(),
            emptied: Vec::new(),
            logged: 0,
        }
    }

    pub fn create(path: &Path, layout: String, budget: usize) -> Attempt<Self> {
        Storage::create(path, layout).map(|storage| Self::new(storage, budget))
    }

    /// Opens a file. If its last writer left a journal, those changes are made again in the cache.
    pub fn open(path: &Path, writing: bool, budget: usize) -> Attempt<Self> {
        let mut store = Self::new(Storage::open(path, writing)?, budget);
        for page in store.storage.journal()? {
            let page = page?;
            store.logged += page.len();
            for (key, value) in journal::changes(&page).ok_or_else(damaged)? {
                store.cache.make_room();
                store.change(key, value)?;
            }
        }
        store.cache.mark_logged();
        Ok(store)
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

    fn load(&mut self, key: &[u8]) -> Attempt<usize> {
        self.cache.load(key, &self.storage)
    }

    /// The place of the block that follows the one at `place`.
    fn load_next(&mut self, place: usize) -> Attempt<usize> {
        self.load(&[self.cache[place].last(), &[0]].concat())
    }

    /// Copies a key's value, if it has one.
    pub fn get(&mut self, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        self.cache.make_room();
        let place = self.load(key)?;
        let block = &self.cache[place];
        let found = block.find(key).ok().and_then(|place| block.entry(place));
        Ok(found.map(|(_, found)| found.clone_into(value)).is_some())
    }

    /// Finds the nearest entry strictly beyond `key`.
    pub fn beyond(&mut self, key: &[u8], direction: Direction, entry: &mut Entry) -> Attempt<bool> {
        self.cache.make_room();
        let mut place = self.load(key)?;
        loop {
            let block = &self.cache[place];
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
                Direction::Forward if block.last() != END => self.load_next(place)?,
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
            .cache
            .is_crowded(self.batch.removed.len() + self.emptied.len())
        {
            self.store_blocks()?;
        } else if self
            .batch
            .began
            .is_some_and(|began| began.elapsed() > BATCH_TIME)
        {
            self.commit()?;
        }
        self.cache.make_room();
        for (entry, _) in changes {
            self.load(&entry.key)?;
        }
        self.batch.began.get_or_insert_with(Instant::now);
        for (Entry { key, value }, kept) in changes {
            self.change(key, kept.then_some(value))?;
            self.batch.size += 2 * strings::LENGTH + key.len() + value.len();
            if !kept {
                strings::push(&mut self.batch.removed, key);
            }
        }
        Ok(())
    }

    /// Sets a key's value, or removes it. It cannot fail if the key's block is loaded.
    fn change(&mut self, key: &[u8], value: Option<&[u8]>) -> Attempt<()> {
        let place = self.load(key)?;
        if let Some(value) = value {
            if let Some(lower) = self.cache.change(place, |block| block.set(key, value)) {
                self.cache.add(lower);
            }
        } else {
            self.cache.change(place, |block| block.remove(key));
            self.drop_if_empty(place);
        }
        Ok(())
    }

    /// Gives an empty block's range to the next one. If that cannot be read, an empty block does no harm.
    fn drop_if_empty(&mut self, place: usize) {
        if self.cache[place].len() == 0
            && self.cache[place].last() != END
            && let Ok(next) = self.load_next(place)
        {
            let after = self.cache[place].after().to_vec();
            strings::push(&mut self.emptied, self.cache[place].last());
            self.cache.evict(place);
            self.cache.change(next, |next| next.extend_back(&after));
        }
    }

    /// Makes the changes durable. After a failure they are still held, and the next call tries again.
    pub fn commit(&mut self) -> Attempt<()> {
        if self.batch.began.is_none() {
            return Ok(());
        }
        // Blocks are stored if they hold little besides this batch, or the journal has outgrown them.
        let (blocks, logged) = (self.cache.unstored_size(), self.logged + self.batch.size);
        if blocks <= FEW_BLOCKS.max(self.batch.size / 7 * 8).max(logged / 2) {
            return self.store_blocks();
        }
        let mut pages = journal::pages(&self.batch.removed, self.cache.unlogged());
        self.storage.extend_journal(&mut pages)?;
        drop(pages);
        self.cache.mark_logged();
        (self.logged, self.batch) = (logged, Batch::default());
        Ok(())
    }

    /// Commits, and leaves no journal in a file that is open for writing.
    pub fn close(&mut self) -> Attempt<()> {
        if self.batch.began.is_some() || (self.logged > 0 && self.storage.is_writing()) {
            self.store_blocks()?;
        }
        Ok(())
    }

    fn store_blocks(&mut self) -> Attempt<()> {
        self.storage
            .store(&self.emptied, &mut self.cache.unstored())?;
        self.cache.mark_stored();
        (self.logged, self.batch, self.emptied) = (0, Batch::default(), Vec::new());
        Ok(())
    }
}
