//! Where a picture puts each digit and its sign, and how far it suppresses zeros.
//!
//! A field type holds its layout as a constant. Once `place` is inlined its loops unroll, and
//! editing is a run of moves with no branch on the digits.

use crate::picture::{MAX_DIGITS, Picture, Symbol};

/// Digits are converted eight at a time, into a buffer that holds any picture's.
const BUFFER: usize = 40;
const EIGHT_DIGITS: u64 = 100_000_000;
const SIXTEEN_DIGITS: u64 = EIGHT_DIGITS * EIGHT_DIGITS;

/// What shows that a number is negative, apart from a floating sign.
#[derive(Debug, Clone, Copy)]
enum FixedSign {
    None,
    Minus(usize),
    Word(usize, [u8; 2]),
}

/// What the value zero looks like.
#[derive(Debug, Clone, Copy)]
enum Zero {
    Edited,
    /// The fill character throughout, but for a decimal point among asterisks.
    Filled,
}

#[derive(Debug, Clone)]
pub(super) struct Layout {
    /// The position of each digit, from the most significant.
    places: [u32; MAX_DIGITS as usize],
    digits: usize,
    /// Ten to the power of `digits`.
    limit: u128,
    scale: i32,
    /// The positions that leading zeros give up to `fill`.
    suppress_from: usize,
    suppress_to: usize,
    fill: u8,
    /// The floating character for a positive and for a negative number.
    floating: Option<[u8; 2]>,
    sign: FixedSign,
    zero: Zero,
    point: Option<usize>,
    point_character: u8,
    /// Whether the characters alone give the value: no `0`, `V` or `P` misleads.
    is_legible: bool,
}

impl Layout {
    pub(super) const fn new(picture: &Picture) -> Self {
        let options = picture.options();
        let mut layout = Self {
            places: [0; MAX_DIGITS as usize],
            digits: 0,
            limit: 10u128.pow(picture.digits()),
            scale: picture.scale(),
            suppress_from: 0,
            suppress_to: 0,
            fill: b' ',
            floating: None,
            sign: FixedSign::None,
            zero: Zero::Filled,
            point: None,
            point_character: options.point(),
            is_legible: true,
        };
        // Suppression starts at its first symbol, and can run until a `9` or the decimal point.
        let (mut started, mut stopped) = (false, false);
        let (mut index, mut at) = (0, 0);
        while let Some(run) = picture.run(index) {
            let end = at + run.count as usize * run.symbol.width();
            let floats = matches!(picture.floating(), Some(s) if s as u8 == run.symbol as u8);
            let suppresses = floats || matches!(run.symbol, Symbol::Suppress | Symbol::Asterisk);
            let mut first_digit = at;
            if floats && layout.floating.is_none() {
                first_digit += 1;
                layout.floating = Some(match run.symbol {
                    Symbol::Plus => *b"+-",
                    Symbol::Minus => *b" -",
                    _ => [options.currency; 2],
                });
            }
            if suppresses || matches!(run.symbol, Symbol::Digit) {
                layout.add_digits(first_digit, end);
            }
            match run.symbol {
                Symbol::Asterisk => layout.fill = b'*',
                Symbol::Plus | Symbol::Minus if !floats => layout.sign = FixedSign::Minus(at),
                Symbol::Credit => layout.sign = FixedSign::Word(at, *b"CR"),
                Symbol::Debit => layout.sign = FixedSign::Word(at, *b"DB"),
                Symbol::Digit if !options.blank_when_zero => layout.zero = Zero::Edited,
                Symbol::Point => layout.point = Some(at),
                Symbol::Zero | Symbol::AssumedPoint | Symbol::Scaling => layout.is_legible = false,
                _ => {}
            }
            stopped |= matches!(
                run.symbol,
                Symbol::Digit | Symbol::Point | Symbol::AssumedPoint | Symbol::Scaling
            );
            if suppresses && !started {
                (layout.suppress_from, started) = (at, true);
            }
            if started && !stopped && (suppresses || run.symbol.insertion(options).is_some()) {
                layout.suppress_to = end;
            }
            (index, at) = (index + 1, end);
        }
        layout
    }

    const fn add_digits(&mut self, mut at: usize, end: usize) {
        while at < end {
            self.places[self.digits] = at as u32;
            self.digits += 1;
            at += 1;
        }
    }

