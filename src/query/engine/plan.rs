//! Orders a join: one variable at a time, each from the intersection of all that can list it.

use hashbrown::HashMap;

use super::atom::Sort;
use super::constraints::{Constraint, Duty, Pass};
use super::context::Context;
use super::domain::names;
use super::lookup::{Lookup, Side};
use crate::Halt;
use crate::model::*;
use crate::query::VariableId;

/// With more variables than this, only the most promising start is tried.
const EXHAUSTIVE: usize = 16;
/// How many subjects are probed to estimate a role's fan-out.
const SAMPLE: usize = 12;
/// The work of a tableau call, where reading an index entry is 1.
const CALL: f64 = 200.0;
/// The guess for the number of literals, or of annotated terms.
const MANY_TERMS: f64 = 1e6;

/// Binding one variable. The constraints are given by their positions.
#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) variable: VariableId,
    /// Constraints whose lists are intersected; if there are none, the variable's domain is used.
    pub(super) sources: Vec<usize>,
    /// The other constraints that have become ground.
    pub(super) tests: Vec<usize>,
}

/// A guess about one lookup.
#[derive(Clone, Copy)]
struct Estimate {
    size: f64,
    work: f64,
    is_last_resort: bool,
}

struct Planner<'a> {
    constraints: &'a [Constraint],
    sorts: &'a [Vec<Sort>],
    variables: Vec<VariableId>,
    /// The size of each variable's domain.
    domains: Vec<f64>,
    estimates: HashMap<(usize, VariableId), Estimate>,
}

/// The cheapest of the greedy orders, one from each start.
pub(super) fn order(
    cx: &Context,
    pass: &Pass,
    named: &[VariableId],
    sorts: &[Vec<Sort>],
) -> Result<Vec<Level>, Halt> {
    let mut counts = HashMap::new();
    let mut size = |sort: &Sort| match *sort {
        Sort::Entity(kind) => *counts.entry(kind).or_insert_with(|| names(cx, kind).len() as f64),
        _ => MANY_TERMS,
    };
    let domains =
        sorts.iter().map(|all| all.iter().map(&mut size).fold(f64::MAX, f64::min).max(1.0));
    let mut planner = Planner {
        constraints: &pass.constraints,
        sorts,
        variables: [named, &pass.witnesses].concat(),
        domains: domains.collect(),
        estimates: HashMap::new(),
    };
    planner.estimate(cx, size(&Sort::INDIVIDUAL).max(1.0))?;
    let mut starts: Vec<_> = planner.variables.iter().copied().map(Some).collect();
    if starts.len() > EXHAUSTIVE {
        starts = vec![None];
    }
    let plans = starts.into_iter().map(|start| planner.greedy(start));
    Ok(plans.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(levels, _)| levels).unwrap_or_default())
}

