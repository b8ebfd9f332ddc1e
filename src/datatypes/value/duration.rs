//! `xsd:duration`: <https://www.w3.org/TR/xmlschema11-2/#duration>.

use std::cmp::Ordering;
use std::fmt;

use super::Number;
use super::moment::{DAY, MAX_YEAR, first_day};

/// The average month of the Gregorian calendar, in seconds.
pub(crate) const MEAN_MONTH: i64 = 2_629_746;
const MAX_MONTHS: i64 = MAX_YEAR * 12;

/// Months and seconds, which never have opposite signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Duration {
    pub(crate) months: i64,
    pub(crate) seconds: Number,
}

impl Duration {
    pub(crate) fn new(months: &Number, seconds: Number) -> Option<Self> {
        let is_valid = months * &seconds >= Number::ZERO && seconds.decimal_places().is_some();
        let months =
            months.to_i64().filter(|months| (-MAX_MONTHS..=MAX_MONTHS).contains(months))?;
        is_valid.then_some(Self { months, seconds })
    }

    pub(crate) fn of_months(months: i64) -> Self {
        Self { months, seconds: Number::ZERO }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
        (!body.is_empty() && !body.ends_with('T')).then_some(())?;
        let (mut date, mut time) = body.split_once('T').unwrap_or((body, ""));
        let months = take_units(&mut date, &[('Y', 12), ('M', 1)])?;
        let seconds = &take_units(&mut date, &[('D', DAY)])?
            + &take_units(&mut time, &[('H', 3600), ('M', 60), ('S', 1)])?;
        (date.is_empty() && time.is_empty()).then_some(())?;
        let sign = Number::Small(if text.starts_with('-') { -1 } else { 1 });
        Self::new(&(&months * &sign), &seconds * &sign)
    }

    /// The length in seconds from each of the four dates that define the order.
    pub(crate) fn lengths(&self) -> [Number; 4] {
        [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6].map(|start| {
            let days = first_day(start + self.months) - first_day(start);
            &(days * DAY).into() + &self.seconds
        })
    }

    pub(crate) fn mean_length(&self) -> Number {
        &(self.months * MEAN_MONTH).into() + &self.seconds
    }

    /// The partial order: a month is neither more nor less than thirty days.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        let (ours, theirs) = (self.lengths(), other.lengths());
        let order = ours[0].cmp(&theirs[0]);
        let is_unanimous = ours.iter().zip(&theirs).all(|(a, b)| a.cmp(b) == order);
        (is_unanimous && (order.is_ne() || self == other)).then_some(order)
    }

    /// Years, months, days, hours, minutes and seconds, each with the sign of the whole.
    pub(crate) fn fields(&self) -> [Number; 6] {
        let mut rest = self.seconds.clone();
        let [days, hours, minutes] = [DAY, 3600, 60].map(|unit| {
            let count = rest.abs().divide(&unit.into()).map_or(Number::ZERO, |count| count.floor());
            let count = if rest < Number::ZERO { -&count } else { count };
            rest = &rest - &(&count * &unit.into());
            count
        });
        [(self.months / 12).into(), (self.months % 12).into(), days, hours, minutes, rest]
    }
}

/// Adds up the fields such as `3H` that the text starts with.
fn take_units(text: &mut &str, units: &[(char, i64)]) -> Option<Number> {
    let mut total = Number::ZERO;
    for &(letter, size) in units {
        let rest =
            text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' && letter == 'S');
        if let Some(after) = rest.strip_prefix(letter) {
            let count = Number::parse_decimal(&text[..text.len() - rest.len()])?;
            total = &total + &(&count * &size.into());
            *text = after;
        }
    }
    Some(total)
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.fields();
        let write = |fields: &[Number], letters: &str| -> String {
            let used = fields.iter().zip(letters.chars()).filter(|(n, _)| **n != Number::ZERO);
            used.map(|(count, letter)| format!("{}{letter}", count.abs())).collect()
        };
        let sign = if self.mean_length() < Number::ZERO { "-" } else { "" };
        match (write(&fields[..3], "YMD").as_str(), write(&fields[3..], "HMS").as_str()) {
            ("", "") => f.write_str("PT0S"),
            (date, "") => write!(f, "{sign}P{date}"),
            (date, time) => write!(f, "{sign}P{date}T{time}"),
        }
    }
}
