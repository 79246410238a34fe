//! Changes a record's character set field by field, so that packed and binary fields survive.

use anyhow::{Context, Result, bail, ensure};
use cobol_rt::format::Encoding as Usage;

use super::encoding::Encoding;
use super::field::{BadFields, Field, Kind};
use super::layout::Layout;
use super::number;
use super::records::{Organization, Reader, Record, Shape, Writer};

pub struct Converter<'a> {
    layout: &'a Layout,
    from: &'a Shape,
    to: &'a Shape,
    record: Record,
    holds: Vec<bool>,
}

impl<'a> Converter<'a> {
    pub fn new(layout: &'a Layout, from: &'a Shape, to: &'a Shape) -> Self {
        Self {
            layout,
            from,
            to,
            record: Record::default(),
            holds: Vec::new(),
        }
    }

    /// Converts every record, and returns how many there were.
    pub fn run(
        &mut self,
        reader: &mut Reader<'_>,
        writer: &mut Writer<'_>,
        bad: &mut BadFields,
    ) -> Result<u64> {
        let renumbers = self.to.organization != Organization::Relative;
        let mut count = 0;
        while let Some(record) = reader.read()? {
            count += 1;
            ensure!(
                record.number == count || !renumbers || bad.lenient,
                "the file has no record {count}, so those after it would lose their numbers\n\
                 help: `data dump` keeps the numbers; --lenient drops them"
            );
            let written = writer.write(self.convert(record, bad)?);
            written.with_context(|| format!("record {}", record.number))?;
        }
        Ok(count)
    }

    pub fn convert(&mut self, record: &Record, bad: &mut BadFields) -> Result<&Record> {
        let (from, to) = (&self.from.charset, &self.to.charset);
        self.layout.evaluate(from, &record.bytes, &mut self.holds);
        let new = &mut self.record;
        new.bytes.clear();
        new.bytes
            .extend(record.bytes.iter().map(|&it| to.encode(from.decode(it))));
        (new.number, new.length) = (record.number, record.length);

        let mut described = 0;
        for field in self.layout.present(&self.holds) {
            described = field.place.end;
            if field.place.start >= record.length {
                continue;
            }
            let old = &record.bytes[field.place.clone()];
            let bytes = &mut new.bytes[field.place.clone()];
            if !convert_field(field, (self.from, old), (self.to, bytes), record.number)?
                && !field.is_filler
            {
                bad.found(record.number, field, &record.bytes)?;
            }
        }
        if !self.from.keeps_lengths() && self.to.keeps_lengths() {
            new.length = described.max(to.trim_end(&new.bytes).len());
        }
        Ok(new)
    }
}

/// Mends a field whose bytes have been converted as characters. Returns whether it is valid.
fn convert_field(
    field: &Field,
    (from, old): (&Shape, &[u8]),
    (to, new): (&Shape, &mut [u8]),
    record: u64,
) -> Result<bool> {
    let (from, to) = (&from.charset, &to.charset);
    let Kind::Number(format) = field.kind else {
        let in_utf8 = [from.encoding, to.encoding].map(|it| it == Encoding::Utf8);
        if in_utf8[0] != in_utf8[1] && !old.iter().all(|&it| from.decode(it).is_ascii()) {
            bail!(
                "record {record}, field {}: its text would change in length\n\
                 help: dump the file and load it again, or convert to `ascii`, which is Latin-1",
                field.name
            );
        }
        return Ok(true);
    };
    if !field.is_display() {
        new.copy_from_slice(old);
    }
    let Some(value) = number::read(format, from, old) else {
        return Ok(field.is_display() && from.is_blank(old));
    };
    let is_float = matches!(format.encoding, Usage::Float32 | Usage::Float64);
    let same = number::stored(format, from) == number::stored(format, to)
        && !(is_float && from.encoding.is_ebcdic() != to.encoding.is_ebcdic());
    Ok(same || number::write(format, to, value, new).is_some())
}
