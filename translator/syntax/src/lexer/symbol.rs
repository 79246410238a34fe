//! Interned text, so that words are small, and are classified once for each spelling.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Keyword;
use crate::source_map::readable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

struct Entry {
    /// Where its bytes are in [`Symbols::spellings`].
    start: usize,
    length: u32,
    upper: Symbol,
    keyword: Option<Keyword>,
}

/// Symbols with their hashes, so that the table can grow without reading any text.
type Table = HashTable<(Symbol, u32)>;

#[derive(Default)]
pub(crate) struct Symbols {
    spellings: Vec<u8>,
    entries: Vec<Entry>,
    words: Table,
    exact: Table,
    hasher: RandomState,
}

/// The table looks at both ends of a 64-bit hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn insert(table: &mut Table, symbol: Symbol, hash: u32) {
    table.insert_unique(widened(hash), (symbol, hash), |it| widened(it.1));
}

impl Symbols {
    /// Interns a word, whose letter case does not matter.
    pub(crate) fn intern(&mut self, bytes: &[u8]) -> Symbol {
        self.find(&self.words, bytes).unwrap_or_else(|hash| {
            let upper = (bytes.iter().any(u8::is_ascii_lowercase))
                .then(|| self.intern(&bytes.to_ascii_uppercase()));
            let keyword = upper.map_or_else(|| Keyword::spelled(bytes), |it| self.keyword(it));
            let symbol = self.add(bytes, upper, keyword);
            insert(&mut self.words, symbol, hash);
            symbol
        })
    }

    /// Interns a literal or a comment, which is its own upper case.
    pub(crate) fn intern_exact(&mut self, bytes: &[u8]) -> Symbol {
        self.find(&self.exact, bytes).unwrap_or_else(|hash| {
            let symbol = self.add(bytes, None, None);
            insert(&mut self.exact, symbol, hash);
            symbol
        })
    }

    /// The symbol, or else the hash that it will have.
    #[inline]
    fn find(&self, table: &Table, bytes: &[u8]) -> Result<Symbol, u32> {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(bytes);
        let hash = hasher.finish() as u32;
        let found = table.find(widened(hash), |it| {
            it.1 == hash && self.bytes(it.0) == bytes
        });
        found.map(|it| it.0).ok_or(hash)
    }

    fn add(&mut self, bytes: &[u8], upper: Option<Symbol>, keyword: Option<Keyword>) -> Symbol {
        let symbol = Symbol(self.entries.len() as u32);
        self.entries.push(Entry {
            start: self.spellings.len(),
            length: bytes.len() as u32,
            upper: upper.unwrap_or(symbol),
            keyword,
        });
        self.spellings.extend_from_slice(bytes);
        symbol
    }

    pub(crate) fn bytes(&self, symbol: Symbol) -> &[u8] {
        let entry = &self.entries[symbol.0 as usize];
        &self.spellings[entry.start..][..entry.length as usize]
    }

    pub(crate) fn text(&self, symbol: Symbol) -> String {
        readable(self.bytes(symbol))
    }

    pub(crate) fn upper(&self, symbol: Symbol) -> Symbol {
        self.entries[symbol.0 as usize].upper
    }

    pub(crate) fn keyword(&self, symbol: Symbol) -> Option<Keyword> {
        self.entries[symbol.0 as usize].keyword
    }
}
