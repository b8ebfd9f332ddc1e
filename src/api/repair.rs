//! What to remove so that something no longer follows.

use super::stated::Presenter;
use super::{KnowledgeBase, StatedAxiom, Target};
use crate::explain::{Search, unsatisfiability};
use crate::model::Ontology;
use crate::reasoner::Goal;
use crate::{Control, Error, Halt};

/// How to search for diagnoses. The default is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RepairOptions {
    /// How many to find at most; `None` for all.
    pub max: Option<usize>,
}

impl Default for RepairOptions {
    fn default() -> Self {
        Self { max: Some(1) }
    }
}

/// A minimal set of axioms whose removal repairs the target.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The axioms to remove; none if nothing is wrong.
    pub axioms: Vec<StatedAxiom>,
}

/// The diagnoses that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// Smallest first. None at all, if `complete`, means that the target is a tautology.
    pub diagnoses: Vec<Diagnosis>,
    /// Whether there are known to be no others.
    pub complete: bool,
    /// False if the causes were too entangled to prove the order. Each diagnosis is still minimal.
    pub smallest_first: bool,
    /// Why the search ended before it had what was asked for.
    pub halt: Option<Halt>,
}

impl KnowledgeBase {
    /// Finds minimal sets of axioms without which the target does not hold, smallest first. If the
    /// control halts the search, the result has what was found until then.
    pub fn repair(
        &self,
        target: Target<'_>,
        options: &RepairOptions,
        control: &Control,
    ) -> Result<Repairs, Error> {
        self.repair_each(target, options, control, |_| {})
    }

    /// Like [`repair`](Self::repair), and shows each diagnosis to `report` as soon as it is found.
    pub fn repair_each(
        &self,
        target: Target<'_>,
        options: &RepairOptions,
        control: &Control,
        mut report: impl FnMut(&Diagnosis),
    ) -> Result<Repairs, Error> {
        let mut goals = vec![self.goal(target, control)?];
        let mut for_classes = None;
        if goals == [Goal::Inconsistent] && self.is_consistent(control)? {
            let classes = self.reasoner.unsatisfiable_classes(control)?;
            for_classes = Some(self.explainer.for_classes());
            let terms = self.ontology.terms();
            goals = classes.iter().map(|&class| unsatisfiability(terms.class(class))).collect();
        }
        let explainer = for_classes.as_ref().unwrap_or(&self.explainer);
        let search = Search { max: options.max, ..Search::default() };
        let presenter = Presenter::new(self, control);
        let mut diagnoses = Vec::new();
        let outcome = control.timed("repairing", || {
            explainer.diagnoses(goals, &search, control, &mut |axioms| {
                let diagnosis = Diagnosis { axioms: presenter.axioms(axioms) };
                report(&diagnosis);
                diagnoses.push(diagnosis);
            })
        });
        let (complete, halt) = (outcome.found.complete, outcome.found.halt);
        Ok(Repairs { diagnoses, complete, smallest_first: outcome.smallest_first, halt })
    }

    /// A copy without the axioms of one of this knowledge base's diagnoses.
    pub fn repaired(&self, diagnosis: &Diagnosis) -> Self {
        let mut ontology = Ontology::clone(&self.ontology);
        diagnosis.axioms.iter().for_each(|axiom| ontology.remove(axiom.id));
        self.with_ontology(ontology)
    }
}
