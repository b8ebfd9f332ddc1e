//! Packs the graph of an open run into a [`Completion`].

use std::sync::Arc;

use hashbrown::HashSet;

use super::Tableau;
use super::graph::{Blocked, Life, Node, NodeId};
use crate::Halt;
use crate::reasoner::completion::{Completion, DataValue, Edge, Entry, Facts, Kind, Place, Status};
use crate::reasoner::normalize::Program;

impl Tableau<'_> {
    pub(crate) fn freeze(mut self, program: Arc<Program>) -> Result<Completion, Halt> {
        let mut names: Vec<_> =
            self.individuals.iter().map(|(&i, &n)| (self.merged(n, true), i)).collect();
        names.sort_unstable();
        let mut statuses: Vec<_> = self.graph.ids().map(|node| self.status(node)).collect();
        for &(home, _) in &names {
            if !self.graph[home].is_alive() {
                statuses[home.index()] = Status::Merged(Place(self.merged(home, false).0));
            }
        }
        let folded = self.folded_edges(&statuses);
        let mut folded = folded.iter().peekable();
        let inherited = self.inherited_groups();
        self.events = Default::default();
        let mut facts = Facts::default();
        let total = |size: fn(&Node) -> usize| {
            self.graph.ids().map(|id| size(&self.graph[id])).sum::<usize>()
        };
        facts.labels.reserve(statuses.len(), total(|node| node.label.len()));
        facts.edges.reserve(statuses.len(), total(|node| node.edges.len()) + folded.len());
        facts.values.reserve(statuses.len(), total(|node| node.data.len()));
        let mut edges = Vec::new();
        for node in self.graph.ids() {
            if node.0.is_multiple_of(4096) {
                self.control.check()?;
            }
            self.pack(node, statuses[node.index()], &mut facts)?;
            facts.groups.push(self.graph[node].groups.iter().map(|&(group, dep)| {
                (group, self.reasons.is_certain(dep) && !inherited.contains(&(node, group)))
            }));
            edges.extend(self.edges_in_model(node, &statuses));
            while let Some((_, edge)) = folded.next_if(|(from, _)| *from == node) {
                edges.push(*edge);
            }
            edges.sort_unstable();
            edges.dedup_by_key(|edge| (edge.link, edge.to));
            facts.edges.push(edges.drain(..));
            self.graph[node].edges = Vec::new();
        }
        let names = names.into_iter().map(|(node, individual)| (node.0, individual)).collect();
        Ok(Completion::new(program, statuses, facts, names, self.graph.groups))
    }

    /// Follows a node's merges; if `early`, only those that were made before any guess. A later
    /// merge may have met a guessed copy of a stated fact, and so lost its certainty.
    fn merged(&self, mut node: NodeId, early: bool) -> NodeId {
        while let Life::Merged { into, before_guessing, .. } = self.graph[node].standing.life
            && (before_guessing || !early)
        {
            node = into;
        }
        node
    }

    /// The memberships that nodes took over in late merges. Both nodes keep a place, and if both
    /// were certainly in the group they would have to differ, even where the merge is certain.
    fn inherited_groups(&self) -> HashSet<(NodeId, u32)> {
        let mut inherited = HashSet::new();
        for node in self.graph.ids().map(|node| &self.graph[node]) {
            if let Life::Merged { into, before_guessing: false, .. } = node.standing.life {
                inherited.extend(node.groups.iter().map(|&(group, _)| (into, group)));
            }
        }
        inherited
    }

    fn status(&self, node: NodeId) -> Status {
        let state = &self.graph[node];
        match (state.parent().map(|parent| Place(parent.0)), state.blocked) {
            _ if !state.is_alive() => Status::Absent,
            (None, _) => Status::Root,
            (Some(parent), Blocked::No) => Status::Child { parent },
            (Some(parent), Blocked::By(blocker)) => Status::Copy { parent, of: Place(blocker.0) },
            (Some(_), Blocked::Above | Blocked::ByCache) => Status::Absent,
        }
    }

    fn kind(&self, dep: super::reasons::Dep) -> Kind {
        if self.reasons.is_certain(dep) { Kind::Certain } else { Kind::Guessed }
    }

    fn edges_in_model(&self, node: NodeId, statuses: &[Status]) -> impl Iterator<Item = Edge> {
        let keeps = |near: NodeId, far: NodeId, kind: Kind| match statuses[near.index()] {
            Status::Absent => false,
            Status::Root | Status::Child { .. } => true,
            Status::Copy { parent, .. } => parent.0 == far.0,
            Status::Merged(_) => kind == Kind::Certain && self.graph[far].is_root(),
        };
        self.graph[node].edges.iter().filter_map(move |edge| {
            let kind = self.kind(edge.dep);
            let kept = keeps(node, edge.to, kind) && keeps(edge.to, node, kind);
            kept.then_some(Edge { link: edge.link, to: Place(edge.to.0), kind })
        })
    }

    /// For each blocked node, the edges that its blocker has away from its parent, and their
    /// inverses; sorted by their source.
    fn folded_edges(&self, statuses: &[Status]) -> Vec<(NodeId, Edge)> {
        let mut folded = Vec::new();
        for node in self.graph.ids() {
            let Status::Copy { of, .. } = statuses[node.index()] else { continue };
            let (blocker, here) = (NodeId(of.0), Place(node.0));
            for Edge { link, to, .. } in self.edges_in_model(blocker, statuses) {
                if self.graph[blocker].parent() != Some(NodeId(to.0)) {
                    let (to, kind) = (if to == of { here } else { to }, Kind::Virtual);
                    folded.push((node, Edge { link, to, kind }));
                    folded.push((NodeId(to.0), Edge { link: link.inverse(), to: here, kind }));
                }
            }
        }
        folded.sort_by_key(|(from, _)| *from);
        folded
    }

    fn pack(&mut self, node: NodeId, status: Status, facts: &mut Facts) -> Result<(), Halt> {
        let model = if let Status::Copy { of, .. } = status { NodeId(of.0) } else { node };
        let in_model = !matches!(status, Status::Merged(_) | Status::Absent);
        let kept = |certain| in_model || certain && status != Status::Absent;
        let witnesses = if in_model { self.witnesses(model)? } else { Vec::new() };
        let demanded = witnesses.iter().flat_map(|witness| &witness.properties);
        facts.demanded.extend(demanded.map(|&property| (Place(node.0), property)));
        let forced = self.forced_values(model, &witnesses);
        facts.labels.push(self.graph[model].atoms().filter_map(|(atom, dep)| {
            let own = if model == node { Some(dep) } else { self.graph[node].atom(atom) };
            let certain = own.is_some_and(|dep| self.reasons.is_certain(dep));
            kept(certain).then_some(Entry::new(atom, certain))
        }));
        let stated = self.graph[model].data.iter().filter(|fact| fact.present).map(|fact| {
            let kind = if model == node { self.kind(fact.dep) } else { Kind::Guessed };
            DataValue { property: fact.property, literal: fact.literal, kind }
        });
        let stated = stated.filter(|value| kept(value.kind == Kind::Certain));
        let possible = |(property, literal)| DataValue { property, literal, kind: Kind::Virtual };
        facts.values.push(stated.chain(forced.into_iter().map(possible)));
        Ok(())
    }
}
