//! The run unit's screen. Once there is one, every DISPLAY and ACCEPT on the console goes to it.

use std::io::{self, BufRead, Write};
use std::time::Duration;

use super::answers::Answers;
use super::crt::{Crt, Reply};
use super::device::Mode;
use super::form::Ending;
use super::grid::{Grid, Position};
use super::item::Item;
use super::section::Section;
use super::terminal;
use crate::{Fault, Operand, Stop, System, TextBuf, TextSource, function};

/// The exit status of a process that Ctrl-C ends.
const INTERRUPTED: i32 = 130;
const LARGEST_SIDE: i64 = 999;

#[derive(Debug)]
pub(crate) struct Session(Kind);

#[derive(Debug)]
enum Kind {
    Exorterm(Crt),
    Section(Section),
}

/// The console, lent to its screen.
pub(crate) struct Streams<'a> {
    pub session: &'a mut Option<Session>,
    pub mode: Mode,
    pub point: u8,
    pub input: &'a mut dyn BufRead,
    pub out: &'a mut dyn Write,
}

/// What [`System::accept_screen_with`] adds to an ACCEPT.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct Accept {
    cursor: Option<Position>,
    timeout: Option<Duration>,
}

impl Accept {
    /// CURSOR: the digits of a line, then as many of a column. Editing starts there if that is in a field.
    pub fn cursor(mut self, digits: impl TextSource) -> Self {
        let (line, column) = digits.bytes().split_at(digits.bytes().len() / 2);
        let index = |digits| usize::try_from(function::numval(digits).to_i64() - 1).ok();
        self.cursor = index(line)
            .zip(index(column))
            .map(|(row, column)| Position { row, column });
        self
    }

    /// TIMEOUT, in seconds. Zero waits for ever.
    pub fn timeout(mut self, seconds: impl Operand) -> Self {
        let milliseconds = (seconds.wide() * 1000).to_i64();
        self.timeout = (milliseconds > 0).then(|| Duration::from_millis(milliseconds as u64));
        self
    }
}

impl System {
    /// Makes the console a Motorola EXORterm: see [`Crt`].
    pub fn use_exorterm(&self) {
        self.with_screen(&mut |streams| {
            *streams.session = Some(Session(Kind::Exorterm(Crt::new(streams.mode))));
            Ok(())
        });
    }

    /// Motorola's BREAK-KEY: `Y` if Ctrl-C was pressed since it was last read, and otherwise `N`.
    #[track_caller]
    pub fn break_key(&self) -> TextBuf {
        let pressed = self.with_screen(&mut |streams| match streams.session {
            Some(Session(Kind::Exorterm(crt))) => crt.break_pressed(),
            _ => Ok(false),
        });
        TextBuf::filled(if pressed { b'Y' } else { b'N' }, 1)
    }

    /// DISPLAY of a screen, or at a position. Each item starts where the one before it ended,
    /// unless it says otherwise.
    #[track_caller]
    pub fn show(&self, items: impl IntoIterator<Item = Item>) {
        self.show_items(&mut items.into_iter());
    }

    #[track_caller]
    fn show_items(&self, items: &mut dyn Iterator<Item = Item>) {
        self.with_section(&mut |section, point, _, out| section.show(items, point, out));
    }

    /// ACCEPT of the fields among the items last shown; with none, waits for a key.
    /// Ctrl-C ends the run, and so does the end of piped input, as a fault.
    #[track_caller]
    pub fn accept_screen(&self) -> Answers {
        self.accept_screen_with(Accept::default())
    }

    /// [`Self::accept_screen`] with a starting place or a time limit.
    #[track_caller]
    pub fn accept_screen_with(&self, Accept { cursor, timeout }: Accept) -> Answers {
        self.settle();
        let answers = self.with_section(&mut |section, point, input, out| {
            let (fields, ending) = section.accept(cursor, timeout, input, out)?;
            Ok(Answers {
                fields,
                ending,
                cursor: section.grid.cursor,
                point,
            })
        });
        match answers.ending {
            Ending::Interrupt => Stop::Run(INTERRUPTED).raise(),
            Ending::EndOfInput if !answers.fields.is_empty() => {
                Fault::new("the input ended while a screen was waiting for a reply").raise()
            }
            _ => answers,
        }
    }

    /// What the screen shows, if the run unit has one.
    pub fn screen(&self) -> Option<Grid> {
        self.with_screen(&mut |streams| {
            Ok(streams.session.as_ref().map(|session| match &session.0 {
                Kind::Exorterm(crt) => crt.screen(),
                Kind::Section(section) => section.grid.clone(),
            }))
        })
    }

    /// The lines and columns of the terminal, if the console is one.
    pub(crate) fn terminal_size(&self) -> Option<(usize, usize)> {
        self.with_screen(&mut |streams| {
            Ok((streams.mode == Mode::Terminal)
                .then(terminal::size)
                .flatten())
        })
    }

    #[track_caller]
    fn with_section<T>(&self, work: &mut SectionWork<'_, T>) -> T {
        let is_open = self.with_screen(&mut |streams| Ok(streams.session.is_some()));
        let side = |count: i64| count.clamp(1, LARGEST_SIDE) as usize;
        let size = (!is_open).then(|| (side(self.screen_lines()), side(self.screen_columns())));
        self.with_screen(&mut |Streams {
                                   session,
                                   mode,
                                   point,
                                   input,
                                   out,
                               }| {
            if let Some((lines, columns)) = size {
                *session = Some(Session(Kind::Section(Section::new(mode, lines, columns))));
            }
            match session {
                Some(Session(Kind::Section(section))) => work(section, point, input, out),
                _ => Err(io::Error::other("an EXORterm cannot show a Screen Section")),
            }
        })
    }

    /// An ordinary DISPLAY, in a run unit that has a screen.
    #[track_caller]
    pub(crate) fn write_on_screen(&self, text: &[u8]) {
        self.with_screen(&mut |streams| match streams.session {
            Some(Session(Kind::Exorterm(crt))) => crt.write(text, streams.out),
            Some(Session(Kind::Section(section))) => section.write(text, streams.out),
            None => streams.out.write_all(text),
        });
    }

    /// An ordinary ACCEPT, in a run unit that has a screen.
    #[track_caller]
    pub(crate) fn read_from_screen(&self) -> TextBuf {
        self.settle();
        let reply =
            self.with_screen(&mut |Streams {
                                       session,
                                       input,
                                       out,
                                       ..
                                   }| match session {
                Some(Session(Kind::Exorterm(crt))) => crt.read(input, out),
                Some(Session(Kind::Section(section))) => {
                    Ok(match section.read_line(input, out)? {
                        (_, Ending::Interrupt) => Reply::Interrupted,
                        (line, _) => Reply::Line(line),
                    })
                }
                None => Ok(Reply::End),
            });
        match reply {
            Reply::Form(text) | Reply::Line(text) => text.as_slice().into(),
            Reply::End => Stop::Run(0).raise(),
            Reply::Interrupted => Stop::Run(INTERRUPTED).raise(),
        }
    }

    /// Leaves the last screen standing, at the end of the run.
    pub(crate) fn close_screen(&self) {
        self.with_screen(&mut |streams| match streams.session.take() {
            Some(Session(Kind::Exorterm(mut crt))) => crt.finish(streams.out),
            Some(Session(Kind::Section(mut section))) => section.finish(streams.out),
            None => Ok(()),
        });
    }
}

type SectionWork<'a, T> =
    dyn FnMut(&mut Section, u8, &mut dyn BufRead, &mut dyn Write) -> io::Result<T> + 'a;
