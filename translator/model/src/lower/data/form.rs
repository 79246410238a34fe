//! Motorola's CRT forms, as plain records with FILLERs that hold the terminal's control codes.

use std::borrow::Cow;

use cobol2rs_syntax::ast::{
    self, DataClauseKind, DataEntry, ExprKind, Literal, Position, ValueRange,
};

use super::filler_entry;
use super::layout::split_entry;
use crate::lower::Lowerer;
use crate::program::*;

const LINES: u8 = 24;
const COLUMNS: u8 = 80;
/// Followed by the row and the column, each plus [`CURSOR_BIAS`].
pub(in crate::lower) const SET_CURSOR: u8 = 0xC5;
pub(in crate::lower) const CURSOR_BIAS: u8 = 0x1F;
/// Page mode, clear the screen, protect mode.
const NEW_PAGE: [u8; 3] = [0xC7, 0xD8, 0xCD];
/// Protected, not underlined, then a step to the right.
const START_CAPTION: [u8; 3] = [0xEA, 0xE7, 0xC4];
/// Unprotected, underlined, then a step to the right.
const START_FIELD: [u8; 3] = [0xEB, 0xE6, 0xC4];
/// Protected, not underlined, not blinking.
const END_FIELD: [u8; 3] = [0xEA, 0xE7, 0xE3];

/// Where the last item of a form was put.
struct Pen {
    line: u8,
    column: u8,
    last_column: u32,
    /// It was a protected literal.
    is_caption: bool,
}

fn is_position(clause: &ast::DataClause) -> bool {
    matches!(
        clause.kind,
        DataClauseKind::Line(_) | DataClauseKind::Column(_)
    )
}

fn is_elementary(entries: &[DataEntry]) -> bool {
    !split_entry(entries).0[1..]
        .iter()
        .any(|below| below.level <= 49)
}

fn control_entry(level: u8, codes: Vec<u8>, span: Span) -> DataEntry {
    let picture = DataClauseKind::Picture(format!("X({})", codes.len()));
    let first = ast::Expr {
        kind: ExprKind::Literal(Literal::Hex(codes)),
        span,
    };
    filler_entry(
        level,
        vec![
            picture,
            DataClauseKind::Value(vec![ValueRange { first, last: None }]),
        ],
        span,
    )
}

