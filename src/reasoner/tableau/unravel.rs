//! Checks a forbidden pattern against the model that a finished graph describes.
//!
//! The run saw only the graph, but the model goes on below the blocked nodes. A match over single
//! edges spans no more levels of a tree than the pattern has atoms, and its top can be moved to a
//! node of the graph; so that many levels of the unravelling decide. A path can be of any length:
//! for those, the last level is folded back into the graph, which adds matches but loses none.

use std::ops::ControlFlow;

use super::Tableau;
use super::graph::{Blocked, Life, NodeId};
use super::join::Join;
use super::reasons::Dep;
use crate::Halt;
use crate::datatypes::PropertyHierarchy;
use crate::reasoner::normalize::{JoinRule, Pattern};

/// Beyond this many copies the rest is folded too.
const MOST_COPIES: usize = 200_000;

impl Tableau<'_> {
    /// After an open run: whether the model certainly has no match. It spoils the graph.
    pub(crate) fn avoids(mut self, rule: &JoinRule) -> Result<bool, Halt> {
        if self.may_match_demanded_value(rule)? {
            return Ok(false);
        }
        let has_paths = rule.body.iter().any(|pattern| matches!(pattern, Pattern::Path(..)));
        let edges = rule.body.iter().filter(|p| matches!(p, Pattern::Edge(..) | Pattern::Path(..)));
        self.unravel(edges.count(), has_paths)?;
        let mut matched = false;
        Join::new(&self, rule).run(None, &mut |_| {
            matched = true;
            ControlFlow::Break(())
        })?;
        // Folding makes different elements one node, which could hide a match that needs them apart.
        let separates = rule.body.iter().any(|pattern| matches!(pattern, Pattern::Different(..)));
        let folded =
            self.graph.ids().any(|node| matches!(self.graph[node].blocked, Blocked::By(_)));
        Ok(!(matched || separates && folded))
    }

    fn may_match_demanded_value(&mut self, rule: &JoinRule) -> Result<bool, Halt> {
        let data = &self.program.data;
        let is_read = |&demanded: &_| {
            rule.body
                .iter()
                .any(|p| matches!(*p, Pattern::Value(read, ..) if data.is_sub(demanded, read)))
        };
        for node in self.graph.ids() {
            if self.witnesses(node)?.iter().flat_map(|witness| &witness.properties).any(is_read) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn unravel(&mut self, levels: usize, fold: bool) -> Result<(), Halt> {
        let graph = &mut self.graph;
        graph.trailing = false;
        let original = graph.len();
        // Each copy, with the node of the graph that it copies.
        let mut frontier = Vec::new();
        for node in graph.ids().filter(|&node| !graph[node].is_root()).collect::<Vec<_>>() {
            match graph[node].blocked {
                Blocked::Above => graph[node].standing.life = Life::Pruned,
                Blocked::By(blocker) if graph[node].is_alive() => frontier.push((node, blocker)),
                _ => {}
            }
        }
        for level in 0..=levels {
            self.control.check()?;
            let crowded = graph.len() > original + MOST_COPIES;
            let last = level == levels || crowded;
            for (copy, model) in std::mem::take(&mut frontier) {
                (graph[copy].label, graph[copy].data) =
                    (graph[model].label.clone(), graph[model].data.clone());
                let edges = graph.edges(model).filter(|edge| edge.to.index() < original);
                let edges = edges.filter(|edge| Some(edge.to) != graph[model].parent());
                let mut edges: Vec<_> = edges.map(|edge| (edge.to, edge.link)).collect();
                edges.sort_unstable();
                for edges in edges.chunk_by(|a, b| a.0 == b.0) {
                    let to: NodeId = match edges[0].0 {
                        to if to == model => copy,
                        to if graph[to].is_root() => to,
                        to if graph[to].parent() != Some(model) => continue,
                        child if last && (fold || crowded) => child,
                        _ if last => continue,
                        child => {
                            let fresh = graph.add_node(Some(copy));
                            let blocker =
                                if let Blocked::By(b) = graph[child].blocked { b } else { child };
                            frontier.push((fresh, blocker));
                            fresh
                        }
                    };
                    edges
                        .iter()
                        .for_each(|&(_, link)| graph.insert_edge(copy, link, to, Dep::NONE));
                }
            }
        }
        Ok(())
    }
}
