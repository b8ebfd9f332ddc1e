//! Decides what follows from an ontology. Imports `model` and `datatypes`.
#![allow(unused_variables)]

mod lists;
mod matches;
mod normalize;
mod saturation;
mod taxonomy;
#[cfg(test)]
pub(crate) mod tests;
mod validate;

use std::sync::Arc;

pub(crate) use taxonomy::Taxonomy;
pub(crate) use validate::validate;

use crate::model::*;
use crate::{Control, Halt};

/// How far one model settles a fact. What it refutes is not listed at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// It holds in the model, and only a tableau call can tell whether it must.
    Possible,
    /// It is entailed.
    Certain,
}

/// A lower and an upper bound on the instances of a class expression.
pub(crate) struct Bounds;

impl Bounds {
    /// `None` if the individual is certainly no instance. Takes constant time.
    pub(crate) fn get(&self, individual: IndividualId) -> Option<Certainty> {
        todo!()
    }

    /// The upper bound, in the order of the ids.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (IndividualId, Certainty)> {
        std::iter::empty()
    }

    /// The size of the upper bound.
    pub(crate) fn possible(&self) -> usize {
        todo!()
    }

    /// The size of the lower bound.
    pub(crate) fn certain(&self) -> usize {
        todo!()
    }
}

/// Something that a set of axioms may entail.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    Inconsistent,
    /// Any logical axiom; anonymous individuals in it are the ontology's own.
    Axiom(Axiom),
    /// Some element, named or not, is in the class.
    NonEmpty(ConceptId),
    /// The atoms have a match in which variables stand for any elements, named or not, or for data
    /// values. With cycles among the variables this can end in [`Halt::Undecided`].
    Match(Vec<RuleAtom>),
    All(Vec<Goal>),
}

/// Whether the goal follows from just these axioms. The cost depends on them alone, and not on
/// the size of the ontology that they come from.
pub(crate) fn follows<'a>(
    terms: &Terms,
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
    goal: &Goal,
    control: &Control,
) -> Result<bool, Halt> {
    todo!()
}

/// Like [`follows`], but if the goal follows it names, in sorted order, a subset of the axioms
/// that suffices: usually a small one, not always a minimal one.
pub(crate) fn trace<'a>(
    terms: &Terms,
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
    goal: &Goal,
    control: &Control,
) -> Result<Option<Vec<AxiomId>>, Halt> {
    todo!()
}

/// Answers many questions about one ontology from one cached model. It is `Send + Sync`, does no
/// work until asked, and stays usable after a [`Halt`].
///
/// On an inconsistent ontology everything is entailed; bounds are only meaningful on a consistent
/// one. Names that the ontology lacks are allowed everywhere.
pub(crate) struct Reasoner {
    ontology: Arc<Ontology>,
    taxonomies: taxonomy::Taxonomies,
}

impl Reasoner {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        Self { ontology, taxonomies: taxonomy::Taxonomies::default() }
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    /// The schema in normal form.
    fn program(&self, control: &Control) -> Result<&Arc<normalize::Program>, Halt> {
        todo!()
    }

    /// One tableau call for a fresh element that has all of `present` and none of `absent`: its
    /// sorted label in a model, or `None` if there can be no such element.
    fn probe(
        &self,
        present: &[normalize::Atom],
        absent: &[normalize::Atom],
        control: &Control,
    ) -> Result<Option<Vec<(normalize::Atom, Certainty)>>, Halt> {
        todo!()
    }

    /// Like [`Self::probe`], for an element of a class expression; the label has classes only.
    fn probe_concept(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Option<Vec<(ClassId, Certainty)>>, Halt> {
        todo!()
    }

    pub(crate) fn is_consistent(&self, control: &Control) -> Result<bool, Halt> {
        todo!()
    }

    /// Decides the goal with tableau calls that touch only the part of the data they need. It
    /// uses neither bounds nor the taxonomy, so it is the plain path that shortcuts are tested
    /// against.
    pub(crate) fn entails(&self, goal: &Goal, control: &Control) -> Result<bool, Halt> {
        todo!()
    }

    pub(crate) fn is_satisfiable(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<bool, Halt> {
        todo!()
    }

    /// Whether the ontology stays consistent with these assertions added.
    pub(crate) fn admits(&self, facts: &[Axiom], control: &Control) -> Result<bool, Halt> {
        todo!()
    }

    /// Bounds on the instances of any class expression, read off the model in time linear in it.
    /// Cached.
    pub(crate) fn instance_bounds(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Arc<Bounds>, Halt> {
        todo!()
    }

    /// For each candidate, whether it is entailed to be an instance. What the bounds leave open
    /// goes to parallel tableau calls, whose verdicts are cached.
    pub(crate) fn are_instances(
        &self,
        concept: ConceptId,
        candidates: &[IndividualId],
        control: &Control,
    ) -> Result<Vec<bool>, Halt> {
        todo!()
    }

    /// Bounds on the classes of an individual, `owl:Thing` included, in the order of the ids.
    pub(crate) fn type_bounds(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Vec<(ClassId, Certainty)>, Halt> {
        todo!()
    }

    /// Bounds on the values of one role, for index joins.
    pub(crate) fn role_index(&self, role: Role, control: &Control) -> Result<RoleIndex<'_>, Halt> {
        todo!()
    }

    /// The entailed values of a role for one individual, in the order of the ids. It takes
    /// tableau calls only if the bounds differ.
    pub(crate) fn role_values(
        &self,
        role: Role,
        subject: IndividualId,
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        todo!()
    }

    /// The entailed values of a data property for one individual: each literal as the facts or the
    /// axioms spell it, or in canonical form if none does.
    pub(crate) fn data_values(
        &self,
        property: DataPropertyId,
        subject: IndividualId,
        control: &Control,
    ) -> Result<Vec<LiteralId>, Halt> {
        todo!()
    }

    /// The individuals that are entailed to be the same as this one, itself included, sorted.
    pub(crate) fn same_as(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Vec<IndividualId>, Halt> {
        todo!()
    }

    /// The element that an individual denotes in the model, which refutes whatever fails in it.
    pub(crate) fn element(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Option<Element<'_>>, Halt> {
        todo!()
    }
}

/// The values of one role in the model, subproperties, chains and equality included.
pub(crate) struct RoleIndex<'a>(&'a ());

impl RoleIndex<'_> {
    /// Appends an upper bound on the subject's values, in the order of the ids. For a simple role
    /// the cost is that of the result.
    pub(crate) fn values(&self, subject: IndividualId, out: &mut Vec<(IndividualId, Certainty)>) {
        todo!()
    }

    /// Roughly how many pairs there are, for ordering joins.
    pub(crate) fn estimated_pairs(&self) -> usize {
        todo!()
    }
}

/// An element of the model, for showing it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Element<'a>(&'a ());

impl<'a> Element<'a> {
    /// Its names; none for an unnamed element.
    pub(crate) fn names(self) -> Vec<IndividualId> {
        todo!()
    }

    pub(crate) fn classes(self) -> Vec<(ClassId, Certainty)> {
        todo!()
    }

    /// Its edges, each under its most specific role; incoming ones have an inverse role.
    pub(crate) fn edges(self) -> Vec<(Role, Element<'a>, Certainty)> {
        todo!()
    }
}
