//! The functions of any number of arguments. Of none at all, as of an empty table, each is zero.

use std::cmp::Ordering;

use super::sqrt;
use crate::{Num, Operand, TextBuf, TextSource, Value, Wide};

/// The first of the items that no other beats, and its place counted from 1.
#[cfg_attr(not(debug_assertions), inline(always))]
fn best<T>(items: impl Iterator<Item = T>, beats: impl Fn(&T, &T) -> bool) -> Option<(T, i64)> {
    let better = |best: (T, i64), next: (T, i64)| if beats(&next.0, &best.0) { next } else { best };
    items.zip(1..).reduce(better)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn extreme<T: Operand>(
    numbers: impl IntoIterator<Item = T>,
    wanted: Ordering,
) -> Option<(T::Value, i64)> {
    let values = numbers.into_iter().map(T::value);
    best(values, |next, best| {
        next.clone().compare(best.clone()) == wanted
    })
}

fn extreme_text(texts: impl IntoIterator<Item: TextSource>, wanted: Ordering) -> (TextBuf, i64) {
    let texts = texts.into_iter().map(|text| TextBuf::from(text.bytes()));
    best(texts, |next, best| {
        next.text().compare(best.text()) == wanted
    })
    .unwrap_or_default()
}

/// MAX of numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn max<T: Operand<Value: From<Num>>>(numbers: impl IntoIterator<Item = T>) -> T::Value {
    extreme(numbers, Ordering::Greater).map_or(Num::ZERO.into(), |(value, _)| value)
}

/// MIN of numbers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn min<T: Operand<Value: From<Num>>>(numbers: impl IntoIterator<Item = T>) -> T::Value {
    extreme(numbers, Ordering::Less).map_or(Num::ZERO.into(), |(value, _)| value)
}

/// ORD-MAX of numbers: the place of the first greatest, counted from 1.
pub fn ord_max(numbers: impl IntoIterator<Item: Operand>) -> i64 {
    extreme(numbers, Ordering::Greater).map_or(0, |(_, place)| place)
}

/// ORD-MIN of numbers: the place of the first least, counted from 1.
pub fn ord_min(numbers: impl IntoIterator<Item: Operand>) -> i64 {
    extreme(numbers, Ordering::Less).map_or(0, |(_, place)| place)
}

/// MAX of texts.
pub fn max_text(texts: impl IntoIterator<Item: TextSource>) -> TextBuf {
    extreme_text(texts, Ordering::Greater).0
}

/// MIN of texts.
pub fn min_text(texts: impl IntoIterator<Item: TextSource>) -> TextBuf {
    extreme_text(texts, Ordering::Less).0
}

/// ORD-MAX of texts.
pub fn ord_max_text(texts: impl IntoIterator<Item: TextSource>) -> i64 {
    extreme_text(texts, Ordering::Greater).1
}

/// ORD-MIN of texts.
pub fn ord_min_text(texts: impl IntoIterator<Item: TextSource>) -> i64 {
    extreme_text(texts, Ordering::Less).1
}

/// SUM.
pub fn sum(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    numbers
        .into_iter()
        .fold(0.wide(), |total, number| total + number)
}

/// The values in order; a lone zero if there are none.
fn sorted(numbers: impl IntoIterator<Item: Operand>) -> Vec<Wide> {
    let mut values: Vec<Wide> = numbers.into_iter().map(Operand::wide).collect();
    if values.is_empty() {
        values.push(0.wide());
    }
    sort(&mut values);
    values
}

fn sort(values: &mut [Wide]) {
    values.sort_by(|left, right| left.compare(right));
}

/// MEAN.
pub fn mean(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    let mut count = 0;
    let total = sum(numbers.into_iter().inspect(|_| count += 1));
    total / i64::max(count, 1)
}

/// MEDIAN.
pub fn median(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    let values = sorted(numbers);
    (&values[(values.len() - 1) / 2] + &values[values.len() / 2]) / 2
}

/// MIDRANGE: half way from the least to the greatest.
pub fn midrange(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    let values = sorted(numbers);
    (&values[0] + &values[values.len() - 1]) / 2
}

/// RANGE: the greatest less the least.
pub fn range(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    let values = sorted(numbers);
    &values[values.len() - 1] - &values[0]
}

/// VARIANCE, of the whole population.
pub fn variance(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    variance_to(numbers.into_iter().map(Operand::wide).collect(), 0)
}

/// STANDARD-DEVIATION, of the whole population.
pub fn standard_deviation(numbers: impl IntoIterator<Item: Operand>) -> Wide {
    sqrt(variance_to(
        numbers.into_iter().map(Operand::wide).collect(),
        200,
    ))
}

/// Divides only once, and to at least `places` decimal places.
fn variance_to(values: Vec<Wide>, places: i32) -> Wide {
    let count = values.len().max(1) as i64;
    let (total, squares) = (sum(&values), sum(values.iter().map(|value| value * value)));
    let spread = squares.times(count.into()) - &total * &total;
    let places = places.max(spread.scale());
    spread.truncated(places) / (count.value() * count)
}

/// `table (ALL, ALL)`: every list of subscripts up to `counts`, the last changing fastest.
pub fn subscripts<const N: usize>(counts: [i64; N]) -> impl Iterator<Item = [i64; N]> {
    let first = counts.iter().all(|&count| count > 0).then_some([1; N]);
    std::iter::successors(first, move |&(mut next)| {
        let place = (0..N).rfind(|&place| next[place] < counts[place])?;
        next[place] += 1;
        next[place + 1..].fill(1);
        Some(next)
    })
}
