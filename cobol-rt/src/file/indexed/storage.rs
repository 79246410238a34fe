//! The redb file under an indexed file: its blocks, its format version and its key layout.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use redb::{
    Database, DatabaseError, ReadOnlyDatabase, ReadOnlyTable, ReadableDatabase, TableDefinition,
};

use super::block::Block;
use crate::file::lock::{creation_problem, locked};
use crate::file::status::{Attempt, Problem, Status};

type Bytes = &'static [u8];

/// `format`, `layout` and `sequence`, as text.
const ABOUT: TableDefinition<&str, &str> = TableDefinition::new("cobol2rs");
/// Each block, by its last key.
const BLOCKS: TableDefinition<Bytes, Bytes> = TableDefinition::new("blocks");
const FORMAT: &str = "1";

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

fn builder() -> redb::Builder {
    let mut builder = Database::builder();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

/// redb panics on a file that is shorter than its header says, as one copied in part is.
fn check_length(path: &Path) -> Attempt<()> {
    let mut file = fs::File::open(path)?;
    locked(file.try_lock_shared())?;
    let mut header = [[0; 4]; 8];
    let read = file
        .read_exact(header.as_flattened_mut())
        .and_then(|()| file.metadata());
    let _ = file.unlock();
    let length = read.map_err(problem)?.len();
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
        old.iter().try_for_each(|old| locked(old.try_lock()))?;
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
            storage.connection = Some(Connection::Writing(
                builder().create_file(file).map_err(problem)?,
            ));
            storage.write(&[], &mut [Block::everything()].iter())?;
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
        if format != FORMAT {
            return Err(Problem::because(
                Status::Mismatch,
                format!("it has format {format}, and this program reads format {FORMAT}"),
            ));
        }
        storage.layout = fact("layout")?;
        storage.sequence = fact("sequence")?.parse().map_err(|_| Status::Mismatch)?;
        Ok(storage)
    }

    /// Lets a second connector write to a file that the first only reads.
    pub fn allow_writing(&mut self) -> Attempt<()> {
        match self.connection {
            Some(Connection::Writing(_)) => Ok(()),
            _ => self
                .connect(true)
                .inspect_err(|_| drop(self.connect(false))),
        }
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

    /// The block that covers `key`.
    pub fn read(&self, key: &[u8]) -> Attempt<Block> {
        let stored = self.stored.as_ref().ok_or(Status::PermanentError)?;
        let found = stored
            .range(key..)
            .map_err(problem)?
            .next()
            .transpose()
            .map_err(problem)?;
        let block = found.and_then(|(last, bytes)| Block::parse(last.value(), bytes.value()));
        block
            .filter(|block| block.covers(key))
            .ok_or_else(|| Problem::because(Status::PermanentError, "it is damaged"))
    }

    /// Removes some blocks and stores others in one durable transaction.
    pub fn commit(
        &mut self,
        removed: &[Box<[u8]>],
        changed: &mut dyn Iterator<Item = &Block>,
    ) -> Attempt<()> {
        self.allow_writing()?;
        self.stored = None;
        // After a failed write, redb refuses all work until the file is opened again.
        self.write(removed, changed)
            .inspect_err(|_| drop(self.connect(true)))?;
        self.take_snapshot()
    }

    fn write(
        &self,
        removed: &[Box<[u8]>],
        changed: &mut dyn Iterator<Item = &Block>,
    ) -> Attempt<()> {
        let Some(Connection::Writing(database)) = &self.connection else {
            return Err(Status::PermanentError.into());
        };
        let write = || {
            let transaction = database.begin_write()?;
            let mut blocks = transaction.open_table(BLOCKS)?;
            for last in removed {
                blocks.remove(&**last)?;
            }
            for block in changed {
                blocks.insert(&*block.last, &*block.bytes)?;
            }
            let mut about = transaction.open_table(ABOUT)?;
            for (name, fact) in [
                ("format", FORMAT),
                ("layout", &self.layout),
                ("sequence", &self.sequence.to_string()),
            ] {
                about.insert(name, fact)?;
            }
            drop((blocks, about));
            Ok::<_, redb::Error>(transaction.commit()?)
        };
        write().map_err(problem)
    }
}
