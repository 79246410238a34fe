//! Motorola's EXORterm 155 as a state machine: bytes go in, and a screen and its fields come out.

use super::form::{Echo, Field, Rules, WhenFull};
use super::grid::{Cell, Grid, Position, Style};

const ROWS: usize = 24;
const COLUMNS: usize = 80;

const ESCAPE: u8 = 0x1B;
const HOME: u8 = 0xC0;
const UP: u8 = 0xC1;
const DOWN: u8 = 0xC2;
const LEFT: u8 = 0xC3;
const RIGHT: u8 = 0xC4;
const PLACE_CURSOR: u8 = 0xC5;
const PAGE_MODE: u8 = 0xC7;
const SCROLL_MODE: u8 = 0xC8;
const PROTECT_MODE: u8 = 0xCD;
const ERASE_PAGE: u8 = 0xD4;
const ERASE_LINE: u8 = 0xD5;
const CLEAR: u8 = 0xD8;
const TAB: u8 = 0xDA;
const BACK_TAB: u8 = 0xDB;
const FIRST_ATTRIBUTE: u8 = 0xE0;
const LAST_ATTRIBUTE: u8 = 0xEB;
const RESET: u8 = 0xF1;

/// The attributes, in the order of their codes: each has one code for on, and the next for off.
#[derive(Clone, Copy)]
enum Attribute {
    Blink,
    Inverse,
    Dim,
    Underline,
    Hidden,
    Protected,
}

/// What a cell says about each attribute, for the rest of its line.
type Switches = [Option<bool>; 6];

#[derive(Debug, Clone, Copy)]
enum Content {
    Character(u8),
    Attributes(Switches),
}

const BLANK: Content = Content::Character(b' ');

/// What the next byte means.
#[derive(Debug, Clone, Copy)]
enum Expecting {
    Anything,
    SevenBitCode,
    Row,
    Column { row: usize },
}

/// Something a byte did that the screen does not show afterwards.
pub(super) enum Event {
    Bell,
    ScrolledOff(String),
    Cleared(Grid),
}

#[derive(Debug)]
pub(super) struct Exorterm {
    cells: Vec<[Content; COLUMNS]>,
    pub cursor: Position,
    scrolls: bool,
    expecting: Expecting,
    /// A tab has just chosen a field, which the line end that `DISPLAY` adds must not undo.
    tabbed: bool,
}

/// Whether `byte` is a code that changes the screen or the cursor, unlike text.
pub(super) fn is_command(byte: u8) -> bool {
    matches!(
        byte,
        HOME..=PLACE_CURSOR
            | PAGE_MODE
            | SCROLL_MODE
            | PROTECT_MODE
            | ERASE_PAGE
            | ERASE_LINE
            | CLEAR
            | TAB
            | BACK_TAB
            | FIRST_ATTRIBUTE..=LAST_ATTRIBUTE
            | RESET
    )
}

impl Exorterm {
    pub fn new() -> Self {
        Self {
            cells: vec![[BLANK; COLUMNS]; ROWS],
            cursor: Position::default(),
            scrolls: true,
            expecting: Expecting::Anything,
            tabbed: false,
        }
    }

    pub fn feed(&mut self, byte: u8) -> Option<Event> {
        let place = |limit: usize| usize::from(byte.saturating_sub(b' ')).min(limit - 1);
        match std::mem::replace(&mut self.expecting, Expecting::Anything) {
            Expecting::Anything => return self.obey(byte),
            Expecting::SevenBitCode => return self.obey(byte | 0x80),
            Expecting::Row => self.expecting = Expecting::Column { row: place(ROWS) },
            Expecting::Column { row } => {
                let column = place(COLUMNS);
                self.cursor = Position { row, column };
            }
        }
        None
    }

    fn obey(&mut self, byte: u8) -> Option<Event> {
        let tabbed = std::mem::take(&mut self.tabbed);
        let Position { row, column } = self.cursor;
        match byte {
            b' '..=b'~' => {
                self.cells[row][column] = Content::Character(byte);
                return self.step_right();
            }
            b'\r' | b'\n' if tabbed => self.tabbed = byte == b'\r',
            b'\r' => self.cursor.column = 0,
            b'\n' => return self.new_line(),
            0x07 => return Some(Event::Bell),
            ESCAPE => self.expecting = Expecting::SevenBitCode,
            HOME => self.cursor = Position::default(),
            UP => self.cursor.row = (row + ROWS - 1) % ROWS,
            DOWN => self.cursor.row = (row + 1) % ROWS,
            LEFT | 0x08 => self.cursor.column = column.saturating_sub(1),
            RIGHT => return self.step_right(),
            PLACE_CURSOR => self.expecting = Expecting::Row,
            PAGE_MODE | SCROLL_MODE | PROTECT_MODE => {
                self.scrolls = byte == SCROLL_MODE;
                self.cursor = Position::default();
            }
            ERASE_LINE => self.cells[row][column..].fill(BLANK),
            ERASE_PAGE => {
                self.cells[row][column..].fill(BLANK);
                self.cells[row + 1..].fill([BLANK; COLUMNS]);
            }
            CLEAR | RESET => {
                let (before, scrolls) = (self.grid(), self.scrolls || byte == RESET);
                *self = Self {
                    scrolls,
                    ..Self::new()
                };
                return Some(Event::Cleared(before));
            }
            b'\t' | TAB | BACK_TAB => self.tab(byte == BACK_TAB),
            FIRST_ATTRIBUTE..=LAST_ATTRIBUTE => {
                let mut switches = match self.cells[row][column] {
                    Content::Attributes(switches) => switches,
                    Content::Character(_) => Switches::default(),
                };
                switches[usize::from(byte - FIRST_ATTRIBUTE) / 2] = Some(byte & 1 == 0);
                self.cells[row][column] = Content::Attributes(switches);
            }
            _ => {}
        }
        None
    }

