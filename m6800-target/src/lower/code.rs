//! A growing list of instructions, whose branches are lengthened as they need when it is printed.

use std::collections::{HashMap, HashSet};

use cobol2rs_syntax::Span;

/// One line of assembly, in columns.
pub fn line(label: &str, mnemonic: &str, operand: &str) -> String {
    format!("{label:<15} {mnemonic:<5} {operand}")
        .trim_end()
        .to_owned()
        + "\n"
}

/// Users' text as a comment can hold it.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_ascii_graphic() || c == ' ' {
                c
            } else {
                '?'
            }
        })
        .collect()
}

/// The branch that is taken exactly when `branch` is not.
pub fn opposite(branch: &'static str) -> &'static str {
    const PAIRS: [[&str; 2]; 6] = [
        ["BEQ", "BNE"],
        ["BCC", "BCS"],
        ["BLT", "BGE"],
        ["BLE", "BGT"],
        ["BMI", "BPL"],
        ["BHI", "BLS"],
    ];
    let pair = PAIRS.iter().find(|pair| pair.contains(&branch));
    pair.map_or(branch, |pair| pair[usize::from(pair[0] == branch)])
}

enum Entry {
    Label(String),
    Instruction(String),
    Branch {
        mnemonic: &'static str,
        target: String,
        long: bool,
    },
    Comment(String),
    /// The code from here on is this statement's.
    Statement(Span),
}

impl Entry {
    /// Its bytes, or one more for an operand in page zero.
    fn size(&self) -> i64 {
        match self {
            Self::Instruction(text) => match text.split_once(' ') {
                None => 1,
                Some(("FCB", items)) => items.split(',').count() as i64,
                Some(("FDB", items)) => 2 * items.split(',').count() as i64,
                Some(("LDX" | "LDS" | "CPX", _)) => 3,
                Some((_, operand)) if operand.starts_with('#') || operand.ends_with(",X") => 2,
                Some(_) => 3,
            },
            Self::Branch { long: false, .. } => 2,
            Self::Branch {
                mnemonic: "BRA", ..
            } => 3,
            Self::Branch { .. } => 5,
            _ => 0,
        }
    }
}

#[derive(Default)]
pub struct Code {
    entries: Vec<Entry>,
    labels: usize,
    /// Control cannot arrive here, so instructions are left out until the next label in use.
    unreachable: bool,
    targets: HashSet<String>,
}

impl Code {
    /// A label that nothing has yet.
    pub fn fresh(&mut self) -> String {
        self.labels += 1;
        format!("j{}", self.labels)
    }

    /// Places a label that code further on may branch back to.
    pub fn label(&mut self, label: &str) {
        self.unreachable = false;
        self.entries.push(Entry::Label(label.to_owned()));
    }

    /// Places a label that only earlier branches lead to.
    pub fn land(&mut self, label: &str) {
        if self.targets.contains(label) {
            self.label(label);
        }
    }

    /// Adds an instruction: a mnemonic, and perhaps a space and an operand.
    pub fn push(&mut self, instruction: String) {
        if !self.unreachable {
            self.unreachable = instruction.starts_with("JMP ") || instruction == "RTS";
            self.entries.push(Entry::Instruction(instruction));
        }
    }

    pub fn branch(&mut self, mnemonic: &'static str, target: &str) {
        if !self.unreachable {
            self.unreachable = mnemonic == "BRA";
            self.targets.insert(target.to_owned());
            self.entries.push(Entry::Branch {
                mnemonic,
                target: target.to_owned(),
                long: false,
            });
        }
    }

    pub fn jump(&mut self, target: &str) {
        self.branch("BRA", target);
    }

    pub fn comment(&mut self, text: &str) {
        self.entries.push(Entry::Comment(printable(text)));
    }

    pub fn statement(&mut self, span: Span) {
        self.entries.push(Entry::Statement(span));
    }

    /// Drops each branch to the very next instruction.
    fn drop_idle_branches(&mut self) {
        for at in (0..self.entries.len()).rev() {
            let Entry::Branch { target, .. } = &self.entries[at] else {
                continue;
            };
            let mut following = self.entries[at + 1..]
                .iter()
                .take_while(|entry| entry.size() == 0);
            if following.any(|entry| matches!(entry, Entry::Label(label) if label == target)) {
                self.entries.remove(at);
            }
        }
    }

    /// Lengthens the branches that are out of reach, and tells whether there were any.
    fn lengthen(&mut self) -> bool {
        let (mut here, mut labels, mut ends) = (0, HashMap::new(), Vec::new());
        for entry in &self.entries {
            here += entry.size();
            ends.push(here);
            if let Entry::Label(label) = entry {
                labels.insert(label.clone(), here);
            }
        }
        let mut changed = false;
        for (entry, end) in self.entries.iter_mut().zip(ends) {
            if let Entry::Branch {
                target,
                long: long @ false,
                ..
            } = entry
            {
                *long = labels
                    .get(target)
                    .is_none_or(|at| i8::try_from(at - end).is_err());
                changed |= *long;
            }
        }
        changed
    }

    /// The text, and the line at which each stretch of a statement's code starts.
    pub fn finish(mut self) -> (String, Vec<(usize, Span)>) {
        self.drop_idle_branches();
        while self.lengthen() {}
        let (mut lines, mut statements) = (Vec::new(), Vec::new());
        for entry in self.entries {
            match entry {
                Entry::Label(label) => lines.push(line(&label, "", "")),
                Entry::Instruction(text) => {
                    let (mnemonic, operand) = text.split_once(' ').unwrap_or((&text, ""));
                    lines.push(line("", mnemonic, operand));
                }
                Entry::Branch {
                    mnemonic,
                    target,
                    long: false,
                } => lines.push(line("", mnemonic, &target)),
                Entry::Branch {
                    mnemonic,
                    target,
                    long: true,
                } => {
                    if mnemonic != "BRA" {
                        lines.push(line("", opposite(mnemonic), "*+5"));
                    }
                    lines.push(line("", "JMP", &target));
                }
                Entry::Comment(text) if text.is_empty() => lines.push("\n".to_owned()),
                Entry::Comment(text) => lines.push(format!("* {text}\n")),
                Entry::Statement(span) => statements.push((lines.len(), span)),
            }
        }
        (lines.concat(), statements)
    }
}
