//! Turns the statement tree into lines.

use proc_macro2::{TokenStream, TokenTree};

use crate::code::{Code, Head, Jump, Kind, Label, Routine, Stmt, Test, diverges};
use crate::source::{Body, Line, Part, Source};
use crate::tokens::{Ident, Tokens};

/// The call of a routine and whether it can fail; nothing for a routine with nothing to do.
pub type Caller<'a> = &'a dyn Fn(Routine) -> Option<(Tokens, bool)>;

pub struct Renderer<'a> {
    caller: Caller<'a>,
    fallible: bool,
    /// The enclosing loops and blocks: each one's label, whether it is a loop, and whether a jump names it.
    open: Vec<(Label, bool, bool)>,
}

/// Whether the statement is an assignment or a call of a setter, and so has no value.
fn is_store(statement: &Source) -> bool {
    let tokens = statement.only_line().map(str::parse::<TokenStream>);
    let tokens = Vec::from_iter(tokens.and_then(Result::ok).unwrap_or_default());
    let assigns =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == '=');
    matches!(&tokens[..], [TokenTree::Ident(first), .., method, _, _]
        if first == "self" && (tokens.iter().any(assigns) || method.to_string().starts_with("set")))
}

/// Whether the statement can stand as a `match` arm without braces.
fn is_unit_expression(stmt: &Stmt) -> bool {
    stmt.comments.is_empty()
        && stmt.origin.is_none()
        && match &stmt.kind {
            Kind::Perform(_) | Kind::Jump(_) | Kind::ReturnValue(_) => true,
            Kind::Plain(statement) => is_store(statement),
            _ => false,
        }
}

/// Starts the line of a loop or a block, with its label if it needs one.
fn labelled<'a>(out: &'a mut Source, label: Option<&Ident>) -> Line<'a> {
    match label {
        Some(label) => out.line().put("'").put(label).put(": "),
        None => out.line(),
    }
}

impl<'a> Renderer<'a> {
    pub fn new(caller: Caller<'a>, fallible: bool) -> Self {
        Self {
            caller,
            fallible,
            open: Vec::new(),
        }
    }

    /// The statements of a function, the last as its value.
    pub fn body(mut self, mut code: Code) -> Source {
        let ends_in_fallible_call = matches!(code.last(), Some(Stmt { kind: Kind::Perform(routine), .. }) if (self.caller)(*routine).is_some_and(|call| call.1));
        if self.fallible && !diverges(&code) && !ends_in_fallible_call {
            code.push(Kind::Jump(Jump::Return).into());
        }
        let is_value = ends_in_fallible_call || diverges(&code);
        self.block(code, is_value)
    }

    /// `is_value`: the block's last statement gives the function's value.
    fn block(&mut self, mut code: Code, is_value: bool) -> Source {
        let last = code.iter().rposition(|stmt| !stmt.is_comment());
        // Comments that follow the value go before it.
        if let Some(last) = last.filter(|_| is_value) {
            let later = code.split_off(last + 1).into_iter();
            code[last]
                .comments
                .extend(later.flat_map(|stmt| stmt.comments));
        }
        let mut out = Source::with_room_for(code.len());
        for (place, stmt) in code.into_iter().enumerate() {
            out.comment(&stmt.comments);
            out.origin(stmt.origin.as_ref());
            self.statement(stmt.kind, is_value && Some(place) == last, &mut out);
        }
        out
    }

