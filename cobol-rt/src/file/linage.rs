//! The logical pages of a file with a LINAGE clause.

use super::Advance;
use super::status::{Attempt, Status};
use crate::Operand;

/// The shape of a logical page: a body between two margins.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Linage {
    lines: i64,
    footing: Option<i64>,
    top: i64,
    bottom: i64,
}

impl Linage {
    /// A body of this many lines, with no margins.
    pub fn lines(lines: impl Operand) -> Self {
        Self {
            lines: lines.to_i64(),
            footing: None,
            top: 0,
            bottom: 0,
        }
    }

    /// The line of the body from which END-OF-PAGE is raised.
    #[must_use]
    pub fn footing(self, line: impl Operand) -> Self {
        Self {
            footing: Some(line.to_i64()),
            ..self
        }
    }

    /// The blank lines above the body.
    #[must_use]
    pub fn top(self, lines: impl Operand) -> Self {
        Self {
            top: lines.to_i64(),
            ..self
        }
    }

    /// The blank lines below the body.
    #[must_use]
    pub fn bottom(self, lines: impl Operand) -> Self {
        Self {
            bottom: lines.to_i64(),
            ..self
        }
    }

    fn checked(self) -> Attempt<Self> {
        let sizes = [self.lines, self.top, self.bottom]
            .iter()
            .all(|size| (0..=i64::from(i32::MAX)).contains(size));
        let footing = (1..=self.lines).contains(&self.footing.unwrap_or(1));
        if sizes && footing {
            Ok(self)
        } else {
            Err(Status::BadLinage.into())
        }
    }
}

/// The page being printed. Each record ends its own line, which counts as one line of advancing.
pub(crate) struct Page {
    shape: Linage,
    started: bool,
    pub counter: i64,
    pub ended: bool,
}

impl Page {
    pub fn new(shape: Linage) -> Attempt<Self> {
        Ok(Self {
            shape: shape.checked()?,
            started: false,
            counter: 1,
            ended: false,
        })
    }

    /// The top margin, if it is yet to be printed.
    pub fn begin(&mut self) -> i64 {
        if std::mem::replace(&mut self.started, true) {
            0
        } else {
            self.shape.top
        }
    }

    /// Moves down, perhaps to a new page of the shape `next`, and gives the blank lines to print.
    pub fn advance(&mut self, advance: Advance, next: Linage) -> Attempt<i64> {
        self.ended = false;
        if let Advance::Lines(lines) = advance {
            let line = self.counter.saturating_add(lines.max(0));
            self.ended = line > self.shape.lines
                || self.shape.footing.is_some_and(|footing| line >= footing);
            if line <= self.shape.lines {
                self.counter = line;
                return Ok(lines.max(1) - 1);
            }
        }
        let rest = self.shape.lines - self.counter + self.shape.bottom;
        self.shape = next.checked()?;
        self.counter = 1;
        Ok(rest + self.shape.top)
    }
}
