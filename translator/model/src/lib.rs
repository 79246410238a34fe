//! A COBOL syntax tree to a checked, typed program.
