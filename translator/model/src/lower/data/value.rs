//! VALUE clauses, and what an item holds without one.

use cobol2rs_syntax::ast::{self, ExprKind};

use super::Pending;
use super::clauses::Clauses;
use crate::lower::Lowerer;
use crate::lower::operand::Operand;
use crate::program::*;

impl Lowerer<'_> {
    /// `covered` says why the item's storage is initialised by something else, if it is.
    pub(super) fn initial_value(&mut self, id: ItemId, clauses: &Clauses, covered: Option<&str>) {
        let written = match clauses.values {
            _ if self.details[id.index()].damaged => None,
            Some([ast::ValueRange { first, last: None }]) => Some(first),
            Some([first, ..]) => self.fail(
                first.first.span,
                "only a level 88 entry can have more than one value",
            ),
            _ => None,
        };
        let value = written.and_then(|written| self.value(id, written));
        self.details[id.index()].value.clone_from(&value);
        let item = &self.program[id];
        let is_record = item.parent.is_none();
        let initial = match (item.storage, covered) {
            (_, Some(reason)) => {
                if let (Some(written), Storage::Working | Storage::Local) = (written, item.storage)
                {
                    self.warn(
                        written.span,
                        format!("the VALUE of `{}` is ignored", self.name_of(id)),
                        reason,
                    );
                }
                None
            }
            (Storage::File(_), None) => {
                is_record.then(|| Initial::Fill(vec![self.switches.record_area_fill]))
            }
            (Storage::External, None) => is_record.then(|| Initial::Fill(vec![0])),
            _ => value.or(match item.kind {
                Kind::Group => None,
                Kind::Numeric(_) | Kind::Index | Kind::NumericEdited(_) => {
                    Some(Initial::Number(Number::integer(0)))
                }
                Kind::Pointer => Some(Initial::Fill(vec![0])),
                Kind::Text { .. } | Kind::AnyLength | Kind::TextEdited(_) => {
                    Some(Initial::Fill(vec![b' ']))
                }
            }),
        };
        self.program[id].initial = initial;
    }

    fn value(&mut self, id: ItemId, written: &ast::Expr) -> Option<Initial> {
        let span = written.span;
        let is_pointer = self.program[id].kind == Kind::Pointer;
        if let (ExprKind::AddressOf(target), true) = (&written.kind, is_pointer) {
            self.pending
                .push(Pending::ValueReference(id, (**target).clone()));
            return None;
        }
        let value = self.constant(written)?;
        let item = &self.program[id];
        let is_number = matches!(item.kind, Kind::Numeric(_) | Kind::Index);
        Some(match value {
            Operand::Address(_) => Initial::Fill(vec![0]),
            Operand::Zero if is_pointer => Initial::Fill(vec![0]),
            Operand::Number(numeral) if is_pointer => {
                Initial::Text((numeral.value.units as u64).to_le_bytes().to_vec())
            }
            Operand::Zero
                if is_number
                    || matches!(&item.kind, Kind::NumericEdited(editing) if editing.blank_when_zero) =>
            {
                Initial::Number(Number::integer(0))
            }
            Operand::Number(numeral)
                if is_number || matches!(item.kind, Kind::NumericEdited(_)) =>
            {
                self.check_numeric_value(id, numeral.value, span)?;
                Initial::Number(numeral.value)
            }
            Operand::Text(Text::Fill(bytes)) => Initial::Fill(bytes),
            Operand::Zero => Initial::Fill(vec![b'0']),
            other => {
                let (size, name) = (item.size as usize, self.name_of(id).to_owned());
                let bytes = self.constant_text(written)?;
                if is_number != other.is_numeric() {
                    let class = if is_number { "numeric" } else { "not numeric" };
                    self.warn(
                        span,
                        format!("`{name}` is {class}, unlike its VALUE"),
                        "the characters are stored as they are",
                    );
                } else if bytes
                    .get(size..)
                    .is_some_and(|cut| cut.iter().any(|&byte| byte != b' '))
                {
                    let hint = format!("it is cut from {} characters to {size}", bytes.len());
                    self.warn(span, format!("the VALUE is too long for `{name}`"), hint);
                }
                Initial::Text(bytes)
            }
        })
    }

    fn check_numeric_value(
        &mut self,
        id: ItemId,
        Number { units, scale }: Number,
        span: Span,
    ) -> Option<()> {
        let shape = self.shape(id);
        if units < 0 && !shape.signed {
            let message = format!(
                "`{}` has no sign, so its VALUE cannot be negative",
                self.name_of(id)
            );
            return self.fail_with(span, message, "start its PICTURE with `S`");
        }
        let truncates = !matches!(self.program[id].kind, Kind::Numeric(format) if !format.truncates() || format.is_float());
        let digits = units.unsigned_abs().to_string();
        let lowest = (digits.len() - digits.trim_end_matches('0').len()) as i32 - i32::from(scale);
        let highest = digits.len() as i32 - i32::from(scale);
        if truncates
            && units != 0
            && (lowest < -shape.scale || highest > shape.digits - shape.scale)
        {
            let hint = format!(
                "digits that `{}` has no place for are dropped",
                self.program[id].description
            );
            self.warn(
                span,
                format!("the VALUE does not fit in `{}`", self.name_of(id)),
                hint,
            );
        }
        Some(())
    }

    /// VALUE REFERENCE.
    pub(super) fn resolve_value_reference(&mut self, pointer: ItemId, target: &ast::Reference) {
        let Some(item) = self.item(&target.name, &target.qualifiers) else {
            return;
        };
        if !matches!(
            self.program[item].storage,
            Storage::Working | Storage::File(_) | Storage::External
        ) {
            return self.error(
                target.span,
                "VALUE REFERENCE needs an item of the File or Working-Storage Section",
            );
        }
        self.details[pointer.index()].value = Some(Initial::AddressOf(item));
        if let Some(initial) = &mut self.program[pointer].initial {
            *initial = Initial::AddressOf(item);
        }
    }
}
