//! Picks the pieces of the runtime that a program uses. `runtime/core.asm` explains their form.

use std::collections::HashMap;

use crate::Board;
use crate::assembler::Fields;

const COMMON: [&str; 14] = [
    include_str!("../runtime/core.asm"),
    include_str!("../runtime/tables.asm"),
    include_str!("../runtime/moves.asm"),
    include_str!("../runtime/digits.asm"),
    include_str!("../runtime/usages.asm"),
    include_str!("../runtime/arithmetic.asm"),
    include_str!("../runtime/shortcuts.asm"),
    include_str!("../runtime/editing.asm"),
    include_str!("../runtime/strings.asm"),
    include_str!("../runtime/console.asm"),
    include_str!("../runtime/files.asm"),
    include_str!("../runtime/disk.asm"),
    include_str!("../runtime/sequential.asm"),
    include_str!("../runtime/indexed.asm"),
];

/// The text of the pieces that were picked, by where it goes.
#[derive(Default)]
pub struct Runtime {
    pub equates: String,
    pub page_zero: String,
    pub code: String,
    pub ram: String,
}

/// The pieces that `program` mentions, and those that they do.
pub fn runtime(board: Board, program: &[&str]) -> Runtime {
    let own = match board {
        Board::Exorciser => include_str!("../runtime/exorciser.asm"),
        Board::Swtpc => include_str!("../runtime/swtpc.asm"),
        Board::Bare(_) => include_str!("../runtime/bare.asm"),
    };
    let pieces: Vec<(&str, &str)> = (COMMON.iter().chain([&own]))
        .flat_map(|file| file.split("\n*--- ").skip(1))
        .filter_map(|piece| piece.split_once('\n'))
        .collect();
    let mut homes = HashMap::new();
    for (number, (_, text)) in pieces.iter().enumerate() {
        homes.extend(text.lines().map(|line| (Fields::of(line).label, number)));
    }

    let mut used = vec![false; pieces.len()];
    let mut unread = program.to_vec();
    while let Some(text) = unread.pop() {
        for symbol in text.lines().flat_map(|line| Fields::of(line).symbols()) {
            if let Some(&number) = homes.get(symbol)
                && !std::mem::replace(&mut used[number], true)
            {
                unread.push(pieces[number].1);
            }
        }
    }

    let mut runtime = Runtime::default();
    for ((place, text), _) in pieces.into_iter().zip(used).filter(|(_, used)| *used) {
        match place {
            "equates" => runtime.equates += text,
            "page zero" => runtime.page_zero += text,
            "ram" => runtime.ram += text,
            _ => runtime.code += &format!("\n{text}"),
        }
    }
    runtime
}
