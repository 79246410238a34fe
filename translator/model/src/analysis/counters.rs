//! Finds the PERFORM VARYING loops whose counter can be the variable of a `for`.
//!
//! That needs a counter that is read only while a loop varies it, and written only by such loops,
//! and a limit that stays put. A paragraph that the loop performs gets the counter as an argument.

use std::collections::BTreeSet;

use cobol_rt::format::Format;
use foldhash::{HashMap, HashSet};

use super::effects::{Effect, Effects, Performs};
use super::flow::Flow;
use super::machine::MachineIntegers;
use super::storage::{Home, Homes};
use crate::program::{
    Condition, Expr, ItemId, Kind, Loop, Move, MoveSource, Number, ParagraphId, Program, Range,
    Relation, Repeat, Statement, StatementKind, Use, Visitor, Walk, each_statement,
};

/// A loop that runs its counter from `from` to `limit`, one step at a time.
#[derive(Debug, Clone, Copy)]
pub struct CountedLoop<'a> {
    pub counter: ItemId,
    pub from: &'a Expr,
    pub limit: &'a Expr,
    pub inclusive: bool,
    /// The counter's digits, if the limit is an item with as many. Should that hold all nines, the
    /// counter wraps around to zero without passing it.
    pub wraps_at: Option<u8>,
}

#[derive(Debug, Clone, Default)]
pub struct Counters {
    local: HashSet<ItemId>,
    /// The counters that may get to their largest value.
    unbounded: HashSet<ItemId>,
    /// The counters that each paragraph takes as arguments.
    passed: HashMap<ParagraphId, BTreeSet<ItemId>>,
}

fn integer_format(program: &Program, item: ItemId) -> Option<Format> {
    match program[item].kind {
        Kind::Numeric(format) if format.scale == 0 && format.digits <= 18 && !format.is_float() => {
            Some(format)
        }
        Kind::Index => Some(Format::INDEX),
        _ => None,
    }
}

/// The least and the greatest value of a plain integer operand.
fn bounds(program: &Program, expr: &Expr) -> Option<(i128, i128)> {
    match expr {
        &Expr::Literal(Number { units, scale: 0 }) => Some((units, units)),
        Expr::Item(reference) if reference.subscripts.is_empty() => {
            let format = integer_format(program, reference.item)?;
            let high = if format.truncates() {
                10i128.pow(format.digits as u32) - 1
            } else {
                (1 << (8 * format.size().min(8))) - 1
            };
            Some((if format.signed { -high } else { 0 }, high))
        }
        _ => None,
    }
}

fn shape<'a>(program: &Program, repeat: &'a Loop) -> Option<CountedLoop<'a>> {
    let Repeat::Varying {
        counter,
        from,
        by,
        until,
        test_after: false,
        ..
    } = &repeat.repeat
    else {
        return None;
    };
    let Condition::Numbers(
        Expr::Item(tested),
        relation @ (Relation::Greater | Relation::GreaterOrEqual),
        limit,
    ) = until
    else {
        return None;
    };
    let (low, high) = bounds(program, &Expr::Item(counter.clone()))?;
    let format = integer_format(program, counter.item)?;
    let high = high.min(10i128.pow(format.digits.into()) - 1);
    let (first, last) = (bounds(program, from)?, bounds(program, limit)?.1);
    let inclusive = *relation == Relation::Greater;
    let fits = low.max(-high) <= first.0
        && first.1 <= high
        && last + i128::from(inclusive && matches!(limit, Expr::Literal(_))) <= high;
    (fits && tested.item == counter.item && *by == Expr::Literal(Number::integer(1))).then_some(
        CountedLoop {
            counter: counter.item,
            from,
            limit,
            inclusive,
            wraps_at: (inclusive && last == high && format.truncates()).then_some(format.digits),
        },
    )
}

