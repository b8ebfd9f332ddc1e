//! Finds justifications: the minimal sets of axioms that entail a goal. Every method works on the
//! goal's module through an [`Oracle`], and finds the same sets, each once.

mod cs_tree;
mod labelled;
mod oracle;
mod regional;
mod reiter;
mod relevance;
mod tree;
mod unfoldable;

pub(super) use oracle::{Oracle, Subset};
pub(super) use tree::Tree;

use super::Explainer;
use crate::model::AxiomId;
use crate::reasoner::Goal;
use crate::{Control, Diagnostic, Halt};

/// The [`Oracle::work`] that may go into learning whether the wanted justifications are all.
const LOOK_AHEAD: u64 = 40_000;

/// With more facts than this in a module, it is split into regions.
const MANY_FACTS: usize = 12;

/// How to search for justifications. All methods find the same ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest: a hitting-set tree without overlap, pruned by locality modules.
    #[default]
    Auto,
    /// Reiter's hitting-set tree over single justifications.
    Reiter,
    /// Conflict-set trees.
    CsTree,
    /// Selection by syntactic relevance (DION), under a complete outer search.
    Relevance,
    /// The labelled tableau with prime implicants (MUPSter), for unfoldable ALC only.
    Pinpoint,
}

/// The part that an axiom plays in a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It may be in a justification.
    Doubted,
    /// It always holds, and is not listed.
    Fixed,
    /// It is not used.
    Absent,
}

/// What to search for. The default is every justification among all axioms.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub(crate) method: Method,
    pub(crate) max: Option<usize>,
    /// The work after which the search ends, if it has found anything.
    pub(crate) budget: u64,
    pub(crate) standing: &'a (dyn Fn(AxiomId) -> Standing + Sync),
    /// Justifications that fail this test are passed over.
    pub(crate) keep: Option<Filter<'a>>,
}

type Filter<'a> = &'a (dyn Fn(&[AxiomId]) -> bool + Sync);

impl Default for Search<'_> {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            max: None,
            budget: u64::MAX,
            standing: &|_| Standing::Doubted,
            keep: None,
        }
    }
}

/// Minimal sets of axioms, each sorted. A goal that does not follow has no justification, and one
/// that follows from the fixed axioms alone has the empty one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub(crate) sets: Vec<Vec<AxiomId>>,
    /// There are no others.
    pub(crate) complete: bool,
    /// Why the search ended before it had what was asked for.
    pub(crate) halt: Option<Halt>,
}

pub(super) enum Progress {
    Found(Subset),
    Working,
    Done,
}

/// A search that goes on in small steps, so that its caller can stream, pause and stop it.
pub(super) trait Enumeration<'a> {
    fn advance(&mut self, oracle: &mut Oracle<'a>) -> Result<Progress, Halt>;
}

impl Explainer {
    /// The justifications of the goal; `report` sees each as soon as it is found. It fails only if
    /// [`Method::Pinpoint`] does not apply.
    pub(crate) fn justifications(
        &self,
        goal: &Goal,
        search: &Search,
        control: &Control,
        report: &mut dyn FnMut(&[AxiomId]),
    ) -> Result<Found, Diagnostic> {
        let mut oracle = Oracle::new(self, goal.clone(), search.standing, control);
        let mut enumeration: Box<dyn Enumeration> = match search.method {
            Method::Auto => fastest(&oracle, search.max.filter(|_| search.keep.is_none())),
            Method::Reiter => Box::new(reiter::Reiter::new(&oracle)),
            Method::CsTree => Box::new(cs_tree::CsTree::new(&oracle)),
            Method::Relevance => Box::new(Tree::with(&oracle, relevance::single)),
            Method::Pinpoint => Box::new(labelled::Pinpoint::new(&oracle)?),
        };
        let mut found = Found::default();
        while search.max.is_none_or(|max| found.sets.len() < max) {
            if oracle.work() > search.budget && !found.sets.is_empty() {
                return Ok(found);
            }
            match enumeration.advance(&mut oracle) {
                Ok(Progress::Found(subset)) => {
                    let ids = oracle.ids(&subset);
                    if search.keep.is_none_or(|keep| keep(&ids)) {
                        report(&ids);
                        found.sets.push(ids);
                    }
                }
                Ok(Progress::Working) => {}
                Ok(Progress::Done) => return Ok(Found { complete: true, ..found }),
                Err(halt) => return Ok(Found { halt: Some(halt), ..found }),
            }
        }
        Ok(Found { complete: is_exhausted(&mut *enumeration, &mut oracle), ..found })
    }

    /// What a search by the default method finds, unless it halts.
    pub(super) fn find(
        &self,
        goal: &Goal,
        search: &Search,
        control: &Control,
    ) -> Result<Vec<Vec<AxiomId>>, Halt> {
        let found = self.justifications(goal, search, control, &mut |_| {}).unwrap_or_default();
        found.halt.map_or(Ok(found.sets), Err)
    }
}

/// Regions pay off when several justifications are wanted among many facts. If the control halts
/// their making, it halts the tree too.
fn fastest<'a>(oracle: &Oracle<'a>, max: Option<usize>) -> Box<dyn Enumeration<'a> + 'a> {
    let mut facts = (0..oracle.size()).filter(|&position| oracle.axiom(position).is_fact());
    if max != Some(1)
        && facts.nth(MANY_FACTS).is_some()
        && let Ok(Some(regional)) = regional::Regional::new(oracle)
    {
        return Box::new(regional);
    }
    Box::new(Tree::new(oracle))
}

/// Whether a little more work shows that nothing is left to find.
fn is_exhausted<'a>(enumeration: &mut dyn Enumeration<'a>, oracle: &mut Oracle<'a>) -> bool {
    let limit = oracle.work() + LOOK_AHEAD;
    while oracle.work() + (oracle.size() as u64) < limit {
        match enumeration.advance(oracle) {
            Ok(Progress::Working) => {}
            outcome => return matches!(outcome, Ok(Progress::Done)),
        }
    }
    false
}
