//! Searches a large body of facts region by region. Most regions hold no justification, so they
//! are ruled out in bulk, by halving.

use std::ops::Range;

use hashbrown::HashSet;

use super::{Enumeration, Oracle, Progress, Tree};
use crate::Halt;
use crate::explain::regions::Regions;
use crate::model::AxiomId;

pub(super) struct Regional<'a> {
    regions: Regions,
    open: Vec<Range<usize>>,
    current: Option<(Oracle<'a>, Tree)>,
    /// Regions overlap.
    found: HashSet<Vec<AxiomId>>,
}

impl Regional<'_> {
    /// `None` if the oracle's axioms cannot be split.
    pub(super) fn new(oracle: &Oracle) -> Result<Option<Self>, Halt> {
        let axioms: Vec<_> = (0..oracle.size()).map(|position| oracle.axiom(position)).collect();
        let regions = Regions::new(oracle.ontology.terms(), &axioms, &oracle.goal, oracle.control)?;
        Ok(regions.map(|regions| {
            let open = Vec::from_iter(std::iter::once(0..regions.len()));
            Self { regions, open, current: None, found: HashSet::new() }
        }))
    }
}

impl<'a> Enumeration<'a> for Regional<'a> {
    fn advance(&mut self, oracle: &mut Oracle<'a>) -> Result<Progress, Halt> {
        if let Some((part, tree)) = &mut self.current {
            let before = part.work();
            let progress = tree.advance(part)?;
            oracle.charge(part.work() - before);
            match progress {
                Progress::Found(subset) if self.found.insert(part.ids(&subset)) => {
                    return Ok(Progress::Found(oracle.subset_of(&part.ids(&subset))));
                }
                Progress::Done => self.current = None,
                _ => {}
            }
            return Ok(Progress::Working);
        }
        let Some(range) = self.open.pop() else { return Ok(Progress::Done) };
        let axioms = &oracle.subset(self.regions.axioms(range.clone())) & &oracle.doubted();
        if range.len() <= 1 {
            let part = oracle.restricted(&axioms);
            let tree = Tree::new(&part);
            self.current = Some((part, tree));
        } else if oracle.entails(&axioms)? {
            let middle = range.start + range.len() / 2;
            self.open.extend([middle..range.end, range.start..middle]);
        }
        Ok(Progress::Working)
    }
}
