//! The screen that the Screen Section and positioned DISPLAY and ACCEPT share.

use std::io::{self, BufRead, Write};
use std::time::Duration;

use super::device::{Device, Mode};
use super::form::{Ending, Field, Form};
use super::grid::{Cell, Grid, Position, Style};
use super::item::{Effects, Item, Place, Role};

#[derive(Debug)]
pub(super) struct Section {
    pub grid: Grid,
    device: Device,
    /// The colours of the last BLANK SCREEN.
    colors: Style,
    /// The input fields of the items last shown.
    fields: Vec<Field>,
}

/// One coordinate, from zero. `previous` is that of the last item's last cell.
fn coordinate(place: Place, origin: usize, previous: i64, unstated: usize) -> usize {
    let stated = match place {
        Place::Unstated | Place::At(0) => return unstated,
        Place::At(number) => number.saturating_sub(1).saturating_add(origin as i64),
        Place::Plus(distance) => previous.saturating_add(distance),
    };
    stated.clamp(0, u16::MAX.into()) as usize
}

impl Section {
    pub fn new(mode: Mode, lines: usize, columns: usize) -> Self {
        Self {
            grid: Grid::new(lines, columns),
            device: Device::new(mode),
            colors: Style::default(),
            fields: Vec::new(),
        }
    }

    pub fn show(
        &mut self,
        items: &mut dyn Iterator<Item = Item>,
        point: u8,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.fields.clear();
        let mut origin = Position::default();
        for mut item in items {
            let style = Style {
                foreground: item.style.foreground.or(self.colors.foreground),
                background: item.style.background.or(self.colors.background),
                ..item.style
            };
            if item.effects.blank_screen {
                self.device.keep(&self.grid, out)?;
                self.grid.cursor = origin;
            }
            let at = self.position(&item, origin);
            self.apply(item.effects, at, style, out)?;
            if let Some(character) = item.point.and_then(|at| item.text.get_mut(at)) {
                *character = point;
            }
            if item.starts_empty {
                item.text.fill(b' ');
            }
            let field = Field {
                at,
                text: item.text,
                style,
                rules: item.rules,
                changed: item.starts_empty,
            };
            let width = field.draw(&mut self.grid, false);
            self.grid.cursor = self.grid.after(at, width.saturating_sub(1));
            self.grid.cursor.column += usize::from(width > 0);
            match item.role {
                Role::Input => self.fields.push(field),
                Role::Origin => origin = at,
                Role::Output => {}
            }
        }
        self.device.show(&self.grid, out)
    }

    fn position(&self, item: &Item, origin: Position) -> Position {
        let Position { row, column } = self.grid.cursor;
        let starts_line = !matches!(
            (item.line, item.column),
            (Place::Unstated, _) | (_, Place::At(0))
        );
        Position {
            row: coordinate(item.line, origin.row, row as i64, row),
            column: coordinate(
                item.column,
                origin.column,
                column as i64 - 1,
                if starts_line { origin.column } else { column },
            ),
        }
    }

    fn apply(
        &mut self,
        effects: Effects,
        at: Position,
        style: Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let colors = Style {
            foreground: style.foreground,
            background: style.background,
            ..Style::default()
        };
        let (width, end) = (self.grid.width(), self.grid.width() * self.grid.height());
        let (line, here) = (at.row * width, at.row * width + at.column);
        if effects.blank_screen {
            self.colors = colors;
        } else if effects.erase_screen {
            self.device.keep(&self.grid, out)?;
        }
        let cleared = [
            (effects.blank_screen, 0..end),
            (effects.blank_line, line..line + width),
            (effects.erase_line, here..line + width),
            (effects.erase_screen, here..end),
        ];
        for cell in cleared
            .into_iter()
            .filter(|(wanted, _)| *wanted)
            .flat_map(|(_, cells)| cells)
        {
            self.grid.put(
                self.grid.after(Position::default(), cell),
                Cell::new(' ', colors),
            );
        }
        if effects.bell {
            self.device.ring(out)
        } else {
            Ok(())
        }
    }

    /// Has the fields last shown filled in.
    pub fn accept(
        &mut self,
        cursor: Option<Position>,
        timeout: Option<Duration>,
        input: &mut dyn BufRead,
        out: &mut dyn Write,
    ) -> io::Result<(Vec<Field>, Ending)> {
        let mut form = Form::new(std::mem::take(&mut self.fields), cursor);
        let ending = self
            .device
            .edit(&mut form, &mut self.grid, timeout, input, out)?;
        Ok((form.fields, ending))
    }

    /// An ordinary DISPLAY, once the screen is in use: at the cursor, scrolling at the bottom.
    pub fn write(&mut self, text: &[u8], out: &mut dyn Write) -> io::Result<()> {
        for character in super::grid::characters(text) {
            if character == '\n' || self.grid.cursor.column >= self.grid.width() {
                self.new_line(out)?;
            }
            if character != '\n' {
                self.grid
                    .put(self.grid.cursor, Cell::new(character, self.colors));
                self.grid.cursor.column += 1;
            }
        }
        self.device.show(&self.grid, out)
    }

    fn new_line(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let last = self.grid.height() - 1;
        if self.grid.cursor.row >= last {
            self.device.keep_line(&self.grid.line(0), out)?;
            self.grid.rows[0].fill(Cell::new(' ', self.colors));
            self.grid.rows.rotate_left(1);
        }
        self.grid.cursor = Position {
            row: last.min(self.grid.cursor.row + 1),
            column: 0,
        };
        Ok(())
    }

    /// An ordinary ACCEPT, once the screen is in use: a field from the cursor to the end of its line.
    pub fn read_line(
        &mut self,
        input: &mut dyn BufRead,
        out: &mut dyn Write,
    ) -> io::Result<(Vec<u8>, Ending)> {
        if self.grid.cursor.column >= self.grid.width() {
            self.new_line(out)?;
        }
        self.fields = vec![Field::rest_of_line(&self.grid, self.colors)];
        let (fields, ending) = self.accept(None, None, input, out)?;
        self.write(b"\n", out)?;
        Ok((fields[0].text.trim_ascii_end().to_vec(), ending))
    }

    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.device.finish(&self.grid, out)
    }
}
