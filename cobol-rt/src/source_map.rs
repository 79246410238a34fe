//! From a place in the generated Rust back to the COBOL statement.
//!
//! A place is a count of the letters and digits of code before it, so formatting a file or
//! editing its comments moves nothing. The table is text, one row a line, with tabs between columns:
//!
//! - `cobol2rs-lines`, then the format version, 1;
//! - `rust`, a file's name and its checksum: the rows after it are about that file;
//! - `cobol` and a file's name: the rows after it come from that file;
//! - a place, the COBOL line that holds from there on, then the tables and modified items that
//!   the statement names, each as `extent rust_name COBOL-NAME`.

use crate::Fault;

/// What a translated program needs to report faults by their COBOL line.
///
/// A Rust file whose code has been edited since its translation no longer matches the table, and
/// its faults are reported by their Rust line alone.
#[derive(Debug, Clone, Copy)]
pub struct SourceMap {
    table: &'static str,
    sources: &'static [(&'static str, &'static str)],
}

/// The [`SourceMap`] of the table `cobol.lines` and these Rust files, all beside the caller's file.
#[macro_export]
macro_rules! source_map {
    ($($file:literal),* $(,)?) => {
        $crate::SourceMap::new(include_str!("cobol.lines"), &[$(($file, include_str!($file))),*])
    };
}

/// What the table records of the lines of Rust read so far.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct CodeDigest {
    /// The count of their letters and digits.
    pub place: usize,
    /// FNV-1a of the same.
    pub checksum: u64,
}

impl Default for CodeDigest {
    fn default() -> Self {
        Self {
            place: 0,
            checksum: 0xCBF2_9CE4_8422_2325,
        }
    }
}

impl CodeDigest {
    /// Reads a line too, unless it is one that rustfmt may move or a comment.
    #[must_use]
    pub fn and(mut self, line: &str) -> Self {
        let line = line.trim_start();
        let skipped = ["//", "use ", "pub use ", "mod ", "pub mod "];
        if !skipped.iter().any(|start| line.starts_with(start)) {
            for byte in line.bytes() {
                // Code is too irregular for a branch here to be predicted.
                let counts = (byte | 0x20).is_ascii_lowercase() | byte.is_ascii_digit();
                let next = (self.checksum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
                self.checksum = std::hint::select_unpredictable(counts, next, self.checksum);
                self.place += usize::from(counts);
            }
        }
        self
    }
}

impl SourceMap {
    /// The table, and the name and present text of each Rust file in it.
    pub const fn new(
        table: &'static str,
        sources: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { table, sources }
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
        let mut lines = source.lines();
        let before = lines.by_ref().take(at.line() as usize - 1);
        let before = before.fold(CodeDigest::default(), CodeDigest::and);
        let lines = lines.take(20).collect::<Vec<_>>().join("\n");
        let (head, text) = lines.split_at(lines.char_indices().nth(at.column() as usize - 1)?.0);
        let place = before.and(head).place;

        let whole = source.lines().fold(CodeDigest::default(), CodeDigest::and);
        let heading = format!("rust\t{name}\t{:016x}", whole.checksum);
        let mut rows = self.table.lines();
        if rows.next()? != "cobol2rs-lines\t1" {
            return None;
        }
        let (mut file, mut found) = ("", None);
        for row in rows.skip_while(|row| *row != heading).skip(1) {
            match row.split_once('\t')? {
                ("cobol", name) => file = name,
                (start, rest) if start.parse().is_ok_and(|start: usize| start <= place) => {
                    found = Some((file, rest))
                }
                _ => break,
            }
        }
        let (file, row) = found?;
        let mut columns = row.split('\t');
        let line = columns.next()?;
        let items = columns.filter_map(|item| {
            let (extent, names) = item.split_once(' ')?;
            let (rust, cobol) = names.split_once(' ')?;
            // A subscript faults at its `[` and a part at its method: just after the item's name.
            let distance = head
                .rfind(rust)
                .map(|start| head.len() - start - rust.len());
            let distance = distance
                .filter(|&distance| distance <= 3)
                .or(text.find(rust).map(|start| start + 4));
            (extent.parse().ok() == fault.extent())
                .then_some((distance.unwrap_or(usize::MAX), cobol))
        });
        Some((format!("{file}:{line}"), items.min().map(|(_, item)| item)))
    }
}
