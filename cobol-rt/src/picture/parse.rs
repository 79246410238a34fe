//! Reads a character-string into runs, then measures and classifies it.

use super::precedence::{self, Role};
use super::{Category, MAX_DIGITS, MAX_RUNS, MAX_SIZE, Options, Picture, PictureError, Symbol};

const TOO_LARGE: &str = "an item can have at most 268,435,456 character positions";

/// `?` for constant functions.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

const fn fail<T>(offset: usize, message: &'static str) -> Result<T, PictureError> {
    Err(PictureError::new(offset, message))
}

pub(super) const fn parse(text: &[u8], options: Options) -> Result<Picture, PictureError> {
    let mut picture = Picture {
        symbols: [Symbol::Character; MAX_RUNS],
        counts: [0; MAX_RUNS],
        run_count: 0,
        options,
        category: Category::Alphanumeric,
        size: 0,
        digits: 0,
        scale: 0,
        signed: false,
        floating: None,
    };
    let mut offsets = [0; MAX_RUNS];
    let repeated = attempt!(read_runs(text, &mut picture, &mut offsets));
    attempt!(measure(&mut picture, &offsets, repeated));
    Ok(picture)
}

const fn bit(symbol: Symbol) -> u32 {
    1 << symbol as u32
}

/// Fills in the runs and where each starts. Returns the set of symbols that occur more than once.
const fn read_runs(
    text: &[u8],
    picture: &mut Picture,
    offsets: &mut [usize; MAX_RUNS],
) -> Result<u32, PictureError> {
    let length = text.len();
    let (mut at, mut runs) = (0, 0);
    let (mut seen, mut repeated) = (0, 0);
    while at < length {
        let start = at;
        let symbol = attempt!(read_symbol(text, at, picture.options));
        at += match symbol {
            Symbol::Credit | Symbol::Debit => 2,
            Symbol::Currency if is_latin_1(text, at, picture.options.currency) => 2,
            _ => 1,
        };
        let mut count = 1;
        if at < length && text[at] == b'(' {
            (count, at) = attempt!(read_count(text, at));
        }
        let this = bit(symbol);
        repeated |= if count > 1 { this } else { seen & this };
        seen |= this;
        if runs == 0 || picture.symbols[runs - 1] as u8 != symbol as u8 {
            if runs == MAX_RUNS {
                return fail(start, "a picture can have at most 64 runs of symbols");
            }
            picture.symbols[runs] = symbol;
            offsets[runs] = start;
            runs += 1;
        }
        picture.counts[runs - 1] += count;
        if picture.counts[runs - 1] as usize > MAX_SIZE {
            return fail(start, TOO_LARGE);
        }
    }
    picture.run_count = runs as u8;
    Ok(repeated)
}

const fn read_symbol(text: &[u8], at: usize, options: Options) -> Result<Symbol, PictureError> {
    Ok(match text[at] {
        b'9' => Symbol::Digit,
        b'A' | b'a' => Symbol::Letter,
        b'X' | b'x' => Symbol::Character,
        b'S' | b's' => Symbol::Sign,
        b'V' | b'v' => Symbol::AssumedPoint,
        b'P' | b'p' => Symbol::Scaling,
        b'Z' | b'z' => Symbol::Suppress,
        b'B' | b'b' => Symbol::Blank,
        b'*' => Symbol::Asterisk,
        b'+' => Symbol::Plus,
        b'-' => Symbol::Minus,
        b'0' => Symbol::Zero,
        b'/' => Symbol::Slash,
        b'.' if options.decimal_comma => Symbol::Separator,
        b',' if options.decimal_comma => Symbol::Point,
        b'.' => Symbol::Point,
        b',' => Symbol::Separator,
        b'C' | b'c' if at + 1 < text.len() && matches!(text[at + 1], b'R' | b'r') => Symbol::Credit,
        b'D' | b'd' if at + 1 < text.len() && matches!(text[at + 1], b'B' | b'b') => Symbol::Debit,
        b'(' | b')' => return fail(at, "a repeat count follows a symbol, as in `X(10)`"),
        other if other.eq_ignore_ascii_case(&options.currency) => Symbol::Currency,
        _ if is_latin_1(text, at, options.currency) => Symbol::Currency,
        b'$' => return fail(at, "`$` is not the CURRENCY SIGN of this program"),
        b'N' | b'n' | b'G' | b'g' => {
            return fail(at, "NATIONAL data (`N` or `G`) is not supported");
        }
        b'1' => return fail(at, "boolean data (`1`) is not supported"),
        b'E' | b'e' => return fail(at, "floating-point editing (`E`) is not supported"),
        _ => {
            return fail(
                at,
                "the picture symbols are A X 9 S V P Z * + - $ . , B 0 / CR and DB",
            );
        }
    })
}

/// Whether the text at `at` is the UTF-8 form of a Latin-1 character such as the pound sign.
const fn is_latin_1(text: &[u8], at: usize, character: u8) -> bool {
    at + 1 < text.len()
        && text[at] == 0xC0 | (character >> 6)
        && text[at + 1] == 0x80 | (character & 0x3F)
}

