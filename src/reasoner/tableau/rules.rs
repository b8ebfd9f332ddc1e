//! Applies DL-safe rules and keys to the graph, on whichever branch the search is.

use std::ops::ControlFlow;

use super::graph::{Lit, NodeId};
use super::join::{Bound, Join, Match};
use super::reasons::{Dep, Subject};
use super::{Step, Tableau};
use crate::datatypes::{PropertyHierarchy, Value};
use crate::reasoner::normalize::{JoinRule, Pattern};

/// Once one node in this many has changed, a pass over the whole graph is as quick.
const FEW_CHANGES: usize = 4;

/// The outcome of trying every rule once.
#[derive(Default)]
struct Round {
    fired: bool,
    /// The nodes in the conclusions.
    changed: Vec<NodeId>,
    /// Pairs that a match wants different, and that are not known to be.
    questions: Vec<(NodeId, NodeId)>,
}

impl Tableau<'_> {
    /// Fires every rule whose body matches and whose head does not, and returns whether any did.
    ///
    /// A body that wants two individuals different holds unless they are equal. That is a choice,
    /// which is made only if `may_guess` and nothing else is left.
    pub(super) fn apply_rules(&mut self, may_guess: bool) -> Step<bool> {
        let mut round = self.round(None)?;
        if round.fired {
            // Following the conclusions at once saves a pass over the whole graph for each step of
            // a recursion. Whatever this misses, the next such pass finds.
            while (1..self.graph.len() / FEW_CHANGES).contains(&round.changed.len()) {
                self.propagate()?;
                round = self.round(Some(&round.changed))?;
            }
            return Ok(true);
        }
        if !may_guess {
            return Ok(false);
        }
        for &(first, second) in &round.questions {
            if self.difference(first, second).is_none() {
                self.decide(Subject::Different(first, second))?;
            }
        }
        Ok(!round.questions.is_empty())
    }

    /// Fires each rule on all its matches, or on those that have one of the nodes.
    fn round(&mut self, through: Option<&[NodeId]>) -> Step<Round> {
        let mut round = Round::default();
        for rule in self.program.join_rules() {
            for found in self.due(rule, through, &mut round.questions)? {
                round.fired = true;
                self.conclude(rule, found, &mut round.changed)?;
            }
        }
        round.changed.sort_unstable();
        round.changed.dedup();
        Ok(round)
    }

    /// The matches whose head does not hold, apart from those that first raise a question.
    fn due(
        &self,
        rule: &JoinRule,
        through: Option<&[NodeId]>,
        questions: &mut Vec<(NodeId, NodeId)>,
    ) -> Step<Vec<Match>> {
        let mut due = Vec::new();
        Join::new(self, rule).run(through, &mut |found| {
            let mut found = found.clone();
            if !rule.head.is_empty() && rule.head.iter().all(|head| self.holds(head, &mut found)) {
                return ControlFlow::Continue(());
            }
            match found.unsettled.first() {
                Some(&(first, second)) => {
                    // Merging two arbitrary unnamed nodes would break up the forest.
                    let may_merge = self.graph[first].is_root() || self.graph[second].is_root();
                    if may_merge && questions.len() < self.graph.len() {
                        questions.push((first, second));
                    }
                }
                None => due.push(found),
            }
            if rule.head.is_empty() && !due.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(due)
    }

    fn arguments(&self, head: &Pattern, found: &mut Match) -> Option<Vec<Bound>> {
        head.slots().into_iter().map(|slot| self.resolve(slot, found)).collect()
    }

    fn holds(&self, head: &Pattern, found: &mut Match) -> bool {
        use Bound::{Literal, Node};
        let (graph, program) = (&self.graph, self.program);
        let Some(arguments) = self.arguments(head, found) else { return true };
        match (head, &arguments[..]) {
            (Pattern::Atom(atom, _), &[Node(node)]) => graph[node].has(*atom),
            (Pattern::Edge(link, ..), &[Node(from), Node(to)]) => {
                graph.between(from, to).any(|(edge, _)| program.roles.is_sub(edge, *link))
            }
            (Pattern::Value(property, ..), &[Node(node), Literal(literal)]) => {
                graph[node].data.iter().any(|fact| {
                    fact.present
                        && program.data.is_sub(fact.property, *property)
                        && self.same_value(fact.literal, literal)
                })
            }
            // What an unknown datatype leaves open must not become a clash.
            (Pattern::InRange(values, _), &[Literal(literal)]) => Value::of(self.terms, literal)
                .is_some_and(|value| values.membership(&value) != Some(false)),
            (Pattern::Same(..), &[Literal(a), Literal(b)]) => self.same_value(a, b),
            (Pattern::Same(..), &[a, b]) => a == b,
            (Pattern::Different(..), &[Node(a), Node(b)]) => {
                a != b && self.difference(a, b).is_some()
            }
            (Pattern::Different(..), &[Literal(a), Literal(b)]) => !self.same_value(a, b),
            (Pattern::Different(..), _) => true,
            (Pattern::BuiltIn(built_in, _), _) => {
                let literal =
                    |bound: &Bound| if let Literal(l) = bound { Some(Some(*l)) } else { None };
                let literals: Option<Vec<_>> = arguments.iter().map(literal).collect();
                literals
                    .is_some_and(|literals| !built_in.evaluate(self.terms, &literals).is_empty())
            }
            _ => false,
        }
    }

    /// Makes the head true. What no fact can make true, such as a failed comparison, is a clash.
    fn conclude(&mut self, rule: &JoinRule, mut found: Match, changed: &mut Vec<NodeId>) -> Step {
        use Bound::{Literal, Node};
        found.premises.extend([Dep::GIVEN, self.reasons.origin(rule.origin)]);
        if rule.head.is_empty() {
            return self.clash(&found.premises);
        }
        for head in &rule.head {
            if self.holds(head, &mut found) {
                continue;
            }
            let arguments = self.arguments(head, &mut found).unwrap_or_default();
            changed.extend(arguments.iter().filter_map(|bound| match *bound {
                Node(node) => Some(node),
                Literal(_) => None,
            }));
            let why = &found.premises;
            match (head, &arguments[..]) {
                (Pattern::Atom(atom, _), &[Node(node)]) => self.add(node, Lit::of(*atom), why)?,
                (Pattern::Edge(link, ..), &[Node(a), Node(b)]) => self.add_edge(a, *link, b, why),
                (Pattern::Value(property, ..), &[Node(node), Literal(literal)]) => {
                    self.add_value(node, *property, literal, true, why)?;
                }
                (Pattern::Same(..), &[Node(a), Node(b)]) => self.equate(a, b, why),
                (Pattern::Different(..), &[Node(a), Node(b)]) => self.separate(a, b, why)?,
                _ => return self.clash(why),
            }
        }
        Ok(())
    }
}
