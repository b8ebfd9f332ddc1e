//! Single data values: their literals, identity and order.

mod binary;
mod duration;
mod float;
mod moment;
mod number;
mod xml;

use std::cmp::Ordering;
use std::sync::Arc;

pub(super) use duration::{Duration, MEAN_MONTH};
pub(super) use float::Precision;
pub(super) use moment::{
    Calendar, DAY, Fields, MAX_OFFSET, Moment, first_day, month_of, parse_offset,
};
pub(super) use number::Number;

use super::datatype::Datatype;
use super::set::is_derived_string;
use crate::model::vocabulary::{OWL, RDF, XSD, XSD_STRING};
use crate::model::{DatatypeId, Literal, LiteralId, Terms};

/// A data value. Two values are equal exactly if OWL 2 says that they are identical, except that
/// an opaque value may be identical to any other. Cloning is cheap. The derived order is only for
/// sorting; [`compare`] gives the order of the values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Number(Number),
    /// A floating-point number, by its rank.
    Float(Precision, i64),
    Boolean(bool),
    String(Arc<str>),
    /// A string and its language tag, in lower case.
    Tagged(Arc<(String, String)>),
    AnyUri(Arc<str>),
    HexBinary(Arc<[u8]>),
    Base64Binary(Arc<[u8]>),
    Xml(Arc<str>),
    Moment(Moment),
    Duration(Duration),
    /// Whatever this literal of an unknown datatype denotes.
    Opaque(LiteralId, DatatypeId),
}

impl Value {
    /// The value of a literal, or `None` if it is ill-typed. A literal of an unknown datatype is
    /// an opaque value.
    pub(crate) fn of(terms: &Terms, literal: LiteralId) -> Option<Self> {
        let Literal { lexical, datatype, language } = terms.literal(literal);
        if datatype.0 == XSD_STRING {
            return Some(Self::String(lexical.into()));
        }
        match (language, Datatype::of(terms, datatype)) {
            (Some(language), _) => Some(Self::text(lexical, language)),
            (None, None | Some(Datatype::Literal)) => Some(Self::Opaque(literal, datatype)),
            (None, Some(datatype)) => Self::parse(lexical, datatype),
        }
    }

    /// Whether it is not known which value this is, so that it may be identical to any other.
    pub(crate) fn is_opaque(&self) -> bool {
        matches!(self, Self::Opaque(..))
    }

    /// The canonical literal for this value.
    pub(crate) fn literal(&self, terms: &Terms) -> LiteralId {
        let (namespace, local) = match self {
            Self::Opaque(literal, _) => return *literal,
            Self::Tagged(pair) => return terms.tagged(&pair.0, &pair.1),
            Self::Number(number) => match number.decimal_places() {
                Some(0) => (XSD, "integer"),
                Some(_) => (XSD, "decimal"),
                None => (OWL, "rational"),
            },
            Self::Float(Precision::Single, _) => (XSD, "float"),
            Self::Float(Precision::Double, _) => (XSD, "double"),
            Self::Boolean(_) => (XSD, "boolean"),
            Self::String(_) => (XSD, "string"),
            Self::AnyUri(_) => (XSD, "anyURI"),
            Self::HexBinary(_) => (XSD, "hexBinary"),
            Self::Base64Binary(_) => (XSD, "base64Binary"),
            Self::Xml(_) => (RDF, "XMLLiteral"),
            Self::Moment(moment) => (XSD, moment.calendar.name()),
            Self::Duration(_) => (XSD, "duration"),
        };
        terms.typed(&self.lexical(terms), DatatypeId(terms.iri(&format!("{namespace}{local}"))))
    }

