//! The functions that read the clock.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime as Moment};

use super::{integer_of_day, iso8601};
use crate::{System, TextBuf, TextSource};

fn seconds_past_midnight(moment: &Moment) -> i64 {
    i64::from(moment.hour()) * 3600 + i64::from(moment.minute()) * 60 + i64::from(moment.second())
}

fn formatted(format: &[u8], moment: &Moment) -> TextBuf {
    let date = integer_of_day(i64::from(moment.year()) * 1000 + i64::from(moment.day_of_year()));
    let time =
        seconds_past_midnight(moment) * 1_000_000_000 + i64::from(moment.subsec_nanosecond());
    iso8601::write(
        format,
        date,
        time,
        i64::from(moment.offset().seconds()) / 60,
    )
}

fn in_21_characters(moment: &Moment) -> TextBuf {
    let mut text = formatted(b"YYYYMMDDhhmmss.ss+hhmm", moment).to_vec();
    text.retain(|&byte| byte != b'.');
    text.as_slice().into()
}

impl System {
    /// CURRENT-DATE: `YYYYMMDDhhmmss`, hundredths, and the offset from UTC as `+hhmm`.
    #[track_caller]
    pub fn current_date(&self) -> TextBuf {
        in_21_characters(&self.now())
    }

    /// FORMATTED-CURRENT-DATE, by an ISO 8601 format.
    #[track_caller]
    pub fn formatted_current_date(&self, format: impl TextSource) -> TextBuf {
        formatted(format.bytes(), &self.now())
    }

    /// SECONDS-PAST-MIDNIGHT.
    #[track_caller]
    pub fn seconds_past_midnight(&self) -> i64 {
        seconds_past_midnight(&self.now())
    }

    /// The year, from which two-digit years are windowed.
    #[track_caller]
    pub fn this_year(&self) -> i64 {
        self.now().year().into()
    }

    /// WHEN-COMPILED: when the executable was written, so that a translation holds no date.
    /// `COB_CURRENT_DATE` pins this too.
    #[track_caller]
    pub fn when_compiled(&self) -> TextBuf {
        let written = || {
            let time = std::env::current_exe()
                .ok()?
                .metadata()
                .ok()?
                .modified()
                .ok()?;
            Some(Moment::new(
                Timestamp::try_from(time).ok()?,
                TimeZone::system(),
            ))
        };
        match self
            .env("COB_CURRENT_DATE")
            .is_none()
            .then(written)
            .flatten()
        {
            Some(moment) => in_21_characters(&moment),
            None => self.current_date(),
        }
    }
}
