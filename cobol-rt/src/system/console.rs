//! DISPLAY and ACCEPT on the run unit's streams.

use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};

use super::System;
use crate::text::{TextBuf, TextSource};
use crate::{Fault, Num, Quotient, Stop, Wide};

const BUFFER: usize = 1 << 16;

/// What DISPLAY takes: text, a number, or a tuple of them.
pub trait Show {
    /// Appends the text, with `point` as the decimal point.
    fn show(&self, point: u8, out: &mut Vec<u8>);
}

impl<T: TextSource> Show for T {
    fn show(&self, _: u8, out: &mut Vec<u8>) {
        out.extend_from_slice(self.bytes());
    }
}

macro_rules! show_plainly {
    ($($type:ty),*) => {$(
        impl Show for $type {
            fn show(&self, point: u8, out: &mut Vec<u8>) {
                let text = crate::Operand::wide(self.clone()).trimmed().to_string();
                out.extend(text.bytes().map(|byte| if byte == b'.' { point } else { byte }));
            }
        }
    )*};
}

show_plainly!(i64, Num, Quotient, Wide);

macro_rules! show_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Show, $($rest: Show),*> Show for ($first, $($rest,)*) {
            #[expect(non_snake_case)]
            fn show(&self, point: u8, out: &mut Vec<u8>) {
                let ($first, $($rest,)*) = self;
                $first.show(point, out);
                $($rest.show(point, out);)*
            }
        }

        show_tuples!($($rest)*);
    };
}

show_tuples!(A B C D E F G H I J K L);

pub(super) struct Console {
    input: BufReader<Box<dyn Read>>,
    /// `None` leaves everything in `pending`.
    output: Option<Box<dyn Write>>,
    pending: Vec<u8>,
    /// A person is watching, so every DISPLAY is written at once.
    watched: bool,
    point: u8,
    #[cfg(feature = "screen")]
    screen: Option<crate::screen::Session>,
}

impl Console {
    pub(super) fn new(input: Box<dyn Read>, output: Option<Box<dyn Write>>) -> Self {
        Self {
            input: BufReader::new(input),
            output,
            pending: Vec::new(),
            watched: false,
            point: b'.',
            #[cfg(feature = "screen")]
            screen: None,
        }
    }

    pub(super) fn standard() -> Self {
        Self {
            watched: io::stdout().is_terminal(),
            ..Self::new(Box::new(io::stdin()), Some(Box::new(io::stdout())))
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Buffered(&mut self.pending, &mut self.output).flush()
    }
}

/// What is pending, and where it goes when it is flushed.
struct Buffered<'a>(&'a mut Vec<u8>, &'a mut Option<Box<dyn Write>>);

impl Write for Buffered<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let Self(pending, Some(output)) = self else {
            return Ok(());
        };
        let result = output.write_all(pending).and_then(|()| output.flush());
        pending.clear();
        result
    }
}

/// A closed pipe ends the run quietly, with the status of a process that SIGPIPE ends.
#[track_caller]
fn fail(doing: &str, error: io::Error) -> ! {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::Run(141).raise(),
        _ => Fault::new(format!("cannot {doing}: {error}")).raise(),
    }
}

#[cfg(feature = "screen")]
impl System {
    /// Lends the console to its screen.
    #[track_caller]
    pub(crate) fn with_screen<T>(
        &self,
        work: &mut dyn FnMut(crate::screen::Streams<'_>) -> io::Result<T>,
    ) -> T {
        use crate::screen::{Mode, Streams};

        let mut guard = self.0.console.borrow_mut();
        let console = &mut *guard;
        let result = work(Streams {
            session: &mut console.screen,
            mode: if console.watched {
                Mode::of_process()
            } else {
                Mode::Piped
            },
            point: console.point,
            input: &mut console.input,
            out: &mut Buffered(&mut console.pending, &mut console.output),
        });
        let is_due = console.watched || console.pending.len() >= BUFFER;
        drop(guard);
        match result {
            Ok(value) => {
                if is_due {
                    self.flush();
                }
                value
            }
            Err(error) => fail("use the screen", error),
        }
    }
}

impl System {
    /// DECIMAL-POINT IS COMMA, for the numbers that DISPLAY shows.
    pub fn use_decimal_comma(&self) {
        self.0.console.borrow_mut().point = b',';
    }

