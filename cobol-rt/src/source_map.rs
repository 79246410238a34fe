//! From a place in the generated Rust back to the COBOL statement.
//!
//! The table is text, one row a line, with tabs between columns:
//!
//! - `cobol2rs-lines`, then the format version, 1;
//! - `rust`, a file's name and its checksum: the rows after it are about that file;
//! - `cobol` and a file's name: the rows after it come from that file;
//! - a Rust line, the COBOL line (0 for none) that holds from there on, then the tables and
//!   modified items that the statement names, each as `extent rust_name COBOL-NAME`.

use crate::Fault;

/// What a translated program needs to report faults by their COBOL line.
///
/// A Rust file that has been edited since its translation no longer matches the table, and its
/// faults are reported by their Rust line alone.
#[derive(Debug, Clone, Copy)]
pub struct SourceMap {
    table: &'static str,
    sources: &'static [(&'static str, &'static str)],
}

impl SourceMap {
    /// The table, and the name and present text of each Rust file in it.
    pub const fn new(
        table: &'static str,
        sources: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { table, sources }
    }

    /// The checksum that the table records for a Rust file: FNV-1a, whatever the line ends.
    #[doc(hidden)]
    pub fn checksum(source: &str) -> u64 {
        let bytes = source.bytes().filter(|&byte| byte != b'\r');
        bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
            (hash ^ byte as u64).wrapping_mul(0x100_0000_01B3)
        })
    }

    /// The message for a fault: `file:line: error: what`.
    pub fn describe(&self, fault: &Fault) -> String {
        let (rust, message) = (fault.location(), fault.message());
        match self.find(fault) {
            Some((place, Some(item))) => format!("{place}: error: {message} of {item}"),
            Some((place, None)) => format!("{place}: error: {message}"),
            None => format!("{}:{}: error: {message}", rust.file(), rust.line()),
        }
    }

    fn find(&self, fault: &Fault) -> Option<(String, Option<&'static str>)> {
        let at = fault.location();
        let path = format!("/{}", at.file().replace('\\', "/"));
        let in_file = self
            .sources
            .iter()
            .filter(|(name, _)| path.ends_with(&format!("/{name}")));
        let &(name, source) = in_file.max_by_key(|(name, _)| name.len())?;
        let heading = format!("rust\t{name}\t{:016x}", Self::checksum(source));
        let mut rows = self.table.lines();
        if rows.next()? != "cobol2rs-lines\t1" {
            return None;
        }
        let (mut file, mut found) = ("", None);
        for row in rows.skip_while(|row| *row != heading).skip(1) {
            match row.split_once('\t')? {
                ("cobol", name) => file = name,
                (line, rest) if line.parse().is_ok_and(|line: u32| line <= at.line()) => {
                    found = Some((file, rest))
                }
                _ => break,
            }
        }
        let (file, row) = found?;
        let mut columns = row.split('\t');
        let line = columns.next().filter(|line| *line != "0")?;
        // Of the items with the right extent, the first that the Rust names from the fault's place on.
        let lines: Vec<_> = source
            .lines()
            .skip(at.line() as usize - 1)
            .take(20)
            .collect();
        let text: String = lines
            .join("\n")
            .chars()
            .skip(at.column() as usize - 1)
            .collect();
        let items = columns.filter_map(|item| {
            let (extent, names) = item.split_once(' ')?;
            let (rust, cobol) = names.split_once(' ')?;
            (extent.parse().ok() == fault.extent())
                .then(|| (text.find(rust).unwrap_or(usize::MAX), cobol))
        });
        Some((format!("{file}:{line}"), items.min().map(|(_, item)| item)))
    }
}
