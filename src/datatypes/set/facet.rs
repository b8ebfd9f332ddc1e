//! The values that each constraining facet allows.

use std::cmp::Ordering;

use super::automaton::Language;
use super::compile::compile;
use super::pattern::Pattern;
use super::range::{RangeError, value_space};
use super::space::{Cut, Interval, Space};
use super::{DIFFERENCE, KnownSet, Question, UNION, ValueSet};
use crate::Halt;
use crate::datatypes::datatype::Datatype;
use crate::datatypes::value::{
    Calendar, DAY, Duration, MAX_OFFSET, MEAN_MONTH, Moment, Number, Precision, Value,
};
use crate::model::vocabulary::{RDF, XSD};
use crate::model::{NameId, Terms};

pub(super) const REALS: [Space; 4] =
    [Space::Integer, Space::Decimal, Space::Rational, Space::Irrational];
const TEXTS: [Space; 3] = [Space::String, Space::Tagged, Space::AnyUri];
const WORDS: [Space; 5] =
    [Space::String, Space::Tagged, Space::AnyUri, Space::HexBinary, Space::Base64Binary];
const PRECISIONS: [Precision; 2] = [Precision::Single, Precision::Double];

/// More than any run of months differs from as many mean months, twice over.
const MONTH_SLACK: i64 = 10 * DAY;

/// One of the four facets that bound an ordered value.
#[derive(Clone, Copy)]
struct Bound {
    /// How the allowed values compare with the facet's.
    side: Ordering,
    is_inclusive: bool,
}

/// The values that a facet makes sense for, and those of them that it allows.
type Facet = (KnownSet, ValueSet);

/// The values that the facet allows, or an error if it does not fit the values in `base`.
pub(super) fn restrict(
    terms: &Terms,
    base: &ValueSet,
    facet: NameId,
    value: &Value,
) -> Result<ValueSet, RangeError> {
    let iri = terms.name(facet);
    let name = iri.strip_prefix(XSD).or(iri.strip_prefix(RDF)).unwrap_or(iri);
    let bad = |reason: &str| {
        RangeError::BadFacet(format!("the facet {name} \"{}\" {reason}", value.lexical(terms)))
    };
    let bound = |side, is_inclusive| Bound { side, is_inclusive };
    let (at_least, at_most) = (bound(Ordering::Greater, true), bound(Ordering::Less, true));
    let facet = match (name, value) {
        ("minInclusive", _) => at_least.facet(value)?,
        ("maxInclusive", _) => at_most.facet(value)?,
        ("minExclusive", _) => bound(Ordering::Greater, false).facet(value)?,
        ("maxExclusive", _) => bound(Ordering::Less, false).facet(value)?,
        ("minLength", _) => length(value, |n| at_least.keys(n)),
        ("maxLength", _) => length(value, |n| at_most.keys(n)),
        ("length", _) => length(value, |n| at_least.keys(n).meet(&at_most.keys(n))),
        ("pattern", Value::String(text)) => {
            let pattern = Pattern::parse(text).map_err(|why| bad(&format!("is invalid: {why}")))?;
            let matching = KnownSet::of_parts(&TEXTS, Interval::default(), compile(&pattern)?);
            Some((KnownSet::of_spaces(&TEXTS), matching.into()))
        }
        ("langRange", Value::String(range)) => {
            let language = Language::of_language_range(range);
            let matching = KnownSet::of_parts(&[Space::Tagged], Interval::default(), language);
            Some((value_space(Datatype::PlainLiteral)?, matching.into()))
        }
        ("pattern" | "langRange", _) => None,
        _ => return Err(bad("is not one of OWL 2")),
    };
    let (domain, allowed) = facet.ok_or_else(|| bad("has a value of the wrong type"))?;
    if base.possible()?.combine(&domain, DIFFERENCE)?.count()? > 0 {
        return Err(bad("does not apply to the datatype that it restricts"));
    }
    Ok(allowed)
}

fn length(value: &Value, keys: impl Fn(&Number) -> Interval) -> Option<Facet> {
    let Value::Number(length) = value else { return None };
    (length.is_integer() && *length >= Number::ZERO)
        .then(|| (KnownSet::of_spaces(&WORDS), KnownSet::of_intervals(&WORDS, keys(length)).into()))
}

fn union(sets: impl IntoIterator<Item = KnownSet>) -> Result<KnownSet, Halt> {
    sets.into_iter().try_fold(KnownSet::default(), |all, set| all.combine(&set, UNION))
}

