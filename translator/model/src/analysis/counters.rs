//! Finds the PERFORM VARYING loops whose counter can be the variable of a `for`.
//!
//! That needs a counter that is read only inside loops that vary it, and written only by them,
//! and a limit that stays put and that the counter can pass. One exception: a limit item may have
//! the counter's own picture if nothing else can end the loop. Should it hold the largest value,
//! COBOL's counter would wrap and loop for ever, where the `for` ends.

use cobol_rt::format::Format;
use foldhash::{HashMap, HashSet};

use super::machine::MachineIntegers;
use super::storage::{Home, Homes};
use crate::program::{
    Condition, EachItem, Expr, ItemId, Kind, Loop, Move, MoveSource, Number, ParagraphId, Program,
    Relation, Repeat, Statement, StatementKind, Use, Visitor, Walk, each_statement,
};

/// A loop that runs its counter from `from` to `limit`, one step at a time.
#[derive(Debug, Clone, Copy)]
pub struct CountedLoop<'a> {
    pub counter: ItemId,
    pub from: &'a Expr,
    pub limit: &'a Expr,
    pub inclusive: bool,
    /// The limit may be the counter's largest value, which COBOL's loop would never pass.
    may_wrap: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Counters {
    local: HashSet<ItemId>,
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
        Expr::Literal(Number { units, scale: 0 }) => Some((*units, *units)),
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
    let high = high.min(10i128.pow(integer_format(program, counter.item)?.digits as u32) - 1);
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
            may_wrap: inclusive && last == high,
        },
    )
}

/// Disqualifies every item that is used other than as the counter of an enclosing counted loop.
struct Finder<'a> {
    program: &'a Program,
    /// The counters of the enclosing loops, each with the uses of it that its own header has left.
    open: Vec<(ItemId, u32)>,
    candidates: HashSet<ItemId>,
    excluded: HashSet<ItemId>,
    /// The receiver of the MOVE of a constant that is being walked. If it is a loop's variable,
    /// nothing reads what that stores.
    dead_store: Option<ItemId>,
    writes: Writes<'a>,
}

