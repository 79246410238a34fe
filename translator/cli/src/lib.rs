//! Translates COBOL into readable, exact and fast Rust.
