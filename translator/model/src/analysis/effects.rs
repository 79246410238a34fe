//! What running a block may store in, counting all that it performs.

use foldhash::{HashMap, HashSet};

use super::flow::Flow;
use crate::program::{
    EachItem, ItemId, Program, Range, Statement, StatementKind, Use, Walk, each_statement,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Effect {
    /// Storing in the item by its own name, or by INITIALIZE.
    Stores(ItemId),
    /// Storing anywhere in the record, or in one that redefines it.
    StoresWithin(ItemId),
}

/// What some statements do themselves.
#[derive(Default)]
pub(super) struct Effects {
    direct: HashSet<Effect>,
    performed: Vec<Range>,
}

impl Effects {
    pub fn of(program: &Program, block: &[Statement]) -> Self {
        let mut effects = Self::default();
        effects.add(program, block);
        effects
    }

    fn add(&mut self, program: &Program, block: &[Statement]) {
        let visitor = &mut EachItem(|item, how: Use| {
            if how.writes() {
                self.direct.extend([
                    Effect::Stores(item),
                    Effect::StoresWithin(program.area_of(item)),
                ]);
            }
        });
        Walk { program, visitor }.block(block);
        each_statement(block, &mut |statement| {
            if let StatementKind::Perform(range) = statement.kind {
                self.performed.push(range);
            }
        });
    }
}

/// The effects of each range, worked out when first asked for.
pub(super) struct Performs<'a> {
    program: &'a Program,
    flows: &'a [Flow],
    known: HashMap<Range, Effects>,
    /// The ranges that are known not to have an effect, nor to perform any that has.
    clear: HashSet<(Effect, Range)>,
}

impl<'a> Performs<'a> {
    pub fn new(program: &'a Program, flows: &'a [Flow]) -> Self {
        Self {
            program,
            flows,
            known: HashMap::default(),
            clear: HashSet::default(),
        }
    }

    /// Whether the statements that do `own`, or anything that they perform, may have the effect.
    pub fn has(&mut self, own: &Effects, effect: Effect) -> bool {
        let (program, flows) = (self.program, self.flows);
        let (mut pending, mut seen) = (own.performed.clone(), HashSet::default());
        while let Some(range) = pending.pop() {
            if self.clear.contains(&(effect, range)) || !seen.insert(range) {
                continue;
            }
            let effects = self.known.entry(range).or_insert_with(|| {
                let routine = &flows[program[range.first].module.index()].ranges[&range];
                let mut effects = Effects::default();

                for id in routine.paragraphs() {
                    effects.add(program, &program[id].body);
                }
                effects
            });
            if effects.direct.contains(&effect) {
                return true;
            }
            pending.extend(&effects.performed);
        }
        self.clear
            .extend(seen.into_iter().map(|range| (effect, range)));
        own.direct.contains(&effect)
    }
}
