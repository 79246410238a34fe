//! The form editor: keys or a scripted reply go in, and the fields' texts change.

use super::grid::{Cell, Grid, Position, Style, characters};

/// A key that edits a form or ends it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Character(u8),
    Tab,
    BackTab,
    Left,
    Right,
    Home,
    End,
    Backspace,
    Delete,
    Insert,
    Ending(Ending),
}

/// Why the editing of a form stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Enter,
    Function(u8),
    PageUp,
    PageDown,
    Up,
    Down,
    Escape,
    Timeout,
    Interrupt,
    EndOfInput,
}

impl Ending {
    /// The ending that a script spells `<F3>`, `<ESC>` and so on.
    fn scripted(word: &[u8]) -> Option<Self> {
        Some(match word.strip_prefix(b"<")?.strip_suffix(b">")? {
            b"ESC" => Self::Escape,
            b"PGUP" => Self::PageUp,
            b"PGDN" => Self::PageDown,
            b"UP" => Self::Up,
            b"DOWN" => Self::Down,
            b"TIMEOUT" => Self::Timeout,
            [b'F', number @ ..] => match str::from_utf8(number).ok()?.parse().ok()? {
                number @ 1..=64 => Self::Function(number),
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// What happens when a field fills up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum WhenFull {
    /// More characters are refused.
    #[default]
    Stay,
    /// The next character goes to the next field.
    Spill,
    /// `AUTO`: the cursor moves on at once, and the last field ends the form.
    Advance,
}

/// What is shown of a field's text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Echo {
    #[default]
    Text,
    Asterisks,
    Nothing,
}

/// What may be typed into a field, and how it shows.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Rules {
    pub when_full: WhenFull,
    pub echo: Echo,
    pub required: bool,
    pub full: bool,
    /// Only a number may be typed, and it replaces what the field held.
    pub numeric: bool,
    pub case: Option<fn(&u8) -> u8>,
    /// What stands in the unused positions while the form is being edited.
    pub prompt: Option<u8>,
}

#[derive(Debug, Clone)]
pub(super) struct Field {
    pub at: Position,
    pub text: Vec<u8>,
    pub style: Style,
    pub rules: Rules,
    pub changed: bool,
}

impl Field {
    /// A blank field from the cursor to the end of its line, for an ordinary ACCEPT.
    pub fn rest_of_line(grid: &Grid, style: Style) -> Self {
        Self {
            at: grid.cursor,
            text: vec![b' '; grid.width() - grid.cursor.column],
            style,
            rules: Rules::default(),
            changed: false,
        }
    }

    fn used(&self) -> usize {
        self.text.trim_ascii_end().len()
    }

    /// Whether `REQUIRED` and `FULL` let the cursor leave.
    fn is_complete(&self) -> bool {
        let is_empty = match self.rules.numeric {
            true => !self.text.iter().any(|c| matches!(c, b'1'..=b'9')),
            false => self.used() == 0,
        };
        let is_full = !matches!(self.text[..], [b' ', ..] | [.., b' ']);
        if is_empty {
            !self.rules.required
        } else {
            is_full || !self.rules.full
        }
    }

    fn cased(&self, character: u8) -> u8 {
        self.rules.case.map_or(character, |case| case(&character))
    }

    /// Draws the text, and returns how many cells it takes.
    pub fn draw(&self, grid: &mut Grid, editing: bool) -> usize {
        let used = self.used();
        let show = |(index, &byte): (usize, &u8)| match (self.rules.echo, self.rules.prompt) {
            (Echo::Nothing, _) => b' ',
            (_, Some(prompt)) if editing && index >= used => prompt,
            (Echo::Asterisks, _) if index < used => b'*',
            _ => byte,
        };
        let mut shown = characters(&self.text.iter().enumerate().map(show).collect::<Vec<_>>());
        if self.rules.prompt.is_some() {
            shown.resize(self.text.len(), ' ');
        }
        for (index, &character) in shown.iter().enumerate() {
            grid.put(grid.after(self.at, index), Cell::new(character, self.style));
        }
        shown.len()
    }
}

/// What a key did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Edited,
    Refused,
    Ended(Ending),
}

/// Fields being edited, and the cursor among them.
#[derive(Debug)]
pub(super) struct Form {
    pub fields: Vec<Field>,
    current: usize,
    /// One past the field's end once its last position has been typed.
    offset: usize,
    inserting: bool,
}

impl Form {
    /// Starts at `cursor` if that is in a field, or else at the first field.
    pub fn new(fields: Vec<Field>, cursor: Option<Position>) -> Self {
        let within = |(index, field): (usize, &Field)| {
            let cursor = cursor.filter(|cursor| cursor.row == field.at.row)?;
            let offset = cursor.column.checked_sub(field.at.column)?;
            (offset < field.text.len()).then_some((index, offset))
        };
        let (current, offset) = fields.iter().enumerate().find_map(within).unwrap_or((0, 0));
        Self {
            fields,
            current,
            offset,
            inserting: false,
        }
    }

