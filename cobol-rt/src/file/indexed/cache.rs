//! The blocks in memory, kept within a budget.
//!
//! To make room, a stored block is dropped and a changed one is thinned to its changes. So memory
//! holds many more scattered changes than it does blocks, and a block is written once for several.
//!
//! Most blocks that are read into a full cache are the first to go again. That keeps the others
//! through a scan of a larger file, and works in memory that the processor still has at hand.

use std::collections::VecDeque;
use std::ops::Index;

use super::block::{Block, State};
use super::directory::Directory;
use super::head::head;
use super::storage::Storage;
use crate::file::status::Attempt;

/// What a block takes of memory beside its buffers: itself, its listing and the allocator's notes.
const OVERHEAD: usize = size_of::<Block>() + 96;

/// So many of the blocks last read are spared, since a statement and the next use them again.
const NEWEST: usize = 16;
/// One in so many of the blocks read stays, so that the cache follows a change in what is used.
const ADMISSION: usize = 11;

/// Sums of bytes over blocks.
#[derive(Default)]
struct Totals {
    /// The memory that they take.
    weight: usize,
    /// The part of it that cannot be freed until they are stored.
    held: usize,
    /// What storing them would write.
    unstored: usize,
}

impl Totals {
    fn of(block: &Block) -> Self {
        let changed = usize::from(block.state() != State::Stored);
        Self {
            weight: block.weight() + OVERHEAD,
            held: block.held() + changed * OVERHEAD,
            unstored: changed * block.size(),
        }
    }

    fn replace(&mut self, old: &Self, new: &Self) {
        self.weight = self.weight + new.weight - old.weight;
        self.held = self.held + new.held - old.held;
        self.unstored = self.unstored + new.unstored - old.unstored;
    }
}

pub(super) struct Cache {
    /// A block keeps its place for as long as it is here.
    blocks: Vec<Block>,
    vacant: Vec<usize>,
    directory: Directory,
    /// The places of the last two blocks used.
    recent: [usize; 2],
    /// The places of blocks lately read that are not to stay, the oldest first.
    passing: VecDeque<usize>,
    reads: usize,
    /// The place where the search for room goes on.
    hand: usize,
    /// The places of the blocks with entries that the journal lacks.
    unlogged: Vec<usize>,
    /// The weight that the blocks may have.
    budget: usize,
    totals: Totals,
}

impl Index<usize> for Cache {
    type Output = Block;

    fn index(&self, place: usize) -> &Block {
        &self.blocks[place]
    }
}

impl Cache {
    pub fn new(budget: usize) -> Self {
        Self {
            blocks: Vec::new(),
            vacant: Vec::new(),
            directory: Directory::default(),
            recent: [0; 2],
            passing: VecDeque::new(),
            reads: 0,
            hand: 0,
            unlogged: Vec::new(),
            // The rest goes to the gaps that the allocator leaves between blocks.
            budget: budget / 8 * 7,
            totals: Totals::default(),
        }
    }

    pub fn add(&mut self, block: Block) -> usize {
        self.totals.replace(&Totals::default(), &Totals::of(&block));
        let place = self.vacant.pop().unwrap_or_else(|| {
            self.blocks.push(Block::vacant());
            self.blocks.len() - 1
        });
        self.unlogged.extend(block.has_unlogged().then_some(place));
        self.blocks[place] = block;
        self.directory.insert(place, &self.blocks);
        place
    }

    pub fn evict(&mut self, place: usize) {
        self.directory.remove(place, &self.blocks);
        let block = std::mem::replace(&mut self.blocks[place], Block::vacant());
        self.totals.replace(&Totals::of(&block), &Totals::default());
        self.vacant.push(place);
    }

    /// Changes a block in any way that keeps its last key.
    #[inline]
    pub fn change<T>(&mut self, place: usize, change: impl FnOnce(&mut Block) -> T) -> T {
        let block = &mut self.blocks[place];
        let (old, was_listed) = (Totals::of(block), block.has_unlogged());
        let result = change(block);
        self.totals.replace(&old, &Totals::of(block));
        if block.has_unlogged() && !was_listed {
            self.unlogged.push(place);
        }
        result
    }

