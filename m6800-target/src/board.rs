//! The machines that an image can be built for, and their memory maps.

use std::fmt;
use std::ops::RangeInclusive;

/// The runtime's part of page zero, which is free under MDOS and on the other boards.
pub(crate) const PAGE_ZERO: RangeInclusive<u16> = 0x20..=0xAD;
/// The first of the four interrupt and reset vectors.
pub(crate) const VECTORS: u16 = 0xFFF8;

/// A machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Board {
    /// Motorola's EXORciser. The image is an MDOS command, with files and a printer.
    #[default]
    Exorciser,
    /// The SWTPC 6800 with 32 KB, under MIKBUG or SWTBUG.
    Swtpc,
    /// A ROM, RAM and an ACIA.
    Bare(Bare),
}

/// The addresses of a bare board, which also has RAM in page zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bare {
    /// The ROM's first address; it runs to $FFFF.
    pub rom: u16,
    /// The first and the last address of the RAM for data and the stack.
    pub ram: (u16, u16),
    /// The ACIA's status register, which its data register follows.
    pub acia: u16,
}

impl Default for Bare {
    fn default() -> Self {
        Self {
            rom: 0xC000,
            ram: (0x0100, 0x7FFF),
            acia: 0x8004,
        }
    }
}

impl Bare {
    /// Checks that the parts are in order and do not overlap.
    ///
    /// # Errors
    /// What is wrong.
    pub fn check(self) -> Result<(), String> {
        let Self {
            rom,
            ram: (first, last),
            acia,
        } = self;
        if first < 0x100 || last < first {
            Err(format!(
                "RAM ${first:04X}-${last:04X} must start at $0100 or above, and end after it starts"
            ))
        } else if last >= rom {
            Err(format!(
                "RAM ends at ${last:04X}, inside the ROM at ${rom:04X}"
            ))
        } else if acia < 0x100 || acia >= rom - 1 || (first - 1..=last).contains(&acia) {
            Err(format!(
                "the ACIA at ${acia:04X} lies in page zero, the RAM or the ROM"
            ))
        } else {
            Ok(())
        }
    }
}

impl Board {
    /// Where the code starts.
    pub(crate) fn origin(self) -> u16 {
        match self {
            Self::Exorciser => 0x2000,
            Self::Swtpc => 0x0100,
            Self::Bare(bare) => bare.rom,
        }
    }

    /// The RAM that a program may use, besides page zero.
    pub(crate) fn ram(self) -> RangeInclusive<u16> {
        match self {
            Self::Exorciser => self.origin()..=0xE7FF,
            Self::Swtpc => self.origin()..=0x7FFF,
            Self::Bare(bare) => bare.ram.0..=bare.ram.1,
        }
    }

    pub(crate) fn acia(self) -> u16 {
        match self {
            Self::Exorciser => 0xFCF4,
            Self::Swtpc => 0x8004,
            Self::Bare(bare) => bare.acia,
        }
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exorciser => "exorciser",
            Self::Swtpc => "swtpc",
            Self::Bare(_) => "bare",
        })
    }
}
