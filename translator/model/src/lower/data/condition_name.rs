//! Level 88 entries.

use cobol2rs_syntax::ast::{self, DataEntry, ExprKind};

use crate::lower::Lowerer;
use crate::lower::constant::integer;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Extent, Field};
use crate::lower::scope::Symbol;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn declare_condition_name(&mut self, variable: ItemId, entry: &DataEntry) {
        let Some(name) = &entry.name else {
            return self.error(entry.span, "a level 88 entry needs a name");
        };
        self.body.span = entry.span;
        let symbol = if entry.is_damaged || self.details[variable.index()].damaged {
            None
        } else if self.program[variable].kind == Kind::Pointer && has_reference(entry) {
            self.pointer_condition(variable, entry)
        } else {
            self.condition_name_entry(variable, name, entry)
                .map(Symbol::Condition)
        };
        self.declare(
            name,
            symbol.unwrap_or(Symbol::Damaged),
            self.details[variable.index()].global,
        );
    }

    fn condition_name_entry(
        &mut self,
        variable: ItemId,
        name: &ast::Name,
        entry: &DataEntry,
    ) -> Option<ConditionNameId> {
        let clauses = self.clauses(entry);
        let Some(written @ [first, ..]) = clauses.values else {
            return self.fail(entry.span, "a level 88 entry needs a VALUE clause");
        };
        let ranges = self.each(written, |this, range| {
            Some((
                this.constant(&range.first)?,
                this.optional(&range.last, Self::constant)?,
            ))
        })?;
        let field = self.whole(variable);
        let values = self.condition_values(field.clone(), ranges, entry.span)?;
        let set_true = self.setting(&first.first, &field)?;
        let set_false = self.optional(&clauses.false_value, |this, value| {
            this.setting(value, &field)
        })?;
        let id = ConditionNameId(self.program.condition_names.len() as u32);
        let (name, span, comments) = (name.text.clone(), entry.span, entry.comments.clone());
        self.program.condition_names.push(ConditionName {
            name,
            span,
            comments,
            variable,
            values,
            set_true,
            set_false,
        });
        self.program[variable].condition_names.push(id);
        Some(id)
    }

    fn condition_values(
        &mut self,
        mut field: Field,
        ranges: Vec<(Operand, Option<Operand>)>,
        span: Span,
    ) -> Option<ConditionValues> {
        let mut ends = ranges
            .iter()
            .flat_map(|(first, last)| std::iter::once(first).chain(last));
        if matches!(field.category, Category::Numeric | Category::Index)
            && ends.all(Operand::is_numeric)
        {
            let numbers = self.each(ranges, |this, (first, last)| {
                Some((
                    this.as_number(first, span)?,
                    last.and_then(|last| this.as_number(last, span)),
                ))
            });
            return numbers.map(ConditionValues::Numbers);
        }
        if let Some(length) = self.current_length(field.reference.item, Extent::Current) {
            field = field.sliced(integer(1), Some(length));
        }
        let is_ordering = ranges.iter().any(|(_, last)| last.is_some());
        let alphabet = self.alphabet_for(if is_ordering {
            Relation::Less
        } else {
            Relation::Equal
        });
        let values = self.each(ranges, |this, (first, last)| {
            Some((
                this.stored_value(first, &field)?,
                last.and_then(|last| this.stored_value(last, &field)),
            ))
        })?;
        Some(ConditionValues::Texts {
            subject: Text::Item(field.reference),
            values,
            alphabet,
        })
    }

    /// A value as the bytes to compare the variable with: a number as the variable would hold it.
    fn stored_value(&mut self, value: Operand, field: &Field) -> Option<Text> {
        let variable = field.reference.item;
        let number = match (&value, field.category) {
            (Operand::Zero, Category::Pointer) => return Some(Text::Fill(vec![0])),
            (Operand::Zero, Category::Numeric) => Number::integer(0),
            (Operand::Number(numeral), Category::Numeric) => numeral.value,
            _ => return self.as_text(value, field.reference.span),
        };
        let initial = self.program[variable]
            .initial
            .replace(Initial::Number(number));
        let bytes = self.program.initial_bytes(variable);
        self.program[variable].initial = initial;
        Some(Text::Literal(bytes))
    }

    /// What SET does: it stores the literal as a VALUE clause would.
    fn setting(&mut self, written: &ast::Expr, field: &Field) -> Option<Move> {
        let value = self.constant(written)?;
        let takes_number = match field.category {
            Category::Numeric | Category::Index => value.is_numeric(),
            Category::NumericEdited => matches!(value, Operand::Number(_)),
            _ => false,
        };
        let from = if takes_number {
            MoveSource::Number(self.as_number(value, written.span)?)
        } else {
            MoveSource::Bytes(self.stored_value(value, field)?)
        };
        Some(Move {
            from,
            to: field.reference.clone(),
        })
    }

    /// OpenVMS's `88 name VALUE REFERENCE item`, which is tested address by address.
    fn pointer_condition(&mut self, variable: ItemId, entry: &DataEntry) -> Option<Symbol> {
        let written = self.clauses(entry).values?;
        let addresses = self.each(written, |this, range| match &range.last {
            Some(last) => this.fail(last.span, "addresses can be compared only for equality"),
            None => this.address(&range.first),
        })?;
        Some(Symbol::PointerCondition(variable, addresses.into()))
    }
}

fn has_reference(entry: &DataEntry) -> bool {
    entry.clauses.iter().any(|clause| match &clause.kind {
        ast::DataClauseKind::Value(values) => values
            .iter()
            .any(|it| matches!(it.first.kind, ExprKind::AddressOf(_))),
        _ => false,
    })
}
