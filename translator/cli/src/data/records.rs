//! Reads and writes the records of a file of any organisation, one at a time.
//!
//! Sequential files are read more strictly than a program reads them, as nothing may be cut off
//! in silence. Relative and indexed files go through the runtime.

use std::fs;
use std::io::{BufRead, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cobol_rt::System;
use cobol_rt::file::{Completion, File, Key, OpenMode};
use cobol2rs_model::Program;
use cobol2rs_model::program::{ItemId, Kind};

use super::encoding::{Charset, Encoding};

/// How a file keeps its records apart.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    /// Records of one size, with nothing between them
    #[value(alias = "sequential")]
    Fixed,
    /// Lines of text; short lines and CRLF are accepted
    Line,
    /// The same, written with CRLF
    Crlf,
    /// Each record after its length, as GnuCOBOL writes it
    Variable,
    /// Each record after IBM's record descriptor word
    Rdw,
    /// Records found by their numbers
    Relative,
    /// Records found by their keys
    Indexed,
}

impl Organization {
    pub fn is_lines(self) -> bool {
        matches!(self, Self::Line | Self::Crlf)
    }

    /// Whether the file is a stream of records.
    pub fn is_sequential(self) -> bool {
        !matches!(self, Self::Relative | Self::Indexed)
    }
}

/// All that must be known of a file, besides its fields.
#[derive(Clone, Debug)]
pub struct Shape {
    pub organization: Organization,
    pub charset: Charset,
    /// The longest record.
    pub size: usize,
    /// A relative or indexed file's records differ in length.
    pub varying: bool,
    pub keys: Vec<Key>,
}

impl Shape {
    pub fn new(organization: Organization, encoding: Encoding, size: usize) -> Self {
        Self {
            organization,
            charset: encoding.charset(),
            size,
            varying: false,
            keys: Vec::new(),
        }
    }

    /// Whether each record has a length of its own.
    pub(super) fn keeps_lengths(&self) -> bool {
        match self.organization {
            Organization::Variable | Organization::Rdw => true,
            other => self.varying && !other.is_sequential(),
        }
    }

    fn open(&self, path: &Path, mode: OpenMode) -> Result<File> {
        let system = System::in_memory("");
        let mut file = match self.organization {
            Organization::Indexed => File::indexed(&system, "DATA", ""),
            _ => File::relative(&system, "DATA", ""),
        };
        file = file.at_path(path).record_varying(1, self.size);
        if mode == OpenMode::Output {
            file = self
                .keys
                .iter()
                .cloned()
                .fold(file.random_access(), File::key);
        }
        file.open(mode)?;
        Ok(file)
    }
}

/// A key made of these items. VSI compares a lone COMP or COMP-3 key `by_value`.
pub fn key(program: &Program, parts: &[ItemId], by_value: bool) -> Key {
    let place = |item: ItemId| (program[item].offset as usize, program[item].size as usize);
    let (offset, size) = place(parts[0]);
    match (&program[parts[0]].kind, parts.len()) {
        (Kind::Numeric(format), 1)
            if by_value && !matches!(format.encoding, cobol_rt::format::Encoding::Zoned(_)) =>
        {
            Key::of_format(offset, *format)
        }
        _ => parts[1..]
            .iter()
            .map(|&part| place(part))
            .fold(Key::text(offset, size), |key, it| key.and(it.0, it.1)),
    }
}

/// Whether a file starts as our indexed files do.
pub fn is_indexed(path: &Path) -> bool {
    const MAGIC: &[u8; 9] = b"redb\x1a\n\xa9\r\n";
    let mut start = [0; MAGIC.len()];
    let read = |mut file: fs::File| file.read_exact(&mut start);
    path.is_file() && fs::File::open(path).and_then(read).is_ok() && start == *MAGIC
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// Padded with spaces to the size of the longest.
    pub bytes: Vec<u8>,
    pub length: usize,
    /// From 1; in a relative file, its RELATIVE KEY.
    pub number: u64,
}

enum Source<'a> {
    Stream(Box<dyn BufRead + 'a>),
    Keyed(File),
}

