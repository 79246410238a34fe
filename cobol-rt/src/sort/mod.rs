//! SORT and MERGE of files, and SORT of tables. All are stable.
//!
//! A record's keys are turned once into bytes that compare in the right order. Records gather in
//! memory up to a budget; past it, sorted runs go to a temporary file and are merged on return.
//!
//! ```
//! use cobol_rt::System;
//! use cobol_rt::file::{Completion, Key};
//! use cobol_rt::sort::SortFile;
//!
//! let work = SortFile::new(&System::in_memory(""), "WORK").record_size(3);
//! work.begin([Key::text(1, 2).descending()]);
//! work.release("A10")?;
//! work.release("B25")?;
//! let mut record = [0; 3];
//! assert!(!work.read(&mut record).at_end()?);
//! assert_eq!(&record, b"B25");
//! work.end();
//! # Ok::<(), cobol_rt::file::IoError>(())
//! ```

mod batch;
mod spill;

use std::cell::RefCell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use batch::{Batch, Order};
use spill::{Merge, Spill};

use crate::file::status::Attempt;
use crate::file::{Completion, File, IoError, IoResult, Key, OpenMode, Status, name, store_padded};
use crate::{Collation, Operand, Record, System, TextSource};

const DEFAULT_BUDGET: usize = 128 << 20;
const SMALLEST_BUDGET: usize = 1 << 20;

/// The work file of SORT and MERGE: an SD entry. Its clones are the same file.
#[derive(Clone)]
pub struct SortFile(Rc<RefCell<Sorter>>);

struct Sorter {
    system: System,
    name: &'static str,
    min_size: usize,
    max_size: usize,
    budget: Option<usize>,
    phase: Phase,
    length_read: usize,
    length_to_write: Option<i64>,
}

enum Phase {
    Idle,
    Gathering { batch: Batch, spill: Option<Spill> },
    Returning { batch: Batch, next: usize },
    Merging(Merge),
}

impl SortFile {
    /// A work file with this name in the program, which messages use.
    pub fn new(system: &System, name: &'static str) -> Self {
        let system = system.clone();
        Self(Rc::new(RefCell::new(Sorter {
            system,
            name,
            min_size: 80,
            max_size: 80,
            budget: None,
            phase: Phase::Idle,
            length_read: 0,
            length_to_write: None,
        })))
    }

    /// Every record has this many bytes. The default is 80.
    #[must_use]
    pub fn record_size(self, size: usize) -> Self {
        self.record_varying(size, size)
    }

    /// Each record keeps its own length, from `min` to `max` bytes.
    #[must_use]
    pub fn record_varying(self, min: usize, max: usize) -> Self {
        let mut sorter = self.0.borrow_mut();
        (sorter.min_size, sorter.max_size) = (min.min(max), max);
        drop(sorter);
        self
    }

    /// The bytes of memory to sort in. The default is `COB_SORT_MEMORY`, or else 128 MiB.
    #[must_use]
    pub fn memory_budget(self, bytes: usize) -> Self {
        self.0.borrow_mut().budget = Some(bytes);
        self
    }

    /// Starts a sort on these keys, the most significant first. MERGE is a sort too.
    pub fn begin(&self, keys: impl Into<Vec<Key>>) {
        self.0.borrow_mut().begin(Order::new(keys.into(), None));
    }

    /// Starts a sort in which text keys are ordered by a collating sequence.
    pub fn begin_collated(&self, keys: impl Into<Vec<Key>>, collation: &Collation) {
        self.0
            .borrow_mut()
            .begin(Order::new(keys.into(), Some(collation)));
    }

    /// Ends the sort, and frees its memory and its temporary file.
    pub fn end(&self) {
        self.0.borrow_mut().phase = Phase::Idle;
    }

    fn run(&self, statement: impl FnOnce(&mut Sorter) -> Attempt<()>) -> IoResult {
        let mut sorter = self.0.borrow_mut();
        statement(&mut sorter)
            .map(|()| Status::Success)
            .map_err(|problem| IoError::new(problem, sorter.name, Path::new("")))
    }

    /// RECORD VARYING DEPENDING ON: how much of the record the next RELEASE takes.
    pub fn with_length(&self, length: impl Operand) -> &Self {
        self.0.borrow_mut().length_to_write = Some(length.to_i64());
        self
    }

    /// The length of the record last returned.
    pub fn record_length(&self) -> i64 {
        self.0.borrow().length_read as i64
    }

    /// RELEASE: adds a record.
    #[inline]
    pub fn release(&self, record: impl TextSource) -> IoResult {
        self.release_bytes(record.bytes())
    }

    fn release_bytes(&self, record: &[u8]) -> IoResult {
        self.run(|sorter| sorter.release(record))
    }

