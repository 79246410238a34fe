//! SPECIAL-NAMES and file clauses.

use super::{Built, choice, refuse, small_integer};
use crate::ast::*;
use crate::parser::Context;

pub(crate) fn alphabet(name: &Name) -> Built<Alphabet> {
    let alphabets = [
        ("NATIVE", Alphabet::Native),
        ("STANDARD-1", Alphabet::Ascii),
        ("STANDARD-2", Alphabet::Ascii),
        ("ASCII", Alphabet::Ascii),
        ("EBCDIC", Alphabet::Ebcdic),
    ];
    choice(name, "an alphabet", &alphabets)
}

/// `SWITCH 1` as `SWITCH-1`.
pub(crate) fn numbered(name: Name, number: &Expr) -> Name {
    let number = small_integer(number).unwrap_or(u32::MAX);
    Name {
        text: format!("{name}-{number}"),
        ..name
    }
}

/// A clause that is made of names alone.
pub(crate) fn special_name(
    system_name: Name,
    name: Option<QualifiedName>,
    statuses: Vec<(bool, Name)>,
) -> Built<SpecialName> {
    let status = |wanted| {
        statuses
            .iter()
            .find(|(on, _)| *on == wanted)
            .map(|(_, name)| name.clone())
    };
    let (on, off) = (status(true), status(false));
    let Some(name) = name else {
        return Ok(SpecialName::Mnemonic {
            system_name,
            name: None,
            on,
            off,
        });
    };
    Ok(match (system_name.text.as_str(), alphabet(&name.name)) {
        ("CURSOR", _) => SpecialName::Cursor(name),
        ("CRT", _) => SpecialName::CrtStatus(name),
        ("CONSOLE", _) if name.name.text == "CRT" => SpecialName::ConsoleIsCrt,
        (text, _) if text.starts_with("CALL-CONVENTION") => SpecialName::CallConvention(name.name),
        // COBOL-74 has no word ALPHABET.
        (_, Ok(alphabet)) => SpecialName::Alphabet {
            name: system_name,
            alphabet,
        },
        _ if !name.qualifiers.is_empty() => {
            return refuse(name.name.span, "a mnemonic name cannot be qualified");
        }
        _ => SpecialName::Mnemonic {
            system_name,
            name: Some(name.name),
            on,
            off,
        },
    })
}

pub(crate) fn symbolic_characters(
    groups: Vec<(Vec<Name>, Vec<Expr>)>,
    alphabet: Option<Name>,
) -> Built<SpecialName> {
    let mut characters = Vec::new();
    for (names, positions) in groups {
        if names.len() != positions.len() {
            return refuse(names[0].span, "each symbolic character needs one position");
        }
        for (name, position) in names.into_iter().zip(&positions) {
            characters.push((name, small_integer(position)?));
        }
    }
    Ok(SpecialName::SymbolicCharacters {
        characters,
        alphabet,
    })
}

pub(crate) fn recording_mode(name: &Name) -> Built<RecordingMode> {
    const MODES: [(&str, RecordingMode); 6] = [
        ("F", RecordingMode::Fixed),
        ("FIXED", RecordingMode::Fixed),
        ("V", RecordingMode::Variable),
        ("VARIABLE", RecordingMode::Variable),
        ("U", RecordingMode::Undefined),
        ("S", RecordingMode::Spanned),
    ];
    choice(name, "a recording mode", &MODES)
}

pub(crate) fn value_of(labels: Vec<(Name, Expr)>) -> FileClauseKind {
    let id = labels
        .into_iter()
        .find(|(label, _)| matches!(label.text.as_str(), "ID" | "FILE-ID"));
    id.map_or(FileClauseKind::Documentary, |(_, value)| {
        FileClauseKind::ValueOfId(value)
    })
}

#[derive(Debug)]
pub(crate) enum AssignPart {
    Operand(Expr),
    Binding(AssignBinding),
    Device(Device),
    Drive(Expr),
}

fn device(value: &Expr) -> Option<Device> {
    let ExprKind::Reference(reference) = &value.kind else {
        return None;
    };
    match reference.name.text.as_str() {
        "DISK" | "DISC" | "CASSETTE" | "MAGNETIC-TAPE" | "CARD-READER" | "CARD-PUNCH" => {
            Some(Device::Disk)
        }
        "PRINTER" | "PRINTER-1" | "PRINT" => Some(Device::Printer),
        "KEYBOARD" => Some(Device::Keyboard),
        _ => None,
    }
}

impl Context<'_> {
    pub(crate) fn assign(
        &self,
        stated: Option<Device>,
        parts: Vec<AssignPart>,
    ) -> Built<FileClauseKind> {
        let mut assign = Assign {
            device: stated,
            ..Assign::default()
        };
        for part in parts {
            match part {
                AssignPart::Binding(binding) => assign.binding = Some(binding),
                AssignPart::Device(device) => assign.device = Some(device),
                AssignPart::Operand(value) => {
                    match device(&value).filter(|_| assign.device.is_none()) {
                        Some(device) => assign.device = Some(device),
                        // The standard allows more names, which only serve as documentation.
                        None => drop(assign.target.get_or_insert(value)),
                    }
                }
                AssignPart::Drive(drive) => {
                    assign.drive =
                        Some(self.motorola(small_integer(&drive)?, drive.span, "`name:drive`")?);
                    if let Some(target) = &mut assign.target
                        && let ExprKind::Reference(reference) = &target.kind
                    {
                        target.kind = ExprKind::Literal(Literal::Text(
                            reference.name.text.clone().into_bytes(),
                        ));
                    }
                }
            }
        }
        Ok(FileClauseKind::Assign(assign))
    }
}
