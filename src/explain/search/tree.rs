//! The default search: a hitting-set tree whose branches do not overlap, pruned by modules.
//!
//! A node stands for the justifications that lie within some axioms and contain some required
//! ones. Given any justification {a₁, …, aₙ} within those axioms, every other one lacks some first
//! aᵢ, so child i drops aᵢ and requires a₁, …, aᵢ₋₁. A node is dead once a required axiom falls out
//! of its module. With the aᵢ in the order of their use, dropping one usually strands the one
//! before it, so the search visits few of the hitting sets that a plain tree would.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Enumeration, Oracle, Progress, Subset};
use crate::Halt;

/// From this many axioms on, reasoner calls are worth making side by side.
const PARALLEL_SIZE: usize = 128;
/// Independent of the number of threads, so that the order of the results is too.
const BATCH: usize = 8;

/// Finds a justification in a subset, given a part of it that entails the goal.
pub(super) type Single = fn(&mut Oracle, &Subset, Subset) -> Result<Subset, Halt>;

struct Node {
    within: Arc<Subset>,
    dropped: Option<usize>,
    required: Vec<usize>,
}

/// A node that no known justification fits.
struct Question {
    module: Subset,
    required: Vec<usize>,
}

pub(in crate::explain) struct Tree {
    open: Vec<Node>,
    /// Questions whose module entails the goal, each with a part that suffices.
    answered: Vec<(Question, Subset)>,
    /// Each justification in the order of use.
    found: Vec<Vec<usize>>,
    single: Single,
}

impl Tree {
    pub(in crate::explain) fn new(oracle: &Oracle) -> Self {
        Self::with(oracle, |oracle, _, support| oracle.shrink(support))
    }

    pub(super) fn with(oracle: &Oracle, single: Single) -> Self {
        let root = Node { within: Arc::new(oracle.doubted()), dropped: None, required: Vec::new() };
        Self { open: vec![root], answered: Vec::new(), found: Vec::new(), single }
    }

    /// Settles the node without the reasoner if it can.
    fn examine(&mut self, oracle: &mut Oracle, node: Node) -> Option<Question> {
        let mut within = Arc::unwrap_or_clone(node.within);
        if let Some(dropped) = node.dropped {
            within.remove(dropped);
        }
        let module = oracle.module(&within);
        if node.required.iter().any(|&axiom| !module[axiom]) || oracle.is_known_too_weak(&module) {
            return None;
        }
        self.branch(Question { module, required: node.required })
    }

    /// Branches on the known justification that gives the fewest children, or hands the question
    /// back if none fits.
    fn branch(&mut self, question: Question) -> Option<Question> {
        let fits = |found: &&Vec<usize>| found.iter().all(|&axiom| question.module[axiom]);
        let is_free = |axiom: &&usize| !question.required.contains(axiom);
        let fitting = self.found.iter().filter(fits);
        let Some(best) = fitting.min_by_key(|found| found.iter().filter(is_free).count()) else {
            return Some(question);
        };
        let free: Vec<usize> = best.iter().filter(is_free).copied().collect();
        let within = Arc::new(question.module);
        self.open.extend((0..free.len()).rev().map(|i| Node {
            within: within.clone(),
            dropped: Some(free[i]),
            required: [&question.required, &free[..i]].concat(),
        }));
        None
    }

    fn ask(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        let batch = if oracle.size() < PARALLEL_SIZE { 1 } else { BATCH };
        let nodes = self.open.split_off(self.open.len().saturating_sub(batch));
        let questions: Vec<_> = nodes.into_iter().filter_map(|n| self.examine(oracle, n)).collect();
        let supports: Vec<_> = match &questions[..] {
            [] => return Ok(()),
            [only] => vec![oracle.run(&only.module)],
            many => many.par_iter().map(|question| oracle.run(&question.module)).collect(),
        };
        for (question, support) in questions.into_iter().zip(supports) {
            let support = support?;
            oracle.record(&question.module, support.is_some());
            self.answered.extend(support.map(|support| (question, support)));
        }
        Ok(())
    }
}

impl Enumeration<'_> for Tree {
    fn advance(&mut self, oracle: &mut Oracle) -> Result<Progress, Halt> {
        oracle.control.check()?;
        let Some((question, support)) = self.answered.pop() else {
            if self.open.is_empty() {
                return Ok(Progress::Done);
            }
            return self.ask(oracle).map(|()| Progress::Working);
        };
        let Some(question) = self.branch(question) else { return Ok(Progress::Working) };
        let justification = (self.single)(oracle, &question.module, support)?;
        self.found.push(oracle.in_order_of_use(&justification));
        self.branch(question);
        Ok(Progress::Found(justification))
    }
}
