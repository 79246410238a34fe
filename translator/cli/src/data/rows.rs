//! Reads rows of JSON Lines or CSV, as people and spreadsheets save them.

use std::collections::HashMap;
use std::fmt;
use std::io::{BufRead, BufReader, Cursor, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::cells::{TextFormat, column_key, unguarded};

/// Longer than the row of any record, in bytes.
const LONGEST_LINE: u64 = 256 << 20;

/// The value of each column; `None` where the input does not mention it.
pub struct Row {
    pub cells: Vec<Option<String>>,
    pub line: u64,
    pub format: TextFormat,
    columns: HashMap<String, usize>,
}

impl Row {
    fn column(&self, name: &str) -> Result<usize> {
        let exact = self.columns.get(name);
        let found = exact
            .or_else(|| self.columns.get(&column_key(name)))
            .copied();
        found.with_context(|| format!("the record description has no field {name:?}"))
    }
}

/// Calls `each` with every row. A column whose name is `None` never has a value.
pub fn each_row(
    input: &mut dyn Read,
    format: Option<TextFormat>,
    names: &[Option<&str>],
    each: &mut dyn FnMut(&Row) -> Result<()>,
) -> Result<()> {
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let decoded = decoder.utf8_passthru(true).strip_bom(true).build(input);
    let mut input = BufReader::with_capacity(1 << 16, decoded);
    let (mut first, mut line) = (Vec::new(), 0);
    while first.trim_ascii().is_empty() {
        if !read_line(&mut input, &mut first)? {
            return Ok(());
        }
        line += 1;
    }
    let detected = match first.trim_ascii_start().first() {
        Some(b'{' | b'[') => TextFormat::Jsonl,
        _ => TextFormat::Csv,
    };
    let named = names.iter().enumerate();
    let named = named.filter_map(|(column, name)| Some((column_key((*name)?), column)));
    let mut row = Row {
        cells: vec![None; names.len()],
        line,
        format: format.unwrap_or(detected),
        columns: named.collect(),
    };
    let read = match row.format {
        TextFormat::Jsonl => json_rows(first, &mut input, &mut row, each),
        TextFormat::Csv => csv_rows(first, &mut input, &mut row, each),
    };
    read.with_context(|| format!("line {}", row.line))
}

fn read_line(input: &mut dyn BufRead, line: &mut Vec<u8>) -> Result<bool> {
    line.clear();
    let length = input.take(LONGEST_LINE).read_until(b'\n', line)? as u64;
    ensure!(length < LONGEST_LINE, "the line has no end");
    Ok(length > 0 && line != b"\x1a")
}

fn utf8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| anyhow!("the text is not UTF-8; save the file as UTF-8"))
}

/// An object's members in order, repeated names included.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

fn json_rows(
    mut line: Vec<u8>,
    input: &mut dyn BufRead,
    row: &mut Row,
    each: &mut dyn FnMut(&Row) -> Result<()>,
) -> Result<()> {
    loop {
        if !line.trim_ascii().is_empty() {
            json_row(utf8(line.trim_ascii_end())?, row)?;
            each(row)?;
        }
        row.line += 1;
        if !read_line(input, &mut line)? {
            return Ok(());
        }
    }
}

fn json_row(line: &str, row: &mut Row) -> Result<()> {
    let mut parser = serde_json::Deserializer::from_str(line);
    let members = parser.deserialize_map(Members);
    let members = members.and_then(|members| parser.end().map(|()| members));
    let members = members.map_err(|error| {
        let why = error.to_string().replace("line 1 ", "");
        anyhow!("each line must be one JSON object: {why}")
    })?;
    row.cells.fill(None);
    for (name, value) in members {
        let text = match value.get() {
            "null" => String::new(),
            text if text.starts_with('"') => serde_json::from_str(text)?,
            text if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => text.to_owned(),
            _ => bail!("{name:?} must be a string, a number or null"),
        };
        let column = row.column(&name)?;
        ensure!(
            row.cells[column].replace(text).is_none(),
            "{name:?} is given twice"
        );
    }
    Ok(())
}

fn csv_rows(
    mut header: Vec<u8>,
    input: &mut dyn BufRead,
    row: &mut Row,
    each: &mut dyn FnMut(&Row) -> Result<()>,
) -> Result<()> {
    // No name holds a delimiter, so the header shows which is in use.
    let delimiter = header.iter().find(|it| b",;\t|".contains(it));
    let delimiter = delimiter.copied().unwrap_or(b',');
    let mut lines_before = row.line - 1;
    if header.starts_with(b"sep=") {
        header.clear();
        lines_before += 1;
    }
    let mut builder = csv::ReaderBuilder::new();
    let builder = builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    let mut reader = builder.from_reader(Cursor::new(header).chain(input));

    let (mut cells, mut columns, mut spaced) = (csv::ByteRecord::new(), None, false);
    while reader.read_byte_record(&mut cells)? {
        row.line = lines_before + cells.position().map_or(1, csv::Position::line);
        if matches!(cells.as_slice().trim_ascii(), [] | [0x1A]) {
            continue;
        }
        // In a file with a space after every delimiter, those spaces are no part of the values.
        let is_spaced = cells
            .iter()
            .skip(1)
            .all(|it| it.is_empty() || it.starts_with(b" "));
        let Some(columns) = &columns else {
            spaced = is_spaced && !cells.get(0).is_some_and(|it| it.starts_with(b" "));
            columns = Some(csv_header(&cells, row).context("the first row must name the fields")?);
            continue;
        };
        let needed = columns
            .iter()
            .rposition(Option::is_some)
            .map_or(0, |last| last + 1);
        // The last column is most often empty, and some programs leave it off.
        ensure!(
            cells.len() >= needed
                || (cells.len() + 1 == needed
                    && columns[cells.len()] == row.column(super::cells::RAW).ok()),
            "the row has {} cells, and the header {needed}",
            cells.len()
        );
        row.cells.fill(None);
        for (place, cell) in cells.iter().enumerate() {
            let cell = cell
                .strip_prefix(b" ")
                .filter(|_| spaced && is_spaced && place > 0)
                .unwrap_or(cell);
            match columns.get(place) {
                Some(&Some(column)) => row.cells[column] = Some(unguarded(utf8(cell)?).to_owned()),
                _ => ensure!(
                    cell.trim_ascii().is_empty(),
                    "cell {} has no heading",
                    place + 1
                ),
            }
        }
        each(row)?;
    }
    Ok(())
}

fn csv_header(cells: &csv::ByteRecord, row: &Row) -> Result<Vec<Option<usize>>> {
    let mut taken = vec![false; row.cells.len()];
    let column = |cell: &[u8]| {
        let name = utf8(cell)?.trim();
        if name.is_empty() {
            return Ok(None);
        }
        let column = row.column(name)?;
        ensure!(
            !std::mem::replace(&mut taken[column], true),
            "{name:?} is given twice"
        );
        Ok(Some(column))
    };
    cells.iter().map(column).collect()
}