    /// Edits `units`, which the picture must be able to hold, into `out`, which holds the picture's template.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place(&self, units: i128, out: &mut [u8]) {
        let magnitude = units.unsigned_abs();
        if magnitude == 0 && matches!(self.zero, Zero::Filled) {
            return self.fill_all(out);
        }
        let (digits, significant) = spell(magnitude, self.digits);
        let places = &self.places[..self.digits];
        for (&place, &digit) in places.iter().zip(&digits[BUFFER - self.digits..]) {
            out[place as usize] = digit;
        }
        let negative = units < 0 && magnitude != 0;
        if self.suppress_to > 0 {
            let first_shown = match places.get(self.digits - significant) {
                Some(&place) => self.suppress_to.min(place as usize),
                None => self.suppress_to,
            };
            self.suppress(first_shown, negative, out);
        }
        match self.sign {
            FixedSign::Minus(at) if negative => out[at] = b'-',
            FixedSign::Word(at, word) if negative => out[at..at + 2].copy_from_slice(&word),
            _ => {}
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn suppress(&self, first_shown: usize, negative: bool, out: &mut [u8]) {
        // A select at each position is quicker than a fill of unpredictable length.
        let positions = out[..self.suppress_to].iter_mut().enumerate();
        for (at, character) in positions.skip(self.suppress_from) {
            *character = std::hint::select_unpredictable(at < first_shown, self.fill, *character);
        }
        if let Some(characters) = self.floating {
            out[first_shown - 1] = characters[usize::from(negative)];
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_all(&self, out: &mut [u8]) {
        out.fill(self.fill);
        if let (b'*', Some(at)) = (self.fill, self.point) {
            out[at] = self.point_character;
        }
    }

    /// The number that `edited` shows, at the picture's scale.
    pub(super) fn read(&self, edited: &[u8]) -> i128 {
        let magnitude = if self.is_legible {
            self.read_characters(edited)
        } else {
            self.read_places(edited)
        };
        let negative = match self.sign {
            FixedSign::Word(_, [first, _]) if edited.contains(&first) => true,
            _ => edited.contains(&b'-'),
        };
        if negative { -magnitude } else { magnitude }
    }

    fn read_places(&self, edited: &[u8]) -> i128 {
        let digit = |&place: &u32| match edited.get(place as usize) {
            Some(digit @ b'0'..=b'9') => digit - b'0',
            _ => 0,
        };
        let digits = self.places[..self.digits].iter().map(digit);
        digits.fold(0, |value, digit| value * 10 + i128::from(digit))
    }

    /// Aligns on the decimal point wherever it stands, so that `12.5` put at the left of the
    /// field through a redefinition is still 12.5.
    fn read_characters(&self, edited: &[u8]) -> i128 {
        fn digits(part: &[u8]) -> impl Iterator<Item = u8> {
            part.iter().copied().filter(u8::is_ascii_digit)
        }
        let point = edited.iter().position(|&c| c == self.point_character);
        let (whole, fraction) = edited.split_at(point.unwrap_or(edited.len()));
        let fraction = digits(fraction).chain(std::iter::repeat(b'0'));
        let room = (self.limit / 10).max(1);
        digits(whole)
            .chain(fraction.take(self.scale as usize))
            .fold(0, |value: u128, digit| {
                let kept = if value < room { value } else { value % room };
                kept * 10 + u128::from(digit - b'0')
            }) as i128
    }
}

/// The ASCII digits of `magnitude`, which has at most `count`, and how many are significant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn spell(magnitude: u128, count: usize) -> ([u8; BUFFER], usize) {
    let mut groups = [0; BUFFER / 8];
    let mut low = magnitude as u64;
    if count > 19 {
        let high = magnitude / u128::from(SIXTEEN_DIGITS);
        low = (magnitude % u128::from(SIXTEEN_DIGITS)) as u64;
        let middle = (high % u128::from(SIXTEEN_DIGITS)) as u64;
        groups[0] = (high / u128::from(SIXTEEN_DIGITS)) as u64;
        (groups[1], groups[2]) = (middle / EIGHT_DIGITS, middle % EIGHT_DIGITS);
    } else if count > 16 {
        (groups[2], low) = (low / SIXTEEN_DIGITS, low % SIXTEEN_DIGITS);
    }
    groups[4] = low;
    if count > 8 {
        (groups[3], groups[4]) = (low / EIGHT_DIGITS, low % EIGHT_DIGITS);
    }
    let mut digits = [b'0'; BUFFER];
    let mut significant = 0;
    for index in 0..count.div_ceil(8) {
        let spread = spread_eight(groups[4 - index]);
        let end = BUFFER - 8 * index;
        digits[end - 8..end].copy_from_slice(&(spread | 0x3030_3030_3030_3030).to_le_bytes());
        if spread != 0 {
            significant = 8 * index + 8 - spread.trailing_zeros() as usize / 8;
        }
    }
    (digits, significant)
}

/// The eight digits of `value`, one to a byte, the most significant in the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
fn spread_eight(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let twos = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((twos - tens * 10) << 8)
}
