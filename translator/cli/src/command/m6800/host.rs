//! The emulated machine's terminal, printer and clock: those that a native program has.

use std::fs;
use std::io::{self, BufRead, BufWriter, IsTerminal, Stdout, Write};

use cobol_rt::screen::{Crt, Mode, Reply};
use cobol_rt::{Bytes, System, TextSource};
use cobol2rs_m6800::emulator::{Host, Input, Stream};
use cobol2rs_m6800::{Clock, Setting};

/// Output is passed on in lines, or in pieces of this size.
const PIECE: usize = 4096;

pub struct Terminal<'a> {
    system: &'a System,
    /// The EXORterm, which only Motorola's dialect has.
    crt: Option<Crt>,
    pending: Vec<u8>,
    out: BufWriter<Stdout>,
    /// A person is watching, so each line is shown at once.
    watched: bool,
    /// Ctrl-C was pressed during an ACCEPT.
    interrupted: bool,
    printer: Option<BufWriter<fs::File>>,
}

impl<'a> Terminal<'a> {
    pub fn new(system: &'a System, is_exorterm: bool) -> Self {
        Self {
            system,
            crt: is_exorterm.then(|| Crt::new(Mode::of_process())),
            pending: Vec::new(),
            out: BufWriter::new(io::stdout()),
            watched: io::stdout().is_terminal(),
            interrupted: false,
            printer: None,
        }
    }

    fn pass_on(&mut self) -> io::Result<()> {
        let bytes = std::mem::take(&mut self.pending);
        match &mut self.crt {
            Some(crt) => crt.write(&bytes, &mut self.out)?,
            None => self.out.write_all(&bytes)?,
        }
        if self.watched {
            self.out.flush()
        } else {
            Ok(())
        }
    }

    /// Ends the output, leaving the last screen on show.
    pub fn finish(mut self) -> io::Result<()> {
        let printed = self
            .printer
            .take()
            .map_or(Ok(()), |mut printer| printer.flush());
        self.pass_on()?;
        if let Some(crt) = &mut self.crt {
            crt.finish(&mut self.out)?;
        }
        self.out.flush().and(printed)?;
        if self.interrupted {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            Ok(())
        }
    }
}

impl Host for Terminal<'_> {
    fn write(&mut self, stream: Stream, byte: u8) -> io::Result<()> {
        match stream {
            Stream::Output => {
                self.pending.push(byte);
                if byte == b'\n' || self.pending.len() >= PIECE {
                    self.pass_on()
                } else {
                    Ok(())
                }
            }
            Stream::Error => {
                self.pass_on()?;
                self.out.flush()?;
                io::stderr().write_all(&[byte])
            }
            Stream::Printer => self
                .printer
                .as_mut()
                .map_or(Ok(()), |printer| printer.write_all(&[byte])),
        }
    }

    fn start_printer(&mut self) -> io::Result<()> {
        let path = cobol_rt::file::path_of(b"PRINTER", self.system).unwrap_or_default();
        let explain = |error| io::Error::other(format!("cannot write {}: {error}", path.display()));
        self.printer = Some(BufWriter::new(fs::File::create(&path).map_err(explain)?));
        Ok(())
    }

    fn read(&mut self) -> io::Result<Input> {
        self.pass_on()?;
        self.out.flush()?;
        let Some(crt) = &mut self.crt else {
            let mut line = Vec::new();
            io::stdin().lock().read_until(b'\n', &mut line)?;
            line.retain(|byte| !b"\r\n".contains(byte));
            return Ok(Input::Line(line));
        };
        match crt.read(&mut io::stdin().lock(), &mut self.out)? {
            Reply::Form(fields) => Ok(Input::Form(fields)),
            Reply::Line(line) => Ok(Input::Line(line)),
            Reply::End => Ok(Input::End),
            // The program ends by itself, so that it closes its files.
            Reply::Interrupted => {
                self.interrupted = true;
                Ok(Input::End)
            }
        }
    }

    fn break_pressed(&mut self) -> io::Result<bool> {
        if !self.pending.is_empty() {
            self.pass_on()?;
        }
        self.crt.as_mut().map_or(Ok(false), Crt::break_pressed)
    }

    fn setting(&mut self, setting: Setting) -> Vec<u8> {
        let system = self.system;
        match setting {
            Setting::Clock(Clock::Date) => system.date().text().bytes().to_vec(),
            Setting::Clock(Clock::DateYyyymmdd) => system.date_yyyymmdd().text().bytes().to_vec(),
            Setting::Clock(Clock::Day) => system.day().text().bytes().to_vec(),
            Setting::Clock(Clock::DayYyyyddd) => system.day_yyyyddd().text().bytes().to_vec(),
            Setting::Clock(Clock::DayOfWeek) => system.day_of_week().text().bytes().to_vec(),
            Setting::Clock(Clock::Time) => system.time().text().bytes().to_vec(),
            Setting::Switch(number) => vec![system.switch(number).into()],
            Setting::Debugging => vec![system.debugging().into()],
        }
    }
}
