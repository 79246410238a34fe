//! Numeric operands: their descriptions, and getting and putting them through the number in hand.

use cobol_rt::format::{Encoding, Format, Sign};
use cobol_rt::{Num, Rounding};
use cobol2rs_model::program::{Expr, Number, Operator, Reference};

use super::operand::{Operand, Shape, constant};
use super::{Lowering, pool};

/// Integers are exact up to here; larger ones stay larger.
pub const SMALL: i64 = 32_000;

/// How a number is fitted to its receiver. `runtime/digits.asm` has the meanings.
#[derive(Clone, Copy, Default)]
pub struct Mode {
    pub rounding: Option<Rounding>,
    pub checked: bool,
    pub keep_sign: bool,
    pub exactly: bool,
    pub wrapping: bool,
}

impl Mode {
    fn load(self) -> String {
        let rounding = match self.rounding.unwrap_or(Rounding::Truncation) {
            Rounding::Truncation => "",
            Rounding::NearestAwayFromZero => "1",
            Rounding::NearestEven => "2",
            Rounding::NearestTowardZero => "3",
            Rounding::AwayFromZero => "4",
            Rounding::TowardGreater => "5",
            Rounding::TowardLesser => "6",
            Rounding::Prohibited => "7",
        };
        let flags = [
            (self.checked, "Checked"),
            (self.keep_sign, "KeepSign"),
            (self.exactly, "Exactly"),
            (self.wrapping, "Wrapping"),
        ];
        match sum_of(flags.into_iter().chain([(!rounding.is_empty(), rounding)])).as_str() {
            "0" => "CLRA".to_owned(),
            mode => format!("LDAA #{mode}"),
        }
    }
}

/// The expression that adds up the names of the flags that are set.
pub fn sum_of<'a>(flags: impl IntoIterator<Item = (bool, &'a str)>) -> String {
    let names: Vec<_> = flags
        .into_iter()
        .filter(|flag| flag.0)
        .map(|flag| flag.1)
        .collect();
    if names.is_empty() {
        "0".to_owned()
    } else {
        names.join("+")
    }
}

/// An unsigned DISPLAY format, or a signed one in the default form.
pub fn zoned(digits: u32, scale: i32, signed: bool) -> Format {
    Format {
        digits: digits as u8,
        scale: scale as i8,
        signed,
        encoding: Encoding::Zoned(Sign::Trailing),
    }
}

/// The word in the names of the runtime's routines for this shape.
pub fn usage(shape: Shape) -> &'static str {
    match shape {
        Shape::Number(Format {
            encoding: Encoding::Packed | Encoding::BarePacked,
            ..
        }) => "Packed",
        Shape::Number(Format {
            encoding: Encoding::Binary { .. } | Encoding::Index,
            ..
        }) => "Binary",
        Shape::Edited(_) => "Edited",
        _ => "Zoned",
    }
}

/// The most digits that an item of this format can hold.
pub fn capacity(format: Format) -> u32 {
    match format.encoding {
        Encoding::Binary { .. } | Encoding::Index => {
            (u128::MAX >> (128 - 8 * format.size().min(16))).ilog10() + 1
        }
        _ => format.digits.into(),
    }
}

/// The bytes that MOVE gives an item of this format.
pub fn encoded(number: Number, format: Format) -> Vec<u8> {
    let mut bytes = vec![0; format.size()];
    format.move_literal(&mut bytes, Num::new(number.units, number.scale.into()));
    bytes
}

pub fn digit_count(number: Number) -> u32 {
    number
        .units
        .unsigned_abs()
        .checked_ilog10()
        .map_or(1, |log| log + 1)
}

impl<'a> Lowering<'a> {
    pub(super) fn number_description(&mut self, format: Format) -> String {
        let is = |signs: &[Sign]| {
            format.signed
                && matches!(format.encoding, Encoding::Zoned(sign) if signs.contains(&sign))
        };
        let flags = sum_of([
            (format.signed, "Signed"),
            (
                is(&[
                    Sign::Leading,
                    Sign::LeadingSeparate,
                    Sign::LeadingOverpunch,
                    Sign::Motorola,
                ]),
                "Leading",
            ),
            (
                is(&[Sign::LeadingSeparate, Sign::TrailingSeparate]),
                "Separate",
            ),
            (
                is(&[Sign::LeadingOverpunch, Sign::TrailingOverpunch]),
                "Overpunch",
            ),
            (is(&[Sign::Motorola]), "HighBit"),
            (format.encoding == Encoding::BarePacked, "Bare"),
            (
                matches!(
                    format.encoding,
                    Encoding::Binary {
                        little_endian: true,
                        ..
                    } | Encoding::Index
                ),
                "LowFirst",
            ),
        ]);
        if format.is_float() {
            self.refuse("floating point");
        } else if usage(Shape::Number(format)) == "Binary" && format.size() > 8 {
            self.refuse("a binary item of more than eight bytes");
        }
        let digits = if format.truncates() {
            format.digits
        } else {
            38
        };
        pool::bytes(&format!("{flags},{digits},{}", format.scale))
    }

    pub(super) fn format_of(&self, reference: &Reference) -> Option<Format> {
        match self.shape(reference) {
            Shape::Number(format) => Some(format),
            _ => None,
        }
    }

