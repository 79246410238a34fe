//! A key's head: its first bytes as an integer, in whose lower bits an index can keep more.

/// A key's first twelve bytes, as the upper part of an integer. Most comparisons need no more.
#[inline]
pub(super) fn head(key: &[u8]) -> u128 {
    let word = |bytes: &[u8]| (bytes.iter()).fold(0, |word, &byte| word << 8 | u64::from(byte));
    let Some((&first, rest)) = key.split_first_chunk() else {
        return u128::from(word(key)) << (64 - 8 * key.len()) << 64;
    };
    let rest = &rest[..rest.len().min(4)];
    u128::from(u64::from_be_bytes(first)) << 64 | u128::from(word(rest)) << (64 - 8 * rest.len())
}

/// Whether two entries of an index have the same head.
#[inline]
pub(super) fn ties(one: u128, other: u128) -> bool {
    one >> 32 == other >> 32
}

/// How many entries of a short, ordered index have a lower head.
#[inline]
pub(super) fn count_below(index: &[u128], head: u128) -> usize {
    // Counting reads the cache lines all at once, where halving would wait for each in turn.
    let lines = index.chunks_exact(4);
    let line = 4 * lines.filter(|line| line[3] < head).count();
    let near = index[line..].iter().take(3);
    line + near.filter(|&&entry| entry < head).count()
}
