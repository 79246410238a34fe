//! Serde for the field types, behind the feature `serde`.
//!
//! A number is written as a decimal string, which no format rounds, and is read from a string or
//! a number. A blank one is the empty string. Text is Latin-1, without its trailing spaces. A
//! value that does not fit its field is an error.

use std::fmt;

use ::serde::de::{self, Deserialize, Deserializer, Visitor};
use ::serde::ser::{self, Serialize, Serializer};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use crate::edit::Edited;
use crate::format::Format;
use crate::{Num, Pointer, Rounding, Table, Text};

macro_rules! number_as_text {
    ([$($generics:tt)*] $type:ty $(where $($bounds:tt)*)?) => {
        impl<$($generics)*> ::serde::Serialize for $type $(where $($bounds)*)? {
            fn serialize<W: ::serde::Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                $crate::serde::write_number(Self::FORMAT, self, serializer)
            }
        }

        impl<'de, $($generics)*> ::serde::Deserialize<'de> for $type $(where $($bounds)*)? {
            fn deserialize<R: ::serde::Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
                $crate::serde::read_number(Self::FORMAT, reader)
            }
        }
    };
}
pub(crate) use number_as_text;

pub(crate) fn write_number<W: Serializer>(
    format: Format,
    field: &(impl IntoBytes + Immutable),
    serializer: W,
) -> Result<W::Ok, W::Error> {
    let bytes = field.as_bytes();
    match format.is_valid(bytes) {
        true if format.is_float() => serializer.collect_str(&format.decode_wide(bytes).to_f64()),
        true => serializer.collect_str(&format.decode(bytes)),
        false if bytes.iter().all(|&byte| byte == b' ') => serializer.serialize_str(""),
        false => Err(ser::Error::custom(format!(
            "the bytes {bytes:02X?} hold no number"
        ))),
    }
}

pub(crate) fn read_number<'de, F: FromBytes + IntoBytes, R: Deserializer<'de>>(
    format: Format,
    reader: R,
) -> Result<F, R::Error> {
    let text = if reader.is_human_readable() {
        reader.deserialize_any(Digits)?
    } else {
        reader.deserialize_str(Digits)?
    };
    let mut field = F::new_zeroed();
    let bytes = field.as_mut_bytes();
    bytes.fill(b' ');
    if text.is_empty() && !format.is_valid(bytes) {
        return Ok(field);
    }
    let value = decimal(&text, format).filter(|value| format.signed || value.units() >= 0);
    match value.map(|value| format.store(bytes, value, Rounding::Prohibited, true)) {
        Some(Ok(())) => Ok(field),
        _ => Err(de::Error::custom(format!(
            "{text:?} is no number that fits the field"
        ))),
    }
}

fn decimal(text: &str, format: Format) -> Option<Num> {
    let scientific = format
        .is_float()
        .then(|| Some(format!("{:e}", text.parse::<f64>().ok()?)));
    let text = scientific.unwrap_or_else(|| Some(format!("{text}e0")))?;
    let (mantissa, exponent) = text.split_once('e')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    fraction
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then_some(())?;
    let scale = i16::try_from(fraction.len())
        .ok()?
        .checked_sub(exponent.parse().ok()?)?;
    Some(Num::new(
        format!("{whole}{fraction}").parse().ok()?,
        scale.into(),
    ))
}

/// Takes a number in any form, as text.
struct Digits;

impl Visitor<'_> for Digits {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a decimal number")
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.trim().to_owned())
    }

    fn visit_i64<E>(self, value: i64) -> Result<String, E> {
        Ok(value.to_string())
    }

    fn visit_u64<E>(self, value: u64) -> Result<String, E> {
        Ok(value.to_string())
    }

    fn visit_f64<E>(self, value: f64) -> Result<String, E> {
        Ok(value.to_string())
    }
}

fn write_text<W: Serializer>(bytes: &[u8], serializer: W) -> Result<W::Ok, W::Error> {
    let text: String = bytes.iter().copied().map(char::from).collect();
    serializer.serialize_str(text.trim_end_matches(' '))
}

fn read_text<'de, F: FromBytes + IntoBytes, R: Deserializer<'de>>(
    reader: R,
) -> Result<F, R::Error> {
    let text = String::deserialize(reader)?;
    let mut field = F::new_zeroed();
    let mut characters = text.trim_end_matches(' ').chars();
    for byte in field.as_mut_bytes() {
        let latin1 = u8::try_from(characters.next().unwrap_or(' '));
        *byte = latin1.map_err(|_| de::Error::custom(format!("{text:?} is not Latin-1")))?;
    }
    match characters.next() {
        None => Ok(field),
        Some(_) => Err(de::Error::custom(format!(
            "{text:?} is longer than the field"
        ))),
    }
}

macro_rules! as_text {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Serialize for $type {
            fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                write_text(IntoBytes::as_bytes(self), serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
                read_text(reader)
            }
        }
    };
}
as_text!([const N: usize] Text<N>);
as_text!([const N: usize, const NUMERIC: bool, const A: u128, const B: u128, const C: u128] Edited<N, NUMERIC, A, B, C>);

/// An address means nothing outside its run, so a pointer is written as nothing and read as NULL.
impl Serialize for Pointer {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.serialize_unit()
    }
}

impl<'de> Deserialize<'de> for Pointer {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        <()>::deserialize(reader).map(|()| Self::new_zeroed())
    }
}

impl<T: Serialize, const N: usize> Serialize for Table<T, N> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de> + Copy + Default, const N: usize> Deserialize<'de> for Table<T, N> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let elements = Vec::<T>::deserialize(reader)?;
        if elements.len() != N {
            return Err(de::Error::invalid_length(
                elements.len(),
                &&*format!("{N} elements"),
            ));
        }
        let mut table = Self::default();
        table
            .iter_mut()
            .zip(elements)
            .for_each(|(place, element)| *place = element);
        Ok(table)
    }
}
