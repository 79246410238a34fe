//! What running a block may do, counting all that it performs.

use foldhash::{HashMap, HashSet};

use super::flow::Flow;
use crate::program::{
    EachItem, ItemId, Program, Range, Statement, StatementKind, Use, Walk, each_statement,
};

/// What some statements do themselves.
#[derive(Default)]
pub(super) struct Effects {
    pub written: HashSet<ItemId>,
    performed: Vec<Range>,
    /// They may end a loop around them from any depth of PERFORM.
    pub unwinds: bool,
    /// They may jump out of a loop that is written around them.
    pub jumps: bool,
}

impl Effects {
    pub fn of(program: &Program, block: &[Statement]) -> Self {
        let mut effects = Self::default();
        effects.add(program, block);
        effects
    }

    fn add(&mut self, program: &Program, block: &[Statement]) {
        use StatementKind as S;
        let visitor =
            &mut EachItem(|item, how: Use| self.written.extend(how.writes().then_some(item)));
        Walk { program, visitor }.block(block);
        each_statement(block, &mut |statement| match statement.kind {
            S::Perform(range) => self.performed.push(range),
            S::GoTo(_) | S::AlterableGoTo(_) | S::ExitLoop | S::ExitParagraph | S::NextSentence => {
                self.jumps = true
            }
            S::Goback | S::StopRun | S::Call(_) => self.unwinds = true,
            _ => {}
        });
    }
}

/// The effects of each range, worked out when first asked for.
pub(super) struct Performs<'a> {
    program: &'a Program,
    flows: &'a [Flow],
    known: HashMap<Range, Effects>,
}

impl<'a> Performs<'a> {
    pub fn new(program: &'a Program, flows: &'a [Flow]) -> Self {
        Self {
            program,
            flows,
            known: HashMap::default(),
        }
    }

    /// Whether `test` holds of `own`, or of any range that running those statements performs.
    pub fn any(&mut self, own: &Effects, test: impl Fn(&Effects) -> bool) -> bool {
        let (program, flows) = (self.program, self.flows);
        let (mut pending, mut seen) = (own.performed.clone(), HashSet::default());
        while let Some(range) = pending.pop() {
            if !seen.insert(range) {
                continue;
            }
            let effects = self.known.entry(range).or_insert_with(|| {
                let routine = &flows[program[range.first].module.index()].ranges[&range];
                let mut effects = Effects {
                    unwinds: routine.may_unwind(),
                    ..Effects::default()
                };
                for id in routine.paragraphs() {
                    effects.add(program, &program[id].body);
                }
                effects
            });
            if test(effects) {
                return true;
            }
            pending.extend(&effects.performed);
        }
        test(own)
    }
}
