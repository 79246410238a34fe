//! Rewrites jumps as the `if`, `else` and `while` that a person would have written.

use crate::code::{Code, Head, Jump, Kind, Label, Logic, Stmt, Test, count, diverges, weight};

/// Tidies a routine's body. `ends` are the jumps that do the same as falling off its end.
pub fn simplify(code: Code, ends: &[Jump]) -> Code {
    let last = code.iter().rposition(|stmt| !stmt.is_comment());
    let mut out = Code::with_capacity(code.len());
    let mut rest = code.into_iter().enumerate().peekable();
    while let Some((place, stmt)) = rest.next() {
        let stmt_ends = match rest.peek() {
            _ if Some(place) == last => ends.to_vec(),
            // Whatever a jump follows can fall into it, and need not make it too.
            Some((
                next,
                Stmt {
                    kind: Kind::Jump(jump),
                    ..
                },
            )) if Some(*next) == last && ends.contains(jump) => ends.to_vec(),
            Some((
                _,
                Stmt {
                    kind: Kind::Jump(jump),
                    ..
                },
            )) => vec![jump.clone()],
            _ => Vec::new(),
        };
        statement(stmt, &stmt_ends, &mut out);
        if out.last().is_some_and(Stmt::diverges) {
            out.extend(
                rest.by_ref()
                    .filter(|(_, stmt)| !stmt.comments.is_empty())
                    .map(|(_, stmt)| Stmt::comment(stmt.comments)),
            );
        }
    }
    invert_last_guard(&mut out, ends);
    guard_to_else(&mut out, ends);
    out
}

/// `if c { jump to the end } other jump` is `if !c { other jump }`.
fn invert_last_guard(code: &mut Code, ends: &[Jump]) {
    if let [
        ..,
        Stmt {
            kind: Kind::If { arms, otherwise },
            ..
        },
        Stmt {
            kind: Kind::Jump(last),
            comments,
            ..
        },
    ] = &mut code[..]
        && let [(test, body)] = &mut arms[..]
        && let [
            Stmt {
                kind: Kind::Jump(first),
                ..
            },
        ] = &mut body[..]
        && ends.contains(first)
        && otherwise.is_empty()
        && comments.is_empty()
    {
        *first = last.clone();
        *test = test.clone().negated();
        code.pop();
    }
}

fn is_empty(code: &[Stmt]) -> bool {
    code.iter().all(Stmt::is_comment)
}

fn statement(
    Stmt {
        kind,
        comments,
        origin,
    }: Stmt,
    ends: &[Jump],
    out: &mut Code,
) {
    let start = out.len();
    let push = |kind, out: &mut Code| {
        out.push(Stmt {
            kind,
            comments: Vec::new(),
            origin,
        })
    };
    match kind {
        Kind::Jump(jump) if ends.contains(&jump) => {}
        Kind::If { arms, otherwise } => {
            let arms = arms
                .into_iter()
                .map(|(test, body)| (test, simplify(body, ends)))
                .collect();
            conditional(arms, simplify(otherwise, ends), out);
        }
        Kind::Match { subject, arms } => {
            push(
                Kind::Match {
                    subject,
                    arms: arms
                        .into_iter()
                        .map(|(pattern, body)| (pattern, simplify(body, ends)))
                        .collect(),
                },
                out,
            );
        }
        Kind::Block { label, mut body } => {
            let exit = Jump::Break(label.clone());
            // A block that ends where an outer one does is left by that one's jump.
            if let Some(outer) = ends.last() {
                replace(&mut body, std::slice::from_ref(&exit), outer, true);
            }
            let body = simplify(body, &[ends, std::slice::from_ref(&exit)].concat());
            if count(&body, &exit) == 0 {
                out.extend(body)
            } else {
                push(Kind::Block { label, body }, out)
            }
        }
        Kind::Loop {
            label,
            head,
            mut body,
        } => {
            replace(&mut body, ends, &Jump::Break(label.clone()), false);
            let body = simplify(body, &[Jump::Continue(label.clone())]);
            push(repetition(label, head, body), out);
        }
        other => push(other, out),
    }
    match out.get_mut(start) {
        Some(first) => _ = first.comments.splice(..0, comments),
        None if comments.is_empty() => {}
        None => out.push(Stmt::comment(comments)),
    }
}

/// A `return` inside an inner loop reads better than a labelled `break`, unless `deep`.
fn replace(code: &mut Code, old: &[Jump], new: &Jump, deep: bool) {
    for stmt in code {
        match &mut stmt.kind {
            Kind::Jump(jump) if old.contains(jump) => *jump = new.clone(),
            Kind::Loop { body, .. } if !deep => {
                let breaks: Vec<_> = old
                    .iter()
                    .filter(|jump| **jump != Jump::Return)
                    .cloned()
                    .collect();
                replace(body, &breaks, new, deep);
            }
            _ => stmt
                .blocks_mut()
                .into_iter()
                .for_each(|block| replace(block, old, new, deep)),
        }
    }
}

/// The lone `if` that makes up a block, if no comment stands before it.
fn lone_if(code: &mut Code) -> Option<(Vec<(Test, Code)>, Code)> {
    match code.pop_if(|only| only.comments.is_empty() && matches!(only.kind, Kind::If { .. })) {
        Some(Stmt {
            kind: Kind::If { arms, otherwise },
            ..
        }) if code.is_empty() => Some((arms, otherwise)),
        other => {
            code.extend(other);
            None
        }
    }
}

