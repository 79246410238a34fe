//! The MDOS calls that the runtime makes: sector I/O and the exit.
//!
//! As in MDOS 3.05, a sector written past a file's end but inside its last cluster can be read only
//! once a rewind or close has trimmed the file there, and trimming a file with nothing written
//! deletes it.

use std::collections::HashMap;
use std::ops::ControlFlow;

use super::Stop;
use super::machine::Machine;
use crate::cpu::{CARRY, Cpu};
use crate::disk::{CAPACITY, Disk, SECTOR};

/// Where the SWI vector leads.
pub(super) const ENTRY: u16 = 0x0400;

/// Places in an IOCB.
const MODE: usize = 1;
const NAME: usize = 11;
const NEXT_SECTOR: usize = 17;
const BUFFER: usize = 31;
/// Bits of its mode.
const TRIM: u8 = 0x08;
const CLOSED: u8 = 0x10;
/// Statuses.
const EXISTS: u8 = 6;
const NOT_FOUND: u8 = 7;
const WRONG_STATE: u8 = 8;
const END_OF_FILE: u8 = 9;
const WRONG_MODE: u8 = 11;
const DISK_FULL: u8 = 18;

struct Open {
    name: String,
    bytes: Vec<u8>,
    /// The sectors that can be read.
    end: usize,
    /// The sectors up to the highest written since the open or rewind.
    written: usize,
}

pub(super) struct Mdos<'a> {
    disk: &'a mut Disk,
    /// By the address of the IOCB.
    open: HashMap<usize, Open>,
}

/// The sectors that a file takes: whole clusters of four, of which one sector lists the others.
fn allocated(sectors: usize) -> usize {
    (sectors + 1).next_multiple_of(4)
}

impl<'a> Mdos<'a> {
    pub fn new(disk: &'a mut Disk) -> Self {
        Self {
            disk,
            open: HashMap::new(),
        }
    }

    /// Carries out the call whose SWI has just been executed. A break is the end of the command.
    pub fn call(&mut self, cpu: &mut Cpu, machine: &mut Machine) -> Result<ControlFlow<()>, Stop> {
        cpu.return_from_interrupt(machine);
        let call = machine.memory[usize::from(cpu.pc)];
        cpu.pc = cpu.pc.wrapping_add(1);
        let at = usize::from(cpu.x);
        let memory = &mut machine.memory[..];
        let done = match call {
            0x1A => return Ok(ControlFlow::Break(())),
            _ if at + BUFFER + 4 > memory.len() => return Err(Stop::NoRam(cpu.x)),
            0x00 | 0x01 => Ok(()),
            0x02 => self.open(at, &mut memory[at..]),
            0x03 => self.close(at, &mut memory[at..]),
            0x06 => self.rewind(at, &mut memory[at..]),
            0x07 | 0x08 => self.transfer(at, memory, call == 0x08),
            _ => return Err(Stop::UnknownCall(call)),
        };
        memory[at] = done.err().unwrap_or(0);
        cpu.b = memory[at];
        cpu.set(CARRY, done.is_err());
        Ok(ControlFlow::Continue(()))
    }

    fn open(&mut self, at: usize, iocb: &mut [u8]) -> Result<(), u8> {
        if iocb[MODE] & CLOSED == 0 {
            return Err(WRONG_STATE);
        }
        let part = |bytes: &[u8]| String::from_utf8_lossy(bytes.trim_ascii_end()).into_owned();
        let name = format!(
            "{}.{}",
            part(&iocb[NAME..NAME + 8]),
            part(&iocb[NAME + 8..NAME + 10])
        );
        let (bytes, trim) = match (self.disk.get(&name), iocb[MODE] & 3) {
            (Some(_), 2) => return Err(EXISTS),
            (Some(bytes), _) => (bytes.clone(), 0),
            (None, 0 | 1) => return Err(NOT_FOUND),
            (None, _) => (Vec::new(), TRIM),
        };
        iocb[MODE] = iocb[MODE] & !(CLOSED | TRIM) | trim;
        self.open.insert(
            at,
            Open {
                name,
                end: bytes.len() / SECTOR,
                bytes,
                written: 0,
            },
        );
        Ok(())
    }

    fn rewind(&mut self, at: usize, iocb: &mut [u8]) -> Result<(), u8> {
        let file = self.open.get_mut(&at).ok_or(WRONG_STATE)?;
        if iocb[MODE] & TRIM != 0 {
            file.end = file.written;
        }
        file.bytes.resize(file.end * SECTOR, 0);
        file.written = 0;
        iocb[MODE] &= !TRIM;
        Ok(())
    }

    fn close(&mut self, at: usize, iocb: &mut [u8]) -> Result<(), u8> {
        self.rewind(at, iocb)?;
        iocb[MODE] |= CLOSED;
        match self.open.remove(&at) {
            Some(file) if file.end == 0 => _ = self.disk.remove(&file.name),
            Some(file) if iocb[MODE] & 2 != 0 => _ = self.disk.insert(file.name, file.bytes),
            _ => {}
        }
        Ok(())
    }

    fn free_sectors(&self) -> usize {
        let closed = self
            .disk
            .iter()
            .filter(|(name, _)| self.open.values().all(|file| file.name != **name));
        let sizes = closed
            .map(|(_, bytes)| bytes.len())
            .chain(self.open.values().map(|file| file.bytes.len()));
        (CAPACITY + 4).saturating_sub(sizes.map(|size| allocated(size / SECTOR)).sum())
    }

    fn transfer(&mut self, at: usize, memory: &mut [u8], writing: bool) -> Result<(), u8> {
        let word = |offset: usize| {
            usize::from(u16::from_be_bytes([
                memory[at + offset],
                memory[at + offset + 1],
            ]))
        };
        let (sector, buffer, free) = (word(NEXT_SECTOR), word(BUFFER), self.free_sectors());
        let file = self.open.get_mut(&at).ok_or(WRONG_STATE)?;
        if writing {
            if memory[at + MODE] & 2 == 0 {
                return Err(WRONG_MODE);
            }
            let more = allocated(sector + 1).saturating_sub(allocated(file.bytes.len() / SECTOR));
            if more > free {
                return Err(DISK_FULL);
            } else if more > 0 {
                file.end = sector + 1;
                memory[at + MODE] |= TRIM;
            }
            file.bytes
                .resize(file.bytes.len().max((sector + 1) * SECTOR), 0);
            file.written = file.written.max(sector + 1);
        } else if sector >= file.end {
            return Err(END_OF_FILE);
        }
        let stored = &mut file.bytes[sector * SECTOR..][..SECTOR];
        let buffer = memory.get_mut(buffer..buffer + SECTOR).ok_or(WRONG_MODE)?;
        if writing {
            stored.copy_from_slice(buffer);
        } else {
            buffer.copy_from_slice(stored);
        }
        memory[at + NEXT_SECTOR..][..2]
            .copy_from_slice(&(sector as u16).wrapping_add(1).to_be_bytes());
        Ok(())
    }
}
