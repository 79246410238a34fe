//! A typed COBOL program to Motorola 6800 code, with an assembler and an emulator.
