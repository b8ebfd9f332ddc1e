//! A finished hierarchy, and the walks along it. It stores direct links only, so its size is linear
//! however deep it is.

use std::ops::Range;

use hashbrown::HashSet;

use super::reduction::{Reduced, reduce};
use crate::reasoner::lists::Lists;
use crate::{Control, Halt};

/// A hierarchy whose nodes are sets of equivalent members. It holds a top and a bottom member.
/// All lists are sorted, and a member that it does not know is in none of them.
pub(crate) struct Taxonomy<T> {
    members: Vec<T>,
    /// Each member's node. A node comes after its parents, so the top is first and the bottom last.
    node_of: Vec<u32>,
    nodes: Lists<T>,
    parents: Lists<u32>,
    children: Lists<u32>,
    /// The places of each node and its descendants in a preorder of the tree of first parents.
    spans: Vec<Range<u32>>,
}

impl<T: Copy + Ord> Taxonomy<T> {
    /// `above` lists for each of the sorted members the positions of some that subsume it: enough
    /// for the rest to follow by transitivity, and from the meaning of the top and the bottom.
    pub(super) fn new(
        members: Vec<T>,
        above: &[Vec<u32>],
        [top, bottom]: [T; 2],
        control: &Control,
    ) -> Result<Self, Halt> {
        let position = |end| members.partition_point(|&member| member < end) as u32;
        let Reduced { node_of, parents } = reduce(above, position(top), position(bottom), control)?;
        let count = parents.len();
        let links =
            (0..count).flat_map(|node| parents[node].iter().map(move |&p| (p, node as u32)));
        Ok(Self {
            nodes: Lists::grouped(count, node_of.iter().copied().zip(members.clone()).collect()),
            children: Lists::grouped(count, links.collect()),
            spans: spans(&parents),
            members,
            node_of,
            parents,
        })
    }

    /// The hierarchy of an inconsistent ontology, in which all members are equivalent.
    pub(super) fn collapsed(
        members: Vec<T>,
        ends: [T; 2],
        control: &Control,
    ) -> Result<Self, Halt> {
        let bottom = members.partition_point(|&member| member < ends[1]) as u32;
        let above = vec![vec![bottom]; members.len()];
        Self::new(members, &above, ends, control)
    }

    pub(crate) fn members(&self) -> &[T] {
        &self.members
    }

    /// With the member itself.
    pub(crate) fn equivalents(&self, member: T) -> &[T] {
        self.node(member).map_or(&[], |node| &self.nodes[node])
    }

    /// All members of the nodes directly above.
    pub(crate) fn parents(&self, member: T) -> Vec<T> {
        self.members_of(self.node(member).map_or(&[], |node| &self.parents[node]))
    }

    /// All members of the nodes directly below; for a leaf, those of the bottom node.
    pub(crate) fn children(&self, member: T) -> Vec<T> {
        self.members_of(self.node(member).map_or(&[], |node| &self.children[node]))
    }

    /// With the member and its equivalents.
    pub(crate) fn ancestors(&self, member: T) -> Vec<T> {
        self.members_of(&reachable(&self.parents, self.node(member)))
    }

    /// With the member and its equivalents.
    pub(crate) fn descendants(&self, member: T) -> Vec<T> {
        self.members_of(&reachable(&self.children, self.node(member)))
    }

    pub(crate) fn is_below(&self, sub: T, sup: T) -> bool {
        let (Some(sub), Some(sup)) = (self.node(sub), self.node(sup)) else { return false };
        if sub == self.nodes.len() - 1 {
            return true;
        }
        let mut seen = HashSet::new();
        let mut open = vec![sub];
        while let Some(node) = open.pop() {
            if self.spans[sup].contains(&self.spans[node].start) {
                return true;
            }
            let parents = self.parents[node].iter().map(|&parent| parent as usize);
            open.extend(parents.filter(|&parent| parent >= sup && seen.insert(parent)));
        }
        false
    }

    /// One member of each node, each after those that subsume it.
    pub(super) fn top_down(&self) -> impl DoubleEndedIterator<Item = T> {
        (0..self.nodes.len()).map(|node| self.nodes[node][0])
    }

    fn node(&self, member: T) -> Option<usize> {
        self.members.binary_search(&member).ok().map(|position| self.node_of[position] as usize)
    }

