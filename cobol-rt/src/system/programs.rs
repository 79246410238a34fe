//! The state that called programs keep between calls, and what they share by name.

use std::any::{Any, TypeId};
use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::rc::Rc;

use super::System;
use crate::Fault;

/// A COBOL program, or Rust that stands in for one. Its entry points are ordinary methods.
pub trait Program: Sized + 'static {
    /// The PROGRAM-ID, for the faults of CALL and CANCEL.
    const NAME: &'static str = "a program";

    /// The program in its initial state.
    fn new(system: &System) -> Self;
}

type Slot<P> = RefCell<Option<Box<P>>>;

trait AnySlot: Any {
    /// Returns the program to its initial state, unless it is running.
    fn cancel(&self) -> bool;
}

impl<P: 'static> AnySlot for Slot<P> {
    fn cancel(&self) -> bool {
        self.try_borrow_mut().map(|mut slot| slot.take()).is_ok()
    }
}

/// Who declares a shared value (nobody, if it is EXTERNAL), and its name.
type Key = (Option<TypeId>, &'static str);

#[derive(Default)]
pub(super) struct Registry {
    slots: Vec<(TypeId, Rc<dyn AnySlot>)>,
    shared: HashMap<Key, Box<dyn Any>>,
}

impl Registry {
    pub(super) fn cancel_all(self) {
        for (_, slot) in &self.slots {
            slot.cancel();
        }
    }
}

/// A caller's handle to the run unit's one instance of a program.
pub struct Subprogram<P> {
    system: System,
    slot: Rc<Slot<P>>,
}

impl<P: Program> Subprogram<P> {
    /// CALL: the program as its last call left it, or in its initial state.
    #[track_caller]
    #[inline]
    pub fn enter(&self) -> RefMut<'_, P> {
        let Ok(slot) = self.slot.try_borrow_mut() else {
            reentered(P::NAME)
        };
        RefMut::map(slot, |slot| {
            &mut **slot.get_or_insert_with(|| start(&self.system))
        })
    }
}

#[cold]
#[inline(never)]
fn start<P: Program>(system: &System) -> Box<P> {
    Box::new(P::new(system))
}

#[cold]
#[track_caller]
fn reentered(name: &str) -> ! {
    Fault::new(format!(
        "{name} is called while it is running, and is not RECURSIVE"
    ))
    .raise()
}

impl System {
    fn slot(&self, program: TypeId) -> Option<Rc<dyn AnySlot>> {
        self.0
            .programs
            .borrow()
            .slots
            .iter()
            .find(|(id, _)| *id == program)
            .map(|(_, slot)| slot.clone())
    }

    /// The handle through which to call `P`.
    pub fn subprogram<P: Program>(&self) -> Subprogram<P> {
        let known = self
            .slot(TypeId::of::<P>())
            .and_then(|slot| (slot as Rc<dyn Any>).downcast().ok());
        let slot = known.unwrap_or_else(|| {
            let slot = Rc::new(RefCell::new(None));
            self.0
                .programs
                .borrow_mut()
                .slots
                .push((TypeId::of::<P>(), slot.clone()));
            slot
        });
        Subprogram {
            system: self.clone(),
            slot,
        }
    }

    /// CANCEL: closes the program's files, and its next call finds it in its initial state.
    #[track_caller]
    pub fn cancel<P: Program>(&self) {
        if self
            .slot(TypeId::of::<P>())
            .is_some_and(|slot| !slot.cancel())
        {
            Fault::new(format!("{} is cancelled while it is running", P::NAME)).raise();
        }
        self.forget::<P>();
    }

    /// Drops what `P` declares through [`Self::global`].
    pub fn forget<P: Program>(&self) {
        let owner = Some(TypeId::of::<P>());
        let dropped: Vec<_> = self
            .0
            .programs
            .borrow_mut()
            .shared
            .extract_if(|key, _| key.0 == owner)
            .collect();
        drop(dropped);
    }

    /// The one handle that `P` declares under this name, made on first use: a GLOBAL record or
    /// file, or the working storage that a recursive program's calls share.
    pub fn global<P: Program, T: Clone + 'static>(
        &self,
        name: &'static str,
        make: impl FnOnce() -> T,
    ) -> T {
        self.keyed((Some(TypeId::of::<P>()), name), make)
    }

    /// The run unit's one handle of this name, made on first use: an EXTERNAL file.
    pub fn external<T: Clone + 'static>(&self, name: &'static str, make: impl FnOnce() -> T) -> T {
        self.keyed((None, name), make)
    }

    fn keyed<T: Clone + 'static>(&self, key: Key, make: impl FnOnce() -> T) -> T {
        let known = self
            .0
            .programs
            .borrow()
            .shared
            .get(&key)
            .and_then(|value| value.downcast_ref::<T>().cloned());
        known.unwrap_or_else(|| {
            let value = make();
            self.0
                .programs
                .borrow_mut()
                .shared
                .insert(key, Box::new(value.clone()));
            value
        })
    }
}
