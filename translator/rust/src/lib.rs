//! A typed COBOL program to a Cargo project.
