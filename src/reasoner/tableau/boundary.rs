//! Local runs: taking over only as much of the ontology's model as a question disturbs.
//!
//! An *active* place of the base model gets a node with just its certain facts; its guesses and its
//! unnamed subtree are made anew. So a closed run rests on entailed facts alone. An open run is
//! glued to the places that stayed inactive, along the base model's edges. This module keeps that
//! gluing a model, by activating every place whose constraints the run would break:
//!
//! - an active place gains an atom that constrains a neighbour, or that a neighbour counts;
//! - an active place has a limit that it exceeds with its inactive neighbours;
//! - an active place loses an atom that a neighbour needs;
//! - two places merge that a neighbour needs apart, or part that the model had merged.

use super::graph::{Lit, NodeId};
use super::reasons::{Dep, Subject};
use super::{Step, Tableau};
use crate::reasoner::completion::{Completion, Edge, Kind, Place};
use crate::reasoner::normalize::{Atom, Limit, Link, Restriction};

impl Tableau<'_> {
    /// The node for a root of the base model.
    pub(super) fn activate(&mut self, place: Place) -> Step<NodeId> {
        if let Some(node) = self.graph.active(place) {
            return Ok(node);
        }
        let first = NodeId(self.graph.len() as u32);
        self.disturb(vec![place]).map(|()| first)
    }

    fn import(&mut self, base: &Completion, place: Place) -> Step {
        let node = self.new_node(None);
        self.graph.activate(place, Some(node));
        self.graph.add_place(node, place);
        for entry in base.label(place).iter().filter(|entry| entry.is_certain()) {
            self.add(node, Lit::of(entry.atom()), &[Dep::GIVEN])?;
        }
        for &(group, _) in base.groups(place).iter().filter(|(_, certain)| *certain) {
            self.join_group(node, group, &[Dep::GIVEN])?;
        }
        for value in base.values(place).iter().filter(|value| value.kind == Kind::Certain) {
            self.add_value(node, value.property, value.literal, true, &[Dep::GIVEN])?;
        }
        let mut edges: Vec<&Edge> = Vec::new();
        for run in base.runs(place) {
            if run.len() <= 4 * self.graph.activated().len() {
                edges.extend(run.iter().filter(|edge| self.graph.is_active(edge.to)));
            } else {
                let find = |&to: &Place| run.binary_search_by_key(&to, |edge| edge.to).ok();
                edges.extend(self.graph.activated().iter().filter_map(find).map(|at| &run[at]));
            }
        }
        for edge in edges.into_iter().filter(|edge| edge.kind == Kind::Certain) {
            if let Some((to, dep)) =
                self.graph.active(edge.to).and_then(|to| self.find(to, Dep::GIVEN))
            {
                self.add_edge(node, edge.link, to, &[dep]);
            }
        }
        Ok(())
    }

    /// The inactive neighbours of a place in the base model, its own subtree aside.
    fn outside(&self, place: Place, link: Link, keep: impl Fn(Place) -> bool) -> Vec<Place> {
        let Some(base) = self.base else { return Vec::new() };
        let neighbours = base.neighbours(place, link).map(|edge| edge.to);
        let present =
            neighbours.filter(|&to| base.element(to) == to && base.parent(to) != Some(place));
        present.filter(|&to| keep(to) && !self.graph.is_active(to)).collect()
    }

    /// Activates roots, and for an unnamed place every root whose tree holds a copy of it.
    fn disturb(&mut self, mut places: Vec<Place>) -> Step {
        let Some(base) = self.base else { return Ok(()) };
        while let Some(place) = places.pop() {
            if self.graph.is_active(place) {
                continue;
            }
            self.tick()?;
            if !base.is_root(place) {
                self.graph.activate(place, None);
                places.extend(base.parents(place));
                continue;
            }
            self.import(base, place)?;
            if base.element(place) != place {
                places.push(base.element(place));
                places.extend(base.links(place).iter().map(|edge| edge.to));
            } else if base.merged_with(place).nth(1).is_some() {
                places.extend(base.merged_with(place));
                let neighbours = base.links(place).iter().map(|edge| edge.to);
                places.extend(neighbours.filter(|&other| names_part_of(base, other, place)));
            }
        }
        Ok(())
    }

    /// Called for each atom of a node that stands for the place.
    pub(super) fn guard_boundary(&mut self, place: Place, atom: Atom) -> Step {
        let (program, rules) = (self.program, self.program.rules(atom));
        let reaches_out = !rules.universals.is_empty() || !rules.qualifies.is_empty();
        let Some(base) = self.base.filter(|base| reaches_out && !base.has(place, atom)) else {
            return Ok(());
        };
        for &(link, target, _) in &rules.universals {
            self.disturb(self.outside(place, link, |other| !base.has(other, target)))?;
        }
        for limit in rules.qualifies.iter().map(|&id| program.limit(id)) {
            let back = limit.link.inverse();
            self.disturb(self.outside(place, back, |other| base.has(other, limit.holder)))?;
        }
        Ok(())
    }

    /// Activates the neighbours that a limit counts if they are too many, with the `inside` ones,
    /// or if one is unnamed and so may have copies. Returns whether it did.
    pub(super) fn count_at_boundary(
        &mut self,
        node: NodeId,
        limit: &Limit,
        inside: usize,
    ) -> Step<bool> {
        let Some(base) = self.base else { return Ok(false) };
        let counted =
            |&place: &Place| self.outside(place, limit.link, |to| base.has(to, limit.filler));
        let mut outside: Vec<_> = self.graph[node].places.iter().flat_map(counted).collect();
        outside.sort_unstable();
        outside.dedup();
        let fits = inside + outside.len() <= limit.count as usize;
        if outside.is_empty() || fits && outside.iter().all(|&place| base.is_root(place)) {
            return Ok(false);
        }
        self.disturb(outside).map(|()| true)
    }

    /// Whether a root of the base model is a witness for certain; it stays one if it is activated.
    pub(super) fn is_met_at_boundary(&self, node: NodeId, link: Link, filler: Atom) -> bool {
        self.base.is_some_and(|base| {
            let mut edges = self.graph[node].places.iter().flat_map(|&p| base.neighbours(p, link));
            edges.any(|edge| {
                edge.kind == Kind::Certain
                    && base.is_root(edge.to)
                    && base.is_certain(edge.to, filler)
            })
        })
    }

    pub(super) fn is_as_in_base(&self, node: NodeId, atom: Atom) -> bool {
        self.base.is_some_and(|base| self.graph[node].places.iter().any(|&p| base.has(p, atom)))
    }

    /// Hands the places of one node to another that it is being merged into.
    pub(super) fn merge_places(&mut self, from: NodeId, into: NodeId) -> Step {
        let Some(base) = self.base else { return Ok(()) };
        for place in self.graph[from].places.clone() {
            for other in self.graph[into].places.clone() {
                let needed_apart = self.program.features.disjoint_roles
                    || base
                        .groups(place)
                        .iter()
                        .any(|a| base.groups(other).iter().any(|b| a.0 == b.0));
                if needed_apart {
                    self.disturb(base.common_neighbours(place, other))?;
                }
            }
            self.graph.add_place(into, place);
            for atom in self.graph[into].atoms().map(|(atom, _)| atom).collect::<Vec<_>>() {
                self.guard_boundary(place, atom)?;
            }
            self.recheck_limits(into, base.runs(place).map(|run| run[0].link).collect());
        }
        Ok(())
    }

    /// Finds an atom that an active place has lost and a neighbour needs. It first guesses the atom
    /// again, which keeps the run small, and activates the neighbours if that has failed.
    pub(super) fn mend_boundary(&mut self) -> Step<bool> {
        let Some(base) = self.base else { return Ok(false) };
        // Going round from where the last loss was found keeps many losses from being quadratic.
        let count = self.graph.activated().len();
        for offset in 0..count {
            let at = (self.search.next_place + offset) % count;
            let place = self.graph.activated()[at];
            let guessed = base.label(place).iter().filter(|entry| !entry.is_certain());
            for atom in guessed.map(|entry| entry.atom()) {
                let found = self.graph.active(place).and_then(|node| self.find(node, Dep::NONE));
                let Some((node, _)) = found.filter(|&(node, _)| !self.graph[node].has(atom)) else {
                    continue;
                };
                for &(holder, link) in base.needing(atom) {
                    let needy =
                        self.outside(place, link.inverse(), |other| base.has(other, holder));
                    if needy.is_empty() {
                        continue;
                    }
                    self.search.next_place = at;
                    match self.graph[node].get(!Lit::of(atom)) {
                        Some(_) => self.disturb(needy)?,
                        None => self.decide(Subject::Lit(node, Lit::of(atom)))?,
                    }
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Whether a place has a value restriction on an individual that a guess merged into the element.
/// Its edge ends at the element, and would end at the wrong node if the two part.
fn names_part_of(base: &Completion, place: Place, element: Place) -> bool {
    let rules = base.label(place).iter().map(|entry| base.program().rules(entry.atom()));
    rules.flat_map(|rules| &rules.restrictions).any(|(rule, _)| match *rule {
        Restriction::Value(_, individual) => base
            .home(individual)
            .is_some_and(|home| home != element && base.element(home) == element),
        _ => false,
    })
}
