//! The redb file under an indexed file: its blocks, its journal, its format version and its key layout.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use redb::backends::FileBackend;
use redb::{
    Database, DatabaseError, ReadOnlyDatabase, ReadOnlyTable, ReadableDatabase, ReadableTable,
    TableDefinition, WriteTransaction,
};

use super::block::{Block, State};
use super::head::head;
use super::strings;
use crate::file::lock::{Lock, creation_problem};
use crate::file::status::{Attempt, Problem, Status};

type Bytes = &'static [u8];

/// `format`, `layout` and `sequence`, as text.
const ABOUT: TableDefinition<&str, &str> = TableDefinition::new("cobol2rs");
/// Each block, by its last key.
const BLOCKS: TableDefinition<Bytes, Bytes> = TableDefinition::new("blocks");
/// Each page of the journal, by its number.
const JOURNAL: TableDefinition<u64, Bytes> = TableDefinition::new("journal");

const FORMAT: &str = "1";
/// A file has this format while it has a journal, so that no program that would ignore one opens it.
const FORMAT_WITH_JOURNAL: &str = "2";

/// For redb's own branch pages and writes. Blocks have a cache of their own.
const CACHE_BYTES: usize = 8 << 20;

enum Connection {
    Reading(ReadOnlyDatabase),
    Writing(Database),
}

pub(super) struct Storage {
    /// The blocks as last committed. It must be dropped before the connection.
    stored: Option<ReadOnlyTable<Bytes, Bytes>>,
    connection: Option<Connection>,
    path: PathBuf,
    /// The last number given out to order duplicate keys.
    pub sequence: u64,
    pub layout: String,
}

fn problem(error: impl Into<redb::Error>) -> Problem {
    let foreign = || Problem::because(Status::Mismatch, "it is not an indexed file of this format");
    match error.into() {
        redb::Error::DatabaseAlreadyOpen => Status::InUse.into(),
        redb::Error::Io(error)
            if matches!(
                error.kind(),
                io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof
            ) =>
        {
            foreign()
        }
        redb::Error::Io(error) => error.into(),
        redb::Error::UpgradeRequired(_)
        | redb::Error::TableDoesNotExist(_)
        | redb::Error::TableTypeMismatch { .. } => foreign(),
        error => Problem::because(Status::PermanentError, error.to_string()),
    }
}

pub(super) fn damaged() -> Problem {
    Problem::because(Status::PermanentError, "it is damaged")
}

