//! Axioms (<https://www.w3.org/TR/owl2-syntax/#Axioms>) and SWRL rules.

use super::{
    ClassId, ConceptId, DataPropertyId, DatatypeId, Entity, IndividualId, LiteralId, NameId,
    RangeId, Role,
};

/// An RDF term: an IRI, a blank node or a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Name(NameId),
    Literal(LiteralId),
}

impl Term {
    pub(crate) fn as_name(self) -> Option<NameId> {
        match self {
            Self::Name(name) => Some(name),
            Self::Literal(_) => None,
        }
    }
}

/// An RDF triple: subject, predicate and object.
pub(crate) type Statement = (NameId, NameId, Term);

impl From<LiteralId> for Term {
    fn from(literal: LiteralId) -> Self {
        Self::Literal(literal)
    }
}

/// An annotation of an axiom, an ontology or another annotation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Annotation {
    pub(crate) property: NameId,
    pub(crate) value: Term,
    pub(crate) annotations: Vec<Annotation>,
}

/// What an axiom can say about one object property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// An axiom without its annotations, with the operands in the order of functional syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Axiom {
    Declaration(Entity),

    SubClassOf(ConceptId, ConceptId),
    EquivalentClasses(Box<[ConceptId]>),
    DisjointClasses(Box<[ConceptId]>),
    DisjointUnion(ClassId, Box<[ConceptId]>),

    SubObjectPropertyOf(Role, Role),
    /// `SubObjectPropertyOf(ObjectPropertyChain(...) role)`
    SubPropertyChainOf(Box<[Role]>, Role),
    EquivalentObjectProperties(Box<[Role]>),
    DisjointObjectProperties(Box<[Role]>),
    InverseObjectProperties(Role, Role),
    ObjectPropertyDomain(Role, ConceptId),
    ObjectPropertyRange(Role, ConceptId),
    Characteristic(Characteristic, Role),

    SubDataPropertyOf(DataPropertyId, DataPropertyId),
    EquivalentDataProperties(Box<[DataPropertyId]>),
    DisjointDataProperties(Box<[DataPropertyId]>),
    DataPropertyDomain(DataPropertyId, ConceptId),
    DataPropertyRange(DataPropertyId, RangeId),
    FunctionalDataProperty(DataPropertyId),

    DatatypeDefinition(DatatypeId, RangeId),
    /// The properties are boxed so that an axiom, of which there are millions, takes 24 bytes.
    HasKey(ConceptId, Box<(Vec<Role>, Vec<DataPropertyId>)>),
    Rule(Box<Rule>),

    SameIndividual(Box<[IndividualId]>),
    DifferentIndividuals(Box<[IndividualId]>),
    ClassAssertion(ConceptId, IndividualId),
    ObjectPropertyAssertion(Role, IndividualId, IndividualId),
    NegativeObjectPropertyAssertion(Role, IndividualId, IndividualId),
    DataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),
    NegativeDataPropertyAssertion(DataPropertyId, IndividualId, LiteralId),

    /// Property, subject, value.
    AnnotationAssertion(NameId, NameId, Term),
    SubAnnotationPropertyOf(NameId, NameId),
    AnnotationPropertyDomain(NameId, NameId),
    AnnotationPropertyRange(NameId, NameId),
}

/// A DL-safe rule: if all of `body` holds, so does all of `head`. An empty head is false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub(crate) body: Vec<RuleAtom>,
    pub(crate) head: Vec<RuleAtom>,
}

/// An atom of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleAtom {
    Class(ConceptId, Argument),
    DataRange(RangeId, Argument),
    ObjectProperty(Role, Argument, Argument),
    DataProperty(DataPropertyId, Argument, Argument),
    Same(Argument, Argument),
    Different(Argument, Argument),
    BuiltIn(NameId, Vec<Argument>),
}

/// An argument of a rule atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Variable(NameId),
    Individual(IndividualId),
    Literal(LiteralId),
}

impl Rule {
    /// The rule that says what a key says.
    pub(crate) fn of_key(
        concept: ConceptId,
        roles: &[Role],
        properties: &[DataPropertyId],
    ) -> Self {
        let variable = |number| Argument::Variable(NameId::fresh(number));
        let mut body = Vec::new();
        for subject in [variable(0), variable(1)] {
            body.push(RuleAtom::Class(concept, subject));
            let mut values = (2..).map(variable);
            let objects = roles.iter().zip(&mut values);
            body.extend(objects.map(|(&r, value)| RuleAtom::ObjectProperty(r, subject, value)));
            let data = properties.iter().zip(values);
            body.extend(data.map(|(&p, value)| RuleAtom::DataProperty(p, subject, value)));
        }
        Self { body, head: vec![RuleAtom::Same(variable(0), variable(1))] }
    }
}

impl RuleAtom {
    pub(crate) fn arguments(&self) -> Vec<Argument> {
        match self {
            Self::Class(_, only) | Self::DataRange(_, only) => vec![*only],
            Self::ObjectProperty(_, first, second)
            | Self::DataProperty(_, first, second)
            | Self::Same(first, second)
            | Self::Different(first, second) => vec![*first, *second],
            Self::BuiltIn(_, arguments) => arguments.clone(),
        }
    }
}

impl Axiom {
    /// Whether the axiom bears on reasoning, unlike declarations and annotations.
    pub(crate) fn is_logical(&self) -> bool {
        !matches!(
            self,
            Self::Declaration(_)
                | Self::AnnotationAssertion(..)
                | Self::SubAnnotationPropertyOf(..)
                | Self::AnnotationPropertyDomain(..)
                | Self::AnnotationPropertyRange(..)
        )
    }

    /// Whether the axiom is an assertion about individuals.
    pub(crate) fn is_fact(&self) -> bool {
        matches!(
            self,
            Self::SameIndividual(_)
                | Self::DifferentIndividuals(_)
                | Self::ClassAssertion(..)
                | Self::ObjectPropertyAssertion(..)
                | Self::NegativeObjectPropertyAssertion(..)
                | Self::DataPropertyAssertion(..)
                | Self::NegativeDataPropertyAssertion(..)
        )
    }

    /// The same axiom with its unordered operands sorted, so that equal axioms compare equal.
    /// A repeated operand stays: it is what makes `A owl:disjointWith A` say something.
    pub(crate) fn canonical(mut self) -> Self {
        match &mut self {
            Self::EquivalentClasses(concepts)
            | Self::DisjointClasses(concepts)
            | Self::DisjointUnion(_, concepts) => concepts.sort_unstable(),
            Self::EquivalentObjectProperties(roles) | Self::DisjointObjectProperties(roles) => {
                roles.sort_unstable();
            }
            Self::InverseObjectProperties(first, second) if *first > *second => {
                std::mem::swap(first, second);
            }
            Self::EquivalentDataProperties(properties)
            | Self::DisjointDataProperties(properties) => properties.sort_unstable(),
            Self::SameIndividual(individuals) | Self::DifferentIndividuals(individuals) => {
                individuals.sort_unstable();
            }
            Self::HasKey(_, key) => {
                key.0.sort_unstable();
                key.1.sort_unstable();
            }
            _ => {}
        }
        self
    }
}
