//! Numeric fields whose bytes nothing sees, kept as machine integers.

use super::{Numeric, field_traits};
use crate::format::{Encoding, Format};
use crate::number::{Num, Operand, Rounding, SizeError, Value, arithmetic_operators};
use crate::system::Show;
use crate::text::TextBuf;

macro_rules! machine {
    ($($(#[$doc:meta])* $name:ident($signed:literal);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        pub struct $name<const D: usize, const S: i8 = 0>(i64);

        impl<const D: usize, const S: i8> Numeric for $name<D, S> {
            const FORMAT: Format = {
                assert!(D >= 1 && D <= 18, "a machine integer has from 1 to 18 digits");
                let encoding = Encoding::Binary { size: 8, little_endian: true, truncate: true };
                Format { digits: D as u8, scale: S, signed: $signed, encoding }
            };

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn put(&mut self, value: impl Value, rounding: Rounding, checked: bool) -> Result<(), SizeError> {
                store(&mut self.0, Self::FORMAT, value.at_scale(S as i32, rounding), checked)
            }
        }

        impl<const D: usize, const S: i8> Operand for $name<D, S> {
            type Value = Num;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn value(self) -> Num {
                Num::new(self.0 as i128, S as i32)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn digits(self) -> TextBuf {
                Self::FORMAT.digits(&self.0.to_le_bytes())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn move_to(self, bytes: &mut [u8], format: Format) {
                format.move_from(bytes, &self.0.to_le_bytes(), Self::FORMAT);
            }
        }

        impl<const D: usize, const S: i8> From<$name<D, S>> for Num {
            fn from(field: $name<D, S>) -> Self {
                field.value()
            }
        }

        impl<const D: usize, const S: i8> Show for $name<D, S> {
            fn show(&self, point: u8, out: &mut Vec<u8>) {
                Self::FORMAT.show(&self.0.to_le_bytes(), point, out);
            }
        }

        field_traits!([const D: usize, const S: i8] $name<D, S>);
        arithmetic_operators!([const D: usize, const S: i8] $name<D, S>);
    )*};
}

machine! {
    /// `PIC 9` of any usage as an `i64`: `D` digits (up to 18), `S` of them after the point.
    Unsigned(false);
    /// `PIC S9` of any usage as an `i64`: `D` digits (up to 18), `S` of them after the point.
    Signed(true);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn store(
    field: &mut i64,
    format: Format,
    value: crate::number::Scaled,
    checked: bool,
) -> Result<(), SizeError> {
    *field = format.fit(value, checked)?.units as i64;
    Ok(())
}
