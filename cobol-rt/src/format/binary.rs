//! Two's-complement integers of any size up to 16 bytes.

/// One to eight bytes, by loads that never straddle a recent narrower store to a temporary.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read_little(bytes: &[u8]) -> u64 {
    if let Some(word) = bytes.first_chunk() {
        return u64::from_le_bytes(*word);
    }
    let (mut word, mut at) = (0, 0);
    if let Some(four) = bytes.first_chunk() {
        (word, at) = (u32::from_le_bytes(*four) as u64, 4);
    }
    if let Some(two) = bytes[at..].first_chunk() {
        word |= (u16::from_le_bytes(*two) as u64) << (8 * at);
        at += 2;
    }
    if let Some(&one) = bytes.get(at) {
        word |= (one as u64) << (8 * at);
    }
    word
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn decode(bytes: &[u8], signed: bool, little_endian: bool) -> i128 {
    if bytes.len() <= 8 {
        let spare = 64 - 8 * bytes.len();
        let word = read_little(bytes);
        let top = if little_endian {
            word << spare
        } else {
            word.swap_bytes()
        };
        return if signed {
            (top as i64 >> spare) as i128
        } else {
            (top >> spare) as i128
        };
    }
    let spare = 128 - 8 * bytes.len();
    let word = read_little(&bytes[..8]) as u128 | (read_little(&bytes[8..]) as u128) << 64;
    let top = if little_endian {
        word << spare
    } else {
        word.swap_bytes()
    };
    if signed {
        top as i128 >> spare
    } else {
        (top >> spare) as i128
    }
}

/// Stores the low-order bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn encode(bytes: &mut [u8], units: i128, little_endian: bool) {
    let size = bytes.len();
    let word = match (little_endian, size <= 8) {
        (true, _) => units as u128,
        (false, true) => ((units as u64) << (64 - 8 * size)).swap_bytes() as u128,
        (false, false) => ((units as u128) << (128 - 8 * size)).swap_bytes(),
    };
    bytes.copy_from_slice(&word.to_le_bytes()[..size]);
}
