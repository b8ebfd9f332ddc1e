//! The steps of a join. Each takes a batch of rows and hands batches on.

use std::sync::Arc;

use rayon::prelude::*;

use super::answers::Stop;
use super::atom::{Atom, Sort};
use super::constraints::{Constraint, Duty};
use super::context::Context;
use super::decide::{bound_witness, decide_all};
use super::domain::{candidates, is_of_sort};
use super::lookup::Lookup;
use super::plain::Verdict;
use super::plan::Level;
use super::rows::{Batch, Doubts, RowSet, doubt};
use super::source::Source;
use crate::Halt;
use crate::model::{Axiom, IndividualId, Term};
use crate::query::VariableId;
use crate::reasoner::{Bounds, Certainty};

/// Batches start small, so that a limit stops the work early, and double up to the full size.
const FIRST_BATCH: usize = 16;
const FULL_BATCH: usize = 2048;
/// A class this small is also a list, in case that it is the shortest.
const SMALL_CLASS: usize = 256;
/// How many rows or verdicts a step remembers.
const MEMORY: usize = 1 << 20;

/// Where a step sends its rows.
pub(super) type Next<'a> = &'a mut dyn FnMut(&Batch) -> Result<(), Stop>;

/// The doubt that a row takes on if the bounds leave this constraint open.
fn doubt_of(at: usize, constraint: &Constraint) -> Doubts {
    match constraint.duty {
        Duty::Own | Duty::Deferred { .. } => doubt(at),
        Duty::Witness(pattern) => doubt(pattern),
        Duty::Implied => 0,
    }
}

fn unless_certain(certainty: Certainty, doubt: Doubts) -> Doubts {
    if certainty == Certainty::Certain { 0 } else { doubt }
}

/// Binds a variable to each term that is in all of its lists and classes.
pub(super) struct Bind<'a> {
    variable: VariableId,
    sorts: &'a [Sort],
    lists: Vec<(Source<'a>, Doubts)>,
    classes: Vec<(Arc<Bounds>, Doubts)>,
    capacity: usize,
}

impl<'a> Bind<'a> {
    pub(super) fn new(
        cx: &Context<'a>,
        level: &Level,
        constraints: &'a [Constraint],
        sorts: &'a [Sort],
    ) -> Result<Self, Halt> {
        let variable = level.variable;
        let (mut lists, mut classes) = (Vec::new(), Vec::new());
        for &at in &level.sources {
            let (constraint, doubt) = (&constraints[at], doubt_of(at, &constraints[at]));
            match Lookup::of(cx, &constraint.atom, variable) {
                Some(Lookup::Instances(concept)) if constraint.variables.len() == 1 => {
                    classes.push((cx.reasoner.instance_bounds(concept, cx.control)?, doubt));
                }
                _ => lists.push((Source::new(cx, constraint, variable)?, doubt)),
            }
        }
        let is_first =
            level.sources.first().is_some_and(|&at| constraints[at].variables.len() == 1);
        match classes.first() {
            Some((class, _)) if lists.is_empty() || is_first && class.possible() <= SMALL_CLASS => {
                let members =
                    class.iter().map(|(member, certainty)| (Term::Name(member.0), certainty));
                lists.push((Source::fixed(members.collect()), classes.remove(0).1));
            }
            None if lists.is_empty() => {
                let terms =
                    candidates(cx, sorts)?.into_iter().map(|term| (term, Certainty::Certain));
                lists.push((Source::fixed(terms.collect()), 0));
            }
            _ => {}
        }
        Ok(Self { variable, sorts, lists, classes, capacity: FIRST_BATCH })
    }

    pub(super) fn run(&mut self, cx: &Context, batch: &Batch, next: Next) -> Result<(), Stop> {
        self.lists.iter_mut().try_for_each(|(source, _)| source.prepare(cx, batch))?;
        let mut out = Batch::new(cx.scope.len());
        let mut work = 0;
        for (at, (row, doubts)) in batch.iter().enumerate() {
            let Some(shortest) = self.seek(at, row) else { continue };
            let (source, doubt) = &self.lists[shortest];
            work += source.list().len();
            if work > 16 * FULL_BATCH {
                cx.control.check()?;
                work = 0;
            }
            for &(term, certainty) in source.list() {
                let Some(more) = self.admit(cx, term, shortest) else { continue };
                let doubts = doubts | more | unless_certain(certainty, *doubt);
                out.push(row, doubts)[self.variable.index()] = term;
                if out.len() >= self.capacity {
                    next(&out)?;
                    out.clear();
                    self.capacity = FULL_BATCH.min(2 * self.capacity);
                }
            }
        }
        next(&out)
    }

    /// Moves the lists to a row. Gives the position of the shortest, unless one is empty.
    #[inline]
    fn seek(&mut self, at: usize, row: &[Term]) -> Option<usize> {
        let mut shortest = (usize::MAX, 0);
        for (position, (source, _)) in self.lists.iter_mut().enumerate() {
            source.seek(at, row);
            shortest = shortest.min((source.list().len(), position));
            if shortest.0 == 0 {
                return None;
            }
        }
        Some(shortest.1)
    }

