//! Identifiers: subscripts, reference modification and groups of varying length.

use std::borrow::Cow;

use cobol2rs_syntax::ast::{self, ExprKind};

use super::Lowerer;
use super::constant::{integer, known_integer};
use super::operand::binary;
use crate::Diagnostic;
use crate::program::*;

/// An identifier, and the category that it has there.
#[derive(Debug, Clone)]
pub(super) struct Field {
    pub reference: Reference,
    pub category: Category,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Category {
    Group,
    Alphabetic,
    /// Also any item under reference modification.
    Alphanumeric,
    AlphanumericEdited,
    Numeric,
    NumericEdited,
    Index,
    Pointer,
}

impl Category {
    pub fn description(self) -> &'static str {
        match self {
            Self::Group => "a group",
            Self::Alphabetic => "alphabetic",
            Self::Alphanumeric => "alphanumeric",
            Self::AlphanumericEdited => "alphanumeric-edited",
            Self::Numeric => "numeric",
            Self::NumericEdited => "numeric-edited",
            Self::Index => "an index",
            Self::Pointer => "a pointer",
        }
    }
}

impl Field {
    /// The same item under reference modification.
    pub fn sliced(&self, start: Expr, length: Option<Expr>) -> Self {
        let slice = Some(Box::new(Slice { start, length }));
        Self {
            reference: Reference {
                slice,
                ..self.reference.clone()
            },
            category: Category::Alphanumeric,
        }
    }
}

/// How long a group that ends in an OCCURS DEPENDING ON table is taken to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Current,
    /// Its largest size if it holds its own count, which is about to change.
    Receiving,
    Largest,
}

fn is_signed(subscript: &ast::Expr) -> bool {
    matches!(
        subscript.kind,
        ExprKind::Literal(ast::Literal::Number(ast::Number { sign: Some(_), .. }))
    )
}

