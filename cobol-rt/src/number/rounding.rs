//! The modes of ROUNDED, and integer division under them.

use std::cmp::Ordering;

use super::Scaled;

/// What becomes of decimal places that a receiver lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// They are dropped, as without ROUNDED.
    Truncation,
    /// Halves go away from zero, as with plain ROUNDED.
    NearestAwayFromZero,
    /// Halves go to the even neighbour.
    NearestEven,
    /// Halves go towards zero.
    NearestTowardZero,
    /// Any fraction goes away from zero.
    AwayFromZero,
    /// Any fraction goes up.
    TowardGreater,
    /// Any fraction goes down.
    TowardLesser,
    /// Any fraction is a size error.
    Prohibited,
}

impl Rounding {
    /// Whether a quotient with a fraction moves away from zero, given how that fraction compares
    /// with a half. `None` is a size error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn goes_away(self, half: Ordering, odd: bool, negative: bool) -> Option<bool> {
        Some(match self {
            Self::Truncation => false,
            Self::NearestAwayFromZero => half.is_ge(),
            Self::NearestEven => half.is_gt() || (half.is_eq() && odd),
            Self::NearestTowardZero => half.is_gt(),
            Self::AwayFromZero => true,
            Self::TowardGreater => !negative,
            Self::TowardLesser => negative,
            Self::Prohibited => return None,
        })
    }

    /// The rounded quotient, for a positive divisor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn divide(self, dividend: i128, divisor: i128) -> Scaled {
        const LIMIT: i128 = 1 << 62;
        if divisor < LIMIT && matches!(self, Self::Truncation | Self::NearestAwayFromZero) {
            let half = if matches!(self, Self::Truncation) {
                0
            } else {
                divisor as u64 / 2
            };
            // Unsigned division is the shortest, and most amounts are positive.
            if (0..LIMIT).contains(&dividend) {
                return Scaled::Units(((dividend as u64 + half) / divisor as u64) as i128);
            }
            if (-LIMIT..0).contains(&dividend) {
                return Scaled::Units(
                    -((((dividend as i64).unsigned_abs() + half) / divisor as u64) as i64) as i128,
                );
            }
        }
        self.divide_long(dividend, divisor)
    }

    #[cold]
    #[inline(never)]
    fn divide_long(self, dividend: i128, divisor: i128) -> Scaled {
        let (quotient, remainder) = (dividend / divisor, (dividend % divisor).abs());
        if remainder == 0 {
            return Scaled::Units(quotient);
        }
        match self.goes_away(
            remainder.cmp(&(divisor - remainder)),
            quotient % 2 != 0,
            dividend < 0,
        ) {
            Some(away) => Scaled::Units(quotient + away as i128 * dividend.signum()),
            None => Scaled::Undefined,
        }
    }
}
