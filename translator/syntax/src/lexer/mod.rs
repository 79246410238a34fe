//! From text words to tokens.
//!
//! This comes after COPY and REPLACE, which may build one word or picture from several pieces.

mod keyword;
mod literal;
mod symbol;
mod token;

pub(crate) use self::keyword::{Class, Keyword};
pub(crate) use self::literal::number;
use self::literal::{decimal_digits, hex_bytes, number_length};
pub(crate) use self::symbol::{Symbol, Symbols};
pub(crate) use self::token::{Comment, Kind, Token};
use crate::findings::{Findings, motorola_only};
use crate::preprocess::{Place, Word, WordKind, is_word_byte};
use crate::{Diagnostic, Dialect, Span};

const MARKS: [(&str, Kind); 19] = [
    ("**", Kind::Power),
    ("<>", Kind::NotEqual),
    ("<=", Kind::LessOrEqual),
    (">=", Kind::GreaterOrEqual),
    ("==", Kind::Equal),
    ("^", Kind::Power),
    (".", Kind::Period),
    ("(", Kind::Open),
    (")", Kind::Close),
    (":", Kind::Colon),
    ("+", Kind::Plus),
    ("-", Kind::Minus),
    ("*", Kind::Times),
    ("/", Kind::Slash),
    ("=", Kind::Equal),
    ("<", Kind::Less),
    (">", Kind::Greater),
    ("&", Kind::Ampersand),
    ("@", Kind::AtSign),
];

struct Lexer<'a> {
    symbols: &'a mut Symbols,
    findings: &'a mut Findings,
    dialect: Dialect,
    tokens: Vec<Token>,
    comments: Vec<Comment>,
    decimal_point: u8,
    debugging_mode: bool,
    /// How many programs are open.
    depth: usize,
    /// A comma has been passed since the last token.
    after_comma: bool,
    joined: Vec<u8>,
}

pub(crate) fn lex(
    mut words: &[Word],
    dialect: Dialect,
    symbols: &mut Symbols,
    findings: &mut Findings,
) -> (Vec<Token>, Vec<Comment>) {
    let mut lexer = Lexer {
        symbols,
        findings,
        dialect,
        tokens: Vec::with_capacity(words.len()),
        comments: Vec::new(),
        decimal_point: b'.',
        debugging_mode: false,
        depth: 0,
        after_comma: false,
        joined: Vec::new(),
    };
    while !words.is_empty() && !lexer.findings.is_stopped() {
        words = &words[lexer.step(words)..];
    }
    (lexer.tokens, lexer.comments)
}

