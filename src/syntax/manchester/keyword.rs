//! The words of the syntax.

use crate::model::{Characteristic, EntityKind};

/// The words that follow the property of a restriction.
pub(super) const RESTRICTIONS: [&str; 7] =
    ["some", "only", "value", "Self", "min", "max", "exactly"];
/// The words that join class expressions.
pub(super) const CONNECTIVES: [&str; 3] = ["and", "or", "that"];

/// The words that start a part of a frame, or stand in the middle of a one-line axiom.
pub(super) const SECTIONS: [&str; 21] = [
    "SubClassOf",
    "SuperClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "HasKey",
    "Individuals",
    "SubPropertyOf",
    "SuperPropertyOf",
    "SubPropertyChain",
    "InverseOf",
    "Domain",
    "Range",
    "Characteristics",
    "Type",
    "Types",
    "InstanceOf",
    "Facts",
    "SameAs",
    "DifferentFrom",
    "Annotations",
];

/// The words that start an axiom over a list.
pub(super) const LISTS: [&str; 6] = [
    "EquivalentClasses",
    "DisjointClasses",
    "EquivalentProperties",
    "DisjointProperties",
    "SameIndividual",
    "DifferentIndividuals",
];

/// In the order of [`EntityKind`].
pub(super) const FRAMES: [(&str, EntityKind); 6] = [
    ("Class", EntityKind::Class),
    ("ObjectProperty", EntityKind::ObjectProperty),
    ("DataProperty", EntityKind::DataProperty),
    ("AnnotationProperty", EntityKind::AnnotationProperty),
    ("Individual", EntityKind::Individual),
    ("Datatype", EntityKind::Datatype),
];

/// In the order of [`Characteristic`].
pub(super) const CHARACTERISTICS: [(&str, Characteristic); 7] = [
    ("Functional", Characteristic::Functional),
    ("InverseFunctional", Characteristic::InverseFunctional),
    ("Reflexive", Characteristic::Reflexive),
    ("Irreflexive", Characteristic::Irreflexive),
    ("Symmetric", Characteristic::Symmetric),
    ("Asymmetric", Characteristic::Asymmetric),
    ("Transitive", Characteristic::Transitive),
];

/// Each facet's spelling, and its local name.
pub(super) const FACETS: [(&str, &str); 11] = [
    ("<=", "maxInclusive"),
    ("<", "maxExclusive"),
    (">=", "minInclusive"),
    (">", "minExclusive"),
    ("length", "length"),
    ("minLength", "minLength"),
    ("maxLength", "maxLength"),
    ("pattern", "pattern"),
    ("totalDigits", "totalDigits"),
    ("fractionDigits", "fractionDigits"),
    ("langRange", "langRange"),
];

/// The IRI of the facet with this local name.
pub(super) fn facet_iri(local: &str) -> String {
    use crate::model::vocabulary::{RDF, XSD};
    format!("{}{local}", if local == "langRange" { RDF } else { XSD })
}

/// Whether a word is read as a name wherever it stands, without quotes.
pub(in crate::syntax) fn is_bare_name(word: &str) -> bool {
    let mut keywords =
        RESTRICTIONS.iter().chain(&CONNECTIVES).chain(&SECTIONS).chain(&["not", "inverse", "o"]);
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && word.chars().all(|next| next.is_alphanumeric() || "_-".contains(next))
        && !keywords.any(|keyword| keyword.eq_ignore_ascii_case(word))
        && !["true", "false"].contains(&word)
}
