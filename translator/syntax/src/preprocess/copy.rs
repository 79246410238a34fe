//! The COPY statement, and EXEC SQL INCLUDE.

use super::Preprocessor;
use super::reader::Reader;
use super::replace::Replacements;
use super::word::{Place, Word, WordKind};
use crate::lexer::Keyword;
use crate::source_map::readable;
use crate::{CopyRequest, Diagnostic, Dialect, Format, Inclusion, NotFound, Span, limits};

struct CopyStatement {
    name: String,
    library: Option<String>,
    replacing: Option<Replacements>,
    span: Span,
}

impl Preprocessor<'_> {
    /// Reads the rest of a COPY statement, and adds the copybook's words to `output`.
    pub(super) fn copy(
        &mut self,
        verb: Word,
        is_live: bool,
        reader: &mut Reader,
        output: &mut Vec<Word>,
    ) {
        let words = self.statement_words(verb, reader);
        if !is_live {
            return;
        }
        let copied = self
            .copy_statement(verb, &words)
            .and_then(|it| self.include(&it, reader.layout.format));
        match copied {
            Ok(mut copied) => {
                self.merge_header(output, &mut copied);
                output.append(&mut copied);
            }
            Err(error) => {
                self.findings.names_may_be_missing = true;
                self.findings.report(*error);
            }
        }
    }

    /// The words after COPY, up to its period.
    fn statement_words(&mut self, verb: Word, reader: &mut Reader) -> Vec<Word> {
        let mut words: Vec<Word> = Vec::new();
        let (mut in_pseudo_text, mut replacing) = (false, false);
        let mut wants_name = true;
        while let Some(word) = reader.next_code(self) {
            let keyword = word.keyword(self.symbols);
            if word.kind == WordKind::Period && !in_pseudo_text {
                return words;
            }
            in_pseudo_text ^= word.kind == WordKind::PseudoText;
            replacing |= keyword == Some(Keyword::Replacing);
            let goes_on = matches!(
                keyword,
                Some(Keyword::Of | Keyword::In | Keyword::From | Keyword::Suppress)
            );
            if word.place.starts_line && !replacing && !wants_name && !goes_on {
                reader.put_back(word);
                break;
            }
            wants_name = goes_on && keyword != Some(Keyword::Suppress);
            words.push(word);
        }
        if self.options.dialect != Dialect::M6800 {
            self.findings
                .warning(verb.span, "this COPY statement has no period");
        }
        words
    }

    fn copy_statement(
        &mut self,
        verb: Word,
        mut words: &[Word],
    ) -> Result<CopyStatement, Box<Diagnostic>> {
        let span = verb
            .span
            .to(words.last().map_or(verb.span, |word| word.span));
        let missing = || Diagnostic::error(span, "COPY needs the name of a copybook");
        let name = self.text_name(&mut words).ok_or_else(missing)?;
        let mut statement = CopyStatement {
            name,
            library: None,
            replacing: None,
            span,
        };
        while let [word, rest @ ..] = words {
            words = rest;
            match word.keyword(self.symbols) {
                Some(Keyword::Of | Keyword::In) => {
                    statement.library = Some(self.text_name(&mut words).ok_or_else(missing)?)
                }
                Some(Keyword::Suppress | Keyword::Printing) => {}
                Some(Keyword::From) => {
                    return Err(Diagnostic::unsupported(span, "COPY FROM DICTIONARY").into());
                }
                Some(Keyword::Replacing) => {
                    statement.replacing = Some(self.replacements(words, word.span)?);
                    break;
                }
                _ => {
                    return Err(Diagnostic::error(
                        word.span,
                        "expected OF, REPLACING or a period in COPY",
                    )
                    .into());
                }
            }
        }
        Ok(statement)
    }

    /// A name, which may be a path without quotes.
    fn text_name(&self, words: &mut &[Word]) -> Option<String> {
        let length = 1 + words
            .get(1..)?
            .iter()
            .take_while(|word| word.place.glued)
            .count();
        let name = words.split_off(..length)?;
        Some(
            name.iter()
                .map(|word| readable(word.contents(self.symbols)))
                .collect(),
        )
    }

    fn include(
        &mut self,
        statement: &CopyStatement,
        format: Format,
    ) -> Result<Vec<Word>, Box<Diagnostic>> {
        let CopyStatement {
            name,
            library,
            replacing,
            span,
        } = statement;
        self.used.copies += 1;
        if self.used.copies > limits::COPIES {
            self.findings
                .past_limit(*span, limits::COPIES, "COPY statements carried out");
        } else if self.open_files.len() > limits::COPY_DEPTH {
            self.findings.past_limit(
                *span,
                limits::COPY_DEPTH,
                "levels of copybooks within copybooks",
            );
        }
        if self.findings.is_stopped() {
            return Ok(Vec::new());
        }
        let from = self.open_files.last().map_or("", String::as_str);
        let request = CopyRequest {
            name,
            library: library.as_deref(),
            from,
        };
        let copybook = self
            .loader
            .load(request)
            .map_err(|miss| not_found(statement, &miss))?;
        if let Some(first) = self
            .open_files
            .iter()
            .position(|open| *open == copybook.name)
        {
            let cycle = self.open_files[first..].join(" copies ");
            let error = Diagnostic::error(*span, format!("copybook `{name}` copies itself"));
            return Err(error
                .with_hint(format!("{cycle} copies {}", copybook.name))
                .into());
        }
        let inclusion = Inclusion {
            at: *span,
            text_name: name.clone(),
            replacing: replacing.is_some(),
        };
        let words = self.read_file(&copybook.name, &copybook.bytes, format, Some(inclusion));
        let Some(replacing) = replacing else {
            return Ok(words);
        };
        let mut replaced = Vec::with_capacity(words.len());
        self.replace(&words, &[replacing], &mut replaced);
        Ok(replaced)
    }

    /// Before 1974, COPY could follow the start of an entry or a section header. That start then
    /// stands in for the copybook's own.
    fn merge_header(&mut self, output: &mut Vec<Word>, copied: &mut Vec<Word>) {
        let is_code = |word: &&Word| word.kind != WordKind::Comment;
        let keyword = |word: &Word| word.keyword(self.symbols);
        let level = |word: &Word| match keyword(word) {
            Some(Keyword::Fd | Keyword::Sd) => Some(0),
            _ => str::from_utf8(self.symbols.bytes(word.text))
                .ok()?
                .parse::<u8>()
                .ok(),
        };
        let mut header: Vec<Word> = output
            .iter()
            .rev()
            .take(64)
            .filter(is_code)
            .take_while(|word| word.kind != WordKind::Period)
            .copied()
            .collect();
        header.reverse();
        let Some(start) = copied.iter().position(|word| is_code(&word)) else {
            return;
        };
        let [first, second, ..] = &copied[start..] else {
            return;
        };
        let (surplus, needs_period) = match &header[..] {
            [_, section] if keyword(section) == Some(Keyword::Section) => match keyword(second) {
                Some(Keyword::Section) => (2, false),
                _ => (0, first.kind != WordKind::Period && level(first).is_none()),
            },
            [own, name, rest @ ..]
                if keyword(name).is_none()
                    && (rest.is_empty()
                        || (rest.len() == 2 && keyword(&rest[0]) == Some(Keyword::Redefines))) =>
            {
                match (level(own), level(first)) {
                    (Some(own), Some(copied)) if own == copied => (2, false),
                    (Some(_), Some(_)) => (0, true),
                    _ => return,
                }
            }
            _ => return,
        };
        let span = first.span;
        copied.drain(start..start + surplus);
        if needs_period {
            output.push(Word {
                kind: WordKind::Period,
                text: self.symbols.intern(b"."),
                span,
                place: Place::default(),
            });
        }
    }

    /// If `output` ends with EXEC SQL INCLUDE, adds the member, so that its names are known.
    pub(super) fn sql_include(&mut self, reader: &mut Reader, output: &mut Vec<Word>) {
        let [.., sql, include, member, _] = output[..] else {
            return;
        };
        if !(sql.is("SQL", self.symbols) && include.is("INCLUDE", self.symbols)) {
            return;
        }
        match reader.next_code(self) {
            Some(period) if period.kind == WordKind::Period => output.push(period),
            Some(other) => reader.put_back(other),
            None => {}
        }
        let name = readable(member.contents(self.symbols));
        let statement = CopyStatement {
            name,
            library: None,
            replacing: None,
            span: member.span,
        };
        // EXEC SQL is reported as it is, and most members come with the database.
        output.extend(
            self.include(&statement, reader.layout.format)
                .unwrap_or_default(),
        );
    }
}

fn not_found(statement: &CopyStatement, miss: &NotFound) -> Diagnostic {
    let mut hint = String::from("name its folder with `-I` or in COBCPY");
    if !miss.tried.is_empty() {
        hint = format!("{hint}; the places tried were:\n{}", miss.tried.join("\n"));
    }
    let error = Diagnostic::error(
        statement.span,
        format!("cannot find copybook `{}`", statement.name),
    );
    Diagnostic {
        missing_copybook: Some(statement.name.clone()),
        ..error.with_hint(hint)
    }
}
