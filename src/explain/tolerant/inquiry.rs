//! Decides one claim, that one of some goals follows, from its *causes*: the minimal sets of
//! suspects that entail it together with the core.
//!
//! ```text
//! IAR        the empty set is a cause
//! brave      some cause contains no conflict
//! cautious   every repair keeps a cause
//! ```

use rayon::prelude::*;

use super::{Damage, Semantics};
use crate::explain::regions::Regions;
use crate::explain::search::Oracle;
use crate::explain::why::Why;
use crate::explain::{Search, Standing, sets};
use crate::model::AxiomId;
use crate::reasoner::Goal;
use crate::{Control, Halt};

/// Into how many groups claims are split, each of which cuts the axioms down further.
const GROUPS: usize = 16;

pub(crate) struct Inquiry<'a> {
    damage: &'a Damage,
    goals: &'a [Goal],
    /// Sorted axioms that include every consistent justification of the goals, if known.
    within: Option<&'a [AxiomId]>,
    control: &'a Control,
}

/// Whether every repair entails a claim.
pub(crate) enum Coverage {
    /// Each keeps one of these causes.
    Full(Vec<Vec<AxiomId>>),
    /// The repair that drops these axioms does not.
    Gap(Vec<AxiomId>),
}

impl Damage {
    /// Puts a question about one claim.
    pub(crate) fn inquire<T>(
        &self,
        goals: &[Goal],
        control: &Control,
        ask: impl FnOnce(&Inquiry) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let near = self.near(goals.to_vec(), None, control);
        ask(&Inquiry { damage: self, goals, within: near.as_deref(), control })
    }

    /// Puts the same question about many claims, side by side.
    pub(super) fn inquire_each<T: Send>(
        &self,
        claims: &[Vec<Goal>],
        within: Option<&[AxiomId]>,
        control: &Control,
        ask: &(dyn Fn(&Inquiry) -> Result<T, Halt> + Sync),
    ) -> Vec<Result<T, Halt>> {
        if let Err(halt) = control.check() {
            return claims.iter().map(|_| Err(halt.clone())).collect();
        }
        let near = self.near(claims.concat(), within, control);
        let within = near.as_deref().or(within);
        if let [goals] = claims {
            return vec![ask(&Inquiry { damage: self, goals, within, control })];
        }
        let groups = claims.par_chunks(claims.len().div_ceil(GROUPS).max(1));
        groups.flat_map_iter(|group| self.inquire_each(group, within, control, ask)).collect()
    }

    /// Fewer axioms that still include every consistent justification of each goal. Without facts
    /// a module is as good.
    fn near(
        &self,
        goals: Vec<Goal>,
        within: Option<&[AxiomId]>,
        control: &Control,
    ) -> Option<Vec<AxiomId>> {
        let goal = Goal::All(Some(goals).filter(|goals| !goals.is_empty())?);
        let ids = within.map_or_else(|| self.explainer.module(&goal), <[_]>::to_vec);
        let axioms: Vec<_> = ids.iter().map(|&id| &self.ontology()[id]).collect();
        axioms.iter().find(|axiom| axiom.is_fact())?;
        let regions = Regions::new(self.ontology().terms(), &axioms, &goal, control).ok()??;
        Some(sets::from(regions.axioms_near_goal().into_iter().map(|at| ids[at])))
    }
}

