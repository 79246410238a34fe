//! The MC6800 processor: one instruction at a time, with its flags and cycles.

use crate::opcodes::{self, Mode};

/// The carry flag.
pub const CARRY: u8 = 0x01;
const OVERFLOW: u8 = 0x02;
const ZERO: u8 = 0x04;
const NEGATIVE: u8 = 0x08;
const MASK: u8 = 0x10;
const HALF: u8 = 0x20;
/// The two unused bits of the condition codes read as ones.
const UNUSED: u8 = 0xC0;
const SWI_VECTOR: u16 = 0xFFFA;

/// Memory and devices, as the processor sees them.
pub trait Bus {
    /// Reads the byte at `address`.
    fn read(&mut self, address: u16) -> u8;
    /// Writes the byte at `address`.
    fn write(&mut self, address: u16, value: u8);
    /// Writes a byte that is being pushed on the stack.
    fn push(&mut self, address: u16, value: u8) {
        self.write(address, value);
    }
}

/// Why the processor cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The byte at the program counter is no 6800 opcode.
    Illegal(u8),
    /// `WAI` waits for an interrupt, and nothing here makes one.
    Waiting,
}

/// The registers, and the cycles spent so far.
#[derive(Clone, Debug)]
pub struct Cpu {
    /// Accumulator A.
    pub a: u8,
    /// Accumulator B.
    pub b: u8,
    /// The index register.
    pub x: u16,
    /// The stack pointer.
    pub sp: u16,
    /// The program counter.
    pub pc: u16,
    /// The condition codes.
    pub cc: u8,
    /// Clock cycles since [`Cpu::new`].
    pub cycles: u64,
    decode: [Option<(Mode, u8)>; 256],
}

impl Cpu {
    /// A processor about to execute the instruction at `pc`, with interrupts masked.
    pub fn new(pc: u16) -> Self {
        let mut decode = [None; 256];
        for opcode in opcodes::all() {
            decode[usize::from(opcode.code)] = Some((opcode.mode, opcode.cycles));
        }
        Self {
            a: 0,
            b: 0,
            x: 0,
            sp: 0,
            pc,
            cc: UNUSED | MASK,
            cycles: 0,
            decode,
        }
    }

    /// Executes one instruction.
    ///
    /// # Errors
    /// An illegal opcode, at which the program counter stays, or `WAI`.
    pub fn step(&mut self, bus: &mut impl Bus) -> Result<(), Halt> {
        let code = bus.read(self.pc);
        let Some((mode, cycles)) = self.decode[code as usize] else {
            return Err(Halt::Illegal(code));
        };
        let after = self.pc.wrapping_add(1);
        self.pc = self.pc.wrapping_add(mode.size());
        self.cycles += cycles as u64;
        let address = match mode {
            Mode::Inherent | Mode::Immediate | Mode::ImmediateWord => after,
            Mode::Direct => bus.read(after) as u16,
            Mode::Indexed => self.x.wrapping_add(bus.read(after) as u16),
            Mode::Extended => read_word(bus, after),
            Mode::Relative => self.pc.wrapping_add(bus.read(after) as i8 as u16),
        };
        match code {
            0x20..=0x2F => {
                if self.condition(code) {
                    self.pc = address;
                }
            }
            0x00..=0x3F => return self.inherent(bus, code),
            0x40..=0x4F => self.a = self.unary(code, self.a),
            0x50..=0x5F => self.b = self.unary(code, self.b),
            0x6E | 0x7E => self.pc = address,
            0x60..=0x7F => {
                let result = self.unary(code, bus.read(address));
                if code & 0x0F != 0x0D {
                    bus.write(address, result);
                }
            }
            0x8D | 0xAD | 0xBD => {
                self.push_word(bus, self.pc);
                self.pc = address;
            }
            _ if code & 0x0F >= 0x0C => self.wide(bus, code, address),
            0x80..=0xBF => self.a = self.binary(bus, code, self.a, address),
            0xC0..=0xFF => self.b = self.binary(bus, code, self.b, address),
        }
        Ok(())
    }

    /// Sets or clears a flag.
    pub fn set(&mut self, flag: u8, on: bool) {
        self.cc = if on { self.cc | flag } else { self.cc & !flag };
    }

