//! Justifications and how to read them, debugging, repair and error-tolerant semantics. Imports
//! everything above `api`.
//!
//! All of it reasons through [`reasoner::follows`](crate::reasoner::follows) and
//! [`reasoner::trace`](crate::reasoner::trace) on subsets of the stated axioms. Limits on effort
//! count work and not time, so results are the same on every run.

pub(crate) mod debug;
mod hitting;
mod modules;
pub(crate) mod reading;
mod regions;
mod repair;
mod search;
pub(crate) mod sets;
#[cfg(test)]
mod tests;
pub(crate) mod tolerant;
pub(crate) mod why;
pub(crate) mod why_not;

use std::sync::{Arc, OnceLock};

pub use debug::InconsistencyKind;
pub use reading::ClashKind;
pub use search::Method;
pub(crate) use search::{Found, Search, Standing};

use self::modules::Modules;
use crate::model::{Axiom, AxiomId, ConceptId, Entity, EntityKind, ObjectPropertyId, Ontology};
use crate::reasoner::Goal;

/// The goal that a class expression has no instances.
pub(crate) fn unsatisfiability(concept: ConceptId) -> Goal {
    Goal::Axiom(Axiom::SubClassOf(concept, ConceptId::NOTHING))
}

/// Explains goals of one ontology. It is `Send + Sync`, and indexes the axioms when first asked.
pub(crate) struct Explainer {
    ontology: Arc<Ontology>,
    with_facts: bool,
    modules: OnceLock<Modules>,
}

impl Explainer {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        Self { ontology, with_facts: true, modules: OnceLock::new() }
    }

    /// An explainer for the unsatisfiable classes of a consistent ontology. It ignores the facts
    /// unless a nominal or the top property ties them to the terminology: otherwise a model of the
    /// facts and a model of a class can be put side by side.
    pub(crate) fn for_classes(&self) -> Self {
        let ties = |(_, axiom): (AxiomId, &Axiom)| {
            let is_about_classes = !axiom.is_fact() && !matches!(axiom, Axiom::Rule(_));
            let mut ties = false;
            self.ontology.terms().axiom_entities(axiom, |Entity { kind, name }| {
                ties |= name == ObjectPropertyId::TOP.0
                    || is_about_classes && kind == EntityKind::Individual;
            });
            ties
        };
        Self {
            with_facts: self.ontology.logical_axioms().any(ties),
            ..Self::new(self.ontology.clone())
        }
    }

    /// Sorted axioms that include every justification of the goal. A subset of the ontology
    /// entails the goal if and only if its share of these axioms does.
    pub(crate) fn module(&self, goal: &Goal) -> Vec<AxiomId> {
        let modules = self.modules.get_or_init(|| {
            let axioms = self.ontology.logical_axioms();
            let axioms = axioms.filter(|(_, axiom)| self.with_facts || !axiom.is_fact());
            Modules::new(&self.ontology, axioms.map(|(id, _)| id).collect())
        });
        let seeds = modules.seeds(self.ontology.terms(), goal);
        modules.module(&seeds, &modules.everything()).ones().map(|p| modules.axioms()[p]).collect()
    }
}
