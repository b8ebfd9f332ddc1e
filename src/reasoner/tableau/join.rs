//! Finds the matches of a rule's body in the graph.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use hashbrown::HashMap;

use super::Tableau;
use super::graph::{Blocked, Life, NodeId};
use super::reasons::Dep;
use crate::Halt;
use crate::datatypes::{PropertyHierarchy, Value};
use crate::model::{DataPropertyId, LiteralId};
use crate::reasoner::normalize::{Atom, Automaton, JoinRule, Pattern, Slot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bound {
    Node(NodeId),
    Literal(LiteralId),
}

/// A match, or the part of one found so far.
#[derive(Clone)]
pub(super) struct Match {
    bindings: Vec<Option<Bound>>,
    pub(super) premises: Vec<Dep>,
    /// Pairs that the body wants different, and that are neither merged nor known to differ.
    pub(super) unsettled: Vec<(NodeId, NodeId)>,
}

/// One way to match a pattern: a value for each of its slots, and the reasons.
type Row = (Vec<Bound>, Vec<Dep>);
type ValueIndex = HashMap<Value, Vec<(NodeId, LiteralId, Dep)>>;

pub(super) struct Join<'t, 'a> {
    tableau: &'t Tableau<'a>,
    rule: &'t JoinRule,
    by_value: HashMap<DataPropertyId, Rc<ValueIndex>>,
    steps: u32,
}

impl Tableau<'_> {
    /// What a slot stands for in a match; the reasons for an individual's merges are noted.
    pub(super) fn resolve(&self, slot: Slot, found: &mut Match) -> Option<Bound> {
        match slot {
            Slot::Variable(variable) => found.bindings[variable],
            Slot::Literal(literal) => Some(Bound::Literal(literal)),
            Slot::Individual(individual) => {
                let mut node = self.made_for(individual)?;
                while let Life::Merged { into, dep, .. } = self.graph[node].standing.life {
                    found.premises.push(dep);
                    node = into;
                }
                Some(Bound::Node(node))
            }
        }
    }

    pub(super) fn same_value(&self, first: LiteralId, second: LiteralId) -> bool {
        let value = |literal| Value::of(self.terms, literal);
        first == second || value(first).is_some_and(|first| Some(first) == value(second))
    }
}

impl<'t, 'a> Join<'t, 'a> {
    pub(super) fn new(tableau: &'t Tableau<'a>, rule: &'t JoinRule) -> Self {
        Self { tableau, rule, by_value: HashMap::new(), steps: 0 }
    }

    /// Why a variable may stand for the node.
    fn admits(&self, node: NodeId) -> Option<Dep> {
        let node = &self.tableau.graph[node];
        let present = node.is_alive() && (node.is_root() || node.blocked != Blocked::Above);
        node.atom(if self.rule.safe { Atom::NAMED } else { Atom::TOP }).filter(|_| present)
    }

