//! Intrinsic functions: which function of the runtime each becomes, and the type of its result.

use cobol2rs_model::program::{
    Expr, FunctionArgument, FunctionCall, Move, MoveSource, Text, Value,
};

use super::Emitter;
use super::number::{Bound, Numeral, Type};
use super::selection::same_reference;
use super::text::Chars;
use crate::literal;
use crate::names::ident;
use crate::tokens::{Ident, Tokens, quote};

/// A `Num` whose scale is known only at run time, so that arithmetic on it is wide.
fn any_num() -> Type {
    Type::Num(Bound::digits(76, 38))
}

fn integer_of(digits: i32) -> Type {
    Type::Integer(Bound::digits(digits, 0))
}

pub(super) fn bound(ty: Type) -> Option<Bound> {
    match ty {
        Type::Integer(bound) | Type::Num(bound) => Some(bound),
        _ => None,
    }
}

/// The runtime's name for a function.
fn runtime_name(name: &str) -> Ident {
    ident(&match name {
        "MOD" => "modulo".to_owned(),
        "CONCAT" => "concatenate".to_owned(),
        "BYTE-LENGTH" | "LENGTH-AN" => "length".to_owned(),
        _ => name.to_ascii_lowercase().replace('-', "_"),
    })
}

fn number_at(call: &FunctionCall, place: usize) -> Option<&Expr> {
    match call.arguments.get(place)? {
        FunctionArgument::One(Value::Number(number)) => Some(number),
        _ => None,
    }
}

fn text_at(call: &FunctionCall, place: usize) -> Option<&Text> {
    match call.arguments.get(place)? {
        FunctionArgument::One(Value::Text(text)) => Some(text),
        _ => None,
    }
}

/// The type of the result of a function whose numeric arguments have these types.
fn result_type(name: &str, arguments: &[Type]) -> Type {
    let bounds: Vec<_> = arguments.iter().map(|&ty| bound(ty)).collect();
    match (name, &bounds[..]) {
        ("ABS", [Some(bound)]) => Type::Num(*bound),
        ("ABS", _) if matches!(arguments, [Type::Quotient(..)]) => arguments[0],
        ("MOD" | "REM", [Some(dividend), Some(divisor)]) => Type::Num(Bound {
            scale: dividend.scale.max(divisor.scale),
            ..*divisor
        }),
        ("INTEGER" | "INTEGER-PART", [Some(bound)]) => Type::Num(Bound {
            magnitude: bound.magnitude + 1.0,
            scale: 0,
        }),
        (
            "MOD"
            | "REM"
            | "INTEGER"
            | "INTEGER-PART"
            | "COMBINED-DATETIME"
            | "SECONDS-FROM-FORMATTED-TIME",
            _,
        ) => any_num(),
        ("RANDOM", _) => Type::Float,
        ("SIGN" | "ORD", _) => integer_of(3),
        ("SECONDS-PAST-MIDNIGHT", _) => integer_of(5),
        _ if name.starts_with("NUMVAL") => any_num(),
        _ if ["TEST-", "INTEGER-OF-", "DATE-", "DAY-", "YEAR-"]
            .iter()
            .any(|start| name.starts_with(start))
            || name.contains("LENGTH") =>
        {
            integer_of(9)
        }
        _ => Type::Wide,
    }
}

