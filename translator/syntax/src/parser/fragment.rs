//! Parses one fragment: a statement's head, an entry or a clause. An error costs only that fragment.
//!
//! A word is reserved only where it must be. Each word that could be a keyword or a name starts with
//! its likelier reading; where the grammar then fails, the words near the failure are tried the
//! other way.

use std::ops::Range;

use lalrpop_util::ParseError;

use super::feed::Feed;
use super::grammar::{Error, Grammar, Tree};
use super::{Context, Parser};
use crate::findings::{motorola_only, past_limit};
use crate::lexer::{Keyword, Kind, Token};
use crate::{Diagnostic, limits};

/// How many words before a failure are tried the other way.
const CANDIDATES: usize = 3;
/// How many times one fragment is parsed.
const ATTEMPTS: usize = 48;

/// An error, and the token at which the grammar gave up.
type Failure = (Box<Diagnostic>, usize);

impl Parser<'_> {
    /// Parses the tokens in `range`, which follow at least one other, or reports why not.
    pub(super) fn fragment(&mut self, grammar: Grammar, range: Range<usize>) -> Option<Tree> {
        let result = match self.size_error(range.clone()) {
            Some(error) => Err(Box::new(error)),
            None => self
                .attempt(grammar, range.clone())
                .or_else(|failure| self.reread(grammar, range, failure)),
        };
        for note in self.cx.notes.get_mut().drain(..) {
            self.findings.report(note);
        }
        result.map_err(|error| self.findings.report(*error)).ok()
    }

    fn size_error(&self, range: Range<usize>) -> Option<Diagnostic> {
        if range.len() <= limits::PARENTHESES {
            return None;
        }
        let (mut depth, mut operators) = (0_usize, 0);
        for (count, token) in self.tokens[range].iter().enumerate() {
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close => depth = depth.saturating_sub(1),
                Kind::Plus
                | Kind::Minus
                | Kind::Times
                | Kind::Slash
                | Kind::Power
                | Kind::Ampersand => operators += 1,
                Kind::Number if self.cx.in_procedure => operators += 1,
                _ => {}
            }
            let counts = [
                (depth, limits::PARENTHESES, "levels of parentheses"),
                (operators, limits::OPERATORS, "operators in one statement"),
                (
                    count,
                    limits::STATEMENT_WORDS,
                    "words in one statement or entry",
                ),
            ];
            if let Some((_, limit, what)) =
                counts.into_iter().find(|(count, limit, _)| count > limit)
            {
                return Some(past_limit(token.span, limit, what));
            }
        }
        None
    }

    fn attempt(&self, grammar: Grammar, range: Range<usize>) -> Result<Tree, Failure> {
        self.cx.notes.borrow_mut().clear();
        let mut feed = Feed::new(&self.cx, grammar, &self.tokens[range.clone()], 0);
        grammar.parse(&self.cx, &mut feed).map_err(|error| {
            // With the token before it, even an empty fragment has a place to report.
            let before = range.start.saturating_sub(usize::from(range.is_empty()));
            let at = range.start + feed.last;
            (
                syntax_error(
                    &self.cx,
                    error,
                    &self.tokens[before..range.end],
                    at - before,
                ),
                at,
            )
        })
    }

    fn reread(
        &mut self,
        grammar: Grammar,
        range: Range<usize>,
        (mut error, mut at): Failure,
    ) -> Result<Tree, Box<Diagnostic>> {
        let mut attempts = 0;
        while attempts < ATTEMPTS {
            if self.reread_words > limits::REREAD_WORDS {
                self.findings.past_limit(
                    error.span,
                    limits::REREAD_WORDS,
                    "words read again to tell names from keywords",
                );
                break;
            }
            // A qualifier that was taken for a keyword fails at the OF before it.
            let last = at
                + usize::from(
                    self.tokens
                        .get(at)
                        .is_some_and(|token| token.is(Keyword::Of) || token.is(Keyword::In)),
                );
            let near = (range.start..range.end.min(last + 1))
                .rev()
                .filter(|&index| self.other_reading(index, index >= at).is_some());
            let mut best: Option<(usize, Kind, Failure)> = None;
            for index in near.take(CANDIDATES).collect::<Vec<_>>() {
                let reading = self.tokens[index].kind;
                let other = self.other_reading(index, true).unwrap_or(reading);
                self.tokens[index].kind = other;
                attempts += 1;
                self.reread_words += range.len();
                let failure = match self.attempt(grammar, range.clone()) {
                    Ok(tree) => return Ok(tree),
                    Err(failure) => failure,
                };
                self.tokens[index].kind = reading;
                if failure.1 > best.as_ref().map_or(at, |(_, _, (_, furthest))| *furthest) {
                    best = Some((index, other, failure));
                }
            }
            let Some((index, other, (later_error, later))) = best else {
                break;
            };
            self.tokens[index].kind = other;
            // A step or two further is no proof that the other reading was meant.
            if later > at + 2 {
                error = later_error;
            }
            at = later;
        }
        Err(error)
    }

    fn other_reading(&self, index: usize, is_at_fault: bool) -> Option<Kind> {
        let token = &self.tokens[index];
        match token.kind {
            Kind::Name => self.cx.symbols.keyword(token.text).map(Kind::Keyword),
            Kind::Keyword(keyword) if keyword.can_be_name() => {
                let may_be_name = !self.cx.in_procedure
                    || (is_at_fault && self.findings.names_may_be_missing)
                    || self.is_declared(token)
                    || self.is_procedure(token);
                may_be_name.then_some(Kind::Name)
            }
            _ => None,
        }
    }
}

