//! A lowered program joined with its runtime, laid out for a board and assembled.

use std::fmt::Write;

use cobol2rs_syntax::Span;

use crate::Board;
use crate::assembler::{Layout, Object, assemble};
use crate::board::{PAGE_ZERO, VECTORS};
use crate::disk::DiskFile;
use crate::link;
use crate::lower::{Lowered, line};

/// A date or time that a program asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clock {
    /// YYMMDD.
    Date,
    /// YYYYMMDD.
    DateYyyymmdd,
    /// YYDDD.
    Day,
    /// YYYYDDD.
    DayYyyyddd,
    /// 1 for Monday to 7.
    DayOfWeek,
    /// HHMMSS and hundredths.
    Time,
}

/// Something that the boards lack, whose value a loader may store in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    /// ASCII digits. Without them the program asks the operator.
    Clock(Clock),
    /// One byte: 1 if the switch starts on.
    Switch(u8),
    /// One byte: 1 if USE FOR DEBUGGING procedures are to run.
    Debugging,
}

impl Setting {
    /// The label of its bytes in the image.
    pub(crate) fn label(self) -> String {
        match self {
            Self::Clock(clock) => format!("Given{clock:?}"),
            Self::Switch(number) => format!("GivenSwitch{number}"),
            Self::Debugging => "GivenDebugging".to_owned(),
        }
    }
}

/// A compiled program.
#[derive(Clone, Debug)]
pub struct Image {
    pub(crate) board: Board,
    object: Object,
    /// The statement that the code from each address on belongs to.
    statements: Vec<(u16, Span)>,
    pub(crate) settings: Vec<Setting>,
    files: Vec<DiskFile>,
}

/// The parts of memory, each with the labels of its start and its end.
const PARTS: [(&str, &str, &str); 7] = [
    ("runtime's page zero", "PageZero", "PageZeroEnd"),
    ("program", "Start", "Constants"),
    ("constants", "Constants", "Runtime"),
    ("runtime", "Runtime", "CodeEnd"),
    ("data", "Data", "Variables"),
    ("variables", "Variables", "VariablesEnd"),
    ("stack", "VariablesEnd", "StackTop"),
];

impl Image {
    pub(crate) fn new(lowered: Lowered, board: Board) -> Result<Self, String> {
        if let Board::Bare(bare) = board {
            bare.check()?;
        }
        let bug = |error| {
            format!("the generated assembly is faulty, which is a bug in cobol2rs: {error}")
        };
        let (source, code_line) = source(&lowered, board);
        check_fit(&Layout::of(&source).map_err(bug)?, board)?;
        let object = assemble(&source).map_err(bug)?;
        let addresses: Vec<_> = object.addresses().collect();
        let address_from = |line: usize| addresses[code_line + line..].iter().find_map(|at| *at);
        let statements = lowered.statements.iter();
        let statements = statements
            .filter_map(|&(line, span)| Some((address_from(line)?, span)))
            .collect();
        Ok(Self {
            board,
            object,
            statements,
            settings: lowered.settings,
            files: lowered.files,
        })
    }

    /// The assembly source, its bytes, listing and S-records.
    pub fn object(&self) -> &Object {
        &self.object
    }

    /// Changes the image's bytes from `address` on, as with a monitor. Where it has none, nothing
    /// is stored.
    pub fn patch(&mut self, address: u16, bytes: &[u8]) {
        self.object.patch(address, bytes);
    }

    /// The bytes that are loaded, or burnt into the ROM.
    pub fn size(&self) -> usize {
        self.object
            .segments()
            .iter()
            .map(|(_, bytes)| bytes.len())
            .sum()
    }

    /// The bytes of RAM that the program takes besides: its data, variables and stack.
    pub fn ram_size(&self) -> usize {
        usize::from(self.address("StackTop") - self.address("Data")) + 1
    }

    /// The disk files that the program names.
    pub fn files(&self) -> &[DiskFile] {
        &self.files
    }

