//! PERFORM, and the loops that it makes.

use cobol2rs_syntax::ast::{self, PerformBody};

use crate::Diagnostic;
use crate::lower::Lowerer;
use crate::lower::constant::{integer, known_integer};
use crate::lower::operand::Operand;
use crate::program::*;

/// The most VARYING and AFTER phrases of one PERFORM.
const MAX_LEVELS: usize = 16;

/// The EXIT PERFORM statements of one inline PERFORM.
#[derive(Default, Clone, Copy)]
pub(super) struct Exits {
    pub any: bool,
    pub cycle: bool,
}

/// An UNTIL phrase.
struct Test {
    /// What must run before each test: a register's refreshing, or a debugging procedure.
    prelude: Block,
    until: Condition,
}

/// A VARYING or AFTER phrase.
struct Level {
    counter: Reference,
    from: Expr,
    by: Expr,
    test: Test,
    /// The debugging procedures for a change of the counter.
    watchers: Block,
}

impl Lowerer<'_> {
    pub(super) fn perform(&mut self, perform: &ast::Perform) -> Option<()> {
        let inline = matches!(perform.body, PerformBody::Inline(_));
        let (body, exits) = self.perform_body(&perform.body);
        let repeat = match &perform.repeat {
            ast::Repeat::Once if !exits.any => {
                self.emit_block(body?);
                return Some(());
            }
            ast::Repeat::Once => Repeat::Once,
            ast::Repeat::Forever => Repeat::Forever,
            ast::Repeat::Times(count) => Repeat::Times(self.integer(count)?),
            ast::Repeat::Until {
                test_after,
                condition,
            } => {
                let Test { prelude, until } = self.loop_test(condition)?;
                let mut body = body?;
                self.check_cycle(exits, prelude.is_empty())?;
                if !test_after {
                    self.emit_block(prelude.clone());
                }
                body.extend(prelude);
                self.emit_loop(
                    Repeat::Until {
                        until,
                        test_after: *test_after,
                    },
                    inline,
                    body,
                );
                return Some(());
            }
            ast::Repeat::Varying { test_after, levels } => {
                if levels.len() > MAX_LEVELS {
                    return self.fail(
                        self.body.span,
                        format!("a PERFORM can vary at most {MAX_LEVELS} counters"),
                    );
                }
                let levels = self.each(levels, Self::level)?;
                let is_plain = levels
                    .iter()
                    .all(|level| level.watchers.is_empty() && level.test.prelude.is_empty());
                self.check_cycle(exits, is_plain)?;
                if is_plain {
                    self.varying(levels, *test_after, inline, body?);
                } else {
                    self.watched_varying(&levels, *test_after, inline, body?);
                }
                return Some(());
            }
        };
        self.debug_uses();
        self.emit_loop(repeat, inline, body?);
        Some(())
    }

    fn perform_body(&mut self, body: &PerformBody) -> (Option<Block>, Exits) {
        match body {
            PerformBody::Inline(statements) => {
                let outer = self.body.loop_exits.replace(Exits::default());
                let block = self.block(statements);
                (
                    Some(block),
                    std::mem::replace(&mut self.body.loop_exits, outer).unwrap_or_default(),
                )
            }
            PerformBody::Procedures { first, last } => {
                let range = self.procedure_range(first, last);
                (
                    range.map(|range| self.performance(range, "PERFORM LOOP")),
                    Exits::default(),
                )
            }
        }
    }

    /// Prepares for a procedure to be performed, and returns what performs it once.
    pub(super) fn performance(&mut self, range: Range, reason: &str) -> Block {
        self.enter_segment(range.first);
        self.nested(|this| {
            this.debug_transfer(reason);
            this.emit(StatementKind::Perform(range));
        })
    }

    fn emit_loop(&mut self, repeat: Repeat, inline: bool, body: Block) {
        self.emit(StatementKind::Loop(Box::new(Loop {
            repeat,
            inline,
            body,
        })));
    }

    fn loop_test(&mut self, condition: &ast::Condition) -> Option<Test> {
        let (prelude, until) = self.nested_with(|this| {
            this.body.debugging.is_testing = true;
            let until = this.condition(condition);
            this.body.debugging.is_testing = false;
            this.debug_uses();
            until
        });
        Some(Test {
            prelude,
            until: until?,
        })
    }

    /// A cycle would skip the statements that are added to the end of the loop's body.
    fn check_cycle(&mut self, exits: Exits, is_plain: bool) -> Option<()> {
        if exits.cycle && !is_plain {
            let feature =
                "EXIT PERFORM CYCLE in a loop that tests a watched item or a changing register";
            self.report(Diagnostic::unsupported(self.body.span, feature));
            return None;
        }
        Some(())
    }

    fn level(&mut self, varying: &ast::Varying) -> Option<Level> {
        let counter = self.numeric_receiver(&varying.item);
        let (from, by) = (
            self.number(&varying.from),
            self.optional(&varying.by, Self::number),
        );
        let watchers = self.nested(Self::debug_uses);
        let test = self.loop_test(&varying.until);
        let by = by?.unwrap_or(integer(1));
        if let (Some(0), Some(written)) = (known_integer(&by), &varying.by) {
            return self.fail(written.span, "the step of a PERFORM VARYING cannot be zero");
        }
        Some(Level {
            counter: counter?,
            from: from?,
            by,
            test: test?,
            watchers,
        })
    }

    fn emit_start(&mut self, level: &Level) {
        self.emit(StatementKind::Move(Move {
            from: MoveSource::Number(level.from.clone()),
            to: level.counter.clone(),
        }));
        self.emit_block(level.watchers.clone());
    }

    fn varying(&mut self, levels: Vec<Level>, test_after: bool, inline: bool, mut body: Block) {
        let resets_inner = levels.len() > 1 && !test_after;
        if resets_inner {
            // Every counter is set before the first test, and an inner one may start from the outermost.
            let are_literal = levels[1..]
                .iter()
                .all(|level| matches!(level.from, Expr::Literal(_)));
            levels[usize::from(are_literal)..]
                .iter()
                .for_each(|level| self.emit_start(level));
        }
        let mut after_step = Vec::new();
        for (depth, level) in levels.into_iter().enumerate().rev() {
            let start = if resets_inner {
                self.nested(|this| this.emit_start(&level))
            } else {
                Vec::new()
            };
            let Level {
                counter,
                from,
                by,
                test: Test { until, .. },
                ..
            } = level;
            let after_step = std::mem::replace(&mut after_step, start);
            let repeat = Repeat::Varying {
                counter,
                from,
                by,
                until,
                test_after,
                after_step,
            };
            body = self.nested(|this| this.emit_loop(repeat, inline && depth == 0, body));
        }
        self.emit_block(body);
    }

    /// The same with each step and test spelt out, so that statements can go between them.
    fn watched_varying(
        &mut self,
        levels: &[Level],
        test_after: bool,
        inline: bool,
        mut body: Block,
    ) {
        if !test_after {
            levels.iter().for_each(|level| self.emit_start(level));
        }
        for (depth, level) in levels.iter().enumerate().rev() {
            let step = self.nested(|this| {
                this.emit_update(level.counter.clone(), Operator::Add, level.by.clone());
                this.emit_block(level.watchers.clone());
                levels
                    .get(depth + 1)
                    .filter(|_| !test_after)
                    .into_iter()
                    .for_each(|inner| this.emit_start(inner));
            });
            let repeat = Repeat::Until {
                until: level.test.until.clone(),
                test_after,
            };
            let prelude = level.test.prelude.clone();
            body = self.nested(|this| {
                let turn = if test_after {
                    this.emit_start(level);
                    [this.after_first_turn(step), body, prelude]
                } else {
                    this.emit_block(prelude.clone());
                    [body, step, prelude]
                };
                this.emit_loop(repeat, false, turn.into_iter().flatten().collect());
            });
        }
        if inline {
            self.emit_loop(Repeat::Once, true, body)
        } else {
            self.emit_block(body)
        }
    }

    /// Prepares for a loop, and returns what runs `block` at each of its turns but the first.
    fn after_first_turn(&mut self, block: Block) -> Block {
        let turned = self.count_register("TURNED");
        self.emit_move(Operand::Zero, self.whole(turned));
        self.nested(|this| {
            let flag = Expr::Item(this.whole(turned).reference);
            this.emit_if(
                Condition::Numbers(flag, Relation::Equal, integer(1)),
                |this| this.emit_block(block),
            );
            this.emit_move(Operand::integer(1), this.whole(turned));
        })
    }
}
