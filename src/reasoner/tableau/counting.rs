//! At-least and at-most restrictions, and the nominals that the latter create.

use super::graph::{Blocked, Lit, NodeId, Task};
use super::reasons::{Dep, Subject};
use super::{Step, Tableau};
use crate::Halt;
use crate::reasoner::normalize::{Atom, Demand, Limit, LimitId, Link};

/// A demand for more witnesses than this is met by one, where nothing could tell.
const FEW_WITNESSES: u32 = 8;
const MOST_WITNESSES: u64 = 2_000_000;

pub(super) fn affordable(witnesses: u64) -> Result<(), Halt> {
    if witnesses > MOST_WITNESSES {
        let why = format!("a cardinality of {witnesses} meets a maximum or an enumeration");
        return Err(Halt::Undecided(why));
    }
    Ok(())
}

/// A neighbour, with the reasons for its edge and for its filler.
#[derive(Clone, Copy)]
struct Neighbour {
    node: NodeId,
    why: [Dep; 2],
}

impl Tableau<'_> {
    fn neighbours(&self, node: NodeId, link: Link, filler: Atom) -> Vec<Neighbour> {
        let edges = self.graph[node].edges.iter();
        let mut found: Vec<_> = edges
            .filter(|edge| self.program.roles.is_sub(edge.link, link))
            .filter(|edge| self.graph[edge.to].is_alive())
            .filter_map(|edge| {
                Some(Neighbour {
                    node: edge.to,
                    why: [edge.dep, self.graph[edge.to].atom(filler)?],
                })
            })
            .collect();
        found.sort_by_key(|neighbour| self.seniority(neighbour.node));
        found.dedup_by_key(|neighbour| neighbour.node);
        found
    }

    /// Whether `other` hangs in another tree than the root `node`'s own. In the model, such a node
    /// may be absent or have many copies.
    fn is_foreign(&self, node: NodeId, other: NodeId) -> bool {
        self.graph[node].is_root() && self.graph[other].parent().is_some_and(|up| up != node)
    }

    /// The largest set of the neighbours that is in one group, with the reason for each member.
    fn largest_group(&self, neighbours: &[Neighbour]) -> Vec<(usize, Dep)> {
        let mut members = Vec::new();
        for (at, neighbour) in neighbours.iter().enumerate() {
            members.extend(self.graph[neighbour.node].groups.iter().map(|&(g, dep)| (g, at, dep)));
        }
        members.sort_unstable();
        let largest = members.chunk_by(|a, b| a.0 == b.0).max_by_key(|group| group.len());
        largest.unwrap_or_default().iter().map(|&(_, at, dep)| (at, dep)).collect()
    }

    /// `(≥n R.B)(x) ⟹ R(x, y₁), B(y₁), …, R(x, yₙ), B(yₙ)` for fresh, different `yᵢ`, unless `x`
    /// has such neighbours.
    pub(super) fn meet(&mut self, node: NodeId, demand: Demand, why: &[Dep]) -> Step {
        if self.is_met(node, demand) {
            return Ok(());
        }
        let many = demand.count > FEW_WITNESSES;
        let count = if many && self.copies_are_free(demand.link) { 1 } else { demand.count };
        affordable(count.into())?;
        let group = (count > 1).then(|| self.graph.fresh_group());
        for _ in 0..count {
            let child = self.new_node(Some(node));
            self.add_edge(node, demand.link, child, why);
            self.add(child, Lit::of(demand.filler), why)?;
            if let Some(group) = group {
                self.join_group(child, group, why)?;
            }
        }
        Ok(())
    }

    pub(super) fn is_met(&self, node: NodeId, Demand { count, link, filler }: Demand) -> bool {
        if count > 1 {
            let mut neighbours = self.neighbours(node, link, filler);
            neighbours.retain(|other| !self.is_foreign(node, other.node));
            return self.largest_group(&neighbours).len() >= count as usize;
        }
        let mut edges = self.graph[node].edges.iter();
        edges.any(|edge| {
            self.program.roles.is_sub(edge.link, link)
                && self.graph[edge.to].has(filler)
                && self.graph[edge.to].is_alive()
                && !self.is_foreign(node, edge.to)
        }) || self.is_met_at_boundary(node, link, filler)
    }

    /// Whether a witness over this link can be duplicated with its subtree. Only a limit that counts
    /// it, a limit on a nominal that its subtree points to, or an enumeration could object; a
    /// forbidden pattern could too, by asking for different elements.
    fn copies_are_free(&self, link: Link) -> bool {
        let (program, features) = (self.program, self.program.features);
        let objects = |limit: &Limit| {
            features.values
                || program.roles.is_sub(link, limit.link)
                || program.roles.is_sub(link.inverse(), limit.link)
        };
        !features.enumerations
            && !program.limits().any(objects)
            && program.join_rules().iter().all(|rule| rule.safe)
    }

    /// The neighbours that a limit counts, roots first, and the reasons that it applies.
    fn counted(&mut self, node: NodeId, limit: &Limit) -> Step<Option<(Vec<Neighbour>, [Dep; 2])>> {
        let holder = self.graph[node].atom(limit.holder).filter(|_| self.graph[node].is_alive());
        let Some(holder) = holder else { return Ok(None) };
        let mut neighbours = self.neighbours(node, limit.link, limit.filler);
        if self.count_at_boundary(node, limit, neighbours.len())? {
            neighbours = self.neighbours(node, limit.link, limit.filler);
        }
        Ok(Some((neighbours, [holder, self.reasons.origin(limit.origin)])))
    }

    /// `(≤1 R.B)(x), R(x, y), B(y), R(x, z), B(z) ⟹ y ≈ z`. A higher limit leaves a choice.
    pub(super) fn check_limit(&mut self, node: NodeId, id: LimitId) -> Step {
        let limit = self.program.limit(id);
        let Some((mut neighbours, why)) = self.counted(node, limit)? else { return Ok(()) };
        let foreign = neighbours.iter().position(|other| self.is_foreign(node, other.node));
        if limit.count > 1 {
            if foreign.is_some() || neighbours.len() > limit.count as usize {
                self.graph.add_task(node, Task::Limit(id));
            }
            return Ok(());
        }
        if let Some(foreign) = foreign.filter(|_| !self.graph[neighbours[0].node].is_root()) {
            neighbours.swap(0, foreign);
            self.promote(neighbours[0].node);
        }
        if let [first, ref others @ ..] = neighbours[..] {
            for other in others {
                self.equate(first.node, other.node, [why, first.why, other.why].as_flattened());
            }
        }
        Ok(())
    }

    /// Takes one step towards meeting a limit above 1, and returns whether it is met.
    ///
    /// A root counts foreign nodes only once they are roots themselves, or unravelling would
    /// multiply them. One becomes a root when it differs from all the counted roots, so there are
    /// never more such nominals than the limit allows.
    pub(super) fn enforce_limit(&mut self, node: NodeId, id: LimitId) -> Step<bool> {
        let limit = self.program.limit(id);
        let Some((mut neighbours, why)) = self.counted(node, limit)? else { return Ok(true) };
        let most = limit.count as usize;
        if let Some(&foreign) = neighbours.iter().find(|other| self.is_foreign(node, other.node)) {
            neighbours.retain(|other| self.graph[other.node].is_root());
            let twin = neighbours.iter().find(|r| self.difference(r.node, foreign.node).is_none());
            if let Some(root) = twin {
                return self.decide(Subject::Equal(root.node, foreign.node)).map(|()| false);
            }
            if neighbours.len() < most {
                self.promote(foreign.node);
                return Ok(false);
            }
            neighbours.push(foreign);
        }
        if neighbours.len() <= most {
            return Ok(true);
        }
        self.merge_two(&neighbours, most, why).map(|()| false)
    }

    /// Guesses that two of the neighbours are equal, or finds more than `most` that all differ.
    /// Unnamed ones are tried first, so that few individuals are merged for nothing.
    fn merge_two(&mut self, neighbours: &[Neighbour], most: usize, why: [Dep; 2]) -> Step {
        let mut group = self.largest_group(neighbours);
        group.truncate(most + 1);
        let mut premises: Vec<_> = group.iter().map(|&(_, member)| member).chain(why).collect();
        let mut clique: Vec<_> = group.iter().rev().map(|&(at, _)| neighbours[at]).collect();
        let outside = |at: &usize| group.binary_search_by_key(at, |member| member.0).is_err();
        for next in (0..neighbours.len()).rev().filter(outside).map(|at| neighbours[at]) {
            if clique.len() > most {
                break;
            }
            for member in &clique {
                self.tick()?;
                match self.difference(member.node, next.node) {
                    Some(apart) => premises.extend(apart),
                    None => return self.decide(Subject::Equal(member.node, next.node)),
                }
            }
            clique.push(next);
        }
        premises.extend(clique.iter().flat_map(|member| member.why));
        self.clash(&premises)
    }

    /// Makes an unnamed node a root. Its parent becomes a foreign neighbour, which meets no demand.
    fn promote(&mut self, node: NodeId) {
        self.graph.change(node, |standing| {
            standing.parent = None;
            standing.progress.demands = 0;
        });
        self.graph[node].blocked = Blocked::No;
        self.graph.schedule(node);
        let links: Vec<_> = self.graph.edges(node).map(|edge| edge.link).collect();
        self.recheck_limits(node, links);
    }

    /// Queues the limits in a node's label, and those that edges with these links set off.
    pub(super) fn recheck_limits(&mut self, node: NodeId, links: Vec<Link>) {
        let program = self.program;
        let by_label = self.graph[node].atoms().flat_map(|(atom, _)| program.rules(atom).limits());
        let by_link = links.into_iter().flat_map(|link| &program.link_rules(link).limits).copied();
        self.limit_checks.extend(by_label.chain(by_link).map(|limit| (node, limit)));
    }
}