    /// The canonical lexical form.
    pub(super) fn lexical(&self, terms: &Terms) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Float(precision, rank) => precision.format(*rank),
            Self::Boolean(truth) => truth.to_string(),
            Self::String(text) | Self::AnyUri(text) | Self::Xml(text) => text.to_string(),
            Self::Tagged(pair) => pair.0.clone(),
            Self::HexBinary(octets) => binary::format_hex(octets),
            Self::Base64Binary(octets) => binary::format_base64(octets),
            Self::Moment(moment) => moment.to_string(),
            Self::Duration(duration) => duration.to_string(),
            Self::Opaque(literal, _) => terms.literal(*literal).lexical.into(),
        }
    }

    pub(super) fn float(precision: Precision, float: f64) -> Self {
        Self::Float(precision, precision.rank(float))
    }

    /// A number of any type, rounded to this precision.
    pub(super) fn to_float(&self, precision: Precision) -> Option<f64> {
        let float = match self {
            Self::Number(number) => number.to_f64(),
            Self::Float(own, rank) => own.value(*rank),
            _ => return None,
        };
        Some(precision.value(precision.rank(float)))
    }

    /// The precision in which XPath combines these numbers; `None` if they are all exact.
    pub(super) fn common_precision<'a>(
        values: impl IntoIterator<Item = &'a Self>,
    ) -> Option<Precision> {
        let precision = |value: &Self| match value {
            Self::Float(precision, _) => Some(*precision),
            _ => None,
        };
        values.into_iter().filter_map(precision).max()
    }

    fn text(text: &str, language: &str) -> Self {
        if language.is_empty() {
            return Self::String(text.into());
        }
        Self::Tagged(Arc::new((text.into(), language.to_ascii_lowercase())))
    }

    /// White space around anything but text is ignored, as XML Schema does.
    fn parse(lexical: &str, datatype: Datatype) -> Option<Self> {
        let text = lexical.trim_ascii();
        let float = |precision: Precision| Some(Self::Float(precision, precision.parse(text)?));
        let duration = |forbidden: bool| Duration::parse(text).filter(|_| !forbidden);
        match datatype {
            Datatype::Literal | Datatype::Real | Datatype::LangString => None,
            Datatype::Rational => Number::parse_rational(text).map(Self::Number),
            Datatype::Decimal => Number::parse_decimal(text).map(Self::Number),
            Datatype::Integer(min, max) => Number::parse_integer(text)
                .filter(|number| min.is_none_or(|min| *number >= min.into()))
                .filter(|number| max.is_none_or(|max| *number <= max.into()))
                .map(Self::Number),
            Datatype::Float => float(Precision::Single),
            Datatype::Double => float(Precision::Double),
            Datatype::Boolean => matches!(text, "true" | "1" | "false" | "0")
                .then(|| Self::Boolean(matches!(text, "true" | "1"))),
            Datatype::PlainLiteral => lexical.rsplit_once('@').map(|(s, tag)| Self::text(s, tag)),
            Datatype::String => Some(Self::String(lexical.into())),
            Datatype::DerivedString(derived) => {
                is_derived_string(derived, lexical).then(|| Self::String(lexical.into()))
            }
            Datatype::AnyUri => Some(Self::AnyUri(text.into())),
            Datatype::HexBinary => Some(Self::HexBinary(binary::parse_hex(text)?.into())),
            Datatype::Base64Binary => Some(Self::Base64Binary(binary::parse_base64(text)?.into())),
            Datatype::XmlLiteral => Some(Self::Xml(xml::canonical(lexical)?.into())),
            Datatype::Moment(calendar) => Moment::parse(calendar, text).map(Self::Moment),
            Datatype::DateTimeStamp => Moment::parse(Calendar::DateTime, text)
                .filter(|moment| moment.offset.is_some())
                .map(Self::Moment),
            Datatype::Duration => duration(false).map(Self::Duration),
            Datatype::DayTimeDuration => {
                let date = text.split_once('T').map_or(text, |(date, _)| date);
                duration(date.contains(['Y', 'M'])).map(Self::Duration)
            }
            Datatype::YearMonthDuration => duration(text.contains(['D', 'T'])).map(Self::Duration),
        }
    }
}

/// Whether the literal has a value. Strings are not read.
pub(crate) fn is_well_typed(terms: &Terms, literal: LiteralId) -> bool {
    let Literal { datatype, language, .. } = terms.literal(literal);
    datatype.0 == XSD_STRING || language.is_some() || Value::of(terms, literal).is_some()
}

/// The order of XPath's comparison operators: numbers of different types are comparable, and so
/// are the same instants in different time zones. `None` for values that have no order.
pub(crate) fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    use Value::*;
    if let Some(precision) = Value::common_precision([first, second]) {
        return first.to_float(precision)?.partial_cmp(&second.to_float(precision)?);
    }
    match (first, second) {
        (Number(a), Number(b)) => Some(a.cmp(b)),
        (Boolean(a), Boolean(b)) => Some(a.cmp(b)),
        (String(a) | AnyUri(a), String(b) | AnyUri(b)) => Some(a.cmp(b)),
        (Tagged(a), Tagged(b)) if a.1 == b.1 => Some(a.0.cmp(&b.0)),
        (Moment(a), Moment(b)) => a.compare(b),
        (Duration(a), Duration(b)) => a.compare(b),
        _ => (first == second).then_some(Ordering::Equal),
    }
}
