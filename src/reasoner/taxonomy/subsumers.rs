//! Narrows the known and the possible subsumers of classes until they meet, after Glimm, Horrocks,
//! Motik, Shearer and Stoilos, "A Novel Approach to Ontology Classification".
//!
//! One model of a class gives both bounds: what its element has without a guess is known, and what
//! it lacks is refuted, also for every other class that the element is in.

use std::sync::OnceLock;

use hashbrown::HashMap;
use rayon::prelude::*;

use crate::model::{Axiom, ClassId, ConceptId};
use crate::reasoner::normalize::{Normalizer, Origin};
use crate::reasoner::saturation::{Estimate, estimate};
use crate::reasoner::{Certainty, Reasoner};
use crate::{Control, Halt};

impl Reasoner {
    /// For each class, all of its subsumers in some order, or just `owl:Nothing` if it is
    /// unsatisfiable. `owl:Thing` may be left out. The ontology must be consistent.
    pub(super) fn subsumers(
        &self,
        classes: &[ClassId],
        control: &Control,
    ) -> Result<Vec<Vec<ClassId>>, Halt> {
        let terms = self.ontology().terms();
        let mut estimates = estimate(terms, self.program(control)?, classes, control)?;
        control.timed("class tests", || {
            let lacking = estimates.par_iter_mut().zip(classes).filter(|(e, _)| !e.is_bounded());
            lacking.try_for_each(|(estimate, &class)| {
                *estimate = self.find_model(terms.class(class), estimate, control)?;
                Ok::<_, Halt>(())
            })?;
            self.settle_all(classes, &mut estimates, control)
        })?;
        Ok(estimates.into_iter().map(|estimate| estimate.known).collect())
    }

    /// Saturates the schema with axioms that only define fresh classes. The facts can be left out
    /// unless they may reach all elements through the top property.
    pub(super) fn estimate_under(
        &self,
        added: &[Axiom],
        classes: &[ClassId],
        control: &Control,
    ) -> Result<Vec<Estimate>, Halt> {
        if self.program(control)?.features.top_role {
            return Ok(vec![Estimate::default(); classes.len()]);
        }
        let terms = self.ontology().terms();
        let stated = self.ontology().logical_axioms().map(|(_, axiom)| axiom);
        let schema = stated.filter(|axiom| !axiom.is_fact()).chain(added);
        let normalizer = Normalizer::new(terms, schema.map(|a| (Origin::NONE, a)), control)?;
        estimate(terms, &normalizer.finish()?.program, classes, control)
    }

    /// Like [`Self::subsumers`], for one class expression.
    pub(super) fn subsumers_of(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        let estimate = self.find_model(concept, &Estimate::default(), control)?;
        self.settle(concept, estimate, &|_| None, control)
    }

    /// Adds to an estimate what one tableau call shows.
    pub(super) fn find_model(
        &self,
        concept: ConceptId,
        before: &Estimate,
        control: &Control,
    ) -> Result<Estimate, Halt> {
        let Some(label) = self.classes_in_model(concept, &[], control)? else {
            return Ok(Estimate::unsatisfiable());
        };
        let mut derived = before.known.clone();
        derived.sort_unstable();
        let (mut known, mut possible) = (Vec::new(), Vec::new());
        for (class, certainty) in label {
            let is_known = certainty == Certainty::Certain || derived.binary_search(&class).is_ok();
            if is_known { &mut known } else { &mut possible }.push(class);
        }
        Ok(Estimate { known, possible: Some(possible) })
    }

