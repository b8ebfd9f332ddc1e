//! Finds values for each minimum by itself, which is enough while they cannot get in each other's
//! way: no disjointness is involved, and every maximum has room for all of them.

use super::stated::{Fact, facts};
use super::{Constraint, Solver, Witness};
use crate::Halt;
use crate::datatypes::set::{DIFFERENCE, INTERSECTION, KnownSet, ValueSet};
use crate::model::DataPropertyId;

/// A verdict: the witnesses of a solution, or `None` for a clash.
type Decided = Option<Vec<Witness>>;

impl Solver<'_> {
    /// `None` if the constraints interact. The stated values must have passed their check.
    pub(super) fn solve_separately(
        self,
        constraints: &[Constraint<'_>],
    ) -> Result<Option<Decided>, Halt> {
        if constraints.iter().filter_map(|c| c.set()).any(|set| set.as_known().is_none()) {
            return Ok(None);
        }
        let facts = facts(constraints);
        let mut witnesses = Vec::new();
        for &constraint in constraints {
            let Constraint::AtLeast(min, property, set) = constraint else { continue };
            if property != DataPropertyId::TOP && self.count(property, set, &facts) < min.into() {
                let choices = self.allowed(property, set, constraints)?;
                if choices.count()? < min.into() {
                    return Ok(Some(None));
                }
                let (properties, choices) = (vec![property], choices.into());
                witnesses.push(Witness { properties, choices, count: min.into() });
            }
        }
        let is_harmless = |&constraint: &Constraint<'_>| {
            let added = witnesses.iter().map(|witness| (witness.properties[0], witness.count));
            match constraint {
                Constraint::AtMost(max, property, set) => {
                    let seen = added.filter(|&(own, _)| self.is_sub(own, property));
                    let added: u64 = seen.map(|(_, count)| count).sum();
                    self.count(property, set, &facts) + added <= max.into()
                }
                _ if constraint.is_source() => {
                    added.into_iter().all(|(own, _)| !self.are_disjoint(own, constraint.property()))
                }
                _ => true,
            }
        };
        Ok(constraints.iter().all(is_harmless).then_some(Some(witnesses)))
    }

    fn count(self, property: DataPropertyId, set: &ValueSet, facts: &[Fact<'_>]) -> u64 {
        self.values_of(property, facts).filter(|fact| set.contains(fact.value)).count() as u64
    }

    /// The members of the set that may be values of the property.
    pub(super) fn allowed(
        self,
        property: DataPropertyId,
        set: &ValueSet,
        constraints: &[Constraint<'_>],
    ) -> Result<KnownSet, Halt> {
        let mut allowed = set.possible()?;
        let mut lacking = Vec::new();
        for &constraint in constraints.iter().filter(|c| self.is_sub(property, c.property())) {
            match constraint {
                Constraint::All(_, range) => {
                    allowed = allowed.combine(&range.possible()?, INTERSECTION)?;
                }
                Constraint::Lacks(_, value) => lacking.push(value.clone()),
                _ => {}
            }
        }
        if lacking.is_empty() {
            return Ok(allowed);
        }
        allowed.combine(&KnownSet::of_values(lacking), DIFFERENCE)
    }
}
