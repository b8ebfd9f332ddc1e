//! DION's way to a single justification: select axioms by syntactic relevance to the goal, ring by
//! ring, until the goal follows, and then drop what is redundant. DION's own enumeration misses
//! justifications, so this runs under the complete search of [`Tree`](super::Tree).

use hashbrown::HashSet;

use super::{Oracle, Subset};
use crate::Halt;
use crate::explain::modules::condition::{Sign, counterexample, violations};
use crate::model::Entity;

pub(super) fn single(oracle: &mut Oracle, within: &Subset, _: Subset) -> Result<Subset, Halt> {
    let terms = oracle.ontology.terms();
    let goal = counterexample(terms, &oracle.goal);
    let mut relevant: HashSet<Entity> = goal.symbols(Sign::Holds).into_iter().collect();
    let mut selected = oracle.subset([]);
    while !oracle.entails(&selected)? && selected != *within {
        let is_relevant = |&position: &usize| {
            violations(terms, oracle.axiom(position)).iter().any(|part| {
                let subjects = part.symbols(Sign::Holds);
                subjects.is_empty() || subjects.iter().any(|subject| relevant.contains(subject))
            })
        };
        let ring: Vec<usize> = within.difference(&selected).filter(is_relevant).collect();
        if ring.is_empty() {
            selected = within.clone();
        }
        for position in ring {
            selected.insert(position);
            terms.axiom_entities(oracle.axiom(position), |entity| relevant.extend([entity]));
        }
    }
    oracle.shrink(selected)
}
