//! Tells apart the three reasons for an inconsistency that Kalyanpur et al. name.

use crate::explain::{Explainer, sets, unsatisfiability};
use crate::model::*;
use crate::reasoner;
use crate::{Control, Halt};

/// Why an ontology is inconsistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InconsistencyKind {
    /// Assertions about individuals contradict each other, though every class involved could have
    /// instances.
    Assertions,
    /// An individual has to be in, or be related to a member of, an unsatisfiable class.
    UnsatisfiableClass,
    /// The class axioms have no model even without assertions, usually because of nominals.
    ClassAxioms,
}

pub(crate) struct Inconsistency {
    pub(crate) kind: InconsistencyKind,
    pub(crate) individuals: Vec<IndividualId>,
    /// The classes that the justification makes unsatisfiable without its assertions.
    pub(crate) classes: Vec<ClassId>,
}

impl Explainer {
    /// What kind of inconsistency one justification of it shows.
    pub(crate) fn inconsistency(
        &self,
        justification: &[AxiomId],
        control: &Control,
    ) -> Result<Inconsistency, Halt> {
        let terms = self.ontology.terms();
        let axioms = justification.iter().map(|&id| (id, &self.ontology[id]));
        let mut entities = Vec::new();
        axioms.clone().for_each(|(_, axiom)| terms.axiom_entities(axiom, |e| entities.push(e)));
        let entities = sets::from(entities);
        let names = |kind| entities.iter().filter(move |e| e.kind == kind).map(|e| e.name);
        let individuals = names(EntityKind::Individual).map(IndividualId).collect();
        let mut found =
            Inconsistency { kind: InconsistencyKind::ClassAxioms, individuals, classes: vec![] };
        if axioms.clone().all(|(_, axiom)| !axiom.is_fact()) {
            return Ok(found);
        }
        let terminology = axioms.clone().filter(|(_, axiom)| !axiom.is_fact());
        let is_empty = |concept| {
            reasoner::follows(terms, terminology.clone(), &unsatisfiability(concept), control)
        };
        for class in names(EntityKind::Class).map(ClassId).filter(|&c| c != ClassId::NOTHING) {
            if is_empty(terms.class(class))? {
                found.classes.push(class);
            }
        }
        let mut has_empty_class = !found.classes.is_empty();
        for (_, axiom) in axioms {
            if let Axiom::ClassAssertion(concept, _) = *axiom {
                has_empty_class = has_empty_class || is_empty(concept)?;
            }
        }
        found.kind = match has_empty_class {
            true => InconsistencyKind::UnsatisfiableClass,
            false => InconsistencyKind::Assertions,
        };
        Ok(found)
    }
}