    fn step_right(&mut self) -> Option<Event> {
        self.cursor.column += 1;
        (self.cursor.column == COLUMNS).then(|| self.new_line())?
    }

    fn new_line(&mut self) -> Option<Event> {
        self.cursor.column = 0;
        if self.cursor.row + 1 < ROWS || !self.scrolls {
            self.cursor.row = (self.cursor.row + 1) % ROWS;
            return None;
        }
        let top: String = cells_of(&self.cells[0])
            .map(|cell| cell.character)
            .collect();
        self.cells[0] = [BLANK; COLUMNS];
        self.cells.rotate_left(1);
        Some(Event::ScrolledOff(top.trim_end().to_owned()))
    }

    /// Goes to the next open field, or the one before; with none, to the next eighth column.
    fn tab(&mut self, backwards: bool) {
        let starts: Vec<Position> = self.open_fields().iter().map(|field| field.at).collect();
        let start = match backwards {
            true => starts
                .iter()
                .rfind(|&&at| at < self.cursor)
                .or(starts.last()),
            false => starts
                .iter()
                .find(|&&at| at > self.cursor)
                .or(starts.first()),
        };
        let column = self.cursor.column;
        match start {
            Some(&start) => (self.cursor, self.tabbed) = (start, true),
            None if backwards => self.cursor.column = column.saturating_sub(1) / 8 * 8,
            None => self.cursor.column = (column / 8 * 8 + 8).min(COLUMNS - 1),
        }
    }

    /// What the screen shows.
    pub fn grid(&self) -> Grid {
        Grid {
            rows: self
                .cells
                .iter()
                .map(|row| cells_of(row).collect())
                .collect(),
            cursor: self.cursor,
        }
    }

    /// The cells from each "unprotect" code to the next attribute or the end of its line.
    pub fn open_fields(&self) -> Vec<Field> {
        let mut fields = Vec::new();
        for (row, cells) in self.cells.iter().enumerate() {
            for (column, (content, state)) in with_state(cells).enumerate() {
                if let Content::Attributes(switches) = content
                    && switches[Attribute::Protected as usize] == Some(false)
                {
                    let at = Position {
                        row,
                        column: column + 1,
                    };
                    fields.push(self.field(at, state));
                }
            }
        }
        fields.retain(|field| !field.text.is_empty());
        fields
    }

    fn field(&self, at: Position, state: State) -> Field {
        let character = |content: &Content| match *content {
            Content::Character(byte) => Some(byte),
            Content::Attributes(_) => None,
        };
        Field {
            at,
            text: self.cells[at.row][at.column..]
                .iter()
                .map_while(character)
                .collect(),
            style: state.style(),
            rules: Rules {
                when_full: WhenFull::Spill,
                echo: if state.has(Attribute::Hidden) {
                    Echo::Nothing
                } else {
                    Echo::Text
                },
                ..Rules::default()
            },
            changed: false,
        }
    }

    /// Puts an edited field back on the screen.
    pub fn store(&mut self, field: &Field) {
        let cells = &mut self.cells[field.at.row][field.at.column..];
        for (cell, &byte) in cells.iter_mut().zip(&field.text) {
            *cell = Content::Character(byte);
        }
    }
}

/// The attributes in force at a cell.
#[derive(Clone, Copy, Default)]
struct State([bool; 6]);

impl State {
    fn has(self, attribute: Attribute) -> bool {
        self.0[attribute as usize]
    }

    fn style(self) -> Style {
        Style {
            blink: self.has(Attribute::Blink),
            reverse: self.has(Attribute::Inverse),
            dim: self.has(Attribute::Dim),
            underline: self.has(Attribute::Underline),
            ..Style::default()
        }
    }
}

fn with_state(row: &[Content]) -> impl Iterator<Item = (Content, State)> {
    row.iter().scan(State::default(), |state, &content| {
        if let Content::Attributes(switches) = content {
            for (on, switch) in state.0.iter_mut().zip(switches) {
                *on = switch.unwrap_or(*on);
            }
        }
        Some((content, *state))
    })
}

fn cells_of(row: &[Content]) -> impl Iterator<Item = Cell> {
    with_state(row).map(|(content, state)| match content {
        Content::Attributes(_) => Cell::blank(),
        Content::Character(_) if state.has(Attribute::Hidden) => Cell::new(' ', state.style()),
        Content::Character(byte) => Cell::new(byte.into(), state.style()),
    })
}
