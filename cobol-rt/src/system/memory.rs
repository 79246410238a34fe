//! Storage whose address escapes: pointers, BASED, EXTERNAL and GLOBAL records, and arguments
//! that overlap. It lives in counted blocks, so a wild pointer is an error and never a crash.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::collections::HashMap;
use std::marker::PhantomData;
use std::rc::{Rc, Weak};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{Show, System};
use crate::text::{Record, Text, TextSource};
use crate::{Fault, Operand};

/// The block number of a program pointer, whose offset is the entry point's number.
const ENTRIES: u32 = u32::MAX;

struct Block {
    /// Grows when a longer record is placed over it: COBOL lets a program describe more than
    /// it was given.
    bytes: RefCell<Vec<u8>>,
    size: usize,
    /// Zero until its address is taken.
    number: Cell<u32>,
    freed: Cell<bool>,
}

#[derive(Default)]
pub(super) struct Memory {
    addressed: HashMap<u32, Weak<Block>>,
    allocated: HashMap<u32, Rc<Block>>,
    last_number: u32,
}

/// `USAGE POINTER`: a block's number and an offset into it, in eight bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, FromBytes, IntoBytes, Immutable)]
#[repr(transparent)]
pub struct Pointer([u8; 8]);

impl Pointer {
    /// `NULL`.
    pub const NULL: Self = Self([0; 8]);

    const fn new(block: u32, offset: u32) -> Self {
        Self(((block as u64) << 32 | offset as u64).to_le_bytes())
    }

    fn parts(self) -> (u32, usize) {
        let address = u64::from_le_bytes(self.0);
        ((address >> 32) as u32, address as u32 as usize)
    }

    /// A program pointer to the entry point that the translator gave this number.
    pub const fn entry(number: u32) -> Self {
        Self::new(ENTRIES, number)
    }

    /// The number of the entry point, if this is a program pointer.
    pub fn entry_number(self) -> Option<u32> {
        let (block, number) = self.parts();
        (block == ENTRIES).then_some(number as u32)
    }

    /// SET UP BY.
    pub fn offset(self, bytes: impl Operand) -> Self {
        Self(
            u64::from_le_bytes(self.0)
                .wrapping_add_signed(bytes.to_i64())
                .to_le_bytes(),
        )
    }
}

impl Show for Pointer {
    fn show(&self, _: u8, out: &mut Vec<u8>) {
        out.extend_from_slice(format!("{:#018x}", u64::from_le_bytes(self.0)).as_bytes());
    }
}

#[derive(Clone)]
enum Target {
    Null,
    Wild(Pointer),
    Bytes {
        block: Rc<Block>,
        offset: usize,
        length: usize,
    },
}

/// A typed handle to a record that other handles may also reach. `Shared<[u8]>` is an item of
/// ANY LENGTH. Using one that has no storage is a [`Fault`].
pub struct Shared<T: ?Sized> {
    target: Target,
    record: PhantomData<T>,
}

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared::to(self.target.clone())
    }
}

/// No storage: an OMITTED argument, or a record not yet placed.
impl<T: ?Sized> Default for Shared<T> {
    fn default() -> Self {
        Self::to(Target::Null)
    }
}

impl Target {
    fn holding(bytes: Vec<u8>) -> Self {
        let length = bytes.len();
        let block = Block {
            bytes: RefCell::new(bytes),
            size: length,
            number: Cell::new(0),
            freed: Cell::new(false),
        };
        Self::Bytes {
            block: Rc::new(block),
            offset: 0,
            length,
        }
    }

    #[track_caller]
    fn place(&self) -> (&Block, usize, usize) {
        let problem = match self {
            Self::Bytes {
                block,
                offset,
                length,
            } if !block.freed.get() => return (block, *offset, *length),
            Self::Bytes { .. } => "its storage has been freed",
            Self::Null => "it has no storage: its address is NULL or its argument was omitted",
            Self::Wild(_) => "its address is not that of any storage",
        };
        Fault::new(format!("a record is used, but {problem}")).raise()
    }

    /// The bytes from the target's start, at least `size` of them; or exactly its own length.
    #[track_caller]
    fn read(&self, size: Option<usize>) -> Ref<'_, [u8]> {
        let (block, offset, length) = self.place();
        let end = offset + size.unwrap_or(length);
        if block
            .bytes
            .try_borrow()
            .is_ok_and(|bytes| bytes.len() < end)
        {
            drop(self.write(size));
        }
        let Ok(bytes) = block.bytes.try_borrow() else {
            in_use()
        };
        Ref::map(bytes, |bytes| &bytes[offset..end])
    }

    #[track_caller]
    fn write(&self, size: Option<usize>) -> RefMut<'_, [u8]> {
        let (block, offset, length) = self.place();
        let end = offset + size.unwrap_or(length);
        let Ok(mut bytes) = block.bytes.try_borrow_mut() else {
            in_use()
        };
        if bytes.len() < end {
            bytes.resize(end, 0);
        }
        RefMut::map(bytes, |bytes| &mut bytes[offset..end])
    }

    /// Makes room now, while nothing is borrowed.
    fn reserving(self, size: usize) -> Self {
        if let Self::Bytes { block, offset, .. } = &self
            && let Ok(mut bytes) = block.bytes.try_borrow_mut()
            && bytes.len() < offset + size
        {
            bytes.resize(offset + size, 0);
        }
        self
    }

    /// The target of `part`, which lies within `whole`, the bytes of this one.
    #[track_caller]
    fn narrowed(&self, whole: &[u8], part: &[u8]) -> Self {
        let start = part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr());
        match self {
            Self::Bytes { block, offset, .. } if start <= whole.len() => Self::Bytes {
                block: block.clone(),
                offset: offset + start,
                length: part.len(),
            },
            _ => Fault::new("the selected item is not part of the record").raise(),
        }
    }
}

