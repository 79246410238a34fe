//! Edited values: a table of cases, and every picture against a plain reading of the rules.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::picture::{Category, Options, Symbol};

fn edited(picture: &Picture, units: i128) -> String {
    let mut out = vec![0; picture.size()];
    Editor::new(picture).edit(units, &mut out);
    String::from_utf8(out).unwrap()
}

#[test]
fn numbers_are_edited() {
    for (picture, units, expected) in [
        ("ZZ9.99", 5, "  0.05"),
        ("ZZ.ZZ", 0, "     "),
        ("ZZ.ZZ", 5, "  .05"),
        ("**.**CR", 0, "**.****"),
        ("$**.**", 500, "$*5.00"),
        ("$$$.99", 0, "  $.00"),
        ("$$,$$9", 123, "  $123"),
        ("$$,$$9", 10_005, "    $5"),
        ("$$,999", 5, "  $005"),
        ("$$$,.99", 5, "   $.05"),
        ("-$$9", -5, "- $5"),
        ("-$$9", 5, "  $5"),
        ("$--9", -5, "$ -5"),
        ("++.++", -5, " -.05"),
        ("+999", -1000, "+000"),
        ("999DB", -5, "005DB"),
        ("Z/Z9", 5, "   5"),
        ("-*B*99", -42, "-***42"),
        ("ZZVZZ", 5, "  05"),
        ("$$V99", 5, " $05"),
        ("ZZZPP", 10, " 10"),
        ("ZZZ0", 5, "  50"),
        ("9999/99/99", 20_240_229, "2024/02/29"),
        (
            "Z(37)9-",
            -(10i128.pow(37)),
            "10000000000000000000000000000000000000-",
        ),
    ] {
        assert_eq!(
            edited(&picture.parse().unwrap(), units),
            expected,
            "{picture}"
        );
    }
}

#[test]
fn clauses_change_the_result() {
    let options = Options {
        currency: b'W',
        decimal_comma: true,
        blank_when_zero: true,
    };
    let picture = Picture::parse_with("WW.WW9,99", options).unwrap();
    assert_eq!(edited(&picture, 123_456), "W1.234,56");
    assert_eq!(edited(&picture, 0), "         ");
    assert_eq!(Editor::new(&picture).de_edit(b"W1.234,56"), 123_456);
}

#[test]
fn misplaced_characters_are_aligned_on_their_point() {
    let editor = Editor::new(&"$$9.99CR".parse().unwrap());
    assert_eq!(editor.de_edit(b"1x2.3-  "), -1230);
    assert_eq!(editor.de_edit(b"        "), 0);
}

#[test]
fn text_is_edited() {
    let mut out = [0; 7];
    edit_text(&"XXBX/0X".parse().unwrap(), b"abc", &mut out);
    assert_eq!(&out, b"ab c/0 ");
}

/// Edits one symbol at a time, from the left.
fn by_the_rules(picture: &Picture, units: i128) -> String {
    let count = picture.digits() as usize;
    let magnitude = units.unsigned_abs() % 10u128.pow(count as u32);
    let negative = units < 0 && magnitude != 0;
    let digits = format!("{magnitude:0count$}");
    let mut digits = digits.chars();
    let fill = if picture.contains(Symbol::Asterisk) {
        '*'
    } else {
        ' '
    };
    let mark = |symbol| match symbol {
        Symbol::Plus | Symbol::Minus if negative => "-".to_owned(),
        Symbol::Minus => " ".to_owned(),
        Symbol::Credit | Symbol::Debit if !negative => "  ".to_owned(),
        Symbol::Blank => " ".to_owned(),
        _ => symbol.spelling(Options::DEFAULT),
    };
    let (mut out, mut suppressing, mut shown) = (String::new(), false, false);
    for symbol in picture.symbols() {
        let floats = picture.floating() == Some(symbol);
        let suppresses = floats || matches!(symbol, Symbol::Suppress | Symbol::Asterisk);
        let holds_digit =
            (suppresses || symbol == Symbol::Digit) && (!floats || suppressing || shown);
        let digit = holds_digit.then(|| digits.next().unwrap());
        let inserted = symbol.insertion(Options::DEFAULT).is_some();
        if !shown && (suppresses || (inserted && suppressing)) && digit.is_none_or(|d| d == '0') {
            suppressing = true;
            out.push(fill);
            continue;
        }
        if let (true, Some(floating)) = (suppressing, picture.floating()) {
            out.pop();
            out += &mark(floating);
        }
        shown |= suppressing || holds_digit || symbol == Symbol::Point || symbol.width() == 0;
        suppressing = false;
        match digit {
            Some(digit) => out.push(digit),
            None if symbol.width() > 0 => out += &mark(symbol),
            None => {}
        }
    }
    if magnitude == 0 && !picture.contains(Symbol::Digit) {
        let keep = |c| if c == '.' && fill == '*' { c } else { fill };
        return out.chars().map(keep).collect();
    }
    out
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn editing_follows_the_rules_and_reverses(
        text in r"[+$B-]?(Z{1,9}([,B0/]Z{0,9})?|\*{1,9}([,B0/]\*{0,3})?|\${2,9}(,\${0,9})?|-{2,9}([,B]-{0,3})?|\+\+)?9{0,12}(PP|[.V](9{0,9}|ZZ|\*\*|\$\$|--))?[B0]?(CR|DB|\+|-)?",
        units in any::<i128>(),
        shift in 0..128u32,
    ) {
        if let Ok(picture) = Picture::parse(&text) && picture.category() == Category::NumericEdited {
            let units = units >> shift;
            let shown = edited(&picture, units);
            prop_assert_eq!(&shown, &by_the_rules(&picture, units));
            let kept = units % 10i128.pow(picture.digits());
            let expected = if picture.is_signed() { kept } else { kept.abs() };
            prop_assert_eq!(Editor::new(&picture).de_edit(shown.as_bytes()), expected);
        }
    }
}
