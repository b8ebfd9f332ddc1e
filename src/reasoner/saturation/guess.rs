//! Chooses disjuncts, so that a context's label can be part of a model. A wrong choice is never
//! undone: it only leaves the classes that reach it to the tableau.

use super::activation::Activation;
use super::index::Kinds;
use crate::reasoner::normalize::{Atom, Clause};

impl Activation<'_> {
    /// Satisfies every disjunction whose body holds, or clashes.
    pub(super) fn decide_disjunctions(&mut self) {
        let index = self.index;
        let (mut position, mut length) = (0, self.label.atoms().len());
        while !self.label.has_clash() && !self.context.stuck {
            let Some(&atom) = self.label.atoms().get(position) else {
                // A choice can complete the body of a disjunction that was passed over.
                if std::mem::replace(&mut length, position) == position {
                    return;
                }
                position = 0;
                continue;
            };
            position += 1;
            if index.kinds(atom).has(Kinds::DISJUNCTION) {
                let clauses = index.disjunctions[atom.index()].iter();
                clauses.for_each(|&clause| self.decide(index.program.clause(clause)));
            }
        }
    }

    /// Helpers are tried first, because a class would become a possible subsumer.
    fn decide(&mut self, clause: &Clause) {
        if self.label.has_clash()
            || !self.label.contains_all(&clause.body)
            || clause.head.iter().any(|&atom| self.label.contains(atom))
        {
            return;
        }
        let mut disjuncts = clause.head.clone();
        disjuncts.sort_by_key(|&atom| {
            (self.index.class(atom).is_some(), self.index.demands[atom.index()].len())
        });
        if !disjuncts.into_iter().any(|atom| self.attempt(atom)) {
            self.label.add(Atom::BOTTOM);
        }
    }

    /// Adds the atom with its consequences, unless they clash at once or leave the context stuck.
    fn attempt(&mut self, atom: Atom) -> bool {
        let (length, slots) = (self.label.atoms().len(), self.context.slots.len());
        let stuck = self.context.stuck;
        self.label.add(atom);
        self.propagate();
        if !self.label.has_clash() && self.context.stuck == stuck {
            return true;
        }
        self.label.truncate(length);
        self.context.slots.truncate(slots);
        (self.expanded, self.context.stuck) = (length, stuck);
        false
    }
}
