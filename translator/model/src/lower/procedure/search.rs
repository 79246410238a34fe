//! SEARCH and SEARCH ALL.

use cobol2rs_syntax::ast;

use crate::lower::Lowerer;
use crate::program::*;

impl Lowerer<'_> {
    pub(super) fn search(
        &mut self,
        search: &ast::Search,
        statement: &ast::Statement,
    ) -> Option<()> {
        let table = self.searched_table(&search.table);
        let varying = self.optional(&search.varying, Self::integer_receiver);
        let (prelude, conditions) = self.nested_with(|this| {
            this.each(&search.branches, |this, branch| {
                this.condition(&branch.condition)
            })
        });
        self.emit_block(prelude);
        let at_end = self
            .handlers(statement, ast::Event::AtEnd)
            .on
            .unwrap_or_default();
        let bodies: Vec<_> = search
            .branches
            .iter()
            .map(|branch| self.block(&branch.body))
            .collect();
        let (table, mut varying) = (table?, varying?);
        let indexes = &self.details[table.index()].indexes;
        let index = varying
            .take_if(|it| indexes.contains(&it.item))
            .unwrap_or_else(|| self.whole(indexes[0]).reference);
        let (limit, mut whens) = (
            self.occurrences(table),
            conditions?.into_iter().zip(bodies).collect::<Vec<_>>(),
        );
        let kind = if !search.all {
            StatementKind::Search(Box::new(Search {
                index,
                limit,
                varying,
                at_end,
                whens,
            }))
        } else if let (Some((condition, found)), true) = (whens.pop(), whens.is_empty()) {
            let keys = self.search_keys(table, condition, search.branches[0].condition.span)?;
            StatementKind::SearchAll(Box::new(SearchAll {
                index,
                limit,
                keys,
                at_end,
                found,
            }))
        } else {
            return self.fail(statement.span, "SEARCH ALL takes one WHEN phrase");
        };
        self.emit(kind);
        Some(())
    }

    fn searched_table(&mut self, written: &ast::Reference) -> Option<ItemId> {
        let (table, name) = (
            self.item(&written.name, &written.qualifiers)?,
            &written.name,
        );
        if self.program[table].occurs.is_none() {
            self.fail_with(
                name.span,
                format!("`{name}` is not a table"),
                "name the entry that has the OCCURS clause",
            )
        } else if self.details[table.index()].indexes.is_empty() {
            self.fail_with(
                name.span,
                format!("`{name}` has no index to search with"),
                "add INDEXED BY to its OCCURS clause",
            )
        } else {
            Some(table)
        }
    }

    /// The tests of the WHEN phrase, in the order of the table's keys.
    fn search_keys(
        &mut self,
        table: ItemId,
        condition: Condition,
        span: Span,
    ) -> Option<Vec<(Condition, bool)>> {
        let keys = self.details[table.index()].keys.clone();
        if keys.is_empty() {
            let message = format!("`{}` has no key for SEARCH ALL", self.name_of(table));
            return self.fail_with(
                span,
                message,
                "add ASCENDING KEY or DESCENDING KEY to its OCCURS clause",
            );
        }
        let (mut waiting, mut tests) = (vec![condition], Vec::new());
        while let Some(condition) = waiting.pop() {
            match condition {
                Condition::And(parts) => waiting.extend(parts),
                other => match self.key_test(other, &keys) {
                    Some(test) => tests.push(test),
                    None => {
                        let hint = "test the table's keys for equality, joined by AND";
                        return self.fail_with(span, "SEARCH ALL cannot use this condition", hint);
                    }
                },
            }
        }
        tests.sort_by_key(|&(place, _)| place);
        Some(
            tests
                .into_iter()
                .map(|(place, test)| (test, !keys[place].descending))
                .collect(),
        )
    }

    /// The key's place among the keys, and `key = value`.
    fn key_test(&self, condition: Condition, keys: &[SortKey]) -> Option<(usize, Condition)> {
        let place = |item: ItemId| keys.iter().position(|key| key.item == item);
        let of_number = |value: &Expr| {
            if let Expr::Item(key) = value {
                place(key.item)
            } else {
                None
            }
        };
        let of_text = |text: &Text| match text {
            Text::Item(key) => place(key.item),
            Text::Digits(value) => of_number(value),
            _ => None,
        };
        let alphabet = self.alphabet_for(Relation::Less);
        match condition {
            Condition::Numbers(left, Relation::Equal, right) => {
                let (key, value) = if of_number(&left).is_some() {
                    (left, right)
                } else {
                    (right, left)
                };
                Some((
                    of_number(&key)?,
                    Condition::Numbers(key, Relation::Equal, value),
                ))
            }
            Condition::Texts(left, Relation::Equal, right, _) => {
                let (key, value) = if of_text(&left).is_some() {
                    (left, right)
                } else {
                    (right, left)
                };
                Some((
                    of_text(&key)?,
                    Condition::Texts(key, Relation::Equal, value, alphabet),
                ))
            }
            Condition::Name(name, key) => {
                let test = match &self.program[name].values {
                    ConditionValues::Numbers(values) if matches!(values[..], [(_, None)]) => {
                        Condition::Numbers(Expr::Item(key), Relation::Equal, values[0].0.clone())
                    }
                    ConditionValues::Texts { values, .. } if matches!(values[..], [(_, None)]) => {
                        Condition::Texts(
                            Text::Item(key),
                            Relation::Equal,
                            values[0].0.clone(),
                            None,
                        )
                    }
                    _ => return None,
                };
                self.key_test(test, keys)
            }
            _ => None,
        }
    }
}