/// Disqualifies every item that is changed other than as the counter of a counted loop.
struct Finder<'a> {
    program: &'a Program,
    /// The counters of the enclosing loops, each with the uses of it that its own header has left.
    open: Vec<(ItemId, u32)>,
    candidates: HashSet<ItemId>,
    excluded: HashSet<ItemId>,
    unbounded: HashSet<ItemId>,
    /// The receiver of the MOVE of a constant that is being walked. If it is a loop's variable,
    /// nothing reads what that stores.
    dead_store: Option<ItemId>,
    homes: &'a Homes,
    machine: &'a MachineIntegers,
    performs: Performs<'a>,
    paragraph: ParagraphId,
    /// The paragraphs that read each number outside any loop of their own that varies it.
    readers: HashMap<ItemId, Vec<ParagraphId>>,
    /// Each PERFORM of a range: its paragraph, and the counters of the loops around it there.
    sites: HashMap<Range, Vec<(ParagraphId, Vec<ItemId>)>>,
}

impl Visitor for Finder<'_> {
    fn item(&mut self, item: ItemId, how: Use) {
        if !self.candidates.contains(&item) {
            return;
        }
        match self.open.iter_mut().find(|open| open.0 == item) {
            Some((_, header @ 1..)) => *header -= 1,
            Some(_) if how == Use::Value => {}
            None if self.dead_store.take() == Some(item) => {}
            None if how == Use::Value => self.readers.entry(item).or_default().push(self.paragraph),
            _ => _ = self.excluded.insert(item),
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let program = self.program;
        self.dead_store = match &statement.kind {
            StatementKind::Move(Move {
                from: MoveSource::Number(Expr::Literal(_)),
                to,
            }) => Some(to.item),
            _ => None,
        };
        if let StatementKind::Perform(range) = statement.kind {
            let open = self.open.iter().map(|open| open.0).collect();
            self.sites
                .entry(range)
                .or_default()
                .push((self.paragraph, open));
        }
        let StatementKind::Loop(repeat) = &statement.kind else {
            return;
        };
        let Some(counted) = shape(program, repeat) else {
            return;
        };
        let is_counter =
            |expr: &Expr| matches!(expr, Expr::Item(item) if item.item == counted.counter);
        self.unbounded
            .extend(counted.wraps_at.map(|_| counted.counter));
        let is_nested = self.open.iter().any(|open| open.0 == counted.counter);
        // The header reads and stores the counter, and tests it.
        self.open.push((counted.counter, 3));
        if self.excluded.contains(&counted.counter) {
            return;
        }
        let own = Effects::of(program, &repeat.body);
        let limit_moves =
            matches!(counted.limit, Expr::Item(limit) if self.may_change(&own, limit.item));
        let disturbed = self.may_change(&own, counted.counter);
        let resets = matches!(&repeat.repeat, Repeat::Varying { after_step, .. } if !after_step.iter().all(is_reset));
        if limit_moves
            || disturbed
            || resets
            || is_counter(counted.from)
            || is_counter(counted.limit)
            || is_nested
        {
            self.excluded.insert(counted.counter);
        }
    }

    fn statement_end(&mut self, statement: &Statement) {
        if matches!(&statement.kind, StatementKind::Loop(repeat) if shape(self.program, repeat).is_some())
        {
            self.open.pop();
        }
    }
}

/// Whether the statement sets an inner loop's counter to a constant.
fn is_reset(statement: &Statement) -> bool {
    matches!(
        &statement.kind,
        StatementKind::Move(Move {
            from: MoveSource::Number(Expr::Literal(_)),
            ..
        })
    )
}

impl Finder<'_> {
    fn may_change(&mut self, own: &Effects, item: ItemId) -> bool {
        let program = self.program;
        // A machine integer overlaps nothing.
        let effect = match self.machine.is_stored(item) {
            true => Effect::StoresWithin(program.area_of(item)),
            false => Effect::Stores(item),
        };
        self.homes.of_item(program, item).is_shared() || self.performs.has(own, effect)
    }

    /// The paragraphs that must be given the counter, unless one can run when no loop varies it.
    /// `routines` has the ranges that run each paragraph, and `None` if its program does.
    fn takers(
        &self,
        counter: ItemId,
        routines: &HashMap<ParagraphId, Vec<Option<Range>>>,
    ) -> Option<HashSet<ParagraphId>> {
        let (mut takers, mut ranges) = (HashSet::default(), HashSet::default());
        let mut pending = self.readers.get(&counter).cloned().unwrap_or_default();
        while let Some(paragraph) = pending.pop() {
            if self.program[paragraph].module != self.program[counter].module {
                return None;
            }
            if !takers.insert(paragraph) {
                continue;
            }
            for &range in routines.get(&paragraph).into_iter().flatten() {
                if ranges.insert(range?) {
                    let sites = self.sites.get(&range?).into_iter().flatten();
                    pending.extend(
                        sites
                            .filter(|site| !site.1.contains(&counter))
                            .map(|site| site.0),
                    );
                }
            }
        }
        Some(takers)
    }
}

