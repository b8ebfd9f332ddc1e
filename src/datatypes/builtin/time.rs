//! The built-ins for dates, times and durations.

use super::math::{exact, round};
use super::string::text;
use super::{ANY, Kind};
use crate::datatypes::value::{
    Calendar, DAY, Duration, Fields, Moment, Number, Value, first_day, parse_offset,
};

pub(super) fn built_in(name: &str) -> Option<(usize, usize, Kind)> {
    let binary = |function| (3, 3, Kind::Function(function));
    Some(match name {
        "dateTime" => (
            7,
            8,
            Kind::Composite(|v| join(Calendar::DateTime, v), |v| split(Calendar::DateTime, v)),
        ),
        "date" => {
            (4, 5, Kind::Composite(|v| join(Calendar::Date, v), |v| split(Calendar::Date, v)))
        }
        "time" => {
            (4, 5, Kind::Composite(|v| join(Calendar::Time, v), |v| split(Calendar::Time, v)))
        }
        "yearMonthDuration" => (
            3,
            3,
            Kind::Composite(
                |v| lasting(&weigh(v, &[12, 1])?, Number::ZERO),
                |v| Some(parts(duration(v).filter(|d| d.seconds == Number::ZERO)?)[..2].to_vec()),
            ),
        ),
        "dayTimeDuration" => (
            5,
            5,
            Kind::Composite(
                |v| lasting(&Number::ZERO, weigh(v, &[DAY, 3600, 60, 1])?),
                |v| Some(parts(duration(v).filter(|d| d.months == 0)?)[2..].to_vec()),
            ),
        ),
        "addYearMonthDurations" | "addDayTimeDurations" => {
            (2, ANY, Kind::Function(|v| total(v, 1)))
        }
        "subtractYearMonthDurations" | "subtractDayTimeDurations" => binary(|v| total(v, -1)),
        "multiplyYearMonthDuration"
        | "multiplyYearMonthDurations"
        | "multiplyDayTimeDuration"
        | "multiplyDayTimeDurations" => binary(|v| scale(duration(&v[0])?, &factor(&v[1])?)),
        "divideYearMonthDuration"
        | "divideYearMonthDurations"
        | "divideDayTimeDuration"
        | "divideDayTimeDurations" => binary(divide),
        "subtractDates" | "subtractTimes" | "subtractDateTimesYieldingDayTimeDuration" => {
            binary(|v| {
                lasting(&Number::ZERO, &moment(&v[0])?.instant() - &moment(&v[1])?.instant())
            })
        }
        "subtractDateTimesYieldingYearMonthDuration" => binary(months_between),
        "addYearMonthDurationToDateTime"
        | "addDayTimeDurationToDateTime"
        | "addYearMonthDurationToDate"
        | "addDayTimeDurationToDate"
        | "addDayTimeDurationToTime" => binary(|v| shift(v, 1)),
        "subtractYearMonthDurationFromDateTime"
        | "subtractDayTimeDurationFromDateTime"
        | "subtractYearMonthDurationFromDate"
        | "subtractDayTimeDurationFromDate"
        | "subtractDayTimeDurationFromTime" => binary(|v| shift(v, -1)),
        _ => return None,
    })
}

fn moment(value: &Value) -> Option<&Moment> {
    if let Value::Moment(moment) = value { Some(moment) } else { None }
}

fn duration(value: &Value) -> Option<&Duration> {
    if let Value::Duration(duration) = value { Some(duration) } else { None }
}

fn lasting(months: &Number, seconds: Number) -> Option<Value> {
    Duration::new(months, seconds).map(Value::Duration)
}

fn parts(duration: &Duration) -> [Value; 6] {
    duration.fields().map(Value::Number)
}

/// A number as it was written, so that 0.1 is a tenth in any type.
fn factor(value: &Value) -> Option<Number> {
    if let Value::Float(precision, rank) = value { precision.decimal(*rank) } else { exact(value) }
}

fn weigh(counts: &[Value], units: &[i64]) -> Option<Number> {
    let mut terms = counts.iter().zip(units);
    terms.try_fold(Number::ZERO, |sum, (n, &unit)| Some(&sum + &(&factor(n)? * &unit.into())))
}