    /// Draws the fields and places the cursor.
    pub fn draw(&self, grid: &mut Grid, editing: bool) {
        for field in &self.fields {
            field.draw(grid, editing);
        }
        if let Some(field) = self.fields.get(self.current) {
            let offset = self.offset.min(field.text.len().saturating_sub(1));
            grid.cursor = grid.after(field.at, offset);
        }
    }

    /// Takes a scripted reply: values separated by tabs, and perhaps a key such as `<F3>` last.
    pub fn fill(&mut self, line: &[u8]) -> Ending {
        let mut values: Vec<&[u8]> = line.split(|&byte| byte == b'\t').collect();
        let ending = values.last().and_then(|word| Ending::scripted(word));
        if ending.is_some() || line.is_empty() {
            values.pop();
        }
        for (field, value) in self.fields.iter_mut().zip(values) {
            for index in 0..field.text.len() {
                field.text[index] = field.cased(value.get(index).copied().unwrap_or(b' '));
            }
            field.changed = true;
        }
        ending.unwrap_or(Ending::Enter)
    }

    pub fn press(&mut self, key: Key) -> Effect {
        let count = self.fields.len();
        match key {
            Key::Ending(Ending::Enter) => self.enter(),
            Key::Ending(Ending::Down) if count > 1 => self.leave_for((self.current + 1) % count),
            Key::Ending(Ending::Up) if count > 1 => self.go_to((self.current + count - 1) % count),
            Key::Ending(ending) => Effect::Ended(ending),
            _ if count == 0 => Effect::Ended(Ending::Enter),
            Key::Tab => self.leave_for((self.current + 1) % count),
            Key::BackTab if self.offset > 0 => self.go_to(self.current),
            Key::BackTab => self.go_to((self.current + count - 1) % count),
            Key::Character(character) => self.type_character(character),
            _ => self.edit(key),
        }
    }

    fn enter(&mut self) -> Effect {
        match self.fields.iter().position(|field| !field.is_complete()) {
            Some(incomplete) => {
                self.go_to(incomplete);
                Effect::Refused
            }
            None => Effect::Ended(Ending::Enter),
        }
    }

    fn go_to(&mut self, field: usize) -> Effect {
        (self.current, self.offset) = (field, 0);
        Effect::Edited
    }

    fn leave_for(&mut self, field: usize) -> Effect {
        match self.fields[self.current].is_complete() {
            true => self.go_to(field),
            false => Effect::Refused,
        }
    }

    fn type_character(&mut self, character: u8) -> Effect {
        let is_last = self.current + 1 == self.fields.len();
        let field = &mut self.fields[self.current];
        if self.offset == field.text.len() {
            if is_last || field.rules.when_full != WhenFull::Spill {
                return Effect::Refused;
            }
            self.go_to(self.current + 1);
            return self.type_character(character);
        }
        if field.rules.numeric {
            if !matches!(character, b'0'..=b'9' | b'+' | b'-' | b'.' | b',' | b' ') {
                return Effect::Refused;
            }
            if self.offset == 0 && !self.inserting {
                field.text.fill(b' ');
            }
        }
        if self.inserting {
            if field.used() == field.text.len() {
                return Effect::Refused;
            }
            field.text[self.offset..].rotate_right(1);
        }
        field.text[self.offset] = field.cased(character);
        field.changed = true;
        self.offset += 1;
        match self.offset == field.text.len() && field.rules.when_full == WhenFull::Advance {
            true if is_last => self.enter(),
            true => self.leave_for(self.current + 1),
            false => Effect::Edited,
        }
    }

