//! The atoms that the engine works on: axioms and side conditions with placeholders in them.

use super::pattern::Pattern;
use crate::model::{Axiom, ConceptId, EntityKind, IndividualId, LiteralId, RangeId, Role, Term};
use crate::query::Comparison;

/// What a position in an atom ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Entity(EntityKind),
    Literal,
    /// The subject or the value of an annotation axiom, which may be any term.
    Annotated,
    /// Decided by the variable's other positions.
    Any,
}

impl Sort {
    pub(super) const CLASS: Self = Self::Entity(EntityKind::Class);
    pub(super) const INDIVIDUAL: Self = Self::Entity(EntityKind::Individual);
    pub(super) const OBJECT_PROPERTY: Self = Self::Entity(EntityKind::ObjectProperty);
    pub(super) const DATA_PROPERTY: Self = Self::Entity(EntityKind::DataProperty);
    pub(super) const ANNOTATION_PROPERTY: Self = Self::Entity(EntityKind::AnnotationProperty);
    pub(super) const DATATYPE: Self = Self::Entity(EntityKind::Datatype);
    pub(super) const ENTITIES: [Self; 6] = [
        Self::INDIVIDUAL,
        Self::CLASS,
        Self::OBJECT_PROPERTY,
        Self::DATA_PROPERTY,
        Self::ANNOTATION_PROPERTY,
        Self::DATATYPE,
    ];

    /// Whether one variable can have both sorts. OWL 2 DL allows punning, but not among the kinds
    /// of property.
    pub(super) fn goes_with(self, other: Self) -> bool {
        let reasoned = [Self::OBJECT_PROPERTY, Self::DATA_PROPERTY];
        match (self, other) {
            (Self::Entity(_), Self::Literal) | (Self::Literal, Self::Entity(_)) => false,
            _ => self == other || !(reasoned.contains(&self) && reasoned.contains(&other)),
        }
    }
}

/// A statement that is true or false once its placeholders are replaced.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Entailed(Axiom),
    /// The converse of this inclusion is not entailed.
    Strict(Axiom),
    /// No name lies strictly between the two sides of this inclusion or class assertion.
    Direct(Axiom),
    /// The files state this annotation axiom.
    Stated(Axiom),
    Is(Sort, Term),
    Compare(Comparison, Term, Term),
    InRange(RangeId, LiteralId),
    /// A path whose steps end in the given classes leads from one individual to the other.
    Path(IndividualId, Vec<(Role, ConceptId)>, IndividualId),
    /// In every model, some elements match.
    Pattern(Pattern),
}

impl Atom {
    pub(super) fn instance(concept: ConceptId, individual: IndividualId) -> Self {
        Self::Entailed(Axiom::ClassAssertion(concept, individual))
    }
}
