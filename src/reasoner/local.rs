//! Tableau calls over the cached model, which cost what they touch.

use std::sync::Arc;

use super::completion::{Completion, Reading};
use super::goal::{Goal, Prover, decide, someone};
use super::normalize::{Atom, Fact, Normalized, Normalizer, Origin, Program, with_origins};
use super::scratch::Scratch;
use super::tableau::Tableau;
use super::{Certainty, Reasoner};
use crate::model::{Axiom, ClassId, ConceptId, IndividualId, RuleAtom};
use crate::{Control, Halt};

/// A class expression made ready to be asserted of one individual after another.
pub(super) struct Assertion {
    pub(super) extension: Normalized,
    /// The atom that implies it.
    pub(super) atom: Atom,
}

impl Assertion {
    pub(super) fn facts(&self, more: impl IntoIterator<Item = Fact>) -> Vec<(Fact, Origin)> {
        let more = more.into_iter().map(|fact| (fact, Origin::NONE));
        self.extension.facts.iter().copied().chain(more).collect()
    }
}

/// The sorted label of an element in one model, or `None` if there can be no such element.
pub(super) type Probed<T> = Result<Option<Vec<(T, Certainty)>>, Halt>;

impl Reasoner {
    /// Decides the goal with tableau calls that touch only the part of the data they need. It
    /// uses neither bounds nor the taxonomy, so it is the plain path that shortcuts are tested
    /// against; only [`Goal::NonEmpty`] looks at the model first.
    pub(crate) fn entails(&self, goal: &Goal, control: &Control) -> Result<bool, Halt> {
        let Some(model) = self.completion(control)? else { return Ok(true) };
        decide(self.ontology.terms(), goal, &mut Local { reasoner: self, model, control })
    }

    pub(crate) fn is_satisfiable(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<bool, Halt> {
        self.admits(&[Axiom::ClassAssertion(concept, someone(0))], control)
    }

    /// Whether the ontology stays consistent with these assertions added.
    pub(crate) fn admits(&self, facts: &[Axiom], control: &Control) -> Result<bool, Halt> {
        let Some(model) = self.completion(control)? else { return Ok(false) };
        Local { reasoner: self, model, control }.refutes(facts).map(|refuted| !refuted)
    }

    /// One tableau call for a fresh element that has all of `present` and none of `absent`.
    pub(super) fn probe(
        &self,
        present: &[Atom],
        absent: &[Atom],
        control: &Control,
    ) -> Probed<Atom> {
        let Some(model) = self.completion(control)? else { return Ok(None) };
        let element = someone(0);
        let present = [Atom::TOP].iter().chain(present).map(|&atom| Fact::Atom(element, atom));
        let facts = present.chain(absent.iter().map(|&atom| Fact::NotAtom(element, atom)));
        let facts: Vec<_> = facts.map(|fact| (fact, Origin::NONE)).collect();
        let mut tableau = self.tableau(model.program(), model, control);
        Ok(tableau.run(&facts)?.then(|| tableau.label(element)))
    }

    /// Like [`Self::probe`], for an element of a class expression.
    pub(super) fn probe_concept(&self, concept: ConceptId, control: &Control) -> Probed<ClassId> {
        let Some(model) = self.completion(control)? else { return Ok(None) };
        let Some(assertion) = self.assertion(concept, control)? else {
            let all = self.ontology.signature().classes().map(|class| (class, Certainty::Possible));
            return Ok(self.is_satisfiable(concept, control)?.then(|| all.collect()));
        };
        let (element, program) = (someone(0), &assertion.extension.program);
        let mut tableau = self.tableau(program, model, control);
        if !tableau.run(&assertion.facts([Fact::Atom(element, assertion.atom)]))? {
            return Ok(None);
        }
        let class = |(atom, certainty)| Some((program.rules(atom).class?, certainty));
        let mut classes: Vec<_> = tableau.label(element).into_iter().filter_map(class).collect();
        classes.sort_unstable();
        Ok(Some(classes))
    }

    pub(super) fn tableau<'a>(
        &'a self,
        program: &'a Program,
        model: &'a Completion,
        control: &'a Control,
    ) -> Tableau<'a> {
        Tableau::new(program, self.ontology.terms(), control).over(model, &self.subtrees)
    }

    /// `None` if the expression needs more than an extension can say. Cached.
    pub(super) fn assertion(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Option<Arc<Assertion>>, Halt> {
        self.assertions.get_or_try(concept, || {
            let (terms, program) = (self.ontology.terms(), self.program(control)?);
            let asserted = Axiom::ClassAssertion(concept, someone(0));
            Ok(Normalizer::extend(terms, program, &[asserted])?.and_then(|mut extension| {
                let (Fact::Atom(_, atom), _) = extension.facts.pop()? else { return None };
                Some(Arc::new(Assertion { extension, atom }))
            }))
        })
    }
}

struct Local<'a> {
    reasoner: &'a Reasoner,
    model: &'a Completion,
    control: &'a Control,
}

impl Local<'_> {
    fn start_over<T>(&self, ask: impl FnOnce(&mut Scratch<'_>) -> T) -> T {
        let ontology = &self.reasoner.ontology;
        let axioms: Vec<_> = with_origins(ontology.logical_axioms()).collect();
        let mut scratch = Scratch::new(ontology.terms(), &axioms, self.control);
        scratch.declared = ontology.signature().individuals().collect::<Vec<IndividualId>>();
        ask(&mut scratch)
    }
}

impl Prover for Local<'_> {
    fn refutes(&mut self, denial: &[Axiom]) -> Result<bool, Halt> {
        if denial.is_empty() {
            return Ok(false);
        }
        match Normalizer::extend(self.reasoner.ontology.terms(), self.model.program(), denial)? {
            Some(Normalized { program, facts }) => {
                Ok(!self.reasoner.tableau(&program, self.model, self.control).run(&facts)?)
            }
            None => self.refutes_globally(denial),
        }
    }

    fn refutes_globally(&mut self, denial: &[Axiom]) -> Result<bool, Halt> {
        self.start_over(|scratch| scratch.refutes_globally(denial))
    }

    fn must_match(&mut self, atoms: &[RuleAtom]) -> Result<bool, Halt> {
        self.start_over(|scratch| scratch.must_match(atoms))
    }

    fn states(&mut self, axiom: &Axiom) -> bool {
        let axiom = axiom.clone().canonical();
        self.reasoner.ontology.logical_axioms().any(|(_, stated)| *stated == axiom)
    }

    /// Each certain fact holds of some element in every model, and the cached model is one model.
    fn must_inhabit(&mut self, concept: ConceptId) -> Result<bool, Halt> {
        let terms = self.reasoner.ontology.terms();
        let found = |reading| self.model.evaluate(terms, concept.into(), reading, self.control);
        if !found(Reading::Certain)?.is_clear() {
            return Ok(true);
        }
        if found(Reading::Sometimes)?.is_clear() {
            return Ok(false);
        }
        self.start_over(|scratch| scratch.must_inhabit(concept))
    }
}
