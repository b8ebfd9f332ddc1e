//! Backjumping and learning.
//!
//! A clash is traced back to one fact of its latest decision, and that fact's opposite is added.
//! If everything else that the clash needs is in the same node's label, and no particular
//! individual took part, then those literals exclude each other on *any* element: a lemma. A subtree
//! that fails traces back to the atoms of its parent, so lemmas also cache unsatisfiability.

use hashbrown::HashMap;

use super::graph::{Lit, NodeId};
use super::propagate::Premises;
use super::reasons::{Cut, Dep, Subject};
use super::{Step, Tableau};
use crate::reasoner::normalize::Atom;

/// Lemmas are shared by all nodes, so they cannot be watched; only short ones repay their checks.
const LONGEST_LEMMA: usize = 24;
const MOST_LEMMAS: usize = 4000;

/// Literals that no element has together.
struct Lemma {
    lits: Vec<Lit>,
    axioms: Vec<Dep>,
}

#[derive(Default)]
pub(super) struct Lemmas {
    all: Vec<Lemma>,
    containing: HashMap<Lit, Vec<u32>>,
}

impl Lemmas {
    fn learn(&mut self, lemma: Lemma) {
        if self.all.len() == MOST_LEMMAS {
            let mut kept = std::mem::take(self).all;
            kept.reverse();
            kept.sort_by_key(|lemma| lemma.lits.len());
            kept.into_iter().take(MOST_LEMMAS / 2).for_each(|lemma| self.learn(lemma));
        }
        for &lit in &lemma.lits {
            self.containing.entry(lit).or_default().push(self.all.len() as u32);
        }
        self.all.push(lemma);
    }
}

impl Tableau<'_> {
    /// Takes back the latest decision that the clash rests on, with all that came after it.
    pub(super) fn backjump(&mut self, clash: Dep) -> Step {
        let depth = self.reasons.level(clash) as usize - 1;
        let level = self.search.levels[depth];
        let cut = self.reasons.cut(clash, level.reasons, |subject| match subject {
            Subject::Lit(node, _) => node.index() < level.nodes,
            Subject::Step => false,
            other => other == level.decision,
        });
        let lost = (self.search.levels.len() - depth - 1) as u32;
        if let (Subject::Lit(_, lit), 1..) = (level.decision, lost) {
            let regret = self.search.regrets.entry(lit.atom()).or_default();
            *regret = regret.saturating_add(lost);
        }
        self.go_back(depth);
        if let Some(lemma) = self.generalize(&cut) {
            self.lemmas.learn(lemma);
        }
        let why = &cut.premises;
        match cut.culprit {
            Subject::Lit(node, lit) => self.add(node, !lit, why),
            Subject::Equal(first, second) => self.separate(first, second, why),
            Subject::Different(first, second) => {
                self.equate(first, second, why);
                Ok(())
            }
            Subject::Value(node, p, literal) => self.add_value(node, p, literal, false, why),
            // A guessed arrangement of witnesses has no opposite; the plain rules take over.
            Subject::Step => Ok(()),
        }
    }

    fn generalize(&self, cut: &Cut) -> Option<Lemma> {
        let Subject::Lit(node, culprit) = cut.culprit else { return None };
        let mut lemma = Lemma { lits: vec![culprit], axioms: Vec::new() };
        for &premise in &cut.premises {
            match self.reasons.subject(premise) {
                None => lemma.axioms.push(premise),
                Some(Subject::Lit(other, lit)) if other == node => lemma.lits.push(lit),
                Some(_) => return None,
            }
        }
        if lemma.lits.len() == 1 {
            lemma.lits.push(Lit::of(Atom::TOP));
        }
        (lemma.lits.len() <= LONGEST_LEMMA).then_some(lemma)
    }

    /// Where a node has all but one literal of a lemma, it has the opposite of the last.
    pub(super) fn apply_lemmas(&mut self, node: NodeId, lit: Lit) -> Step {
        if self.lemmas.all.is_empty() {
            return Ok(());
        }
        let mut forced = Vec::new();
        let label = &self.graph[node];
        for &at in self.lemmas.containing.get(&lit).into_iter().flatten() {
            let lemma = &self.lemmas.all[at as usize];
            let mut missing = lemma.lits.iter().filter(|&&lit| label.get(lit).is_none());
            let last = missing.next().copied().unwrap_or(lemma.lits[0]);
            if missing.next().is_none() && label.get(!last).is_none() {
                let others = lemma.lits.iter().filter(|&&lit| lit != last);
                let premises = others.filter_map(|&lit| label.get(lit));
                forced.push((
                    !last,
                    premises.chain(lemma.axioms.iter().copied()).collect::<Premises>(),
                ));
            }
        }
        forced.iter().try_for_each(|(lit, premises)| self.add(node, *lit, premises))
    }
}
