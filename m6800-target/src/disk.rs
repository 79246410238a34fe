//! Data files as they lie on the MDOS disk, to and from their contents.
//!
//! Version 1 of the format: `C2R`, the version, 0 for sequential or 1 for indexed; an indexed file's
//! node size, key offset, key size and whether it has duplicates; the end as a sector and a byte; the
//! first free node; a seed; zeros; and from byte 24 the head's links. From byte 40 a sequential file
//! has the bytes of its native form, and an indexed one the nodes that `runtime/indexed.asm` describes.

use std::collections::BTreeMap;

/// Bytes in an MDOS sector.
pub(crate) const SECTOR: usize = 128;
/// Sectors for files on a double-sided diskette.
pub(crate) const CAPACITY: usize = 3976;
const MAGIC: [u8; 4] = *b"C2R\x01";
const LAYOUT: usize = 11;
const HEAD: usize = 24;
const HEADER: usize = 40;
const LINKS: usize = 8;
/// A link counts in this many bytes.
const UNIT: usize = 8;

/// The files on a diskette, by their MDOS names, such as `STOCK.DF`.
pub type Disk = BTreeMap<String, Vec<u8>>;

/// A file that a program names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiskFile {
    /// The name in its ASSIGN clause.
    pub path: Vec<u8>,
    /// Its name under MDOS.
    pub name: String,
    /// `None` for a sequential file.
    pub index: Option<Index>,
    /// Some OPEN of it is not for OUTPUT, so what it holds beforehand matters.
    pub is_read: bool,
}

/// The records and the key of an indexed file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index {
    /// The longest record.
    pub record_size: u16,
    /// Records differ in length.
    pub varying: bool,
    /// The key's offset in the record.
    pub key_at: u16,
    /// The key's length.
    pub key_size: u8,
    /// Records may share a key.
    pub duplicates: bool,
}

impl Index {
    fn node_size(self) -> usize {
        (2 * LINKS + 2 + usize::from(self.record_size)).next_multiple_of(UNIT)
    }
}

/// An MDOS name for `path` that is not yet taken: up to eight and two capitals or digits.
pub(crate) fn mdos_name(path: &[u8], taken: &[DiskFile]) -> String {
    let path = String::from_utf8_lossy(path).to_ascii_uppercase();
    let file = path.rsplit('/').next().unwrap_or_default();
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    let part = |text: &str, letter: &str, most| {
        let kept: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
        let start = if kept.starts_with(|c: char| c.is_ascii_alphabetic()) {
            ""
        } else {
            letter
        };
        start
            .chars()
            .chain(kept.chars())
            .take(most)
            .collect::<String>()
    };
    let suffix = if extension.is_empty() {
        "DF".to_owned()
    } else {
        part(extension, "D", 2)
    };
    let mut number = String::new();
    for attempt in 2.. {
        let name = format!("{}{number}.{suffix}", part(stem, "F", 8 - number.len()));
        if taken.iter().all(|file| file.name != name) {
            return name;
        }
        number = attempt.to_string();
    }
    unreachable!("there are more names than files")
}

impl DiskFile {
    /// The bytes that a file of this kind starts with.
    pub(crate) fn layout(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        if let Some(index) = self.index {
            bytes.push(1);
            bytes.extend((index.node_size() as u16).to_be_bytes());
            bytes.extend(index.key_at.to_be_bytes());
            bytes.extend([index.key_size, index.duplicates.into()]);
        }
        bytes.resize(LAYOUT, 0);
        bytes
    }

    /// The MDOS file that holds `records`: those of an indexed file in key order, or else the bytes
    /// of a sequential file in any pieces.
    ///
    /// # Errors
    /// If a diskette cannot hold it.
    pub fn encode(&self, records: &[Vec<u8>]) -> Result<Vec<u8>, String> {
        let mut bytes = self.layout();
        bytes.resize(HEADER, 0);
        let mut last = [HEAD; LINKS];
        for (number, record) in (1usize..).zip(records) {
            let Some(index) = self.index else {
                bytes.extend(record);
                continue;
            };
            let node = bytes.len();
            for (link, last) in last
                .iter_mut()
                .enumerate()
                .take(number.trailing_zeros() as usize / 2 + 1)
            {
                put_word(&mut bytes, *last + 2 * link, node / UNIT);
                *last = node;
            }
            bytes.extend([0; 2 * LINKS]);
            bytes.extend((record.len() as u16).to_be_bytes());
            bytes.extend(record);
            bytes.resize(node + index.node_size(), b' ');
        }
        let end = bytes.len();
        if end > CAPACITY * SECTOR {
            return Err(format!(
                "it takes {end} bytes, and a diskette holds {}",
                CAPACITY * SECTOR
            ));
        }
        put_word(&mut bytes, LAYOUT, end / SECTOR);
        bytes[LAYOUT + 2] = (end % SECTOR) as u8;
        put_word(&mut bytes, LAYOUT + 5, 0x0100);
        bytes.resize(end.next_multiple_of(SECTOR), 0);
        Ok(bytes)
    }

    /// What an MDOS file holds, as [`Self::encode`] takes it. `None` if it is damaged, or of
    /// another layout or version.
    pub fn decode(&self, bytes: &[u8]) -> Option<Vec<Vec<u8>>> {
        let end = word(bytes, LAYOUT)? * SECTOR + usize::from(*bytes.get(LAYOUT + 2)?);
        let bytes = bytes
            .get(..end)
            .filter(|bytes| bytes.starts_with(&self.layout()))?;
        let Some(index) = self.index else {
            return Some(vec![bytes.get(HEADER..)?.to_vec()]);
        };
        let (mut records, mut node) = (Vec::new(), word(bytes, HEAD)? * UNIT);
        while node != 0 {
            if records.len() * index.node_size() > end {
                return None;
            }
            let length = word(bytes, node + 2 * LINKS)?;
            records.push(bytes[node + 2 * LINKS + 2..].get(..length)?.to_vec());
            node = word(bytes, node)? * UNIT;
        }
        Some(records)
    }
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

fn put_word(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 2].copy_from_slice(&(value as u16).to_be_bytes());
}
