//! A two-pass assembler for Motorola's 6800 syntax.
//!
//! Directives: `NAM`, `ORG`, `EQU`, `FCB`, `FDB`, `FCC`, `RMB` and `END`. As in Motorola's own
//! assembler, an operand is direct only if it is known to lie in page zero when first met.

mod expression;
mod line;
mod object;

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use crate::opcodes::{self, Mode, Opcode};
use expression::{Failure, evaluate};
pub use line::Fields;
pub use object::Object;
use object::Placed;

/// A fault in the assembly source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for Error {}

/// Assembles `source`.
///
/// # Errors
/// The first faulty line.
pub fn assemble(source: &str) -> Result<Object, Error> {
    let layout = Layout::of(source)?;
    let mut object = Object::new(source, &layout.symbols);
    let mut taken = vec![false; 0x1_0000];
    for (index, statement) in layout.statements.iter().enumerate() {
        let error = |message| Error {
            line: index + 1,
            message,
        };
        let bytes = layout.encode(statement).map_err(error)?;
        let address = statement.address as usize;
        let cells = taken.get_mut(address..address + bytes.len());
        let cells = cells.ok_or_else(|| error("the code runs past $FFFF".to_owned()))?;
        if cells.contains(&true) {
            return Err(error(format!("${address:04X} already holds code")));
        }
        cells.fill(true);
        let Fields {
            label,
            mnemonic,
            operand,
        } = statement.fields;
        match mnemonic {
            "NAM" => object.name = operand.to_owned(),
            "END" if !operand.is_empty() => {
                object.entry = layout.word(operand, statement.address).map_err(error)?;
            }
            _ => {}
        }
        let shown = layout.symbols.get(label).copied();
        let address = shown.or((!bytes.is_empty()).then_some(address as u16));
        let cycles = statement.opcode.map(|opcode| opcode.cycles);
        object.lines.push(Placed {
            address,
            bytes,
            cycles,
        });
    }
    Ok(object)
}

struct Statement<'a> {
    fields: Fields<'a>,
    address: u32,
    opcode: Option<&'static Opcode>,
}

/// The first pass: where every line and symbol lies. Addresses may still pass $FFFF, so that a
/// program that is too big can be told by how much.
#[derive(Default)]
pub(crate) struct Layout<'a> {
    symbols: HashMap<&'a str, u16>,
    statements: Vec<Statement<'a>>,
    here: u32,
}

impl<'a> Layout<'a> {
    pub(crate) fn of(source: &'a str) -> Result<Self, Error> {
        let mut layout = Self::default();
        for (index, line) in source.lines().enumerate() {
            let placed = layout.place(Fields::of(line));
            placed.map_err(|message| Error {
                line: index + 1,
                message,
            })?;
        }
        Ok(layout)
    }

    /// The address of the line labelled `label`.
    pub(crate) fn address(&self, label: &str) -> Option<u32> {
        let mut statements = self.statements.iter();
        statements
            .find(|line| line.fields.label == label)
            .map(|line| line.address)
    }

    fn place(&mut self, fields: Fields<'a>) -> Result<(), String> {
        let Fields {
            label,
            mnemonic,
            operand,
        } = fields;
        if mnemonic == "ORG" {
            self.here = self.word(operand, self.here)?.into();
        }
        let address = self.here;
        if !label.is_empty() {
            if !expression::is_symbol(label) || ["A", "B", "X"].contains(&label) {
                return Err(format!("`{label}` cannot be a label"));
            }
            let value = match mnemonic {
                "EQU" => self.word(operand, address)?,
                _ => address.min(0xFFFF) as u16,
            };
            if self.symbols.insert(label, value).is_some() {
                return Err(format!("`{label}` is defined twice"));
            }
        }
        let mut opcode = None;
        let size = match mnemonic {
            "EQU" if label.is_empty() => return Err("EQU needs a label".to_owned()),
            "" | "NAM" | "ORG" | "EQU" | "END" => 0,
            "RMB" => self.word(operand, address)?.into(),
            "FCB" => operand.split(',').count(),
            "FDB" => operand.split(',').count() * 2,
            "FCC" => text(operand)?.len(),
            _ => opcode
                .insert(self.choose(mnemonic, operand)?)
                .mode
                .size()
                .into(),
        };
        self.here = address.saturating_add(size as u32).min(0xFF_FFFF);
        self.statements.push(Statement {
            fields,
            address,
            opcode,
        });
        Ok(())
    }