impl Lexer<'_> {
    /// Takes the first words, and returns how many.
    fn step(&mut self, words: &[Word]) -> usize {
        let word = words[0];
        match word.kind {
            WordKind::Comment => {
                self.comments.push(Comment {
                    before: self.tokens.len(),
                    ends_line: !word.place.starts_line,
                    text: word.text,
                });
            }
            _ if word.place.on_debugging_line && !self.debugging_mode => {}
            WordKind::Period => self.push(Kind::Period, word.text, word.span, word.place),
            _ if self.expects_picture(word) => return self.picture(words),
            WordKind::Literal | WordKind::Unclosed => self.literal(word),
            _ => return self.exec_block(words).unwrap_or_else(|| self.run(words)),
        }
        1
    }

    fn push(&mut self, kind: Kind, text: Symbol, span: Span, mut place: Place) {
        place.after_comma |= std::mem::take(&mut self.after_comma);
        let follows = |keyword| self.tokens.last().is_some_and(|last| last.is(keyword));
        match kind {
            Kind::Keyword(Keyword::DecimalPoint) => self.decimal_point = b',',
            Kind::Keyword(Keyword::Mode) if follows(Keyword::Debugging) => {
                self.debugging_mode = true
            }
            Kind::Keyword(Keyword::ProgramId | Keyword::FunctionId) => self.depth += 1,
            Kind::Keyword(Keyword::Program | Keyword::Function) if follows(Keyword::End) => {
                self.depth = self.depth.saturating_sub(1);
                if self.depth == 0 {
                    self.decimal_point = b'.';
                }
            }
            _ => {}
        }
        self.tokens.push(Token {
            kind,
            text,
            span,
            place,
        });
    }

    fn expects_picture(&self, word: Word) -> bool {
        let after_picture = match &self.tokens[..] {
            [.., picture, is] if is.is(Keyword::Is) => picture.is(Keyword::Picture),
            [.., picture] => picture.is(Keyword::Picture),
            [] => false,
        };
        after_picture
            && !matches!(
                word.keyword(self.symbols),
                Some(Keyword::Is | Keyword::Symbol)
            )
    }

    fn picture(&mut self, words: &[Word]) -> usize {
        let goes_on = |word: &&Word| {
            matches!(word.kind, WordKind::Plain | WordKind::Mark)
                && (word.place.glued || word.is("(", self.symbols))
        };
        let length = 1 + words[1..].iter().take_while(goes_on).count();
        let joined = self.join(&words[..length]);
        let text = self.symbols.intern_exact(&joined);
        self.push(
            Kind::Picture,
            text,
            words[0].span.to(words[length - 1].span),
            words[0].place,
        );
        self.joined = joined;
        length
    }

    /// The words' text, in a buffer that the caller gives back.
    fn join(&mut self, words: &[Word]) -> Vec<u8> {
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        words
            .iter()
            .for_each(|word| joined.extend(self.symbols.bytes(word.text)));
        joined
    }

    fn literal(&mut self, word: Word) {
        if word.kind == WordKind::Unclosed {
            self.findings
                .error(word.span, "this literal has no closing quote");
        }
        let (text, contents) = (self.symbols.bytes(word.text), word.contents(self.symbols));
        let (kind, value) = match &text[..text.len() - contents.len() - 1] {
            // COBOL has no empty literal; compilers that allow one read it as a single character.
            b"" if contents.is_empty() => (Kind::Text, Some(b" ".to_vec())),
            b"X" if contents.is_empty() => (Kind::Hex, Some(vec![0])),
            b"" => (Kind::Text, Some(contents.to_vec())),
            b"Z" => (Kind::Text, Some([contents, &[0]].concat())),
            b"X" => (Kind::Hex, hex_bytes(contents)),
            b"H" | b"BX" => (Kind::Integer, decimal_digits(contents, 16)),
            b"B" => (Kind::Integer, decimal_digits(contents, 2)),
            _ => {
                self.findings
                    .report(Diagnostic::unsupported(word.span, "NATIONAL"));
                (Kind::Text, Some(contents.to_vec()))
            }
        };
        let value = value.unwrap_or_else(|| {
            let problem = if kind == Kind::Hex {
                "a hexadecimal literal takes pairs of the digits 0-9 and A-F"
            } else {
                "this is not a number of at most 64 bits"
            };
            self.findings.error(word.span, problem);
            b"0".to_vec()
        });
        let text = self.symbols.intern_exact(&value);
        self.push(kind, text, word.span, word.place);
    }

    /// Makes one token of EXEC ... END-EXEC, and reports it.
    fn exec_block(&mut self, words: &[Word]) -> Option<usize> {
        let [exec, language, ..] = words else {
            return None;
        };
        let is_known = || {
            ["SQL", "CICS", "DLI", "SQLIMS", "ORACLE", "HTML", "ADO"]
                .iter()
                .any(|name| language.is(name, self.symbols))
        };
        if exec.keyword(self.symbols) != Some(Keyword::Exec) || !is_known() {
            return None;
        }
        let (name, span) = (
            self.symbols.upper(language.text),
            exec.span.to(language.span),
        );
        self.findings.report(Diagnostic::unsupported(
            span,
            format!("EXEC {}", self.symbols.text(name)),
        ));
        self.findings.names_may_be_missing = true;
        self.push(Kind::Exec, name, span, exec.place);
        let end = words
            .iter()
            .position(|word| word.keyword(self.symbols) == Some(Keyword::EndExec));
        if end.is_none() {
            self.findings.error(span, "this EXEC has no END-EXEC");
        }
        Some(end.map_or(words.len(), |end| end + 1))
    }

    /// Splits words that have no space between them into tokens.
    fn run(&mut self, words: &[Word]) -> usize {
        let sticks = |word: &&Word| {
            word.place.glued && matches!(word.kind, WordKind::Plain | WordKind::Mark)
        };
        let length = 1 + words[1..].iter().take_while(sticks).count();
        let (first, whole) = (words[0], words[0].span.to(words[length - 1].span));
        match (length, self.symbols.bytes(first.text)) {
            (1, [b'A'..=b'Z' | b'a'..=b'z', ..]) => self.word(first.text, whole, first.place),
            (1, digits @ [_, ..]) if digits.iter().all(u8::is_ascii_digit) => {
                self.push(Kind::Integer, first.text, whole, first.place)
            }
            _ => self.pieces(&words[..length], whole),
        }
        length
    }

    fn pieces(&mut self, words: &[Word], whole: Span) {
        let joined = self.join(words);
        let is_in_one_piece = (whole.end - whole.start) as usize == joined.len();
        let (mut at, mut place) = (0, words[0].place);
        while at < joined.len() && !self.findings.is_stopped() {
            let span = |length: usize| {
                let start = whole.start + at as u32;
                if is_in_one_piece {
                    Span {
                        start,
                        end: start + length as u32,
                        ..whole
                    }
                } else {
                    whole
                }
            };
            at += self.piece(&joined[at..], span, place);
            place = Place {
                glued: true,
                ..Place::default()
            };
        }
        self.joined = joined;
    }

    /// Makes a token of the start of `text`, and returns its length.
    fn piece(&mut self, text: &[u8], span: impl Fn(usize) -> Span, place: Place) -> usize {
        let word_length = if text[0] == b'-' {
            0
        } else {
            text.iter().take_while(|&&byte| is_word_byte(byte)).count()
        };
        let follows_operand = place.glued
            && !self.after_comma
            && self.tokens.last().is_some_and(|last| {
                matches!(
                    last.kind,
                    Kind::Name | Kind::Integer | Kind::Number | Kind::Close
                )
            });
        let starts_number = !follows_operand || text[0].is_ascii_digit();
        if let Some(length) = number_length(text, self.decimal_point)
            .filter(|&length| starts_number && length >= word_length)
        {
            let digits = text[..length]
                .iter()
                .map(|&byte| if byte == b',' { b'.' } else { byte })
                .collect::<Vec<u8>>();
            let kind = if digits.iter().all(u8::is_ascii_digit) {
                Kind::Integer
            } else {
                Kind::Number
            };
            let digits = self.symbols.intern(&digits);
            self.push(kind, digits, span(length), place);
            return length;
        }
        if let Some(&(mark, kind)) = MARKS
            .iter()
            .find(|(mark, _)| mark.as_bytes()[0] == text[0] && text.starts_with(mark.as_bytes()))
        {
            let symbol = self.symbols.intern(mark.as_bytes());
            self.push(kind, symbol, span(mark.len()), place);
            return mark.len();
        }
        match text {
            [b',', ..] => self.after_comma = true,
            [b'$', ..]
                if word_length > 1 && text[1..word_length].iter().all(u8::is_ascii_hexdigit) =>
            {
                self.motorola_hex(&text[1..word_length], span(word_length), place);
            }
            _ if word_length > 0 => {
                let word = self.symbols.intern(&text[..word_length]);
                self.word(word, span(word_length), place);
            }
            _ => self.findings.error(
                span(1),
                format!("`{}` is not a character of COBOL", text[0].escape_ascii()),
            ),
        }
        word_length.max(1)
    }

    fn word(&mut self, text: Symbol, span: Span, place: Place) {
        self.push(
            self.symbols.keyword(text).map_or(Kind::Name, Kind::Keyword),
            text,
            span,
            place,
        );
    }

    fn motorola_hex(&mut self, digits: &[u8], span: Span, place: Place) {
        if self.dialect != Dialect::M6800 {
            self.findings
                .report(motorola_only(span, "a hexadecimal constant with `$`"));
        }
        let bytes = hex_bytes(digits).unwrap_or_else(|| {
            self.findings.error(
                span,
                "a hexadecimal constant takes two digits for each byte",
            );
            vec![0]
        });
        let text = self.symbols.intern_exact(&bytes);
        self.push(Kind::Hex, text, span, place);
    }
}
