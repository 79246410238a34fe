//! Dates and times written by an ISO 8601 format, such as `YYYY-MM-DDThh:mm:ss.sss+hh:mm`.

use std::fmt::Write;

use super::date::{
    DAYS, YEARS, days_before_month, days_before_year, days_in_month, month_and_day, year_and_day,
};
use crate::{Num, Operand, TextBuf, TextSource};

const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Part {
    Year,
    Month,
    DayOfMonth,
    DayOfYear,
    Week,
    DayOfWeek,
    Hour,
    Minute,
    Second,
    Fraction,
    OffsetSign,
    OffsetHour,
    OffsetMinute,
    Mark(u8),
}

/// The parts of a format, each with its width; `None` if it is no format.
fn parts(format: &[u8]) -> Option<Vec<(Part, usize)>> {
    let mut parts = Vec::new();
    for run in format.trim_ascii_end().chunk_by(u8::eq) {
        let has = |wanted| parts.iter().any(|&(part, _)| part == wanted);
        let part = match run {
            b"YYYY" => Part::Year,
            b"MM" if has(Part::Year) => Part::Month,
            b"DD" if has(Part::Month) => Part::DayOfMonth,
            b"DDD" if has(Part::Year) => Part::DayOfYear,
            b"ww" if has(Part::Year) => Part::Week,
            b"D" if has(Part::Week) => Part::DayOfWeek,
            b"hh" if has(Part::OffsetSign) => Part::OffsetHour,
            b"mm" if has(Part::OffsetSign) => Part::OffsetMinute,
            b"hh" => Part::Hour,
            b"mm" => Part::Minute,
            [b's', ..] if has(Part::Second) && run.len() <= 9 => Part::Fraction,
            b"ss" => Part::Second,
            b"+" => Part::OffsetSign,
            &[mark @ (b'-' | b':' | b'.' | b',' | b'T' | b'W' | b'Z')] => Part::Mark(mark),
            _ => return None,
        };
        parts.push((part, run.len()));
    }
    Some(parts)
}

/// The Monday on which the first week of `year` begins. Day 1 was a Monday.
fn first_monday(year: i64) -> i64 {
    let fourth_of_january = days_before_year(year) + 4;
    fourth_of_january - (fourth_of_january - 1) % 7
}

/// Writes a local time, given in nanoseconds, that is `offset` minutes ahead of UTC.
pub(super) fn write(format: &[u8], date: i64, time: i64, offset: i64) -> TextBuf {
    let is_valid =
        DAYS.contains(&date) && (0..DAY).contains(&time) && offset.unsigned_abs() < 24 * 60;
    let Some(parts) = parts(format).filter(|_| is_valid) else {
        return TextBuf::filled(b' ', format.len());
    };
    let has = |wanted| parts.iter().any(|&(part, _)| part == wanted);
    let time = time
        - if has(Part::Mark(b'Z')) {
            offset * 60 * SECOND
        } else {
            0
        };
    let (date, time) = (date + time.div_euclid(DAY), time.rem_euclid(DAY));
    let (year, day_of_year) = year_and_day(date);
    let (month, day) = month_and_day(year, day_of_year);
    let weekday = (date - 1).rem_euclid(7) + 1;
    // A week belongs to the year of its Thursday.
    let (week_year, thursday) = year_and_day(date - weekday + 4);
    let mut text = String::new();
    for &(part, width) in &parts {
        let value = match part {
            Part::Year if has(Part::Week) => week_year,
            Part::Year => year,
            Part::Month => month,
            Part::DayOfMonth => day,
            Part::DayOfYear => day_of_year,
            Part::Week => (thursday - 1) / 7 + 1,
            Part::DayOfWeek => weekday,
            Part::Hour => time / SECOND / 3600,
            Part::Minute => time / SECOND / 60 % 60,
            Part::Second => time / SECOND % 60,
            Part::Fraction => time % SECOND / 10i64.pow(9 - width as u32),
            Part::OffsetHour => offset.abs() / 60,
            Part::OffsetMinute => offset.abs() % 60,
            Part::OffsetSign => {
                text.push(if offset < 0 { '-' } else { '+' });
                continue;
            }
            Part::Mark(mark) => {
                text.push(mark.into());
                continue;
            }
        };
        // Writing to a `String` cannot fail.
        let _ = write!(text, "{value:0width$}");
    }
    text.as_bytes().into()
}

