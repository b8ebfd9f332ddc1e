//! Small sets of facts that would give a query an answer.
//!
//! A candidate completes a near miss, or else a match of new individuals, and may put the parts of
//! a class's definition in the place of the class. Nothing is suggested on the strength of how it
//! was made: the query is answered anew with the facts, and without each one of them.

use std::sync::Arc;

use super::{definitions, unless_undecided};
use crate::Halt;
use crate::explain::sets;
use crate::explain::why::{Asker, extended};
use crate::model::{Axiom, Concept};
use crate::query::ConjunctiveQuery;
use crate::query::engine::Binding;
use crate::reasoner::{Goal, Reasoner};

const SUGGESTIONS: usize = 3;
/// Each candidate that is checked takes a few consistency checks of the whole ontology.
const CHECKED: usize = 12;

impl Asker<'_> {
    pub(super) fn suggest(
        self,
        query: &ConjunctiveQuery,
        near_misses: Vec<Binding>,
        found: &mut Vec<Vec<Axiom>>,
    ) -> Result<(), Halt> {
        let mut candidates = Vec::new();
        for binding in near_misses.into_iter().chain([Binding::new()]) {
            candidates
                .extend(unless_undecided(self.complete(&query.bound(self.terms(), &binding)))?);
        }
        candidates.sort_by_key(Vec::len);
        let has = |facts: &[Axiom], part: &Vec<Axiom>| part.iter().all(|one| facts.contains(one));
        for facts in candidates.into_iter().take(CHECKED) {
            if found.len() < SUGGESTIONS && !found.iter().any(|known| has(&facts, known)) {
                found.extend(unless_undecided(self.check(query, facts))?);
            }
        }
        found.sort_by_key(Vec::len);
        Ok(())
    }

    /// Sets of facts that the ontology admits, each of which says what the query does.
    fn complete(self, query: &ConjunctiveQuery) -> Result<Vec<Vec<Axiom>>, Halt> {
        let stated = self.missing(self.hypothesis(query)?)?;
        let mut candidates = vec![stated.clone()];
        for (position, fact) in stated.iter().enumerate() {
            let Axiom::ClassAssertion(class, individual) = *fact else { continue };
            for definition in definitions(self, class).into_iter().take(SUGGESTIONS) {
                let mut facts = stated.clone();
                facts[position] = Axiom::ClassAssertion(definition, individual);
                candidates.push(self.missing(facts)?);
            }
        }
        let mut admitted = Vec::new();
        for facts in candidates {
            let are_facts = !facts.is_empty() && facts.iter().all(Axiom::is_fact);
            if are_facts && self.reasoner.admits(&facts, self.control)? {
                admitted.push(facts);
            }
        }
        Ok(admitted)
    }

    /// The axioms that do not follow yet, with a fact for each operand of an intersection.
    fn missing(self, mut axioms: Vec<Axiom>) -> Result<Vec<Axiom>, Halt> {
        let mut missing = Vec::new();
        while let Some(axiom) = axioms.pop() {
            if let Axiom::ClassAssertion(concept, a) = axiom
                && let Concept::And(operands) = &self.terms()[concept]
            {
                axioms.extend(operands.iter().map(|&one| Axiom::ClassAssertion(one, a)));
            } else if !self.reasoner.entails(&Goal::Axiom(axiom.clone()), self.control)? {
                missing.push(axiom);
            }
        }
        missing.reverse();
        Ok(missing)
    }

    /// If the facts give an answer, as few of them as do.
    fn check(
        self,
        query: &ConjunctiveQuery,
        facts: Vec<Axiom>,
    ) -> Result<Option<Vec<Axiom>>, Halt> {
        let give_answer = |facts: &[Axiom]| {
            if facts.is_empty() {
                return Ok(false);
            }
            let (ontology, _) = extended(self.ontology().clone(), facts.iter().cloned());
            Asker { reasoner: &Reasoner::new(Arc::new(ontology)), ..self }.holds(query)
        };
        give_answer(&facts)?.then(|| sets::shrink(facts, give_answer)).transpose()
    }
}