/// Whether two blocks are the same few simple statements.
fn same(left: &[Stmt], right: &[Stmt]) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|(left, right)| {
            left.comments == right.comments
                && match (&left.kind, &right.kind) {
                    (Kind::Plain(left), Kind::Plain(right)) => left == right,
                    (Kind::ReturnValue(left), Kind::ReturnValue(right)) => left == right,
                    (Kind::Perform(left), Kind::Perform(right)) => left == right,
                    (Kind::Jump(left), Kind::Jump(right)) => left == right,
                    _ => false,
                }
        })
}

fn conditional(given: Vec<(Test, Code)>, mut otherwise: Code, out: &mut Code) {
    let mut arms: Vec<(Test, Code)> = Vec::new();
    let mut given = given;
    let ends_idle = given.last().is_some_and(|arm| is_empty(&arm.1));
    if !ends_idle && let Some((more, last)) = lone_if(&mut otherwise) {
        given.extend(more);
        otherwise = last;
    }
    for (test, body) in given {
        match (test.logic, arms.last_mut()) {
            (Logic::Constant(false), _) => {}
            (Logic::Constant(true), _) => {
                otherwise = body;
                break;
            }
            (logic, Some((before, previous)))
                if test.origin.is_none()
                    && previous.iter().all(|stmt| stmt.origin.is_none())
                    && same(previous, &body) =>
            {
                before.logic = Logic::any([
                    std::mem::replace(&mut before.logic, Logic::Constant(false)),
                    logic,
                ]);
            }
            (logic, _) => arms.push((
                Test {
                    logic,
                    origin: test.origin,
                },
                body,
            )),
        }
    }
    let Some((mut test, mut body)) = arms.pop() else {
        return out.extend(otherwise);
    };
    if is_empty(&body) && !is_empty(&otherwise) {
        body.append(&mut otherwise);
        test = test.negated();
    }
    if otherwise.is_empty()
        && let [
            Stmt {
                kind:
                    Kind::If {
                        arms: inner,
                        otherwise: rest,
                    },
                ..
            },
        ] = &body[..]
        && inner.len() == 1
        && rest.is_empty()
        && let Some((inner, _)) = lone_if(&mut body)
    {
        for (second, inner_body) in inner {
            test = Test {
                logic: Logic::all([test.logic, second.logic]),
                origin: test.origin.or(second.origin),
            };
            body = inner_body;
        }
    }
    arms.push((test, body));
    out.push(Kind::If { arms, otherwise }.into());
}

/// `if c { a; jump } b`, where that is the only jump to the end, is `if c { a } else { b }`.
fn guard_to_else(code: &mut Code, ends: &[Jump]) {
    let leaves = |body: &Code| matches!(body.last(), Some(Stmt { kind: Kind::Jump(jump), .. }) if ends.contains(jump));
    let is_guard = |stmt: &Stmt| matches!(&stmt.kind, Kind::If { arms, otherwise } if otherwise.is_empty() && arms.iter().all(|arm| leaves(&arm.1)));
    let Some(place) = code.iter().position(is_guard).filter(|_| !ends.is_empty()) else {
        return;
    };
    let Kind::If { arms, .. } = &code[place].kind else {
        return;
    };
    // An early `return` or `continue` before a long stretch reads better than more nesting.
    let is_labelled = matches!(
        arms[0].1.last(),
        Some(Stmt {
            kind: Kind::Jump(Jump::Break(_)),
            ..
        })
    );
    let uses: usize = ends.iter().map(|jump| count(code, jump)).sum();
    if uses != arms.len() || (!is_labelled && weight(&code[place + 1..]) > 2 * weight(&arms[0].1)) {
        return;
    }
    let rest = code.split_off(place + 1);
    if let Some(Stmt {
        kind: Kind::If { arms, .. },
        comments,
        origin,
    }) = code.pop()
    {
        statement(
            Stmt {
                kind: Kind::If {
                    arms,
                    otherwise: rest,
                },
                comments,
                origin,
            },
            ends,
            code,
        );
    }
}

/// A `loop` that starts by testing whether to leave is a `while`.
fn repetition(label: Label, head: Head, mut body: Code) -> Kind {
    let exit = Jump::Break(label.clone());
    let leaves = |code: &Code| matches!(&code[..], [Stmt { kind: Kind::Jump(jump), comments, .. }] if *jump == exit && comments.is_empty());
    let alone = body.len() == 1;
    if matches!(head, Head::Forever)
        && let Some(Stmt {
            kind: Kind::If { arms, otherwise },
            comments,
            ..
        }) = body.first_mut()
        && arms.len() == 1
        && (leaves(&arms[0].1) || (leaves(otherwise) && (alone || !diverges(&arms[0].1))))
    {
        let (test, then) = arms.remove(0);
        let (test, mut kept) = if leaves(&then) {
            (test.negated(), std::mem::take(otherwise))
        } else {
            (test, then)
        };
        if !comments.is_empty() {
            kept.insert(0, Stmt::comment(std::mem::take(comments)));
        }
        body.splice(..1, kept);
        return Kind::Loop {
            label,
            head: Head::While(test),
            body,
        };
    }
    Kind::Loop { label, head, body }
}
