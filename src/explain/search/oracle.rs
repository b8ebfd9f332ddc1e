//! Answers "does the goal follow from this subset?" with as few reasoner calls as it can.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::Standing;
use crate::explain::Explainer;
use crate::explain::modules::{Modules, Seeds};
use crate::model::{Axiom, AxiomId, Ontology};
use crate::reasoner::{self, Goal, InferenceGraph};
use crate::{Control, Halt};

/// How many subsets that fail to entail the goal are remembered.
const REMEMBERED: usize = 256;
/// What a reasoner call costs apart from its axioms, in the unit of [`Oracle::work`].
const CALL_COST: u64 = 16;
/// How many axioms a module extraction handles at the cost of one axiom in a reasoner call.
const MODULE_DISCOUNT: u64 = 16;

/// Some of an [`Oracle`]'s doubted axioms, by position. Its fixed axioms are always implied.
pub(in crate::explain) type Subset = FixedBitSet;

/// One goal, and the module of the axioms that may serve to prove it.
pub(in crate::explain) struct Oracle<'a> {
    pub(super) ontology: &'a Ontology,
    pub(super) goal: Goal,
    pub(super) control: &'a Control,
    modules: Modules,
    seeds: Seeds,
    /// In EL, it stands in for both the modules and the reasoner.
    inferences: Option<InferenceGraph>,
    fixed: FixedBitSet,
    too_weak: VecDeque<Subset>,
    bulk: u64,
    work: u64,
}

impl<'a> Oracle<'a> {
    /// An oracle over the goal's module of the whole ontology.
    pub(in crate::explain) fn new(
        explainer: &'a Explainer,
        goal: Goal,
        standing: &dyn Fn(AxiomId) -> Standing,
        control: &'a Control,
    ) -> Self {
        let mut axioms = explainer.module(&goal);
        axioms.retain(|&id| standing(id) != Standing::Absent);
        let mut oracle = Self::over(&explainer.ontology, axioms, goal, control);
        let axioms = oracle.modules.axioms().iter().enumerate();
        let fixed = axioms.filter(|&(_, &id)| standing(id) == Standing::Fixed);
        oracle.fixed.extend(fixed.map(|(position, _)| position));
        oracle
    }

    /// An oracle over just these axioms, which are sorted and all doubted.
    pub(in crate::explain) fn over(
        ontology: &'a Ontology,
        axioms: Vec<AxiomId>,
        goal: Goal,
        control: &'a Control,
    ) -> Self {
        let fixed = FixedBitSet::with_capacity(axioms.len());
        let work = axioms.len() as u64;
        let modules = Modules::new(ontology, axioms);
        let seeds = modules.seeds(ontology.terms(), &goal);
        let axioms = modules.axioms().iter().map(|&id| &ontology[id]);
        // After a halt, the first question halts too.
        let inferences =
            InferenceGraph::new(ontology.terms(), axioms, &goal, control).ok().flatten();
        let (bulk, too_weak) = (modules.bulk(), VecDeque::new());
        Self { ontology, goal, control, modules, seeds, inferences, fixed, too_weak, bulk, work }
    }

    /// An oracle over the fixed axioms and these doubted ones.
    pub(super) fn restricted(&self, subset: &Subset) -> Self {
        let axioms = self.ids(&(subset | &self.fixed));
        let mut oracle = Self::over(self.ontology, axioms, self.goal.clone(), self.control);
        oracle.fixed = oracle.subset_of(&self.ids(&self.fixed));
        oracle
    }

    /// The effort so far, counted in small axioms given to the reasoner: unlike time, it is the same on
    /// every run.
    pub(in crate::explain) fn work(&self) -> u64 {
        self.work
    }

    /// Counts work that was done elsewhere.
    pub(super) fn charge(&mut self, work: u64) {
        self.work += work;
    }

    /// The number of positions, doubted and fixed.
    pub(super) fn size(&self) -> usize {
        self.fixed.len()
    }

    pub(super) fn is_fixed(&self, position: usize) -> bool {
        self.fixed[position]
    }

