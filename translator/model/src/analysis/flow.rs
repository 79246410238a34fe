//! Control flow between the paragraphs of one module.
//!
//! A paragraph is a routine that reports how it ended. Each range that is performed, and the
//! module as a whole, gets steps that run its paragraphs in the right order. A range holds
//! whatever control can reach from its first paragraph before passing the end of its last, since
//! only the innermost PERFORM's end is live. A GO TO that can never come back to that end
//! abandons all active PERFORMs, so that no GO TO loop grows the stack.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::structure::{Step, Target, each_step, structure};
use super::transfers::{Transfer, Transfers};
use crate::program::{ModuleId, ParagraphId, Program, Range};

/// The most paragraphs outside a range that it runs itself on its way to the end of the run.
const LONGEST_TAIL: usize = 3;

/// A way in which a paragraph ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exit {
    GoTo(ParagraphId),
    /// The program ends. Only a paragraph that is never under a PERFORM ends this way.
    End,
    /// Control passes its end.
    Next,
}

impl Exit {
    pub fn target(self) -> Option<ParagraphId> {
        if let Self::GoTo(target) = self {
            Some(target)
        } else {
            None
        }
    }
}

/// The steps that run a range, or the module.
#[derive(Debug, Clone, Default)]
pub struct Routine {
    pub steps: Vec<Step>,
}

impl Routine {
    /// The paragraphs that its own steps run.
    pub fn paragraphs(&self) -> Vec<ParagraphId> {
        let mut paragraphs = Vec::new();
        each_step(&self.steps, &mut |step| {
            if let Step::Run(id) | Step::Branch(id, _) = step {
                paragraphs.push(*id)
            }
        });
        paragraphs
    }
}

#[derive(Debug, Clone, Default)]
pub struct Flow {
    /// Runs the module from any of `starts`.
    pub main: Routine,
    /// Each entry point's paragraph, then each one that a `Step::Leave` names.
    pub starts: Vec<ParagraphId>,
    pub resumes: BTreeSet<ParagraphId>,
    /// Every range of this module that anything performs.
    pub ranges: BTreeMap<Range, Routine>,
    /// The targets that ALTER can give each paragraph, its first included.
    pub altered: BTreeMap<ParagraphId, BTreeSet<ParagraphId>>,
    /// The paragraphs that control can never reach.
    pub unreachable: BTreeSet<ParagraphId>,
    /// The ranges that a statement in reach performs.
    pub live_ranges: HashSet<Range>,
    /// The paragraphs of each cycle that has several entries, and so a dispatch loop.
    pub dispatch_loops: Vec<Vec<ParagraphId>>,
    exits: HashMap<ParagraphId, Vec<Exit>>,
    performed: HashSet<ParagraphId>,
    range_ends: HashSet<ParagraphId>,
    /// Where control really is when it reaches each paragraph: past any empty ones.
    landing: HashMap<ParagraphId, ParagraphId>,
    stop_run_ends: bool,
}

impl Flow {
    /// The flow of every module. In a `main` program that nothing calls, STOP RUN is just its end.
    pub fn of_all(program: &Program, is_sole_main: impl Fn(ModuleId) -> bool) -> Vec<Self> {
        let mut ranges = vec![BTreeMap::new(); program.modules.len()];
        let transfers = Vec::from_iter(program.paragraphs.iter().map(|it| Transfers::of(&it.body)));
        for (paragraph, transfers) in program.paragraphs.iter().zip(&transfers) {
            for transfer in transfers.all() {
                if let Transfer::Perform(range) = transfer {
                    let owner = program[range.first].module;
                    *ranges[owner.index()].entry(range).or_default() |= owner != paragraph.module;
                }
            }
        }
        let modules = (0..program.modules.len() as u32).map(ModuleId);
        modules
            .zip(ranges)
            .map(|(module, ranges)| {
                Self::new(program, &transfers, module, &ranges, is_sole_main(module))
            })
            .collect()
    }

