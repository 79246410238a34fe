//! An ordered map of byte strings in a redb file, changed in atomic batches.
//!
//! Changes gather in memory, where reads see them, and go to the file in key order as one durable
//! transaction. A batch ends only between statements, so the file's keys always agree.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use redb::{
    AccessGuard, Database, DatabaseError, ReadOnlyDatabase, ReadOnlyTable, ReadableDatabase,
    TableDefinition,
};

use crate::file::Direction;
use crate::file::lock::{creation_problem, locked};
use crate::file::status::{Attempt, Problem, Status};

type Bytes = &'static [u8];

/// `format`, `layout` and `sequence`, as text.
const ABOUT: TableDefinition<&str, &str> = TableDefinition::new("cobol2rs");
const ENTRIES: TableDefinition<Bytes, Bytes> = TableDefinition::new("entries");
const FORMAT: &str = "1";

const CACHE_BYTES: usize = 32 << 20;
const BATCH_BYTES: usize = 32 << 20;
const BATCH_TIME: Duration = Duration::from_secs(1);
/// What a change costs in memory, beyond its bytes.
const CHANGE_OVERHEAD: usize = 80;
/// Searches step over deleted entries until a batch removes them; this many steps end the batch.
const WASTED_STEPS: usize = 50_000;

enum Connection {
    Reading(ReadOnlyDatabase),
    Writing(Database),
}

/// The stored entries after `from`, of which `head` is the first. It makes reading in order cheap.
struct Scan {
    from: Vec<u8>,
    head: Option<(AccessGuard<'static, Bytes>, AccessGuard<'static, Bytes>)>,
    rest: redb::Range<'static, Bytes, Bytes>,
}

/// A key and its value, in buffers that are used again.
#[derive(Default)]
pub(crate) struct Entry {
    pub key: Vec<u8>,
    pub value: Vec<u8>,
}

impl Entry {
    fn set(&mut self, key: &[u8], value: &[u8]) {
        key.clone_into(&mut self.key);
        value.clone_into(&mut self.value);
    }
}

