//! Makes a justification readable: which parts of its axioms matter, in which order to read them,
//! and where they clash. Every claim is confirmed by the reasoner.

mod chain;
mod clash;
mod generalise;
mod rewrite;

pub use clash::ClashKind;
pub(crate) use clash::{Broken, Clash, Place};
pub(crate) use generalise::Essence;

use crate::model::{Axiom, AxiomId, Ontology, Terms};
use crate::reasoner::{self, Goal};
use crate::{Control, Halt};

/// A justification as a chain of reasoning.
pub(crate) struct Reading {
    pub(crate) links: Vec<Link>,
    /// Absent if the goal follows without any contradiction.
    pub(crate) clash: Option<Clash>,
}

/// One axiom of the chain.
pub(crate) struct Link {
    pub(crate) axiom: AxiomId,
    /// One more than that of the axiom which it continues.
    pub(crate) depth: usize,
    pub(crate) essence: Essence,
}

impl Reading {
    /// If the control halts, the reading just has less detail.
    pub(crate) fn new(
        ontology: &Ontology,
        goal: &Goal,
        justification: &[AxiomId],
        control: &Control,
    ) -> Self {
        let probe = Probe { terms: ontology.terms(), control };
        let axioms = justification.iter().map(|&id| &ontology[id]);
        let essences = generalise::generalise(&probe, goal, axioms);
        let weakened: Vec<_> = essences.iter().map(|e| e.axioms(probe.terms)).collect();
        let clash = clash::find(&probe, goal, &weakened.concat()).ok().flatten();
        let links = chain::order(probe.terms, goal, &weakened).into_iter().map(|(index, depth)| {
            Link { axiom: justification[index], depth, essence: essences[index].clone() }
        });
        Self { links: links.collect(), clash }
    }
}

/// Asks the reasoner about axioms that no ontology states.
struct Probe<'a> {
    terms: &'a Terms,
    control: &'a Control,
}

impl Probe<'_> {
    fn follows(&self, axioms: &[Axiom], goal: &Goal) -> Result<bool, Halt> {
        self.control.check()?;
        reasoner::follows(self.terms, (0..).map(AxiomId).zip(axioms), goal, self.control)
    }
}
