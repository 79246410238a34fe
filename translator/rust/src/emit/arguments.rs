//! The arguments of intrinsic functions: one by one, or as an array or iterator of one type.

use cobol2rs_model::program::{Expr, FunctionArgument, FunctionCall, Kind, Reference, Text, Value};

use super::Emitter;
use super::function::bound;
use super::number::{Bound, Numeral, Type};
use crate::literal;
use crate::tokens::{Tokens, quote};

/// What the numbers of a list are turned into, so that all have one type.
#[derive(Clone, Copy)]
enum Common {
    Themselves,
    Num,
    Wide,
}

/// Arrays of single values and iterators over tables, as one `IntoIterator`.
fn chained(arguments: &[FunctionArgument], parts: Vec<Tokens>) -> Tokens {
    let is_single = |argument: &FunctionArgument| matches!(argument, FunctionArgument::One(_));
    let runs: Vec<_> = arguments
        .chunk_by(|left, right| is_single(left) && is_single(right))
        .collect();
    let (mut parts, mut whole) = (parts.into_iter(), Tokens::default());
    for run in &runs {
        let run_parts = parts.by_ref().take(run.len());
        let list = if is_single(&run[0]) {
            quote!([#(#run_parts),*])
        } else {
            run_parts.collect()
        };
        whole.append(match whole.is_empty() {
            false => quote!(.chain(#list)),
            true if runs.len() > 1 && is_single(&run[0]) => quote!(#list.into_iter()),
            true => list,
        });
    }
    whole
}

impl Emitter<'_> {
    /// Each argument, and the types of those that are numbers.
    pub(super) fn operands(&mut self, arguments: &[FunctionArgument]) -> (Vec<Tokens>, Vec<Type>) {
        let mut types = Vec::new();
        let mut number = |this: &mut Self, number: &Expr| {
            let number = this.number(number);
            types.push(number.ty);
            number.tokens
        };
        let each = arguments.iter().map(|argument| match argument {
            FunctionArgument::One(Value::Number(value)) => number(self, value),
            FunctionArgument::One(Value::Text(text)) => self.fixed_text(text).source(),
            FunctionArgument::One(Value::Address(address)) => self.address(address),
            FunctionArgument::All { .. } => unreachable!("a table stands only in a list"),
        });
        (each.collect(), types)
    }

    pub(super) fn takes_text(&self, call: &FunctionCall) -> bool {
        match &call.arguments[0] {
            FunctionArgument::One(value) => matches!(value, Value::Text(_)),
            FunctionArgument::All { element, .. } => {
                element.slice.is_some()
                    || !matches!(self.program[element.item].kind, Kind::Numeric(_))
            }
        }
    }

    /// Numbers as an `IntoIterator`, and a type that holds the value of any of them.
    pub(super) fn numbers(&mut self, arguments: &[FunctionArgument]) -> (Tokens, Type) {
        let mut items = Vec::new();
        let values: Vec<(Option<Walk>, Numeral, bool)> = arguments
            .iter()
            .map(|argument| match argument {
                FunctionArgument::All { element, places } => {
                    items.push(element.item);
                    let (head, value) = self.each_element(element, places, Self::stored_value);
                    (Some(head), value, true)
                }
                FunctionArgument::One(Value::Number(number)) => {
                    if let Expr::Item(item) = number
                        && !self.locals.contains_key(&item.item)
                    {
                        items.push(item.item);
                    }
                    (
                        None,
                        self.number(number),
                        matches!(number, Expr::Item(_) | Expr::User(_)),
                    )
                }
                FunctionArgument::One(_) => unreachable!("the arguments of a list are all alike"),
            })
            .collect();
        let bounds: Option<Vec<Bound>> =
            values.iter().map(|(_, value, _)| bound(value.ty)).collect();
        let are_alike = values
            .iter()
            .all(|(_, value, _)| matches!(value.ty, Type::Integer(_)))
            || (items.len() == values.len()
                && items
                    .iter()
                    .all(|&item| self.facts.same_type(item, items[0])));
        let common = match bounds {
            _ if are_alike => Common::Themselves,
            Some(_) => Common::Num,
            None => Common::Wide,
        };
        let parts = values.into_iter().map(|(head, value, is_field)| {
            let value = converted(value, is_field, common);
            head.map_or(value.clone(), |head| mapped(head, value))
        });
        let widest = |left: Bound, right: Bound| Bound {
            magnitude: left.magnitude.max(right.magnitude),
            scale: left.scale.max(right.scale),
        };
        let ty = bounds
            .and_then(|bounds| bounds.into_iter().reduce(widest))
            .map_or(Type::Wide, Type::Num);
        (chained(arguments, parts.collect()), ty)
    }

    /// Texts as an `IntoIterator`.
    pub(super) fn texts(&mut self, arguments: &[FunctionArgument]) -> Tokens {
        // A borrow of shared storage cannot leave the closure that walks a table.
        let must_copy = arguments.iter().any(|argument| {
            matches!(argument, FunctionArgument::All { element, .. } if self.may_borrow_shared(element))
        });
        chained(arguments, self.uniform_texts(arguments, must_copy))
    }

    /// Each text, or an iterator for a table, all of one type.
    pub(super) fn uniform_texts(
        &mut self,
        arguments: &[FunctionArgument],
        copy: bool,
    ) -> Vec<Tokens> {
        let are_strings = arguments.iter().all(|argument| {
            matches!(argument, FunctionArgument::One(Value::Text(Text::Literal(bytes)))
                if literal::as_text(bytes).is_some())
        });
        let copied = copy.then(|| quote!(.copied()));
        let each = arguments.iter().map(|argument| match argument {
            FunctionArgument::One(Value::Text(text)) if are_strings => self.text(text).source(),
            FunctionArgument::One(Value::Text(text)) => {
                let text = self.fixed_text(text).chars();
                quote!(#text #copied)
            }
            FunctionArgument::All { element, places } => {
                let (head, place) =
                    self.each_element(element, places, |this, element| this.place(element, false));
                let (text, place) = ((!place.is_part).then(|| quote!(.text())), place.tokens);
                mapped(head, quote!(#place #text #copied))
            }
            FunctionArgument::One(_) => unreachable!("the arguments of a list are all alike"),
        });
        each.collect()
    }

    /// For `table (ALL)`: the walk over its subscripts, and
    /// what `read` makes of the element at those subscripts.
    fn each_element<T>(
        &mut self,
        element: &Reference,
        places: &[usize],
        read: impl FnOnce(&mut Self, &Reference) -> T,
    ) -> (Walk, T) {
        let (tables, mut element) = (self.program.dimensions(element.item), element.clone());
        let (mut counts, mut names) = (Vec::new(), Vec::new());
        for &place in places {
            let table = tables[place];
            counts.push(match &self.program[table].occurs {
                Some(occurs) => match occurs.depending_on {
                    Some(count) => self.number(&Expr::Item(self.whole(count))).integer(),
                    None => literal::typed_integer(occurs.max.into()),
                },
                None => quote!(1),
            });
            // The table's own name stands for the variable, as no expression can hold it bare.
            let name = self.variable(["i", "j", "k"].get(names.len()).unwrap_or(&"n"));
            element.subscripts[place] = Expr::Item(self.whole(table));
            self.locals.insert(table, name.clone());
            names.push(name);
        }
        let value = self.beforehand(|this| read(this, &element));
        for &place in places {
            self.locals.remove(&tables[place]);
        }
        self.variables.retain(|name| !names.contains(name));
        let walk = match (&counts[..], &names[..]) {
            ([count], [name]) => Walk(quote!((1..=#count)), quote!(#name)),
            _ => Walk(
                quote!(function::subscripts([#(#counts),*])),
                quote!([#(#names),*]),
            ),
        };
        (walk, value)
    }
}

/// An iterator over subscripts, and the pattern that names them.
struct Walk(Tokens, Tokens);

fn mapped(Walk(subscripts, pattern): Walk, element: Tokens) -> Tokens {
    quote!(#subscripts.map(|#pattern| #element))
}

fn converted(value: Numeral, is_field: bool, common: Common) -> Tokens {
    let method = match (common, value.ty) {
        (Common::Themselves, _) | (Common::Wide, Type::Wide) => return value.tokens,
        (Common::Num, Type::Num(_)) if is_field => quote!(value),
        (Common::Num, _) => return value.exact().tokens,
        (Common::Wide, _) => quote!(wide),
    };
    let value = value.receiver();
    quote!(#value.#method())
}
