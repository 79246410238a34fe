//! The console of a Motorola program: an EXORterm, shown on an ordinary terminal or through pipes.

use std::io::{self, BufRead, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;

use super::device::{Device, Mode, read_line};
use super::exorterm::{self, Event, Exorterm};
use super::form::{Ending, Field, Form};
use super::grid::{Grid, Style};

/// What `ACCEPT` got.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reply {
    /// Every open field, in screen order, joined, each at its full width.
    Form(Vec<u8>),
    /// One line, as the screen had no open field. It is empty at the end of the input.
    Line(Vec<u8>),
    /// The input ended while a form was waiting.
    End,
    /// Ctrl-C was pressed.
    Interrupted,
}

/// A Motorola program's console. Text passes straight through until the first EXORterm code.
///
/// ```
/// use cobol_rt::screen::{Crt, Mode, Reply};
///
/// let (mut crt, mut out) = (Crt::new(Mode::Piped), Vec::new());
/// crt.write(b"\xC5\x20\x20NAME\xEB\xC4     \xEA", &mut out)?;
/// let reply = crt.read(&mut &b"Ada\n"[..], &mut out)?;
/// assert_eq!(reply, Reply::Form(b"Ada  ".to_vec()));
/// assert_eq!(crt.screen().line(0), "NAME Ada");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Crt {
    terminal: Exorterm,
    device: Device,
    is_full_screen: bool,
    /// Set by Ctrl-C, once the program has shown that it looks for it.
    break_key: Option<Arc<AtomicBool>>,
}

impl Crt {
    /// A blank screen.
    pub fn new(mode: Mode) -> Self {
        Self {
            terminal: Exorterm::new(),
            device: Device::new(mode),
            is_full_screen: false,
            break_key: None,
        }
    }

    /// Takes the program's output, in pieces of any size. A line ends with `\n`.
    pub fn write(&mut self, mut bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        if !self.is_full_screen {
            let first_code = bytes.iter().position(|&byte| exorterm::is_command(byte));
            let (text, rest) = bytes.split_at(first_code.unwrap_or(bytes.len()));
            self.echo(text);
            out.write_all(text)?;
            if rest.is_empty() {
                return Ok(());
            }
            (bytes, self.is_full_screen) = (rest, true);
        }
        for &byte in bytes {
            match self.terminal.feed(byte) {
                Some(Event::Bell) => self.device.ring(out)?,
                Some(Event::ScrolledOff(line)) => self.device.keep_line(&line, out)?,
                Some(Event::Cleared(before)) => self.device.keep(&before, out)?,
                None => {}
            }
        }
        match self.device.mode {
            Mode::Terminal => self.device.show(&self.terminal.grid(), out),
            Mode::Piped => Ok(()),
        }
    }

    /// Notes text that reached the user without the screen's help.
    fn echo(&mut self, text: &[u8]) {
        for &byte in text
            .iter()
            .filter(|byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r'))
        {
            self.terminal.feed(byte);
        }
    }

    /// Waits for the open fields to be filled in, or for a line if there are none.
    pub fn read(&mut self, input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<Reply> {
        let fields = self.terminal.open_fields();
        if fields.is_empty() {
            return self.read_line(input, out);
        }
        let mut form = Form::new(fields, Some(self.terminal.cursor));
        let ending = self.edit(&mut form, input, out)?;
        form.fields
            .iter()
            .for_each(|field| self.terminal.store(field));
        Ok(match ending {
            Ending::EndOfInput => Reply::End,
            Ending::Interrupt => Reply::Interrupted,
            _ => Reply::Form(
                form.fields
                    .into_iter()
                    .flat_map(|field| field.text)
                    .collect(),
            ),
        })
    }

    fn read_line(&mut self, input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<Reply> {
        let line = if self.is_full_screen && self.device.mode == Mode::Terminal {
            let field = Field::rest_of_line(&self.screen(), Style::default());
            let mut form = Form::new(vec![field], None);
            if self.edit(&mut form, input, out)? == Ending::Interrupt {
                return Ok(Reply::Interrupted);
            }
            form.fields[0].text.trim_ascii_end().to_vec()
        } else {
            if self.is_full_screen {
                self.device.keep(&self.terminal.grid(), out)?;
            }
            out.flush()?;
            read_line(input)?.unwrap_or_default()
        };
        self.echo(&line);
        match self.is_full_screen {
            true => self.write(b"\n", out)?,
            false => self.echo(b"\n"),
        }
        Ok(Reply::Line(line))
    }

    /// Edits until Enter. A first Ctrl-C is the break key, if the program looks for that.
    fn edit(
        &mut self,
        form: &mut Form,
        input: &mut dyn BufRead,
        out: &mut dyn Write,
    ) -> io::Result<Ending> {
        let mut grid = self.terminal.grid();
        loop {
            let ending = self.device.edit(form, &mut grid, None, input, out)?;
            let is_over = match (ending, &self.break_key) {
                (Ending::Interrupt, Some(pressed)) => pressed.swap(true, Ordering::Relaxed),
                (Ending::Interrupt | Ending::Enter, _) => true,
                _ => self.device.mode == Mode::Piped,
            };
            if is_over {
                return Ok(ending);
            }
        }
    }

    /// `BREAK-KEY`: whether Ctrl-C was pressed since this was last asked; never, through a pipe.
    ///
    /// From the first call on, Ctrl-C ends the process only if the one before is still unread.
    pub fn break_pressed(&mut self) -> io::Result<bool> {
        if self.device.mode == Mode::Terminal && self.break_key.is_none() {
            let pressed = Arc::new(AtomicBool::new(false));
            signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&pressed))?;
            signal_hook::flag::register(SIGINT, Arc::clone(&pressed))?;
            self.break_key = Some(pressed);
        }
        let pressed = self.break_key.as_ref();
        Ok(pressed.is_some_and(|pressed| pressed.swap(false, Ordering::Relaxed)))
    }

    /// Ends the run's output: prints the last screen, or moves the terminal's cursor under it.
    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::take(&mut self.is_full_screen) {
            self.device.finish(&self.terminal.grid(), out)?;
        }
        out.flush()
    }

