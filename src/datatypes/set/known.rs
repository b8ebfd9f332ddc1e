//! Sets of values that owe nothing to an unknown datatype.

use super::MANY;
use super::automaton::Language;
use super::space::{Cut, Interval, Sink, Space, key, word};
use super::steps::Steps;
use crate::Halt;
use crate::datatypes::value::Value;

/// A part of one space: for each key, the values with that key that belong to it.
pub(super) type Region = Steps<Cut, Language>;

/// A region of each space, with finitely many exceptions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::datatypes) struct KnownSet {
    /// Sorted by space.
    regions: Vec<(Space, Region)>,
    /// Whether all other spaces are in the set, and with them the infinitely many values that are
    /// in no datatype of the map.
    has_rest: bool,
    /// The values, sorted, that are members exactly if the above says that they are not.
    exceptions: Vec<Value>,
}

impl KnownSet {
    pub(in crate::datatypes) fn of_values(mut values: Vec<Value>) -> Self {
        values.sort_unstable();
        values.dedup();
        Self { exceptions: values, ..Self::default() }
    }

    /// The values of these spaces that have a key in the interval and are in the language.
    pub(super) fn of_parts(spaces: &[Space], keys: Interval, language: Language) -> Self {
        if keys.is_empty() {
            return Self::default();
        }
        let mut region = Steps::constant(Language::Trivial(false));
        match keys.start {
            Some(start) => region.push(start, language),
            None => region = Steps::constant(language),
        }
        if let Some(end) = keys.end {
            region.push(end, Language::Trivial(false));
        }
        let mut regions: Vec<_> = spaces.iter().map(|&space| (space, region.clone())).collect();
        regions.sort_by_key(|(space, _)| *space);
        Self { regions, ..Self::default() }
    }

    pub(super) fn of_intervals(spaces: &[Space], keys: Interval) -> Self {
        Self::of_parts(spaces, keys, Language::Trivial(true))
    }

    pub(super) fn of_spaces(spaces: &[Space]) -> Self {
        Self::of_intervals(spaces, Interval::default())
    }

    /// Whether the set is everything or nothing by its very form.
    pub(super) fn as_trivial(&self) -> Option<bool> {
        (self.regions.is_empty() && self.exceptions.is_empty()).then_some(self.has_rest)
    }

    pub(in crate::datatypes) fn contains(&self, value: &Value) -> bool {
        self.covers(value) != self.exceptions.binary_search(value).is_ok()
    }

    /// Membership, the exceptions aside.
    fn covers(&self, value: &Value) -> bool {
        let region = Space::of(value).and_then(|space| self.region(space));
        region.map_or(self.has_rest, |region| {
            let language = region.as_constant();
            match language.unwrap_or_else(|| region.get(&Cut::before(key(value)))) {
                Language::Trivial(all) => *all,
                regular => regular.accepts(word(value)),
            }
        })
    }

    fn region(&self, space: Space) -> Option<&Region> {
        self.regions.iter().find(|(own, _)| *own == space).map(|(_, region)| region)
    }

    pub(super) fn complement(&self) -> Self {
        let flip = |region: &Region| region.map(|language| language.map(|member| !member));
        Self {
            regions: self.regions.iter().map(|(space, region)| (*space, flip(region))).collect(),
            has_rest: !self.has_rest,
            exceptions: self.exceptions.clone(),
        }
    }

    /// The values whose memberships of the two sets `operation` maps to true.
    pub(in crate::datatypes) fn combine(
        &self,
        other: &Self,
        operation: fn(bool, bool) -> bool,
    ) -> Result<Self, Halt> {
        let mut result =
            Self { has_rest: operation(self.has_rest, other.has_rest), ..Self::default() };
        let mut spaces: Vec<_> = self.regions.iter().chain(&other.regions).map(|r| r.0).collect();
        spaces.sort_unstable();
        spaces.dedup();
        let rests = [self, other].map(|set| Region::constant(Language::Trivial(set.has_rest)));
        for space in spaces {
            let ours = self.region(space).unwrap_or(&rests[0]);
            let theirs = other.region(space).unwrap_or(&rests[1]);
            let region = ours.zip(theirs, |a, b| a.combine(b, operation))?;
            if region.as_constant() != Some(&Language::Trivial(result.has_rest)) {
                result.regions.push((space, region));
            }
        }
        let is_exception = |value: &&Value| {
            operation(self.contains(value), other.contains(value)) != result.covers(value)
        };
        let exceptions = self.exceptions.iter().chain(&other.exceptions).filter(is_exception);
        Ok(Self { exceptions: Self::of_values(exceptions.cloned().collect()).exceptions, ..result })
    }

    /// The number of members, up to [`MANY`].
    pub(in crate::datatypes) fn count(&self) -> Result<u64, Halt> {
        let covered = self.measure(None)?;
        if covered == MANY {
            return Ok(MANY);
        }
        let removed = self.exceptions.iter().filter(|value| self.covers(value)).count();
        Ok((covered + (self.exceptions.len() - removed) as u64).saturating_sub(removed as u64))
    }

    /// The members, sorted, if there are at most `limit`.
    pub(in crate::datatypes) fn enumerate(&self, limit: u64) -> Result<Option<Vec<Value>>, Halt> {
        if self.count()? > limit.min(MANY - 1) {
            return Ok(None);
        }
        let mut values = self.exceptions.clone();
        self.measure(Some(&mut values))?;
        values.retain(|value| self.contains(value));
        values.sort_unstable();
        Ok(Some(values))
    }

    fn measure(&self, mut sink: Sink<'_>) -> Result<u64, Halt> {
        let mut total = if self.has_rest { MANY } else { 0 };
        for (space, region) in &self.regions {
            for (start, end, language) in region.pieces() {
                if total < MANY && *language != Language::Trivial(false) {
                    let keys = Interval { start: start.cloned(), end: end.cloned() };
                    total += space.measure(&keys, language, sink.as_deref_mut())?;
                }
            }
        }
        Ok(total.min(MANY))
    }

    /// Whether a duration with both months and seconds is all that a member can be.
    pub(in crate::datatypes) fn has_only_mixed_durations(&self) -> Result<bool, Halt> {
        let mixed = Self::of_spaces(&[Space::MixedDuration]);
        Ok(self.combine(&mixed, super::DIFFERENCE)?.count()? == 0)
    }
}