/// The moment with these fields, and then perhaps a time zone.
fn join(calendar: Calendar, values: &[Value]) -> Option<Value> {
    let mut values = values.iter();
    let mut integer = || exact(values.next()?)?.to_i64();
    let mut fields = Fields::default();
    if calendar != Calendar::Time {
        (fields.year, fields.month, fields.day) = (integer()?, integer()?, integer()?);
    }
    if calendar != Calendar::Date {
        (fields.hour, fields.minute) = (integer()?, integer()?);
        fields.second = factor(values.next()?).filter(|n| n.decimal_places().is_some())?;
    }
    let offset = values.next().map_or(Some(None), |zone| parse_offset(text(zone)?))?;
    Moment::new(calendar, &fields, offset).map(Value::Moment)
}

/// The fields, and then the time zone if there is one.
fn split(calendar: Calendar, value: &Value) -> Option<Vec<Value>> {
    let moment = moment(value).filter(|moment| moment.calendar == calendar)?;
    let Fields { year, month, day, hour, minute, second } = moment.fields();
    let date = [year, month, day].map(Number::from).into_iter();
    let time = [hour.into(), minute.into(), second].into_iter();
    let fields = date.filter(|_| calendar != Calendar::Time);
    let fields = fields.chain(time.filter(|_| calendar != Calendar::Date)).map(Value::Number);
    Some(fields.chain(moment.offset.map(|_| Value::String(moment.zone().into()))).collect())
}

/// The first duration plus `sign` times each of the others.
fn total(values: &[Value], sign: i64) -> Option<Value> {
    let (mut months, mut seconds) = (Number::ZERO, Number::ZERO);
    for (position, value) in values.iter().enumerate() {
        let (own, sign) = (duration(value)?, if position == 0 { 1 } else { sign });
        months = &months + &(own.months * sign).into();
        seconds = &seconds + &(&own.seconds * &sign.into());
    }
    lasting(&months, seconds)
}

/// Months are rounded, and so are seconds that have no decimal form, to nanoseconds.
fn scale(duration: &Duration, factor: &Number) -> Option<Value> {
    let (mut seconds, nanos) = (&duration.seconds * factor, Number::Small(1_000_000_000));
    if seconds.decimal_places().is_none() {
        seconds = round(&(&seconds * &nanos)).divide(&nanos)?;
    }
    lasting(&round(&(&duration.months.into() * factor)), seconds)
}

fn divide(values: &[Value]) -> Option<Value> {
    let dividend = duration(&values[0])?;
    match duration(&values[1]) {
        Some(divisor) => dividend.mean_length().divide(&divisor.mean_length()).map(Value::Number),
        None => scale(dividend, &Number::ONE.divide(&factor(&values[1])?)?),
    }
}

/// The same time of day so many months on, or on the month's last day if it is too short.
fn add_months(moment: &Moment, months: i64) -> Option<Moment> {
    let fields = moment.fields();
    let target = fields.year * 12 + fields.month - 1 + months;
    let day = fields.day.min(first_day(target + 1) - first_day(target));
    let fields =
        Fields { year: target.div_euclid(12), month: target.rem_euclid(12) + 1, day, ..fields };
    Moment::new(moment.calendar, &fields, moment.offset)
}

/// <https://www.w3.org/TR/xmlschema11-2/#sec-dt-arith>
fn shift(values: &[Value], sign: i64) -> Option<Value> {
    let (start, by) = (moment(&values[0])?, duration(&values[1])?);
    let local = &add_months(start, by.months * sign)?.local + &(&by.seconds * &sign.into());
    let midnight = local.floor().to_i64()?.div_euclid(DAY).checked_mul(DAY)?.into();
    let local = match start.calendar {
        Calendar::DateTime => local,
        Calendar::Date => midnight,
        Calendar::Time => &local - &midnight,
        _ => return None,
    };
    // Going through the fields refuses a year that is out of range.
    let fields = Moment { local, ..*start }.fields();
    Moment::new(start.calendar, &fields, start.offset).map(Value::Moment)
}

/// The whole months from the second moment to the first.
fn months_between(values: &[Value]) -> Option<Value> {
    let (end, start) = (moment(&values[0])?, moment(&values[1])?);
    let (to, from) = (end.fields(), start.fields());
    let direction = end.instant().cmp(&start.instant());
    let estimate = (to.year - from.year) * 12 + to.month - from.month;
    let fits = |&months: &i64| {
        add_months(start, months).is_some_and(|m| m.instant().cmp(&end.instant()) != direction)
    };
    let mut candidates = (-1..=2).map(|step| estimate - step * direction as i64);
    let months = if direction.is_eq() { 0 } else { candidates.find(fits)? };
    Some(Value::Duration(Duration::of_months(months)))
}
