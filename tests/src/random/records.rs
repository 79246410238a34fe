//! Random records and counted loops: what the translator reshapes for its reader.

use std::fmt::Write;

use super::Generator;
use super::data::ELEMENTS;

const RECORDS: usize = 3;

/// The paragraphs that counted loops perform.
const TALLIES: u32 = 2;

impl Generator {
    /// Records of digits, text and FILLERs, a table, and the items of counted loops.
    pub(super) fn records(&mut self) -> String {
        let mut text = String::new();
        for record in 0..RECORDS {
            writeln!(text, "01 R{record}.").unwrap();
            let (kinds, valued) = (self.random.u32(1..=4), self.random.u32(..100));
            let mut names = Vec::new();
            for field in 0..self.random.u32(2..7) {
                let (name, size) = (format!("R{record}-{field}"), self.random.u32(1..4));
                let kind = if field == 0 {
                    0
                } else {
                    self.random.u32(..kinds)
                };
                let value = match kind {
                    _ if !self.chance(valued) => String::new(),
                    0 => format!(" VALUE {}", self.random.u32(..10)),
                    _ => format!(" VALUE \"{}\"", self.one_of(&["A", "B", " "])),
                };
                let (word, symbol) = match kind {
                    0 => (name.as_str(), '9'),
                    1 => (name.as_str(), 'X'),
                    _ => ("FILLER", 'X'),
                };
                writeln!(text, "  05 {word} PIC {symbol}({size}){value}.").unwrap();
                names.extend((kind < 2).then_some(name));
            }
            let shown = if self.chance(50) {
                format!("R{record}")
            } else {
                names.join(" ")
            };
            self.records.push(shown);
        }
        for name in ["ROW-NO", "COL-NO", "BOUND"] {
            let picture = self.one_of(&["9", "9", "99", "S9(4) COMP"]);
            writeln!(text, "77 {name} PIC {picture} VALUE 2.").unwrap();
        }
        let value = self.one_of(&["", " VALUE 3"]);
        writeln!(
            text,
            "01 GRID.\n  05 GRID-ROW OCCURS {ELEMENTS}.\n    10 CELL PIC 9(3){value}."
        )
        .unwrap();
        text + "77 TALLIED PIC 9(9) VALUE 0.\n"
    }

    /// A statement on a whole record, and the DISPLAY of that.
    pub(super) fn record_statement(&mut self) -> String {
        let record = self.random.usize(..RECORDS);
        let statement = match self.random.u32(..6) {
            0 | 1 => format!("INITIALIZE R{record} GRID"),
            2 => format!("MOVE ZEROS TO R{record} GRID"),
            3 | 4 => format!("MOVE {} TO R{record}-0", self.random.u32(..10)),
            _ => "CONTINUE".to_owned(),
        };
        format!(
            "{statement}\n    DISPLAY \"[\" {} \"] \" CELL (2)",
            self.records[record]
        )
    }

    fn varying(&mut self, counter: &str, other: &str) -> String {
        let (first, relation) = (self.random.u32(1..3), self.one_of(&[">", ">", "NOT <"]));
        let limit = self.one_of(&["0", "3", "4", "BOUND", other]);
        format!("{counter} FROM {first} BY 1 UNTIL {counter} {relation} {limit}")
    }

    /// A PERFORM VARYING. Now and then its counter is also read once it is over.
    pub(super) fn counted_loop(&mut self) -> String {
        let (rows, tally) = (self.varying("ROW-NO", "I"), self.random.u32(..TALLIES));
        let perform = match self.random.u32(..4) {
            0 => {
                format!("PERFORM VARYING {rows}\n    ADD ROW-NO TO CELL (ROW-NO)\n    END-PERFORM")
            }
            1 => format!(
                "PERFORM ONE-CELL VARYING {rows}\n    AFTER {}",
                self.varying("COL-NO", "I")
            ),
            _ => format!("PERFORM TALLY-{tally} THRU TALLY-{tally}-EXIT VARYING {rows}"),
        };
        let after = match self.random.u32(..20) {
            0 => "ADD ROW-NO TO TALLIED",
            1 => "ADD COL-NO TO TALLIED",
            2..6 => "MOVE 4 TO BOUND",
            _ => "CONTINUE",
        };
        format!("{perform}\n    {after}\n    DISPLAY TALLIED \" \" CELL (1) \" \" CELL (3)")
    }

    pub(super) fn tallies(&mut self) -> String {
        let mut text = String::from(
            "ONE-CELL.\n    COMPUTE TALLIED = TALLIED + ROW-NO * COL-NO + CELL (COL-NO).\n",
        );
        for tally in 0..TALLIES {
            writeln!(text, "TALLY-{tally}.").unwrap();
            for _ in 0..self.random.u32(1..4) {
                let sentence = match self.random.u32(..12) {
                    0..3 => format!(
                        "IF ROW-NO = {} GO TO TALLY-{tally}-EXIT",
                        self.random.u32(1..4)
                    ),
                    3..6 => format!(
                        "PERFORM ONE-CELL VARYING {}",
                        self.varying("COL-NO", "ROW-NO")
                    ),
                    6 => "MOVE 3 TO BOUND".to_owned(),
                    7 => "ADD 7 TO TALLIED".to_owned(),
                    _ => "COMPUTE CELL (ROW-NO) = CELL (ROW-NO) + 10 / ROW-NO".to_owned(),
                };
                writeln!(text, "    {sentence}.").unwrap();
            }
            writeln!(text, "TALLY-{tally}-EXIT.\n    EXIT.").unwrap();
        }
        text
    }
}