    pub(super) fn number_literal(&mut self, number: Number) -> Operand<'a> {
        let format = zoned(digit_count(number), number.scale.into(), number.units < 0);
        let mut operand = self.literal(&encoded(number, format));
        operand.shape = Shape::Number(format);
        operand
    }

    /// Makes a numeric or numeric-edited operand the number in hand.
    pub(super) fn get(&mut self, operand: &Operand) {
        self.call(&format!("Get{}", usage(operand.shape)), operand);
    }

    /// The same, for a use in which bytes that are no digits must count by their value.
    pub(super) fn get_value(&mut self, operand: &Operand) {
        self.get(operand);
        if matches!(usage(operand.shape), "Zoned" | "Packed") {
            emit!(self, "JSR Normalise");
        }
    }

    /// The same for showing it, where a DISPLAY item's characters stay as they are.
    pub(super) fn get_shown(&mut self, operand: &Operand) {
        if usage(operand.shape) == "Zoned" {
            self.get(operand);
        } else {
            self.get_value(operand);
        }
    }

    /// Stores the number in hand.
    pub(super) fn put(&mut self, to: &Operand, mode: Mode) {
        self.fit(&format!("To{}", usage(to.shape)), to, mode);
    }

    /// Calls one of the routines that take a mode and a receiver.
    pub(super) fn fit(&mut self, routine: &str, to: &Operand, mode: Mode) {
        self.code.push(mode.load());
        self.call(routine, to);
    }

    /// A number's digits, without its sign, as text.
    pub(super) fn digits(&mut self, number: &Expr) -> Operand<'a> {
        let (reference, format) = match number {
            Expr::Literal(number) => {
                return self.literal(number.units.unsigned_abs().to_string().as_bytes());
            }
            Expr::Item(reference) => (
                reference,
                self.format_of(reference).unwrap_or(Format::INDEX),
            ),
            _ => return self.refused_operand("the digits of an expression"),
        };
        if !format.signed && format.scale >= 0 && matches!(format.encoding, Encoding::Zoned(_)) {
            return self.locate_bytes(reference);
        }
        let from = self.locate(reference);
        let size = u32::from(format.digits) + u32::from(format.scale.min(0).unsigned_abs());
        let text = self.temporary(
            size,
            Shape::Number(zoned(size, format.scale.max(0).into(), false)),
        );
        self.get_shown(&from);
        self.fit("ToRaw", &text, Mode::default());
        text
    }

    pub(super) fn load_word(&mut self, word: &str) {
        emit!(self, "LDAA {word}", "LDAB {word}+1");
    }

    pub(super) fn store_word(&mut self, word: &str) {
        emit!(self, "STAA {word}", "STAB {word}+1");
    }

    /// Leaves the integer part of `expr` in A:B, keeping the accumulator.
    pub(super) fn integer(&mut self, expr: &Expr) {
        let offset = |expr| constant(expr).filter(|value| value.abs() < 256);
        match expr {
            _ if constant(expr).is_some() => {
                let value = constant(expr).unwrap_or(0).clamp(-SMALL - 1, SMALL + 1);
                let [high, low] = (value as i16).to_be_bytes();
                self.code.push(if high == 0 {
                    "CLRA".to_owned()
                } else {
                    format!("LDAA #{high}")
                });
                emit!(self, "LDAB #{low}");
            }
            Expr::Item(reference) => {
                let operand = self.locate(reference);
                match usage(operand.shape) {
                    "Binary" if !self.is_integer(expr) => {
                        self.get(&operand);
                        emit!(self, "JSR Integer");
                    }
                    usage => self.call(&format!("{usage}Integer"), &operand),
                }
            }
            Expr::Binary(item, operator @ (Operator::Add | Operator::Subtract), by)
                if self.is_integer(item) && offset(by).is_some() =>
            {
                self.integer(item);
                let by = offset(by).unwrap_or(0) * if *operator == Operator::Add { 1 } else { -1 };
                let [high, low] = (by as i16).to_be_bytes();
                emit!(self, "ADDB #{low}", "ADCA #{high}");
            }
            Expr::Length(text) => {
                let text = self.text(text, 0);
                let descriptor = self.descriptor(&text);
                self.load_word(&format!("{descriptor}+2"));
            }
            _ => self.holding(|this, register| {
                this.evaluate(expr, Some(0));
                emit!(
                    this,
                    "LDX #Acc",
                    "JSR Unpack",
                    "JSR Integer",
                    "PSHB",
                    "PSHA"
                );
                emit!(this, "LDX #{register}", "JSR Restore", "PULA", "PULB");
            }),
        }
    }

    /// Whether `expr` is an item with a scale of zero.
    pub(super) fn is_integer(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Item(item) if self.format_of(item).is_some_and(|format| format.scale == 0 && !format.is_float()))
    }

    /// Stores in `to` the word that `load` leaves in A:B, which is not negative.
    pub(super) fn store_count(&mut self, to: &Reference, load: impl FnOnce(&mut Self)) {
        let to = self.locate(to);
        load(self);
        match (to.shape, to.address()) {
            (Shape::Number(Format::INDEX), Some(address)) => {
                emit!(self, "LDX #{address}", "JSR SetIndex")
            }
            _ => {
                emit!(self, "JSR GetWord");
                self.put(&to, Mode::default());
            }
        }
    }
}
