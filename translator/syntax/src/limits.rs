//! The limits that keep time, memory and stack depth bounded on any input. See `docs/limits.md`.

/// Bytes in one source or copybook.
pub(crate) const FILE_BYTES: usize = 32 << 20;
/// Bytes of text that one source may read and produce, with all its copying and replacing.
pub(crate) const EXPANDED_BYTES: usize = 128 << 20;
/// Words and comment lines in one source, with all its copying and replacing.
pub(crate) const EXPANDED_WORDS: usize = 2_000_000;
/// Bytes in one directive.
pub(crate) const DIRECTIVE_BYTES: usize = 10_000;
/// COPY statements carried out for one source.
pub(crate) const COPIES: usize = 20_000;
/// Copybooks within copybooks.
pub(crate) const COPY_DEPTH: usize = 50;
/// Word comparisons that REPLACE and REPLACING may make for one source.
pub(crate) const COMPARISONS: usize = 100_000_000;
/// Programs within programs.
pub(crate) const PROGRAM_DEPTH: usize = 100;
/// Statements within statements. Each ELSE IF is one level.
pub(crate) const STATEMENT_DEPTH: usize = 1000;
/// Parentheses within parentheses.
pub(crate) const PARENTHESES: usize = 100;
/// Subscripts, arguments and LENGTH OF within one another.
pub(crate) const OPERAND_DEPTH: usize = 32;
/// Arithmetic operators in one statement or entry.
pub(crate) const OPERATORS: usize = 1000;
/// Words in one statement or entry.
pub(crate) const STATEMENT_WORDS: usize = 100_000;
/// Over all STRING and INSPECT statements, the number of operands times the bytes of the largest.
pub(crate) const REPEATED_BYTES: usize = 256 << 20;
/// Words parsed again in one source, to try a keyword as a name or a name as a keyword.
pub(crate) const REREAD_WORDS: usize = 10_000_000;
/// Significant digits of a numeric literal.
pub(crate) const DIGITS: usize = 38;
/// Errors and warnings for one source.
pub(crate) const DIAGNOSTICS: usize = 500;
