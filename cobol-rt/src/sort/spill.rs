//! Sorted runs in a temporary file, and their merging.

use std::cmp::Ordering;
use std::fs;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use super::batch::{Batch, PREFIX, Shape, prefix};
use crate::file::Status;
use crate::file::status::{Attempt, Problem};

const BUFFER_SIZE: usize = 64 * 1024;

pub(super) struct Spill {
    file: fs::File,
    runs: Vec<Range<u64>>,
}

impl Spill {
    /// Makes a private file whose name is gone at once, so that not even a kill leaves it behind.
    pub fn create(folder: &Path) -> Attempt<Self> {
        let mut options = fs::File::options();
        options.read(true).write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut attempt = 0;
        loop {
            let path = folder.join(format!("cobol-sort-{}-{attempt}", std::process::id()));
            match options.open(&path) {
                Ok(file) => {
                    fs::remove_file(path)?;
                    return Ok(Self {
                        file,
                        runs: Vec::new(),
                    });
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => {
                    return Err(Problem::because(
                        Status::PermanentError,
                        format!("cannot make a work file in {folder:?}: {error}"),
                    ));
                }
            }
        }
    }

    /// Sorts the batch, writes it out and empties it.
    pub fn add_run(&mut self, batch: &mut Batch) -> Attempt<()> {
        batch.sort();
        let start = self.runs.last().map_or(0, |run| run.end);
        self.file.seek(SeekFrom::Start(start))?;
        let mut writer = BufWriter::with_capacity(BUFFER_SIZE, &self.file);
        batch
            .sorted_slots()
            .try_for_each(|slot| writer.write_all(slot))?;
        self.runs.push(start..writer.stream_position()?);
        batch.clear();
        Ok(())
    }

    /// Adds the last run. The batch's share of memory then goes to the runs' buffers.
    pub fn merge(mut self, mut batch: Batch) -> Attempt<Merge> {
        self.add_run(&mut batch)?;
        let shape = batch.shape();
        let buffer_size =
            ((batch.budget / self.runs.len()).min(BUFFER_SIZE) / shape.slot).max(1) * shape.slot;
        drop(batch);
        let runs = self.runs.into_iter().filter(|run| !run.is_empty());
        let mut runs = Vec::from_iter(runs.map(|unread| Run {
            unread,
            buffer: vec![0; buffer_size],
            position: 0,
        }));
        runs.iter_mut().try_for_each(|run| run.refill(&self.file))?;
        let mut merge = Merge {
            file: self.file,
            shape,
            runs,
            heap: Vec::new(),
            begun: false,
        };
        let mut heap = Vec::from_iter((0..merge.runs.len()).map(|run| merge.entry(run)));
        heap.sort_by(|&one, &other| merge.order(one, other));
        merge.heap = heap;
        Ok(merge)
    }
}

struct Run {
    unread: Range<u64>,
    buffer: Vec<u8>,
    position: usize,
}

impl Run {
    fn refill(&mut self, mut file: &fs::File) -> io::Result<()> {
        self.buffer
            .truncate(usize::try_from(self.unread.end - self.unread.start).unwrap_or(usize::MAX));
        file.seek(SeekFrom::Start(self.unread.start))?;
        file.read_exact(&mut self.buffer)?;
        self.unread.start += self.buffer.len() as u64;
        self.position = 0;
        Ok(())
    }
}

pub(super) struct Merge {
    file: fs::File,
    shape: Shape,
    runs: Vec<Run>,
    /// A binary heap of the runs that have records left, the least at the root. An entry is the first
    /// bytes of a run's next key and then the run's number, which keeps ties in order.
    heap: Vec<u128>,
    /// The root's current record has been returned.
    begun: bool,
}

fn run_of(entry: u128) -> usize {
    entry as u32 as usize
}

impl Merge {
    pub fn next(&mut self) -> Attempt<Option<&[u8]>> {
        if std::mem::replace(&mut self.begun, true)
            && let Some(&root) = self.heap.first()
        {
            let run = &mut self.runs[run_of(root)];
            run.position += self.shape.slot;
            let is_spent = run.position == run.buffer.len();
            if is_spent && run.unread.is_empty() {
                self.heap.swap_remove(0);
                if let Some(&moved) = self.heap.first() {
                    self.replace_root(moved);
                }
            } else if is_spent && let Err(error) = run.refill(&self.file) {
                self.heap.clear();
                return Err(error.into());
            } else {
                self.replace_root(self.entry(run_of(root)));
            }
        }
        let slot = self.heap.first().map(|&root| self.slot(run_of(root)));
        Ok(slot.map(|slot| self.shape.record(slot)))
    }

    /// The next slot of a run.
    #[inline]
    fn slot(&self, run: usize) -> &[u8] {
        let run = &self.runs[run];
        &run.buffer[run.position..][..self.shape.slot]
    }

    #[inline]
    fn entry(&self, run: usize) -> u128 {
        prefix(self.slot(run), self.shape.key) | run as u128
    }

    #[inline]
    fn order(&self, one: u128, other: u128) -> Ordering {
        if self.shape.key > PREFIX && one >> 32 == other >> 32 {
            return self.order_tied(one, other);
        }
        one.cmp(&other)
    }

    #[inline(never)]
    fn order_tied(&self, one: u128, other: u128) -> Ordering {
        let rest = |entry| (&self.slot(run_of(entry))[PREFIX..self.shape.key], entry);
        rest(one).cmp(&rest(other))
    }

    #[inline]
    fn replace_root(&mut self, entry: u128) {
        let mut hole = 0;
        while let Some(&left) = self.heap.get(2 * hole + 1) {
            let right = self.heap.get(2 * hole + 2);
            let takes_right = right.is_some_and(|&right| self.order(right, left).is_lt());
            let child = 2 * hole + 1 + usize::from(takes_right);
            if self.order(entry, self.heap[child]).is_lt() {
                break;
            }
            self.heap[hole] = self.heap[child];
            hole = child;
        }
        self.heap[hole] = entry;
    }
}
