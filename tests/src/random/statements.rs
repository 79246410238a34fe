//! Random statements and control flow.

use std::fmt::Write;

use super::data::{ELEMENTS, Field};
use super::{Generator, Reach, gnucobol};

const PARAGRAPHS: u32 = 6;
/// Paragraphs that are only performed.
const ROUTINES: u32 = 3;

impl Generator {
    pub(super) fn procedures(&mut self) -> String {
        let mut text = String::new();
        for paragraph in 0..PARAGRAPHS {
            writeln!(text, "STEP-{paragraph}.").unwrap();
            for _ in 0..self.random.u32(3..7) {
                text += &self.sentence(true);
            }
            let later = |random: &mut fastrand::Rng| {
                format!("STEP-{}", random.u32(paragraph + 1..=PARAGRAPHS))
            };
            let (first, second) = (later(&mut self.random), later(&mut self.random));
            match self.random.u32(..10) {
                0 => writeln!(text, "    IF {} GO TO {first}.", self.whole_condition(1)),
                1 => writeln!(text, "    GO TO {first} {second} DEPENDING ON I."),
                2 => writeln!(
                    text,
                    "    ADD 1 TO TURNS.\n    IF TURNS < 3 GO TO STEP-{}.",
                    self.random.u32(..=paragraph)
                ),
                _ => Ok(()),
            }
            .unwrap();
        }
        writeln!(text, "STEP-{PARAGRAPHS}.\n    GOBACK.").unwrap();
        for routine in 0..ROUTINES {
            writeln!(
                text,
                "ROUTINE-{routine}.\n{}{}",
                self.sentence(false),
                self.sentence(false)
            )
            .unwrap();
        }
        text
    }

    fn sentence(&mut self, may_loop: bool) -> String {
        let first = self.random.u32(..ROUTINES);
        let range = format!(
            "ROUTINE-{first} THRU ROUTINE-{}",
            self.random.u32(first..ROUTINES)
        );
        let text = match self.random.u32(..if may_loop { 30 } else { 20 }) {
            0..3 => format!(
                "IF {}\n    {}\n    ELSE\n    {}",
                self.whole_condition(2),
                self.statement(),
                self.statement()
            ),
            20 => format!("PERFORM {range} {} TIMES", self.one_of(&["2", "I", "J"])),
            21 => format!(
                "PERFORM {range}\n    VARYING J FROM {ELEMENTS} BY -2 UNTIL J < 1\n    MOVE 3 TO J"
            ),
            22 => format!(
                "PERFORM VARYING I FROM 1 BY 1 UNTIL I = {ELEMENTS}\n    {}\n    END-PERFORM",
                self.statement()
            ),
            23 => format!("MOVE {} TO I", self.random.u32(1..=ELEMENTS)),
            24..28 => self.counted_loop(),
            28..30 => self.record_statement(),
            _ => self.statement(),
        };
        format!("    {text}.\n")
    }

    /// One of `fields`, and an identifier for it.
    fn pick(&mut self, fields: fn(&Self) -> &[Field]) -> (Field, String) {
        let place = self.random.usize(..fields(self).len());
        let field = fields(self)[place].clone();
        let subscript = if field.is_table {
            self.one_of(&[" (I)", " (J)", " (2)"])
        } else {
            ""
        };
        let identifier = format!("{}{subscript}", field.name);
        (field, identifier)
    }

    fn item(&mut self) -> String {
        self.pick(|this| &this.numbers).1
    }

    fn operand(&mut self) -> String {
        match self.random.u32(..10) {
            0 => self.random.u32(1..10).to_string(),
            1..3 => self.literal(5, 3, true),
            _ => self.item(),
        }
    }

    /// An expression with at most one division, which keeps it within the 6800's registers.
    fn expression(&mut self, depth: u32, may_divide: bool) -> String {
        if depth == 0 || self.chance(20) {
            return self.operand();
        }
        let operator = self.one_of(&["+", "-", "*", if may_divide { "/" } else { "+" }]);
        if depth == 1 && self.reach != Reach::Motorola && self.chance(8) {
            return format!("{} ** 2", self.item());
        }
        let left = self.expression(depth - 1, may_divide && operator != "/");
        format!("({left} {operator} {})", self.expression(depth - 1, false))
    }

