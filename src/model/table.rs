//! Interning tables that grow behind a shared reference, so that a query can name new terms while
//! other threads read the ontology.

use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Gives each distinct value the next free number.
pub(super) struct Table<T> {
    values: boxcar::Vec<T>,
    index: Mutex<HashTable<u32>>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { values: boxcar::Vec::new(), index: Mutex::default(), hasher: Default::default() }
    }
}

impl<T: Hash + Eq> Table<T> {
    pub(super) fn intern(&self, value: T) -> u32 {
        let hash = self.hasher.hash_one(&value);
        let mut index = self.lock();
        if let Some(&id) = index.find(hash, |&id| *self.get(id as usize) == value) {
            return id;
        }
        let id = self.values.push(value) as u32;
        index.insert_unique(hash, id, |&id| self.hasher.hash_one(self.get(id as usize)));
        id
    }

    fn find(&self, value: &T) -> Option<u32> {
        self.lock().find(self.hasher.hash_one(value), |&id| self.get(id as usize) == value).copied()
    }

    pub(super) fn get(&self, id: usize) -> &T {
        &self.values[id]
    }

    fn lock(&self) -> MutexGuard<'_, HashTable<u32>> {
        self.index.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Interns strings, each with a tag that is part of its identity.
///
/// Loading fills one buffer through `&mut self`, with no lock and no allocation per string. What
/// comes later through `&self` goes to `late`, whose numbers follow those of the buffer.
#[derive(Default)]
pub(super) struct Strings {
    text: String,
    /// Where each string ends in `text`.
    ends: Vec<usize>,
    tags: Vec<u32>,
    /// Each string's number and hash; keeping the hash lets the table grow without reading `text`.
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    late: Table<(u32, Box<str>)>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Strings {
    pub(super) fn intern_mut(&mut self, tag: u32, text: &str) -> u32 {
        if !self.late.values.is_empty() {
            return self.intern(tag, text);
        }
        let hash = self.hash(tag, text);
        self.find_early(hash, tag, text).unwrap_or_else(|| {
            let id = self.early();
            self.text.push_str(text);
            self.ends.push(self.text.len());
            self.tags.push(tag);
            self.index.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
            id
        })
    }

    pub(super) fn intern(&self, tag: u32, text: &str) -> u32 {
        self.find_early(self.hash(tag, text), tag, text)
            .unwrap_or_else(|| self.early() + self.late.intern((tag, text.into())))
    }

    pub(super) fn find(&self, tag: u32, text: &str) -> Option<u32> {
        self.find_early(self.hash(tag, text), tag, text)
            .or_else(|| Some(self.early() + self.late.find(&(tag, text.into()))?))
    }

    pub(super) fn get(&self, id: usize) -> (u32, &str) {
        if let Some(late) = id.checked_sub(self.ends.len()) {
            let (tag, text) = self.late.get(late);
            return (*tag, text);
        }
        let start = if id == 0 { 0 } else { self.ends[id - 1] };
        (self.tags[id], &self.text[start..self.ends[id]])
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len() + self.late.values.count()
    }

    fn early(&self) -> u32 {
        self.ends.len() as u32
    }

    fn hash(&self, tag: u32, text: &str) -> u32 {
        self.hasher.hash_one((tag, text)) as u32
    }

    fn find_early(&self, hash: u32, tag: u32, text: &str) -> Option<u32> {
        let same =
            |&(id, other): &(u32, u32)| other == hash && self.get(id as usize) == (tag, text);
        self.index.find(spread(hash), same).map(|&(id, _)| id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_keeps_its_number_whichever_way_it_is_interned() {
        let mut strings = Strings::default();
        let early = strings.intern_mut(0, "a");
        let late = strings.intern(0, "b");
        let last = strings.intern_mut(1, "a");
        assert_eq!([early, late, last], [0, 1, 2]);
        assert_eq!(strings.intern(0, "a"), early);
        assert_eq!(strings.intern_mut(0, "b"), late);
        assert_eq!(strings.get(last as usize), (1, "a"));
        assert_eq!(strings.find(1, "b"), None);
    }
}
