//! Opens operating-system files, locked against other processes but not against this run unit.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{self, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};

use super::OpenMode;
use super::description::{Description, Sharing};
use super::status::{Attempt, Problem, Status};

/// What the run unit's connectors hold on each file, by its real path.
pub(crate) struct Held<T>(RefCell<HashMap<PathBuf, Weak<T>>>);

impl<T> Default for Held<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Held<T> {
    pub fn find(&self, real_path: &Path) -> Option<Rc<T>> {
        self.0.borrow().get(real_path)?.upgrade()
    }

    pub fn add(&self, real_path: PathBuf, value: T) -> Rc<T> {
        let value = Rc::new(value);
        let mut held = self.0.borrow_mut();
        held.retain(|_, value| value.strong_count() > 0);
        held.insert(real_path, Rc::downgrade(&value));
        value
    }
}

/// The files that one run unit has open. Two of its connectors may name the same file.
#[derive(Default)]
pub(crate) struct OpenFiles {
    locks: Held<Lock>,
    pub printer: RefCell<Option<Rc<fs::File>>>,
    #[cfg(feature = "indexed")]
    pub stores: Held<RefCell<super::indexed::Store>>,
}

/// Keeps a file locked until the last connector that uses it is closed.
pub(crate) struct Lock {
    file: fs::File,
    exclusive: std::cell::Cell<bool>,
}

impl Lock {
    pub fn take(file: &fs::File, exclusive: bool) -> Attempt<Self> {
        let lock = Self {
            file: file.try_clone()?,
            exclusive: false.into(),
        };
        lock.raise(exclusive).map(|()| lock)
    }

    /// Locks the file at least as strongly as it is asked to.
    fn raise(&self, exclusive: bool) -> Attempt<()> {
        let exclusive = exclusive || self.exclusive.get();
        let attempt = if exclusive {
            self.file.try_lock()
        } else {
            self.file.try_lock_shared()
        };
        // A file system without locks is no reason to refuse the file.
        if let Err(TryLockError::WouldBlock) = attempt {
            return Err(Status::InUse.into());
        }
        self.exclusive.set(exclusive);
        Ok(())
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A child process being started may hold a copy of the descriptor, and with it the lock.
        let _ = self.file.unlock();
    }
}

/// A missing folder is not a missing file: OPEN OUTPUT cannot give status 35.
pub(crate) fn creation_problem(error: io::Error) -> Problem {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Problem {
            status: Status::PermanentError,
            cause: Some(error),
        },
        _ => error.into(),
    }
}

impl OpenFiles {
    /// Opens a sequential or relative file. OUTPUT empties it only once it is locked.
    pub fn open(
        &self,
        path: &Path,
        mode: OpenMode,
        create: bool,
        description: &Description,
    ) -> Attempt<(fs::File, Option<Rc<Lock>>)> {
        let relative = description.organization == super::description::Organization::Relative;
        let file = fs::File::options()
            .read(relative || matches!(mode, OpenMode::Input | OpenMode::InputOutput))
            .write(mode != OpenMode::Input)
            .append(mode == OpenMode::Extend && !relative)
            .create(create)
            .open(path)
            .map_err(if create {
                creation_problem
            } else {
                Problem::from
            })?;
        let kind = file.metadata()?.file_type();
        if kind.is_dir() {
            return Err(io::Error::from(io::ErrorKind::IsADirectory).into());
        }
        let lock = match fs::canonicalize(path) {
            // Where locks are mandatory, one held on a second handle would shut out the first.
            Ok(real_path)
                if cfg!(unix) && kind.is_file() && description.sharing != Sharing::AllOther =>
            {
                Some(self.lock(
                    &file,
                    real_path,
                    mode != OpenMode::Input || description.sharing == Sharing::NoOther,
                )?)
            }
            _ => None,
        };
        if mode == OpenMode::Output && kind.is_file() && file.metadata()?.len() > 0 {
            file.set_len(0)?;
        }
        Ok((file, lock))
    }

    fn lock(&self, file: &fs::File, real_path: PathBuf, exclusive: bool) -> Attempt<Rc<Lock>> {
        match self.locks.find(&real_path) {
            Some(lock) => lock.raise(exclusive).map(|()| lock),
            None => Ok(self.locks.add(real_path, Lock::take(file, exclusive)?)),
        }
    }
}
