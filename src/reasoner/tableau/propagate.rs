//! The deterministic rules: what a new atom or a new edge implies.

use smallvec::SmallVec;

use super::graph::{Lit, NodeId, Task};
use super::reasons::{Dep, Subject};
use super::{Event, Step, Tableau};
use crate::reasoner::normalize::{Atom, ClauseId, LimitId, Link, Restriction};

pub(super) type Premises = SmallVec<[Dep; 8]>;

impl Tableau<'_> {
    /// Draws every consequence that needs no guess and no new node.
    pub(super) fn propagate(&mut self) -> Step {
        loop {
            while let Some(event) = self.next_event() {
                self.tick()?;
                match event {
                    Event::Lit(node, lit, dep) => self.on_lit(node, lit, dep)?,
                    Event::Edge(from, link, to, dep) => self.on_edge(from, link, to, dep)?,
                    Event::Merge(first, second, dep) => self.merge(first, second, dep)?,
                }
            }
            if !self.limit_checks.is_empty() {
                for (node, limit) in distinct(&mut self.limit_checks) {
                    self.tick()?;
                    self.check_limit(node, limit)?;
                }
            } else if !self.data_checks.is_empty() {
                for node in distinct(&mut self.data_checks) {
                    self.tick()?;
                    self.check_data(node)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    /// The latest event touches memory that is still in the cache; the earliest gives the shortest
    /// proofs, and so the smallest traces.
    fn next_event(&mut self) -> Option<Event> {
        if self.reasons.tracing { self.events.pop_front() } else { self.events.pop_back() }
    }

    pub(super) fn new_node(&mut self, parent: Option<NodeId>) -> NodeId {
        let node = self.graph.add_node(parent);
        self.events.push_back(Event::Lit(node, Lit::of(Atom::TOP), Dep::NONE));
        node
    }

    #[inline]
    pub(super) fn add(&mut self, node: NodeId, lit: Lit, premises: &[Dep]) -> Step {
        let label = &self.graph[node].label;
        let Err(position) = label.binary_search_by_key(&lit, |entry| entry.0) else {
            return Ok(());
        };
        // The two signs of an atom sort next to each other.
        let beside = if lit.is_positive() { position } else { position.wrapping_sub(1) };
        if let Some(&(_, opposite)) = label.get(beside).filter(|entry| entry.0 == !lit) {
            return self.clash(&[premises, &[opposite]].concat());
        }
        if lit == Lit::of(Atom::BOTTOM) {
            return self.clash(premises);
        }
        let dep = self.reasons.derive(Subject::Lit(node, lit), premises);
        self.insert(node, position, lit, dep);
        Ok(())
    }

    pub(super) fn insert(&mut self, node: NodeId, position: usize, lit: Lit, dep: Dep) {
        self.graph.insert_lit(node, position, lit, dep);
        self.events.push_back(Event::Lit(node, lit, dep));
    }

    fn on_lit(&mut self, node: NodeId, lit: Lit, dep: Dep) -> Step {
        if !self.graph[node].is_alive() {
            return Ok(());
        }
        self.apply_lemmas(node, lit)?;
        let (program, atom) = (self.program, lit.atom());
        let rules = program.rules(atom);
        if !lit.is_positive() {
            return rules.heads.iter().try_for_each(|&clause| self.fire(node, clause).map(drop));
        }
        for &(implied, origin) in &rules.implies {
            self.add(node, Lit::of(implied), &[dep, self.reasons.origin(origin)])?;
        }
        if let Some(filler) = rules.as_filler {
            self.add(node, Lit::of(filler), &[dep])?;
        }
        self.join(node, &rules.joins)?;
        if program.is_extension() {
            self.join(node, program.added_joins(atom))?;
        }
        // A(x), A ⊑ ∀R.B, R(x, y) ⟹ B(y)
        for position in
            0..if rules.universals.is_empty() { 0 } else { self.graph[node].edges.len() }
        {
            let edge = self.graph[node].edges[position];
            for &(link, target, origin) in &rules.universals {
                if program.roles.is_sub(edge.link, link) && self.graph[edge.to].is_alive() {
                    let premises = [dep, edge.dep, self.reasons.origin(origin)];
                    self.add(edge.to, Lit::of(target), &premises)?;
                }
            }
        }
        for (position, (restriction, origin)) in (0..).zip(&rules.restrictions) {
            let premises = [dep, self.reasons.origin(*origin)];
            self.restrict(node, restriction, Task::Demand(atom, position), premises)?;
        }
        for &id in &rules.qualifies {
            let limit = program.limit(id);
            let counters = self.graph[node].edges.iter().filter(|edge| {
                program.roles.is_sub(edge.link.inverse(), limit.link)
                    && self.graph[edge.to].has(limit.holder)
            });
            self.limit_checks.extend(counters.map(|edge| (edge.to, id)));
        }
        for position in 0..self.graph[node].places.len() {
            self.guard_boundary(self.graph[node].places[position], atom)?;
        }
        Ok(())
    }

    /// Tries the clauses whose partner atom is in the label, walking the shorter of the two lists.
    fn join(&mut self, node: NodeId, joins: &[(Atom, ClauseId)]) -> Step {
        if joins.len() <= 2 * self.graph[node].label.len() {
            for &(partner, clause) in joins {
                if self.graph[node].has(partner) {
                    self.fire_or_postpone(node, clause)?;
                }
            }
            return Ok(());
        }
        let (mut position, mut rest) = (0, joins);
        while let Some(&(lit, _)) = self.graph[node].label.get(position) {
            position += 1;
            rest = &rest[rest.partition_point(|join| join.0 < lit.atom())..];
            for &(_, clause) in rest.iter().take_while(|join| Lit::of(join.0) == lit) {
                self.fire_or_postpone(node, clause)?;
            }
        }
        Ok(())
    }

    fn fire_or_postpone(&mut self, node: NodeId, clause: ClauseId) -> Step {
        if !self.fire(node, clause)? {
            self.graph.add_task(node, Task::Disjunction(clause));
        }
        Ok(())
    }

    /// `A₁(x), …, Aₘ(x), A₁ ⊓ … ⊓ Aₘ ⊑ B₁ ⊔ … ⊔ Bₙ, ¬B₁(x), …, ¬Bₙ₋₁(x) ⟹ Bₙ(x)`
    ///
    /// Returns false if the clause leaves a choice.
    pub(super) fn fire(&mut self, node: NodeId, clause: ClauseId) -> Step<bool> {
        let (clause, label) = (self.program.clause(clause), &self.graph[node]);
        let mut premises = Premises::new();
        for &atom in &clause.body {
            let Some(dep) = label.atom(atom) else { return Ok(true) };
            premises.push(dep);
        }
        if clause.head.iter().any(|&atom| label.has(atom)) {
            return Ok(true);
        }
        let mut open = Atom::BOTTOM;
        for &atom in &clause.head {
            match label.get(!Lit::of(atom)) {
                Some(dep) => premises.push(dep),
                None if open == Atom::BOTTOM => open = atom,
                None => return Ok(false),
            }
        }
        premises.push(self.reasons.origin(clause.origin));
        self.add(node, Lit::of(open), &premises).map(|()| true)
    }

    fn restrict(&mut self, node: NodeId, rule: &Restriction, demand: Task, why: [Dep; 2]) -> Step {
        match *rule {
            Restriction::AtLeast(_) => self.graph.add_task(node, demand),
            Restriction::AtMost(limit) => self.limit_checks.push((node, limit)),
            Restriction::Loop(link) => self.add_edge(node, link, node, &why),
            Restriction::Value(link, individual) => {
                let named = self.node_of(individual)?;
                if let Some((value, same)) = self.find(named, Dep::GIVEN) {
                    self.add_edge(node, link, value, &[why[0], why[1], same]);
                }
            }
            Restriction::Is(individual) => {
                let named = self.node_of(individual)?;
                self.equate(node, named, &[why[0], why[1], Dep::GIVEN]);
            }
            Restriction::Literal(property, literal) => {
                self.add_value(node, property, literal, true, &why)?;
            }
            Restriction::Data(ref rule) => self.on_data_rule(node, rule, &why)?,
        }
        Ok(())
    }

    pub(super) fn add_edge(&mut self, from: NodeId, link: Link, to: NodeId, premises: &[Dep]) {
        if self.graph.between(from, to).all(|(known, _)| known != link) {
            let dep = self.reasons.derive(Subject::Step, premises);
            self.graph.insert_edge(from, link, to, dep);
            self.events.push_back(Event::Edge(from, link, to, dep));
        }
    }

    /// Adds an edge while every atom is still queued, so the atoms will find the edge.
    pub(super) fn load_edge(&mut self, from: NodeId, link: Link, to: NodeId, why: &[Dep]) -> Step {
        let dep = self.reasons.derive(Subject::Step, why);
        self.graph.insert_edge(from, link, to, dep);
        self.apply_link_rules(from, link, to, dep)?;
        self.apply_link_rules(to, link.inverse(), from, dep)
    }

    fn on_edge(&mut self, from: NodeId, link: Link, to: NodeId, dep: Dep) -> Step {
        if self.graph[from].is_alive() && self.graph[to].is_alive() {
            for (from, link, to) in [(from, link, to), (to, link.inverse(), from)] {
                self.apply_link_rules(from, link, to, dep)?;
                self.apply_label(from, link, to, dep)?;
            }
        }
        Ok(())
    }

    fn apply_link_rules(&mut self, from: NodeId, link: Link, to: NodeId, dep: Dep) -> Step {
        let program = self.program;
        let rules = program.link_rules(link);
        for &(target, origin) in &rules.targets {
            self.add(to, Lit::of(target), &[dep, self.reasons.origin(origin)])?;
        }
        rules.limits.iter().for_each(|&limit| self.note_neighbour(from, limit, to));
        for &(excluded, origin) in &rules.excludes {
            let other = self.graph.between(from, to).find(|e| program.roles.is_sub(e.0, excluded));
            if let Some((_, other)) = other {
                return self.clash(&[dep, other, self.reasons.origin(origin)]);
            }
        }
        if from == to {
            for (_, atom) in program.loop_triggers().filter(|t| program.roles.is_sub(link, t.0)) {
                self.add(from, Lit::of(atom), &[dep])?;
            }
        }
        Ok(())
    }

    /// Applies the universal restrictions and the limits in the source's label to one edge.
    fn apply_label(&mut self, from: NodeId, link: Link, to: NodeId, dep: Dep) -> Step {
        let program = self.program;
        // On a loop the label grows meanwhile, which only makes an atom come up twice.
        let mut position = 0;
        while let Some(&(lit, holder)) = self.graph[from].label.get(position) {
            position += 1;
            if !lit.is_positive() {
                continue;
            }
            let rules = program.rules(lit.atom());
            for &(above, target, origin) in &rules.universals {
                if program.roles.is_sub(link, above) {
                    self.add(to, Lit::of(target), &[holder, dep, self.reasons.origin(origin)])?;
                }
            }
            for limit in rules.limits() {
                if program.roles.is_sub(link, program.limit(limit).link) {
                    self.note_neighbour(from, limit, to);
                }
            }
        }
        Ok(())
    }

    /// Queues a limit if it counts the new neighbour. A filler that comes later queues it then.
    fn note_neighbour(&mut self, node: NodeId, limit: LimitId, neighbour: NodeId) {
        if self.graph[neighbour].has(self.program.limit(limit).filler) {
            self.limit_checks.push((node, limit));
        }
    }
}

/// Empties a list of checks, and returns each once.
fn distinct<T: Ord>(checks: &mut Vec<T>) -> Vec<T> {
    let mut checks = std::mem::take(checks);
    checks.sort_unstable();
    checks.dedup();
    checks
}