    fn choose(&self, mnemonic: &str, operand: &str) -> Result<&'static Opcode, String> {
        static FORMS: LazyLock<HashMap<&str, Vec<&Opcode>>> = LazyLock::new(|| {
            let mut forms = HashMap::<_, Vec<_>>::new();
            for opcode in opcodes::all() {
                forms
                    .entry(opcode.mnemonic.as_str())
                    .or_default()
                    .push(opcode);
            }
            forms
        });
        let forms = FORMS.get(mnemonic);
        let forms = forms.ok_or_else(|| format!("`{mnemonic}` is not a 6800 instruction"))?;
        let modes: &[Mode] = if operand.starts_with('#') {
            &[Mode::Immediate, Mode::ImmediateWord]
        } else if operand.ends_with(",X") {
            &[Mode::Indexed]
        } else if matches!(evaluate(operand, self.here, &self.symbols), Ok(0..=255)) {
            &[Mode::Direct, Mode::Extended, Mode::Relative]
        } else {
            &[Mode::Extended, Mode::Relative]
        };
        (modes.iter().chain(&[Mode::Inherent]))
            .find_map(|mode| forms.iter().copied().find(|form| form.mode == *mode))
            .ok_or_else(|| format!("{mnemonic} cannot take the operand `{operand}`"))
    }

    fn value(&self, text: &str, here: u32, least: i32, most: i32) -> Result<i32, String> {
        match evaluate(text, here, &self.symbols).map_err(Failure::message)? {
            value if (least..=most).contains(&value) => Ok(value),
            value => Err(format!("`{text}` is {value}, outside {least} to {most}")),
        }
    }

    fn word(&self, text: &str, here: u32) -> Result<u16, String> {
        Ok(self.value(text, here, -0x8000, 0xFFFF)? as u16)
    }

    /// The second pass, for one line.
    fn encode(&self, statement: &Statement) -> Result<Vec<u8>, String> {
        let (operand, here) = (statement.fields.operand, statement.address);
        let byte = |text, least| self.value(text, here, least, 255).map(|value| value as u8);
        let word = |text| self.word(text, here).map(u16::to_be_bytes);
        let Some(opcode) = statement.opcode else {
            let items = operand.split(',');
            return match statement.fields.mnemonic {
                "FCB" => items.map(|item| byte(item, -128)).collect(),
                "FDB" => Ok(items.map(word).collect::<Result<Vec<_>, _>>()?.concat()),
                "FCC" => Ok(text(operand)?.to_vec()),
                _ => Ok(Vec::new()),
            };
        };
        let mut bytes = vec![opcode.code];
        match opcode.mode {
            Mode::Inherent => {}
            Mode::Immediate => bytes.push(byte(&operand[1..], -128)?),
            Mode::ImmediateWord => bytes.extend(word(&operand[1..])?),
            Mode::Direct => bytes.push(byte(operand, 0)?),
            Mode::Indexed => bytes.push(byte(&operand[..operand.len() - 2], 0)?),
            Mode::Extended => bytes.extend(word(operand)?),
            Mode::Relative => {
                let distance = i32::from(self.word(operand, here)?) - (here as i32 + 2);
                let far = |_| format!("`{operand}` is {distance} bytes away, too far for a branch");
                bytes.push(i8::try_from(distance).map_err(far)? as u8);
            }
        }
        Ok(bytes)
    }
}

/// The characters between the delimiters of an `FCC` operand.
fn text(operand: &str) -> Result<&[u8], String> {
    match operand.as_bytes() {
        [open, text @ .., close] if open == close && operand.is_ascii() => Ok(text),
        _ => Err("FCC needs ASCII text between two equal delimiters".to_owned()),
    }
}