    /// DISPLAY: shows `values` and ends the line.
    #[track_caller]
    pub fn display(&self, values: impl Show) {
        self.write(&values, b"\n");
    }

    /// DISPLAY WITH NO ADVANCING.
    #[track_caller]
    pub fn display_no_advancing(&self, values: impl Show) {
        self.write(&values, b"");
    }

    /// DISPLAY UPON SYSERR.
    #[track_caller]
    pub fn display_error(&self, values: impl Show) {
        self.write_error(&values, b"\n");
    }

    /// DISPLAY UPON SYSERR WITH NO ADVANCING.
    #[track_caller]
    pub fn display_error_no_advancing(&self, values: impl Show) {
        self.write_error(&values, b"");
    }

    pub(crate) fn shown(&self, values: &dyn Show) -> Vec<u8> {
        let mut text = Vec::new();
        values.show(self.0.console.borrow().point, &mut text);
        text
    }

    #[track_caller]
    fn write(&self, values: &dyn Show, end: &[u8]) {
        #[cfg(feature = "screen")]
        if self.0.console.borrow().screen.is_some() {
            return self.write_on_screen(&[&self.shown(values), end].concat());
        }
        let mut console = self.0.console.borrow_mut();
        values.show(console.point, &mut console.pending);
        console.pending.extend_from_slice(end);
        if console.watched || console.pending.len() >= BUFFER {
            drop(console);
            self.flush();
        }
    }

    #[track_caller]
    fn write_error(&self, values: &dyn Show, end: &[u8]) {
        self.flush();
        let _ = io::stderr().write_all(&[&self.shown(values), end].concat());
    }

    /// Writes out what DISPLAY has buffered. A closed pipe ends the run quietly.
    #[track_caller]
    pub fn flush(&self) {
        let result = self.0.console.borrow_mut().flush();
        if let Err(error) = result {
            fail("write to standard output", error);
        }
    }

    /// Flushes output and makes files durable, as is due before any wait.
    #[track_caller]
    pub(crate) fn settle(&self) {
        self.flush();
        if let Err(stop) = self.commit() {
            stop.raise();
        }
    }

    /// Takes what an [in-memory](Self::in_memory) run unit has displayed.
    pub fn output(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.console.borrow_mut().pending)
    }

    /// ACCEPT: the next line of input without its end, or nothing once input has ended.
    #[track_caller]
    pub fn accept(&self) -> TextBuf {
        #[cfg(feature = "screen")]
        if self.0.console.borrow().screen.is_some() {
            return self.read_from_screen();
        }
        self.read_line().unwrap_or_default()
    }

    /// ACCEPT into a DISPLAY number, which takes no more of the line than its own size.
    #[track_caller]
    pub fn accept_up_to(&self, size: usize) -> TextBuf {
        let line = self.accept();
        line[..size.min(line.len())].into()
    }

    /// The next line of input. Before any wait, output is flushed and files are made durable.
    #[track_caller]
    pub(crate) fn read_line(&self) -> Option<TextBuf> {
        if !self.0.console.borrow().input.buffer().contains(&b'\n') {
            self.settle();
        }
        let mut line = Vec::new();
        let result = self
            .0
            .console
            .borrow_mut()
            .input
            .read_until(b'\n', &mut line);
        match result {
            Ok(0) => None,
            Ok(_) => {
                let line = line.strip_suffix(b"\n").unwrap_or(&line);
                Some(line.strip_suffix(b"\r").unwrap_or(line).into())
            }
            Err(error) => Fault::new(format!("cannot read standard input: {error}")).raise(),
        }
    }
}
