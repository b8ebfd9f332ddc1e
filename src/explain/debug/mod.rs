//! The whole picture of an incoherent ontology.
//!
//! A MUPS is a justification of a class's unsatisfiability, and a MIPS is a MUPS that contains no
//! other of any class. A class is a root if one of its MUPS is a MIPS. It depends on a parent if
//! one of its MUPS properly contains one of the parent's.

mod cores;
mod inconsistency;
mod structure;
mod survey;

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

pub(crate) use cores::Core;
pub use inconsistency::InconsistencyKind;

use self::structure::Structure;
use self::survey::{Case, Survey};
use super::{Explainer, hitting, sets};
use crate::model::{AxiomId, ClassId};
use crate::{Control, Halt};

/// The work after which a report that need not be exhaustive is given as it stands.
pub(crate) const BUDGET: u64 = 5_000_000;
/// How many MUPS of a class, the smallest, are searched for parents while others are missing.
const SAMPLE: usize = 32;

pub(crate) struct Report {
    /// The roots, by falling number of dependants and then of weight, and then the other classes.
    pub(crate) classes: Vec<Finding>,
    /// By falling weight.
    pub(crate) mips: Vec<Mips>,
    pub(crate) cores: Vec<Core>,
    /// Axioms that hit every MIPS.
    pub(crate) pinpoint: Vec<AxiomId>,
    /// Every MUPS of every class was found. Otherwise roots, MIPS and parents may be missing.
    pub(crate) complete: bool,
    pub(crate) halt: Option<Halt>,
}

pub(crate) struct Finding {
    pub(crate) class: ClassId,
    pub(crate) mups: usize,
    /// The indexes of the MIPS that are MUPS of this class. A root has some.
    pub(crate) mips: Vec<usize>,
    pub(crate) parents: Vec<Dependency>,
    /// How many classes depend on it, directly or not; counted for roots only.
    pub(crate) dependants: usize,
}

#[derive(Clone)]
pub(crate) struct Dependency {
    pub(crate) parent: ClassId,
    /// The axioms that link the class to its parent.
    pub(crate) axioms: Vec<AxiomId>,
    /// Only reasoning reveals it.
    pub(crate) hidden: bool,
}

impl Dependency {
    fn keep_shortest(all: &mut Vec<Self>) {
        all.sort_by_key(|dependency| (dependency.parent, dependency.axioms.len()));
        all.dedup_by_key(|dependency| dependency.parent);
    }
}

pub(crate) struct Mips {
    pub(crate) axioms: Vec<AxiomId>,
    /// How many MUPS contain it, those of each class counted on their own.
    pub(crate) weight: usize,
}

/// For each class, some dependencies.
type Graph = HashMap<ClassId, Vec<Dependency>>;

impl Explainer {
    /// Debugs a consistent ontology with just these unsatisfiable classes.
    pub(crate) fn debug(&self, classes: &[ClassId], exhaustive: bool, control: &Control) -> Report {
        let classes = sets::from(classes.iter().copied());
        let structure = Structure::new(&self.ontology, &classes);
        let traced: Graph = classes.iter().map(|&c| (c, structure.dependencies(c))).collect();
        let suspects = suspects(&classes, &traced);
        let order = [suspects.clone(), sets::difference(&classes, &suspects)].concat();
        let mut survey = Survey::new(self, &order, control);
        let halt = survey.run(suspects.len(), if exhaustive { u64::MAX } else { BUDGET }).err();
        let mips = weigh(&survey);
        let sets: Vec<_> = mips.iter().map(|mips| mips.axioms.clone()).collect();
        let mut classes = findings(&survey, &sets, &traced);
        let name = |finding: &Finding| self.ontology.terms().name(finding.class.0);
        let weight =
            |finding: &Finding| finding.mips.iter().map(|&i| mips[i].weight).sum::<usize>();
        classes.sort_by_key(|f| (Reverse((!f.mips.is_empty(), f.dependants, weight(f))), name(f)));
        Report {
            classes,
            mips,
            cores: cores::cores(&sets),
            pinpoint: hitting::greedy(&sets),
            complete: halt.is_none() && survey.cases.iter().all(|case| case.complete),
            halt,
        }
    }
}

/// Sorted classes on which, going by structure, all the others depend.
fn suspects(classes: &[ClassId], traced: &Graph) -> Vec<ClassId> {
    let index = |class: ClassId| classes.binary_search(&class).ok();
    let children = children(classes.iter().map(|class| &traced[class]), index);
    let mut candidates: Vec<_> = (0..classes.len()).collect();
    candidates.sort_by_key(|&candidate| !traced[&classes[candidate]].is_empty());
    let mut covered = FixedBitSet::with_capacity(classes.len());
    candidates.retain(|&candidate| cover(candidate, &children, &mut covered) > 0);
    sets::from(candidates.into_iter().map(|candidate| classes[candidate]))
}

