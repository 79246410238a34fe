//! Sorted runs in a temporary file, and their merging.

use std::fs;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use super::batch::{Batch, Shape};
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
        let mut heap: Vec<_> = runs
            .map(|unread| Run {
                first: unread.start,
                unread,
                buffer: vec![0; buffer_size],
                position: 0,
            })
            .collect();
        heap.iter_mut().try_for_each(|run| run.refill(&self.file))?;
        heap.sort_by(|one, other| one.rank(shape).cmp(&other.rank(shape)));
        Ok(Merge {
            file: self.file,
            shape,
            heap,
            begun: false,
        })
    }
}

struct Run {
    /// Where the run begins. Of records with equal keys, those of an earlier run come first.
    first: u64,
    unread: Range<u64>,
    buffer: Vec<u8>,
    position: usize,
}

impl Run {
    fn rank(&self, shape: Shape) -> (&[u8], u64) {
        (&self.buffer[self.position..][..shape.key], self.first)
    }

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
    /// A binary heap of the runs that have records left, the least at the root.
    heap: Vec<Run>,
    /// The root's current record has been returned.
    begun: bool,
}

impl Merge {
    pub fn next(&mut self) -> Attempt<Option<&[u8]>> {
        if std::mem::replace(&mut self.begun, true)
            && let Some(root) = self.heap.first_mut()
        {
            root.position += self.shape.slot;
            if root.position == root.buffer.len() {
                if root.unread.is_empty() {
                    self.heap.swap_remove(0);
                } else if let Err(error) = root.refill(&self.file) {
                    self.heap.clear();
                    return Err(error.into());
                }
            }
            self.sift_down();
        }
        Ok(self.heap.first().map(|run| {
            self.shape
                .record(&run.buffer[run.position..][..self.shape.slot])
        }))
    }

    fn sift_down(&mut self) {
        let mut parent = 0;
        loop {
            let family = [parent, 2 * parent + 1, 2 * parent + 2]
                .into_iter()
                .filter(|&place| place < self.heap.len());
            match family.min_by_key(|&place| self.heap[place].rank(self.shape)) {
                Some(least) if least != parent => {
                    self.heap.swap(parent, least);
                    parent = least;
                }
                _ => return,
            }
        }
    }
}