    /// RETURN: takes the next record in order. The first call does the sorting.
    #[inline]
    pub fn read(&self, record: &mut (impl Record + ?Sized)) -> IoResult {
        self.read_bytes(record.bytes_mut())
    }

    fn read_bytes(&self, area: &mut [u8]) -> IoResult {
        self.run(|sorter| {
            let record = sorter.next()?;
            let length = record.len().min(area.len());
            area[..length].copy_from_slice(&record[..length]);
            sorter.length_read = length;
            Ok(())
        })
    }

    /// USING: opens a file, releases all its records and closes it.
    pub fn using(&self, file: &File) -> IoResult {
        let (size, variable) = file.record_shape();
        let mut record = vec![b' '; size];
        file.open(OpenMode::Input)?;
        let mut copy = || {
            while !file.read(&mut record[..]).at_end()? {
                self.release_bytes(
                    &record[..if variable {
                        file.record_length() as usize
                    } else {
                        size
                    }],
                )?;
            }
            Ok(())
        };
        let copied = copy();
        copied.and(file.close())
    }

    /// GIVING: opens the files, writes the sorted records to each and closes them.
    pub fn giving(&self, files: &[&File]) -> IoResult {
        let mut opened = 0;
        let mut record = vec![b' '; self.0.borrow().max_size];
        let mut copy = || {
            for file in files {
                file.open(OpenMode::Output)?;
                opened += 1;
            }
            while !self.read_bytes(&mut record).at_end()? {
                let length = self.0.borrow().length_read;
                for file in files {
                    file.write_in_sequence(&record[..length.min(file.record_shape().0)])?;
                }
            }
            Ok(Status::Success)
        };
        let mut result = copy();
        for file in &files[..opened] {
            result = result.and(file.close());
        }
        result
    }
}

impl fmt::Debug for SortFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SortFile")
            .field("name", &self.0.borrow().name)
            .finish()
    }
}

impl Sorter {
    fn begin(&mut self, order: Order) {
        let setting = || {
            name::size_setting(&self.system, "COB_SORT_MEMORY")
                .map(|size| size.max(SMALLEST_BUDGET))
        };
        let budget = self.budget.or_else(setting).unwrap_or(DEFAULT_BUDGET);
        self.phase = Phase::Gathering {
            batch: Batch::new(order, self.min_size, self.max_size, budget),
            spill: None,
        };
    }

    fn release(&mut self, record: &[u8]) -> Attempt<()> {
        let length = self.length_to_write.take().map_or(record.len(), |length| {
            length.clamp(0, record.len() as i64) as usize
        });
        let Phase::Gathering { batch, spill } = &mut self.phase else {
            return Err(Status::NotOpenForOutput.into());
        };
        if batch.is_full() {
            let spill = match spill {
                Some(spill) => spill,
                None => spill.insert(Spill::create(&temporary_folder(&self.system))?),
            };
            spill.add_run(batch)?;
        }
        batch.add(&record[..length]);
        Ok(())
    }

    fn next(&mut self) -> Attempt<&[u8]> {
        if matches!(self.phase, Phase::Gathering { .. })
            && let Phase::Gathering { mut batch, spill } =
                std::mem::replace(&mut self.phase, Phase::Idle)
        {
            self.phase = match spill {
                Some(spill) => Phase::Merging(spill.merge(batch)?),
                None => {
                    batch.sort();
                    Phase::Returning { batch, next: 0 }
                }
            };
        }
        let record = match &mut self.phase {
            Phase::Returning { batch, next } => {
                *next += 1;
                batch
                    .sorted_slot(*next - 1)
                    .map(|slot| batch.shape().record(slot))
            }
            Phase::Merging(merge) => merge.next()?,
            _ => return Err(Status::NotOpenForInput.into()),
        };
        Ok(record.ok_or(Status::EndOfFile)?)
    }
}

fn temporary_folder(system: &System) -> PathBuf {
    system
        .env("TMPDIR")
        .filter(|folder| !folder.is_empty())
        .map_or_else(std::env::temp_dir, name::to_path)
}

/// SORT of a table: orders the elements of `element_size` bytes in `table` by keys that lie within
/// each element. Text keys follow the collating sequence, if there is one.
pub fn sort_table(
    table: &mut (impl Record + ?Sized),
    element_size: usize,
    keys: impl Into<Vec<Key>>,
    collation: Option<&Collation>,
) {
    sort_elements(
        table.bytes_mut(),
        element_size.max(1),
        Order::new(keys.into(), collation),
    );
}

fn sort_elements(table: &mut [u8], size: usize, order: Order) {
    let mut batch = Batch::new(order, size, size, 0);
    table
        .chunks_exact(size)
        .for_each(|element| batch.add(element));
    batch.sort();
    for (element, slot) in table.chunks_exact_mut(size).zip(batch.sorted_slots()) {
        store_padded(element, batch.shape().record(slot));
    }
}
