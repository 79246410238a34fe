//! The date and time, which `COB_CURRENT_DATE` can pin.

use jiff::ZonedDateTime as Moment;
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

use super::System;
use crate::{Fault, Numeric, Zoned};

/// Reads `YYYY/MM/DD HH:MM:SS.ffffff+HH:MM`, with any separators or none. Parts left off the end
/// come from `now`, except that pinned seconds have no fraction unless one is given.
fn pinned(text: &[u8], now: &Moment) -> Option<Moment> {
    let mut rest = text.trim_ascii();
    let mut parts = [
        now.year(),
        now.month().into(),
        now.day().into(),
        now.hour().into(),
        now.minute().into(),
        now.second().into(),
    ];
    let mut nanoseconds = now.subsec_nanosecond();
    for (place, part) in parts.iter_mut().enumerate() {
        if place > 0 && matches!(rest.first(), Some(b'/' | b'-' | b':' | b' ' | b'T')) {
            rest = &rest[1..];
        }
        let Some(value) = take_digits(&mut rest, if place == 0 { 4 } else { 2 }) else {
            break;
        };
        *part = value.0 as i16;
        if place == 5 {
            nanoseconds = 0;
        }
    }
    rest = rest.strip_prefix(b".").unwrap_or(rest);
    if let Some((value, digits)) = take_digits(&mut rest, 9) {
        nanoseconds = value * 10i32.pow(9 - digits);
    }
    let zone = match rest {
        [] => now.time_zone().clone(),
        [b'Z'] => TimeZone::UTC,
        [sign @ (b'+' | b'-'), tail @ ..] => {
            let mut tail = tail;
            let hours = take_digits(&mut tail, 2)?.0;
            tail = tail.strip_prefix(b":").unwrap_or(tail);
            let seconds =
                hours * 3600 + take_digits(&mut tail, 2).map_or(0, |minutes| minutes.0 * 60);
            TimeZone::fixed(
                Offset::from_seconds(if *sign == b'-' { -seconds } else { seconds }).ok()?,
            )
        }
        _ => return None,
    };
    let [year, rest @ ..] = parts;
    let [month, day, hour, minute, second] = rest.map(|part| part as i8);
    DateTime::new(year, month, day, hour, minute, second, nanoseconds)
        .ok()?
        .to_zoned_datetime(zone)
        .ok()
}

/// The value and the count of up to `most` leading digits.
fn take_digits(text: &mut &[u8], most: usize) -> Option<(i32, u32)> {
    let count = text
        .iter()
        .take(most)
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let (digits, rest) = text.split_at(count);
    *text = rest;
    (count > 0).then(|| {
        (
            digits
                .iter()
                .fold(0, |value, digit| value * 10 + (digit - b'0') as i32),
            count as u32,
        )
    })
}

impl System {
    #[track_caller]
    pub(crate) fn now(&self) -> Moment {
        let now = Moment::now();
        let Some(text) = self.env("COB_CURRENT_DATE").filter(|text| !text.is_empty()) else {
            return now;
        };
        match pinned(&text, &now) {
            Some(moment) => moment,
            None => Fault::new(format!(
                "COB_CURRENT_DATE is \"{}\", not YYYY/MM/DD HH:MM:SS",
                text.escape_ascii()
            ))
            .raise(),
        }
    }

    /// ACCEPT FROM DATE: YYMMDD.
    #[track_caller]
    pub fn date(&self) -> Zoned<6> {
        Zoned::new(self.date_yyyymmdd())
    }

    /// ACCEPT FROM DATE YYYYMMDD.
    #[track_caller]
    pub fn date_yyyymmdd(&self) -> Zoned<8> {
        let now = self.now();
        Zoned::new(now.year() as i64 * 10_000 + now.month() as i64 * 100 + now.day() as i64)
    }

    /// ACCEPT FROM DAY: YYDDD.
    #[track_caller]
    pub fn day(&self) -> Zoned<5> {
        Zoned::new(self.day_yyyyddd())
    }

    /// ACCEPT FROM DAY YYYYDDD.
    #[track_caller]
    pub fn day_yyyyddd(&self) -> Zoned<7> {
        let now = self.now();
        Zoned::new(now.year() as i64 * 1000 + now.day_of_year() as i64)
    }

    /// ACCEPT FROM DAY-OF-WEEK: 1 is Monday.
    #[track_caller]
    pub fn day_of_week(&self) -> Zoned<1> {
        Zoned::new(self.now().weekday().to_monday_one_offset() as i64)
    }

    /// ACCEPT FROM TIME: HHMMSS and hundredths.
    #[track_caller]
    pub fn time(&self) -> Zoned<8> {
        let now = self.now();
        let seconds = now.hour() as i64 * 10_000 + now.minute() as i64 * 100 + now.second() as i64;
        Zoned::new(seconds * 100 + now.millisecond() as i64 / 10)
    }
}
