//! What is on a screen: a character and a style for each cell, and a cursor.

use std::fmt;

/// A cell of the screen, counted from zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// From the top.
    pub row: usize,
    /// From the left.
    pub column: usize,
}

/// COBOL's eight colours, in the order of their numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Color {
    /// Colour 0.
    Black,
    /// Colour 1.
    Blue,
    /// Colour 2.
    Green,
    /// Colour 3.
    Cyan,
    /// Colour 4.
    Red,
    /// Colour 5.
    Magenta,
    /// Colour 6, also called brown.
    Yellow,
    /// Colour 7.
    White,
}

impl Color {
    /// The colour with this number. The bright colours, 8 to 15, give their plain ones.
    pub fn numbered(number: i64) -> Self {
        use Color::*;
        [Black, Blue, Green, Cyan, Red, Magenta, Yellow, White][(number & 7) as usize]
    }
}

/// How a cell is drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// `HIGHLIGHT`.
    pub bold: bool,
    /// `LOWLIGHT`.
    pub dim: bool,
    /// `BLINK`.
    pub blink: bool,
    /// `REVERSE-VIDEO`.
    pub reverse: bool,
    /// `UNDERLINE`.
    pub underline: bool,
    /// `OVERLINE`.
    pub overline: bool,
    /// `FOREGROUND-COLOR`, or the terminal's own.
    pub foreground: Option<Color>,
    /// `BACKGROUND-COLOR`, or the terminal's own.
    pub background: Option<Color>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell {
    pub character: char,
    pub style: Style,
}

impl Cell {
    /// A control character is drawn as a space, so that data cannot command the terminal.
    pub fn new(character: char, style: Style) -> Self {
        let character = if character.is_control() {
            ' '
        } else {
            character
        };
        Self { character, style }
    }

    pub fn blank() -> Self {
        Self::new(' ', Style::default())
    }
}

/// A screen's contents. It prints as its text, without trailing spaces or empty last lines.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Grid {
    pub(super) rows: Vec<Vec<Cell>>,
    pub(super) cursor: Position,
}

impl Grid {
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows: vec![vec![Cell::blank(); columns.max(1)]; rows.max(1)],
            cursor: Position::default(),
        }
    }

    /// How many lines it has.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// How many columns it has.
    pub fn width(&self) -> usize {
        self.rows[0].len()
    }

    /// The text of a row, without trailing spaces; empty if there is no such row.
    pub fn line(&self, row: usize) -> String {
        let cells = self.rows.get(row).into_iter().flatten();
        let text: String = cells.map(|cell| cell.character).collect();
        text.trim_end_matches(' ').to_owned()
    }

    /// The style of a cell, if it is on the screen.
    pub fn style(&self, at: Position) -> Option<Style> {
        Some(self.rows.get(at.row)?.get(at.column)?.style)
    }

    /// The cell that is `count` after `from`, going on to the next line at the end of one.
    pub(super) fn after(&self, from: Position, count: usize) -> Position {
        let column = from.column + count;
        Position {
            row: from.row + column / self.width(),
            column: column % self.width(),
        }
    }

    /// Sets a cell, if it is on the screen.
    pub(super) fn put(&mut self, at: Position, cell: Cell) {
        if let Some(place) = self
            .rows
            .get_mut(at.row)
            .and_then(|row| row.get_mut(at.column))
        {
            *place = cell;
        }
    }

    /// The rows down to the last that has any text.
    pub(super) fn used_rows(&self) -> usize {
        let has_text = |row: &Vec<Cell>| row.iter().any(|cell| cell.character != ' ');
        self.rows
            .iter()
            .rposition(has_text)
            .map_or(0, |row| row + 1)
    }

    /// The stretches whose style passes `test`, as `line:first-last`, counted from one.
    pub(super) fn stretches(&self, test: fn(&Style) -> bool) -> Vec<String> {
        let mut found = Vec::new();
        for (row, cells) in self.rows.iter().enumerate() {
            let mut column = 0;
            for run in cells.chunk_by(|a, b| test(&a.style) == test(&b.style)) {
                if test(&run[0].style) {
                    found.push(format!("{}:{}-{}", row + 1, column + 1, column + run.len()));
                }
                column += run.len();
            }
        }
        found
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.used_rows()).try_for_each(|row| writeln!(f, "{}", self.line(row)))
    }
}

/// The characters of a text: UTF-8 if it is that, and otherwise Latin-1.
pub(super) fn characters(text: &[u8]) -> Vec<char> {
    match str::from_utf8(text) {
        Ok(text) => text.chars().collect(),
        Err(_) => text.iter().copied().map(char::from).collect(),
    }
}
