//! The disjoint spaces that values fall into. Within its space a value has a numeric *key* that
//! the facets bound: its size, its instant or its length.

use std::ops::Range;

use super::MANY;
use super::automaton::{Language, TAG};
use super::words::{Alphabet, CHARACTERS, OCTETS, Words};
use crate::Halt;
use crate::datatypes::value::{
    Calendar, DAY, Duration, MAX_OFFSET, MEAN_MONTH, Moment, Number, Precision, Value, first_day,
    month_of,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Space {
    Integer,
    /// Decimals other than integers.
    Decimal,
    /// Rationals other than decimals.
    Rational,
    Irrational,
    Float(Precision),
    Boolean,
    String,
    Tagged,
    AnyUri,
    HexBinary,
    Base64Binary,
    Xml,
    /// Moments with a time zone, or without.
    Moment(Calendar, bool),
    /// Durations without months.
    Seconds,
    /// Durations with months and no seconds.
    Months,
    /// Durations with both, by their mean length.
    MixedDuration,
}

/// A place between keys: just before a key or just after it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    pub(super) key: Number,
    pub(super) is_after: bool,
}

/// The keys between two cuts; without a cut there is no bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Interval {
    pub(super) start: Option<Cut>,
    pub(super) end: Option<Cut>,
}

/// Where to put the values that are counted, if anywhere.
pub(super) type Sink<'a> = Option<&'a mut Vec<Value>>;

impl Cut {
    pub(super) fn before(key: impl Into<Number>) -> Self {
        Self { key: key.into(), is_after: false }
    }

    pub(super) fn after(key: impl Into<Number>) -> Self {
        Self { key: key.into(), is_after: true }
    }

    fn next_integer(&self) -> Number {
        if self.is_after { &self.key.floor() + &Number::ONE } else { self.key.ceil() }
    }
}

impl Interval {
    pub(super) fn new(start: Cut, end: Cut) -> Self {
        Self { start: Some(start), end: Some(end) }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.start.as_ref().zip(self.end.as_ref()).is_some_and(|(start, end)| start >= end)
    }

    pub(super) fn meet(&self, other: &Self) -> Self {
        let end = self.end.iter().chain(&other.end).min().cloned();
        Self { start: self.start.clone().max(other.start.clone()), end }
    }

    fn map(&self, change: impl Fn(&Cut) -> Cut) -> Self {
        Self { start: self.start.as_ref().map(&change), end: self.end.as_ref().map(&change) }
    }

    fn within(&self, keys: Range<i64>) -> Self {
        self.meet(&Self::new(Cut::before(keys.start), Cut::before(keys.end)))
    }

    /// The part above `gap` and the part below its negative.
    fn beyond(&self, gap: i64) -> [Self; 2] {
        let below = Self { start: None, end: Some(Cut::before(-gap)) };
        [self.meet(&below), self.meet(&Self { start: Some(Cut::after(gap)), end: None })]
    }

    /// Measures a space with one value for each integer.
    fn discrete(&self, sink: Sink<'_>, value: impl Fn(Number) -> Value) -> u64 {
        let (Some(start), Some(end)) = (&self.start, &self.end) else { return MANY };
        let first = start.next_integer();
        let count = saturate(&(&end.next_integer() - &first));
        if let Some(sink) = sink {
            sink.extend((0..count as i64).map(|step| value(&first + &step.into())));
        }
        count
    }

    /// Measures a space with values between any two keys, and at most one at each key.
    fn dense(&self, sink: Sink<'_>, value: impl FnOnce(Number) -> Option<Value>) -> u64 {
        let point = match (&self.start, &self.end) {
            _ if self.is_empty() => None,
            (Some(start), Some(end)) if start.key == end.key => value(start.key.clone()),
            _ => return MANY,
        };
        let count = point.is_some().into();
        if let Some(sink) = sink {
            sink.extend(point);
        }
        count
    }

