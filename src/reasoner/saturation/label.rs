//! The label that a thread is working on, and the rules that stay within it.

use fixedbitset::FixedBitSet;

use super::index::{Index, Kinds};
use crate::reasoner::normalize::Atom;

/// A set of atoms in the order of their derivation. Contexts store plain lists, and only the one at
/// work pays for constant-time membership.
pub(super) struct Label {
    atoms: Vec<Atom>,
    members: FixedBitSet,
    /// How many of the atoms have had their consequences drawn.
    closed: usize,
}

impl Label {
    pub(super) fn new(index: &Index) -> Self {
        let members = FixedBitSet::with_capacity(index.program.atom_count());
        Self { atoms: Vec::new(), members, closed: 0 }
    }

    /// Replaces the atoms by some that need no more closing.
    pub(super) fn load(&mut self, closed: &[Atom]) {
        self.truncate(0);
        self.atoms.extend_from_slice(closed);
        closed.iter().for_each(|atom| self.members.insert(atom.index()));
        self.closed = closed.len();
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.atoms.drain(length..).for_each(|atom| self.members.remove(atom.index()));
        self.closed = self.closed.min(length);
    }

    pub(super) fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    #[inline]
    pub(super) fn contains(&self, atom: Atom) -> bool {
        self.members.contains(atom.index())
    }

    pub(super) fn contains_all(&self, atoms: &[Atom]) -> bool {
        atoms.iter().all(|&atom| self.contains(atom))
    }

    pub(super) fn has_clash(&self) -> bool {
        self.contains(Atom::BOTTOM)
    }

    #[inline]
    pub(super) fn add(&mut self, atom: Atom) {
        if !self.members.put(atom.index()) {
            self.atoms.push(atom);
        }
    }

    pub(super) fn add_all(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|&atom| self.add(atom));
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed == self.atoms.len()
    }

    /// Applies the Horn clauses until nothing is new or there is a clash, and returns the kinds of
    /// the atoms that were not closed before.
    ///
    /// `M ⊑ A₁, …, M ⊑ Aₙ` and `A₁ ⊓ … ⊓ Aₙ ⊑ B` give `M ⊑ B`.
    pub(super) fn close(&mut self, index: &Index) -> Kinds {
        let mut all = Kinds::default();
        while !self.is_closed() && !self.has_clash() {
            let (start, mut kinds) = (self.closed, Kinds::default());
            while let Some(&atom) = self.atoms.get(self.closed) {
                self.closed += 1;
                kinds.add(index.kinds(atom));
                self.add_all(&index.implies[atom.index()]);
            }
            // The clauses of a popular atom are listed under their other atoms, old ones included.
            let start = if kinds.has(Kinds::POPULAR) { 0 } else { start };
            (start..self.closed).for_each(|position| self.join(self.atoms[position], index));
            all.add(kinds);
        }
        all
    }

    #[inline]
    fn join(&mut self, atom: Atom, index: &Index) {
        for join in &index.joins[atom.index()] {
            if self.contains(join.partner)
                && !self.contains(join.head)
                && self.contains_all(&index.program.clause(join.clause).body)
            {
                self.add(join.head);
            }
        }
    }
}