    /// The memory map: its parts, the files' names under MDOS, and every symbol.
    pub fn map(&self) -> String {
        let mut text = format!(
            "Board: {}\nStart: ${:04X}\n\n",
            self.board,
            self.object.entry()
        );
        for (name, start, end) in PARTS {
            let (start, end) = (self.address(start), self.address(end));
            let size = end - start + u16::from(name == "stack");
            if size > 0 {
                let _ = writeln!(
                    text,
                    "${start:04X}-${:04X} {size:6}  {name}",
                    start + (size - 1)
                );
            }
        }
        for file in &self.files {
            let _ = write!(
                text,
                "\nFile {} is {}:0",
                file.path.escape_ascii(),
                file.name
            );
        }
        format!("{}\n\n{}", text.trim_end(), self.object.symbol_table())
    }

    /// The address of a label that every image has.
    pub(crate) fn address(&self, label: &str) -> u16 {
        self.object.symbol(label).unwrap_or_default()
    }

    /// The statement whose code holds `address`.
    pub(crate) fn statement_at(&self, address: u16) -> Option<Span> {
        let after = self
            .statements
            .partition_point(|&(start, _)| start <= address);
        Some(self.statements[after.checked_sub(1)?].1)
    }
}

/// The whole assembly source, and the index of the line where the program's code starts.
fn source(lowered: &Lowered, board: Board) -> (String, usize) {
    let Lowered {
        name,
        code,
        constants,
        data,
        variables,
        ..
    } = lowered;
    let runtime = link::runtime(board, &[code, constants]);
    let directive =
        |label: &str, mnemonic, value: u16| line(label, mnemonic, &format!("${value:04X}"));
    let mut text = format!("* {name}, compiled by cobol2rs for the {board} board.\n\n");
    text += &line("", "NAM", name);
    if let Board::Bare(bare) = board {
        text += &directive("Acia", "EQU", bare.acia);
    }
    text += &line("LineSize", "EQU", &lowered.line_size.to_string());
    text += &format!("{}\n", runtime.equates);
    text += &directive("", "ORG", *PAGE_ZERO.start());
    text += &format!("PageZero\n{}PageZeroEnd\n\n", runtime.page_zero);
    text += &directive("", "ORG", board.origin());
    let code_line = text.lines().count();
    text += &format!(
        "{code}\n* Constants\n\nConstants\n{constants}\n* The runtime\n\nRuntime\n{}",
        runtime.code
    );
    if board == Board::Exorciser {
        text += "\n* MDOS starts a command with its stack here.\n";
        text += &line("", "FDB", "0,0,0,0,0,0,0,0");
    }
    text += "CodeEnd\n";
    if let Board::Bare(bare) = board {
        text += &format!("\n{}", directive("", "ORG", VECTORS));
        text += &line("", "FDB", "Start,Start,Start,Start");
        text += &format!("\n{}", directive("", "ORG", bare.ram.0));
    }
    text += &format!(
        "\n* Data\n\nData\n{data}\n* Variables, which start as zeros\n\nVariables\n{variables}{}",
        runtime.ram
    );
    text += &line("", "RMB", "1");
    text += &line("VariablesEnd", "RMB", &(lowered.stack_size - 1).to_string());
    text += &line("StackTop", "RMB", "1");
    text += &line("", "END", "Start");
    (text, code_line)
}

fn check_fit(layout: &Layout, board: Board) -> Result<(), String> {
    let at = |label| layout.address(label).unwrap_or_default();
    let (code, ram) = (at("CodeEnd") - at("Start"), at("StackTop") + 1 - at("Data"));
    let room = board.ram().len() as u32;
    let needs = match board {
        Board::Bare(bare) => vec![
            (
                "ROM",
                code + 8,
                0x1_0000 - u32::from(bare.rom),
                String::new(),
            ),
            ("RAM", ram, room, String::new()),
        ],
        _ => vec![(
            "memory",
            code + ram,
            room,
            format!(" ({code} of code, {ram} of data and stack)"),
        )],
    };
    match needs.into_iter().find(|(_, needed, room, _)| needed > room) {
        Some((what, needed, room, parts)) => Err(format!(
            "the program does not fit the {board} board by {} bytes: it needs {needed} bytes of {what}{parts}, and there are {room}",
            needed - room
        )),
        None => Ok(()),
    }
}