pub struct Reader<'a> {
    pub shape: &'a Shape,
    source: Source<'a>,
    record: Record,
}

impl<'a> Reader<'a> {
    /// The reader of a sequential file.
    pub fn of_stream(shape: &'a Shape, stream: impl BufRead + 'a) -> Self {
        Self {
            shape,
            source: Source::Stream(Box::new(stream)),
            record: Record::default(),
        }
    }

    pub fn open(shape: &'a Shape, path: &Path) -> Result<Self> {
        if shape.organization.is_sequential() {
            let file = fs::File::open(path);
            let file = file.with_context(|| format!("cannot read {}", path.display()))?;
            return Ok(Self::of_stream(shape, std::io::BufReader::new(file)));
        }
        Ok(Self {
            shape,
            source: Source::Keyed(shape.open(path, OpenMode::Input)?),
            record: Record::default(),
        })
    }

    /// The next record.
    pub fn read(&mut self) -> Result<Option<&Record>> {
        let (shape, record) = (self.shape, &mut self.record);
        record.number += 1;
        let length = match &mut self.source {
            Source::Stream(stream) => {
                let first = record.number == 1;
                let length = read_sequential(stream, shape, first, &mut record.bytes);
                length.with_context(|| format!("record {}", record.number))?
            }
            Source::Keyed(file) => {
                record.bytes.resize(shape.size, 0);
                let at_end = file.read(&mut record.bytes[..]).at_end()?;
                if shape.organization == Organization::Relative {
                    record.number = file.record_number() as u64;
                }
                (!at_end).then(|| file.record_length() as usize)
            }
        };
        let Some(length) = length else {
            return Ok(None);
        };
        ensure!(
            length <= shape.size,
            "record {} is longer than the {} bytes that are described",
            record.number,
            shape.size
        );
        record.length = length;
        record.bytes.truncate(length);
        record.bytes.resize(shape.size, shape.charset.space());
        Ok(Some(record))
    }
}

/// Appends up to `count` bytes.
fn take(stream: &mut dyn BufRead, count: usize, bytes: &mut Vec<u8>) -> std::io::Result<usize> {
    match stream.fill_buf()?.get(..count) {
        Some(all) => {
            bytes.extend_from_slice(all);
            stream.consume(count);
            Ok(count)
        }
        None => stream.take(count as u64).read_to_end(bytes),
    }
}

/// EBCDIC text ends its lines with NL, and sometimes with LF.
fn line_ends(charset: &Charset) -> [u8; 2] {
    let line_feed = charset.encode(b'\n');
    let ebcdic = charset.encoding.is_ebcdic();
    [if ebcdic { 0x15 } else { line_feed }, line_feed]
}

fn read_sequential(
    stream: &mut dyn BufRead,
    shape: &Shape,
    is_first: bool,
    bytes: &mut Vec<u8>,
) -> Result<Option<usize>> {
    bytes.clear();
    if stream.fill_buf()?.is_empty() {
        return Ok(None);
    }
    let length = match shape.organization {
        Organization::Line | Organization::Crlf => {
            return read_line(stream, shape, is_first, bytes);
        }
        Organization::Variable | Organization::Rdw => {
            take(stream, 4, bytes)?;
            let own = 4 * usize::from(shape.organization == Organization::Rdw);
            let length = match bytes[..] {
                [high, low, 0, 0] => usize::from(u16::from_be_bytes([high, low])).checked_sub(own),
                _ => None,
            };
            let prefix = || super::field::hexadecimal(bytes);
            length.with_context(|| format!("X'{}' is no length; check --organization", prefix()))?
        }
        _ => shape.size,
    };
    bytes.clear();
    let found = take(stream, length, bytes)?;
    ensure!(
        found == length,
        "the file ends after {found} of its {length} bytes; check --organization and --record-size"
    );
    Ok(Some(length))
}