    fn statement(&mut self, kind: Kind, is_value: bool, out: &mut Source) {
        match kind {
            Kind::Plain(statement) => out.append(&statement),
            Kind::Perform(routine) => match (self.caller)(routine) {
                Some((call, true)) if is_value => out.code(call),
                Some((call, true)) => out.line().put(call).end("?;"),
                Some((call, false)) => out.line().put(call).end(";"),
                None => {}
            },
            Kind::If { arms, otherwise } => self.conditional(arms, otherwise, is_value, out),
            Kind::Match { subject, mut arms } if is_if_let(&arms) => {
                let (pattern, body) = arms.swap_remove(0);
                let head = out.line().put("if let ").put(pattern).put(" = ");
                head.put(subject)
                    .block(Body::Statements, &self.block(body, false));
            }
            Kind::Match { subject, arms } => {
                let mut body = Source::default();
                for (pattern, code) in arms {
                    self.arm(pattern, code, is_value, &mut body);
                }
                out.line()
                    .put("match ")
                    .put(subject)
                    .block(Body::Arms, &body);
            }
            Kind::Loop { label, head, body } => {
                let (label, body) = self.within(label, true, body);
                if let Head::While(test) = &head {
                    out.origin(test.origin.as_ref());
                }
                let line = labelled(out, label.as_ref());
                let line = match head {
                    Head::Forever => line.put("loop"),
                    Head::While(test) => line.put("while ").put(test.logic.tokens()),
                    Head::For(head) => line.put("for ").put(head),
                };
                line.block(Body::Statements, &body);
            }
            Kind::Block { label, body } => match self.within(label, false, body) {
                (Some(label), body) => {
                    let line = out.line().put("'").put(&label).put(":");
                    line.block(Body::Statements, &body);
                }
                (None, body) => out.append(&body),
            },
            Kind::Jump(Jump::Break(label)) => self.jump("break", &label, out),
            Kind::Jump(Jump::Continue(label)) => self.jump("continue", &label, out),
            Kind::Jump(Jump::Return) if self.fallible => leave(Some("Ok("), "()", is_value, out),
            Kind::Jump(Jump::Return) if is_value => {}
            Kind::Jump(Jump::Return) => out.code("return;"),
            Kind::ReturnValue(value) => leave(self.fallible.then_some("Ok("), value, is_value, out),
            Kind::Fail(stop) => leave(Some("Err("), stop, is_value, out),
        }
    }

    fn conditional(
        &mut self,
        arms: Vec<(Test, Code)>,
        otherwise: Code,
        is_value: bool,
        out: &mut Source,
    ) {
        out.origin(arms[0].0.origin.as_ref());
        let (mut line, mut keyword) = (out.line(), "if ");
        let mut arms = arms.into_iter().peekable();
        while let Some((test, body)) = arms.next() {
            let mut body = self.block(body, is_value);
            // The next test starts on the line that closes this block.
            body.origin(arms.peek().and_then(|next| next.0.origin.as_ref()));
            line = line.put(keyword).put(test.logic.tokens());
            (line, keyword) = (line.braces(Body::Statements, &body), " else if ");
        }
        if !otherwise.is_empty() {
            let body = self.block(otherwise, is_value);
            line = line.put(" else").braces(Body::Statements, &body);
        }
        line.end("");
    }

    fn arm(&mut self, pattern: Tokens, body: Code, is_value: bool, out: &mut Source) {
        let is_short = matches!(&body[..], [only] if is_unit_expression(only));
        let (body, line) = (self.block(body, is_value), out.line().put(pattern));
        if is_short && body.only_line().is_some() {
            line.put(" => ").expression(&body).end(",");
        } else {
            line.put(" =>").block(Body::Statements, &body);
        }
    }

    /// The body of a loop or a block, and its label if a jump needs that.
    fn within(&mut self, label: Label, is_loop: bool, body: Code) -> (Option<Ident>, Source) {
        self.open.push((label, is_loop, false));
        let body = self.block(body, false);
        let named = self.open.pop().filter(|open| open.2);
        (named.map(|open| open.0.0), body)
    }

    /// A jump names its label, unless that is of the loop directly around it.
    fn jump(&mut self, keyword: &'static str, label: &Label, out: &mut Source) {
        let mut line = out.line().put(keyword);
        if let Some(place) = self.open.iter().rposition(|open| open.0 == *label)
            && !(self.open[place].1 && place + 1 == self.open.len())
        {
            self.open[place].2 = true;
            line = line.put(" '").put(&label.0);
        }
        line.end(";");
    }
}

/// Gives the function's result. `wrapper` opens an `Ok` or an `Err` around it.
fn leave(wrapper: Option<&'static str>, value: impl Part, is_value: bool, out: &mut Source) {
    let (start, end) = if is_value { ("", "") } else { ("return ", ";") };
    let line = out.line().put(start).put(wrapper).put(value);
    line.put(wrapper.map(|_| ")")).end(end);
}

/// Whether only a `Some` arm does anything.
fn is_if_let(arms: &[(Tokens, Code)]) -> bool {
    matches!(arms, [(some, _), (_, none)] if none.is_empty() && some.iter().next() == Some("Some"))
}
