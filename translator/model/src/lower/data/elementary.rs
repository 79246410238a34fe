//! What PICTURE, USAGE and SIGN make of an elementary item.

use cobol_rt::format::{Encoding, Format, Sign};
use cobol_rt::picture::{self, Category, Picture, Symbol as PictureSymbol};
use cobol2rs_syntax::ast::{self, DataEntry, Usage};

use super::clauses::Clauses;
use super::layout::Inherited;
use crate::dialect::{BinarySizes, Signs};
use crate::lower::Lowerer;
use crate::lower::constant::MAX_LITERAL;
use crate::lower::operand::Operand;
use crate::program::*;

/// The digits that a binary item described as `X(1)` to `X(8)` is taken to have.
const DIGITS_OF_BYTES: [u8; 8] = [2, 4, 7, 9, 12, 14, 16, 18];

/// The numeric side of a numeric, numeric-edited or index item.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::lower) struct Shape {
    pub digits: i32,
    pub scale: i32,
    pub signed: bool,
    pub zoned: bool,
    pub float: bool,
}

/// The fewest bytes that hold any number of this many digits.
fn fewest_bytes(digits: u8, signed: bool) -> u8 {
    let bits = 128 - (10u128.pow(digits.into()) - 1).leading_zeros() + u32::from(signed);
    match bits.div_ceil(8) {
        bytes @ ..=8 => bytes as u8,
        _ => 16,
    }
}

fn usage_name(usage: &Usage) -> &'static str {
    match usage {
        Usage::Computational => "COMP",
        Usage::Binary => "BINARY",
        Usage::Packed => "COMP-3",
        Usage::Comp5 => "COMP-5",
        Usage::Comp6 => "COMP-6",
        Usage::CompX => "COMP-X",
        Usage::CompN => "COMP-N",
        Usage::Float => "COMP-1",
        Usage::Double => "COMP-2",
        Usage::Native { bytes: 1, .. } => "BINARY-CHAR",
        Usage::Native { bytes: 2, .. } => "BINARY-SHORT",
        Usage::Native { bytes: 4, .. } => "BINARY-LONG",
        Usage::Native { .. } => "BINARY-DOUBLE",
        Usage::Index => "INDEX",
        Usage::Pointer => "POINTER",
        Usage::Pointer64 => "POINTER-64",
        Usage::ProgramPointer => "PROGRAM-POINTER",
        Usage::Display | Usage::Typedef(_) | Usage::Unsupported => "",
    }
}

