//! Why something is no answer.

use std::sync::Arc;

use super::stated::Presenter;
use super::{Explanation, Justification, KnowledgeBase, ModelElement, Query, WhyOptions};
use crate::explain::why_not::{Absence, Contradiction};
use crate::explain::{Explainer, Search, Standing, sets};
use crate::model::{Axiom, AxiomId};
use crate::query::ConjunctiveQuery;
use crate::reasoner::Goal;
use crate::syntax::{functional, manchester};
use crate::{Control, Error, Halt};

/// What [`KnowledgeBase::why_not`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NonAnswer {
    /// Whether there is an answer after all, and if not, whether there could be one.
    pub status: AnswerStatus,
    /// Up to 16 minimal sets of atoms that have no answer together, in rule form, smallest first.
    pub failing: Vec<Vec<String>>,
    /// Why the result is not whole. The status is certain all the same.
    pub halt: Option<Halt>,
}

/// How an ontology bears on a wished-for answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AnswerStatus {
    /// It is an answer.
    Holds,
    /// Each of these sets of axioms contradicts it.
    Impossible(Explanation),
    /// It merely does not follow.
    Unknown(Gap),
}

/// What is missing for an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// Whether there would be an answer if the variables without a binding were undistinguished.
    pub matches_unnamed: bool,
    /// A part of a model of the ontology in which the query has no match; empty if there is none
    /// to show.
    pub countermodel: Vec<ModelElement>,
    /// Up to three sets of facts, smallest first. Each is consistent with the ontology, gives the
    /// answer, and needs all its facts for that.
    pub suggestions: Vec<Vec<SuggestedFact>>,
}

/// A fact that no file states. An anonymous individual in it may be a new one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuggestedFact {
    /// In functional syntax, with full IRIs.
    pub ofn: String,
    /// In Manchester syntax, with labels.
    pub text: String,
}

impl KnowledgeBase {
    /// Finds out why a query has no answer with these bindings. The query must be one conjunction
    /// of atoms or triples.
    ///
    /// ```
    /// use owlq::{AnswerStatus, Control, KnowledgeBase, Query, WhyOptions};
    ///
    /// let kb = KnowledgeBase::load(["data/zoo.ttl"])?;
    /// let query = Query::new("Q() <- Carnivore(zara)", "query");
    /// let found = kb.why_not(&query, &WhyOptions::default(), &Control::new())?;
    /// assert!(matches!(found.status, AnswerStatus::Impossible(_)));
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn why_not(
        &self,
        query: &Query,
        options: &WhyOptions,
        control: &Control,
    ) -> Result<NonAnswer, Error> {
        let query = &self.bound_query(query, options, control)?;
        self.require_consistent(control)?;
        let (asker, mut absence) = (self.asker(control), Absence::default());
        if asker.holds(query)? {
            return Ok(NonAnswer { status: AnswerStatus::Holds, failing: Vec::new(), halt: None });
        }
        let contradiction = asker.contradiction(query)?;
        let mut halt = absence.find_failing(asker, query).err();
        let failing = absence.failing.iter().map(|atoms| self.write_atoms(query, atoms)).collect();
        let status = if let Some(contradiction) = contradiction {
            let explanation = self.explain_contradiction(contradiction, options.max, control)?;
            halt = halt.or(explanation.halt.clone());
            AnswerStatus::Impossible(explanation)
        } else {
            halt = absence.find_gap(asker, query).err().or(halt);
            AnswerStatus::Unknown(self.gap(absence))
        };
        Ok(NonAnswer { status, failing, halt })
    }

    fn write_atoms(&self, query: &ConjunctiveQuery, positions: &[usize]) -> Vec<String> {
        positions.iter().map(|&at| query.write_atom(&self.names, &query.atoms[at])).collect()
    }

    fn gap(&self, Absence { matches_unnamed, countermodel, suggestions, .. }: Absence) -> Gap {
        let fact = |axiom: &Axiom| SuggestedFact {
            ofn: functional::write_axiom(self.ontology.terms(), axiom),
            text: manchester::write_axiom(&self.names, axiom),
        };
        let suggestions = suggestions.iter().map(|facts| facts.iter().map(fact).collect());
        Gap { matches_unnamed, countermodel, suggestions: suggestions.collect() }
    }

    fn explain_contradiction(
        &self,
        Contradiction { ontology, assumed }: Contradiction,
        max: Option<usize>,
        control: &Control,
    ) -> Result<Explanation, Error> {
        let mut assuming = self.clone();
        assuming.explainer = Arc::new(Explainer::new(ontology.clone()));
        assuming.ontology = ontology;
        let standing = |id| match sets::contains(&assumed, &id) {
            true => Standing::Fixed,
            false => Standing::Doubted,
        };
        let search = Search { max, standing: &standing, ..Search::default() };
        let mut justifications = Vec::new();
        let mut report =
            |set: &[AxiomId]| justifications.push(assuming.refutation(set, &assumed, control));
        let found = assuming.explainer.justifications(
            &Goal::Inconsistent,
            &search,
            control,
            &mut report,
        )?;
        Ok(Explanation { justifications, complete: found.complete, halt: found.halt })
    }

    /// The axioms are read together with the assumptions that they contradict, which are not shown.
    fn refutation(
        &self,
        axioms: &[AxiomId],
        assumed: &[AxiomId],
        control: &Control,
    ) -> Justification {
        let terms = self.ontology.terms();
        let needed = sets::shrink(assumed.to_vec(), |some| {
            let all = axioms.iter().chain(some).map(|&id| (id, &self.ontology[id]));
            crate::reasoner::follows(terms, all, &Goal::Inconsistent, control)
        });
        let all = sets::union(axioms, needed.as_deref().unwrap_or(assumed));
        let mut justification =
            Presenter::new(self, control).justification(&Goal::Inconsistent, &all);
        justification.steps.retain(|step| sets::contains(axioms, &step.axiom.id));
        let mut deepest = 0;
        for step in &mut justification.steps {
            step.depth = step.depth.min(deepest);
            deepest = step.depth + 1;
        }
        justification
    }
}
