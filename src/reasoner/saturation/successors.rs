//! The rules that change a context's successors: universal restrictions and limits.

use std::borrow::Cow;

use super::activation::{Activation, Outcome};
use super::edge::{Edge, FullLimit, Successor};
use super::graph::Slot;
use super::index::Kinds;
use crate::reasoner::normalize::{Atom, Limit, LimitId};

/// A slot, and the successor that it is about to have.
struct Draft<'a> {
    slot: Slot,
    successor: Cow<'a, Successor>,
    is_new: bool,
}

impl<'a> Draft<'a> {
    fn new(slot: Slot, edges: &'a [Edge], is_new: bool) -> Self {
        Self { slot, successor: Cow::Borrowed(&edges[slot.edge.index()].successor), is_new }
    }

    fn is_changed(&self) -> bool {
        matches!(self.successor, Cow::Owned(_))
    }
}

impl Activation<'_> {
    pub(super) fn shape_successors(&mut self, outcome: &mut Outcome) {
        let (kinds, edges) = (self.context.kinds, self.edges);
        if !kinds.has(Kinds::FORWARD) && !kinds.has(Kinds::COUNTED) {
            return;
        }
        let slots = self.context.slots.drain(..).enumerate();
        let drafts = slots.map(|(at, slot)| Draft::new(slot, edges, at >= outcome.first_new_slot));
        let mut drafts: Vec<_> = drafts.collect();
        if kinds.has(Kinds::COUNTED) {
            drafts.iter_mut().for_each(|draft| self.add_returning_links(draft));
            self.apply_limits(&mut drafts);
        }
        self.apply_universals(&mut drafts);
        outcome.first_new_slot = drafts.partition_point(|draft| !draft.is_new);
        for (position, draft) in drafts.into_iter().enumerate() {
            self.context.slots.push(draft.slot);
            if let Cow::Owned(successor) = draft.successor {
                outcome.reshaped.push((position, successor));
            }
        }
    }

    /// Whether the Horn clauses alone refute the successor of a slot from this position on.
    pub(super) fn has_clashing_successor(&mut self, first: usize) -> bool {
        let slots = self.context.slots[first..].iter();
        let mut drafts: Vec<_> = slots.map(|&slot| Draft::new(slot, self.edges, true)).collect();
        self.apply_universals(&mut drafts);
        drafts.iter().any(|draft| {
            self.spare.load(&[]);
            self.spare.add(Atom::TOP);
            self.spare.add_all(&draft.successor.core);
            self.spare.close(self.index);
            self.spare.has_clash()
        })
    }

    /// The limits that the label's atoms hold.
    pub(super) fn own_limits(&self) -> impl Iterator<Item = LimitId> {
        let holders = self.label.atoms().iter().filter(|&&a| self.index.kinds(a).has(Kinds::LIMIT));
        holders.flat_map(|&atom| self.index.program.rules(atom).limits())
    }

    /// `M ⊑ ∃R.N`, `M ⊑ ∀S.B` and `R ⊑ S` give `M ⊑ ∃R.(N ⊓ B)`.
    fn apply_universals(&self, drafts: &mut [Draft]) {
        let (index, atoms) = (self.index, self.label.atoms());
        let start = drafts.iter().map(|draft| draft.slot.applied as usize).min();
        let mut universals = Vec::new();
        for (position, &atom) in atoms.iter().enumerate().skip(start.unwrap_or(atoms.len())) {
            if index.kinds(atom).has(Kinds::FORWARD) {
                universals
                    .extend(index.forward[atom.index()].iter().map(|&u| (position as u32, u)));
            }
        }
        for Draft { slot, successor, .. } in drafts {
            let new = universals.partition_point(|&(position, _)| position < slot.applied);
            for &(_, (link, atom)) in &universals[new..] {
                if successor.has_link(index.program, link) && !successor.has_atom(atom) {
                    successor.to_mut().add_atom(atom);
                }
            }
            slot.applied = atoms.len() as u32;
        }
    }

    /// Where a successor's `S`-successor is this element again, the edge to it has `S⁻` too.
    fn add_returning_links(&self, draft: &mut Draft) {
        let program = self.index.program;
        for full in &self.edges[draft.slot.edge.index()].full_limits {
            let limit = program.limit(full.limit);
            if limit.count > 1 || !self.label.contains(limit.filler) {
                continue;
            }
            for link in &self.edges[full.edge.index()].successor.links {
                if !draft.successor.has_link(program, link.inverse()) {
                    draft.successor.to_mut().add_link(program, link.inverse());
                    draft.slot.applied = 0;
                }
            }
        }
    }

    /// A change to a slot brings another activation, so only limits on unchanged slots are final
    /// enough to be reported as full or to leave the context stuck.
    fn apply_limits(&mut self, drafts: &mut Vec<Draft>) {
        let program = self.index.program;
        let links = drafts.iter().flat_map(|draft| &draft.successor.links);
        let global = links.flat_map(|&link| &program.link_rules(link).limits).copied();
        let mut limits: Vec<_> = global.chain(self.own_limits()).collect();
        limits.sort_unstable();
        limits.dedup();
        for &id in &limits {
            self.merge_under(program.limit(id), drafts);
        }
        for id in limits {
            let limit = program.limit(id);
            let counted = drafts.iter().filter(|draft| self.counts(limit, draft));
            let total: u64 = counted.clone().map(|draft| u64::from(draft.slot.count)).sum();
            let first = counted.clone().next().map(|draft| draft.slot.edge);
            if counted.clone().any(|draft| draft.slot.count > limit.count) {
                return self.label.add(Atom::BOTTOM);
            } else if drafts.iter().any(Draft::is_changed) {
                continue;
            }
            self.context.stuck |= total > u64::from(limit.count);
            let full = first.filter(|_| total == u64::from(limit.count));
            let full = full.map(|edge| FullLimit { limit: id, edge });
            self.context.full_limits.extend(full.filter(|f| !self.context.full_limits.contains(f)));
        }
    }

    /// `M ⊑ ∃R.N`, `M ⊑ ∃S.L`, `M ⊑ ≤1 T.B`, `R ⊑ T`, `S ⊑ T`, `N ⊑ B` and `L ⊑ B` give
    /// `M ⊑ ∃(R ⊓ S).(N ⊓ L)`. Under a higher limit only slots with equal successors merge, the
    /// larger count serving both.
    fn merge_under(&self, limit: &Limit, drafts: &mut Vec<Draft>) {
        let program = self.index.program;
        let mut next = 0;
        while let Some(found) = drafts[next..].iter().position(|draft| self.counts(limit, draft)) {
            let later = next + found;
            let absorbs = |draft: &Draft| {
                self.counts(limit, draft)
                    && (limit.count == 1 || draft.successor == drafts[later].successor)
            };
            let Some(earlier) = drafts[..later].iter().position(absorbs) else {
                next = later + 1;
                continue;
            };
            let Draft { slot, successor, .. } = drafts.remove(later);
            let kept = &mut drafts[earlier];
            let mut merged = kept.successor.as_ref().clone();
            successor.links.iter().for_each(|&link| merged.add_link(program, link));
            successor.core.iter().for_each(|&atom| merged.add_atom(atom));
            kept.slot.count = kept.slot.count.max(slot.count);
            if merged != *kept.successor {
                (kept.successor, kept.slot.applied) = (Cow::Owned(merged), 0);
            }
            next = later;
        }
    }

    fn counts(&self, limit: &Limit, draft: &Draft) -> bool {
        draft.successor.has_link(self.index.program, limit.link)
            && (draft.successor.has_atom(limit.filler)
                || self.edges[draft.slot.edge.index()].fillers.contains(&limit.filler))
    }
}
