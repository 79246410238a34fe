//! The Configuration Section: SPECIAL-NAMES, the collating sequence and the REPOSITORY.

use std::rc::Rc;

use cobol2rs_syntax::ast::{self, Name, QualifiedName, RepositoryEntry, SpecialName};

use super::Lowerer;
use super::operand::Operand;
use super::scope::Symbol;
use crate::Diagnostic;
use crate::program::*;

/// What a program's Configuration Section settles, for it and the programs that it contains.
#[derive(Debug, Clone)]
pub(super) struct SpecialNames {
    pub debugging_mode: bool,
    pub collating: Option<AlphabetId>,
    pub low_value: u8,
    pub high_value: u8,
    pub currency: u8,
    /// WITH PICTURE SYMBOL: what stands for the currency sign in a picture.
    pub currency_symbol: Option<u8>,
    pub decimal_comma: bool,
    pub sign: Option<ast::SignClause>,
    pub cursor: Option<QualifiedName>,
    pub crt_status: Option<QualifiedName>,
    pub console_is_crt: bool,
    pub repository: Vec<RepositoryEntry>,
}

impl Default for SpecialNames {
    fn default() -> Self {
        Self {
            debugging_mode: false,
            collating: None,
            low_value: 0,
            high_value: 0xFF,
            currency: b'$',
            currency_symbol: None,
            decimal_comma: false,
            sign: None,
            cursor: None,
            crt_status: None,
            console_is_crt: false,
            repository: Vec::new(),
        }
    }
}

/// A device or feature that the implementor names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SystemName {
    Input,
    Output,
    Error,
    Console,
    Crt,
    /// A printer's channel, which starts a new page.
    TopOfPage,
    /// CSP: no line is advanced.
    NoSpacing,
    Switch(u8),
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    EnvironmentName,
    EnvironmentValue,
    CallConvention,
}

impl SystemName {
    fn parse(name: &str) -> Option<Self> {
        let numbered = |prefix: &str, last: u8| {
            name.strip_prefix(prefix)?
                .parse()
                .ok()
                .filter(|&n: &u8| n <= last)
        };
        if let Some(switch) = numbered("SWITCH-", 36)
            .or(numbered("SW-", 15))
            .or(numbered("UPSI-", 7))
        {
            return Some(Self::Switch(switch));
        }
        Some(match name {
            "SYSIN" | "SYSIPT" | "STDIN" | "CARD-READER" | "PAPER-TAPE-READER" => Self::Input,
            "SYSOUT" | "SYSLIST" | "SYSLST" | "STDOUT" | "PRINT" | "PRINTER" | "PRINTER-1"
            | "LINE-PRINTER" | "SYSPUNCH" | "SYSPCH" | "PAPER-TAPE-PUNCH" => Self::Output,
            "SYSERR" | "STDERR" => Self::Error,
            "CONSOLE" | "TERMINAL" => Self::Console,
            "CRT" | "CRT-UNDER" => Self::Crt,
            "TOP" | "FORMFEED" => Self::TopOfPage,
            "CSP" => Self::NoSpacing,
            "COMMAND-LINE" => Self::CommandLine,
            "ARGUMENT-NUMBER" => Self::ArgumentNumber,
            "ARGUMENT-VALUE" => Self::ArgumentValue,
            "ENVIRONMENT-NAME" => Self::EnvironmentName,
            "ENVIRONMENT-VALUE" => Self::EnvironmentValue,
            _ => numbered("C", 12)
                .or(numbered("S", 5))
                .map(|_| Self::TopOfPage)?,
        })
    }
}

