//! The supported datatypes, by name.

use super::value::Calendar;
use crate::model::vocabulary::{OWL, RDF, RDFS_LITERAL, XSD};
use crate::model::{DatatypeId, Terms};

/// A datatype of the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Datatype {
    Literal,
    Real,
    Rational,
    Decimal,
    /// `xsd:integer` or a type derived from it, with its least and greatest value.
    Integer(Option<i64>, Option<i128>),
    Float,
    Double,
    Boolean,
    PlainLiteral,
    LangString,
    String,
    DerivedString(DerivedString),
    AnyUri,
    HexBinary,
    Base64Binary,
    XmlLiteral,
    Moment(Calendar),
    DateTimeStamp,
    Duration,
    DayTimeDuration,
    YearMonthDuration,
}

/// A type that a pattern derives from `xsd:string`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DerivedString {
    Normalized,
    Token,
    Language,
    Name,
    NcName,
    NmToken,
}

impl DerivedString {
    pub(super) fn pattern(self) -> &'static str {
        match self {
            Self::Normalized => r"[^\r\n\t]*",
            Self::Token => r"(\S+( \S+)*)?",
            Self::Language => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
            Self::Name => r"\i\c*",
            Self::NcName => r"[\i-[:]][\c-[:]]*",
            Self::NmToken => r"\c+",
        }
    }
}

/// Whether the datatype is one whose values owlq knows, and so is not opaque.
pub(crate) fn is_supported(terms: &Terms, datatype: DatatypeId) -> bool {
    Datatype::of(terms, datatype).is_some()
}

impl Datatype {
    pub(super) fn of(terms: &Terms, datatype: DatatypeId) -> Option<Self> {
        let iri = terms.name(datatype.0);
        if let Some(local) = iri.strip_prefix(XSD) {
            return Self::of_xsd(local);
        }
        match (iri.strip_prefix(OWL), iri.strip_prefix(RDF)) {
            (Some("real"), _) => Some(Self::Real),
            (Some("rational"), _) => Some(Self::Rational),
            (_, Some("PlainLiteral")) => Some(Self::PlainLiteral),
            (_, Some("langString")) => Some(Self::LangString),
            (_, Some("XMLLiteral")) => Some(Self::XmlLiteral),
            _ => (datatype.0 == RDFS_LITERAL).then_some(Self::Literal),
        }
    }

    fn of_xsd(local: &str) -> Option<Self> {
        let bounded = |min: i64, max: i128| Self::Integer(Some(min), Some(max));
        Some(match local {
            "string" => Self::String,
            "integer" => Self::Integer(None, None),
            "decimal" => Self::Decimal,
            "nonNegativeInteger" => Self::Integer(Some(0), None),
            "positiveInteger" => Self::Integer(Some(1), None),
            "nonPositiveInteger" => Self::Integer(None, Some(0)),
            "negativeInteger" => Self::Integer(None, Some(-1)),
            "long" => bounded(i64::MIN, i64::MAX.into()),
            "int" => bounded(i32::MIN.into(), i32::MAX.into()),
            "short" => bounded(i16::MIN.into(), i16::MAX.into()),
            "byte" => bounded(i8::MIN.into(), i8::MAX.into()),
            "unsignedLong" => bounded(0, u64::MAX.into()),
            "unsignedInt" => bounded(0, u32::MAX.into()),
            "unsignedShort" => bounded(0, u16::MAX.into()),
            "unsignedByte" => bounded(0, u8::MAX.into()),
            "float" => Self::Float,
            "double" => Self::Double,
            "boolean" => Self::Boolean,
            "normalizedString" => Self::DerivedString(DerivedString::Normalized),
            "token" => Self::DerivedString(DerivedString::Token),
            "language" => Self::DerivedString(DerivedString::Language),
            "Name" => Self::DerivedString(DerivedString::Name),
            "NCName" => Self::DerivedString(DerivedString::NcName),
            "NMTOKEN" => Self::DerivedString(DerivedString::NmToken),
            "anyURI" => Self::AnyUri,
            "hexBinary" => Self::HexBinary,
            "base64Binary" => Self::Base64Binary,
            "dateTimeStamp" => Self::DateTimeStamp,
            "duration" => Self::Duration,
            "dayTimeDuration" => Self::DayTimeDuration,
            "yearMonthDuration" => Self::YearMonthDuration,
            _ => Self::Moment(Calendar::ALL.into_iter().find(|kind| kind.name() == local)?),
        })
    }
}
