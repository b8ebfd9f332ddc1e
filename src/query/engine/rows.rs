//! Rows in flat storage.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

use crate::model::Term;

/// The constraints that the bounds left open on a row, one bit each. All from the 64th on share a
/// bit, which only costs needless tests.
pub(super) type Doubts = u64;

pub(super) fn doubt(constraint: usize) -> Doubts {
    1 << constraint.min(63)
}

/// Rows on their way through a join, each with its doubts.
pub(super) struct Batch {
    width: usize,
    cells: Vec<Term>,
    pub(super) doubts: Vec<Doubts>,
}

impl Batch {
    pub(super) fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), doubts: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.doubts.len()
    }

    pub(super) fn clear(&mut self) {
        self.cells.clear();
        self.doubts.clear();
    }

    /// Adds a copy of the row, and returns it.
    #[inline]
    pub(super) fn push(&mut self, row: &[Term], doubts: Doubts) -> &mut [Term] {
        let start = self.cells.len();
        self.cells.extend_from_slice(row);
        self.doubts.push(doubts);
        &mut self.cells[start..]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&[Term], Doubts)> {
        let row = |(at, &doubts)| (&self.cells[at * self.width..(at + 1) * self.width], doubts);
        self.doubts.iter().enumerate().map(row)
    }
}

/// Distinct rows, in the order in which they came.
#[derive(Default)]
pub(super) struct RowSet {
    width: usize,
    len: usize,
    cells: Vec<Term>,
    /// The positions of the first rows; the others are hashed when one is looked for.
    index: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

impl RowSet {
    pub(super) fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn row(&self, at: usize) -> &[Term] {
        &self.cells[at * self.width..(at + 1) * self.width]
    }

    pub(super) fn into_cells(self) -> Vec<Term> {
        self.cells
    }

    /// Adds a row that is known to be new.
    #[inline]
    pub(super) fn push(&mut self, row: &[Term]) {
        self.cells.extend_from_slice(row);
        self.len += 1;
    }

    /// The position of the row, and whether it is new.
    pub(super) fn insert(&mut self, row: &[Term]) -> (usize, bool) {
        let next = self.len;
        let at = *self.entry(row).or_insert(next).get();
        if at == next {
            self.push(row);
        }
        (at, at == next)
    }

    pub(super) fn contains(&mut self, row: &[Term]) -> bool {
        matches!(self.entry(row), Entry::Occupied(_))
    }

    fn entry(&mut self, row: &[Term]) -> Entry<'_, usize> {
        let Self { width, len, cells, index, hasher } = self;
        let stored = |at: usize| &cells[at * *width..(at + 1) * *width];
        let hash = |at: &usize| hasher.hash_one(stored(*at));
        for at in index.len()..*len {
            index.insert_unique(hash(&at), at, hash);
        }
        index.entry(hasher.hash_one(row), |&at| stored(at) == row, hash)
    }
}
