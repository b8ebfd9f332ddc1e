//! Checks every search against asking the reasoner about each subset of a small random ontology.

mod debugging;
mod searching;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Explainer, Found, sets, unsatisfiability};
use crate::Control;
use crate::model::{Axiom, AxiomId, Ontology};
use crate::reasoner::tests::{Generator, Logic};
use crate::reasoner::{self, Goal};

type Family = BTreeSet<Vec<AxiomId>>;

const SIZE: usize = 7;

/// `OWLQ_SEEDS` multiplies the number of random cases.
pub(super) fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("OWLQ_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

pub(super) struct Case {
    generator: Generator,
    explainer: Explainer,
    pub(super) axioms: Vec<AxiomId>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut generator = Generator::new(seed, Logic::ALL[seed as usize % Logic::ALL.len()]);
        let ontology = generator.ontology(SIZE);
        Self::of(generator, ontology)
    }

    pub(super) fn of(generator: Generator, ontology: Ontology) -> Self {
        let axioms = ontology.logical_axioms().map(|(id, _)| id).collect();
        Self { generator, explainer: Explainer::new(Arc::new(ontology)), axioms }
    }

    fn ontology(&self) -> &Ontology {
        &self.explainer.ontology
    }

    pub(super) fn follows(&self, axioms: &[AxiomId], goal: &Goal) -> bool {
        self.decide(axioms, goal).unwrap()
    }

    /// A random goal may count the values of a transitive property, and so have no verdict.
    fn decide(&self, axioms: &[AxiomId], goal: &Goal) -> Result<bool, crate::Halt> {
        let axioms = axioms.iter().map(|&id| (id, &self.ontology()[id]));
        reasoner::follows(self.ontology().terms(), axioms, goal, &Control::new())
    }

    /// A few goals of every kind that follow from the ontology, and not from nothing.
    pub(super) fn goals(&mut self) -> Vec<Goal> {
        let mut goals = vec![Goal::Inconsistent];
        for _ in 0..4 {
            let g = &mut self.generator;
            goals.extend([
                Goal::Axiom(Axiom::SubClassOf(g.concept(0), g.concept(1))),
                Goal::Axiom(g.fact()),
                Goal::NonEmpty(g.concept(1)),
                unsatisfiability(g.concept(0)),
                Goal::Axiom(g.class_axiom()),
                Goal::All(vec![Goal::Axiom(g.fact()), Goal::NonEmpty(g.concept(0))]),
            ]);
        }
        goals
            .retain(|goal| self.decide(&self.axioms, goal) == Ok(true) && !self.follows(&[], goal));
        self.generator.rng.shuffle(&mut goals);
        goals.truncate(2);
        goals
    }

    pub(super) fn describe(&self, about: impl std::fmt::Debug) -> String {
        let write = |&id: &AxiomId| {
            let axiom = &self.ontology()[id];
            format!(
                "{} {}\n",
                id.0,
                crate::syntax::functional::write_axiom(self.ontology().terms(), axiom)
            )
        };
        format!("{about:?} in\n{}", self.axioms.iter().map(write).collect::<String>())
    }
}

/// The minimal subsets with a property that all their supersets have.
pub(super) fn minimal(axioms: &[AxiomId], holds: impl Fn(&[AxiomId]) -> bool) -> Family {
    let mut found = Family::new();
    for bits in 0..1usize << axioms.len() {
        let chosen = axioms.iter().enumerate().filter(|(i, _)| bits >> i & 1 == 1);
        let subset: Vec<_> = chosen.map(|(_, &id)| id).collect();
        if !found.iter().any(|known| sets::is_subset(known, &subset)) && holds(&subset) {
            found.insert(subset);
        }
    }
    found
}

/// The sets of a search that ran to its end, and found each once.
#[track_caller]
fn family(found: Found) -> Family {
    assert!(found.complete && found.halt.is_none(), "{found:?}");
    let family = Family::from_iter(found.sets.iter().cloned());
    assert_eq!(family.len(), found.sets.len(), "{found:?}");
    family
}