impl Inquiry<'_> {
    pub(crate) fn holds(&self, semantics: Semantics) -> Result<bool, Halt> {
        let mut oracles = self.oracles();
        let suspects = self.damage.conflicts.suspects();
        if cause(&mut oracles, suspects)?.is_some() {
            return Ok(true);
        }
        match semantics {
            Semantics::Iar => Ok(false),
            _ if oracles.iter().all(|oracle| oracle.doubted().is_clear()) => Ok(false),
            Semantics::Brave => self.has_spared_cause(),
            Semantics::Cautious => Ok(matches!(self.cover(oracles)?, Coverage::Full(_))),
        }
    }

    pub(crate) fn coverage(&self) -> Result<Coverage, Halt> {
        self.cover(self.oracles())
    }

    /// In how many repairs the claim holds: the size of the union of its causes' labels.
    pub(crate) fn support(&self) -> Result<usize, Halt> {
        let (labels, mut oracles) = (self.damage.labels(self.control)?, self.oracles());
        let (mut open, mut support) = (labels.keeping(&[]), 0);
        while let Some(repair) = open.minimum() {
            if let Some(cause) = cause(&mut oracles, &labels.dropped_by(repair))? {
                let keeping = labels.keeping(&cause);
                support += open.intersection_count(&keeping);
                open.difference_with(&keeping);
            }
            open.remove(repair);
        }
        Ok(support)
    }

    /// If the claim holds, adds justifications that survive: in some repair, or for IAR in all.
    /// Under the cautious semantics these include one for each repair, even beyond `max`.
    pub(crate) fn justify(
        &self,
        semantics: Semantics,
        max: Option<usize>,
        why: &mut Why,
    ) -> Result<(), Halt> {
        if !self.holds(semantics)? {
            why.found.complete = true;
            return Ok(());
        }
        if semantics == Semantics::Cautious
            && let Coverage::Full(causes) = self.coverage()?
        {
            for cause in causes {
                let standing = |id| self.standing_with(&cause, id);
                let max = Some(why.found.sets.len() + 1);
                why.extend(&Search { max, standing: &standing, ..Search::default() });
            }
        }
        let conflicts = &self.damage.conflicts;
        let allowed = if semantics == Semantics::Iar { &[] } else { conflicts.suspects() };
        let standing = |id| self.standing_with(allowed, id);
        let keep = |axioms: &[AxiomId]| conflicts.spare(axioms);
        why.extend(&Search { max, standing: &standing, keep: Some(&keep), ..Search::default() });
        Ok(())
    }

    /// For the search for causes.
    fn standing(&self, id: AxiomId) -> Standing {
        match sets::contains(self.damage.conflicts.suspects(), &id) {
            _ if self.within.is_some_and(|within| !sets::contains(within, &id)) => Standing::Absent,
            true => Standing::Doubted,
            false => Standing::Fixed,
        }
    }

    /// For the search for justifications among the core and these suspects.
    fn standing_with(&self, suspects: &[AxiomId], id: AxiomId) -> Standing {
        match self.standing(id) {
            Standing::Fixed => Standing::Doubted,
            Standing::Doubted if sets::contains(suspects, &id) => Standing::Doubted,
            _ => Standing::Absent,
        }
    }

    fn oracles(&self) -> Vec<Oracle<'_>> {
        let standing = |id| self.standing(id);
        let oracle = |goal: &Goal| {
            Oracle::new(&self.damage.explainer, goal.clone(), &standing, self.control)
        };
        self.goals.iter().map(oracle).collect()
    }

    fn has_spared_cause(&self) -> Result<bool, Halt> {
        let standing = |id| self.standing(id);
        let keep = |cause: &[AxiomId]| self.damage.conflicts.spare(cause);
        let first =
            Search { budget: 0, standing: &standing, keep: Some(&keep), ..Search::default() };
        for goal in self.goals {
            if !self.damage.explainer.find(goal, &first, self.control)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Asks the SAT solver for a repair without any known cause. Each round finds a new cause, so
    /// their number bounds the work, and that of the repairs does not.
    fn cover(&self, mut oracles: Vec<Oracle>) -> Result<Coverage, Halt> {
        let (mut repairs, mut causes) = (self.damage.conflicts.repairs(self.control), Vec::new());
        while let Some(dropped) = repairs.any()? {
            let Some(cause) = cause(&mut oracles, &dropped)? else {
                return Ok(Coverage::Gap(dropped));
            };
            repairs.exclude(&cause);
            causes.push(cause);
        }
        Ok(Coverage::Full(causes))
    }
}

/// A cause that has none of these suspects.
fn cause(oracles: &mut [Oracle], dropped: &[AxiomId]) -> Result<Option<Vec<AxiomId>>, Halt> {
    for oracle in oracles {
        if let Some(cause) = oracle.justify(&oracle.doubted_except(dropped))? {
            return Ok(Some(oracle.ids(&cause)));
        }
    }
    Ok(None)
}
