//! Decides the data constraints on one element.
//!
//! Three stages, each needed far less often than the one before: `stated` checks the values that
//! the element is said to have; `separate` finds further values for each minimum by itself; `cells`
//! turns constraints that really interact into a small integer program. No stage ever makes one
//! object for each of the values that a cardinality asks for.

mod cells;
mod columns;
mod integer;
mod opaque;
mod separate;
mod stated;

use super::set::ValueSet;
use super::value::Value;
use crate::model::DataPropertyId;
use crate::{Control, Halt};
pub(crate) use integer::{Row, solve_rows};
use stated::Verdict;

/// What the axioms say about data properties among themselves.
pub(crate) trait PropertyHierarchy {
    /// Reflexive and transitive.
    fn is_sub(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool;
    /// Whether the two can share no value; inherited by subproperties, and possibly reflexive.
    fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool;
}

/// A constraint on the data values of one element. Values of subproperties count.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Constraint<'a> {
    Has(DataPropertyId, &'a Value),
    Lacks(DataPropertyId, &'a Value),
    All(DataPropertyId, &'a ValueSet),
    AtLeast(u32, DataPropertyId, &'a ValueSet),
    AtMost(u32, DataPropertyId, &'a ValueSet),
}

/// Values that a solution adds to those of the `Has` constraints: any `count` distinct members of
/// `choices` will do, each as a value of all of `properties` (and so of their superproperties).
///
/// Witnesses with the same choices may need different members. But if a witness has more choices
/// than its count, then some solution does without any one given choice.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) properties: Vec<DataPropertyId>,
    pub(crate) choices: ValueSet,
    pub(crate) count: u64,
}

/// The verdict on a list of constraints.
#[derive(Debug)]
pub(crate) enum Solution {
    /// One way to satisfy them. A `Has` value that gains a property is a witness too, with a
    /// singleton for its choices.
    Satisfiable(Vec<Witness>),
    /// The positions of a small subset that cannot be satisfied.
    Clash(Vec<usize>),
}

/// Decides the constraints. `owl:topDataProperty` and `owl:bottomDataProperty` have their meaning
/// even if the hierarchy does not know them.
pub(crate) fn solve(
    constraints: &[Constraint<'_>],
    hierarchy: &dyn PropertyHierarchy,
    control: &Control,
) -> Result<Solution, Halt> {
    let solver = Solver { hierarchy, control };
    match solver.check_stated(constraints)? {
        Verdict::Satisfied => return Ok(Solution::Satisfiable(Vec::new())),
        Verdict::Clash(positions) => return Ok(Solution::Clash(positions)),
        Verdict::Open => {}
    }
    let mut witnesses = Vec::new();
    for positions in solver.components(constraints) {
        match solver.satisfy(&select(constraints, &positions))? {
            Some(more) => witnesses.extend(more),
            None => return solver.shrink(constraints, positions).map(Solution::Clash),
        }
    }
    Ok(Solution::Satisfiable(witnesses))
}

fn select<'a>(constraints: &[Constraint<'a>], positions: &[usize]) -> Vec<Constraint<'a>> {
    positions.iter().map(|&position| constraints[position]).collect()
}

impl<'a> Constraint<'a> {
    fn property(self) -> DataPropertyId {
        match self {
            Self::Has(property, _) | Self::Lacks(property, _) | Self::All(property, _) => property,
            Self::AtLeast(_, property, _) | Self::AtMost(_, property, _) => property,
        }
    }

    fn set(self) -> Option<&'a ValueSet> {
        match self {
            Self::All(_, set) | Self::AtLeast(_, _, set) | Self::AtMost(_, _, set) => Some(set),
            Self::Has(..) | Self::Lacks(..) => None,
        }
    }

    /// Whether it can make the element have a value.
    fn is_source(self) -> bool {
        matches!(self, Self::Has(..) | Self::AtLeast(1.., ..))
    }
}

#[derive(Clone, Copy)]
struct Solver<'a> {
    hierarchy: &'a dyn PropertyHierarchy,
    control: &'a Control,
}

impl Solver<'_> {
    fn is_sub(self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        sub == sup || sup == DataPropertyId::TOP || self.hierarchy.is_sub(sub, sup)
    }

    fn are_disjoint(self, first: DataPropertyId, second: DataPropertyId) -> bool {
        self.hierarchy.are_disjoint(first, second)
            || first == second && self.is_sub(first, DataPropertyId::BOTTOM)
    }

    /// Groups of positions that can be solved apart. Properties that give values are in one group
    /// if they are disjoint or if one constraint sees the values of both; a constraint that judges
    /// each value by itself goes with every group that it sees.
    fn components(self, constraints: &[Constraint<'_>]) -> Vec<Vec<usize>> {
        let mut sources: Vec<_> =
            constraints.iter().filter(|c| c.is_source()).map(|c| c.property()).collect();
        sources.sort_unstable();
        sources.dedup();
        let counted = constraints.iter().filter_map(|constraint| match *constraint {
            Constraint::AtLeast(_, property, _) | Constraint::AtMost(_, property, _) => {
                Some(property)
            }
            _ => None,
        });
        let interact = |a, b| {
            self.are_disjoint(a, b)
                || counted.clone().any(|p| self.is_sub(a, p) && self.is_sub(b, p))
        };
        let mut components = Vec::new();
        while let Some(first) = sources.pop() {
            let mut group = vec![first];
            let mut next = 0;
            while let Some(&member) = group.get(next) {
                group.extend(sources.extract_if(.., |&mut other| interact(member, other)));
                next += 1;
            }
            let belongs = |&position: &usize| match constraints[position] {
                Constraint::Has(property, _) => group.contains(&property),
                other => group.iter().any(|&member| self.is_sub(member, other.property())),
            };
            components.push((0..constraints.len()).filter(belongs).collect());
        }
        components
    }

    /// The witnesses of a solution, or `None` if there is none.
    fn satisfy(self, constraints: &[Constraint<'_>]) -> Result<Option<Vec<Witness>>, Halt> {
        match self.check_stated(constraints)? {
            Verdict::Satisfied => Ok(Some(Vec::new())),
            Verdict::Clash(_) => Ok(None),
            Verdict::Open => opaque::without_opaque_values(constraints, |constraints| {
                match self.solve_separately(constraints)? {
                    Some(verdict) => Ok(verdict),
                    None => self.solve_by_cells(constraints),
                }
            }),
        }
    }

    /// Drops constraints, many at a time at first, for as long as the rest still clash.
    fn shrink(self, all: &[Constraint<'_>], mut kept: Vec<usize>) -> Result<Vec<usize>, Halt> {
        // Past this many, nearly all constraints are needed, and proving so takes quadratic time.
        const MAX_CHUNKS: usize = 64;
        let mut chunk = kept.len();
        while chunk > 1 && kept.len() / chunk < MAX_CHUNKS {
            chunk = if kept.len() <= 8 { 1 } else { chunk / 2 };
            let mut start = 0;
            while start < kept.len() {
                let rest = [&kept[..start], &kept[kept.len().min(start + chunk)..]].concat();
                match self.satisfy(&select(all, &rest)) {
                    Ok(None) => kept = rest,
                    Ok(Some(_)) | Err(Halt::Undecided(_)) => start += chunk,
                    Err(halt) => return Err(halt),
                }
            }
        }
        Ok(kept)
    }
}
