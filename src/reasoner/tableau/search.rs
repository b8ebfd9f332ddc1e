//! The order of the work, and the guesses.
//!
//! A node's choices are made before its witnesses, and a root's tree is finished before the next
//! root. So a wrong guess shows soon after it is made, and going back to it undoes little else.
//! Within a tree the order is breadth first: labels near the top settle early and then block.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::graph::{Blocked, Lit, NodeId, Task};
use super::reasons::{Dep, Subject};
use super::{Step, Tableau};
use crate::model::IndividualId;
use crate::reasoner::normalize::{Atom, ClauseId, Demand, Restriction};

/// The state just before a decision.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub(super) trail: usize,
    pub(super) reasons: usize,
    pub(super) nodes: usize,
    pub(super) next_wish: usize,
    pub(super) decision: Subject,
}

#[derive(Default)]
pub(super) struct Search {
    pub(super) levels: Vec<Level>,
    pub(super) witnesses_first: bool,
    pub(super) wishes: Vec<(IndividualId, Atom)>,
    pub(super) next_wish: usize,
    /// Whether a local run has taken over every individual.
    pub(super) covers_all: bool,
    /// Where to look first for a lost atom.
    pub(super) next_place: usize,
    /// How many later decisions were lost by guessing each atom.
    pub(super) regrets: HashMap<Atom, u32>,
}

