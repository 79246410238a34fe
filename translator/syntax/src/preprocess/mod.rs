//! From a source file to one run of text words, with directives, COPY and REPLACE carried out.

mod comparison;
mod copy;
mod directive;
mod reader;
mod replace;
mod word;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub(crate) use self::reader::COMMENT_PARAGRAPHS;
use self::reader::Reader;
pub(crate) use self::word::{Place, Word, WordKind, is_word_byte};
use crate::ast::Setting;
use crate::findings::Findings;
use crate::lexer::{Keyword, Symbol, Symbols};
use crate::source::{Layout, decode, detect_format, expand_tabs, survey_margin};
use crate::{Diagnostic, Dialect, Format, Inclusion, Loader, Options, SourceMap, Span, limits};

pub(crate) struct Preprocessor<'a> {
    sources: &'a mut SourceMap,
    symbols: &'a mut Symbols,
    findings: &'a mut Findings,
    loader: &'a mut dyn Loader,
    options: &'a Options,
    /// Take text past column 72 the less likely way.
    second_guess: bool,
    output: Preprocessed,
    /// The names of the files being read, outermost first.
    open_files: Vec<String>,
    /// What `>>IF` can test, by upper-case name.
    variables: HashMap<Symbol, Word>,
    /// What `$SET CONSTANT` has made into literals.
    constants: HashMap<Symbol, Word>,
    /// The options that directives have set.
    set_options: HashSet<Symbol>,
    used: Used,
    /// There has been program text, so there can be no more CBL lines.
    has_begun: bool,
    in_identification: bool,
    debugging_mode: bool,
}

#[derive(Default)]
pub(crate) struct Preprocessed {
    pub(crate) words: Vec<Word>,
    pub(crate) settings: Vec<Setting>,
    /// The start of the source.
    pub(crate) start: Span,
    /// Some file has text past column 72 that may or may not be code.
    pub(crate) margin_is_doubtful: bool,
}

/// How much of each limit has been used.
#[derive(Default)]
struct Used {
    bytes: usize,
    words: usize,
    copies: usize,
    comparisons: usize,
}

impl<'a> Preprocessor<'a> {
    pub(crate) fn new(
        sources: &'a mut SourceMap,
        symbols: &'a mut Symbols,
        findings: &'a mut Findings,
        loader: &'a mut dyn Loader,
        options: &'a Options,
        second_guess: bool,
    ) -> Self {
        Self {
            sources,
            symbols,
            findings,
            loader,
            options,
            second_guess,
            output: Preprocessed::default(),
            open_files: Vec::new(),
            variables: HashMap::default(),
            constants: HashMap::default(),
            set_options: HashSet::default(),
            used: Used::default(),
            has_begun: false,
            in_identification: false,
            debugging_mode: false,
        }
    }

    pub(crate) fn run(mut self, name: &str, bytes: &[u8]) -> Preprocessed {
        for (name, value) in &self.options.defines {
            let name = self.symbols.intern(name.to_ascii_uppercase().as_bytes());
            let value = self.given_value(value);
            self.variables.insert(name, value);
        }
        let usual = match self.options.dialect {
            Dialect::Vsi => Format::Terminal,
            Dialect::M6800 => Format::Compact,
            _ => Format::Fixed,
        };
        let words = self.read_file(name, bytes, usual, None);
        self.output.words = self.replace_statements(words);
        self.output
    }

    /// The words of a file, with those of its copybooks.
    fn read_file(
        &mut self,
        name: &str,
        bytes: &[u8],
        usual: Format,
        inclusion: Option<Inclusion>,
    ) -> Vec<Word> {
        let Some(mut reader) = self.open(name, bytes, usual, inclusion) else {
            return Vec::new();
        };
        self.open_files.push(name.to_owned());
        let mut words = Vec::with_capacity(bytes.len() / 6);
        let mut in_pseudo_text = false;
        while let Some(mut word) = reader.next(self) {
            let is_live = !word.place.on_debugging_line || self.debugging_mode;
            match word.keyword(self.symbols) {
                Some(Keyword::Copy) if !in_pseudo_text && !word.place.glued => {
                    self.copy(word, is_live, &mut reader, &mut words);
                    continue;
                }
                Some(keyword) if is_live => self.observe(keyword, &words),
                _ if word.kind == WordKind::PseudoText => {
                    in_pseudo_text ^= self.may_be_pseudo_text(&words, in_pseudo_text)
                }
                _ if word.kind == WordKind::Period => self.note_constant(&words),
                _ => self.substitute_constant(&mut word, &mut words),
            }
            words.push(word);

            if word.keyword(self.symbols) == Some(Keyword::EndExec) {
                self.sql_include(&mut reader, &mut words);
            }
        }
        if let Some(open) = reader.conditionals.last() {
            self.findings
                .error(open.span, "this conditional directive has no end");
        }
        self.open_files.pop();
        words
    }