    /// The place of the whole block that covers `key`, which is read if need be.
    pub fn load(&mut self, key: &[u8], storage: &Storage) -> Attempt<usize> {
        let head = head(key);
        let covers = |&place: &usize| {
            self.blocks
                .get(place)
                .is_some_and(|block| block.covers(key, head))
        };
        let listed = || self.directory.find(key, head, &self.blocks).filter(covers);
        let place = match self.recent.into_iter().find(covers).or_else(listed) {
            Some(place) => place,
            None => {
                let place = self.add(storage.read(key)?);
                self.note_read(place);
                place
            }
        };
        if self.blocks[place].state() == State::Thin {
            let whole = storage.fill_in(&self.blocks[place])?;
            self.change(place, |block| *block = whole);
            self.note_read(place);
        }
        if self.recent[0] != place {
            self.recent = [place, self.recent[0]];
        }
        self.blocks[place].used = true;
        Ok(place)
    }

    fn note_read(&mut self, place: usize) {
        self.reads += 1;
        if !self.reads.is_multiple_of(ADMISSION) {
            if self.passing.len() == 4 * NEWEST {
                self.passing.pop_front();
            }
            self.passing.push_back(place);
        }
    }

    fn weight(&self) -> usize {
        self.totals.weight + self.vacant.len() * size_of::<Block>()
    }

    /// Comes back within the budget.
    #[inline]
    pub fn make_room(&mut self) {
        if self.weight() > self.budget {
            self.shed_excess();
        }
    }

    fn shed_excess(&mut self) {
        // A journal that was written under a larger budget can hold more than this one allows.
        let least = self.weight() - self.totals.weight + self.totals.held / 7 * 8;
        let limit = self.budget.max(least);
        for _ in 0..self.passing.len() + 2 * self.blocks.len() {
            if self.weight() <= limit {
                return;
            }
            if self.passing.len() > NEWEST
                && let Some(place) = self.passing.pop_front()
            {
                self.shed(place);
            } else {
                self.hand = (self.hand + 1) % self.blocks.len();
                if !std::mem::take(&mut self.blocks[self.hand].used) {
                    self.shed(self.hand);
                }
            }
        }
    }

    /// Frees what can be freed of a block.
    fn shed(&mut self, place: usize) {
        match self.blocks[place].state() {
            State::Stored if !self.blocks[place].is_vacant() => self.evict(place),
            State::Changed => self.change(place, Block::thin),
            _ => {}
        }
    }

    /// Whether changes, with `others` bytes of them held elsewhere, leave too little room to read in.
    pub fn is_crowded(&self, others: usize) -> bool {
        self.totals.held + others > self.budget / 4 * 3
            && self.weight() + others > self.budget / 16 * 15
    }

    /// The bytes that storing the changed blocks would write.
    pub fn unstored_size(&self) -> usize {
        self.totals.unstored
    }

    /// The blocks that differ from the file's, in order.
    pub fn unstored(&self) -> impl Iterator<Item = &Block> {
        let blocks = self.directory.places().map(|place| &self.blocks[place]);
        blocks.filter(|block| block.state() != State::Stored)
    }

    pub fn mark_stored(&mut self) {
        for place in 0..self.blocks.len() {
            match self.blocks[place].state() {
                State::Stored => {}
                State::Thin => self.evict(place),
                State::Changed | State::Detached => self.change(place, Block::mark_stored),
            }
        }
        self.unlogged.clear();
    }

    /// Each entry that the journal lacks, as a series of its key and value.
    pub fn unlogged(&mut self) -> impl Iterator<Item = &[u8]> {
        // A place is listed again when it passes to another block.
        self.unlogged.sort_unstable();
        self.unlogged.dedup();
        (self.unlogged.iter()).flat_map(|&place| self.blocks[place].unlogged())
    }

    pub fn mark_logged(&mut self) {
        for place in self.unlogged.drain(..) {
            self.blocks[place].mark_logged();
        }
    }
}
