//! The clauses that place and style an item, in a screen description or in a statement.

use cobol2rs_syntax::ast::{self, Position, ScreenAttribute as A, ScreenPhrases};

use crate::lower::Lowerer;
use crate::lower::constant::{integer, known_integer};
use crate::lower::operand::Operand;
use crate::program::ScreenMeasure::*;
use crate::program::*;

/// Whether the attribute does something once, where the others are passed on to what follows.
pub(super) fn is_effect(attribute: &A) -> bool {
    matches!(
        attribute,
        A::Bell | A::BlankLine | A::BlankScreen | A::EraseToEndOfLine | A::EraseToEndOfScreen
    )
}

pub(super) fn is_color(attribute: &A) -> bool {
    matches!(attribute, A::ForegroundColor(_) | A::BackgroundColor(_))
}

/// Whether the attribute matters only to an input field.
fn is_for_input(attribute: &A) -> bool {
    matches!(
        attribute,
        A::Auto | A::Full | A::Required | A::Upper | A::Lower | A::Prompt(_)
    )
}

fn switch(attribute: &A) -> Option<ScreenSwitch> {
    use ScreenSwitch as S;
    Some(match attribute {
        A::Auto => S::Auto,
        A::Bell => S::Bell,
        A::BlankLine => S::BlankLine,
        A::BlankScreen => S::BlankScreen,
        A::Blink => S::Blink,
        A::EraseToEndOfLine => S::EraseEol,
        A::EraseToEndOfScreen => S::EraseEos,
        A::Full => S::Full,
        A::Highlight => S::Highlight,
        A::Lower => S::Lower,
        A::Lowlight => S::Lowlight,
        A::NoEcho => S::NoEcho,
        A::Overline => S::Overline,
        A::Required => S::Required,
        A::ReverseVideo => S::ReverseVideo,
        A::Secure => S::Secure,
        A::Underline => S::Underline,
        A::Upper => S::Upper,
        // What every field does already, and what has an operand or belongs to the statement.
        A::Tab | A::NoBell | A::Conversion | A::Protected | A::ZeroFill | A::Update => return None,
        A::Prompt(_)
        | A::Size(_)
        | A::Timeout(_)
        | A::ForegroundColor(_)
        | A::BackgroundColor(_) => return None,
    })
}

impl Lowerer<'_> {
    /// The clauses for attributes, of which a later one overrides an earlier.
    pub(super) fn attribute_clauses(
        &mut self,
        attributes: &[&A],
        content: &ScreenContent,
    ) -> Option<Vec<ScreenClause>> {
        let is_input = matches!(content, ScreenContent::Input(_) | ScreenContent::Number(_));
        let is_figurative = matches!(content, ScreenContent::Text(Value::Text(Text::Fill(_))));
        let overrides = |earlier: &A, later: &A| {
            std::mem::discriminant(earlier) == std::mem::discriminant(later)
                || matches!((earlier, later), (A::Auto, A::Tab) | (A::Bell, A::NoBell))
        };
        let in_force = attributes.iter().enumerate().filter(|&(place, attribute)| {
            (is_input || !is_for_input(attribute))
                && !attributes[place + 1..]
                    .iter()
                    .any(|later| overrides(attribute, later))
        });
        let clauses = self.each(in_force, |this, (_, attribute)| {
            let (measure, value) = match attribute {
                A::ForegroundColor(color) => (Foreground, color),
                A::BackgroundColor(color) => (Background, color),
                A::Size(size) => (if is_figurative { RepeatedTo } else { Size }, size),
                A::Prompt(Some(prompt)) => {
                    return Some(Some(ScreenClause::Prompt(this.text(prompt)?)));
                }
                other => return Some(switch(other).map(ScreenClause::Switch)),
            };
            Some(Some(ScreenClause::Measure(measure, this.integer(value)?)))
        })?;
        Some(clauses.into_iter().flatten().collect())
    }

    /// A LINE or a COLUMN: whether it is relative, and its number.
    pub(super) fn screen_coordinate(
        &mut self,
        position: &Position,
        span: Span,
    ) -> Option<(bool, Expr)> {
        match position {
            Position::Absolute(number) => Some((false, self.integer(number)?)),
            Position::Plus(distance) => Some((true, self.integer(distance)?)),
            Position::Minus(distance) => {
                let distance = self.integer(distance)?;
                Some((
                    true,
                    known_integer(&distance)
                        .map_or(Expr::Negate(Box::new(distance)), |it| integer(-it)),
                ))
            }
            Position::NextPage(_) => {
                self.fail_with(span, "a screen has no NEXT PAGE", "use BLANK SCREEN")
            }
        }
    }

    /// The clauses for a statement's AT, LINE and COLUMN.
    pub(super) fn place_clauses(&mut self, phrases: &ScreenPhrases) -> Option<Vec<ScreenClause>> {
        if let Some(at) = &phrases.at {
            return self.at_clauses(at);
        }
        let span = self.body.span;
        let line = self.optional(&phrases.line, |this, line| {
            this.screen_coordinate(line, span)
        });
        let column = self.optional(&phrases.column, |this, column| {
            this.screen_coordinate(column, span)
        });
        Some(placed(line?, column?))
    }

    fn at_clauses(&mut self, at: &ast::Expr) -> Option<Vec<ScreenClause>> {
        let operand = self.operand(at)?;
        let Operand::Number(numeral) = &operand else {
            return Some(vec![ScreenClause::AtDigits(
                self.as_text(operand, at.span)?,
            )]);
        };
        let unit = if numeral.shown(b'.').len() > 4 {
            1000
        } else {
            100
        };
        let code = known_integer(&self.integer(at)?)?;
        Some(placed(
            Some((false, integer(code / unit))),
            Some((false, integer(code % unit))),
        ))
    }
}

/// The clauses for a line and a column, each as [`Lowerer::screen_coordinate`] gives it.
pub(super) fn placed(
    line: Option<(bool, Expr)>,
    column: Option<(bool, Expr)>,
) -> Vec<ScreenClause> {
    let clause = |coordinate: Option<(bool, Expr)>, absolute, relative| {
        coordinate.map(|(is_relative, value)| {
            ScreenClause::Measure(if is_relative { relative } else { absolute }, value)
        })
    };
    [
        clause(line, Line, LinePlus),
        clause(column, Column, ColumnPlus),
    ]
    .into_iter()
    .flatten()
    .collect()
}
