//! The phrases that are fed as one terminal: usages, screen attributes, and a few that need lookahead.

use super::{Feed, Terminal};
use crate::Diagnostic;
use crate::ast::{Expr, ExprKind, ScreenAttribute, Usage};
use crate::lexer::{Keyword, Kind};
use crate::parser::build::Built;
use crate::parser::grammar::Grammar;

impl Feed<'_> {
    pub(super) fn clause(&mut self) -> Built<Option<Terminal>> {
        let token = &self.tokens[self.at];
        if token.kind == Kind::Name
            && self.grammar == Grammar::Console
            && self.previous().is_some_and(|it| it.is(Keyword::With))
        {
            return Err(Diagnostic::unsupported(
                token.span,
                format!("WITH {}", self.cx.name(token)),
            )
            .into());
        }
        let Some(keyword) = token.keyword() else {
            return Ok(None);
        };
        let start = self.at;
        self.at += 1;
        if self.grammar.is_data_entry()
            && let Some(terminal) = self.data_phrase(keyword)
        {
            return Ok(Some(terminal));
        }
        if matches!(self.grammar, Grammar::ScreenEntry | Grammar::Console)
            && let Some(attribute) = self.attribute(keyword)?
        {
            return Ok(Some(Terminal::Attribute(attribute)));
        }
        self.at = start;
        Ok(None)
    }

    fn data_phrase(&mut self, keyword: Keyword) -> Option<Terminal> {
        let span = self.since(self.tokens[self.last].span);
        match keyword {
            Keyword::To if self.grammar == Grammar::ScreenEntry => {
                Some(Terminal::Keyword(Keyword::Into))
            }
            Keyword::Next => self
                .eat(Keyword::Page)
                .then_some(Terminal::Keyword(Keyword::Page)),
            Keyword::External if self.kind(0) == Some(Kind::Name) => {
                let name = self.cx.name(&self.tokens[self.at]);
                self.at += 1;
                Some(Terminal::Value(Expr {
                    span: span.to(name.span),
                    kind: ExprKind::External(Box::new(name)),
                }))
            }
            Keyword::National => Some(self.unsupported_usage("NATIONAL")),
            Keyword::FloatDecimal16 => Some(self.unsupported_usage("decimal floating point")),
            Keyword::Object if self.eat(Keyword::Reference) => {
                self.at += usize::from(self.kind(0) == Some(Kind::Name));
                Some(self.unsupported_usage("object orientation"))
            }
            _ => self.usage(keyword).map(Terminal::Usage),
        }
    }

    fn unsupported_usage(&self, feature: &str) -> Terminal {
        self.cx.unsupported(self.tokens[self.last].span, feature);
        Terminal::Usage(Usage::Unsupported)
    }

    fn usage(&mut self, keyword: Keyword) -> Option<Usage> {
        let mut native = |bytes| Usage::Native {
            bytes,
            signed: self.eat(Keyword::Signed) || !self.eat(Keyword::Unsigned),
        };
        Some(match keyword {
            Keyword::Display => Usage::Display,
            Keyword::Comp => Usage::Computational,
            Keyword::Binary => Usage::Binary,
            Keyword::Comp1 => Usage::Float,
            Keyword::Comp2 => Usage::Double,
            Keyword::Comp3 => Usage::Packed,
            Keyword::Comp5 => Usage::Comp5,
            Keyword::Comp6 => Usage::Comp6,
            Keyword::CompX => Usage::CompX,
            Keyword::CompN => Usage::CompN,
            Keyword::BinaryChar => native(1),
            Keyword::BinaryShort => native(2),
            Keyword::BinaryLong => native(4),
            Keyword::BinaryDouble => native(8),
            Keyword::UnsignedShort => Usage::Native {
                bytes: 2,
                signed: false,
            },
            Keyword::UnsignedInt => Usage::Native {
                bytes: 4,
                signed: false,
            },
            Keyword::UnsignedLong => Usage::Native {
                bytes: 8,
                signed: false,
            },
            Keyword::Index => Usage::Index,
            Keyword::Pointer => Usage::Pointer,
            Keyword::Pointer64 => Usage::Pointer64,
            Keyword::ProgramPointer => Usage::ProgramPointer,
            _ => return None,
        })
    }

    fn attribute(&mut self, keyword: Keyword) -> Built<Option<ScreenAttribute>> {
        Ok(Some(match keyword {
            Keyword::Auto => ScreenAttribute::Auto,
            Keyword::Tab => ScreenAttribute::Tab,
            Keyword::Bell => ScreenAttribute::Bell,
            Keyword::No if self.eat(Keyword::Bell) => ScreenAttribute::NoBell,
            Keyword::No if self.eat(Keyword::Echo) => ScreenAttribute::NoEcho,
            Keyword::NoEcho => ScreenAttribute::NoEcho,
            Keyword::Blank if self.eat(Keyword::Line) => ScreenAttribute::BlankLine,
            Keyword::Blank if self.eat(Keyword::Screen) => ScreenAttribute::BlankScreen,
            Keyword::Blink => ScreenAttribute::Blink,
            Keyword::Erase => self.erase(),
            Keyword::Full => ScreenAttribute::Full,
            Keyword::Highlight => ScreenAttribute::Highlight,
            Keyword::Lowlight => ScreenAttribute::Lowlight,
            Keyword::Required => ScreenAttribute::Required,
            Keyword::ReverseVideo if self.kind(0) != Some(Kind::Open) => {
                ScreenAttribute::ReverseVideo
            }
            Keyword::Reversed => ScreenAttribute::ReverseVideo,
            Keyword::Secure => ScreenAttribute::Secure,
            Keyword::Underline => ScreenAttribute::Underline,
            Keyword::Overline => ScreenAttribute::Overline,
            Keyword::Upper => ScreenAttribute::Upper,
            Keyword::Lower => ScreenAttribute::Lower,
            Keyword::Update | Keyword::Default => ScreenAttribute::Update,
            Keyword::Conversion => ScreenAttribute::Conversion,
            Keyword::Protected => ScreenAttribute::Protected,
            Keyword::ZeroFill => ScreenAttribute::ZeroFill,
            Keyword::Prompt => {
                let has_character =
                    self.eat(Keyword::Character) || self.kind(0) == Some(Kind::Text);
                ScreenAttribute::Prompt(if has_character {
                    Some(self.setting()?)
                } else {
                    None
                })
            }
            Keyword::Size => ScreenAttribute::Size(self.setting()?),
            Keyword::Timeout => ScreenAttribute::Timeout(self.setting()?),
            Keyword::ForegroundColor => ScreenAttribute::ForegroundColor(self.setting()?),
            Keyword::BackgroundColor => ScreenAttribute::BackgroundColor(self.setting()?),
            _ => return Ok(None),
        }))
    }

    fn setting(&mut self) -> Built<Expr> {
        let _ = self.eat(Keyword::Is) || self.eat(Keyword::After);
        self.value()
    }

    /// With no TO END, OpenVMS's ERASE LINE and ERASE SCREEN clear all of it.
    fn erase(&mut self) -> ScreenAttribute {
        let to_end = [Keyword::To, Keyword::End, Keyword::Of]
            .map(|word| self.eat(word))
            .contains(&true);
        if self.eat(Keyword::Eol) {
            ScreenAttribute::EraseToEndOfLine
        } else if self.eat(Keyword::Eos) {
            ScreenAttribute::EraseToEndOfScreen
        } else if self.eat(Keyword::Line) {
            if to_end {
                ScreenAttribute::EraseToEndOfLine
            } else {
                ScreenAttribute::BlankLine
            }
        } else if self.eat(Keyword::Screen) && to_end {
            ScreenAttribute::EraseToEndOfScreen
        } else {
            ScreenAttribute::BlankScreen
        }
    }
}