    fn members_of(&self, nodes: &[u32]) -> Vec<T> {
        let mut members: Vec<_> =
            nodes.iter().flat_map(|&node| &self.nodes[node as usize]).copied().collect();
        members.sort_unstable();
        members
    }
}

fn reachable(links: &Lists<u32>, start: Option<usize>) -> Vec<u32> {
    let mut reached: Vec<_> = start.into_iter().map(|node| node as u32).collect();
    let mut seen = HashSet::with_capacity(32);
    let mut next = 0;
    while let Some(&node) = reached.get(next) {
        reached.extend(links[node as usize].iter().filter(|&&other| seen.insert(other)));
        next += 1;
    }
    reached
}

fn spans(parents: &Lists<u32>) -> Vec<Range<u32>> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node][0] as usize] += sizes[node];
    }
    // A span grows as the node's children claim their parts of it.
    let mut spans = vec![0..1; parents.len()];
    for node in 1..parents.len() {
        let parent = &mut spans[parents[node][0] as usize];
        let start = parent.end;
        parent.end += sizes[node];
        spans[node] = start..start + 1;
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    fn taxonomy(above: &[Vec<u32>]) -> Taxonomy<u32> {
        Taxonomy::new((0..above.len() as u32).collect(), above, [0, 1], &Control::new()).unwrap()
    }

    /// The reflexive and transitive closure, with 0 at the top and 1 at the bottom.
    fn closure(above: &[Vec<u32>]) -> Vec<Vec<bool>> {
        let all = 0..above.len();
        let stated =
            |a: usize, b: usize| a == b || b == 0 || a == 1 || above[a].contains(&(b as _));
        let mut below: Vec<Vec<_>> =
            all.clone().map(|a| all.clone().map(|b| stated(a, b)).collect()).collect();
        for via in all.clone() {
            for (a, b) in all.clone().flat_map(|a| all.clone().map(move |b| (a, b))) {
                below[a][b] |= below[a][via] && below[via][b];
            }
        }
        below
    }

    #[test]
    fn every_walk_agrees_with_the_transitive_closure() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let count = random.u32(2..14);
            let mut list = |member: u32| -> Vec<u32> {
                let length = if member < 2 { random.u32(0..9) / 8 } else { random.u32(0..4) };
                let mut pick = || if random.u8(..) < 40 { count } else { member.max(3) };
                let ends: Vec<_> = (0..length).map(|_| pick().min(count)).collect();
                ends.into_iter().map(|end| random.u32(0..end)).collect()
            };
            let above: Vec<_> = (0..count).map(&mut list).collect();
            let (taxonomy, closure) = (taxonomy(&above), closure(&above));
            let below = |a: u32, b: u32| closure[a as usize][b as usize];
            let strictly = |a, b| below(a, b) && !below(b, a);
            let directly =
                |a, b| strictly(a, b) && !(0..count).any(|c| strictly(a, c) && strictly(c, b));
            let such =
                |test: &dyn Fn(u32) -> bool| (0..count).filter(|&b| test(b)).collect::<Vec<_>>();
            for a in 0..count {
                assert_eq!(taxonomy.equivalents(a), such(&|b| below(a, b) && below(b, a)));
                assert_eq!(taxonomy.parents(a), such(&|b| directly(a, b)), "seed {seed}");
                assert_eq!(taxonomy.children(a), such(&|b| directly(b, a)));
                assert_eq!(taxonomy.ancestors(a), such(&|b| below(a, b)));
                assert_eq!(taxonomy.descendants(a), such(&|b| below(b, a)));
                assert_eq!(such(&|b| taxonomy.is_below(a, b)), such(&|b| below(a, b)));
            }
        }
    }

    #[test]
    fn a_very_deep_chain_with_shortcuts_is_reduced_to_its_direct_links() {
        let last = 100_000;
        let list = |member| {
            if (2..last - 1).contains(&member) { vec![member + 2, member + 1] } else { vec![] }
        };
        let taxonomy = taxonomy(&(0..=last).map(list).collect::<Vec<_>>());
        assert_eq!(taxonomy.parents(2), [3]);
        assert!(taxonomy.is_below(2, last) && !taxonomy.is_below(last, 2));
    }
}
