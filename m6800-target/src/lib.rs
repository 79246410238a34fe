//! A typed COBOL program to Motorola 6800 code, with an assembler and an emulator.

pub mod assembler;
pub mod cpu;
pub mod opcodes;