impl Emitter<'_> {
    pub(super) fn function_number(&mut self, call: &FunctionCall) -> Numeral {
        let function = runtime_name(call.name);
        match call.name {
            "ORD-MAX" | "ORD-MIN" if self.takes_text(call) => {
                let (function, texts) = (
                    ident(&format!("{function}_text")),
                    self.texts(&call.arguments),
                );
                Numeral::new(quote!(function::#function(#texts)), integer_of(9))
            }
            "MAX" | "MIN" | "ORD-MAX" | "ORD-MIN" | "SUM" | "MEAN" | "MEDIAN" | "MIDRANGE"
            | "RANGE" | "VARIANCE" | "STANDARD-DEVIATION" => {
                let (numbers, element) = self.numbers(&call.arguments);
                let ty = match call.name {
                    "MAX" | "MIN" => element,
                    "ORD-MAX" | "ORD-MIN" => integer_of(9),
                    _ => Type::Wide,
                };
                Numeral::new(quote!(function::#function(#numbers)), ty)
            }
            "PRESENT-VALUE" => {
                let (rate, amounts) = call.arguments.split_at(1);
                let (rate, amounts) = (self.operands(rate).0, self.numbers(amounts).0);
                Numeral::new(
                    quote!(function::present_value(#(#rate),*, #amounts)),
                    Type::Wide,
                )
            }
            _ => {
                let (arguments, types) = self.operands(&call.arguments);
                Numeral::new(
                    self.function_call(call, arguments),
                    result_type(call.name, &types),
                )
            }
        }
    }

    pub(super) fn function_text(&mut self, call: &FunctionCall) -> Chars {
        let function = runtime_name(call.name);
        let whole = match call.name {
            "MAX" | "MIN" => {
                let (function, texts) = (
                    ident(&format!("{function}_text")),
                    self.texts(&call.arguments),
                );
                quote!(function::#function(#texts))
            }
            "CONCAT" | "CONCATENATE" => {
                let texts = self.texts(&call.arguments);
                quote!(function::#function(#texts))
            }
            "SUBSTITUTE" | "SUBSTITUTE-CASE" => {
                let (text, pairs) = call.arguments.split_at(1);
                let (text, pairs) = (self.operands(text).0, self.uniform_texts(pairs, false));
                let pairs = pairs.chunks(2).map(|pair| quote!((#(#pair),*)));
                quote!(function::#function(#(#text),*, [#(#pairs),*]))
            }
            "TRIM" => {
                let function = ident(match number_at(call, 1) {
                    Some(Expr::Literal(side)) if side.units == 1 => "trim_leading",
                    Some(_) => "trim_trailing",
                    None => "trim",
                });
                let text = self.operands(&call.arguments[..1]).0;
                quote!(function::#function(#(#text),*))
            }
            _ => {
                let arguments = self.operands(&call.arguments).0;
                self.function_call(call, arguments)
            }
        };
        match &call.slice {
            Some(slice) => {
                let part = self.part(slice, false);
                Chars::Borrowed(quote!(#whole #part))
            }
            None => Chars::Owned(whole),
        }
    }

    /// The call of a function that takes each argument by itself, with those left out filled in.
    fn function_call(&mut self, call: &FunctionCall, mut arguments: Vec<Tokens>) -> Tokens {
        let mut function = runtime_name(call.name);
        let given = arguments.len();
        let mut default =
            |place: usize, value: Tokens| arguments.extend((given <= place).then_some(value));
        match call.name {
            "YEAR-TO-YYYY" | "DATE-TO-YYYYMMDD" | "DAY-TO-YYYYDDD" if given < 3 => {
                let system = self.system();
                default(1, quote!(50));
                default(2, quote!(#system.this_year()));
            }
            "FORMATTED-TIME" => default(2, quote!(0)),
            "FORMATTED-DATETIME" => default(3, quote!(0)),
            "CONTENT-OF" => default(1, quote!(0)),
            "RANDOM" if given == 1 => function = ident("random_from"),
            "ORD" | "CHAR" => {
                if let Some(alphabet) = self.program[self.module].collation {
                    let order = self.collation(alphabet);
                    arguments.insert(0, quote!(&#order));
                    function = ident(&format!("{function}_in"));
                }
            }
            _ => {}
        }
        match call.name {
            "CURRENT-DATE"
            | "FORMATTED-CURRENT-DATE"
            | "SECONDS-PAST-MIDNIGHT"
            | "WHEN-COMPILED"
            | "RANDOM"
            | "CONTENT-OF"
            | "CONTENT-LENGTH" => {
                let system = self.system();
                self.may_fault();
                quote!(#system.#function(#(#arguments),*))
            }
            name if name.contains("NUMVAL") => {
                let (notation, text) = (self.notation(call), &arguments[0]);
                quote!(#notation #function(#text))
            }
            _ => quote!(function::#function(#(#arguments),*)),
        }
    }

    /// What comes before the name of a NUMVAL function: its module, or a `Notation`.
    fn notation(&mut self, call: &FunctionCall) -> Tokens {
        let sign = self.program[self.module].currency;
        let currency = match text_at(call, 1) {
            Some(sign) => Some(self.fixed_text(sign).borrowed()),
            None => (sign != b'$' && call.name.ends_with("-C")).then(|| literal::text(&[sign])),
        };
        let currency = currency.map(|sign| quote!(.currency(#sign)));
        match (self.program.rules.decimal_comma, &currency) {
            (true, _) => quote!(function::Notation::DECIMAL_COMMA #currency.),
            (false, Some(_)) => quote!(function::Notation::DEFAULT #currency.),
            (false, None) => quote!(function::),
        }
    }

    /// A number as DISPLAY shows it: a function's result has a form of its own.
    pub(super) fn shown_number(&mut self, number: &Expr) -> Tokens {
        self.pictured(number).unwrap_or_else(|| {
            let value = self.number(number).tokens;
            if matches!(number, Expr::Function(call) if call.name == "ABS") {
                quote!(("+", function::shown(#value)))
            } else if is_result(number) {
                quote!(function::shown(#value))
            } else {
                value
            }
        })
    }

    /// The digits that a number gives an alphanumeric item.
    pub(super) fn number_digits(&mut self, number: &Expr) -> Tokens {
        if let Some(field) = self.pictured(number) {
            return quote!(#field.digits());
        }
        let value = self.number(number);
        if is_result(number) {
            let value = value.tokens;
            return quote!(function::digits(#value));
        }
        let value = value.receiver();
        quote!(#value.digits())
    }

    /// The result of a function that gives it a picture: its own, or that of an argument.
    fn pictured(&mut self, number: &Expr) -> Option<Tokens> {
        let Expr::Function(call) = number else {
            return None;
        };
        let is_field = |item| !self.locals.contains_key(item);
        let model = match (call.name, &call.arguments[..]) {
            ("RANDOM", _) => return Some(self.number(number).tokens),
            ("DATE-OF-INTEGER" | "DAY-OF-INTEGER", _) => {
                let digits = literal::integer(if call.name == "DAY-OF-INTEGER" { 7 } else { 8 });
                let value = self.number(number).tokens;
                return Some(quote!(Zoned::<#digits>::new(#value)));
            }
            ("ABS", [FunctionArgument::One(Value::Number(Expr::Item(item)))])
            | ("MAX" | "MIN", [FunctionArgument::All { element: item, .. }])
                if is_field(&item.item) =>
            {
                item
            }
            ("ABS", [FunctionArgument::One(Value::Number(Expr::Literal(value)))]) => {
                let scale = u32::from(value.scale);
                let digits = value
                    .units
                    .unsigned_abs()
                    .checked_ilog10()
                    .map_or(1, |log| log + 1)
                    .max(scale);
                let field = ident(if value.units < 0 {
                    "SignedZoned"
                } else {
                    "Zoned"
                });
                let [digits, scale] = [digits, scale].map(|count| literal::integer(count.into()));
                let value = self.number(number).tokens;
                return Some(quote!(#field::<#digits, #scale>::new(#value)));
            }
            ("MAX" | "MIN", _) => return self.chosen(call),
            _ => return None,
        };
        let (model, value) = (
            self.number(&Expr::Item(model.clone())).tokens,
            self.number(number).tokens,
        );
        Some(quote!(function::like(#model, #value)))
    }

    /// MAX or MIN as the argument that it picks.
    fn chosen(&mut self, call: &FunctionCall) -> Option<Tokens> {
        let numbers: Option<Vec<_>> = (0..call.arguments.len())
            .map(|place| number_at(call, place))
            .collect();
        let shown = numbers?.into_iter().map(|number| match number {
            Expr::Literal(value) => literal::text(
                cobol_rt::Num::new(value.units, value.scale.into())
                    .to_string()
                    .as_bytes(),
            ),
            Expr::Item(_) | Expr::Function(_) => self.shown_number(number),
            _ => {
                let value = self.number(number).tokens;
                quote!(function::shown(#value))
            }
        });
        let shown: Vec<_> = shown.map(|text| quote!(&#text)).collect();
        let (function, numbers) = (
            ident(&format!("ord_{}", runtime_name(call.name))),
            self.numbers(&call.arguments).0,
        );
        Some(quote!(function::chosen(function::#function(#numbers), [#(#shown),*])))
    }

    /// Writes a MOVE that only changes the case of its receiver, if this is one.
    pub(super) fn change_case(&mut self, Move { from, to }: &Move) -> bool {
        let MoveSource::Bytes(Text::Function(call)) = from else {
            return false;
        };
        let method = match (call.name, text_at(call, 0), &call.slice) {
            (_, Some(Text::Item(item)), _) if !same_reference(item, to) => return false,
            ("UPPER-CASE", Some(Text::Item(_)), None) => quote!(make_uppercase),
            ("LOWER-CASE", Some(Text::Item(_)), None) => quote!(make_lowercase),
            _ => return false,
        };
        let target = self.target(to).tokens;
        self.emit(quote!(#target.#method();));
        true
    }
}

fn is_result(number: &Expr) -> bool {
    matches!(number, Expr::Function(_) | Expr::Length(_))
}