    /// `ranges` tells of each range whether another module performs it.
    fn new(
        program: &Program,
        transfers: &[Transfers],
        module: ModuleId,
        ranges: &BTreeMap<Range, bool>,
        stop_run_ends: bool,
    ) -> Self {
        let paragraphs = &program[module].paragraphs;
        let mut flow = Self {
            stop_run_ends,
            range_ends: ranges.keys().map(|range| range.last).collect(),
            ..Self::default()
        };
        let mut after = None;
        for &id in paragraphs.iter().rev() {
            let skipped = program[id].body.is_empty() && !flow.range_ends.contains(&id);
            let landing = after.filter(|_| skipped).unwrap_or(id);
            flow.landing.insert(id, landing);
            after = Some(landing);
            for transfer in transfers[id.index()].all() {
                match transfer {
                    Transfer::Alter(paragraph, target) => {
                        _ = flow.altered.entry(paragraph).or_default().insert(target)
                    }
                    Transfer::AlterableGoTo(first) => {
                        flow.altered.entry(id).or_default().extend(first)
                    }
                    _ => {}
                }
            }
        }
        flow.find_exits(transfers, paragraphs);

        // Which paragraphs are under a PERFORM decides how their GOBACKs end, but no other edge.
        let leaving: Vec<_> = ranges
            .keys()
            .map(|&range| flow.leaving(transfers, range))
            .collect();
        for (range, leaving) in ranges.keys().zip(&leaving) {
            let reached = flow.reach(range.first, Some(range.last), leaving);
            flow.performed.extend(reached);
        }
        let ending = paragraphs
            .iter()
            .filter(|id| flow.exits[id].contains(&Exit::End));
        flow.find_exits(transfers, &Vec::from_iter(ending.copied()));
        for (&range, leaving) in ranges.keys().zip(&leaving) {
            let routine = flow.routine(&[range.first], Some(range.last), leaving);
            flow.ranges.insert(range, routine);
        }
        flow.resumes = leaving.into_iter().flatten().collect();
        for start in program[module]
            .entries
            .iter()
            .map(|entry| entry.start)
            .chain(flow.resumes.clone())
        {
            if !flow.starts.contains(&start) {
                flow.starts.push(start);
            }
        }
        flow.main = flow.routine(&flow.starts.clone(), None, &HashSet::default());
        flow.dispatch_loops.sort();
        flow.dispatch_loops.dedup();

        let entries = program[module]
            .entries
            .iter()
            .map(|entry| (entry.start, None));
        let outside = ranges
            .iter()
            .filter(|(_, foreign)| **foreign)
            .map(|(range, _)| (range.first, Some(range.last)));
        let reached = flow.reach_with_performs(transfers, entries.chain(outside).collect());
        flow.live_ranges.extend(
            ranges
                .iter()
                .filter(|(_, foreign)| **foreign)
                .map(|(range, _)| range),
        );
        flow.live_ranges.extend(
            reached
                .iter()
                .flat_map(|id| transfers[id.index()].performed()),
        );
        flow.unreachable = paragraphs
            .iter()
            .copied()
            .filter(|id| !reached.contains(id) && !program[*id].body.is_empty())
            .collect();
        flow
    }

    /// The ways in which the paragraph can end, `Next` last. A GO TO to itself is not one.
    pub fn exits(&self, paragraph: ParagraphId) -> &[Exit] {
        &self.exits[&paragraph]
    }

    /// How a GO TO ends the paragraph `from`.
    pub fn go_to(&self, from: ParagraphId, target: ParagraphId) -> Exit {
        let next = self.landing.get(&ParagraphId(from.0 + 1));
        if !self.range_ends.contains(&from) && next == Some(&self.landing[&target]) {
            Exit::Next
        } else {
            Exit::GoTo(target)
        }
    }

    /// Whether GOBACK, or else STOP RUN, is an ordinary end of this paragraph. If not, it has to
    /// unwind the PERFORMs or CALLs that may be active.
    pub fn ends_normally(&self, paragraph: ParagraphId, goback: bool) -> bool {
        !self.performed.contains(&paragraph) && (goback || self.stop_run_ends)
    }

    fn find_exits(&mut self, transfers: &[Transfers], paragraphs: &[ParagraphId]) {
        for &id in paragraphs {
            let mut exits = Vec::new();
            for transfer in transfers[id.index()].live() {
                match transfer {
                    Transfer::GoTo(target) if target != id => exits.push(self.go_to(id, target)),
                    Transfer::AlterableGoTo(first) => {
                        exits.extend(self.altered[&id].iter().map(|&target| Exit::GoTo(target)));
                        exits.extend(first.is_none().then_some(Exit::Next));
                    }
                    Transfer::Next => exits.push(Exit::Next),
                    Transfer::Goback if self.ends_normally(id, true) => exits.push(Exit::End),
                    Transfer::StopRun if self.ends_normally(id, false) => exits.push(Exit::End),
                    _ => {}
                }
            }
            exits.sort_unstable();
            exits.dedup();
            self.exits.insert(id, exits);
        }
    }