/// Reverses the edges from classes to their parents.
fn children<'a>(
    parents: impl ExactSizeIterator<Item = &'a Vec<Dependency>>,
    index: impl Fn(ClassId) -> Option<usize>,
) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); parents.len()];
    for (child, parents) in parents.enumerate() {
        for parent in parents.iter().filter_map(|dependency| index(dependency.parent)) {
            children[parent].push(child);
        }
    }
    children
}

/// Marks the node and all below it, and counts those that are new.
fn cover(start: usize, children: &[Vec<usize>], covered: &mut FixedBitSet) -> usize {
    let (mut pending, mut count) = (vec![start], 0);
    while let Some(next) = pending.pop() {
        if !covered.put(next) {
            count += 1;
            pending.extend(&children[next]);
        }
    }
    count
}

fn weigh(survey: &Survey) -> Vec<Mips> {
    let mut mips: Vec<_> =
        survey.mips.iter().map(|axioms| Mips { axioms: axioms.clone(), weight: 0 }).collect();
    for mups in survey.cases.iter().flat_map(|case| &case.mups) {
        survey.mips_within(mups).for_each(|index| mips[index].weight += 1);
    }
    mips.sort_by(|a, b| (b.weight, &a.axioms).cmp(&(a.weight, &b.axioms)));
    mips
}

fn findings(survey: &Survey, mips: &[Vec<AxiomId>], traced: &Graph) -> Vec<Finding> {
    let ranks: HashMap<_, _> = mips.iter().zip(0..).collect();
    let finding = |case: &Case| Finding {
        class: case.class,
        mups: case.mups.len(),
        mips: sets::from(case.mups.iter().filter_map(|mups| ranks.get(mups).copied())),
        parents: parents(survey, case, traced),
        dependants: 0,
    };
    let mut findings: Vec<_> = survey.cases.par_iter().map(finding).collect();
    let index: HashMap<_, _> = findings.iter().map(|finding| finding.class).zip(0..).collect();
    let children = children(findings.iter().map(|f| &f.parents), |c| index.get(&c).copied());
    for (root, finding) in findings.iter_mut().enumerate().filter(|(_, f)| !f.mips.is_empty()) {
        let mut covered = FixedBitSet::with_capacity(children.len());
        finding.dependants = cover(root, &children, &mut covered) - 1;
    }
    findings
}

/// The nearest parents by the MUPS; where those are not all known, also the traced ones.
fn parents(survey: &Survey, case: &Case, traced: &Graph) -> Vec<Dependency> {
    let mut sample: Vec<_> = case.mups.iter().collect();
    sample.sort_by_key(|mups| mups.len());
    sample.truncate(if case.complete { usize::MAX } else { SAMPLE });
    let mut parents: Vec<_> = sample.into_iter().flat_map(|mups| nearest(survey, mups)).collect();
    Dependency::keep_shortest(&mut parents);
    if !parents.is_empty() {
        let visible = ancestors(case.class, traced);
        parents.iter_mut().for_each(|found| found.hidden = !visible.contains(&found.parent));
    }
    if !case.complete {
        let is_peer = |parent| survey.case(parent).mups.intersection(&case.mups).next().is_some();
        parents.extend(traced[&case.class].iter().filter(|d| !is_peer(d.parent)).cloned());
        Dependency::keep_shortest(&mut parents);
    }
    parents
}

/// The classes with a MUPS that is maximal among those properly inside this one.
fn nearest(survey: &Survey, mups: &[AxiomId]) -> Vec<Dependency> {
    let inside = |index: usize| {
        let case = &survey.cases[index];
        let inner = case.mups.iter().find(|other| sets::is_proper_subset(other, mups))?;
        Some((case.class, inner))
    };
    let all: Vec<_> = survey.mentioned(mups).into_iter().filter_map(inside).collect();
    let is_maximal = |inner| all.iter().all(|(_, other)| !sets::is_proper_subset(inner, other));
    let maximal = all.iter().filter(|(_, inner)| is_maximal(inner));
    maximal
        .map(|&(parent, inner)| Dependency {
            parent,
            axioms: sets::difference(mups, inner),
            hidden: false,
        })
        .collect()
}

fn ancestors(class: ClassId, traced: &Graph) -> HashSet<ClassId> {
    let (mut pending, mut seen) = (vec![class], HashSet::new());
    while let Some(next) = pending.pop() {
        pending
            .extend(traced[&next].iter().map(|d| d.parent).filter(|&parent| seen.insert(parent)));
    }
    seen
}
