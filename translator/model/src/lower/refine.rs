//! What can be left out once every use of every item is known.
//!
//! A CALL by identifier keeps only the candidates whose names the item can hold, and a PERFORM
//! with AFTER phrases resets an inner counter only if something can tell. COB-CRT-STATUS is left
//! out of a program that takes its key in an item of its own.

use foldhash::HashMap;

use super::constant::MAX_LITERAL;
use crate::program::*;

/// How the whole run unit uses each item.
#[derive(Default)]
struct Census {
    /// The items that are used, by the record that owns their storage.
    by_area: HashMap<ItemId, Vec<ItemId>>,
    items: Vec<Uses>,
    /// For each statement being walked, the counter that it sets before any use inside it.
    open: Vec<Option<ItemId>>,
}

#[derive(Default, Clone)]
struct Uses {
    count: usize,
    writes: usize,
    /// The uses that may see a value left by an earlier statement.
    exposed: usize,
    /// The [`relay`]s that pass through it, each of which is two uses.
    relays: usize,
    /// The literals that are moved to the whole item.
    literals: Vec<Vec<u8>>,
}

impl Visitor for Census {
    fn item(&mut self, item: ItemId, how: Use) {
        let uses = &mut self.items[item.index()];
        uses.count += 1;
        uses.writes += usize::from(how.writes());
        uses.exposed += usize::from(how != Use::Store && !self.open.contains(&Some(item)));
    }

    fn statement(&mut self, statement: &Statement) {
        let mut counter = None;
        match &statement.kind {
            StatementKind::Move(Move {
                from: MoveSource::Bytes(text),
                to,
            }) if to.slice.is_none() => match text {
                Text::Literal(bytes) => self.items[to.item.index()].literals.push(bytes.clone()),
                Text::Fill(bytes) if bytes == b" " => {
                    self.items[to.item.index()].literals.push(Vec::new())
                }
                _ => {}
            },
            StatementKind::Loop(repeat) => counter = sealed_counter(repeat),
            _ => {}
        }
        self.open.push(counter);
    }

    fn statement_end(&mut self, _statement: &Statement) {
        self.open.pop();
    }
}

/// The counter of a loop that sets it afresh, and inside which no other loop can change it.
fn sealed_counter(repeat: &Loop) -> Option<ItemId> {
    let Repeat::Varying { counter, from, .. } = &repeat.repeat else {
        return None;
    };
    let mut is_sealed = counter.subscripts.is_empty() && matches!(from, Expr::Literal(_));
    each_statement(&repeat.body, &mut |inner| {
        is_sealed &= match &inner.kind {
            StatementKind::Perform(_) | StatementKind::Call(_) => false,
            StatementKind::Loop(inner) => {
                !matches!(&inner.repeat, Repeat::Varying { counter: it, .. } if it.item == counter.item)
            }
            _ => true,
        };
    });
    is_sealed.then_some(counter.item)
}

pub(super) fn refine(program: &mut Program) {
    let mut is_wanted = false;
    for paragraph in &program.paragraphs {
        each_statement(&paragraph.body, &mut |statement| {
            is_wanted |= match &statement.kind {
                StatementKind::Call(call) => matches!(call.target, CallTarget::Dynamic { .. }),
                StatementKind::Screen(Screen::Accept(_)) => true,
                StatementKind::Loop(it) => {
                    matches!(&it.repeat, Repeat::Varying { after_step, .. } if !after_step.is_empty())
                }
                _ => false,
            };
        });
    }
    if !is_wanted {
        return;
    }
    let census = Census::of(program);
    for index in 0..program.paragraphs.len() {
        let mut body = std::mem::take(&mut program.paragraphs[index].body);
        census.refine_block(program, &mut body);
        census.skip_relays(program, &mut body);
        program.paragraphs[index].body = body;
    }
    for module in &mut program.modules {
        module
            .records
            .retain(|record| !census.items[record.index()].is_only_relayed());
    }
}

/// The register that a screen's ACCEPT stores its key in, and the number that it is moved to next.
fn relay<'a>(program: &Program, pair: &'a [Statement]) -> Option<(ItemId, &'a Reference)> {
    let [first, second] = pair else { return None };
    let (
        StatementKind::Screen(Screen::Accept(accept)),
        StatementKind::Move(Move {
            from: MoveSource::Number(Expr::Item(from)),
            to,
        }),
    ) = (&first.kind, &second.kind)
    else {
        return None;
    };
    let is_plain = accept.cursor.is_none() && matches!(program[to.item].kind, Kind::Numeric(_));
    (is_plain && from.item == accept.status.item && second.comments.is_empty())
        .then_some((from.item, to))
}

impl Uses {
    fn is_only_relayed(&self) -> bool {
        self.relays > 0 && self.count == 2 * self.relays
    }
}

impl Census {
    fn of(program: &Program) -> Self {
        let mut census = Self {
            items: vec![Uses::default(); program.items.len()],
            ..Self::default()
        };
        for paragraph in &program.paragraphs {
            Walk {
                program,
                visitor: &mut census,
            }
            .block(&paragraph.body);
            for (register, _) in paragraph
                .body
                .windows(2)
                .filter_map(|pair| relay(program, pair))
            {
                census.items[register.index()].relays += 1;
            }
        }
        for item in &program.items {
            if let Some(Initial::AddressOf(target)) = item.initial {
                census.item(target, Use::Address);
            }
            if let Some(Occurs {
                depending_on: Some(count),
                ..
            }) = item.occurs
            {
                census.item(count, Use::Value);
            }
        }
        for id in (0..program.items.len() as u32)
            .map(ItemId)
            .filter(|id| census.items[id.index()].count > 0)
        {
            census
                .by_area
                .entry(program.area_of(id))
                .or_default()
                .push(id);
        }
        census
    }

