//! From a graph of subsumptions to its nodes of equivalent members and their direct parents.
//! Nothing here recurses, because a hierarchy may be as deep as it is large.

use crate::reasoner::lists::Lists;
use crate::{Control, Halt};

const UNSET: u32 = u32::MAX;

/// Nodes are numbered so that each comes after its parents, of which the deepest is listed first.
pub(super) struct Reduced {
    pub(super) node_of: Vec<u32>,
    pub(super) parents: Lists<u32>,
}

pub(super) fn reduce(
    above: &[Vec<u32>],
    top: u32,
    bottom: u32,
    control: &Control,
) -> Result<Reduced, Halt> {
    let components = components(above, top);
    let mut node_of = vec![UNSET; above.len()];
    let mut graph = DirectLinks::default();
    // Members stay unset if they are equivalent to the bottom, whose node comes last.
    for members in (0..components.len()).map(|component| &components[component]) {
        let node = graph.parents.len() as u32;
        if node.is_multiple_of(1024) {
            control.check()?;
        }
        members.iter().for_each(|&member| node_of[member as usize] = node);
        let subsumers = members.iter().flat_map(|&member| &above[member as usize]);
        let subsumers = subsumers.map(|&other| node_of[other as usize]).filter(|&n| n != node);
        let candidates: Vec<_> = subsumers.collect();
        let top_is_bottom = node == 0 && !members.contains(&top);
        if top_is_bottom || members.contains(&bottom) || candidates.contains(&UNSET) {
            members.iter().for_each(|&member| node_of[member as usize] = UNSET);
        } else {
            graph.add(candidates);
        }
    }
    let last = graph.parents.len() as u32;
    node_of.iter_mut().filter(|node| **node == UNSET).for_each(|node| *node = last);
    Ok(Reduced { node_of, parents: graph.with_bottom() })
}

/// The strongly connected components by Tarjan's algorithm, each after those above it. Every member
/// counts as having a link to the top.
fn components(above: &[Vec<u32>], top: u32) -> Lists<u32> {
    const DONE: u32 = UNSET - 1;
    let mut components = Lists::default();
    // For a member on the stack, the lowest place on the stack that it is known to reach.
    let mut low = vec![UNSET; above.len()];
    let mut stack = Vec::new();
    for start in std::iter::once(top).chain(0..above.len() as u32) {
        let mut path = Vec::new();
        let mut entering = (low[start as usize] == UNSET).then_some(start);
        loop {
            if let Some(member) = entering.take() {
                low[member as usize] = stack.len() as u32;
                path.push((member as usize, stack.len(), above[member as usize].iter()));
                stack.push(member);
            }
            let Some((member, place, rest)) = path.last_mut() else { break };
            let (member, place) = (*member, *place);
            match rest.next() {
                Some(&other) if low[other as usize] == UNSET => entering = Some(other),
                Some(&other) => low[member] = low[member].min(low[other as usize]),
                None => {
                    path.pop();
                    low[member] = low[member].min(low[top as usize]);
                    if low[member] as usize == place {
                        stack[place..].iter().for_each(|&done| low[done as usize] = DONE);
                        components.push(stack.drain(place..));
                    } else if let Some(&(caller, ..)) = path.last() {
                        low[caller] = low[caller].min(low[member]);
                    }
                }
            }
        }
    }
    components
}

/// The transitive reduction, built from the top down.
#[derive(Default)]
struct DirectLinks {
    parents: Lists<u32>,
    /// The length of the longest path to the top.
    depths: Vec<u32>,
    /// The candidates that each node was added with.
    stated: Lists<u32>,
    /// The last new node for which each node was found to be no direct parent.
    covered_for: Vec<u32>,
    /// The last new node for which each node's ancestors were visited.
    walked_for: Vec<u32>,
    open: Vec<u32>,
}

impl DirectLinks {
    /// Adds a node below the candidates, and links it to those that lie above no other one.
    fn add(&mut self, mut candidates: Vec<u32>) {
        let node = self.parents.len() as u32;
        if candidates.is_empty() && node > 0 {
            candidates.push(0);
        }
        self.stated.push(candidates.iter().copied());
        let mut direct = Vec::new();
        while let Some(&deepest) = candidates.iter().max_by_key(|&&c| self.depths[c as usize]) {
            direct.push(deepest);
            // A parent's own candidates usually account for the rest, without a walk.
            let known = self.stated[deepest as usize].iter().chain([&deepest]);
            known.for_each(|&above| self.covered_for[above as usize] = node);
            candidates.retain(|&candidate| self.covered_for[candidate as usize] != node);
            if let Some(least) = candidates.iter().map(|&c| self.depths[c as usize]).min() {
                self.cover(deepest, least, node);
                candidates.retain(|&candidate| self.covered_for[candidate as usize] != node);
            }
        }
        self.depths.push(direct.first().map_or(0, |&first| self.depths[first as usize] + 1));
        self.covered_for.push(UNSET);
        self.walked_for.push(UNSET);
        self.parents.push(direct);
    }

    /// Marks the ancestors of `start`, as far up as the candidates go.
    fn cover(&mut self, start: u32, least_depth: u32, node: u32) {
        self.open.push(start);
        while let Some(next) = self.open.pop() {
            let next = next as usize;
            self.covered_for[next] = node;
            let is_new = std::mem::replace(&mut self.walked_for[next], node) != node;
            if is_new && self.depths[next] > least_depth {
                self.open.extend(&self.parents[next]);
            }
        }
    }

    fn with_bottom(mut self) -> Lists<u32> {
        let count = self.parents.len();
        let mut is_leaf = vec![true; count];
        for node in 0..count {
            self.parents[node].iter().for_each(|&parent| is_leaf[parent as usize] = false);
        }
        self.parents.push((0..count as u32).filter(|&node| is_leaf[node as usize]));
        self.parents
    }
}
