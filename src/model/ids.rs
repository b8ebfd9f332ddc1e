//! Typed indexes into [`Terms`](super::Terms) and [`Ontology`](super::Ontology).

/// Declares `u32` newtypes that index a table.
macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[inline]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use index_types;

index_types! {
    /// An IRI or a blank node.
    NameId;
    /// A literal as written: `"1"^^xsd:int` and `"01"^^xsd:int` have different ids.
    LiteralId;
    /// A class expression.
    ConceptId;
    /// A data range.
    RangeId;
    /// An axiom of one ontology.
    AxiomId;
    /// A file of one ontology.
    DocumentId;
}

/// Declares the uses of a name. One name may have several (punning).
macro_rules! name_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) NameId);
    )*};
}

name_types! {
    /// A name used as a class.
    ClassId;
    /// A name used as an individual; a blank node is an anonymous individual.
    IndividualId;
    /// A name used as an object property.
    ObjectPropertyId;
    /// A name used as a data property.
    DataPropertyId;
    /// A name used as a datatype.
    DatatypeId;
}

impl NameId {
    const FIRST_FRESH: u32 = (1 << 31) - (1 << 20);

    /// A name that no [`Terms`](super::Terms) holds, for the reasoner's own entities.
    pub(crate) const fn fresh(number: u32) -> Self {
        Self(Self::FIRST_FRESH + number)
    }

    pub(crate) const fn is_fresh(self) -> bool {
        self.0 >= Self::FIRST_FRESH
    }
}

impl ConceptId {
    pub(crate) const THING: Self = Self(0);
    pub(crate) const NOTHING: Self = Self(1);
}

impl RangeId {
    /// `rdfs:Literal`
    pub(crate) const LITERAL: Self = Self(0);
}

/// An object property or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

impl Role {
    pub(crate) const fn new(property: ObjectPropertyId) -> Self {
        Self(property.0.0 << 1)
    }

    pub(crate) const fn property(self) -> ObjectPropertyId {
        ObjectPropertyId(NameId(self.0 >> 1))
    }

    pub(crate) const fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }
}
