//! Collects the answers: projection, spelling of literals, duplicates and the limit.

use super::Table;
use super::atom::Atom;
use super::context::Context;
use super::existential::Body;
use super::literals::same_value;
use super::rows::RowSet;
use crate::Halt;
use crate::model::{Axiom, Term};
use crate::query::VariableId;

/// Why an evaluation ends before it has seen all rows.
pub(super) enum Stop {
    /// The limit is reached.
    Enough,
    Halt(Halt),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

pub(super) struct Answers {
    columns: Vec<VariableId>,
    limit: usize,
    rows: RowSet,
    undecided: RowSet,
    why_undecided: Option<Halt>,
    /// Columns of literals, each with the data property atom whose subject's spelling it takes.
    spellers: Vec<(usize, Atom)>,
    /// Whether a row can come twice.
    may_repeat: bool,
    scratch: Vec<Term>,
}

impl Answers {
    pub(super) fn new(columns: Vec<VariableId>, limit: Option<usize>) -> Self {
        let width = columns.len();
        Self {
            limit: limit.unwrap_or(usize::MAX).min(if width == 0 { 1 } else { usize::MAX }),
            columns,
            rows: RowSet::new(width),
            undecided: RowSet::new(width),
            why_undecided: None,
            spellers: Vec::new(),
            may_repeat: true,
            scratch: Vec::new(),
        }
    }

    /// Prepares for the rows of one search, which binds these variables and gives no row twice.
    ///
    /// Literals match by value, so a search may come to one by any spelling. A column is spelled
    /// as the first data property atom on it has it, unless `is_spelled` says that it already is.
    pub(super) fn start(
        &mut self,
        cx: &Context,
        body: &Body,
        variables: usize,
        is_spelled: impl Fn(VariableId) -> bool,
    ) {
        let speller = |(column, &variable): (usize, &VariableId)| {
            let is_on = |atom: &&Atom| {
                matches!(**atom, Atom::Entailed(Axiom::DataPropertyAssertion(_, _, value))
                    if cx.scope.variable(value.into()) == Some(variable))
            };
            let atom = body.atoms.iter().find(is_on).filter(|_| !is_spelled(variable))?;
            Some((column, atom.clone()))
        };
        self.spellers = self.columns.iter().enumerate().filter_map(speller).collect();
        self.may_repeat =
            self.rows.len() > 0 || variables != self.columns.len() || !self.spellers.is_empty();
    }

    fn project(&mut self, row: &[Term]) {
        self.scratch.clear();
        self.scratch.extend(self.columns.iter().map(|variable| row[variable.index()]));
    }

    /// Whether the row's answer is known already.
    pub(super) fn has(&mut self, row: &[Term]) -> bool {
        self.project(row);
        self.may_repeat && self.rows.contains(&self.scratch)
    }

    #[inline]
    pub(super) fn add(&mut self, cx: &Context, row: &[Term]) -> Result<(), Stop> {
        self.project(row);
        self.add_spellings(cx, row, 0)
    }

    fn add_spellings(&mut self, cx: &Context, row: &[Term], next: usize) -> Result<(), Stop> {
        let Some((column, atom)) = self.spellers.get(next) else {
            if self.may_repeat {
                self.rows.insert(&self.scratch);
            } else {
                self.rows.push(&self.scratch);
            }
            return self.check_limit();
        };
        let column = *column;
        let mut spellings = Vec::new();
        if let Atom::Entailed(Axiom::DataPropertyAssertion(p, a, v)) = cx.scope.bind(atom, row) {
            spellings = cx.reasoner.data_values(p, a, cx.control)?;
            spellings.retain(|&other| same_value(cx.terms, v.into(), other.into()));
            if spellings.is_empty() {
                spellings.push(v);
            }
        }
        spellings.into_iter().try_for_each(|spelling| {
            self.scratch[column] = spelling.into();
            self.add_spellings(cx, row, next + 1)
        })
    }

    pub(super) fn check_limit(&self) -> Result<(), Stop> {
        if self.rows.len() < self.limit { Ok(()) } else { Err(Stop::Enough) }
    }

    /// Files a row by the verdict on it.
    pub(super) fn settle(
        &mut self,
        cx: &Context,
        row: &[Term],
        verdict: Result<bool, Halt>,
    ) -> Result<(), Stop> {
        match verdict {
            Ok(true) => self.add(cx, row),
            Ok(false) => Ok(()),
            Err(why @ Halt::Undecided(_)) => {
                self.project(row);
                self.undecided.insert(&self.scratch);
                self.why_undecided.get_or_insert(why);
                Ok(())
            }
            Err(halt) => Err(halt.into()),
        }
    }

    pub(super) fn into_table(mut self, end: Result<(), Stop>, plan: Vec<String>) -> Table {
        let candidates = (0..self.undecided.len()).map(|at| self.undecided.row(at));
        let mut undecided: Vec<_> =
            candidates.filter(|row| !self.rows.contains(row)).map(<[_]>::to_vec).collect();
        let halt = match end {
            Ok(()) => self.why_undecided.filter(|_| !undecided.is_empty()),
            Err(Stop::Halt(halt)) => Some(halt),
            Err(Stop::Enough) => {
                undecided.clear();
                None
            }
        };
        let (width, height) = (self.columns.len(), self.rows.len());
        Table { width, height, cells: self.rows.into_cells(), undecided, halt, plan }
    }
}
