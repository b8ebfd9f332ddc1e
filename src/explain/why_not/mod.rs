//! Why a query has no answer: which of its atoms fail together, whether the ontology rules a match
//! out, and if not, a model without one and facts that would give one.
//!
//! The tuple that is asked about is already in the query, so a tuple and an empty result are
//! treated alike.

mod countermodel;
mod hypothesis;
mod suggestions;

use std::collections::VecDeque;

use hashbrown::HashSet;

pub use countermodel::ModelElement;
pub(crate) use hypothesis::Contradiction;

use super::sets;
use super::why::Asker;
use crate::Halt;
use crate::model::{Axiom, ConceptId};
use crate::query::ConjunctiveQuery;
use crate::query::engine::Binding;

/// How many minimal sets of failing atoms are looked for.
const FAILING_SETS: usize = 16;
/// How many of the parts that hold are asked for their answers, and for how many.
const NEAR_PARTS: usize = 4;
const NEAR_ANSWERS: usize = 2;

/// What is known about a query without answers. It is filled step by step, so a halt loses nothing.
#[derive(Default)]
pub(crate) struct Absence {
    /// Minimal sets of atoms that have no answer, by position.
    pub(crate) failing: Vec<Vec<usize>>,
    /// Sets of atoms that have one, largest first.
    holding: Vec<Vec<usize>>,
    /// Whether there would be an answer if no variable were distinguished.
    pub(crate) matches_unnamed: bool,
    pub(crate) countermodel: Vec<ModelElement>,
    pub(crate) suggestions: Vec<Vec<Axiom>>,
}

impl Absence {
    /// A hitting-set tree over the atoms.
    pub(crate) fn find_failing(
        &mut self,
        asker: Asker,
        query: &ConjunctiveQuery,
    ) -> Result<(), Halt> {
        let fails = |atoms: &[usize]| Ok(!asker.holds(&part(asker, query, atoms))?);
        let mut open = VecDeque::from([Vec::from_iter(0..query.atoms.len())]);
        let mut seen = HashSet::new();
        while let Some(atoms) = open.pop_front().filter(|_| self.failing.len() < FAILING_SETS) {
            asker.control.check()?;
            let known = self.failing.iter().find(|set| sets::is_subset(set, &atoms)).cloned();
            let failing = match known {
                Some(set) => set,
                None if fails(&atoms)? => {
                    let set = sets::shrink::<_, Halt>(atoms.clone(), fails)?;
                    self.failing.push(set.clone());
                    set
                }
                None => {
                    self.holding.push(atoms);
                    continue;
                }
            };
            let smaller = failing.iter().map(|&atom| sets::difference(&atoms, &[atom]));
            open.extend(smaller.filter(|set| seen.insert(set.clone())));
        }
        self.failing.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(())
    }

    /// The rest, for a query that the ontology does not rule out.
    pub(crate) fn find_gap(&mut self, asker: Asker, query: &ConjunctiveQuery) -> Result<(), Halt> {
        let boolean = query.distinguishing(|_| false);
        self.matches_unnamed = boolean != *query && unless_undecided(asker.holds(&boolean))?;
        let mut near_misses: Vec<Binding> = Vec::new();
        for atoms in self.holding.iter().take(NEAR_PARTS) {
            let named = part(asker, query, atoms).distinguishing(|_| true);
            near_misses.extend(unless_undecided(asker.answers(&named, NEAR_ANSWERS))?);
        }
        for atoms in &self.failing {
            let failing = part(asker, &boolean, atoms);
            self.countermodel = unless_undecided(asker.countermodel(&failing, &near_misses))?;
            if !self.countermodel.is_empty() {
                break;
            }
        }
        asker.suggest(query, near_misses, &mut self.suggestions)
    }
}

fn part(asker: Asker, query: &ConjunctiveQuery, atoms: &[usize]) -> ConjunctiveQuery {
    query.with_atoms(asker.terms(), atoms.iter().map(|&at| query.atoms[at].clone()).collect())
}

/// What cannot be decided is left out of an illustration.
fn unless_undecided<T: Default>(result: Result<T, Halt>) -> Result<T, Halt> {
    match result {
        Err(Halt::Undecided(_)) => Ok(T::default()),
        other => other,
    }
}

/// The class expressions, other than names, that the ontology states to be enough for a class.
fn definitions(asker: Asker, class: ConceptId) -> Vec<ConceptId> {
    let is_name = |concept| asker.terms().as_class(concept).is_some();
    let mut found = Vec::new();
    for (_, axiom) in asker.ontology().logical_axioms().take_while(|_| is_name(class)) {
        match axiom {
            Axiom::EquivalentClasses(all) if all.contains(&class) => found.extend(all.iter()),
            Axiom::SubClassOf(sub, sup) if *sup == class => found.push(*sub),
            _ => {}
        }
    }
    found.retain(|&concept| !is_name(concept));
    found
}
