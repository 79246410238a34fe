//! Finding and counting a pattern, quickly where it is one byte. An empty pattern is never found.

/// Up to this length, searching a word at a time beats a call to `memchr`.
const SHORT: usize = 32;

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_byte(text: &[u8], byte: u8) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, _) = text[..text.len().min(SHORT)].as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
        // The lowest byte that is zero is the lowest whose top bit this sets.
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zeros != 0 {
            return Some(8 * index + zeros.trailing_zeros() as usize / 8);
        }
    }
    let rest = &text[8 * words.len()..];
    let found = match rest.len() {
        ..8 => rest.iter().position(|&other| other == byte),
        _ => memchr::memchr(byte, rest),
    };
    found.map(|at| 8 * words.len() + at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    match *pattern {
        [] => None,
        [byte] => find_byte(text, byte),
        _ => find_long(text, pattern),
    }
}

fn find_long(text: &[u8], pattern: &[u8]) -> Option<usize> {
    if text.len() > 4 * SHORT {
        return memchr::memmem::find(text, pattern);
    }
    let is_match = |window: &[u8]| window[..2] == pattern[..2] && window == pattern;
    text.windows(pattern.len()).position(is_match)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn end_before(text: &[u8], delimiter: &[u8]) -> usize {
    find(text, delimiter).unwrap_or(text.len())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn start_after(text: &[u8], delimiter: &[u8]) -> usize {
    find(text, delimiter).map_or(text.len(), |at| at + delimiter.len())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count(mut text: &[u8], pattern: &[u8]) -> usize {
    match *pattern {
        [byte] if text.len() > SHORT => memchr::memchr_iter(byte, text).count(),
        [byte] => text
            .iter()
            .map(|&other| u8::from(other == byte))
            .sum::<u8>()
            .into(),
        _ => {
            let mut count = 0;
            while let Some(at) = find(text, pattern) {
                (count, text) = (count + 1, &text[at + pattern.len()..]);
            }
            count
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn leading(text: &[u8], pattern: &[u8]) -> usize {
    match *pattern {
        [] => 0,
        [byte] => text.iter().take_while(|&&other| other == byte).count(),
        _ => text
            .chunks(pattern.len())
            .take_while(|&chunk| chunk == pattern)
            .count(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn trailing(text: &[u8], pattern: &[u8]) -> usize {
    match *pattern {
        [] => 0,
        [byte] => {
            let (_, words) = text.as_rchunks::<8>();
            let whole = 8 * words
                .iter()
                .rev()
                .take_while(|&&word| word == [byte; 8])
                .count();
            let rest = text[..text.len() - whole].iter().rev();
            whole + rest.take_while(|&&other| other == byte).count()
        }
        _ => text
            .rchunks(pattern.len())
            .take_while(|&chunk| chunk == pattern)
            .count(),
    }
}