fn builder() -> redb::Builder {
    let mut builder = Database::builder();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

/// redb panics on a file that is shorter than its header says, as one copied in part is.
fn check_length(path: &Path) -> Attempt<()> {
    let mut file = fs::File::open(path)?;
    let _lock = Lock::take(&file, false)?;
    let mut header = [[0; 4]; 8];
    file.read_exact(header.as_flattened_mut())
        .map_err(problem)?;
    let length = file.metadata()?.len();
    let [
        ..,
        page_size,
        region_header,
        region_data,
        full_regions,
        last_data,
    ] = header.map(|word| u128::from(u32::from_le_bytes(word)));
    let last_region = if last_data > 0 {
        region_header + last_data
    } else {
        0
    };
    let pages = 1 + full_regions * (region_header + region_data) + last_region;
    if header[0] == *b"redb" && u128::from(length) < pages * page_size {
        return Err(Problem::because(Status::Mismatch, "it has been cut short"));
    }
    Ok(())
}

impl Storage {
    fn new(path: &Path, layout: String) -> Self {
        Self {
            stored: None,
            connection: None,
            path: path.to_owned(),
            sequence: 0,
            layout,
        }
    }

    /// Makes an empty file beside `path` and renames it, so that `path` never holds half of one.
    pub fn create(path: &Path, layout: String) -> Attempt<Self> {
        let old = match fs::metadata(path) {
            Ok(old) if !old.is_file() => {
                return Err(Problem::because(Status::Denied, "it is not a regular file"));
            }
            Ok(_) => Some(fs::File::options().write(true).open(path)?),
            Err(_) => None,
        };
        let _lock = old.as_ref().map(|old| Lock::take(old, true)).transpose()?;
        let mut name = std::ffi::OsString::from(".");
        name.extend([
            path.file_name().ok_or(Status::BadName)?,
            format!(".{}.new", std::process::id()).as_ref(),
        ]);
        let fresh = path.with_file_name(name);
        // Only a killed process that had the same id can have left one.
        let _ = fs::remove_file(&fresh);
        let file = fs::File::options()
            .read(true)
            .write(true)
            .create_new(true)
            .open(&fresh)
            .map_err(creation_problem)?;
        let mut storage = Self::new(path, layout);
        let made = (|| {
            if let Some(old) = &old {
                file.set_permissions(old.metadata()?.permissions())?;
            }
            let backend = FileBackend::new(file).map_err(problem)?;
            let database = builder().create_with_backend(backend).map_err(problem)?;
            storage.connection = Some(Connection::Writing(database));
            storage.write(FORMAT, |storage, transaction| {
                storage.write_blocks(transaction, &[], &mut [Block::everything()].iter())
            })?;
            fs::rename(&fresh, path)?;
            // Not every system can synchronise a folder.
            let _ = path.parent().map(|folder| {
                fs::File::open(folder.join(".")).and_then(|folder| folder.sync_all())
            });
            storage.take_snapshot()
        })();
        if made.is_err() {
            let _ = fs::remove_file(&fresh);
        }
        made.map(|()| storage)
    }

    pub fn open(path: &Path, writing: bool) -> Attempt<Self> {
        check_length(path)?;
        let mut storage = Self::new(path, String::new());
        storage.connect(writing)?;
        let about = storage.begin_read()?.open_table(ABOUT).map_err(problem)?;
        let fact = |name| {
            Ok::<_, Problem>(
                about
                    .get(name)
                    .map_err(problem)?
                    .map(|text| text.value().to_owned())
                    .unwrap_or_default(),
            )
        };
        let format = fact("format")?;
        if format != FORMAT && format != FORMAT_WITH_JOURNAL {
            return Err(Problem::because(
                Status::Mismatch,
                format!(
                    "it has format {format}, and this program reads formats {FORMAT} and {FORMAT_WITH_JOURNAL}"
                ),
            ));
        }
        storage.layout = fact("layout")?;
        storage.sequence = fact("sequence")?.parse().map_err(|_| Status::Mismatch)?;
        Ok(storage)
    }

    /// Lets a second connector write to a file that the first only reads.
    pub fn allow_writing(&mut self) -> Attempt<()> {
        if self.is_writing() {
            return Ok(());
        }
        self.connect(true)
            .inspect_err(|_| drop(self.connect(false)))
    }

    pub fn is_writing(&self) -> bool {
        matches!(self.connection, Some(Connection::Writing(_)))
    }

    fn connect(&mut self, writing: bool) -> Attempt<()> {
        self.disconnect();
        self.connection = Some(if writing {
            Connection::Writing(builder().open(&self.path).map_err(problem)?)
        } else {
            let opened = match builder().open_read_only(&self.path) {
                // The last writer was killed. Opening the file for writing mends it.
                Err(DatabaseError::RepairAborted) => builder()
                    .open(&self.path)
                    .map(drop)
                    .and_then(|()| builder().open_read_only(&self.path)),
                opened => opened,
            };
            Connection::Reading(opened.map_err(problem)?)
        });
        self.take_snapshot()
    }

    fn disconnect(&mut self) {
        self.stored = None;
        self.connection = None;
    }

    fn begin_read(&self) -> Attempt<redb::ReadTransaction> {
        match self.connection.as_ref().ok_or(Status::PermanentError)? {
            Connection::Reading(database) => database.begin_read(),
            Connection::Writing(database) => database.begin_read(),
        }
        .map_err(problem)
    }

    fn take_snapshot(&mut self) -> Attempt<()> {
        self.stored = Some(self.begin_read()?.open_table(BLOCKS).map_err(problem)?);
        Ok(())
    }

    /// Passes the last key and the bytes of the stored block that covers `key` to `parse`.
    fn read_with(
        &self,
        key: &[u8],
        parse: impl FnOnce(&[u8], &[u8]) -> Option<Block>,
    ) -> Attempt<Block> {
        let stored = self.stored.as_ref().ok_or(Status::PermanentError)?;
        let found = stored.range(key..).map_err(problem)?.next();
        let (last, bytes) = found.ok_or_else(damaged)?.map_err(problem)?;
        parse(last.value(), bytes.value()).ok_or_else(damaged)
    }

    /// The block that covers `key`.
    pub fn read(&self, key: &[u8]) -> Attempt<Block> {
        self.read_with(key, |last, bytes| {
            Block::parse(last, bytes).filter(|block| block.covers(key, head(key)))
        })
    }

    /// The whole of a thin block.
    pub fn fill_in(&self, thin: &Block) -> Attempt<Block> {
        self.read_with(thin.last(), |_, bytes| thin.filled_in(bytes))
    }

    /// The pages of the journal, in order.
    pub fn journal(&self) -> Attempt<impl Iterator<Item = Attempt<Vec<u8>>> + use<>> {
        let pages = match self.begin_read()?.open_table(JOURNAL) {
            Err(redb::TableError::TableDoesNotExist(_)) => None,
            table => Some(table.map_err(problem)?.range::<u64>(..).map_err(problem)?),
        };
        let pages = pages.into_iter().flatten();
        Ok(pages.map(|page| Ok(page.map_err(problem)?.1.value().to_vec())))
    }

    /// Adds pages to the journal, in one durable transaction.
    pub fn extend_journal(&mut self, pages: &mut dyn Iterator<Item = Vec<u8>>) -> Attempt<()> {
        self.commit(FORMAT_WITH_JOURNAL, |_, transaction| {
            let mut journal = transaction.open_table(JOURNAL).map_err(problem)?;
            let first = (journal.last().map_err(problem)?).map_or(0, |(last, _)| last.value() + 1);
            for (number, page) in (first..).zip(pages) {
                journal.insert(number, &*page).map_err(problem)?;
            }
            Ok(())
        })
    }

    /// Removes the blocks whose last keys are in a series, stores others and drops the journal, in
    /// one durable transaction.
    pub fn store(
        &mut self,
        emptied: &[u8],
        changed: &mut dyn Iterator<Item = &Block>,
    ) -> Attempt<()> {
        self.commit(FORMAT, |storage, transaction| {
            transaction.delete_table(JOURNAL).map_err(problem)?;
            storage.write_blocks(transaction, emptied, changed)
        })
    }

    fn write_blocks(
        &self,
        transaction: &WriteTransaction,
        emptied: &[u8],
        changed: &mut dyn Iterator<Item = &Block>,
    ) -> Attempt<()> {
        let mut blocks = transaction.open_table(BLOCKS).map_err(problem)?;
        for last in strings::all(emptied) {
            blocks.remove(last).map_err(problem)?;
        }
        let mut bytes = Vec::new();
        for block in changed {
            bytes.clear();
            match block.state() {
                State::Thin => self.fill_in(block)?.store(&mut bytes),
                _ => block.store(&mut bytes),
            }
            blocks.insert(block.last(), &*bytes).map_err(problem)?;
        }
        Ok(())
    }

    fn commit(
        &mut self,
        format: &str,
        change: impl FnOnce(&Self, &WriteTransaction) -> Attempt<()>,
    ) -> Attempt<()> {
        self.allow_writing()?;
        // After a failed write, redb refuses all work until the file is opened again.
        self.write(format, change)
            .inspect_err(|_| drop(self.connect(true)))?;
        self.take_snapshot()
    }

    fn write(
        &mut self,
        format: &str,
        change: impl FnOnce(&Self, &WriteTransaction) -> Attempt<()>,
    ) -> Attempt<()> {
        let Some(Connection::Writing(database)) = &self.connection else {
            return Err(Status::PermanentError.into());
        };
        let transaction = database.begin_write().map_err(problem)?;
        change(self, &transaction)?;
        // A snapshot would keep redb from using its pages again.
        self.stored = None;
        let mut about = transaction.open_table(ABOUT).map_err(problem)?;
        for (name, fact) in [
            ("format", format),
            ("layout", &self.layout),
            ("sequence", &self.sequence.to_string()),
        ] {
            about.insert(name, fact).map_err(problem)?;
        }
        drop(about);
        transaction.commit().map_err(problem)
    }
}
