//! IF, loops, SEARCH, and the phrases that handle a statement's outcome.

use cobol2rs_model::program::{
    Block, Condition, Expr, Handlers, Loop, Number, Relation, Repeat, Search, SearchAll,
    StatementKind,
};

use super::Lowering;
use super::number::{Mode, SMALL, capacity, zoned};
use super::operand::{Address, Operand, Shape, constant};

/// Where the statements that leave something lead.
#[derive(Clone, Default)]
pub struct Exits {
    pub paragraph: String,
    pub sentence: String,
    pub inline_loop: String,
    pub cycle: String,
}

const ONE: Expr = Expr::Literal(Number::integer(1));

impl Lowering<'_> {
    pub(super) fn choose(&mut self, arms: &[(Condition, Block)], otherwise: &Block) {
        let end = self.code.fresh();
        for (condition, body) in arms {
            if let [only] = &body[..]
                && let StatementKind::GoTo(paragraph) = only.kind
            {
                self.show(only);
                self.branch(
                    condition,
                    true,
                    &self.procedures.paragraphs[paragraph.index()].clone(),
                );
                continue;
            }
            let next = self.code.fresh();
            self.branch(condition, false, &next);
            self.block(body);
            self.code.jump(&end);
            self.code.land(&next);
        }
        self.block(otherwise);
        self.code.land(&end);
    }

    /// Runs `on` if the byte at `flag` is set, and else `not_on`.
    pub(super) fn handle(&mut self, flag: &str, handlers: &Handlers) {
        if !handlers.any() {
            return;
        }
        let (otherwise, end) = (self.code.fresh(), self.code.fresh());
        emit!(self, "LDAA {flag}");
        self.code.branch("BEQ", &otherwise);
        self.optional_block(&handlers.on);
        self.code.jump(&end);
        self.code.land(&otherwise);
        self.optional_block(&handlers.not_on);
        self.code.land(&end);
    }

    pub(super) fn sentence(&mut self, body: &Block) {
        let end = self.code.fresh();
        let outer = std::mem::replace(&mut self.exits.sentence, end.clone());
        self.block(body);
        self.exits.sentence = outer;
        self.code.land(&end);
    }

    pub(super) fn repeat(
        &mut self,
        Loop {
            repeat,
            inline,
            body,
        }: &Loop,
    ) {
        let [top, cycle, end] = [(); 3].map(|()| self.code.fresh());
        let (until, test_after) = match repeat {
            Repeat::Until { until, test_after }
            | Repeat::Varying {
                until, test_after, ..
            } => (Some(until), *test_after),
            _ => (None, false),
        };
        match repeat {
            Repeat::Times(count) => self.count_turns(count, &top, &end),
            Repeat::Varying { counter, from, .. } => {
                self.move_number(from, counter);
                self.code.label(&top);
            }
            _ => self.code.label(&top),
        }
        if let (Some(until), false) = (until, test_after) {
            self.branch(until, true, &end);
        }
        let outer = self.exits.clone();
        self.exits.cycle = cycle.clone();
        if *inline {
            self.exits.inline_loop = end.clone();
        }
        self.block(body);
        self.exits = outer;
        self.code.land(&cycle);
        if let (Some(until), true) = (until, test_after) {
            self.branch(until, true, &end);
        }
        if let Repeat::Varying {
            counter,
            by,
            after_step,
            ..
        } = repeat
        {
            self.add(counter, by);
            self.block(after_step);
        }
        if !matches!(repeat, Repeat::Once) {
            self.code.jump(&top);
        }
        self.code.land(&end);
    }

    /// Sets a counter, then at `top` counts it down, leaving for `end` once it has run out.
    fn count_turns(&mut self, count: &Expr, top: &str, end: &str) {
        let is_short = |item| {
            self.format_of(item)
                .is_some_and(|format| capacity(format) <= 4 && format.scale >= 0)
        };
        if constant(count).is_some_and(|count| count < SMALL)
            || matches!(count, Expr::Item(item) if is_short(item))
        {
            let word = self.pool.variable("turns", "", 2);
            self.integer(count);
            self.store_word(&word);
            self.code.label(top);
            emit!(self, "LDX #{word}", "JSR CountDown");
            return self.code.branch("BEQ", end);
        }
        // Eighteen digits of turns would take the processor longer than any run lasts.
        let format = zoned(18, 0, true);
        let counter = Operand::fixed(
            Address::of(self.pool.variable("turns", "", 18)),
            18,
            Shape::Number(format),
        );
        let one = self.number_literal(Number::integer(1));
        self.evaluate(count, Some(0));
        self.fit("StoreZoned", &counter, Mode::default());
        self.code.label(top);
        self.call("LoadZoned", &counter);
        self.call("OperandZoned", &one);
        emit!(self, "JSR CompareNumbers");
        self.code.branch("BLT", end);
        self.fit("StoreZoned", &counter, Mode::default());
    }

    pub(super) fn search(&mut self, search: &Search) {
        let [top, end] = [(); 2].map(|()| self.code.fresh());
        let past_end = Condition::Numbers(
            Expr::Item(search.index.clone()),
            Relation::Greater,
            search.limit.clone(),
        );
        self.code.label(&top);
        let whens = search
            .whens
            .iter()
            .map(|(condition, body)| (condition, body));
        for (condition, body) in [(&past_end, &search.at_end)].into_iter().chain(whens) {
            let next = self.code.fresh();
            self.branch(condition, false, &next);
            self.block(body);
            self.code.jump(&end);
            self.code.land(&next);
        }
        for counter in [Some(&search.index), search.varying.as_ref()]
            .into_iter()
            .flatten()
        {
            self.add(counter, &ONE);
        }
        self.code.jump(&top);
        self.code.land(&end);
    }

    /// A binary search. The element sought lies strictly between `below` and `above`.
    pub(super) fn search_all(&mut self, search: &SearchAll) {
        let [top, too_low, too_high, missing, end] = [(); 5].map(|()| self.code.fresh());
        let [below, above, probe] =
            ["below", "above", "probe"].map(|word| self.pool.shared(word.to_owned(), 0, 2));
        self.integer(&search.limit);
        emit!(self, "ADDB #1", "ADCA #0");
        self.store_word(&above);
        emit!(self, "LDX #0", "STX {below}");
        self.code.label(&top);
        self.load_word(&above);
        emit!(self, "SUBB {below}+1", "SBCA {below}", "SUBB #2", "SBCA #0");
        self.code.branch("BMI", &missing);
        self.load_word(&above);
        emit!(self, "ADDB {below}+1", "ADCA {below}", "LSRA", "RORB");
        self.store_word(&probe);
        self.store_count(&search.index, |this| this.load_word(&probe));
        for (key, ascending) in &search.keys {
            match key {
                Condition::Numbers(key, _, value) => self.compare_numbers(key, value),
                Condition::Texts(key, _, value, alphabet) => {
                    self.compare_texts(key, value, *alphabet)
                }
                _ => self.refuse("this key of SEARCH ALL"),
            }
            self.code
                .branch("BLT", if *ascending { &too_low } else { &too_high });
            self.code
                .branch("BGT", if *ascending { &too_high } else { &too_low });
        }
        self.block(&search.found);
        self.code.jump(&end);
        for (label, limit) in [(too_low, below), (too_high, above)] {
            self.code.land(&label);
            emit!(self, "LDX {probe}", "STX {limit}");
            self.code.jump(&top);
        }
        self.code.land(&missing);
        self.block(&search.at_end);
        self.code.land(&end);
    }
}