/// The integer date and the nanoseconds that `text` gives, or the position of its first fault.
fn read(format: &[u8], text: &[u8]) -> Result<(i64, i64), usize> {
    let (mut year, mut month, mut date, mut time, mut at) = (1601, 1, 0, 0, 0);
    for (part, width) in parts(format).ok_or(1usize)? {
        let (least, most) = match part {
            Part::Year => (*YEARS.start(), *YEARS.end()),
            Part::Month => (1, 12),
            Part::DayOfMonth => (1, days_in_month(year, month)),
            Part::DayOfYear => (1, days_before_month(year, 13)),
            Part::Week => (1, (first_monday(year + 1) - first_monday(year)) / 7),
            Part::DayOfWeek => (1, 7),
            Part::Hour | Part::OffsetHour => (0, 23),
            Part::Minute | Part::Second | Part::OffsetMinute => (0, 59),
            Part::Fraction => (0, SECOND),
            Part::OffsetSign | Part::Mark(_) => {
                at += 1;
                match (part, text.get(at - 1)) {
                    (Part::OffsetSign, Some(b'+' | b'-' | b'0')) => continue,
                    (Part::Mark(mark), Some(&found)) if found == mark => continue,
                    _ => return Err(at),
                }
            }
        };
        let mut value = 0;
        // The fault is at the first digit that rules out every valid value.
        for unit in (0..width as u32).rev().map(|power| 10i64.pow(power)) {
            at += 1;
            let digit = text
                .get(at - 1)
                .filter(|byte| byte.is_ascii_digit())
                .ok_or(at)?;
            value += i64::from(digit - b'0') * unit;
            if value > most || value + unit <= least {
                return Err(at);
            }
        }
        match part {
            Part::Year => year = value,
            Part::Month => month = value,
            Part::DayOfMonth => {
                date = days_before_year(year) + days_before_month(year, month) + value
            }
            Part::DayOfYear => date = days_before_year(year) + value,
            Part::Week => date = first_monday(year) + 7 * (value - 1),
            Part::DayOfWeek => date += value - 1,
            Part::Hour => time += value * 3600 * SECOND,
            Part::Minute => time += value * 60 * SECOND,
            Part::Second => time += value * SECOND,
            Part::Fraction => time += value * 10i64.pow(9 - width as u32),
            _ => {}
        }
    }
    match text[at..].iter().position(|&byte| byte != b' ') {
        Some(extra) => Err(at + extra + 1),
        None => Ok((date, time)),
    }
}

fn nanoseconds(seconds: impl Operand) -> i64 {
    (seconds.wide() * SECOND).to_i64()
}

/// FORMATTED-DATE, of an integer date.
pub fn formatted_date(format: impl TextSource, date: impl Operand) -> TextBuf {
    write(format.bytes(), date.to_i64(), 0, 0)
}

/// FORMATTED-TIME, of the seconds past a midnight that is `offset` minutes ahead of UTC.
pub fn formatted_time(
    format: impl TextSource,
    seconds: impl Operand,
    offset: impl Operand,
) -> TextBuf {
    formatted_datetime(format, 2, seconds, offset)
}

/// FORMATTED-DATETIME: [`formatted_date`] and [`formatted_time`] together.
pub fn formatted_datetime(
    format: impl TextSource,
    date: impl Operand,
    seconds: impl Operand,
    offset: impl Operand,
) -> TextBuf {
    write(
        format.bytes(),
        date.to_i64(),
        nanoseconds(seconds),
        offset.to_i64(),
    )
}

/// INTEGER-OF-FORMATTED-DATE.
pub fn integer_of_formatted_date(format: impl TextSource, text: impl TextSource) -> i64 {
    read(format.bytes(), text.bytes()).map_or(0, |(date, _)| date)
}

/// SECONDS-FROM-FORMATTED-TIME.
pub fn seconds_from_formatted_time(format: impl TextSource, text: impl TextSource) -> Num {
    read(format.bytes(), text.bytes()).map_or(Num::ZERO, |(_, time)| Num::new(time.into(), 9))
}

/// TEST-FORMATTED-DATETIME: zero, or the position of the first character at fault.
pub fn test_formatted_datetime(format: impl TextSource, text: impl TextSource) -> i64 {
    read(format.bytes(), text.bytes()).err().unwrap_or(0) as i64
}
