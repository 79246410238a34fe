//! Indexed files: records and their keys as entries of one ordered [`Store`].
//!
//! An entry's key is the number of the record key (0 is the prime one), that key's value in a form
//! that sorts as bytes, and, where duplicates are allowed, a sequence number that keeps them in
//! order of arrival. A prime entry holds the record, then the sequence number of each alternate key
//! that has one. An alternate entry holds the key of the prime entry.

mod block;
mod cache;
mod directory;
mod head;
mod journal;
mod storage;
mod store;
mod strings;

use std::cell::RefCell;
use std::fs;
use std::path::Path;
use std::rc::Rc;

pub(crate) use store::Store;
use store::{Changes, Entry};

use super::description::{Description, Sharing};
use super::status::{Attempt, Problem, Status};
use super::{Direction, Key, OpenMode, Start, name};
use crate::System;

const DEFAULT_BUDGET: usize = 256 << 20;
const SEQUENCE: usize = size_of::<u64>();

pub(crate) struct Indexed {
    store: Rc<RefCell<Store>>,
    keys: Vec<Key>,
    /// The bytes of sequence numbers after each stored record.
    trailer: usize,
    /// The entry last read or found by START. Its first byte is the key of reference.
    cursor: Vec<u8>,
    /// The next READ, in either direction, begins at `cursor` itself.
    started: bool,
    /// The prime entry of the record last read.
    current: Vec<u8>,
    // Buffers, kept so that a statement need not allocate.
    probe: Vec<u8>,
    prime: Vec<u8>,
    found: Entry,
    value: Vec<u8>,
    old_value: Vec<u8>,
    changes: Changes,
}

/// The record size and keys as one line of text, which a file keeps and OPEN compares.
fn layout(description: &Description) -> String {
    let keys = description.keys.iter().map(|key| format!("; key {key}"));
    format!(
        "record {}{}",
        description.max_size,
        keys.collect::<String>()
    )
}

/// Starts an entry's key with the record's value for key number `index`.
fn entry_key(keys: &[Key], index: usize, record: &[u8], out: &mut Vec<u8>) {
    out.clear();
    out.push(index as u8);
    keys[index].append_ordered(record, None, out);
}

/// The first string after `prefix` and everything that begins with it, for keys up to `width` long.
fn past(prefix: &mut Vec<u8>, width: usize) {
    prefix.resize(1 + width + SEQUENCE + 1, u8::MAX);
}

impl Indexed {
    pub fn open(
        system: &System,
        path: &Path,
        mode: OpenMode,
        create: bool,
        description: &Description,
    ) -> Attempt<Self> {
        // A program that names no keys can still read the records, in the order of the prime key.
        let unkeyed = description.keys.is_empty();
        if (unkeyed && mode != OpenMode::Input) || description.keys.len() > usize::from(u8::MAX) {
            return Err(Problem::because(
                Status::Mismatch,
                "an indexed file has 1 to 255 keys",
            ));
        }
        let writing = mode != OpenMode::Input || description.sharing == Sharing::NoOther;
        let budget = name::size_setting(system, "COB_INDEX_MEMORY").unwrap_or(DEFAULT_BUDGET);
        let files = system.open_files();
        let real_path = fs::canonicalize(path);
        let store = match real_path
            .as_ref()
            .ok()
            .and_then(|path| files.stores.find(path))
        {
            Some(_) if create => return Err(Status::InUse.into()),
            Some(store) => {
                if writing {
                    store.borrow_mut().allow_writing()?;
                }
                store
            }
            None if create => {
                let path = real_path.or_else(|_| std::path::absolute(path))?;
                let store = Store::create(&path, layout(description), budget)?;
                files.stores.add(fs::canonicalize(path)?, store.into())
            }
            None => {
                let path = real_path?;
                let store = Store::open(&path, writing, budget)?;
                files.stores.add(path, store.into())
            }
        };
        let (stored, wanted) = (store.borrow().layout().to_owned(), layout(description));
        let compared = if unkeyed {
            stored.split(';').next().unwrap_or_default()
        } else {
            &stored
        };
        if compared != wanted {
            return Err(Problem::because(
                Status::Mismatch,
                format!("it has `{stored}`, and the program declares `{wanted}`"),
            ));
        }
        Ok(Self {
            store,
            keys: description.keys.clone(),
            trailer: SEQUENCE
                * stored
                    .split(';')
                    .skip(2)
                    .filter(|key| key.ends_with("duplicates"))
                    .count(),
            cursor: vec![0],
            started: false,
            current: Vec::new(),
            probe: Vec::new(),
            prime: Vec::new(),
            found: Entry::default(),
            value: Vec::new(),
            old_value: Vec::new(),
            changes: Changes::default(),
        })
    }

