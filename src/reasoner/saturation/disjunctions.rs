//! Disjunctions. There is no search: a disjunct is tried by drawing its consequences in the context
//! and in its new successors. A guess that turns out wrong later is never undone; it only leaves
//! the classes that reach it to the tableau.

use super::activation::Activation;
use super::index::Kinds;
use crate::reasoner::normalize::{Atom, Clause};

/// What to do with a disjunction whose body holds and none of whose disjuncts does.
#[derive(Clone, Copy)]
pub(super) enum Tactic {
    /// `M ⊑ B₁ ⊔ … ⊔ Bₙ` and `M ⊓ Bᵢ ⊑ ⊥` for all `i < n` give `M ⊑ Bₙ`.
    Exclude,
    /// Add any disjunct that seems harmless.
    Guess,
}

/// The state before an assumption.
#[derive(Clone, Copy)]
struct Mark {
    atoms: usize,
    slots: usize,
    stuck: bool,
}

impl Activation<'_> {
    pub(super) fn decide_disjunctions(&mut self, tactic: Tactic) {
        let index = self.index;
        let mut before = 0;
        // A new atom can complete the body of a disjunction that was passed over.
        while before < self.label.atoms().len() {
            before = self.label.atoms().len();
            for position in 0..before {
                let atom = self.label.atoms()[position];
                if index.kinds(atom).has(Kinds::DISJUNCTION) {
                    let clauses = index.disjunctions[atom.index()].iter();
                    clauses.for_each(|&clause| self.decide(index.program.clause(clause), tactic));
                }
            }
        }
    }

    fn decide(&mut self, clause: &Clause, tactic: Tactic) {
        if self.label.has_clash()
            || self.context.stuck
            || !self.label.contains_all(&clause.body)
            || clause.head.iter().any(|&atom| self.label.contains(atom))
        {
            return;
        }
        // Helpers come first, because a guessed class becomes a possible subsumer.
        let mut disjuncts = clause.head.clone();
        disjuncts.sort_by_key(|&atom| {
            (self.index.class(atom).is_some(), self.index.demands[atom.index()].len())
        });
        let mut disjuncts = disjuncts.into_iter();
        match tactic {
            Tactic::Exclude => {
                let mut viable = disjuncts.filter(|&atom| !self.excludes(atom));
                if let (only, None) = (viable.next(), viable.next()) {
                    self.label.add(only.unwrap_or(Atom::BOTTOM));
                    self.propagate();
                }
            }
            Tactic::Guess => self.context.stuck |= !disjuncts.any(|atom| self.accepts(atom)),
        }
    }

    fn excludes(&mut self, atom: Atom) -> bool {
        let (mark, clashes) = self.assume(atom);
        self.retract(mark);
        clashes
    }

    /// Keeps the atom unless it clashes or leaves the context stuck.
    fn accepts(&mut self, atom: Atom) -> bool {
        let (mark, clashes) = self.assume(atom);
        let is_harmless = !clashes && !self.context.stuck;
        if !is_harmless {
            self.retract(mark);
        }
        is_harmless
    }

    /// Adds the atom with its consequences, and tells whether they clash.
    fn assume(&mut self, atom: Atom) -> (Mark, bool) {
        let (atoms, slots) = (self.label.atoms().len(), self.context.slots.len());
        let mark = Mark { atoms, slots, stuck: self.context.stuck };
        self.label.add(atom);
        self.propagate();
        (mark, self.label.has_clash() || self.has_clashing_successor(slots))
    }

    fn retract(&mut self, mark: Mark) {
        self.label.truncate(mark.atoms);
        self.context.slots.truncate(mark.slots);
        (self.expanded, self.context.stuck) = (mark.atoms, mark.stuck);
    }
}
