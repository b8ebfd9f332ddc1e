//! Directed graphs whose edges come from axioms, and their cycles.

use std::collections::VecDeque;
use std::hash::Hash;

use hashbrown::HashMap;

use crate::model::{AxiomId, NameId};

/// For each node, its successors and the axiom behind each edge.
pub(super) struct Graph<N>(HashMap<N, Vec<(N, AxiomId)>>);

/// An axiom that defines `upper` by names that must rank strictly lower.
pub(super) struct Definition {
    pub(super) axiom: AxiomId,
    pub(super) lower: Vec<NameId>,
    pub(super) upper: NameId,
}

impl<N: Copy + Eq + Hash> FromIterator<(N, N, AxiomId)> for Graph<N> {
    fn from_iter<T: IntoIterator<Item = (N, N, AxiomId)>>(edges: T) -> Self {
        let mut graph = Self(HashMap::new());
        edges.into_iter().for_each(|edge| graph.add(edge));
        graph
    }
}

impl<N: Copy + Eq + Hash> Graph<N> {
    fn add(&mut self, (from, to, axiom): (N, N, AxiomId)) {
        self.0.entry(from).or_default().push((to, axiom));
    }

    fn successors(&self, node: N) -> &[(N, AxiomId)] {
        self.0.get(&node).map_or(&[], Vec::as_slice)
    }

    /// Each node that the starts lead to, with the last edge of a shortest way there.
    pub(super) fn search(&self, starts: impl IntoIterator<Item = N>) -> Ways<N> {
        let mut pending: VecDeque<_> = starts.into_iter().collect();
        let mut ways: HashMap<_, _> = pending.iter().map(|&start| (start, None)).collect();
        while let Some(node) = pending.pop_front() {
            for &(next, axiom) in self.successors(node) {
                ways.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    Some((node, axiom))
                });
            }
        }
        Ways(ways)
    }

    /// A test for whether two nodes lie on a common cycle, by Kosaraju's algorithm.
    pub(super) fn components(&self) -> impl Fn(N, N) -> bool + use<N> {
        let mut finished = Vec::new();
        let mut seen = hashbrown::HashSet::new();
        let mut pending: Vec<_> = self.0.keys().map(|&node| (node, false)).collect();
        while let Some((node, is_done)) = pending.pop() {
            if is_done {
                finished.push(node);
            } else if seen.insert(node) {
                pending.push((node, true));
                pending.extend(self.successors(node).iter().map(|&(next, _)| (next, false)));
            }
        }
        let edges =
            self.0.iter().flat_map(|(&from, all)| all.iter().map(move |e| (e.0, from, e.1)));
        let reversed: Self = edges.collect();
        let mut roots = HashMap::new();
        for &root in finished.iter().rev() {
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                roots.entry(node).or_insert_with(|| {
                    pending.extend(reversed.successors(node).iter().map(|&(next, _)| next));
                    root
                });
            }
        }
        move |a, b| roots.get(&a).unwrap_or(&a) == roots.get(&b).unwrap_or(&b)
    }
}

/// The result of a search.
pub(super) struct Ways<N>(HashMap<N, Option<(N, AxiomId)>>);

impl<N: Copy + Eq + Hash> Ways<N> {
    /// The start that the node was reached from, and the axioms on the way, last first.
    pub(super) fn to(&self, mut node: N) -> Option<(N, Vec<AxiomId>)> {
        let mut axioms = Vec::new();
        while let Some((previous, axiom)) = *self.0.get(&node)? {
            axioms.push(axiom);
            node = previous;
        }
        Some((node, axioms))
    }
}

/// The definitions that must go so that no cycle runs through one, each with the other axioms on
/// its cycle. Earlier definitions are preferred, and none of those that go could be put back.
/// The `fixed` edges also lead from lower to upper, but may form cycles among themselves.
pub(super) fn break_cycles<'a>(
    fixed: &[(NameId, NameId, AxiomId)],
    definitions: &'a [Definition],
) -> Vec<(&'a Definition, Vec<AxiomId>)> {
    let edges = |own: &'a Definition| own.lower.iter().map(|&lower| (lower, own.upper, own.axiom));
    let whole: Graph<_> = fixed.iter().copied().chain(definitions.iter().flat_map(edges)).collect();
    let on_cycle = whole.components();
    let is_suspect = |edge: &(NameId, NameId, AxiomId)| on_cycle(edge.0, edge.1);
    let mut kept: Graph<_> = fixed.iter().copied().filter(is_suspect).collect();
    let mut broken = Vec::new();
    for definition in definitions.iter().filter(|own| edges(own).any(|edge| is_suspect(&edge))) {
        let ways = kept.search([definition.upper]);
        match definition.lower.iter().find_map(|&lower| ways.to(lower)) {
            Some((_, cycle)) => broken.push((definition, cycle)),
            None => edges(definition).filter(is_suspect).for_each(|edge| kept.add(edge)),
        }
    }
    broken
}
