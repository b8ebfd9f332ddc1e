//! The lists that a join intersects to bind a variable.

use std::ops::Range;

use hashbrown::HashMap;

use super::atom::Atom;
use super::constraints::Constraint;
use super::context::Context;
use super::lookup::{Candidates, Lookup};
use super::rows::{Batch, RowSet};
use crate::Halt;
use crate::model::{IndividualId, Role, Term};
use crate::query::VariableId;
use crate::reasoner::{Certainty, RoleIndex};

/// A source forgets its lists when they hold this many entries.
const MEMORY: usize = 1 << 20;
/// A shorter list of neighbours is read again rather than remembered.
const LONG_LIST: usize = 32;

/// A sorted list of candidates for each row.
pub(super) struct Source<'a> {
    origin: Origin<'a>,
    /// The remembered lists, end to end.
    entries: Candidates,
    current: Range<usize>,
}

enum Origin<'a> {
    /// One list for all rows.
    Fixed,
    Neighbours(Neighbours<'a>),
    Lookups(Lookups<'a>),
}

/// The values of a fixed role for a variable subject: the inner loop of most joins.
struct Neighbours<'a> {
    index: RoleIndex<'a>,
    subject: VariableId,
    last: Option<Term>,
    long: HashMap<Term, Range<usize>>,
    /// Where the long lists end in the entries.
    kept: usize,
    scratch: Vec<(IndividualId, Certainty)>,
}

/// Any other lookup, run once for each value of the atom's other variables.
struct Lookups<'a> {
    atom: &'a Atom,
    /// The lookup before any variable is bound.
    template: Option<Lookup>,
    variable: VariableId,
    others: Vec<VariableId>,
    keys: RowSet,
    /// For each key.
    lists: Vec<Range<usize>>,
    /// For each row of the batch, its key.
    rows: Vec<usize>,
}

impl<'a> Source<'a> {
    pub(super) fn fixed(entries: Candidates) -> Self {
        Self { origin: Origin::Fixed, current: 0..entries.len(), entries }
    }

    pub(super) fn new(
        cx: &Context<'a>,
        constraint: &'a Constraint,
        variable: VariableId,
    ) -> Result<Self, Halt> {
        let others: Vec<_> =
            constraint.variables.iter().copied().filter(|&v| v != variable).collect();
        let is_fixed = |role: Role| cx.scope.variable(Term::Name(role.property().0)).is_none();
        let origin = match (Lookup::of(cx, &constraint.atom, variable), &others[..]) {
            (Some(Lookup::Neighbours(role, _)), &[subject]) if is_fixed(role) => {
                let index = cx.reasoner.role_index(role, cx.control)?;
                let (last, long, kept, scratch) = Default::default();
                Origin::Neighbours(Neighbours { index, subject, last, long, kept, scratch })
            }
            (template, _) => {
                let (atom, keys) = (&constraint.atom, RowSet::new(others.len()));
                let (lists, rows) = Default::default();
                Origin::Lookups(Lookups { atom, template, variable, others, keys, lists, rows })
            }
        };
        Ok(Self { origin, entries: Vec::new(), current: 0..0 })
    }

    /// Runs the lookups that a batch needs, in parallel.
    pub(super) fn prepare(&mut self, cx: &Context, batch: &Batch) -> Result<(), Halt> {
        match &mut self.origin {
            Origin::Lookups(lookups) => lookups.prepare(cx, batch, &mut self.entries),
            _ => Ok(()),
        }
    }

    /// Moves to the row at this position of the prepared batch.
    #[inline]
    pub(super) fn seek(&mut self, at: usize, row: &[Term]) {
        match &mut self.origin {
            Origin::Fixed => {}
            Origin::Lookups(lookups) => self.current = lookups.lists[lookups.rows[at]].clone(),
            Origin::Neighbours(neighbours) => {
                let subject = row[neighbours.subject.index()];
                if neighbours.last.replace(subject) != Some(subject) {
                    self.current = neighbours.read(subject, &mut self.entries);
                }
            }
        }
    }

    #[inline]
    pub(super) fn list(&self) -> &[(Term, Certainty)] {
        &self.entries[self.current.clone()]
    }
}

impl Neighbours<'_> {
    fn read(&mut self, subject: Term, entries: &mut Candidates) -> Range<usize> {
        if let Some(known) = self.long.get(&subject) {
            return known.clone();
        }
        if self.kept > MEMORY {
            self.long.clear();
            self.kept = 0;
        }
        self.scratch.clear();
        if let Term::Name(name) = subject {
            self.index.values(IndividualId(name), &mut self.scratch);
        }
        entries.truncate(self.kept);
        entries.extend(
            self.scratch.iter().map(|&(value, certainty)| (Term::Name(value.0), certainty)),
        );
        let list = self.kept..entries.len();
        if list.len() >= LONG_LIST {
            self.long.insert(subject, list.clone());
            self.kept = list.end;
        }
        list
    }
}

impl Lookups<'_> {
    fn prepare(
        &mut self,
        cx: &Context,
        batch: &Batch,
        entries: &mut Candidates,
    ) -> Result<(), Halt> {
        let index_read = |row: &[Term]| self.template.as_ref()?.bind_index_read(cx, row);
        // Reading an index again is cheaper than finding the result in a large table.
        let is_cheap = batch.iter().next().is_some_and(|(row, _)| index_read(row).is_some());
        let memory = if is_cheap { batch.len() } else { MEMORY };
        if self.keys.len() > 1 && (self.keys.len() > memory || entries.len() > MEMORY) {
            self.keys = RowSet::new(self.others.len());
            self.lists.clear();
            entries.clear();
        }
        let (mut key, mut missing) = (Vec::new(), Vec::new());
        self.rows.clear();
        for (row, _) in batch.iter() {
            key.clear();
            key.extend(self.others.iter().map(|variable| row[variable.index()]));
            let (at, is_new) = self.keys.insert(&key);
            self.rows.push(at);
            if is_new {
                let lookup = index_read(row)
                    .or_else(|| Lookup::of(cx, &cx.scope.bind(self.atom, row), self.variable));
                missing.push(lookup.unwrap_or(Lookup::Literals(Box::default())));
            }
        }
        for list in Lookup::run_all(cx, &missing)? {
            let start = entries.len();
            entries.extend(list);
            self.lists.push(start..entries.len());
        }
        Ok(())
    }
}
