//! Runs an image on MAME's SWTPC machine, headless, under a ROM of our own.

use std::fs;
use std::process::Command;

use cobol2rs_m6800::assembler::{Object, assemble};

/// What the image did.
pub struct Trace {
    /// Each byte written to $7FF0, with its time in cycles.
    pub writes: Vec<(u8, u64)>,
    /// What left the ACIA.
    pub serial: Vec<u8>,
}

/// The bytes of `object` from `start` on, gaps filled with zeros.
pub fn flat(object: &Object, start: u16) -> Vec<u8> {
    let mut image = Vec::new();
    for (address, bytes) in object.segments() {
        image.resize(usize::from(address - start), 0);
        image.extend(bytes);
    }
    image
}

/// The ROM starts the image, offers the two SWTPC monitor calls that output needs, and sends SWI
/// to `swi`.
fn rom(entry: u16, swi: u16) -> Vec<u8> {
    let source = format!(
        " ORG $E000
RESET LDAA $FF
 CMPA #$A5
 BNE RESET
 LDAA #3
 STAA $8004
 LDAA #$15
 STAA $8004
 JMP {entry}
 ORG $E0E3
 LDX #0
DRAIN DEX
 BNE DRAIN
 STAA $7FF1
 BRA *
 ORG $E1D1
 PSHB
READY LDAB $8004
 BITB #2
 BEQ READY
 STAA $8005
 PULB
 RTS
 ORG $E3F8
 FDB RESET,{swi},RESET,RESET"
    );
    flat(&assemble(&source).unwrap(), 0xE000)
}

/// Runs `object`, which lies from $0100 up, until it goes back to the monitor.
pub fn run(object: &Object, swi: u16) -> Option<Trace> {
    let mame = super::tool("mame")?;
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("swtpc")).unwrap();
    fs::write(path("swtpc/swtbug.bin"), rom(object.entry(), swi)).unwrap();
    fs::write(path("image.bin"), flat(object, 0x100)).unwrap();
    fs::write(path("load.lua"), include_str!("mame.lua")).unwrap();
    fs::write(path("serial.bin"), "").unwrap();
    let arguments = "swtpc -noreadconfig -rompath . -ramsize 32K -video none -sound none \
        -nothrottle -skip_gameinfo -seconds_to_run 120 -io1:mps:rs232 null_modem \
        -bitb serial.bin -autoboot_script load.lua -autoboot_delay 0";
    // MAME's status is not looked at: with a Lua tap installed it can crash after its work is done.
    let output = Command::new(mame)
        .args(arguments.split_whitespace())
        .envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")])
        .env("HOME", folder.path())
        .current_dir(&folder)
        .output()
        .unwrap();
    let log = fs::read_to_string(path("log.txt")).unwrap_or_else(|_| panic!("{output:?}"));
    let writes = log.lines().map(|line| line.split_once(' ').unwrap());
    Some(Trace {
        writes: writes
            .map(|(value, time)| (value.parse().unwrap(), time.parse().unwrap()))
            .collect(),
        serial: fs::read(path("serial.bin")).unwrap(),
    })
}
