//! JSON Lines or CSV to records. Nothing is cut off, rounded or left out in silence.

use std::io::Read;
use std::ops::Range;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::cells::{NUMBER, RAW, TextFormat};
use super::field::{Field, Kind};
use super::layout::Layout;
use super::records::{Record, Shape, Writer};
use super::rows::{Row, each_row};

/// Writes a record for each row, and returns how many there were.
pub fn load(
    layout: &Layout,
    input: &mut dyn Read,
    format: Option<TextFormat>,
    ignored: &[String],
    writer: &mut Writer<'_>,
) -> Result<u64> {
    let fields = layout.fields.iter();
    let names = fields.map(|field| (!field.is_filler).then_some(&*field.name));
    let others = [NUMBER, RAW]
        .into_iter()
        .chain(ignored.iter().map(|it| &**it));
    let names: Vec<_> = names.chain(others.map(Some)).collect();
    let mut loader = Loader {
        layout,
        shape: writer.shape,
        record: Record::default(),
        given: Vec::new(),
        holds: Vec::new(),
    };
    let mut count = 0;
    each_row(input, format, &names, &mut |row| {
        count += 1;
        let written = loader
            .build(row)
            .and_then(|()| writer.write(&loader.record));
        written.with_context(|| format!("record {count}"))
    })?;
    Ok(count)
}

struct Loader<'a> {
    layout: &'a Layout,
    shape: &'a Shape,
    record: Record,
    /// The bytes that the raw column gave.
    given: Vec<Range<usize>>,
    holds: Vec<bool>,
}

/// A cell's value, if it has one.
fn value<'a>(field: &Field, cell: &'a Option<String>) -> Option<&'a str> {
    let text = cell.as_deref()?;
    let significant = match field.kind {
        Kind::Text { justified: false } => text.trim_end_matches(' '),
        Kind::Text { justified: true } => text.trim_start_matches(' '),
        Kind::Number(_) => text.trim(),
    };
    Some(significant).filter(|text| !text.is_empty())
}

impl Loader<'_> {
    fn build(&mut self, row: &Row) -> Result<()> {
        let (fields, charset) = (&self.layout.fields, &self.shape.charset);
        let extra = |place: usize| {
            row.cells[fields.len() + place]
                .as_deref()
                .unwrap_or("")
                .trim()
        };
        self.record.number = match extra(0) {
            "" => self.record.number + 1,
            text => match text.parse::<u32>() {
                Ok(number @ 1..) => number.into(),
                _ => bail!("{NUMBER} is {text:?}, which is no record number"),
            },
        };
        self.record.bytes.clear();
        self.record.bytes.resize(self.shape.size, charset.space());
        let length = self
            .apply_raw(extra(1))
            .with_context(|| format!("{RAW} is damaged"))?;

        // The values go in first, since they decide which fields the record holds.
        for (field, cell) in fields.iter().zip(&row.cells) {
            if let Some(value) = value(field, cell) {
                self.store(field, value, row.format).map_err(|why| {
                    anyhow!(
                        "field {} ({}): {value:?} {why}",
                        field.name,
                        field.description
                    )
                })?;
            }
        }
        self.layout
            .evaluate(charset, &self.record.bytes, &mut self.holds);
        self.record.length = match length {
            Some(length) => length,
            None if !self.shape.keeps_lengths() => self.shape.size,
            None => self
                .layout
                .present(&self.holds)
                .last()
                .map_or(0, |it| it.place.end),
        };

        let named = fields.iter().zip(&row.cells).filter(|it| !it.0.is_filler);
        for (field, cell) in named {
            let present = self.holds[field.guard] && field.place.start < self.record.length;
            let name = &field.name;
            match (present, value(field, cell)) {
                (false, Some(_)) => bail!(
                    "field {name} has a value, but the record's counter, kind or length leaves it out"
                ),
                (true, None) if cell.is_none() => bail!("field {name} is missing"),
                (true, None) if !field.is_display() && !self.is_given(field) => {
                    bail!("field {name} ({}) needs a number", field.description)
                }
                _ => {}
            }
        }
        let beyond = &self.record.bytes[self.record.length..];
        ensure!(
            charset.is_blank(beyond),
            "the values do not fit the record's length"
        );
        Ok(())
    }

    fn is_given(&self, field: &Field) -> bool {
        self.given.contains(&field.place)
    }

    fn store(&mut self, field: &Field, value: &str, format: TextFormat) -> Result<(), String> {
        let exact = matches!(field.kind, Kind::Number(format) if !format.is_float());
        if exact && format == TextFormat::Csv && value.contains(['e', 'E']) {
            return Err("is not a plain number; a spreadsheet may have rounded it".into());
        }
        let keep = self.is_given(field);
        field.store(&self.shape.charset, value, &mut self.record.bytes, keep)
    }

    /// Puts in the bytes of the raw column, and returns the length that it gives.
    fn apply_raw(&mut self, raw: &str) -> Option<Option<usize>> {
        self.given.clear();
        let mut length = None;
        for word in raw.split_ascii_whitespace() {
            if let Some(digits) = word.strip_prefix("length=") {
                length = Some(digits.parse().ok().filter(|&it| it <= self.shape.size)?);
                continue;
            }
            let (position, digits) = word.split_once(':')?;
            let start = position.parse::<usize>().ok()?.checked_sub(1)?;
            let place = start..start.checked_add(digits.len().div_ceil(2))?;
            for (index, byte) in self
                .record
                .bytes
                .get_mut(place.clone())?
                .iter_mut()
                .enumerate()
            {
                *byte = u8::from_str_radix(digits.get(2 * index..2 * index + 2)?, 16).ok()?;
            }
            self.given.push(place);
        }
        Some(length)
    }
}
