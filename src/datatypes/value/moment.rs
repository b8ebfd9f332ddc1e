//! Dates and times, in the seven-property model of
//! <https://www.w3.org/TR/xmlschema11-2/#theSevenPropertyModel>.

use std::cmp::Ordering;
use std::fmt;

use super::Number;
use super::number::is_digits;

pub(crate) const DAY: i64 = 86_400;
/// The largest time zone offset, in minutes.
pub(crate) const MAX_OFFSET: i16 = 14 * 60;
/// Beyond this year, seconds would not fit 64 bits.
pub(super) const MAX_YEAR: i64 = 99_999_999_999;

/// Which fields a date or time has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Calendar {
    DateTime,
    Date,
    Time,
    YearMonth,
    Year,
    MonthDay,
    Month,
    Day,
}

impl Calendar {
    pub(crate) const ALL: [Self; 8] = {
        use Calendar::*;
        [DateTime, Date, Time, YearMonth, Year, MonthDay, Month, Day]
    };

    /// The datatype's local name.
    pub(crate) fn name(self) -> &'static str {
        self.notation().0
    }

    /// The name, and the lexical form with a letter for each field.
    fn notation(self) -> (&'static str, &'static str) {
        match self {
            Self::DateTime => ("dateTime", "Y-M-DTh:m:s"),
            Self::Date => ("date", "Y-M-D"),
            Self::Time => ("time", "h:m:s"),
            Self::YearMonth => ("gYearMonth", "Y-M"),
            Self::Year => ("gYear", "Y"),
            Self::MonthDay => ("gMonthDay", "--M-D"),
            Self::Month => ("gMonth", "--M"),
            Self::Day => ("gDay", "---D"),
        }
    }
}

/// The fields of a moment. Those that its calendar lacks are as in 1972-01-01T00:00:00, which
/// begins a long month of a leap year.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    pub(crate) year: i64,
    pub(crate) month: i64,
    pub(crate) day: i64,
    pub(crate) hour: i64,
    pub(crate) minute: i64,
    pub(crate) second: Number,
}

impl Default for Fields {
    fn default() -> Self {
        Self { year: 1972, month: 1, day: 1, hour: 0, minute: 0, second: Number::ZERO }
    }
}

/// A date or a time. One instant in two time zones is two values, which are equal but not identical.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Moment {
    pub(crate) calendar: Calendar,
    /// Seconds since 1972 began, by the local clock.
    pub(crate) local: Number,
    /// Minutes ahead of UTC.
    pub(crate) offset: Option<i16>,
}

/// The day on which a month begins; months count from the year 0 and days from 1972.
pub(crate) fn first_day(months: i64) -> i64 {
    // Years begin in March here, so that the leap day comes last.
    let (year, month) = ((months - 2).div_euclid(12), (months - 2).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * month + 2) / 5 - 720_198
}

/// The month that a day lies in, both counted as in [`first_day`].
pub(crate) fn month_of(day: i64) -> i64 {
    let estimate = 1972 * 12 + (day * 4800).div_euclid(146_097);
    (estimate - 1..=estimate + 1).rfind(|&month| first_day(month) <= day).unwrap_or(estimate)
}

impl Moment {
    /// The moment with these fields, if the calendar has one.
    pub(crate) fn new(calendar: Calendar, fields: &Fields, offset: Option<i16>) -> Option<Self> {
        let Fields { year, month, day, hour, minute, ref second } = *fields;
        ((-MAX_YEAR..=MAX_YEAR).contains(&year) && (1..=12).contains(&month)).then_some(())?;
        let months = year * 12 + month - 1;
        let is_midnight = hour == 24 && minute == 0 && *second == Number::ZERO;
        let is_valid = (1..=first_day(months + 1) - first_day(months)).contains(&day)
            && ((0..24).contains(&hour) || is_midnight)
            && (0..60).contains(&minute)
            && (Number::ZERO..Number::Small(60)).contains(second);
        is_valid.then_some(())?;
        let hour = if calendar == Calendar::Time { hour % 24 } else { hour };
        let whole = (first_day(months) + day - 1) * DAY + hour * 3600 + minute * 60;
        Some(Self { calendar, local: &whole.into() + second, offset })
    }

