//! The MC6800's 197 opcodes: mnemonic, addressing mode and cycles.

use std::sync::LazyLock;

/// How an instruction finds its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// No operand.
    Inherent,
    /// One byte after the opcode.
    Immediate,
    /// Two bytes after the opcode.
    ImmediateWord,
    /// An address in page zero.
    Direct,
    /// X plus an unsigned byte.
    Indexed,
    /// A full address.
    Extended,
    /// A signed distance from the next instruction.
    Relative,
}

impl Mode {
    /// Bytes in an instruction of this mode, with its opcode.
    pub fn size(self) -> u16 {
        match self {
            Mode::Inherent => 1,
            Mode::ImmediateWord | Mode::Extended => 3,
            Mode::Immediate | Mode::Direct | Mode::Indexed | Mode::Relative => 2,
        }
    }
}

/// One documented opcode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opcode {
    /// The byte itself.
    pub code: u8,
    /// Motorola's mnemonic, joined to its accumulator: `LDAA`.
    pub mnemonic: String,
    /// The addressing mode.
    pub mode: Mode,
    /// Clock cycles, which on the 6800 never depend on the data.
    pub cycles: u8,
}

#[rustfmt::skip]
const INHERENT: [(u8, &str, u8); 29] = [
    (0x01, "NOP", 2), (0x06, "TAP", 2), (0x07, "TPA", 2), (0x08, "INX", 4), (0x09, "DEX", 4),
    (0x0A, "CLV", 2), (0x0B, "SEV", 2), (0x0C, "CLC", 2), (0x0D, "SEC", 2), (0x0E, "CLI", 2),
    (0x0F, "SEI", 2), (0x10, "SBA", 2), (0x11, "CBA", 2), (0x16, "TAB", 2), (0x17, "TBA", 2),
    (0x19, "DAA", 2), (0x1B, "ABA", 2), (0x30, "TSX", 4), (0x31, "INS", 4), (0x32, "PULA", 4),
    (0x33, "PULB", 4), (0x34, "DES", 4), (0x35, "TXS", 4), (0x36, "PSHA", 4), (0x37, "PSHB", 4),
    (0x39, "RTS", 5), (0x3B, "RTI", 10), (0x3E, "WAI", 9), (0x3F, "SWI", 12),
];

/// Row $20, by low digit.
const BRANCHES: &str = "BRA - BHI BLS BCC BCS BNE BEQ BVC BVS BPL BMI BGE BLT BGT BLE";
/// Rows $40 to $70, by low digit.
const UNARY: &str = "NEG - - COM LSR - ROR ASR ASL ROL DEC - INC TST - CLR";
/// Rows $80 to $F0, by low digit.
const BINARY: &str = "SUB CMP SBC - AND BIT LDA STA EOR ADC ORA ADD";

fn columns(row: &str) -> impl Iterator<Item = (u8, &str)> {
    (0..).zip(row.split(' ')).filter(|(_, name)| *name != "-")
}

/// Every documented opcode, in ascending order.
pub fn all() -> &'static [Opcode] {
    static ALL: LazyLock<Vec<Opcode>> = LazyLock::new(build);
    &ALL
}

fn build() -> Vec<Opcode> {
    let mut table = Vec::new();
    let mut add = |code, mnemonic: &str, mode, cycles| {
        let mnemonic = mnemonic.to_owned();
        table.push(Opcode {
            code,
            mnemonic,
            mode,
            cycles,
        });
    };
    for (code, name, cycles) in INHERENT {
        add(code, name, Mode::Inherent, cycles);
    }
    for (column, name) in columns(BRANCHES) {
        add(0x20 + column, name, Mode::Relative, 4);
    }
    for (column, name) in columns(UNARY) {
        add(0x40 + column, &format!("{name}A"), Mode::Inherent, 2);
        add(0x50 + column, &format!("{name}B"), Mode::Inherent, 2);
        add(0x60 + column, name, Mode::Indexed, 7);
        add(0x70 + column, name, Mode::Extended, 6);
    }
    add(0x6E, "JMP", Mode::Indexed, 4);
    add(0x7E, "JMP", Mode::Extended, 3);
    add(0x8D, "BSR", Mode::Relative, 8);
    add(0xAD, "JSR", Mode::Indexed, 8);
    add(0xBD, "JSR", Mode::Extended, 9);

    let mut family = |code: u8, name: &str, immediate: Mode| {
        let stores = name.starts_with("ST");
        let extra = u8::from(stores) + u8::from(immediate == Mode::ImmediateWord);
        if !stores {
            add(code, name, immediate, 2 + extra);
        }
        add(code + 0x10, name, Mode::Direct, 3 + extra);
        add(code + 0x20, name, Mode::Indexed, 5 + extra);
        add(code + 0x30, name, Mode::Extended, 4 + extra);
    };
    for (column, name) in columns(BINARY) {
        family(0x80 + column, &format!("{name}A"), Mode::Immediate);
        family(0xC0 + column, &format!("{name}B"), Mode::Immediate);
    }
    for (code, name) in [
        (0x8C, "CPX"),
        (0x8E, "LDS"),
        (0x8F, "STS"),
        (0xCE, "LDX"),
        (0xCF, "STX"),
    ] {
        family(code, name, Mode::ImmediateWord);
    }
    table.sort_by_key(|opcode| opcode.code);
    table
}