impl Lowerer<'_> {
    pub(super) fn configuration(&mut self, environment: &ast::Environment) {
        // SYMBOLIC CHARACTERS may name an alphabet that is defined after them.
        let (alphabets, others): (Vec<_>, Vec<_>) = environment
            .special_names
            .iter()
            .partition(|clause| matches!(clause, SpecialName::Alphabet { .. }));
        for clause in alphabets.into_iter().chain(others) {
            self.special_name(clause);
        }
        let collating = match &environment.collating_sequence {
            Some(name) => self.alphabet_named(name),
            None if self.switches.ebcdic_collating
                && self.program[self.module].parent.is_none() =>
            {
                Some(self.ebcdic_alphabet("EBCDIC"))
            }
            None => None,
        };
        if let Some(collating) = collating {
            let (low, high) = collating.map_or((0, 0xFF), |alphabet| self.extremes(alphabet));
            let names = &mut self.scope_mut().special_names;
            (names.collating, names.low_value, names.high_value) = (collating, low, high);
        }
        let names = &mut self.scope_mut().special_names;
        names.debugging_mode |= environment.debugging_mode;
        names.repository.extend_from_slice(&environment.repository);
    }

    fn special_name(&mut self, clause: &SpecialName) -> Option<()> {
        match clause {
            SpecialName::Mnemonic {
                system_name,
                name,
                on,
                off,
            } => self.mnemonic(system_name, name, [off, on]),
            SpecialName::Alphabet { name, alphabet } => {
                let symbol = self
                    .alphabet(name, alphabet)
                    .map_or(Symbol::Damaged, Symbol::Alphabet);
                self.declare(name, symbol, true);
            }
            SpecialName::SymbolicCharacters {
                characters,
                alphabet,
            } => {
                let alphabet = alphabet
                    .as_ref()
                    .and_then(|name| self.alphabet_named(name))
                    .flatten();
                for (name, ordinal) in characters {
                    let byte = self.character_at(i128::from(*ordinal), alphabet, name.span);
                    let constant = byte.map(|byte| Rc::new(Operand::Text(Text::Fill(vec![byte]))));
                    self.declare(
                        name,
                        constant.map_or(Symbol::Damaged, Symbol::Constant),
                        true,
                    );
                }
            }
            SpecialName::Class { name, ranges } => {
                let symbol = self
                    .class(name, ranges)
                    .map_or(Symbol::Damaged, Symbol::Class);
                self.declare(name, symbol, true);
            }
            SpecialName::Currency {
                sign,
                picture_symbol,
            } => {
                let bytes = self.constant_text(sign)?;
                let symbol = self.optional(picture_symbol, Self::constant_text)?;
                if symbol.is_some() && bytes.len() > 1 {
                    self.report(Diagnostic::unsupported(
                        sign.span,
                        "a CURRENCY SIGN of more than one character",
                    ));
                    return None;
                }
                self.scope_mut().special_names.currency_symbol =
                    symbol.and_then(|symbol| symbol.first().copied());
                match bytes[..] {
                    [byte]
                        if !b"0123456789ABCDPRSVXZ *+-,.;()\"'=/"
                            .contains(&byte.to_ascii_uppercase()) =>
                    {
                        self.scope_mut().special_names.currency = byte;
                    }
                    _ => self.error(
                        sign.span,
                        "a currency sign is one character that has no other use in a PICTURE",
                    ),
                }
            }
            SpecialName::DecimalPointIsComma => self.scope_mut().special_names.decimal_comma = true,
            SpecialName::NumericSign(sign) => self.scope_mut().special_names.sign = Some(*sign),
            SpecialName::Cursor(name) => self.scope_mut().special_names.cursor = Some(name.clone()),
            SpecialName::CrtStatus(name) => {
                self.scope_mut().special_names.crt_status = Some(name.clone())
            }
            SpecialName::ConsoleIsCrt => self.scope_mut().special_names.console_is_crt = true,
            SpecialName::CallConvention(name) => {
                self.declare(name, Symbol::Mnemonic(SystemName::CallConvention), true)
            }
        }
        Some(())
    }

    fn mnemonic(&mut self, system_name: &Name, name: &Option<Name>, statuses: [&Option<Name>; 2]) {
        let meaning = SystemName::parse(&system_name.text);
        if meaning.is_none() {
            let hint = "some are SYSIN, SYSOUT, SYSERR, CONSOLE, C01 and SWITCH-1";
            self.fail_with::<()>(
                system_name.span,
                format!("`{system_name}` is not a system name"),
                hint,
            );
        }
        if let Some(name) = name {
            self.declare(
                name,
                meaning.map_or(Symbol::Damaged, Symbol::Mnemonic),
                true,
            );
        }
        for (status, on) in statuses.into_iter().zip([false, true]) {
            let Some(status) = status else { continue };
            let symbol = match meaning {
                Some(SystemName::Switch(switch)) => Some(Symbol::SwitchStatus(switch, on)),
                Some(_) => self.fail(
                    status.span,
                    format!("`{system_name}` is not a switch, so it has no status"),
                ),
                None => None,
            };
            self.declare(status, symbol.unwrap_or(Symbol::Damaged), true);
        }
    }

    /// What a mnemonic name, or a system name used in its place, stands for. Reports nothing.
    pub(super) fn find_system_name(&self, name: &Name) -> Option<SystemName> {
        match self.find(name, &[]) {
            Some(Symbol::Mnemonic(meaning)) => Some(meaning),
            _ => SystemName::parse(&name.text),
        }
    }

    pub(super) fn system_name(&mut self, name: &Name) -> Option<SystemName> {
        self.find_system_name(name).or_else(|| {
            let symbol = self.lookup(name, &[])?;
            self.wrong_symbol(name, &symbol, "a mnemonic name")
        })
    }

    /// Whether UPON or FROM this name means the full screen.
    pub(super) fn is_crt(&self, name: &Name) -> bool {
        self.find_system_name(name) == Some(SystemName::Crt)
    }
}
