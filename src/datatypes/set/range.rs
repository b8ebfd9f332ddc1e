//! The values of a data range: <https://www.w3.org/TR/owl2-direct-semantics/#Data_Ranges>.

use hashbrown::HashMap;

use super::compile::derived_language;
use super::facet::{REALS, restrict};
use super::space::{Cut, Interval, Space};
use super::{INTERSECTION, KnownSet, Question, UNION, ValueSet};
use crate::Halt;
use crate::datatypes::datatype::Datatype;
use crate::datatypes::value::{Calendar, Duration, Precision, Value};
use crate::model::{DatatypeId, LiteralId, Range, RangeId, Terms};

/// How many datatypes may be defined in terms of one another in a row.
const MAX_DEFINITION_DEPTH: usize = 200;

/// Why a data range has no set of values.
#[derive(Clone, Debug)]
pub(crate) enum RangeError {
    IllTyped(LiteralId),
    /// A facet cannot be used; the text says which and why.
    BadFacet(String),
    Halted(Halt),
}

impl From<Halt> for RangeError {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl ValueSet {
    /// The values in a data range; `definition` gives the range that defines a datatype, if any.
    pub(crate) fn of(
        terms: &Terms,
        range: RangeId,
        definition: &mut dyn FnMut(DatatypeId) -> Option<RangeId>,
    ) -> Result<Self, Halt> {
        Self::checked(terms, range, definition).map_err(|error| match error {
            RangeError::IllTyped(literal) => {
                Halt::Undecided(format!("\"{}\" is ill-typed", terms.literal(literal).lexical))
            }
            RangeError::BadFacet(reason) => Halt::Undecided(reason),
            RangeError::Halted(halt) => halt,
        })
    }

    /// Like [`Self::of`], but it tells a faulty range from one that is too hard.
    pub(crate) fn checked(
        terms: &Terms,
        range: RangeId,
        definition: &mut dyn FnMut(DatatypeId) -> Option<RangeId>,
    ) -> Result<Self, RangeError> {
        Builder { terms, definition, defined: HashMap::new(), depth: 0 }.range(range)
    }
}

struct Builder<'a> {
    terms: &'a Terms,
    definition: &'a mut dyn FnMut(DatatypeId) -> Option<RangeId>,
    defined: HashMap<DatatypeId, ValueSet>,
    depth: usize,
}

impl Builder<'_> {
    fn range(&mut self, range: RangeId) -> Result<ValueSet, RangeError> {
        let terms = self.terms;
        match &terms[range] {
            Range::Datatype(datatype) => self.datatype(*datatype),
            Range::And(operands) => operands.iter().try_fold(ValueSet::trivial(true), |all, &r| {
                Ok(all.combine(&self.range(r)?, INTERSECTION)?)
            }),
            Range::Or(operands) => operands.iter().try_fold(ValueSet::trivial(false), |all, &r| {
                Ok(all.combine(&self.range(r)?, UNION)?)
            }),
            Range::Not(inner) => Ok(self.range(*inner)?.complement()),
            Range::OneOf(literals) => {
                let values = literals.iter().map(|&literal| value(terms, literal));
                Ok(ValueSet::of_values(values.collect::<Result<_, _>>()?)?)
            }
            Range::Restriction(datatype, facets) => {
                let base = self.datatype(*datatype)?;
                let mut is_opaque = false;
                base.walk(&mut |diagram| {
                    is_opaque |= matches!(diagram, super::Diagram::Ask(Question::InDatatype(_), _));
                });
                if is_opaque {
                    let meets = ValueSet::affirming(Question::MeetsFacets(range));
                    return Ok(base.combine(&meets, INTERSECTION)?);
                }
                facets.iter().try_fold(base.clone(), |all, &(facet, literal)| {
                    let allowed = restrict(terms, &base, facet, &value(terms, literal)?)?;
                    Ok(all.combine(&allowed, INTERSECTION)?)
                })
            }
        }
    }

    fn datatype(&mut self, datatype: DatatypeId) -> Result<ValueSet, RangeError> {
        if let Some(supported) = Datatype::of(self.terms, datatype) {
            return Ok(value_space(supported)?.into());
        }
        if let Some(known) = self.defined.get(&datatype) {
            return Ok(known.clone());
        }
        let Some(range) = (self.definition)(datatype) else {
            return Ok(ValueSet::affirming(Question::InDatatype(datatype)));
        };
        if self.depth == MAX_DEFINITION_DEPTH {
            return Err(Halt::Undecided("datatype definitions are nested too deeply".into()).into());
        }
        self.depth += 1;
        let values = self.range(range)?;
        self.depth -= 1;
        self.defined.insert(datatype, values.clone());
        Ok(values)
    }
}

impl ValueSet {
    pub(in crate::datatypes) fn of_values(values: Vec<Value>) -> Result<Self, Halt> {
        let (opaque, known): (Vec<_>, _) = values.into_iter().partition(Value::is_opaque);
        let known = Self::from(KnownSet::of_values(known));
        opaque.into_iter().try_fold(known, |all, value| all.combine(&Self::singleton(value), UNION))
    }
}

fn value(terms: &Terms, literal: LiteralId) -> Result<Value, RangeError> {
    Value::of(terms, literal).ok_or(RangeError::IllTyped(literal))
}

pub(super) fn value_space(datatype: Datatype) -> Result<KnownSet, Halt> {
    let whole = KnownSet::of_spaces;
    Ok(match datatype {
        Datatype::Literal => KnownSet::default().complement(),
        Datatype::Real => whole(&REALS),
        Datatype::Rational => whole(&[Space::Integer, Space::Decimal, Space::Rational]),
        Datatype::Decimal => whole(&[Space::Integer, Space::Decimal]),
        Datatype::Integer(min, max) => {
            let keys = Interval { start: min.map(Cut::before), end: max.map(Cut::after) };
            KnownSet::of_intervals(&[Space::Integer], keys)
        }
        Datatype::Float => whole(&[Space::Float(Precision::Single)]),
        Datatype::Double => whole(&[Space::Float(Precision::Double)]),
        Datatype::Boolean => whole(&[Space::Boolean]),
        Datatype::PlainLiteral => whole(&[Space::String, Space::Tagged]),
        Datatype::LangString => whole(&[Space::Tagged]),
        Datatype::String => whole(&[Space::String]),
        Datatype::DerivedString(derived) => {
            let language = derived_language(derived).clone();
            KnownSet::of_parts(&[Space::String], Interval::default(), language)
        }
        Datatype::AnyUri => whole(&[Space::AnyUri]),
        Datatype::HexBinary => whole(&[Space::HexBinary]),
        Datatype::Base64Binary => whole(&[Space::Base64Binary]),
        Datatype::XmlLiteral => whole(&[Space::Xml]),
        Datatype::Moment(calendar) => whole(&[false, true].map(|z| Space::Moment(calendar, z))),
        Datatype::DateTimeStamp => whole(&[Space::Moment(Calendar::DateTime, true)]),
        Datatype::Duration => whole(&[Space::Seconds, Space::Months, Space::MixedDuration]),
        Datatype::DayTimeDuration => whole(&[Space::Seconds]),
        Datatype::YearMonthDuration => {
            let zero = KnownSet::of_values(vec![Value::Duration(Duration::of_months(0))]);
            whole(&[Space::Months]).combine(&zero, UNION)?
        }
    })
}
