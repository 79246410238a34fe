//! GnuCOBOL as the other side of a comparison.
//!
//! Its indexed files are in another format, so a small COBOL program that it compiles loads each
//! one before the run, and unloads it afterwards.

use std::fmt::Write as _;
use std::io::{BufWriter, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Result, bail, ensure};
use cobol2rs_model::Program;
use cobol2rs_model::program::File;

use crate::data::{Encoding, Organization, Reader, Shape, Writer};

/// Runs `cobc -x` with these further arguments.
pub fn compile(executable: &Path, arguments: impl FnOnce(&mut Command)) -> Result<()> {
    let mut cobc = Command::new("cobc");
    cobc.arg("-x")
        .arg("-o")
        .arg(executable)
        .stdin(Stdio::null());
    arguments(&mut cobc);
    let output = match cobc.output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("`cobc` was not found\nhelp: install GnuCOBOL, as with `apt install gnucobol`")
        }
        other => other?,
    };
    ensure!(
        output.status.success(),
        "cobc rejects the program:\n{}help: --cobc-flag passes it an option, such as --cobc-flag=-free",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(())
}

/// Moves one indexed file's records into and out of GnuCOBOL's format.
pub struct Ferry {
    executable: PathBuf,
    /// The records on their way.
    flat: PathBuf,
    pub flat_shape: Shape,
    alternate_keys: usize,
}

impl Ferry {
    /// `place` names the files that the ferry makes for itself.
    pub fn build(program: &Program, file: &File, place: &Path) -> Result<Self> {
        let (source, executable) = (place.with_extension("cbl"), place.with_extension("exe"));
        fs::write(&source, ferry_source(program, file))?;
        compile(&executable, |cobc| _ = cobc.arg("-free").arg(&source))?;
        let size = file.max_record_size as usize;
        Ok(Self {
            executable,
            flat: place.with_extension("dat"),
            flat_shape: Shape::new(Organization::Variable, Encoding::Ascii, size),
            alternate_keys: file.keys.len().saturating_sub(1),
        })
    }

    /// Replaces our indexed file at `path` by GnuCOBOL's.
    pub fn load(&self, path: &Path, shape: &Shape) -> Result<()> {
        let mut out = BufWriter::new(fs::File::create(&self.flat)?);
        let mut writer = Writer::of_stream(&self.flat_shape, &mut out);
        let mut reader = Reader::open(shape, path)?;
        while let Some(record) = reader.read()? {
            writer.write(record)?;
        }
        writer.finish()?;
        drop(reader);
        fs::remove_file(path)?;
        self.cross("LOAD", path)
    }

    /// Replaces GnuCOBOL's indexed file at `path` by its records, in [`Self::flat_shape`].
    pub fn unload(&self, path: &Path) -> Result<()> {
        self.cross("UNLOAD", path)?;
        for key in 1..=self.alternate_keys {
            let mut index = path.as_os_str().to_owned();
            index.push(format!(".{key}"));
            let _ = fs::remove_file(index);
        }
        Ok(fs::rename(&self.flat, path)?)
    }

    fn cross(&self, direction: &str, path: &Path) -> Result<()> {
        let mut ferry = Command::new(&self.executable);
        for name in ["COB_FILE_PATH", "COB_VARSEQ_FORMAT"] {
            ferry.env_remove(name);
        }
        ferry
            .env("DD_KEYED", env::current_dir()?.join(path))
            .env("DD_FLAT", &self.flat);
        let output = ferry.arg(direction).output()?;
        let reason = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "GnuCOBOL cannot {direction} an indexed file: {reason}"
        );
        Ok(())
    }
}

fn ferry_source(program: &Program, file: &File) -> String {
    let (mut keys, mut parts) = (String::new(), String::new());
    for (number, key) in file.keys.iter().enumerate() {
        let mut names = String::new();
        for (place, &part) in key.parts.iter().enumerate() {
            let (name, item) = (format!("PART-{number}-{place}"), &program[part]);
            parts += "01 FILLER.\n";
            if item.offset > 0 {
                let _ = writeln!(parts, "05 FILLER PIC X({}).", item.offset);
            }
            let _ = writeln!(parts, "05 {name} PIC X({}).", item.size);
            let _ = write!(names, " {name}");
        }
        let alternate = if number > 0 { "ALTERNATE " } else { "" };
        let split = if key.parts.len() > 1 {
            format!("KEY-{number} =")
        } else {
            String::new()
        };
        let duplicates = if key.duplicates {
            "WITH DUPLICATES"
        } else {
            ""
        };
        let _ = writeln!(keys, "{alternate}RECORD KEY {split}{names} {duplicates}");
    }
    let all_parts = file.keys.iter().flat_map(|key| &key.parts);
    let shortest = all_parts
        .map(|&part| program[part].offset + program[part].size)
        .max();
    include_str!("ferry.cbl")
        .replace(":SHORTEST:", &shortest.unwrap_or(1).to_string())
        .replace(":KEYS:", &keys)
        .replace(":PARTS:", &parts)
        .replace(":SIZE:", &file.max_record_size.to_string())
}
