//! What a copybook, or a program's SELECT and FD, says about a data file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use cobol_rt::file::Key;
use cobol2rs_model::Program;
use cobol2rs_model::program::{self, ItemId, Storage};
use cobol2rs_syntax::Dialect;

use super::messages;
use super::options::Language;
use crate::data::{self, Choice, Encoding, Layout, Organization, Shape};

#[derive(clap::Args)]
#[command(next_help_heading = "Record description")]
pub struct DescriptionOptions {
    /// The copybook that describes the records
    #[arg(short, long, value_name = "CPY", required_unless_present = "program")]
    copybook: Option<PathBuf>,
    /// A program whose SELECT and FD describe the file, keys included
    #[arg(short, long, value_name = "SRC", conflicts_with = "copybook")]
    program: Option<PathBuf>,
    /// That file's name in the program
    #[arg(short, long, value_name = "NAME", requires = "program")]
    file: Option<String>,
    /// Read the bytes as this level 01 or REDEFINES item; with FIELD=VALUE, in those records only
    #[arg(long, visible_aliases = ["record", "redefines"], value_name = "ITEM[:FIELD=VALUE]")]
    choose: Vec<Choice>,
    /// A key of an indexed file: the prime key first, then each alternate
    #[arg(long, value_name = "ITEM[+ITEM][:duplicates][:descending]")]
    key: Vec<String>,
    /// The size of the longest record, if that is more than is described
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u32).range(1..=1 << 26))]
    record_size: Option<u32>,
    #[command(flatten)]
    language: Language,
}

pub struct Description {
    pub layout: Layout,
    pub organization: Option<Organization>,
    size: usize,
    varying: bool,
    keys: Vec<Key>,
    dialect: Dialect,
}

impl DescriptionOptions {
    /// The copybook or the program.
    pub fn source(&self) -> &Path {
        let source = self.copybook.as_deref().or(self.program.as_deref());
        source.unwrap_or(Path::new(""))
    }

    pub fn read(&self, encoding: Encoding) -> Result<Description> {
        let (source, dialect) = ([self.source().to_owned()], self.language.dialect);
        let (program, records, mut description);
        if self.program.is_some() {
            let mut language = self.language.clone();
            language.quiet = true;
            program = language.compile(&source)?.program;
            let file = self.file_in(&program)?;
            records = file.records.clone();
            description = Description::of_file(&program, file, &self.choose, dialect)?;
        } else {
            program = self.language.compile_copybooks(&source)?.program;
            let all = program
                .modules
                .iter()
                .flat_map(|it| it.records.iter().copied());
            records = all
                .filter(|&it| program[it].storage != Storage::Register)
                .collect();
            let layout = Layout::of(&program, &records, &self.choose)?;
            description = Description {
                organization: None,
                size: layout.size,
                varying: layout.varies,
                keys: Vec::new(),
                layout,
                dialect,
            };
        }
        ensure!(
            description.size > 0,
            "{} describes no record",
            source[0].display()
        );
        if let Some(size) = self.record_size {
            let described = description.layout.size;
            ensure!(
                size as usize >= described,
                "the record takes {described} bytes"
            );
            description.size = size as usize;
        }
        if !self.key.is_empty() {
            let keys = self
                .key
                .iter()
                .map(|it| self.parse_key(&program, &records, it));
            description.keys = keys.collect::<Result<_>>()?;
            description.organization = Some(Organization::Indexed);
        }
        if !self.language.quiet {
            self.warn(&program, &records, &description.layout, encoding);
        }
        Ok(description)
    }

    fn warn(&self, program: &Program, records: &[ItemId], layout: &Layout, encoding: Encoding) {
        if records.len() > 1 && self.choose.is_empty() {
            let names = records
                .iter()
                .map(|&it| program[it].name.as_deref().unwrap_or("FILLER"));
            messages::warning(&format!(
                "reading every record as the first of {}; --choose picks another",
                names.collect::<Vec<_>>().join(", ")
            ));
        }
        let mut fields = layout.fields.iter();
        if let Some(field) = fields.find(|it| encoding.is_ebcdic() && it.is_one_binary_byte()) {
            messages::warning(&format!(
                "{} takes one byte here, but two on a mainframe; that needs --dialect ibm",
                field.name
            ));
        }
    }

    fn file_in<'a>(&self, program: &'a Program) -> Result<&'a program::File> {
        let mut files = program.files.iter();
        let found = match &self.file {
            Some(name) => files.find(|file| file.name.eq_ignore_ascii_case(name)),
            None => files.next().filter(|_| program.files.len() == 1),
        };
        found.with_context(|| {
            let names: Vec<_> = program.files.iter().map(|file| &*file.name).collect();
            format!(
                "--file must name one of the program's files: {}",
                names.join(", ")
            )
        })
    }

    fn parse_key(&self, program: &Program, records: &[ItemId], text: &str) -> Result<Key> {
        let mut words = text.split(':');
        let parts = words.next().unwrap_or_default().split('+');
        let parts = parts.map(|name| data::find(program, records, name));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        let key = data::key(program, &parts, self.language.dialect == Dialect::Vsi);
        words.try_fold(key, |key, word| match &*word.to_lowercase() {
            "duplicates" => Ok(key.with_duplicates()),
            "descending" => Ok(key.descending()),
            _ => bail!("a key takes `:duplicates` and `:descending`, not `:{word}`"),
        })
    }
}

impl Description {
    /// A program's file, as its translation keeps it.
    pub fn of_file(
        program: &Program,
        file: &program::File,
        choices: &[Choice],
        dialect: Dialect,
    ) -> Result<Self> {
        let layout = Layout::of(program, &file.records, choices)?;
        let keys = file.keys.iter().map(|described| {
            let mut key = data::key(program, &described.parts, dialect == Dialect::Vsi);
            if described.duplicates {
                key = key.with_duplicates();
            }
            if described.descending {
                key.descending()
            } else {
                key
            }
        });
        let mut description = Self {
            organization: None,
            size: layout.size.max(file.max_record_size as usize),
            varying: file.variable,
            keys: keys.collect(),
            layout,
            dialect,
        };
        description.organization = Some(match file.organization {
            program::Organization::LineSequential => Organization::Line,
            program::Organization::Relative => Organization::Relative,
            program::Organization::Indexed => Organization::Indexed,
            _ => description.unloaded(),
        });
        Ok(description)
    }

    /// The sequential form of the file.
    pub fn unloaded(&self) -> Organization {
        match (self.varying, self.dialect) {
            (false, _) => Organization::Fixed,
            (true, Dialect::Ibm) => Organization::Rdw,
            (true, _) => Organization::Variable,
        }
    }

    pub fn shape(&self, organization: Organization, encoding: Encoding) -> Shape {
        Shape {
            varying: self.varying,
            keys: self.keys.clone(),
            ..Shape::new(organization, encoding, self.size)
        }
    }

    /// Whether a file that starts so holds a line end where only characters belong.
    pub fn looks_like_lines(&self, start: &[u8]) -> bool {
        let first = &start[..start.len().min(self.size + "\u{feff}\r\n".len())];
        let in_utf16 = matches!(start, [0xFF, 0xFE, _, 0, ..] | [0xFE, 0xFF, 0, ..]);
        let is_text = |byte: &u8| *byte >= b' ' || b"\t\r\n\x1a".contains(byte);
        self.layout.fields.iter().all(|field| field.is_display())
            && (in_utf16
                || (first.iter().any(|it| b"\r\n".contains(it)) && first.iter().all(is_text)))
    }
}