    fn open(
        &mut self,
        name: &str,
        bytes: &[u8],
        usual: Format,
        inclusion: Option<Inclusion>,
    ) -> Option<Reader> {
        let is_too_big = bytes.len() > limits::FILE_BYTES;
        let decoded = decode(if is_too_big { &[] } else { bytes });
        let expanded = expand_tabs(&decoded);
        let is_guessed = self.options.format == Format::Auto;
        let format = if is_guessed {
            detect_format(&expanded, usual)
        } else if inclusion.is_some() {
            usual
        } else {
            self.options.format
        };
        // OpenVMS counts no columns, and keeps a tab that is in a literal.
        let keeps_tabs = format == Format::Terminal && self.options.dialect == Dialect::Vsi;
        let text: Arc<[u8]> = Arc::from(if keeps_tabs { &*decoded } else { &*expanded });
        let file = self.sources.add(name, text.clone(), inclusion);
        let at = |offset: usize| Span {
            file,
            start: offset as u32,
            end: offset as u32,
        };
        if self.open_files.is_empty() {
            self.output.start = at(0);
        }
        if is_too_big {
            self.findings
                .past_limit(at(0), limits::FILE_BYTES, "bytes in one file");
        }
        self.spend(0, text.len(), at(0));
        let margin = if format == Format::Fixed && is_guessed {
            survey_margin(&text)
        } else {
            None
        };
        let wide = margin.is_some_and(|margin| margin.is_code != self.second_guess);
        if let Some(margin) = margin {
            self.output.margin_is_doubtful = true;
            self.findings.report(if wide {
                Diagnostic::warning(
                    at(margin.offset),
                    "text past column 72 is read as code in this file",
                )
                .with_hint("to ignore it, pass `--format fixed`")
            } else {
                Diagnostic::warning(
                    at(margin.offset),
                    "text past column 72 is ignored in this file",
                )
                .with_hint("to read it as code, start the file with `>>SOURCE FORMAT VARIABLE`")
            });
        }
        (!self.findings.is_stopped()).then(|| Reader::new(file, text, Layout { format, wide }))
    }

    /// Follows the few words that change how later text is read.
    fn observe(&mut self, keyword: Keyword, before: &[Word]) {
        let previous = |text| {
            before
                .last()
                .is_some_and(|word| word.is(text, self.symbols))
        };
        match keyword {
            Keyword::ProgramId | Keyword::FunctionId => self.in_identification = true,
            Keyword::Division => {
                self.in_identification = previous("IDENTIFICATION") || previous("ID")
            }
            Keyword::Section => self.in_identification = false,
            Keyword::Mode if previous("DEBUGGING") => self.debugging_mode = true,
            _ => {}
        }
    }

    /// `==` opens pseudo-text only in a REPLACE statement.
    fn may_be_pseudo_text(&self, before: &[Word], is_open: bool) -> bool {
        let opens = |word: &Word| {
            word.kind == WordKind::PseudoText
                || matches!(
                    word.keyword(self.symbols),
                    Some(
                        Keyword::Replace
                            | Keyword::By
                            | Keyword::Also
                            | Keyword::Leading
                            | Keyword::Trailing
                    )
                )
        };
        is_open || before.last().is_some_and(opens)
    }

    /// Counts text against the limits on growth.
    fn spend(&mut self, words: usize, bytes: usize, span: Span) {
        self.used.words += words;
        self.used.bytes += bytes;
        if self.used.words > limits::EXPANDED_WORDS {
            self.findings
                .past_limit(span, limits::EXPANDED_WORDS, "words after COPY and REPLACE");
        } else if self.used.bytes > limits::EXPANDED_BYTES {
            self.findings.past_limit(
                span,
                limits::EXPANDED_BYTES,
                "bytes of text after COPY and REPLACE",
            );
        }
    }
}
