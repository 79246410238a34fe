//! The CORRESPONDING phrase: the pairs of like-named items in two groups.

use cobol2rs_syntax::ast;
use foldhash::HashMap;

use crate::lower::Lowerer;
use crate::lower::operand::Operand;
use crate::lower::reference::{Category, Field};
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn move_corresponding(
        &mut self,
        from: &ast::Reference,
        to: &[ast::Reference],
    ) -> Option<()> {
        let (from, receivers) = (self.field(from), self.each(to, Self::receiver));
        let from = from?;
        for to in receivers? {
            for (from, to) in self.corresponding(&from, &to, |_| true)? {
                self.emit_move(Operand::Field(from), to);
            }
        }
        Some(())
    }

    /// The pairs in which both items are of a category that the statement `takes`.
    pub(super) fn corresponding(
        &mut self,
        from: &Field,
        to: &Field,
        takes: fn(Category) -> bool,
    ) -> Option<Vec<(Field, Field)>> {
        for group in [from, to] {
            if group.category != Category::Group {
                return self.wrong_category(
                    group,
                    "a group",
                    Some("CORRESPONDING pairs the items of two groups"),
                );
            }
        }
        let mut pairs = Vec::new();
        self.pair_items(from.reference.item, to.reference.item, &mut pairs);
        pairs.retain(|&(from, to)| takes(self.category(from)) && takes(self.category(to)));
        if pairs.is_empty() {
            let message = format!(
                "no items of `{}` and `{}` correspond",
                self.name_of(from.reference.item),
                self.name_of(to.reference.item)
            );
            self.warn(self.body.span, message, "the statement does nothing");
        }
        Some(
            pairs
                .into_iter()
                .map(|(source, target)| (self.member(from, source), self.member(to, target)))
                .collect(),
        )
    }

    /// An item of a group, with the group's subscripts.
    pub(super) fn member(&self, group: &Field, item: ItemId) -> Field {
        let Reference {
            subscripts, span, ..
        } = &group.reference;
        Field {
            reference: Reference {
                item,
                subscripts: subscripts.clone(),
                slice: None,
                span: *span,
            },
            category: self.category(item),
        }
    }

    fn pair_items(&self, from: ItemId, to: ItemId, pairs: &mut Vec<(ItemId, ItemId)>) {
        let eligible = |group: ItemId| {
            self.program[group].children.iter().filter_map(|&id| {
                let item = &self.program[id];
                let is_apart = item.redefines.is_some()
                    || item.occurs.is_some()
                    || item.level == 66
                    || item.kind == Kind::Index;
                Some((item.name.as_deref()?, id))
                    .filter(|_| !is_apart && !self.details[id.index()].damaged)
            })
        };
        let targets: HashMap<_, _> = eligible(to).collect();
        for (source, target) in
            eligible(from).filter_map(|(name, source)| Some((source, *targets.get(name)?)))
        {
            if self.program[source].kind == Kind::Group && self.program[target].kind == Kind::Group
            {
                self.pair_items(source, target, pairs);
            } else {
                pairs.push((source, target));
            }
        }
    }
}
