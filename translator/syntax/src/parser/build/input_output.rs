//! The statements for files and the terminal.

use super::{Built, refuse};
use crate::Span;
use crate::ast::*;
use crate::parser::Context;

#[derive(Debug, PartialEq)]
pub(crate) enum OpenPhrase {
    NoRewind,
    Reversed,
    Sharing(Sharing),
}

pub(crate) fn open(
    exclusive: bool,
    mode: OpenMode,
    sharing: Option<Sharing>,
    files: Vec<(Name, Vec<OpenPhrase>)>,
) -> Vec<Open> {
    let sharing = if exclusive {
        Some(Sharing::NoOther)
    } else {
        sharing
    };
    let each = files.into_iter().map(|(file, phrases)| {
        let mut open = Open {
            file,
            mode,
            sharing,
            no_rewind: false,
            reversed: false,
        };
        for phrase in phrases {
            match phrase {
                OpenPhrase::NoRewind => open.no_rewind = true,
                OpenPhrase::Reversed => open.reversed = true,
                OpenPhrase::Sharing(sharing) => open.sharing = Some(sharing),
            }
        }
        open
    });
    each.collect()
}

#[derive(Debug)]
pub(crate) enum ReadPhrase {
    Direction(Direction),
    Record,
    Into(Reference),
    Key(QualifiedName),
    Lock(RecordLock),
}

pub(crate) fn read(file: Name, phrases: Vec<ReadPhrase>) -> StatementKind {
    let mut read = Read {
        file,
        direction: None,
        into: None,
        key: None,
        lock: None,
    };
    for phrase in phrases {
        match phrase {
            ReadPhrase::Direction(direction) => read.direction = Some(direction),
            ReadPhrase::Record => {}
            ReadPhrase::Into(item) => read.into = Some(item),
            ReadPhrase::Key(key) => read.key = Some(key),
            ReadPhrase::Lock(lock) => read.lock = Some(lock),
        }
    }
    StatementKind::Read(Box::new(read))
}

pub(crate) fn rewrite(write: Box<Write>, verb: Span) -> Built<StatementKind> {
    match write.advancing {
        None => Ok(StatementKind::Rewrite(write)),
        Some(_) => refuse(verb, "REWRITE cannot take ADVANCING"),
    }
}

/// Each group is whether it descends, and its names. A group with no names stands for `table`.
pub(crate) fn sort_keys(
    groups: Vec<(bool, Vec<QualifiedName>)>,
    table: Option<&Reference>,
) -> Vec<SortKey> {
    let each = groups.into_iter().flat_map(|(descending, mut names)| {
        if let Some(table) = table.filter(|_| names.is_empty()) {
            names.push(QualifiedName {
                name: table.name.clone(),
                qualifiers: table.qualifiers.clone(),
            });
        }
        names
            .into_iter()
            .map(move |name| SortKey { name, descending })
    });
    each.collect()
}

#[derive(Debug)]
pub(crate) enum ScreenPhrase {
    At(Expr),
    /// A line and a column.
    Place(Expr, Expr),
    Line(Position),
    Column(Position),
    Attribute(ScreenAttribute),
}

impl ScreenPhrase {
    fn add_to(self, screen: &mut ScreenPhrases) {
        match self {
            Self::At(at) => screen.at = Some(at),
            Self::Place(line, column) => {
                (screen.line, screen.column) = (
                    Some(Position::Absolute(line)),
                    Some(Position::Absolute(column)),
                )
            }
            Self::Line(line) => screen.line = Some(line),
            Self::Column(column) => screen.column = Some(column),
            Self::Attribute(attribute) => screen.attributes.push(attribute),
        }
    }
}

#[derive(Debug)]
pub(crate) enum AcceptPhrase {
    From(AcceptSource),
    Screen(ScreenPhrase),
}

#[derive(Debug)]
pub(crate) enum DisplayPhrase {
    Value(Expr),
    Cursor(Vec<Expr>, Span),
    Upon(Name),
    NoAdvancing,
    Screen(ScreenPhrase),
}

impl Context<'_> {
    pub(crate) fn accept(
        &self,
        targets: Vec<Reference>,
        phrases: Vec<AcceptPhrase>,
    ) -> Built<StatementKind> {
        if let Some(second) = targets.get(1) {
            self.motorola((), second.span, "ACCEPT of several items")?;
        }
        let mut accept = Accept {
            targets,
            from: None,
            screen: ScreenPhrases::default(),
        };
        for phrase in phrases {
            match phrase {
                AcceptPhrase::From(source) => accept.from = Some(source),
                AcceptPhrase::Screen(phrase) => phrase.add_to(&mut accept.screen),
            }
        }
        Ok(StatementKind::Accept(Box::new(accept)))
    }

    pub(crate) fn display(&self, phrases: Vec<DisplayPhrase>, verb: Span) -> Built<StatementKind> {
        let mut display = Display {
            groups: Vec::with_capacity(1),
            upon: None,
            no_advancing: false,
        };
        let mut group = DisplayGroup::default();
        for phrase in phrases {
            let item = match phrase {
                DisplayPhrase::Value(value) => DisplayItem::Value(value),
                DisplayPhrase::Cursor(position, span) => match <[Expr; 2]>::try_from(position) {
                    Ok([row, column]) => self.motorola(
                        DisplayItem::Cursor { row, column },
                        span,
                        "`@(row, column)`",
                    )?,
                    Err(_) => return refuse(span, "expected `@(row, column)`"),
                },
                DisplayPhrase::Upon(name) => {
                    display.upon = Some(name);
                    continue;
                }
                DisplayPhrase::NoAdvancing => {
                    display.no_advancing = true;
                    continue;
                }
                DisplayPhrase::Screen(phrase) => {
                    phrase.add_to(&mut group.screen);
                    continue;
                }
            };
            if display.upon.is_some() || display.no_advancing {
                let (DisplayItem::Value(value) | DisplayItem::Cursor { row: value, .. }) = item;
                return refuse(value.span, "an operand cannot follow UPON or NO ADVANCING");
            }
            if group.screen != ScreenPhrases::default() && !group.items.is_empty() {
                display.groups.push(std::mem::take(&mut group));
            }
            group.items.push(item);
        }
        if group.items.is_empty() {
            return refuse(verb, "DISPLAY needs something to display");
        }
        display.groups.push(group);
        Ok(StatementKind::Display(Box::new(display)))
    }
}
