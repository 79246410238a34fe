//! DISPLAY and ACCEPT of ordinary data items, at a place on the screen.

use cobol2rs_syntax::ast::{self, DisplayItem, ScreenAttribute, ScreenPhrases};

use super::clauses::is_effect;
use crate::Dialect;
use crate::lower::Lowerer;
use crate::lower::constant::integer;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::program::*;

pub(super) fn is_number(field: &Field) -> bool {
    matches!(
        field.category,
        Category::Numeric | Category::NumericEdited | Category::Index
    )
}

/// An input field for a data item, which starts as `value`.
pub(super) fn input_for(field: &Field, value: Value) -> ScreenContent {
    if is_number(field) {
        ScreenContent::Number(value)
    } else {
        ScreenContent::Input(value)
    }
}

impl Lowerer<'_> {
    /// The first value is placed and has the effects; the others follow it, in the same style.
    pub(super) fn show_values(
        &mut self,
        values: &[DisplayItem],
        phrases: &ScreenPhrases,
        ends_line: bool,
    ) -> Option<()> {
        let mut place = self.place_clauses(phrases);
        let mut items = self.each(values.iter().enumerate(), |this, (index, value)| {
            let DisplayItem::Value(value) = value else {
                return this.fail(
                    this.body.span,
                    "`@(row, column)` cannot be mixed with screen phrases",
                );
            };
            let ScreenItem {
                content,
                mut clauses,
            } = this.displayed(value, phrases)?;
            let attributes: Vec<_> = phrases
                .attributes
                .iter()
                .filter(|it| index == 0 || !is_effect(it))
                .collect();
            clauses.splice(..0, place.take().unwrap_or_default());
            clauses.extend(this.attribute_clauses(&attributes, &content)?);
            Some(ScreenItem { content, clauses })
        })?;
        items.extend(ends_line.then(|| ScreenItem {
            content: ScreenContent::Control,
            clauses: vec![ScreenClause::Measure(ScreenMeasure::LinePlus, integer(1))],
        }));
        self.emit(StatementKind::Screen(Screen::Show(items)));
        Some(())
    }

    /// An operand, of which LOW-VALUE only moves the cursor and three ALL literals are commands.
    fn displayed(&mut self, value: &ast::Expr, phrases: &ScreenPhrases) -> Option<ScreenItem> {
        let command = |switch: Option<_>| {
            let clauses = switch.into_iter().map(ScreenClause::Switch).collect();
            Some(ScreenItem {
                content: ScreenContent::Control,
                clauses,
            })
        };
        let value = match self.operand(value)? {
            Operand::Text(Text::Fill(bytes)) => match bytes[..] {
                [0] => return command(None),
                [1] => return command(Some(ScreenSwitch::EraseEol)),
                [2] => return command(Some(ScreenSwitch::BlankScreen)),
                [7] => return command(Some(ScreenSwitch::Bell)),
                _ => Value::Text(Text::Fill(bytes)),
            },
            Operand::Zero => Value::Text(Text::Fill(vec![b'0'])),
            Operand::Number(_) => self.shown(value)?,
            other => self.as_value(other, value.span)?,
        };
        Some(ScreenItem {
            content: ScreenContent::Text(self.converted(value, phrases)),
            clauses: Vec::new(),
        })
    }

    /// With no target, ACCEPT OMITTED, which waits for a key.
    pub(super) fn accept_item(
        &mut self,
        target: Option<&ast::Reference>,
        phrases: &ScreenPhrases,
    ) -> Option<()> {
        let field = self.optional(&target, |this, target| this.receiver(target))?;
        let content = match &field {
            Some(field) if field.category == Category::Pointer => {
                return self.wrong_category(field, "text or a number", None);
            }
            Some(field) => input_for(
                field,
                self.as_value(Operand::Field(field.clone()), field.reference.span)?,
            ),
            None => ScreenContent::Control,
        };
        let mut clauses = self.place_clauses(phrases)?;
        clauses.extend(
            self.attribute_clauses(&phrases.attributes.iter().collect::<Vec<_>>(), &content)?,
        );
        let updates = phrases.attributes.contains(&ScreenAttribute::Update)
            || self.options.dialect == Dialect::Mf;
        clauses.extend(
            (field.is_some() && !updates).then_some(ScreenClause::Switch(ScreenSwitch::Empty)),
        );
        self.emit(StatementKind::Screen(Screen::Show(vec![ScreenItem {
            content,
            clauses,
        }])));
        let timeout = self.timeout(phrases)?;
        self.emit_screen_accept(
            field.into_iter().map(|field| field.reference).collect(),
            timeout,
        )
    }
}
