//! Errors and warnings as data, and their rendering in the style of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source_map::{SourceMap, Span, readable};

/// Whether a diagnostic stops translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// The intent is clear, and translation goes on.
    Warning,
    /// The program cannot be translated.
    Error,
}

/// A message about a place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The place.
    pub span: Span,
    /// What is wrong: lower case, no final period.
    pub message: String,
    /// What to do next.
    pub hint: Option<String>,
    /// Other places that bear on it, each with a label.
    pub related: Vec<(Span, String)>,
    /// For a feature that is not supported, its stable name, such as `EXEC SQL`.
    pub feature: Option<String>,
    /// For a copybook that was not found, its name.
    pub missing_copybook: Option<String>,
}

impl Diagnostic {
    /// An error.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            span,
            message: message.into(),
            hint: None,
            related: Vec::new(),
            feature: None,
            missing_copybook: None,
        }
    }

    /// A warning.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(span, message)
        }
    }

    /// The error that `feature` is not supported.
    pub fn unsupported(span: Span, feature: impl Into<String>) -> Self {
        let feature = feature.into();
        let error = Self::error(span, format!("{feature} is not supported"));
        Self {
            feature: Some(feature),
            ..error
        }
    }

    /// Adds what to do next.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self {
            hint: Some(hint.into()),
            ..self
        }
    }

    /// Adds a second place, such as an earlier definition.
    #[must_use]
    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    /// Hints at the candidate nearest to the misspelt `name`, if one is near.
    #[must_use]
    pub fn suggesting<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let limit = (name.len() / 3).clamp(1, 4);
        let nearest = candidates
            .into_iter()
            .filter(|candidate| candidate.len().abs_diff(name.len()) <= limit)
            .map(|candidate| (strsim::osa_distance(name, candidate), candidate))
            .filter(|(distance, _)| (1..=limit).contains(distance))
            .min();
        match nearest {
            Some((_, candidate)) => self.with_hint(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// Whether this stops translation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message with its source line, without a final newline.
    pub fn render(&self, sources: &SourceMap, color: bool) -> String {
        let level = if self.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let mut group = Group::with_title(level.primary_title(&self.message)).element(snippet(
            sources,
            self.span,
            AnnotationKind::Primary,
            None,
        ));
        for (span, label) in &self.related {
            group = group.element(snippet(
                sources,
                *span,
                AnnotationKind::Context,
                Some(label),
            ));
        }
        let mut file = sources.file(self.span.file);
        while let Some(inclusion) = &file.inclusion {
            let at = sources.locate(inclusion.at);
            group = group.element(
                Level::NOTE.message(printable(&format!("copied at {}:{}", at.file, at.line))),
            );
            file = sources.file(inclusion.at.file);
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        let renderer = if color {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

/// The first line of `span`, with the span underlined.
fn snippet<'a>(
    sources: &'a SourceMap,
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let file = sources.file(span.file);
    let number = file.line_of(span.start);
    let (offset, line) = file.line(number);
    let line = line.trim_ascii_end();
    let start = (span.start as usize - offset).min(line.len());
    let end = (span.end as usize)
        .saturating_sub(offset)
        .clamp(start, line.len());
    // Of a line that is absurdly long, only the part near the span is kept.
    const NEAR: usize = 2000;
    let line = &line[..line.len().min(start + NEAR)];
    let end = end.min(line.len());
    let [before, marked, after] = [
        &line[start.saturating_sub(NEAR)..start],
        &line[start..end],
        &line[end..],
    ]
    .map(|part| printable(&readable(part)));
    let range = before.len()..before.len() + marked.len();
    Snippet::source(before + &marked + &after)
        .path(printable(&file.name))
        .line_start(number)
        .annotation(kind.span(range).label(label))
}

/// Keeps control characters in a user's text away from the terminal.
fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() && c != '\t' && c != '\n',
        "\u{fffd}",
    )
}
