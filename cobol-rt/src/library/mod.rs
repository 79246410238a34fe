//! The routines that programs CALL by name: `CBL_*`, `C$*`, `SYSTEM` and `CEE3ABD`.
//!
//! Each returns what goes to RETURN-CODE: zero for success, and otherwise GnuCOBOL's code.

mod bytes;
mod paths;
mod process;
mod stream;
#[cfg(test)]
mod tests;

pub use bytes::*;
pub use paths::*;
pub use process::*;
pub use stream::*;