    /// What the screen shows.
    pub fn screen(&self) -> Grid {
        self.terminal.grid()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::screen::Position;

    const FORM: &[u8] = b"\xC7\xD8\xCD\xC5\x21\x20\xEA\xC4QTY\xEB\xE6\xC4   \xEA\xE7\xE3\
        \xC5\x22\x20\xEB\xC4ab\xEA";

    /// Writes each piece a byte at a time, accepting between pieces.
    fn run(pieces: &[&[u8]], mut input: &[u8]) -> (Crt, Vec<Reply>, String) {
        let (mut crt, mut out, mut replies) = (Crt::new(Mode::Piped), Vec::new(), Vec::new());
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                replies.push(crt.read(&mut input, &mut out).unwrap());
            }
            piece
                .iter()
                .for_each(|&byte| crt.write(&[byte], &mut out).unwrap());
        }
        crt.finish(&mut out).unwrap();
        (crt, replies, String::from_utf8(out).unwrap())
    }

    #[test]
    fn plain_text_passes_through() {
        let (crt, replies, out) = run(&[b"NAME?\n", b"HELLO\n", b""], b"Ada\r\n");
        assert_eq!(out, "NAME?\nHELLO\n");
        assert_eq!(
            replies,
            [Reply::Line(b"Ada".to_vec()), Reply::Line(Vec::new())]
        );
        assert_eq!(crt.screen().to_string(), "NAME?\nAda\nHELLO\n");
    }

    #[test]
    fn a_form_is_shown_answered_and_marked() {
        let (_, replies, out) = run(&[FORM, b"\xC5\x21\x24\xE2", b""], b"7\n");
        assert_eq!(replies, [Reply::Form(b"7  ab".to_vec()), Reply::End]);
        assert_eq!(
            out,
            "\n QTY\n ab\n--------\n\n QTY 7\n ab\n-------- reverse 2:6-8\n"
        );
    }

    #[test]
    fn a_protected_field_is_no_longer_sent() {
        let (_, replies, _) = run(&[&[FORM, b"\xC5\x21\x24\xEA"].concat(), b""], b"xyz\n");
        assert_eq!(replies, [Reply::Form(b"xy".to_vec())]);
    }

    #[test]
    fn displayed_tabs_choose_the_starting_field() {
        let (crt, ..) = run(&[&[FORM, b"\t\n\t\n"].concat()], b"");
        assert_eq!(crt.screen().cursor, Position { row: 2, column: 1 });
    }

    #[test]
    fn nothing_cleared_or_scrolled_away_is_lost() {
        let (_, _, out) = run(&[b"\xC0ONE\xD8TWO\xC5\x37\x20\nEND"], b"");
        assert_eq!(
            out,
            format!("ONE\n--------\nTWO\n{}END\n--------\n", "\n".repeat(23))
        );
    }

    #[test]
    fn no_bytes_take_the_cursor_off_the_screen() {
        let mut crt = Crt::new(Mode::Piped);
        for (first, second) in (0..=255).flat_map(|a| (0..=255).step_by(5).map(move |b| (a, b))) {
            crt.write(&[first, second], &mut io::sink()).unwrap();
            assert!(crt.terminal.cursor.row < 24 && crt.terminal.cursor.column < 80);
        }
    }
}
