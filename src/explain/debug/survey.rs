//! Collects the MUPS of all unsatisfiable classes, and the MIPS among them, within a budget.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rayon::prelude::*;

use crate::explain::search::{Enumeration, Oracle, Progress, Tree};
use crate::explain::{Explainer, Search, sets, unsatisfiability};
use crate::model::{AxiomId, ClassId, EntityKind};
use crate::{Control, Halt};

/// The work that each class gets in the first round; later rounds multiply it.
const FIRST_QUOTA: u64 = 4_000;
/// How many classes are worked on between two looks at the budget.
const CHUNK: usize = 128;

/// What is known about one class.
pub(super) struct Case<'a> {
    pub(super) class: ClassId,
    pub(super) mups: BTreeSet<Vec<AxiomId>>,
    pub(super) complete: bool,
    search: Option<Box<(Oracle<'a>, Tree)>>,
    /// The MUPS that are not yet known to contain a MIPS.
    fresh: Vec<Vec<AxiomId>>,
}

impl<'a> Case<'a> {
    /// Searches until there is a MUPS and the work reaches the quota. Returns the work added.
    fn pursue(&mut self, setting: Setting<'a>, quota: u64) -> Result<u64, Halt> {
        let before = self.search.as_ref().map_or(0, |search| search.0.work());
        let (oracle, tree) = &mut **self.search.get_or_insert_with(|| {
            let goal = unsatisfiability(setting.explainer.ontology.terms().class(self.class));
            let oracle =
                Oracle::new(setting.explainer, goal, Search::default().standing, setting.control);
            let tree = Tree::new(&oracle);
            Box::new((oracle, tree))
        });
        while !self.complete && (self.mups.is_empty() || oracle.work() < quota) {
            match tree.advance(oracle)? {
                Progress::Found(subset) => {
                    self.fresh.push(oracle.ids(&subset));
                    self.mups.insert(oracle.ids(&subset));
                }
                Progress::Working => {}
                Progress::Done => self.complete = true,
            }
        }
        let spent = oracle.work() - before;
        self.search.take_if(|_| self.complete);
        Ok(spent)
    }
}

#[derive(Clone, Copy)]
struct Setting<'a> {
    explainer: &'a Explainer,
    control: &'a Control,
}

pub(super) struct Survey<'a> {
    setting: Setting<'a>,
    /// The likely roots come first.
    pub(super) cases: Vec<Case<'a>>,
    positions: HashMap<ClassId, usize>,
    /// Each is proved to be a MIPS, whether or not the survey is complete.
    pub(super) mips: Vec<Vec<AxiomId>>,
    mips_by_first_axiom: HashMap<Option<AxiomId>, Vec<usize>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(explainer: &'a Explainer, classes: &[ClassId], control: &'a Control) -> Self {
        let case = |&class| Case {
            class,
            mups: BTreeSet::new(),
            complete: false,
            search: None,
            fresh: Vec::new(),
        };
        Self {
            setting: Setting { explainer, control },
            cases: classes.iter().map(case).collect(),
            positions: classes.iter().copied().zip(0..).collect(),
            mips: Vec::new(),
            mips_by_first_axiom: HashMap::new(),
        }
    }

    /// Finds one MUPS for each of the first `suspects` classes, and then goes round all classes
    /// with growing quotas until they are complete or the budget is spent.
    pub(super) fn run(&mut self, suspects: usize, budget: u64) -> Result<(), Halt> {
        let mut spent = 0;
        for start in (0..suspects).step_by(CHUNK) {
            spent += self.work_on(start..suspects.min(start + CHUNK), 0)?;
        }
        let mut quota = FIRST_QUOTA;
        while self.cases.iter().any(|case| !case.complete) {
            for start in (0..self.cases.len()).step_by(CHUNK) {
                if spent >= budget {
                    return Ok(());
                }
                spent += self.work_on(start..self.cases.len().min(start + CHUNK), quota)?;
            }
            let open = self.cases.iter().filter(|case| !case.complete).count() as u64;
            let share = budget.saturating_sub(spent) / open.max(1);
            quota = quota.saturating_add(share.clamp(FIRST_QUOTA, quota));
        }
        Ok(())
    }

    fn work_on(&mut self, cases: std::ops::Range<usize>, quota: u64) -> Result<u64, Halt> {
        let setting = self.setting;
        let open = self.cases[cases.clone()].par_iter_mut().with_max_len(1).filter(|c| !c.complete);
        let spent = open.map(|case| case.pursue(setting, quota)).sum::<Result<u64, Halt>>();
        let mut fresh: Vec<_> =
            self.cases[cases].iter_mut().flat_map(|c| c.fresh.drain(..)).collect();
        fresh.sort_by_key(Vec::len);
        let mut proved = Ok(());
        for mups in fresh {
            if self.mips_within(&mups).next().is_none() {
                proved = proved.and(self.descend(mups));
            }
        }
        proved.and(spent)
    }

    pub(super) fn case(&self, class: ClassId) -> &Case<'a> {
        &self.cases[self.positions[&class]]
    }

    /// The indexes of the MIPS that are subsets of these axioms.
    pub(super) fn mips_within(&self, axioms: &[AxiomId]) -> impl Iterator<Item = usize> {
        let firsts = axioms.iter().copied().map(Some).chain([None]);
        let candidates = firsts.filter_map(|first| self.mips_by_first_axiom.get(&first)).flatten();
        candidates.copied().filter(|&index| sets::is_subset(&self.mips[index], axioms))
    }

    /// The indexes of the cases whose class these axioms mention. Consistent axioms make no other
    /// class unsatisfiable.
    pub(super) fn mentioned(&self, axioms: &[AxiomId]) -> Vec<usize> {
        let ontology = &self.setting.explainer.ontology;
        let mut cases = Vec::new();
        for &id in axioms {
            ontology.terms().axiom_entities(&ontology[id], |entity| {
                if entity.kind == EntityKind::Class {
                    cases.extend(self.positions.get(&ClassId(entity.name)).copied());
                }
            });
        }
        sets::from(cases)
    }

    /// Goes from a MUPS down to a MIPS: a set in which no class has a smaller MUPS.
    fn descend(&mut self, mut axioms: Vec<AxiomId>) -> Result<(), Halt> {
        let mut untried = self.mentioned(&axioms);
        while let Some(case) = untried.pop() {
            // A class that is satisfiable in a set, or has just that set as its MUPS, is
            // satisfiable in all smaller ones, so none needs a second try.
            if let Some(mups) = self.mups_within(case, &axioms)? {
                axioms = mups;
            }
        }
        self.mips_by_first_axiom.entry(axioms.first().copied()).or_default().push(self.mips.len());
        self.mips.push(axioms);
        Ok(())
    }

    fn mups_within(
        &mut self,
        case: usize,
        axioms: &[AxiomId],
    ) -> Result<Option<Vec<AxiomId>>, Halt> {
        let case = &mut self.cases[case];
        let known = case.mups.iter().find(|mups| sets::is_subset(mups, axioms));
        if known.is_some() || case.complete {
            return Ok(known.cloned());
        }
        let ontology = &self.setting.explainer.ontology;
        let goal = unsatisfiability(ontology.terms().class(case.class));
        let mut oracle = Oracle::over(ontology, axioms.to_vec(), goal, self.setting.control);
        let mups = oracle.justify(&oracle.doubted())?.map(|subset| oracle.ids(&subset));
        case.mups.extend(mups.clone());
        Ok(mups)
    }
}
