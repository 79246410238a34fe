//! SEARCH and SEARCH ALL.

use cobol2rs_model::program::{Condition, Expr, Number, Relation, Search, SearchAll};

use super::Emitter;
use crate::code::{Code, Head, Jump, Kind, Logic};
use crate::tokens::{Tokens, quote};

impl Emitter<'_> {
    pub(super) fn search(&mut self, search: &Search) {
        let label = self.label("search");
        let body = self.within_loop(&label, |this| {
            let past_end = Condition::Numbers(
                Expr::Item(search.index.clone()),
                Relation::Greater,
                search.limit.clone(),
            );
            let tests = [(&past_end, &search.at_end)].into_iter().chain(
                search
                    .whens
                    .iter()
                    .map(|(condition, body)| (condition, body)),
            );
            for (condition, body) in tests {
                let (test, mut body) = (this.condition(condition), this.block(body));
                body.push(Kind::Jump(Jump::Break(label.clone())).into());
                this.push(Kind::If {
                    arms: vec![(test, body)],
                    otherwise: Code::new(),
                });
            }
            for counter in [Some(&search.index), search.varying.as_ref()]
                .into_iter()
                .flatten()
            {
                this.add_to(counter, &Expr::Literal(Number::integer(1)));
            }
        });
        self.push(Kind::Loop {
            label,
            head: Head::Forever,
            body,
        });
    }

    pub(super) fn search_all(&mut self, search: &SearchAll) {
        let (limit, probe) = (
            self.number(&search.limit).tokens,
            self.variable(self.copy_name(search.index.item)),
        );
        let outer = self.locals.insert(search.index.item, probe.clone());
        let orders = search.keys.iter().filter_map(|(condition, ascending)| {
            let order = self.key_order(condition)?;
            Some(if *ascending {
                order
            } else {
                quote!(#order.reverse())
            })
        });
        let order = orders
            .reduce(|first, next| quote!(#first.then_with(|| #next)))
            .unwrap_or_else(|| quote!(std::cmp::Ordering::Equal));
        self.locals.remove(&search.index.item);
        self.locals
            .extend(outer.map(|outer| (search.index.item, outer)));
        let index = self.target(&search.index).tokens;
        let found = self.variable("found");
        self.emit(quote!(let #found = #index.search(#limit, |#probe| #order);));
        let found = Logic::Atom(quote!(#found), true).into();
        let (body, otherwise) = (self.block(&search.found), self.block(&search.at_end));
        self.push(Kind::If {
            arms: vec![(found, body)],
            otherwise,
        });
    }

    /// How a key compares with the value that is sought.
    fn key_order(&mut self, condition: &Condition) -> Option<Tokens> {
        match condition {
            Condition::Numbers(key, _, value) => {
                let (key, value) = (self.number(key).receiver(), self.number(value).tokens);
                Some(quote!(#key.compare(#value)))
            }
            Condition::Texts(key, _, value, None) => {
                let (key, value) = (self.text(key).chars(), self.text(value).source());
                Some(quote!(#key.compare(#value)))
            }
            Condition::Texts(key, _, value, Some(alphabet)) => {
                let (collation, key, value) = (
                    self.collation(*alphabet),
                    self.text(key).source(),
                    self.text(value).source(),
                );
                Some(quote!(#collation.compare(#key, #value)))
            }
            _ => None,
        }
    }
}
