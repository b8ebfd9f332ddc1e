//! Cores: the sets of axioms that several MIPS share (Schlobach, Huang and Cornet).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::explain::sets;
use crate::model::AxiomId;

/// There can be exponentially many; this many with the highest arity are kept.
const MAX_CORES: usize = 500;

/// The intersection of `arity` MIPS, which lies in no other.
pub(crate) struct Core {
    pub(crate) axioms: Vec<AxiomId>,
    pub(crate) arity: usize,
}

/// The cores of arity two or more, highest first. Each arises from a smaller one by asking for one
/// more axiom, which lowers the arity, so a best-first search meets them in order.
pub(super) fn cores(mips: &[Vec<AxiomId>]) -> Vec<Core> {
    let mut cores = Vec::new();
    let mut open = BTreeSet::new();
    let narrow = |core: &[AxiomId], members: &[usize], open: &mut BTreeSet<_>| {
        let mut sharing: BTreeMap<AxiomId, Vec<usize>> = BTreeMap::new();
        for &member in members {
            for axiom in sets::difference(&mips[member], core) {
                sharing.entry(axiom).or_default().push(member);
            }
        }
        let shared = sharing.into_values().filter(|members| members.len() > 1);
        open.extend(shared.map(|members| (Reverse(members.len()), members)));
    };
    narrow(&[], &Vec::from_iter(0..mips.len()), &mut open);
    while let Some((Reverse(arity), members)) = open.pop_first().filter(|_| cores.len() < MAX_CORES)
    {
        let in_all = |axiom: &AxiomId| members.iter().all(|&m| sets::contains(&mips[m], axiom));
        let axioms: Vec<_> = mips[members[0]].iter().copied().filter(in_all).collect();
        narrow(&axioms, &members, &mut open);
        cores.push(Core { axioms, arity });
    }
    cores
}
