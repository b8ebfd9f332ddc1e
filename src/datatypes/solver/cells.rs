//! Splits the values into *cells*, within which no constraint can tell values apart.

use std::collections::{BTreeMap, BTreeSet};

use super::stated::facts;
use super::{Constraint, Solver};
use crate::Halt;
use crate::datatypes::set::{
    DIFFERENCE, Diagram, INTERSECTION, KnownSet, Question, UNION, ValueSet, too_many_questions,
};
use crate::datatypes::value::Value;
use crate::model::DataPropertyId;

const MAX_CASES: usize = 50_000;

/// For each of the constraints, whether a value is in its set.
pub(super) type Profile = Vec<bool>;

pub(super) struct Cell {
    pub(super) values: KnownSet,
    pub(super) size: u64,
    /// The properties that its values are said to have; none for values that are not stated.
    pub(super) stated: Vec<DataPropertyId>,
    /// One, or more if unknown datatypes leave a choice.
    pub(super) profiles: BTreeSet<Profile>,
    /// Whether a profile may be one that no value has.
    pub(super) is_approximate: bool,
}

impl Solver<'_> {
    /// The cells of the values in `facts` and of all others that some minimum could use.
    /// Each of `constraints` has a set.
    pub(super) fn cells(
        self,
        has: &[Constraint<'_>],
        constraints: &[Constraint<'_>],
    ) -> Result<Vec<Cell>, Halt> {
        let sets: Vec<_> = constraints.iter().filter_map(|constraint| constraint.set()).collect();
        let mut groups = BTreeMap::<_, Vec<Value>>::new();
        let facts = facts(has);
        for same in facts.chunk_by(|a, b| a.value == b.value) {
            let value = same[0].value;
            let profiles = profiles(&sets, &|set| set.contains(value), &|q| q.answer(value))?;
            let stated: Vec<_> = same.iter().map(|fact| fact.property).collect();
            groups.entry((stated, profiles)).or_default().push(value.clone());
        }
        let mut cells: Vec<_> = groups
            .into_iter()
            .map(|((stated, profiles), values)| {
                let (size, values) = (values.len() as u64, KnownSet::of_values(values));
                Cell { values, size, stated, profiles, is_approximate: false }
            })
            .collect();
        let mut useful = KnownSet::default();
        for &constraint in constraints {
            if let Constraint::AtLeast(_, property, set) = constraint {
                useful = useful.combine(&self.allowed(property, set, constraints)?, UNION)?;
            }
        }
        let stated = KnownSet::of_values(facts.iter().map(|fact| fact.value.clone()).collect());
        cells.extend(self.split(useful.combine(&stated, DIFFERENCE)?, &sets)?);
        Ok(cells)
    }

    fn split(self, values: KnownSet, sets: &[&ValueSet]) -> Result<Vec<Cell>, Halt> {
        let (mut leaves, mut compares_durations) = (Vec::<&KnownSet>::new(), false);
        for set in sets {
            set.walk(&mut |diagram| match diagram {
                Diagram::Known(leaf) if !leaves.contains(&leaf) => leaves.push(leaf),
                Diagram::Ask(Question::Compares(..), _) => compares_durations = true,
                _ => {}
            });
        }
        let mut parts = vec![(values.count()?, values, Vec::new())];
        for &leaf in &leaves {
            self.control.check()?;
            for (_, part, inside) in std::mem::take(&mut parts) {
                for (operation, more) in [(INTERSECTION, Some(leaf)), (DIFFERENCE, None)] {
                    let half = part.combine(leaf, operation)?;
                    if let size @ 1.. = half.count()? {
                        parts.push((size, half, inside.iter().copied().chain(more).collect()));
                    }
                }
            }
        }
        let cell = |(size, values, inside): (u64, KnownSet, Vec<&KnownSet>)| {
            let profiles = profiles(sets, &|leaf| inside.contains(&leaf), &|_| None)?;
            let is_approximate =
                compares_durations && profiles.len() > 1 && values.has_only_mixed_durations()?;
            Ok(Cell { values, size, stated: Vec::new(), profiles, is_approximate })
        };
        parts.into_iter().map(cell).collect()
    }
}

/// The profiles that a value has under the possible answers to the sets' questions.
fn profiles(
    sets: &[&ValueSet],
    is_in: &dyn Fn(&KnownSet) -> bool,
    answer: &dyn Fn(&Question) -> Option<bool>,
) -> Result<BTreeSet<Profile>, Halt> {
    let mut profiles = BTreeSet::new();
    let mut pending = vec![sets.to_vec()];
    for _ in 0..MAX_CASES {
        let Some(sets) = pending.pop() else { return Ok(profiles) };
        if let Some(question) = sets.iter().filter_map(|set| set.question()).min() {
            let known = answer(question);
            for case in [false, true].into_iter().filter(|&case| known != Some(!case)) {
                pending.push(sets.iter().map(|set| set.given(question, case)).collect());
            }
        } else {
            profiles.insert(sets.iter().map(|set| set.as_known().is_some_and(is_in)).collect());
        }
    }
    Err(too_many_questions())
}
