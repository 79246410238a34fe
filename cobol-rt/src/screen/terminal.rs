//! Paints a grid on a real terminal and reads its keys.
//!
//! The terminal is in raw mode only while keys are being read, and every painting ends in the
//! default style. So it is left usable however the program ends, even by a signal.

use std::io::{self, Write};
use std::time::Instant;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::style::{self, Attribute, SetAttribute};
use crossterm::{cursor, queue, terminal};

use super::form::{Ending, Key};
use super::grid::{Cell, Color, Grid, Position, Style};

/// The terminal's lines and columns, if it knows them.
pub(super) fn size() -> Option<(usize, usize)> {
    let (columns, rows) = terminal::size().ok()?;
    (rows > 0 && columns > 0).then_some((rows.into(), columns.into()))
}

/// Changes the terminal from showing `old`, or from showing anything, to showing `new`.
pub(super) fn paint(old: Option<&Grid>, new: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let (height, width) = size().unwrap_or((new.height(), new.width()));
    let mut codes = Vec::new();
    if old.is_none() {
        queue!(codes, terminal::Clear(terminal::ClearType::All))?;
    }
    let (mut pen, mut next) = (Style::default(), None);
    for (row, cells) in new.rows.iter().enumerate().take(height) {
        for (column, &cell) in cells.iter().enumerate().take(width) {
            if cell == old.map_or(Cell::blank(), |old| old.rows[row][column]) {
                continue;
            }
            if next != Some((row, column)) {
                move_to(Position { row, column }, &mut codes)?;
            }
            if cell.style != pen {
                pen = cell.style;
                set_style(pen, &mut codes)?;
            }
            write!(codes, "{}", cell.character)?;
            next = Some((row, column + 1));
        }
    }
    if pen != Style::default() {
        set_style(Style::default(), &mut codes)?;
    }
    move_to(new.cursor, &mut codes)?;
    out.write_all(&codes)?;
    out.flush()
}

/// Puts the cursor on a fresh line under the screen's text, where the shell can go on.
pub(super) fn leave(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let mut codes = Vec::new();
    let row = grid.used_rows().saturating_sub(1);
    move_to(Position { row, column: 0 }, &mut codes)?;
    codes.extend(b"\r\n");
    out.write_all(&codes)?;
    out.flush()
}

fn move_to(at: Position, codes: &mut Vec<u8>) -> io::Result<()> {
    let clamp = |place: usize| place.min(9999) as u16;
    queue!(codes, cursor::MoveTo(clamp(at.column), clamp(at.row)))
}

fn set_style(style: Style, codes: &mut Vec<u8>) -> io::Result<()> {
    let attributes = [
        (true, Attribute::Reset),
        (style.bold, Attribute::Bold),
        (style.dim, Attribute::Dim),
        (style.blink, Attribute::SlowBlink),
        (style.reverse, Attribute::Reverse),
        (style.underline, Attribute::Underlined),
        (style.overline, Attribute::OverLined),
    ];
    for (_, attribute) in attributes.into_iter().filter(|&(wanted, _)| wanted) {
        queue!(codes, SetAttribute(attribute))?;
    }
    if let Some(color) = style.foreground {
        queue!(codes, style::SetForegroundColor(ansi(color)))?;
    }
    if let Some(color) = style.background {
        queue!(codes, style::SetBackgroundColor(ansi(color)))?;
    }
    Ok(())
}

fn ansi(color: Color) -> style::Color {
    match color {
        Color::Black => style::Color::Black,
        Color::Blue => style::Color::DarkBlue,
        Color::Green => style::Color::DarkGreen,
        Color::Cyan => style::Color::DarkCyan,
        Color::Red => style::Color::DarkRed,
        Color::Magenta => style::Color::DarkMagenta,
        Color::Yellow => style::Color::DarkYellow,
        Color::White => style::Color::Grey,
    }
}

/// The keyboard in raw mode, until this is dropped.
pub(super) struct Keyboard(());

impl Keyboard {
    pub fn open() -> io::Result<Self> {
        terminal::enable_raw_mode().map(Self)
    }

    /// Waits for a key. `None` means that the window changed, and must be painted afresh.
    pub fn read(&mut self, deadline: Option<Instant>) -> io::Result<Option<Key>> {
        loop {
            if let Some(deadline) = deadline
                && !event::poll(deadline.saturating_duration_since(Instant::now()))?
            {
                return Ok(Some(Key::Ending(Ending::Timeout)));
            }
            match event::read()? {
                Event::Resize(..) => return Ok(None),
                Event::Key(event) if event.kind != KeyEventKind::Release => {
                    if let Some(key) = translate(event) {
                        return Ok(Some(key));
                    }
                }
                _ => {}
            }
        }
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        // This fails only if the terminal has gone, and then there is nothing to restore.
        let _ = terminal::disable_raw_mode();
    }
}

fn translate(event: KeyEvent) -> Option<Key> {
    let control = event.modifiers.contains(KeyModifiers::CONTROL);
    let shift = event.modifiers.contains(KeyModifiers::SHIFT);
    Some(match event.code {
        KeyCode::Char('c') if control => Key::Ending(Ending::Interrupt),
        // An Enter typed ahead, before raw mode began, arrives as a line feed.
        KeyCode::Char('j') if control => Key::Ending(Ending::Enter),
        KeyCode::Char('h') if control => Key::Backspace,
        KeyCode::Char(character) if !control => Key::Character(character.try_into().ok()?),
        KeyCode::Enter => Key::Ending(Ending::Enter),
        KeyCode::F(number) => {
            let bank = u8::from(shift) + 2 * u8::from(control);
            Key::Ending(Ending::Function(number.saturating_add(12 * bank).min(64)))
        }
        KeyCode::Esc => Key::Ending(Ending::Escape),
        KeyCode::PageUp => Key::Ending(Ending::PageUp),
        KeyCode::PageDown => Key::Ending(Ending::PageDown),
        KeyCode::Up => Key::Ending(Ending::Up),
        KeyCode::Down => Key::Ending(Ending::Down),
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Insert => Key::Insert,
        _ => return None,
    })
}