/// Reads the `(count)` that opens at `open`. Returns it and the offset after it.
const fn read_count(text: &[u8], open: usize) -> Result<(u32, usize), PictureError> {
    let mut at = open + 1;
    let mut count: u32 = 0;
    while at < text.len() && text[at].is_ascii_digit() {
        count = count * 10 + (text[at] - b'0') as u32;
        if count as usize > MAX_SIZE {
            return fail(open, TOO_LARGE);
        }
        at += 1;
    }
    if at == text.len() {
        return fail(open, "this repeat count has no closing parenthesis");
    }
    if text[at] != b')' || count == 0 {
        return fail(open, "a repeat count is a whole number above zero");
    }
    Ok((count, at + 1))
}

/// Checks the order of the runs, and works out the size, digits, scale and category.
const fn measure(
    picture: &mut Picture,
    offsets: &[usize; MAX_RUNS],
    repeated: u32,
) -> Result<(), PictureError> {
    let (mut roles, mut symbols) = (0, 0);
    let (mut size, mut digits, mut scaling, mut scale) = (0u64, 0u64, 0u64, 0i64);
    let mut index = 0;
    while index < picture.run_count as usize {
        let (symbol, count) = (picture.symbols[index], picture.counts[index] as u64);
        let is_repeated = repeated & bit(symbol) != 0;
        let role = Role::of(symbol, is_repeated, roles);
        // A run of two follows itself.
        let before = if count > 1 { roles | role.bit() } else { roles };
        if before & !role.may_follow() != 0 {
            return fail(offsets[index], role.rule(before));
        }
        roles |= role.bit();
        let mut positions = 0;
        if role.bit() & precedence::DIGIT_POSITIONS != 0 {
            positions = count;
        }
        if role.bit() & precedence::FLOATING != 0 && picture.floating.is_none() {
            if roles & precedence::POINTS != 0 {
                return fail(
                    offsets[index],
                    "a floating symbol starts before the decimal point",
                );
            }
            picture.floating = Some(symbol);
            positions -= 1;
        }
        symbols |= bit(symbol);
        size += count * symbol.width() as u64;
        digits += positions;
        match role {
            Role::LeadingScaling => (scaling, scale) = (count, count as i64),
            Role::TrailingScaling => (scaling, scale) = (count, -(count as i64)),
            _ if roles & precedence::POINTS != 0 => scale += positions as i64,
            _ => {}
        }
        index += 1;
    }
    if size > MAX_SIZE as u64 {
        return fail(0, TOO_LARGE);
    }
    picture.size = size as u32;
    picture.category = attempt!(categorise(symbols, picture.options));
    if symbols & TEXT != 0 {
        return Ok(());
    }
    if digits == 0 {
        return fail(
            0,
            "a picture needs an `A`, `X`, `9`, `Z` or `*`, or two of `+`, `-` or the currency sign",
        );
    }
    if digits + scaling > MAX_DIGITS as u64 {
        return fail(0, "a number can have at most 38 digits");
    }
    picture.digits = digits as u8;
    picture.scale = scale as i8;
    picture.signed = symbols & SIGNS != 0;
    Ok(())
}

const TEXT: u32 = bit(Symbol::Letter) | bit(Symbol::Character);
const SIGNS: u32 = bit(Symbol::Sign) | PLUS_AND_MINUS | bit(Symbol::Credit) | bit(Symbol::Debit);
const PLUS_AND_MINUS: u32 = bit(Symbol::Plus) | bit(Symbol::Minus);
const Z_AND_ASTERISK: u32 = bit(Symbol::Suppress) | bit(Symbol::Asterisk);
const UNEDITED: u32 = TEXT
    | bit(Symbol::Digit)
    | bit(Symbol::Sign)
    | bit(Symbol::AssumedPoint)
    | bit(Symbol::Scaling);

/// The category of a picture with this set of symbols.
const fn categorise(symbols: u32, options: Options) -> Result<Category, PictureError> {
    if symbols & Z_AND_ASTERISK == Z_AND_ASTERISK {
        return fail(0, "a picture cannot have both `Z` and `*`");
    }
    if symbols & PLUS_AND_MINUS == PLUS_AND_MINUS {
        return fail(0, "a picture cannot have both `+` and `-`");
    }
    if options.blank_when_zero && symbols & (TEXT | bit(Symbol::Sign) | bit(Symbol::Asterisk)) != 0
    {
        return fail(
            0,
            "BLANK WHEN ZERO needs a numeric picture with no `S` or `*`",
        );
    }
    let edited = symbols & !UNEDITED != 0 || options.blank_when_zero;
    Ok(match (symbols & TEXT != 0, edited) {
        (true, true) => Category::AlphanumericEdited,
        (true, false) if symbols == bit(Symbol::Letter) => Category::Alphabetic,
        (true, false) => Category::Alphanumeric,
        (false, true) => Category::NumericEdited,
        (false, false) => Category::Numeric,
    })
}
