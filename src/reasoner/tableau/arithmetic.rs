//! Large cardinalities by arithmetic. Merging witnesses two at a time would try every way to
//! arrange them, although only the number of each sort matters.
//!
//! A *sort* of witness says which demands it serves and which fillers of limits it has. Each sort
//! is tried on one new child, and an integer program asks for numbers of the surviving sorts that
//! meet all demands and limits. The witnesses of any model give such numbers, so no solution is a
//! clash. A solution proves nothing: it is built as a guess, and if that fails the plain rules run.

use super::graph::{Lit, NodeId, Task};
use super::reasons::{Dep, Subject};
use super::{Step, Stop, Tableau};
use crate::Halt;
use crate::datatypes::{Row, solve_rows};
use crate::reasoner::normalize::{Atom, ClauseId, Demand, Limit, Restriction};

/// Up to this many witnesses, trying them out is as quick.
const FEW: u64 = 5;
/// The sorts are exponentially many.
const MOST_TRIALS: usize = 2000;

/// The demands of a node that are not met yet, and the limits that bear on them.
pub(super) struct Problem {
    node: NodeId,
    demands: Vec<Demand>,
    limits: Vec<Limit>,
    premises: Vec<Dep>,
}

#[derive(Clone, Default)]
struct Sort {
    /// Positions among the demands, ascending.
    serves: Vec<usize>,
    fillers: Vec<Lit>,
    /// The disjunctions of nominals that such a witness must choose from.
    enumerations: Vec<ClauseId>,
}

