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
mod repair;
mod search;
pub(crate) mod sets;

use std::sync::{Arc, OnceLock};

pub use debug::InconsistencyKind;
pub use reading::ClashKind;
pub use search::Method;
pub(crate) use search::{Found, Search, Standing};

use self::modules::Modules;
use crate::model::{Axiom, AxiomId, ConceptId, Ontology};
use crate::reasoner::Goal;

/// The goal that a class expression has no instances.
pub(crate) fn unsatisfiability(concept: ConceptId) -> Goal {
    Goal::Axiom(Axiom::SubClassOf(concept, ConceptId::NOTHING))
}

/// Explains goals of one ontology. It is `Send + Sync`, and indexes the axioms when first asked.
pub(crate) struct Explainer {
    ontology: Arc<Ontology>,
    modules: OnceLock<Modules>,
}

impl Explainer {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        Self { ontology, modules: OnceLock::new() }
    }

    /// Sorted axioms that include every justification of the goal. A subset of the ontology
    /// entails the goal if and only if its share of these axioms does.
    pub(crate) fn module(&self, goal: &Goal) -> Vec<AxiomId> {
        let modules = self.modules.get_or_init(|| {
            Modules::new(&self.ontology, self.ontology.logical_axioms().map(|(id, _)| id).collect())
        });
        let seeds = modules.seeds(self.ontology.terms(), goal);
        modules.module(&seeds, &modules.everything()).ones().map(|p| modules.axioms()[p]).collect()
    }
}
