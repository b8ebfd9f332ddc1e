//! The conflicts, and the repairs as the models of a propositional formula.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use crate::explain::{hitting, sets};
use crate::model::AxiomId;
use crate::{Control, Halt};

/// With more repairs than this, axioms are not labelled with them.
const LABELLED_REPAIRS: usize = 10_000;

pub(super) struct Conflicts {
    sets: Vec<Vec<AxiomId>>,
    suspects: Vec<AxiomId>,
    /// For each suspect, the sets that it is in.
    occurrences: HashMap<AxiomId, Vec<usize>>,
}

impl Conflicts {
    pub(super) fn new(family: Vec<Vec<AxiomId>>) -> Self {
        let minimal = hitting::minimal_sets(family);
        let occurrences = hitting::occurrences(&minimal);
        let suspects = occurrences.keys().copied().collect();
        Self { sets: minimal, suspects, occurrences: occurrences.into_iter().collect() }
    }

    /// Sorted.
    pub(super) fn suspects(&self) -> &[AxiomId] {
        &self.suspects
    }

    fn around(&self, axiom: AxiomId) -> impl Iterator<Item = &[AxiomId]> {
        self.occurrences.get(&axiom).into_iter().flatten().map(|&at| &self.sets[at][..])
    }

    /// Whether some repair keeps all of these sorted axioms.
    pub(super) fn spare(&self, axioms: &[AxiomId]) -> bool {
        !axioms.iter().flat_map(|&id| self.around(id)).any(|set| sets::is_subset(set, axioms))
    }

    /// One repair, which keeps as many of these suspects as it can, in this order.
    pub(super) fn repair_sparing(&self, first: &[AxiomId]) -> Vec<AxiomId> {
        let mut kept = HashSet::new();
        for &id in first.iter().chain(&self.suspects) {
            if !self.around(id).any(|set| set.iter().all(|a| *a == id || kept.contains(a))) {
                kept.insert(id);
            }
        }
        self.suspects.iter().copied().filter(|id| !kept.contains(id)).collect()
    }

    /// With a variable for each suspect that is kept: no conflict is kept whole, and each suspect
    /// that is dropped is the only one that is dropped from some conflict.
    pub(super) fn repairs<'a>(&'a self, control: &'a Control) -> Repairs<'a> {
        let mut solver = BasicSolver::default();
        let watch = control.clone();
        solver.cb_mut().set_stop(move || watch.check().is_err());
        let kept = self.suspects.iter().map(|&id| (id, Lit::new(solver.new_var_default(), true)));
        let mut repairs = Repairs { kept: kept.collect(), solver, conflicts: self, control };
        self.sets.iter().for_each(|set| repairs.exclude(set));
        let Repairs { solver, kept, .. } = &mut repairs;
        for id in &self.suspects {
            let mut excuses = vec![kept[id]];
            for set in self.around(*id) {
                let is_alone = Lit::new(solver.new_var_default(), true);
                for other in set.iter().filter(|&other| other != id) {
                    solver.add_clause_reuse(&mut vec![!is_alone, kept[other]]);
                }
                excuses.push(is_alone);
            }
            solver.add_clause_reuse(&mut excuses);
        }
        repairs
    }

    /// Every repair, unless there are more than `limit`; `purpose` says what they were for.
    pub(super) fn all_repairs(
        &self,
        limit: usize,
        purpose: &str,
        control: &Control,
    ) -> Result<Vec<Vec<AxiomId>>, Halt> {
        let (mut repairs, mut all) = (self.repairs(control), Vec::new());
        while let Some(dropped) = repairs.any()? {
            if all.len() == limit {
                return Err(Halt::Undecided(format!("{purpose} stops at {limit} repairs")));
            }
            let mut differs = dropped.iter().map(|id| repairs.kept[id]).collect();
            repairs.solver.add_clause_reuse(&mut differs);
            all.push(dropped);
        }
        Ok(all)
    }

    pub(super) fn labels(&self, control: &Control) -> Result<Labels, Halt> {
        let repairs = self.all_repairs(LABELLED_REPAIRS, "counting support", control)?;
        let label = |id: &AxiomId| {
            let mut label = FixedBitSet::with_capacity(repairs.len());
            label.extend((0..repairs.len()).filter(|&at| !sets::contains(&repairs[at], id)));
            (*id, label)
        };
        Ok(Labels { count: repairs.len(), suspects: self.suspects.iter().map(label).collect() })
    }
}

/// The repairs that have not been excluded.
pub(super) struct Repairs<'a> {
    conflicts: &'a Conflicts,
    solver: BasicSolver,
    kept: HashMap<AxiomId, Lit>,
    control: &'a Control,
}

impl Repairs<'_> {
    /// Excludes the repairs that keep all of these suspects.
    pub(super) fn exclude(&mut self, suspects: &[AxiomId]) {
        self.solver.add_clause_reuse(&mut suspects.iter().map(|id| !self.kept[id]).collect());
    }

    pub(super) fn any(&mut self) -> Result<Option<Vec<AxiomId>>, Halt> {
        let verdict = self.solver.solve_limited(&[]);
        // The solver gives no verdict only if the control has stopped it.
        self.control.check()?;
        let is_dropped = |id: &AxiomId| self.solver.value_lit(self.kept[id]) != lbool::TRUE;
        let dropped = self.conflicts.suspects.iter().copied().filter(is_dropped);
        Ok((verdict == lbool::TRUE).then(|| dropped.collect()))
    }
}

/// The compiled form: each suspect with the numbers of the repairs that keep it.
pub(super) struct Labels {
    pub(super) count: usize,
    suspects: Vec<(AxiomId, FixedBitSet)>,
}

impl Labels {
    /// The repairs that keep all of these sorted axioms.
    pub(super) fn keeping(&self, axioms: &[AxiomId]) -> FixedBitSet {
        let mut repairs = FixedBitSet::with_capacity(self.count);
        repairs.insert_range(..);
        let own = self.suspects.iter().filter(|(id, _)| sets::contains(axioms, id));
        own.for_each(|(_, label)| repairs.intersect_with(label));
        repairs
    }

    pub(super) fn dropped_by(&self, repair: usize) -> Vec<AxiomId> {
        self.suspects.iter().filter(|(_, label)| !label[repair]).map(|&(id, _)| id).collect()
    }
}
