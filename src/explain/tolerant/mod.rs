//! Reasoning that avoids a known error (Ludwig and Peñaloza, "Error-Tolerant Reasoning in the
//! Description Logic EL"), for every query and all of OWL 2 DL.
//!
//! A *conflict* is a justification of the error, and a *suspect* is an axiom in one. A *repair*
//! keeps all other axioms, the *core*, and a maximal set of suspects without a conflict; it is
//! known by what it drops. An inconsistent ontology entails every error, so repairs are consistent.

mod answers;
mod ceiling;
mod conflicts;
mod inquiry;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub(crate) use answers::Tolerated;
pub(crate) use inquiry::Coverage;

use self::ceiling::Ceiling;
use self::conflicts::{Conflicts, Labels};
use super::{Explainer, Search, Standing};
use crate::model::{AxiomId, Ontology};
use crate::reasoner::{Goal, Reasoner};
use crate::{Control, Halt};

/// Which repairs an answer must hold in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// At least one.
    Brave,
    /// Every one.
    Cautious,
    /// Their intersection.
    Iar,
}

/// Which axioms a repair may drop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Any axiom.
    #[default]
    All,
    /// Only assertions about individuals.
    Facts,
}

/// The conflicts of some errors, and what has been built from them so far.
pub(crate) struct Damage {
    pub(crate) errors: Vec<Goal>,
    pub(crate) doubt: Doubt,
    /// The positions of the errors that do not follow.
    pub(crate) harmless: Vec<usize>,
    /// The position of an error that follows from no doubted axiom. If there is one, there is no
    /// repair, and nothing may be asked.
    pub(crate) irreparable: Option<usize>,
    conflicts: Conflicts,
    explainer: Arc<Explainer>,
    whole: Arc<Reasoner>,
    core: OnceLock<Reasoner>,
    /// Two repairs that differ as much as is easy.
    samples: [OnceLock<Reasoner>; 2],
    ceiling: OnceLock<Option<Ceiling>>,
    labels: OnceLock<Labels>,
}

impl Damage {
    /// Finds all justifications of the errors.
    pub(crate) fn assess(
        explainer: Arc<Explainer>,
        whole: Arc<Reasoner>,
        errors: Vec<Goal>,
        doubt: Doubt,
        control: &Control,
    ) -> Result<Self, Halt> {
        let standing = |id: AxiomId| match doubt {
            Doubt::Facts if !explainer.ontology[id].is_fact() => Standing::Fixed,
            _ => Standing::Doubted,
        };
        let search = Search { standing: &standing, ..Search::default() };
        let mut families = Vec::new();
        for error in &errors {
            let is_absent = *error == Goal::Inconsistent && whole.is_consistent(control)?;
            families.push(match is_absent {
                true => Vec::new(),
                false => explainer.find(error, &search, control)?,
            });
        }
        let (core, samples, ceiling, labels) = Default::default();
        Ok(Self {
            harmless: (0..errors.len()).filter(|&at| families[at].is_empty()).collect(),
            irreparable: families.iter().position(|family| family.iter().any(Vec::is_empty)),
            conflicts: Conflicts::new(families.concat()),
            errors,
            doubt,
            explainer,
            whole,
            core,
            samples,
            ceiling,
            labels,
        })
    }

    /// The number of repairs, if they are few enough to count.
    pub(crate) fn repair_count(&self, control: &Control) -> Result<usize, Halt> {
        Ok(self.labels(control)?.count)
    }

    fn labels(&self, control: &Control) -> Result<&Labels, Halt> {
        match self.labels.get() {
            Some(labels) => Ok(labels),
            None => self.conflicts.labels(control).map(|labels| self.labels.get_or_init(|| labels)),
        }
    }

    fn ontology(&self) -> &Ontology {
        &self.explainer.ontology
    }

    /// Variables still range over the names in the axioms that are dropped.
    fn without(&self, dropped: &[AxiomId]) -> Reasoner {
        let mut ontology = self.ontology().clone();
        dropped.iter().for_each(|&id| ontology.leave_out(id));
        Reasoner::new(Arc::new(ontology))
    }

    fn core(&self) -> &Reasoner {
        match self.conflicts.suspects() {
            [] => &self.whole,
            suspects => self.core.get_or_init(|| self.without(suspects)),
        }
    }

    fn sample(&self, number: usize) -> &Reasoner {
        self.samples[number].get_or_init(|| {
            let spared = if number == 0 { Vec::new() } else { self.conflicts.repair_sparing(&[]) };
            self.without(&self.conflicts.repair_sparing(&spared))
        })
    }
}
