//! Diagnoses: the minimal sets of axioms without which none of some goals follows, smallest first.
//!
//! They are the minimal hitting sets of the justifications, but only the justifications that get
//! in the way are computed: take a smallest hitting set of the known ones, and if a goal still
//! follows without it, learn why and try again. To go on, the candidates are split as in Lawler's
//! method: after {a₁, …, aₙ}, part i keeps aᵢ and removes a₁, …, aᵢ₋₁.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::search::Oracle;
use super::{Explainer, Found, Search, hitting, sets};
use crate::model::AxiomId;
use crate::reasoner::Goal;
use crate::{Control, Halt};

/// The steps that one search for a smallest hitting set may take.
const SOLVER_BUDGET: usize = 200_000;
/// The candidates that may be tried to learn whether the wanted diagnoses are all.
const LOOK_AHEAD: usize = 16;

/// The diagnoses that remove some axioms and keep some others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    /// None of them is smaller.
    size: usize,
    /// Among equals the newest part goes first, which keeps the queue short.
    age: Reverse<usize>,
    removed: Vec<AxiomId>,
    kept: Vec<AxiomId>,
}

struct Diagnoser<'a> {
    oracles: Vec<Oracle<'a>>,
    conflicts: Vec<Vec<AxiomId>>,
    open: BinaryHeap<Reverse<Part>>,
    parts_made: usize,
    smallest_first: bool,
}

pub(crate) struct Diagnoses {
    /// If no goal follows, the one diagnosis is empty; if one is a tautology, there is none.
    pub(crate) found: Found,
    /// Whether the order by size is proved. Every diagnosis is minimal either way.
    pub(crate) smallest_first: bool,
}

impl Explainer {
    /// The diagnoses for the goals; `report` sees each as soon as it is found.
    pub(crate) fn diagnoses(
        &self,
        goals: Vec<Goal>,
        search: &Search,
        control: &Control,
        report: &mut dyn FnMut(&[AxiomId]),
    ) -> Diagnoses {
        let oracle =
            |goal| control.check().map(|()| Oracle::new(self, goal, search.standing, control));
        let mut diagnoser = Diagnoser {
            oracles: Vec::new(),
            conflicts: Vec::new(),
            open: BinaryHeap::new(),
            parts_made: 0,
            smallest_first: true,
        };
        diagnoser.push(0, Vec::new(), Vec::new());
        let mut found = Found::default();
        let run = || {
            diagnoser.oracles = goals.into_par_iter().map(oracle).collect::<Result<_, _>>()?;
            while !diagnoser.open.is_empty() && search.max.is_none_or(|max| found.sets.len() < max)
            {
                control.check()?;
                found.sets.extend(diagnoser.step()?.inspect(|diagnosis| report(diagnosis)));
            }
            Ok(())
        };
        found.halt = { run }().err();
        let smallest_first = diagnoser.smallest_first;
        found.complete = found.halt.is_none() && diagnoser.is_exhausted();
        Diagnoses { found, smallest_first }
    }
}

impl Diagnoser<'_> {
    fn push(&mut self, size: usize, removed: Vec<AxiomId>, kept: Vec<AxiomId>) {
        self.parts_made += 1;
        self.open.push(Reverse(Part { size, age: Reverse(self.parts_made), removed, kept }));
    }

    fn is_exhausted(&mut self) -> bool {
        for _ in 0..LOOK_AHEAD {
            if self.open.is_empty() {
                return true;
            }
            if !self.smallest_first || !matches!(self.step(), Ok(None)) {
                break;
            }
        }
        false
    }

    /// Works on the most promising part, which may give a diagnosis.
    fn step(&mut self) -> Result<Option<Vec<AxiomId>>, Halt> {
        let Some(Reverse(part)) = self.open.pop() else { return Ok(None) };
        let Some(candidate) = self.candidate(&part) else { return Ok(None) };
        let is_premature = self.smallest_first && candidate.len() > part.size;
        if is_premature || self.still_follows(&candidate)? {
            self.push(candidate.len(), part.removed, part.kept);
            return Ok(None);
        }
        let chosen = sets::difference(&candidate, &part.removed);
        for (i, &axiom) in chosen.iter().enumerate() {
            let removed = sets::union(&part.removed, &chosen[..i]);
            self.push(part.size, removed, sets::union(&part.kept, &[axiom]));
        }
        Ok(self.is_minimal(&candidate, &part.removed)?.then_some(candidate))
    }

    /// The best hitting set of the known conflicts within the part, if it has any.
    fn candidate(&mut self, part: &Part) -> Option<Vec<AxiomId>> {
        let is_open = |set: &&Vec<AxiomId>| !set.iter().any(|a| sets::contains(&part.removed, a));
        let open = self.conflicts.iter().filter(is_open);
        let family: Vec<_> = open.map(|set| sets::difference(set, &part.kept)).collect();
        if family.iter().any(Vec::is_empty) {
            return None;
        }
        let mut budget = if self.smallest_first { SOLVER_BUDGET } else { 0 };
        let chosen = hitting::smallest(family.clone(), &mut budget).unwrap_or_else(|_| {
            self.smallest_first = false;
            hitting::irreducible(&family)
        });
        Some(sets::union(&part.removed, &chosen))
    }

    /// Whether some goal follows without these axioms. Each that does gives a new conflict.
    fn still_follows(&mut self, removed: &[AxiomId]) -> Result<bool, Halt> {
        let conflict = |oracle: &mut Oracle| {
            let found = oracle.justify(&oracle.doubted_except(removed));
            found.map(|found| found.map(|subset| oracle.ids(&subset))).transpose()
        };
        let mut new: Vec<_> =
            self.oracles.par_iter_mut().filter_map(conflict).collect::<Result<_, _>>()?;
        if new.is_empty() {
            return Ok(false);
        }
        new.append(&mut self.conflicts);
        self.conflicts = hitting::minimal_sets(new);
        Ok(true)
    }

    /// The chosen axioms are each the only one to hit some conflict; the imposed ones may not be.
    fn is_minimal(&mut self, diagnosis: &[AxiomId], imposed: &[AxiomId]) -> Result<bool, Halt> {
        for &axiom in imposed {
            let others = sets::difference(diagnosis, &[axiom]);
            let is_missed = |set: &Vec<AxiomId>| !set.iter().any(|a| sets::contains(&others, a));
            if !self.conflicts.iter().any(is_missed) && !self.still_follows(&others)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