impl Tableau<'_> {
    /// Goes on until the graph describes a model, or a clash.
    pub(super) fn expand(&mut self) -> Step {
        if std::mem::take(&mut self.search.witnesses_first) {
            self.expand_without_guessing()?;
        }
        loop {
            self.propagate()?;
            self.tick()?;
            // Wishes come first: any earlier guess could deny one for no good reason.
            if self.grant_wish()? {
                continue;
            }
            if let Some(node) = self.graph.next_scheduled() {
                self.work_on(node)?;
            } else if !(self.validate_blocking()?
                || self.mend_boundary()?
                || self.apply_rules(true)?
                || self.widen_for_rules()?
                || self.split_on_values()?)
            {
                return Ok(());
            }
        }
    }

    fn expand_without_guessing(&mut self) -> Step {
        loop {
            self.propagate()?;
            if self.is_crowded() {
                break;
            } else if let Some(node) = self.graph.next_scheduled() {
                self.graph.unschedule();
                if self.may_work_on(node)? && self.counting_problem(node).is_none() {
                    self.make_witnesses(node)?;
                }
            } else if !self.apply_rules(false)? {
                break;
            }
        }
        for node in self.graph.ids().rev() {
            if self.graph[node].has_tasks() {
                self.graph.schedule(node);
            }
        }
        Ok(())
    }

    fn may_work_on(&mut self, node: NodeId) -> Step<bool> {
        Ok(self.graph[node].is_alive() && self.graph[node].has_tasks() && self.unblock(node)?)
    }

    /// Takes one step on the node at the top of the agenda.
    fn work_on(&mut self, node: NodeId) -> Step {
        if self.is_crowded()
            && let Some((parent, atom)) = self.missing_for_blocking(node)
        {
            return self.decide(Subject::Lit(parent, Lit::of(atom)));
        }
        let standing = self.graph[node].standing;
        // Between two of its own choices a node is not examined again.
        let begun = standing.rank.is_some() && self.graph[node].blocked == Blocked::No;
        if !(begun && self.graph[node].is_alive() || self.may_work_on(node)?) {
            self.graph.unschedule();
            return Ok(());
        }
        let mut next = standing.progress.choices;
        while self.events.is_empty()
            && let Some(&task) = self.graph[node].tasks.get(next as usize)
        {
            let done = match task {
                Task::Disjunction(clause) => self.fire(node, clause)?,
                Task::Limit(_) => false,
                Task::Demand(..) => true,
            };
            if !done {
                break;
            }
            next += 1;
        }
        if next != standing.progress.choices {
            self.graph.change(node, |standing| standing.progress.choices = next);
        }
        if !self.events.is_empty() {
            return Ok(());
        }
        match self.graph[node].tasks.get(next as usize) {
            Some(&Task::Disjunction(clause)) => self.choose(node, clause),
            Some(&Task::Limit(limit)) => {
                if self.enforce_limit(node, limit)? {
                    self.graph.change(node, |standing| standing.progress.choices += 1);
                }
                Ok(())
            }
            Some(Task::Demand(..)) => Ok(()),
            None => {
                let free = self.may_work_on(node)?;
                if free && let Some(problem) = self.counting_problem(node) {
                    return self.count_witnesses(problem);
                }
                self.graph.unschedule();
                if free { self.make_witnesses(node) } else { Ok(()) }
            }
        }
    }

    pub(super) fn open_demands(&self, node: NodeId) -> impl Iterator<Item = (Demand, [Dep; 2])> {
        let state = &self.graph[node];
        state.tasks[state.standing.progress.demands as usize..].iter().filter_map(|task| {
            let Task::Demand(atom, at) = *task else { return None };
            match self.program.rules(atom).restrictions[at as usize] {
                (Restriction::AtLeast(demand), origin) => {
                    Some((demand, [state.atom(atom)?, self.reasons.origin(origin)]))
                }
                _ => None,
            }
        })
    }

    fn make_witnesses(&mut self, node: NodeId) -> Step {
        let demands: SmallVec<[_; 8]> = self.open_demands(node).collect();
        let end = self.graph[node].tasks.len() as u32;
        self.graph.change(node, |standing| standing.progress.demands = end);
        demands.into_iter().try_for_each(|(demand, why)| self.meet(node, demand, &why))
    }

    fn choose(&mut self, node: NodeId, clause: ClauseId) -> Step {
        let head = self.program.clause(clause).head.iter().copied();
        let open = head.filter(|&atom| self.graph[node].get(!Lit::of(atom)).is_none());
        let best = open.min_by_key(|&atom| {
            let regret = self.search.regrets.get(&atom).map_or(0, |lost| lost.ilog2() / 2);
            (!self.is_as_in_base(node, atom), regret + self.cost(node, atom))
        });
        self.decide(Subject::Lit(node, Lit::of(best.unwrap_or(Atom::BOTTOM))))
    }

    /// A guessed class or a guessed equality is a candidate answer that a tableau call has to
    /// refute later, so the disjunct that claims least is tried first.
    fn cost(&self, node: NodeId, atom: Atom) -> u32 {
        let program = self.program;
        let rules = program.rules(atom);
        let costs = rules.restrictions.iter().map(|(restriction, _)| match *restriction {
            Restriction::AtMost(limit) => {
                let limit = program.limit(limit);
                let edges =
                    self.graph.edges(node).filter(|e| program.roles.is_sub(e.link, limit.link));
                let counted = edges.filter(|edge| self.graph[edge.to].has(limit.filler));
                if counted.count() > limit.count as usize { 3 } else { 0 }
            }
            Restriction::AtLeast(demand) if demand.count > 1 => 3,
            _ => 1,
        });
        if rules.class.is_some() { 2 } else { costs.max().unwrap_or(0) }
    }

    /// Guesses something that is not yet known either way.
    pub(super) fn decide(&mut self, decision: Subject) -> Step {
        if !(self.events.is_empty() && self.limit_checks.is_empty() && self.data_checks.is_empty())
        {
            // Something deterministic came up on the way here; the caller's task comes back.
            return Ok(());
        }
        let dep = self.open_level(decision);
        match decision {
            Subject::Lit(_, lit) if lit == Lit::of(Atom::BOTTOM) => self.clash(&[dep]),
            Subject::Lit(node, lit) => {
                let position = self.graph[node].label.partition_point(|entry| entry.0 < lit);
                self.insert(node, position, lit, dep);
                Ok(())
            }
            Subject::Equal(first, second) => self.merge(first, second, dep),
            Subject::Different(first, second) => self.separate(first, second, &[dep]),
            Subject::Value(node, p, literal) => self.add_value(node, p, literal, true, &[dep]),
            Subject::Step => Ok(()),
        }
    }

    /// Marks a state to come back to, and returns the reason for what is guessed from here.
    pub(super) fn open_level(&mut self, decision: Subject) -> Dep {
        self.search.levels.push(Level {
            trail: self.graph.mark(),
            reasons: self.reasons.len(),
            nodes: self.graph.len(),
            next_wish: self.search.next_wish,
            decision,
        });
        self.graph.trailing = true;
        self.reasons.decide(decision, self.search.levels.len() as u32)
    }

    /// Keeps only the first `depth` decisions.
    pub(super) fn go_back(&mut self, depth: usize) {
        let level = self.search.levels[depth];
        self.search.levels.truncate(depth);
        self.search.next_wish = level.next_wish;
        self.graph.undo_to(level.trail);
        self.graph.trailing = depth > 0;
        self.reasons.truncate(level.reasons);
        self.events.clear();
        self.limit_checks.clear();
        self.data_checks.clear();
    }

    fn grant_wish(&mut self) -> Step<bool> {
        while let Some(&(individual, atom)) = self.search.wishes.get(self.search.next_wish) {
            if self.state(individual, atom).is_none()
                && let Some((node, _)) = self.denotation(individual)
            {
                return self.decide(Subject::Lit(node, Lit::of(atom))).map(|()| true);
            }
            self.search.next_wish += 1;
        }
        Ok(false)
    }
}
