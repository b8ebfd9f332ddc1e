//! Equality and inequality of nodes.

use super::graph::{Life, NodeId};
use super::reasons::{Dep, Subject};
use super::{Event, Step, Tableau};

impl Tableau<'_> {
    /// The live node that this one was merged into, and `dep` with the reasons for that. `None` if
    /// it was pruned.
    pub(super) fn find(&mut self, mut node: NodeId, mut dep: Dep) -> Option<(NodeId, Dep)> {
        loop {
            match self.graph[node].standing.life {
                Life::Alive => return Some((node, dep)),
                Life::Pruned => return None,
                Life::Merged { into, dep: merged, .. } => {
                    (node, dep) = (into, self.reasons.derive(Subject::Step, &[dep, merged]));
                }
            }
        }
    }

    pub(super) fn equate(&mut self, first: NodeId, second: NodeId, premises: &[Dep]) {
        if first != second {
            let dep = self.reasons.derive(Subject::Step, premises);
            self.events.push_back(Event::Merge(first, second, dep));
        }
    }

    pub(super) fn separate(&mut self, first: NodeId, second: NodeId, premises: &[Dep]) -> Step {
        let group = self.graph.fresh_group();
        self.join_group(first, group, premises)?;
        self.join_group(second, group, premises)
    }

    /// Joining a group twice says that the node differs from itself.
    pub(super) fn join_group(&mut self, node: NodeId, group: u32, premises: &[Dep]) -> Step {
        let dep = self.reasons.derive(Subject::Step, premises);
        if let Some(member) = self.graph[node].group(group) {
            return self.clash(&[dep, member]);
        }
        self.graph.insert_group(node, group, dep);
        Ok(())
    }

    /// Two facts that keep the nodes apart: a common group, or an atom that one has and the other
    /// must not.
    pub(super) fn difference(&self, first: NodeId, second: NodeId) -> Option<[Dep; 2]> {
        let (mut a, mut b) = (&self.graph[first], &self.graph[second]);
        if a.groups.len() > b.groups.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let grouped = a.groups.iter().find_map(|&(group, dep)| Some([dep, b.group(group)?]));
        grouped.or_else(|| {
            [(a, b), (b, a)].into_iter().find_map(|(a, b)| {
                let mut denied = a.label.iter().filter(|(lit, _)| !lit.is_positive());
                denied.find_map(|&(lit, dep)| Some([dep, b.get(!lit)?]))
            })
        })
    }

    /// The node that is least in this order survives a merge. Roots come first and ancestors before
    /// descendants, which keeps the forest a forest. Among individuals the one that has absorbed
    /// most comes first, so that a long chain of equalities moves each fact only a few times.
    pub(super) fn seniority(&self, node: NodeId) -> impl Ord + use<> {
        let state = &self.graph[node];
        let absorbed = if state.depth == 0 { state.standing.absorbed } else { 0 };
        (!state.is_root(), state.depth > 0, std::cmp::Reverse(absorbed), node)
    }

    /// `x ≈ y ⟹` every fact about `x` holds of `y`. The tree below `x` is pruned, since `y` makes
    /// its own witnesses; keeping both could go on for ever.
    pub(super) fn merge(&mut self, first: NodeId, second: NodeId, dep: Dep) -> Step {
        let Some((first, dep)) = self.find(first, dep) else { return Ok(()) };
        let Some((second, dep)) = self.find(second, dep) else { return Ok(()) };
        if first == second {
            return Ok(());
        }
        let older = self.seniority(first) < self.seniority(second);
        let (from, into) = if older { (second, first) } else { (first, second) };
        for position in 0..self.graph[from].groups.len() {
            let (group, member) = self.graph[from].groups[position];
            self.join_group(into, group, &[member, dep])?;
        }
        self.merge_places(from, into)?;
        for position in 0..self.graph[from].label.len() {
            let (lit, holds) = self.graph[from].label[position];
            self.add(into, lit, &[holds, dep])?;
        }
        for position in 0..self.graph[from].data.len() {
            let fact = self.graph[from].data[position];
            self.add_value(into, fact.property, fact.literal, fact.present, &[fact.dep, dep])?;
        }
        self.prune_below(from);
        let absorbed = self.graph[from].standing.absorbed;
        self.graph.change(into, |standing| standing.absorbed += absorbed + 1);
        let before_guessing = !self.graph.trailing;
        self.graph.change(from, |old| old.life = Life::Merged { into, dep, before_guessing });
        for position in 0..self.graph[from].edges.len() {
            let edge = self.graph[from].edges[position];
            let to = if edge.to == from { into } else { edge.to };
            if self.graph[to].is_alive() {
                self.add_edge(into, edge.link, to, &[edge.dep, dep]);
            }
        }
        Ok(())
    }

    fn prune_below(&mut self, top: NodeId) {
        let mut open = vec![top];
        while let Some(node) = open.pop() {
            for position in 0..self.graph[node].edges.len() {
                let child = self.graph[node].edges[position].to;
                if self.graph[child].parent() == Some(node) && self.graph[child].is_alive() {
                    self.graph.change(child, |standing| standing.life = Life::Pruned);
                    open.push(child);
                }
            }
        }
    }
}