pub(crate) struct Store {
    // In the order in which they must be dropped.
    scan: Option<Scan>,
    stored: Option<ReadOnlyTable<Bytes, Bytes>>,
    connection: Option<Connection>,
    path: PathBuf,
    /// `None` deletes.
    changes: BTreeMap<Box<[u8]>, Option<Box<[u8]>>>,
    change_bytes: usize,
    wasted_steps: usize,
    batch_began: Instant,
    /// The last number given out to order duplicate keys.
    sequence: u64,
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

impl Store {
    fn new(path: &Path, layout: String) -> Self {
        Self {
            scan: None,
            stored: None,
            connection: None,
            path: path.to_owned(),
            changes: BTreeMap::new(),
            change_bytes: 0,
            wasted_steps: 0,
            batch_began: Instant::now(),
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
        let mut store = Self::new(path, layout);
        let made = (|| {
            if let Some(old) = &old {
                file.set_permissions(old.metadata()?.permissions())?;
            }
            store.connection = Some(Connection::Writing(
                builder().create_file(file).map_err(problem)?,
            ));
            store.write_batch()?;
            fs::rename(&fresh, path)?;
            // Not every system can synchronise a folder.
            let _ = path.parent().map(|folder| {
                fs::File::open(folder.join(".")).and_then(|folder| folder.sync_all())
            });
            store.take_snapshot()
        })();
        if made.is_err() {
            let _ = fs::remove_file(&fresh);
        }
        made.map(|()| store)
    }

    pub fn open(path: &Path, writing: bool) -> Attempt<Self> {
        check_length(path)?;
        let mut store = Self::new(path, String::new());
        store.connect(writing)?;
        let about = store.begin_read()?.open_table(ABOUT).map_err(problem)?;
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
        store.layout = fact("layout")?;
        store.sequence = fact("sequence")?.parse().map_err(|_| Status::Mismatch)?;
        Ok(store)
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
        self.scan = None;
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
        self.stored = Some(self.begin_read()?.open_table(ENTRIES).map_err(problem)?);
        Ok(())
    }

    fn stored(&self) -> Attempt<&ReadOnlyTable<Bytes, Bytes>> {
        Ok(self.stored.as_ref().ok_or(Status::PermanentError)?)
    }

    /// Copies a key's value, if it has one.
    pub fn get(&self, key: &[u8], value: &mut Vec<u8>) -> Attempt<bool> {
        Ok(match self.changes.get(key) {
            Some(change) => change
                .as_deref()
                .map(|found| found.clone_into(value))
                .is_some(),
            None => self
                .stored()?
                .get(key)
                .map_err(problem)?
                .map(|found| found.value().clone_into(value))
                .is_some(),
        })
    }

    /// Finds the nearest entry strictly beyond `key`.
    pub fn beyond(&mut self, key: &[u8], direction: Direction, entry: &mut Entry) -> Attempt<bool> {
        let mut deleted: Option<Box<[u8]>> = None;
        loop {
            let from = deleted.as_deref().unwrap_or(key);
            let (is_stored, change) = match direction {
                Direction::Forward => (
                    self.stored_after(from, entry)?,
                    self.changes
                        .range::<[u8], _>((Bound::Excluded(from), Bound::Unbounded))
                        .next(),
                ),
                Direction::Backward => (
                    self.stored_before(from, entry)?,
                    self.changes
                        .range::<[u8], _>((Bound::Unbounded, Bound::Excluded(from)))
                        .next_back(),
                ),
            };
            let nearer = |changed: &[u8]| match direction {
                Direction::Forward => changed <= &entry.key,
                Direction::Backward => changed >= &entry.key,
            };
            match change.filter(|(changed, _)| !is_stored || nearer(changed)) {
                None => return Ok(is_stored),
                Some((changed, Some(value))) => {
                    entry.set(changed, value);
                    return Ok(true);
                }
                Some((changed, None)) => deleted = Some(changed.clone()),
            }
            self.wasted_steps += 1;
        }
    }

    fn stored_after(&mut self, key: &[u8], entry: &mut Entry) -> Attempt<bool> {
        let passed = |scan: &Scan| {
            scan.head
                .as_ref()
                .is_some_and(|(head, _)| head.value() <= key)
        };
        if let Some(scan) = &mut self.scan
            && let Some((head, _)) = scan.head.as_ref().filter(|(head, _)| head.value() == key)
        {
            head.value().clone_into(&mut scan.from);
            scan.head = scan.rest.next().transpose().map_err(problem)?;
        }
        let scan = match self.scan.take() {
            Some(scan) if scan.from.as_slice() <= key && !passed(&scan) => scan,
            _ => {
                let mut rest = self
                    .stored()?
                    .range::<&[u8]>((Bound::Excluded(key), Bound::Unbounded))
                    .map_err(problem)?;
                Scan {
                    from: key.to_vec(),
                    head: rest.next().transpose().map_err(problem)?,
                    rest,
                }
            }
        };
        let scan = self.scan.insert(scan);
        Ok(scan
            .head
            .as_ref()
            .map(|(key, value)| entry.set(key.value(), value.value()))
            .is_some())
    }

    fn stored_before(&self, key: &[u8], entry: &mut Entry) -> Attempt<bool> {
        let last = self
            .stored()?
            .range(..key)
            .map_err(problem)?
            .next_back()
            .transpose()
            .map_err(problem)?;
        Ok(last
            .map(|(key, value)| entry.set(key.value(), value.value()))
            .is_some())
    }

    /// Ends the batch if it is due. It comes before a statement's changes, which then cannot fail.
    pub fn prepare_changes(&mut self) -> Attempt<()> {
        if self.changes.is_empty() {
            self.batch_began = Instant::now();
        } else if self.change_bytes > BATCH_BYTES
            || self.wasted_steps > WASTED_STEPS
            || self.batch_began.elapsed() > BATCH_TIME
        {
            self.commit()?;
            self.batch_began = Instant::now();
        }
        Ok(())
    }

    /// Sets a key's value, or deletes it.
    pub fn change(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.change_bytes += key.len() + value.map_or(0, <[u8]>::len) + CHANGE_OVERHEAD;
        self.changes.insert(key.into(), value.map(Box::from));
    }

    pub fn next_sequence(&mut self) -> [u8; 8] {
        self.sequence += 1;
        self.sequence.to_be_bytes()
    }

    /// Makes the changes durable. After a failure they are still held, and the next call tries again.
    pub fn commit(&mut self) -> Attempt<()> {
        if self.changes.is_empty() {
            return Ok(());
        }
        self.allow_writing()?;
        self.scan = None;
        self.stored = None;
        if let Err(problem) = self.write_batch() {
            // redb refuses all work after a failed write until the file is opened again.
            let _ = self.connect(true);
            return Err(problem);
        }
        self.changes.clear();
        (self.change_bytes, self.wasted_steps) = (0, 0);
        self.take_snapshot()
    }

    fn write_batch(&self) -> Attempt<()> {
        let Some(Connection::Writing(database)) = &self.connection else {
            return Err(Status::PermanentError.into());
        };
        let write = || {
            let transaction = database.begin_write()?;
            let mut entries = transaction.open_table(ENTRIES)?;
            for (key, value) in &self.changes {
                match value {
                    Some(value) => entries.insert(&**key, &**value)?,
                    None => entries.remove(&**key)?,
                };
            }
            let mut about = transaction.open_table(ABOUT)?;
            for (name, fact) in [
                ("format", FORMAT),
                ("layout", &self.layout),
                ("sequence", &self.sequence.to_string()),
            ] {
                about.insert(name, fact)?;
            }
            drop((entries, about));
            Ok::<_, redb::Error>(transaction.commit()?)
        };
        write().map_err(problem)
    }
}
