//! DISPLAY, ACCEPT, switches and the environment.

use cobol_rt::format::{Encoding, Format};
use cobol2rs_model::program::{
    Accept, AcceptSource, Device, Display, Item, Kind as ItemKind, Reference, Text, Value,
};

use super::Emitter;
use crate::code::Kind;
use crate::names::ident;
use crate::tokens::{Tokens, quote};

/// The longest tuple that the runtime shows.
const TUPLE: usize = 12;

/// The longest literal that is made by joining others.
const LONGEST_JOINED: usize = 40;

/// What an ACCEPT source gives.
enum Reply {
    Text,
    /// Text, or an exception.
    Optional,
    /// A `Zoned` field.
    Digits,
    /// An `i64`.
    Count,
}

/// The operands, with each run of short literals as one.
fn joined_literals(values: &[Value]) -> Vec<Value> {
    let mut values = values.to_vec();
    values.dedup_by(|next, last| match (last, next) {
        (Value::Text(Text::Literal(last)), Value::Text(Text::Literal(next)))
            if last.len() + next.len() <= LONGEST_JOINED =>
        {
            last.append(next);
            true
        }
        _ => false,
    });
    values
}

impl Emitter<'_> {
    /// The operands of a DISPLAY as one `impl Show`.
    pub fn shown(&mut self, values: &[Value]) -> Tokens {
        let mut parts: Vec<_> = joined_literals(values)
            .iter()
            .map(|value| match value {
                Value::Number(number) => self.shown_number(number),
                Value::Text(text) => self.text(text).source(),
                Value::Address(address) => self.address(address),
            })
            .collect();
        while parts.len() > 1 {
            parts = parts
                .chunks(TUPLE)
                .map(|chunk| {
                    if let [only] = chunk {
                        only.clone()
                    } else {
                        quote!((#(#chunk),*))
                    }
                })
                .collect();
        }
        parts.pop().unwrap_or_else(|| quote!(""))
    }

    pub(super) fn display(&mut self, display: &Display) {
        let method = ident(match (display.device, display.advancing) {
            (Device::Printer, _) => return self.print_line(&display.values),
            (Device::Output, true) => "display",
            (Device::Output, false) => "display_no_advancing",
            (Device::Error, true) => "display_error",
            (Device::Error, false) => "display_error_no_advancing",
            (Device::EnvironmentName, _) => "select_variable",
            (Device::EnvironmentValue, _) => "set_selected_variable",
            (Device::ArgumentNumber, _) => "select_argument",
            (Device::CommandLine, _) => "set_command_line",
        });
        let (system, values) = (self.system(), self.shown(&display.values));
        self.may_fault();
        self.emit(quote!(#system.#method(#values);));
    }

    pub(super) fn accept(&mut self, accept: &Accept) {
        use AcceptSource as A;
        let (method, reply) = match &accept.from {
            A::Console => ("accept", Reply::Text),
            A::BreakKey => ("break_key", Reply::Text),
            A::Date => ("date", Reply::Digits),
            A::DateYyyymmdd => ("date_yyyymmdd", Reply::Digits),
            A::Day => ("day", Reply::Digits),
            A::DayYyyyddd => ("day_yyyyddd", Reply::Digits),
            A::DayOfWeek => ("day_of_week", Reply::Digits),
            A::Time => ("time", Reply::Digits),
            A::CommandLine => ("command_line", Reply::Text),
            A::ArgumentNumber => ("argument_count", Reply::Count),
            A::ArgumentValue => ("next_argument", Reply::Optional),
            A::Environment(_) => ("variable", Reply::Optional),
            A::EnvironmentValue => ("selected_variable", Reply::Optional),
            A::UserName => ("user_name", Reply::Text),
            A::Lines => ("screen_lines", Reply::Count),
            A::Columns => ("screen_columns", Reply::Count),
        };
        let name = if let A::Environment(name) = &accept.from {
            Some(self.text(name).source())
        } else {
            None
        };
        let (system, method) = (self.system(), ident(method));
        let value = match (&accept.from, &self.program[accept.to.item]) {
            (
                A::Console,
                Item {
                    kind:
                        ItemKind::Numeric(Format {
                            encoding: Encoding::Zoned(_),
                            ..
                        }),
                    size,
                    ..
                },
            ) if accept.to.slice.is_none() => {
                quote!(#system.accept_up_to(#size))
            }
            _ => quote!(#system.#method(#name)),
        };
        self.may_fault();
        let numeric = self.is_numeric_receiver(&accept.to);
        match reply {
            Reply::Optional => return self.accept_optional(accept, value),
            Reply::Digits | Reply::Count if numeric => {
                let target = self.target(&accept.to).tokens;
                self.emit(quote!(#target.set(#value);));
            }
            Reply::Digits => self.store_text(&accept.to, quote!(&#value)),
            Reply::Count => self.store_text(&accept.to, quote!(&Zoned::<10>::new(#value))),
            Reply::Text => self.store_text(&accept.to, value),
        }
        self.statements(accept.exception.not_on.as_deref().unwrap_or_default());
    }

    /// Stores text that borrows nothing, as MOVE stores an alphanumeric item.
    pub fn store_text(&mut self, to: &Reference, text: Tokens) {
        let target = self.target(to);
        let (method, target) = (self.text_store(&target, to.item), target.tokens);
        self.emit(quote!(#target.#method(#text);));
    }

    /// A missing variable gives spaces; a missing argument changes nothing.
    fn accept_optional(&mut self, accept: &Accept, value: Tokens) {
        let blanks = !matches!(accept.from, AcceptSource::ArgumentValue);
        if blanks && !accept.exception.any() {
            let text = self.bind("text", quote!(#value.unwrap_or_default()));
            return self.store_text(&accept.to, quote!(#text));
        }
        let (subject, text) = (self.subject("reply", value), self.variable("text"));
        let found = self.nested(|this| {
            this.store_text(&accept.to, quote!(#text));
            this.statements(accept.exception.not_on.as_deref().unwrap_or_default());
        });
        let missing = self.nested(|this| {
            if blanks {
                this.store_text(&accept.to, quote!(SPACES));
            }
            this.statements(accept.exception.on.as_deref().unwrap_or_default());
        });
        self.push(Kind::Match {
            subject,
            arms: vec![(quote!(Some(#text)), found), (quote!(None), missing)],
        });
    }

    pub(super) fn set_switch(&mut self, number: u8, on: bool) {
        let system = self.system();
        self.emit(quote!(#system.set_switch(#number, #on);));
    }

    pub(super) fn set_environment(&mut self, name: &Text, value: &Text) {
        let (system, name, value) = (
            self.system(),
            self.text(name).source(),
            self.text(value).source(),
        );
        self.emit(quote!(#system.set_variable(#name, #value);));
    }
}