    fn whole_condition(&mut self, depth: u32) -> String {
        let condition = self.condition(depth);
        if self.reach == Reach::Standard && gnucobol::rejects_condition(&condition) {
            return self.whole_condition(depth);
        }
        condition
    }

    fn condition(&mut self, depth: u32) -> String {
        let relation = self.one_of(&["<", ">", "=", "NOT <", "NOT >", "NOT ="]);
        match self.random.u32(..if depth > 0 { 12 } else { 9 }) {
            kind @ 0..5 => {
                let (field, left) = self.pick(|this| &this.numbers);
                let right = self.expression(u32::from(kind == 4), false);
                if self.reach == Reach::Standard && gnucobol::miscompares(&field, &right) {
                    return self.condition(depth);
                }
                format!("{left} {relation} {right}")
            }
            5 => format!(
                "{} {}",
                self.item(),
                self.one_of(&["POSITIVE", "NEGATIVE", "ZERO", "NUMERIC"])
            ),
            6..8 => format!(
                "{} {relation} {}",
                self.pick(|this| &this.texts).1,
                self.text()
            ),
            8 => format!("T0 {}", self.one_of(&["NUMERIC", "ALPHABETIC"])),
            9 => format!("NOT ({})", self.condition(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.condition(depth - 1),
                self.one_of(&["AND", "OR"]),
                self.condition(depth - 1)
            ),
        }
    }

    fn text(&mut self) -> String {
        match self.random.u32(..8) {
            0 => self.one_of(&["SPACES", "ZEROS", "ALL \"AB\""]).to_owned(),
            1..4 => format!(
                "\"{}\"",
                (0..self.random.u32(1..12))
                    .map(|_| self.one_of(&["A", "B", "1", "0", " ", ","]))
                    .collect::<String>()
            ),
            4 => self.one_of(&["T0 (I:1)", "T1 (J:)", "T0 (1:I)"]).to_owned(),
            _ => self.pick(|this| &this.texts).1,
        }
    }

    /// A statement, and the DISPLAY of what it changed.
    fn statement(&mut self) -> String {
        self.count += 1;
        let number = self.count;
        let (field, to) = if self.chance(25) {
            self.pick(|this| &this.edited)
        } else {
            self.pick(|this| &this.numbers)
        };
        // Motorola's terminal would take stored bytes for its commands.
        let mut shown = match field
            .group
            .as_ref()
            .filter(|_| self.reach == Reach::Everything)
        {
            Some(group) => format!("{to} \"/\" {group}"),
            None => to.clone(),
        };
        let statement = match self.random.u32(..20) {
            0..2 => format!("MOVE {} TO {to}", self.literal_for(&field)),
            kind @ 2..5 => {
                let (sender, from) = if kind < 4 {
                    self.pick(|this| &this.numbers)
                } else {
                    self.pick(|this| &this.edited)
                };
                // The standard does not define a MOVE between overlapping items.
                let is_doubtful = sender.name == field.name || gnucobol::mismoves(&sender, &field);
                if self.reach == Reach::Standard && is_doubtful {
                    return self.statement();
                }
                format!("MOVE {from} TO {to}")
            }
            5..8 => {
                let statement;
                (statement, shown) = self.text_statement();
                statement
            }
            _ => self.arithmetic(&to, field.is_edited(), &mut shown),
        };
        format!("{statement}\n    DISPLAY \"{number} [\" {shown} \"]\"")
    }

    /// A literal to move to an item, which may have one decimal place too many.
    fn literal_for(&mut self, field: &Field) -> String {
        let literal = self.literal(field.whole, field.places + 1, true);
        if self.reach == Reach::Standard && gnucobol::mismoves_literal(&literal, field) {
            return self.literal_for(field);
        }
        literal
    }

    fn arithmetic(&mut self, to: &str, is_edited: bool, shown: &mut String) -> String {
        let rounded = match self.random.u32(..20) {
            0..6 => " ROUNDED".to_owned(),
            6 if self.reach != Reach::Motorola => {
                let modes = [
                    "NEAREST-EVEN",
                    "NEAREST-TOWARD-ZERO",
                    "AWAY-FROM-ZERO",
                    "TOWARD-GREATER",
                    "TOWARD-LESSER",
                    "PROHIBITED",
                ];
                // After the size error of PROHIBITED, GnuCOBOL stores the result all the same.
                let count = modes.len() - usize::from(self.reach == Reach::Standard);
                format!(" ROUNDED MODE {}", self.one_of(&modes[..count]))
            }
            _ => String::new(),
        };
        let (first, second) = (self.operand(), self.operand());
        // The item before a receiver often has its format.
        let neighbour = self
            .numbers
            .windows(2)
            .find(|pair| pair[1].name == to && !pair[0].is_table);
        let addend = neighbour.map_or(first.clone(), |pair| pair[0].name.clone());
        let mut recovery = String::new();
        let (verb, rest) = match self.random.u32(..if is_edited { 6 } else { 13 }) {
            0..3 => (
                "COMPUTE",
                format!("{to}{rounded} = {}", self.expression(2, true)),
            ),
            3 => ("ADD", format!("{first} {second} GIVING {to}{rounded}")),
            4 => (
                "MULTIPLY",
                format!("{first} BY {second} GIVING {to}{rounded}"),
            ),
            5 => {
                let remainder = self.item();
                write!(shown, " \" \" {remainder}").unwrap();
                // After a size error in the quotient GnuCOBOL stores a remainder, which the standard forbids.
                if self.reach == Reach::Standard {
                    recovery = format!(" MOVE 0 TO {remainder}");
                }
                (
                    "DIVIDE",
                    format!("{first} BY {second} GIVING {to}{rounded} REMAINDER {remainder}"),
                )
            }
            6..8 => ("ADD", format!("{addend} TO {to}{rounded}")),
            8..10 => ("SUBTRACT", format!("{addend} FROM {to}{rounded}")),
            10 if self.chance(50) => ("ADD", format!("{first} TO {to}")),
            10 => (
                "COMPUTE",
                format!(
                    "{to} = {to} {} {}",
                    self.one_of(&["+", "-"]),
                    self.expression(1, true)
                ),
            ),
            11 => ("MULTIPLY", format!("{first} BY {to}{rounded}")),
            _ => ("DIVIDE", format!("{first} INTO {to}{rounded}")),
        };
        if self.reach == Reach::Standard || self.chance(35) {
            format!("{verb} {rest}\n    ON SIZE ERROR DISPLAY \"SIZE\"{recovery} END-{verb}")
        } else {
            format!("{verb} {rest}")
        }
    }

    /// A statement on text, and what to show after it.
    fn text_statement(&mut self) -> (String, String) {
        let ((field, to), from) = (self.pick(|this| &this.texts), self.text());
        let integers: Vec<_> = self
            .numbers
            .iter()
            .filter(|field| field.places == 0 && !field.is_table)
            .collect();
        let integer = integers
            .get(self.random.usize(..integers.len().max(1)))
            .filter(|integer| self.reach != Reach::Standard || !gnucobol::mismoves(integer, &field))
            .map_or("I".to_owned(), |integer| integer.name.clone());
        let bound = self.one_of(&["", " BEFORE \"B\"", " AFTER \"A\""]);
        let is_doubtful = from.starts_with(&to) || gnucobol::mismoves_literal(&from, &field);
        match self.random.u32(..9) {
            0 => (format!("MOVE {integer} TO {to}"), to),
            1 => (format!("INSPECT T0 REPLACING ALL \"A\" BY \"1\"{bound} LEADING \"1\" BY \"B\""), "T0".to_owned()),
            2 => (format!("INSPECT T1 CONVERTING \"AB,\" TO \"B0A\"{bound}"), "T1".to_owned()),
            3 => ("STRING \"B,\" T0 DELIMITED \" \" \"A1\" DELIMITED SIZE INTO T1\n    ON OVERFLOW DISPLAY \"FULL\" END-STRING".to_owned(), "T1".to_owned()),
            4 => ("UNSTRING T1 DELIMITED \",\" OR ALL \"A\" INTO T0 T2\n    ON OVERFLOW DISPLAY \"MORE\" END-UNSTRING".to_owned(), "T0 \"/\" T2".to_owned()),
            _ if is_doubtful && self.reach == Reach::Standard => (format!("MOVE \"A B\" TO {to}"), to),
            _ => (format!("MOVE {from} TO {to}"), to),
        }
    }
}
