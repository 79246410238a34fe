//! Interned text, so that words are small, and are classified once for each spelling.

use std::rc::Rc;

use foldhash::HashMap;

use super::Keyword;
use crate::source_map::readable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

struct Entry {
    bytes: Rc<[u8]>,
    upper: Symbol,
    keyword: Option<Keyword>,
}

#[derive(Default)]
pub(crate) struct Symbols {
    entries: Vec<Entry>,
    words: HashMap<Rc<[u8]>, Symbol>,
    exact: HashMap<Rc<[u8]>, Symbol>,
}

impl Symbols {
    /// Interns a word, whose letter case does not matter.
    pub(crate) fn intern(&mut self, bytes: &[u8]) -> Symbol {
        if let Some(&symbol) = self.words.get(bytes) {
            return symbol;
        }
        let upper = bytes
            .iter()
            .any(u8::is_ascii_lowercase)
            .then(|| self.intern(&bytes.to_ascii_uppercase()));
        let keyword = upper.map_or_else(|| Keyword::spelled(bytes), |upper| self.keyword(upper));
        let (bytes, symbol) = self.add(bytes, upper, keyword);
        self.words.insert(bytes, symbol);
        symbol
    }

    /// Interns a literal or a comment, which is its own upper case.
    pub(crate) fn intern_exact(&mut self, bytes: &[u8]) -> Symbol {
        if let Some(&symbol) = self.exact.get(bytes) {
            return symbol;
        }
        let (bytes, symbol) = self.add(bytes, None, None);
        self.exact.insert(bytes, symbol);
        symbol
    }

    fn add(
        &mut self,
        bytes: &[u8],
        upper: Option<Symbol>,
        keyword: Option<Keyword>,
    ) -> (Rc<[u8]>, Symbol) {
        let symbol = Symbol(self.entries.len() as u32);
        let bytes: Rc<[u8]> = Rc::from(bytes);
        self.entries.push(Entry {
            bytes: bytes.clone(),
            upper: upper.unwrap_or(symbol),
            keyword,
        });
        (bytes, symbol)
    }

    pub(crate) fn bytes(&self, symbol: Symbol) -> &[u8] {
        &self.entries[symbol.0 as usize].bytes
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
