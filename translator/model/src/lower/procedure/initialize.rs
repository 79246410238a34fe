//! INITIALIZE, as one move for each elementary item that changes.

use cobol2rs_syntax::ast;

use crate::lower::Lowerer;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::program::*;

/// The phrases of an INITIALIZE statement.
pub(super) struct Phrases {
    with_filler: bool,
    to_value: Vec<Category>,
    replacing: Vec<(Category, Operand)>,
    to_default: bool,
}

impl Phrases {
    pub const PLAIN: Self = Self {
        with_filler: false,
        to_value: Vec::new(),
        replacing: Vec::new(),
        to_default: true,
    };
}

fn category(written: ast::Category) -> Category {
    match written {
        ast::Category::Alphabetic => Category::Alphabetic,
        ast::Category::Alphanumeric => Category::Alphanumeric,
        ast::Category::AlphanumericEdited => Category::AlphanumericEdited,
        ast::Category::Numeric => Category::Numeric,
        ast::Category::NumericEdited => Category::NumericEdited,
    }
}

impl Lowerer<'_> {
    pub(super) fn initialize(&mut self, written: &ast::Initialize) -> Option<()> {
        let targets = self.each(&written.items, Self::receiver);
        let replacing = self.each(&written.replacing, |this, (which, value)| {
            Some((category(*which), this.operand(value)?))
        })?;
        let to_value: Vec<_> = written.to_value.iter().copied().map(category).collect();
        let to_default = written.to_default || (replacing.is_empty() && to_value.is_empty());
        let phrases = Phrases {
            with_filler: written.with_filler,
            to_value,
            replacing,
            to_default,
        };
        targets?
            .into_iter()
            .for_each(|target| self.initialize_item(target, &phrases));
        Some(())
    }

    /// Gives an item the values that it would have in Working-Storage.
    pub(super) fn initialize_fully(&mut self, target: Field) {
        use Category::*;
        let to_value = vec![
            Alphabetic,
            Alphanumeric,
            AlphanumericEdited,
            Numeric,
            NumericEdited,
        ];
        self.initialize_item(
            target,
            &Phrases {
                with_filler: true,
                to_value,
                replacing: Vec::new(),
                to_default: true,
            },
        );
    }

    pub(super) fn initialize_item(&mut self, mut target: Field, phrases: &Phrases) {
        if target.category != Category::Group
            || self.program[target.reference.item].children.is_empty()
        {
            if target.category == Category::Group {
                target.category = Category::Alphanumeric;
            }
            if let Some(only) = self.initializing_move(target, phrases) {
                self.emit(StatementKind::Move(only));
            }
            return;
        }
        target.reference.slice = None;
        let mut plain =
            !phrases.with_filler && phrases.to_value.is_empty() && phrases.replacing.is_empty();
        let (mut moves, mut waiting) = (Vec::new(), vec![target.reference.item]);
        while let Some(id) = waiting.pop() {
            let item = &self.program[id];
            if item.kind == Kind::Group {
                let owners = item.children.iter().filter(|&&it| {
                    self.program[it].redefines.is_none() && self.program[it].level != 66
                });
                waiting.extend(owners.rev());
            } else if item.kind == Kind::Index {
                plain = false;
            } else if (item.name.is_some() || phrases.with_filler)
                && !self.details[id.index()].damaged
            {
                moves.extend(self.initializing_move(self.member(&target, id), phrases));
            }
        }
        if !moves.is_empty() {
            self.emit(StatementKind::Initialize(Initialize {
                target: target.reference,
                plain,
                moves,
            }));
        }
    }

    fn initializing_move(&mut self, to: Field, phrases: &Phrases) -> Option<Move> {
        let value = self.details[to.reference.item.index()].value.clone();
        let from = match value
            .filter(|_| phrases.to_value.contains(&to.category) && to.reference.slice.is_none())
        {
            Some(Initial::Number(number)) => MoveSource::Number(Expr::Literal(number)),
            Some(Initial::Text(bytes)) => MoveSource::Bytes(Text::Literal(bytes)),
            Some(Initial::Fill(bytes)) => MoveSource::Bytes(Text::Fill(bytes)),
            Some(Initial::AddressOf(_)) | None => {
                let replacement = phrases
                    .replacing
                    .iter()
                    .find(|(category, _)| *category == to.category);
                let from = match (replacement, to.category) {
                    (Some((_, value)), _) => value.clone(),
                    (None, _) if !phrases.to_default => return None,
                    (
                        None,
                        Category::Numeric
                        | Category::NumericEdited
                        | Category::Index
                        | Category::Pointer,
                    ) => Operand::Zero,
                    (None, _) => Operand::spaces(),
                };
                return self.classify_move(from, to);
            }
        };
        Some(Move {
            from,
            to: to.reference,
        })
    }
}