impl Lowerer<'_> {
    /// The entries with each form's LINE and COLUMN clauses turned into control codes.
    pub(super) fn expand_forms<'e>(
        &mut self,
        entries: Cow<'e, [DataEntry]>,
    ) -> Cow<'e, [DataEntry]> {
        if !self.switches.motorola {
            return entries;
        }
        let (mut expanded, mut rest) = (Vec::new(), &entries[..]);
        while !rest.is_empty() {
            let record;
            (record, rest) = split_entry(rest);
            if record
                .iter()
                .any(|entry| entry.clauses.iter().any(is_position))
            {
                self.scope_mut().forms.push(record[0].span);
                self.expand_form(record, &mut expanded);
            } else {
                expanded.extend_from_slice(record);
            }
        }
        Cow::Owned(expanded)
    }

    fn expand_form(&mut self, record: &[DataEntry], out: &mut Vec<DataEntry>) {
        let mut record = record.to_vec();
        if is_elementary(&record) {
            // A form of one item becomes a group, to make room for its codes.
            let item = DataEntry {
                level: 2,
                name: None,
                ..record[0].clone()
            };
            (record[0].level, record[0].clauses) = (1, Vec::new());
            record.insert(1, item);
        }
        let mut pen = Pen {
            line: 1,
            column: 0,
            last_column: 0,
            is_caption: false,
        };
        let (mut line, mut column, mut codes, mut closing) = (None, None, Vec::new(), None);
        for (at, mut entry) in record.iter().cloned().enumerate() {
            if entry.level > 49 {
                out.push(entry);
                continue;
            }
            out.extend(closing.take());
            // A group's position is that of its first item.
            for clause in &entry.clauses {
                match &clause.kind {
                    DataClauseKind::Line(Position::NextPage(None))
                        if entry.span == record[0].span =>
                    {
                        codes = NEW_PAGE.to_vec()
                    }
                    DataClauseKind::Line(position) => {
                        line = self.coordinate(position, LINES, clause.span)
                    }
                    DataClauseKind::Column(position) => {
                        column = self.coordinate(position, COLUMNS, clause.span)
                    }
                    DataClauseKind::Occurs(_) | DataClauseKind::Redefines(_) => {
                        self.error(clause.span, "a CRT form cannot have OCCURS or REDEFINES");
                    }
                    _ => {}
                }
            }
            entry.clauses.retain(|clause| !is_position(clause));
            if is_elementary(&record[at..]) {
                let is_open =
                    self.place_form_item(&entry, line.take(), column.take(), &mut pen, &mut codes);
                if !codes.is_empty() {
                    out.push(control_entry(
                        entry.level,
                        std::mem::take(&mut codes),
                        entry.span,
                    ));
                }
                if is_open && pen.last_column < u32::from(COLUMNS) {
                    closing = Some(control_entry(entry.level, END_FIELD.to_vec(), entry.span));
                }
            }
            out.push(entry);
        }
        out.extend(closing);
    }

    fn coordinate(&mut self, position: &Position, limit: u8, span: Span) -> Option<u8> {
        let Position::Absolute(value) = position else {
            return self.fail(
                span,
                "a form's LINE or COLUMN is an integer; only its level 01 entry can have NEXT PAGE",
            );
        };
        let value = u8::try_from(self.constant_integer(value)?)
            .ok()
            .filter(|value| (1..=limit).contains(value));
        value.or_else(|| {
            self.fail(
                span,
                format!("the screen has {LINES} lines of {COLUMNS} columns"),
            )
        })
    }

    /// Adds the codes that go before an item, and returns whether it is an open field.
    fn place_form_item(
        &mut self,
        entry: &DataEntry,
        line: Option<u8>,
        column: Option<u8>,
        pen: &mut Pen,
        codes: &mut Vec<u8>,
    ) -> bool {
        let clauses = self.clauses(entry);
        let value = clauses
            .values
            .and_then(<[_]>::first)
            .map(|range| &range.first.kind);
        let is_code = matches!(value, Some(ExprKind::Literal(Literal::Hex(_))));
        let is_open = matches!(
            value,
            None | Some(ExprKind::Literal(Literal::Figurative(_)))
        );
        let is_caption = !is_open && !is_code;
        // A caption that goes on from another needs no attributes, and so no cell for them.
        let adjoins = std::mem::replace(&mut pen.is_caption, is_caption)
            && is_caption
            && line.or(column).is_none()
            && pen.last_column < u32::from(COLUMNS);
        (pen.line, pen.column) = match (line, column) {
            (None, None) if is_code => return false,
            _ if adjoins => (pen.line, pen.last_column as u8 + 1),
            (Some(line), column) => (line, column.unwrap_or(2)),
            (None, Some(column)) => (
                pen.line.saturating_add(u8::from(column <= pen.column)),
                column,
            ),
            (None, None) if pen.last_column + 2 > u32::from(COLUMNS) => {
                (pen.line.saturating_add(1), 2)
            }
            (None, None) => (pen.line, pen.last_column as u8 + 2),
        };
        if pen.line > LINES {
            self.error(
                entry.span,
                format!("this item falls below line {LINES} of the screen"),
            );
            return false;
        }
        if is_code {
            pen.last_column = u32::from(pen.column) - 1;
            codes.extend([SET_CURSOR, CURSOR_BIAS + pen.line, CURSOR_BIAS + pen.column]);
            return false;
        }
        if pen.column == 1 {
            self.fail_with::<()>(
                entry.span,
                "an item cannot start in column 1",
                "the column before an item holds its attributes",
            );
        }
        let picture = clauses
            .picture
            .and_then(|(string, span)| self.picture(string, false, span));
        pen.last_column =
            u32::from(pen.column) + picture.map_or(1, |it| it.picture.size() as u32) - 1;
        if adjoins {
            return false;
        }
        codes.extend([
            SET_CURSOR,
            CURSOR_BIAS + pen.line,
            CURSOR_BIAS + pen.column - 1,
        ]);
        codes.extend(if is_open { START_FIELD } else { START_CAPTION });
        is_open
    }

    pub(in crate::lower) fn is_form(&self, item: ItemId) -> bool {
        let record = &self.program[self.program.record_of(item)];
        self.program[item].kind == Kind::Group
            && self.scopes[record.module.index()]
                .forms
                .contains(&record.span)
    }
}
