//! Rust statements as a tree, so that control flow can be tidied before it is written out.

use cobol2rs_model::program::{ParagraphId, Range, Relation};

use crate::source::{Origin, Source};
use crate::tokens::{Ident, Tokens, quote};

pub type Code = Vec<Stmt>;

#[derive(Debug, Clone)]
pub struct Stmt {
    pub kind: Kind,
    pub comments: Vec<String>,
    /// The COBOL place to report if the statement faults.
    pub origin: Option<Origin>,
}

#[derive(Debug, Clone)]
pub enum Kind {
    /// Any statement that just goes on to the next, with its semicolon. Empty for a lone comment.
    Plain(Source),
    /// Calls a routine. Its arguments and its `?` are known only once every routine is written.
    Perform(Routine),
    If {
        arms: Vec<(Test, Code)>,
        otherwise: Code,
    },
    Match {
        subject: Tokens,
        arms: Vec<(Tokens, Code)>,
    },
    Loop {
        label: Label,
        head: Head,
        body: Code,
    },
    Block {
        label: Label,
        body: Code,
    },
    Jump(Jump),
    /// Returns this value, as `Ok` if the routine can fail.
    ReturnValue(Tokens),
    /// Returns this `Stop` as an error.
    Fail(Tokens),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Jump {
    Break(Label),
    Continue(Label),
    Return,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label(pub Ident);

#[derive(Debug, Clone)]
pub enum Head {
    Forever,
    While(Test),
    /// `pattern in iterator`.
    For(Tokens),
}

/// A method that runs paragraphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Routine {
    Paragraph(ParagraphId),
    Range(Range),
}

/// A condition, with the COBOL place to report if evaluating it faults.
#[derive(Debug, Clone)]
pub struct Test {
    pub logic: Logic,
    pub origin: Option<Origin>,
}

/// A Boolean expression in a form that negates without a `!(...)`.
#[derive(Debug, Clone)]
pub enum Logic {
    Constant(bool),
    /// A call or a variable, and whether it must be true.
    Atom(Tokens, bool),
    Compare(Tokens, Relation, Tokens),
    /// An `Ordering`.
    Order(Tokens, Relation),
    /// A `Result`, and whether it must be an error.
    IsErr(Tokens, bool),
    And(Vec<Logic>),
    Or(Vec<Logic>),
}

impl Logic {
    pub fn negated(self) -> Self {
        match self {
            Self::Constant(truth) => Self::Constant(!truth),
            Self::Atom(tokens, truth) => Self::Atom(tokens, !truth),
            Self::Compare(left, relation, right) => Self::Compare(left, relation.negated(), right),
            Self::Order(order, relation) => Self::Order(order, relation.negated()),
            Self::IsErr(result, truth) => Self::IsErr(result, !truth),
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::negated).collect()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::negated).collect()),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Constant(true) => {}
                Self::Constant(false) => return part,
                Self::And(inner) => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        if kept.len() > 1 {
            Self::And(kept)
        } else {
            kept.pop().unwrap_or(Self::Constant(true))
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }

