//! Whether a local run has changed anything that a rule or a key could notice.
//!
//! A rule can join any individuals, so there is no boundary to guard. But the base model satisfies
//! every rule, and so does a change of it that adds nothing that a body reads, takes away nothing
//! that a head gives, and keeps the same individuals equal. After any other change, the run starts
//! again with every individual.

use super::graph::NodeId;
use super::reasons::Dep;
use super::{Step, Tableau};
use crate::datatypes::PropertyHierarchy;
use crate::model::DataPropertyId;
use crate::reasoner::completion::{Completion, Kind, Place};
use crate::reasoner::normalize::{Link, Pattern};

impl Tableau<'_> {
    /// Returns whether the run had to be widened.
    pub(super) fn widen_for_rules(&mut self) -> Step<bool> {
        let has_rules = !self.program.join_rules().is_empty() && !self.search.covers_all;
        let Some(base) = self.base.filter(|_| has_rules) else { return Ok(false) };
        let mut noticed = false;
        for place in self.graph.activated().to_vec() {
            let found = self.graph.active(place).and_then(|node| self.find(node, Dep::NONE));
            noticed |= found.is_some_and(|(node, _)| self.is_noticed(base, place, node));
        }
        if noticed {
            self.search.covers_all = true;
            if !self.search.levels.is_empty() {
                self.go_back(0);
            }
            for place in base.places().filter(|&place| base.is_root(place)) {
                self.activate(place)?;
            }
        }
        Ok(noticed)
    }

    fn is_noticed(&self, base: &Completion, place: Place, node: NodeId) -> bool {
        let rules = self.program.join_rules();
        self.graph[node].places.len() > 1
            || base.merged_with(place).count() > 1
            || rules
                .iter()
                .flat_map(|rule| &rule.body)
                .any(|read| self.gains(base, place, node, read))
            || rules
                .iter()
                .flat_map(|rule| &rule.head)
                .any(|given| self.may_lose(base, place, node, given))
    }

    fn gains(&self, base: &Completion, place: Place, node: NodeId, read: &Pattern) -> bool {
        let state = &self.graph[node];
        match *read {
            Pattern::Atom(atom, _) => state.has(atom) && !base.has(place, atom),
            Pattern::Edge(link, ..) => self.graph.edges(node).any(|edge| {
                let is_old = |to: &Place| base.neighbours(place, link).any(|old| old.to == *to);
                self.program.roles.is_sub(edge.link, link)
                    && !self.graph[edge.to].places.is_empty()
                    && !self.graph[edge.to].places.iter().any(is_old)
            }),
            Pattern::Value(property, ..) => {
                let is_read = |sub: DataPropertyId| self.program.data.is_sub(sub, property);
                let old = base.values(place).iter().filter(|value| value.kind != Kind::Virtual);
                let old: Vec<_> = old.map(|value| (value.property, value.literal)).collect();
                let mut facts =
                    state.data.iter().filter(|fact| fact.present && is_read(fact.property));
                facts.any(|fact| !old.contains(&(fact.property, fact.literal)))
                    || self
                        .data_rules(node)
                        .any(|(rule, _)| rule.is_demand() && is_read(rule.property))
            }
            _ => false,
        }
    }

    fn may_lose(&self, base: &Completion, place: Place, node: NodeId, given: &Pattern) -> bool {
        let guessed =
            |link: Link| base.neighbours(place, link).any(|edge| edge.kind == Kind::Guessed);
        match *given {
            Pattern::Atom(atom, _) => base.has(place, atom) && !self.graph[node].has(atom),
            Pattern::Edge(link, ..) => guessed(link),
            Pattern::Value(..) => {
                base.values(place).iter().any(|value| value.kind != Kind::Certain)
            }
            // Elements that are not merged differ in the model.
            _ => false,
        }
    }
}