/// Words a grammar's failure at `tokens[at]`, or after the last of `tokens`.
pub(super) fn syntax_error(
    cx: &Context<'_>,
    error: Error,
    tokens: &[Token],
    at: usize,
) -> Box<Diagnostic> {
    let expected = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedEof { expected, .. }
        | ParseError::UnrecognizedToken { expected, .. } => expected,
        ParseError::InvalidToken { .. } | ParseError::ExtraToken { .. } => Vec::new(),
    };
    let terminals: Vec<&str> = expected
        .iter()
        .map(|terminal| terminal.trim_matches('"'))
        .collect();
    let wanted = describe(&terminals);
    let Some(found) = tokens.get(at) else {
        let last = &tokens[tokens.len() - 1];
        let wanted = wanted.unwrap_or_else(|| "more".to_owned());
        return Box::new(Diagnostic::error(
            last.span,
            format!("expected {wanted} after {}", cx.quote(last)),
        ));
    };
    if found.is(Keyword::Date) && terminals.contains(&"reference") && cx.in_procedure {
        return Box::new(motorola_only(found.span, "the DATE register"));
    }
    if let Some(error) = cx.misspelt_verb(&tokens[..=at]) {
        return Box::new(error);
    }
    let error = match wanted {
        Some(wanted) => Diagnostic::error(
            found.span,
            format!("expected {wanted}, found {}", cx.quote(found)),
        ),
        None => Diagnostic::error(
            found.span,
            format!("{} is not expected here", cx.quote(found)),
        ),
    };
    Box::new(match found.kind {
        Kind::Name => error.suggesting(&cx.name(found).text, terminals),
        Kind::Keyword(keyword)
            if (terminals.contains(&"name") || (at == 0 && !cx.in_procedure))
                && !keyword.can_be_name() =>
        {
            error.with_hint(format!("{} is a reserved word", keyword.text()))
        }
        _ => error,
    })
}

/// The terminals in words; `None` if there are too many to be of help.
fn describe(terminals: &[&str]) -> Option<String> {
    let takes_literal = terminals.contains(&"value");
    let mut words: Vec<String> = Vec::new();
    for &terminal in terminals {
        let word = match terminal {
            "name" | "reference" => "a name".to_owned(),
            "integer" | "value" | "ZERO" | "ALL" if takes_literal => "a literal".to_owned(),
            "integer" => "an integer".to_owned(),
            "picture" | "usage" => format!("a {terminal}"),
            "attribute" => "a screen attribute".to_owned(),
            "cursor" | "," => continue,
            _ if terminal.starts_with(char::is_alphabetic) => terminal.to_owned(),
            _ => format!("`{terminal}`"),
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    match &words[..] {
        [only] => Some(only.clone()),
        [others @ .., last] if others.len() < 6 => Some(format!("{} or {last}", others.join(", "))),
        _ => None,
    }
}

impl Context<'_> {
    /// A misspelt verb looks like one more operand of the statement before it.
    fn misspelt_verb(&self, tokens: &[Token]) -> Option<Diagnostic> {
        let first = tokens[1..].iter().rfind(|token| token.place.starts_line)?;
        let is_unknown = self.in_procedure
            && first.kind == Kind::Name
            && !self.declared.contains(&self.symbols.upper(first.text));
        is_unknown
            .then(|| self.not_a_statement(first))
            .filter(|error| error.hint.is_some())
    }

    pub(super) fn not_a_statement(&self, token: &Token) -> Diagnostic {
        let error = Diagnostic::error(
            token.span,
            format!("expected a statement, found {}", self.quote(token)),
        );
        if token.kind == Kind::Name {
            error.suggesting(&self.name(token).text, Keyword::verbs())
        } else {
            error
        }
    }
}
