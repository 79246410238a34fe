//! The statements that transfer control, gathered once so that no later step reads all the others.

use crate::program::{ParagraphId, Range, Repeat, Statement, StatementKind};

#[derive(Clone, Copy)]
pub(super) enum Transfer {
    Perform(Range),
    GoTo(ParagraphId),
    AlterableGoTo(Option<ParagraphId>),
    /// A paragraph and its new target.
    Alter(ParagraphId, ParagraphId),
    /// EXIT PARAGRAPH, or the paragraph's end.
    Next,
    Goback,
    StopRun,
}

/// Those of one paragraph, each with whether it is live: whether no jump stands in its way.
#[derive(Default)]
pub(super) struct Transfers(Vec<(Transfer, bool)>);

impl Transfers {
    pub fn of(body: &[Statement]) -> Self {
        let mut transfers = Self::default();
        let is_live = transfers.add(body, true);
        transfers.0.push((Transfer::Next, is_live));
        transfers
    }

    /// Tells whether control gets to the block's end.
    fn add(&mut self, block: &[Statement], mut is_live: bool) -> bool {
        use StatementKind as S;
        for statement in block {
            let transfer = match statement.kind {
                S::Perform(range) => Some(Transfer::Perform(range)),
                S::GoTo(target) => Some(Transfer::GoTo(target)),
                S::AlterableGoTo(first) => Some(Transfer::AlterableGoTo(first)),
                S::Alter { paragraph, target } => Some(Transfer::Alter(paragraph, target)),
                S::ExitParagraph => Some(Transfer::Next),
                S::Goback => Some(Transfer::Goback),
                S::StopRun => Some(Transfer::StopRun),
                _ => None,
            };
            self.0.extend(transfer.map(|transfer| (transfer, is_live)));
            statement.each_block(&mut |inner| _ = self.add(inner, is_live));
            is_live = is_live && falls_through(statement);
        }
        is_live
    }

    pub fn all(&self) -> impl Iterator<Item = Transfer> {
        self.0.iter().map(|it| it.0)
    }

    pub fn live(&self) -> impl Iterator<Item = Transfer> {
        self.0.iter().filter(|it| it.1).map(|it| it.0)
    }

    /// The ranges that the live ones perform.
    pub fn performed(&self) -> impl Iterator<Item = Range> {
        self.live().filter_map(|transfer| match transfer {
            Transfer::Perform(range) => Some(range),
            _ => None,
        })
    }
}

/// Whether control can go on to the next statement.
pub fn falls_through(statement: &Statement) -> bool {
    use StatementKind as S;
    match &statement.kind {
        S::GoTo(_) | S::AlterableGoTo(_) | S::ExitParagraph | S::Goback | S::StopRun => false,
        S::NextSentence | S::ExitLoop | S::ExitCycle | S::Fault(_) => false,
        S::If { arms, otherwise } => arms
            .iter()
            .map(|arm| &arm.1)
            .chain([otherwise])
            .any(|block| block.iter().all(falls_through)),
        S::Loop(repeat) if matches!(repeat.repeat, Repeat::Forever) => {
            let mut leaves = false;
            each_live(&repeat.body, &mut |inner| {
                leaves |= matches!(inner.kind, S::ExitLoop)
            });
            leaves
        }
        _ => true,
    }
}

/// Calls `each` with every statement that does not follow a jump.
fn each_live<'a>(block: &'a [Statement], each: &mut dyn FnMut(&'a Statement)) {
    for statement in block {
        each(statement);
        statement.each_block(&mut |inner| each_live(inner, each));
        if !falls_through(statement) {
            break;
        }
    }
}