    fn lengths(&self) -> Range<u64> {
        let length = |cut: &Cut| saturate(&cut.next_integer());
        self.start.as_ref().map_or(0, length)..self.end.as_ref().map_or(MANY, length)
    }
}

fn saturate(integer: &Number) -> u64 {
    integer.clamp(&Number::ZERO, &Number::Small(MANY as i64)).to_i64().unwrap_or_default() as u64
}

/// A key of a space whose keys all fit.
fn small(key: &Number) -> i64 {
    key.to_i64().unwrap_or_default()
}

/// The symbols that automata read for a value.
pub(super) fn word(value: &Value) -> impl Iterator<Item = u32> {
    let (text, tag) = match value {
        Value::String(text) | Value::AnyUri(text) => (&**text, None),
        Value::Tagged(pair) => (pair.0.as_str(), Some(&pair.1)),
        _ => ("", None),
    };
    let tag = tag.into_iter().flat_map(|tag| [TAG].into_iter().chain(tag.chars().map(u32::from)));
    text.chars().map(u32::from).chain(tag)
}

pub(super) fn key(value: &Value) -> Number {
    let length = |length: usize| Number::Small(length as i64);
    match value {
        Value::Number(number) => number.clone(),
        Value::Float(_, rank) => (*rank).into(),
        Value::Boolean(truth) => i64::from(*truth).into(),
        Value::String(text) | Value::AnyUri(text) => length(text.chars().count()),
        Value::Tagged(pair) => length(pair.0.chars().count()),
        Value::HexBinary(octets) | Value::Base64Binary(octets) => length(octets.len()),
        Value::Moment(moment) => moment.instant(),
        Value::Duration(duration) if duration.seconds == Number::ZERO => duration.months.into(),
        Value::Duration(duration) => duration.mean_length(),
        Value::Xml(_) | Value::Opaque(..) => Number::ZERO,
    }
}

