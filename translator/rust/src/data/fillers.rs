//! Runs of FILLER text that no statement reaches, each of which is one field.

use cobol2rs_model::program::{EachItem, Initial, ItemId, Kind, Program, Walk};
use foldhash::{HashMap, HashSet};

use crate::literal;
use crate::tokens::{Literal, Tokens, quote};

/// The longest text that is written as one literal, and the largest FILLER that joins a run.
const LONGEST_PIECE: usize = 76;

/// Two or more FILLERs, one after another.
pub struct Run<'a> {
    program: &'a Program,
    items: &'a [ItemId],
}

#[derive(Default)]
pub struct Fillers {
    /// The items of each run, by its first.
    runs: HashMap<ItemId, Vec<ItemId>>,
    /// The items of a run but its first.
    joined: HashSet<ItemId>,
}

fn is_candidate(program: &Program, id: ItemId) -> bool {
    let item = &program[id];
    item.name.is_none()
        && item.kind == (Kind::Text { justified: false })
        && item.size as usize <= LONGEST_PIECE
        && (item.occurs.is_none() && item.redefines.is_none() && item.copybook.is_none())
        && item.condition_names.is_empty()
        && !matches!(&item.initial, Some(Initial::Fill(pattern)) if pattern != b" ")
}

impl Fillers {
    pub fn of(program: &Program) -> Self {
        let ids = (0..program.items.len() as u32).map(ItemId);
        let mut free: HashSet<_> = ids.filter(|&id| is_candidate(program, id)).collect();
        if free.len() < 2 {
            return Self::default();
        }
        // Reports, screens and INITIALIZE WITH FILLER store in items that have no name.
        let mut each = EachItem(|item: ItemId, _| {
            if program[item].name.is_none() {
                free.remove(&item);
            }
        });
        for paragraph in &program.paragraphs {
            let visitor = &mut each;
            Walk { program, visitor }.block(&paragraph.body);
        }
        for original in program.redefined() {
            free.remove(&original);
        }
        let goes_on = |&one: &ItemId, &next: &ItemId| {
            free.contains(&one)
                && free.contains(&next)
                && program[next].comments.is_empty()
                && program[one].offset + program[one].size == program[next].offset
        };
        let mut fillers = Self::default();
        for group in &program.items {
            for run in group.children.chunk_by(goes_on).filter(|run| run.len() > 1) {
                fillers.joined.extend(&run[1..]);
                fillers.runs.insert(run[0], run.to_vec());
            }
        }
        fillers
    }

    /// Whether an earlier FILLER's field holds this item too.
    pub fn is_joined(&self, item: ItemId) -> bool {
        self.joined.contains(&item)
    }

    /// The run that the item starts.
    pub fn run<'a>(&'a self, program: &'a Program, first: ItemId) -> Option<Run<'a>> {
        let items = self.runs.get(&first)?;
        Some(Run { program, items })
    }
}

impl Run<'_> {
    pub fn size(&self) -> u32 {
        self.items.iter().map(|&id| self.program[id].size).sum()
    }

    fn texts(&self) -> impl Iterator<Item = Vec<u8>> {
        self.items.iter().map(|&id| match self.program[id].initial {
            Some(_) => self.program.initial_bytes(id),
            None => vec![b' '; self.program[id].size as usize],
        })
    }

    pub fn is_blank(&self) -> bool {
        self.texts().flatten().all(|byte| byte == b' ')
    }

    /// Texts of one size are the rows of a table, as a REDEFINES most likely sees them.
    fn row_size(&self) -> Option<u32> {
        let size = self.program[self.items[0]].size;
        let is_even = self.items.iter().all(|&id| self.program[id].size == size);
        (is_even && !self.is_blank()).then_some(size)
    }

    pub fn ty(&self) -> Tokens {
        let size = literal::integer(self.row_size().unwrap_or_else(|| self.size()).into());
        let count = literal::integer(self.items.len() as i128);
        match self.row_size() {
            Some(_) => quote!(Table<Text<#size>, #count>),
            None => quote!(Text<#size>),
        }
    }

    /// The first value, unless it is all spaces.
    pub fn value(&self) -> Option<Tokens> {
        if self.is_blank() {
            return None;
        }
        let is_table = self.row_size().is_some();
        let mut pieces: Vec<Vec<u8>> = Vec::new();
        for text in self.texts() {
            match pieces.last_mut() {
                Some(last) if !is_table && width(last) + width(&text) <= LONGEST_PIECE => {
                    last.extend(text)
                }
                _ => pieces.push(text),
            }
        }
        while !is_table && pieces.pop_if(|last| trimmed(last).is_empty()).is_some() {}
        let is_text = pieces.iter().all(|piece| literal::as_text(piece).is_some());
        let bytes = pieces.iter().map(|piece| Literal::byte_string(piece));
        Some(match &pieces[..] {
            rows if is_table && is_text => {
                let rows = rows.iter().map(|row| literal::text(trimmed(row)));
                quote!(Table::of([#(#rows),*]))
            }
            _ if is_table => quote!(Table::of([#(#bytes),*])),
            [only] => {
                let text = literal::text(trimmed(only));
                quote!(Text::new(#text))
            }
            _ => {
                let pieces = pieces.iter().map(|piece| match literal::as_text(piece) {
                    Some(text) if !text.is_ascii() => quote!(#text.as_bytes()),
                    _ => Tokens::from_iter([Literal::byte_string(piece)]),
                });
                quote!(Text::joined([#(#pieces),*]))
            }
        })
    }
}

/// The columns that the text takes in a byte string.
fn width(text: &[u8]) -> usize {
    text.escape_ascii().count()
}

fn trimmed(text: &[u8]) -> &[u8] {
    cobol_rt::Chars::new(text).trimmed()
}