impl Visitor for Finder<'_> {
    fn item(&mut self, item: ItemId, how: Use) {
        match self.open.iter_mut().find(|open| open.0 == item) {
            Some((_, header @ 1..)) => *header -= 1,
            Some(_) if how == Use::Value => {}
            None if self.dead_store.take() == Some(item) => {}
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
        let StatementKind::Loop(repeat) = &statement.kind else {
            return;
        };
        let Some(counted) = shape(program, repeat) else {
            return;
        };
        let is_counter =
            |expr: &Expr| matches!(expr, Expr::Item(item) if item.item == counted.counter);
        let limit_moves = matches!(counted.limit, Expr::Item(limit) if self.writes.may_change(program, &repeat.body, limit.item));
        let disturbed = self
            .writes
            .may_change(program, &repeat.body, counted.counter)
            || (counted.may_wrap
                && self.writes.any(program, &repeat.body, |effects| {
                    effects.jumps || effects.leaves
                }));
        let resets = matches!(&repeat.repeat, Repeat::Varying { after_step, .. } if !after_step.iter().all(is_reset));
        if limit_moves
            || disturbed
            || resets
            || is_counter(counted.from)
            || is_counter(counted.limit)
            || self.open.iter().any(|open| open.0 == counted.counter)
        {
            self.excluded.insert(counted.counter);
        }
        self.candidates.insert(counted.counter);
        // The header reads and stores the counter, and tests it.
        self.open.push((counted.counter, 3));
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

/// What a block writes, and the paragraphs that it performs.
#[derive(Default)]
struct Effects {
    written: HashSet<ItemId>,
    performed: Vec<ParagraphId>,
    /// It passes control somewhere that is not followed.
    jumps: bool,
    /// It may end a loop around it early.
    leaves: bool,
}

impl Effects {
    fn of(program: &Program, block: &[Statement]) -> Self {
        let mut effects = Self::default();
        let mut each =
            EachItem(|item, how: Use| effects.written.extend(how.writes().then_some(item)));
        Walk {
            program,
            visitor: &mut each,
        }
        .block(block);
        each_statement(block, &mut |statement| match statement.kind {
            StatementKind::Perform(range) if range.first <= range.last => effects
                .performed
                .extend((range.first.0..=range.last.0).map(ParagraphId)),
            StatementKind::Perform(_)
            | StatementKind::GoTo(_)
            | StatementKind::AlterableGoTo(_) => effects.jumps = true,
            StatementKind::ExitLoop
            | StatementKind::ExitParagraph
            | StatementKind::NextSentence
            | StatementKind::Goback
            | StatementKind::StopRun
            | StatementKind::Call(_) => effects.leaves = true,
            _ => {}
        });
        effects
    }
}

/// Tells whether running a block may change an item.
struct Writes<'a> {
    homes: &'a Homes,
    machine: &'a MachineIntegers,
    paragraphs: HashMap<ParagraphId, Effects>,
}

impl Writes<'_> {
    /// Whether the block, or anything that it performs, has such an effect or may have one.
    fn any(
        &mut self,
        program: &Program,
        body: &[Statement],
        test: impl Fn(&Effects) -> bool,
    ) -> bool {
        let own = Effects::of(program, body);
        let (mut pending, mut seen) = (own.performed.clone(), HashSet::default());
        while let Some(paragraph) = pending.pop() {
            if seen.insert(paragraph) {
                let effects = self
                    .paragraphs
                    .entry(paragraph)
                    .or_insert_with(|| Effects::of(program, &program[paragraph].body));
                if effects.jumps || test(effects) {
                    return true;
                }
                pending.extend(&effects.performed);
            }
        }
        test(&own)
    }

    fn may_change(&mut self, program: &Program, body: &[Statement], item: ItemId) -> bool {
        // A machine integer overlaps nothing, so only its own name, or INITIALIZE, reaches it.
        let is_alone = !self.machine.is_stored(item);
        let reaches = |&written: &ItemId| {
            written == item || (!is_alone && program.area_of(written) == program.area_of(item))
        };
        self.homes.of_item(program, item).is_shared()
            || self.any(program, body, |effects| effects.written.iter().any(reaches))
    }
}

impl Counters {
    pub fn of(program: &Program, homes: &Homes, machine: &MachineIntegers) -> Self {
        let writes = Writes {
            homes,
            machine,
            paragraphs: HashMap::default(),
        };
        let mut finder = Finder {
            program,
            open: Vec::new(),
            candidates: HashSet::default(),
            excluded: HashSet::default(),
            dead_store: None,
            writes,
        };
        for paragraph in &program.paragraphs {
            Walk {
                program,
                visitor: &mut finder,
            }
            .block(&paragraph.body);
        }
        let is_unseen = |&id: &ItemId| {
            let item = &program[id];
            let redefined = program[item.module]
                .records
                .iter()
                .any(|&record| program[record].redefines == Some(id));
            let alone = item.parent.is_none()
                && item.redefines.is_none()
                && !redefined
                && homes.of_item(program, id) == Home::Field;
            let module = &program[item.module];
            let passed_on = [module.return_code, module.returning].contains(&Some(id))
                || matches!(item.storage, crate::program::Storage::File(_));
            (!machine.is_stored(id) || alone) && !passed_on && item.condition_names.is_empty()
        };
        Self {
            local: finder
                .candidates
                .difference(&finder.excluded)
                .copied()
                .filter(is_unseen)
                .collect(),
        }
    }

    /// Whether the item exists only as the variable of `for` loops.
    pub fn is_local(&self, item: ItemId) -> bool {
        self.local.contains(&item)
    }

    pub fn counted<'a>(&self, program: &Program, repeat: &'a Loop) -> Option<CountedLoop<'a>> {
        shape(program, repeat).filter(|counted| self.is_local(counted.counter))
    }
}
