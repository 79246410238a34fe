//! The text verbs at their edges, and each short form against the general one.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Outcome;
use crate::prelude::*;

#[test]
fn string_stops_where_the_field_ends() {
    let mut field = Text::<5>::new("-----");
    let ended = |pointer, overflowed| Outcome {
        pointer,
        overflowed,
    };
    assert_eq!(field.string_at(2).push("ab").outcome(), ended(4, false));
    assert_eq!(
        field.string_at(4).push("cd").push("").outcome(),
        ended(6, false)
    );
    assert_eq!(
        field.string_at(5).push("xy").push("z").outcome(),
        ended(6, true)
    );
    for outside in [0, 6, i64::MIN, i64::MAX] {
        assert_eq!(
            field.string_at(outside).push("q").outcome(),
            ended(outside, true)
        );
    }
    assert_eq!(field, "-abcx");
}

#[test]
fn unstring_takes_the_earliest_delimiter() {
    let delimiters = [
        Delimiter::one("::"),
        Delimiter::all(" "),
        Delimiter::one(":"),
    ];
    let mut parts = "a::b   :c".unstring(delimiters);
    let found: Vec<_> = (&mut parts)
        .map(|p| format!("{}<{}>", p.text, p.delimiter))
        .collect();
    assert_eq!(found, ["a<::>", "b< >", "<:>", "c<>"]);
    assert_eq!((parts.filled(), parts.outcome().pointer), (4, 10));
    assert!(!parts.outcome().overflowed);
}

#[test]
fn unstring_without_delimiters_fills_each_receiver() {
    let mut field = Text::<2>::default();
    let mut parts = "abcdef".unstring([]).starting_at(2);
    parts.move_to(&mut field);
    assert_eq!(field, "bc");
    assert!(parts.outcome().overflowed);
    assert!("ab".unstring_by(",").starting_at(3).outcome().overflowed);
}

#[test]
fn phrases_share_one_scan() {
    assert_eq!(
        "BABAB".tally([Inspect::all("AB"), Inspect::all("BA")]),
        [0, 2]
    );
    assert_eq!(
        "ABB".tally([Inspect::all("A"), Inspect::leading("B")]),
        [1, 0]
    );
    let mut field = Text::<4>::new("ABAB");
    field.replace_each([Inspect::all("A").by("B"), Inspect::all("B").by("A")]);
    assert_eq!(field, "BABA");
}

#[test]
fn conversion_uses_the_first_mention() {
    let mut field = Text::<4>::new("abca");
    field.after_mut("a").convert("aba", "xyz");
    assert_eq!(field, "aycx");
    field.translate(conversion!("xy", b"\xFF"));
    assert_eq!(field, b"a\xFFc\xFF");
    field.convert("ac", "123");
    assert_eq!(field, b"a\xFFc\xFF");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn short_forms_agree_with_phrases(
        text in "a{0,40}[abc]{0,100}b{0,20}",
        pattern in "[abc]{1,3}",
        delimiter in "[bc]{1,2}",
    ) {
        let (text, pattern, delimiter) = (text.as_str(), pattern.as_str(), delimiter.as_str());
        prop_assert_eq!(text.before(delimiter).length() as usize, text.find(delimiter).unwrap_or(text.len()));
        prop_assert_eq!(text.count(pattern) as usize, text.matches(pattern).count());
        let phrase = |make: fn(_) -> _| -> Inspect { make(pattern) };
        prop_assert_eq!([text.after(delimiter).count_leading(pattern)], text.tally([phrase(Inspect::leading).after(delimiter)]));
        prop_assert_eq!([text.count_trailing(pattern)], text.tally([phrase(Inspect::trailing)]));

        type Short = fn(&mut [u8], &str);
        let forms: [(Short, Inspect); 4] = [
            (|text, pattern| text.replace_all(pattern, "*"), phrase(Inspect::all)),
            (|text, pattern| text.replace_first(pattern, "*"), phrase(Inspect::first)),
            (|text, pattern| text.replace_leading(pattern, "*"), phrase(Inspect::leading)),
            (|text, pattern| text.replace_trailing(pattern, "*"), phrase(Inspect::trailing)),
        ];
        for (short, phrase) in forms {
            let (mut one, mut other) = (text.as_bytes().to_vec(), text.as_bytes().to_vec());
            short(one.before_mut(delimiter), pattern);
            other.replace_each([phrase.before(delimiter).by("*")]);
            prop_assert_eq!(one, other);
        }
    }
}

#[test]
fn a_signed_number_is_inspected_without_its_sign() {
    let mut number = SignedZoned::<3>::new(-120);
    let mut digits = number.unsigned_text();
    assert_eq!(digits, "120");
    digits.replace_all("0", "7");
    number.set_unsigned_text(digits);
    assert_eq!(number, -127);
}

#[test]
fn de_editing_aligns_unchecked_characters() {
    let mut number = MotorolaZoned::<4, 2>::default();
    assert!(number.try_de_edit(" -004.50 ").is_ok());
    assert_eq!(number.text(), b"\xB0450");
    assert!(number.try_de_edit("X.YZ1").is_err());
    assert_eq!(number.text(), "0XYZ");
}