    pub fn tokens(self) -> Tokens {
        match self {
            Self::Constant(truth) => quote!(#truth),
            Self::Atom(tokens, true) => tokens,
            Self::Atom(tokens, false) => quote!(!#tokens),
            Self::Compare(mut left, relation, right) => {
                left.append(match relation {
                    Relation::Equal => quote!(==),
                    Relation::NotEqual => quote!(!=),
                    Relation::Less => quote!(<),
                    Relation::LessOrEqual => quote!(<=),
                    Relation::Greater => quote!(>),
                    Relation::GreaterOrEqual => quote!(>=),
                });
                left.append(right);
                left
            }
            Self::Order(order, relation) => match relation {
                Relation::Equal => quote!(#order.is_eq()),
                Relation::NotEqual => quote!(#order.is_ne()),
                Relation::Less => quote!(#order.is_lt()),
                Relation::LessOrEqual => quote!(#order.is_le()),
                Relation::Greater => quote!(#order.is_gt()),
                Relation::GreaterOrEqual => quote!(#order.is_ge()),
            },
            Self::IsErr(result, true) => quote!(#result.is_err()),
            Self::IsErr(result, false) => quote!(#result.is_ok()),
            Self::And(parts) => {
                let parts = parts.into_iter().map(Self::nested);
                quote!(#(#parts)&&*)
            }
            Self::Or(parts) => {
                let parts = parts.into_iter().map(Self::nested);
                quote!(#(#parts)||*)
            }
        }
    }

    fn nested(self) -> Tokens {
        let compound = matches!(self, Self::And(_) | Self::Or(_));
        let tokens = self.tokens();
        if compound { quote!((#tokens)) } else { tokens }
    }
}

impl Test {
    pub fn negated(self) -> Self {
        Self {
            logic: self.logic.negated(),
            ..self
        }
    }
}

impl From<Logic> for Test {
    fn from(logic: Logic) -> Self {
        Self {
            logic,
            origin: None,
        }
    }
}

impl From<Kind> for Stmt {
    fn from(kind: Kind) -> Self {
        Self {
            kind,
            comments: Vec::new(),
            origin: None,
        }
    }
}

impl Stmt {
    /// A simple statement, given with its semicolon.
    pub fn plain(tokens: Tokens) -> Self {
        Kind::Plain(Source::of(tokens)).into()
    }

    /// Comments that stand by themselves.
    pub fn comment(comments: Vec<String>) -> Self {
        Self {
            comments,
            ..Kind::Plain(Source::default()).into()
        }
    }

    pub fn is_comment(&self) -> bool {
        matches!(&self.kind, Kind::Plain(text) if text.is_empty())
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Code> {
        let (tested, matched, last): (&[_], &[_], _) = match &self.kind {
            Kind::If { arms, otherwise } => (arms, &[], Some(otherwise)),
            Kind::Match { arms, .. } => (&[], arms, None),
            Kind::Loop { body, .. } | Kind::Block { body, .. } => (&[], &[], Some(body)),
            _ => (&[], &[], None),
        };
        let arms = tested.iter().map(|arm| &arm.1);
        arms.chain(matched.iter().map(|arm| &arm.1)).chain(last)
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Code> {
        match &mut self.kind {
            Kind::If { arms, otherwise } => arms
                .iter_mut()
                .map(|arm| &mut arm.1)
                .chain([otherwise])
                .collect(),
            Kind::Match { arms, .. } => arms.iter_mut().map(|arm| &mut arm.1).collect(),
            Kind::Loop { body, .. } | Kind::Block { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Whether rustc sees that control never goes on to the next statement.
    pub fn diverges(&self) -> bool {
        match &self.kind {
            Kind::Plain(_)
            | Kind::Perform(_)
            | Kind::Loop {
                head: Head::While(_) | Head::For(_),
                ..
            } => false,
            Kind::Jump(_) | Kind::ReturnValue(_) | Kind::Fail(_) => true,
            Kind::If { .. } | Kind::Match { .. } => self.blocks().all(|block| diverges(block)),
            Kind::Loop { label, body, .. } => count(body, &Jump::Break(label.clone())) == 0,
            Kind::Block { label, body } => {
                diverges(body) && count(body, &Jump::Break(label.clone())) == 0
            }
        }
    }
}

pub fn diverges(code: &[Stmt]) -> bool {
    code.iter()
        .rev()
        .find(|stmt| !stmt.is_comment())
        .is_some_and(Stmt::diverges)
}

/// Calls `each` with every statement, nested ones too.
pub fn walk<'a>(code: &'a [Stmt], each: &mut dyn FnMut(&'a Stmt)) {
    for stmt in code {
        each(stmt);
        stmt.blocks().for_each(|block| walk(block, each));
    }
}

/// How often the code makes this jump.
pub fn count(code: &[Stmt], jump: &Jump) -> usize {
    let mut count = 0;
    walk(code, &mut |stmt| {
        count += matches!(&stmt.kind, Kind::Jump(made) if made == jump) as usize
    });
    count
}

/// The number of statements, nested ones too.
pub fn weight(code: &[Stmt]) -> usize {
    let mut weight = 0;
    walk(code, &mut |_| weight += 1);
    weight
}
