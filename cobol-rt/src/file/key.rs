//! Record keys, for indexed files and for sorting, and their form that sorts as plain bytes.

use std::fmt;
use std::ops::Range;

use crate::format::Format;
use crate::{Collation, Numeric};

/// Where a key lies in a record, and how its values are ordered.
#[derive(Debug, Clone)]
pub struct Key {
    segments: Vec<Range<usize>>,
    kind: Kind,
    descending: bool,
    pub(crate) duplicates: bool,
}

#[derive(Debug, Clone, Copy)]
enum Kind {
    Text,
    /// Gives an integer that orders as the field's value does.
    Number(Format, fn(Format, &[u8]) -> i128),
}

impl Key {
    fn new(offset: usize, size: usize, kind: Kind) -> Self {
        Self {
            segments: std::iter::once(offset..offset + size).collect(),
            kind,
            descending: false,
            duplicates: false,
        }
    }

    /// The `size` bytes at `offset`, compared as characters.
    pub fn text(offset: usize, size: usize) -> Self {
        Self::new(offset, size, Kind::Text)
    }

    /// The numeric field of type `T` at `offset`, compared by value.
    pub fn number<T: Numeric>(offset: usize) -> Self {
        Self::numeric(offset, T::FORMAT, |_, bytes| {
            T::FORMAT.decode(bytes).units()
        })
    }

    /// The same as [`Self::number`], for a field whose format is known only at run time.
    pub fn of_format(offset: usize, format: Format) -> Self {
        Self::numeric(offset, format, |format, bytes| format.decode(bytes).units())
    }

    fn numeric(offset: usize, format: Format, units: fn(Format, &[u8]) -> i128) -> Self {
        Self::new(
            offset,
            format.size(),
            Kind::Number(
                format,
                if format.is_float() {
                    ordered_float
                } else {
                    units
                },
            ),
        )
    }

    /// Adds a further segment to a text key.
    #[must_use]
    pub fn and(mut self, offset: usize, size: usize) -> Self {
        self.segments.push(offset..offset + size);
        self
    }

    /// Higher values come first.
    #[must_use]
    pub fn descending(self) -> Self {
        Self {
            descending: true,
            ..self
        }
    }

    /// WITH DUPLICATES: records of an indexed file may share a value, and keep their order of arrival.
    #[must_use]
    pub fn with_duplicates(self) -> Self {
        Self {
            duplicates: true,
            ..self
        }
    }

    fn size(&self) -> usize {
        self.segments.iter().map(Range::len).sum()
    }

    /// A number's ordered form has a byte to spare for its sign.
    pub(crate) fn ordered_size(&self) -> usize {
        match self.kind {
            Kind::Text => self.size(),
            Kind::Number(..) => (self.size() + 1).min(size_of::<i128>()),
        }
    }

    /// Adds the key's bytes in `record`. What lies past the end of a short record counts as spaces.
    #[inline]
    pub(crate) fn append_value(&self, record: &[u8], out: &mut Vec<u8>) {
        for segment in &self.segments {
            let end = out.len() + segment.len();
            out.extend_from_slice(
                &record[segment.start.min(record.len())..segment.end.min(record.len())],
            );
            out.resize(end, b' ');
        }
    }

    /// Adds the ordered form of the key in `record`.
    #[inline]
    pub(crate) fn append_ordered(
        &self,
        record: &[u8],
        collation: Option<&Collation>,
        out: &mut Vec<u8>,
    ) {
        let start = out.len();
        self.append_value(record, out);
        self.order(out, start, collation);
    }

    /// Adds the ordered form of a value of the key, or of the first bytes of one.
    #[cfg(feature = "indexed")]
    pub(crate) fn append_ordered_value(&self, value: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(&value[..value.len().min(self.size())]);
        if let Kind::Number(..) = self.kind {
            out.resize(start + self.size(), 0);
        }
        self.order(out, start, None);
    }

    #[inline]
    fn order(&self, out: &mut Vec<u8>, start: usize, collation: Option<&Collation>) {
        match (self.kind, collation) {
            (Kind::Text, None) => {}
            (Kind::Text, Some(collation)) => out[start..]
                .iter_mut()
                .for_each(|byte| *byte = collation.weight(*byte)),
            (Kind::Number(format, value), _) => {
                let size = self.ordered_size();
                let ordered = (value(format, &out[start..]) << (128 - 8 * size)) ^ i128::MIN;
                out.truncate(start);
                out.extend_from_slice(&ordered.to_be_bytes());
                out.truncate(start + size);
            }
        }
        if self.descending {
            out[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }

    #[cfg(feature = "indexed")]
    pub(crate) fn is_same_in(&self, one: &[u8], other: &[u8]) -> bool {
        let byte = |record: &[u8], place| record.get(place).copied().unwrap_or(b' ');
        self.segments
            .iter()
            .cloned()
            .flatten()
            .all(|place| byte(one, place) == byte(other, place))
    }
}

fn ordered_float(_: Format, bytes: &[u8]) -> i128 {
    let value = match bytes.first_chunk() {
        Some(&double) => f64::from_le_bytes(double),
        None => bytes
            .first_chunk()
            .map_or(0.0, |&single| f32::from_le_bytes(single).into()),
    };
    // A single's 24 significant bits all lie in the upper part of a double.
    let magnitude = i128::from(value.abs().to_bits() >> if bytes.len() < 8 { 29 } else { 0 });
    if value < 0.0 { -magnitude } else { magnitude }
}

/// The key as an indexed file records it, such as `8+2 0+1 descending duplicates`.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<_> = self
            .segments
            .iter()
            .map(|segment| format!("{}+{}", segment.start, segment.len()))
            .collect();
        let traits = [
            (matches!(self.kind, Kind::Number(..)), "number"),
            (self.descending, "descending"),
            (self.duplicates, "duplicates"),
        ];
        words.extend(
            traits
                .iter()
                .filter(|(has, _)| *has)
                .map(|(_, word)| (*word).to_owned()),
        );
        f.write_str(&words.join(" "))
    }
}

/// One of an indexed file's keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum By {
    /// The RECORD KEY.
    PrimeKey,
    /// An ALTERNATE RECORD KEY, counted from 1 in the order declared.
    AlternateKey(usize),
}

impl By {
    pub(crate) fn index(self) -> usize {
        match self {
            Self::PrimeKey => 0,
            Self::AlternateKey(number) => number,
        }
    }
}