    /// The uses of the other items that share the item's storage; `None` if outsiders may share it.
    fn neighbours<'c>(
        &'c self,
        program: &'c Program,
        item: ItemId,
    ) -> Option<impl Iterator<Item = &'c Uses>> {
        let area = self.by_area.get(&program.area_of(item))?;
        let whole = |item| Reference {
            item,
            subscripts: Vec::new(),
            slice: None,
            span: Span::default(),
        };
        let is_private = matches!(
            program[item].storage,
            Storage::Working | Storage::Local | Storage::Register
        );
        let others = area.iter().filter(move |&&other| {
            other != item && program.may_overlap(&whole(item), &whole(other))
        });
        is_private.then(|| others.map(|other| &self.items[other.index()]))
    }

    fn refine_block(&self, program: &Program, block: &mut Block) {
        let mut dropped = Vec::new();
        for statement in block.iter_mut() {
            let inner: Vec<&mut Block> = match &mut statement.kind {
                StatementKind::If { arms, otherwise } => arms
                    .iter_mut()
                    .map(|arm| &mut arm.1)
                    .chain([otherwise])
                    .collect(),
                StatementKind::Sentence(block) => vec![block],
                StatementKind::File(file) => file
                    .handlers
                    .on
                    .iter_mut()
                    .chain(&mut file.handlers.not_on)
                    .collect(),
                StatementKind::Call(call) => {
                    self.narrow(program, &mut call.target);
                    call.exception
                        .on
                        .iter_mut()
                        .chain(&mut call.exception.not_on)
                        .collect()
                }
                StatementKind::Loop(repeat) => {
                    let mut counters = Vec::new();
                    self.drop_resets(program, repeat, &mut counters);
                    dropped.extend(
                        counters
                            .into_iter()
                            .map(|counter| (statement.span, counter)),
                    );
                    vec![&mut repeat.body]
                }
                _ => Vec::new(),
            };
            inner
                .into_iter()
                .for_each(|inner| self.refine_block(program, inner));
        }
        // The moves that set the counters before such a loop come from the same statement.
        let mut comments = Vec::new();
        block.retain_mut(|statement| {
            comments.append(&mut statement.comments);
            let is_kept = !matches!(&statement.kind, StatementKind::Move(Move { to, .. }) if dropped.contains(&(statement.span, to.item)));
            if is_kept {
                statement.comments = std::mem::take(&mut comments);
            }
            is_kept
        });
    }

    fn skip_relays(&self, program: &Program, block: &mut Block) {
        for place in (1..block.len()).rev() {
            let to = block
                .get(place - 1..=place)
                .and_then(|pair| relay(program, pair));
            let to = to
                .filter(|it| self.items[it.0.index()].is_only_relayed())
                .map(|it| it.1.clone());
            if let (Some(to), StatementKind::Screen(Screen::Accept(accept))) =
                (to, &mut block[place - 1].kind)
            {
                accept.status = to;
                block.remove(place);
            }
        }
    }

    /// Clears the resets of a whole nest, if no use of its inner counters can see them, and lists those.
    fn drop_resets(
        &self,
        program: &Program,
        repeat: &mut Loop,
        counters: &mut Vec<ItemId>,
    ) -> bool {
        let Repeat::Varying { after_step, .. } = &mut repeat.repeat else {
            return false;
        };
        let [
            Statement {
                kind: StatementKind::Move(Move { to, .. }),
                ..
            },
        ] = &after_step[..]
        else {
            return false;
        };
        let [
            Statement {
                kind: StatementKind::Loop(inner),
                ..
            },
        ] = &mut repeat.body[..]
        else {
            return false;
        };
        let is_alone = self
            .neighbours(program, to.item)
            .is_some_and(|mut others| others.next().is_none());
        let is_innermost =
            matches!(&inner.repeat, Repeat::Varying { after_step, .. } if after_step.is_empty());
        let is_unseen = is_alone
            && self.items[to.item.index()].exposed == 0
            && (is_innermost || self.drop_resets(program, inner, counters));
        if is_unseen {
            counters.push(to.item);
            after_step.clear();
        }
        is_unseen
    }

    fn narrow(&self, program: &Program, target: &mut CallTarget) {
        let CallTarget::Dynamic {
            name: Text::Item(name),
            candidates,
        } = target
        else {
            return;
        };
        let (item, uses) = (&program[name.item], &self.items[name.item.index()]);
        let is_constant = self
            .neighbours(program, name.item)
            .is_some_and(|mut others| others.all(|it| it.writes == 0));
        if name.slice.is_none()
            && item.size as usize <= MAX_LITERAL
            && is_constant
            && item.initial.is_some()
            && uses.writes == uses.literals.len()
        {
            let initial = program.initial_bytes(name.item);
            let names: Vec<_> = uses
                .literals
                .iter()
                .chain([&initial])
                .map(|it| it[..it.len().min(item.size as usize)].trim_ascii())
                .collect();
            candidates.retain(|callee| {
                let entry = &program[callee.module].entries[callee.entry];
                names
                    .iter()
                    .any(|name| name.eq_ignore_ascii_case(entry.name.as_bytes()))
            });
        }
    }
}
