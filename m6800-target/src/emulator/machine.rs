//! A board's memory and its console ACIA.

use std::collections::VecDeque;
use std::io;

use super::{Host, Input, Stop, Stream, mdos};
use crate::board::PAGE_ZERO;
use crate::cpu::Bus;
use crate::{Board, Image};

/// The bits of the ACIA's status.
const RECEIVED: u8 = 0x01;
const MAY_SEND: u8 = 0x02;
const FRAMING_ERROR: u8 = 0x10;
/// Two reads of the status within this many cycles are a loop that waits for input.
const SPIN: u64 = 12;
/// How the runtime ends a line.
const NEW_LINE: &[u8] = b"\r\n\0";

pub(super) struct Machine<'a> {
    pub memory: Box<[u8; 0x1_0000]>,
    host: &'a mut dyn Host,
    /// The processor's cycles, before the current instruction.
    pub now: u64,
    pub stop: Option<Stop>,
    /// The first and last address that the program may write to, besides page zero.
    ram: (u16, u16),
    stack: (u16, u16),
    acia: u16,
    typed: VecDeque<u8>,
    last_poll: u64,
    watches_break: bool,
    broken: bool,
    /// The start of a line end, not yet passed on.
    held: usize,
    printer_returned: bool,
    channel: u16,
    exit_status: u16,
    fault: Vec<u8>,
}

impl<'a> Machine<'a> {
    pub fn new(image: &Image, host: &'a mut dyn Host) -> Self {
        // Memory starts as rubbish that is no opcode, as nothing may rely on it.
        let mut memory = Box::new([0xC7; 0x1_0000]);
        let mut store =
            |at: u16, bytes: &[u8]| memory[at.into()..][..bytes.len()].copy_from_slice(bytes);
        for (address, bytes) in image.object().segments() {
            store(address, &bytes);
        }
        for &setting in &image.settings {
            store(image.address(&setting.label()), &host.setting(setting));
        }
        if image.board == Board::Exorciser {
            store(0x010A, &image.board.ram().end().to_be_bytes());
            store(0xFFFA, &mdos::ENTRY.to_be_bytes());
        }
        Self {
            memory,
            host,
            now: 0,
            stop: None,
            ram: (image.address("Data"), image.address("StackTop")),
            stack: (image.address("VariablesEnd"), image.address("StackTop")),
            acia: image.board.acia(),
            typed: VecDeque::new(),
            last_poll: 0,
            watches_break: image.object().symbol("BreakKey").is_some(),
            broken: false,
            held: 0,
            printer_returned: false,
            channel: image.address("Channel"),
            exit_status: image.address("ExitStatus"),
            fault: Vec::new(),
        }
    }

    /// How a program that has left by itself ended.
    pub fn ending(&mut self) -> Result<u8, Stop> {
        self.release();
        if self.printer_returned {
            self.print(Some(b'\r'));
        }
        match self.stop.take() {
            Some(stop) => Err(stop),
            None if self.fault.is_empty() => Ok(self.memory[usize::from(self.exit_status)]),
            None => Err(Stop::Fault(
                String::from_utf8_lossy(self.fault.trim_ascii_end()).into(),
            )),
        }
    }

    fn ask<T: Default>(&mut self, question: impl FnOnce(&mut dyn Host) -> io::Result<T>) -> T {
        question(self.host).unwrap_or_else(|error| {
            self.stop = Some(Stop::Host(error));
            T::default()
        })
    }

    /// Starts the printer, or gives it a byte. Its lines end in a return and a line feed.
    pub fn print(&mut self, byte: Option<u8>) {
        let Some(byte) = byte else {
            return self.ask(|host| host.start_printer());
        };
        if std::mem::replace(&mut self.printer_returned, byte == b'\r') && byte != b'\n' {
            self.ask(|host| host.write(Stream::Printer, b'\r'));
        }
        if byte != b'\r' {
            self.ask(|host| host.write(Stream::Printer, byte));
        }
    }

    /// Takes a byte that the program sends to the console.
    pub fn send(&mut self, byte: u8) {
        if self.channel() == 2 {
            return; // An echo of typing, which the host's terminal has shown already.
        }
        if byte != NEW_LINE[self.held] {
            self.release();
        }
        if byte != NEW_LINE[self.held] {
            return self.pass_on(byte);
        }
        self.held = (self.held + 1) % NEW_LINE.len();
        if self.held == 0 {
            self.pass_on(b'\n');
        }
    }

    fn channel(&self) -> u8 {
        self.memory[usize::from(self.channel)]
    }

    fn release(&mut self) {
        for &byte in &NEW_LINE[..std::mem::take(&mut self.held)] {
            self.pass_on(byte);
        }
    }

    fn pass_on(&mut self, byte: u8) {
        match self.channel() {
            1 => self.ask(|host| host.write(Stream::Error, byte)),
            3 => self.fault.push(byte),
            _ => self.ask(|host| host.write(Stream::Output, byte)),
        }
    }

    /// Waits for the terminal, unless it has sent bytes that are still unread.
    fn wait(&mut self) {
        if !self.typed.is_empty() {
            return;
        }
        self.release();
        let bytes = self.ask(|host| {
            Ok(match host.read()? {
                Input::Line(line) => [&line[..], b"\r"].concat(),
                Input::Form(fields) => [&[0xDD], &fields[..], &[0xDE]].concat(),
                Input::End => vec![0x04],
            })
        });
        self.typed.extend(bytes);
    }

    /// The next byte from the console.
    pub fn receive(&mut self) -> u8 {
        self.wait();
        self.typed.pop_front().unwrap_or_default()
    }

    fn status(&mut self) -> u8 {
        if self.now - std::mem::replace(&mut self.last_poll, self.now) <= SPIN {
            self.wait();
        } else if self.watches_break && !self.broken && self.channel() == 0 {
            self.broken = self.ask(|host| host.break_pressed());
        }
        MAY_SEND
            | if self.typed.is_empty() { 0 } else { RECEIVED }
            | if self.broken { FRAMING_ERROR } else { 0 }
    }
}

impl Bus for Machine<'_> {
    fn read(&mut self, address: u16) -> u8 {
        match address.wrapping_sub(self.acia) {
            0 => self.status(),
            1 => {
                self.broken = false;
                self.typed.pop_front().unwrap_or_default()
            }
            _ => self.memory[address as usize],
        }
    }

    fn write(&mut self, address: u16, value: u8) {
        if address >= self.ram.0 && address <= self.ram.1
            || address <= *PAGE_ZERO.end() && address >= *PAGE_ZERO.start()
        {
            self.memory[address as usize] = value;
        } else if address == self.acia + 1 {
            self.send(value);
        } else if address != self.acia {
            self.stop = Some(Stop::NoRam(address));
        }
    }

    fn push(&mut self, address: u16, value: u8) {
        if address < self.stack.0 {
            self.stop = Some(Stop::StackOverflow(self.stack.1 - self.stack.0 + 1));
        } else {
            self.write(address, value);
        }
    }
}