/// The counters of all loops of the right shape.
fn candidates(program: &Program) -> HashSet<ItemId> {
    let mut counters = HashSet::default();
    for paragraph in &program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| {
            if let StatementKind::Loop(repeat) = &statement.kind {
                counters.extend(shape(program, repeat).map(|counted| counted.counter));
            }
        });
    }
    counters
}

impl Counters {
    pub fn of(program: &Program, homes: &Homes, machine: &MachineIntegers, flows: &[Flow]) -> Self {
        let mut finder = Finder {
            program,
            open: Vec::new(),
            candidates: candidates(program),
            excluded: HashSet::default(),
            unbounded: HashSet::default(),
            dead_store: None,
            homes,
            machine,
            performs: Performs::new(program, flows),
            paragraph: ParagraphId(0),
            readers: HashMap::default(),
            sites: HashMap::default(),
        };
        for (id, paragraph) in (0..).map(ParagraphId).zip(&program.paragraphs) {
            finder.paragraph = id;
            let visitor = &mut finder;
            Walk { program, visitor }.block(&paragraph.body);
        }
        let mut routines: HashMap<_, Vec<_>> = HashMap::default();
        for flow in flows.iter().filter(|_| !finder.readers.is_empty()) {
            let ranges = flow.ranges.iter().map(|(&range, it)| (Some(range), it));
            for (range, routine) in ranges.chain([(None, &flow.main)]) {
                for paragraph in routine.paragraphs() {
                    routines.entry(paragraph).or_default().push(range);
                }
            }
        }
        let redefined: HashSet<_> = program.redefined().collect();
        let is_unseen = |&id: &ItemId| {
            let item = &program[id];
            let alone = item.parent.is_none()
                && item.redefines.is_none()
                && !redefined.contains(&id)
                && homes.of_item(program, id) == Home::Field;
            let module = &program[item.module];
            let passed_on = [module.return_code, module.returning].contains(&Some(id))
                || matches!(item.storage, crate::program::Storage::File(_));
            (!machine.is_stored(id) || alone) && !passed_on && item.condition_names.is_empty()
        };
        let mut counters = Self::default();
        for counter in finder
            .candidates
            .difference(&finder.excluded)
            .copied()
            .filter(is_unseen)
        {
            if let Some(takers) = finder.takers(counter, &routines) {
                counters.local.insert(counter);
                for paragraph in takers {
                    counters
                        .passed
                        .entry(paragraph)
                        .or_default()
                        .insert(counter);
                }
            }
        }
        counters.unbounded = finder.unbounded;
        counters
    }

    /// The counters that the paragraph takes as arguments.
    pub fn passed_to(&self, paragraph: ParagraphId) -> impl Iterator<Item = ItemId> {
        self.passed.get(&paragraph).into_iter().flatten().copied()
    }

    /// The items that are only the variables of `for` loops, in order.
    pub fn locals(&self) -> BTreeSet<ItemId> {
        self.local.iter().copied().collect()
    }

    /// Whether the item exists only as the variable of `for` loops.
    pub fn is_local(&self, item: ItemId) -> bool {
        self.local.contains(&item)
    }

    pub fn counted<'a>(&self, program: &Program, repeat: &'a Loop) -> Option<CountedLoop<'a>> {
        let mut counted =
            shape(program, repeat).filter(|counted| self.is_local(counted.counter))?;
        if let Expr::Item(limit) = counted.limit
            && self.is_local(limit.item)
            && !self.unbounded.contains(&limit.item)
        {
            counted.wraps_at = None;
        }
        Some(counted)
    }
}