impl Tableau<'_> {
    /// The node's problem, if it is large and has not been tried.
    pub(super) fn counting_problem(&self, node: NodeId) -> Option<Problem> {
        let (program, state) = (self.program, &self.graph[node]);
        let wanted = || self.open_demands(node).map(|(demand, _)| u64::from(demand.count));
        if state.standing.counted || wanted().max()? == 1 || wanted().sum::<u64>() <= FEW {
            return None;
        }
        let mut problem = Problem { node, demands: vec![], limits: vec![], premises: vec![] };
        for (demand, why) in self.open_demands(node).filter(|&(d, _)| !self.is_met(node, d)) {
            problem.demands.push(demand);
            problem.premises.extend(why);
        }
        let held = state.atoms().flat_map(|(atom, _)| program.rules(atom).limits());
        let global = problem.demands.iter().flat_map(|d| &program.link_rules(d.link).limits);
        let mut ids: Vec<_> = held.chain(global.copied()).collect();
        ids.sort_unstable();
        ids.dedup();
        for limit in ids.into_iter().map(|id| program.limit(id)) {
            if problem.demands.iter().any(|d| program.roles.is_sub(d.link, limit.link)) {
                problem.limits.push(*limit);
                problem
                    .premises
                    .extend([state.atom(limit.holder)?, self.reasons.origin(limit.origin)]);
            }
        }
        let limits = &problem.limits;
        let is_limited = |d: &Demand| limits.iter().any(|l| program.roles.is_sub(d.link, l.link));
        problem.demands.retain(|d| is_limited(d) || d.count > 1 && program.features.enumerations);
        problem.demands.iter().any(|demand| demand.count > 1).then_some(problem)
    }

    pub(super) fn count_witnesses(&mut self, mut problem: Problem) -> Step {
        self.graph.change(problem.node, |standing| standing.counted = true);
        let Some(sorts) = self.possible_sorts(&mut problem)? else { return Ok(()) };
        let numbers = match solve_rows(sorts.len(), &self.rows(&problem, &sorts), self.control) {
            Ok(Some(numbers)) => numbers,
            Ok(None) => return self.clash(&problem.premises),
            Err(Halt::Undecided(_)) => return Ok(()),
            Err(halt) => return Err(halt.into()),
        };
        super::counting::affordable(numbers.iter().sum())?;
        let guess = [self.open_level(Subject::Step)];
        let groups: Vec<_> = problem.demands.iter().map(|_| self.graph.fresh_group()).collect();
        for (sort, number) in sorts.iter().zip(numbers) {
            for _ in 0..number {
                let child = self.witness(&problem, sort, &guess)?;
                sort.serves
                    .iter()
                    .try_for_each(|&at| self.join_group(child, groups[at], &guess))?;
            }
        }
        Ok(())
    }

    /// Every sort that does not clash at once; the reasons against the others join the problem's
    /// premises. A sort that clashes rules out all that say more.
    fn possible_sorts(&mut self, problem: &mut Problem) -> Step<Option<Vec<Sort>>> {
        let mut sorts = Vec::new();
        let mut open = vec![Sort::default()];
        for _ in 0..MOST_TRIALS {
            let Some(mut sort) = open.pop() else { return Ok(Some(sorts)) };
            if !sort.serves.is_empty() && !self.try_out(problem, &mut sort)? {
                continue;
            }
            if sort.fillers.is_empty() {
                let later = sort.serves.last().map_or(0, |last| last + 1)..problem.demands.len();
                let with =
                    |at| Sort { serves: [&sort.serves[..], &[at]].concat(), ..Sort::default() };
                open.extend(later.map(with));
            }
            let reaching =
                problem.limits.iter().filter(|limit| self.reaches(problem, &sort, limit));
            let is_open =
                |&atom: &Atom| atom != Atom::TOP && sort.fillers.iter().all(|l| l.atom() != atom);
            match reaching.map(|limit| Lit::of(limit.filler)).find(|lit| is_open(&lit.atom())) {
                Some(lit) => open.extend([lit, !lit].map(|lit| Sort {
                    fillers: [&sort.fillers[..], &[lit]].concat(),
                    ..sort.clone()
                })),
                None if sort.serves.is_empty() => {}
                None => sorts.push(sort),
            }
        }
        Ok(None)
    }

    fn reaches(&self, problem: &Problem, sort: &Sort, limit: &Limit) -> bool {
        sort.serves
            .iter()
            .any(|&at| self.program.roles.is_sub(problem.demands[at].link, limit.link))
    }

    fn witness(&mut self, problem: &Problem, sort: &Sort, why: &[Dep]) -> Step<NodeId> {
        let child = self.new_node(Some(problem.node));
        for demand in sort.serves.iter().map(|&at| problem.demands[at]) {
            self.add_edge(problem.node, demand.link, child, why);
            self.add(child, Lit::of(demand.filler), why)?;
        }
        sort.fillers.iter().try_for_each(|&lit| self.add(child, lit, why))?;
        Ok(child)
    }

    /// Makes one witness of the sort, sees what follows without a guess, and takes it back.
    fn try_out(&mut self, problem: &mut Problem, sort: &mut Sort) -> Step<bool> {
        let trial = [self.open_level(Subject::Step)];
        let depth = self.search.levels.len() - 1;
        let made = self.witness(problem, sort, &trial);
        let (possible, finding) = match made.and_then(|child| self.propagate().map(|()| child)) {
            Ok(child) => (true, self.note_enumerations(child, sort)),
            Err(Stop::Clash(clash)) => (false, clash),
            Err(halt) => return Err(halt),
        };
        let cut = self.reasons.cut(finding, self.search.levels[depth].reasons, |_| false);
        problem.premises.extend(cut.premises);
        self.go_back(depth);
        Ok(possible)
    }

    /// Returns the reason for them all.
    fn note_enumerations(&mut self, child: NodeId, sort: &mut Sort) -> Dep {
        let (program, state) = (self.program, &self.graph[child]);
        let is_nominal = |&atom: &Atom| {
            program
                .rules(atom)
                .restrictions
                .iter()
                .any(|(rule, _)| matches!(rule, Restriction::Is(_)))
        };
        let mut why = Vec::new();
        sort.enumerations.clear();
        for task in &state.tasks {
            if let Task::Disjunction(id) = *task
                && let clause = program.clause(id)
                && clause.head.iter().all(is_nominal)
            {
                sort.enumerations.push(id);
                why.extend(clause.body.iter().filter_map(|&atom| state.atom(atom)));
                let rules = clause.head.iter().flat_map(|&atom| &program.rules(atom).restrictions);
                let origins = rules.map(|&(_, origin)| origin).chain([clause.origin]);
                why.extend(origins.map(|origin| self.reasons.origin(origin)));
            }
        }
        self.reasons.derive(Subject::Step, &why)
    }

    fn rows(&self, problem: &Problem, sorts: &[Sort]) -> Vec<Row> {
        let row = |min, max, counts: &dyn Fn(&Sort) -> bool| Row {
            columns: (0..sorts.len()).filter(|&at| counts(&sorts[at])).collect(),
            min,
            max,
        };
        let mut rows = Vec::new();
        // A model has a set of exactly this many witnesses for each demand.
        for (at, demand) in problem.demands.iter().enumerate() {
            let count = u64::from(demand.count);
            rows.push(row(count, Some(count), &|sort| sort.serves.contains(&at)));
        }
        for limit in &problem.limits {
            let filled =
                |s: &Sort| limit.filler == Atom::TOP || s.fillers.contains(&Lit::of(limit.filler));
            let counts = |sort: &Sort| self.reaches(problem, sort, limit) && filled(sort);
            rows.push(row(0, Some(limit.count.into()), &counts));
        }
        let mut enumerations: Vec<_> = sorts.iter().flat_map(|sort| &sort.enumerations).collect();
        enumerations.sort_unstable();
        enumerations.dedup();
        for clause in enumerations {
            let size = self.program.clause(*clause).head.len() as u64;
            rows.push(row(0, Some(size), &|sort| sort.enumerations.contains(clause)));
        }
        rows
    }
}
