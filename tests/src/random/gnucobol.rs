//! Standard COBOL that GnuCOBOL 3.1.2 rejects or gets wrong, and so cannot vouch for.
//!
//! The case `rules-gnucobol-faults` holds the standard's result for each form.

use super::data::Field;

/// Whether GnuCOBOL rejects a numeric-edited picture, or edits by it wrongly.
pub fn misedits(picture: &str) -> bool {
    // It takes the first `$` for the sign: `-$9` always shows a minus, and `+$9` never does.
    let sign_before_currency = picture.starts_with("+$") || picture.starts_with("-$");
    // It takes the last `$` of `$$$-` for a trailing one, and prints it again in place of the sign.
    let sign_after_currency = picture.ends_with("$+") || picture.ends_with("$-");
    // It drops the decimal places of a result stored in `$$.$$`, and rejects that with any sign.
    let floating_fraction = picture.contains(".$");
    // It prints a `/` or `0` among suppressed zeros, which the standard suppresses with them.
    let kept_insertion = picture.contains(['/', '0']);
    sign_before_currency || sign_after_currency || floating_fraction || kept_insertion
}

/// Whether a combined condition opens with the sign condition ZERO, as `N ZERO OR M = 1` does.
/// GnuCOBOL calls that an invalid conditional expression.
pub fn rejects_condition(condition: &str) -> bool {
    let joins = [" AND ", " OR "].map(|join| condition.find(join));
    joins.into_iter().flatten().min().is_some_and(|end| {
        let first = condition[..end].trim_start_matches('(');
        first.ends_with(" ZERO") && !first.starts_with("NOT")
    })
}

/// Whether GnuCOBOL mishandles the `P` in a numeric item's picture.
pub fn mishandles_scaling(description: &str) -> bool {
    // It shows a stray byte after a `99PP` that it has set, and never ends storing zero in a binary one.
    let trailing = description.contains(")P(");
    // It lets digits into the places of the `P`s of a binary or packed `PP99`.
    let leading = description.contains("P(2)9") && description.contains("COMP");
    trailing || leading
}

/// Whether a DISPLAY item is compared with a negative constant that has more whole digits.
/// GnuCOBOL decides at compile time that the item is the less.
pub fn miscompares(item: &Field, expression: &str) -> bool {
    !item.description.contains("COMP")
        && constant(expression).is_some_and(|value| value <= -10f64.powi(item.whole as i32))
}

/// The value of a literal, or of one operation on two.
fn constant(expression: &str) -> Option<f64> {
    let words = Vec::from_iter(expression.trim_matches(['(', ')']).split(' '));
    let number = |place: usize| words[place].parse::<f64>().ok();
    match words[..] {
        [_] => number(0),
        [_, "+", _] => Some(number(0)? + number(2)?),
        [_, "-", _] => Some(number(0)? - number(2)?),
        [_, "*", _] => Some(number(0)? * number(2)?),
        _ => None,
    }
}

/// Whether a MOVE from a numeric or numeric-edited item can go wrong in GnuCOBOL.
pub fn mismoves(from: &Field, to: &Field) -> bool {
    let (loses_high, loses_low) = (from.whole > to.whole, scale(from) > scale(to));
    // It reads a value that shows `DB` as positive.
    let debit = from.description.contains("DB");
    // It cuts an unsigned DISPLAY integer on the right to fit a JUSTIFIED item.
    let justified = to.description.contains("JUSTIFIED")
        && loses_high
        && !from.signed
        && !from.description.contains("COMP");
    // It puts a lost digit in the place of a leading `$` or sign, and stops suppressing zeros there.
    let floating = loses_high && to.description.starts_with(['$', '+', '-']);
    let vanishing = (loses_high || loses_low) && misedits_lost_value(from.signed, to);
    // It scales a value to a binary item's places in 64 bits, before it drops the high digits.
    let overflowing = to.description.ends_with("COMP") && from.whole + to.places > 18;
    // It reads outside a DISPLAY `PP99`: a packed item gets a stray digit, and a move to a binary
    // one with fewer than two places never ends.
    let straying = from.description.contains("P(2)9") && to.description.contains("COMP");
    debit || justified || floating || vanishing || overflowing || straying
}

/// Whether a MOVE from a literal or a figurative constant goes wrong in GnuCOBOL.
pub fn mismoves_literal(literal: &str, to: &Field) -> bool {
    // It fills an alphanumeric-edited item with ALL "AB", insertion positions too.
    let unedited = literal.starts_with("ALL") && to.description.starts_with("XX");
    let vanishes = constant(literal)
        .is_some_and(|value| value != 0.0 && value.abs() < 1.0 / 10f64.powi(to.places as i32));
    unedited || (vanishes && misedits_lost_value(literal.starts_with('-'), to))
}

/// Where a MOVE cuts a value to zero for a picture with a sign, GnuCOBOL edits it as if it were not
/// zero: it shows a minus, or a sign that a picture without a `9` suppresses, or ignores BLANK WHEN ZERO.
fn misedits_lost_value(may_be_negative: bool, to: &Field) -> bool {
    let hides_zero = !to.description.contains('9') || to.description.contains("BLANK");
    to.is_edited() && to.signed && (may_be_negative || hides_zero)
}

/// The decimal places of an item, with those of leading `P`s.
fn scale(item: &Field) -> u32 {
    item.places + 2 * u32::from(item.description.contains("P(2)9"))
}