impl Planner<'_> {
    fn estimate(&mut self, cx: &Context, individuals: f64) -> Result<(), Halt> {
        for (at, constraint) in self.constraints.iter().enumerate() {
            for &variable in &constraint.variables {
                let Some(lookup) = Lookup::of(cx, &constraint.atom, variable) else { continue };
                // A walk lists only what is entailed, which is too little for a witness.
                if matches!((&lookup, constraint.duty), (Lookup::Walk { .. }, Duty::Witness(_))) {
                    continue;
                }
                let domain = self.domains[variable.index()];
                let (size, work) = match lookup {
                    Lookup::Instances(concept) if constraint.variables.len() == 1 => {
                        (cx.reasoner.instance_bounds(concept, cx.control)?.possible() as f64, 0.0)
                    }
                    Lookup::Neighbours(role, from) => {
                        (self.fan_out(cx, role, from, individuals)?, 2.0)
                    }
                    Lookup::Instances(_) => (individuals / 8.0, individuals / 8.0),
                    Lookup::Types(_) | Lookup::Roles(..) | Lookup::DataProperties(..) => {
                        (6.0, 10.0)
                    }
                    Lookup::Ends(..) => (10.0, CALL),
                    Lookup::Same(_) | Lookup::Values(..) | Lookup::AnnotationValues(..) => {
                        (1.0, 5.0)
                    }
                    Lookup::Holders(..) => (2.0, 10.0),
                    Lookup::Literals(ref all) => (all.len() as f64, 0.0),
                    Lookup::Classes(Side::Above, _) => (10.0, CALL),
                    Lookup::Classes(Side::Level, _) => (1.0, CALL),
                    Lookup::Classes(Side::Below, _) => (domain.sqrt().max(10.0), 4.0 * CALL),
                    Lookup::Walk { .. } => (domain.sqrt(), domain.sqrt() * CALL),
                };
                let is_last_resort = lookup.is_last_resort();
                let estimate = Estimate { size: size.min(domain), work, is_last_resort };
                self.estimates.insert((at, variable), estimate);
            }
        }
        Ok(())
    }

    /// The mean number of values, measured on the subject itself or on a sample of its class.
    fn fan_out(
        &self,
        cx: &Context,
        role: Role,
        from: IndividualId,
        individuals: f64,
    ) -> Result<f64, Halt> {
        if cx.scope.variable(Term::Name(role.property().0)).is_some() {
            return Ok(1.0);
        }
        let index = cx.reasoner.role_index(role, cx.control)?;
        let sample = match cx.scope.variable(Term::Name(from.0)) {
            Some(variable) => self.sample(cx, variable)?,
            None => vec![from],
        };
        if sample.is_empty() {
            // A subject that came out of a join is likelier than any other to have values.
            return Ok((index.estimated_pairs() as f64 / individuals).max(1.0) * 2.0);
        }
        let mut values = Vec::new();
        sample.iter().for_each(|&subject| index.values(subject, &mut values));
        Ok((values.len() as f64 + 0.5) / sample.len() as f64)
    }

    /// Evenly spread members of the smallest class that the variable is in.
    fn sample(&self, cx: &Context, variable: VariableId) -> Result<Vec<IndividualId>, Halt> {
        let mut classes = Vec::new();
        for constraint in self.constraints.iter().filter(|c| c.variables == [variable]) {
            if let Some(Lookup::Instances(concept)) = Lookup::of(cx, &constraint.atom, variable) {
                classes.push(cx.reasoner.instance_bounds(concept, cx.control)?);
            }
        }
        let Some(class) = classes.iter().min_by_key(|class| class.possible()) else {
            return Ok(Vec::new());
        };
        let stride = class.possible().div_ceil(SAMPLE).max(1);
        Ok(class.iter().step_by(stride).map(|(individual, _)| individual).collect())
    }

    /// An order and its cost. Each step takes the variable that adds the least.
    fn greedy(&self, mut start: Option<VariableId>) -> (Vec<Level>, f64) {
        let mut is_bound = vec![false; self.domains.len()];
        let (mut levels, mut rows, mut total) = (Vec::new(), 1.0, 0.0);
        loop {
            let is_open = |v: &&VariableId| !is_bound[v.index()] && start.is_none_or(|s| s == **v);
            let options = self.variables.iter().filter(is_open).map(|&variable| {
                let level = self.level(variable, &is_bound);
                let (cost, after) = self.cost(&level, rows);
                (level, cost, after)
            });
            let Some((level, cost, after)) = options.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                return (levels, total);
            };
            is_bound[level.variable.index()] = true;
            levels.push(level);
            (start, rows, total) = (None, after, total + cost);
        }
    }

    fn level(&self, variable: VariableId, is_bound: &[bool]) -> Level {
        let becomes_ground = |&at: &usize| {
            let Constraint { variables, duty, .. } = &self.constraints[at];
            !matches!(duty, Duty::Deferred { .. })
                && variables.contains(&variable)
                && variables.iter().all(|&v| v == variable || is_bound[v.index()])
        };
        let mut tests: Vec<_> = (0..self.constraints.len()).filter(becomes_ground).collect();
        let estimate = |at: usize| self.estimates.get(&(at, variable));
        let mut sources: Vec<_> =
            tests.iter().copied().filter(|&at| estimate(at).is_some()).collect();
        let size = |at: usize| estimate(at).map_or(0.0, |estimate| estimate.size);
        sources.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        // Lists of literals cannot be intersected, because one value has many spellings.
        let is_name =
            self.sorts[variable.index()].iter().any(|sort| matches!(sort, Sort::Entity(_)));
        let smallest = sources.first().copied();
        let is_cheap = |at| estimate(at).is_some_and(|estimate| !estimate.is_last_resort);
        sources.retain(|&at| Some(at) == smallest || is_name && is_cheap(at));
        tests.retain(|at| !sources.contains(at));
        Level { variable, sources, tests }
    }

    /// The work of a level, and the rows that it leaves.
    fn cost(&self, level: &Level, rows: f64) -> (f64, f64) {
        let domain = self.domains[level.variable.index()];
        let (mut work, mut listed, mut kept) = (0.0, domain, 1.0);
        for (index, &at) in level.sources.iter().enumerate() {
            let estimate = self.estimates[&(at, level.variable)];
            let keys = self.constraints[at].variables.iter().filter(|&&v| v != level.variable);
            work +=
                estimate.work * keys.map(|v| self.domains[v.index()]).product::<f64>().min(rows);
            match index {
                0 => listed = estimate.size,
                // Atoms of one query go together far more often than chance would have it.
                _ => kept *= (estimate.size / domain).powf(0.25),
            }
        }
        let mut after = rows * listed * kept;
        for _ in &level.tests {
            work += after * 20.0;
            after /= 2.0;
        }
        (work + rows * listed + after, after.max(1.0))
    }
}
