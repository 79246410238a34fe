//! The standard's precedence table: which symbols may stand anywhere to the left of which.

use super::Symbol;

/// A symbol as the table sees it: its meaning depends on what stands before it.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Insertion,
    Separator,
    Point,
    LeadingSign,
    TrailingSign,
    LeadingCurrency,
    TrailingCurrency,
    WholeSuppression,
    FractionSuppression,
    WholeFloatingSign,
    FractionFloatingSign,
    WholeFloatingCurrency,
    FractionFloatingCurrency,
    Digit,
    Text,
    OperationalSign,
    AssumedPoint,
    TrailingScaling,
    LeadingScaling,
}

/// A set of roles, as bits.
macro_rules! roles {
    ($($role:ident)*) => { const { 0 $(| 1 << Role::$role as u32)* } };
}

pub(super) const FLOATING: u32 =
    roles!(WholeFloatingSign FractionFloatingSign WholeFloatingCurrency FractionFloatingCurrency);
pub(super) const DIGIT_POSITIONS: u32 =
    FLOATING | roles!(Digit WholeSuppression FractionSuppression);
/// What puts the symbols after it in the fraction.
pub(super) const POINTS: u32 = roles!(Point AssumedPoint LeadingScaling);

const INSERTIONS: u32 = roles!(Insertion Separator);
const FIXED_PREFIX: u32 = roles!(LeadingSign LeadingCurrency);
const WHOLE_PART: u32 = INSERTIONS
    | FIXED_PREFIX
    | roles!(WholeSuppression WholeFloatingSign WholeFloatingCurrency Digit);
const NUMBER: u32 = WHOLE_PART | DIGIT_POSITIONS | POINTS;
/// What both a trailing sign and a trailing currency sign may follow.
const UNADORNED: u32 =
    INSERTIONS | POINTS | roles!(WholeSuppression FractionSuppression Digit TrailingScaling);

impl Role {
    /// The role of `symbol` after the roles `before`. A sign or currency that is `repeated` floats.
    pub(super) const fn of(symbol: Symbol, repeated: bool, before: u32) -> Self {
        let in_fraction = before & POINTS != 0;
        let after_digit = before & DIGIT_POSITIONS != 0;
        match symbol {
            Symbol::Digit => Self::Digit,
            Symbol::Letter | Symbol::Character => Self::Text,
            Symbol::Blank | Symbol::Zero | Symbol::Slash => Self::Insertion,
            Symbol::Separator => Self::Separator,
            Symbol::Point => Self::Point,
            Symbol::Sign => Self::OperationalSign,
            Symbol::AssumedPoint => Self::AssumedPoint,
            Symbol::Credit | Symbol::Debit => Self::TrailingSign,
            Symbol::Scaling if after_digit => Self::TrailingScaling,
            Symbol::Scaling => Self::LeadingScaling,
            Symbol::Suppress | Symbol::Asterisk if in_fraction => Self::FractionSuppression,
            Symbol::Suppress | Symbol::Asterisk => Self::WholeSuppression,
            Symbol::Plus | Symbol::Minus => match (repeated, in_fraction, after_digit) {
                (true, true, _) => Self::FractionFloatingSign,
                (true, false, _) => Self::WholeFloatingSign,
                (false, _, true) => Self::TrailingSign,
                (false, _, false) => Self::LeadingSign,
            },
            Symbol::Currency => match (repeated, in_fraction, after_digit) {
                (true, true, _) => Self::FractionFloatingCurrency,
                (true, false, _) => Self::WholeFloatingCurrency,
                (false, _, true) => Self::TrailingCurrency,
                (false, _, false) => Self::LeadingCurrency,
            },
        }
    }

    pub(super) const fn bit(self) -> u32 {
        1 << self as u32
    }

    /// The roles that may stand before this one.
    pub(super) const fn may_follow(self) -> u32 {
        match self {
            Self::Insertion => NUMBER | roles!(Text),
            Self::Separator => NUMBER,
            Self::Point => WHOLE_PART,
            Self::LeadingSign | Self::OperationalSign => 0,
            Self::TrailingSign => {
                UNADORNED
                    | roles!(LeadingCurrency TrailingCurrency)
                    | roles!(WholeFloatingCurrency FractionFloatingCurrency)
            }
            Self::LeadingCurrency => roles!(LeadingSign),
            Self::TrailingCurrency => UNADORNED | roles!(LeadingSign),
            Self::WholeSuppression => INSERTIONS | FIXED_PREFIX | self.bit(),
            Self::FractionSuppression => Self::WholeSuppression.may_follow() | POINTS | self.bit(),
            Self::WholeFloatingSign => INSERTIONS | roles!(LeadingCurrency) | self.bit(),
            Self::FractionFloatingSign => {
                Self::WholeFloatingSign.may_follow() | roles!(Point AssumedPoint) | self.bit()
            }
            Self::WholeFloatingCurrency => INSERTIONS | roles!(LeadingSign) | self.bit(),
            Self::FractionFloatingCurrency => {
                Self::WholeFloatingCurrency.may_follow() | roles!(Point AssumedPoint) | self.bit()
            }
            Self::Digit => WHOLE_PART | POINTS | roles!(Text OperationalSign),
            Self::Text => roles!(Insertion Digit Text),
            Self::AssumedPoint | Self::TrailingScaling => {
                WHOLE_PART | roles!(OperationalSign TrailingScaling)
            }
            Self::LeadingScaling => {
                FIXED_PREFIX | roles!(OperationalSign AssumedPoint) | self.bit()
            }
        }
    }

    /// The rule that this role breaks by standing after `before`.
    pub(super) const fn rule(self, before: u32) -> &'static str {
        let clash = before & !self.may_follow();
        match self {
            Self::OperationalSign => "`S` comes once, at the start of a picture",
            _ if (clash | self.bit()) & roles!(Text) != 0 => {
                "`A` and `X` can be mixed only with `9`, `B`, `0` and `/`"
            }
            _ if clash & roles!(OperationalSign) != 0 => {
                "`S` can be mixed only with `9`, `V` and `P`; an edited sign is `+`, `-`, `CR` or `DB`"
            }
            _ if clash & roles!(TrailingSign) != 0 => {
                "a fixed `+` or `-` comes first or last in a picture, and `CR` or `DB` last"
            }
            Self::TrailingSign => "a picture can have only one sign",
            Self::LeadingSign => "a fixed `+` or `-` comes first or last in a picture",
            _ if (clash | self.bit()) & roles!(LeadingScaling TrailingScaling) != 0 => {
                "`P`s stand together at one end of the digits, with no decimal point but a `V` beyond them"
            }
            Self::Point | Self::AssumedPoint if clash & POINTS != 0 => {
                "a picture can have only one decimal point"
            }
            _ if (clash | self.bit()) & roles!(LeadingCurrency TrailingCurrency) != 0 => {
                "a fixed currency sign stands at one end of a picture, with only a fixed sign beyond it"
            }
            Self::Digit => {
                "`9` cannot follow a `Z`, `*` or floating symbol after the decimal point"
            }
            _ if clash & roles!(Digit) != 0 => "`Z`, `*` and floating symbols cannot follow a `9`",
            _ if clash & roles!(LeadingSign) != 0 => "a picture can have only one sign",
            _ => {
                "leading zeros are replaced in one way only: by `Z`, by `*` or by one floating symbol"
            }
        }
    }
}