    /// Calls `visit` for each match until it breaks; given `through`, only for those in which a
    /// variable stands for one of these nodes, and maybe more than once.
    pub(super) fn run(
        &mut self,
        through: Option<&[NodeId]>,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
    ) -> Result<(), Halt> {
        let bindings = vec![None; self.rule.variables];
        let mut found = Match { bindings, premises: Vec::new(), unsettled: Vec::new() };
        let mut constants = self.rule.body.iter().flat_map(Pattern::slots);
        // In a local run, an individual that has no node has not been disturbed.
        if constants.any(|s| matches!(s, Slot::Individual(i) if self.tableau.made_for(i).is_none()))
        {
            return Ok(());
        }
        let rest: Vec<_> = self.rule.body.iter().collect();
        let Some(through) = through else {
            return self.extend(&rest, &mut found, visit).map(drop);
        };
        for variable in node_variables(self.rule) {
            for &node in through {
                let mut found = found.clone();
                if self.bind(Slot::Variable(variable), Bound::Node(node), &mut found)
                    && self.extend(&rest, &mut found, visit)?.is_break()
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// The position of the pattern to match next. Among steps from something known it takes the
    /// narrowest, since one part of a key may be shared by nearly everyone.
    fn next_pattern(&mut self, rest: &[&Pattern], found: &Match) -> Option<usize> {
        let least = rest.iter().map(|pattern| cost(pattern, found)).min()?;
        let mut cheapest = (0..rest.len()).filter(|&at| cost(rest[at], found) == least);
        if least == STEP && cheapest.clone().nth(1).is_some() {
            return cheapest.min_by_key(|&at| self.breadth(rest[at], found));
        }
        cheapest.next()
    }

    /// About how many rows a step has.
    fn breadth(&mut self, step: &Pattern, found: &Match) -> usize {
        let known = step.slots().into_iter().find_map(|slot| match slot {
            Slot::Variable(variable) => found.bindings[variable],
            Slot::Individual(individual) => self.tableau.made_for(individual).map(Bound::Node),
            Slot::Literal(literal) => Some(Bound::Literal(literal)),
        });
        match (step, known) {
            (Pattern::Value(property, ..), Some(Bound::Literal(literal))) => {
                let index = self.value_index(*property);
                let value = Value::of(self.tableau.terms, literal);
                value.and_then(|value| index.get(&value)).map_or(0, Vec::len)
            }
            (Pattern::Edge(..) | Pattern::Path(..), Some(Bound::Node(node))) => {
                self.tableau.graph[node].edges.len()
            }
            _ => 1,
        }
    }

    fn extend(
        &mut self,
        rest: &[&Pattern],
        found: &mut Match,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Halt> {
        let Some(next) = self.next_pattern(rest, found) else {
            return Ok(visit(found));
        };
        let pattern = rest[next];
        let rest = [&rest[..next], &rest[next + 1..]].concat();
        let slots = pattern.slots();
        let given: Vec<_> = slots.iter().map(|&slot| self.tableau.resolve(slot, found)).collect();
        let (bindings, premises) = (found.bindings.clone(), found.premises.len());
        let unsettled = found.unsettled.len();
        for (values, why) in self.rows(pattern, &given) {
            self.steps = self.steps.wrapping_add(1);
            if self.steps.is_multiple_of(256) {
                self.tableau.control.check()?;
            }
            if slots.iter().zip(&values).all(|(&slot, &value)| self.bind(slot, value, found)) {
                if let (Pattern::Different(..), [Bound::Node(a), Bound::Node(b)], []) =
                    (pattern, &values[..], &why[..])
                {
                    found.unsettled.push((*a, *b));
                }
                found.premises.extend(why);
                if self.extend(&rest, found, visit)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            found.bindings.clone_from(&bindings);
            found.premises.truncate(premises);
            found.unsettled.truncate(unsettled);
        }
        Ok(ControlFlow::Continue(()))
    }

    fn bind(&self, slot: Slot, value: Bound, found: &mut Match) -> bool {
        match (self.tableau.resolve(slot, found), value, slot) {
            (Some(Bound::Literal(a)), Bound::Literal(b), _) => self.tableau.same_value(a, b),
            (None, _, Slot::Variable(variable)) => {
                if let Bound::Node(node) = value {
                    let Some(admitted) = self.admits(node) else { return false };
                    found.premises.push(admitted);
                }
                found.bindings[variable] = Some(value);
                true
            }
            (known, ..) => known == Some(value),
        }
    }

    fn nodes(&self, given: Option<Bound>) -> Vec<NodeId> {
        match given {
            Some(Bound::Node(node)) => vec![node],
            Some(Bound::Literal(_)) => Vec::new(),
            None => self.tableau.graph.ids().filter(|&node| self.admits(node).is_some()).collect(),
        }
    }

    /// At least the rows that agree with the given slots.
    fn rows(&mut self, pattern: &Pattern, given: &[Option<Bound>]) -> Vec<Row> {
        let (tableau, graph) = (self.tableau, &self.tableau.graph);
        let backward = matches!(given, [None, Some(_)]);
        let pairs = |step: &dyn Fn(NodeId) -> Vec<(NodeId, Vec<Dep>)>| {
            let mut rows = Vec::new();
            for from in self.nodes(given[usize::from(backward)]) {
                for (to, why) in step(from) {
                    let pair = if backward { [to, from] } else { [from, to] };
                    rows.push((pair.map(Bound::Node).to_vec(), why));
                }
            }
            rows
        };
        match (pattern, given) {
            (Pattern::Atom(atom, _), _) => {
                let row = |node| Some((vec![Bound::Node(node)], vec![graph[node].atom(*atom)?]));
                self.nodes(given[0]).into_iter().filter_map(row).collect()
            }
            (Pattern::Edge(link, ..), _) => pairs(&|from| {
                let link = if backward { link.inverse() } else { *link };
                let edges =
                    graph.edges(from).filter(|e| tableau.program.roles.is_sub(e.link, link));
                edges.map(|edge| (edge.to, vec![edge.dep])).collect()
            }),
            (Pattern::Path(automata, ..), _) => {
                pairs(&|from| self.walk(from, &automata[usize::from(backward)]))
            }
            (Pattern::Value(property, ..), &[None, Some(Bound::Literal(literal))]) => {
                let index = self.value_index(*property);
                let holders = Value::of(tableau.terms, literal).and_then(|value| index.get(&value));
                holders.into_iter().flatten().map(value_row).collect()
            }
            (Pattern::Value(property, ..), _) => {
                self.values(self.nodes(given[0]), *property).iter().map(value_row).collect()
            }
            (Pattern::InRange(values, _), &[Some(Bound::Literal(literal))]) => {
                let inside = Value::of(tableau.terms, literal).filter(|v| values.contains(v));
                inside.map(|_| (vec![Bound::Literal(literal)], Vec::new())).into_iter().collect()
            }
            (Pattern::InRange(..), _) => Vec::new(),
            (Pattern::Same(..), &[Some(known), _] | &[_, Some(known)]) => {
                vec![(vec![known; 2], vec![])]
            }
            (Pattern::Same(..), _) => pairs(&|from| vec![(from, Vec::new())]),
            (Pattern::Different(..), &[Some(Bound::Literal(a)), Some(Bound::Literal(b))]) => {
                let row = (vec![Bound::Literal(a), Bound::Literal(b)], Vec::new());
                if tableau.same_value(a, b) { Vec::new() } else { vec![row] }
            }
            (Pattern::Different(..), _) => pairs(&|from| {
                let others = self.nodes(given[usize::from(!backward)]).into_iter();
                let why = |to| tableau.difference(from, to).map(Vec::from).unwrap_or_default();
                others.filter(|&to| to != from).map(|to| (to, why(to))).collect()
            }),
            (Pattern::BuiltIn(built_in, _), _) => {
                let literal = |bound: &Option<Bound>| match bound {
                    Some(Bound::Literal(literal)) => Some(*literal),
                    _ => None,
                };
                let arguments: Vec<_> = given.iter().map(literal).collect();
                let known: Vec<_> = arguments.iter().map(Option::is_some).collect();
                if !built_in.can_evaluate(&known) {
                    return Vec::new();
                }
                let tuples = built_in.evaluate(tableau.terms, &arguments).into_iter();
                // A given argument stays as it is: the built-in may match it more loosely.
                let keep = |(new, old): (LiteralId, &Option<LiteralId>)| {
                    Bound::Literal(old.unwrap_or(new))
                };
                tuples
                    .map(|tuple| (tuple.into_iter().zip(&arguments).map(keep).collect(), vec![]))
                    .collect()
            }
        }
    }

    fn values(
        &self,
        nodes: Vec<NodeId>,
        property: DataPropertyId,
    ) -> Vec<(NodeId, LiteralId, Dep)> {
        let mut values = Vec::new();
        for node in nodes {
            let facts = self.tableau.graph[node].data.iter().filter(|fact| fact.present);
            let facts =
                facts.filter(|fact| self.tableau.program.data.is_sub(fact.property, property));
            values.extend(facts.map(|fact| (node, fact.literal, fact.dep)));
        }
        values
    }

    fn value_index(&mut self, property: DataPropertyId) -> Rc<ValueIndex> {
        if !self.by_value.contains_key(&property) {
            let mut index = ValueIndex::new();
            for entry in self.values(self.nodes(None), property) {
                if let Some(value) = Value::of(self.tableau.terms, entry.1) {
                    index.entry(value).or_default().push(entry);
                }
            }
            self.by_value.insert(property, Rc::new(index));
        }
        self.by_value[&property].clone()
    }

    /// The ends of the paths that the automaton accepts, each with the edges of one.
    fn walk(&self, from: NodeId, automaton: &Automaton) -> Vec<(NodeId, Vec<Dep>)> {
        let (graph, roles) = (&self.tableau.graph, &self.tableau.program.roles);
        let mut seen = hashbrown::HashSet::new();
        let mut open = std::collections::VecDeque::from([(from, 0, Vec::new())]);
        let mut ends = Vec::new();
        while let Some((node, state, path)) = open.pop_front() {
            for edge in graph.edges(node) {
                for &(link, next) in &automaton.states[state].moves {
                    if roles.is_sub(edge.link, link) && seen.insert((edge.to, next)) {
                        open.push_back((edge.to, next, [&path[..], &[edge.dep]].concat()));
                    }
                }
            }
            if automaton.states[state].accepts {
                ends.push((node, path));
            }
        }
        ends
    }
}

fn value_row(&(node, literal, dep): &(NodeId, LiteralId, Dep)) -> Row {
    (vec![Bound::Node(node), Bound::Literal(literal)], vec![dep])
}

/// The variables that the body's classes and properties make stand for nodes.
fn node_variables(rule: &JoinRule) -> BTreeSet<usize> {
    let slots = rule.body.iter().flat_map(|pattern| match *pattern {
        Pattern::Atom(_, node) | Pattern::Value(_, node, _) => vec![node],
        Pattern::Edge(_, from, to) | Pattern::Path(_, from, to) => vec![from, to],
        _ => Vec::new(),
    });
    slots.filter_map(|slot| if let Slot::Variable(v) = slot { Some(v) } else { None }).collect()
}

/// The [`cost`] of a step from something known.
const STEP: u8 = 2;

/// Tests come first, then steps from something known, then scans.
fn cost(pattern: &Pattern, found: &Match) -> u8 {
    let is_known = |slot| !matches!(slot, Slot::Variable(v) if found.bindings[v].is_none());
    let known: Vec<_> = pattern.slots().into_iter().map(is_known).collect();
    match pattern {
        _ if !known.contains(&false) => 0,
        Pattern::BuiltIn(built_in, _) if built_in.can_evaluate(&known) => 3,
        Pattern::BuiltIn(..) | Pattern::InRange(..) => 7,
        Pattern::Different(..) => 6,
        Pattern::Value(..) if known[0] => 1,
        _ if known.contains(&true) => STEP,
        Pattern::Same(..) => 5,
        _ => 4,
    }
}
