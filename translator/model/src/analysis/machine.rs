//! Decides which numbers can be machine integers because nothing sees their bytes.
//!
//! Bytes are seen through a group or a part that is used whole, a redefinition, a file, a call, an
//! address or a class test. MOVE also carries two things that no integer holds: bytes that are
//! not digits, and the sign of a zero. An item that could pass either on keeps its bytes.

use cobol_rt::format::{Encoding, Format, Sign};
use foldhash::HashMap;

use super::storage::{Home, Homes};
use crate::program::{
    Expr, Initial, ItemId, Kind, Move, MoveSource, Program, Repeat, Statement, StatementKind,
    Storage, Use, Visitor, Walk,
};

#[derive(Debug, Clone)]
pub struct MachineIntegers {
    /// By item: whether it holds exactly COBOL's bytes.
    stored: Vec<bool>,
}

struct Uses {
    seen: Vec<bool>,
    shown: Vec<bool>,
    moves: Vec<(ItemId, ItemId)>,
}

impl Visitor for Uses {
    fn item(&mut self, item: ItemId, how: Use) {
        self.seen[item.index()] |= matches!(how, Use::Bytes | Use::StoreBytes | Use::Address);
        self.shown[item.index()] |= how == Use::Digits;
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Move(Move {
                from: MoveSource::Number(Expr::Item(from)),
                to,
            }) => self.moves.push((from.item, to.item)),
            StatementKind::Initialize(initialize) => {
                for transfer in &initialize.moves {
                    if let MoveSource::Number(Expr::Item(from)) = &transfer.from {
                        self.moves.push((from.item, transfer.to.item));
                    }
                }
            }
            StatementKind::Loop(repeat) => {
                if let Repeat::Varying {
                    counter,
                    from: Expr::Item(from),
                    ..
                } = &repeat.repeat
                {
                    self.moves.push((from.item, counter.item));
                }
            }
            _ => {}
        }
    }
}

/// Whether an integer behaves as this format does, in arithmetic and in DISPLAY.
fn has_integer_form(format: Format) -> bool {
    format.digits <= 18
        && match format.encoding {
            Encoding::Zoned(sign) => sign != Sign::TrailingSeparate,
            Encoding::Packed | Encoding::BarePacked => true,
            Encoding::Binary { truncate, .. } => truncate,
            Encoding::Index | Encoding::Float32 | Encoding::Float64 => false,
        }
}

impl MachineIntegers {
    /// Every item keeps its bytes.
    pub fn none(program: &Program) -> Self {
        Self {
            stored: vec![true; program.items.len()],
        }
    }

    pub fn of(program: &Program, homes: &Homes) -> Self {
        let count = program.items.len();
        let mut uses = Uses {
            seen: vec![false; count],
            shown: vec![false; count],
            moves: Vec::new(),
        };
        for paragraph in &program.paragraphs {
            Walk {
                program,
                visitor: &mut uses,
            }
            .block(&paragraph.body);
        }
        let mut seen = uses.seen;
        mark_by_declaration(program, homes, &mut seen);
        let stored = (0..count as u32)
            .map(ItemId)
            .map(|id| program.ancestors(id).any(|above| seen[above.index()]))
            .collect();
        let mut this = Self { stored };
        for (stored, item) in this.stored.iter_mut().zip(&program.items) {
            *stored |= match item.kind {
                Kind::Numeric(format) => !has_integer_form(format),
                Kind::Group => item.children.is_empty(),
                _ => true,
            };
        }
        this.follow_moves(program, &uses.moves, uses.shown);
        this
    }

    /// Whether the item holds exactly COBOL's bytes. A group that does not is a plain struct.
    pub fn is_stored(&self, item: ItemId) -> bool {
        self.stored[item.index()]
    }

    fn follow_moves(
        &mut self,
        program: &Program,
        moves: &[(ItemId, ItemId)],
        mut shown: Vec<bool>,
    ) {
        let decimal = |id: ItemId| match program[id].kind {
            Kind::Numeric(format) => Some((
                matches!(
                    format.encoding,
                    Encoding::Zoned(_) | Encoding::Packed | Encoding::BarePacked
                ),
                format.signed,
            )),
            _ => None,
        };
        let mut pending = Vec::new();
        for &(from, to) in moves {
            if let (Some((true, from_signed)), Some((true, to_signed))) =
                (decimal(from), decimal(to))
            {
                pending.push((from.index(), to.index(), from_signed && to_signed));
            }
        }
        let mut touching: HashMap<usize, Vec<_>> = HashMap::default();
        for &transfer in &pending {
            touching.entry(transfer.0).or_default().push(transfer);
            touching.entry(transfer.1).or_default().push(transfer);
        }
        while let Some((from, to, both_signed)) = pending.pop() {
            let mut raise = |flags: &mut [bool], item: usize| {
                if !std::mem::replace(&mut flags[item], true) {
                    pending.extend(&touching[&item]);
                }
            };
            if self.stored[to] || shown[to] {
                raise(&mut shown, from);
            }
            if self.stored[from] && shown[to] {
                raise(&mut self.stored, to);
            }
            if self.stored[to] && both_signed {
                raise(&mut self.stored, from);
            }
        }
    }
}

fn mark_by_declaration(program: &Program, homes: &Homes, seen: &mut [bool]) {
    let mut copies: HashMap<&str, Vec<ItemId>> = HashMap::default();
    for (id, item) in (0..).map(ItemId).zip(&program.items) {
        let is_own = homes.of_item(program, id) == Home::Field
            && matches!(
                item.storage,
                Storage::Working | Storage::Local | Storage::Register
            );
        let has_raw_value = matches!(item.initial, Some(Initial::Text(_) | Initial::Fill(_)));
        seen[id.index()] |= !is_own || has_raw_value || program[item.module].returning == Some(id);
        if let Some(original) = item.redefines {
            seen[id.index()] = true;
            seen[original.index()] = true;
        }

        if let Some(parent) = item.parent
            && (item.level == 66
                || item
                    .redefines
                    .is_some_and(|original| item.extent() > program[original].extent()))
        {
            seen[parent.index()] = true;
        }
        if let Some(copybook) = &item.copybook {
            copies.entry(copybook).or_default().push(id);
        }
    }
    // Programs share a copybook's types, so each copy must have the same fields.
    for items in copies.values().filter(|items| {
        items
            .iter()
            .any(|&id| program[id].module != program[items[0]].module)
    }) {
        for &id in items {
            seen[id.index()] = true;
            let whole = program[id].parent.filter(|&parent| {
                program[parent]
                    .children
                    .iter()
                    .all(|&child| program[child].copybook.is_some())
            });
            whole.iter().for_each(|parent| seen[parent.index()] = true);
        }
    }
}
