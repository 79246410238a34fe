//! Dates as integers: day 1 is 1 January 1601, and the last is 31 December 9999.

use std::ops::RangeInclusive;

use crate::{Num, Operand, TextBuf};

pub(super) const YEARS: RangeInclusive<i64> = 1601..=9999;
pub(super) const DAYS: RangeInclusive<i64> = 1..=3_067_671;

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

pub(super) fn days_before_year(year: i64) -> i64 {
    let years = year - 1601;
    years * 365 + years / 4 - years / 100 + years / 400
}

/// For a month from 1 to 13.
pub(super) fn days_before_month(year: i64, month: i64) -> i64 {
    const COMMON: [i64; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    COMMON[month as usize - 1] + i64::from(month > 2 && is_leap(year))
}

pub(super) fn days_in_month(year: i64, month: i64) -> i64 {
    days_before_month(year, month + 1) - days_before_month(year, month)
}

/// The year, and the day within it counted from 1.
pub(super) fn year_and_day(integer: i64) -> (i64, i64) {
    let latest = 1601 + integer * 400 / 146_097 + 1;
    let year = (latest - 2..=latest)
        .rfind(|&year| days_before_year(year) < integer)
        .unwrap_or(latest);
    (year, integer - days_before_year(year))
}

/// The month, and the day within it.
pub(super) fn month_and_day(year: i64, day: i64) -> (i64, i64) {
    let month = day / 32 + 1;
    let month = month + i64::from(day > days_before_month(year, month + 1));
    (month, day - days_before_month(year, month))
}

/// TEST-DATE-YYYYMMDD: 0, or 1 for a bad year, 2 for a bad month and 3 for a bad day.
pub fn test_date_yyyymmdd(date: impl Operand) -> i64 {
    split_date(date.to_i64()).err().unwrap_or(0)
}

/// TEST-DAY-YYYYDDD: 0, or 1 for a bad year and 2 for a bad day.
pub fn test_day_yyyyddd(day: impl Operand) -> i64 {
    split_day(day.to_i64()).err().unwrap_or(0)
}

/// INTEGER-OF-DATE, of YYYYMMDD.
pub fn integer_of_date(date: impl Operand) -> i64 {
    split_date(date.to_i64()).unwrap_or(0)
}

/// INTEGER-OF-DAY, of YYYYDDD.
pub fn integer_of_day(day: impl Operand) -> i64 {
    split_day(day.to_i64()).unwrap_or(0)
}

/// The integer date, or which part is at fault.
fn split_date(date: i64) -> Result<i64, i64> {
    let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
    match month {
        _ if !YEARS.contains(&year) => Err(1),
        ..1 | 13.. => Err(2),
        _ if !(1..=days_in_month(year, month)).contains(&day) => Err(3),
        _ => Ok(days_before_year(year) + days_before_month(year, month) + day),
    }
}

fn split_day(date: i64) -> Result<i64, i64> {
    match (date / 1000, date % 1000) {
        (year, _) if !YEARS.contains(&year) => Err(1),
        (year, day) if !(1..=days_before_month(year, 13)).contains(&day) => Err(2),
        (year, day) => Ok(days_before_year(year) + day),
    }
}

/// DATE-OF-INTEGER: YYYYMMDD.
pub fn date_of_integer(integer: impl Operand) -> i64 {
    match day_of_integer(integer) {
        0 => 0,
        date => {
            let (month, day) = month_and_day(date / 1000, date % 1000);
            date / 1000 * 10_000 + month * 100 + day
        }
    }
}

/// DAY-OF-INTEGER: YYYYDDD.
pub fn day_of_integer(integer: impl Operand) -> i64 {
    let integer = Some(integer.to_i64()).filter(|integer| DAYS.contains(integer));
    integer
        .map(year_and_day)
        .map_or(0, |(year, day)| year * 1000 + day)
}

/// YEAR-TO-YYYY: the year with these last two digits in the century that ends `ahead` years
/// after `this_year`. COBOL's default for `ahead` is 50.
pub fn year_to_yyyy(year: impl Operand, ahead: impl Operand, this_year: impl Operand) -> i64 {
    windowed(year.to_i64(), 1, ahead.to_i64(), this_year.to_i64())
}

/// DATE-TO-YYYYMMDD: [`year_to_yyyy`] for YYMMDD.
pub fn date_to_yyyymmdd(date: impl Operand, ahead: impl Operand, this_year: impl Operand) -> i64 {
    windowed(date.to_i64(), 10_000, ahead.to_i64(), this_year.to_i64())
}

/// DAY-TO-YYYYDDD: [`year_to_yyyy`] for YYDDD.
pub fn day_to_yyyyddd(day: impl Operand, ahead: impl Operand, this_year: impl Operand) -> i64 {
    windowed(day.to_i64(), 1000, ahead.to_i64(), this_year.to_i64())
}

fn windowed(date: i64, unit: i64, ahead: i64, this_year: i64) -> i64 {
    let last = this_year.saturating_add(ahead);
    if !(0..100 * unit).contains(&date)
        || !YEARS.contains(&this_year)
        || !(1700..=9999).contains(&last)
    {
        return 0;
    }
    (last - (last - date / unit) % 100) * unit + date % unit
}

/// COMBINED-DATETIME: an integer date, with the seconds past midnight as its fraction.
pub fn combined_datetime(integer: impl Operand, seconds: impl Operand) -> Num {
    let (integer, seconds) = (integer.to_i64(), seconds.wide());
    if !DAYS.contains(&integer) || seconds < 0 || (&seconds).to_i64() >= 86_400 {
        return Num::ZERO;
    }
    super::narrowed(seconds / 100_000 + integer)
}

/// LOCALE-DATE, of YYYYMMDD, in the C locale: `MM/DD/YY`.
pub fn locale_date(date: impl Operand) -> TextBuf {
    let date = date.to_i64();
    three_parts(
        split_date(date).is_ok(),
        [date / 100 % 100, date % 100, date / 10_000 % 100],
        '/',
    )
}

/// LOCALE-TIME, of HHMMSS, in the C locale: `HH:MM:SS`.
pub fn locale_time(time: impl Operand) -> TextBuf {
    let time = time.to_i64();
    let parts @ [hours, minutes, seconds] = [time / 10_000, time / 100 % 100, time % 100];
    three_parts(
        time >= 0 && hours < 24 && minutes < 60 && seconds < 60,
        parts,
        ':',
    )
}

/// LOCALE-TIME-FROM-SECONDS, in the C locale.
pub fn locale_time_from_seconds(seconds: impl Operand) -> TextBuf {
    let seconds = seconds.to_i64();
    let parts = [seconds / 3600, seconds / 60 % 60, seconds % 60];
    three_parts((0..86_400).contains(&seconds), parts, ':')
}

fn three_parts(is_valid: bool, [first, second, third]: [i64; 3], mark: char) -> TextBuf {
    if !is_valid {
        return TextBuf::filled(b' ', 10);
    }
    format!("{first:02}{mark}{second:02}{mark}{third:02}")
        .as_bytes()
        .into()
}