    pub(super) fn axiom(&self, position: usize) -> &'a Axiom {
        &self.ontology[self.id(position)]
    }

    pub(super) fn id(&self, position: usize) -> AxiomId {
        self.modules.axioms()[position]
    }

    pub(in crate::explain) fn ids(&self, subset: &Subset) -> Vec<AxiomId> {
        subset.ones().map(|position| self.id(position)).collect()
    }

    pub(super) fn subset(&self, positions: impl IntoIterator<Item = usize>) -> Subset {
        let mut subset = FixedBitSet::with_capacity(self.size());
        subset.extend(positions);
        subset
    }

    /// Those of the axioms that this oracle has.
    pub(super) fn subset_of(&self, ids: &[AxiomId]) -> Subset {
        self.subset(ids.iter().filter_map(|id| self.modules.axioms().binary_search(id).ok()))
    }

    pub(in crate::explain) fn doubted(&self) -> Subset {
        &self.modules.everything() ^ &self.fixed
    }

    /// The doubted axioms other than these.
    pub(in crate::explain) fn doubted_except(&self, ids: &[AxiomId]) -> Subset {
        let mut subset = self.doubted();
        subset.difference_with(&self.subset_of(ids));
        subset
    }

    /// The part of the subset that can be in a justification.
    pub(super) fn module(&mut self, subset: &Subset) -> Subset {
        let within = subset | &self.fixed;
        self.work += 1 + within.count_ones(..) as u64 / MODULE_DISCOUNT;
        let mut module = match &self.inferences {
            Some(inferences) => inferences.relevant(&within),
            None => self.modules.module(&self.seeds, &within),
        };
        module.difference_with(&self.fixed);
        module
    }

    pub(super) fn in_order_of_use(&self, subset: &Subset) -> Vec<usize> {
        let mut order = self.modules.in_order_of_use(&self.seeds, &(subset | &self.fixed));
        order.retain(|&position| subset[position]);
        order
    }

    pub(super) fn is_known_too_weak(&self, subset: &Subset) -> bool {
        self.too_weak.iter().any(|known| subset.is_subset(known))
    }

    /// The glass box: a traced run on the subset. It can run beside others; pass its result to
    /// [`Self::record`].
    pub(super) fn run(&self, subset: &Subset) -> Result<Option<Subset>, Halt> {
        if let Some(inferences) = &self.inferences {
            return Ok(inferences.support(&(subset | &self.fixed)).map(|used| &used & subset));
        }
        let mut within = subset.clone();
        if !self.fixed.is_clear() {
            within = self.modules.module(&self.seeds, &(subset | &self.fixed));
        }
        let ids = self.ids(&within);
        let axioms = ids.iter().map(|&id| (id, &self.ontology[id]));
        let used = reasoner::trace(self.ontology.terms(), axioms, &self.goal, self.control)?;
        Ok(used.map(|used| &self.subset_of(&used) & subset))
    }

    pub(super) fn record(&mut self, subset: &Subset, entails: bool) {
        self.work +=
            CALL_COST + self.bulk * (subset.count_ones(..) + self.fixed.count_ones(..)) as u64;
        if !entails {
            self.too_weak.retain(|known| !known.is_subset(subset));
            self.too_weak.truncate(REMEMBERED);
            self.too_weak.push_front(subset.clone());
        }
    }

    /// If the subset entails the goal, a part of it that does so too.
    pub(super) fn support(&mut self, subset: &Subset) -> Result<Option<Subset>, Halt> {
        self.control.check()?;
        let module = self.module(subset);
        if self.is_known_too_weak(&module) {
            return Ok(None);
        }
        let support = self.run(&module)?;
        self.record(&module, support.is_some());
        Ok(support)
    }

    pub(super) fn entails(&mut self, subset: &Subset) -> Result<bool, Halt> {
        Ok(self.support(subset)?.is_some())
    }

    /// The black box: makes a subset that entails the goal minimal, by divide and conquer. It
    /// tries to drop a whole block of axioms, and halves the block when that loses the goal.
    pub(super) fn shrink(&mut self, mut subset: Subset) -> Result<Subset, Halt> {
        let mut untested: Vec<usize> = subset.ones().collect();
        let mut width = untested.len() / 8;
        while !untested.is_empty() {
            width = width.clamp(1, untested.len());
            let mut rest = subset.clone();
            untested.iter().rev().take(width).for_each(|&position| rest.remove(position));
            if let Some(support) = self.support(&rest)? {
                untested.retain(|&position| support[position]);
                subset = support;
                width *= 2;
            } else if width == 1 {
                untested.pop();
            } else {
                width /= 2;
            }
        }
        Ok(subset)
    }

    /// One justification within the subset, if there is any.
    pub(in crate::explain) fn justify(&mut self, subset: &Subset) -> Result<Option<Subset>, Halt> {
        self.support(subset)?.map(|support| self.shrink(support)).transpose()
    }
}