    /// Where each exit leads, in a range that ends at `last`.
    fn edges(
        &self,
        from: ParagraphId,
        last: Option<ParagraphId>,
        leaving: &HashSet<ParagraphId>,
    ) -> Vec<(Exit, Target)> {
        let to = |paragraph| {
            if leaving.contains(&paragraph) {
                Target::Final(Step::Leave(paragraph))
            } else {
                Target::Paragraph(paragraph)
            }
        };
        let next = ParagraphId(from.0 + 1);
        let target = |exit| match exit {
            Exit::GoTo(paragraph) => to(paragraph),
            Exit::Next if last != Some(from) && self.exits.contains_key(&next) => to(next),
            Exit::Next if last != Some(from) && last.is_some() => Target::Final(Step::Goback),
            Exit::Next | Exit::End => Target::Final(Step::Return),
        };
        self.exits[&from]
            .iter()
            .map(|&exit| (exit, target(exit)))
            .collect()
    }

    fn successors(
        &self,
        from: ParagraphId,
        last: Option<ParagraphId>,
        leaving: &HashSet<ParagraphId>,
    ) -> impl Iterator<Item = ParagraphId> + use<> {
        self.edges(from, last, leaving)
            .into_iter()
            .filter_map(|(_, target)| {
                if let Target::Paragraph(to) = target {
                    Some(to)
                } else {
                    None
                }
            })
    }

    fn reach(
        &self,
        first: ParagraphId,
        last: Option<ParagraphId>,
        leaving: &HashSet<ParagraphId>,
    ) -> BTreeSet<ParagraphId> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![first]);
        while let Some(paragraph) = pending.pop() {
            if reached.insert(paragraph) {
                pending.extend(self.successors(paragraph, last, leaving));
            }
        }
        reached
    }

    /// Every paragraph that can run once control is in one of these ranges.
    fn reach_with_performs(
        &self,
        transfers: &[Transfers],
        mut pending: Vec<(ParagraphId, Option<ParagraphId>)>,
    ) -> HashSet<ParagraphId> {
        let (mut seen, mut reached) = (HashSet::default(), HashSet::default());
        while let Some((paragraph, last)) = pending.pop() {
            if !self.exits.contains_key(&paragraph) || !seen.insert((paragraph, last)) {
                continue;
            }
            pending.extend(
                self.successors(paragraph, last, &HashSet::default())
                    .map(|next| (next, last)),
            );
            if reached.insert(paragraph) {
                let ranges = transfers[paragraph.index()].performed();
                pending.extend(ranges.map(|range| (range.first, Some(range.last))));
            }
        }
        reached
    }

    /// The paragraphs outside the range at which control leaves it for good.
    fn leaving(&self, transfers: &[Transfers], range: Range) -> HashSet<ParagraphId> {
        let (last, none) = (Some(range.last), HashSet::default());
        let inside = |paragraph: &ParagraphId| {
            (range.first..=range.last).contains(paragraph) || *paragraph == range.first
        };
        let reached = self.reach(range.first, last, &none);
        if reached.iter().all(inside) {
            return none;
        }
        let mut sources: HashMap<_, Vec<_>> = HashMap::default();
        for &from in &reached {
            self.successors(from, last, &none)
                .for_each(|to| sources.entry(to).or_default().push(from));
        }
        let mut kept = HashSet::default();
        let mut pending = Vec::from_iter(
            self.exits[&range.last]
                .contains(&Exit::Next)
                .then_some(range.last),
        );
        while let Some(paragraph) = pending.pop() {
            if kept.insert(paragraph) {
                pending.extend(sources.get(&paragraph).into_iter().flatten());
            }
        }
        let (mut leaving, mut seen, mut pending) =
            (HashSet::default(), HashSet::default(), vec![range.first]);
        while let Some(paragraph) = pending.pop() {
            if !seen.insert(paragraph) {
                continue;
            }
            if inside(&paragraph) || kept.contains(&paragraph) {
                pending.extend(self.successors(paragraph, last, &none));
            } else if self.reach(paragraph, last, &none).len() > LONGEST_TAIL
                || self
                    .reach_with_performs(transfers, vec![(paragraph, last)])
                    .contains(&range.first)
            {
                leaving.insert(paragraph);
            }
        }
        leaving
    }

    fn routine(
        &mut self,
        starts: &[ParagraphId],
        last: Option<ParagraphId>,
        leaving: &HashSet<ParagraphId>,
    ) -> Routine {
        let (steps, dispatched) = structure(starts, &mut |paragraph| {
            self.edges(paragraph, last, leaving)
        });
        self.dispatch_loops.extend(dispatched);
        Routine { steps }
    }
}
