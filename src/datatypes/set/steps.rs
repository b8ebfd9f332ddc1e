//! Step functions, which hold both sets of intervals and the transitions of automata.

use std::iter;

/// A function on ordered keys that changes its value finitely often.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Steps<K, V> {
    first: V,
    /// Ascending keys, each with the different value that holds from it on.
    changes: Vec<(K, V)>,
}

impl<K: Ord + Clone, V: PartialEq> Steps<K, V> {
    pub(super) fn constant(value: V) -> Self {
        Self { first: value, changes: Vec::new() }
    }

    /// Sets the value from `key` on, which must come after every key so far.
    pub(super) fn push(&mut self, key: K, value: V) {
        if *self.changes.last().map_or(&self.first, |(_, last)| last) != value {
            self.changes.push((key, value));
        }
    }

    pub(super) fn as_constant(&self) -> Option<&V> {
        self.changes.is_empty().then_some(&self.first)
    }

    pub(super) fn get(&self, key: &K) -> &V {
        let passed = self.changes.partition_point(|(start, _)| start <= key);
        self.changes[..passed].last().map_or(&self.first, |(_, value)| value)
    }

    /// Each piece's start, its end (which is not part of it) and its value.
    pub(super) fn pieces(&self) -> impl Iterator<Item = (Option<&K>, Option<&K>, &V)> {
        let starts = self.changes.iter().map(|(key, value)| (Some(key), value));
        let ends = self.changes.iter().map(|(key, _)| Some(key)).chain([None]);
        let pieces = iter::once((None, &self.first)).chain(starts).zip(ends);
        pieces.map(|((start, value), end)| (start, end, value))
    }

    pub(super) fn map<W: PartialEq>(&self, mut change: impl FnMut(&V) -> W) -> Steps<K, W> {
        let mut result = Steps::constant(change(&self.first));
        for (key, value) in &self.changes {
            result.push(key.clone(), change(value));
        }
        result
    }

    /// Applies `merge` to the two functions' values at each key.
    pub(super) fn zip<E>(
        &self,
        other: &Self,
        mut merge: impl FnMut(&V, &V) -> Result<V, E>,
    ) -> Result<Self, E> {
        let mut keys: Vec<_> = self.changes.iter().chain(&other.changes).map(|(k, _)| k).collect();
        keys.sort();
        keys.dedup();
        let mut result = Self::constant(merge(&self.first, &other.first)?);
        for key in keys {
            result.push(key.clone(), merge(self.get(key), other.get(key))?);
        }
        Ok(result)
    }
}
