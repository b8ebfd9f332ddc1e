//! The graph of all inferences that lead to one subsumption in EL.
//!
//! The normal form folds role axioms into automata and so forgets which of them a step used. This
//! calculus works on the axioms as they are stated. It is complete for every subset of them, so the
//! goal follows from a subset exactly if the graph derives it from that subset: a question that
//! takes linear time, and from which all justifications (MinAs) are enumerated.

mod calculus;
mod rules;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::model::{Axiom, Terms};
use crate::reasoner::Goal;
use crate::reasoner::lists::Lists;
use crate::{Control, Halt};

/// The number of the goal among the conclusions.
const GOAL: u32 = 0;

/// Conclusions are numbered, and axioms are known by their positions.
struct Inference {
    premises: SmallVec<[u32; 2]>,
    axiom: Option<u32>,
    conclusion: u32,
}

/// Every way in which one goal follows from some axioms. Sets of axioms are sets of positions.
pub(crate) struct InferenceGraph {
    inferences: Vec<Inference>,
    /// For each conclusion, the inferences that give it.
    giving: Lists<u32>,
    /// For each conclusion, the inferences that need it.
    needing: Lists<u32>,
}

/// What follows from some of the axioms.
struct Derivation {
    /// For each conclusion, the inference that gave it first.
    first: Vec<Option<u32>>,
    fired: FixedBitSet,
}

impl InferenceGraph {
    /// `None` unless the goal is a subsumption, it and the axioms are in EL, and the graph is of a
    /// moderate size.
    pub(crate) fn new<'a>(
        terms: &Terms,
        axioms: impl Iterator<Item = &'a Axiom>,
        goal: &Goal,
        control: &Control,
    ) -> Result<Option<Self>, Halt> {
        let Goal::Axiom(Axiom::SubClassOf(sub, sup)) = *goal else { return Ok(None) };
        let Some(rules) = rules::Rules::new(terms, axioms, sub, sup) else { return Ok(None) };
        let inferences = calculus::saturate(terms, &rules, sub, sup, control)?;
        Ok(inferences.map(|inferences| Self::of(inferences).without_dead_ends()))
    }

    /// If the goal follows from the axioms `within`, those of one shallow proof.
    pub(crate) fn support(&self, within: &FixedBitSet) -> Option<FixedBitSet> {
        let Derivation { first, .. } = self.derive(within);
        first[GOAL as usize]?;
        let is_first =
            |at: u32| first[self.inferences[at as usize].conclusion as usize] == Some(at);
        Some(axioms_of(&self.leading_to_goal(is_first), within.len()))
    }

    /// The axioms `within` that some proof from them uses, so all that can be in a justification.
    pub(crate) fn relevant(&self, within: &FixedBitSet) -> FixedBitSet {
        let Derivation { fired, .. } = self.derive(within);
        axioms_of(&self.leading_to_goal(|at| fired[at as usize]), within.len())
    }

    fn of(inferences: Vec<Inference>) -> Self {
        let count = inferences.iter().map(|i| i.conclusion).max().unwrap_or(GOAL) as usize + 1;
        let numbered = || (0..).zip(&inferences);
        let giving = numbered().map(|(at, inference)| (inference.conclusion, at));
        let needing = numbered().flat_map(|(at, i)| i.premises.iter().map(move |&p| (p, at)));
        Self {
            giving: Lists::grouped(count, giving.collect()),
            needing: Lists::grouped(count, needing.collect()),
            inferences,
        }
    }

    fn without_dead_ends(self) -> Self {
        let mut numbers: HashMap<_, _> = HashMap::from([(GOAL, GOAL)]);
        let mut number = |old: u32| {
            let next = numbers.len() as u32;
            *numbers.entry(old).or_insert(next)
        };
        let kept = self.leading_to_goal(|_| true).into_iter().map(|inference| Inference {
            premises: inference.premises.iter().map(|&premise| number(premise)).collect(),
            axiom: inference.axiom,
            conclusion: number(inference.conclusion),
        });
        Self::of(kept.collect())
    }

    /// Unit propagation, breadth first.
    fn derive(&self, within: &FixedBitSet) -> Derivation {
        let mut missing: Vec<_> = self.inferences.iter().map(|i| i.premises.len()).collect();
        let mut ready: Vec<_> = (0..missing.len() as u32).collect();
        ready.retain(|&at| missing[at as usize] == 0);
        let mut first = vec![None; self.giving.len()];
        let mut fired = FixedBitSet::with_capacity(missing.len());
        let mut next = 0;
        while let Some(&at) = ready.get(next) {
            next += 1;
            let Inference { axiom, conclusion, .. } = self.inferences[at as usize];
            if axiom.is_some_and(|axiom| !within[axiom as usize]) {
                continue;
            }
            fired.insert(at as usize);
            if *first[conclusion as usize].get_or_insert(at) == at {
                ready.extend(self.needing[conclusion as usize].iter().filter(|&&user| {
                    missing[user as usize] -= 1;
                    missing[user as usize] == 0
                }));
            }
        }
        Derivation { first, fired }
    }

    /// The usable inferences from which usable ones lead to the goal.
    fn leading_to_goal(&self, is_usable: impl Fn(u32) -> bool) -> Vec<&Inference> {
        let mut seen = FixedBitSet::with_capacity(self.giving.len());
        let (mut open, mut found) = (vec![GOAL], Vec::new());
        while let Some(conclusion) = open.pop() {
            for &at in self.giving[conclusion as usize].iter().filter(|&&at| is_usable(at)) {
                let inference = &self.inferences[at as usize];
                open.extend(inference.premises.iter().filter(|&&p| !seen.put(p as usize)));
                found.push(inference);
            }
        }
        found
    }
}

fn axioms_of(inferences: &[&Inference], count: usize) -> FixedBitSet {
    let mut axioms = FixedBitSet::with_capacity(count);
    axioms.extend(inferences.iter().filter_map(|i| i.axiom).map(|axiom| axiom as usize));
    axioms
}
