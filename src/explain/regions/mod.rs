//! Splits a large body of facts into regions, such that every justification lies within one.
//!
//! Modules cannot tell one individual from another, and n unrelated conflicts have exponentially
//! many hitting sets. So, as in PAGOdA, the axioms and the negated goal are
//! relaxed into a Datalog program: a disjunction derives all its cases, a clash is an ordinary
//! atom, and all witnesses of one existential restriction below one individual are one node. The
//! program's derivations are recorded, and a region is whatever helps to derive some clash atoms.
//!
//! Soundness: a justification has a closed hypertableau that uses all its axioms. Collapsing the
//! witnesses maps each of its inferences to one of the program's. The clashes of its branches are
//! connected by the choices that they depend on, and such clashes get the same region.

mod expressions;
mod ground;
mod program;
mod relax;

use fixedbitset::FixedBitSet;

pub(super) use self::expressions::{Form, Signed, form};
use self::ground::{Derivations, Reason};
use self::program::DENIAL;
use crate::model::{Axiom, Terms};
use crate::reasoner::Goal;
use crate::{Control, Halt};

/// The program may take this many inferences for each axiom, and a fixed number on top.
const INFERENCES_PER_AXIOM: usize = 64;
const INFERENCES: usize = 200_000;

pub(super) struct Regions {
    derivations: Derivations,
    /// For each region, its clash atoms.
    clashes: Vec<Vec<usize>>,
    /// The positions of the axioms that belong to every region.
    everywhere: Vec<usize>,
}

impl Regions {
    /// `None` if the relaxation does not cover these axioms or this goal, or grows too large.
    pub(super) fn new(
        terms: &Terms,
        axioms: &[&Axiom],
        goal: &Goal,
        control: &Control,
    ) -> Result<Option<Self>, Halt> {
        let Some(program) = relax::relax(terms, axioms, goal) else { return Ok(None) };
        let budget = INFERENCES + INFERENCES_PER_AXIOM * axioms.len();
        let Some(derivations) = ground::derive(&program, budget, control)? else { return Ok(None) };
        // A justification of several goals is made of one for each.
        let clashes = match goal {
            Goal::All(_) => vec![derivations.clashes.clone()],
            _ => linked_clashes(&derivations),
        };
        let is_definition = |&p: &usize| matches!(axioms[p], Axiom::DatatypeDefinition(..));
        let everywhere = (0..axioms.len()).filter(is_definition).collect();
        Ok(Some(Self { derivations, clashes, everywhere }))
    }

    pub(super) fn len(&self) -> usize {
        self.clashes.len()
    }

    /// The positions of the axioms in these regions, perhaps with repeats.
    pub(super) fn axioms(&self, regions: std::ops::Range<usize>) -> Vec<usize> {
        self.behind(self.clashes[regions].concat())
    }

    /// Positions that include every consistent justification, of the goal or of a part of it. One
    /// of its clashes depends on the denial, which sets its region apart from mere conflicts.
    pub(super) fn axioms_near_goal(&self) -> Vec<usize> {
        let mut uses = uses(&self.derivations);
        let mut depends = FixedBitSet::with_capacity(uses.len());
        let is_denied =
            |&atom: &usize| self.derivations.reasons[atom].contains(&Reason::Axiom(DENIAL));
        let mut open: Vec<_> = (0..uses.len()).filter(is_denied).collect();
        while let Some(atom) = open.pop() {
            depends.insert(atom);
            open.append(&mut uses[atom]);
        }
        let mut regions = linked_clashes(&self.derivations);
        regions.retain(|clashes| clashes.iter().any(|&clash| depends[clash]));
        self.behind(regions.concat())
    }

    fn behind(&self, clashes: Vec<usize>) -> Vec<usize> {
        let mut axioms = self.everywhere.clone();
        walk_back(&self.derivations, clashes, |_, reason| {
            if let Reason::Axiom(position) = reason
                && position != DENIAL
            {
                axioms.push(position as usize);
            }
        });
        axioms
    }
}

/// Visits each reason of each atom that helps to derive one of these.
fn walk_back(
    derivations: &Derivations,
    mut open: Vec<usize>,
    mut visit: impl FnMut(usize, Reason),
) {
    let mut seen = FixedBitSet::with_capacity(derivations.reasons.len());
    while let Some(atom) = open.pop() {
        if seen.put(atom) {
            continue;
        }
        for &reason in &derivations.reasons[atom] {
            visit(atom, reason);
            if let Reason::Atom(premise) = reason {
                open.push(premise as usize);
            }
        }
    }
}

/// For each atom, those that it helps to derive on the way to a clash.
fn uses(derivations: &Derivations) -> Vec<Vec<usize>> {
    let mut uses = vec![Vec::new(); derivations.reasons.len()];
    walk_back(derivations, derivations.clashes.clone(), |atom, reason| {
        if let Reason::Atom(premise) = reason {
            uses[premise as usize].push(atom);
        }
    });
    uses
}

/// Groups the clashes that depend on a common choice.
fn linked_clashes(derivations: &Derivations) -> Vec<Vec<usize>> {
    let mut uses = uses(derivations);
    let mut leaders: Vec<usize> = (0..uses.len()).collect();
    let mut open = derivations.choices.clone();
    while let Some(atom) = open.pop() {
        for consequence in std::mem::take(&mut uses[atom]) {
            let (first, second) = (leader(&mut leaders, atom), leader(&mut leaders, consequence));
            leaders[first.max(second)] = first.min(second);
            open.push(consequence);
        }
    }
    let mut clashes: Vec<_> =
        derivations.clashes.iter().map(|&c| (leader(&mut leaders, c), c)).collect();
    clashes.sort_unstable();
    let groups = clashes.chunk_by(|a, b| a.0 == b.0);
    groups.map(|group| group.iter().map(|&(_, clash)| clash).collect()).collect()
}

/// Union-find with path halving.
fn leader(leaders: &mut [usize], mut atom: usize) -> usize {
    while leaders[atom] != atom {
        leaders[atom] = leaders[leaders[atom]];
        atom = leaders[atom];
    }
    atom
}