impl Bound {
    fn facet(self, value: &Value) -> Result<Option<Facet>, Halt> {
        Ok(Some(match value {
            Value::Number(_) | Value::Float(..) => {
                let spaces = [&REALS[..], &PRECISIONS.map(Space::Float)].concat();
                (KnownSet::of_spaces(&spaces), self.numbers(value)?.into())
            }
            Value::Moment(moment) => {
                // A date and a dateTime bound each other, by the instant at which the date begins.
                let calendars = match moment.calendar {
                    Calendar::Date | Calendar::DateTime => vec![Calendar::Date, Calendar::DateTime],
                    other => vec![other],
                };
                let spaces = |zoned| -> Vec<_> {
                    calendars.iter().map(|&calendar| Space::Moment(calendar, zoned)).collect()
                };
                let part = |z| KnownSet::of_intervals(&spaces(z), self.instants(moment, z));
                let domain = KnownSet::of_spaces(&[spaces(false), spaces(true)].concat());
                (domain, union([false, true].map(part))?.into())
            }
            Value::Duration(bound) => (value_space(Datatype::Duration)?, self.durations(bound)?),
            _ => return Ok(None),
        }))
    }

    fn keys(self, key: &Number) -> Interval {
        let is_lower = self.side == Ordering::Greater;
        let cut = Some(Cut { key: key.clone(), is_after: is_lower != self.is_inclusive });
        if is_lower {
            Interval { start: cut, end: None }
        } else {
            Interval { start: None, end: cut }
        }
    }

    /// The keys that are more than `margin` past `key`.
    fn keys_past(self, key: &Number, margin: i64) -> Interval {
        let key = key + &(margin * self.side as i64).into();
        Self { is_inclusive: false, ..self }.keys(&key)
    }

    /// OWL 2 wants a bound from the restricted value space; one from another numeric space, as in
    /// `xsd:double[> 0]`, is read as if it had been written with the right type.
    fn numbers(self, bound: &Value) -> Result<KnownSet, Halt> {
        let exact = match bound {
            Value::Float(precision, rank) => precision.decimal(*rank),
            _ => Some(super::space::key(bound)),
        };
        let reals = match &exact {
            Some(exact) => KnownSet::of_intervals(&REALS, self.keys(exact)),
            None if bound.to_float(Precision::Double).and_then(|b| 0.0.partial_cmp(&b))
                == Some(self.side) =>
            {
                KnownSet::of_spaces(&REALS)
            }
            None => KnownSet::default(),
        };
        let floats = PRECISIONS.into_iter().filter_map(|precision| {
            let float = match (bound, &exact) {
                (Value::Float(own, _), Some(exact)) if *own != precision => exact.to_f64(),
                _ => bound.to_float(precision).filter(|float| !float.is_nan())?,
            };
            Some(KnownSet::of_intervals(&[Space::Float(precision)], self.ranks(precision, float)))
        });
        union(floats.chain([reals]))
    }

    /// The two zeros are equal, and NaN is never allowed.
    fn ranks(self, precision: Precision, bound: f64) -> Interval {
        let rank = match precision.rank(bound) {
            -1 | 0 => -i64::from((self.side == Ordering::Greater) == self.is_inclusive),
            rank => rank,
        };
        let ordered = Interval { start: None, end: Some(Cut::before(precision.rank(f64::NAN))) };
        self.keys(&rank.into()).meet(&ordered)
    }

    fn instants(self, bound: &Moment, zoned: bool) -> Interval {
        if zoned == bound.offset.is_some() {
            self.keys(&bound.instant())
        } else {
            self.keys_past(&bound.instant(), i64::from(MAX_OFFSET) * 60)
        }
    }

    /// Exact for durations of only seconds or only months. For the others the mean length decides,
    /// except close to the bound, where the set asks about each value.
    fn durations(self, bound: &Duration) -> Result<ValueSet, Halt> {
        let farther = |a: Number, b: Number| if b.cmp(&a) == self.side { b } else { a };
        let seconds = bound.lengths().into_iter().reduce(farther).unwrap_or(Number::ZERO);
        let mean = bound.mean_length();
        let itself = self.is_inclusive.then(|| Value::Duration(bound.clone()));
        let exact = union([
            KnownSet::of_intervals(&[Space::Seconds], self.keys_past(&seconds, 0)),
            KnownSet::of_intervals(&[Space::Months], self.keys_past(&self.last_month(bound)?, 0)),
            KnownSet::of_values(itself.into_iter().collect()),
        ])?;
        let with_mixed = |margin| {
            let keys = self.keys_past(&mean, margin);
            exact.combine(&KnownSet::of_intervals(&[Space::MixedDuration], keys), UNION)
        };
        let branches = [with_mixed(MONTH_SLACK)?.into(), with_mixed(-MONTH_SLACK)?.into()];
        Ok(ValueSet::ask(Question::Compares(self.side, bound.clone()), branches))
    }

    /// The last number of months, going to the allowed side, that is not strictly past the bound.
    fn last_month(self, bound: &Duration) -> Result<Number, Halt> {
        let months = bound.mean_length().divide(&MEAN_MONTH.into()).map(|months| months.floor());
        let near = months.and_then(|months| Duration::new(&months, Number::ZERO));
        let last = near.and_then(|near| {
            let mut candidates = (-2..=2).map(|step| near.months - step * self.side as i64);
            candidates.find(|&months| Duration::of_months(months).compare(bound) != Some(self.side))
        });
        last.map(Number::from).ok_or_else(|| Halt::Undecided("a duration is too long".into()))
    }
}
