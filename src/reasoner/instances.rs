//! The instances of class expressions: bounds from the model, and tableau calls for the gap.

use std::sync::{Arc, Mutex};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::completion::{Completion, Place, Reading, STRANGER};
use super::local::Assertion;
use super::normalize::Fact;
use super::{Certainty, Goal, Reasoner};
use crate::memo::lock;
use crate::model::{Axiom, ClassId, ConceptId, IndividualId};
use crate::{Control, Halt};

/// How many candidates one tableau call tries to refute together.
const BATCH: usize = 32;

/// A lower and an upper bound on the instances of a class expression.
pub(crate) struct Bounds {
    model: Arc<Completion>,
    /// Sorted.
    listed: Vec<(IndividualId, Certainty)>,
    /// For a large upper bound, the places of each bound.
    dense: Option<[FixedBitSet; 2]>,
    certain: usize,
    stranger: Option<Certainty>,
    /// What tableau calls have settled since.
    verdicts: Mutex<HashMap<IndividualId, bool>>,
}

impl Bounds {
    fn new(model: Arc<Completion>, lower: FixedBitSet, upper: FixedBitSet) -> Self {
        let mut listed = Vec::new();
        for home in upper.ones().flat_map(|place| model.merged_with(Place(place as u32))) {
            let certainty = Certainty::of(lower[home.index()]);
            listed.extend(model.names(home).iter().map(|&name| (name, certainty)));
        }
        listed.sort_unstable();
        let certain = listed.iter().filter(|entry| entry.1 == Certainty::Certain).count();
        let sets = [lower, upper];
        let stranger = bound(&model, &sets, model.home_or_stranger(STRANGER));
        let dense = (listed.len() * 256 > sets[0].len()).then_some(sets);
        Self { model, listed, dense, certain, stranger, verdicts: Mutex::default() }
    }

    /// `None` if the individual is certainly no instance.
    #[inline]
    pub(crate) fn get(&self, individual: IndividualId) -> Option<Certainty> {
        let Some(home) = self.model.home(individual) else { return self.stranger };
        match &self.dense {
            Some(sets) => bound(&self.model, sets, home),
            None => {
                let at = self.listed.binary_search_by_key(&individual, |entry| entry.0).ok()?;
                Some(self.listed[at].1)
            }
        }
    }

    /// The upper bound, in the order of the ids.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (IndividualId, Certainty)> {
        self.listed.iter().copied()
    }

    /// The size of the upper bound.
    pub(crate) fn possible(&self) -> usize {
        self.listed.len()
    }

    /// The size of the lower bound.
    pub(crate) fn certain(&self) -> usize {
        self.certain
    }
}

#[inline]
fn bound(model: &Completion, [lower, upper]: &[FixedBitSet; 2], home: Place) -> Option<Certainty> {
    if lower[home.index()] {
        return Some(Certainty::Certain);
    }
    upper[model.element(home).index()].then_some(Certainty::Possible)
}

impl Reasoner {
    /// Bounds on the instances of any class expression, read off the model in time linear in it.
    /// Cached.
    pub(crate) fn instance_bounds(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Arc<Bounds>, Halt> {
        self.bounds.get_or_try(concept, || {
            let (model, terms) = (self.model(control)?, self.ontology.terms());
            let lower = model.evaluate(terms, concept.into(), Reading::Certain, control)?;
            let upper = model.evaluate(terms, concept.into(), Reading::Sometimes, control)?;
            Ok(Arc::new(Bounds::new(model.clone(), lower, upper)))
        })
    }

    /// Bounds on the classes of an individual, `owl:Thing` included, in the order of the ids.
    pub(crate) fn type_bounds(
        &self,
        individual: IndividualId,
        control: &Control,
    ) -> Result<Vec<(ClassId, Certainty)>, Halt> {
        let model = self.model(control)?;
        Ok(model.classes(model.home_or_stranger(individual)))
    }

    /// False if no unnamed element of the model is in the class.
    pub(crate) fn may_be_unnamed(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<bool, Halt> {
        let (model, terms) = (self.model(control)?, self.ontology.terms());
        let upper = model.evaluate(terms, concept.into(), Reading::Sometimes, control)?;
        let is_unnamed = |place| model.merged_with(place).all(|same| model.names(same).is_empty());
        Ok(upper.ones().any(|place| is_unnamed(Place(place as u32))))
    }

    /// For each candidate, whether it is entailed to be an instance. What the bounds leave open
    /// goes to parallel tableau calls, whose verdicts are cached.
    pub(crate) fn are_instances(
        &self,
        concept: ConceptId,
        candidates: &[IndividualId],
        control: &Control,
    ) -> Result<Vec<bool>, Halt> {
        let bounds = self.instance_bounds(concept, control)?;
        let mut open = candidates.to_vec();
        open.retain(|&candidate| bounds.get(candidate) == Some(Certainty::Possible));
        if !open.is_empty() {
            let known = lock(&bounds.verdicts);
            open.retain(|candidate| !known.contains_key(candidate));
            drop(known);
            open.sort_unstable();
            open.dedup();
            self.close_gap(concept, &open, &bounds, control)?;
        }
        let verdicts = lock(&bounds.verdicts);
        let verdict = |candidate: &IndividualId| match bounds.get(*candidate) {
            Some(Certainty::Possible) => verdicts.get(candidate) == Some(&true),
            bound => bound.is_some(),
        };
        Ok(candidates.iter().map(verdict).collect())
    }

    fn close_gap(
        &self,
        concept: ConceptId,
        open: &[IndividualId],
        bounds: &Bounds,
        control: &Control,
    ) -> Result<(), Halt> {
        let denial = self.assertion(self.ontology.terms().not(concept), control)?;
        let share = open.len().div_ceil(rayon::current_num_threads()).max(1);
        // With rules a call may come to cover all the data, so it had better do much.
        let whole = !bounds.model.program().join_rules().is_empty();
        let batches = open.par_chunks(if whole { share } else { share.min(BATCH) });
        batches.with_max_len(1).try_for_each(|batch| {
            let verdicts = match &denial {
                Some(denial) => self.deny_together(denial, batch, &bounds.model, control)?,
                None => {
                    let goal = |&one| Goal::Axiom(Axiom::ClassAssertion(concept, one));
                    batch
                        .iter()
                        .map(|one| self.entails(&goal(one), control))
                        .collect::<Result<_, _>>()?
                }
            };
            lock(&bounds.verdicts).extend(batch.iter().copied().zip(verdicts));
            Ok(())
        })
    }

    /// For each individual, whether the denial fails. One model refutes all that it can deny at
    /// once; only those whose denial failed because of some guess need a call of their own.
    fn deny_together(
        &self,
        denial: &Assertion,
        batch: &[IndividualId],
        model: &Completion,
        control: &Control,
    ) -> Result<Vec<bool>, Halt> {
        let tableau = || self.tableau(&denial.extension.program, model, control);
        let alone = |one| Ok(!tableau().run(&denial.facts([Fact::Atom(one, denial.atom)]))?);
        if let [only] = *batch {
            return Ok(vec![alone(only)?]);
        }
        let mut joint = tableau().wishing(denial.atom, batch);
        match joint.run(&denial.facts([])) {
            Err(Halt::Undecided(_)) => return batch.iter().map(|&one| alone(one)).collect(),
            result => result?,
        };
        let verdict = |&one: &IndividualId| match joint.state(one, denial.atom) {
            Some((true, _)) => Ok(false),
            Some((false, Certainty::Certain)) => Ok(true),
            _ => alone(one),
        };
        batch.iter().map(verdict).collect()
    }
}
