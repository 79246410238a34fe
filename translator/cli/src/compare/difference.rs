//! The first record and field in which two files differ.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result};

use crate::data::{BadFields, Converter, Layout, Reader, Record, Shape};

/// How much of a line is shown on each side of the difference.
const CONTEXT: usize = 40;

/// One of the two files.
pub struct Side<'a> {
    /// Who wrote it.
    pub label: &'a str,
    pub path: &'a Path,
    /// How to read its records, if that is known.
    pub shape: Option<Shape>,
}

/// Describes the first difference. If `exact` is not set, lines may differ in their padding and
/// their ends, as they do after a transfer from another system.
pub fn compare_files(
    layout: Option<&Layout>,
    sides: &[Side<'_>; 2],
    exact: bool,
) -> Result<Option<String>> {
    let (Some(layout), Some(ours), Some(theirs)) = (layout, &sides[0].shape, &sides[1].shape)
    else {
        return compare_lines(sides, exact);
    };
    let by_record = compare_records(layout, sides, [ours, theirs]);
    let same_form = ours.organization == theirs.organization
        && ours.organization.is_sequential()
        && ours.charset.encoding == theirs.charset.encoding;
    match by_record {
        Ok(None) if same_form && exact => compare_lines(sides, exact),
        // A print file, say, holds more than its records.
        Err(_) if same_form => compare_lines(sides, exact),
        other => other,
    }
}

fn both(sides: &[Side<'_>; 2], place: &str, values: [String; 2]) -> Option<String> {
    let width = sides[0].label.len().max(sides[1].label.len());
    let lines = sides.iter().zip(values);
    let lines = lines.map(|(side, value)| format!("\n    {:width$}  {value}", side.label));
    Some(format!("{place}{}", lines.collect::<String>()))
}

fn compare_records(
    layout: &Layout,
    sides: &[Side<'_>; 2],
    shapes: [&Shape; 2],
) -> Result<Option<String>> {
    let mut ours = Reader::open(shapes[0], sides[0].path)?;
    let mut theirs = Reader::open(shapes[1], sides[1].path)?;
    let mut converter = Converter::new(layout, shapes[1], shapes[0]);
    let mut bad = BadFields {
        lenient: true,
        ..BadFields::default()
    };
    let charset = &shapes[0].charset;
    // An unloaded relative file has lost its numbers.
    let numbered = shapes[0].organization == shapes[1].organization;
    loop {
        let our = ours.read().with_context(|| sides[0].label.to_owned())?;
        let their = theirs.read().with_context(|| sides[1].label.to_owned())?;
        let their = their
            .map(|it| converter.convert(it, &mut bad))
            .transpose()?;
        let pair = match (our, their) {
            (None, None) => return Ok(None),
            (Some(our), Some(their)) if our.number == their.number || !numbered => [our, their],
            _ => {
                let number = [our, their].into_iter().flatten().map(|it| it.number).min();
                let state = |record: Option<&Record>| match record {
                    Some(record) if Some(record.number) == number => {
                        excerpt(charset.trim_end(&record.bytes), 0)
                    }
                    _ => "no such record".to_owned(),
                };
                let place = format!("record {}", number.unwrap_or(0));
                return Ok(both(sides, &place, [our, their].map(state)));
            }
        };
        let place = format!("record {}", pair[0].number);
        let Some(offset) = first_difference(&pair[0].bytes, &pair[1].bytes) else {
            if pair[0].length == pair[1].length {
                continue;
            }
            return Ok(both(
                sides,
                &place,
                pair.map(|it| format!("{} bytes", it.length)),
            ));
        };
        let column = offset + 1;
        return Ok(match layout.field_at(charset, &pair[0].bytes, offset) {
            Some(field) if field.place.len() <= CONTEXT => {
                let place = format!(
                    "{place}, byte {column}, field {} ({})",
                    field.name, field.description
                );
                both(
                    sides,
                    &place,
                    pair.map(|it| field.quote(charset, &it.bytes)),
                )
            }
            field => {
                let field = field.map_or(String::new(), |it| format!(", field {}", it.name));
                let shown = pair.map(|it| excerpt(charset.trim_end(&it.bytes), offset));
                both(sides, &format!("{place}, byte {column}{field}"), shown)
            }
        });
    }
}

fn first_difference(one: &[u8], other: &[u8]) -> Option<usize> {
    let common = || one.iter().zip(other).take_while(|(a, b)| a == b).count();
    (one != other).then(common)
}

fn excerpt(line: &[u8], at: usize) -> String {
    let start = at.saturating_sub(CONTEXT).min(line.len());
    let end = (at.max(CONTEXT) + CONTEXT).min(line.len());
    let mark = |cut: bool| if cut { "…" } else { "" };
    let text = line[start..end].escape_ascii();
    format!("{}\"{text}\"{}", mark(start > 0), mark(end < line.len()))
}

fn compare_lines(sides: &[Side<'_>; 2], exact: bool) -> Result<Option<String>> {
    /// A file without line ends is taken in pieces.
    const PIECE: u64 = 1 << 20;
    let open = |side: &Side<'_>| {
        let file = File::open(side.path).map(BufReader::new);
        file.with_context(|| format!("cannot read {}", side.path.display()))
    };
    let mut files = [open(&sides[0])?, open(&sides[1])?];
    let (mut lines, mut more) = ([Vec::new(), Vec::new()], [true; 2]);
    let (mut number, mut before) = (1, 0);
    while more == [true; 2] {
        let mut ended = false;
        for (side, line) in lines.iter_mut().enumerate() {
            line.clear();
            more[side] = std::io::Read::take(&mut files[side], PIECE).read_until(b'\n', line)? > 0;
            ended = line.ends_with(b"\n");
            while !exact && line.pop_if(|last| b" \r\n".contains(last)).is_some() {}
        }
        let offset = first_difference(&lines[0], &lines[1]);
        if let Some(offset) = offset.or((more[0] != more[1]).then_some(0)) {
            let shown = [0, 1].map(|side| match more[side] {
                true => excerpt(&lines[side], offset),
                false => "no such line".to_owned(),
            });
            let place = format!("line {number}, column {}", before + offset + 1);
            return Ok(both(sides, &place, shown));
        }
        (number, before) = if ended {
            (number + 1, 0)
        } else {
            (number, before + lines[0].len())
        };
    }
    Ok(None)
}