#[cold]
#[track_caller]
fn in_use() -> ! {
    Fault::new("shared storage is used while it is borrowed for writing").raise()
}

impl<T: ?Sized> Shared<T> {
    fn to(target: Target) -> Self {
        Self {
            target,
            record: PhantomData,
        }
    }

    /// The same storage as another type: an argument passed BY REFERENCE.
    pub fn cast<U>(&self) -> Shared<U> {
        Shared::to(self.target.clone().reserving(size_of::<U>()))
    }

    /// The same storage, with the length of the item that was passed.
    pub fn any_length(&self) -> Shared<[u8]> {
        Shared::to(self.target.clone())
    }

    /// Whether there is no storage: IS OMITTED.
    pub fn is_null(&self) -> bool {
        matches!(self.target, Target::Null)
    }
}

impl<T: Record> Shared<T> {
    /// New storage that holds `record`.
    pub fn new(record: T) -> Self {
        Self::to(Target::holding(record.as_bytes().to_vec()))
    }

    /// The record, for reading.
    #[track_caller]
    pub fn borrow(&self) -> Ref<'_, T> {
        Ref::map(self.target.read(Some(size_of::<T>())), crate::text::view)
    }

    /// The record, for writing.
    #[track_caller]
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        RefMut::map(
            self.target.write(Some(size_of::<T>())),
            crate::text::view_mut,
        )
    }

    /// A handle to the item that `select` picks out of the record.
    #[track_caller]
    pub fn item<U: IntoBytes + Immutable + ?Sized>(
        &self,
        select: impl FnOnce(&T) -> &U,
    ) -> Shared<[u8]> {
        let record = self.borrow();
        Shared::to(
            self.target
                .narrowed(record.as_bytes(), select(&record).as_bytes()),
        )
    }
}

impl Shared<[u8]> {
    /// New storage that holds a copy of `text`: an argument passed BY CONTENT.
    pub fn copy_of(text: impl TextSource) -> Self {
        Self::to(Target::holding(text.bytes().to_vec()))
    }

    /// The bytes, for reading.
    #[track_caller]
    pub fn borrow(&self) -> Ref<'_, [u8]> {
        self.target.read(None)
    }

    /// The bytes, for writing.
    #[track_caller]
    pub fn borrow_mut(&self) -> RefMut<'_, [u8]> {
        self.target.write(None)
    }

    /// A handle to the bytes that `select` picks out.
    #[track_caller]
    pub fn item(&self, select: impl FnOnce(&[u8]) -> &[u8]) -> Self {
        let bytes = self.borrow();
        Self::to(self.target.narrowed(&bytes, select(&bytes)))
    }
}

impl System {
    /// The run unit's EXTERNAL record of this name, which starts as zero bytes.
    pub fn external_record<T: Record>(&self, name: &'static str) -> Shared<T> {
        self.external(name, || Shared::new(Text::<0>::default()))
            .cast()
    }

    /// ADDRESS OF.
    pub fn address_of<T: ?Sized>(&self, record: &Shared<T>) -> Pointer {
        self.address(&record.target)
    }

    fn address(&self, target: &Target) -> Pointer {
        match target {
            Target::Null => Pointer::NULL,
            Target::Wild(pointer) => *pointer,
            Target::Bytes { block, offset, .. } => {
                if block.number.get() == 0 {
                    let mut memory = self.0.memory.borrow_mut();
                    if memory.addressed.len() == memory.addressed.capacity() {
                        memory.addressed.retain(|_, block| block.strong_count() > 0);
                    }
                    memory.last_number = memory.last_number % (ENTRIES - 1) + 1;
                    block.number.set(memory.last_number);
                    memory
                        .addressed
                        .insert(block.number.get(), Rc::downgrade(block));
                }
                Pointer::new(block.number.get(), *offset as u32)
            }
        }
    }

    /// SET ADDRESS OF: the record that lies at `pointer`.
    pub fn record_at<T>(&self, pointer: Pointer) -> Shared<T> {
        let (number, offset) = pointer.parts();
        let target = match self
            .0
            .memory
            .borrow()
            .addressed
            .get(&number)
            .and_then(Weak::upgrade)
        {
            _ if pointer == Pointer::NULL => Target::Null,
            Some(block)
                if offset
                    < block
                        .size
                        .max(block.bytes.try_borrow().map_or(0, |bytes| bytes.len())) =>
            {
                Target::Bytes {
                    length: block.size.saturating_sub(offset),
                    block,
                    offset,
                }
            }
            _ => Target::Wild(pointer),
        };
        Shared::to(target.reserving(size_of::<T>()))
    }

    /// ALLOCATE: zero-filled storage that lasts until it is freed, or NULL if it cannot be had.
    pub fn allocate(&self, size: impl Operand) -> Pointer {
        let mut bytes = Vec::new();
        let size = size.to_i64();
        if !(1..=i32::MAX as i64).contains(&size) || bytes.try_reserve_exact(size as usize).is_err()
        {
            return Pointer::NULL;
        }
        bytes.resize(size as usize, 0);
        let target = Target::holding(bytes);
        let pointer = self.address(&target);
        if let Target::Bytes { block, .. } = target {
            self.0
                .memory
                .borrow_mut()
                .allocated
                .insert(block.number.get(), block);
        }
        pointer
    }

    /// FREE. Does nothing unless `pointer` came from [`Self::allocate`].
    pub fn free(&self, pointer: Pointer) {
        let mut memory = self.0.memory.borrow_mut();
        if let (number, 0) = pointer.parts()
            && let Some(block) = memory.allocated.remove(&number)
        {
            block.freed.set(true);
            memory.addressed.remove(&number);
        }
    }
}
