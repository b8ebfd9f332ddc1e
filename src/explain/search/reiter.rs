//! Reiter's hitting-set tree over single justifications, breadth first, with reuse of labels and
//! with closing of paths that repeat another or extend a diagnosis.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::{Enumeration, Oracle, Progress, Subset};
use crate::Halt;

pub(super) struct Reiter {
    /// Each node as the axioms removed on the path to it.
    open: VecDeque<Subset>,
    seen: HashSet<Subset>,
    diagnoses: Vec<Subset>,
    found: Vec<Subset>,
}

impl Reiter {
    pub(super) fn new(oracle: &Oracle) -> Self {
        let open = VecDeque::from([oracle.subset([])]);
        Self { open, seen: HashSet::new(), diagnoses: Vec::new(), found: Vec::new() }
    }

    fn expand(&mut self, path: &Subset, label: &Subset) {
        for axiom in label.ones() {
            let mut child = path.clone();
            child.insert(axiom);
            if self.seen.insert(child.clone()) {
                self.open.push_back(child);
            }
        }
    }
}

impl Enumeration<'_> for Reiter {
    fn advance(&mut self, oracle: &mut Oracle) -> Result<Progress, Halt> {
        oracle.control.check()?;
        let Some(path) = self.open.pop_front() else { return Ok(Progress::Done) };
        oracle.charge(1);
        if self.diagnoses.iter().any(|diagnosis| diagnosis.is_subset(&path)) {
            return Ok(Progress::Working);
        }
        if let Some(label) = self.found.iter().find(|found| found.is_disjoint(&path)).cloned() {
            self.expand(&path, &label);
            return Ok(Progress::Working);
        }
        let Some(label) = oracle.justify(&(&oracle.doubted() ^ &path))? else {
            self.diagnoses.push(path);
            return Ok(Progress::Working);
        };
        self.expand(&path, &label);
        self.found.push(label.clone());
        Ok(Progress::Found(label))
    }
}