impl Space {
    /// `None` for an opaque value.
    pub(super) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Number(number) => match number.decimal_places() {
                Some(0) => Self::Integer,
                Some(_) => Self::Decimal,
                None => Self::Rational,
            },
            Value::Float(precision, _) => Self::Float(*precision),
            Value::Boolean(_) => Self::Boolean,
            Value::String(_) => Self::String,
            Value::Tagged(_) => Self::Tagged,
            Value::AnyUri(_) => Self::AnyUri,
            Value::HexBinary(_) => Self::HexBinary,
            Value::Base64Binary(_) => Self::Base64Binary,
            Value::Xml(_) => Self::Xml,
            Value::Moment(moment) => Self::Moment(moment.calendar, moment.offset.is_some()),
            Value::Duration(duration) if duration.months == 0 => Self::Seconds,
            Value::Duration(duration) if duration.seconds == Number::ZERO => Self::Months,
            Value::Duration(_) => Self::MixedDuration,
            Value::Opaque(..) => return None,
        })
    }

    /// Counts, up to [`MANY`], the values that have a key in the interval and are in the language,
    /// which is not the empty one. A sink is only for when the count is known to be small.
    pub(super) fn measure(
        self,
        keys: &Interval,
        language: &Language,
        mut sink: Sink<'_>,
    ) -> Result<u64, Halt> {
        let member = |value| (Self::of(&value) == Some(self)).then_some(value);
        Ok(match self {
            Self::Integer => keys.discrete(sink, Value::Number),
            Self::Decimal | Self::Rational | Self::Irrational => {
                keys.dense(sink, |key| member(Value::Number(key)))
            }
            Self::Float(precision) => keys
                .within(precision.rank(f64::NEG_INFINITY)..precision.rank(f64::NAN) + 1)
                .discrete(sink, |rank| Value::Float(precision, small(&rank))),
            Self::Boolean => keys.within(0..2).discrete(sink, |n| Value::Boolean(small(&n) == 1)),
            Self::String | Self::AnyUri => self.measure_words(keys, language, CHARACTERS, sink)?,
            Self::HexBinary | Self::Base64Binary => {
                self.measure_words(keys, language, OCTETS, sink)?
            }
            // A set of tags that language ranges describe is empty or infinite.
            Self::Tagged => Words::before_tags(language).count(keys.lengths())?.min(1) * MANY,
            Self::Xml => MANY,
            Self::Moment(calendar, false) => measure_moments(calendar, None, keys, sink),
            Self::Moment(calendar, true) => sum((-MAX_OFFSET..=MAX_OFFSET)
                .map(|zone| measure_moments(calendar, Some(zone), keys, sink.as_deref_mut()))),
            Self::Seconds => {
                keys.dense(sink, |key| Duration::new(&Number::ZERO, key).map(Value::Duration))
            }
            Self::Months => sum(keys.beyond(0).iter().map(|keys| {
                let value = |key| Value::Duration(Duration::of_months(small(&key)));
                keys.discrete(sink.as_deref_mut(), value)
            })),
            Self::MixedDuration => {
                sum(keys.beyond(MEAN_MONTH).iter().map(|keys| keys.dense(None, |_| None)))
            }
        })
    }

    fn measure_words(
        self,
        keys: &Interval,
        language: &Language,
        alphabet: Alphabet,
        sink: Sink<'_>,
    ) -> Result<u64, Halt> {
        let lengths = keys.lengths();
        if matches!(language, Language::Trivial(_)) && lengths.end > lengths.start.max(8) {
            return Ok(MANY);
        }
        let words = Words::new(language, alphabet);
        let count = words.count(lengths.clone())?;
        if let Some(sink) = sink {
            sink.extend(words.list(lengths.start, count)?.iter().map(|word| self.spell(word)));
        }
        Ok(count)
    }

    fn spell(self, word: &[u32]) -> Value {
        let text = || word.iter().copied().filter_map(char::from_u32).collect::<String>().into();
        let octets = || word.iter().map(|&octet| octet as u8).collect();
        match self {
            Self::HexBinary => Value::HexBinary(octets()),
            Self::Base64Binary => Value::Base64Binary(octets()),
            Self::AnyUri => Value::AnyUri(text()),
            _ => Value::String(text()),
        }
    }
}

/// Adds counts, and stops at [`MANY`].
fn sum(mut counts: impl Iterator<Item = u64>) -> u64 {
    counts.try_fold(0, |total, count| Some(total + count).filter(|&n| n < MANY)).unwrap_or(MANY)
}

/// Measures the moments of one time zone.
fn measure_moments(
    calendar: Calendar,
    offset: Option<i16>,
    keys: &Interval,
    sink: Sink<'_>,
) -> u64 {
    let shift = Number::Small(i64::from(offset.unwrap_or(0)) * 60);
    let local = keys.map(|cut| Cut { key: &cut.key + &shift, ..*cut });
    let local = match calendar {
        Calendar::Time => local.within(0..DAY),
        Calendar::Day => local.within(0..31 * DAY),
        Calendar::Month | Calendar::MonthDay => local.within(0..366 * DAY),
        _ => local,
    };
    let moment = |local| Value::Moment(Moment { calendar, local, offset });
    let months_apart = match calendar {
        Calendar::DateTime | Calendar::Time => return local.dense(sink, |key| Some(moment(key))),
        Calendar::Date | Calendar::MonthDay | Calendar::Day => None,
        Calendar::YearMonth | Calendar::Month => Some(1),
        Calendar::Year => Some(12),
    };
    // Number the values, and replace each cut by the number of the first value after it.
    let numbers = local.map(|cut| {
        let last_day = (small(&cut.next_integer()) - 1).div_euclid(DAY);
        Cut::before(months_apart.map_or(last_day, |n| month_of(last_day).div_euclid(n)) + 1)
    });
    numbers.discrete(sink, |number| {
        let day = months_apart.map_or(small(&number), |n| first_day(small(&number) * n));
        moment((day * DAY).into())
    })
}
