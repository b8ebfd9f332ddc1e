//! What evaluation gives back, on interned terms.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use oxrdf::Variable;

use crate::Halt;
use crate::model::Term;

#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) form: Form,
    pub(crate) rows: Rows,
    pub(crate) notes: Notes,
}

#[derive(Clone)]
pub(crate) enum Form {
    Select,
    /// True if there is a row.
    Ask,
    Graph(Vec<[Term; 3]>),
}

/// What there is to know about an evaluation besides its answers.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub(crate) halt: Option<Halt>,
    pub(crate) undecided: Vec<Rows>,
    pub(crate) plan: Vec<String>,
}

impl Notes {
    pub(super) fn absorb(&mut self, other: Self) {
        self.halt = self.halt.take().or(other.halt);
        self.undecided.extend(other.undecided);
        self.plan.extend(other.plan);
    }

    /// Records that all the rows asked for were found, so what stayed open does not matter.
    pub(super) fn settle(&mut self) {
        self.halt = None;
        self.undecided.clear();
    }
}

/// `OFFSET` and `LIMIT`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slice {
    pub(super) offset: usize,
    pub(super) limit: Option<usize>,
}

impl Slice {
    /// How many rows it takes to fill the slice.
    pub(super) fn end(self) -> Option<usize> {
        self.limit.map(|limit| limit.saturating_add(self.offset))
    }

    pub(super) fn at_most(self, rows: usize) -> Self {
        Self { limit: Some(self.limit.map_or(rows, |limit| limit.min(rows))), ..self }
    }
}

/// A sequence of solutions.
#[derive(Clone, Default)]
pub(crate) struct Rows {
    pub(crate) variables: Vec<Variable>,
    pub(crate) height: usize,
    cells: Vec<Option<Term>>,
}

impl Rows {
    pub(super) fn new(variables: Vec<Variable>) -> Self {
        Self { variables, ..Self::default() }
    }

    pub(super) fn push(&mut self, row: impl IntoIterator<Item = Option<Term>>) {
        self.cells.extend(row);
        self.height += 1;
    }

    pub(super) fn row(&self, index: usize) -> &[Option<Term>] {
        let width = self.variables.len();
        &self.cells[index * width..(index + 1) * width]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[Option<Term>]> + Clone {
        (0..self.height).map(|index| self.row(index))
    }

    /// The rows with one more column, whose name gets underscores until it is new.
    pub(crate) fn with_column(&self, name: &str, values: impl Iterator<Item = Term>) -> Self {
        let mut name = name.to_owned();
        while self.variables.iter().any(|variable| variable.as_str() == name) {
            name.push('_');
        }
        let mut wider = Self::new([&self.variables[..], &[Variable::new_unchecked(name)]].concat());
        for (row, value) in self.iter().zip(values) {
            wider.push(row.iter().copied().chain([Some(value)]));
        }
        wider
    }

    /// Keeps the first of equal rows.
    pub(super) fn distinct(self) -> Self {
        let hasher = DefaultHashBuilder::default();
        let mut seen = HashTable::new();
        let mut kept = Self::new(self.variables.clone());
        for row in self.iter() {
            let hash = hasher.hash_one(row);
            if seen.find(hash, |&other| other == row).is_none() {
                seen.insert_unique(hash, row, |other| hasher.hash_one(other));
                kept.push(row.iter().copied());
            }
        }
        kept
    }

    pub(super) fn sorted(self) -> Self {
        if self.iter().is_sorted() {
            return self;
        }
        let mut order: Vec<_> = self.iter().collect();
        order.sort();
        let mut sorted = Self::new(self.variables.clone());
        order.into_iter().for_each(|row| sorted.push(row.iter().copied()));
        sorted
    }

    pub(super) fn slice(mut self, slice: Slice) -> Self {
        let end = slice.end().map_or(self.height, |end| end.min(self.height));
        let start = slice.offset.min(end);
        self.cells.truncate(end * self.variables.len());
        self.cells.drain(..start * self.variables.len());
        self.height = end - start;
        self
    }
}
