//! Where a grid is shown and a form is filled in: on a terminal, or through pipes.

use std::io::{self, BufRead, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::form::{Effect, Ending, Form};
use super::grid::Grid;
use super::terminal::{self, Keyboard};

/// What is at the other end of the console.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// The process's terminal: screens are painted and keys are read.
    Terminal,
    /// Pipes or files: screens are printed as text, and each line of input is one reply.
    Piped,
}

impl Mode {
    /// `Terminal` if standard input and output both are one.
    pub fn of_process() -> Self {
        if io::stdin().is_terminal() && io::stdout().is_terminal() {
            Self::Terminal
        } else {
            Self::Piped
        }
    }
}

#[derive(Debug)]
pub(super) struct Device {
    pub mode: Mode,
    /// What was last painted or printed.
    shown: Option<Grid>,
}

impl Device {
    pub fn new(mode: Mode) -> Self {
        Self { mode, shown: None }
    }

    /// Brings a terminal up to date. A pipe gets only the screens worth [keeping](Self::keep).
    pub fn show(&mut self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        if self.mode == Mode::Terminal && self.shown.as_ref() != Some(grid) {
            terminal::paint(self.shown.as_ref(), grid, out)?;
            self.shown = Some(grid.clone());
        }
        Ok(())
    }

    /// Prints a screen that is about to be answered, cleared or left, unless it is blank or
    /// has just been printed. A rule closes it, and lists what is marked.
    pub fn keep(&mut self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        let is_new = self
            .shown
            .as_ref()
            .is_none_or(|shown| shown.rows != grid.rows);
        if self.mode == Mode::Terminal || !is_new || grid.used_rows() == 0 {
            return Ok(());
        }
        write!(out, "{grid}--------")?;
        let reversed = grid.stretches(|style| style.reverse);
        let blinking = grid.stretches(|style| style.blink);
        for (name, places) in [("reverse", reversed), ("blink", blinking)] {
            if !places.is_empty() {
                write!(out, " {name} {}", places.join(" "))?;
            }
        }
        self.shown = Some(grid.clone());
        writeln!(out)
    }

    /// Prints a line that has scrolled off the top, which a pipe would otherwise never get.
    pub fn keep_line(&self, line: &str, out: &mut dyn Write) -> io::Result<()> {
        match self.mode {
            Mode::Terminal => Ok(()),
            Mode::Piped => writeln!(out, "{line}"),
        }
    }

    pub fn ring(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.mode {
            Mode::Terminal => out.write_all(b"\x07"),
            Mode::Piped => Ok(()),
        }
    }

    /// Has the form filled in, and leaves its fields drawn on the grid.
    pub fn edit(
        &mut self,
        form: &mut Form,
        grid: &mut Grid,
        timeout: Option<Duration>,
        input: &mut dyn BufRead,
        out: &mut dyn Write,
    ) -> io::Result<Ending> {
        let ending = match self.mode {
            Mode::Terminal => self.edit_by_keys(form, grid, timeout, out)?,
            Mode::Piped => {
                form.draw(grid, false);
                self.keep(grid, out)?;
                out.flush()?;
                read_line(input)?.map_or(Ending::EndOfInput, |line| form.fill(&line))
            }
        };
        form.draw(grid, false);
        self.show(grid, out)?;
        Ok(ending)
    }

    fn edit_by_keys(
        &mut self,
        form: &mut Form,
        grid: &mut Grid,
        timeout: Option<Duration>,
        out: &mut dyn Write,
    ) -> io::Result<Ending> {
        let mut keyboard = Keyboard::open()?;
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        // Keys typed ahead were echoed over the screen.
        self.shown = None;
        loop {
            form.draw(grid, true);
            self.show(grid, out)?;
            match keyboard.read(deadline)?.map(|key| form.press(key)) {
                None => self.shown = None,
                Some(Effect::Edited) => {}
                Some(Effect::Refused) => self.ring(out).and_then(|()| out.flush())?,
                Some(Effect::Ended(ending)) => return Ok(ending),
            }
        }
    }

    /// Leaves the last screen standing.
    pub fn finish(&mut self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        self.show(grid, out)?;
        match self.mode {
            Mode::Terminal => terminal::leave(grid, out),
            Mode::Piped => self.keep(grid, out),
        }
    }
}

/// The next line without its ending, or `None` at the end of the input.
pub(super) fn read_line(input: &mut dyn BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    if input.read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    for ending in [b'\n', b'\r'] {
        line.pop_if(|last| *last == ending);
    }
    Ok(Some(line))
}
