//! The constructors of the structural specification, and of DL-safe rules.

use crate::model::{Characteristic, EntityKind};
use crate::syntax::names::did_you_mean;

macro_rules! tags {
    ($($name:ident)*) => {
        /// A keyword of functional syntax, which is also an element of OWL/XML.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::syntax) enum Tag { $($name),* }

        impl Tag {
            const NAMES: &[&str] = &[$(stringify!($name)),*];

            pub(in crate::syntax) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

tags! {
    Import Annotation Declaration
    Class Datatype ObjectProperty DataProperty AnnotationProperty NamedIndividual
    ObjectInverseOf ObjectPropertyChain
    DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf
    ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue ObjectHasSelf
    ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    DataSomeValuesFrom DataAllValuesFrom DataHasValue
    DataMinCardinality DataMaxCardinality DataExactCardinality
    SubClassOf EquivalentClasses DisjointClasses DisjointUnion
    SubObjectPropertyOf EquivalentObjectProperties DisjointObjectProperties
    InverseObjectProperties ObjectPropertyDomain ObjectPropertyRange
    FunctionalObjectProperty InverseFunctionalObjectProperty ReflexiveObjectProperty
    IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
    TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties
    DataPropertyDomain DataPropertyRange FunctionalDataProperty
    DatatypeDefinition HasKey
    SameIndividual DifferentIndividuals ClassAssertion
    ObjectPropertyAssertion NegativeObjectPropertyAssertion
    DataPropertyAssertion NegativeDataPropertyAssertion
    AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain AnnotationPropertyRange
    DLSafeRule Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom
    BuiltInAtom SameIndividualAtom DifferentIndividualsAtom
}

const ENTITIES: [(Tag, EntityKind); 6] = [
    (Tag::Class, EntityKind::Class),
    (Tag::ObjectProperty, EntityKind::ObjectProperty),
    (Tag::DataProperty, EntityKind::DataProperty),
    (Tag::AnnotationProperty, EntityKind::AnnotationProperty),
    (Tag::NamedIndividual, EntityKind::Individual),
    (Tag::Datatype, EntityKind::Datatype),
];

const CHARACTERISTICS: [(Tag, Characteristic); 7] = [
    (Tag::FunctionalObjectProperty, Characteristic::Functional),
    (Tag::InverseFunctionalObjectProperty, Characteristic::InverseFunctional),
    (Tag::ReflexiveObjectProperty, Characteristic::Reflexive),
    (Tag::IrreflexiveObjectProperty, Characteristic::Irreflexive),
    (Tag::SymmetricObjectProperty, Characteristic::Symmetric),
    (Tag::AsymmetricObjectProperty, Characteristic::Asymmetric),
    (Tag::TransitiveObjectProperty, Characteristic::Transitive),
];

impl Tag {
    pub(in crate::syntax) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The message for a name that is no tag.
    pub(in crate::syntax) fn unknown(name: &str) -> String {
        let hint = did_you_mean(name, Self::NAMES.iter().copied());
        format!("`{}` is not a construct of OWL 2{hint}", crate::syntax::lexical::excerpt(name))
    }

    pub(in crate::syntax) fn entity_kind(self) -> Option<EntityKind> {
        ENTITIES.iter().find(|(tag, _)| *tag == self).map(|&(_, kind)| kind)
    }

    pub(super) fn characteristic(self) -> Option<Characteristic> {
        CHARACTERISTICS.iter().find(|(tag, _)| *tag == self).map(|&(_, which)| which)
    }
}

// Both tables are in the order of their second column.
impl From<EntityKind> for Tag {
    fn from(kind: EntityKind) -> Self {
        ENTITIES[kind as usize].0
    }
}

impl From<Characteristic> for Tag {
    fn from(characteristic: Characteristic) -> Self {
        CHARACTERISTICS[characteristic as usize].0
    }
}
