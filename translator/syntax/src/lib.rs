//! COBOL source text to a syntax tree.
