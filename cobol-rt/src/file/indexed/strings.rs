//! A series of byte strings, each after its length in four little-endian bytes.

/// The bytes that a string takes besides its own.
pub(super) const LENGTH: usize = size_of::<u32>();

pub(super) fn push(series: &mut Vec<u8>, string: &[u8]) {
    series.extend_from_slice(&(string.len() as u32).to_le_bytes());
    series.extend_from_slice(string);
}

/// Takes the first string off a series, unless it is cut short.
#[inline]
pub(super) fn take<'a>(series: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (&length, rest) = series.split_first_chunk()?;
    let string;
    (string, *series) = rest.split_at_checked(u32::from_le_bytes(length) as usize)?;
    Some(string)
}

/// Takes a key and its value off a series.
#[inline]
pub(super) fn take_pair<'a>(series: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    Some((take(series)?, take(series)?))
}

pub(super) fn all(mut series: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || take(&mut series))
}