    pub(super) fn parse(calendar: Calendar, mut text: &str) -> Option<Self> {
        let mut fields = Fields::default();
        for symbol in calendar.notation().1.chars() {
            match symbol {
                'Y' => fields.year = take_year(&mut text)?,
                'M' => fields.month = take_two_digits(&mut text)?,
                'D' => fields.day = take_two_digits(&mut text)?,
                'h' => fields.hour = take_two_digits(&mut text)?,
                'm' => fields.minute = take_two_digits(&mut text)?,
                's' => fields.second = take_seconds(&mut text)?,
                _ => text = text.strip_prefix(symbol)?,
            }
        }
        Self::new(calendar, &fields, parse_offset(text)?)
    }

    pub(crate) fn fields(&self) -> Fields {
        let whole = self.local.floor().to_i64().unwrap_or_default();
        let (day, time) = (whole.div_euclid(DAY), whole.rem_euclid(DAY));
        let months = month_of(day);
        Fields {
            year: months.div_euclid(12),
            month: months.rem_euclid(12) + 1,
            day: day - first_day(months) + 1,
            hour: time / 3600,
            minute: time / 60 % 60,
            second: &self.local - &(whole - time % 60).into(),
        }
    }

    /// The place on the time line, where no time zone counts as UTC.
    pub(crate) fn instant(&self) -> Number {
        &self.local - &(i64::from(self.offset.unwrap_or(0)) * 60).into()
    }

    /// The partial order: a moment without a time zone could be in any of them.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        let gap = &self.instant() - &other.instant();
        let is_certain = self.offset.is_some() == other.offset.is_some()
            || gap.abs() > (i64::from(MAX_OFFSET) * 60).into();
        (self.calendar == other.calendar && is_certain).then(|| gap.cmp(&Number::ZERO))
    }

    /// The time zone as it is written, which is empty if there is none.
    pub(crate) fn zone(&self) -> String {
        match self.offset {
            None => String::new(),
            Some(0) => "Z".into(),
            Some(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                format!("{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60)
            }
        }
    }
}

/// Reads what [`Moment::zone`] writes.
pub(crate) fn parse_offset(text: &str) -> Option<Option<i16>> {
    if matches!(text, "" | "Z") {
        return Some((text == "Z").then_some(0));
    }
    let mut rest = text.strip_prefix(['+', '-'])?;
    let hours = take_two_digits(&mut rest)?;
    rest = rest.strip_prefix(':')?;
    let minutes = take_two_digits(&mut rest).filter(|&minutes| minutes < 60 && rest.is_empty())?;
    let offset = Some((hours * 60 + minutes) as i16).filter(|&offset| offset <= MAX_OFFSET)?;
    Some(Some(if text.starts_with('-') { -offset } else { offset }))
}

fn take_two_digits(text: &mut &str) -> Option<i64> {
    let (digits, rest) = text.split_at_checked(2).filter(|(digits, _)| is_digits(digits))?;
    *text = rest;
    digits.parse().ok()
}

fn take_year(text: &mut &str) -> Option<i64> {
    let sign = usize::from(text.starts_with('-'));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    (digits == 4 || digits > 4 && !text[sign..].starts_with('0')).then_some(())?;
    let (year, rest) = text.split_at(sign + digits);
    *text = rest;
    year.parse().ok()
}

fn take_seconds(text: &mut &str) -> Option<Number> {
    let length = text.bytes().take_while(|&byte| byte.is_ascii_digit() || byte == b'.').count();
    let (seconds, rest) = text.split_at(length);
    *text = rest;
    (seconds.find('.').unwrap_or(length) == 2 && length != 3).then_some(())?;
    Number::parse_decimal(seconds)
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fields { year, month, day, hour, minute, second } = self.fields();
        for symbol in self.calendar.notation().1.chars() {
            match symbol {
                'Y' => write!(f, "{year:0width$}", width = 4 + usize::from(year < 0)),
                'M' => write!(f, "{month:02}"),
                'D' => write!(f, "{day:02}"),
                'h' => write!(f, "{hour:02}"),
                'm' => write!(f, "{minute:02}"),
                's' if second < Number::Small(10) => write!(f, "0{second}"),
                's' => write!(f, "{second}"),
                _ => write!(f, "{symbol}"),
            }?;
        }
        f.write_str(&self.zone())
    }
}
