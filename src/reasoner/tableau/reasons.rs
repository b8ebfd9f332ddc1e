//! Why each fact holds: a graph from facts to their premises, down to decisions and axioms.

use std::collections::BinaryHeap;

use super::graph::{Lit, NodeId};
use crate::model::{AxiomId, DataPropertyId, LiteralId};
use crate::reasoner::normalize::Origin;

/// A premise: an entry of [`Reasons`], or an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Dep(u32);

impl Dep {
    /// Holds of every element in every model.
    pub(super) const NONE: Self = Self(0);
    /// Holds without a guess, but only of these particular elements.
    pub(super) const GIVEN: Self = Self(1);
    const AXIOM: u32 = 1 << 31;

    fn axiom(self) -> Option<AxiomId> {
        (self.0 >= Self::AXIOM).then_some(AxiomId(self.0 & !Self::AXIOM))
    }

    /// The position among the entries, which the constants and the axioms have not.
    fn entry(self) -> Option<usize> {
        (2..Self::AXIOM).contains(&self.0).then(|| self.0 as usize - 2)
    }
}

/// What an entry says, as far as its opposite can be stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Lit(NodeId, Lit),
    Equal(NodeId, NodeId),
    Different(NodeId, NodeId),
    Value(NodeId, DataPropertyId, LiteralId),
    /// Any other fact, or a step on the way to one.
    Step,
}

struct Entry {
    subject: Subject,
    /// The latest decision that it rests on; 0 for none.
    level: u32,
    /// Where its premises end in [`Reasons::premises`].
    end: u32,
}

/// An entry comes after its premises.
#[derive(Default)]
pub(super) struct Reasons {
    entries: Vec<Entry>,
    premises: Vec<Dep>,
    /// Off only before the first decision.
    pub(super) recording: bool,
    pub(super) tracing: bool,
}

/// What a clash comes down to: `culprit` cannot hold together with `premises`.
pub(super) struct Cut {
    pub(super) culprit: Subject,
    pub(super) premises: Vec<Dep>,
}

impl Reasons {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
        self.premises.truncate(self.entries.last().map_or(0, |entry| entry.end as usize));
    }

    #[inline]
    pub(super) fn origin(&self, origin: Origin) -> Dep {
        match origin.axiom() {
            Some(axiom) if self.tracing => Dep(axiom.0 | Dep::AXIOM),
            _ => Dep::NONE,
        }
    }

    #[inline]
    pub(super) fn derive(&mut self, subject: Subject, premises: &[Dep]) -> Dep {
        if !self.recording {
            return Dep::GIVEN;
        }
        let level = premises.iter().map(|&premise| self.level(premise)).max().unwrap_or(0);
        self.premises.extend(premises.iter().filter(|&&premise| premise != Dep::NONE));
        self.push(subject, level)
    }

    pub(super) fn decide(&mut self, subject: Subject, level: u32) -> Dep {
        self.recording = true;
        self.push(subject, level)
    }

    fn push(&mut self, subject: Subject, level: u32) -> Dep {
        self.entries.push(Entry { subject, level, end: self.premises.len() as u32 });
        Dep(self.entries.len() as u32 + 1)
    }

    #[inline]
    pub(super) fn level(&self, dep: Dep) -> u32 {
        dep.entry().map_or(0, |entry| self.entries[entry].level)
    }

    pub(super) fn is_certain(&self, dep: Dep) -> bool {
        self.level(dep) == 0
    }

    /// `None` for an axiom; [`Subject::Step`] for what is not recorded.
    pub(super) fn subject(&self, dep: Dep) -> Option<Subject> {
        let subject = dep.entry().map_or(Subject::Step, |entry| self.entries[entry].subject);
        dep.axiom().is_none().then_some(subject)
    }

    fn premises_of(&self, entry: usize) -> &[Dep] {
        let start = entry.checked_sub(1).map_or(0, |before| self.entries[before].end);
        &self.premises[start as usize..self.entries[entry].end as usize]
    }

    /// Replaces the clash's premises from entry `decision` on by their own, latest first, until one
    /// is left that can be denied: the first unique implication point, the decision at the latest.
    pub(super) fn cut(
        &self,
        clash: Dep,
        decision: usize,
        deniable: impl Fn(Subject) -> bool,
    ) -> Cut {
        let mut recent: BinaryHeap<usize> = clash.entry().into_iter().collect();
        let mut premises = Vec::new();
        let mut culprit = self.entries[decision].subject;
        while let Some(entry) = recent.pop() {
            while recent.peek() == Some(&entry) {
                recent.pop();
            }
            if recent.is_empty() && deniable(self.entries[entry].subject) {
                culprit = self.entries[entry].subject;
                break;
            }
            for &premise in self.premises_of(entry) {
                match premise.entry() {
                    Some(earlier) if earlier >= decision => recent.push(earlier),
                    _ => premises.push(premise),
                }
            }
        }
        premises.sort_unstable();
        premises.dedup();
        Cut { culprit, premises }
    }

    /// The axioms below a premise, sorted.
    pub(super) fn axioms(&self, dep: Dep) -> Vec<AxiomId> {
        let mut seen = fixedbitset::FixedBitSet::with_capacity(self.entries.len());
        let mut axioms = Vec::new();
        let mut open = vec![dep];
        while let Some(dep) = open.pop() {
            axioms.extend(dep.axiom());
            if let Some(entry) = dep.entry().filter(|&entry| !seen.put(entry)) {
                open.extend(self.premises_of(entry));
            }
        }
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }
}