    /// Decides the possible subsumers of all classes, the most general classes first, so that
    /// their subclasses inherit the results.
    fn settle_all(
        &self,
        classes: &[ClassId],
        estimates: &mut [Estimate],
        control: &Control,
    ) -> Result<(), Halt> {
        let mut open: Vec<_> = (0..classes.len()).filter(|&at| !estimates[at].is_exact()).collect();
        if open.is_empty() {
            return Ok(());
        }
        refute_by_other_models(classes, estimates, &open);
        open.sort_by_key(|&at| estimates[at].known.len());
        let results: HashMap<_, _> =
            open.iter().map(|&at| (classes[at], OnceLock::new())).collect();
        let settled =
            |class| results.get(&class).and_then(|result| result.get().map(Vec::as_slice));
        open.iter().par_bridge().try_for_each(|&at| {
            let concept = self.ontology().terms().class(classes[at]);
            let subsumers = self.settle(concept, estimates[at].clone(), &settled, control)?;
            results[&classes[at]].get_or_init(|| subsumers);
            Ok::<_, Halt>(())
        })?;
        for at in open {
            estimates[at].known = settled(classes[at]).unwrap_or_default().to_vec();
        }
        Ok(())
    }

    /// Decides the possible subsumers of one class expression. `settled` gives the subsumers of the
    /// classes for which that has been done.
    fn settle<'a>(
        &self,
        concept: ConceptId,
        estimate: Estimate,
        settled: &dyn Fn(ClassId) -> Option<&'a [ClassId]>,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        let Estimate { mut known, possible } = estimate;
        let mut possible = possible.unwrap_or_default();
        let mut inherited = 0;
        // Most possible subsumers are false, and one model can often avoid them all.
        let mut width = possible.len();
        loop {
            while let Some(&class) = known.get(inherited) {
                let above = settled(class).unwrap_or_default();
                known.extend(possible.extract_if(.., |other| above.contains(other)));
                inherited += 1;
            }
            if possible.is_empty() {
                return Ok(known);
            }
            width = width.clamp(1, possible.len());
            match self.classes_in_model(concept, &possible[..width], control)? {
                Some(label) => {
                    possible.retain(|class| label.binary_search_by_key(class, |l| l.0).is_ok());
                    width *= 2;
                }
                None if width == 1 => known.push(possible.remove(0)),
                None => width /= 4,
            }
        }
    }

    /// The sorted classes of an element that is in the concept and in none of `absent`, if there
    /// can be such an element.
    fn classes_in_model(
        &self,
        concept: ConceptId,
        absent: &[ClassId],
        control: &Control,
    ) -> Result<Option<Vec<(ClassId, Certainty)>>, Halt> {
        let (terms, program) = (self.ontology().terms(), self.program(control)?);
        let atom = |&class: &ClassId| program.class_atom(class);
        let label = if let Some(present) = terms.as_class(concept).as_ref().and_then(atom) {
            let absent: Vec<_> = absent.iter().filter_map(atom).collect();
            let named = |(atom, certainty)| Some((program.rules(atom).class?, certainty));
            let label = self.probe(&[present], &absent, control)?;
            label.map(|label| label.into_iter().filter_map(named).collect())
        } else {
            let absent = absent.iter().map(|&class| terms.not(terms.class(class)));
            self.probe_concept(terms.and(absent.chain([concept])), control)?
        };
        Ok(label.map(|mut label: Vec<_>| {
            label.sort_unstable();
            label
        }))
    }
}

/// An element in `A` and not in `B` refutes `A ⊑ B`, whichever class its model was built for.
fn refute_by_other_models(classes: &[ClassId], estimates: &mut [Estimate], open: &[usize]) {
    let possible = |&at: &usize| (classes[at], estimates[at].possible.clone().unwrap_or_default());
    let mut remaining: HashMap<_, _> = open.iter().map(possible).collect();
    let mut label = Vec::new();
    for estimate in estimates.iter().filter(|estimate| !estimate.is_unsatisfiable()) {
        label.clear();
        label.extend(estimate.known.iter().chain(estimate.possible.iter().flatten()));
        label.sort_unstable();
        for class in &label {
            if let Some(possible) = remaining.get_mut(class) {
                possible.retain(|other: &ClassId| label.binary_search(other).is_ok());
            }
        }
    }
    for &at in open {
        estimates[at].possible = remaining.remove(&classes[at]);
    }
}
