//! Finished subtrees, kept from one run to block nodes in later ones.
//!
//! A subtree that reaches no root is a model of the schema on its own, given a parent that meets
//! its needs; so it can stand in for a node just as a blocker in the same graph does. An extension
//! leaves it a model, since none of the extension's atoms can enter it.

use std::sync::{Arc, PoisonError, RwLock};

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::Tableau;
use super::blocking::{Links, Position, parent_needs};
use super::graph::{Blocked, NodeId};
use crate::reasoner::normalize::Atom;

const SUBTREES_PER_KEY: usize = 4;
const MOST_KEYS: usize = 500_000;

/// What shows of a finished subtree from outside.
#[derive(PartialEq)]
struct Subtree {
    label: Vec<Atom>,
    up: Links,
    /// The atoms that the parent must have or must lack.
    needs: Vec<(Atom, bool)>,
}

/// Shared by all runs over one program. It changes which model a run finds, never whether.
#[derive(Default)]
pub(crate) struct SubtreeCache {
    by_key: RwLock<HashMap<u64, Vec<Arc<Subtree>>>>,
}

impl Tableau<'_> {
    pub(super) fn is_cached(&self, at: &Position) -> bool {
        let Some(cache) = self.cache else { return false };
        let by_key = cache.by_key.read().unwrap_or_else(PoisonError::into_inner);
        by_key.get(&at.key).into_iter().flatten().any(|subtree| {
            subtree.up == at.up
                && subtree.needs.iter().all(|&(atom, has)| self.graph[at.parent].has(atom) == has)
                && self.can_grow_to(at, subtree.label.iter().copied())
        })
    }

    pub(super) fn fill_cache(&mut self) {
        let mut keys = std::mem::take(&mut self.blockers.keys);
        let Some(cache) = self.cache.filter(|_| !keys.is_empty()) else { return };
        let tied = self.nodes_that_reach_roots();
        keys.retain(|(node, _)| node.index() < tied.len() && !tied.contains(node.index()));
        keys.sort_unstable();
        keys.dedup();
        let mut entries = Vec::new();
        for keys in keys.chunk_by(|a, b| a.0 == b.0) {
            if let Some(subtree) = self.subtree(keys[0].0).map(Arc::new) {
                entries.extend(keys.iter().map(|&(_, key)| (key, subtree.clone())));
            }
        }
        if entries.is_empty() {
            return;
        }
        let mut by_key = cache.by_key.write().unwrap_or_else(PoisonError::into_inner);
        for (key, subtree) in entries.into_iter().take(MOST_KEYS.saturating_sub(by_key.len())) {
            let known = by_key.entry(key).or_default();
            if known.len() < SUBTREES_PER_KEY && !known.contains(&subtree) {
                known.push(subtree);
            }
        }
    }

    fn subtree(&self, node: NodeId) -> Option<Subtree> {
        let (program, state) = (self.program, &self.graph[node]);
        let label: Vec<_> = state.atoms().map(|(atom, _)| atom).collect();
        if !state.is_alive() || state.blocked != Blocked::No || program.extends_with(*label.last()?)
        {
            return None;
        }
        let Position { parent, up, .. } = self.position(node)?;
        let mut needs = Vec::new();
        let parent_has = |atom| self.graph[parent].has(atom);
        parent_needs(program, label.iter().copied(), &up, parent_has, |atom, wanted| {
            needs.push((atom, wanted));
            true
        });
        up.iter().all(|&link| !program.extends_with_link(link)).then_some(Subtree {
            label,
            up,
            needs,
        })
    }

    /// The unnamed nodes whose unravelled subtree has an edge to a root, other than from its top to
    /// its parent.
    fn nodes_that_reach_roots(&self) -> FixedBitSet {
        let graph = &self.graph;
        let mut tied = FixedBitSet::with_capacity(graph.len());
        let mut blocked_by: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
        let mut open = Vec::new();
        for node in graph.ids().filter(|&node| graph[node].is_alive()) {
            let Some(parent) = graph[node].parent() else { continue };
            if let Blocked::By(blocker) = graph[node].blocked {
                blocked_by.entry(blocker).or_default().push(node);
            }
            let to_root = graph.edges(node).any(|e| e.to != parent && graph[e.to].is_root());
            if to_root || self.points_to_parent(node, parent) {
                open.push(node);
            }
        }
        while let Some(node) = open.pop() {
            if !tied.put(node.index()) {
                open.extend(graph[node].parent());
                open.extend(blocked_by.get(&node).into_iter().flatten());
            }
        }
        tied
    }
}
