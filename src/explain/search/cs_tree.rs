//! Conflict-set trees: a depth-first walk over the subsets that entail the goal.
//!
//! A state (D, P) stands for the justifications that contain D and lie within D ∪ P. For
//! P = α₁, …, αₙ its successors are (D ∪ {α₁, …, αᵢ₋₁}, P \ {α₁, …, αᵢ}), and what they leave over
//! is D ∪ P itself.

use super::{Enumeration, Oracle, Progress, Subset};
use crate::Halt;

pub(super) struct CsTree {
    /// Each state as D and D ∪ P.
    open: Vec<(Subset, Subset)>,
    found: Vec<Subset>,
}

impl CsTree {
    pub(super) fn new(oracle: &Oracle) -> Self {
        Self { open: vec![(oracle.subset([]), oracle.doubted())], found: Vec::new() }
    }
}

impl Enumeration<'_> for CsTree {
    fn advance(&mut self, oracle: &mut Oracle) -> Result<Progress, Halt> {
        oracle.control.check()?;
        let Some((mut definite, within)) = self.open.pop() else { return Ok(Progress::Done) };
        let within = oracle.module(&within);
        if !definite.is_subset(&within)
            || self.found.iter().any(|found| found.is_subset(&definite))
            || !oracle.entails(&within)?
        {
            return Ok(Progress::Working);
        }
        let Some(first) = within.difference(&definite).next() else {
            if oracle.shrink(within.clone())? != within {
                return Ok(Progress::Working);
            }
            self.found.push(within.clone());
            return Ok(Progress::Found(within));
        };
        // The successors after the first are those of (D ∪ {α₁}, P \ {α₁}), made when needed.
        let mut without = within.clone();
        without.remove(first);
        let successor = (definite.clone(), without);
        definite.insert(first);
        self.open.extend([(definite, within), successor]);
        Ok(Progress::Working)
    }
}
