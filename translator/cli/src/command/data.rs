//! `data`.

use std::fs;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

use super::build::refuse_input;
use super::description::{Description, DescriptionOptions};
use super::messages;
use crate::data::{
    self, BadFields, Converter, Encoding, Organization, Reader, Shape, TextFormat, Writer,
};
use crate::project::Replacement;

const BUFFER: usize = 1 << 17;

/// Dump, load and convert data files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cobol2rs data dump CUST.DAT -c CUST.cpy --encoding 037 -o cust.csv
  cobol2rs data load cust.csv -c CUST.cpy --key CUST-ID -o CUST.IDX
  cobol2rs data convert CUST.DAT -p update.cbl -f CUST-FILE --encoding 037 -o CUST.IDX")]
pub struct Data {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write a data file as JSON Lines or CSV
    Dump {
        /// The text to write [default: by the output's extension, or jsonl]
        #[arg(long, value_enum)]
        to: Option<TextFormat>,
        /// Keep the bytes of bad fields and go on
        #[arg(long)]
        lenient: bool,
        #[command(flatten)]
        job: Job,
    },
    /// Make a data file from JSON Lines or CSV
    Load {
        /// The text to read [default: detected]
        #[arg(long, value_enum)]
        from: Option<TextFormat>,
        /// Pass over a column that is no field
        #[arg(long, value_name = "COLUMN")]
        ignore: Vec<String>,
        #[command(flatten)]
        job: Job,
    },
    /// Change a data file's encoding or organisation; load and unload indexed and relative files
    Convert {
        /// The output's character set
        #[arg(long, value_enum, default_value_t)]
        to_encoding: Encoding,
        /// The output's organisation [default: the program's, or else the input's; an indexed
        /// or relative input is unloaded]
        #[arg(long, value_enum)]
        to_organization: Option<Organization>,
        /// Keep the bytes of bad fields and go on
        #[arg(long)]
        lenient: bool,
        #[command(flatten)]
        job: Job,
    },
}

#[derive(clap::Args)]
struct Job {
    /// The file to read, or - for standard input
    #[arg(value_name = "FILE")]
    input: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the output if it exists
    #[arg(long)]
    force: bool,
    /// The data file's character set
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    encoding: Encoding,
    /// The data file's organisation [default: the program's, or else detected, or else fixed]
    #[arg(long, alias = "organisation", value_enum)]
    organization: Option<Organization>,
    #[command(flatten)]
    description: DescriptionOptions,
}

impl Data {
    pub fn execute(self) -> Result<ExitCode> {
        let mut bad = BadFields::default();
        let count = match self.action {
            Action::Dump { to, lenient, job } => {
                bad.lenient = lenient;
                job.dump(to, &mut bad)?
            }
            Action::Load { from, ignore, job } => job.load(from, &ignore)?,
            Action::Convert {
                to_encoding,
                to_organization,
                lenient,
                job,
            } => {
                bad.lenient = lenient;
                job.convert(to_encoding, to_organization, &mut bad)?
            }
        };
        bad.first.iter().for_each(|it| messages::warning(it));
        if bad.count > bad.first.len() as u64 {
            messages::warning(&format!("{} fields are bad in all", bad.count));
        }
        match count {
            0 => messages::warning("the input holds no records"),
            _ => messages::note(&messages::counted(count as usize, "record")),
        }
        Ok(ExitCode::SUCCESS)
    }
}

impl Job {
    fn dump(&self, format: Option<TextFormat>, bad: &mut BadFields) -> Result<u64> {
        let extension = self.output.as_deref().and_then(Path::extension);
        let format = format.unwrap_or(match extension {
            Some(it) if it.eq_ignore_ascii_case("csv") => TextFormat::Csv,
            _ => TextFormat::Jsonl,
        });
        let description = self.description.read(self.encoding)?;
        let mut stream = self.stream()?;
        let shape = self.input_shape(&description, stream.fill_buf()?);
        let mut reader = self.reader(&shape, stream)?;
        self.write_stream(|out| data::dump(&description.layout, &mut reader, format, bad, out))
    }

    fn load(&self, format: Option<TextFormat>, ignored: &[String]) -> Result<u64> {
        let description = self.description.read(self.encoding)?;
        let organization = self.organization.or(description.organization);
        let shape = description.shape(organization.unwrap_or(Organization::Fixed), self.encoding);
        let mut stream = self.stream()?;
        self.write_records(&shape, |writer| {
            data::load(&description.layout, &mut stream, format, ignored, writer)
        })
    }

