//! Class expressions and data ranges, as the file states them:
//! <https://www.w3.org/TR/owl2-syntax/#Class_Expressions>.

use super::{
    ClassId, ConceptId, DataPropertyId, DatatypeId, IndividualId, LiteralId, NameId, RangeId, Role,
};

/// A class expression. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Concept {
    Class(ClassId),
    And(Box<[ConceptId]>),
    Or(Box<[ConceptId]>),
    Not(ConceptId),
    OneOf(Box<[IndividualId]>),
    Some(Role, ConceptId),
    All(Role, ConceptId),
    HasValue(Role, IndividualId),
    HasSelf(Role),
    Min(u32, Role, ConceptId),
    Max(u32, Role, ConceptId),
    Exact(u32, Role, ConceptId),
    DataSome(DataPropertyId, RangeId),
    DataAll(DataPropertyId, RangeId),
    DataHasValue(DataPropertyId, LiteralId),
    DataMin(u32, DataPropertyId, RangeId),
    DataMax(u32, DataPropertyId, RangeId),
    DataExact(u32, DataPropertyId, RangeId),
}

/// A data range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Range {
    Datatype(DatatypeId),
    And(Box<[RangeId]>),
    Or(Box<[RangeId]>),
    Not(RangeId),
    OneOf(Box<[LiteralId]>),
    /// A datatype with facets and their values.
    Restriction(DatatypeId, Box<[(NameId, LiteralId)]>),
}

impl Concept {
    /// The class expressions directly inside this one.
    pub(crate) fn operands(&self) -> &[ConceptId] {
        match self {
            Self::And(operands) | Self::Or(operands) => operands,
            Self::Not(inner)
            | Self::Some(_, inner)
            | Self::All(_, inner)
            | Self::Min(_, _, inner)
            | Self::Max(_, _, inner)
            | Self::Exact(_, _, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }
}

/// Puts operands that form a set into their one canonical order.
pub(super) fn as_set<T: Ord>(items: &mut Box<[T]>) {
    let mut set = std::mem::take(items).into_vec();
    set.sort_unstable();
    set.dedup();
    *items = set.into();
}
