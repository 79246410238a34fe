//! The places of the cached blocks, in the order of their keys.
//!
//! It is a tree of two levels, whose leaves lie together and take sixteen bytes for a block, so that
//! a search seldom waits for memory. Keys that tie in their [`head`] are compared in the blocks.

use super::block::Block;
use super::head::{count_below, head, ties};

const LEAF: usize = 32;

/// Fills a leaf after its entries. No key has so high a head.
const NONE: u128 = u128::MAX;

/// An entry is the head of a block's last key plus the block's place.
#[derive(Default)]
pub(super) struct Directory {
    leaves: Vec<[u128; LEAF]>,
    /// The numbers of the leaves that have entries, in order.
    order: Vec<u32>,
    /// The last entry of each of those.
    highest: Vec<u128>,
    /// The numbers of the other leaves.
    spare: Vec<u32>,
}

fn place(entry: u128) -> usize {
    entry as u32 as usize
}

/// How many entries are of blocks that end before `key`, given that `lower` have a lower head.
#[inline]
fn count_before(entries: &[u128], lower: usize, key: &[u8], head: u128, blocks: &[Block]) -> usize {
    match &entries[lower..] {
        rest @ &[first, ..] if ties(first, head) => {
            let is_before = |&entry: &u128| ties(entry, head) && blocks[place(entry)].last() < key;
            lower + rest.partition_point(is_before)
        }
        _ => lower,
    }
}

impl Directory {
    /// The first block that does not end before `key`: its leaf's rank, and its position there.
    #[inline]
    fn position(&self, key: &[u8], head: u128, blocks: &[Block]) -> Option<(usize, usize)> {
        let lower = self.highest.partition_point(|&entry| entry < head);
        let rank = count_before(&self.highest, lower, key, head, blocks);
        let leaf = &self.leaves[*self.order.get(rank)? as usize];
        let lower = count_below(leaf, head);
        Some((rank, count_before(leaf, lower, key, head, blocks)))
    }

    /// The place of the first block that does not end before `key`.
    #[inline]
    pub fn find(&self, key: &[u8], head: u128, blocks: &[Block]) -> Option<usize> {
        let (rank, position) = self.position(key, head, blocks)?;
        Some(place(self.leaves[self.order[rank] as usize][position]))
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        let entries = self
            .order
            .iter()
            .flat_map(|&number| self.leaves[number as usize]);
        entries.filter(|&entry| entry != NONE).map(place)
    }

    fn add_leaf(&mut self, rank: usize, entries: &[u128]) {
        let number = self.spare.pop().unwrap_or_else(|| {
            self.leaves.push([NONE; LEAF]);
            self.leaves.len() as u32 - 1
        });
        self.leaves[number as usize][..entries.len()].copy_from_slice(entries);
        self.order.insert(rank, number);
        self.highest.insert(rank, entries[entries.len() - 1]);
    }

    pub fn insert(&mut self, place: usize, blocks: &[Block]) {
        let last = blocks[place].last();
        let entry = head(last) | place as u128;
        let (rank, position) = match (self.position(last, head(last), blocks), self.order.last()) {
            (Some(found), _) => found,
            (None, None) => return self.add_leaf(0, &[entry]),
            (None, Some(&number)) => {
                let rank = self.order.len() - 1;
                self.highest[rank] = entry;
                (rank, count_below(&self.leaves[number as usize], NONE))
            }
        };
        let leaf = &mut self.leaves[self.order[rank] as usize];
        leaf.copy_within(position..LEAF - 1, position + 1);
        leaf[position] = entry;
        if leaf[LEAF - 1] != NONE {
            let full = *leaf;
            leaf[LEAF / 2..].fill(NONE);
            self.highest[rank] = full[LEAF / 2 - 1];
            self.add_leaf(rank + 1, &full[LEAF / 2..]);
        }
    }

    pub fn remove(&mut self, place: usize, blocks: &[Block]) {
        let last = blocks[place].last();
        let Some((rank, position)) = self.position(last, head(last), blocks) else {
            return;
        };
        // A leaf is split as soon as it is full, so it always ends with `NONE`.
        let leaf = &mut self.leaves[self.order[rank] as usize];
        leaf.copy_within(position + 1.., position);
        if let Some(highest) = count_below(leaf, NONE).checked_sub(1) {
            self.highest[rank] = leaf[highest];
        } else {
            self.highest.remove(rank);
            self.spare.push(self.order.remove(rank));
        }
    }
}
