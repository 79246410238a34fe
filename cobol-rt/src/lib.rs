//! COBOL's fields, arithmetic, editing and files as Rust types.

pub mod edit;
pub mod picture;
