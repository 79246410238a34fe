//! The journal: changes that are durable, but not yet in the file's blocks.
//!
//! It is a list of pages. After a byte that tells which, a page is a series of [`strings`] that are
//! keys to remove, or keys to set and their values.

use super::strings;

/// A page of this size fills sixteen of redb's.
const PAGE: usize = (64 << 10) - 128;
const REMOVE: u8 = 0;
const SET: u8 = 1;

/// The pages for one batch: a series of removed keys, and a series for each entry.
pub(super) fn pages<'a>(
    mut removed: &'a [u8],
    entries: impl Iterator<Item = &'a [u8]>,
) -> impl Iterator<Item = Vec<u8>> {
    let removed = std::iter::from_fn(move || {
        let rest = removed;
        strings::take(&mut removed).map(|key| &rest[..strings::LENGTH + key.len()])
    });
    // A key that was removed and set again is among the entries, so they come last.
    paged(REMOVE, removed).chain(paged(SET, entries))
}

fn paged<'a>(kind: u8, items: impl Iterator<Item = &'a [u8]>) -> impl Iterator<Item = Vec<u8>> {
    let mut items = items.peekable();
    std::iter::from_fn(move || {
        let first = items.next()?;
        let mut page = Vec::with_capacity(PAGE);
        page.push(kind);
        page.extend_from_slice(first);
        while let Some(item) = items.next_if(|item| page.len() + item.len() <= PAGE) {
            page.extend_from_slice(item);
        }
        Some(page)
    })
}

/// A key, and its value unless it is removed.
pub(super) type Change<'a> = (&'a [u8], Option<&'a [u8]>);

/// The changes on a page, unless it is damaged.
pub(super) fn changes(page: &[u8]) -> Option<Vec<Change<'_>>> {
    let (&kind, mut rest) = page.split_first()?;
    let mut changes = Vec::new();
    while !rest.is_empty() {
        let key = strings::take(&mut rest)?;
        changes.push(match kind {
            REMOVE => (key, None),
            SET => (key, Some(strings::take(&mut rest)?)),
            _ => return None,
        });
    }
    Some(changes)
}
