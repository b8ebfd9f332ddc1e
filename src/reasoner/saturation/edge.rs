//! Edges, and what they carry back from a successor to all that demand it.

use smallvec::SmallVec;

use super::graph::{Context, ContextId};
use super::index::{Index, Kinds};
use crate::model::index_types;
use crate::reasoner::normalize::{Atom, LimitId, Link, Program};

index_types! {
    EdgeId;
}

/// Sorted, and without [`Atom::TOP`].
pub(super) type Core = SmallVec<[Atom; 4]>;

/// `∃(R₁ ⊓ … ⊓ Rₘ).(A₁ ⊓ … ⊓ Aₙ)`, with the ranges of the links among the atoms.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Successor {
    pub(super) links: SmallVec<[Link; 4]>,
    pub(super) core: Core,
}

impl Successor {
    pub(super) fn new(program: &Program, link: Link, filler: Atom) -> Self {
        let mut successor = Self::default();
        successor.add_link(program, link);
        successor.add_atom(filler);
        successor
    }

    pub(super) fn has_atom(&self, atom: Atom) -> bool {
        atom == Atom::TOP || self.core.binary_search(&atom).is_ok()
    }

    pub(super) fn add_atom(&mut self, atom: Atom) {
        if let (Err(place), true) = (self.core.binary_search(&atom), atom != Atom::TOP) {
            self.core.insert(place, atom);
        }
    }

    /// Whether the edge has this link or one below it.
    #[inline]
    pub(super) fn has_link(&self, program: &Program, link: Link) -> bool {
        self.links.iter().any(|&own| program.roles.is_sub(own, link))
    }

    pub(super) fn add_link(&mut self, program: &Program, link: Link) {
        if !self.has_link(program, link) {
            self.links.retain(|&mut own| !program.roles.is_sub(link, own));
            self.links.insert(self.links.partition_point(|&own| own < link), link);
            program.link_rules(link).targets.iter().for_each(|&(atom, _)| self.add_atom(atom));
        }
    }
}

/// A limit that an element's successors use up, and the edge to one of them. A predecessor that
/// the limit counts has to be one of those successors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FullLimit {
    pub(super) limit: LimitId,
    pub(super) edge: EdgeId,
}

/// All of its lists only grow.
#[derive(Default)]
pub(super) struct Edge {
    pub(super) successor: Successor,
    /// The context of the successor's core, once some context uses the edge.
    pub(super) target: Option<ContextId>,
    /// The contexts that use the edge, or once did.
    pub(super) sources: Vec<ContextId>,
    /// The atoms that a source gets.
    pub(super) consequences: Vec<Atom>,
    /// The fillers of limits that the target has.
    pub(super) fillers: Vec<Atom>,
    /// The target's full limits that count along this edge's inverse.
    pub(super) full_limits: Vec<FullLimit>,
    atoms_read: usize,
    limits_read: usize,
}

impl Edge {
    /// A source has the domains of the links, and clashes if they are disjoint.
    pub(super) fn new(program: &Program, successor: Successor) -> Self {
        let mut consequences = Vec::new();
        for &link in &successor.links {
            consequences.extend(program.link_rules(link.inverse()).targets.iter().map(|t| t.0));
            let mut excluded = program.link_rules(link).excludes.iter();
            if excluded.any(|&(other, _)| successor.has_link(program, other)) {
                consequences.push(Atom::BOTTOM);
            }
        }
        Self { successor, consequences, ..Self::default() }
    }

    /// Reads what is new in the target, and tells whether the sources need to look again.
    ///
    /// `M ⊑ ∃R.N`, `N ⊑ ∀S.B` and `R⁻ ⊑ S` give `M ⊑ B`; `M ⊑ ∃R.N` and `N ⊑ ⊥` give `M ⊑ ⊥`.
    pub(super) fn refresh(&mut self, target: &Context, index: &Index) -> bool {
        if target.clashed {
            self.consequences.push(Atom::BOTTOM);
            return true;
        }
        let before = self.size();
        let leads_back = |link: Link| self.successor.has_link(index.program, link.inverse());
        for &atom in &target.label[self.atoms_read..] {
            let kinds = index.kinds(atom);
            if kinds.has(Kinds::BACKWARD) {
                let universals = index.backward[atom.index()].iter();
                self.consequences.extend(universals.filter(|u| leads_back(u.0)).map(|u| u.1));
            }
            if kinds.has(Kinds::FILLER) {
                self.fillers.push(atom);
            }
        }
        let full_limits = target.full_limits[self.limits_read..].iter();
        let counts_source = |full: &&FullLimit| leads_back(index.program.limit(full.limit).link);
        self.full_limits.extend(full_limits.filter(counts_source));
        (self.atoms_read, self.limits_read) = (target.label.len(), target.full_limits.len());
        self.size() > before
    }

    fn size(&self) -> usize {
        self.consequences.len() + self.fillers.len() + self.full_limits.len()
    }
}