    pub fn commit(&mut self) -> Attempt<()> {
        self.store.borrow_mut().commit()
    }

    pub fn close(&mut self) -> Attempt<()> {
        self.store.borrow_mut().close()
    }

    /// Finds the first entry whose key begins with `probe`, which holds a whole key's value.
    fn find_equal(&mut self) -> Attempt<bool> {
        let mut store = self.store.borrow_mut();
        if self.keys[usize::from(self.probe[0])].duplicates {
            return Ok(
                store.beyond(&self.probe, Direction::Forward, &mut self.found)?
                    && self.found.key.starts_with(&self.probe),
            );
        }
        self.found.key.clone_from(&self.probe);
        store.get(&self.probe, &mut self.found.value)
    }

    /// Reads the next record by the key of reference, and gives its length.
    pub fn read_next(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<(Status, usize)> {
        let index = self.cursor[0];
        let mut store = self.store.borrow_mut();
        let found = if std::mem::take(&mut self.started)
            && store.get(&self.cursor, &mut self.found.value)?
        {
            self.found.key.clone_from(&self.cursor);
            true
        } else {
            store.beyond(&self.cursor, direction, &mut self.found)?
                && self.found.key.first() == Some(&index)
        };
        drop(store);
        if !found {
            self.cursor.truncate(1);
            if direction == Direction::Forward {
                past(
                    &mut self.cursor,
                    self.keys
                        .get(usize::from(index))
                        .map_or(0, Key::ordered_size),
                );
            }
            return Err(Status::EndOfFile.into());
        }
        self.deliver(direction, area)
    }

    /// Reads the first record whose key number `index` is the same as in `area`.
    pub fn read_key(&mut self, index: usize, area: &mut [u8]) -> Attempt<(Status, usize)> {
        self.keys.get(index).ok_or(Status::NotFound)?;
        entry_key(&self.keys, index, area, &mut self.probe);
        if !self.find_equal()? {
            return Err(Status::NotFound.into());
        }
        self.started = false;
        self.deliver(Direction::Forward, area)
    }

    /// Makes the record of the entry in `found` the current one.
    fn deliver(&mut self, direction: Direction, area: &mut [u8]) -> Attempt<(Status, usize)> {
        let damaged =
            || Problem::because(Status::PermanentError, "its keys disagree with its records");
        let mut store = self.store.borrow_mut();
        std::mem::swap(&mut self.cursor, &mut self.found.key);
        let index = usize::from(self.cursor[0]);
        if index == 0 {
            self.current.clone_from(&self.cursor);
        } else {
            std::mem::swap(&mut self.current, &mut self.found.value);
            if !store.get(&self.current, &mut self.found.value)? {
                return Err(damaged());
            }
        }
        let length = self
            .found
            .value
            .len()
            .checked_sub(self.trailer)
            .ok_or_else(damaged)?
            .min(area.len());
        area[..length].copy_from_slice(&self.found.value[..length]);
        let more = self.keys.get(index).is_some_and(|key| key.duplicates)
            && store.beyond(&self.cursor, direction, &mut self.found)?
            && self
                .found
                .key
                .starts_with(&self.cursor[..self.cursor.len().saturating_sub(SEQUENCE)]);
        Ok((
            if more {
                Status::DuplicateAllowed
            } else {
                Status::Success
            },
            length,
        ))
    }

    /// Positions the file by `value`: the bytes of key number `index`, or the first of them.
    pub fn start(&mut self, index: usize, start: Start, value: &[u8]) -> Attempt {
        let key = self.keys.get(index).ok_or(Status::NotFound)?;
        self.probe.clear();
        self.probe.push(index as u8);
        if !matches!(start, Start::First | Start::Last) {
            key.append_ordered_value(value, &mut self.probe);
        }
        if matches!(start, Start::Greater | Start::NotGreater | Start::Last) {
            past(&mut self.probe, key.ordered_size());
        }
        let mut store = self.store.borrow_mut();
        let found = match start {
            Start::Equal | Start::NotLess if store.get(&self.probe, &mut self.found.value)? => {
                self.found.key.clone_from(&self.probe);
                true
            }
            Start::Equal | Start::NotLess | Start::Greater | Start::First => {
                store.beyond(&self.probe, Direction::Forward, &mut self.found)?
            }
            Start::Less | Start::NotGreater | Start::Last => {
                store.beyond(&self.probe, Direction::Backward, &mut self.found)?
            }
        };
        let shared = if start == Start::Equal {
            &self.probe[..]
        } else {
            &self.probe[..1]
        };
        if !found || !self.found.key.starts_with(shared) {
            return Err(Status::NotFound.into());
        }
        self.cursor.clone_from(&self.found.key);
        self.started = true;
        Ok(Status::Success)
    }

    /// Adds a record. In sequential access no prime key in the file may be higher.
    pub fn write(&mut self, record: &[u8], in_sequence: bool) -> Attempt {
        if in_sequence {
            entry_key(&self.keys, 0, record, &mut self.probe);
            past(&mut self.probe, self.keys[0].ordered_size());
            if self
                .store
                .borrow_mut()
                .beyond(&self.probe, Direction::Forward, &mut self.found)?
                && self.found.key.first() == Some(&0)
            {
                return Err(Status::OutOfSequence.into());
            }
        }
        let mut status = Status::Success;
        for index in 0..self.keys.len() {
            self.check_duplicate(index, record, &mut status)?;
        }
        entry_key(&self.keys, 0, record, &mut self.prime);
        if self.keys[0].duplicates {
            self.prime.extend(self.store.borrow_mut().next_sequence());
        }
        self.replace(false, Some(record))
            .map_err(Problem::of_keyed_write)?;
        Ok(status)
    }

    /// Replaces a record. With `unread`, any but the one last read is refused with that status.
    pub fn rewrite(&mut self, record: &[u8], unread: Option<Status>) -> Attempt {
        entry_key(&self.keys, 0, record, &mut self.probe);
        if let Some(status) = unread.filter(|_| !self.current.starts_with(&self.probe)) {
            return Err(status.into());
        }
        self.fetch_old()?;
        let mut status = Status::Success;
        for index in 1..self.keys.len() {
            if !self.keys[index].is_same_in(
                &self.old_value[..self.old_value.len() - self.trailer],
                record,
            ) {
                self.check_duplicate(index, record, &mut status)?;
            }
        }
        self.replace(true, Some(record))?;
        Ok(status)
    }

    /// Deletes the record with the prime key of `record`, or else the one last read.
    pub fn delete(&mut self, record: Option<&[u8]>) -> Attempt {
        match record {
            Some(record) => entry_key(&self.keys, 0, record, &mut self.probe),
            None => self.probe.clone_from(&self.current),
        }
        self.fetch_old()?;
        self.replace(true, None)?;
        Ok(Status::Success)
    }

    fn check_duplicate(&mut self, index: usize, record: &[u8], status: &mut Status) -> Attempt<()> {
        entry_key(&self.keys, index, record, &mut self.probe);
        if self.find_equal()? {
            if !self.keys[index].duplicates {
                return Err(Status::DuplicateKey.into());
            }
            *status = Status::DuplicateAllowed;
        }
        Ok(())
    }

    /// Loads `prime` and `old_value` with the record whose prime key is in `probe`. Among
    /// duplicates that is the record last read, if it is one of them, and otherwise the first.
    fn fetch_old(&mut self) -> Attempt<()> {
        if self.current.starts_with(&self.probe)
            && self
                .store
                .borrow_mut()
                .get(&self.current, &mut self.old_value)?
        {
            self.prime.clone_from(&self.current);
        } else if self.find_equal()? {
            self.prime.clone_from(&self.found.key);
            self.old_value.clone_from(&self.found.value);
        } else {
            return Err(Status::NotFound.into());
        }
        if self.old_value.len() < self.trailer {
            Err(Status::PermanentError.into())
        } else {
            Ok(())
        }
    }

    /// Brings every entry of the record at `prime` from `old_value`, if it `existed`, to `new`.
    fn replace(&mut self, existed: bool, new: Option<&[u8]>) -> Attempt<()> {
        let mut store = self.store.borrow_mut();
        let old = existed.then(|| self.old_value.split_at(self.old_value.len() - self.trailer));
        new.unwrap_or_default().clone_into(&mut self.value);
        let mut place = 0;
        for (index, key) in self.keys.iter().enumerate().skip(1) {
            let sequence = place..place + if key.duplicates { SEQUENCE } else { 0 };
            place = sequence.end;
            if let Some((old, sequences)) = old {
                if new.is_some_and(|new| key.is_same_in(old, new)) {
                    self.value.extend_from_slice(&sequences[sequence]);
                    continue;
                }
                entry_key(&self.keys, index, old, &mut self.probe);
                self.probe.extend_from_slice(&sequences[sequence]);
                self.changes.add(&self.probe, None);
            }
            if let Some(new) = new {
                entry_key(&self.keys, index, new, &mut self.probe);
                if key.duplicates {
                    let sequence = store.next_sequence();
                    self.probe.extend(sequence);
                    self.value.extend(sequence);
                }
                self.changes.add(&self.probe, Some(&self.prime));
            }
        }
        self.changes.add(&self.prime, new.map(|_| &self.value[..]));
        store.apply(&mut self.changes)
    }
}