    fn convert(
        &self,
        encoding: Encoding,
        organization: Option<Organization>,
        bad: &mut BadFields,
    ) -> Result<u64> {
        let mainframe = [self.encoding, encoding]
            .into_iter()
            .find(|it| it.is_ebcdic());
        let description = self.description.read(mainframe.unwrap_or(encoding))?;
        let mut stream = self.stream()?;
        let from = self.input_shape(&description, stream.fill_buf()?);
        let organization = organization.unwrap_or(match from.organization {
            kept if kept.is_sequential() => description.organization.unwrap_or(kept),
            _ => description.unloaded(),
        });
        let to = description.shape(organization, encoding);
        let mut reader = self.reader(&from, stream)?;
        let mut converter = Converter::new(&description.layout, &from, &to);
        self.write_records(&to, |writer| converter.run(&mut reader, writer, bad))
    }

    fn stream(&self) -> Result<Box<dyn BufRead>> {
        if self.input == Path::new("-") {
            return Ok(Box::new(io::stdin().lock()));
        }
        let open = || {
            let mut stream = BufReader::with_capacity(BUFFER, fs::File::open(&self.input)?);
            stream.fill_buf()?;
            io::Result::Ok(stream)
        };
        let stream = open().with_context(|| format!("cannot read {}", self.input.display()))?;
        Ok(Box::new(stream))
    }

    fn input_shape(&self, description: &Description, start: &[u8]) -> Shape {
        let detected = || match description.organization {
            _ if data::is_indexed(&self.input) => Organization::Indexed,
            Some(Organization::Indexed) => description.unloaded(),
            Some(Organization::Relative | Organization::Line) if self.encoding.is_ebcdic() => {
                description.unloaded()
            }
            Some(organization) => organization,
            None if !self.encoding.is_ebcdic() && description.looks_like_lines(start) => {
                Organization::Line
            }
            None => Organization::Fixed,
        };
        description.shape(self.organization.unwrap_or_else(detected), self.encoding)
    }

    fn reader<'a>(&self, shape: &'a Shape, stream: Box<dyn BufRead>) -> Result<Reader<'a>> {
        if shape.organization.is_sequential() {
            return Ok(Reader::of_stream(shape, stream));
        }
        ensure!(
            self.input.is_file(),
            "a relative or indexed file cannot come from a pipe"
        );
        Reader::open(shape, &self.input)
    }

    fn replacement(&self, path: &Path) -> Result<Replacement> {
        refuse_input(path, [&*self.input, self.description.source()])?;
        if path.exists() && !self.force {
            bail!("{} exists; --force replaces it", path.display());
        }
        Replacement::of(path)
    }

    fn write_stream(&self, work: impl FnOnce(&mut dyn Write) -> Result<u64>) -> Result<u64> {
        let in_input = || self.input.display().to_string();
        let Some(path) = self.output.as_deref().filter(|it| *it != Path::new("-")) else {
            let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
            return work(&mut out).with_context(in_input);
        };
        let new = self.replacement(path)?;
        let count = work(&mut BufWriter::with_capacity(BUFFER, new.file.as_file()));
        let count = count.with_context(in_input)?;
        new.file.as_file().sync_all()?;
        new.finish().map(|()| count)
    }

    fn write_records(
        &self,
        shape: &Shape,
        work: impl FnOnce(&mut Writer<'_>) -> Result<u64>,
    ) -> Result<u64> {
        let fill = |mut writer: Writer<'_>| {
            let count = work(&mut writer)?;
            writer.finish().map(|()| count)
        };
        if shape.organization.is_sequential() {
            return self.write_stream(|out| fill(Writer::of_stream(shape, out)));
        }
        ensure!(
            shape.organization == Organization::Relative || !shape.keys.is_empty(),
            "an indexed file needs its keys: give --key, or --program and --file"
        );
        let path = self.output.as_deref();
        let new = self.replacement(path.context("a relative or indexed file needs --output")?)?;
        let count = fill(Writer::create(shape, new.file.path())?);
        let count = count.with_context(|| self.input.display().to_string())?;
        new.finish().map(|()| count)
    }
}
