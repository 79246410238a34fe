//! ADD and SUBTRACT between packed items of one format, by unrolled routines.
//!
//! The sending item is copied to page zero, and the routine for its format works on the receiver
//! through X: 16 cycles a byte to add, 20 to subtract, and 19 more if the sign changes.

use cobol_rt::Num;
use cobol_rt::format::{Encoding, Format};
use cobol2rs_model::program::{Expr, Reference};

use super::Lowering;
use super::number::encoded;
use super::operand::Address;

/// A routine that the program needs.
#[derive(Clone, Copy)]
pub struct Adder {
    format: Format,
    subtract: bool,
}

impl Lowering<'_> {
    /// Adds `value` to the fixed item `to` if it has, or can be given, the same format.
    pub(super) fn add_packed(
        &mut self,
        to: &Reference,
        format: Format,
        value: &Expr,
        subtract: bool,
    ) -> bool {
        let addend = Address::of("Addend");
        match value {
            Expr::Item(from) if self.format_of(from) == Some(format) && self.is_fixed(from) => {
                let from = self.fixed_address(from);
                self.copy_inline(&from, &addend, format.size() as u32);
            }
            Expr::Literal(number)
                if format.decode(&encoded(*number, format))
                    == Num::new(number.units, number.scale.into()) =>
            {
                self.store_inline(&encoded(*number, format), &addend);
            }
            _ => return false,
        }
        let label = format!(
            "{}_{}{}{}",
            if subtract { "subtract" } else { "add" },
            if format.signed { "s" } else { "u" },
            format.digits,
            if format.encoding == Encoding::BarePacked {
                "bare"
            } else {
                ""
            },
        );
        let to = self.fixed_address(to);
        emit!(self, "LDX #{to}", "JSR {label}");
        self.adders.insert(label, Adder { format, subtract });
        true
    }

    pub(super) fn packed_adders(&mut self) {
        for (label, adder) in std::mem::take(&mut self.adders) {
            self.code.comment("");
            self.code
                .comment("Changes the packed item at X by the one in Addend. B holds its sign.");
            self.code.label(&label);
            self.adder(adder);
        }
    }

    fn adder(&mut self, Adder { format, subtract }: Adder) {
        let last = format.size() - 1;
        let trailing = format.encoding == Encoding::Packed;
        let [unlike, store, test] = [(); 3].map(|()| self.code.fresh());
        let flip = if trailing { 0x01 } else { 0xF0 };

        if format.signed {
            self.take_sign(
                &if trailing {
                    format!("Addend+{last}")
                } else {
                    "Addend".to_owned()
                },
                trailing,
            );
            if subtract {
                emit!(self, "EORB #{flip}");
            }
            emit!(self, "STAB Turns");
            self.take_sign(&format!("{},X", if trailing { last } else { 0 }), trailing);
            emit!(self, "CMPB Turns");
            self.code.branch("BNE", &unlike);
        } else if trailing {
            emit!(
                self,
                "LDAA Addend+{last}",
                "ANDA #$F0",
                "STAA Addend+{last}"
            );
            emit!(
                self,
                "LDAA {last},X",
                "ANDA #$F0",
                "STAA {last},X",
                "LDAB #$0F"
            );
        }
        if format.signed || !subtract {
            for at in (0..=last).rev() {
                let add = if at == last { "ADDA" } else { "ADCA" };
                emit!(
                    self,
                    "LDAA {at},X",
                    "{add} Addend+{at}",
                    "DAA",
                    "STAA {at},X"
                );
            }
        }
        if format.signed {
            self.code.branch("BCS", &store);
            self.code.jump(&test);
            self.code.label(&unlike);
        }
        if format.signed || subtract {
            emit!(self, "SEC");
            for at in (0..=last).rev() {
                emit!(
                    self,
                    "LDAA #$99",
                    "ADCA #0",
                    "SUBA Addend+{at}",
                    "ADDA {at},X",
                    "DAA",
                    "STAA {at},X"
                );
            }
            self.code
                .branch("BCS", if format.signed { &test } else { &store });
            emit!(self, "SEC");
            for at in (0..=last).rev() {
                emit!(
                    self,
                    "LDAA #$99",
                    "ADCA #0",
                    "SUBA {at},X",
                    "ADDA #0",
                    "DAA",
                    "STAA {at},X"
                );
            }
        }
        if format.signed {
            emit!(self, "EORB #{flip}");
            self.code.jump(&store);
            // A result of zero is positive.
            self.code.label(&test);
            emit!(self, "LDAA 0,X");
            for at in 1..=last {
                emit!(self, "ORAA {at},X");
            }
            self.code.branch("BNE", &store);
            self.code
                .push(if trailing { "LDAB #$0C" } else { "CLRB" }.to_owned());
        }
        self.code.label(&store);
        // What carried into a nibble that holds no digit is lost.
        let spare = 2 * format.size() - usize::from(format.digits) - usize::from(trailing);
        match (spare, format.signed && !trailing) {
            (0, _) => {}
            (1, false) => emit!(self, "LDAA 0,X", "ANDA #$0F", "STAA 0,X"),
            (1, true) => emit!(self, "LDAA 0,X", "ANDA #$0F", "ABA", "STAA 0,X"),
            _ => emit!(self, "STAB 0,X"),
        }
        if trailing {
            emit!(self, "ORAB {last},X", "STAB {last},X");
        }
        emit!(self, "RTS");
    }

    /// Clears the sign nibble in `byte`, and leaves in B the one that it stands for.
    fn take_sign(&mut self, byte: &str, trailing: bool) {
        let (digit, sign) = if trailing {
            ("$F0", "$0F")
        } else {
            ("$0F", "$F0")
        };
        emit!(
            self,
            "LDAA {byte}",
            "TAB",
            "ANDA #{digit}",
            "STAA {byte}",
            "ANDB #{sign}"
        );
        if trailing {
            let known = self.code.fresh();
            emit!(self, "CMPB #$0D");
            self.code.branch("BEQ", &known);
            emit!(self, "LDAB #$0C");
            self.code.label(&known);
        }
    }
}