    /// Returns from a subroutine, as `RTS` does.
    pub fn return_from_call(&mut self, bus: &mut impl Bus) {
        self.pc = self.pull_word(bus);
    }

    /// Restores every register from the stack, as `RTI` does.
    pub fn return_from_interrupt(&mut self, bus: &mut impl Bus) {
        self.cc = self.pull(bus) | UNUSED;
        self.b = self.pull(bus);
        self.a = self.pull(bus);
        self.x = self.pull_word(bus);
        self.pc = self.pull_word(bus);
    }

    fn is(&self, flag: u8) -> bool {
        self.cc & flag != 0
    }

    /// Branches come in pairs, the odd opcode being the even one's opposite.
    fn condition(&self, code: u8) -> bool {
        let less = self.is(NEGATIVE) != self.is(OVERFLOW);
        let odd = match code & 0x0E {
            0x0 => false,
            0x2 => self.is(CARRY | ZERO),
            0x4 => self.is(CARRY),
            0x6 => self.is(ZERO),
            0x8 => self.is(OVERFLOW),
            0xA => self.is(NEGATIVE),
            0xC => less,
            _ => less || self.is(ZERO),
        };
        odd == (code & 1 == 1)
    }

    fn inherent(&mut self, bus: &mut impl Bus, code: u8) -> Result<(), Halt> {
        match code {
            0x06 => self.cc = self.a | UNUSED,
            0x07 => self.a = self.cc,
            0x08 | 0x09 => {
                self.x = self.x.wrapping_add(if code == 0x08 { 1 } else { 0xFFFF });
                self.set(ZERO, self.x == 0);
            }
            0x0A | 0x0B => self.set(OVERFLOW, code == 0x0B),
            0x0C | 0x0D => self.set(CARRY, code == 0x0D),
            0x0E | 0x0F => self.set(MASK, code == 0x0F),
            0x10 => self.a = self.subtract(self.a, self.b, 0),
            0x11 => _ = self.subtract(self.a, self.b, 0),
            0x16 => self.b = self.test(self.a),
            0x17 => self.a = self.test(self.b),
            0x19 => self.decimal_adjust(),
            0x1B => self.a = self.add(self.a, self.b, 0),
            0x30 => self.x = self.sp.wrapping_add(1),
            0x31 => self.sp = self.sp.wrapping_add(1),
            0x32 => self.a = self.pull(bus),
            0x33 => self.b = self.pull(bus),
            0x34 => self.sp = self.sp.wrapping_sub(1),
            0x35 => self.sp = self.x.wrapping_sub(1),
            0x36 => self.push(bus, self.a),
            0x37 => self.push(bus, self.b),
            0x39 => self.return_from_call(bus),
            0x3B => self.return_from_interrupt(bus),
            0x3E | 0x3F => {
                self.push_word(bus, self.pc);
                self.push_word(bus, self.x);
                for register in [self.a, self.b, self.cc] {
                    self.push(bus, register);
                }
                if code == 0x3E {
                    return Err(Halt::Waiting);
                }
                self.cc |= MASK;
                self.pc = read_word(bus, SWI_VECTOR);
            }
            _ => {} // NOP
        }
        Ok(())
    }

    fn unary(&mut self, code: u8, value: u8) -> u8 {
        let carry = self.cc & CARRY;
        match code & 0x0F {
            0x0 => self.subtract(0, value, 0),
            0x3 => {
                self.cc |= CARRY;
                self.test(!value)
            }
            0x4 => self.shifted(value >> 1, value & 1),
            0x6 => self.shifted(value >> 1 | carry << 7, value & 1),
            0x7 => self.shifted(value >> 1 | value & 0x80, value & 1),
            0x8 => self.shifted(value << 1, value >> 7),
            0x9 => self.shifted(value << 1 | carry, value >> 7),
            0xA => self.flag(value.wrapping_sub(1), value == 0x80),
            0xC => self.flag(value.wrapping_add(1), value == 0x7F),
            0xD => self.subtract(value, 0, 0),
            _ => self.subtract(0, 0, 0),
        }
    }

