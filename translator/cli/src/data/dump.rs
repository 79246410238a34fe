//! Records to JSON Lines or CSV, from which [`load`](super::load) makes the same bytes again.

use std::fmt::Write as _;
use std::io::Write;
use std::ops::Range;

use anyhow::Result;

use super::cells::{NUMBER, RAW, TextFormat};
use super::field::{BadFields, Fidelity, Kind, hexadecimal};
use super::layout::Layout;
use super::records::{Organization, Reader, Record, Shape};

/// Writes every record, and returns how many there were.
pub fn dump(
    layout: &Layout,
    reader: &mut Reader<'_>,
    format: TextFormat,
    bad: &mut BadFields,
    out: &mut dyn Write,
) -> Result<u64> {
    let label = |name: &str| {
        let mut label = Vec::new();
        if format == TextFormat::Jsonl {
            format.text(name.as_bytes(), &mut label);
            label.push(b':');
        }
        label
    };
    let mut dumper = Dumper {
        layout,
        shape: reader.shape,
        format,
        labels: layout.fields.iter().map(|it| label(&it.name)).collect(),
        number_label: (reader.shape.organization == Organization::Relative).then(|| label(NUMBER)),
        raw_label: label(RAW),
        line: Vec::new(),
        value: Vec::new(),
        raw: String::new(),
        holds: Vec::new(),
    };
    if format == TextFormat::Csv {
        out.write_all(dumper.header())?;
    }
    let mut count = 0;
    while let Some(record) = reader.read()? {
        out.write_all(dumper.row(record, bad)?)?;
        count += 1;
    }
    out.flush()?;
    Ok(count)
}

struct Dumper<'a> {
    layout: &'a Layout,
    shape: &'a Shape,
    format: TextFormat,
    /// What goes before each field's value.
    labels: Vec<Vec<u8>>,
    number_label: Option<Vec<u8>>,
    raw_label: Vec<u8>,
    line: Vec<u8>,
    value: Vec<u8>,
    raw: String,
    holds: Vec<bool>,
}

fn keep_bytes(raw: &mut String, record: &Record, place: Range<usize>) {
    let position = place.start + 1;
    let _ = write!(raw, " {position}:{}", hexadecimal(&record.bytes[place]));
}

impl Dumper<'_> {
    fn header(&mut self) -> &[u8] {
        let fields = self.layout.fields.iter().filter(|it| !it.is_filler);
        let number = self.number_label.as_ref().map(|_| NUMBER);
        for name in number.into_iter().chain(fields.map(|it| &*it.name)) {
            self.format.text(name.as_bytes(), &mut self.line);
            self.line.push(b',');
        }
        let _ = writeln!(self.line, "{RAW}");
        &self.line
    }

    /// Keeps what lies outside every field, unless it is blank.
    fn gap(&mut self, record: &Record, place: Range<usize>) {
        let bytes = self.shape.charset.trim_end(&record.bytes[place.clone()]);
        if !bytes.is_empty() {
            keep_bytes(
                &mut self.raw,
                record,
                place.start..place.start + bytes.len(),
            );
        }
    }

    fn row(&mut self, record: &Record, bad: &mut BadFields) -> Result<&[u8]> {
        let (layout, charset) = (self.layout, &self.shape.charset);
        let is_json = self.format == TextFormat::Jsonl;
        layout.evaluate(charset, &record.bytes, &mut self.holds);
        self.raw.clear();
        self.line.clear();
        self.line.extend(is_json.then_some(b'{'));
        if let Some(label) = &self.number_label {
            self.line.extend_from_slice(label);
            write!(self.line, "{},", record.number)?;
        }

        let (mut shown_to, mut described, mut is_empty) = (0, 0, self.number_label.is_none());
        for (index, field) in layout.fields.iter().enumerate() {
            let holds = self.holds[field.guard];
            described = if holds { field.place.end } else { described };
            if field.is_filler {
                continue;
            } else if !holds || field.place.start >= record.length {
                self.line.extend((!is_json).then_some(b','));
                continue;
            }
            if shown_to < field.place.start {
                self.gap(record, shown_to..field.place.start);
            }
            shown_to = field.place.end;

            self.value.clear();
            let fidelity = field.show(charset, &record.bytes, &mut self.value);
            if fidelity == Fidelity::Bad {
                bad.found(record.number, field, &record.bytes)?;
            }
            if fidelity != Fidelity::Exact {
                keep_bytes(&mut self.raw, record, field.place.clone());
            }
            is_empty &= self.value.trim_ascii().is_empty();
            self.line.extend_from_slice(&self.labels[index]);
            match field.kind {
                Kind::Text { .. } if fidelity != Fidelity::Bad => {
                    self.format.text(&self.value, &mut self.line);
                }
                _ if self.value.is_empty() && is_json => self.line.extend_from_slice(b"null"),
                _ => self.line.extend_from_slice(&self.value),
            }
            self.line.push(b',');
        }
        self.gap(record, shown_to..record.bytes.len());

        let usual = if self.shape.keeps_lengths() {
            described
        } else {
            self.shape.size
        };
        // An empty row would be taken for one that a spreadsheet added.
        if record.length != usual || (is_empty && !is_json && self.raw.is_empty()) {
            write!(self.raw, " length={}", record.length)?;
        }
        if let Some(raw) = self.raw.get(1..) {
            self.line.extend_from_slice(&self.raw_label);
            self.format.text(raw.as_bytes(), &mut self.line);
        } else if is_json {
            self.line.pop_if(|last| *last == b',');
        }
        self.line.extend(is_json.then_some(b'}'));
        self.line.push(b'\n');
        Ok(&self.line)
    }
}
