//! What the runtime is told about each file, and closing them all.

use cobol2rs_model::program::{Access, Assign, File, FileId, ModuleId, Organization, Text};

use super::Lowering;
use super::code::printable;
use super::number::sum_of;
use super::pool::{self, directives, labelled};
use crate::disk::{DiskFile, Index, mdos_name};

/// `StateSize` in `runtime/files.asm`.
const STATE: u32 = 38;
/// An IOCB and a sector.
const IOCB: u32 = 37 + 128;

/// What a file is, which decides the runtime's routines for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    Sequential,
    Indexed,
    /// The printer or the console.
    Device,
}

pub fn is_printer(file: &File) -> bool {
    file.organization == Organization::LineSequential
        && matches!(&file.assign, Assign::Name(Text::Literal(name)) if name == b"PRINTER")
}

pub fn medium(file: &File) -> Medium {
    match file.organization {
        Organization::Indexed => Medium::Indexed,
        _ if is_printer(file) || matches!(file.assign, Assign::Display) => Medium::Device,
        _ => Medium::Sequential,
    }
}

pub fn is_lined(file: &File) -> bool {
    file.organization == Organization::LineSequential
        || file.linage.is_some()
        || medium(file) == Medium::Device
}

impl Lowering<'_> {
    /// Makes a file the one that the runtime's routines work on.
    pub(super) fn select(&mut self, id: FileId) {
        if !self.files.contains_key(&id) {
            let label = self.describe_file(&self.program[id]);
            self.files.insert(id, label);
        }
        let label = &self.files[&id];
        emit!(self, "LDX #{label}", "JSR Select");
    }

    /// Notes that what a file holds before the run matters.
    pub(super) fn note_reading(&mut self, file: &File) {
        if let Assign::Name(Text::Literal(path)) = &file.assign {
            let same = self
                .disk_files
                .iter_mut()
                .filter(|known| known.path == path.trim_ascii_end());
            same.for_each(|known| known.is_read = true);
        }
    }

    /// Closes every file that is open, or those of one program.
    pub(super) fn close_files(&mut self, module: Option<ModuleId>) {
        for id in self.files.keys().copied().collect::<Vec<_>>() {
            let file = &self.program[id];
            if module.is_some_and(|module| module != file.module) {
                continue;
            }
            let (medium, closed) = (medium(file), self.code.fresh());
            self.select(id);
            emit!(self, "CLR FileLocked", "LDAA FileMode");
            self.code.branch("BEQ", &closed);
            emit!(self, "JSR Close{medium:?}", "JSR Require");
            self.code.land(&closed);
        }
    }

    fn index(&mut self, file: &File) -> Option<Index> {
        let key = file
            .keys
            .first()
            .filter(|_| file.organization == Organization::Indexed)?;
        let item = &self.program[*key.parts.first()?];
        for (is_so, feature) in [
            (file.keys.len() > 1, "an alternate key"),
            (
                key.parts.len() > 1 || key.descending,
                "a split or descending key",
            ),
            (key.format.is_some(), "a key that is ordered by its value"),
            (item.size > 255, "a key of more than 255 bytes"),
        ] {
            if is_so {
                self.refuse(feature);
            }
        }
        Some(Index {
            record_size: file.max_record_size as u16,
            varying: file.variable,
            key_at: item.offset as u16,
            key_size: item.size as u8,
            duplicates: key.duplicates,
        })
    }

    /// The file on the disk, which another SELECT may have named already.
    fn disk_file(&mut self, file: &File) -> DiskFile {
        self.need_mdos("disk");
        let path = match &file.assign {
            Assign::Name(Text::Literal(path)) => path.trim_ascii_end().to_vec(),
            Assign::Name(_) => {
                self.refuse("a file whose name is in a data item");
                Vec::new()
            }
            _ => {
                self.refuse("a file assigned to the keyboard");
                Vec::new()
            }
        };
        let index = self.index(file);
        if let Some(known) = self
            .disk_files
            .iter()
            .find(|known| known.path == path)
            .cloned()
        {
            if known.index != index {
                self.refuse("one file under two different descriptions");
            }
            return known;
        }
        let disk_file = DiskFile {
            name: mdos_name(&path, &self.disk_files),
            path,
            index,
            is_read: false,
        };
        self.disk_files.push(disk_file.clone());
        disk_file
    }

    /// Adds the constants that `Select` copies, and gives their label.
    fn describe_file(&mut self, file: &File) -> String {
        match file.organization {
            Organization::Relative => self.refuse("a relative file"),
            Organization::Sort => self.refuse("SORT or MERGE"),
            _ if file.external => self.refuse("an EXTERNAL file"),
            _ => {}
        }
        let (disk_file, put, iocb) = if medium(file) == Medium::Device {
            if is_printer(file) {
                self.need_mdos("printer");
            }
            let nothing = DiskFile {
                path: Vec::new(),
                name: ".".to_owned(),
                index: None,
                is_read: false,
            };
            (
                nothing,
                if is_printer(file) {
                    "PutPrinter"
                } else {
                    "PutConsoleFile"
                },
                "0".to_owned(),
            )
        } else {
            let disk_file = self.disk_file(file);
            let key_size = disk_file.index.map_or(0, |index| index.key_size.into());
            (
                disk_file,
                "PutByte",
                self.pool.variable("iocb", &file.name, IOCB + key_size),
            )
        };
        let (stem, suffix) = disk_file.name.split_once('.').unwrap_or_default();
        let name = self
            .pool
            .string(&format!("{stem:8}{suffix:2}{}", printable(&file.name)));
        let (state, area) = (
            self.pool.variable("state", &file.name, STATE),
            self.item_label(file.records[0]),
        );
        let motorola = self.program.rules.motorola_console;
        let traits = sum_of([
            (file.optional, "Optional"),
            (motorola, "Creating+ReadFirst"),
            (file.variable, "Varying"),
            (file.descriptor_words, "SelfCounted"),
            (is_lined(file), "Lined"),
            (file.access != Access::Sequential, "Random"),
        ]);
        let lines = directives(&disk_file.layout())
            + &pool::words(&format!(
                "{state},{name},{area},{},{}",
                file.min_record_size, file.max_record_size
            ))
            + &pool::bytes(&traits)
            + &pool::words(&format!("{put},{iocb}"));
        let label = self.pool.label("file", &file.name);
        self.pool.constants += &labelled(&label, &lines);
        label
    }
}
