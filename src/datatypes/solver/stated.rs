//! Checks the values that an element is said to have, without allocating in the usual case.
//!
//! Only a minimum is helped by more values. So what the stated values violate is a clash, and if
//! they meet every minimum then they are a solution.

use smallvec::SmallVec;

use super::{Constraint, Solver};
use crate::Halt;
use crate::datatypes::set::ValueSet;
use crate::datatypes::value::Value;
use crate::model::DataPropertyId;

pub(super) enum Verdict {
    Satisfied,
    Clash(Vec<usize>),
    /// More values are needed, or it depends on an unknown datatype.
    Open,
}

/// A `Has` constraint.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fact<'a> {
    pub(super) value: &'a Value,
    pub(super) property: DataPropertyId,
    position: usize,
}

/// The `Has` constraints, sorted by value.
pub(super) fn facts<'a>(constraints: &[Constraint<'a>]) -> SmallVec<[Fact<'a>; 8]> {
    let fact = |(position, constraint): (usize, &Constraint<'a>)| match *constraint {
        Constraint::Has(property, value) => Some(Fact { value, property, position }),
        _ => None,
    };
    let mut facts: SmallVec<_> = constraints.iter().enumerate().filter_map(fact).collect();
    facts.sort_unstable();
    facts
}

impl Solver<'_> {
    pub(super) fn check_stated(self, constraints: &[Constraint<'_>]) -> Result<Verdict, Halt> {
        let facts = facts(constraints);
        for same in facts.chunk_by(|a, b| a.value == b.value) {
            for (index, first) in same.iter().enumerate() {
                let clashes = |other: &&Fact<'_>| self.are_disjoint(first.property, other.property);
                if let Some(second) = same[index..].iter().find(clashes) {
                    let mut positions = vec![first.position, second.position];
                    positions.dedup();
                    return Ok(Verdict::Clash(positions));
                }
            }
        }
        let mut verdict = Verdict::Satisfied;
        for (position, &constraint) in constraints.iter().enumerate() {
            let own = match constraint.property() {
                DataPropertyId::TOP => self.check_top(constraint, &facts)?,
                _ => self.check(constraint, &facts),
            };
            match own {
                Verdict::Satisfied => {}
                Verdict::Open => verdict = Verdict::Open,
                Verdict::Clash(mut positions) => {
                    positions.push(position);
                    return Ok(Verdict::Clash(positions));
                }
            }
        }
        Ok(verdict)
    }

    /// One fact for each different value of the property.
    pub(super) fn values_of<'f, 'v>(
        self,
        property: DataPropertyId,
        facts: &'f [Fact<'v>],
    ) -> impl Iterator<Item = &'f Fact<'v>> {
        let mut last = None;
        facts.iter().filter(move |fact| {
            self.is_sub(fact.property, property) && last.replace(fact.value) != Some(fact.value)
        })
    }

    /// A clash lists the facts that take part in it.
    fn check(self, constraint: Constraint<'_>, facts: &[Fact<'_>]) -> Verdict {
        let mut values = self.values_of(constraint.property(), facts);
        match constraint {
            Constraint::Has(..) => Verdict::Satisfied,
            Constraint::Lacks(_, value) => match values.find(|fact| fact.value == value) {
                Some(fact) => Verdict::Clash(vec![fact.position]),
                None if value.is_opaque() || facts.iter().any(|fact| fact.value.is_opaque()) => {
                    Verdict::Open
                }
                None => Verdict::Satisfied,
            },
            Constraint::All(_, set) => {
                at_most(0, values, |value| set.membership(value).map(|m| !m))
            }
            Constraint::AtMost(max, _, set) => at_most(max, values, |value| set.membership(value)),
            Constraint::AtLeast(min, _, set) => {
                // Opaque values may all be different, which is enough for a solution.
                let members = values.filter(|fact| set.contains(fact.value));
                let is_met = members.take(min as usize).count() == min as usize;
                if is_met { Verdict::Satisfied } else { Verdict::Open }
            }
        }
    }

    /// Every value is a value of `owl:topDataProperty`.
    fn check_top(self, constraint: Constraint<'_>, facts: &[Fact<'_>]) -> Result<Verdict, Halt> {
        let certain = |set: &ValueSet| set.complement().possible().map(ValueSet::from);
        let count = |set: &ValueSet| set.possible()?.count();
        let clashes = match constraint {
            Constraint::Has(..) => false,
            Constraint::Lacks(..) => true,
            Constraint::All(_, set) => count(&certain(&set.complement())?.complement())? > 0,
            Constraint::AtMost(max, _, set) => count(&certain(set)?.complement())? > max.into(),
            Constraint::AtLeast(min, _, set) => count(set)? < min.into(),
        };
        Ok(match constraint {
            _ if clashes => Verdict::Clash(Vec::new()),
            _ if constraint.set().is_none_or(|set| set.as_known().is_some()) => Verdict::Satisfied,
            _ => self.check(constraint, facts),
        })
    }
}

/// Whether at most `max` of the values count. An opaque value may be identical to another.
fn at_most<'f>(
    max: u32,
    values: impl Iterator<Item = &'f Fact<'f>>,
    counts: impl Fn(&Value) -> Option<bool>,
) -> Verdict {
    let mut certain = SmallVec::<[usize; 4]>::new();
    let mut possible = 0_u64;
    for fact in values {
        let counts = counts(fact.value);
        possible += u64::from(counts != Some(false));
        if counts == Some(true) && (max == 0 || !fact.value.is_opaque()) {
            certain.push(fact.position);
            if certain.len() > max as usize {
                return Verdict::Clash(certain.into_vec());
            }
        }
    }
    if possible > max.into() { Verdict::Open } else { Verdict::Satisfied }
}