fn read_line(
    stream: &mut dyn BufRead,
    shape: &Shape,
    is_first: bool,
    bytes: &mut Vec<u8>,
) -> Result<Option<usize>> {
    let [new_line, line_feed] = line_ends(&shape.charset);
    let mut ended = false;
    // Trailing spaces do no harm, but a file without line ends must not be read whole.
    while !ended && bytes.len() < shape.size + (1 << 16) {
        let buffer = stream.fill_buf()?;
        if buffer.is_empty() {
            break;
        }
        let end = memchr::memchr2(new_line, line_feed, buffer);
        let count = end.unwrap_or(buffer.len());
        bytes.extend_from_slice(&buffer[..count]);
        ended = end.is_some();
        stream.consume(count + usize::from(ended));
    }
    if !ended && !stream.fill_buf()?.is_empty() {
        bail!("the line has no end; check --organization");
    }
    if is_first && !shape.charset.encoding.is_ebcdic() {
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes[..] {
            bail!("the file is in UTF-16; save it as UTF-8 or ASCII");
        }
        if bytes.starts_with("\u{feff}".as_bytes()) {
            bytes.drain(..3);
        }
    }
    if !ended && bytes.pop_if(|last| *last == 0x1A).is_some() && bytes.is_empty() {
        return Ok(None);
    }
    bytes.pop_if(|last| *last == b'\r');
    let length = shape.charset.trim_end(bytes).len().max(shape.size);
    ensure!(
        length == shape.size || !bytes.contains(&b'\r'),
        "lines must end in LF or CRLF, not in CR alone"
    );
    bytes.resize(length, shape.charset.space());
    Ok(Some(length))
}

enum Sink<'a> {
    Stream(&'a mut dyn Write),
    Keyed(File),
}

pub struct Writer<'a> {
    pub shape: &'a Shape,
    sink: Sink<'a>,
}

impl<'a> Writer<'a> {
    /// The writer of a sequential file.
    pub fn of_stream(shape: &'a Shape, stream: &'a mut dyn Write) -> Self {
        let sink = Sink::Stream(stream);
        Self { shape, sink }
    }

    /// The writer of a relative or indexed file.
    pub fn create(shape: &'a Shape, path: &Path) -> Result<Self> {
        let sink = Sink::Keyed(shape.open(path, OpenMode::Output)?);
        Ok(Self { shape, sink })
    }

    /// Writes a record that is padded to the size of the longest.
    pub fn write(&mut self, record: &Record) -> Result<()> {
        let shape = self.shape;
        let length = if shape.keeps_lengths() {
            record.length
        } else {
            shape.size
        };
        let bytes = &record.bytes[..length];
        match (&mut self.sink, shape.organization) {
            (Sink::Keyed(file), organization) => {
                if organization == Organization::Relative {
                    file.at(record.number as i64);
                }
                let written = file.write(bytes).map_err(|error| error.status());
                written.map_err(|status| anyhow::anyhow!("it cannot be written: {status}"))?;
            }
            (Sink::Stream(stream), Organization::Line | Organization::Crlf) => {
                let (line, [end, other]) =
                    (shape.charset.trim_end(bytes), line_ends(&shape.charset));
                ensure!(
                    memchr::memchr2(end, other, line).is_none() && line.last() != Some(&b'\r'),
                    "it holds a line end, so it cannot be a line; check --organization"
                );
                stream.write_all(line)?;
                if shape.organization == Organization::Crlf {
                    stream.write_all(b"\r")?;
                }
                stream.write_all(&[end])?;
            }
            (Sink::Stream(stream), Organization::Variable | Organization::Rdw) => {
                let own = 4 * usize::from(shape.organization == Organization::Rdw);
                let prefix = u16::try_from(length + own).ok();
                let [high, low] = prefix
                    .context("it is too long for its prefix")?
                    .to_be_bytes();
                stream.write_all(&[high, low, 0, 0])?;
                stream.write_all(bytes)?;
            }
            (Sink::Stream(stream), _) => stream.write_all(bytes)?,
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self.sink {
            Sink::Stream(stream) => stream.flush()?,
            Sink::Keyed(file) => _ = file.close()?,
        }
        Ok(())
    }
}
