//! The one internal form of a query: a conjunction of SPARQL-DL atoms.

use crate::model::{
    Characteristic, ConceptId, EntityKind, NameId, RangeId, Role, Term, index_types,
};

index_types! {
    /// A position in [`ConjunctiveQuery::variables`].
    VariableId;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    /// Without its `?`.
    pub(crate) name: String,
    /// A distinguished variable ranges over what the files name, and is a column of the answer.
    /// The others match any element or data value; in the place of a class or a property they
    /// range over names, and are projected away.
    pub(crate) distinguished: bool,
    /// The blank node that stands for the variable inside a class expression.
    pub(crate) placeholder: NameId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Variable(VariableId),
    /// A name, whose kind follows from its position and the signature, or a literal.
    Term(Term),
    /// A class expression other than a name. It may hold placeholders.
    Concept(ConceptId),
    /// An inverse property.
    Role(Role),
    /// A data range other than a name.
    Range(RangeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    /// On individuals: known to differ.
    NotEqual,
    GreaterOrEqual,
    Greater,
}

impl Comparison {
    /// The comparison that says the same with its operands swapped.
    pub(crate) fn flipped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Equal | Self::NotEqual => self,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Greater => Self::Less,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    /// Individual, class.
    Type,
    DirectType,
    /// Subject, property, object.
    PropertyValue,
    NegativePropertyValue,
    /// Subject, annotation property, value.
    Annotation,
    SameAs,
    DifferentFrom,
    SubClassOf,
    StrictSubClassOf,
    DirectSubClassOf,
    EquivalentClass,
    DisjointWith,
    ComplementOf,
    SubPropertyOf,
    StrictSubPropertyOf,
    DirectSubPropertyOf,
    EquivalentProperty,
    DisjointProperty,
    InverseOf,
    Domain,
    Range,
    /// `Functional` applies to data properties too.
    Has(Characteristic),
    /// `Class`, `Individual`, `ObjectProperty` and so on.
    Is(EntityKind),
    /// An object or data property.
    IsProperty,
    Compare(Comparison),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct QueryAtom {
    pub(crate) predicate: Predicate,
    pub(crate) operands: Vec<Operand>,
}

/// Every variable occurs in some atom.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ConjunctiveQuery {
    pub(crate) variables: Vec<Variable>,
    pub(crate) atoms: Vec<QueryAtom>,
}

impl ConjunctiveQuery {
    /// The distinguished variables, in the order of their ids.
    pub(crate) fn distinguished(&self) -> Vec<VariableId> {
        let all = (0..).map(VariableId).zip(&self.variables);
        all.filter(|(_, variable)| variable.distinguished).map(|(id, _)| id).collect()
    }
}
