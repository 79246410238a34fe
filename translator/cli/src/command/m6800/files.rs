//! The emulated diskette: filled from the native files before a run, and copied back after it.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use cobol_rt::System;
use cobol_rt::file::Key;
use cobol2rs_m6800::Image;
use cobol2rs_m6800::disk::{Disk, DiskFile, Index};

use crate::data::{Encoding, Organization, Reader, Record, Shape, Writer};
use crate::project::{Replacement, write_file};

pub struct Drive<'a> {
    pub disk: Disk,
    loaded: Disk,
    files: Vec<(&'a DiskFile, PathBuf)>,
}

fn shape(index: Index) -> Shape {
    let key = Key::text(index.key_at.into(), index.key_size.into());
    Shape {
        varying: index.varying,
        keys: vec![if index.duplicates {
            key.with_duplicates()
        } else {
            key
        }],
        ..Shape::new(
            Organization::Indexed,
            Encoding::Ascii,
            index.record_size.into(),
        )
    }
}

fn import(file: &DiskFile, path: &Path) -> Result<Vec<u8>> {
    let mut records = Vec::new();
    match file.index.map(shape) {
        Some(shape) => {
            let mut reader = Reader::open(&shape, path)?;
            while let Some(record) = reader.read()? {
                records.push(record.bytes[..record.length].to_vec());
            }
        }
        None => {
            ensure!(path.is_file(), "it is not a regular file");
            records.push(fs::read(path)?);
        }
    }
    file.encode(&records).map_err(|reason| anyhow!(reason))
}

fn export(file: &DiskFile, bytes: &[u8], path: &Path) -> Result<()> {
    let records = file.decode(bytes).context("the program left it damaged")?;
    let Some(shape) = file.index.map(shape) else {
        let is_device = path.exists() && !path.is_file();
        return if is_device {
            Ok(fs::write(path, records.concat())?)
        } else {
            write_file(path, &records.concat())
        };
    };
    let new = Replacement::of(path)?;
    let mut writer = Writer::create(&shape, new.file.path())?;
    for (number, mut bytes) in (1..).zip(records) {
        let length = bytes.len();
        bytes.resize(shape.size, b' ');
        writer.write(&Record {
            bytes,
            length,
            number,
        })?;
    }
    writer.finish()?;
    new.finish()
}

impl<'a> Drive<'a> {
    pub fn load(image: &'a Image, system: &System) -> Result<Self> {
        let (mut disk, mut files) = (Disk::new(), Vec::new());
        for file in image.files() {
            let path =
                cobol_rt::file::path_of(&file.path, system).context("a file's name is blank")?;
            if path.exists() {
                // Of a file that is only ever replaced, all that matters is that it is there.
                let bytes = if file.is_read {
                    import(file, &path)
                } else {
                    Ok(vec![0; 128])
                };
                let bytes = bytes.with_context(|| {
                    format!("cannot put {} on the emulated diskette", path.display())
                })?;
                disk.insert(file.name.clone(), bytes);
            }
            files.push((file, path));
        }
        Ok(Self {
            loaded: disk.clone(),
            disk,
            files,
        })
    }

    /// Replaces or removes each file that the program changed, going on after a failure.
    pub fn save(&self) -> Result<()> {
        let changed = self
            .files
            .iter()
            .filter(|(file, _)| self.disk.get(&file.name) != self.loaded.get(&file.name));
        let results = changed.map(|(file, path)| {
            let saved = match self.disk.get(&file.name) {
                Some(bytes) => export(file, bytes, path),
                None => fs::remove_file(path).map_err(Into::into),
            };
            saved.with_context(|| {
                format!("cannot take {} from the emulated diskette", path.display())
            })
        });
        results.collect::<Vec<_>>().into_iter().collect()
    }
}
