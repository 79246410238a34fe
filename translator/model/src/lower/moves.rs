//! The classification of a MOVE by the categories of its operands.

use cobol_rt::picture::{Run, Symbol};
use cobol2rs_syntax::ast::Usage;

use super::Lowerer;
use super::operand::Operand;
use super::reference::{Category, Field};
use crate::Diagnostic;
use crate::program::*;

/// The digits that GnuCOBOL repeats an ALL literal to, before it moves it to a number.
const REPEATED_DIGITS: usize = 18;

impl Lowerer<'_> {
    pub(super) fn emit_move(&mut self, from: Operand, to: Field) {
        if self.is_de_edit(&from, &to) {
            self.de_edit(from, to, Handlers::default());
        } else if to.category == Category::Pointer && from.is_address() {
            if let Some(from) = self.as_address(from, to.reference.span) {
                self.emit(StatementKind::SetPointer {
                    to: to.reference,
                    from,
                });
            }
        } else if to.category == Category::AlphanumericEdited
            && self.details[to.reference.item.index()].justified_edited
        {
            let aligned = self.text_register("ALIGNED", self.character_positions(&to));
            self.program[aligned].kind = Kind::Text { justified: true };
            self.emit_move(from, self.whole(aligned));
            let from = MoveSource::EditedText(Text::Item(self.whole(aligned).reference));
            self.emit(StatementKind::Move(Move {
                from,
                to: to.reference,
            }));
        } else if let Some(classified) = self.classify_move(from, to) {
            self.emit(StatementKind::Move(classified));
        }
    }

    /// How many characters of a source the receiver takes.
    pub(super) fn character_positions(&self, to: &Field) -> u32 {
        match &self.program[to.reference.item].kind {
            Kind::TextEdited(editing) if to.category == Category::AlphanumericEdited => {
                let takes = |run: &Run| {
                    matches!(
                        run.symbol,
                        Symbol::Character | Symbol::Letter | Symbol::Digit
                    )
                };
                editing
                    .picture
                    .runs()
                    .filter(takes)
                    .map(|run| run.count)
                    .sum()
            }
            _ => self.known_size(&to.reference).unwrap_or(u32::MAX),
        }
    }

    pub(super) fn classify_move(&mut self, from: Operand, to: Field) -> Option<Move> {
        let span = to.reference.span;
        let item = &self.program[to.reference.item];
        let (size, justified) = (
            item.size as usize,
            item.kind == Kind::Text { justified: true },
        );
        let is_group = matches!(
            from,
            Operand::Field(Field {
                category: Category::Group,
                ..
            })
        );
        let from = match to.category {
            Category::Group => MoveSource::Bytes(self.as_text(from, span)?),
            Category::Numeric | Category::NumericEdited | Category::Index if !is_group => {
                self.numeric_source(from, &to)?
            }
            Category::Pointer => match from {
                Operand::Zero => MoveSource::Bytes(Text::Fill(vec![0])),
                _ if from.is_numeric() => {
                    return self.wrong_category(&to, "numeric", Some("use SET for a pointer"));
                }
                _ => MoveSource::Bytes(self.as_text(from, span)?),
            },
            _ => {
                self.check_move_to_text(&from, &to)?;
                match (self.as_characters(from, span)?, to.category) {
                    (Text::Fill(bytes), Category::AlphanumericEdited) => MoveSource::EditedText(
                        Text::Literal(bytes.into_iter().cycle().take(size).collect()),
                    ),
                    (text, Category::AlphanumericEdited) if !is_group => {
                        MoveSource::EditedText(text)
                    }
                    (text @ Text::Fill(_), _) => MoveSource::Bytes(text),
                    (text, _) if justified && to.reference.slice.is_none() => {
                        MoveSource::Justified(text)
                    }
                    (text, _) => MoveSource::Bytes(text),
                }
            }
        };
        Some(Move {
            from,
            to: to.reference,
        })
    }

    fn numeric_source(&mut self, from: Operand, to: &Field) -> Option<MoveSource> {
        let span = to.reference.span;
        Some(match from {
            _ if from.is_numeric() => MoveSource::Number(self.as_number(from, span)?),
            Operand::Field(field) => match field.category {
                Category::NumericEdited => MoveSource::DeEdited(field.reference),
                Category::Alphanumeric => MoveSource::TextAsNumber(Text::Item(field.reference)),
                _ => return self.invalid_move(field.category.description(), to, None),
            },
            Operand::Text(Text::Fill(bytes)) if bytes.iter().all(u8::is_ascii_digit) => {
                let shape = self.shape(to.reference.item);
                let (count, scale) = match bytes.len() {
                    1 => (
                        shape.digits.max(shape.digits - shape.scale),
                        shape.scale.max(0) as u8,
                    ),
                    _ => (REPEATED_DIGITS as i32, 0),
                };
                let digits = bytes.iter().cycle().take(count as usize);
                let units = digits.fold(0, |units, digit| units * 10 + i128::from(digit - b'0'));
                MoveSource::Number(Expr::Literal(Number { units, scale }))
            }
            Operand::Text(Text::Fill(bytes)) => {
                if bytes == b" " && to.category != Category::NumericEdited {
                    let message = format!(
                        "SPACE is moved to the numeric item `{}`",
                        self.name_of(to.reference.item)
                    );
                    self.warn(
                        span,
                        message,
                        "its bytes become spaces, which are no number",
                    );
                }
                MoveSource::Bytes(Text::Fill(bytes))
            }
            Operand::Text(Text::Literal(bytes))
                if bytes.len() <= REPEATED_DIGITS && bytes.iter().all(u8::is_ascii_digit) =>
            {
                let units = bytes
                    .iter()
                    .fold(0, |units, digit| units * 10 + i128::from(digit - b'0'));
                MoveSource::Number(Expr::Literal(Number::integer(units)))
            }
            Operand::Text(text) => MoveSource::TextAsNumber(text),
            other => MoveSource::Bytes(self.as_text(other, span)?),
        })
    }

    fn check_move_to_text(&mut self, from: &Operand, to: &Field) -> Option<()> {
        let (category, scale) = match from {
            Operand::Number(numeral) => (Category::Numeric, numeral.value.scale.into()),
            Operand::Field(field) if field.category == Category::Numeric => {
                (Category::Numeric, self.shape(field.reference.item).scale)
            }
            Operand::Field(field) => (field.category, 0),
            _ => return Some(()),
        };
        let is_number = matches!(category, Category::Numeric | Category::NumericEdited);
        if is_number && to.category == Category::Alphabetic && !self.switches.motorola {
            self.invalid_move(category.description(), to, None)
        } else if scale > 0 && !self.switches.moves_fractions_to_text {
            let hint = "move it to a numeric-edited item first; `--dialect mf` allows this and drops the point";
            self.invalid_move("a number with decimal places", to, Some(hint))
        } else {
            Some(())
        }
    }

    fn invalid_move<T>(&mut self, from: &str, to: &Field, hint: Option<&str>) -> Option<T> {
        let (name, category) = (self.name_of(to.reference.item), to.category.description());
        let from = if from.starts_with("a ") || from.starts_with("an ") {
            from.to_owned()
        } else {
            format!("{from} data")
        };
        let mut error = Diagnostic::error(
            to.reference.span,
            format!("{from} cannot be moved to `{name}`, which is {category}"),
        );
        error.hint = hint.map(str::to_owned);
        self.report(error);
        None
    }

    /// Whether this is Motorola's MOVE of typed text to a number.
    pub(super) fn is_de_edit(&self, from: &Operand, to: &Field) -> bool {
        let is_text = match from {
            Operand::Field(field) => {
                !from.is_numeric() && !matches!(field.category, Category::Group | Category::Pointer)
            }
            Operand::Text(text) => !matches!(text, Text::Fill(_)),
            _ => false,
        };
        self.switches.motorola
            && is_text
            && matches!(to.category, Category::Numeric | Category::NumericEdited)
    }

    /// A receiver that is not plain DISPLAY gets its number through a register that is.
    pub(super) fn de_edit(
        &mut self,
        from: Operand,
        to: Field,
        mut size_error: Handlers,
    ) -> Option<()> {
        let from = self.as_text(from, to.reference.span)?;
        let shape = self.shape(to.reference.item);
        let is_plain = shape.zoned && self.program[to.reference.item].size as i32 == shape.digits;
        if is_plain && (0..=shape.digits).contains(&shape.scale) {
            self.emit(StatementKind::DeEdit(Box::new(DeEdit {
                from,
                to: to.reference,
                size_error,
            })));
            return Some(());
        }
        let nines = |count: i32| "9".repeat(count.max(0) as usize);
        let sign = if shape.signed { "S" } else { "" };
        let picture = format!(
            "{sign}{}V{}",
            nines(shape.digits - shape.scale),
            nines(shape.scale)
        );
        let typed = self.register("TYPED-NUMBER", &picture, Usage::Display);
        let typed = self.whole(typed);
        let store = self.nested(|this| this.emit_move(Operand::Field(typed.clone()), to));
        let is_handled = size_error.any();
        if is_handled {
            for handler in [&mut size_error.on, &mut size_error.not_on] {
                handler.get_or_insert_default().splice(0..0, store.clone());
            }
        }
        self.emit(StatementKind::DeEdit(Box::new(DeEdit {
            from,
            to: typed.reference,
            size_error,
        })));
        if !is_handled {
            self.emit_block(store);
        }
        Some(())
    }
}