    /// The keys that act within the current field.
    fn edit(&mut self, key: Key) -> Effect {
        let field = &mut self.fields[self.current];
        match key {
            Key::Left | Key::Backspace if self.offset > 0 => self.offset -= 1,
            Key::Right if self.offset + 1 < field.text.len() => self.offset += 1,
            Key::Home => self.offset = 0,
            Key::End => self.offset = field.used(),
            Key::Insert => self.inserting = !self.inserting,
            Key::Delete if self.offset < field.text.len() => {}
            _ => return Effect::Refused,
        }
        if matches!(key, Key::Backspace | Key::Delete) {
            field.text[self.offset] = b' ';
            field.text[self.offset..].rotate_left(1);
            field.changed = true;
        }
        Effect::Edited
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(rules: [Rules; 2]) -> Form {
        let field = |(row, rules)| Field {
            at: Position { row, column: 0 },
            text: b"   ".to_vec(),
            style: Style::default(),
            rules,
            changed: false,
        };
        Form::new(rules.into_iter().enumerate().map(field).collect(), None)
    }

    /// Presses the keys, and returns what the last did and the screen's two lines.
    fn typed(form: &mut Form, keys: &str) -> (Effect, [String; 2]) {
        let key = |byte| match byte {
            b'\t' => Key::Tab,
            b'\r' => Key::Ending(Ending::Enter),
            b'<' => Key::Left,
            b'#' => Key::Backspace,
            b'^' => Key::Insert,
            _ => Key::Character(byte),
        };
        let effect = keys
            .bytes()
            .fold(Effect::Edited, |_, byte| form.press(key(byte)));
        let mut grid = Grid::new(2, 9);
        form.draw(&mut grid, true);
        (effect, [grid.line(0), grid.line(1)])
    }

    #[test]
    fn keys_edit_within_a_field() {
        let mut form = form(Default::default());
        assert_eq!(
            typed(&mut form, "abcd"),
            (Effect::Refused, ["abc".into(), "".into()])
        );
        assert_eq!(typed(&mut form, "<#").1[0], "ac");
        assert_eq!(typed(&mut form, "^x\tq").1, ["axc", "q"]);
    }

    #[test]
    fn a_full_field_advances_or_spills() {
        let with = |when_full| Rules {
            when_full,
            ..Rules::default()
        };
        let (effect, lines) = typed(&mut form([with(WhenFull::Advance); 2]), "abcdef");
        assert_eq!(effect, Effect::Ended(Ending::Enter));
        assert_eq!(lines, ["abc", "def"]);
        for keys in ["abcd", "abc\td"] {
            assert_eq!(
                typed(&mut form([with(WhenFull::Spill); 2]), keys).1,
                ["abc", "d"]
            );
        }
    }

    #[test]
    fn required_and_full_hold_the_cursor() {
        let required = Rules {
            required: true,
            numeric: true,
            ..Rules::default()
        };
        let full = Rules {
            full: true,
            echo: Echo::Asterisks,
            ..Rules::default()
        };
        let mut form = form([required, full]);
        assert_eq!(typed(&mut form, "x0\t").0, Effect::Refused);
        assert_eq!(
            typed(&mut form, "7\tab\r"),
            (Effect::Refused, ["07".into(), "**".into()])
        );
        assert_eq!(typed(&mut form, "abc\r").0, Effect::Ended(Ending::Enter));
    }

    #[test]
    fn a_script_fills_fields_and_names_a_key() {
        let mut form = form(Default::default());
        assert_eq!(form.fill(b"long\tb"), Ending::Enter);
        assert_eq!(form.fill(b"x\t<F3>"), Ending::Function(3));
        assert_eq!(typed(&mut form, "").1, ["x", "b"]);
    }
}
