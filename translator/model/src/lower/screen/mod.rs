//! The Screen Section, and DISPLAY and ACCEPT at a place on the screen.

mod clauses;
mod conversion;
mod positioned;
mod section;

use cobol2rs_syntax::ast::{self, DisplayItem, ExprKind, ScreenAttribute, ScreenPhrases, Usage};

use super::Lowerer;
use super::constant::integer;
use super::operand::Operand;
use super::reference::Category;
use crate::program::*;
use conversion::is_ordinary;
pub(super) use section::Screens;

impl Lowerer<'_> {
    /// Lowers a DISPLAY if it is for the screen, and says whether it was.
    pub(super) fn screen_display(
        &mut self,
        display: &ast::Display,
        statement: &ast::Statement,
    ) -> bool {
        let is_for_crt = match &display.upon {
            Some(device) => self.is_crt(device),
            None => self.scope().special_names.console_is_crt,
        };
        let uses_screen = |group: &ast::DisplayGroup| {
            !is_ordinary(&group.screen)
                || group
                    .items
                    .iter()
                    .any(|item| self.displayed_screen(item).is_some())
        };
        let is_plain = !display.groups.iter().any(uses_screen);
        let is_line = is_plain && !is_for_crt;
        if is_line
            && display
                .groups
                .iter()
                .all(|group| group.screen.attributes.is_empty())
        {
            return false;
        }
        self.reject_in_motorola(statement.span);
        if is_line {
            self.display_converted(display);
        }
        for group in display.groups.iter().filter(|_| !is_line) {
            let is_screen = |this: &Self, item: &DisplayItem| this.displayed_screen(item).is_some();
            let runs: Vec<_> = group
                .items
                .chunk_by(|a, b| !is_screen(self, a) && !is_screen(self, b))
                .collect();
            for run in runs {
                match self.displayed_screen(&run[0]) {
                    Some(entry) => self.show_screen(entry, &group.screen),
                    None => self.show_values(run, &group.screen, is_plain && !display.no_advancing),
                };
            }
        }
        let exception = self.handlers(statement, ast::Event::Exception);
        self.emit_block(exception.not_on.unwrap_or_default());
        true
    }

    fn displayed_screen(&self, item: &DisplayItem) -> Option<usize> {
        match item {
            DisplayItem::Value(ast::Expr {
                kind: ExprKind::Reference(name),
                ..
            }) => self.screen_named(name),
            _ => None,
        }
    }

    /// Lowers an ACCEPT if it is from the screen, and says whether it was.
    pub(super) fn screen_accept(
        &mut self,
        accept: &ast::Accept,
        statement: &ast::Statement,
    ) -> bool {
        let names = &self.scope().special_names;
        let is_from_crt = match &accept.from {
            Some(ast::AcceptSource::EscapeKey) => {
                self.accept_escape_key(accept);
                return true;
            }
            Some(ast::AcceptSource::Name(device)) => self.is_crt(device),
            Some(_) => return false,
            None => {
                names.console_is_crt || (accept.targets.is_empty() && names.crt_status.is_some())
            }
        };
        let screen = accept
            .targets
            .first()
            .and_then(|target| self.screen_named(target));
        if screen.is_none() && !is_from_crt && is_ordinary(&accept.screen) {
            let ([target], [_, ..]) = (&accept.targets[..], &accept.screen.attributes[..]) else {
                return false;
            };
            let exception = self.handlers(statement, ast::Event::Exception);
            self.accept_converted(target, exception);
            return true;
        }
        self.reject_in_motorola(statement.span);
        match screen {
            Some(entry) => self.accept_screen(entry, &accept.screen),
            None => self.accept_item(accept.targets.first(), &accept.screen),
        };
        let exception = self.handlers(statement, ast::Event::Exception);
        if exception.any() {
            let status = self.crt_status();
            let failed = Condition::Numbers(
                Expr::Item(self.whole(status).reference),
                Relation::NotEqual,
                integer(0),
            );
            self.emit(StatementKind::If {
                arms: vec![(failed, exception.on.unwrap_or_default())],
                otherwise: exception.not_on.unwrap_or_default(),
            });
        }
        true
    }

    fn reject_in_motorola(&mut self, span: Span) {
        if self.switches.motorola {
            let hint = "use a CRT form, or `DISPLAY @(row, column)`";
            self.fail_with::<()>(span, "Motorola's dialect has no screen phrases", hint);
        }
    }

    fn accept_escape_key(&mut self, accept: &ast::Accept) -> Option<()> {
        let (to, status) = (self.receiver(accept.targets.first()?)?, self.crt_status());
        self.emit_move(Operand::Field(self.whole(status)), to);
        Some(())
    }

    /// The number of the key that ended the last ACCEPT from the screen.
    pub(super) fn crt_status(&mut self) -> ItemId {
        self.shared_register("COB-CRT-STATUS", "9(4)", Usage::Display)
    }

    fn timeout(&mut self, phrases: &ScreenPhrases) -> Option<Option<Expr>> {
        let seconds = phrases
            .attributes
            .iter()
            .find_map(|attribute| match attribute {
                ScreenAttribute::Timeout(seconds) => Some(seconds),
                _ => None,
            });
        self.optional(&seconds, |this, seconds| this.number(seconds))
    }

    /// Edits the fields just shown, and sets the CRT STATUS and CURSOR items.
    fn emit_screen_accept(&mut self, fields: Vec<Reference>, timeout: Option<Expr>) -> Option<()> {
        let names = &self.scope().special_names;
        let (status_name, cursor_name) = (names.crt_status.clone(), names.cursor.clone());
        let status_item = self.optional(&status_name, Self::field_named)?;
        let cursor_item = self.optional(&cursor_name, Self::field_named)?;
        let cursor = cursor_item.map(|item| {
            let register = match self.program[item.reference.item].size {
                6 => self.shared_register("CURSOR-PLACE", "9(6)", Usage::Display),
                _ => self.shared_register("CURSOR-PLACE", "9(4)", Usage::Display),
            };
            self.emit_move(Operand::Field(item.clone()), self.whole(register));
            (item, self.whole(register))
        });
        let (status, mut long_status, mut short_status) = (self.crt_status(), None, None);
        match status_item {
            Some(item)
                if item.category != Category::Numeric
                    && self.program[item.reference.item].size == 3 =>
            {
                short_status = Some(item.reference);
            }
            item => long_status = item,
        }
        self.emit(StatementKind::Screen(Screen::Accept(Box::new(
            ScreenAccept {
                fields,
                timeout,
                cursor: cursor
                    .as_ref()
                    .map(|(_, register)| register.reference.clone()),
                status: self.whole(status).reference,
                short_status,
            },
        ))));
        for (item, register) in long_status
            .map(|item| (item, self.whole(status)))
            .into_iter()
            .chain(cursor)
        {
            self.emit_move(Operand::Field(register), item);
        }
        Some(())
    }
}