fn description(picture: Option<&str>, usage: &Usage, kind: &Kind) -> String {
    let remark = match kind {
        Kind::Text { justified: true } => "JUSTIFIED",
        Kind::AnyLength => "ANY LENGTH",
        Kind::NumericEdited(Editing {
            blank_when_zero: true,
            ..
        }) => "BLANK WHEN ZERO",
        Kind::Numeric(Format {
            encoding: Encoding::Zoned(sign),
            ..
        }) => match sign {
            Sign::Leading | Sign::LeadingOverpunch => "SIGN LEADING",
            Sign::LeadingSeparate => "SIGN LEADING SEPARATE",
            Sign::TrailingSeparate => "SIGN TRAILING SEPARATE",
            _ => "",
        },
        _ if matches!(usage, Usage::Native { signed: false, .. }) => "UNSIGNED",
        _ => "",
    };
    let words = [
        picture.map_or("", |_| "PIC"),
        picture.unwrap_or_default(),
        usage_name(usage),
        remark,
    ];
    words
        .into_iter()
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Lowerer<'_> {
    pub(in crate::lower) fn shape(&self, item: ItemId) -> Shape {
        let format = match &self.program[item].kind {
            Kind::Numeric(format) => *format,
            Kind::Index => Format::INDEX,
            Kind::NumericEdited(Editing { picture, .. }) => {
                let (digits, scale, signed) = (
                    picture.digits() as i32,
                    picture.scale(),
                    picture.is_signed(),
                );
                return Shape {
                    digits,
                    scale,
                    signed,
                    ..Shape::default()
                };
            }
            _ => return Shape::default(),
        };
        Shape {
            digits: format.digits.into(),
            scale: format.scale.into(),
            signed: format.signed,
            zoned: matches!(format.encoding, Encoding::Zoned(_)),
            float: format.is_float(),
        }
    }

    /// Sets the item's kind and size, and returns its alignment.
    pub(super) fn elementary(
        &mut self,
        id: ItemId,
        entry: &DataEntry,
        clauses: &Clauses,
        own: Inherited,
    ) -> u32 {
        let usage = own.usage.unwrap_or(&Usage::Display);
        let described = if entry.is_damaged {
            None
        } else {
            self.describe(id, clauses, usage, own.sign)
        };
        self.details[id.index()].damaged |= described.is_none();
        let (kind, size) = described.unwrap_or((Kind::Text { justified: false }, 1));
        let alignment = match &kind {
            _ if !own.synchronized || !self.switches.synchronizes => 1,
            Kind::Pointer if *usage == Usage::Pointer => self.switches.pointer_alignment,
            Kind::Numeric(Format {
                encoding: Encoding::Zoned(_) | Encoding::Packed | Encoding::BarePacked,
                ..
            }) => 1,
            Kind::Numeric(_) | Kind::Index | Kind::Pointer if size.is_power_of_two() => size.min(8),
            _ => 1,
        };
        let item = &mut self.program[id];
        let picture = clauses
            .picture
            .map(|(string, _)| string.to_ascii_uppercase());
        item.description = description(picture.as_deref(), usage, &kind);
        (item.kind, item.size) = (kind, size);
        alignment
    }

    fn describe(
        &mut self,
        id: ItemId,
        clauses: &Clauses,
        usage: &Usage,
        sign: Option<ast::SignClause>,
    ) -> Option<(Kind, u32)> {
        let numeric = |format: Format| Some((Kind::Numeric(format), format.size() as u32));
        let float = |digits, scale, encoding| {
            numeric(Format {
                digits,
                scale,
                signed: true,
                encoding,
            })
        };
        let without_picture = match *usage {
            Usage::Unsupported | Usage::Typedef(_) => return None,
            Usage::Index => Some((Kind::Index, 4)),
            Usage::Pointer | Usage::Pointer64 | Usage::ProgramPointer => Some((Kind::Pointer, 8)),
            Usage::Float => float(15, 8, Encoding::Float32),
            Usage::Double => float(34, 17, Encoding::Float64),
            Usage::Native {
                bytes: size,
                signed,
            } => {
                let digits = DIGITS_OF_BYTES[usize::from(size.clamp(1, 8)) - 1];
                let encoding = Encoding::Binary {
                    size,
                    little_endian: true,
                    truncate: false,
                };
                numeric(Format {
                    digits,
                    scale: 0,
                    signed,
                    encoding,
                })
            }
            _ => None,
        };
        let described = match (without_picture, clauses.picture) {
            (Some(_), Some((_, span))) => {
                return self.fail(
                    span,
                    format!("a {} item cannot have a PICTURE", usage_name(usage)),
                );
            }
            (Some(described), None) => described,
            (None, Some((string, span))) => {
                self.pictured(id, string, span, clauses, usage, sign)?
            }
            (None, None) => (
                Kind::Text { justified: false },
                self.size_without_picture(id, clauses)?,
            ),
        };
        self.check_elementary(id, &described.0, clauses)?;
        Some(if clauses.any_length.is_some() {
            (Kind::AnyLength, 1)
        } else {
            described
        })
    }

    /// An alphanumeric VALUE implies a PICTURE of its length.
    fn size_without_picture(&mut self, id: ItemId, clauses: &Clauses) -> Option<u32> {
        if clauses.any_length.is_some() {
            return Some(1);
        }
        if let Some([value]) = clauses.values
            && let Operand::Text(Text::Literal(bytes)) = self.constant(&value.first)?
        {
            return Some(bytes.len() as u32);
        }
        if self.names_may_be_missing {
            return None;
        }
        let message = format!("`{}` needs a PICTURE clause", self.name_of(id));
        self.fail_with(
            self.program[id].span,
            message,
            "only a group, which has entries below it, can do without one",
        )
    }

    fn check_elementary(&mut self, id: ItemId, kind: &Kind, clauses: &Clauses) -> Option<()> {
        let is_text = matches!(kind, Kind::Text { .. });
        let is_signed_display = matches!(
            kind,
            Kind::Numeric(Format {
                signed: true,
                encoding: Encoding::Zoned(_),
                ..
            })
        );
        let is_motorola_edited = self.switches.motorola && matches!(kind, Kind::TextEdited(_));
        self.details[id.index()].justified_edited =
            is_motorola_edited && clauses.justified.is_some();
        let is_parameter =
            self.program[id].storage == Storage::Linkage && self.program[id].occurs.is_none();
        let rules = [
            (
                clauses.justified,
                is_text || is_motorola_edited,
                "JUSTIFIED needs an alphabetic or alphanumeric item",
            ),
            (
                clauses.blank_when_zero,
                matches!(kind, Kind::NumericEdited(_)),
                "BLANK WHEN ZERO needs a numeric or numeric-edited DISPLAY item",
            ),
            (
                clauses.sign.map(|(_, span)| span),
                is_signed_display,
                "SIGN needs a DISPLAY item with `S` in its PICTURE",
            ),
            (
                clauses.any_length,
                is_text && is_parameter,
                "ANY LENGTH needs an alphanumeric item of the Linkage Section",
            ),
        ];
        let check = |this: &mut Self, (span, holds, rule): (Option<Span>, bool, &str)| match span {
            Some(span) if !holds => this.fail(span, rule),
            _ => Some(()),
        };
        self.each(rules, check).map(drop)
    }

    pub(in crate::lower) fn picture(
        &mut self,
        string: &str,
        blank_when_zero: bool,
        span: Span,
    ) -> Option<Editing> {
        let mut string = self.substitute_constants(string, span)?;
        let names = &self.scope().special_names;
        if let Some(symbol) = names.currency_symbol {
            string = string.replace(char::from(symbol), &char::from(names.currency).to_string());
        }
        let (currency, decimal_comma) = (names.currency, names.decimal_comma);
        match Picture::parse_with(
            &string,
            picture::Options {
                currency,
                decimal_comma,
                blank_when_zero,
            },
        ) {
            Ok(picture) if picture.is_edited() && picture.size() > MAX_LITERAL => self.fail(
                span,
                format!("an edited item can have at most {MAX_LITERAL} characters"),
            ),
            Ok(picture) => Some(Editing {
                string,
                currency,
                decimal_comma,
                blank_when_zero,
                picture: Box::new(picture),
            }),
            Err(error) => self.fail(span, format!("invalid PICTURE `{string}`: {error}")),
        }
    }

    /// Replaces each constant's name in parentheses by its value.
    fn substitute_constants(&mut self, string: &str, span: Span) -> Option<String> {
        let mut result = string.to_owned();
        for inside in string
            .split('(')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0))
        {
            if inside.bytes().any(|byte| byte.is_ascii_alphabetic()) {
                let name = ast::Name {
                    text: inside.to_ascii_uppercase(),
                    span,
                };
                let name = ast::Reference {
                    name,
                    qualifiers: Vec::new(),
                    subscripts: Vec::new(),
                    modifier: None,
                    span,
                };
                let count = self.constant_count(&ast::Expr {
                    kind: ast::ExprKind::Reference(Box::new(name)),
                    span,
                })?;
                result = result.replace(&format!("({inside})"), &format!("({count})"));
            }
        }
        Some(result)
    }

    fn pictured(
        &mut self,
        id: ItemId,
        string: &str,
        span: Span,
        clauses: &Clauses,
        usage: &Usage,
        sign: Option<ast::SignClause>,
    ) -> Option<(Kind, u32)> {
        let editing = self.picture(string, clauses.blank_when_zero.is_some(), span)?;
        let picture = *editing.picture;
        let size = picture.size() as u32;
        let format = match (picture.category(), usage) {
            (Category::Numeric, _) => {
                let (digits, signed) = (picture.digits() as u8, picture.is_signed());
                Format {
                    digits,
                    scale: picture.scale() as i8,
                    signed,
                    encoding: self.encoding(usage, digits, signed, sign),
                }
            }
            (Category::Alphanumeric, Usage::Comp5 | Usage::CompX | Usage::CompN)
                if size <= 8
                    && picture
                        .symbols()
                        .all(|symbol| symbol == PictureSymbol::Character) =>
            {
                let encoding = Encoding::Binary {
                    size: size as u8,
                    little_endian: *usage == Usage::Comp5 && !self.switches.big_endian_machine,
                    truncate: false,
                };
                Format {
                    digits: DIGITS_OF_BYTES[size as usize - 1],
                    scale: 0,
                    signed: false,
                    encoding,
                }
            }
            (category, Usage::Display) => {
                self.details[id.index()].alphabetic = category == Category::Alphabetic;
                let kind = match category {
                    Category::NumericEdited => Kind::NumericEdited(editing),
                    Category::AlphanumericEdited => Kind::TextEdited(editing),
                    _ => Kind::Text {
                        justified: clauses.justified.is_some(),
                    },
                };
                return Some((kind, size));
            }
            _ => {
                return self.fail(
                    span,
                    format!("a {} item needs a numeric PICTURE", usage_name(usage)),
                );
            }
        };
        Some((Kind::Numeric(format), format.size() as u32))
    }

    fn encoding(
        &self,
        usage: &Usage,
        digits: u8,
        signed: bool,
        sign: Option<ast::SignClause>,
    ) -> Encoding {
        let switches = &self.switches;
        let size = match (switches.binary_sizes, digits) {
            (BinarySizes::Fewest, _) => fewest_bytes(digits, signed),
            (BinarySizes::FromOneByte, ..=2) => 1,
            (_, ..=4) => 2,
            (_, 5..=9) => 4,
            (_, 10..=18) => 8,
            _ => 16,
        };
        match usage {
            Usage::Computational if switches.motorola => Encoding::BarePacked,
            Usage::Computational | Usage::Binary => Encoding::Binary {
                size,
                little_endian: switches.little_endian,
                truncate: switches.binary_truncates,
            },
            Usage::Comp5 => Encoding::Binary {
                size,
                little_endian: !switches.big_endian_machine,
                truncate: false,
            },
            Usage::CompX | Usage::CompN => {
                let size = fewest_bytes(digits, signed);
                Encoding::Binary {
                    size,
                    little_endian: false,
                    truncate: false,
                }
            }
            Usage::Comp6 if !signed => Encoding::BarePacked,
            Usage::Packed | Usage::Comp6 => Encoding::Packed,
            _ if !signed => Encoding::Zoned(Sign::Trailing),
            _ => Encoding::Zoned(self.zoned_sign(sign.or(self.scope().special_names.sign))),
        }
    }

    fn zoned_sign(&self, clause: Option<ast::SignClause>) -> Sign {
        let (leading, separate) =
            clause.map_or((false, false), |clause| (clause.leading, clause.separate));
        match (self.switches.signs, leading) {
            (_, true) if separate => Sign::LeadingSeparate,
            (_, false) if separate => Sign::TrailingSeparate,
            (Signs::Motorola, _) => Sign::Motorola,
            (Signs::Ascii, true) => Sign::Leading,
            (Signs::Ascii, false) => Sign::Trailing,
            (Signs::Overpunched, true) => Sign::LeadingOverpunch,
            (Signs::Overpunched, false) => Sign::TrailingOverpunch,
        }
    }
}
