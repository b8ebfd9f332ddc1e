//! Literals by their values.

use std::cmp::Ordering;

use crate::datatypes::{self, Value};
use crate::model::vocabulary::{OWL, XSD};
use crate::model::*;
use crate::query::Comparison;

/// Equal for two terms exactly if they are the same name or have the same value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Value(Value),
    /// A name, or an ill-typed literal.
    Term(Term),
}

impl Identity {
    pub(super) fn of(terms: &Terms, term: Term) -> Self {
        match term {
            Term::Literal(literal) => {
                Value::of(terms, literal).map_or(Self::Term(term), Self::Value)
            }
            Term::Name(_) => Self::Term(term),
        }
    }
}

pub(super) fn same_value(terms: &Terms, first: Term, second: Term) -> bool {
    first == second || Identity::of(terms, first) == Identity::of(terms, second)
}

/// Literals compare as in XPath; other terms are just equal or not.
pub(super) fn compare(terms: &Terms, how: Comparison, left: Term, right: Term) -> bool {
    let order = match (Identity::of(terms, left), Identity::of(terms, right)) {
        (Identity::Value(left), Identity::Value(right)) => datatypes::compare(&left, &right),
        (left, right) => (left == right).then_some(Ordering::Equal),
    };
    match how {
        Comparison::Less => order.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::Equal => order.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => order.is_none_or(Ordering::is_ne),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        Comparison::Greater => order.is_some_and(Ordering::is_gt),
    }
}

/// The values that compare like this with the literal, if a data range can say so.
pub(super) fn comparison_range(terms: &Terms, how: Comparison, to: LiteralId) -> Option<RangeId> {
    let facets: &[&str] = match how {
        Comparison::Less => &["maxExclusive"],
        Comparison::LessOrEqual => &["maxInclusive"],
        Comparison::Equal => &["minInclusive", "maxInclusive"],
        Comparison::NotEqual => {
            let equal = comparison_range(terms, Comparison::Equal, to)?;
            return Some(terms.range(Range::Not(equal)));
        }
        Comparison::GreaterOrEqual => &["minInclusive"],
        Comparison::Greater => &["minExclusive"],
    };
    let Some(limits) = limits(terms, to) else {
        return (how == Comparison::Equal).then(|| terms.range(Range::OneOf(Box::new([to]))));
    };
    let restrict = |(datatype, limit)| {
        let facets = facets.iter().map(|facet| (terms.iri(&format!("{XSD}{facet}")), limit));
        terms.range(Range::Restriction(datatype, facets.collect()))
    };
    Some(terms.range(Range::Or(limits.into_iter().map(restrict).collect())))
}

/// The literal in each of the ordered value spaces that it can be compared with. OWL 2 keeps real
/// numbers, doubles and floats apart, while comparisons do not.
fn limits(terms: &Terms, id: LiteralId) -> Option<Vec<(DatatypeId, LiteralId)>> {
    let xsd = |local: &str| DatatypeId(terms.iri(&format!("{XSD}{local}")));
    let literal = terms.literal(id);
    if [xsd("dateTime"), xsd("dateTimeStamp")].contains(&literal.datatype) {
        return Value::of(terms, id).map(|_| vec![(xsd("dateTime"), id)]);
    }
    let number = literal.lexical.trim().parse::<f64>().ok().filter(|number| number.is_finite())?;
    let real = match Value::of(terms, id)? {
        Value::Number(_) => id,
        Value::Float(..) => terms.typed(&number.to_string(), xsd("decimal")),
        _ => return None,
    };
    let floating = |name| (xsd(name), terms.typed(literal.lexical, xsd(name)));
    Some(vec![
        (DatatypeId(terms.iri(&format!("{OWL}real"))), real),
        floating("double"),
        floating("float"),
    ])
}