    fn binary(&mut self, bus: &mut impl Bus, code: u8, register: u8, address: u16) -> u8 {
        if code & 0x0F == 0x7 {
            bus.write(address, register);
            return self.test(register);
        }
        let value = bus.read(address);
        let result = match code & 0x0F {
            0x0 | 0x1 => self.subtract(register, value, 0),
            0x2 => self.subtract(register, value, self.cc & CARRY),
            0x4 | 0x5 => self.test(register & value),
            0x6 => self.test(value),
            0x8 => self.test(register ^ value),
            0x9 => self.add(register, value, self.cc & CARRY),
            0xA => self.test(register | value),
            _ => self.add(register, value, 0),
        };
        let only_tests = matches!(code & 0x0F, 0x1 | 0x5);
        if only_tests { register } else { result }
    }

    /// `CPX`, and the loads and stores of X and the stack pointer.
    fn wide(&mut self, bus: &mut impl Bus, code: u8, address: u16) {
        if code & 0x0F == 0xC {
            // N and V come from the high bytes alone, and the carry is untouched.
            let (value, carry) = (read_word(bus, address), self.is(CARRY));
            self.subtract((self.x >> 8) as u8, (value >> 8) as u8, 0);
            self.set(CARRY, carry);
            self.set(ZERO, self.x == value);
            return;
        }
        let register = if code >= 0xC0 {
            &mut self.x
        } else {
            &mut self.sp
        };
        if code & 1 == 0 {
            *register = read_word(bus, address);
        } else {
            bus.write(address, (*register >> 8) as u8);
            bus.write(address.wrapping_add(1), *register as u8);
        }
        let value = *register;
        self.test((value >> 8) as u8);
        self.set(ZERO, value == 0);
    }

    fn decimal_adjust(&mut self) {
        let low = self.is(HALF) || self.a & 0x0F > 9;
        let high = self.is(CARRY) || self.a > 0x99;
        let correction = if low { 0x06 } else { 0 } | if high { 0x60 } else { 0 };
        self.a = self.test(self.a.wrapping_add(correction));
        self.set(CARRY, high);
    }

    fn add(&mut self, left: u8, right: u8, carry: u8) -> u8 {
        let sum = left as u16 + right as u16 + carry as u16;
        let result = sum as u8;
        self.set(HALF, (left ^ right ^ result) & 0x10 != 0);
        self.set(CARRY, sum > 0xFF);
        self.flag(result, (left ^ result) & (right ^ result) & 0x80 != 0)
    }

    fn subtract(&mut self, left: u8, right: u8, borrow: u8) -> u8 {
        let difference = left as i16 - right as i16 - borrow as i16;
        let result = difference as u8;
        self.set(CARRY, difference < 0);
        self.flag(result, (left ^ right) & (left ^ result) & 0x80 != 0)
    }

    fn shifted(&mut self, result: u8, out: u8) -> u8 {
        self.set(CARRY, out != 0);
        self.flag(result, result >> 7 != out)
    }

    fn test(&mut self, result: u8) -> u8 {
        self.flag(result, false)
    }

    /// Sets N and Z from `result`, and V as given.
    fn flag(&mut self, result: u8, overflow: bool) -> u8 {
        self.cc = self.cc & !(NEGATIVE | ZERO | OVERFLOW)
            | result >> 4 & NEGATIVE
            | if result == 0 { ZERO } else { 0 }
            | if overflow { OVERFLOW } else { 0 };
        result
    }

    fn push(&mut self, bus: &mut impl Bus, value: u8) {
        bus.push(self.sp, value);
        self.sp = self.sp.wrapping_sub(1);
    }

    fn push_word(&mut self, bus: &mut impl Bus, value: u16) {
        self.push(bus, value as u8);
        self.push(bus, (value >> 8) as u8);
    }

    fn pull(&mut self, bus: &mut impl Bus) -> u8 {
        self.sp = self.sp.wrapping_add(1);
        bus.read(self.sp)
    }

    fn pull_word(&mut self, bus: &mut impl Bus) -> u16 {
        (self.pull(bus) as u16) << 8 | self.pull(bus) as u16
    }
}

fn read_word(bus: &mut impl Bus, address: u16) -> u16 {
    (bus.read(address) as u16) << 8 | bus.read(address.wrapping_add(1)) as u16
}
