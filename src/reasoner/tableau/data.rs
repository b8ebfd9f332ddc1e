//! Data values: each element's constraints go to the datatype solver together.

use smallvec::SmallVec;

use super::graph::{DataFact, Lit, NodeId};
use super::reasons::{Dep, Subject};
use super::{Step, Stop, Tableau};
use crate::Halt;
use crate::datatypes::{Constraint, PropertyHierarchy, Solution, Value, Witness, solve};
use crate::model::{DataPropertyId, LiteralId};
use crate::reasoner::normalize::{Atom, DataRule, DataTrigger, Pattern, Restriction};

/// An element with more values than this has none of them listed as possibly entailed.
const MOST_FORCED_VALUES: u64 = 1_000_000;

impl<'a> Tableau<'a> {
    pub(super) fn add_value(
        &mut self,
        node: NodeId,
        property: DataPropertyId,
        literal: LiteralId,
        present: bool,
        premises: &[Dep],
    ) -> Step {
        let program = self.program;
        // Looking further back would be quadratic on an element with very many values; a repeated
        // value does no harm.
        let mut known = self.graph[node].data.iter().rev().take(64);
        if known
            .any(|fact| (fact.property, fact.literal, fact.present) == (property, literal, present))
        {
            return Ok(());
        }
        let dep = self.reasons.derive(Subject::Step, premises);
        self.graph.insert_data(node, DataFact { property, literal, present, dep });
        if program.features.data_rules || property == DataPropertyId::BOTTOM {
            self.data_checks.push(node);
        }
        for trigger in program.data_triggers(property).filter(|_| present) {
            match *trigger {
                DataTrigger::Any(atom, origin) => {
                    self.add(node, Lit::of(atom), &[dep, self.reasons.origin(origin)])?;
                }
                DataTrigger::Stated(ref values, inside, unknown) => {
                    match Value::of(self.terms, literal).map(|value| values.membership(&value)) {
                        Some(Some(true)) => self.add(node, Lit::of(inside), &[dep])?,
                        Some(None) => self.add(node, Lit::of(unknown), &[dep])?,
                        _ => {}
                    }
                }
                DataTrigger::Demanded(_) => {}
            }
        }
        Ok(())
    }

    pub(super) fn on_data_rule(&mut self, node: NodeId, rule: &DataRule, why: &[Dep; 2]) -> Step {
        self.data_checks.push(node);
        for trigger in self.program.data_triggers(rule.property).filter(|_| rule.is_demand()) {
            let (atom, origin) = match *trigger {
                DataTrigger::Any(atom, origin) => (atom, self.reasons.origin(origin)),
                DataTrigger::Demanded(atom) => (atom, Dep::NONE),
                DataTrigger::Stated(..) => continue,
            };
            self.add(node, Lit::of(atom), &[why[0], why[1], origin])?;
        }
        Ok(())
    }

