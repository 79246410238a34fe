//! Random pictures, usages and literals.

use std::fmt::Write;

use super::{Generator, Reach, gnucobol};

/// Elements in each table.
pub const ELEMENTS: u32 = 4;

#[derive(Clone)]
pub struct Field {
    pub name: String,
    /// It is a table, and needs a subscript.
    pub is_table: bool,
    /// The group that holds just this item, by which its bytes can be shown.
    pub group: Option<String>,
    /// The picture, and the clauses that follow it.
    pub description: String,
    pub whole: u32,
    pub places: u32,
    pub signed: bool,
}

impl Field {
    /// It is numeric-edited.
    pub fn is_edited(&self) -> bool {
        self.name.starts_with('E')
    }
}

fn repeated(symbol: &str, count: u32) -> String {
    if count == 0 {
        String::new()
    } else {
        format!("{symbol}({count})")
    }
}

impl Generator {
    pub(super) fn data(&mut self) -> String {
        let mut text =
            "77 I PIC 9 VALUE 1.\n77 J PIC S9(4) COMP VALUE 2.\n77 TURNS PIC 99 VALUE 0.\n"
                .to_owned();
        for number in 0..12 {
            // Items of one format take the quick paths.
            let like = self.numbers.last().cloned().filter(|_| self.chance(30));
            let mut field = like.unwrap_or_else(|| self.number());
            (field.name, field.is_table) = (format!("N{number}"), self.chance(15));
            field.group = (field.is_table || self.chance(50)).then(|| format!("G{number}"));
            let value = if field.description.contains("P(") {
                "0".to_owned()
            } else {
                self.literal(field.whole, field.places, field.signed)
            };
            let occurs = if field.is_table {
                format!(" OCCURS {ELEMENTS}")
            } else {
                String::new()
            };
            let start = field
                .group
                .as_ref()
                .map_or("77".to_owned(), |group| format!("01 {group}.\n  05"));
            writeln!(
                text,
                "{start} {} PIC {}{occurs} VALUE {value}.",
                field.name, field.description
            )
            .unwrap();
            self.numbers.push(field);
        }
        for number in 0..4 {
            let mut field = self.edited_item();
            field.name = format!("E{number}");
            writeln!(
                text,
                "77 {} PIC {} VALUE ZERO.",
                field.name, field.description
            )
            .unwrap();
            self.edited.push(field);
        }
        for number in 0..4 {
            let size = self.random.u32(ELEMENTS..14);
            let picture = match number {
                2 => format!("X({size}) JUSTIFIED"),
                3 => format!("XX{}X({size})", self.one_of(&["B", "/", "0", "BB"])),
                _ => format!("X({size})"),
            };
            writeln!(text, "77 T{number} PIC {picture} VALUE SPACES.").unwrap();
            self.texts.push(Field {
                name: format!("T{number}"),
                is_table: false,
                group: None,
                description: picture,
                whole: size,
                places: 0,
                signed: false,
            });
        }
        text
    }

    fn number(&mut self) -> Field {
        let most = if self.reach == Reach::Motorola {
            15
        } else {
            18
        };
        let digits = if self.chance(70) {
            self.random.u32(1..9)
        } else {
            self.random.u32(1..=most)
        };
        let places = if self.chance(45) {
            0
        } else {
            self.random.u32(..=digits)
        };
        let (signed, whole) = (self.chance(65), digits - places);
        let sign = if signed { "S" } else { "" };
        let may_scale = self.reach != Reach::Motorola && digits < 15 && self.chance(15);
        let picture = match (whole, places) {
            (_, 0) if may_scale => format!("{sign}9({whole})P(2)"),
            (0, _) if may_scale => format!("{sign}P(2)9({places})"),
            (_, 0) => format!("{sign}9({whole})"),
            _ => format!("{sign}{}V9({places})", repeated("9", whole)),
        };
        let usage = match (self.reach, self.random.u32(..10)) {
            (Reach::Motorola, 0..6) | (_, 0..2) => "",
            (Reach::Motorola, _) | (_, 2..4) => " COMP",
            (Reach::Everything, 4..6) if !may_scale && self.chance(50) => " COMP-5",
            (_, 4..8) => " COMP-3",
            _ if signed => self.one_of(&[
                " SIGN LEADING",
                " SIGN LEADING SEPARATE",
                " SIGN TRAILING SEPARATE",
            ]),
            _ => "",
        };
        let description = picture + usage;
        if self.reach == Reach::Standard && gnucobol::mishandles_scaling(&description) {
            return self.number();
        }
        Field {
            name: String::new(),
            is_table: false,
            group: None,
            description,
            whole,
            places,
            signed,
        }
    }

    fn edited_item(&mut self) -> Field {
        let (suppressed, places) = (
            self.random.u32(..7),
            if self.chance(40) {
                0
            } else {
                self.random.u32(1..4)
            },
        );
        let nines = self.random.u32(u32::from(suppressed == 0)..3);
        let symbol = self.one_of(&["Z", "Z", "*", "$", "+", "-"]);
        let (floats, has_sign) = (
            suppressed > 0 && "$+-".contains(symbol),
            suppressed > 0 && "+-".contains(symbol),
        );
        let sign = if has_sign {
            ""
        } else {
            self.one_of(&["", "<+", "<-", "+", "-", "CR", "DB"])
        };
        let mut picture = sign.strip_prefix('<').unwrap_or_default().to_owned();
        if floats {
            picture += symbol;
        } else if self.chance(20) && (self.reach != Reach::Motorola || picture.is_empty()) {
            picture += "$";
        }
        let insertion = self.one_of(&[",", ",", "B", "/", "0"]);
        let is_grouped = self.chance(50);
        for left in (1..=suppressed + nines).rev() {
            picture += if left > nines { symbol } else { "9" };
            if is_grouped && left % 3 == 1 && left > 1 {
                picture += insertion;
            }
        }
        if places > 0 {
            let fraction = if nines == 0 && self.chance(50) {
                symbol
            } else {
                "9"
            };
            picture += &format!(".{}", fraction.repeat(places as usize));
        }
        if !sign.starts_with('<') {
            picture += sign;
        }
        if self.reach == Reach::Standard && gnucobol::misedits(&picture) {
            return self.edited_item();
        }
        if !picture.contains('*')
            && (self.chance(15) || picture.bytes().all(|symbol| symbol == b'9'))
        {
            picture += " BLANK WHEN ZERO";
        }
        let signed = has_sign || !sign.is_empty();
        Field {
            name: String::new(),
            is_table: false,
            group: None,
            description: picture,
            whole: suppressed + nines,
            places,
            signed,
        }
    }

    /// A literal with at most so many digits on each side of the point, often at an edge.
    pub(super) fn literal(&mut self, whole: u32, places: u32, signed: bool) -> String {
        let style = self.random.u32(..10);
        let (whole, places) = if style == 0 {
            (whole, places)
        } else {
            (self.random.u32(..=whole), self.random.u32(..=places))
        };
        let mut digits = |count| -> String {
            let digit = |random: &mut fastrand::Rng| match style {
                0 => '9',
                1 => ['0', '5'][random.usize(..2)],
                _ => random.digit(10),
            };
            (0..count).map(|_| digit(&mut self.random)).collect()
        };
        let text = match (digits(whole), digits(places)) {
            (whole, fraction) if fraction.is_empty() && whole.is_empty() => "0".to_owned(),
            (whole, fraction) if fraction.is_empty() => whole,
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let is_zero = text.bytes().all(|byte| b"0.".contains(&byte));
        if signed && !is_zero && self.chance(40) {
            format!("-{text}")
        } else {
            text
        }
    }
}