impl Lowerer<'_> {
    pub(super) fn category(&self, item: ItemId) -> Category {
        match self.program[item].kind {
            Kind::Group => Category::Group,
            Kind::Text { .. } if self.details[item.index()].alphabetic => Category::Alphabetic,
            Kind::Text { .. } | Kind::AnyLength => Category::Alphanumeric,
            Kind::Numeric(_) => Category::Numeric,
            Kind::Index => Category::Index,
            Kind::Pointer => Category::Pointer,
            Kind::NumericEdited(_) => Category::NumericEdited,
            Kind::TextEdited(_) => Category::AlphanumericEdited,
        }
    }

    /// All of an item that needs no subscripts.
    pub(super) fn whole(&self, item: ItemId) -> Field {
        let reference = Reference {
            item,
            subscripts: Vec::new(),
            slice: None,
            span: self.body.span,
        };
        Field {
            reference,
            category: self.category(item),
        }
    }

    /// An item that a clause names, where subscripts cannot be written.
    pub(super) fn field_named(&mut self, name: &ast::QualifiedName) -> Option<Field> {
        let item = self.item_named(name)?;
        let mut field = self.whole(item);
        field.reference.span = name.name.span;
        if !self.program.dimensions(item).is_empty() {
            return self.fail(
                name.name.span,
                format!("`{}` is in a table, so it cannot be used here", name.name),
            );
        }
        Some(field)
    }

    /// A sending item.
    pub(super) fn field(&mut self, written: &ast::Reference) -> Option<Field> {
        let item = self.item(&written.name, &written.qualifiers)?;
        self.sending_field(item, written)
    }

    pub(super) fn sending_field(
        &mut self,
        item: ItemId,
        written: &ast::Reference,
    ) -> Option<Field> {
        self.refresh_register(item);
        self.identifier(item, written, Extent::Current, false)
    }

    /// A receiving item.
    pub(super) fn receiver(&mut self, written: &ast::Reference) -> Option<Field> {
        let item = self.item(&written.name, &written.qualifiers)?;
        if self.details[item.index()].read_only {
            return self.fail(
                written.span,
                format!("the register `{}` cannot be changed", written.name),
            );
        }
        self.identifier(item, written, Extent::Receiving, true)
    }

    /// An item as a place, at its largest.
    pub(super) fn storage_of(&mut self, written: &ast::Reference) -> Option<Field> {
        let item = self.item(&written.name, &written.qualifiers)?;
        self.identifier(item, written, Extent::Largest, false)
    }

    /// A receiving item that counts: a POINTER, a tally, the subject of VARYING.
    pub(super) fn numeric_receiver(&mut self, written: &ast::Reference) -> Option<Reference> {
        let field = self.receiver(written)?;
        self.numeric_field(field)
    }

    pub(super) fn numeric_field(&mut self, field: Field) -> Option<Reference> {
        match field.category {
            Category::Numeric | Category::Index => Some(field.reference),
            _ => self.wrong_category(&field, "numeric", None),
        }
    }

    pub(super) fn integer_field(&mut self, field: Field) -> Option<Reference> {
        let reference = self.numeric_field(field)?;
        let shape = self.shape(reference.item);
        if shape.scale > 0 || shape.float {
            return self.fail(
                reference.span,
                format!("`{}` must be an integer", self.name_of(reference.item)),
            );
        }
        Some(reference)
    }

    pub(super) fn integer_receiver(&mut self, written: &ast::Reference) -> Option<Reference> {
        let field = self.receiver(written)?;
        self.integer_field(field)
    }

    pub(super) fn wrong_category<T>(
        &mut self,
        field: &Field,
        wanted: &str,
        hint: Option<&str>,
    ) -> Option<T> {
        let item = field.reference.item;
        let message = format!(
            "`{}` is {} here, not {wanted}",
            self.name_of(item),
            field.category.description()
        );
        let message = if field.category == self.category(item) {
            message.replacen(" here,", ",", 1)
        } else {
            message
        };
        let mut error = Diagnostic::error(field.reference.span, message);
        if self.program[item].storage != Storage::Register {
            error = error.with_related(self.program[item].span, "defined here");
        }
        error.hint = hint.map(str::to_owned);
        self.report(error);
        None
    }

    pub(super) fn identifier(
        &mut self,
        item: ItemId,
        written: &ast::Reference,
        extent: Extent,
        changed: bool,
    ) -> Option<Field> {
        if self.details[item.index()].damaged {
            return None;
        }
        let subscripts = self.subscripts(item, written, &mut None);
        let field = self.modified(item, subscripts, written, extent)?;
        self.note_use(&field, written, changed);
        Some(field)
    }

    /// Applies the reference modification, or a varying group's current length.
    pub(super) fn modified(
        &mut self,
        item: ItemId,
        subscripts: Option<Vec<Expr>>,
        written: &ast::Reference,
        extent: Extent,
    ) -> Option<Field> {
        let size =
            Some(self.program[item].size).filter(|_| self.program[item].kind != Kind::AnyLength);
        let modifier = self.optional(&written.modifier, |this, modifier| {
            this.slice(modifier, size)
        });
        let current = self.current_length(item, extent);
        let (slice, category) = match modifier? {
            Some(Slice { start, length }) => {
                let rest = |current| {
                    binary(
                        binary(current, Operator::Subtract, start.clone()),
                        Operator::Add,
                        integer(1),
                    )
                };
                (
                    Some(Slice {
                        length: length.or_else(|| current.map(rest)),
                        start,
                    }),
                    Category::Alphanumeric,
                )
            }
            None => (
                current.map(|length| Slice {
                    start: integer(1),
                    length: Some(length),
                }),
                self.category(item),
            ),
        };
        let reference = Reference {
            item,
            subscripts: subscripts?,
            slice: slice.map(Box::new),
            span: written.span,
        };
        Some(Field {
            reference,
            category,
        })
    }

    /// The length of a group that ends in an OCCURS DEPENDING ON table.
    pub(super) fn current_length(&self, group: ItemId, extent: Extent) -> Option<Expr> {
        let table = self
            .program
            .varying_table(group)
            .filter(|_| extent != Extent::Largest)?;
        let count = self.program[table].occurs.as_ref()?.depending_on?;
        if extent == Extent::Receiving && self.program.ancestors(count).any(|above| above == group)
        {
            return None;
        }
        let mut length = Expr::Item(self.whole(count).reference);
        if self.program[table].size != 1 {
            length = binary(
                length,
                Operator::Multiply,
                integer(self.program[table].size),
            );
        }
        match self.program[table].offset - self.program[group].offset {
            0 => Some(length),
            fixed => Some(binary(integer(fixed), Operator::Add, length)),
        }
    }

    /// The number of a table's occurrences that are in use.
    pub(super) fn occurrences(&self, table: ItemId) -> Expr {
        match &self.program[table].occurs {
            Some(Occurs {
                depending_on: Some(count),
                ..
            }) => Expr::Item(self.whole(*count).reference),
            _ => integer(self.program[table].occurrences()),
        }
    }

    /// Where `all` is given, it collects the places of the subscript ALL.
    pub(super) fn subscripts(
        &mut self,
        item: ItemId,
        written: &ast::Reference,
        all: &mut Option<Vec<usize>>,
    ) -> Option<Vec<Expr>> {
        let tables = self.program.dimensions(item);
        self.subscripts_of(&tables, written, all)
    }

    pub(super) fn subscripts_of(
        &mut self,
        tables: &[ItemId],
        written: &ast::Reference,
        all: &mut Option<Vec<usize>>,
    ) -> Option<Vec<Expr>> {
        let mut subscripts = Cow::Borrowed(&written.subscripts[..]);
        // In `T (I +1)` a signed literal is added to what it follows, if it is not a subscript of its own.
        while let Some(place) = (1..subscripts.len())
            .find(|&place| subscripts.len() > tables.len() && is_signed(&subscripts[place]))
        {
            let subscripts = subscripts.to_mut();
            let (offset, base) = (subscripts.remove(place), &mut subscripts[place - 1]);
            *base = ast::Expr {
                span: base.span.to(offset.span),
                kind: ExprKind::Binary(
                    Box::new(base.clone()),
                    ast::Operator::Add,
                    Box::new(offset),
                ),
            };
            if subscripts.len() > tables.len() * 2 {
                break;
            }
        }
        let (name, given) = (&written.name, subscripts.len());
        if given != tables.len() {
            let message = match tables.len() {
                0 => format!("`{name}` is not in a table, so it takes no subscripts"),
                1 => format!("`{name}` needs 1 subscript, but has {given}"),
                wanted => format!("`{name}` needs {wanted} subscripts, but has {given}"),
            };
            let error = Diagnostic::error(written.span, message);
            let error = tables.iter().fold(error, |it, &table| {
                it.with_related(self.program[table].span, "a table")
            });
            self.report(error);
            return None;
        }
        self.each(
            subscripts.iter().zip(tables).enumerate(),
            |this, (place, (subscript, &table))| {
                if let (ExprKind::All, Some(places)) = (&subscript.kind, &mut *all) {
                    places.push(place);
                    return Some(integer(1));
                }
                let value = this.integer(subscript)?;
                let max = this.program[table].occurrences();
                match known_integer(&value) {
                    Some(known) if (1..=i128::from(max)).contains(&known) => Some(integer(known)),
                    Some(known) => this.fail_with(
                        subscript.span,
                        format!("the subscript {known} is out of range"),
                        format!("`{}` has occurrences 1 to {max}", this.name_of(table)),
                    ),
                    None => Some(value),
                }
            },
        )
    }

    /// Reference modification of something of this size, if that is known.
    pub(super) fn slice(&mut self, modifier: &ast::Modifier, size: Option<u32>) -> Option<Slice> {
        let (start, length) = (
            self.integer(&modifier.start),
            self.optional(&modifier.length, Self::integer),
        );
        let (start, length) = (start?, length?);
        let limit = i128::from(size.unwrap_or(i32::MAX as u32));
        let hint = || {
            size.map_or("positions count from 1".to_owned(), |size| {
                format!("the item has positions 1 to {size}")
            })
        };
        let first = known_integer(&start);
        if let Some(first) = first.filter(|first| !(1..=limit).contains(first)) {
            return self.fail_with(
                modifier.start.span,
                format!("the starting position {first} is out of range"),
                hint(),
            );
        }
        let count = length.as_ref().and_then(known_integer);
        if let (Some(count), Some(written)) = (count, &modifier.length)
            && !(1..=limit - first.unwrap_or(1) + 1).contains(&count)
        {
            return self.fail_with(
                written.span,
                format!("the length {count} is out of range"),
                hint(),
            );
        }
        Some(Slice {
            start: first.map_or(start, integer),
            length: count.map(integer).or(length),
        })
    }

    /// The identifier's size, if it is the same at every run.
    pub(super) fn known_size(&self, reference: &Reference) -> Option<u32> {
        let item = &self.program[reference.item];
        let size = Some(item.size).filter(|_| item.kind != Kind::AnyLength);
        match reference.slice.as_deref() {
            None => size,
            Some(Slice {
                length: Some(length),
                ..
            }) => known_integer(length)?.try_into().ok(),
            Some(Slice {
                start,
                length: None,
            }) => (i128::from(size?) + 1 - known_integer(start)?)
                .try_into()
                .ok(),
        }
    }
}