    /// The data rules in a node's label.
    pub(super) fn data_rules(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = (&'a DataRule, [Dep; 2])> {
        let program = self.program;
        self.graph[node].atoms().flat_map(move |(atom, dep)| {
            program.rules(atom).restrictions.iter().filter_map(move |(rule, origin)| match rule {
                Restriction::Data(rule) => Some((&**rule, [dep, self.reasons.origin(*origin)])),
                _ => None,
            })
        })
    }

    pub(super) fn check_data(&mut self, node: NodeId) -> Step {
        if self.graph[node].is_alive() {
            self.solve_data(node)?;
        }
        Ok(())
    }

    fn solve_data(&mut self, node: NodeId) -> Step<Vec<Witness>> {
        let (program, facts) = (self.program, &self.graph[node].data);
        let mut rules: Vec<_> = self.data_rules(node).collect();
        let demanded =
            rules.iter().filter(|(rule, _)| rule.is_demand()).map(|(rule, _)| rule.property);
        let used =
            demanded.chain(facts.iter().filter(|fact| fact.present).map(|fact| fact.property));
        let mut used: SmallVec<[_; 16]> = used.flat_map(|p| program.data.supers(p)).collect();
        used.sort_unstable();
        used.dedup();
        let global = used.iter().flat_map(|&property| program.global_data_rules(property));
        rules
            .extend(global.map(|(rule, origin)| (rule, [Dep::NONE, self.reasons.origin(*origin)])));

        // A value that nothing constrains is never parsed.
        let denies = facts.iter().any(|fact| !fact.present);
        let matters = |property| {
            denies
                || program.data.restricts(property)
                || rules.iter().any(|(rule, _)| program.data.is_sub(property, rule.property))
        };
        let mut values = Vec::new();
        for &fact in facts.iter().filter(|fact| matters(fact.property)) {
            match Value::of(self.terms, fact.literal) {
                Some(value) => values.push((fact, value)),
                None if fact.present => return self.clash(&[fact.dep]),
                None => {}
            }
        }
        // Every element has every value of the top property, without saying so.
        let has_values = !used.is_empty()
            || rules.iter().any(|(rule, _)| rule.property == DataPropertyId::TOP)
            || values.iter().any(|(fact, _)| fact.property == DataPropertyId::TOP);
        if !has_values || values.is_empty() && rules.is_empty() {
            return Ok(Vec::new());
        }
        let stated = values.iter().map(|(fact, value)| match fact.present {
            true => Constraint::Has(fact.property, value),
            false => Constraint::Lacks(fact.property, value),
        });
        let constraints: Vec<_> = rules.iter().map(|(r, _)| r.constraint()).chain(stated).collect();
        match solve(&constraints, &*program.data, self.control)? {
            Solution::Satisfiable(witnesses) => Ok(witnesses),
            Solution::Clash(culprits) => {
                let why = |at: usize| match rules.get(at) {
                    Some(&(_, why)) => why,
                    None => [values[at - rules.len()].0.dep, Dep::NONE],
                };
                self.clash(&culprits.into_iter().flat_map(why).collect::<Vec<_>>())
            }
        }
    }

    fn has_demands(&self, node: NodeId) -> bool {
        self.program.features.data_rules && self.data_rules(node).any(|(rule, _)| rule.is_demand())
    }

    /// The values that the node's demands add to its stated ones, in a graph without a clash.
    pub(super) fn witnesses(&mut self, node: NodeId) -> Result<Vec<Witness>, Halt> {
        if !self.graph[node].is_alive() || !self.has_demands(node) {
            return Ok(Vec::new());
        }
        match self.solve_data(node) {
            Err(Stop::Halt(halt)) => Err(*halt),
            witnesses => Ok(witnesses.unwrap_or_default()),
        }
    }

    /// The values that may be forced on a node. Where a witness has more choices than the node has
    /// values, any one of them can be swapped for an unused one, so none is forced.
    pub(super) fn forced_values(
        &self,
        node: NodeId,
        witnesses: &[Witness],
    ) -> Vec<(DataPropertyId, LiteralId)> {
        let stated = self.graph[node].data.len() as u64;
        let total = witnesses.iter().fold(stated, |sum, witness| sum.saturating_add(witness.count));
        let mut forced = Vec::new();
        for witness in witnesses {
            let choices = witness.choices.enumerate(total.min(MOST_FORCED_VALUES));
            for literal in choices.iter().flatten().map(|value| value.literal(self.terms)) {
                forced.extend(witness.properties.iter().map(|&property| (property, literal)));
            }
        }
        forced
    }

    /// Rules and keys see only stated values. So where a named element must take a value that they
    /// read from a set too small for everyone to have a different one, the value is guessed.
    pub(super) fn split_on_values(&mut self) -> Step<bool> {
        let program = self.program;
        let patterns = program.join_rules().iter().flat_map(|rule| &rule.body);
        let read: Vec<_> = patterns
            .filter_map(|pattern| match pattern {
                Pattern::Value(property, ..) => Some(*property),
                _ => None,
            })
            .collect();
        if read.is_empty() {
            return Ok(false);
        }
        let taken: usize = self.graph.ids().map(|node| 1 + self.graph[node].data.len()).sum();
        let room = taken as u64 + 64;
        for node in self.graph.ids() {
            if !self.graph[node].has(Atom::NAMED) {
                continue;
            }
            for witness in self.witnesses(node)? {
                let is_read =
                    |&&p: &&DataPropertyId| read.iter().any(|&r| program.data.is_sub(p, r));
                for &property in witness.properties.iter().filter(is_read) {
                    let choices = witness.choices.enumerate(room.saturating_mul(witness.count));
                    let mut literals =
                        choices.iter().flatten().map(|value| value.literal(self.terms));
                    let facts = &self.graph[node].data;
                    let is_new = |&l: &LiteralId| {
                        facts.iter().all(|f| (f.property, f.literal) != (property, l))
                    };
                    if let Some(literal) = literals.find(is_new) {
                        return self.decide(Subject::Value(node, property, literal)).map(|()| true);
                    }
                }
            }
        }
        Ok(false)
    }
}
