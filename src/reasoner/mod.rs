//! Decides what follows from an ontology. Imports `model` and `datatypes`.
//!
//! `normalize` turns axioms into a program, `tableau` searches for a model of it, and `completion`
//! keeps the one model that the consistency check finds. Questions are answered from that model
//! where it can, and by local tableau calls on top of it where it cannot.

mod completion;
mod goal;
mod instances;
mod lists;
mod local;
mod normalize;
mod saturation;
mod scratch;
mod tableau;
mod taxonomy;
#[cfg(test)]
pub(crate) mod tests;
mod validate;
mod values;

use std::sync::{Arc, Mutex};

pub(crate) use completion::{Element, RoleIndex};
pub(crate) use goal::Goal;
pub(crate) use instances::Bounds;
pub(crate) use saturation::InferenceGraph;
pub(crate) use scratch::{follows, trace};
pub(crate) use taxonomy::Taxonomy;
pub(crate) use validate::{data_fault, validate};

use self::completion::{Completion, STRANGER};
use self::normalize::{Fact, Normalized, Normalizer, Origin, Program, with_origins};
use self::tableau::{SubtreeCache, Tableau};
use crate::memo::{Memo, Once, lock};
use crate::model::{ConceptId, IndividualId, Ontology};
use crate::{Control, Halt};

/// How far one model settles a fact. What it refutes is not listed at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// It holds in the model, and only a tableau call can tell whether it must.
    Possible,
    /// It is entailed.
    Certain,
}

impl Certainty {
    fn of(certain: bool) -> Self {
        if certain { Self::Certain } else { Self::Possible }
    }
}

/// Answers many questions about one ontology from one cached model. It is `Send + Sync`, does no
/// work until asked, and stays usable after a [`Halt`].
///
/// On an inconsistent ontology everything is entailed; bounds are only meaningful on a consistent
/// one. Names that the ontology lacks are allowed everywhere.
#[derive(Default)]
pub(crate) struct Reasoner {
    ontology: Arc<Ontology>,
    prepared: Once<Prepared>,
    /// `None` inside if the ontology is inconsistent.
    completion: Once<Option<Arc<Completion>>>,
    subtrees: SubtreeCache,
    assertions: Memo<ConceptId, Option<Arc<local::Assertion>>>,
    bounds: Memo<ConceptId, Arc<Bounds>>,
    taxonomies: taxonomy::Taxonomies,
}

struct Prepared {
    program: Arc<Program>,
    /// Emptied once the model holds them.
    facts: Mutex<Vec<(Fact, Origin)>>,
}

impl Reasoner {
    pub(crate) fn new(ontology: Arc<Ontology>) -> Self {
        Self { ontology, ..Self::default() }
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    pub(crate) fn is_consistent(&self, control: &Control) -> Result<bool, Halt> {
        Ok(self.completion(control)?.is_some())
    }

    /// The element that an individual denotes in the model, which refutes whatever fails in it.
    pub(crate) fn element(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Option<Element<'_>>, Halt> {
        Ok(self.completion(control)?.and_then(|model| model.element_of(individual)))
    }

    /// The schema in normal form.
    fn program(&self, control: &Control) -> Result<&Arc<Program>, Halt> {
        Ok(&self.prepared(control)?.program)
    }

    fn prepared(&self, control: &Control) -> Result<&Prepared, Halt> {
        let ontology = &self.ontology;
        let normalize = || {
            let axioms = with_origins(ontology.logical_axioms());
            let mut normalizer = Normalizer::new(ontology.terms(), axioms, control)?;
            for individual in ontology.signature().individuals().chain([STRANGER]) {
                normalizer.individual(individual);
            }
            let Normalized { program, facts } = normalizer.finish()?;
            Ok(Prepared { program: Arc::new(program), facts: Mutex::new(facts) })
        };
        self.prepared.get_or_try(control, || control.timed("normalize", normalize))
    }

    fn completion(&self, control: &Control) -> Result<Option<&Arc<Completion>>, Halt> {
        let build = || {
            let Prepared { program, facts } = self.prepared(control)?;
            control.timed("consistency", || {
                let mut tableau =
                    Tableau::new(program, self.ontology.terms(), control).witnesses_first();
                let open = tableau.run(&lock(facts))?;
                let model = open.then(|| tableau.freeze(program.clone())).transpose()?;
                *lock(facts) = Vec::new();
                Ok(model.map(Arc::new))
            })
        };
        Ok(self.completion.get_or_try(control, build)?.as_ref())
    }

    fn model(&self, control: &Control) -> Result<&Arc<Completion>, Halt> {
        let none =
            || Halt::Undecided("an inconsistent ontology has no model to answer from".into());
        self.completion(control)?.ok_or_else(none)
    }
}