    /// The doubts about a term from the list at `skip`, or `None` if something refutes it.
    #[inline]
    fn admit(&self, cx: &Context, term: Term, skip: usize) -> Option<Doubts> {
        let mut doubts = 0;
        for (class, doubt) in &self.classes {
            let Term::Name(name) = term else { return None };
            doubts |= unless_certain(class.get(IndividualId(name))?, *doubt);
        }
        for (_, (source, doubt)) in self.lists.iter().enumerate().filter(|&(at, _)| at != skip) {
            let list = source.list();
            let found = list.binary_search_by_key(&term, |&(other, _)| other).ok()?;
            doubts |= unless_certain(list[found].1, *doubt);
        }
        self.sorts.iter().all(|&sort| is_of_sort(cx, sort, term)).then_some(doubts)
    }
}

/// The verdicts on one constraint, for each binding of its variables that was asked about.
pub(super) struct Verdicts<'a, T> {
    constraint: &'a Constraint,
    keys: RowSet,
    verdicts: Vec<T>,
}

impl<'a, T: Clone> Verdicts<'a, T> {
    pub(super) fn new(constraint: &'a Constraint) -> Self {
        Self { constraint, keys: RowSet::new(constraint.variables.len()), verdicts: Vec::new() }
    }

    /// The verdict for each row; `decide` gets the ground atoms that are new.
    pub(super) fn on<'r>(
        &mut self,
        cx: &Context,
        rows: impl Iterator<Item = &'r [Term]>,
        decide: impl FnOnce(&[Atom]) -> Vec<T>,
    ) -> Vec<T> {
        if self.keys.len() > MEMORY {
            *self = Self::new(self.constraint);
        }
        let (mut key, mut atoms, mut positions) = (Vec::new(), Vec::new(), Vec::new());
        for row in rows {
            key.clear();
            key.extend(self.constraint.variables.iter().map(|variable| row[variable.index()]));
            let (at, is_new) = self.keys.insert(&key);
            positions.push(at);
            if is_new {
                atoms.push(cx.scope.bind(&self.constraint.atom, row));
            }
        }
        self.verdicts.extend(decide(&atoms));
        positions.into_iter().map(|at| self.verdicts[at].clone()).collect()
    }
}

/// Drops the rows that a ground constraint refutes.
pub(super) struct Test<'a> {
    verdicts: Verdicts<'a, Result<Option<Certainty>, Halt>>,
    is_witness: bool,
    doubt: Doubts,
}

impl<'a> Test<'a> {
    pub(super) fn new(at: usize, constraint: &'a Constraint) -> Self {
        let is_witness = matches!(constraint.duty, Duty::Witness(_));
        Self { verdicts: Verdicts::new(constraint), is_witness, doubt: doubt_of(at, constraint) }
    }

    pub(super) fn run(&mut self, cx: &Context, batch: &Batch, next: Next) -> Result<(), Stop> {
        let bound = |atoms: &[Atom]| {
            if self.is_witness {
                return atoms.par_iter().map(|atom| bound_witness(cx, atom)).collect();
            }
            if let Err(halt) =
                cx.announce_classes(atoms.iter().filter(|a| is_on_classes(cx, a)).count())
            {
                return vec![Err(halt); atoms.len()];
            }
            let certain = |verdict: Verdict| Ok(verdict?.then_some(Certainty::Certain));
            decide_all(cx, atoms).into_iter().map(certain).collect()
        };
        let verdicts = self.verdicts.on(cx, batch.iter().map(|(row, _)| row), bound);
        let mut out = Batch::new(cx.scope.len());
        for ((row, doubts), verdict) in batch.iter().zip(verdicts) {
            let certainty = match verdict {
                Ok(Some(certainty)) => certainty,
                Ok(None) => continue,
                Err(Halt::Undecided(_)) => Certainty::Possible,
                Err(halt) => return next(&out).and(Err(halt.into())),
            };
            out.push(row, doubts | unless_certain(certainty, self.doubt));
        }
        next(&out)
    }
}

fn is_on_classes(cx: &Context, atom: &Atom) -> bool {
    use Atom::{Direct, Entailed, Strict};
    matches!(*atom, Entailed(Axiom::SubClassOf(c, d)) | Strict(Axiom::SubClassOf(c, d)) | Direct(Axiom::SubClassOf(c, d))
        if cx.known_class(c).and(cx.known_class(d)).is_some())
}

/// Unbinds witnesses that no later step needs, and drops the rows that then repeat.
pub(super) struct Forget {
    variables: Vec<VariableId>,
    seen: RowSet,
    doubts: Vec<Doubts>,
}

impl Forget {
    pub(super) fn new(variables: Vec<VariableId>, width: usize) -> Self {
        Self { variables, seen: RowSet::new(width), doubts: Vec::new() }
    }

    pub(super) fn run(&mut self, cx: &Context, batch: &Batch, next: Next) -> Result<(), Stop> {
        if self.seen.len() > MEMORY {
            *self = Self::new(std::mem::take(&mut self.variables), cx.scope.len());
        }
        let (mut out, mut key) = (Batch::new(cx.scope.len()), Vec::new());
        for (row, doubts) in batch.iter() {
            row.clone_into(&mut key);
            self.variables.iter().for_each(|&v| key[v.index()] = Term::Name(cx.scope.name(v)));
            let (at, is_new) = self.seen.insert(&key);
            if is_new {
                self.doubts.push(doubts);
            } else if self.doubts[at] & !doubts == 0 {
                continue; // It went on before, with no more doubts than now.
            }
            self.doubts[at] = doubts;
            out.push(&key, doubts);
        }
        next(&out)
    }
}
