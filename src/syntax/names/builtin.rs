//! The entities that every ontology has without declaring them.

use crate::model::EntityKind::{self, *};
use crate::model::vocabulary::{OWL, RDF, RDFS, XSD};

const BUILTIN: [(&str, EntityKind, &str); 9] = [
    (OWL, Class, "Thing Nothing"),
    (OWL, ObjectProperty, "topObjectProperty bottomObjectProperty"),
    (OWL, DataProperty, "topDataProperty bottomDataProperty"),
    (OWL, Datatype, "real rational"),
    (
        OWL,
        AnnotationProperty,
        "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith",
    ),
    (RDFS, AnnotationProperty, "label comment seeAlso isDefinedBy"),
    (RDFS, Datatype, "Literal"),
    (RDF, Datatype, "PlainLiteral XMLLiteral langString"),
    (
        XSD,
        Datatype,
        "string integer decimal boolean double float int long short byte nonNegativeInteger \
         nonPositiveInteger positiveInteger negativeInteger unsignedLong unsignedInt unsignedShort \
         unsignedByte normalizedString token language Name NCName NMTOKEN hexBinary base64Binary \
         anyURI dateTime dateTimeStamp date time duration dayTimeDuration yearMonthDuration gYear \
         gYearMonth gMonth gMonthDay gDay",
    ),
];

/// The kind of a built-in entity.
pub(in crate::syntax) fn builtin_kind(iri: &str) -> Option<EntityKind> {
    BUILTIN.iter().find_map(|&(namespace, kind, locals)| {
        let local = iri.strip_prefix(namespace)?;
        locals.split(' ').any(|known| known == local).then_some(kind)
    })
}

/// The namespace and local name of each built-in entity of these kinds.
pub(super) fn builtins(kinds: &[EntityKind]) -> impl Iterator<Item = (&'static str, &'static str)> {
    let rows = BUILTIN.iter().filter(|(_, kind, _)| kinds.contains(kind));
    rows.flat_map(|&(namespace, _, locals)| locals.split(' ').map(move |local| (namespace, local)))
}
